"""Erection stages (EN 12811-1 6.1.1): the scaffold at each lift as it goes up, before that lift's ties are in."""

from dataclasses import dataclass, replace
from typing import Any

from ...model.assembly import Component, Structure
from ...model.errors import InputError
from ...model.scheme import Scheme
from ...model.site.keys import Wind
from ..actions.wind import WORKING_PRESSURE
from ..idealise.groups import Group
from ..verify import verify
from .pool import WorkerPool
from .schemes import built
from .summary import Summary, figure
from .trial import Cancel, faults_in, reason_for

# For the erectors and the tubes that they have with them (assumed).
ERECTION_CLASS = 2


@dataclass(frozen=True)
class Condition:
    passes: bool
    utilisation: float | None  # None with no equilibrium
    reason: str  # what fails


@dataclass(frozen=True)
class StageResult:
    structure: str
    lift: int
    level: float
    ties: int  # in place
    erecting: Condition  # in the working wind, under the erectors' load
    left: Condition  # under all the scheme's loads, with its maximum wind


@dataclass(frozen=True)
class Erection:
    scheme: Scheme
    load_class: int
    stages: tuple[StageResult, ...]
    not_covered: tuple[str, ...]  # the names of falsework and load-bearing towers

    @property
    def passes(self) -> bool:
        return bool(self.stages) and not self.not_covered and all(stage.erecting.passes for stage in self.stages)

    @property
    def summary(self) -> Summary:
        count = len(self.stages)
        failing = [stage for stage in self.stages if not stage.erecting.passes]
        exposed = sum(not stage.left.passes for stage in self.stages)
        if failing:
            headline = f"{len(failing)} of {count} stages fail while being erected. They need temporary ties or rakers."
        elif count:
            headline = f"All {count} stages pass while being erected."
            if exposed:
                headline += f" {exposed} of them must not be used, or left standing, as they are."
        else:
            headline = "No stage was checked."

        def shown(condition: Condition) -> str:
            return f"{'Passes' if condition.passes else 'Fails'} {figure(condition.utilisation)}".strip()

        rows = tuple(
            (
                *(stage.structure, str(stage.lift), f"{stage.level:.2f}", str(stage.ties)),
                *(shown(stage.erecting), shown(stage.left), stage.erecting.reason or stage.left.reason),
            )
            for stage in self.stages
        )
        method = [
            "At each stage that lift is complete except for its ties. Standards stand above it to their next joint, "
            "and cladding is hung only up to the highest ties that are in.",
            f"Being erected: the working wind of {WORKING_PRESSURE:g} kN/m² (6.2.7.4.2), and load class "
            f"{self.load_class} at most on the decks (assumed). Left standing: all the scheme's loads and its "
            "maximum wind.",
            "Only strength and stability are checked. Keeping the erectors from falling is for the method statement.",
        ]
        notes = method if count else []
        notes += [f"{name} is not checked: the stages of shoring are not modelled." for name in self.not_covered]
        return Summary(
            "Erection stages",
            "EN 12811-1 6.1.1",
            self.passes,
            headline,
            ("Structure", "Lift", "Level, m", "Ties in", "Being erected", "Left standing", "What fails"),
            rows,
            frozenset(place for place, stage in enumerate(self.stages) if not stage.erecting.passes),
            tuple(notes),
            "{0}, lift {1}",
        )

    def to_json(self) -> dict[str, Any]:
        stages = [vars(s) | {"erecting": vars(s.erecting), "left": vars(s.left)} for s in self.stages]
        return {"passes": self.passes, "load_class": self.load_class, "stages": stages, "not_covered": self.not_covered}


def erection_stages(scheme: Scheme, crew: WorkerPool | None = None, *, load_class: int = ERECTION_CLASS) -> Erection:
    """`load_class` is the most that the decks carry while it is being erected."""
    pool = crew or WorkerPool()
    assembly = built(scheme)
    if not 1 <= load_class <= 6:
        raise InputError(f"the load class during erection must be from 1 to 6, but is {load_class}.")
    if fault := next((each for each in assembly.findings if each.status != "warning"), None):
        raise InputError(f"{fault.message} {fault.advice}")
    jobs = [
        (scheme, number, lift, load_class)
        for number, structure in enumerate(assembly.structures)
        if not structure.is_shoring
        for lift in range(1, max(len(run.levels) for run in structure.runs) + 1)
    ]
    pool.tell(0.0, "The first lift")
    stages = pool.run(_stage, jobs, lambda done: pool.tell(done / len(jobs), f"{done} of {len(jobs)} stages"))
    return Erection(scheme, load_class, tuple(stages), tuple(s.name for s in assembly.structures if s.is_shoring))


