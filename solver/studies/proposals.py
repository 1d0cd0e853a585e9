"""Repair and lighten: the layouts that a search finds, put together as whole schemes that have passed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...model.assembly import Assembly
from ...model.builder import build
from ...model.errors import InputError
from ...model.estimating.yard import Yard
from ...model.findings import Finding
from ...model.scheme import Scheme
from ...model.structures.variables import Candidate
from ..pipeline import check
from . import refusal
from .aiming import AIM, Found, search_structure
from .critical_ties import MOST_TRIED
from .history import GIVEN
from .locks import check_locks
from .pool import WorkerPool
from .ranking import net_price, why_unusable
from .schemes import alone, built
from .search import Search
from .summary import Summary, figure, signed
from .trial import Cancel, Goal, Reached, faults_in, highest_utilisation, weight_of

USUAL_LIMIT = AIM  # of lightening
FIRST_TIES = "This changes the brief: the scaffold had no ties, and nothing was found that lets it stand without them."


@dataclass(frozen=True)
class Proposal:
    """A whole scheme that has passed the full check."""

    scheme: Scheme
    changes: tuple[str, ...]  # a sentence each
    added_mass: float  # kg, negative if it is lighter
    added_ties: int
    utilisation: float | None  # the highest
    added_cost: float | None = None  # if there are prices for all of it
    changes_brief: bool = False  # it ties a structure that had no ties


def _row(number: int, offer: Proposal, priced: bool) -> tuple[str, ...]:
    changes = " ".join(offer.changes)
    cells = (str(number), changes, signed(offer.added_mass), signed(offer.added_ties), figure(offer.utilisation))
    return (*cells, "not priced" if offer.added_cost is None else signed(offer.added_cost, 2)) if priced else cells


@dataclass(frozen=True)
class Proposals:
    """What repair or lighten found."""

    scheme: Scheme  # as it was given
    lightening: bool
    limit: float
    passes: bool  # as it was given, within the limit
    offers: tuple[Proposal, ...]  # the best first
    tried: tuple[str, ...]  # on each structure that was searched
    # With no offer for a scheme that does not pass: why, and what fails in the layouts that came nearest.
    reasons: tuple[str, ...] = ()
    faults: tuple[Finding, ...] = ()
    remarks: tuple[str, ...] = ()  # on the offers

    @property
    def summary(self) -> Summary:
        within = f" with no utilisation over {self.limit:g}" if self.limit < 1 else ""
        priced = any(offer.added_cost is not None for offer in self.offers)
        if self.offers and self.lightening:
            headline = f"The {'cheapest' if priced else 'lightest'} layout found that passes{within}."
        elif self.offers:
            count = len(self.offers)
            headline = f"{count} repair{'s pass' if count > 1 else ' passes'} the full check{within}."
        elif self.passes:
            headline = f"It passes{within}, " + (
                "and nothing lighter was found." if self.lightening else "so it needs no repair."
            )
        else:
            headline = f"No {'layout' if self.lightening else 'repair'} was found that passes{within}."
        columns = ["No.", "Changes", "Added mass, kg", "Added ties", "Highest utilisation"]
        if priced:
            columns.append("Added cost")
        rows = tuple(_row(number, offer, priced) for number, offer in enumerate(self.offers, 1))
        still = (f"Still failing: {fault.title.lower()} ({fault.clause}). {fault.message}" for fault in self.faults)
        notes = (*self.remarks, *self.reasons, *still, *self.tried)
        passed = self.passes or bool(self.offers)
        return Summary(
            "Lighten" if self.lightening else "Repair", "", passed, headline, tuple(columns), rows, notes=notes
        )

    def to_json(self) -> dict[str, Any]:
        return {
            "passes": self.passes,
            "limit": self.limit,
            "offers": [{key: value for key, value in vars(offer).items() if key != "scheme"} for offer in self.offers],
            "reasons": self.reasons,
            "faults": [
                {key: getattr(each, key) for key in ("structure", "check", "clause", "message")} for each in self.faults
            ],
            "tried": self.tried,
            "remarks": self.remarks,
        }


def repair(
    scheme: Scheme,
    crew: WorkerPool | None = None,
    *,
    limit: float = 1.0,
    prices: Yard | None = None,
    allow_critical_ties: bool = False,
) -> Proposals:
    """Up to three different repairs that leave no structural utilisation over `limit`, in a designer's order."""
    unusable = why_unusable(built(scheme), prices, scheme.estimate) if prices else ""
    goal = Goal(limit, None if unusable else prices, allow_critical_ties=allow_critical_ties)
    found = _propose(scheme, crew or WorkerPool(), goal)
    if not (unusable and found.offers):
        return found
    return replace(found, remarks=(*found.remarks, f"The prices were not used to put these in order. {unusable}"))


def lighten(
    scheme: Scheme,
    limit: float = USUAL_LIMIT,
    crew: WorkerPool | None = None,
    *,
    prices: Yard | None = None,
    allow_critical_ties: bool = False,
) -> Proposals:
    """The lightest layout found with no structural utilisation over `limit`, or with `prices` the cheapest."""
    goal = Goal(limit, prices, lightening=True, allow_critical_ties=allow_critical_ties)
    return _propose(scheme, crew or WorkerPool(), goal)


