"""Divides the length between two fixed frames into bays."""

import math
from itertools import accumulate

from ...layout.sizing import USUAL_BAY, Platform
from .corners import SHORTEST_BAY, Offsets
from .grid import Cut, Frame, Grid

NARROWEST_LOADING_BAY, NARROWEST_STAIR_BAY = 1.0, 1.4
# A trapdoor with transoms of its own. A shorter bay can take one only if the deck carries on both ways.
_LADDER_BAY, _FEW_BAYS = 1.2, 3


def room_beside(grid: Grid, frame: Frame, offsets: Offsets) -> float:
    """The shortest bay that can adjoin a frame. Transoms fan out from a skew one, and inside boards stop short."""
    fan = 0.3 * abs(frame.cut.slope) * (offsets[1] - offsets[0])
    return (
        SHORTEST_BAY
        + fan
        + grid.inside_width * (math.hypot(1, frame.cut.slope) * frame.stops_inside + abs(frame.cut.slope))
    )


def _usual_bay(grid: Grid, offsets: Offsets) -> float:
    facade = grid.facade
    cantilever = (grid.inside_width + grid.radius) * bool(facade.inside_boards)
    # A bracket's runner takes a share of the inside boards.
    platform = Platform(
        grid.tube, facade.load_class, offsets[1] - offsets[0], cantilever * (0.7 if facade.brackets else 1)
    )
    return min(USUAL_BAY[facade.load_class], max(platform.longest_bay, 1.0))


def _wanted_lengths(grid: Grid) -> dict[int, tuple[float, float]]:
    """The least and the greatest length of each bay that something stands out from."""
    wanted = {each.bay: (NARROWEST_STAIR_BAY, math.inf) for each in grid.facade.stair_towers}
    for each in grid.facade.loading_bays:
        widest = Platform(grid.tube, each.load_class, 1.0).widest
        wanted[each.bay] = (NARROWEST_LOADING_BAY, max(widest, NARROWEST_LOADING_BAY))
    return wanted


def _usual_bays(grid: Grid, length: float, longest: float, bay: int) -> list[float]:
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


def divided(grid: Grid, first: Frame, second: Frame, offsets: Offsets, bay: int) -> list[Frame]:
    """The frames between two, with bays measured along the longer row. `bay` is the number of the first bay."""
    starts, ends = ([frame.cut.at(offset) for offset in offsets] for frame in (first, second))
    start, length = min(starts), round(max(ends) - min(starts), 5)
    if grid.facade.max_bay:
        count = math.ceil(length / grid.facade.max_bay - 1e-4)
        bays = [length / count] * count
    else:
        bays = _usual_bays(grid, length, _usual_bay(grid, offsets), bay)
    low, high = max(starts) + room_beside(grid, first, offsets), min(ends) - room_beside(grid, second, offsets)
    marks = [start + mark for mark in accumulate(bays[:-1])]
    if not marks or low > high:
        return []
    if low <= marks[0] and marks[-1] <= high and min(bays) >= SHORTEST_BAY:
        return [Frame(Cut(round(mark, 9))) for mark in marks]
    # The end frames stand off from a corner if they must, and those between them close up.
    low, high = (min(max(mark, low), high) for mark in (marks[0], marks[-1]))
    count = min(len(bays) - 2, int((high - low) / SHORTEST_BAY + 1e-6))
    return [Frame(Cut(low + (high - low) * index / max(count, 1))) for index in range(count + 1)]
