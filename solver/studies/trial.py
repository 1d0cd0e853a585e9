"""Tries one candidate. Screens, from the cheapest, can only reject it; only the full check passes it."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum

from ...model.assembly import Assembly, Component, Point, Structure
from ...model.briefs import SlabBrief, TowerBrief
from ...model.builder import build
from ...model.errors import InputError
from ...model.estimating.yard import Yard
from ...model.findings import Finding, worst_first
from ...model.rules import survey
from ...model.scheme import Scheme
from ...model.structures.variables import Change
from ..analysis.problem import Problem
from ..analysis.solving import Cancel, analyse
from ..codes.code import Unsupported
from ..design import design_of
from ..frame.tolerance import HASTY, ROUGH
from ..highest import highest, is_structural
from ..idealise.groups import Group
from ..outcomes import outcomes_of
from ..pipeline import check_assembly
from ..report import Report
from ..results import Outcome
from ..verification import Verification
from .practice import new_warnings
from .ranking import effort, net_price
from .suggestions import FAIR_OVERLOAD, suggestions

# What each step costs, as a share of a full check. Work is counted, not timed, so that a search repeats exactly.
BUILDING = 0.06
SURVEYING = 0.09
MODELLING = 0.17
PROBING = 0.25
COLLAPSING = 0.05  # for each combination that has no equilibrium
RATING = 50.0  # of a load-bearing tower
FAMILIES = 4  # of combinations, in a screen
# Figures by which the search ranks failures. They decide no verdict.
COLLAPSE_PENALTY = 3.0
GREATEST_OVERLOAD = 50.0
# An added load or a locked anchor has stayed where it was if it is this near.
SAME_PLACE = 0.3
# These have a utilisation and belong to no component.
_BALANCES = ("overturning", "sliding", "uplift")
_LOCAL = ("-under-deck-loads", "-deflection", "board-bending", "deck-rating", "fixing", "fixing-slip")


class Reached(IntEnum):
    """How far a candidate got."""

    UNBUILT = 0
    HEAVY = 1  # no better than what has been found, so not checked
    GEOMETRY = 2
    LOCAL = 3
    FRAME = 4
    LIKELY = 5  # no screen rejected it
    PASSED = 6


@dataclass(frozen=True)
class Goal:
    limit: float = 1.0  # on every structural utilisation
    prices: Yard | None = None  # given, cost is minimised
    lightening: bool = False  # then only the gear's mass or price is minimised, and not ties and labour as well
    allow_critical_ties: bool = False
    warnings: Mapping[str, float] = field(default_factory=dict)  # those of good practice that it may have
    kept: Mapping[str, Component | None] = field(default_factory=dict)  # locked components; None must stay away
    loads: tuple[Point, ...] = ()  # where the added loads must stay
    anchors: tuple[Point, ...] | None = None  # where they all are, if the ties are locked
    departures: frozenset[str] = frozenset()  # the system's warnings on the given scheme; no other may be added


@dataclass(frozen=True)
class Screens:
    """What has rejected other candidates, and so is worth trying first."""

    geometry: bool = True
    local: bool = True
    combinations: tuple[str, ...] = ()
    collapses: bool = False  # a collapse is slow to prove, so then only the named combinations are tried
    ties: tuple[Point, ...] = ()  # where a tie has been critical


@dataclass(frozen=True)
class Trial:
    reached: Reached
    work: float = 0.0  # in full checks of a structure of one component
    size: int = 0
    mass: float = 0.0
    weight: float = math.inf  # what is being minimised
    anchors: Mapping[str, Point] = field(default_factory=dict)
    faults: tuple[Finding, ...] = ()
    utilisation: float | None = None
    governing: tuple[str, ...] = ()  # combinations, the worst first
    suggestions: tuple[tuple[Change, ...], ...] = ()

    @property
    def ties(self) -> int:
        return len(self.anchors)

    @property
    def fails(self) -> bool:
        return Reached.GEOMETRY <= self.reached <= Reached.FRAME

    @property
    def collapses(self) -> bool:
        return any(fault.check == "strength" for fault in self.faults)

    @property
    def excess(self) -> float:
        """How badly it fails. Without an equilibrium the utilisations are only first-order ones, hence the penalty."""
        penalty = COLLAPSE_PENALTY if self.collapses else 0.0
        return penalty + sum(
            math.log(overload(fault)) + 0.03 * (1 + math.log1p(len(fault.components)))
            for fault in self.faults
            if fault.check != "strength"
        )


def overload(fault: Finding) -> float:
    return min(max(fault.utilisation or FAIR_OVERLOAD, 1.0), GREATEST_OVERLOAD)


def is_local(fault: Finding) -> bool:
    """Whether it is found without an analysis of the frame."""
    return fault.check.endswith(_LOCAL)


def highest_utilisation(report: Report) -> float | None:
    most = highest(report.findings)
    return most.utilisation if most else None


def faults_in(findings: Iterable[Finding], verifications: Iterable[Verification], limit: float) -> tuple[Finding, ...]:
    """What keeps a candidate from passing. Structural utilisations are given as shares of `limit`."""
    structural = {each.rule.check for each in verifications}
    scaled = (
        replace(each, utilisation=each.utilisation / limit, status="fail" if each.utilisation > limit else each.status)
        if each.utilisation and (each.check in structural or (is_structural(each) and each.status != "warning"))
        else each
        for each in findings
    )
    return worst_first(each for each in scaled if each.status in ("fail", "not-checked"))


def reason_for(faults: Sequence[Finding]) -> str:
    """The chief fault in words, or nothing. With no equilibrium, members' figures are only its consequence."""
    causes = (each for each in faults if each.check in (*_BALANCES, "stability"))
    chief = next(causes, faults[0]) if faults else None
    return f"{chief.title}: {chief.message}" if chief else ""