def _propose(scheme: Scheme, pool: WorkerPool, goal: Goal) -> Proposals:
    if not 0.1 <= goal.limit <= 1:
        raise InputError(f"the utilisation to stay under must be from 0.1 to 1, but is {goal.limit:g}.")
    assembly = built(scheme)
    check_locks(scheme, assembly)
    if not weight_of(assembly, scheme, goal) > 0:
        raise InputError("its gear costs or weighs nothing. For hired gear, give 'hire_weeks' under [estimate].")
    results: list[Found] = []
    for number, structure in enumerate(assembly.structures):

        def tell(share: float, step: str, done: int = number) -> None:
            pool.tell(0.97 * (done + min(share, 1.0)) / len(assembly.structures), step)

        results.append(search_structure(scheme, assembly, structure.name, goal, pool, tell))

    searches = [each.search for each in results]
    found = [each.candidates for each in results]
    passes = all(search.trials[GIVEN].reached == Reached.PASSED for search in searches)
    tried = tuple(
        sentence
        for search, result in zip(searches, results, strict=True)
        if goal.lightening or search.trials[GIVEN].reached != Reached.PASSED
        for sentence in (refusal.tried(search.space.name, result.tried), *refusal.without_variables(search.space))
    )
    stuck = [search for search, candidates in zip(searches, found, strict=True) if not candidates]
    offers, faults = (
        ((), _still_failing(stuck, goal, pool)) if stuck else _together(searches, found, assembly, goal, pool)
    )
    nearest = ((search.space, search.history.nearest(), search.trials[search.history.nearest()]) for search in stuck)
    reasons = tuple(reason for each in nearest for reason in refusal.reasons(*each))
    pool.tell(1.0, "Done")
    remarks = tuple(remark for each in results for remark in _remarks(each, goal)) if offers else ()
    return Proposals(
        scheme, goal.lightening, goal.limit, passes and not faults, offers, tried, reasons, faults, remarks
    )


def _remarks(found: Found, goal: Goal) -> Iterator[str]:
    search = found.search
    name = search.space.name
    trials = {each: search.trials[each] for each in found.candidates if each}
    if trials and not goal.lightening and (trials[found.candidates[0]].utilisation or 0.0) > AIM:
        yield f"{name}: the first repair leaves a utilisation over {AIM:g}, so it has little to spare."
    guard = search.history.ties
    if guard and any(len(guard.in_doubt(each, trial.anchors)) > MOST_TRIED for each, trial in trials.items()):
        yield (
            f"{name}: only the {MOST_TRIED} ties with the least help from their neighbours were taken out in turn, to "
            "see that none has become critical. The study of tie removal tries them all."
        )


def _added_cost(scheme: Scheme, given: Assembly, goal: Goal) -> float | None:
    if not goal.prices:
        return None
    try:
        return net_price(build(scheme), goal.prices, scheme.estimate) - net_price(given, goal.prices, scheme.estimate)
    except InputError:
        return None  # an item has no price


def _checked(scheme: Scheme, goal: Goal, cancelled: Cancel) -> tuple[tuple[Finding, ...], float | None]:
    report = check(scheme, cancelled=cancelled)
    names = {(each.structure, each.check) for each in faults_in(report.findings, report.verifications, goal.limit)}
    faults = (each for each in report.findings if (each.structure, each.check) in names and each.status != "warning")
    return tuple(faults), highest_utilisation(report)


def _changes_brief(search: Search, candidate: Candidate) -> bool:
    return search.space.untied and search.trials[candidate].ties > 0


def _sentences(search: Search, candidate: Candidate) -> tuple[str, ...]:
    changes = search.space.describe(candidate)
    return (*changes, FIRST_TIES) if _changes_brief(search, candidate) else changes


def _together(
    searches: Sequence[Search], found: Sequence[list[Candidate]], given: Assembly, goal: Goal, pool: WorkerPool
) -> tuple[tuple[Proposal, ...], tuple[Finding, ...]]:
    """The first repair of each structure together, then the second, and so on."""
    plans = [
        [candidates[min(rank, len(candidates) - 1)] for candidates in found] for rank in range(max(map(len, found)))
    ]
    schemes = []
    for plan in plans:
        schemes.append(searches[0].space.scheme)
        for search, candidate in zip(searches, plan, strict=True):
            schemes[-1] = search.space.apply(candidate, schemes[-1])
    if len(searches) == 1:  # its full check was that of the whole scheme
        results = [((), searches[0].trials[candidate].utilisation) for candidate in found[0]]
    else:
        pool.tell(0.97, "Checking the structures together")
        results = pool.run(_checked, [(scheme, goal) for scheme in schemes])
    offers = []
    for plan, scheme, (faults, utilisation) in zip(plans, schemes, results, strict=True):
        if faults or not any(plan):
            continue
        pairs = list(zip(searches, plan, strict=True))
        changes = tuple(
            f"{search.space.name}: {sentence}" if len(searches) > 1 else sentence
            for search, candidate in pairs
            for sentence in _sentences(search, candidate)
        )
        mass = sum(search.trials[candidate].mass for search, candidate in pairs) - given.mass
        ties = sum(search.trials[candidate].ties - search.trials[GIVEN].ties for search, candidate in pairs)
        new_brief = any(_changes_brief(*pair) for pair in pairs)
        offers.append(Proposal(scheme, changes, mass, ties, utilisation, _added_cost(scheme, given, goal), new_brief))
    return tuple(offers), () if offers else results[0][0]


def _still_failing(stuck: Sequence[Search], goal: Goal, pool: WorkerPool) -> tuple[Finding, ...]:
    """By the full check, since a screen stops at the first fault."""
    pool.tell(0.97, "Checking the nearest layout")
    jobs = [(alone(each.space.apply(each.history.nearest()), each.space.name), goal) for each in stuck]
    return tuple(fault for faults, _ in pool.run(_checked, jobs) for fault in faults)
