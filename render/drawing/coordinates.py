"""Ties a plan to the site: the coordinates of its grid and its walls, and which way is north."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...model.assembly import PlanPoint, Run, Wall
from .camera import Camera, set_out
from .pens import LEADER, NOTE
from .shapes import XY, Box, Text, View, filled, polyline, turned
from .view_builder import LEADING, ViewBuilder, step

SIZE = 2.2
# The paper that is kept for them under a plan: the arrow, or a heading and two rows.
LEAST_HEIGHT = 12.0
_ARROW = 12.0
_GUTTER = 5.0
_TWO_COLUMNS = 128.0  # with the arrow


def setting_out_points(runs: Sequence[Run], walls: Sequence[Wall]) -> dict[str, PlanPoint]:
    """Two opposite corners of each run's grid, and the ends of the walls. Those of the first run lead."""
    points: dict[str, PlanPoint] = {}
    for run in (run for run in runs if run.frames and run.rows):
        for end in (0, -1):
            (frame, along) = run.frames[end]
            (row, outward) = run.rows[end]
            points.setdefault(f"Grid {row}{frame}", run.point(along, outward, 0.0)[:2])
        for frame, corner in _wall_ends(run, walls):
            if all(math.dist(corner, other) > 1e-3 for other in points.values()):
                points.setdefault(f"Wall by {run.rows[0][0]}{frame}", corner)
    return points


def _wall_ends(run: Run, walls: Sequence[Wall]) -> Iterator[tuple[str, PlanPoint]]:
    """Those beside the run, each with the name of the nearest frame."""
    if run.wall is None:
        return
    width = abs(run.rows[-1][1] - run.rows[0][1])
    face = float(set_out(run, np.array([*run.wall.start, 0.0]))[1])
    for corner in (corner for wall in walls for corner in (wall.start, wall.end)):
        along, outward, _ = set_out(run, np.array([*corner, 0.0])).tolist()
        frame, station = min(run.frames, key=lambda frame: abs(frame[1] - along))
        if abs(outward - face) < 1e-3 and abs(station - along) < 2 * width:
            yield frame, corner


def _draw_north(builder: ViewBuilder, camera: Camera, centre: XY, name: str) -> None:
    north = camera.heading((0.0, 1.0))
    angle = math.degrees(math.atan2(north[1], north[0]))
    shaft, head = np.array([(-4.0, 0.0), (2.0, 0.0)]), np.array([(2.4, 0.0), (-0.6, 1.0), (-0.6, -1.0)])
    builder.add(polyline(LEADER, turned(shaft, angle) + centre), filled(NOTE, turned(head, angle) + centre))
    builder.add(Text(NOTE, step(centre, north, 4.2), name, 2.5, "centre", True))


def _list_coordinates(
    builder: ViewBuilder, camera: Camera, points: dict[str, PlanPoint], axes: tuple[str, str], space: Box
) -> None:
    """From the top left of the `space`, as many of the points as it holds."""
    east, north = axes
    # Adding zero turns -0.0 into 0.0.
    lines = [
        f"{name}: {east} {round(x, 3) + 0.0:.3f}, {north} {round(y, 3) + 0.0:.3f}" for name, (x, y) in points.items()
    ]
    if not lines:
        return
    _draw_north(builder, camera, (space.left + _ARROW / 2, space.top - _ARROW / 2 - 0.4), north)
    left, top, pitch = space.left + _ARROW + 2, space.top - 3, SIZE * LEADING
    width = max(Text(NOTE, (0, 0), line, SIZE).width for line in lines) + _GUTTER
    across = max(1, int((space.right - left + _GUTTER) // width))
    most = across * max(2, int((top - space.bottom) // pitch))
    builder.add(Text(NOTE, (left, top), "Site coordinates, m", SIZE, bold=True))
    for number, line in enumerate(lines[:most]):
        row, column = divmod(number, across)
        builder.add(Text(NOTE, (left + column * width, top - (row + 1) * pitch), line, SIZE))


def with_coordinates(
    view: View, drawn: Box, camera: Camera, points: dict[str, PlanPoint], axes: tuple[str, str], room: XY
) -> View:
    """Beside its title if they fit there, or else under it. `drawn` is the view without its title, and `room` is the
    most that the whole may take."""
    builder = ViewBuilder(list(view.shapes))
    box = view.box
    captions = [shape.box.right for shape in view.shapes if isinstance(shape, Text) and shape.at[1] < drawn.bottom]
    space = Box(max(captions) + _GUTTER, box.top - room[1], box.right, drawn.bottom - 1.5)
    if space.width < _TWO_COLUMNS:
        space = Box(box.left, space.bottom, box.left + min(room[0], max(box.width, _TWO_COLUMNS)), box.bottom)
    _list_coordinates(builder, camera, points, axes, space)
    return replace(view, shapes=tuple(builder.shapes), box=builder.view().box)