def with_governing(findings: Iterable[Finding], verifications: Sequence[Verification]) -> list[Finding]:
    return [*findings, *(each.governing() for each in verifications)]


def governing(findings: Iterable[Finding], outcomes: Iterable[Outcome]) -> tuple[str, ...]:
    names = {outcome.name for outcome in outcomes}
    ranked = sorted(findings, key=lambda each: -(each.utilisation or (FAIR_OVERLOAD if each.status == "fail" else 0.0)))
    critical = (each for each in ranked if each.status == "fail" or each.check != "base-sliding")
    return tuple(dict.fromkeys(each.combination for each in critical if each.combination in names))


def _narrowed(problem: Problem, screens: Screens) -> Problem:
    """The first few of the named combinations, with those that differ from them only in their pattern."""
    family = {each.name: each.variant for each in problem.combinations}
    families = list(dict.fromkeys(family[name] for name in screens.combinations if name in family))[:FAMILIES]
    rows = [row for row, each in enumerate(problem.combinations) if family[each.name] in families]
    rows = [row for row in rows if not screens.collapses or problem.combinations[row].name in screens.combinations]
    return Problem(problem.loading, [problem.combinations[row] for row in rows])


def departures(assembly: Assembly) -> list[str]:
    """The warnings that a system could not build a structure as its keys ask."""
    return [each.message for each in assembly.findings if each.check == "system"]


def _broken_promise(assembly: Assembly, goal: Goal) -> str:
    structure = assembly.structures[0]
    if new := [message for message in departures(assembly) if message not in goal.departures]:
        return f"Its system cannot build it so. {new[0]}"
    for name, part in goal.kept.items():
        now = structure.by_id.get(name)
        if (now and (now.item, now.start, now.end)) != (part and (part.item, part.start, part.end)):
            return f"It would disturb {name}, which is locked."
    if not _all_among(goal.loads, [load.at for load in structure.loads]):
        return "It would move an added load."
    anchors = [anchor.start for anchor in structure.of_kind("anchor")]
    if goal.anchors is not None and not (len(anchors) == len(goal.anchors) and _all_among(goal.anchors, anchors)):
        return "It would change the ties, which are locked."
    return ""


def _all_among(points: Iterable[Point], places: Sequence[Point]) -> bool:
    return all(any(math.dist(point, place) <= SAME_PLACE for place in places) for point in points)


def weight_of(assembly: Assembly, scheme: Scheme, goal: Goal) -> float:
    """What is minimised. Raises InputError."""
    if not goal.lightening:
        return effort(assembly, goal.prices, scheme.estimate)
    return net_price(assembly, goal.prices, scheme.estimate) if goal.prices else assembly.mass


def unbuilt(reason: str) -> Trial:
    return Trial(Reached.UNBUILT, faults=(Finding("layout", "Scheme", "fail", "", reason),))


def attempt(scheme: Scheme, goal: Goal, screens: Screens | None, heaviest: float, cancelled: Cancel) -> Trial:
    """Screens a scheme of one structure, or with no `screens` checks it in full.

    Only InputError means that it is refused. Any other exception is a fault of the program, and ends the study."""
    try:
        assembly = build(scheme)
        structure = assembly.structures[0]
        size = len(structure.components)
        weight = weight_of(assembly, scheme, goal)
        anchors = {each.id: each.start for each in structure.of_kind("anchor")}
        built = Trial(Reached.HEAVY, BUILDING * size, size, structure.mass, weight, anchors)
        if reason := _broken_promise(assembly, goal):
            return replace(unbuilt(reason), work=built.work)
        if weight >= heaviest:
            return built
        screened = _screened(built, scheme, assembly, goal, screens, cancelled) if screens else built
        # Falsework has few combinations, so its full check is its screen.
        if screens is None or (isinstance(structure.brief, SlabBrief) and screened.reached == Reached.LIKELY):
            return in_full(screened, check_assembly(assembly, scheme, cancelled=cancelled, tolerance=HASTY), goal)
        return screened
    except InputError as error:
        return unbuilt(str(error))


