"""The shape of each component: as round and square bars, and as triangles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from ..model.assembly import DECKING, Component, Point
from ..model.catalogue import Beam, Board, Jack, Part, Tube

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

# Only for the picture: the catalogue has only the overall size of a ladder, a stair, a lattice beam or a fork.
FORK_HEIGHT = 0.1
RUNG_SPACING = 0.28
STILE = 0.035
STRINGER = 0.12
TREAD = 0.03

SEE_THROUGH = ("cladding", "brick-guard", "gate")


class Bar(NamedTuple):
    start: Point
    end: Point
    across: Point
    width: float
    thickness: float
    round: bool


@dataclass(frozen=True)
class Mesh:
    points: Floats  # (points, 3)
    triangles: Indices  # (triangles, 3), anticlockwise from outside
    owners: Indices  # (triangles,), rising: the place of each triangle's component in the list given


def is_boarding(part: Component) -> bool:
    return part.kind in DECKING or part.kind in ("toeboard", "sole-board") or isinstance(part.item, Board)


def is_see_through(part: Component) -> bool:
    return part.kind in SEE_THROUGH


def moved(point: Point, direction: Sequence[float], distance: float) -> Point:
    (x, y, z) = point
    (dx, dy, dz) = direction
    return (x + distance * dx, y + distance * dy, z + distance * dz)


def direction_of(part: Component) -> Point:
    length = part.length or 1.0
    (x0, y0, z0), (x1, y1, z1) = part.start, part.end
    return ((x1 - x0) / length, (y1 - y0) / length, (z1 - z0) / length)


def _ladder(part: Component) -> list[Bar]:
    half = (part.width - STILE) / 2
    up = direction_of(part)
    sides = [(moved(part.start, part.across, side), moved(part.end, part.across, side)) for side in (-half, half)]
    bars = [Bar(foot, head, part.across, STILE, part.thickness, False) for foot, head in sides]
    for rung in range(1, math.ceil(part.length / RUNG_SPACING - 0.3)):
        left, right = (moved(foot, up, rung * RUNG_SPACING) for foot, _ in sides)
        bars.append(Bar(left, right, up, STILE, STILE, True))
    return bars


def _stair(part: Component, rise: float) -> list[Bar]:
    half = (part.width - STILE) / 2
    up = direction_of(part)
    sides = [(moved(part.start, part.across, side), moved(part.end, part.across, side)) for side in (-half, half)]
    bars = [Bar(foot, head, part.across, STILE, STRINGER, False) for foot, head in sides]
    steps = max(math.ceil(abs(part.end[2] - part.start[2]) / rise - 1e-6), 1)
    reach = math.dist(part.start[:2], part.end[:2])
    for step in range(1, steps):
        left, right = (moved(foot, up, part.length * step / steps) for foot, _ in sides)
        bars.append(Bar(left, right, (0.0, 0.0, 1.0), TREAD, reach / steps, False))
    return bars


def _lattice(part: Component) -> list[Bar]:
    half = (part.thickness - part.width) / 2
    along = direction_of(part)
    chords = [(moved(part.start, (0, 0, 1), side), moved(part.end, (0, 0, 1), side)) for side in (-half, half)]
    panels = max(round(part.length / part.thickness), 1)
    zigzag = [moved(chords[node % 2][0], along, part.length * node / panels) for node in range(panels + 1)]
    bars = [Bar(start, end, part.across, part.width, part.width, True) for start, end in chords]
    return bars + [Bar(start, end, part.across, STILE, STILE, True) for start, end in pairwise(zigzag)]


def _jack(part: Component, jack: Jack) -> list[Bar]:
    plate = (part.start, moved(part.start, direction_of(part), jack.plate_thickness))
    shaft = Bar(part.start, part.end, part.across, part.width, part.width, True)
    bars = [shaft, Bar(*plate, part.across, jack.plate_width, jack.plate_width, False)]
    for side in (-1, 1) if part.kind == "head-jack" else ():
        root = moved(part.start, (-part.across[1], part.across[0], 0.0), side * jack.plate_width / 2)
        tip = moved(root, (0.0, 0.0, 1.0), FORK_HEIGHT)
        bars.append(Bar(root, tip, part.across, jack.plate_width, jack.plate_thickness, False))
    return bars


def bars_of(part: Component) -> list[Bar]:
    """The bars that make up a component. One that has an `outline` is a slab instead, and has none."""
    if part.outline:
        return []
    if part.kind == "ladder":
        return _ladder(part)
    if part.kind == "stair" and isinstance(part.item, Part) and part.item.rise:
        return _stair(part, part.item.rise)
    if isinstance(part.item, Beam) and part.thickness > 3 * part.width:
        return _lattice(part)
    if isinstance(part.item, Jack):
        return _jack(part, part.item)
    return [Bar(part.start, part.end, part.across, part.width, part.thickness, isinstance(part.item, Tube))]


def rings(bars: Sequence[Bar], section: Floats) -> Floats:
    """The corners of each bar's two ends, (bars, 2, corners, 3), for a section given in half widths."""
    ends = np.array([(bar.start, bar.end) for bar in bars], dtype=float)
    across = np.array([bar.across for bar in bars])
    sizes = np.array([(bar.width, bar.thickness) for bar in bars]) / 2
    up = np.cross(ends[:, 1] - ends[:, 0], across)
    up /= np.maximum(np.linalg.norm(up, axis=1, keepdims=True), 1e-12)
    ring = section @ np.stack([across * sizes[:, :1], up * sizes[:, 1:]], axis=1)
    return ends[:, :, None] + ring[:, None]


