"""Whether there is room for one more tube."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ..assembly import Component, Point, Structure
from ..catalogue import Tube
from ..systems.erector import UP
from ..systems.space import Solid, Space, box, closest, rod

Vector = NDArray[np.float64]
COUPLER_SPACING = 0.05
# A wall is taken to reach this far down from its top.
WALL_DEPTH = 2000.0


def lines_of(parts: Sequence[Component]) -> tuple[Vector, Vector]:
    lines = np.array([part.start + part.end for part in parts], dtype=float).reshape(-1, 2, 3)
    return lines[:, 0], lines[:, 1]


def within_reach(parts: Sequence[Component], start: Vector, end: Vector, reach: float) -> list[Component]:
    low, high = float(min(start[2], end[2]) - reach), float(max(start[2], end[2]) + reach)
    level = [
        part
        for part in parts
        if (part.start[2] > low or part.end[2] > low) and (part.start[2] < high or part.end[2] < high)
    ]
    here, there = closest(start, end, *lines_of(level))
    return [level[index] for index in np.flatnonzero(np.linalg.norm(here - there, axis=1) < reach)]


class Surroundings:
    """What stands within reach of a line."""

    def __init__(self, structure: Structure, start: Vector, end: Vector) -> None:
        near = within_reach(structure.components, start, end, 1.5)
        self._couplers = np.array([part.centre for part in near if part.kind == "coupler"]).reshape(-1, 3)
        solids = [
            rod(part.start, part.end, part.width) if isinstance(part.item, Tube) else box(part)
            for part in near
            if part.kind not in ("coupler", "cladding")  # cladding is cut round a tube
        ]
        for wall in structure.walls:
            middle = 0.0 if wall.height is None else wall.height - WALL_DEPTH / 2
            solids.append(Solid((*wall.start, middle), (*wall.end, middle), UP, WALL_DEPTH, 0.02, False))
        self._space = Space(solids)

    def has_room_for_couplers(self, centres: Vector) -> bool:
        return bool(np.all(np.linalg.norm(self._couplers - centres[:, None], axis=2) > COUPLER_SPACING))

    def has_room_for_tubes(self, lines: Sequence[tuple[Point, Point]], diameter: float) -> list[bool]:
        return np.isinf(self._space.room([rod(*line, diameter) for line in lines])).tolist()
