"""Equilibrium of many cases at once, from one factorisation, by Anderson's acceleration."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .loading import Loading
from .model import Flags, Floats
from .response import axial_forces, deform, respond
from .stiffness import Stiffness
from .structure import Structure
from .tolerance import THOROUGH

MEMORY = 10
BLOCK_STEPS = 40
# A spring with slack is far softer than the factorised matrix takes it to be, so it needs more steps.
STEPS_WITH_SLACK = 200
# How many times the bases may fail to settle before a case is given up.
PATIENCE = 3


@dataclass(frozen=True)
class Correction:
    """One step towards equilibrium. Arrays are (cases, freedoms + slips) or (cases,)."""

    step: Floats
    unbalance: Floats
    """The forces that the step answers. Their product with it is its energy."""
    giving: Flags
    """(cases, slips) which springs of the bases lift or slip after it."""
    lawful: Flags
    """Whether the bases obey their laws after it."""
    buckled: Flags
    energy: Floats
    """Twice the strain energy before it, as a scale."""

    @property
    def size(self) -> Floats:
        return np.abs(np.einsum("ij,ij->i", self.step, self.unbalance))

    @property
    def converged(self) -> Flags:
        return self.within(THOROUGH.residual)

    def within(self, tolerance: float) -> Flags:
        return self.lawful & ~self.buckled & (self.size <= tolerance**2 * self.energy)


class Corrector:
    """Corrects states with one factorised matrix, in which the bases hold."""

    def __init__(self, structure: Structure, factor: Stiffness) -> None:
        self.structure, self.factor = structure, factor
        self._contact = structure.contact(factor) if structure.bases.count else None

    def correct(self, loading: Loading, states: Floats, second_order: bool) -> Correction:
        structure = self.structure
        contact = self._contact
        free = self.structure.freedoms
        columns = np.ascontiguousarray(states.T)
        response = respond(structure, loading, columns, second_order)
        residual = loading.reduced - structure.transposed @ response.forces
        residual -= structure.spin[:, None] * columns[:free]
        # The chords' part is left out: it is negative in compression.
        rows = 6 * structure.beams.count
        energy = np.abs(np.einsum("ij,ij->j", response.forces[:rows], response.deformations[:rows]))
        springs = slice(structure.first_spring, None)
        energy += np.abs(np.einsum("ij,ij->j", response.forces[springs], response.deformations[springs]))
        # A frame that settles without straining has only rounding for energy.
        energy += 1e-14 * np.einsum("i,ij,ij->j", self.factor.diagonal, columns[:free], columns[:free])
        step = self.factor.solve(residual)
        if contact is None:
            nothing = np.zeros((len(states), 0), dtype=bool)
            return Correction(step.T, residual.T, nothing, np.ones(len(states), dtype=bool), response.buckled, energy)

        before = response.forces[structure.base_rows]
        slips, giving, lawful = contact.settle(before + contact.forces @ step, columns[free:])
        slipped = slips - columns[free:]
        moved = np.flatnonzero(slipped.any(axis=0))
        if len(moved):
            step[:, moved] += self.factor.solve(contact.forces.T @ slipped[:, moved])
        shed = contact.resistance[:, None] * slipped - contact.forces @ step
        step, unbalance = np.hstack([step.T, slipped.T]), np.hstack([residual.T, shed.T])
        return Correction(step, unbalance, giving.T, lawful, response.buckled, energy)


class History:
    """The last few corrections of one case, and the blend of them whose correction has the least energy."""

    def __init__(self, size: int) -> None:
        self._steps, self._targets = np.empty((2, MEMORY, size))
        self._products = np.zeros((MEMORY, MEMORY))
        self._count = 0

    def forget(self) -> None:
        self._count = 0

    def blend(self, target: Floats, step: Floats, unbalance: Floats) -> Floats:
        slot = self._count % MEMORY
        kept = min(self._count + 1, MEMORY)
        self._count += 1
        self._steps[slot], self._targets[slot] = step, target
        self._products[slot, :kept] = self._products[:kept, slot] = self._steps[:kept] @ unbalance
        products = self._products[:kept, :kept]
        if kept == 1 or not (products.diagonal() > 0).all():
            return target
        scale = products.diagonal() ** -0.5
        weights = scale * np.linalg.solve(products * scale * scale[:, None] + 1e-10 * np.eye(kept), scale)
        return (weights / weights.sum()) @ self._targets[:kept]


@dataclass(frozen=True)
class Outcome:
    states: Floats
    """(cases, freedoms + slips), the last reached."""
    converged: Flags
    ran_away: Flags


def travel(structure: Structure, states: Floats) -> Floats:
    """The largest translation in each of (cases, freedoms + slips) states."""
    return np.abs(states[:, : structure.freedoms][:, ~structure.constraints.turns]).max(axis=1, initial=0.0)


def iterate(
    corrector: Corrector,
    loading: Loading,
    start: Floats,
    reach: Floats,
    *,
    second_order: bool,
    limit: int,
    poll: Callable[[], None],
    tolerance: float = THOROUGH.residual,
) -> Outcome:
    """Iterates each case from `start` until it converges, moves beyond its `reach` or has taken `limit` steps."""
    structure = corrector.structure
    states = start.copy()
    converged, ran_away = np.zeros((2, len(states)), dtype=bool)
    giving = states[:, structure.freedoms :] != 0
    histories = [History(states.shape[1]) for _ in states]
    live = np.arange(len(states))
    unlawful = np.zeros(len(states), dtype=int)
    for _ in range(limit):
        poll()
        current = states[live]
        correction = corrector.correct(loading, current, second_order)
        targets = current + correction.step
        converged[live] = correction.within(tolerance)
        ran_away[live] = ~correction.buckled & ~(travel(structure, targets) <= reach[live])
        unlawful[live] += ~correction.lawful
        going = ~(converged[live] | ran_away[live] | correction.buckled) & (unlawful[live] < PATIENCE)
        # What was learnt of a frame does not hold once it stands on other bases.
        changed = (giving[live] != correction.giving).any(axis=1) | ~correction.lawful
        giving[live] = correction.giving
        for row, case in enumerate(live):
            if not going[row]:
                states[case] = current[row] if correction.buckled[row] else targets[row]
                continue
            if changed[row]:
                histories[case].forget()
            states[case] = histories[case].blend(targets[row], correction.step[row], correction.unbalance[row])
        if not going.any():
            break
        live = live[going]
        loading = loading.take(np.flatnonzero(going))
    return Outcome(states, converged & ~ran_away, ran_away)


def relax(
    corrector: Corrector, loading: Loading, start: Floats, reach: Floats, second_order: bool, poll: Callable[[], None]
) -> Outcome:
    """Plain corrections with the elastic matrix: the way that the frame would creep through a thick fluid.

    They are slow, but never leap over an equilibrium as accelerated ones can. So a case that runs away has none.
    """
    structure = corrector.structure
    states = start.copy()
    live = np.arange(len(start))
    converged, ran_away = np.zeros((2, len(states)), dtype=bool)
    for _ in range(BLOCK_STEPS):
        poll()
        correction = corrector.correct(loading, states[live], second_order)
        targets = states[live] + correction.step
        far = ~(travel(structure, targets) <= reach[live]) & ~correction.buckled
        for row in np.flatnonzero(far).tolist():
            swung = second_order and _overshoots(structure, loading.take([row]), states[live[row]], correction, row)
            ran_away[live[row]] = not swung
            targets[row] = start[live[row]] if swung else targets[row]
        states[live[~correction.buckled]] = targets[~correction.buckled]
        converged[live] = correction.converged
        going = correction.lawful & ~(correction.converged | correction.buckled | far)
        if not going.any():
            break
        live = live[going]
        loading = loading.take(np.flatnonzero(going))
    return Outcome(states, converged, ran_away)


def _overshoots(structure: Structure, loading: Loading, state: Floats, correction: Correction, row: int) -> bool:
    """Strong tension stiffens a frame far beyond its elastic matrix, and the steps swing wider. That is no collapse."""
    before, after = (deform(structure, loading, each[:, None]) for each in (state, state + correction.step[row]))
    stiffness = structure.stiffness(axial_forces(structure, before), structure.stiffest[:, None])
    return bool((stiffness * (after - before) ** 2).sum() > 2 * correction.size[row])


def first_guess(corrector: Corrector, loading: Loading) -> tuple[Floats, Floats]:
    """The states of the linear frame on bases that hold, and how far each case may move before it has run away."""
    structure = corrector.structure
    states = np.zeros((loading.count, structure.freedoms + len(structure.base_rows)))
    forces = respond(structure, loading, states.T, second_order=False).forces
    states[:, : structure.freedoms] = corrector.factor.solve(loading.reduced - structure.transposed @ forces).T
    return states, np.maximum(structure.size, 100 * travel(structure, states))
