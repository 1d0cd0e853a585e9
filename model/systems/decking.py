"""What decks of every system share: their own axes, their hatches, ladders and gap covers."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..assembly import Component, Kind
from ..catalogue import Item, Part
from ..errors import InputError
from ..layout.axes import Axes, Cut
from ..layout.elements import Deck, Ladder
from ..layout.sizes import LADDER_HEAD, RISE_TO_RUN, SAME_SIZE, Lane
from .erection import Erection, span_of
from .erector import toward
from .stock import stock_length
from .tube_line import Fixed

# How far a ladder stands above its landing at least.
LEAST_PROJECTION = 0.9
# A shorter slot than this needs no cover.
_SHORTEST_COVER = 0.06


@dataclass
class Decking:
    """A deck's frames, measured along and across it from its first corner."""

    job: Erection
    deck: Deck

    def __post_init__(self) -> None:
        job, deck = self.job, self.deck
        self.frames = job.places.frames(deck)
        self.axes = axes = Axes.through(self.frames[0][0].at, self.frames[-1][0].at)
        self.rows = [axes.offset(standard.at) for standard in self.frames[0]]
        offsets = (
            (axes.offset(each.at), row) for frame in self.frames for each, row in zip(frame, self.rows, strict=True)
        )
        if self.rows[-1] < 0.2 or any(abs(offset - row) > 0.005 for offset, row in offsets):
            raise InputError("its rows of standards are not parallel. Move a standard, or correct 'corners'.")
        self.cuts = [axes.cut_through(frame[0].at, frame[-1].at) for frame in self.frames]
        self.sizes = job.sizes if job.in_the_system(deck) else job.sizes.loose
        self.top, self.lift = job.deck_level(deck), deck.lift or 0
        self.load_class = None if deck.landing else deck.load_class or job.layout.load_class
        self.ladders = deck.ladders or ()
        self.trapdoor = job.assembler.catalogue.get(Part, "trapdoor")
        for ladder in self.ladders:
            start, end = self.hatch(ladder)
            if (
                start < self.cuts[0].at(ladder.across)
                or end > self.cuts[-1].at(ladder.across)
                or ladder.across > self.rows[-1]
            ):
                raise InputError("the trapdoor of one of its 'ladders' is off the deck. Correct 'along' or 'across'.")
            if ladder.floor > self.top - 0.1:
                raise InputError("the 'floor' of one of its 'ladders' is not below it. Correct that level.")

    def hatch(self, ladder: Ladder) -> tuple[float, float]:
        return ladder.along - self.trapdoor.length / 2, ladder.along + self.trapdoor.length / 2

    def hatch_lanes(self, ladder: Ladder, lanes: Sequence[Lane]) -> range:
        """Those side by side that come nearest to where its trapdoor is wanted."""
        count = math.ceil(self.trapdoor.width / self.sizes.board.width - 1e-6)
        choices = [range(first, first + count) for first in range(len(lanes) - count + 1)]
        wide = [each for each in choices if whole_width(lanes, each).width >= count * self.sizes.board.width - 1e-6]
        if not wide:
            raise InputError("it is too narrow for a trapdoor. Widen it, or give it 'ladders = []'.")
        return min(wide, key=lambda each: round(abs(whole_width(lanes, each).offset - ladder.across), 4))

    def lay(
        self, kind: Kind, label: str, item: Item, cuts: Sequence[Cut], lane: Lane, depth: float, **more: Any
    ) -> Component:
        """A piece of decking between two cuts, flush with the deck's top."""
        (offset, width), axes = lane, self.axes
        level, sides = self.top - depth / 2, (offset - width / 2, offset + width / 2)
        if any(cut.slope for cut in cuts):
            corners = ((0, 0), (1, 0), (1, 1), (0, 1))
            more["outline"] = tuple(axes.on(cuts[end], sides[side], level)[:2] for end, side in corners)
            more["cut_from"] = max(map(cuts[1].at, sides)) - min(map(cuts[0].at, sides))
        line = (axes.on(cuts[0], offset, level), axes.on(cuts[1], offset, level))
        return self.job.assembler.place(
            kind, label, item, line, (width, depth), self.lift, load_class=self.load_class, **more
        )

    def cover_slot(
        self,
        label: str,
        slot: Lane,
        ends: Sequence[Cut],
        standards: Sequence[float],
        sides: Sequence[Sequence[Component]],
    ) -> None:
        """Between two lines of boards, and between the standards at these stations."""
        cover, radius = self.job.assembler.catalogue.get(Part, "gap-cover"), self.sizes.radius
        start, end = (cut.at(slot.offset) for cut in ends)
        cuts = [ends[0]]
        for station in sorted(standards):
            if start - radius < station < end + radius:
                cuts += [Cut(station - radius), Cut(station + radius)]
        pairs = zip(cuts[::2], [*cuts[1::2], ends[1]], strict=True)
        slots = [pair for pair in pairs if pair[1].at(slot.offset) - pair[0].at(slot.offset) > _SHORTEST_COVER]
        for number, pair in enumerate(slots, 1):
            middle = (pair[0].at(slot.offset) + pair[1].at(slot.offset)) / 2
            beside = tuple(
                next(
                    board.id
                    for board in lane
                    if max(map(self.axes.station, (board.start, board.end))) > middle or board is lane[-1]
                )
                for lane in sides
            )
            self.lay("gap-cover", f"{label}/{number}", cover, pair, slot, cover.thickness, joins=beside)

    def meet_neighbours(self, bay: int, row: int, pieces: Sequence[Component]) -> None:
        """`pieces` lie along one side of a bay. If another deck's lie beside them, the slot between is covered."""
        first, second = (frame[row] for frame in self.frames[bay : bay + 2])
        others = self.job.deck_edges.setdefault(span_of(first, second, self.deck.level), pieces)
        if others is pieces or abs(others[0].start[2] + others[0].thickness / 2 - self.top) > SAME_SIZE:
            return
        sides = sorted(
            (sorted(each, key=lambda piece: self.axes.station(piece.centre)) for each in (pieces, others)),
            key=lambda each: self.axes.offset(each[0].start),
        )
        stations = [self.axes.station(standard.at) for standard in (first, second)]
        label = f"{self.deck.bay_label(bay)}/{self.deck.name}/{first.name}"
        self.cover_slot(label, self.slot_between(sides[0][0], sides[1][0]), list(map(Cut, stations)), stations, sides)

    def slot_between(self, near: Component, far: Component) -> Lane:
        low, high = self.axes.offset(near.start) + near.width / 2, self.axes.offset(far.start) - far.width / 2
        return Lane((low + high) / 2, high - low)

    def ladder_head(self, ladder: Ladder) -> float:
        start, end = self.hatch(ladder)
        return start + LADDER_HEAD if ladder.backward else end - LADDER_HEAD

    def stand_ladder(self, ladder: Ladder, offset: float, rest: Fixed) -> None:
        item, station = self.job.assembler.catalogue.get(Part, "ladder"), self.ladder_head(ladder)
        lean = (self.top - ladder.floor) / RISE_TO_RUN if ladder.lean is None else ladder.lean
        foot = self.axes.point(station + (lean if ladder.backward else -lean), offset + ladder.aside, ladder.floor)
        head = self.axes.point(station, offset + ladder.aside, self.top)
        climb = math.dist(foot, head)
        top = toward(foot, head, min(stock_length(item, climb + LEAST_PROJECTION), climb + ladder.projection))
        self.job.assembler.hang(
            [rest], "ladder", ladder.name, item, (foot, top), (item.width, item.thickness), self.lift
        )


def whole_width(lanes: Sequence[Lane], chosen: range) -> Lane:
    near, far = lanes[chosen[0]], lanes[chosen[-1]]
    low, high = near.offset - near.width / 2, far.offset + far.width / 2
    return Lane((low + high) / 2, high - low)