SQUARE = np.array([(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)])


def circle(sides: int) -> Floats:
    angles = np.arange(sides) * 2 * np.pi / sides
    return np.column_stack([np.cos(angles), np.sin(angles)])


def slab(part: Component) -> tuple[Floats, Indices]:
    """The underside and top of a piece cut to shape, (2, corners, 3), and the triangles that cover either."""
    shape = shapely.orient_polygons(shapely.remove_repeated_points(shapely.Polygon(part.outline)))
    corners = shapely.get_coordinates(shape)[:-1]
    pieces = shapely.orient_polygons(shapely.get_parts(shapely.constrained_delaunay_triangles(shape)))
    points = shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3]
    cover = np.linalg.norm(points[:, :, None] - corners, axis=3).argmin(axis=2)
    levels = (part.start[2] - part.thickness / 2, part.start[2] + part.thickness / 2)
    return np.array([np.column_stack([corners, np.full(len(corners), level)]) for level in levels]), cover


def _closed(corners: int, cover: Indices) -> Indices:
    this = np.arange(corners)
    following = (this + 1) % corners
    sides = [(this, following, following + corners), (this, following + corners, this + corners)]
    return np.concatenate([cover[:, ::-1], cover + corners, *(np.column_stack(side) for side in sides)])


def mesh(components: Sequence[Component], sides: int = 8) -> Mesh:
    """Closed surfaces for all the components, with `sides` faces round a tube."""
    bars = [(owner, bar) for owner, part in enumerate(components) for bar in bars_of(part)]
    groups: list[tuple[Floats, Indices, Sequence[int]]] = []
    for is_round, section in ((True, circle(sides)), (False, SQUARE)):
        if chosen := [(owner, bar) for owner, bar in bars if bar.round == is_round]:
            fan = np.array([(0, corner, corner + 1) for corner in range(1, len(section) - 1)])
            groups.append((rings([bar for _, bar in chosen], section), fan, [owner for owner, _ in chosen]))
    for owner, part in enumerate(components):
        if part.outline:
            ends, cover = slab(part)
            groups.append((ends[None], cover, [owner]))
    points = [np.empty((0, 3))]
    triangles = [np.empty((0, 3), np.intp)]
    owners = [np.empty(0, np.intp)]
    first = 0
    for ends, cover, whose in groups:
        count, _, corners, _ = ends.shape
        pattern = _closed(corners, cover)
        points.append(ends.reshape(-1, 3))
        triangles.append((first + pattern + 2 * corners * np.arange(count)[:, None, None]).reshape(-1, 3))
        owners.append(np.repeat(whose, len(pattern)))
        first += 2 * corners * count
    order = np.argsort(np.concatenate(owners), kind="stable")
    return Mesh(np.concatenate(points), np.concatenate(triangles)[order], np.concatenate(owners)[order])
