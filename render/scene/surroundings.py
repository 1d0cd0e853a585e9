"""The building, the concrete and the ground."""

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import shapely

from ...model.assembly import PlanPoint, Structure, Wall
from .camera import Camera, Floats

WALL_THICKNESS = 0.3
# A wall of no stated height is drawn up to the top guardrail.
ABOVE_TOP_DECK = 1.0
SAME_HEIGHT = 0.25  # m: the decks of runs that meet are a tube or two apart


def prism(outline: Sequence[PlanPoint], bottom: float, top: float) -> Floats:
    """The triangles of an upright prism, (triangles, 3, 3)."""
    pieces = shapely.constrained_delaunay_triangles(shapely.make_valid(shapely.Polygon(outline)))
    caps = shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, :3].tolist()
    triangles = [[(x, y, level) for x, y in cap] for cap in caps for level in (bottom, top)]
    for start, end in pairwise((*outline, outline[0])):
        triangles += [[(*start, bottom), (*end, bottom), (*end, top)], [(*start, bottom), (*end, top), (*start, top)]]
    return np.array(triangles, dtype=float)


def _edges(outline: Sequence[PlanPoint], bottom: float, top: float) -> Floats:
    sides = list(pairwise((*outline, outline[0])))
    rings = [[(*start, level), (*end, level)] for start, end in sides for level in (bottom, top)]
    return np.array(rings + [[(*corner, bottom), (*corner, top)] for corner in outline], dtype=float)


def _slab(wall: Wall) -> list[PlanPoint]:
    (x0, y0), (x1, y1) = wall.start, wall.end
    share = WALL_THICKNESS / math.dist(wall.start, wall.end)
    dx, dy = (y0 - y1) * share, (x1 - x0) * share
    return [wall.start, wall.end, (x1 + dx, y1 + dy), (x0 + dx, y0 + dy)]


def building(structures: Sequence[Structure]) -> tuple[Floats, Floats]:
    """Triangles and edges: a block where the walls close round it at one height, else a slab for each wall."""
    blocks: list[tuple[Sequence[PlanPoint], float, float]] = []
    edges = [np.zeros((0, 2, 3))]
    for structure in structures:
        runs = {run.wall: run for run in structure.runs if run.wall}
        if not runs:
            continue
        walls = list(runs)
        tops = [wall.height or max(run.levels, default=0.0) + ABOVE_TOP_DECK for wall, run in runs.items()]
        bottom = min((level for run in structure.runs for _, level in run.ground), default=0.0)
        outline = [wall.start for wall in walls]
        closed = len(walls) > 2 and math.dist(walls[0].start, walls[-1].end) < 1e-3
        if closed and shapely.LinearRing(outline).is_ccw and max(tops) - min(tops) < SAME_HEIGHT:
            blocks.append((outline, bottom, min(tops)))
        else:
            blocks += [(_slab(wall), bottom, top) for wall, top in zip(walls, tops, strict=True)]
        for wall in walls:
            along = np.subtract(wall.end, wall.start) / math.dist(wall.start, wall.end)
            for opening in wall.openings:
                jambs = [tuple(wall.start + along * station) for station in (opening.start, opening.end)]
                edges.append(_edges(jambs, opening.bottom, opening.top))
    triangles = [np.zeros((0, 3, 3)), *(prism(*block) for block in blocks)]
    return np.concatenate(triangles), np.concatenate(edges + [_edges(*block) for block in blocks])


def _on_soffit(points: Floats, soffit: Floats) -> Floats:
    """Raised by the level of the soffit, which may slope, at each."""
    slope = np.linalg.lstsq(soffit[1:, :2] - soffit[0, :2], soffit[1:, 2] - soffit[0, 2], rcond=None)[0]
    return points + (soffit[0, 2] + (points[..., :2] - soffit[0, :2]) @ slope)[..., None] * (0, 0, 1)


def concrete(structures: Sequence[Structure]) -> tuple[Floats, Floats, Floats]:
    """The triangles and the edges of what falsework carries, and the outlines of its storage areas."""
    triangles = [np.zeros((0, 3, 3))]
    edges = [np.zeros((0, 2, 3))]
    stored = [np.zeros((0, 2, 3))]
    for structure in structures:
        for each in structure.concrete:
            outline = [corner[:2] for corner in each.soffit]
            soffit = np.array(each.soffit)
            triangles.append(_on_soffit(prism(outline, 0.0, each.depth), soffit))
            edges.append(_on_soffit(_edges(outline, 0.0, each.depth), soffit))
        stored += (np.array(list(pairwise((*area, area[0])))) for area in structure.storage)
    return np.concatenate(triangles), np.concatenate(edges), np.concatenate(stored)


def ground_lines(structures: Sequence[Structure]) -> Floats:
    """The ground's profile under each row of standards, run on a little past the ends."""
    lines = []
    for run in (run for structure in structures for run in structure.runs):
        first, last = run.frames[0][1] - 1.0, run.frames[-1][1] + 1.0
        stations = sorted({first, last, *(station for station, _ in run.ground if first < station < last)})
        for offset in (run.rows[0][1], run.rows[-1][1]) if run.ground else ():
            lines += pairwise(run.point(station, offset, run.ground_at(station)) for station in stations)
    return np.array(lines, dtype=float).reshape(-1, 2, 3)


def grid_step(camera: Camera) -> float:
    """The finest round spacing whose lines stay well apart on the screen."""
    return next((step for step in (0.1, 0.5, 1.0, 5.0, 10.0, 50.0) if step >= 13 * camera.scale), 100.0)


def ground_grid(camera: Camera, level: float) -> tuple[Floats, Floats]:
    """Lines on the ground across the whole view, and the weight of each from 0 to 1."""
    step = grid_step(camera)
    middle = camera.on_level((camera.size[0] / 2, camera.size[1] / 2), level)
    reach = math.hypot(*camera.size) * camera.scale / 2
    if middle is None:
        centre = np.array([*camera.focus[:2], level])
        return np.array([[centre - reach * camera.axes[0], centre + reach * camera.axes[0]]]), np.array([3.0])
    count = math.ceil(reach / max(abs(math.sin(camera.elevation)), 0.3) / step)
    xs, ys = (round(value / step) + np.arange(-count, count + 1) for value in middle[:2])
    lines = [[(x, ys[0], 0), (x, ys[-1], 0)] for x in xs] + [[(xs[0], y, 0), (xs[-1], y, 0)] for y in ys]
    major = np.concatenate([xs, ys]) % (10 if step in (0.5, 5.0, 50.0) else 5) == 0
    return np.array(lines, dtype=float) * step + (0, 0, level), np.where(major, 1.0, 0.45)
