"""Boards with their transoms, trapdoors and gap covers."""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from ...assembly import Component, Kind
from ...catalogue import Board, Coupler, Item, Part
from ...layout.sizing import Platform
from ...systems.assembler import Assembler
from ...systems.erector import COUPLER_OFFSET
from ...systems.member import COUPLER_LENGTH
from .boarding import LONGEST_OVERHANG, OVERHANG, filled_across, joints_between
from .framing import fix_to_ledgers, lay_transom
from .grid import INNER, OUTER, ROWS, Cut, Grid, Tier
from .ladders import DOOR_BEARING, Flight, Ladders, stand_ladder
from .lifts import stretches, wall_guards

# No joint in the boards comes this near a trapdoor or the end of the inside boards.
_SHORTEST_BOARD = 0.45


def _ripped(board: Board, width: float) -> Board:
    """A board sawn down to a width, and so much the weaker."""
    if width > board.width - 1e-6 or board.moment is None:
        return board
    size = round(width * 1000)
    sawn = {"code": f"{board.code}-{size}", "name": f"{board.name}, ripped to {size}", "width": width}
    return board.model_copy(update=sawn | {"moment": board.moment * width / board.width})


@dataclass
class Deck:
    """The boards of one tier, from frame `first` to frame `last`."""

    assembler: Assembler
    grid: Grid
    tier: Tier
    first: int
    last: int
    flights: Sequence[Flight]
    lanes: dict[str, list[Component]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        leg = self.tier.leg
        self.has_inside = self.first in self.tier.inside
        self.load_class = max(self.tier.decks[index] or 0 for index in range(self.first, self.last)) or None
        self.ends = [self._end(0), self._end(1)]
        self.inside_ends = [self._inside_end(0), self._inside_end(1)]
        # The offsets of its two edges.
        self.edges = (leg.offsets[0] - (self.grid.inside_width + self.grid.radius) * self.has_inside, leg.offsets[1])
        number = leg.frames[self.first].number
        start = f"{leg.prefix}{number if number > 1 else ''}".rstrip("-")
        self.label = f"{start}/{self.tier.storey}" if start else self.tier.storey

    def _is_leg_end(self, end: int) -> bool:
        return self.last == len(self.tier.leg.cells) if end else self.first == 0

    def _end(self, end: int) -> Cut:
        leg, sense = self.tier.leg, 1 if end else -1
        frame = leg.frames[self.last if end else self.first]
        if self.has_inside and self._is_leg_end(end) and leg.end_walls[end]:
            # The ledgers run on to carry it as far as the next leg's inside boards.
            return frame.cut.aside(sense * (self.grid.radius + self.grid.inside_width))
        flush = frame.cut if frame.mitre else frame.cut.aside(sense * self.grid.radius)
        return min(flush, frame.transom(-sense).moved(sense * LONGEST_OVERHANG), key=lambda cut: sense * cut.station)

    def _inside_end(self, end: int) -> Cut:
        """At an outside corner they stop at the edge of the next leg's inside boards."""
        row = self.tier.leg.end_rows[end]
        if self.has_inside and row is not None and self._is_leg_end(end):
            return row.aside((-1 if end else 1) * (self.grid.radius + self.grid.inside_width))
        return self.ends[end]

    def _extent(self, cut: Cut, margin: float = 0.0) -> tuple[float, float]:
        low, high = sorted(cut.at(offset) for offset in self.edges)
        return round(low - margin, 6), round(high + margin, 6)

    def _butts(self, span: float) -> tuple[float, ...]:
        frames = self.tier.leg.frames[self.first : self.last + 1]
        # A toeboard is a little longer than the boards at a corner.
        start = self._extent(self.ends[0], 0.04 * frames[0].shared)[0]
        end = self._extent(self.ends[1], 0.04 * frames[-1].shared)[1]
        closed = [(each.door[0] - _SHORTEST_BOARD, each.door[1] + _SHORTEST_BOARD) for each in self.flights]
        closed += [self._extent(cut, _SHORTEST_BOARD) for cut in self.inside_ends if cut not in self.ends]
        # Transoms need room to fan out from a skew frame.
        fan = 0.1 + 0.1 * (self.edges[1] - self.edges[0]) / span
        ranges = tuple(self._extent(frame.cut, fan * abs(frame.cut.slope) * frame.under) for frame in frames)
        butts = joints_between(self.grid.board.stock, (start, end), ranges, tuple(closed), span)
        if butts is None:
            place = f"lift {self.tier.lift} from bay {self.tier.leg.cells[self.first].number}"
            raise self.grid.refuse(
                "boards", f"no stock board is long enough to deck {place}. Use fewer boards or shorter bays."
            )
        return butts

    def _clear_of_couplers(self, cut: Cut, others: Sequence[Cut]) -> Cut:
        """Transoms that fan out from a corner come close to the standard on its short side."""
        leg, shifts = self.tier.leg, sorted((0.02 * step for step in range(-12, 13)), key=abs)

        def moved(row: int, offset: float) -> float:
            wanted = cut.at(offset)
            room = COUPLER_LENGTH * max(math.hypot(1, each.slope) for each in (cut, *others)) + 0.04 * bool(cut.slope)
            low = max((each.at(offset) for each in others if each.at(offset) < wanted), default=-math.inf)
            high = min((each.at(offset) for each in others if each.at(offset) >= wanted), default=math.inf)
            places = (wanted + shift for shift in shifts)
            between = (place for place in places if low + room < place < high - room)
            return next(filter(self.tier.ledgers[row].is_free, between), wanted) - wanted

        inner, outer = (leg.inboard(row, COUPLER_OFFSET) for row in ROWS)
        first, second = moved(INNER, inner), moved(OUTER, outer)
        turn = (second - first) / (outer - inner)
        return Cut(cut.station + first - turn * inner, cut.slope + turn)

    def lay_transoms(self) -> None:
        tier, leg, middle = self.tier, self.tier.leg, sum(self.tier.leg.offsets) / 2
        platform = Platform(
            self.grid.tube, self.load_class, leg.offsets[1] - leg.offsets[0], leg.offsets[0] - self.edges[0]
        )
        span = platform.transom_spacing(self.grid.board, self.grid.facade.transom_spacing)
        holds_down = (self.assembler.catalogue.get(Coupler, "putlog").slip or 0.0) / 1.1
        square = "putlog" if platform.uplift(span) <= holds_down else "right-angle"
        self.butts = self._butts(span)
        tier.butts += self.butts
        cuts = [leg.frames[index].transom(tier.side(index)) for index in range(self.first, self.last + 1)]
        # Each place where boards end, and the way that they run from it.
        ends = [(cut, -1 if end else 1) for pair in (self.ends, self.inside_ends) for end, cut in enumerate(pair)]
        ends += [(Cut(butt), sense) for butt in self.butts for sense in (-1, 1)]
        ends += [(Cut(each.door[end]), 1 if end else -1) for each in self.flights for end in (0, 1)]
        added = [
            Cut(each.door[end]).moved(DOOR_BEARING * (-1 if end else 1)) for each in self.flights for end in (0, 1)
        ]
        # The next leg's ledgers end along a skew frame, so a transom on each side keeps the fan away from them.
        skew = (
            index
            for index in range(self.first + 1, self.last)
            if leg.frames[index].under and leg.frames[index].cut.slope
        )
        added += [leg.frames[index].transom(-tier.side(index)) for index in skew]
        for cut, sense in ends:
            # A board between a trapdoor and the end of the deck needs a second transom.
            bearers = (cuts if cut in self.ends + self.inside_ends else cuts[1:-1]) + added
            overhangs = (sense * (each.station - cut.station) for each in bearers if each.slope == cut.slope)
            if not any(0.05 < overhang < LONGEST_OVERHANG + 1e-6 for overhang in overhangs):
                added.append(cut.moved(sense * OVERHANG))
        stations, in_bay = [frame.cut.at(middle) for frame in leg.frames], Counter[int]()
        for cut in filled_across(cuts + added, self.edges, span):
            if not any(each.door[0] < cut.at(middle) < each.door[1] for each in self.flights):
                added.append(self._clear_of_couplers(cut, cuts + added))
        for cut in sorted(added, key=lambda cut: cut.at(middle)):
            bay = bisect_left(stations, cut.at(middle))
            in_bay[bay] += 1
            transom = lay_transom(
                self.assembler, tier, cut, f"{leg.prefix}{leg.frames[0].number + bay - 1}.{in_bay[bay]}"
            )
            nodes = [leg.on(cut, offset, tier.level) for offset in leg.offsets]
            fix_to_ledgers(self.assembler, tier, "swivel" if abs(cut.slope) > 0.02 else square, transom, nodes)
        for cut, transom in tier.bearers if self.has_inside else ():
            if self.inside_ends[0].at(self.edges[0]) < cut.at(self.edges[0]) < self.inside_ends[1].at(self.edges[0]):
                transom.reach(transom.station(leg.on(cut, self.edges[0] + 0.03, tier.level)))

    def _piece(
        self,
        kind: Kind,
        label: str,
        item: Item,
        cuts: tuple[Cut, Cut],
        lane: tuple[float, float],
        depth: float,
        **more: Any,
    ) -> Component:
        leg, (offset, width) = self.tier.leg, lane
        level, sides = self.grid.deck_level(self.tier) - depth / 2, (offset - width / 2, offset + width / 2)
        if any(cut.slope for cut in cuts):
            corners = ((0, 0), (1, 0), (1, 1), (0, 1))
            more["outline"] = tuple(leg.on(cuts[end], sides[side], level)[:2] for end, side in corners)
            more["cut_from"] = max(map(cuts[1].at, sides)) - min(map(cuts[0].at, sides))
        line = (leg.on(cuts[0], offset, level), leg.on(cuts[1], offset, level))
        return self.assembler.place(
            kind, label, item, line, (width, depth), self.tier.lift, load_class=self.load_class, **more
        )

    def _lay_lane(
        self, name: str, lane: tuple[float, float], ends: list[Cut], doors: list[tuple[float, float]]
    ) -> None:
        start, end = (cut.at(lane[0]) for cut in ends)
        between = sorted(each for each in (*self.butts, *(s for door in doors for s in door)) if start < each < end)
        pieces = [
            cuts for cuts in pairwise([ends[0], *map(Cut, between), ends[1]]) if (cuts[0][0], cuts[1][0]) not in doors
        ]
        board = _ripped(self.grid.board, lane[1])
        self.lanes[name] = [
            self._piece("board", f"{self.label}/{name}/{number}", board, cuts, lane, board.thickness)
            for number, cuts in enumerate(pieces, 1)
        ]

    def _door_lanes(self, flight: Flight, count: int) -> range:
        """By the wall, unless a toeboard would stand on it there."""
        lanes = len(self.tier.leg.lanes)
        guarded = not self.has_inside and (
            self.grid.inside_width or not wall_guards(self.grid, flight.cell.wall, self.tier.lift)
        )
        first = int(bool(guarded) and lanes > count + 1)
        if flight.side is not None:
            first = flight.side * (lanes - count - (lanes > 2 * count))
        return range(first, first + count)

    def lay_boards(self, ladders: Ladders) -> None:
        grid, leg = self.grid, self.tier.leg
        doors = [(flight, self._door_lanes(flight, ladders.door_lanes)) for flight in self.flights]
        for index, lane in enumerate(leg.lanes):
            self._lay_lane(str(index + 1), lane, self.ends, [each.door for each, lanes in doors if index in lanes])
        for index in range(grid.facade.inside_boards * self.has_inside):
            offset = leg.offsets[INNER] - grid.radius - (index + 0.5) * grid.board.width
            self._lay_lane(f"inside-{index + 1}", (offset, grid.board.width), self.inside_ends, [])
        for flight, lanes in doors:
            near, far = leg.lanes[lanes[0]][0], leg.lanes[lanes[-1]][0]
            lane, label = (
                ((near + far) / 2, far - near + grid.board.width),
                f"{leg.label(flight.cell.index)}/{self.tier.storey}",
            )
            cuts = (Cut(flight.door[0]), Cut(flight.door[1]))
            self._piece("trapdoor", label, ladders.door, cuts, lane, grid.board.thickness)
            head = flight.door[flight.sense > 0] - flight.sense * DOOR_BEARING
            _, rest = min(self.tier.bearers, key=lambda bearer: abs(bearer[0].at(lane[0]) - head))
            stand_ladder(self.assembler, self.tier, flight, label, lane[0], grid.deck_level(self.tier), rest)

    def cover_gaps(self) -> None:
        """The slot between the inside boards and the others, from standard to standard."""
        grid, leg, row = self.grid, self.tier.leg, self.tier.leg.offsets[INNER]
        cover = self.assembler.catalogue.get(Part, "gap-cover")
        posts = [frame.posts[INNER] for frame in leg.frames[self.first : self.last + 1]]
        posts += [twin for twin, top in (grid.twins[p] for p in posts if p in grid.twins) if top >= self.tier.lift]
        stations = sorted(self.tier.ledgers[INNER].station((*post.at, 0.0)) for post in posts)
        start, end = (cut.at(row) for cut in self.inside_ends)
        cuts = [self.inside_ends[0]]
        for station in stations:
            if start - grid.radius < station < end + grid.radius:
                cuts += [Cut(station - grid.radius), Cut(station + grid.radius)]
        cuts.append(self.inside_ends[1])
        slots = [pair for pair in zip(cuts[::2], cuts[1::2], strict=True) if pair[1].at(row) - pair[0].at(row) > 0.06]
        for number, pair in enumerate(slots, 1):
            middle = (pair[0].at(row) + pair[1].at(row)) / 2
            ledger = self.tier.ledgers[INNER]
            beside = tuple(
                next(board.id for board in lane if ledger.station(board.end) > middle or board is lane[-1])
                for lane in (self.lanes["1"], self.lanes["inside-1"])
            )
            label, lane = f"{self.label}/{number}", (row, 2 * grid.radius)
            self._piece("gap-cover", label, cover, pair, lane, cover.thickness, joins=beside)


def plan_decks(assembler: Assembler, grid: Grid, ladders: Ladders) -> list[Deck]:
    decks = []
    for tier in grid.tiers:
        for cells in stretches(range(tier.first, tier.last), tier.decks.__contains__):
            flights = [flight for flight in ladders.flights.get(tier, ()) if flight.cell.index in cells]
            decks.append(Deck(assembler, grid, tier, cells[0], cells[-1] + 1, flights))
    return decks
