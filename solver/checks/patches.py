"""The concentrated and partial area loads, each moved to where it does most harm (EN 12811-1 6.2.2.3 and 6.2.2.4)."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from ...model.design_values import F1_SIDE, F2_SIDE, SERVICE_LOADS
from ..frame.model import Floats
from ..idealise.continuous import moment_influence, reaction_influence

SIZES = (F1_SIDE, F2_SIDE)
# A board that ends this near its bearer may share it with the next one.
_BUTTED = 0.03
_STRIPS = 10


def patch_shares(stations: Sequence[float], index: int, length: float) -> tuple[float, ...]:
    """The most of F1 and of F2 that a board of simple spans passes to one of its bearers, at rising `stations`."""
    if 0 < index < len(stations) - 1:
        reach = stations[index + 1] - stations[index - 1]
        return tuple(1 - size / (2 * reach) if size < reach else reach / (2 * size) for size in SIZES)
    overhang = length - stations[-1] if index else stations[0]
    span = abs(stations[index] - stations[index - 1 if index else min(1, len(stations) - 1)])
    if overhang < _BUTTED or span < _BUTTED:
        return (1.0, 1.0)
    reach = span + overhang
    return tuple(min((reach**2 - max(reach - size, 0) ** 2) / (2 * span * size), 1.0) for size in SIZES)


@lru_cache(maxsize=256)
def concentrated(
    supports: tuple[float, ...],
    hinges: tuple[float, ...],
    sections: tuple[float, ...],
    extent: tuple[float, float],
    load_class: int | None,
    shares: tuple[float, ...],
) -> tuple[Floats, Floats, float]:
    """F1 and F2 moved along the decked `extent` of a bearer: the greatest and least effects, and the greatest EI δ.

    It bends under its `shares` of them. Its reactions stay whole: its neighbours pass the rest to the same ledger.
    """
    load = SERVICE_LOADS[load_class]
    low, high = extent
    at = np.array(supports)
    fine = np.linspace(min(low, supports[0]), max(high, supports[-1]), 61)
    effects = []
    bent = 0.0
    for force, size, share in zip((load.on_500, load.on_200), SIZES, shares, strict=True):
        size = min(size, high - low)
        centres = np.linspace(low + size / 2, high - size / 2, 21)
        # Ten strips of the patch, then its middle.
        points = (centres[:, None] + size * np.append(np.linspace(-0.45, 0.45, 10), 0)).ravel()
        reactions = reaction_influence(supports, hinges, tuple(points))
        rows = np.vstack([share * moment_influence(at, reactions, points, np.array(sections)), reactions])
        effects.append(force * rows.reshape(len(rows), -1, 11)[:, :, :10].mean(axis=2))
        curve = moment_influence(at, reactions, points, fine).reshape(len(fine), -1, 11)
        work = np.trapezoid(curve[:, :, :10].mean(axis=2) * curve[:, :, 10], fine, axis=0)
        bent = max(bent, share * force * work.max())
    both = np.hstack(effects)
    return both.max(axis=1), both.min(axis=1), float(bent)


def partial(influence: Floats, areas: Floats, pressures: Floats, budget: float) -> Floats:
    """q2 on whichever cells do most harm, until its area is used up."""
    order = np.argsort(-influence * pressures, axis=1, kind="stable")
    taken = np.clip(budget - (np.cumsum(areas[order], axis=1) - areas[order]), 0, areas[order])
    return (np.maximum(np.take_along_axis(influence, order, axis=1), 0) * pressures[order] * taken).sum(axis=1)


def partial_on_spans(influence: Floats, areas: Floats, pressures: Floats, budget: float) -> Floats:
    """The same where each cell is the near half of a simple span, whose load counts less the further off it lies."""
    nearness = (np.arange(_STRIPS) + 0.5) / _STRIPS
    strips = np.repeat(2 * areas / _STRIPS, _STRIPS)
    return partial(np.kron(influence, nearness).astype(float), strips, np.repeat(pressures, _STRIPS), budget)
