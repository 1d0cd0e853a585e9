"""Turns a pixel into the point that the user means."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ....model.assembly import PlanPoint, Point
from ....render.scene.camera import Camera, Floats, Pixel, as_point
from ....render.scene.marks import Stroke
from ....render.scene.parts import Parts
from ....render.scene.surroundings import grid_step
from ..document import Document
from .tool import Tool

REACH = 10.0  # pixels


@dataclass(frozen=True)
class Snap:
    point: Point
    kind: str = ""  # "corner", "right angle", "grid", or nothing
    guides: tuple[Stroke, ...] = ()


def nearest(camera: Camera, pixel: Pixel, points: Floats, reach: float = REACH) -> int | None:
    """The point nearest the pixel on the screen; of several that coincide there, the one in front."""
    if not len(points):
        return None
    apart = np.linalg.norm(camera.project(points) - pixel, axis=1)
    best = np.flatnonzero(apart <= min(apart.min() + 0.5, reach))
    return int(best[(points[best] @ camera.axes[2]).argmax()]) if len(best) else None


def corners_in(document: Document) -> Floats:
    """The corners of every wall and of the underlay."""
    walls = [wall for structure in document.assembly.structures for wall in structure.walls]
    corners = np.array([(*corner, 0.0) for wall in walls for corner in (wall.start, wall.end)]).reshape(-1, 3)
    return np.concatenate([corners, document.underlay.vertices]) if document.underlay else corners


def on_plan(tool: Tool, pixel: Pixel, anchors: Sequence[PlanPoint] = ()) -> Snap | None:
    """A point on the ground. It lines up with the `anchors`, square to the last two, and is measured from the last."""
    camera = tool.camera
    free = camera.on_level(pixel)
    if free is None or not tool.snapping:
        return free and Snap(as_point(np.round(free, 3)))
    corners = np.concatenate(
        [np.array([(*anchor, 0.0) for anchor in anchors]).reshape(-1, 3), corners_in(tool.workspace.document)]
    )
    if (found := nearest(camera, pixel, corners)) is not None:
        return Snap(as_point(corners[found]), "corner")
    origin = np.array(anchors[-1] if anchors else (0.0, 0.0))
    along = np.array([1.0, 0.0])
    if len(anchors) > 1 and (length := math.dist(anchors[-1], anchors[-2])):
        along = (origin - anchors[-2]) / length
    axes = np.array([along, (-along[1], along[0])])
    local = axes @ (free[:2] - origin)
    step = grid_step(camera)
    guiding = []
    for axis in (0, 1):
        offsets = [float(axes[axis] @ (anchor - origin)) for anchor in anchors]
        closest = min(range(len(offsets)), key=lambda place: abs(offsets[place] - local[axis]), default=None)
        if closest is not None and abs(offsets[closest] - local[axis]) < REACH * camera.scale:
            local[axis] = offsets[closest]
            guiding.append(anchors[closest])
        else:
            local[axis] = round(local[axis] / step) * step
    point = as_point((*np.round(origin + local @ axes, 4), 0.0))
    guides = tuple(Stroke(((*anchor, 0.0), point), "quiet", "dashed") for anchor in guiding)
    return Snap(point, "right angle" if guiding else "grid", guides)


@lru_cache(maxsize=1)
def _joints(parts: Parts) -> tuple[np.ndarray, Floats]:
    rows = [row for row, part in enumerate(parts.components) if part.node]
    return np.array(rows, dtype=int), np.array([parts.components[row].node for row in rows]).reshape(-1, 3)


def node_near(tool: Tool, pixel: Pixel, reach: float, wanted: Callable[[int], bool]) -> tuple[int, Point] | None:
    """The fitting, of those that show and are `wanted`, whose node is nearest the pixel."""
    tool.viewport.stage.settle()
    parts = tool.workspace.document.parts
    rows, nodes = _joints(parts)
    close = np.flatnonzero(np.linalg.norm(tool.camera.project(nodes) - pixel, axis=1) <= reach)
    shown = tool.viewport.stage.shown
    # Hiding the couplers does not hide the places where tubes meet.
    close = [
        at
        for at in close
        if wanted(int(rows[at])) and shown[parts.index.get(parts.components[rows[at]].joins[-1], rows[at])]
    ]
    found = nearest(tool.camera, pixel, nodes[close], reach)
    return None if found is None else (int(rows[close[found]]), as_point(nodes[close[found]]))


def in_space(tool: Tool, pixel: Pixel) -> tuple[int, Point] | None:
    """A node, or else a point on the centre line of a tube or on the face of anything else; and that part's row."""
    if tool.snapping and (node := node_near(tool, pixel, REACH, lambda _: True)):
        return node
    picked = tool.viewport.pick(pixel)
    parts = tool.workspace.document.parts
    if not picked or not parts.round[picked[0]]:
        return picked
    row, point = picked
    along = parts.axes[row, 0]
    distance = float(np.clip((point - parts.starts[row]) @ along, 0, parts.sizes[row, 0]))
    return row, as_point(parts.starts[row] + along * distance)
