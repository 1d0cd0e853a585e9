"""A structure as arrays and plan shapes, in its own axes so that where it stands cannot change a measurement."""

import math
from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ..assembly import Component, Kind, Point, Structure
from ..assembly.geometry import Floats, Indices, Mask, Shapes
from ..bearing import Bearings, bearings
from ..catalogue import Tube
from ..findings import Marker

Interval = tuple[float, float]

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
    reached, end = whole
    longest = 0.0
    for low, high in sorted(taken):
        longest = max(longest, min(low, end) - reached)
        reached = max(reached, high)
    return max(longest, end - reached)


class PlanView:
    """Every array has a row for each of the structure's components."""

    def __init__(self, structure: Structure) -> None:
        self.structure = structure
        self.parts = structure.components
        self.geometry = geometry = structure.geometry
        origin, (dx, dy) = (structure.runs[0].origin, structure.runs[0].along) if structure.runs else ((0, 0), (1, 0))
        self._origin = np.array(origin, dtype=float)
        self._placing = (*origin, dx, dy)
        self.axes = np.array([[dx, -dy], [dy, dx]], dtype=float)
        self.start, self.end = self.local(geometry.ends[:, 0, :2]), self.local(geometry.ends[:, 1, :2])
        self.start_level, self.end_level = geometry.ends[:, :, 2].T
        self.rise = geometry.rises
        self.is_tube = geometry.is_item(Tube)
        run = self.end - self.start
        self.reach = np.hypot(run[:, 0], run[:, 1])
        self.along = np.where(self.reach[:, None] > 1e-5, run / np.maximum(self.reach, 1e-5)[:, None], (1.0, 0.0))
        on_edge = np.abs(geometry.across[:, 2]) > 0.5
        self.half_width = np.where(on_edge, geometry.thicknesses, geometry.widths) / 2
        self.half_height = np.where(on_edge, geometry.widths, geometry.thicknesses) / 2
        self.bottom = np.minimum(self.start_level, self.end_level) - self.half_height
        self.top = np.maximum(self.start_level, self.end_level) + self.half_height

    def local(self, points: ArrayLike) -> Floats:
        return np.round(np.subtract(points, self._origin) @ self.axes, 7).astype(float)

    def world(self, place: ArrayLike, level: float) -> Point:
        along, across = np.asarray(place).tolist()
        x, y, dx, dy = self._placing
        return (x + along * dx - across * dy, y + along * dy + across * dx, float(level))

    def of_kind(self, *kinds: Kind) -> Mask:
        return self.geometry.is_kind(*kinds)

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
        along = self.along[indices]
        half = self.half_width[indices, None]
        side = along[:, ::-1] * (1, -1) * half
        upright = along * half * (self.reach[indices, None] <= 1e-5)
        start, end = self.start[indices] - upright, self.end[indices] + upright
        shapes = np.asarray(shapely.polygons(np.stack([start + side, end + side, end - side, start - side], axis=1)))
        for place in np.flatnonzero(self.geometry.is_cut_to_shape[indices]):
            shapes[place] = Polygon(self.local(self.parts[indices[place]].outline))
        return shapes

    def covered_by(self, mask: Mask) -> BaseGeometry:
        return shapely.union_all(self.footprints(np.flatnonzero(mask)))

    @cached_property
    def standards(self) -> Mask:
        """Plumb tubes, whatever they are called."""
        return self.is_tube & (self.reach < _TRUE * np.hypot(self.reach, self.rise))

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