def as_far_as(structure: Structure, lift: int) -> Structure:
    """What stands when a lift is complete but for its ties. Nothing stays that is fixed to what is not yet there."""
    level = max(run.levels[lift - 1] for run in structure.runs if len(run.levels) >= lift)
    anchors = [anchor for anchor in structure.of_kind("anchor") if anchor.lift < lift]
    tied = max((anchor.lift for anchor in anchors), default=0)

    def is_up(part: Component) -> bool:
        if part.kind in ("tie", "anchor"):
            return part.lift < lift
        if part.kind == "cladding":
            return part.lift <= tied
        if part.kind == "standard":
            # One that starts above the deck is up only if it carries this lift's guardrails.
            return min(part.start[2], part.end[2]) < level or part.id in posts
        # A tube that passes several lifts, such as a raker, is there once its head can be fixed.
        return part.kind in ("coupler", "base", "sole-board", "kentledge") or part.lift <= lift

    rails = {part.id for part in structure.of_kind("guardrail", "toeboard", "gate") if part.lift <= lift}
    posts = {name for coupler in structure.of_kind("coupler") if rails & set(coupler.joins) for name in coupler.joins}
    up = {part.id for part in structure.components if is_up(part)}
    while fallen := {name for name in up if not up.issuperset(structure.by_id[name].joins)}:
        up -= fallen
    return replace(
        structure,
        components=tuple(part for part in structure.components if part.id in up),
        runs=tuple(replace(run, levels=run.levels[:lift]) for run in structure.runs),
        loads=tuple(load for load in structure.loads if load.component in up and load.at[2] <= level + 0.1),
    )


def with_load_class(structure: Structure, load_class: int, *, at_most: bool = False) -> Structure:
    """The same components under another class. Unless `at_most`, a loading bay or a deck keeps its own class."""

    def reclassed(part: Component) -> Component:
        if part.load_class is None:
            return part
        if at_most:
            return replace(part, load_class=min(part.load_class, load_class))
        has_its_own = part.load_class != structure.load_class or "/loading" in part.id
        return part if has_its_own else replace(part, load_class=load_class)

    return replace(
        structure,
        components=tuple(map(reclassed, structure.components)),
        load_class=min(structure.load_class, load_class) if at_most else load_class,
    )


def _condition(structure: Structure, scheme: Scheme, cancelled: Cancel) -> Condition:
    verified = verify(Group((structure,)), scheme.conditions, cancelled=cancelled)
    faults = faults_in(verified.findings, (), 1.0)
    stands = not any(each.provisional for each in verified.verifications)
    figures = [each.utilisation for each in faults if each.utilisation]
    figures += [float(each.utilisation.max()) for each in verified.verifications]
    reason = reason_for(faults)
    return Condition(not faults, max(figures, default=None) if stands else None, reason)


def _stage(scheme: Scheme, number: int, lift: int, load_class: int, cancelled: Cancel) -> StageResult:
    structure = as_far_as(built(scheme).structures[number], lift)
    # With a maximum wind no stronger than the working wind, the out-of-service combinations stand for a pause in work.
    pressure = WORKING_PRESSURE if scheme.wind.pressure is None else min(scheme.wind.pressure, WORKING_PRESSURE)
    wind = Wind.model_validate({"pressure": pressure, "enclosure_coefficients": scheme.wind.enclosure_coefficients})
    calm = scheme.model_copy(update={"wind": wind, "site": scheme.site.model_copy(update={"snow": 0.0})})
    bare = replace(structure, loaded_lifts=1, loads=tuple(load for load in structure.loads if load.permanent))
    erecting = _condition(with_load_class(bare, load_class, at_most=True), calm, cancelled)
    level = max(run.levels[-1] for run in structure.runs)
    ties = len(structure.of_kind("anchor"))
    return StageResult(structure.name, lift, level, ties, erecting, _condition(structure, scheme, cancelled))
