"""The slow, sure way to one case's equilibrium: Newton's method with a line search, under rising load."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .iteration import PATIENCE, Correction, Corrector, iterate, travel
from .loading import Loading
from .model import Floats
from .proof import Collapse, collapse_of, tangents_in, worst_beam
from .response import axial_forces, deform, spring_tangents
from .structure import Structure

NEWTON_STEPS = 40
LOAD_LEVELS = (0.5, 0.75, 0.9, 0.97, 1.0)
# How far each spring is moved from its tangent towards its stiffest, until the matrix is positive definite.
STIFFENING = (1e-6, 1e-2, 0.1, 1.0)
PAST_THE_SLACK = 1.01
ONLY = np.zeros(1, dtype=np.intp)


@dataclass(frozen=True)
class Search:
    """The search for the equilibrium of one case."""

    structure: Structure
    loading: Loading
    reach: Floats
    second_order: bool
    poll: Callable[[], None]

    def under_rising_load(self, guess: Floats, linear: Floats) -> Floats | Collapse:
        """Tries the whole load from `guess`. Failing that, works up to it from a share of the first-order state."""
        found = self.equilibrium(self.loading, guess)
        per_unit = linear
        if not isinstance(found, Collapse):
            return found
        for level in LOAD_LEVELS:
            found = self.equilibrium(self.loading.scaled(level), per_unit * level)
            if isinstance(found, Collapse):
                break
            per_unit = found / level
        return found

    def equilibrium(self, loading: Loading, start: Floats) -> Floats | Collapse:
        """A state that is proved stable, or why none was reached."""
        structure = self.structure
        state = start[None]
        unlawful = stalled = 0
        for _ in range(NEWTON_STEPS):
            self.poll()
            deformations = deform(structure, loading, state.T)
            tangent = self._tangent(deformations)
            if isinstance(tangent, Collapse):
                return tangent
            corrector, springs, exact = tangent
            correction = corrector.correct(loading, state, self.second_order)
            if correction.converged[0]:
                state = state + correction.step
                collapse = self._collapse(loading, state)
                if collapse is None or (fall := _through_the_slack(structure, deformations[:, 0], collapse)) is None:
                    return collapse or state[0]
                state = state + fall
                continue
            length = _step_length(structure, deformations[:, 0], springs, correction)
            state = state + length * correction.step
            if not travel(structure, state)[0] <= self.reach[0]:
                return Collapse("buckling" if self.second_order else "mechanism", state[0])
            unlawful += not correction.lawful[0]
            if exact and correction.lawful[0] and abs(length - 1) < 0.05:
                # The tangent leaves out how the axial forces change, so the last steps need accelerating.
                outcome = iterate(
                    corrector, loading, state, self.reach, second_order=self.second_order, limit=15, poll=self.poll
                )
                if outcome.converged[0] and self._collapse(loading, outcome.states) is None:
                    return outcome.states[0]
                stalled += 1
            if unlawful == PATIENCE or stalled == 2 * PATIENCE:
                break
        return self._collapse(loading, state) or Collapse("no convergence", state[0])

    def _collapse(self, loading: Loading, state: Floats) -> Collapse | None:
        return collapse_of(self.structure, tangents_in(self.structure, loading, state, self.second_order), ONLY)

    def _tangent(self, deformations: Floats) -> tuple[Corrector, Floats, bool] | Collapse:
        """A corrector that goes downhill, the springs in it, and whether it is the true tangent."""
        structure = self.structure
        axial = axial_forces(structure, deformations) * self.second_order
        if structure.beams.buckled(axial)[0]:
            return Collapse("buckling", beam=worst_beam(structure, axial[:, 0]))
        tangents = spring_tangents(structure, deformations)[:, 0]
        softening = structure.stiffest - tangents
        shares = iter(STIFFENING)
        while True:
            share = next(shares)
            springs = tangents + share * softening
            factor = structure.factorise(axial[:, 0], springs)
            if factor.positive:
                return Corrector(structure, factor), springs, share == STIFFENING[0]
            if share == 1.0 or not softening.any():
                return Collapse("buckling", factor.falling_shape())


def _through_the_slack(structure: Structure, deformations: Floats, collapse: Collapse) -> Floats | None:
    """A frame that is balanced within its slack falls over, until the first slack spring takes hold."""
    if collapse.shape is None or not structure.slack.any():
        return None
    rows = structure.first_spring + structure.curved[structure.slack]
    change = (structure.operator @ collapse.shape)[rows, None]
    with np.errstate(divide="ignore", invalid="ignore"):
        distances = (structure.curves.corners[structure.slack] - deformations[rows, None]) / change
    distance = distances[distances > 0].min(initial=np.inf)
    return (
        np.pad(PAST_THE_SLACK * distance * collapse.shape, (0, len(structure.base_rows))) if distance < np.inf else None
    )


def _step_length(structure: Structure, deformations: Floats, springs: Floats, correction: Correction) -> float:
    """Where the energy stops falling along the step. Only the curved springs depart from the factorised matrix."""
    rows = structure.first_spring + structure.curved
    step = correction.step[0]
    start = deformations[rows, None]
    change = (structure.operator @ step[: structure.freedoms])[rows]
    at_start = structure.curves.evaluate(start)[0]
    assumed = (springs[structure.curved] * change)[:, None]

    def descent(lengths: Floats) -> Floats:
        forces = structure.curves.evaluate(start + change[:, None] * lengths)[0]
        return (1 - lengths) * correction.size[0] - change @ (forces - at_start - assumed * lengths)

    # The slips were solved for this very step, so it is not lengthened when they change.
    longest = 0 if step[structure.freedoms :].any() else 4
    lengths = np.append(0.0, 2.0 ** np.arange(-24, longest + 1))
    for _ in range(3):
        rising = np.flatnonzero(descent(lengths)[1:] <= 0)
        if not len(rising):
            break
        lengths = np.linspace(lengths[rising[0]], lengths[rising[0] + 1], 17)
    return float(lengths[-1])
