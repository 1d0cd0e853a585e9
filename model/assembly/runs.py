"""How a scaffold is set out: its straight runs and its bays."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .component import PlanPoint, Point
from .walls import Wall


@dataclass(frozen=True)
class Run:
    """The setting-out of one straight stretch of scaffold, for grids, dimensions and the wind's direction."""

    name: str
    origin: PlanPoint
    along: PlanPoint  # a unit vector
    frames: tuple[tuple[str, float], ...]  # grid label and distance along, for each pair of standards
    rows: tuple[tuple[str, float], ...]  # grid label and distance outward, for each line of standards
    levels: tuple[float, ...]  # of the deck of each lift, decked or not, from lift 1
    wall: Wall | None
    ground: tuple[tuple[float, float], ...] = ()  # distance along and level, in order; none is level ground at 0

    def ground_at(self, along: float) -> float:
        """The level of the ground, which runs on level past the ends of its profile."""
        distances, levels = np.transpose(self.ground or [(0.0, 0.0)])
        return float(np.interp(along, distances, levels))

    @property
    def bay_lengths(self) -> list[float]:
        return [second - first for (_, first), (_, second) in pairwise(self.frames)]

    @property
    def outward(self) -> PlanPoint:
        return (self.along[1], -self.along[0])

    def point(self, along: float, outward: float, level: float) -> Point:
        (x, y), (dx, dy) = self.origin, self.along
        return (x + along * dx + outward * dy, y + along * dy - outward * dx, level)


@dataclass(frozen=True)
class Bay:
    number: int  # from 1, along the whole structure
    run: int
    corners: tuple[PlanPoint, ...]  # the centres of its standards, in order round it
