"""The search for the candidates of one structure that pass, and that a designer would put first.

It climbs from fault to cure until a candidate passes, and steps back from there while it still does. Then it follows up
the near misses, and looks for repairs of other kinds. Nothing in it depends on time or on the number of processes.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ...model.structures.variables import Candidate
from ..report import Report
from .design_space import DesignSpace
from .history import GIVEN, TrialHistory
from .moves import moves, steps_back
from .pool import WorkerPool
from .ranking import Rank
from .refusal import beyond_repair
from .trial import Reached, Trial

MOST_REPAIRS = 3
ALLOWANCE = 12.0  # full checks, after which the search for something better stops
IMPROVING = 0.5  # the share of the allowance after which the first repair is no longer improved
VARYING = 0.8  # the share after which no repair of a new kind is started
# A small structure is searched as if it had this many components, since its checks are quick.
LEAST_SIZE = 1200
BATCH = 4  # candidates that are tried side by side
DEAD_ENDS = 3
# The share of its excess that a candidate must lose for a move to be followed up.
LEAST_GAIN = 0.02
LEAST_DESPERATE_GAIN = 0.08
# A move that gains this much is followed at once, before the other moves are tried.
GOOD_GAIN = 0.6


@dataclass(frozen=True)
class Stage:
    """Of the search for anything that passes. It is begun only if the stages before it have found nothing."""

    ranks: frozenset[Rank]  # of the changes that it may make
    work: float  # full checks, after which it gives up
    blind: bool = False  # at a dead end, it also tries variables that are not known to help


class Search:
    """`given` is the check of the structure as it was given."""

    def __init__(self, space: DesignSpace, given: Report, pool: WorkerPool, tell: Callable[[float, str], None]) -> None:
        self.space = space
        self._lightening = lightening = space.goal.lightening
        self._ranks = frozenset(Rank)
        self._blind = False
        self._tell = tell
        self._wanted = 1 if lightening else MOST_REPAIRS
        self.history = TrialHistory(space, given, pool, self._wanted, self._announce)
        self.trials = self.history.trials
        self._size = max(len(space.structure.components), LEAST_SIZE)
        self._allowance = ALLOWANCE * self._size * (2 if lightening else 1)
        self._spent: set[Candidate] = set()  # those whose moves have all been tried
        self._trimmed: set[Candidate] = set()
        self._promising: dict[Candidate, None] = {}  # failures that were better than what they came from

    def run(self, stages: Sequence[Stage]) -> list[Candidate]:
        """The candidates to offer, the best first. Each has passed the full check."""
        history = self.history
        if history.open(self._lightening).reached != Reached.PASSED:
            self._find_any(stages)
        elif self._lightening:
            self._ranks = stages[0].ranks
            self._settle(GIVEN)
        else:
            return [GIVEN]
        if not history.offers():
            return []
        self._explore(IMPROVING, self._could_be_lightest)
        while (count := len(history.offers())) < self._wanted and not self._used(VARYING):
            if not (starts := [each for each in self._open() if not history.repeats(each, history.offers())]):
                break
            start = min(starts, key=lambda each: (bool(each), -self.trials[each].reached, self.trials[each].excess))
            self._climb(start, lambda count=count: len(history.offers()) > count or self._used(), False)
            self._spent.add(start)
        self._explore(1.0, lambda _: True)
        # Falsework is checked in full at every step, so some of what passed has not been trimmed.
        spares = (each for each in history.spares() if each in self._trimmed)
        return sorted([*history.offers(), *spares][: self._wanted], key=history.order)

    def _find_any(self, stages: Sequence[Stage]) -> None:
        history = self.history
        may_tie = self.space.may_get_first_ties
        for stage in stages:
            if history.offers() or (Rank.FIRST_TIES in stage.ranks and not may_tie):
                break
            self._ranks = stage.ranks
            # Nobody would keep a scaffold free of ties by chance changes, such as heavier boards.
            self._blind = stage.blind and (Rank.FIRST_TIES in stage.ranks or not may_tie)
            self._spent.clear()

            def finished(begun: float = history.work, work: float = stage.work) -> bool:
                return bool(history.offers()) or history.work - begun > work * self._largest()

            self._climb(GIVEN, finished, True)
        if Rank.SPECIAL not in self._ranks:
            # They may still be offered, after the regular ones.
            self._ranks |= {Rank.SPECIAL}
            self._spent.clear()

    def _announce(self, candidate: Candidate) -> None:
        # Until there is an offer, there is no knowing how much is left to do.
        share = self.history.work / self._allowance
        step = " ".join(self.space.describe(candidate)) or "As it stands."
        self._tell(share if self.history.offers() else 0.7 * share / (0.7 + share), f"{self.space.name}: {step}")

    def _largest(self) -> float:
        sizes = (trial.size for trial in self.trials.values() if trial.reached > Reached.HEAVY)
        return max([self._size / 3, *sizes])

    def _used(self, share: float = 1.0) -> bool:
        return self.history.work >= share * self._allowance

    def _stepped_back(self, candidate: Candidate) -> Candidate:
        """The lightest candidate that no screen rejects, of those that steps back from this one reach."""
        refused: set[Candidate] = set()  # changes, as what a step takes away and adds
        while not self._used():
            now = self.trials[candidate]

            def heaviest(step: Candidate, candidate: Candidate = candidate, weight: float = now.weight) -> float:
                if step < candidate and not self._lightening:
                    return math.inf  # a needless change goes, even one that saved mass
                return weight + (0.01 if len(step) < len(candidate) else -0.01)

            steps = [
                each for each in steps_back(self.space, candidate, self._lightening) if each ^ candidate not in refused
            ]
            if not steps:
                break
            self.history.screen(steps[:BATCH], heaviest)
            good = []
            for step in steps[:BATCH]:
                trial = self.trials[step]
                keeps_ties = self._lightening or trial.ties >= min(self.trials[GIVEN].ties, now.ties)
                if trial.reached >= Reached.LIKELY and trial.weight < heaviest(step) and keeps_ties:
                    good.append(step)
                else:
                    refused.add(step ^ candidate)
                    if trial.fails and keeps_ties:
                        self._promising[step] = None
            candidate = min(good, key=self.history.order, default=candidate)
        return candidate

    def _settle(self, candidate: Candidate) -> None:
        """Steps back from a candidate that no screen rejects, and proves where that ends."""
        if not self.history.offers():
            # However long it took to find, the first repair gets its share of trimming.
            self._allowance = max(self._allowance, self.history.work + 0.5 * ALLOWANCE * self.trials[candidate].size)
        while self.trials[candidate].reached >= Reached.LIKELY:
            lightest = self._stepped_back(candidate)
            if self.history.prove(lightest):
                self._trimmed.add(lightest)
                return
            self._promising[lightest] = None
            self.history.screen([candidate])

    def _is_worth_settling(self, candidate: Candidate) -> bool:
        trial = self.trials[candidate]
        could_be_offered = trial.reached == Reached.PASSED or trial.weight < self.history.heaviest(candidate)
        return trial.reached >= Reached.LIKELY and (
            not self.history.offers() or (could_be_offered and not self._used())
        )

    def _expand(
        self, candidate: Candidate, desperate: bool, enough: Callable[[list[Candidate]], bool]
    ) -> list[Candidate]:
        """Tries the moves from a failing candidate until there is `enough`. Gives those that fail by less."""
        trial = self.trials[candidate]
        better: list[Candidate] = []
        least_gain = LEAST_DESPERATE_GAIN if desperate else LEAST_GAIN
        possible = moves(self.space, candidate, trial, desperate, self._blind)
        possible = [move for move in possible if self.space.ranks_in(move) <= self._ranks]
        known, fresh = ([move for move in possible if (move in self.trials) == tried] for tried in (True, False))
        for batch in ([*known, *fresh[:BATCH]], *(fresh[at : at + BATCH] for at in range(BATCH, len(fresh), BATCH))):
            self.history.screen(batch, self.history.heaviest)
            for move in sorted(batch, key=self.history.order):
                if (move not in known or self.trials[move].reached == Reached.LIKELY) and self._is_worth_settling(move):
                    self._settle(move)
            better += [move for move in batch if _gain(trial, self.trials[move]) > least_gain]
            self._promising |= dict.fromkeys(better)
            if fresh and fresh[-1] not in batch and enough(better):
                return better
        self._spent.add(candidate)
        return better

    def _climb(self, candidate: Candidate, finished: Callable[[], bool], may_despair: bool) -> None:
        """Follows the moves that do most good for their weight, and goes back at a dead end."""
        path = [candidate]
        visited = {candidate}
        dead_ends = 0
        offers = self.history.offers()

        def onward(better: list[Candidate]) -> dict[Candidate, float]:
            new = (move for move in better if move not in visited and not self.history.repeats(move, offers))
            return {move: _gain(self.trials[path[-1]], self.trials[move]) for move in new}

        def enough(better: list[Candidate]) -> bool:
            return finished() or max(onward(better).values(), default=0.0) > GOOD_GAIN

        while path and not finished() and dead_ends < DEAD_ENDS:
            trial = self.trials[path[-1]]
            if beyond_repair(self.space, trial):
                return
            gains = onward(self._expand(path[-1], False, enough))
            if not gains and may_despair and not finished():
                gains = onward(self._expand(path[-1], True, enough))
            if not gains:
                dead_ends += 1
                path.pop()
                continue
            worth = {
                move: gain / (abs(self.trials[move].weight - trial.weight) + 0.01 * trial.weight + 1e-9)
                for move, gain in gains.items()
                if gain >= 0.5 * max(gains.values())
            }
            path.append(max(worth, key=worth.__getitem__))
            visited.add(path[-1])

    def _open(self) -> list[Candidate]:
        return [
            candidate
            for candidate in (GIVEN, *self._promising)
            if self.trials[candidate].fails and candidate not in self._spent
            if self.trials[candidate].weight < self.history.heaviest(candidate)
        ]

    def _could_be_lightest(self, candidate: Candidate) -> bool:
        return self.trials[candidate].weight < self.trials[self.history.offers()[0]].weight

    def _prospect(self, candidate: Candidate) -> float:
        """Low for a small change that nearly passes."""
        trial = self.trials[candidate]
        given = self.trials[GIVEN].weight
        datum = self.trials[self.history.offers()[0]].weight if self._lightening else given
        return (abs(trial.weight - datum) + 0.002 * given) * (1 + trial.excess) ** 2

    def _explore(self, share: float, wanted: Callable[[Candidate], bool]) -> None:
        while not self._used(share) and (misses := [each for each in self._open() if wanted(each)]):
            self._expand(min(misses, key=self._prospect), False, lambda _: self._used(share))


def _gain(before: Trial, after: Trial) -> float:
    """The share of a failing candidate's excess that another failing one has lost. Getting further is all of it."""
    if not after.fails or after.reached < before.reached:
        return 0.0
    return 1 + 1 / (1 + after.excess) if after.reached > before.reached else 1 - after.excess / max(before.excess, 1e-9)
