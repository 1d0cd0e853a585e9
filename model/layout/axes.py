"""Measuring along and across a straight length of scaffold."""

import math
from dataclasses import dataclass
from typing import NamedTuple, Self

from ..assembly import PlanPoint, Point

# Less of a slope than this is the rounding of coordinates.
_SQUARE = 2e-5


class Cut(NamedTuple):
    """A line across, square unless it has a slope."""

    station: float  # at offset 0
    slope: float = 0.0

    def at(self, offset: float) -> float:
        return self.station + self.slope * offset

    def moved(self, along: float) -> "Cut":
        return Cut(self.station + along, self.slope)

    def aside(self, distance: float) -> "Cut":
        """The parallel line at a distance measured square to this one."""
        return self.moved(distance * math.hypot(1, self.slope))


@dataclass(eq=False)
class Axes:
    """A station is a distance along, and an offset a distance to the right."""

    origin: PlanPoint
    along: PlanPoint  # a unit vector

    @classmethod
    def through(cls, start: PlanPoint | Point, end: PlanPoint | Point) -> Self:
        dx, dy = end[0] - start[0], end[1] - start[1]
        length = math.hypot(dx, dy)
        return cls((start[0], start[1]), (dx / length, dy / length))

    @property
    def outward(self) -> PlanPoint:
        return (self.along[1], -self.along[0])

    def point(self, station: float, offset: float, level: float) -> Point:
        (x, y), (dx, dy) = self.origin, self.along
        return (x + station * dx + offset * dy, y + station * dy - offset * dx, level)

    def on(self, cut: Cut, offset: float, level: float) -> Point:
        return self.point(cut.at(offset), offset, level)

    def station(self, point: PlanPoint | Point) -> float:
        return (point[0] - self.origin[0]) * self.along[0] + (point[1] - self.origin[1]) * self.along[1]

    def offset(self, point: PlanPoint | Point) -> float:
        return (point[0] - self.origin[0]) * self.along[1] - (point[1] - self.origin[1]) * self.along[0]

    def cut_through(self, first: PlanPoint | Point, second: PlanPoint | Point) -> Cut:
        slope = (self.station(second) - self.station(first)) / (self.offset(second) - self.offset(first))
        slope = 0.0 if abs(slope) < _SQUARE else round(slope, 9)
        return Cut(self.station(first) - slope * self.offset(first), slope)


def direction(degrees: float) -> PlanPoint:
    return (math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))


def bearing(along: PlanPoint) -> float:
    """In degrees, anticlockwise from x."""
    return math.degrees(math.atan2(along[1], along[0]))
