"""Runs that follow each other in one line, as where a wall changes height, are drawn as one face."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...model.assembly import Run, Structure, Wall
from .camera import set_out


def _joined(first: Run, second: Run) -> Run | None:
    along, outward, _ = set_out(first, np.array([*second.origin, 0.0])).tolist()
    frames = tuple((name, at + along) for name, at in second.frames)
    in_line = math.dist(first.along, second.along) < 1e-6 and abs(outward) < 1e-3
    if not (in_line and first.rows == second.rows and abs(frames[0][1] - first.frames[-1][1]) < 1e-3):
        return None
    ground = [(at, level) for at, level in first.ground if at <= frames[0][1] + 1e-6]
    ground += [(at + along, level) for at, level in second.ground if at + along >= frames[0][1] - 1e-6]
    levels = max(first.levels, second.levels, key=len)
    name = f"{first.name} and {second.name.split()[-1]}"
    return replace(first, name=name, frames=first.frames + frames[1:], levels=levels, ground=tuple(ground))


def straightened(structure: Structure) -> Structure:
    """For drawing only: a joined run keeps just the first of its walls."""
    runs = [structure.runs[0]]
    numbers = [0]
    for run in structure.runs[1:]:
        if both := _joined(runs[-1], run):
            runs[-1] = both
        else:
            runs.append(run)
        numbers.append(len(runs) - 1)
    if len(runs) == len(structure.runs):
        return structure
    return replace(
        structure,
        runs=tuple(runs) if len(runs) > 1 else (replace(runs[0], name=structure.name),),
        walls=(),
        components=tuple(replace(part, run=numbers[part.run]) for part in structure.components),
        bays=tuple(replace(bay, run=numbers[bay.run]) for bay in structure.bays),
    )


def walls_beside(walls: Sequence[Wall], run: Run, stretch: tuple[float, float]) -> tuple[Wall, ...]:
    """Those in line with the run's own wall that reach into a stretch of it."""
    if run.wall is None:
        return ()
    ends = set_out(run, np.array([[(*wall.start, 0.0), (*wall.end, 0.0)] for wall in (run.wall, *walls)]))
    along, outward = ends[..., 0], ends[..., 1]
    beside = (np.abs(outward - outward[0]).max(axis=1) < 1e-3) & (along[:, 1] > stretch[0]) & (along[:, 0] < stretch[1])
    return tuple(wall for wall, chosen in zip(walls, beside[1:], strict=True) if chosen) or (run.wall,)
