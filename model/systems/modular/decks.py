"""Decks that hook on to the transoms of each bay, and the brackets that carry those inside the standards."""

import math
from dataclasses import replace
from itertools import pairwise

from ...assembly import Component
from ...catalogue import Board, Part
from ...errors import InputError
from ...layout.axes import Cut
from ...layout.sizes import DECK_END, SAME_SIZE, Lane
from ..decking import Decking, whole_width
from ..erection import span_of
from ..erector import toward
from .members import LEDGER_HEAD
from .standards import ends_flush

# A bracket's strut meets its arm this far along it.
_STRUT_SHARE = 0.85
# A deck that ends this far from its transom is still hooked on to it (assumed).
_HOOK_REACH = 0.06
_IN_LOOSE_TUBE = "Give it, its ledgers and its transoms 'loose = true', or correct its size."


class ModularDeck(Decking):
    def _transom(self, frame: int, row: int) -> Component:
        first, second = self.frames[frame][row : row + 2]
        transom = self.job.spans.get(span_of(first, second, self.deck.level))
        if not isinstance(transom, Component) or abs(self.cuts[frame].slope) > SAME_SIZE:
            raise InputError(f"the system has no square transom from {first.name} to {second.name}. {_IN_LOOSE_TUBE}")
        return transom

    def _bay(self, bay: int) -> tuple[Board, list[Cut], float]:
        """Its deck, the cuts at which that ends, and its length."""
        start, end = self.cuts[bay].station, self.cuts[bay + 1].station
        if (item := self.job.materials.deck(end - start)) is None:
            raise InputError(f"the system has no deck {end - start:.3f} m long. {_IN_LOOSE_TUBE}")
        before, after = self.deck.reach or (0.0, 0.0)
        if max(abs(before), abs(after)) > _HOOK_REACH:
            raise InputError("with that 'reach', its hooks would miss the transom. Leave it out.")
        before, after = before if bay == 0 else 0.0, after if bay == len(self.cuts) - 2 else 0.0
        return item, [Cut(start - before + DECK_END), Cut(end + after - DECK_END)], end - start - SAME_SIZE

    def _deck_between_rows(self, bay: int, row: int, numbered: int) -> list[Component]:
        """Returns the piece on each lane. `numbered` is how many lanes the earlier rows have."""
        materials, (item, cuts, length) = self.job.materials, self._bay(bay)
        transoms, (near, far) = (self._transom(bay, row), self._transom(bay + 1, row)), self.rows[row : row + 2]
        lanes = [Lane(near + offset, width) for offset, width in self.sizes.lanes(far - near)]
        more = {"joins": tuple(each.id for each in transoms), "cut_from": length}
        pieces: dict[int, Component] = {}
        for ladder in self.ladders:
            if self.cuts[bay].station < ladder.along <= self.cuts[bay + 1].station and near <= ladder.across < far:
                own = self.hatch_lanes(ladder, lanes)
                lane, access = (
                    whole_width(lanes, own),
                    materials.catalogue.get(Part, materials.system.access_deck or ""),
                )
                pieces |= dict.fromkeys(
                    own, self.lay("trapdoor", ladder.name, access, cuts, lane, item.thickness, **more)
                )
                self.stand_ladder(ladder, lane.offset, transoms[0 if ladder.backward else 1])
        for index, lane in enumerate(lanes):
            if index not in pieces:
                board = item if lane.width == self.sizes.board.width else materials.narrow_deck or item
                label = f"{self.deck.bay_label(bay)}/{self.deck.name}/{numbered + index + 1}"
                pieces[index] = self.lay("board", label, board, cuts, lane, item.thickness, **more)
        return [pieces[index] for index in range(len(lanes))]

    def _cover(self, bay: int, row: int, sides: tuple[Component, Component]) -> None:
        """The slot over a line of ledgers, between the decks on its two sides."""
        standards = [frame[row] for frame in self.frames[bay : bay + 2]]
        stations = [self.axes.station(each.at) for each in standards if not ends_flush(self.job, each.name)]
        label = f"{self.deck.bay_label(bay)}/{self.deck.name}/{standards[0].name}"
        self.cover_slot(label, self.slot_between(*sides), self._bay(bay)[1], stations, [[side] for side in sides])

    def _fix_bracket(self, frame: int) -> Component:
        """An arm level with the transom, welded to a strut from the node below. They are one item."""
        job, standard, level = self.job, self.frames[frame][0], self.deck.level
        assembler, system, line = job.assembler, job.materials.system, job.standards[standard.name]
        if not (system.bracket and system.bracket_joint):
            raise InputError(f"the system has no bracket to carry its inside boards. {_IN_LOOSE_TUBE}")
        item, label = job.materials.system_tubes["bracket"], f"bracket/{self.deck.bay_label(frame)}/{self.deck.name}"
        head, foot = job.node(standard, level), job.node(standard, level - self.sizes.node_spacing)
        tip = self.axes.point(self.cuts[frame].station, -self.sizes.radius - self.deck.inside, level)
        root, size = toward(head, tip, LEDGER_HEAD), (item.diameter, item.diameter)
        arm = assembler.place("transom", label, item, (root, tip), size, self.lift)
        knee = toward(head, tip, _STRUT_SHARE * math.dist(head, tip))
        # It stops where it would run into the standard and the arm.
        slope = math.atan2(self.sizes.node_spacing, math.dist(head, knee))
        ends = (
            toward(foot, knee, item.diameter / math.cos(slope)),
            toward(knee, foot, item.diameter / math.sin(slope)),
        )
        strut = assembler.place("brace", label, item, ends, size, self.lift, piece_of=arm.id)
        assembler.components[-1] = strut = replace(strut, stock_length=None, mass=item.mass_per_metre * strut.length)
        assembler.fix(system.bracket_joint, line, arm, standard.name, head, (head, root))
        assembler.fix(system.bracket_joint, line, strut, standard.name, foot, (foot, ends[0]))
        assembler.fix(system.weld, arm, strut, "arm", knee, (knee, ends[1]))
        return arm

    def _deck_inside(self, bay: int, arms: tuple[Component, Component]) -> Component:
        """Returns the deck that is nearest the standards."""
        (item, cuts, length), label = self._bay(bay), f"{self.deck.bay_label(bay)}/{self.deck.name}"
        count = int(self.deck.inside / item.width + 1e-6)
        if count == 0 or self.deck.inside / count - item.width > self.sizes.widest_gap:
            raise InputError(f"decks {item.width:g} m wide do not fill its 'inside'. Make that a whole number of them.")
        pitch, more = self.deck.inside / count, {"joins": tuple(arm.id for arm in arms), "cut_from": length}
        lanes = [Lane(-self.sizes.radius - (index + 1) * pitch + item.width / 2, item.width) for index in range(count)]
        pieces = [
            self.lay("board", f"{label}/inside-{number}", item, cuts, lane, item.thickness, **more)
            for number, lane in enumerate(lanes, 1)
        ]
        return pieces[0]

    def lay_decks(self) -> None:
        arms = [self._fix_bracket(frame) for frame in range(len(self.frames))] if self.deck.inside else []
        for bay in range(len(self.frames) - 1):
            strips: list[list[Component]] = []
            for row in range(len(self.rows) - 1):
                strips.append(self._deck_between_rows(bay, row, sum(map(len, strips))))
            for row, (first, second) in enumerate(pairwise(strips), 1):
                self._cover(bay, row, (first[-1], second[0]))
            for row in (0, -1):
                self.meet_neighbours(bay, row, [strips[row][row]])
            if arms:
                self._cover(bay, 0, (self._deck_inside(bay, (arms[bay], arms[bay + 1])), strips[0][0]))
