"""Tie removal (EN 12811-1 6.1.2): whether the scaffold still passes with each tie taken out in turn.

Every combination is solved again for every tie, with its own worst patterns. The geometry and the decks' checks are not
made again where a tie cannot affect them. The forces are first found roughly, and then as in the full check if the
answer could turn on that.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...model.assembly import Assembly, Point, Structure
from ...model.edits.applying import apply_edits
from ...model.findings import Finding
from ...model.scheme import Scheme
from ...model.scheme.catalogues import catalogue_for
from ...model.scheme.edits import Remove
from ..analysis.solving import analyse
from ..design import Design, design_of
from ..frame.tolerance import HASTY, ROUGH, Tolerance
from ..idealise.groups import groups_of
from ..idealise.lines import lines_of
from ..pipeline import check_assembly
from ..report import Report
from .pool import WorkerPool
from .schemes import built
from .summary import Summary, figure
from .trial import Cancel, faults_in, highest_utilisation, reason_for, with_governing

# Rough forces settle a tie only if no utilisation is within TOO_CLOSE of 1, and the buckling factor is at least
# LEAST_FACTOR.
TOO_CLOSE = 0.02
LEAST_FACTOR = 1.25


@dataclass(frozen=True)
class TieResult:
    tie: str
    anchor: str
    at: Point  # on the wall
    critical: bool  # without it, the scaffold does not pass
    utilisation: float | None  # the frame's highest without it; None with no equilibrium
    reason: str = ""  # what fails


@dataclass(frozen=True)
class TieRemoval:
    scheme: Scheme
    passes: bool  # with all its ties. If not, no tie is tried
    ties: tuple[TieResult, ...]

    @property
    def critical(self) -> tuple[TieResult, ...]:
        return tuple(each for each in self.ties if each.critical)

    @property
    def summary(self) -> Summary:
        count = len(self.ties)
        critical = len(self.critical)
        if not self.passes:
            headline = "The scheme does not pass with all its ties in, so none may be taken out. Repair it first."
        elif not count:
            headline = "The scheme has no ties."
        elif critical:
            headline = (
                f"{critical} of {count} ties {'is' if critical == 1 else 'are'} critical, and must never be taken out."
            )
        else:
            headline = f"None of the {count} ties is critical: the scaffold passes without any one of them."
        rows = tuple(
            (each.tie, "Critical" if each.critical else "Passes", figure(each.utilisation), each.reason)
            for each in self.ties
        )
        notes = (
            "Each tie is taken out alone, with all the others in, under every combination of loads. This does not "
            "show that two may be out at once.",
            "The utilisation is the frame's highest.",
        )
        return Summary(
            "Tie removal",
            "EN 12811-1 6.1.2",
            self.passes and not critical,
            headline,
            ("Tie", "Without it", "Utilisation", "What fails"),
            rows,
            frozenset(place for place, each in enumerate(self.ties) if each.critical),
            notes if rows else (),
        )

    def to_json(self) -> dict[str, Any]:
        return {"passes": self.passes, "ties": [vars(each) for each in self.ties]}


def tie_removal(subject: Scheme | Report, crew: WorkerPool | None = None) -> TieRemoval:
    """Of a scheme, or of one that has been checked already."""
    pool = crew or WorkerPool()
    pool.tell(0.0, "Checking with every tie in")
    report = (
        subject if isinstance(subject, Report) else check_assembly(built(subject), subject, cancelled=pool.cancelled)
    )
    if report.verdict != "pass":
        return TieRemoval(report.scheme, False, ())
    jobs = [
        (report.scheme, number, anchor.id)
        for number, structure in enumerate(report.assembly.structures)
        for anchor in structure.of_kind("anchor")
    ]
    _built[:] = [(report.scheme, report.assembly)]
    try:
        results = pool.run(without_tie, jobs, lambda done: pool.tell(done / len(jobs), f"{done} of {len(jobs)} ties"))
    finally:
        _built.clear()
    return TieRemoval(report.scheme, True, tuple(results))


_built: list[tuple[Scheme, Assembly]] = []  # with all its ties, which each process keeps from one tie to the next


def _whole(scheme: Scheme) -> Assembly:
    _built[:] = [each for each in _built if each[0] == scheme] or [(scheme, built(scheme))]
    return _built[0][1]


def _only_ties(structure: Structure, tie: str) -> bool:
    """Whether nothing rests on a tie, and it is not the last."""
    fittings = [part for part in structure.components if tie in part.joins]
    near = [
        structure.by_id[name] for name in {name for part in fittings for name in part.joins} if name in structure.by_id
    ]
    plain = all(part.kind in ("coupler", "anchor") for part in fittings) and all(
        each.component != tie for each in structure.loads
    )
    on_standards = all(line.is_plumb or line.pieces[0].id == tie for line in lines_of(near))
    return plain and on_standards and len(structure.of_kind("anchor")) > 1


def without_tie(scheme: Scheme, number: int, name: str, cancelled: Cancel) -> TieResult:
    assembly = _whole(scheme)
    anchor = assembly.structures[number].by_id[name]
    tie = anchor.joins[0]
    group = next(each for each in groups_of(assembly.structures) if name in each.owners)
    removal = scheme.model_copy(update={"edit": (Remove(action="remove", component=tie),)})
    left = apply_edits(replace(assembly, structures=group.structures), removal, catalogue_for(scheme))
    if len(group.structures) == 1 and _only_ties(group.whole, tie):
        design = design_of(groups_of(left.structures)[0], scheme.conditions)
        findings, utilisation = _analysed(design, ROUGH, cancelled)
        if any(map(_is_marginal, findings)):
            findings, utilisation = _analysed(design, HASTY, cancelled)
    else:
        report = check_assembly(left, scheme, cancelled=cancelled)
        findings = report.findings
        utilisation = highest_utilisation(report)
    faults = faults_in(findings, (), 1.0)
    return TieResult(tie, anchor.id, anchor.start, bool(faults), utilisation, reason_for(faults))


def _is_marginal(finding: Finding) -> bool:
    use = finding.utilisation or 0.0
    if finding.check == "stability":
        return use * LEAST_FACTOR > 1
    return abs(use - 1) < TOO_CLOSE


def _analysed(design: Design, tolerance: Tolerance, cancelled: Cancel) -> tuple[Sequence[Finding], float | None]:
    """The findings on the frame that decide whether it passes, and its highest utilisation."""
    analysis = analyse(design.problem, cancelled=cancelled, tolerance=tolerance)
    findings, verifications = design.check_frame(analysis)
    highest = max((float(each.utilisation.max()) for each in verifications), default=None)
    return with_governing(findings, verifications), highest if analysis.stands else None
