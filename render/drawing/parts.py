"""Draws components as a camera sees them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np
import shapely

from ...model.assembly import Component
from ...model.catalogue import Coupler, Tube
from ..solids import (
    SQUARE,
    Bar,
    Floats,
    Indices,
    bars_of,
    circle,
    direction_of,
    is_boarding,
    is_see_through,
    moved,
    rings,
    slab,
)
from .camera import Camera
from .hiding import clipped, nearest_copies, planes, signed_area, visible
from .pens import (
    CLADDING_FILL,
    DECK_FILL,
    FITTING_FILL,
    STEEL_FILL,
    WALL,
    WALL_FILL,
    pen_for,
)
from .shapes import Box, Fill, Lines, Pen
from .view_builder import ViewBuilder

# "lines" draws a tube as its centre line and leaves out couplers; "outlines" draws everything at its true size.
Style = Literal["lines", "outlines"]
_BOX_FACES = np.array([(3, 2, 1, 0), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)])
_DISC_FACES = np.array([(0, corner, corner + 1, corner + 2) for corner in range(1, 14, 2)])
_SLENDER = 0.07
_THE_WALL = -1


def _sides(polygons: Floats) -> Floats:
    return np.stack([polygons, np.roll(polygons, -1, axis=1)], axis=2)


@dataclass
class _Scene:
    """Edges, and the faces that hide them, each with the number of its component."""

    edges: list[Floats] = field(default_factory=lambda: [np.empty((0, 2, 3))])
    edge_owners: list[Indices] = field(default_factory=lambda: [np.empty(0, np.intp)])
    faces: list[Floats] = field(default_factory=lambda: [np.empty((0, 4, 3))])
    face_owners: list[Indices] = field(default_factory=lambda: [np.empty(0, np.intp)])

    def add_edges(self, edges: Floats, owners: Indices) -> None:
        self.edges.append(edges.reshape(-1, 2, 3))
        self.edge_owners.append(np.repeat(owners, edges.shape[1]))

    def add_faces(self, faces: Floats, owners: Indices, outlined: bool = True) -> None:
        """Of (owners, faces, 4, 3), those that face the camera."""
        facing = signed_area(faces) > 1e-4
        seen = faces[facing]
        whose = owners[np.nonzero(facing)[0]]
        self.faces.append(seen)
        self.face_owners.append(whose)
        if outlined:
            self.add_edges(_sides(seen), whose)

    def add_tubes(self, camera: Camera, bars: Sequence[Bar], owners: Indices, style: Style) -> None:
        ends = camera.project(np.array([(bar.start, bar.end) for bar in bars]))
        radii = np.array([bar.width for bar in bars])[:, None, None] * camera.unit / 2
        reach = ends[:, 1] - ends[:, 0]
        seen = np.linalg.norm(reach[:, :2], axis=1)
        end_on = seen <= 0.02 * np.abs(reach[:, 2])
        near = np.where(reach[:, 2:] > 0, ends[:, 1], ends[:, 0])[end_on, None]
        discs = near + radii[end_on] * np.pad(circle(16 if style == "outlines" else 8), ((0, 0), (0, 1)))
        self.add_edges(_sides(discs), owners[end_on])
        side_on = ~end_on
        if style == "lines":
            self.add_edges(ends[side_on, None], owners[side_on])
            return
        self.add_faces(discs[:, _DISC_FACES], owners[end_on], outlined=False)
        # From the side a tube is a ribbon, as near as its surface.
        left = (np.cross((0, 0, 1), reach[side_on]) / seen[side_on, None])[:, None]
        offsets = radii[side_on] * (left * np.array([-1, -1, 1, 1])[:, None] + (0, 0, 1))
        self.add_faces((ends[side_on][:, [0, 1, 1, 0]] + offsets)[:, None], owners[side_on])

    def add_slab(self, camera: Camera, part: Component, owner: Indices) -> None:
        ends, cover = slab(part)
        under, top = camera.project(ends)
        sides = np.stack([under, np.roll(under, -1, axis=0), np.roll(top, -1, axis=0), top], axis=1)
        self.add_faces(sides[None], owner)
        self.add_faces(top[cover[:, [0, 1, 2, 2]]][None], owner, outlined=False)
        self.add_edges(_sides(top[None]), owner)


def _collars(coupler: Component, joined: Sequence[Component]) -> list[Bar]:
    """A coupler as a band round each tube that it holds."""
    if len(joined) != 2 or not all(isinstance(tube.item, Tube) for tube in joined):
        return bars_of(coupler)
    bands = []
    for tube, point in zip(joined, (coupler.start, coupler.end), strict=True):
        half = max(0.025, coupler.length / 2) if coupler.length < 0.2 else 0.025
        ends = (moved(point, direction_of(tube), -half), moved(point, direction_of(tube), half))
        bands.append(Bar(*ends, tube.across, tube.width + 0.016, tube.width + 0.016, True))
    return bands


def _scene(camera: Camera, parts: Sequence[Component], style: Style) -> _Scene:
    scene = _Scene()
    by_id = {part.id: part for part in parts}
    groups: dict[bool, list[tuple[int, Bar]]] = defaultdict(list)
    for owner, part in enumerate(parts):
        if isinstance(part.item, Coupler):
            bars = _collars(part, [by_id[name] for name in part.joins if name in by_id]) if style == "outlines" else []
        else:
            bars = bars_of(part)
        for bar in bars:
            slender = style == "lines" and max(bar.width, bar.thickness) < _SLENDER and not is_boarding(part)
            groups[bar.round or slender].append((owner, bar))
        if part.outline:
            scene.add_slab(camera, part, np.array([owner]))
    for is_round, group in groups.items():
        owners = np.array([owner for owner, _ in group])
        bars = [bar for _, bar in group]
        if is_round:
            scene.add_tubes(camera, bars, owners, style)
        else:
            scene.add_faces(camera.project(rings(bars, SQUARE)).reshape(-1, 8, 3)[:, _BOX_FACES], owners)
    return scene


def fill(builder: ViewBuilder, pen: Pen, shapes: Sequence[shapely.Geometry] | np.ndarray, window: Box | None) -> None:
    """Fill shapely polygons, which must have no holes."""
    pieces = shapely.get_parts(shapely.intersection(shapes, shapely.box(*window)) if window else shapes)
    pieces = pieces[shapely.area(pieces) > 1e-3]
    if len(pieces):
        points, index = shapely.get_coordinates(shapely.get_exterior_ring(pieces), return_index=True)
        builder.add(Fill(pen, [ring[:-1] for ring in np.split(points, np.flatnonzero(np.diff(index)) + 1)]))


def _fill_before_walls(builder: ViewBuilder, pen: Pen, faces: Floats, walls: Floats, window: Box | None) -> None:
    """The faces are all one colour, so only the building has to be cut out of them."""
    shapes = np.asarray(shapely.polygons(faces[..., :2]))
    own = planes(faces)
    for wall, plane in zip(walls, planes(walls), strict=True):
        outline = shapely.Polygon(wall[:, :2])
        met = np.flatnonzero(shapely.intersects(shapes, outline))
        common = shapely.centroid(shapely.intersection(shapes[met], outline))
        met, places = met[~shapely.is_empty(common)], shapely.get_coordinates(common)
        behind = met[((plane - own[met])[:, [0, 1, 3]] * np.column_stack([places, np.ones(len(met))])).sum(axis=1) > 0]
        shapes[behind] = shapely.difference(shapes[behind], outline)
    fill(builder, pen, shapes, window)


def _fill_in_order(builder: ViewBuilder, faces: Floats, parts: Sequence[Component], window: Box | None) -> None:
    """From the back to the front."""
    pens = [DECK_FILL if is_boarding(p) else STEEL_FILL if isinstance(p.item, Tube) else FITTING_FILL for p in parts]
    order = np.argsort(faces[..., 2].mean(axis=1), kind="stable")
    changes = [place for place in range(1, len(order)) if pens[order[place]] != pens[order[place - 1]]]
    for layer in np.split(order, changes) if len(order) else ():
        fill(builder, pens[layer[0]], np.asarray(shapely.polygons(faces[layer, :, :2])), window)


def draw_parts(
    builder: ViewBuilder,
    camera: Camera,
    parts: Sequence[Component],
    style: Style = "lines",
    window: Box | None = None,
    walls: Floats | None = None,
    roofs: Floats | None = None,
) -> tuple[Floats, Indices]:
    """Draw what is not hidden, by other parts or the building's faces (n, 4, 3). Gives the lines and whose they are."""
    scene = _scene(camera, parts, style)
    for surface in (each for each in (walls, roofs) if each is not None):
        panels = camera.project(surface)
        owners = np.full(len(surface), _THE_WALL)
        scene.add_faces(np.stack([panels, panels[:, ::-1]], axis=1), owners, outlined=surface is walls)
    faces, owners = np.concatenate(scene.faces), np.concatenate(scene.face_owners)
    clad = faces[np.array([*(part.kind == "cladding" for part in parts), False])[owners]]
    solid = np.flatnonzero(np.array([*(not is_see_through(part) for part in parts), True])[owners])
    solid = solid[nearest_copies(faces[solid])]
    faces, owners = faces[solid], owners[solid]
    wall_faces = faces[owners == _THE_WALL]
    fill(builder, WALL_FILL, np.asarray(shapely.polygons(wall_faces[..., :2])), window)
    if style == "lines":
        _fill_before_walls(builder, CLADDING_FILL, clad[nearest_copies(clad)], wall_faces, window)
        boarding = faces[np.array([*map(is_boarding, parts), False])[owners]]
        _fill_before_walls(builder, DECK_FILL, boarding, wall_faces, window)
    else:
        _fill_in_order(builder, faces, [parts[owner] for owner in owners], window)

    edges, owners = np.concatenate(scene.edges), np.concatenate(scene.edge_owners)
    if window:
        edges, kept = clipped(edges, window)
        owners = owners[kept]
    kept = nearest_copies(edges)
    segments, source = visible(edges[kept], faces, 0.002 * camera.unit)
    owners = owners[kept][source]
    kinds = np.array([*(part.kind for part in parts), ""])[owners]
    pens = {kind: pen_for(kind) if kind else WALL for kind in np.unique(kinds).tolist()}
    for kind, pen in sorted(pens.items(), key=lambda entry: entry[1].weight):
        if style == "outlines" and kind != "cladding":
            pen = replace(pen, weight=0.25 if camera.scale <= 20 else 0.13, dashes=(), legend="")
        builder.add(Lines(pen, segments[kinds == kind]))
    return segments, owners
