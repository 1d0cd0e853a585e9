"""Finds, by influence lines, the patterns of service load and added loads that are worse than those solved so far.

Each effect is estimated in each combination under the pattern that is worst for it. The combinations that could
govern are then solved by second-order theory like any other.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..actions.combination import Combination
from ..actions.free_loads import Pattern
from ..actions.loading import Loading
from ..frame import Solved
from ..frame.analysis import Solver
from ..frame.model import Floats, Indices
from .effects import Effects, flattened

# An effect's own pattern is solved if it would add this much to its utilisation: where it could govern the frame or
# is near its limit, and where it governs its own check. Others are solved while the allowance lasts.
CRITICAL_GAIN, OTHER_GAIN = 0.005, 0.03
NEAR_THE_LIMIT, NEAR_THE_HIGHEST, HOPELESS = 0.9, 0.9, 1.5
_CHUNK = 64  # of unit loads that are solved at once
_ROWS = 40_000  # of effects that are estimated at once


def allowance(beams: int) -> int:
    """How many combinations are spent on effects that cannot decide the verdict."""
    return int(np.clip(3000 // max(beams, 1), 4, 16))


@dataclass(frozen=True, eq=False)
class _Estimate:
    """A row for each effect."""

    solved: Floats  # its greatest so far
    worst: Floats  # under its own worst pattern
    parents: Indices  # the combination that this goes with


class PatternSearch:
    def __init__(self, loading: Loading, solver: Solver, effects: Effects, amplification: float) -> None:
        """`amplification` is what second-order theory may make of a first-order change in a member's forces."""
        self.loading, self.effects = loading, effects
        self.free, self._teams = loading.free.shared()
        self._leaders = np.unique(self._teams, return_index=True)[1]
        self._growth = np.full(len(effects.owners), amplification, np.float32)
        self._growth[effects.supports] = 1.0
        self._tried: set[tuple[object, Pattern]] = set()
        self._allowance = allowance(len(loading.model.frame.beams))
        self._numbers: dict[Pattern, int] = {}
        columns = []
        count = len(self.free.units)
        for start in range(0, count, _CHUNK):
            units = (np.arange(count) == unit for unit in range(start, min(start + _CHUNK, count)))
            cases = [loading.path.load_case("", self.free.forces(loading.scale * each)) for each in units]
            columns.append(flattened(loading.model, *(np.moveaxis(a, -1, 0) for a in solver.linear_forces(cases))))
        self._influence = np.hstack(columns)

    def _shared(self, pattern: Pattern) -> Pattern:
        return replace(pattern, picks=tuple(pattern.picks[leader] for leader in self._leaders))

    def _take(self, combinations: Sequence[Combination], results: Sequence[Solved]) -> None:
        arrays = (
            np.array([getattr(each, name) for each in results]) for name in ("end_forces", "joint_forces", "reactions")
        )
        self._results = flattened(self.loading.model, *arrays)
        self._free_rows = [row for row, each in enumerate(combinations) if each.pattern and each.variant]
        self._parents = [combinations[row] for row in self._free_rows]
        self._patterns = [self._shared(each.pattern) for each in self._parents if each.pattern]
        self._factors = np.array([self.free.factors(each) for each in self._patterns], np.float32)
        self._tried.update(zip((each.variant for each in self._parents), self._patterns, strict=True))

    def _rows(self, rows: slice | Indices) -> tuple[Floats, Floats, Floats]:
        """For some effects: the (units, effects) influence, the greatest so far, and the value in each parent."""
        operator = self.effects.operator[rows]
        solved = operator @ self._results
        return (operator @ self._influence).T, solved.max(axis=1), solved[:, self._free_rows].T

    def _gains(self, influence: Floats) -> Floats:
        """(parents, effects): what each effect's worst pattern would add in each parent, by first-order theory."""
        situations = [each.situation for each in self._patterns]
        greatest = {each: self.free.greatest(influence, each).astype(np.float32) for each in set(situations)}
        return np.array([greatest[each] for each in situations]) - self._factors @ influence

    def _estimate(self) -> _Estimate:
        chunks = []
        for start in range(0, len(self.effects.owners), _ROWS):
            rows = slice(start, start + _ROWS)
            influence, solved, in_parents = self._rows(rows)
            gains = self._gains(influence)
            # Amplified gains would favour the unloaded parents, whose weight is the least, so these are not amplified.
            reached = in_parents + gains
            # Rounding must not decide between combinations that are mirror images.
            parents = (reached >= reached.max(axis=0) - 1e-4).argmax(axis=0)
            worst = (in_parents + self._growth[rows] * gains)[parents, np.arange(len(parents))]
            chunks.append((solved, np.maximum(worst, solved), parents))
        return _Estimate(*map(np.concatenate, zip(*chunks, strict=True)))

    def _candidates(self, estimate: _Estimate) -> tuple[Indices, Floats]:
        """The worst effect of each owner that would gain, the greatest first, with its owner's figure so far."""
        owners = self.effects.owners
        worst = estimate.worst
        so_far = np.full(owners.max() + 1, -np.inf)
        np.maximum.at(so_far, owners, estimate.solved)
        rows = np.flatnonzero(worst > so_far[owners] + CRITICAL_GAIN)
        rows = rows[np.argsort(-worst[rows].round(4), kind="stable")]
        rows = rows[np.sort(np.unique(owners[rows], return_index=True)[1])]
        return rows, so_far[owners[rows]]

    def further(self, combinations: Sequence[Combination], results: Sequence[Solved]) -> list[Combination]:
        """Those to solve next."""
        self._take(combinations, results)
        if not self._parents:
            return []
        estimate = self._estimate()
        found = []
        rows, so_far = self._candidates(estimate)
        influence, _, in_parents = self._rows(rows)
        worst = estimate.worst[rows]
        checks = self.effects.checks[rows]
        of_check = np.full(self.effects.checks.max() + 1, -np.inf)
        np.maximum.at(of_check, self.effects.checks, estimate.solved)
        rated = self.effects.rated
        used, could_be_used = estimate.solved * rated, worst * rated[rows]
        could_govern = could_be_used > NEAR_THE_HIGHEST * used[: self.effects.supports.start].max()
        could_decide = (could_be_used > NEAR_THE_LIMIT) & (used.max() < HOPELESS)
        while len(rows):
            gains, over_its_check = worst - so_far, worst - of_check[checks]
            needed = (could_govern & (over_its_check > CRITICAL_GAIN)) | (could_decide & (gains > CRITICAL_GAIN))
            if needed.any():
                number = int(needed.argmax())
            elif over_its_check.max() > OTHER_GAIN:
                number = int(over_its_check.round(4).argmax())
            elif self._allowance > 0 and gains.max() > OTHER_GAIN:
                number = int(gains.round(4).argmax())
                self._allowance = self._allowance - 1
            else:
                break
            parent = int(estimate.parents[rows[number]])
            usual = self._patterns[parent]
            pattern = self.free.worst(influence[:, number], usual)
            if (self._parents[parent].variant, pattern) not in self._tried:
                self._tried.add((self._parents[parent].variant, pattern))
                found.append(self._under(self._parents[parent], pattern))
            change = (self.free.factors(pattern) - self._factors[parent]) @ influence
            expected = in_parents[parent] + self._growth[rows] * change
            expected[number] = worst[number]
            np.maximum(so_far, expected, out=so_far)
            np.maximum.at(of_check, checks, expected)
        return found

    def _under(self, parent: Combination, shared: Pattern) -> Combination:
        return self.named(parent, replace(shared, picks=tuple(shared.picks[team] for team in self._teams)))

    def named(self, parent: Combination, pattern: Pattern) -> Combination:
        """The parent under another pattern, which keeps its number in every combination."""
        number = self._numbers.setdefault(pattern, len(self._numbers) + 1)
        before, after = parent.variant or ("", "")
        return replace(parent, name=f"{before} pattern {number}{after}", pattern=pattern)

    def unsolved_at_supports(self, combinations: Sequence[Combination], results: Sequence[Solved]) -> Floats | None:
        """(2, supports, 3): how far each support's own worst patterns would take it beyond those that were solved."""
        rows = [row for row, each in enumerate(combinations) if not each.is_light]
        self._take([combinations[row] for row in rows], [results[row] for row in rows])
        if not self._parents:
            return None
        influence, solved, in_parents = self._rows(self.effects.supports)
        worst = (in_parents + self._gains(influence)).max(axis=0)
        return np.maximum(worst - solved, 0).reshape(2, -1, 3) * self.effects.support_scales
