"""The checks on the frame, which falsework and load-bearing towers share."""

from dataclasses import replace

import numpy as np

from ....model.findings import Finding
from ...analysis.problem import Analysis
from ...analysis.struts import Struts
from ...checks.collapse import check_stability
from ...checks.members import check_members
from ...verification import Verification

CLAUSE = "EN 12812 9.2.2.1"
_LEGS = "Shorten the bays or the lifts, wind the jacks out less, or restrain the top."
_OF_LEGS = {f"{part}-{check}" for part in ("standard", "jack", "head-jack") for check in ("buckling", "bending")}
JACK_BOW = 1 / 150  # of its length: EN 1993-1-1 Table 5.1, curve c, plastic
_BRACE_IT = "Brace more bays with 'brace_every', or shorten the bays."


def _with_jacks_own_bows(analysis: Analysis, struts: Struts) -> Struts:
    """A jack is a short link whose sway is in the frame, so it bows over its own length (EN 1993-1-1 5.2.2).

    It is still held to the buckling curve for the frame's mode.
    """
    model = analysis.model
    bow = struts.bow.copy()
    moment = struts.bow_moment.copy()
    jacks = model.beams_of("base", "head-jack")
    lengths = model.lengths[jacks]
    force = struts.compression[:, jacks]
    euler = np.pi**2 * model.section_values("rigidity")[jacks] / lengths**2
    bow[:, jacks] = JACK_BOW * lengths
    middle = np.maximum(force * bow[:, jacks] / np.maximum(1 - force / euler, 0.01), 1e-12)
    ends = np.linalg.norm([each.end_forces[jacks, :, 4:] for each in analysis.forces], axis=3)
    # How far a parabola on the line between its end moments rises above the greater of them.
    moment[:, jacks] = np.maximum(4 * middle - np.ptp(ends, axis=2), 0) ** 2 / (16 * middle)
    return replace(struts, bow=bow, bow_moment=moment)


def check_shoring_members(analysis: Analysis) -> list[Verification]:
    """Tubes, jacks and couplers, by the formulae of EN 12811-1 with the resistances of the design class."""
    return [
        replace(
            each, rule=replace(each.rule, clause=CLAUSE, advice=_LEGS if each.rule.check in _OF_LEGS else _BRACE_IT)
        )
        for each in check_members(analysis, _with_jacks_own_bows(analysis, analysis.struts))
    ]


def check_standing(analysis: Analysis) -> list[Finding]:
    return [
        replace(
            finding,
            clause=CLAUSE,
            advice=finding.advice and f"{_LEGS} If its bases slide or lift, fix them down.",
        )
        for finding in check_stability(analysis, "structure")
    ]
