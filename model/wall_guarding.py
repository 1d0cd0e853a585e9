"""Where a wall stands in for side protection, and where an opening in it leaves the edge open (EN 12811-1 5.5)."""

import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
from shapely import LineString

from .assembly import Wall
from .rule_set import RuleSet

# No opening in side protection may pass a sphere larger than this (5.5.3).
SPHERE_DIAMETER = 0.47
# An edge faces a wall, or one wall carries on from another, if the cosine of the angle between them is over this.
IN_LINE = 0.5


def _joined(intervals: Iterable[tuple[float, float]]) -> list[tuple[float, float]]:
    """In order, with those that touch made one."""
    joined: list[tuple[float, float]] = []
    for low, high in sorted(intervals):
        if joined and low <= joined[-1][1] + 1e-6:
            joined[-1] = (joined[-1][0], max(joined[-1][1], high))
        else:
            joined.append((low, high))
    return joined


def _lets_a_person_through(sill: float, head: float, levels: tuple[float, float], rules: RuleSet) -> bool:
    lowest, highest = levels
    if sill >= highest + rules.least_guardrail - 1e-6 or head <= lowest:
        return False
    # Over a sill that is below the deck, the way out is from the deck's edge, across the gap, to the head.
    clear = head - sill if sill > highest else math.hypot(head - max(sill, lowest), rules.unguarded_wall_gap)
    return clear > SPHERE_DIAMETER + 1e-6


def open_stretches(wall: Wall, levels: tuple[float, float], rules: RuleSet) -> list[LineString]:
    """In plan, the parts of a wall through which a person could fall from a deck between two levels."""
    holes, stretches = [each for each in wall.openings if not each.closed], []
    for start, end in pairwise(sorted({station for each in holes for station in (each.start, each.end)})):
        heights = [(each.bottom, each.top) for each in holes if each.start <= start and end <= each.end]
        sky = [(wall.height, math.inf)] if wall.height is not None else []
        if heights and any(_lets_a_person_through(*each, levels, rules) for each in _joined(heights + sky)):
            stretches.append((start, end))
    return [LineString(np.outer(stations, wall.along) + wall.start) for stations in _joined(stretches)]
