"""Solves every combination of a structure, and finds how near each is to buckling."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...model.assembly import Structure
from ...model.scheme import Scheme
from ..frame import LoadCase, Mode, Solved, Unstable
from ..frame.analysis import solve_with
from ..frame.care import THOROUGH, Care
from ..frame.model import Floats
from ..frame.monitor import Monitor
from .actions import Actions
from .combinations import Combination, combinations
from .criticality import Criticality, criticalities
from .factors import LOAD_FACTOR
from .idealise import Model, idealise
from .imperfections import sway
from .load_path import LoadPath, trace


@dataclass(frozen=True, eq=False)
class Problem:
    """A structure made ready for the frame solver."""

    model: Model
    path: LoadPath
    actions: Actions
    combinations: Sequence[Combination]
    cases: Sequence[LoadCase]


@dataclass(frozen=True, eq=False)
class Analysis:
    problem: Problem
    outcomes: Sequence[Solved | Unstable]  # by second-order theory, one for each combination
    # The combinations that have forces. Where there is no second-order equilibrium they are first-order forces,
    # which can fail a component and can never pass one.
    combinations: Sequence[Combination]
    forces: Sequence[Solved]
    criticalities: Sequence[Criticality]

    @property
    def modes(self) -> list[Mode]:
        return [each.mode for each in self.criticalities]

    @property
    def model(self) -> Model:
        return self.problem.model

    @property
    def stands(self) -> bool:
        return all(isinstance(outcome, Solved) for outcome in self.outcomes)

    @property
    def names(self) -> list[str]:
        return [combination.name for combination in self.combinations]

    def stacked(self, name: str) -> Floats:
        """One of the solver's results, with a row for each combination."""
        return np.array([getattr(each, name) for each in self.forces])

    @cached_property
    def end_tensions(self) -> Floats:
        return np.array([each.end_forces[:, :, 0] * (-1, 1) for each in self.forces])

    @cached_property
    def support_forces(self) -> Floats:
        """What each support exerts along its wall, towards it, and upwards."""
        axes = self.model.frame.supports.axes
        assert axes is not None
        return np.einsum("sij,csj->csi", axes, self.stacked("reactions")[:, :, :3])

    @cached_property
    def unfactored(self) -> tuple[list[str], Floats]:
        """The combinations whose loads all have one factor, and their support forces with that factor taken off."""
        rows = [row for row, each in enumerate(self.combinations) if each.weight_factor == LOAD_FACTOR]
        rows = rows or list(range(len(self.combinations)))
        return [self.combinations[row].name for row in rows], self.support_forces[rows] / LOAD_FACTOR


def pose(structure: Structure, scheme: Scheme) -> Problem:
    model = idealise(structure, scheme.site.friction)
    path, actions = trace(model), Actions(structure, scheme)
    found = combinations(actions)
    lean = sway(model) if model.members else np.zeros(0)
    offsets = {direction: np.outer(lean, direction.vector) for direction in actions.directions}
    cases = [path.load_case(each.name, each.forces, each.direction and offsets[each.direction]) for each in found]
    return Problem(model, path, actions, found, cases)


def analyse(
    problem: Problem, progress: Callable[[float], None], cancelled: Callable[[], bool] | None, care: Care = THOROUGH
) -> Analysis:
    frame, cases = problem.model.frame, problem.cases
    outcomes = solve_with(care, frame, cases, True, Monitor(lambda share: progress(0.8 * share), cancelled))
    forces = {index: outcome for index, outcome in enumerate(outcomes) if isinstance(outcome, Solved)}
    for simpler in (frame, problem.model.held_down()):
        if left := [index for index in range(len(cases)) if index not in forces]:
            found = solve_with(care, simpler, [cases[index] for index in left], False, Monitor(None, cancelled))
            forces |= {index: each for index, each in zip(left, found, strict=True) if isinstance(each, Solved)}
    loaded, results = [problem.combinations[index] for index in sorted(forces)], [forces[i] for i in sorted(forces)]
    axial, families = np.array([each.axial for each in results]), [each.family for each in loaded]
    return Analysis(
        problem, outcomes, loaded, results, criticalities(frame, axial, families, cancelled) if results else []
    )
