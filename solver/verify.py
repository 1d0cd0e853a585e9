"""Analyses one group of structures, makes every structural check on it, and gives each structure its own results."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from ..model.assembly import Structure
from ..model.findings import Finding
from ..model.site.conditions import SiteConditions
from ..model.weights import GRAVITY
from .analysis.problem import Analysis
from .analysis.solving import Cancel, analyse
from .checks.coverage import check_coverage
from .checks.support_loads import leg_loads, tie_loads
from .codes.code import Unsupported
from .design import Design, design_of
from .frame.tolerance import THOROUGH, Tolerance
from .idealise.groups import Group
from .outcomes import outcomes_of, skeleton_of, with_bounds_on_the_heaviest
from .results import StructureReport
from .verification import Verification


@dataclass(frozen=True)
class Verified:
    reports: tuple[StructureReport, ...]  # in the order of the group, with no classes of width or headroom yet
    findings: tuple[Finding, ...]
    verifications: tuple[Verification, ...]


def _unanalysed(group: Group, findings: Iterable[Finding], checks: Iterable[Verification] = ()) -> Verified:
    reports = tuple(StructureReport(each.name, each.mass, None, None) for each in group.structures)
    return Verified(reports, tuple(findings), tuple(checks))


def _broken(group: Group, error: Unsupported) -> Verified:
    advice = "Put back what was removed."
    name = group.whole.name
    failure = Finding("load-path", "EN 12812 7.1", "fail", name, str(error), error.components, advice=advice)
    message = "With its load path broken, no component can be passed."
    unchecked = Finding("strength", "EN 12812 9.2.2.1", "not-checked", name, message, tuple(group.whole.by_id))
    return _unanalysed(group, _owned(group, (failure, unchecked)))


def _owned(group: Group, findings: Iterable[Finding]) -> list[Finding]:
    """Each goes to the structure of its worst component."""
    return [
        replace(each, structure=group.owners[each.components[0]].name) if each.components else each for each in findings
    ]


def _by_structure(group: Group, checks: Sequence[Verification]) -> list[Verification]:
    if len(group.structures) == 1:
        return list(checks)
    return [
        own for each in checks for structure in group.structures for own in each.of(structure.name, structure.by_id)
    ]


def _reports(design: Design, analysis: Analysis) -> tuple[StructureReport, ...]:
    model = analysis.model
    outcomes = outcomes_of(analysis)
    if model.heads:
        outcomes = with_bounds_on_the_heaviest(analysis, outcomes)
    legs, ties = (leg_loads(analysis), tie_loads(analysis)) if analysis.forces else ((), ())
    loading = design.problem.loading
    skeleton = skeleton_of(model)
    reports = {}
    owners = [model.structure.components[row].id for row in loading.places.owners.tolist()]
    for code in design.codes:
        for structure in code.structures:
            own = [name in structure.by_id for name in owners]
            on_the_ground = GRAVITY * sum(part.mass for part in structure.of_kind("sole-board"))
            report = StructureReport(
                structure.name,
                structure.mass,
                None,
                None,
                legs=tuple(leg for leg in legs if leg.component in structure.by_id),
                ties=tuple(tie for tie in ties if tie.component in structure.by_id),
                self_weight=on_the_ground - float(loading.weight.forces[own, 2].sum()),
                skeleton=skeleton,
                outcomes=outcomes,
            )
            reports[structure.name] = code.describe(analysis, report)
    return tuple(reports[each.name] for each in model.group.structures)


def verify(
    group: Group,
    site: SiteConditions,
    around: Sequence[Structure] = (),
    *,
    progress: Callable[[float], None] = lambda _: None,
    cancelled: Cancel = None,
    tolerance: Tolerance = THOROUGH,
    load_factor: float = 1.0,
) -> Verified:
    """`around` are all the structures on the site. `load_factor` multiplies every design load on the frame."""
    if not group.whole.components:
        empty = Finding("stability", "EN 12811-1 10.2.1", "not-checked", group.whole.name, "Nothing is left to check.")
        return _unanalysed(group, [empty])
    try:
        design = design_of(group, site, around, cancelled, load_factor)
    except Unsupported as error:
        return _broken(group, error)
    findings, checks = design.check_locally()
    if not design.problem.model.members:
        findings += check_coverage(group.whole, findings, checks)
        return _unanalysed(group, [*_owned(group, findings), *(each.governing() for each in checks)], checks)

    analysis = analyse(design.problem, progress, cancelled, tolerance)
    for more, verifications in (design.check_results(analysis), design.check_frame(analysis)):
        findings, checks = more + findings, verifications + checks
    findings += check_coverage(group.whole, findings, checks)
    checks = [replace(each, provisional=not analysis.stands) for each in _by_structure(group, checks)]
    # With no equilibrium, one finding already says that nothing could be passed.
    governing = [finding for each in checks if (finding := each.governing()).status != "not-checked"]
    return Verified(_reports(design, analysis), (*_owned(group, findings), *governing), tuple(checks))
