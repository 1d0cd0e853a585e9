"""Tie removal (EN 12811-1 6.1.2): whether the scaffold still passes with each tie taken out in turn.

Every combination is solved again for every tie. What a tie cannot affect is reused: the geometry, the decks' checks and
the loads. The forces are first found roughly, and the buckling factor is first bounded from below for all combinations
at once. Each is done again as in the full check if the answer could turn on it.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...model.assembly import Assembly, Point
from ...model.catalogue import catalogue_for
from ...model.findings import Finding
from ...model.layout.edits import apply_edits
from ...model.scheme import Scheme
from ...model.scheme.edits import Remove
from ..frame import Solved, Unstable
from ..frame.analysis import solve_with
from ..frame.care import HASTY, ROUGH, Care
from ..frame.modes import ModeFinder
from ..frame.monitor import Monitor
from ..pipeline import check_assembly
from ..report import Report
from ..scaffold.analysis import Analysis, Problem, pose
from ..scaffold.criticality import Criticality, criticalities
from ..verify import check_frame
from .crew import Crew
from .summary import Summary, figure
from .trial import Cancel, faults_in, highest_utilisation, reason_for, with_governing
from .untying import untied
from .workshop import built

# One bound on buckling for all combinations settles a tie only if it leaves this margin.
SURE = 0.9
# Rough forces settle a tie only if no utilisation is this near to 1, and the buckling factor is at least this.
TOO_CLOSE, LEAST_FACTOR = 0.02, 1.25
# Those that are worked out from the buckling factor or its mode.
_OF_BUCKLING = ("-buckling", "-bending", "stability", "right-angle-coupler", "ring-joint", "tube-joint", "lattice-beam")


@dataclass(frozen=True)
class TieResult:
    tie: str
    anchor: str
    at: Point  # on the wall
    critical: bool  # without it, the scaffold does not pass
    utilisation: float | None  # the frame's highest without it, on the safe side; None with no equilibrium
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
        count, critical = len(self.ties), len(self.critical)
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
            "The utilisation is the frame's highest, with a buckling factor on the safe side.",
        )
        return Summary(
            "Tie removal",
            "EN 12811-1 6.1.2",
            self.passes and not critical,
            headline,
            ("Tie", "Without it", "Utilisation", "What fails"),
            rows,
            frozenset(place for place, each in enumerate(self.ties) if each.critical),
            notes * bool(rows),
        )

    def to_json(self) -> dict[str, Any]:
        return {"passes": self.passes, "ties": [vars(each) for each in self.ties]}


def tie_removal(subject: Scheme | Report, crew: Crew | None = None) -> TieRemoval:
    """Of a scheme, or of one that has been checked already."""
    crew = crew or Crew()
    crew.tell(0.0, "Checking with every tie in")
    report = (
        subject if isinstance(subject, Report) else check_assembly(built(subject), subject, cancelled=crew.cancelled)
    )
    if report.verdict != "pass":
        return TieRemoval(report.scheme, False, ())
    jobs = [
        (report.scheme, number, anchor.id)
        for number, structure in enumerate(report.assembly.structures)
        for anchor in structure.of_kind("anchor")
    ]
    _posed[:] = [_Posed(report.scheme, report.assembly, {})]
    try:
        results = crew.run(_without_tie, jobs, lambda done: crew.tell(done / len(jobs), f"{done} of {len(jobs)} ties"))
    finally:
        _posed.clear()
    return TieRemoval(report.scheme, True, tuple(results))


@dataclass(frozen=True)
class _Posed:
    scheme: Scheme
    assembly: Assembly
    problems: dict[int, Problem]


_posed: list[_Posed] = []  # the scheme with all its ties, which each process keeps from one tie to the next


def _whole(scheme: Scheme, number: int) -> tuple[Assembly, Problem]:
    posed = next((each for each in _posed if each.scheme == scheme), None) or _Posed(scheme, built(scheme), {})
    _posed[:] = [posed]
    if number not in posed.problems:
        posed.problems[number] = pose(posed.assembly.structures[number], scheme)
    return posed.assembly, posed.problems[number]


def _without_tie(scheme: Scheme, number: int, name: str, cancelled: Cancel) -> TieResult:
    assembly, whole = _whole(scheme, number)
    anchor = whole.model.structure.by_id[name]
    removal = scheme.model_copy(update={"edit": (Remove(action="remove", component=anchor.joins[0]),)})
    left = apply_edits(replace(assembly, structures=(whole.model.structure,)), removal, catalogue_for(scheme))
    if problem := untied(whole, left.structures[0], anchor.joins[0]):
        findings, utilisation = _analysed(problem, ROUGH, cancelled)
        if any(map(_is_marginal, findings)):
            findings, utilisation = _analysed(problem, HASTY, cancelled)
    else:
        report = check_assembly(left, scheme, cancelled=cancelled)
        findings, utilisation = report.findings, highest_utilisation(report)
    faults = faults_in(findings, (), 1.0)
    reason = reason_for(faults)
    return TieResult(anchor.joins[0], anchor.id, anchor.start, bool(faults), utilisation, reason)


def _is_marginal(finding: Finding) -> bool:
    use = finding.utilisation or 0.0
    if finding.check == "stability":
        return use * LEAST_FACTOR > 1
    # On a tied scaffold it is 'base-slip' that can fail.
    return abs(use - 1) < TOO_CLOSE and finding.check != "base-sliding"


def _analysed(problem: Problem, care: Care, cancelled: Cancel) -> tuple[Sequence[Finding], float | None]:
    """The findings on the frame that decide whether it passes, and its highest utilisation."""
    frame = problem.model.frame
    outcomes = solve_with(care, frame, problem.cases, True, Monitor(None, cancelled))
    if any(isinstance(outcome, Unstable) for outcome in outcomes):
        message = "There is no stable equilibrium under design loads."
        return (Finding("stability", "EN 12811-1 10.2.1", "fail", problem.model.structure.name, message),), None
    forces = [outcome for outcome in outcomes if isinstance(outcome, Solved)]

    def judged(bounds: list[Criticality]) -> tuple[list[Finding], float]:
        findings, verifications = check_frame(Analysis(problem, outcomes, problem.combinations, forces, bounds))
        return with_governing(findings, verifications), max(float(each.utilisation.max()) for each in verifications)

    axial = np.array([each.axial for each in forces])
    envelope = axial.min(axis=0)
    findings, utilisation = judged(
        [Criticality(ModeFinder(frame, cancelled).lowest(envelope), envelope, False)] * len(forces)
    )
    certain = [each for each in findings if not each.check.endswith(_OF_BUCKLING)]
    if faults_in(certain, (), 1.0):
        return certain, utilisation
    if any((each.utilisation or 0) > SURE for each in findings if each.check.endswith(_OF_BUCKLING)):
        families = [each.family for each in problem.combinations]
        findings, utilisation = judged(criticalities(frame, axial, families, cancelled))
    return findings, utilisation
