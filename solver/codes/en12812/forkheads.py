"""Whether the primaries stay in their forkheads by weight and friction, or what their fixings must carry."""

import math

import numpy as np

from ....model.design_values import FRICTION, FRICTION_FACTOR, PERMANENT_FACTOR, STABILISING_FACTOR
from ....model.findings import Finding
from ...analysis.problem import Analysis
from ...frame.model import Floats
from .actions import Pour


def check_forkheads(pour: Pour, analysis: Analysis) -> Finding:
    """With the factors of Table 2."""
    to_heads = pour.loading.path.to_nodes[pour.head_nodes]
    forces = dict(zip(analysis.names, analysis.forces, strict=True))
    slips, lifts = list[Floats](), list[Floats]()
    for combination in analysis.problem.combinations:
        down, push = np.zeros(len(pour.heads)), np.zeros((len(pour.heads), 2))
        for action, factor in combination.factors.items():
            upsetting = (factor if action.least is None else min(factor, PERMANENT_FACTOR)) * (to_heads @ action.forces)
            down -= np.maximum(upsetting[:, 2], 0)
            down += (
                0.0 if action.least is None else STABILISING_FACTOR * np.maximum(-(to_heads @ action.least[:, 2]), 0)
            )
            push += upsetting[:, :2]
        if pour.held_rows and combination.name in forces:
            push += forces[combination.name].reactions[pour.held_rows, :2]
        # Across a primary the fork holds it.
        along = np.abs(push @ pour.axes[0, :2]) + abs(pour.falsework.slope[0]) * np.maximum(down, 0)
        slips.append(along - FRICTION[frozenset({"timber", "steel"})] / FRICTION_FACTOR * np.maximum(down, 0))
        lifts.append(-down)
    slip, lift = max(float(np.max(slips)), 0.0), max(float(np.max(lifts)), 0.0)
    needy = np.maximum(slips, lifts).max(axis=0) > 0
    message = "Weight and friction keep every primary in its forkheads."
    if needy.any():
        ways = ((slip, "along the primary"), (lift, "upwards"))
        loads = (f"{math.ceil(10 * load) / 10:g} kN {way}" for load, way in ways if load)
        message = (
            f"Weight and friction do not keep the primaries in {needy.sum()} of the {len(needy)} forkheads. Fix the "
            "beams to each other and to the forkheads, and each jack in its standard, for a design load of "
            f"{' and '.join(loads)}."
        )
    names = tuple(head.id for head, needs in zip(pour.heads, needy, strict=True) if needs)
    status = "warning" if names else "pass"
    return Finding("forkhead-fixing", "EN 12812 9.2.2.4", status, pour.structure.name, message, names)
