"""A parallel projection. Pixels are the window's logical ones, from the top left, so HiDPI needs no special case."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...model.assembly import Point

Floats = NDArray[np.float64]
Pixel = tuple[float, float]

CLOSEST, FARTHEST = 2e-4, 5.0  # metres to a pixel


def as_point(vector: ArrayLike) -> Point:
    x, y, z = np.asarray(vector, dtype=float).tolist()
    return (x, y, z)


@dataclass(frozen=True)
class Camera:
    focus: Point = (10.0, 6.0, 0.0)  # shown in the middle
    azimuth: float = -math.pi / 2  # of the direction from the focus to the eye, from x
    elevation: float = math.pi / 2
    scale: float = 0.05  # metres to a pixel
    size: Pixel = (800, 600)

    @cached_property
    def axes(self) -> Floats:
        """Rows: to the right, up, and towards the eye."""
        cos = math.cos(self.azimuth)
        sin = math.sin(self.azimuth)
        level = math.cos(self.elevation)
        rise = math.sin(self.elevation)
        return np.array([[-sin, cos, 0.0], [-rise * cos, -rise * sin, level], [level * cos, level * sin, rise]])

    def project(self, points: ArrayLike) -> Floats:
        seen = (np.asarray(points, dtype=float) - self.focus) @ self.axes[:2].T
        return seen * (1 / self.scale, -1 / self.scale) + np.divide(self.size, 2)

    def ray(self, pixel: Pixel) -> tuple[Floats, Floats]:
        """A point under the pixel, and the direction of sight."""
        right, up, back = self.axes
        across, down = pixel[0] - self.size[0] / 2, pixel[1] - self.size[1] / 2
        return self.focus + (right * across - up * down) * self.scale, -back

    def on_level(self, pixel: Pixel, level: float = 0.0) -> Point | None:
        """Where the pixel meets a level plane; None when the plane is seen on edge."""
        origin, sight = self.ray(pixel)
        return None if abs(sight[2]) < 0.02 else as_point(origin + sight * (level - origin[2]) / sight[2])

    def along_line(self, pixel: Pixel, point: Point, direction: Point) -> float | None:
        """How far along a line the pixel is; None when the line is seen end on."""
        start, end = self.project(np.array([point, np.add(point, direction)]))
        step = end - start
        return None if math.hypot(*step) * self.scale < 0.05 else float((pixel - start) @ step / (step @ step))

    def panned(self, across: float, down: float) -> "Camera":
        return replace(self, focus=as_point(self.ray((self.size[0] / 2 - across, self.size[1] / 2 - down))[0]))

    def _holding(self, point: ArrayLike, pixel: ArrayLike) -> "Camera":
        return self.panned(*np.subtract(pixel, self.project(point)))

    def zoomed(self, factor: float, pixel: Pixel) -> "Camera":
        """Closer by `factor`, with what is under the pixel held still."""
        scale = min(max(self.scale / factor, CLOSEST), FARTHEST)
        return replace(self, scale=scale)._holding(self.ray(pixel)[0], pixel)

    def orbited(self, across: float, down: float, pivot: Point) -> "Camera":
        elevation = min(max(self.elevation + down * 0.007, -0.3), math.pi / 2)
        turned = replace(self, focus=pivot, azimuth=self.azimuth - across * 0.007, elevation=elevation)
        return turned._holding(pivot, self.project(pivot))

    def fitted(self, points: Floats, least: float = 4.0) -> "Camera":
        """Showing all the points, and at least `least` metres."""
        if not len(points):
            return self
        seen = points @ self.axes.T
        low = seen.min(axis=0)
        high = seen.max(axis=0)
        plan = self.axes[2, 2] > 0.97
        room = np.maximum(np.multiply(self.size, 0.96) - (230, 130 if plan else 110), 50)
        scale = float((np.maximum((high - low)[:2], least) / room).max())
        # The grid's labels need room below (in plan, all round), and the legend on the right.
        return replace(self, focus=as_point((low + high) / 2 @ self.axes), scale=min(scale, FARTHEST)).panned(
            -25, 0 if plan else -18
        )
