"""The assembly as arrays, so that drawing and picking cost no Python for each component."""

from collections.abc import Iterable
from functools import cached_property
from itertools import product

import numpy as np
import shapely
from numpy.typing import NDArray

from ...model.assembly import Assembly, Point
from ...model.catalogue import Tube
from .camera import Camera, Floats, Pixel, as_point

Flags = NDArray[np.bool_]

REACH = 4.0  # pixels from the pointer within which a part is picked
_CORNERS = np.array(list(product((-0.5, 0.5), repeat=3)))


def entry_depths(origin: Floats, sight: Floats, centres: Floats, axes: Floats, sizes: Floats) -> Floats:
    """How far along a line of sight each box is entered; infinite where it is missed."""
    start = np.einsum("nij,nj->ni", axes, origin - centres)
    step = axes @ sight
    step[np.abs(step) < 1e-12] = 1e-12
    first, second = (-sizes / 2 - start) / step, (sizes / 2 - start) / step
    enters = np.minimum(first, second).max(axis=1)
    leaves = np.maximum(first, second).min(axis=1)
    return np.where(enters <= leaves, enters, np.inf)


def frames(bars: Floats) -> tuple[Floats, Floats, Floats]:
    """Centres, axes and sizes, from rows that begin with start, end, across, width and thickness."""
    starts, ends, across = bars[:, 0:3], bars[:, 3:6], bars[:, 6:9]
    lengths = np.linalg.norm(ends - starts, axis=1)
    along = (ends - starts) / np.maximum(lengths, 1e-9)[:, None]
    along[lengths < 1e-9] = (0.0, 0.0, 1.0)
    axes = np.stack([along, across, np.cross(along, across)], axis=1, dtype=np.float64)
    return (starts + ends) / 2, axes, np.column_stack([lengths, bars[:, 9:11]])


class Parts:
    """Every array has one row for each of `components`."""

    def __init__(self, assembly: Assembly) -> None:
        self.assembly = assembly
        self.components = components = list(assembly.components)
        self.ids = [part.id for part in components]
        numbers = np.array(
            [(*c.start, *c.end, *c.across, c.width, c.thickness, c.lift, c.run) for c in components], dtype=float
        ).reshape(-1, 13)
        self.starts = numbers[:, 0:3]
        self.ends = numbers[:, 3:6]
        self.lifts = numbers[:, 11].astype(int)
        self.runs = numbers[:, 12].astype(int)
        self.kinds = np.array([part.kind for part in components], dtype=str)
        self.round = np.array([isinstance(part.item, Tube) for part in components], dtype=bool)
        self.structures = np.repeat(
            np.arange(len(assembly.structures)), [len(each.components) for each in assembly.structures]
        )
        self.centres, self.axes, self.sizes = frames(numbers)
        # A coupler's line joins two tubes' centres; its body goes round both.
        self.sizes[self.kinds == "coupler", 0] += 0.06

    def __len__(self) -> int:
        return len(self.ids)

    @cached_property
    def index(self) -> dict[str, int]:
        return {name: row for row, name in enumerate(self.ids)}

    def flags(self, ids: Iterable[str]) -> Flags:
        flags = np.zeros(len(self), dtype=bool)
        flags[[self.index[name] for name in ids if name in self.index]] = True
        return flags

    def named(self, flags: Flags) -> list[str]:
        return [self.ids[row] for row in np.flatnonzero(flags)]

    def extent(self, flags: Flags) -> Floats:
        return np.concatenate([self.starts[flags], self.ends[flags]])

    def corners(self, row: int) -> Floats:
        return self.centres[row] + (_CORNERS * self.sizes[row]) @ self.axes[row]

    def pick(self, camera: Camera, pixel: Pixel, shown: Flags) -> tuple[int, Point] | None:
        """The row of the part under a pixel, and the point on it. Cladding yields to whatever is behind it."""
        origin, sight = camera.ray(pixel)
        apart = np.linalg.norm(camera.project(self.centres) - pixel, axis=1) - REACH
        rows = np.flatnonzero(shown & (apart * camera.scale <= np.linalg.norm(self.sizes, axis=1) / 2))
        sizes = self.sizes[rows]
        # What is drawn at the pixel comes before what is only near it.
        for padded in (np.maximum(sizes, 2 * camera.scale), sizes + 2 * REACH * camera.scale):
            depths = entry_depths(origin, sight, self.centres[rows], self.axes[rows], padded)
            for place in np.argsort(depths + 1e6 * (self.kinds[rows] == "cladding")):
                if np.isinf(depths[place]):
                    break
                row = int(rows[place])
                point = as_point(origin + depths[place] * sight)
                outline = self.components[row].outline
                if not outline or shapely.dwithin(shapely.Polygon(outline), shapely.Point(point[:2]), 0.03):
                    return row, point
        return None

    def in_box(self, camera: Camera, first: Pixel, second: Pixel, shown: Flags) -> Flags:
        """As in CAD: a box drawn to the right takes what it holds, one drawn to the left all that it touches."""
        low = np.minimum(first, second)
        high = np.maximum(first, second)
        lines = np.stack([camera.project(self.starts), camera.project(self.ends)], axis=1)
        if second[0] >= first[0]:
            return shown & ((lines >= low) & (lines <= high)).all(axis=(1, 2))
        lines[:, 1] += 1e-6  # a standard in plan is a point, which is no line
        return shown & shapely.intersects(shapely.linestrings(lines), shapely.box(*low, *high))
