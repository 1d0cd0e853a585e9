"""The eight directions of the wind: square to the main faces, and on the diagonals."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...model.assembly import Point, Wall
from ..frame.model import Floats
from ..idealise.model import Model

_EIGHTH = math.pi / 4
_ALIGNED = math.radians(2)


@dataclass(frozen=True)
class Direction:
    name: str
    vector: Point
    quarter: int = 0  # a diagonal shares it with the square direction before it
    diagonal: bool = False


def _off_square(angles: Floats, period: float) -> Floats:
    """How far each angle is past the nearest multiple of the period. One that is half way counts as short of it."""
    return (angles + period / 2 + 1e-6) % period - period / 2 - 1e-6


def _main_axis(model: Model, walls: Sequence[Wall]) -> float:
    """The angle in plan that most of the walls follow or are square to, or else most of the ledgers."""
    if model.heads:
        return math.atan2(model.heads[0].across[1], model.heads[0].across[0])
    lines = [line for line in model.connections.lines if line.role in ("ledger", "transom")]
    spans = [np.subtract(wall.end, wall.start) for wall in walls]
    spans = spans or [np.multiply(line.direction[:2], line.length) for line in lines] or [(1.0, 0.0)]
    x, y = np.transpose(spans)
    angles = np.arctan2(y, x)
    lengths = np.hypot(x, y)
    _, distinct = np.unique(angles.round(4), return_index=True)
    candidates = angles[np.sort(distinct)]
    followed = (np.abs(_off_square(angles - candidates[:, None], 2 * _EIGHTH)) < _ALIGNED) @ lengths
    return float(candidates[followed.round(3).argmax()])


def directions_of(model: Model, walls: Sequence[Wall]) -> list[Direction]:
    """The four square ones come first. Shoring names them by its grid, and a scaffold by its main face."""
    axis = _main_axis(model, walls)
    if model.heads:
        names, turns = ("+x", "−x", "+y", "−y", "+x+y", "−x−y", "−x+y", "+x−y"), (0, 4, 2, 6)
    else:
        squares = ("along +", "along −", "across +", "across −")
        names, turns = (*squares, "diagonal +−", "diagonal −+", "diagonal ++", "diagonal −−"), (0, 4, 6, 2)
    angles = [axis + _EIGHTH * (turn + diagonal) for diagonal in (0, 1) for turn in turns]
    return [
        Direction(name, (math.cos(angle), math.sin(angle), 0.0), number % 4, number >= 4)
        for number, (name, angle) in enumerate(zip(names, angles, strict=True))
    ]


def is_askew(direction: Direction, faces: Floats) -> bool:
    """Whether any of these directions in plan is neither along a direction nor square to it."""
    angles = np.arctan2(faces[:, 1], faces[:, 0]) - math.atan2(direction.vector[1], direction.vector[0])
    return bool((np.abs(_off_square(angles, 2 * _EIGHTH)) > _ALIGNED).any())


def turned_to(direction: Direction, faces: Floats) -> tuple[Floats, Floats]:
    """The wind that each face feels, as a unit vector, and a factor on its force.

    A face that lies between two of the eight directions takes the nearer as square to itself, so that no face misses
    its worst wind however many there are. The factor makes up what that turn takes from the whole structure's load.
    """
    own = math.atan2(direction.vector[1], direction.vector[0])
    turns = _off_square(np.arctan2(faces[:, 1], faces[:, 0]) - own, _EIGHTH)
    return np.column_stack([np.cos(own + turns), np.sin(own + turns), np.zeros_like(turns)]), 1 / np.cos(turns)
