from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .frame import UP, unit


@dataclass(frozen=True)
class Combination:
    name: str
    direction: tuple[float, float, float]  # of its horizontal loads, and so of the lean
    loads: Callable[[], np.ndarray]  # design loads on the nodes, (nodes, 6)


def directions(structure, diagonals=False):
    """By name: x runs along the first side of the first bay, and y is square to it, anticlockwise."""
    first, second = structure.bays[0].corners[:2]
    x = unit((*np.subtract(second, first), 0.0))
    y = np.cross(UP, x)
    found = {"+x": x, "-x": -x, "+y": y, "-y": -y}
    if diagonals:
        found |= {one + other: unit(found[one] + found[other]) for one in ("+x", "-x") for other in ("+y", "-y")}
    return {name: tuple(vector.tolist()) for name, vector in found.items()}
