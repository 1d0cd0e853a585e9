"""Solves load cases: all together where that works, one by one where it does not, and proves each answer stable."""

from collections.abc import Callable, Sequence
from functools import cached_property

import numpy as np

from .division import Division
from .fallback import FallbackSolver
from .iteration import BLOCK_STEPS, STEPS_WITH_SLACK, Corrector, first_guess, iterate
from .loading import Loading, gather
from .model import Floats, Frame, Indices, LoadCase
from .monitor import Monitor
from .proof import Collapse, Tangents, prove, tangents_in
from .recovery import linear_forces, solved, unstable
from .results import Solved, Unstable
from .structure import Structure
from .tolerance import THOROUGH, Tolerance
from .validation import check_case, check_frame

# Cases are iterated in blocks of about this many beams × cases, which keeps the arrays near the processor.
BLOCK_SIZE = 100_000
# A case whose loads do this share of their work on the springs that hold free rotations has loaded one of them.
LOADED_SPIN = 1e-3


def solve(
    frame: Frame,
    cases: Sequence[LoadCase],
    *,
    second_order: bool = True,
    progress: Callable[[float], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> list[Solved | Unstable]:
    """One result for each case, in order.

    `progress` is given the share done, rising to 1. `cancelled` is asked at every iteration; when it returns true,
    `Cancelled` is raised. Without `second_order` the laws still act and axial forces work on the imperfections, but
    not on the deflections, and nothing buckles. A frame or case that means nothing raises ValueError.
    """
    return Solver(frame).solve(cases, second_order, Monitor(progress, cancelled))


class Solver:
    """For a caller that chooses more cases from the results so far. The frame is made ready only once."""

    def __init__(self, frame: Frame, tolerance: Tolerance = THOROUGH) -> None:
        check_frame(frame)
        self._frame, self._tolerance = frame, tolerance

    @cached_property
    def _structure(self) -> Structure:
        return Structure(self._frame)

    def solve(self, cases: Sequence[LoadCase], second_order: bool, monitor: Monitor) -> list[Solved | Unstable]:
        for number, case in enumerate(cases):
            check_case(self._frame, case, number)
        monitor.report(0.0)
        division = Division.for_cases(self._frame, cases, [1.0] * len(cases)) if second_order else None
        if division is not None:
            cases = [division.case(case) for case in cases]
        results = []
        if cases:
            structure = self._structure if division is None else Structure(division.frame())
            results = Analysis(structure, second_order, monitor, self._tolerance).run(cases)
        monitor.report(1.0)
        return results if division is None else [division.join(result) for result in results]

    def linear_forces(self, cases: Sequence[LoadCase]) -> tuple[Floats, Floats, Floats]:
        """The end forces, joint forces and reactions of the elastic frame on bases that hold. The case comes last."""
        return linear_forces(self._structure, gather(self._structure, cases))


class Analysis:
    def __init__(self, structure: Structure, second_order: bool, monitor: Monitor, tolerance: Tolerance) -> None:
        self._structure = structure
        self._second_order = second_order
        self._monitor = monitor
        self._tolerance = tolerance
        self._corrector = Corrector(structure, structure.elastic)
        self._fallback = FallbackSolver(structure, self._corrector, monitor.poll, tolerance)

    def run(self, cases: Sequence[LoadCase]) -> list[Solved | Unstable]:
        structure, monitor = self._structure, self._monitor
        if (shape := structure.elastic.mechanism()) is not None:
            return [unstable(structure, case.name, Collapse("mechanism", shape)) for case in cases]
        width = int(np.clip(BLOCK_SIZE // max(structure.beams.count, 1), 16, 40))
        blocks = np.array_split(np.arange(len(cases)), -(-len(cases) // width))
        loadings, outcomes, tangents = [], [], []
        for block in blocks:
            loading = gather(structure, [cases[case] for case in block])
            guess, reach = first_guess(self._corrector, loading)
            outcome = iterate(
                self._corrector,
                loading,
                guess,
                reach,
                second_order=self._second_order,
                limit=STEPS_WITH_SLACK if structure.slack.any() else BLOCK_STEPS,
                poll=monitor.poll,
                tolerance=self._tolerance.residual,
            )
            loadings.append(loading)
            outcomes.append(outcome)
            tangents.append(tangents_in(structure, loading, outcome.states, self._second_order))
            monitor.report(0.7 * (block[-1] + 1) / len(cases))

        together = Tangents(
            *(np.hstack([getattr(part, name) for part in tangents]) for name in ("axial", "springs", "across"))
        )
        converged = np.flatnonzero(np.concatenate([outcome.converged for outcome in outcomes]))
        stable = prove(structure, together, converged, monitor.poll)

        results: list[Solved | Unstable] = []
        for block, loading, outcome in zip(blocks, loadings, outcomes, strict=True):
            results += self._conclude(
                loading, outcome.states, np.flatnonzero(~stable[block]), [cases[case].name for case in block]
            )
            monitor.report(0.8 + 0.2 * (block[-1] + 1) / len(cases))
        return results

    def _conclude(
        self, loading: Loading, states: Floats, doubtful: Indices, names: list[str]
    ) -> list[Solved | Unstable]:
        """The results of one block, once its doubtful cases have been through the fallback solver."""
        structure = self._structure
        results: dict[int, Solved | Unstable] = {}
        answers = self._fallback.examine(loading.take(doubtful), self._second_order) if len(doubtful) else []
        for case, found in zip(doubtful.tolist(), answers, strict=True):
            if isinstance(found, Collapse):
                results[case] = unstable(structure, names[case], found)
            else:
                states[case] = found
        for case, state in enumerate(states[:, : structure.freedoms]):
            if case not in results and (spin := self._loaded_spin(state)) is not None:
                results[case] = unstable(structure, names[case], Collapse("mechanism", spin))
        if good := [case for case in range(len(names)) if case not in results]:
            finished = solved(
                structure, loading.take(good), states[good], [names[case] for case in good], self._second_order
            )
            results.update(zip(good, finished, strict=True))
        return [results[case] for case in range(len(names))]

    def _loaded_spin(self, state: Floats) -> Floats | None:
        """A rotation is harmless only while nothing turns it. The shape of one that is turned, if any."""
        structure = self._structure
        moments = structure.spin * state
        if moments @ state <= LOADED_SPIN * (state @ (structure.elastic.matrix @ state)):
            return None
        return structure.elastic.solve(moments)
