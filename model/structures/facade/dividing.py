"""Divides the length between two fixed frames into bays."""

import math
from itertools import accumulate

from ...layout.axes import Cut
from ...layout.sizing import USUAL_BAY, Platform
from .additions import NARROWEST_LOADING_BAY, NARROWEST_STAIR_BAY
from .corners import SHORTEST_BAY, Offsets
from .grid import FacadeGrid, Pair
from .modules import AT_AN_END, bays_for, usable_bays

# A trapdoor with transoms of its own. A shorter bay can take one only if the deck carries on both ways.
_LADDER_BAY, _FEW_BAYS = 1.2, 3
# What a bay of infill needs in addition, since its transom stands off from the system's.
_TRANSITION = 0.1


def room_beside(grid: FacadeGrid, frame: Pair, offsets: Offsets) -> float:
    """The shortest bay that can adjoin a frame. Transoms fan out from a skew one, and inside boards stop short."""
    fan = 0.3 * abs(frame.cut.slope) * (offsets[1] - offsets[0])
    stopping_short = math.hypot(1, frame.cut.slope) if frame.stops_inside else 0.0
    return SHORTEST_BAY + fan + grid.inside_width * (stopping_short + abs(frame.cut.slope))


def _usual_bay(grid: FacadeGrid, offsets: Offsets) -> float:
    facade = grid.facade
    cantilever = grid.inside_width + grid.radius if facade.inside_boards else 0.0
    # A bracket's runner takes a share of the inside boards.
    platform = Platform(
        grid.sizes.loose.tube, facade.load_class, offsets[1] - offsets[0], cantilever * (0.7 if facade.brackets else 1)
    )
    return min(USUAL_BAY[facade.load_class], max(platform.longest_bay, 1.0))


def _wanted_lengths(grid: FacadeGrid) -> dict[int, tuple[float, float]]:
    """The least and the greatest length of each bay that something stands out from."""
    wanted = {each.bay: (NARROWEST_STAIR_BAY, math.inf) for each in grid.facade.stair_towers}
    for each in grid.facade.loading_bays:
        widest = Platform(grid.sizes.tube, each.load_class, 1.0).widest
        wanted[each.bay] = (NARROWEST_LOADING_BAY, max(widest, NARROWEST_LOADING_BAY))
    return wanted


def _usual_bays(grid: FacadeGrid, length: float, longest: float, bay: int) -> list[float]:
    """As few as will do, and equal but for those whose use calls for another length. `bay` numbers the first."""
    fewest, wanted = math.ceil(length / longest - 1e-4), _wanted_lengths(grid)
    if 1 < fewest <= _FEW_BAYS and len(grid.facade.wall) == 2 and not wanted:
        wanted = dict.fromkeys(range(1, 3), (_LADDER_BAY, math.inf))
    for count in range(fewest, fewest + len(wanted) + 1):
        limits = {number: wanted[number] for number in range(bay, bay + count) if number in wanted}
        own = {number: min(max(length / count, least), most) for number, (least, most) in limits.items()}
        rest = (length - sum(own.values())) / (count - len(own)) if count > len(own) else 0.0
        if SHORTEST_BAY <= rest <= longest + 1e-6:
            return [own.get(number, rest) for number in range(bay, bay + count)]
    return [length / fewest] * fewest


def _in_loose_tube(grid: FacadeGrid, first: Pair, second: Pair, offsets: Offsets, bay: int) -> list[Pair]:
    """Bays are measured along the longer row."""
    starts, ends = ([frame.cut.at(offset) for offset in offsets] for frame in (first, second))
    start, length = min(starts), round(max(ends) - min(starts), 5)
    if grid.facade.max_bay and not grid.makes_up:
        count = math.ceil(length / grid.facade.max_bay - 1e-4)
        bays = [length / count] * count
    else:
        bays = _usual_bays(grid, length, _usual_bay(grid, offsets), bay)
    low, high = max(starts) + room_beside(grid, first, offsets), min(ends) - room_beside(grid, second, offsets)
    marks = [start + mark for mark in accumulate(bays[:-1])]
    if not marks or low > high:
        return []
    if low <= marks[0] and marks[-1] <= high and min(bays) >= SHORTEST_BAY:
        return [Pair(Cut(round(mark, 9))) for mark in marks]
    # The end frames stand off from a corner if they must, and those between them close up.
    low, high = (min(max(mark, low), high) for mark in (marks[0], marks[-1]))
    count = min(len(bays) - 2, int((high - low) / SHORTEST_BAY + 1e-6))
    return [Pair(Cut(low + (high - low) * index / max(count, 1))) for index in range(count + 1)]


def _in_the_system(grid: FacadeGrid, first: Pair, second: Pair, offsets: Offsets, bay: int) -> list[Pair]:
    """As much as its own bays can cover. What is left at a corner, or else at the far end, is for loose tube."""
    before = room_beside(grid, first, offsets) + _TRANSITION if first.shared else 0.0
    after = room_beside(grid, second, offsets) + _TRANSITION if second.shared or not first.shared else 0.0
    low, high = max(map(first.cut.at, offsets)) + before, min(map(second.cut.at, offsets)) - after
    usable, number = usable_bays(grid.facade, grid.sizes), bay + 1 if first.shared else bay
    exact = (
        []
        if first.shared or second.shared
        else bays_for(grid.facade, grid.sizes, high + after - low, number, 0.0, (0.0, 0.0))
    )
    ways = exact or bays_for(grid.facade, grid.sizes, high - low, number, AT_AN_END, (-min(usable), 0.0))
    if not (ways and ways[0]):
        return _in_loose_tube(grid, first, second, offsets, bay)
    spare = max(high - low - sum(ways[0]), 0.0)
    start = low + (0.0 if not first.shared else spare / 2 if second.shared else spare)
    frames = [Pair(Cut(round(mark, 9))) for mark in accumulate(ways[0], initial=start)]
    head = [*_in_loose_tube(grid, first, frames[0], offsets, bay), frames[0]] if first.shared else []
    at_the_end = abs(frames[-1].cut.station - second.cut.station) < 1e-3
    tail = [] if at_the_end else [frames[-1], *_in_loose_tube(grid, frames[-1], second, offsets, bay + len(frames))]
    return [*head, *frames[1:-1], *tail]


def divided(grid: FacadeGrid, first: Pair, second: Pair, offsets: Offsets, bay: int) -> list[Pair]:
    """The frames between two. `bay` is the number of the first bay."""
    return (_in_the_system if grid.makes_up else _in_loose_tube)(grid, first, second, offsets, bay)
