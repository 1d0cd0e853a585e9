"""Ladder bays: which they are, their landings, and each flight with its trapdoor."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from ...catalogue import Part
from ...systems.assembler import Assembler, Fixed
from ...systems.erector import COUPLER_OFFSET, toward
from ...systems.stock import stock_length
from .grid import Cell, Grid, Tier
from .lifts import has_room_above, is_decked, walkways

RISE_TO_RUN = 4.0
# How far a ladder stands above its landing: at least, and as drawn at most.
LEAST_PROJECTION, MOST_PROJECTION = 0.9, 1.1
# From each end of a trapdoor to its transom, and to the head of the ladder.
DOOR_BEARING, LADDER_HEAD = 0.055, 0.095
# Between a trapdoor and a frame's transom: room for a transom of the boards' own, or else their overhang.
_ROOMY, _TIGHT = 0.14, 0.06
# The lowest ladder stands on a board, as the standards do.
_PACKING = 0.04
# A bay that takes every flight must let a ladder lean clear of the end guardrails.
_LONE_BAY = 1.5


@dataclass(frozen=True)
class Flight:
    cell: Cell
    floor: float
    door: tuple[float, float]  # stations
    sense: int  # the way along the leg that it climbs
    side: int | None  # the inner or the outer lanes, where one bay takes every flight


@dataclass
class Ladders:
    grid: Grid
    door: Part
    reserved: set[Cell]  # bays that cannot take a ladder
    flights: dict[Tier, list[Flight]]

    @property
    def door_lanes(self) -> int:
        return math.ceil(self.door.width / self.grid.board.width - 1e-6)

    def _roomy_door(self, cell: Cell) -> tuple[float, float] | None:
        first, second = cell.frames
        # Beside a corner, the inside boards end on a transom of their own.
        start, end = (self.grid.inside_width * frame.stops_inside for frame in cell.frames)
        low = cell.leg.extent(first.transom(1).aside(start))[1]
        high = cell.leg.extent(second.transom(-1).aside(-end))[0]
        if high - low < self.door.length + 2 * _ROOMY:
            return None
        return ((low + high - self.door.length) / 2, (low + high + self.door.length) / 2)

    def _door(self, cell: Cell) -> tuple[float, float] | None:
        """In a short bay the boards end on the frames' transoms, so the deck must carry on both ways."""
        if cell.corner or cell in self.reserved or self.grid.facade.boards < self.door_lanes:
            return None
        if door := self._roomy_door(cell):
            return door
        start, end = (frame.cut.station + COUPLER_OFFSET for frame in cell.frames)
        slack, beside = end - start - self.door.length, cell.leg.cells[max(cell.index - 1, 0) : cell.index + 2]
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
            return cells[0].leg is cells[1].leg and cells[1].index == cells[0].index + 1
        first, second = cells[0].frames
        length = cells[0].leg.extent(second.cut)[0] - cells[0].leg.extent(first.cut)[1]
        return length >= _LONE_BAY and (len(lifts.pop()) == 1 or self.grid.facade.boards >= 2 * self.door_lanes)

    def _add(self, cells: Sequence[Cell], top: int) -> None:
        """Flights take two bays in turn, or the two sides of one, so that no ladder stands on a trapdoor."""
        leg, floor = cells[0].leg, None
        landing = [cell.index + step for cell in cells for step in ((0,) if self._roomy_door(cell) else (-1, 0, 1))]
        lifts = [lift for lift in cells[0].lifts if lift <= top and has_room_above(self.grid, cells[0], lift)]
        for number, lift in enumerate(lifts):
            cell = cells[number % len(cells)]
            tier, door = leg.tier(cell.index, lift), self._door(cell)
            assert tier and door
            tier.decks = dict.fromkeys(landing) | tier.decks
            sense, side = 1 if cell is cells[0] else -1, number % 2 if len(cells) == 1 < len(lifts) else None
            self.flights.setdefault(tier, []).append(Flight(cell, floor or cell.ground + _PACKING, door, sense, side))
            floor = self.grid.deck_level(tier)
        self.reserved |= set(cells)

    def _choices(self, cells: Sequence[Cell]) -> Iterator[Sequence[Cell]]:
        # A ladder leans towards the frame between its two bays, which is best without a brace.
        yield from sorted(pairwise(cells), key=lambda pair: pair[0].frames[1].number % 2)
        for cell in cells:
            yield from pairwise(cell.leg.cells[max(cell.index - 1, 0) : cell.index + 2])
        yield from ([cell] for cell in cells)

    def add_chosen(self, numbers: Sequence[int]) -> None:
        chosen = [self.grid.cell("ladder_bays", number) for number in sorted(set(numbers))]
        while chosen:
            cell = chosen.pop(0)
            top = max((lift for lift in cell.lifts if is_decked(cell, lift)), default=0)
            cells = cell.leg.cells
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
                tiers = {cell.leg.tier(cell.index, lift) for cell in cells}
                climbed = {flight.cell for tier in tiers if tier for flight in self.flights.get(tier, ())}
                if any(cell in climbed or (cell, lift) in served for cell in cells):
                    continue
                if route := next((each for each in self._choices(cells) if self._works(each, lift)), None):
                    self._add(route, lift)


def stand_ladder(
    assembler: Assembler, tier: Tier, flight: Flight, label: str, offset: float, level: float, rest: Fixed
) -> None:
    ladder, leg, rise = assembler.catalogue.get(Part, "ladder"), tier.leg, level - flight.floor
    station = flight.door[flight.sense > 0] - flight.sense * LADDER_HEAD
    behind = leg.extent(flight.cell.frames[flight.sense < 0].cut)[flight.sense > 0]
    run = min(rise / RISE_TO_RUN, abs(station - behind) - 0.2)
    foot, head = leg.point(station - flight.sense * run, offset, flight.floor), leg.point(station, offset, level)
    needed = math.dist(foot, head) + LEAST_PROJECTION
    top = toward(foot, head, min(stock_length(ladder, needed), needed + MOST_PROJECTION - LEAST_PROJECTION))
    assembler.hang([rest], "ladder", label, ladder, (foot, top), (ladder.width, ladder.thickness), tier.lift)
