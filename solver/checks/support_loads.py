"""The characteristic loads on the ground and on the wall."""

import numpy as np

from ...model.design_values import LOAD_FACTOR
from ..analysis.problem import Analysis
from ..frame.model import Floats
from ..results import SupportLoad


def _unfactored(analysis: Analysis) -> tuple[list[str], Floats]:
    """The support forces with their factors taken off, and their second-order effects left in.

    The combinations with the least weight are left out: bases lift and slide in them that would not at working load.
    """
    forces, combinations = analysis.support_forces, analysis.combinations
    weights, factors = np.array([(each.weight_factor, each.variable_factor) for each in combinations]).T[
        ..., None, None
    ]
    permanent = forces[0] / weights[0] if combinations[0] is analysis.problem.combinations[0] else 0.0
    fixed_down = any(each.anchored for each in analysis.model.group.structures)
    rows = [row for row, each in enumerate(combinations) if fixed_down or not each.is_light] or range(len(forces))
    return [combinations[row].name for row in rows], ((forces + (factors - weights) * permanent) / factors)[list(rows)]


def extremes(analysis: Analysis) -> tuple[Floats, Floats]:
    """The greatest and the least of each characteristic support force, each under its own worst pattern."""
    _, forces = _unfactored(analysis)
    above, below = (0.0, 0.0) if analysis.unsolved is None else analysis.unsolved / LOAD_FACTOR
    return forces.max(axis=0) + above, forces.min(axis=0) - below


def leg_loads(analysis: Analysis) -> tuple[SupportLoad, ...]:
    model = analysis.model
    names, forces = _unfactored(analysis)
    greatest, least = extremes(analysis)
    places = model.frame.nodes[model.frame.supports.nodes].tolist()
    return tuple(
        SupportLoad(
            base.id,
            tuple(places[row]),
            float(greatest[row, 2]),
            float(least[row, 2] if model.group.owners[base.id].anchored else max(least[row, 2], 0.0)),
            float(np.hypot(forces[:, row, 0], forces[:, row, 1]).max()),
            names[forces[:, row, 2].round(6).argmax()],
        )
        for row, base in enumerate(model.bases)
    )


def tie_loads(analysis: Analysis) -> tuple[SupportLoad, ...]:
    model = analysis.model
    names, forces = _unfactored(analysis)
    greatest, least = extremes(analysis)
    return tuple(
        SupportLoad(
            anchor.id,
            anchor.start,
            float(greatest[row, 1]),
            float(least[row, 1]),
            float(max(greatest[row, 0], -least[row, 0])),
            names[np.abs(forces[:, row, 1]).round(6).argmax()],
        )
        for row, anchor in enumerate(model.anchors, model.anchor_rows.start)
    )
