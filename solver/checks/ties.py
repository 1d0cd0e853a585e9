"""Anchors and hangers, and the loads that the building must take from them."""

import numpy as np

from ...model.catalogue import Coupler
from ...model.design_values import LOAD_FACTOR
from ...model.findings import Finding
from ..analysis.problem import Analysis
from ..results import SupportLoad
from ..verification import Checked, Rule, Verification
from .couplers import design_values
from .support_loads import extremes

# The usual limit on the sum of an anchor's two ratios (assumed).
INTERACTION = 1.2

TIE = Rule(
    "tie",
    "EN 12811-1 10.2.1",
    "The anchor's combined utilisation",
    None,
    (
        "Design resistance = 1.5 × the safe load: N_d = {pull_limit:.2f} kN, V_d = {shear_limit:.2f} kN",
        "N/N_d = {pull:.2f}/{pull_limit:.2f}, and V/V_d = {shear:.2f}/{shear_limit:.2f}",
        "The greatest of these and (N/N_d + V/V_d)/1.2 is {utilisation:.2f}",
    ),
    "Add ties or use stronger anchors. For shear, add façade braces.",
)
HANGER = Rule(
    "hanger",
    "EN 12811-1 10.3.3.5",
    "The force",
    "kN",
    ("F/F_d = {demand:.2f}/{limit:.2f} = {utilisation:.2f}",),
    "Add hangers, or shorten the bays.",
)


def check_ties(analysis: Analysis) -> list[Verification]:
    model = analysis.model
    shear, pull = np.moveaxis(np.abs(analysis.support_forces[:, model.anchor_rows, :2]), 2, 0)
    structures = [model.group.owners[anchor.id] for anchor in model.anchors]
    pull_limit = LOAD_FACTOR * np.array([each.tie_capacity for each in structures])
    shear_limit = LOAD_FACTOR * np.array([each.tie_shear_capacity or each.tie_capacity for each in structures])
    ratios = (pull / pull_limit, shear / shear_limit)
    demand = np.max([*ratios, sum(ratios) / INTERACTION], axis=0)
    # The tie tube shares its anchor's result, since that is what a reader sees on the model.
    owners = [anchor.joins[0] for anchor in model.anchors] + [anchor.id for anchor in model.anchors]
    shown = {"pull": pull, "shear": shear, "pull_limit": pull_limit, "shear_limit": shear_limit}
    shown = {name: np.tile(values, 2) for name, values in shown.items()}
    return TIE.verify(analysis.name, owners, analysis.names, np.tile(demand, 2), 1.0, **shown)


def check_hangers(analysis: Analysis) -> Checked:
    """One whose item has no rating is left for the check of coverage to name."""
    model = analysis.model
    if not model.hangers:
        return [], []
    rows = [row for row, hanger in enumerate(model.hangers) if isinstance(hanger.item, Coupler)]
    rated = [model.hangers[row] for row in rows]
    forces = analysis.support_forces[:, model.hanger_rows][:, rows]
    names = [hanger.id for hanger in rated]
    limit = design_values(rated, "slip")
    load = float(np.abs(np.array(extremes(analysis))[:, model.hanger_rows]).max())
    message = f"Verify that what it hangs from takes {load:.1f} kN at a hanger (unfactored)."
    warning = Finding("hanger-support", "EN 12811-1 6.1.2", "warning", analysis.name, message, (), load, None, "kN")
    return [warning], HANGER.verify(analysis.name, names, analysis.names, np.linalg.norm(forces, axis=2), limit)


def wall_warning(analysis: Analysis, ties: tuple[SupportLoad, ...]) -> list[Finding]:
    if not ties:
        return []
    worst = max(ties, key=lambda tie: max(tie.largest, -tie.least))
    pull, shear = max(worst.largest, -worst.least), max(tie.shear for tie in ties)
    # When the bases slide with no load on the decks, the ties take more than 1.5 times their unfactored loads.
    design = np.abs(analysis.support_forces[:, analysis.model.anchor_rows]).max(axis=(0, 1))
    message = (
        f"Verify that the wall takes {pull:.1f} kN in or out and {shear:.1f} kN sideways at an anchor (unfactored). "
        f"The design forces are {design[1]:.1f} and {design[0]:.1f} kN."
    )
    return [
        Finding(
            "wall",
            "EN 12811-1 6.1.2",
            "warning",
            analysis.model.structure.name,
            message,
            (worst.component,),
            pull,
            None,
            "kN",
            None,
            worst.combination,
        )
    ]
