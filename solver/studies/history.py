"""Every candidate that a search has tried, what that cost, and which candidates can be offered."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from ...model.errors import InputError
from ...model.scheme import Scheme
from ...model.structures.variables import Candidate
from ..report import Report
from .critical_ties import CHECK, TieGuard
from .design_space import DesignSpace
from .pool import WorkerPool
from .ranking import Rank
from .schemes import alone
from .trial import Reached, Screens, Trial, attempt, in_full, unbuilt

GIVEN: Candidate = frozenset()
Bound = Callable[[Candidate], float]  # what a candidate must weigh less than, to be worth checking
MOST_COMBINATIONS = 12
MOST_SUSPECTS = 2  # ties that a screen takes out
# Added to a candidate's weight, in multiples of the given one's, so that each rank comes after those before it.
_PENALTIES = {Rank.REGULAR: 0, Rank.SPECIAL: 1, Rank.LAST_RESORT: 10, Rank.TUBE: 1000, Rank.FIRST_TIES: 10_000}


def kinds_of(candidate: Candidate) -> frozenset[str]:
    """What tells one repair from another. Single ties are not the same repair as a closer pattern."""
    return frozenset(f"single {each.kind}" if each.edits else each.kind for each in candidate)


def _unbounded(_: Candidate) -> float:
    return math.inf


class TrialHistory:
    """`given` is the check of the structure as it was given. `tell` hears of each candidate as it is tried."""

    def __init__(
        self, space: DesignSpace, given: Report, pool: WorkerPool, wanted: int, tell: Callable[[Candidate], None]
    ) -> None:
        self._space = space
        self._given = given
        self.ties = None if space.goal.allow_critical_ties else TieGuard(given, pool)
        self._pool = pool
        self._wanted = wanted
        self._tell = tell
        self.trials: dict[Candidate, Trial] = {}
        self.work = 0.0
        self._screens = Screens()
        self._screened_with: dict[Candidate, Screens] = {}

    def open(self, always_local: bool) -> Trial:
        """Tries the candidate that was given. From then on, a screen is used only once it has something to catch."""
        self.screen([GIVEN])
        self._screens = Screens(geometry=False, local=always_local or self.trials[GIVEN].reached <= Reached.LOCAL)
        if self.trials[GIVEN].reached == Reached.LIKELY:
            self.trials[GIVEN] = in_full(self.trials[GIVEN], self._given, self._space.goal)
        self._learn(self.trials[GIVEN])
        return self.trials[GIVEN]

    def screen(self, candidates: Iterable[Candidate], heaviest: Bound = _unbounded) -> None:
        def is_open(candidate: Candidate) -> bool:
            trial = self.trials.get(candidate)
            if trial is None or trial.reached == Reached.HEAVY:
                return trial is None or trial.weight < heaviest(candidate)
            return trial.reached == Reached.LIKELY and self._screened_with[candidate] != self._screens

        self._attempt([candidate for candidate in candidates if is_open(candidate)], self._screens, heaviest)

    def prove(self, candidate: Candidate) -> bool:
        if self.trials[candidate].reached == Reached.LIKELY:
            self._attempt([candidate], None, _unbounded)
        return self.trials[candidate].reached == Reached.PASSED

    def offers(self) -> list[Candidate]:
        """The best first, each of other kinds than those before it. All have passed the full check."""
        if self._wanted == 1:
            passed = (candidate for candidate, trial in self.trials.items() if trial.reached == Reached.PASSED)
            return sorted(passed, key=self.order)[:1]
        offers: list[Candidate] = []
        for candidate in self._lean():
            if not self.repeats(candidate, offers):
                offers.append(candidate)
        return offers[: self._wanted]

    def spares(self) -> list[Candidate]:
        """Other candidates that passed, each the lightest of its own mixture of kinds."""
        mixtures = {kinds_of(candidate): candidate for candidate in reversed(self._lean())}
        return sorted((each for each in mixtures.values() if each not in self.offers()), key=self.order)

    def _lean(self) -> list[Candidate]:
        """However light, a repair is not offered with a change that it can do without."""
        passed = [candidate for candidate, trial in self.trials.items() if trial.reached == Reached.PASSED]
        return sorted(
            (candidate for candidate in passed if not any(other < candidate for other in passed)), key=self.order
        )

    @staticmethod
    def repeats(candidate: Candidate, offers: Iterable[Candidate]) -> bool:
        return any(kinds_of(each) <= kinds_of(candidate) for each in offers)

    def heaviest(self, candidate: Candidate) -> float:
        """What a candidate must weigh less than, to be offered."""
        offers = self.offers()
        rivals = [each for each in offers if self.repeats(candidate, [each])] + offers[self._wanted - 1 :]
        return min((self.trials[each].weight - 1e-3 for each in rivals), default=math.inf)

    def nearest(self) -> Candidate:
        """The candidate that came nearest to passing."""
        failed = [candidate for candidate, trial in self.trials.items() if trial.fails]
        return min(
            failed,
            key=lambda candidate: (-self.trials[candidate].reached, self.trials[candidate].excess),
            default=GIVEN,
        )

    def order(self, candidate: Candidate) -> tuple[float, int]:
        """Of two that weigh the same, the one with fewer changes is first."""
        return round(self.trials[candidate].weight, 1), len(candidate)

    def _attempt(self, candidates: Sequence[Candidate], screens: Screens | None, heaviest: Bound) -> None:
        space = self._space
        jobs = {}
        for candidate in candidates:
            reshapes = any(each.moves_the_grid or each.kind == "decks" or each.strength < 1 for each in candidate)
            own = replace(screens, geometry=True) if screens and reshapes else screens
            try:
                scheme = alone(space.apply(candidate), space.name)
            except InputError as error:
                self.trials[candidate] = unbuilt(str(error))
            else:
                jobs[candidate] = (scheme, space.goal, own, heaviest(candidate) - self._penalty(candidate))
        if jobs:
            self._tell(next(iter(jobs)))
        for candidate, trial in zip(jobs, self._pool.run(attempt, list(jobs.values())), strict=True):
            trial = self._with_ties_judged(candidate, jobs[candidate][0], trial)
            self.trials[candidate] = replace(trial, weight=trial.weight + self._penalty(candidate))
            self.work += trial.work
            self._screened_with[candidate] = self._screens
            if screens is None:
                self._learn(trial)

    def _with_ties_judged(self, candidate: Candidate, scheme: Scheme, trial: Trial) -> Trial:
        space = self._space
        if space.untied and trial.ties and Rank.FIRST_TIES not in space.ranks_in(candidate):
            return unbuilt("It would tie a scaffold that has no ties.")
        if not (self.ties and candidate) or trial.reached < Reached.LIKELY:
            return trial
        return self.ties.judged(candidate, scheme, trial, self._screens.ties, trial.reached == Reached.LIKELY)

    def _penalty(self, candidate: Candidate) -> float:
        """No saving is worth a later rank, or a further step in a variable of last resort."""
        if not candidate:
            return 0.0
        ranks = sum(_PENALTIES[rank] for rank in self._space.ranks_in(candidate))
        return self.trials[GIVEN].weight * (ranks + _PENALTIES[Rank.LAST_RESORT] * self._space.intrusion(candidate))

    def _learn(self, trial: Trial) -> None:
        """Whatever the full check finds governing is tried first on later candidates."""
        known = self._screens
        failing = trial.governing[:2] if trial.faults else ()
        names = (*failing, *known.combinations, *trial.governing)
        critical = (trial.anchors[fault.components[0]] for fault in trial.faults if fault.check == CHECK)
        self._screens = Screens(
            known.geometry or trial.reached == Reached.GEOMETRY,
            known.local or trial.reached == Reached.LOCAL,
            tuple(dict.fromkeys(names))[:MOST_COMBINATIONS],
            known.collapses or trial.collapses,
            tuple(dict.fromkeys((*critical, *known.ties)))[:MOST_SUSPECTS],
        )
