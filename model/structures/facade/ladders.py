"""Ladder bays: which they are, their landings, and each flight with its trapdoor."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ...catalogue import Part
from ...layout.elements import Ladder
from ...layout.sizes import COUPLER_OFFSET, LADDER_HEAD, LADDER_PACKING, LEAST_LADDER_BAY, RISE_TO_RUN
from .grid import INNER, Cell, FacadeGrid, Straight, Tier
from .lifts import has_room_above, is_decked, walkways, wall_guards

# Between a trapdoor and a frame's transom: room for a transom of the boards' own, or else their overhang.
_ROOMY, _TIGHT = 0.14, 0.06
# From the foot of a ladder to the frame behind it.
_BEHIND_THE_FOOT = 0.2


@dataclass(frozen=True)
class Flight:
    cell: Cell
    floor: float
    door: tuple[float, float]  # stations
    sense: int  # the way along the straight that it climbs
    side: int | None  # the inner or the outer lanes, where one bay takes every flight


@dataclass
class Ladders:
    grid: FacadeGrid
    door: Part
    reserved: set[Cell]  # bays that cannot take a ladder
    flights: dict[Tier, list[Flight]]

    def door_lanes(self, straight: Straight) -> int:
        return math.ceil(self.door.width / straight.sizes.board.width - 1e-6)

    def _roomy_door(self, cell: Cell) -> tuple[float, float] | None:
        first, second = cell.frames
        # Beside a corner, the inside boards end on a transom of their own.
        start, end = (self.grid.inside_width if frame.stops_inside else 0.0 for frame in cell.frames)
        low = cell.straight.extent(first.transom(1).aside(start))[1]
        high = cell.straight.extent(second.transom(-1).aside(-end))[0]
        if high - low < self.door.length + 2 * _ROOMY:
            return None
        return ((low + high - self.door.length) / 2, (low + high + self.door.length) / 2)

    def _door(self, cell: Cell) -> tuple[float, float] | None:
        """In a short bay the boards end on the frames' transoms, so the deck must carry on both ways."""
        if cell.corner or cell in self.reserved or len(cell.straight.lanes) < self.door_lanes(cell.straight):
            return None
        if door := self._roomy_door(cell):
            return door
        start, end = (frame.cut.station + COUPLER_OFFSET for frame in cell.frames)
        slack, beside = end - start - self.door.length, cell.straight.cells[max(cell.index - 1, 0) : cell.index + 2]
        if not cell.plain or slack < 2 * _TIGHT or len(beside) < 3 or any(c.lifts != cell.lifts for c in beside):
            return None
        # If it can be, its transom is clear of a bracket's strut at that frame.
        end -= min(2 * COUPLER_OFFSET, slack - _TIGHT)
        return (end - self.door.length, end)

    def _works(self, cells: Sequence[Cell], top: int) -> bool:
        lifts = {tuple(lift for lift in cell.lifts if lift <= top) for cell in cells}
        if len(lifts) > 1 or not all(map(self._door, cells)):
            return False
        if len(cells) == 2:
            return cells[0].straight is cells[1].straight and cells[1].index == cells[0].index + 1
        first, second = cells[0].frames
        length = cells[0].straight.extent(second.cut)[0] - cells[0].straight.extent(first.cut)[1]
        return length >= LEAST_LADDER_BAY and (
            len(lifts.pop()) == 1 or self._two_abreast(cells[0]) or self._end_for_end(cells[0])
        )

    def _two_abreast(self, cell: Cell) -> bool:
        return len(cell.straight.lanes) >= 2 * self.door_lanes(cell.straight)

    def _end_for_end(self, cell: Cell) -> bool:
        """Where corners or bridges have taken the other bays, access decks are turned about from lift to lift."""
        return cell.straight.sizes.is_modular and (self.grid.makes_up or bool(self.grid.facade.bridges))

    def _add(self, cells: Sequence[Cell], top: int) -> None:
        """Flights take two bays in turn, or the two sides of one, so that no ladder stands on a trapdoor."""
        straight, floor = cells[0].straight, None
        landing = [cell.index + step for cell in cells for step in ((0,) if self._roomy_door(cell) else (-1, 0, 1))]
        lifts = [lift for lift in cells[0].lifts if lift <= top and has_room_above(self.grid, cells[0], lift)]
        for number, lift in enumerate(lifts):
            cell = cells[number % len(cells)]
            tier, door = straight.tier(cell.index, lift), self._door(cell)
            assert tier and door
            tier.decks = dict.fromkeys(landing) | tier.decks
            sense, side = 1 if cell is cells[0] else -1, number % 2 if len(cells) == 1 < len(lifts) else None
            if side is not None and not self._two_abreast(cell):
                sense, side = (1, 0) if side == 0 else (-1, 0)
                head = cell.frames[sense > 0].cut.station - sense * _ROOMY
                door = (head - self.door.length, head) if sense > 0 else (head, head + self.door.length)
            self.flights.setdefault(tier, []).append(
                Flight(cell, floor or cell.ground + LADDER_PACKING, door, sense, side)
            )
            floor = tier.deck_level
        self.reserved |= set(cells)

    def _choices(self, cells: Sequence[Cell]) -> Iterator[Sequence[Cell]]:
        # A ladder leans towards the frame between its two bays, which is best without a brace.
        yield from sorted(pairwise(cells), key=lambda pair: pair[0].frames[1].number % 2)
        for cell in cells:
            yield from pairwise(cell.straight.cells[max(cell.index - 1, 0) : cell.index + 2])
        yield from ([cell] for cell in cells)

    def add_chosen(self, numbers: Sequence[int]) -> None:
        chosen = [self.grid.cell("ladder_bays", number) for number in sorted(set(numbers))]
        while chosen:
            cell = chosen.pop(0)
            top = max((lift for lift in cell.lifts if is_decked(cell, lift)), default=0)
            cells = cell.straight.cells
            choices = [cells[cell.index : cell.index + 2], cells[max(cell.index - 1, 0) : cell.index + 1], [cell]]
            choices.sort(key=len, reverse=True)
            route = next((each for each in choices if top and self._works(each, top)), None)
            if route is None:
                raise self.grid.refuse(
                    "ladder_bays",
                    f"bay {cell.number} cannot take ladders. Choose a decked bay at least 1.2 m long and two boards "
                    "wide, away from corners, bridges and plan braces.",
                )
            self._add(route, top)
            chosen = [other for other in chosen if other not in route]

    def add_where_needed(self, served: set[tuple[Cell, int]]) -> None:
        """One way up to each separate deck. The geometry rules report a deck that has room for none."""
        for lift in range(len(self.grid.levels), 0, -1):
            for cells in walkways(self.grid, lift):
                tiers = {cell.straight.tier(cell.index, lift) for cell in cells}
                climbed = {flight.cell for tier in tiers if tier for flight in self.flights.get(tier, ())}
                if any(cell in climbed or (cell, lift) in served for cell in cells):
                    continue
                if route := next((each for each in self._choices(cells) if self._works(each, lift)), None):
                    self._add(route, lift)

    def _lanes(self, tier: Tier, flight: Flight) -> range:
        """By the wall, unless a toeboard would stand on the trapdoor there."""
        grid, straight = self.grid, tier.straight
        lanes, count = len(straight.lanes), self.door_lanes(straight)
        if straight.sizes.is_modular:
            first = lanes - count if flight.side else 0
        elif flight.side is not None:
            first = flight.side * (lanes - count - (1 if lanes > 2 * count else 0))
        else:
            open_edge = grid.inside_width or not wall_guards(grid, flight.cell.wall, tier.lift)
            first = 1 if open_edge and flight.cell.index not in tier.inside and lanes > count + 1 else 0
        return range(first, first + count)

    def ladder(self, tier: Tier, flight: Flight, first_frame: int) -> Ladder:
        """Measured from the frame at which its deck starts."""
        straight, forward, lanes = tier.straight, flight.sense > 0, self._lanes(tier, flight)
        head = flight.door[forward] - flight.sense * LADDER_HEAD
        room = abs(head - straight.extent(flight.cell.frames[not forward].cut)[forward]) - _BEHIND_THE_FOOT
        return Ladder(
            name=f"{straight.label(flight.cell.index)}/{tier.storey}",
            along=sum(flight.door) / 2 - straight.frames[first_frame].cut.at(straight.offsets[INNER]),
            across=(straight.lanes[lanes[0]].offset + straight.lanes[lanes[-1]].offset) / 2,
            floor=flight.floor,
            backward=not forward,
            lean=room if room < (tier.deck_level - flight.floor) / RISE_TO_RUN else None,
        )