def _screened(trial: Trial, scheme: Scheme, assembly: Assembly, goal: Goal, screens: Screens, stop: Cancel) -> Trial:
    structure = assembly.structures[0]
    work = trial.work
    measured = ()
    if screens.geometry:
        measured = survey(structure, assembly.rules).findings
        work += SURVEYING * trial.size
    if faults := faults_in((*assembly.findings, *measured, *new_warnings(measured, goal.warnings)), (), goal.limit):
        return replace(trial, reached=Reached.GEOMETRY, work=work, faults=faults)
    if (
        isinstance(structure.brief, TowerBrief)
        and min(len(structure.of_kind(kind)) for kind in ("base", "head-jack")) == 4
    ):
        return _tower_screened(replace(trial, work=work + trial.size), structure, scheme, goal, stop)
    if structure.is_shoring or not structure.components or not (screens.local or screens.combinations):
        return replace(trial, reached=Reached.LIKELY, work=work)

    design = design_of(Group((structure,)), scheme.conditions)
    work += MODELLING * trial.size
    if screens.local:
        findings, verifications = design.check_locally()
        if faults := faults_in(with_governing(findings, verifications), verifications, goal.limit):
            moves = suggestions(scheme, structure, faults, None, ())
            return replace(trial, reached=Reached.LOCAL, work=work, faults=faults, suggestions=moves)
    problem = _narrowed(design.problem, screens)
    if not problem.combinations or not problem.model.members:
        return replace(trial, reached=Reached.LIKELY, work=work)

    analysis = analyse(problem, cancelled=stop, tolerance=ROUGH, worst_patterns=False)
    work += PROBING * trial.size
    findings, verifications = design.check_frame(analysis)
    if not (faults := faults_in(with_governing(findings, verifications), verifications, goal.limit)):
        return replace(trial, reached=Reached.LIKELY, work=work)
    outcomes = outcomes_of(analysis)
    work += COLLAPSING * trial.size * sum(each.reacted is None for each in outcomes)
    moves = suggestions(scheme, structure, faults, problem.model.frame.nodes, outcomes)
    names = governing(faults, outcomes)
    return replace(trial, reached=Reached.FRAME, work=work, faults=faults, governing=names, suggestions=moves)


def _tower_screened(trial: Trial, structure: Structure, scheme: Scheme, goal: Goal, stop: Cancel) -> Trial:
    """A load-bearing tower under its given loads, without the search for its rating."""
    try:
        design = design_of(Group((structure,)), scheme.conditions)
        findings, verifications = design.check_frame(analyse(design.problem, cancelled=stop, worst_patterns=False))
    except Unsupported:
        return replace(trial, reached=Reached.LIKELY)  # the full check says what is missing
    faults = faults_in(with_governing(findings, verifications), verifications, goal.limit)
    return replace(trial, reached=Reached.FRAME if faults else Reached.LIKELY, faults=faults)


def in_full(trial: Trial, report: Report, goal: Goal) -> Trial:
    structure = report.assembly.structures[0]
    analysed = report.structures[0]
    warnings = new_warnings(report.findings, goal.warnings)
    faults = (*faults_in(report.findings, report.verifications, goal.limit), *warnings)
    reached = Reached.PASSED if report.verdict == "pass" and not faults else Reached.FRAME
    if not structure.is_shoring and any(map(is_local, faults)):
        reached = Reached.LOCAL
    if any(fault.clause.startswith(("EN 12811-1 4", "EN 12811-1 5", "Scheme")) for fault in faults):
        reached = Reached.GEOMETRY
    if any(each.unit != "kN" for each in warnings):  # a leg's load is the only one that needs an analysis
        reached = Reached.GEOMETRY
    nodes = analysed.skeleton.nodes if analysed.skeleton else None
    return replace(
        trial,
        reached=reached,
        work=trial.work + (RATING if analysed.rating else 1 - BUILDING) * trial.size,
        faults=faults,
        utilisation=highest_utilisation(report),
        governing=governing(faults or report.findings, analysed.outcomes),
        suggestions=suggestions(report.scheme, structure, faults, nodes, analysed.outcomes),
    )
