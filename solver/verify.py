"""Analyses one structure and makes every structural check on it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np

from ..model.assembly import Point, Structure
from ..model.findings import Finding
from ..model.scheme import Scheme
from .checks.bearers import check_bearers
from .checks.collapse import check_fixings, check_stability
from .checks.couplers import check_couplers
from .checks.decking import bought_in_warning, check_decking
from .checks.footing import check_bases, check_bearing, check_feet, check_free_standing, check_slip, leg_loads
from .checks.lines import lines_of
from .checks.scope import beyond_scope
from .checks.side_protection import check_side_protection
from .checks.struts import struts_of
from .checks.ties import check_ties, tie_loads, wall_warning
from .checks.tubes import check_tubes
from .checks.verification import Verification
from .frame import LoadCase, Solved
from .frame.care import THOROUGH, Care
from .frame.model import Floats
from .report import Outcome, Skeleton, StructureReport
from .scaffold.analysis import Analysis, Problem, analyse, pose
from .scaffold.idealise import Model
from .scaffold.narrative import describe_actions, describe_assumptions, describe_model


@dataclass(frozen=True)
class Verified:
    report: StructureReport
    findings: tuple[Finding, ...]
    verifications: tuple[Verification, ...]


def _at_nodes(model: Model, case: LoadCase) -> Floats:
    """What the solver was given, with the loads on each beam shared between its ends."""
    assert case.node_loads is not None and case.beam_loads is not None and case.point_loads is not None
    loads, points, beams = case.node_loads[:, :3].copy(), case.point_loads, model.frame.beams
    for end, shares in enumerate((1 - points.fractions, points.fractions)):
        loads[beams[:, end]] += case.beam_loads * model.lengths[:, None] / 2
        np.add.at(loads, beams[points.beams, end], points.forces * shares[:, None])
    return loads


def _sum(forces: Floats) -> Point:
    x, y, z = forces[:, :3].sum(axis=0).tolist()
    return (x, y, z)


def _unit(shape: Floats) -> Floats | None:
    size = np.linalg.norm(shape[:, :3], axis=1).max()
    return shape[:, :3] / size if size > 0 else None


def skeleton_of(model: Model) -> Skeleton:
    return Skeleton(model.frame.nodes, model.frame.beams, tuple(part.id for part in model.parts))


def outcomes_of(analysis: Analysis) -> tuple[Outcome, ...]:
    modes, outcomes = dict(zip(analysis.names, analysis.modes, strict=True)), []
    for combination, case, result in zip(
        analysis.problem.combinations, analysis.problem.cases, analysis.outcomes, strict=True
    ):
        loads, mode = _at_nodes(analysis.model, case), modes.get(combination.name)
        factor = mode.factor if mode and np.isfinite(mode.factor) else None
        outcome = Outcome(
            combination.name, combination.description, _sum(loads), None, factor, loads, mode and _unit(mode.shape)
        )
        if isinstance(result, Solved):
            outcome = replace(
                outcome,
                reacted=_sum(result.reactions),
                displacements=result.displacements[:, :3].copy(),
                axial=result.axial,
                shear=result.shear,
                moment=result.moment,
                end_moments=np.linalg.norm(result.end_forces[:, :, 4:], axis=2),
            )
        elif factor is None or factor > 1:
            outcome = replace(outcome, mode=_unit(result.shape))
        outcomes.append(outcome)
    return tuple(outcomes)


Checked = tuple[list[Finding], list[Verification]]


def check_locally(problem: Problem) -> Checked:
    """Every check that needs no forces from the frame."""
    lines = lines_of(problem.model.structure)
    findings = [
        *check_fixings(problem),
        *check_feet(problem),
        *beyond_scope(problem),
        *bought_in_warning(problem),
        *check_free_standing(problem),
    ]
    return findings, [*check_decking(problem), *check_bearers(problem, lines), *check_side_protection(problem, lines)]


def check_frame(analysis: Analysis) -> Checked:
    """Every check that rests on the frame's analysis."""
    findings = check_stability(analysis)
    if not analysis.forces:
        return findings, []
    struts = struts_of(analysis)
    bearing, ground = check_bearing(analysis, leg_loads(analysis))
    findings += [*check_bases(analysis), *ground, *wall_warning(analysis, tie_loads(analysis))]
    members = [*check_tubes(analysis, struts), *check_couplers(analysis, struts)]
    return findings, [*members, *check_ties(analysis), *bearing, *check_slip(analysis)]


def concluded(analysis: Analysis, checks: Iterable[Verification]) -> Checked:
    """Each check's governing finding, and the checks themselves, which are provisional unless the structure stands."""
    checks = [replace(each, provisional=not analysis.stands) for each in checks]
    # One finding already says that nothing could be passed.
    return [finding for each in checks if (finding := each.governing()).status != "not-checked"], checks


def verify(
    structure: Structure,
    scheme: Scheme,
    report: StructureReport,
    progress: Callable[[float], None],
    cancelled: Callable[[], bool] | None,
    care: Care = THOROUGH,
) -> Verified:
    """Adds the analysis to `report`."""
    if not structure.components:
        empty = Finding("stability", "EN 12811-1 10.2.1", "not-checked", structure.name, "Nothing is left to check.")
        return Verified(report, (empty,), ())
    problem = pose(structure, scheme)
    findings, local = check_locally(problem)
    if not problem.model.members:
        return Verified(report, (*findings, *(each.governing() for each in local)), tuple(local))

    analysis = analyse(problem, progress, cancelled, care)
    of_frame, from_frame = check_frame(analysis)
    findings += of_frame
    if analysis.forces:
        report = replace(report, legs=leg_loads(analysis), ties=tie_loads(analysis))
    governing, verifications = concluded(analysis, (*from_frame, *local))
    findings += governing

    model = problem.model
    report = replace(
        report,
        actions=describe_actions(problem),
        modelling=describe_model(problem),
        assumptions=describe_assumptions(problem),
        self_weight=-_sum(_at_nodes(model, problem.path.load_case("", problem.actions.self_weight)))[2],
        skeleton=skeleton_of(model),
        outcomes=outcomes_of(analysis),
    )
    return Verified(report, tuple(findings), tuple(verifications))
