"""The building and the ground."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from ...model.assembly import Component, Run, Structure, Wall
from ..solids import Floats
from .camera import Camera
from .hiding import clipped
from .parts import fill
from .pens import GROUND, OPENING_FILL, WALL, WALL_FILL
from .shapes import Box, Lines, Pen, polyline
from .stretches import underside
from .view_builder import ViewBuilder

# Only for the picture: the scheme gives the wall's face alone.
THICKNESS = 0.3


def stroke(builder: ViewBuilder, pen: Pen, points: Floats, window: Box | None) -> None:
    segments = polyline(pen, points).segments
    segments = clipped(segments, window)[0] if window else segments
    if len(segments):
        builder.add(Lines(pen, segments))


def wall_levels(structure: Structure, wall: Wall) -> tuple[float, float]:
    """Its foot and its top. With no height given, it is as high as the scaffold."""
    numbers = {number for number, run in enumerate(structure.runs) if run.wall == wall}
    feet = [underside(part) for part in structure.of_kind("sole-board", "base") if part.run in numbers]
    rails = [max(part.start[2], part.end[2]) for part in structure.of_kind("guardrail") if part.run in numbers]
    decks = [level for number in numbers for level in structure.runs[number].levels]
    return min(feet, default=0.0), max([*rails, *decks], default=0.0) if wall.height is None else wall.height


def wall_faces(structure: Structure) -> Floats:
    faces = []
    for wall in structure.walls:
        foot, top = wall_levels(structure, wall)
        faces.append([(*wall.start, foot), (*wall.end, foot), (*wall.end, top), (*wall.start, top)])
    return np.array(faces, dtype=float).reshape(-1, 4, 3)


def roof_faces(structure: Structure) -> Floats:
    """A flat top for a building that the scaffold goes all the way round."""
    walls = structure.walls
    faces = []
    if len(walls) > 2 and math.dist(walls[0].start, walls[-1].end) < 0.01:
        plan = shapely.Polygon([wall.start for wall in walls])
        level = min(wall_levels(structure, w)[1] for w in walls)
        if plan.is_valid and plan.exterior.is_ccw:
            triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(plan))
            faces = [[(*corner, level) for corner in shapely.get_coordinates(triangle)] for triangle in triangles]
    return np.array(faces, dtype=float).reshape(-1, 4, 3)


def draw_walls_in_plan(builder: ViewBuilder, camera: Camera, walls: Sequence[Wall], window: Box | None = None) -> None:
    for wall in walls:
        line = camera.project([(*wall.start, 0.0), (*wall.end, 0.0)])[:, :2]
        band = shapely.LineString(line).buffer(max(THICKNESS * camera.unit, 1.5), single_sided=True)
        fill(builder, WALL_FILL, [band], window)
    for wall in walls:
        stroke(builder, WALL, camera.project([(*wall.start, 0.0), (*wall.end, 0.0)])[:, :2], window)


def _outlined(builder: ViewBuilder, pen: Pen, shape: shapely.Geometry, window: Box) -> None:
    fill(builder, pen, [shape], window)
    for ring in shapely.get_rings(shapely.get_parts(shape)):
        stroke(builder, WALL, shapely.get_coordinates(ring), window)


def draw_wall_upright(
    builder: ViewBuilder, camera: Camera, structure: Structure, wall: Wall, window: Box, ground: Floats | None = None
) -> None:
    """Its face, or a cut through it where the camera looks along it. It stops at the `ground` line."""
    foot, top = wall_levels(structure, wall)
    (start, low), (end, high) = camera.at((*wall.start, foot)), camera.at((*wall.end, top))
    openings = wall.openings
    if abs(end - start) < 0.01:
        inward = camera.heading((wall.start[1] - wall.end[1], wall.end[0] - wall.start[0]))[0]
        end = start + math.copysign(THICKNESS * camera.unit, inward)
        openings = ()
    face = shapely.box(*Box.round([(start, low), (end, high)]))
    if ground is not None:
        sky = shapely.Polygon([*ground, (ground[-1, 0], window.top + 1), (ground[0, 0], window.top + 1)])
        face = shapely.box(*Box.round([(start, window.bottom - 1), (end, high)])) & shapely.make_valid(sky)
    _outlined(builder, WALL_FILL, face, window)
    unit = (end - start) / math.dist(wall.start, wall.end)
    for each in openings:
        hole = Box.round(
            [(start + each.start * unit, each.bottom * camera.unit), (start + each.end * unit, each.top * camera.unit)]
        )
        _outlined(builder, OPENING_FILL, shapely.box(*hole) & face, window)


def ground_line(camera: Camera, run: Run, feet: Sequence[Component], window: Box) -> Floats | None:
    """The run's own profile, or else through the undersides of the feet. It goes on level past its ends."""
    points = [camera.at(run.point(along, 0.0, level)) for along, level in run.ground]
    points = points or sorted(camera.at((*part.centre[:2], underside(part))) for part in feet)
    if not points:
        return None
    left, right = min(window.left, points[0][0]) - 1, max(window.right, points[-1][0]) + 1
    return np.array([(left, points[0][1]), *points, (right, points[-1][1])])


def draw_ground(builder: ViewBuilder, line: Floats | None, window: Box) -> None:
    if line is not None:
        stroke(builder, GROUND, line - (0, GROUND.weight / 2), window.grown(0.5))
