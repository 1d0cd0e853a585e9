"""The walls as the wind meets them: which one each place stands before, and how much it shelters that place."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...model.assembly import Wall
from ..frame.model import Floats, Indices

# Figure 6 is for openings that are spread evenly. So the solidity is also taken over a square of this side in front of
# each place, which is two spacings of ties (assumed).
NEIGHBOURHOOD = 8.0
# A wall shelters what stands this little past its end, such as the last pair of standards.
PAST_THE_END = 0.15
# A wall shelters nothing further in front of it than this, and cladding further out is on something else (assumed).
REACH = 4.0


def site_coefficient(solidity: Floats | float) -> Floats:
    """Figure 6, for wind square to the wall."""
    return np.asarray(np.interp(solidity, (0.1, 1.0), (1.0, 0.25)))


def _continues(first: Wall, second: Wall) -> bool:
    lengths = math.dist(first.start, first.end) + math.dist(second.start, second.end)
    in_line = math.dist(first.end, second.start) < 1e-3 and lengths - math.dist(first.start, second.end) < 1e-6
    return in_line and (first.height, first.solidity) == (second.height, second.solidity)


def straightened(walls: Sequence[Wall]) -> list[Wall]:
    """Stretches that run on in one line, as one wall."""
    walls = list(walls)
    while pair := next(((a, b) for a in walls for b in walls if a is not b and _continues(a, b)), None):
        first, second = pair
        shift = math.dist(first.start, first.end)
        beyond = (replace(each, start=each.start + shift, end=each.end + shift) for each in second.openings)
        whole = replace(first, end=second.end, openings=(*first.openings, *beyond))
        walls = [whole if wall is first else wall for wall in walls if wall is not second]
    return walls


def _solidity_within(wall: Wall, left: Floats, right: Floats, bottom: Floats, top: Floats) -> Floats:
    open_area = np.zeros_like(left)
    for opening in wall.openings:
        if not opening.closed:
            width = np.minimum(right, opening.end) - np.maximum(left, opening.start)
            height = np.minimum(top, opening.top) - np.maximum(bottom, opening.bottom)
            open_area += np.maximum(width, 0) * np.maximum(height, 0)
    return 1 - open_area / np.maximum((right - left) * (top - bottom), 1e-9)


def _window(middles: Floats, low: float, high: float) -> tuple[Floats, Floats]:
    start = np.maximum(np.minimum(middles - NEIGHBOURHOOD / 2, high - NEIGHBOURHOOD), low)
    return start, np.minimum(start + NEIGHBOURHOOD, high)


def whole_solidity(wall: Wall, bottom: float, top: float) -> float:
    """As given, unless its openings leave less. `top` stands for a height that is not given."""
    bounds = np.array([[0.0], [math.dist(wall.start, wall.end)], [bottom], [wall.height or top]])
    return min(wall.solidity or 0.0, float(_solidity_within(wall, *bounds)[0]))


def _share_within(extents: Floats, start: float, end: float) -> Floats:
    low, high = extents.T
    inside = np.minimum(high, end) - np.maximum(low, start)
    return np.where(high - low > 1e-6, np.clip(inside / np.maximum(high - low, 1e-6), 0, 1), inside >= -1e-6)


@dataclass(frozen=True, eq=False)
class Shelter:
    """A row for each place."""

    wall: Indices  # the nearest, or -1 if there is none
    along: Floats
    outward: Floats
    site: Floats  # c_s, square to that wall


def shelter_of(
    walls: Sequence[Wall], ends: Floats, spread: Floats, levels: tuple[float, float], axis: Floats
) -> Shelter:
    """`spread` is how far each place reaches above and below its centre line. `levels` bound a wall of unknown height.

    With no wall, every place faces along `axis`.
    """
    count = len(ends)
    middles = ends.mean(axis=1)
    nearest, least = np.full(count, -1), np.full(count, np.inf)
    along = np.tile(axis, (count, 1))
    site = np.ones(count)
    for number, wall in enumerate(walls):
        length = math.dist(wall.start, wall.end)
        x, y = wall.along
        station, offset = ((middles[:, :2] - wall.start) @ np.array([(x, y), (y, -x)])).T
        # Round an outside corner two walls are equally near, and a place belongs to the one that it is further before.
        distance = np.hypot(station - np.clip(station, 0, length), offset) - 1e-2 * offset + 1e-6 * number
        own = np.flatnonzero(distance < least)
        nearest[own] = number
        least[own] = distance[own]
        along[own] = (x, y, 0.0)

        bottom = levels[0]
        top = wall.height or levels[1]
        local = _solidity_within(wall, *_window(station[own], 0, length), *_window(middles[own, 2], bottom, top))
        sheltered = site_coefficient(np.minimum(local, whole_solidity(wall, *levels)))
        stations, heights = np.sort((ends[own, :, :2] - wall.start) @ (x, y)), np.sort(ends[own, :, 2])
        before = _share_within(stations, -PAST_THE_END, length + PAST_THE_END) * (
            (offset[own] > 0) & (offset[own] < REACH)
        )
        below = _share_within(heights + np.outer(spread[own], (-1, 1)), -np.inf, wall.height or np.inf)
        site[own] = 1 - (1 - sheltered) * before * below
    return Shelter(nearest, along, np.column_stack([along[:, 1], -along[:, 0], along[:, 2]]), site)
