"""A frame with its combinations, and the results of solving them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..actions.combination import Combination
from ..actions.loading import Loading
from ..frame import LoadCase, Mode, Solved, Unstable
from ..frame.model import Floats
from ..idealise.model import Model
from .criticality import Criticality
from .struts import Struts, critical_loads, struts_of


@dataclass(frozen=True, eq=False)
class Problem:
    loading: Loading
    combinations: Sequence[Combination]  # the first is the permanent load alone
    known_cases: Sequence[LoadCase] = ()  # of the first combinations, if they have been worked out already

    @property
    def model(self) -> Model:
        return self.loading.model

    @property
    def name(self) -> str:
        return self.model.structure.name

    @cached_property
    def cases(self) -> list[LoadCase]:
        return [*self.known_cases, *map(self.loading.case, self.combinations[len(self.known_cases) :])]

    def with_more(self, combinations: Sequence[Combination]) -> "Problem":
        return Problem(self.loading, [*self.combinations, *combinations], self.cases)


def in_support_axes(model: Model, reactions: Floats) -> Floats:
    """From (..., supports, 6) reactions: what each support exerts along its wall or plate, across it, and upwards."""
    axes = model.frame.supports.axes
    assert axes is not None
    return np.einsum("sij,...sj->...si", axes, reactions[..., :3])


@dataclass(frozen=True, eq=False)
class Analysis:
    problem: Problem  # with the patterns that were found to govern
    outcomes: Sequence[Solved | Unstable]  # by second-order theory, one for each combination
    # The combinations that have forces. Where there is no second-order equilibrium they are first-order forces,
    # which can fail a component and can never pass one.
    combinations: Sequence[Combination]
    forces: Sequence[Solved]
    criticalities: Sequence[Criticality]
    # (2, supports, 3): how far above and below all of these each support's own worst pattern takes its forces.
    unsolved: Floats | None = None
    critical: Floats | None = None  # (combinations, beams), where higher modes have been looked at
    _stacks: dict[str, Floats] = field(default_factory=dict)

    @property
    def modes(self) -> list[Mode]:
        return [each.mode for each in self.criticalities]

    @property
    def model(self) -> Model:
        return self.problem.model

    @property
    def name(self) -> str:
        return self.problem.name

    @property
    def stands(self) -> bool:
        return all(isinstance(outcome, Solved) for outcome in self.outcomes)

    @property
    def names(self) -> list[str]:
        return [combination.name for combination in self.combinations]

    def stacked(self, name: str) -> Floats:
        """One of the solver's results, with a row for each combination."""
        if name not in self._stacks:
            self._stacks[name] = np.array([getattr(each, name) for each in self.forces])
        return self._stacks[name]

    @cached_property
    def end_tensions(self) -> Floats:
        return np.array([each.end_forces[:, :, 0] * (-1, 1) for each in self.forces])

    @cached_property
    def support_forces(self) -> Floats:
        return in_support_axes(self.model, self.stacked("reactions"))

    @cached_property
    def struts(self) -> Struts:
        critical = critical_loads(self.model, self.criticalities) if self.critical is None else self.critical
        return struts_of(self.model, np.maximum(-self.end_tensions.min(axis=2), 0), critical)
