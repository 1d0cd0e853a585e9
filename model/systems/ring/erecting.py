"""Ring ledgers, decks, guardrails and diagonals. They meet the standards at rosettes, on their centre lines."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from ...assembly import Component, Kind, Point
from ...catalogue import Board, Catalogue, Part, Tube
from ...structures.facade.edges import Edge
from ...structures.facade.framing import stand
from ...structures.facade.grid import INNER, OUTER, ROWS, Cell, Grid, Post, Tier
from ...structures.facade.ladders import Ladders, stand_ladder
from ...structures.facade.side_protection import Storey, edge_label
from ..assembler import Assembler
from ..erector import toward

ROSETTES = 0.5
# From the foot of a standard to its first rosette (assumed).
FIRST_ROSETTE = 0.17
# From a standard's centre to the end of a ledger, and to the plane and the end of a diagonal.
_LEDGER_HEAD, _DIAGONAL_PLANE, _DIAGONAL_HEAD = 0.03, 0.09, 0.07
# Decks stop this far short of the centre of the transom that they share.
_DECK_END = 0.01
_LEDGER_CLEARANCE = 0.05
_Line = tuple[Point, Point]


def deck_for(catalogue: Catalogue, length: float) -> Board:
    return catalogue.get(Board, f"ring-deck-{round(length * 100)}")


@dataclass
class RingErector:
    assembler: Assembler
    grid: Grid
    # What spans between two standards at a level. At a corner, one leg's transom is the other's ledger.
    spans: dict[tuple[frozenset[Post], float], Component] = field(default_factory=dict)

    def span(self, kind: Kind, label: str, posts: tuple[Post, ...], level: float, lift: int) -> Component:
        place = (frozenset(posts), round(level, 3))
        if place not in self.spans:
            item, (start, end) = self.assembler.catalogue.get(Tube, "ring-ledger"), (post.node(level) for post in posts)
            ends = (toward(start, end, _LEDGER_HEAD), toward(end, start, _LEDGER_HEAD))
            tube = self.spans[place] = self.assembler.place(
                kind, label, item, ends, (item.diameter, item.diameter), lift
            )
            for post, tip in zip(posts, ends, strict=True):
                node = post.node(level)
                self.assembler.fix("ring", self.grid.standards[post], tube, post.name, node, (node, tip))
        return self.spans[place]

    def erect_framing(self) -> None:
        grid, item = self.grid, self.assembler.catalogue.get(Tube, "ring-standard")
        for tier in grid.tiers:
            for index in tier.frames:
                posts = tier.leg.frames[index].posts
                for post in posts:
                    standard = stand(self.assembler, grid, post, *(each for each in posts[:1] if each is not post))
                    standard.item, standard.splice = item, "ring-spigot"
                    standard.supports[tier.level], standard.lift = tier.lift, max(standard.lift, tier.lift)
                    # A standard ends above the deck.
                    standard.reach(tier.level + 0.1)
                self.assembler.run = tier.leg.run
                again = index == tier.first and any(t.storey == tier.storey and t.last == index for t in tier.leg.tiers)
                self.span(
                    "transom", f"{tier.leg.label(index)}{'b' * again}/{tier.storey}", posts, tier.level, tier.lift
                )
        for tier in grid.tiers:
            self.assembler.run = tier.leg.run
            for cell in tier.leg.cells[tier.first : tier.last]:
                for row in ROWS:
                    posts = tuple(frame.posts[row] for frame in cell.frames)
                    label = f"{tier.leg.rows[row]}{cell.frames[0].number}/{tier.storey}"
                    self.span("ledger", label, posts, tier.level, tier.lift)

    def lay_decks(self, ladders: Ladders) -> None:
        for tier in self.grid.tiers:
            self.assembler.run = tier.leg.run
            for index in sorted(tier.decks):
                self._deck_bay(tier, tier.leg.cells[index], ladders)

    def _deck_bay(self, tier: Tier, cell: Cell, ladders: Ladders) -> None:
        grid, leg, catalogue = self.grid, tier.leg, self.assembler.catalogue
        first, second = (frame.cut.station for frame in cell.frames)
        deck, label = deck_for(catalogue, second - first), f"{leg.label(cell.index)}/{tier.storey}"
        transoms = [self.spans[frozenset(frame.posts), round(tier.level, 3)] for frame in cell.frames]
        # Against a corner bay, the decks reach over to the side of the decks there.
        margin = leg.lanes[0][0] - deck.width / 2 - leg.offsets[INNER]
        before, after = ((margin if f.over and not f.mitre else 0.0) - _DECK_END for f in cell.frames)
        level = grid.deck_level(tier) - deck.thickness / 2

        def lay(kind: Kind, name: str, item: Board | Part, offset: float, width: float) -> None:
            line = (leg.point(first - before, offset, level), leg.point(second + after, offset, level))
            more = {"joins": tuple(each.id for each in transoms), "load_class": tier.decks[cell.index]}
            self.assembler.place(
                kind, name, item, line, (width, deck.thickness), tier.lift, None, round(second - first, 3), **more
            )

        lanes = dict(enumerate(leg.lanes, 1))
        for flight in (flight for flight in ladders.flights.get(tier, ()) if flight.cell is cell):
            start = 1 + (flight.side or 0) * (len(lanes) - ladders.door_lanes)
            offsets = [lanes.pop(start + step)[0] for step in range(ladders.door_lanes)]
            middle = sum(offsets) / len(offsets)
            lay(
                "trapdoor",
                label,
                catalogue.get(Part, "ring-access-deck"),
                middle,
                offsets[-1] - offsets[0] + deck.width,
            )
            stand_ladder(self.assembler, tier, flight, label, middle, grid.deck_level(tier), transoms[flight.sense > 0])
        for number, (offset, width) in lanes.items():
            lay("board", f"{label}/{number}", deck, offset, width)

    def guard(self, storey: Storey, edges: Sequence[Edge]) -> None:
        for edge in edges:
            self.assembler.run, tier = edge.cell.leg.run, edge.tier
            for number, height in enumerate(sorted(self.grid.facade.guardrails), 1):
                self.span(
                    "guardrail",
                    f"{edge_label([edge])}/{number}",
                    (edge.start, edge.end),
                    tier.level + height,
                    tier.lift,
                )
            if self.grid.facade.toeboard:
                storey.fix_toeboards([edge])

    def fix_diagonal(self, tier: Tier, cell: Cell, forward: bool) -> None:
        frames = cell.frames[:: 1 if forward else -1]
        foot, head = (frame.posts[OUTER] for frame in frames)
        below = [level for level in foot.levels if level < tier.level - ROSETTES / 2]
        if not below:
            return
        dx, dy = cell.leg.outward
        nodes = (foot.node(max(below)), head.node(tier.level))
        start, end = ((x + _DIAGONAL_PLANE * dx, y + _DIAGONAL_PLANE * dy, z) for x, y, z in nodes)
        # At an inside corner it stops short of the plane of the next leg's diagonals.
        first, second = (_DIAGONAL_HEAD * (1 + 2 * frame.shared) for frame in frames)
        ends = (toward(start, end, first), toward(end, start, second))
        self._diagonal("facade", tier, cell, (foot, head), nodes, ends)

    def fix_plan_diagonal(self, tier: Tier, cell: Cell) -> None:
        """Level with the ledgers, so its heads are long enough to clear them."""
        posts = (cell.frames[0].posts[INNER], cell.frames[1].posts[OUTER])
        start, end = (post.node(tier.level) for post in posts)
        narrowest = min(math.dist(posts[0].at, post.at) for post in cell.posts[1::2])
        head = _LEDGER_CLEARANCE * math.dist(start, end) / narrowest
        self._diagonal("plan", tier, cell, posts, (start, end), (toward(start, end, head), toward(end, start, head)))

    def _diagonal(
        self, plane: str, tier: Tier, cell: Cell, posts: tuple[Post, Post], nodes: _Line, ends: _Line
    ) -> None:
        item = self.assembler.catalogue.get(Tube, "ring-diagonal")
        self.assembler.run, label = cell.leg.run, f"{plane}/{cell.leg.label(cell.index)}/{tier.storey}"
        brace = self.assembler.place("brace", label, item, ends, (item.diameter, item.diameter), tier.lift)
        # Each size of bay and lift has a diagonal of its own.
        self.assembler.components[-1] = replace(brace, stock_length=round(math.dist(*nodes), 2))
        for post, node, tip in zip(posts, nodes, ends, strict=True):
            self.assembler.fix("ring-head", self.grid.standards[post], brace, post.name, node, (node, tip))
