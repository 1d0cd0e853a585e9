"""Repair and lighten: the layouts that a search finds, put together as whole schemes that have passed."""

from collections.abc import Sequence
from dataclasses import dataclass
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
from .design_space import DesignSpace
from .history import GIVEN
from .locks import check_locks
from .pool import WorkerPool
from .schemes import alone, built
from .search import Search
from .summary import Summary, figure, signed
from .trial import Cancel, Goal, Reached, faults_in, highest_utilisation, weight_of

USUAL_LIMIT = 0.9  # of lightening
# Lightening rearranges the gear that the user chose, and leaves the working area as it is.
_NOT_LIGHTENED = ("tube", "decks", "side-protection", "brick-guards", "edits")


@dataclass(frozen=True)
class Proposal:
    """A whole scheme that has passed the full check."""

    scheme: Scheme
    changes: tuple[str, ...]  # a sentence each
    added_mass: float  # kg, negative if it is lighter
    added_ties: int
    utilisation: float | None  # the highest
    added_cost: float | None = None  # if a price list was given


def _row(number: int, offer: Proposal) -> tuple[str, ...]:
    changes = " ".join(offer.changes)
    cells = (str(number), changes, signed(offer.added_mass), signed(offer.added_ties), figure(offer.utilisation))
    return cells if offer.added_cost is None else (*cells, signed(offer.added_cost, 2))


@dataclass(frozen=True)
class Proposals:
    """What repair or lighten found."""

    scheme: Scheme  # as it was given
    lightening: bool
    limit: float
    passes: bool  # as it was given, within the limit
    offers: tuple[Proposal, ...]  # the lightest first
    tried: tuple[str, ...]  # on each structure that was searched
    # With no offer for a scheme that does not pass: why, and what fails in the layouts that came nearest.
    reasons: tuple[str, ...] = ()
    faults: tuple[Finding, ...] = ()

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
        rows = tuple(_row(number, offer) for number, offer in enumerate(self.offers, 1))
        still = (f"Still failing: {fault.title.lower()} ({fault.clause}). {fault.message}" for fault in self.faults)
        notes = (*self.reasons, *still, *self.tried)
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
        }


def repair(scheme: Scheme, crew: WorkerPool | None = None, *, limit: float = 1.0) -> Proposals:
    """Up to three different repairs that leave no structural utilisation over `limit`."""
    return _propose(scheme, crew or WorkerPool(), Goal(limit), False)


def lighten(
    scheme: Scheme, limit: float = USUAL_LIMIT, crew: WorkerPool | None = None, *, prices: Yard | None = None
) -> Proposals:
    """The lightest layout found with no structural utilisation over `limit`, or with `prices` the cheapest."""
    return _propose(scheme, crew or WorkerPool(), Goal(limit, prices), True)


def _propose(scheme: Scheme, pool: WorkerPool, goal: Goal, lightening: bool) -> Proposals:
    if not 0.1 <= goal.limit <= 1:
        raise InputError(f"the utilisation to stay under must be from 0.1 to 1, but is {goal.limit:g}.")
    assembly = built(scheme)
    check_locks(scheme, assembly)
    if not weight_of(assembly, scheme, goal) > 0:
        raise InputError("its gear costs or weighs nothing. For hired gear, give 'hire_weeks' under [estimate].")
    searches: list[Search] = []
    found: list[list[Candidate]] = []
    for number, structure in enumerate(assembly.structures):

        def tell(share: float, step: str, done: int = number) -> None:
            pool.tell(0.97 * (done + min(share, 1.0)) / len(assembly.structures), step)

        space = DesignSpace(scheme, assembly, structure.name, goal, _NOT_LIGHTENED if lightening else ())
        searches.append(Search(space, pool, lightening, tell))
        found.append(searches[-1].run())

    passes = all(search.trials[GIVEN].reached == Reached.PASSED for search in searches)
    tried = tuple(
        sentence
        for search in searches
        if lightening or search.trials[GIVEN].reached != Reached.PASSED
        for sentence in (refusal.tried(search.space.name, search.trials), *refusal.without_variables(search.space))
    )
    stuck = [search for search, candidates in zip(searches, found, strict=True) if not candidates]
    offers, faults = (
        ((), _still_failing(stuck, goal, pool)) if stuck else _together(searches, found, assembly, goal, pool)
    )
    nearest = ((search.space, search.history.nearest(), search.trials[search.history.nearest()]) for search in stuck)
    reasons = tuple(reason for each in nearest for reason in refusal.reasons(*each))
    pool.tell(1.0, "Done")
    return Proposals(scheme, lightening, goal.limit, passes and not faults, offers, tried, reasons, faults)


def _checked(scheme: Scheme, goal: Goal, cancelled: Cancel) -> tuple[tuple[Finding, ...], float | None]:
    report = check(scheme, cancelled=cancelled)
    names = {(each.structure, each.check) for each in faults_in(report.findings, report.verifications, goal.limit)}
    faults = (each for each in report.findings if (each.structure, each.check) in names and each.status != "warning")
    return tuple(faults), highest_utilisation(report)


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
            for sentence in search.space.describe(candidate)
        )
        mass = sum(search.trials[candidate].mass for search, candidate in pairs) - given.mass
        ties = sum(search.trials[candidate].ties - search.trials[GIVEN].ties for search, candidate in pairs)
        cost = weight_of(build(scheme), scheme, goal) - weight_of(given, scheme, goal) if goal.prices else None
        offers.append(Proposal(scheme, changes, mass, ties, utilisation, cost))
    return tuple(offers), () if offers else results[0][0]


def _still_failing(stuck: Sequence[Search], goal: Goal, pool: WorkerPool) -> tuple[Finding, ...]:
    """By the full check, since a screen stops at the first fault."""
    pool.tell(0.97, "Checking the nearest layout")
    jobs = [(alone(each.space.apply(each.history.nearest()), each.space.name), goal) for each in stuck]
    return tuple(fault for faults, _ in pool.run(_checked, jobs) for fault in faults)
