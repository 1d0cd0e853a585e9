"""Each base on its own: that it is there, and how far it slips and lifts (EN 12811-1 10.4, EN 12812 9.2.2.4)."""

from dataclasses import replace

import numpy as np

from ...model.design_values import GREATEST_LIFT, GREATEST_SLIP
from ...model.findings import Finding
from ..analysis.problem import Analysis, Problem
from ..verification import Rule, Verification
from .equilibrium import Balance, friction_words, worst_of

CLAUSE = "EN 12811-1 10.4"
NEAR_THE_GROUND = 0.5  # m: about what a jack makes up
SLIP = Rule(
    "base-slip",
    CLAUSE,
    "The slip under design loads",
    "mm",
    ("The plate must stay on its sole board: {demand:.1f}/{limit:g} = {utilisation:.2f}",),
    "Brace the foot lift in plan, or tie the first lift.",
)
UPLIFT = Rule(
    "uplift",
    CLAUSE,
    "The lift under design loads",
    "mm",
    ("A base may lift while the others hold, but must stay on its pin: {demand:.1f}/{limit:g} = {utilisation:.2f}",),
    "Add ties or kentledge, or spread the braces over more bays.",
)


def check_feet(problem: Problem) -> list[Finding]:
    """A standard that comes down to the ground needs a base. One that stops well above it hangs from its couplers."""
    standards = [line for line in problem.model.connections.lines if line.is_plumb]
    footed = [line.origin for line in standards if line.stands_on("base")]
    if not standards or (problem.model.hangers and not footed):
        return []
    feet = np.array(footed or [min((line.origin for line in standards), key=lambda foot: foot[2])])

    def is_bare(foot: tuple[float, float, float]) -> bool:
        return foot[2] - feet[np.linalg.norm(feet[:, :2] - foot[:2], axis=1).argmin(), 2] < NEAR_THE_GROUND

    bare = [line.pieces[0].id for line in standards if not line.stands_on("base") and is_bare(line.origin)]
    if not bare:
        return []
    message = f"{bare[0]} has no base under it."
    advice = "Put back its base plate or jack."
    return [Finding("base", "EN 12811-1 5.7.1", "fail", problem.name, message, tuple(bare), advice=advice)]


def check_slip(analysis: Analysis) -> list[Verification]:
    bases = analysis.model.bases
    slips = 1000 * np.linalg.norm(analysis.stacked("support_deformations")[:, : len(bases), :2], axis=2)
    return SLIP.verify(analysis.name, [base.id for base in bases], analysis.names, slips, GREATEST_SLIP)


def check_bases(analysis: Analysis, ties_may_hold: bool) -> list[Finding]:
    """Local sliding and uplift. A base may slip or lift while the others hold, as the analysis has let it."""
    model = analysis.model
    loose = model.loose_bases.tolist()
    if not loose or not analysis.stands:
        return []
    forces = analysis.support_forces[:, loose]
    movements = analysis.stacked("support_deformations")[:, loose]
    grip = np.array([model.footings[row].grip for row in loose]) * forces[:, :, 2]
    holding = (np.hypot(forces[:, :, 0], forces[:, :, 1]) < 0.999 * grip).sum(axis=1)
    shears = np.linalg.norm(analysis.stacked("reactions")[:, loose, :2].sum(axis=1), axis=1)
    balances = list(map(Balance, shears.tolist(), (1.000001 * grip.sum(axis=1)).tolist(), analysis.names))
    words = ("The bases' horizontal load", friction_words(model))
    sliding = worst_of(balances).finding(model, "base-sliding", CLAUSE, "kN", words, "")
    # The analysis has found the ties and braces holding it, and 'base-slip' limits the movement.
    held = ties_may_hold and bool(model.anchors)
    if held:
        sliding = replace(sliding, utilisation=None)
    if holding.min() == 0:
        furthest = 1000 * np.hypot(movements[:, :, 0], movements[:, :, 1]).max()
        slides = f"Every base slides under design loads, by up to {furthest:.0f} mm"
        sliding = replace(
            sliding,
            status="warning" if held else "fail",
            message=f"{slides}, until the ties hold it." if held else f"{slides}: friction cannot hold the foot.",
            utilisation=None,
            combination=analysis.names[holding.argmin()],
            advice="Tie the first lift, or fix the bases.",
        )
    owners = [model.bases[row].id for row in loose]
    lifts = 1000 * np.maximum(movements[:, :, 2], 0)
    (uplift,) = UPLIFT.verify(analysis.name, owners, analysis.names, lifts, GREATEST_LIFT)
    return [sliding, uplift.governing()]
