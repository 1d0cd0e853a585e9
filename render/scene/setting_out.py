"""The grid labels, bay dimensions and levels that are written round a structure."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import compress, pairwise

import numpy as np
import shapely

from ...model.assembly import Point, Run
from .camera import Camera, Floats
from .marks import Label, Mark, Stroke, dimension
from .parts import Parts


@lru_cache(maxsize=1)
def reaches(parts: Parts) -> dict[Run, float]:
    """How far out each run's standards go, with those of its loading bays, stairs and buttresses."""
    found = {}
    standards = parts.kinds == "standard"
    for number, structure in enumerate(parts.assembly.structures):
        for place, run in enumerate(structure.runs):
            feet = parts.starts[standards & (parts.structures == number) & (parts.runs == place), :2]
            found[run] = float(((feet - run.origin) @ run.outward).max(initial=run.rows[-1][1]))
    return found


def _footprint(run: Run) -> shapely.Polygon:
    return shapely.Polygon(
        [run.point(run.frames[a][1], run.rows[b][1], 0)[:2] for a, b in ((0, 0), (-1, 0), (-1, -1), (0, -1))]
    )


def setting_out(
    runs: Sequence[Run], reach: Mapping[Run, float], camera: Camera, *, labels: bool, dimensions: bool
) -> Iterator[Mark]:
    """The grid of each run of a structure that faces the eye, and the levels at its left-hand edge."""
    right, _, back = camera.axes
    if dimensions and runs and back[2] < 0.9:
        corners = [(run, run.frames[a][1], run.rows[b][1]) for run in runs for a in (0, -1) for b in (0, -1)]
        run, station, offset = min(corners, key=lambda corner: float(right @ corner[0].point(*corner[1:], 0)))
        levels = (*run.levels, *max((each.levels for each in runs), key=len)[len(run.levels) :])
        for lift, level in reversed(list(enumerate(levels, 1))):
            yield Label(run.point(station, offset, level), f"L{lift} {level:+.2f}", shift=(-50, 0))
    for run in runs:
        if (len(run.rows) > 2 or not run.wall) and back[2] > 0.1:
            across = _crosswise(run, back)
            yield from _grid(across, across.rows[-1][1], (), camera, labels=labels, dimensions=dimensions)
        if not _screened(run, runs, back):
            others = [_footprint(other) for other in runs if other is not run]
            yield from _grid(run, reach[run], others, camera, labels=labels, dimensions=dimensions)


def _crosswise(run: Run, back: Floats) -> Run:
    """The same grid of standards with its rows taken as frames, from the end that is towards the eye."""
    sign = 1 if back[:2] @ run.along > 0.01 else -1
    frames = tuple((name, -sign * offset) for name, offset in run.rows)[::-sign]
    rows = tuple((name, sign * station) for name, station in run.frames)[::sign]
    along = (-sign * run.outward[0], -sign * run.outward[1])
    return replace(run, along=along, frames=frames, rows=rows, ground=())


def _screened(run: Run, runs: Sequence[Run], back: Floats) -> bool:
    """Whether another run stands between the eye and the ground in front of this one."""
    if len(runs) < 2 or back[2] > 0.97:
        return False
    faces = [[other.point(other.frames[end][1], other.rows[-1][1], 0)[:2] for end in (0, -1)] for other in runs]
    foot = run.point((run.frames[0][1] + run.frames[-1][1]) / 2, run.rows[-1][1] + 1.0, 0)[:2]
    reach = max(other.levels[-1] for other in runs) / max(back[2], 0.05)
    return shapely.LineString([foot, foot + back[:2] * reach]).intersects(shapely.MultiLineString(faces))


def _grid(
    run: Run, outer: float, others: Sequence[shapely.Polygon], camera: Camera, *, labels: bool, dimensions: bool
) -> Iterator[Mark]:
    """Outside the run, or below it in an elevation or a section."""
    back = camera.axes[2]
    edge_on = abs(back[2]) < 0.1
    facing = float(back[:2] @ run.outward)
    stations = [station for _, station in run.frames]
    floor = 0.0 if edge_on else min(map(run.ground_at, stations))

    def clear(station: float, offset: float, pixels: float) -> Point:
        if edge_on:
            return run.point(station, offset, floor - pixels * camera.scale)
        seen = max(float(np.linalg.norm(camera.axes[:2, :2] @ run.outward)), 0.35)
        return run.point(station, offset + pixels * camera.scale / seen, floor)

    end_on = edge_on and abs(facing) < 0.1
    if end_on:
        grid = [(name, stations[0], offset) for name, offset in run.rows]
    elif facing > 0.05 or back[2] > 0.97:
        grid = [(name, station, outer) for name, station in run.frames]
        # Only what is in view, and no closer together than can be read.
        pixels = camera.project([run.point(station, outer, floor) for station in stations])
        pitch = float(np.linalg.norm(pixels[-1] - pixels[0])) / (len(stations) - 1)
        inside = (np.abs(pixels - np.divide(camera.size, 2)) - np.divide(camera.size, 2)).max(axis=1) < 2 * pitch + 60
        every = math.ceil(24 / max(pitch, 1e-3))
        grid = [line for place, line in enumerate(grid) if inside[place] and place % every == 0]
        # At an inside corner they would be written over the next run.
        stems = [shapely.LineString([clear(*line[1:], pixels)[:2] for pixels in (22, 60)]) for line in grid]
        free = (
            [edge_on or not shapely.dwithin(stem, others, 10 * camera.scale).any() for stem in stems] if others else []
        )
        grid = list(compress(grid, free)) if others else grid
    else:
        return
    if labels:
        for name, station, offset in grid:
            yield Stroke((clear(station, offset, 8), clear(station, offset, 42)), "quiet")
            yield Label(clear(station, offset, 52), name, style="bubble")
    if dimensions:
        for first, second in pairwise(grid):
            yield from dimension(clear(*first[1:], 26), clear(*second[1:], 26))
