"""Cases that the first, fast iteration left without a stable equilibrium: either it is found, or the reason is."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from .eigen import Eigensolver
from .iteration import BLOCK_STEPS, Corrector, first_guess, iterate, relax
from .loading import Loading
from .model import Floats
from .newton import Search
from .proof import Collapse, Tangents, prove, tangents_in, worst_beam
from .response import axial_forces, deform
from .structure import Structure
from .tolerance import Tolerance


class FallbackSolver:
    """Tries the cheap explanations first, on all the cases together, and Newton's method last."""

    def __init__(
        self, structure: Structure, corrector: Corrector, poll: Callable[[], None], tolerance: Tolerance
    ) -> None:
        self._structure = structure
        self._corrector = corrector
        self._poll = poll
        self._tolerance = tolerance
        self._final: Collapse | None = None  # once there is one, no other case is looked into
        self._falling_shapes: list[Floats] = []

    def examine(self, loading: Loading, second_order: bool) -> list[Floats | Collapse]:
        """For each case, a state that is proved stable or the way it fails."""
        if self._final:
            return [self._final] * loading.count
        guess, reach = first_guess(self._corrector, loading)
        found = self._first_order(loading, guess, reach)
        standing = {case: state for case, state in enumerate(found) if not isinstance(state, Collapse)}
        if second_order and standing:
            cases = list(standing)
            states = np.array(list(standing.values()))
            for case, answer in zip(cases, self._second_order(loading.take(cases), states, reach[cases]), strict=True):
                found[case] = answer
        return found

    def _first_order(self, loading: Loading, guess: Floats, reach: Floats) -> list[Floats | Collapse]:
        """What fails without the axial forces' help is a mechanism."""
        structure, poll = self._structure, self._poll
        quick = iterate(self._corrector, loading, guess, reach, second_order=False, limit=BLOCK_STEPS, poll=poll)
        tangents = tangents_in(structure, loading, quick.states, second_order=False)
        stable = prove(structure, tangents, np.flatnonzero(quick.converged), poll)
        found: list[Floats | Collapse] = list(quick.states)
        if len(doubtful := np.flatnonzero(~stable)):
            slow = relax(self._corrector, loading.take(doubtful), guess[doubtful], reach[doubtful], False, poll)
            for case, state, ran_away in zip(doubtful.tolist(), slow.states, slow.ran_away, strict=True):
                search = Search(structure, loading.take([case]), reach[[case]], False, poll)
                known = Collapse("mechanism", state) if ran_away else self._final
                found[case] = self._noted(known or search.equilibrium(search.loading, state))
        return found

    def _second_order(self, loading: Loading, linear: Floats, reach: Floats) -> list[Floats | Collapse]:
        """A frame that its first-order axial forces buckle, even with every law at its stiffest, is refused at once."""
        structure, poll = self._structure, self._poll
        axial = axial_forces(structure, deform(structure, loading, linear.T))
        tangents = Tangents(
            axial, np.repeat(structure.stiffest[:, None], loading.count, axis=1), np.zeros((0, loading.count))
        )
        short = prove(structure, tangents, np.arange(loading.count), poll)
        found: dict[int, Floats | Collapse] = {
            int(case): self._final or self._noted(self._buckling(axial[:, case])) for case in np.flatnonzero(~short)
        }
        left = np.flatnonzero(short)
        if self._final:
            found |= dict.fromkeys(left.tolist(), self._final)
        elif len(left):
            slow = relax(self._corrector, loading.take(left), linear[left], reach[left], True, poll)
            # Those that ran away come first, since they need no search.
            for row in np.argsort(~slow.ran_away, kind="stable").tolist():
                case = int(left[row])
                state = slow.states[row]
                search = Search(structure, loading.take([case]), reach[[case]], True, poll)
                known = Collapse("buckling", state) if slow.ran_away[row] else self._final
                found[case] = self._noted(known or search.under_rising_load(state, linear[case]))
        return [found[case] for case in range(loading.count)]

    def _noted(self, answer: Floats | Collapse) -> Floats | Collapse:
        if isinstance(answer, Collapse) and not self._tolerance.proves_every_collapse:
            self._final = answer
        return answer

    def _buckling(self, axial: Floats) -> Collapse:
        """The mode in which these axial forces, which are past buckling, buckle the frame."""
        structure = self._structure
        if self._falling_shapes and not structure.beams.buckled(axial[:, None])[0]:
            # Cases that fail tend to fail alike. An earlier one's mode serves if it gives way under these forces too.
            stiffness = structure.stiffness(axial[:, None], structure.stiffest[:, None])[:, 0]
            energies = [stiffness @ (structure.operator @ shape) ** 2 for shape in self._falling_shapes]
            if min(energies) < 0:
                return Collapse("buckling", self._falling_shapes[int(np.argmin(energies))])
        critical = self._eigensolver.lowest(axial)
        if critical.shape is None:
            return Collapse("buckling", beam=worst_beam(structure, axial))
        self._falling_shapes.append(critical.shape)
        return Collapse("buckling", critical.shape)

    @cached_property
    def _eigensolver(self) -> Eigensolver:
        return Eigensolver(self._structure, self._structure.stiffest, self._poll)
