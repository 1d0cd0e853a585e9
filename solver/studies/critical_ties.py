"""Whether a candidate would have a critical tie that the given scheme has not."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from ...model.assembly import Point
from ...model.findings import Finding
from ...model.scheme import Scheme
from ...model.structures.variables import Candidate, Change
from ..highest import is_structural
from ..report import Report
from .pool import WorkerPool
from .schemes import built
from .suggestions import ties_beside
from .ties import TieResult, without_tie
from .trial import Reached, Trial, faults_in, is_local

CHECK = "tie-removal"
MOST_TRIED = 12  # ties of one candidate, since each costs nearly a full check
SAME_TIE = 1.5  # m: a tie that other bays have moved by less than this is still the same one
REMOVAL = 0.7  # the work of taking out one tie, as a share of a full check
BATCH = 4
NEIGHBOURS = 4
# The search is to see a candidate that fails only so as nearer to passing than one that is overloaded.
_JUST_OVER = 1.01
_OF_THE_FRAME = ("ties", "braces", "bays", "lifts", "standards", "tube", "bases")

Anchors = Mapping[str, Point]


def counterparts(anchors: Anchors, given: Anchors) -> dict[str, str]:
    """The given anchor that each one stands for. None stands for two, and an added one has no entry."""
    pairs = sorted((math.dist(at, was), name, old) for name, at in anchors.items() for old, was in given.items())
    found: dict[str, str] = {}
    for distance, name, old in pairs:
        if distance > SAME_TIE:
            break
        if name not in found and old not in found.values():
            found[name] = old
    return found


def _alters_the_frame(change: Change) -> bool:
    """Side protection, boarding, and parts that are put back, leave it as stiff as it was."""
    return change.kind in _OF_THE_FRAME or "boards" in change.keys or change.strength < 1


def _loneliness(at: Point, anchors: Anchors) -> float:
    """Greatest at corners and edges, and beside gaps in the pattern, where other ties can help least."""
    return round(sum(sorted(math.dist(at, other) for other in anchors.values())[: NEIGHBOURS + 1]), 3)


class TieGuard:
    """`given` is the check of the one structure that is being changed."""

    def __init__(self, given: Report, pool: WorkerPool) -> None:
        self._scheme = given.scheme
        self._pool = pool
        self._anchors = {each.id: each.start for each in given.assembly.structures[0].of_kind("anchor")}
        # A frame that fails with all its ties cannot spare any of them.
        faults = faults_in(given.findings, (), 1.0)
        self._frame_fails = any(is_structural(each) and not is_local(each) for each in faults)
        self._was_critical: dict[str, bool] = {}

    def in_doubt(self, candidate: Candidate, anchors: Anchors) -> list[str]:
        """The anchors that could have become critical, the likeliest first."""
        old = counterparts(anchors, self._anchors)
        only_added = self._frame_fails or not any(map(_alters_the_frame, candidate))
        names = (name for name in anchors if not (name in old and (only_added or self._was_critical.get(old[name]))))
        return sorted(names, key=lambda name: -_loneliness(anchors[name], anchors))

    def judged(
        self, candidate: Candidate, scheme: Scheme, trial: Trial, suspects: Sequence[Point], screening: bool
    ) -> Trial:
        """The trial, or a failure in its place. `suspects` are where other candidates have had a critical tie."""
        anchors = trial.anchors
        doubted = self.in_doubt(candidate, anchors)
        nearest = (min(anchors, key=lambda name: math.dist(anchors[name], at)) for at in suspects if doubted)
        first = [name for name in nearest if name in doubted]
        names = list(dict.fromkeys(first if screening else (*first, *doubted)))[:MOST_TRIED]
        for start in range(0, len(names), BATCH):
            batch = names[start : start + BATCH]
            results = self._pool.run(without_tie, [(scheme, 0, name) for name in batch])
            if critical := next((each for each in results if self._is_newly_critical(each, anchors)), None):
                return _failure(scheme, trial, critical, start + len(batch))
        # A proof that succeeds is not counted, so that it leaves the search its allowance.
        return replace(trial, work=trial.work + REMOVAL * trial.size * len(names)) if screening else trial

    def _is_newly_critical(self, result: TieResult, anchors: Anchors) -> bool:
        if not result.critical:
            return False
        if (old := counterparts(anchors, self._anchors).get(result.anchor)) is None:
            return True
        if old not in self._was_critical:
            self._was_critical[old] = self._pool.run(without_tie, [(self._scheme, 0, old)])[0].critical
        return not self._was_critical[old]


def _failure(scheme: Scheme, trial: Trial, tie: TieResult, tried: int) -> Trial:
    message = f"It could not do without {tie.tie}."
    fault = Finding(CHECK, "EN 12811-1 6.1.2", "fail", "", message, (tie.anchor,), utilisation=_JUST_OVER)
    moves = ties_beside(scheme, built(scheme).structures[0], tie.at)
    work = trial.work + REMOVAL * trial.size * tried
    return replace(trial, reached=Reached.FRAME, faults=(fault,), work=work, suggestions=moves)
