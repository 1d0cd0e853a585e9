"""The piecewise-linear curve for static calculations (10.10 and C.3)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

Points = tuple[tuple[float, float], ...]  # [deformation, load] after the origin, positive in both directions
CHORDS = 3


@dataclass(frozen=True)
class Direction:
    """The mean behaviour of a series in one direction, with the points of Figure 5."""

    slack: float  # the deformation at C
    level: float  # the load at E
    stiffness: float  # characteristic, from C to E
    share: float  # of the mean stiffness that the scatter leaves
    beyond: Points = ()  # the mean loading curve from E to F, as measured


def mean_curve(deformations: Sequence[Callable[[float], float]], level: float, resistance: float) -> Points:
    """The tests' deformations are averaged along lines of constant load."""
    loads = np.linspace(level, resistance, CHORDS + 1)[1:].tolist() if resistance > level else []
    return tuple((float(np.mean([each(load) for each in deformations])), load) for load in loads)


def points(direction: Direction, resistance: float) -> Points:
    level = min(direction.level, resistance)
    stiffness = direction.stiffness
    found = [(direction.slack + level / stiffness, level)]
    for deformation, load in direction.beyond:
        if level < load <= resistance * (1 + 1e-9):
            # The scatter softens the whole curve, and no later chord may be stiffer than the first.
            softened = direction.slack + (deformation - direction.slack) / direction.share
            found.append((max(softened, found[-1][0] + (load - found[-1][1]) / stiffness), load))
    return ((direction.slack, 0.0), *found) if direction.slack > 0 else tuple(found)


def deformation_at(curve: Points, load: float) -> float:
    deformations, loads = zip(*(curve if curve[0][1] == 0 else ((0.0, 0.0), *curve)), strict=True)
    return float(np.interp(load, loads, deformations))


def softer_of(first: Points, second: Points) -> Points:
    """At each load the greater deformation. Past the end of one curve, it follows the other's chords."""
    ends = (first[-1][1], second[-1][1])
    found: list[tuple[float, float]] = []
    for load in sorted({load for _, load in (*first, *second)}):
        if load <= min(ends):
            found.append((max(deformation_at(first, load), deformation_at(second, load)), load))
        else:
            longer = first if ends[0] > ends[1] else second
            deformation, last = found[-1]
            found.append((deformation + deformation_at(longer, load) - deformation_at(longer, last), load))
    # The two cyclic levels are seldom quite the same, and one corner serves for both.
    return (*(point for point, after in pairwise(found) if point[1] < 0.99 * after[1]), found[-1])
