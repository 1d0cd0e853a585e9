"""Finds the added loads that move a base furthest.

Influence lines know nothing of what happens once a base has slipped or lifted. So where one has, the combination is
changed in one thing at a time, for as long as that moves a base further.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...model.design_values import GREATEST_LIFT, GREATEST_SLIP
from ..actions.combination import Combination
from ..actions.free_loads import Pattern
from ..frame import Solved, Unstable
from .problem import Problem

# The search starts from this many combinations, if they move a base by this share of its limit.
STARTS = 3
NOTICEABLE = 0.02
LEAST_GAIN = 0.005
NEAREST_LOADS = 12  # to the base that moves most, which are tried singly

Solve = Callable[[Sequence[Combination]], Sequence[Solved | Unstable]]


@dataclass(frozen=True)
class Trial:
    parent: Combination
    pattern: Pattern
    movement: float  # the utilisation of the base that slips or lifts most
    base: int


def _trial(parent: Combination, pattern: Pattern, outcome: Solved | Unstable, bases: int) -> Trial:
    if isinstance(outcome, Unstable):
        return Trial(parent, pattern, np.inf, 0)
    x, y, z = 1000 * outcome.support_deformations[:bases, :3].T
    movements = np.maximum(np.hypot(x, y) / GREATEST_SLIP, z / GREATEST_LIFT).round(6)
    return Trial(parent, pattern, float(movements.max()), int(movements.argmax()))


def _other_loads(problem: Problem, trial: Trial) -> list[tuple[Combination, Pattern]]:
    """With the decks empty, or with one added load changed. Those are a pattern's last choices, of two options each."""
    model = problem.model
    picks = trial.pattern.picks
    decks = len(picks) - len(model.structure.loads)
    distances = np.linalg.norm(
        [load.at for load in model.structure.loads] - np.array(model.bases[trial.base].start), axis=1
    )
    nearest = (decks + np.argsort(distances.round(6), kind="stable")[:NEAREST_LOADS]).tolist()
    others = [(0,) * decks + picks[decks:], *((*picks[:n], 1 - picks[n], *picks[n + 1 :]) for n in nearest)]
    return [(trial.parent, replace(trial.pattern, picks=each)) for each in others if each != picks]


def _other_winds(problem: Problem, trial: Trial) -> list[tuple[Combination, Pattern]]:
    """The same loads with the least weight, under each horizontal action."""
    light = {each.variant: each for each in problem.combinations if each.variant and each.is_light}.values()
    return [(each, replace(each.pattern, picks=trial.pattern.picks)) for each in light if each.pattern]


def worse_for_bases(problem: Problem, results: Sequence[Solved], solve: Solve) -> Trial | None:
    """One that moves a base further than any of the problem's own combinations does."""
    bases = len(problem.model.bases)
    if not (bases and problem.model.structure.loads):
        return None

    def best(now: Trial, changes: Sequence[tuple[Combination, Pattern]]) -> Trial:
        outcomes = solve([replace(parent, pattern=pattern) for parent, pattern in changes])
        trials = (_trial(*change, outcome, bases) for change, outcome in zip(changes, outcomes, strict=True))
        better = [each for each in trials if each.movement > now.movement + LEAST_GAIN]
        return max(better, key=lambda each: each.movement, default=now)

    def climb(now: Trial) -> Trial:
        while now.movement <= 1 and (higher := best(now, _other_loads(problem, now))) is not now:
            now = higher
        return now

    solved = zip(problem.combinations, results, strict=True)
    trials = [_trial(each, each.pattern, result, bases) for each, result in solved if each.pattern and each.variant]
    trials = sorted((each for each in trials if each.movement > NOTICEABLE), key=lambda each: -each.movement)
    if not trials or trials[0].movement > 1:
        return None
    # The worst of each pattern, since like patterns lead to the same place.
    starts = [each for each in trials if each is next(other for other in trials if other.pattern == each.pattern)]
    worst = max(map(climb, starts[:STARTS]), key=lambda each: each.movement)
    if (turned := best(worst, _other_winds(problem, worst))) is not worst:
        worst = climb(turned)
    return worst if worst.movement > trials[0].movement else None
