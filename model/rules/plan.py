"""A structure as arrays and plan shapes, in its own axes so that where it stands cannot change a measurement."""

import math
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any, get_args

import numpy as np
import shapely
from numpy.typing import ArrayLike, NDArray
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ..assembly import Component, Kind, Point, Structure
from ..bearing import Bearings, bearings
from ..catalogue import Tube
from ..findings import Marker

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Shapes = NDArray[Any]
Interval = tuple[float, float]
_KINDS = {kind: number for number, kind in enumerate(get_args(Kind))}

# A tube is plumb, or level, if it strays from that by less than this share of its length.
_TRUE = 0.045


def is_plumb(part: Component) -> bool:
    return math.dist(part.start[:2], part.end[:2]) < _TRUE * part.length


def is_level(part: Component) -> bool:
    return abs(part.end[2] - part.start[2]) < _TRUE * part.length


def grown(shape: BaseGeometry, distance: float) -> BaseGeometry:
    """Offset with sharp corners, so that growing and shrinking undo each other."""
    # GEOS divides by zero at a corner between parallel sides, and deals with the result itself.
    with np.errstate(divide="ignore", invalid="ignore"):
        return shape.buffer(distance, cap_style="square", join_style="mitre")


def without_slots(shape: BaseGeometry, width: float) -> BaseGeometry:
    return grown(grown(shape, width / 2), -width / 2)


def without_strips(shape: BaseGeometry, width: float) -> BaseGeometry:
    return grown(grown(shape, -width / 2), width / 2)


def polygons(shape: BaseGeometry) -> list[Polygon]:
    return [part for part in shapely.get_parts(shape) if isinstance(part, Polygon) and not part.is_empty]


def longest_free(whole: Interval, taken: Iterable[Interval]) -> float:
    """The longest part of `whole` that none of `taken` covers."""
    (reached, end), longest = whole, 0.0
    for low, high in sorted(taken):
        longest = max(longest, min(low, end) - reached)
        reached = max(reached, high)
    return max(longest, end - reached)


class Plan:
    """Every array has a row for each of the structure's components."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.parts = parts = structure.components
        origin, (dx, dy) = (structure.runs[0].origin, structure.runs[0].along) if structure.runs else ((0, 0), (1, 0))
        self._origin = np.array(origin, dtype=float)
        self._placing = (*origin, dx, dy)
        self.axes = np.array([[dx, -dy], [dy, dx]], dtype=float)
        rows = np.array([(*c.start, *c.end, *c.across, c.width, c.thickness) for c in parts]).reshape(-1, 11)
        self.start, self.end = self.local(rows[:, :2]), self.local(rows[:, 3:5])
        self.start_level, self.end_level = rows[:, 2], rows[:, 5]
        self.is_tube = np.array([isinstance(c.item, Tube) for c in parts], dtype=bool)
        self._kinds = np.array([_KINDS[c.kind] for c in parts], dtype=np.intp)
        run = self.end - self.start
        self.reach = np.hypot(run[:, 0], run[:, 1])
        self.along = np.where(self.reach[:, None] > 1e-5, run / np.maximum(self.reach, 1e-5)[:, None], (1.0, 0.0))
        on_edge = np.abs(rows[:, 8]) > 0.5
        self.half_width = np.where(on_edge, rows[:, 10], rows[:, 9]) / 2
        self.half_height = np.where(on_edge, rows[:, 9], rows[:, 10]) / 2
        self.bottom = np.minimum(self.start_level, self.end_level) - self.half_height
        self.top = np.maximum(self.start_level, self.end_level) + self.half_height

    def local(self, points: ArrayLike) -> Floats:
        return np.round(np.subtract(points, self._origin) @ self.axes, 7).astype(float)

    def world(self, place: ArrayLike, level: float) -> Point:
        (along, across), (x, y, dx, dy) = np.asarray(place).tolist(), self._placing
        return (x + along * dx - across * dy, y + along * dy + across * dx, float(level))

    def of_kind(self, *kinds: Kind) -> Mask:
        return np.array([kind in kinds for kind in _KINDS])[self._kinds]

    def slope(self, index: int) -> float:
        """In degrees."""
        return math.degrees(math.atan2(abs(self.end_level[index] - self.start_level[index]), self.reach[index]))

    def between(self, low: float, high: float) -> Mask:
        """What has some part between two levels."""
        return (self.top > low) & (self.bottom < high)

    def ids(self, indices: Iterable[Any]) -> list[str]:
        return [self.parts[index].id for index in indices]

    def lines(self, indices: Indices) -> Shapes:
        return np.asarray(shapely.linestrings(np.stack([self.start[indices], self.end[indices]], axis=1)))

    def footprints(self, indices: Indices) -> Shapes:
        along, half = self.along[indices], self.half_width[indices, None]
        side = along[:, ::-1] * (1, -1) * half
        upright = along * half * (self.reach[indices, None] <= 1e-5)
        start, end = self.start[indices] - upright, self.end[indices] + upright
        shapes = np.asarray(shapely.polygons(np.stack([start + side, end + side, end - side, start - side], axis=1)))
        for place, index in enumerate(indices):
            if outline := self.parts[index].outline:
                shapes[place] = Polygon(self.local(outline))
        return shapes

    def covered_by(self, mask: Mask) -> BaseGeometry:
        return shapely.union_all(self.footprints(np.flatnonzero(mask)))

    @cached_property
    def standards(self) -> Mask:
        """Plumb tubes, whatever they are called."""
        return self.is_tube & (self.reach < _TRUE * np.hypot(self.reach, self.rise))

    @cached_property
    def rise(self) -> Floats:
        return np.abs(self.end_level - self.start_level)

    @cached_property
    def bearings(self) -> Mapping[str, Bearings]:
        return bearings(self.structure)

    @cached_property
    def cells(self) -> Shapes:
        """The bays, between the centres of their standards."""
        shapes = [Polygon(self.local(bay.corners)) for bay in self.structure.bays]
        return np.array([shape if shape.is_valid else shape.convex_hull for shape in shapes], dtype=object)

    def line(self, first: ArrayLike, low: float, second: ArrayLike, high: float) -> Marker:
        return Marker("line", (self.world(first, low), self.world(second, high)))

    def outline(self, shape: Polygon, level: float) -> Marker:
        return Marker("outline", tuple(self.world(place, level) for place in shape.exterior.coords))
