"""Says in plain words why a structure cannot stand, and where."""

from dataclasses import replace

import numpy as np

from ...model.catalogue import Beam, Tube
from ...model.findings import Finding
from ..analysis.problem import Analysis, Problem
from ..analysis.struts import TAKES_PART
from ..frame import Mode, Unstable
from ..frame.model import Floats
from ..idealise.model import Model

CLAUSE = "EN 12811-1 10.2.1"
# Second-order theory takes a rotation for its tangent, which is within 0.3 % up to this.
SMALL_ROTATION = 0.1


def _leading(model: Model, sizes: Floats, share: float) -> tuple[str, ...]:
    """The components whose beams have the largest `sizes`, standards before others of the same size."""
    sizes = sizes.round(9) * np.where(model.roles == "standard", 1.001, 1.0)
    order = np.argsort(-sizes, kind="stable")
    return tuple(dict.fromkeys(model.parts[beam].id for beam in order[sizes[order] >= share * sizes.max()]))


def _in_mode(model: Model, mode: Mode) -> tuple[str, ...]:
    return _leading(model, mode.work / model.lengths, TAKES_PART)


def _moving(model: Model, outcome: Unstable) -> tuple[str, ...]:
    if outcome.beam is not None:
        return (model.parts[outcome.beam].id,)
    movement = np.linalg.norm(outcome.shape[:, :3], axis=1)
    return _leading(model, movement[model.frame.beams].max(axis=1) / max(movement.max(), 1e-300), 0.8)


def check_fixings(problem: Problem) -> list[Finding]:
    structure, connections = problem.model.structure, problem.model.connections
    loose = [
        name
        for name, holds in connections.holds.items()
        if len(holds) < 2
        and (isinstance(structure.by_id[name].item, Tube | Beam) or structure.by_id[name].kind in ("board", "toeboard"))
    ]
    names = list(dict.fromkeys([*loose, *problem.loading.path.unsupported]))
    if not names:
        return []
    others = f" The same goes for {len(names) - 1} more." if len(names) > 1 else ""
    message = f"{names[0]} is not held at two places, so it would turn or fall.{others}"
    return [
        Finding(
            "fixing",
            CLAUSE,
            "fail",
            structure.name,
            message,
            tuple(names),
            advice="Put back what held it, or remove it.",
        )
    ]


def _collapse(analysis: Analysis, failures: list[Unstable], noun: str) -> Finding:
    model = analysis.model
    modes = dict(zip(analysis.names, analysis.modes, strict=True))
    first = min(failures, key=lambda each: modes[each.name].factor if each.name in modes else 0.0)
    mode = modes.get(first.name)
    places = _moving(model, first)
    factor = mode.factor if mode else None
    if mode and 0 < mode.factor <= 1:
        places = _in_mode(model, mode)
        cause = f"buckles at {mode.factor:.2f} of its design load, most of all at {places[0]}"
    elif mode is None:
        cause = f"is a mechanism: nothing holds {places[0]} in place"
    elif first.kind == "no convergence":
        cause = f"has no equilibrium that could be found: {places[0]} keeps moving"
    else:
        cause = f"gives way once its bases lift or slide and its couplers soften, most of all at {places[0]}"
    untied = " It has no ties." if model.group.walls and not model.anchors else ""
    return Finding(
        "stability",
        CLAUSE,
        "fail",
        model.structure.name,
        f"The {noun} is unstable and cannot stand. It {cause}.{untied} "
        f"This is so in {len(failures)} of {len(analysis.outcomes)} combinations.",
        places,
        *((1.0, factor, None, 1 / factor) if factor and factor <= 1 else (None, None, None, None)),
        first.name,
        advice="Add ties or braces there." if model.bases else "Stand it on bases.",
    )


def _large_movement(analysis: Analysis) -> list[Finding]:
    model = analysis.model
    moves = analysis.stacked("displacements")[:, model.frame.beams, :3]
    turns = np.linalg.norm(moves[:, :, 1] - moves[:, :, 0], axis=2) / model.lengths
    if turns.max() <= SMALL_ROTATION:
        return []
    places = _leading(model, turns.max(axis=0), SMALL_ROTATION / turns.max())
    message = f"{places[0]} turns through {turns.max():.2f} rad under design loads, too far for the analysis to hold."
    combination = analysis.names[int(turns.max(axis=1).argmax())]
    finding = Finding("movement", CLAUSE, "fail", model.structure.name, message, places, combination=combination)
    return [replace(finding, advice="Add ties or braces there.")]


def check_stability(analysis: Analysis, noun: str = "scaffold") -> list[Finding]:
    structure = analysis.model.structure
    if failures := [outcome for outcome in analysis.outcomes if isinstance(outcome, Unstable)]:
        message = "With no stable equilibrium there are no second-order forces, so no component can be passed."
        unchecked = Finding(
            "strength", "EN 12811-1 10.3.3", "not-checked", structure.name, message, tuple(structure.by_id)
        )
        return [_collapse(analysis, failures, noun), unchecked]
    mode = min(analysis.modes, key=lambda mode: round(mode.factor, 9))
    row = int(np.argmin([round(each.mode.factor, 9) if each.exact else np.inf for each in analysis.criticalities]))
    places = _in_mode(analysis.model, mode)
    factor = min(max(mode.factor, 1e-3), 1e6)
    return [
        Finding(
            "stability",
            CLAUSE,
            "pass" if factor > 1 else "fail",
            structure.name,
            f"The lowest elastic buckling factor on the design loads is {factor:.2f}, at {places[0]}.",
            places,
            1.0,
            factor,
            None,
            1 / factor,
            analysis.names[row],
            (f"1/α_cr = 1/{factor:.2f} = {1 / factor:.2f}", "Every combination has a stable second-order equilibrium."),
        ),
        *_large_movement(analysis),
    ]
