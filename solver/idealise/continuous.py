"""A continuous beam on supports that do not yield."""

from functools import lru_cache

import numpy as np

from ..frame.model import Floats


@lru_cache(maxsize=256)
def reaction_influence(supports: tuple[float, ...], hinges: tuple[float, ...], loads: tuple[float, ...]) -> Floats:
    """The reaction at each support (rows) from a unit load at each station, by the equation of three moments.

    A span with a hinge in it is taken as simply supported, which is on the safe side for that span and its neighbours.
    """
    at = np.array(supports)
    load = np.array(loads)
    count = len(supports)
    spans = np.diff(at)
    columns = np.arange(len(loads))
    span = np.clip(np.searchsorted(at, load) - 1, 0, count - 2)
    left = load - at[span]
    right = at[span + 1] - load
    length = spans[span]
    within = (left >= 0) & (right >= 0)

    equations = np.eye(count)
    terms = np.zeros((count, len(loads)))
    terms[span, columns] -= within * right * (length**2 - right**2) / length
    terms[span + 1, columns] -= within * left * (length**2 - left**2) / length
    broken = np.searchsorted(at, hinges)
    continuous = np.setdiff1d(np.arange(1, count - 1), [*broken, *(broken - 1)]).astype(np.intp)
    equations[continuous, continuous] = 2 * (spans[continuous - 1] + spans[continuous])
    equations[continuous, continuous - 1], equations[continuous, continuous + 1] = (
        spans[continuous - 1],
        spans[continuous],
    )
    terms[np.setdiff1d(np.arange(count), continuous)] = 0
    terms[0], terms[-1] = np.minimum(load - at[0], 0), np.minimum(at[-1] - load, 0)
    gradients = np.diff(np.linalg.solve(equations, terms), axis=0) / spans[:, None]

    reactions = np.pad(gradients, ((0, 1), (0, 0))) - np.pad(gradients, ((1, 0), (0, 0)))
    share = np.clip(left / length, 0, 1)
    reactions[span, columns] += 1 - share
    reactions[span + 1, columns] += share
    return reactions


def moment_influence(supports: Floats, reactions: Floats, loads: Floats, sections: Floats) -> Floats:
    """The sagging moment at each section (rows) from a unit load at each station."""
    return np.maximum(sections[:, None] - supports, 0) @ reactions - np.maximum(sections[:, None] - loads, 0)
