"""The lowest buckling factor of the exact, transcendental problem, bracketed from both sides.

A positive definite stiffness at a factor proves that no mode lies below it (Wittrick and Williams), and any shape's
Rayleigh quotient proves that one lies at or below that. The search ends when the two meet.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .factor import Factor
from .model import Floats
from .proof import worst_beam
from .stiffness import scatter
from .structure import Structure

BRACKET = 1e-3
LANCZOS_STEPS = 30


@dataclass(frozen=True)
class Critical:
    """A factor, with the shape in the frame's freedoms or the beam that buckles alone; with neither, no buckling."""

    factor: float
    shape: Floats | None = None
    beam: int | None = None


class Eigensolver:
    """Finds the lowest modes of one frame under one set of axial forces after another."""

    def __init__(self, structure: Structure, springs: Floats, poll: Callable[[], None]) -> None:
        self._structure = structure
        self._springs = springs
        self._poll = poll
        unloaded = np.zeros(structure.beams.count)
        stiffest = np.array_equal(springs, structure.stiffest)
        self._elastic = structure.elastic if stiffest else structure.factorise(unloaded, springs)
        self._mechanism = self._elastic.mechanism()

    def lowest(self, axial: Floats) -> Critical:
        structure = self._structure
        if self._mechanism is not None:
            return Critical(0.0, self._mechanism)
        if not (axial < -1e-9 * np.abs(axial).max(initial=0.0)).any():
            return Critical(np.inf)
        beam = worst_beam(structure, axial)
        pole = float(-structure.beams.own_buckling_load[beam] / axial[beam])
        best = Critical(pole, beam=beam)
        lower = 0.0
        upper = best.factor
        factor = self._elastic
        margin = BRACKET
        shape = scatter(structure.freedoms)
        fresh = True
        while structure.freedoms:
            self._poll()
            if fresh:
                shape = self._refine(factor, axial, lower, upper, shape)
            # The later of two shapes with the same factor is the more exact.
            quotient = self._rayleigh(axial, shape, lower, min(pole, best.factor * (1 + 1e-5)))
            if np.isfinite(quotient):
                best = Critical(quotient, shape)
            upper = min(upper, best.factor)
            if fresh and upper - lower <= 1.01 * BRACKET * upper:
                break
            trial = max(upper * (1 - margin), (lower + upper) / 2 if margin > BRACKET else lower)
            attempt = structure.factorise(trial * axial, self._springs)
            fresh = attempt.positive or trial <= lower
            if fresh:
                lower = trial
                factor = attempt
                margin = BRACKET
            else:
                upper = trial
                margin = 8 * margin
                shape = attempt.falling_shape()
        return best

    def _rayleigh(self, axial: Floats, shape: Floats, lower: float, upper: float) -> float:
        """The factor at which the shape's energy vanishes, or infinity if that is not below `upper`."""
        structure = self._structure
        squares = (structure.operator @ shape) ** 2
        constant = self._springs @ squares[structure.first_spring :] + structure.spin @ shape**2

        def energy(factor: float) -> float:
            return float(
                constant + squares[: structure.first_spring] @ structure.beams.stiffness(factor * axial[:, None])[:, 0]
            )

        upper *= 1 - 2e-6
        above, below = energy(lower), energy(upper)
        if below >= 0:
            return np.inf
        if above <= 0:
            return lower
        while below < -above:
            middle = (lower + upper) / 2
            value = energy(middle)
            if upper - lower < 1e-9 * upper:
                return upper
            lower, above, upper, below = (middle, value, upper, below) if value > 0 else (lower, above, middle, value)
        # False position keeps the root bracketed. Halving the idle end's energy keeps both ends moving.
        moved = 0
        for _ in range(60):
            trial = upper - below * (upper - lower) / (below - above)
            if min(trial - lower, upper - trial) <= 1e-9 * upper:
                return trial
            value = energy(trial)
            if value > 0:
                lower = trial
                above = value
                below = below / (1 + (moved > 0))
                moved = 1
            else:
                upper = trial
                below = value
                above = above / (1 + (moved < 0))
                moved = -1
        return upper

    def _refine(self, factor: Factor, axial: Floats, lower: float, upper: float, start: Floats) -> Floats:
        """The lowest mode of the problem made linear at the factor `lower`, by Lanczos's method."""
        structure = self._structure
        rows = self._structure.first_spring
        stiffness = structure.beams.stiffness(axial[:, None] * [lower, lower + 1e-3 * (upper - lower)])
        softening = np.zeros(rows + len(self._springs))
        softening[:rows] = stiffness[:, 0] - stiffness[:, 1]
        steps = min(LANCZOS_STEPS, structure.freedoms)
        vectors, forces = np.empty((2, steps, structure.freedoms))
        projected = np.zeros((steps, steps))
        # Some scatter, in case the start has none of the lowest mode in it.
        start = start / np.abs(start).max() + 1e-4 * scatter(structure.freedoms)
        force = structure.transposed @ (softening * (structure.operator @ start))
        best = np.zeros(0)
        value = 0.0
        for step in range(steps):
            vector = factor.solve(force)
            whole = vector @ force
            for _ in range(2):
                shares = forces[:step] @ vector
                vector, force = vector - shares @ vectors[:step], force - shares @ forces[:step]
            square = vector @ force
            if square <= 1e-20 * whole or (step > 2 and square * best[-1] ** 2 < (1e-3 * value) ** 2):
                break
            vectors[step], forces[step] = vector / np.sqrt(square), force / np.sqrt(square)
            force = structure.transposed @ (softening * (structure.operator @ vectors[step]))
            projected[step, : step + 1] = vectors[: step + 1] @ force
            values, modes = np.linalg.eigh(projected[: step + 1, : step + 1])
            best = modes[:, -1]
            value = values[-1]
        return best @ vectors[: len(best)] if len(best) else start
