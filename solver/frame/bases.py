"""Bases that lift, slide and rock.

The factorised frame stands on bases that hold. Each base has a slip, in series with its spring, and the slips are found
from the frame's stiffness condensed onto them: a small dense problem, solved by a semi-smooth Newton method.
Arrays are (cases, bases, 5): along x, y and z, then about x and y.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from .connections import Connections
from .factor import Factor
from .model import Flags, Floats, Indices

WIDTH = 5
UP = 2
PAIRS = (slice(0, 2), slice(3, 5))
# Resists each change of slip, so that a frame that slides away does so by finite steps. It leaves no force behind.
DRAG = 1e-9
NEWTON_STEPS = 12
FIRST_CREEP = 1e-6
CREEP_ROUNDS = 25


class Bases:
    """The laws of the bases, and where their springs are among all the springs."""

    def __init__(self, connections: Connections) -> None:
        supports = np.flatnonzero(connections.yielding.any(axis=1))
        self.count = len(supports)
        self.yields: Flags = connections.yielding[supports]
        self.rows: Indices = (6 * (connections.joint_count + supports)[:, None] + np.arange(WIDTH))[self.yields]
        self.springs: Indices = np.searchsorted(connections.springs, self.rows)
        self.stiffness = np.ones((self.count, WIDTH))
        self.stiffness[self.yields] = connections.curves.stiffest[self.springs]
        self.bearing = connections.bearing.take(supports)
        self.limited = np.isfinite(connections.ratios[supports])
        self.ratios = np.where(self.limited, connections.ratios[supports], 0.0)
        self.caps = connections.caps[supports]

    def spread(self, values: Floats) -> Floats:
        """(slips, cases) to (cases, bases, 5)."""
        spread = np.zeros((values.shape[1], self.count, WIDTH))
        spread[:, self.yields] = values.T
        return spread

    def grouping(self, weights: Floats) -> sparse.csr_array:
        """Sums the slips with these weights into two rows for each base: its forces, and its moments."""
        base, axis = np.nonzero(self.yields)
        rows = 2 * base + (axis > UP)
        return sparse.csr_array((weights, (rows, np.arange(len(rows)))), shape=(2 * self.count, len(rows)))

    def bear(self, force: Floats, slip: Floats) -> tuple[Floats, Floats]:
        """The force and the tangent that the vertical law gives for the base's whole movement."""
        bearing, tangent = self.bearing.evaluate((slip[..., UP] + force[..., UP] / self.stiffness[:, UP]).T)
        return bearing.T, tangent.T

    def limit(self, pair: int, push: Floats) -> Floats:
        held = np.minimum(self.ratios[:, pair] * np.maximum(push, 0.0), self.caps[:, pair])
        return np.where(self.limited[:, pair], held, np.inf)

    def lawful(self, force: Floats, slip: Floats) -> Floats:
        """Converged forces with their rounding removed, so that a lifted base reports exactly none."""
        force = force.copy()
        force[..., UP] = self.bear(force, slip)[0]
        for pair, axes in enumerate(PAIRS):
            size = np.linalg.norm(force[..., axes], axis=-1)
            limit = self.limit(pair, -force[..., UP])
            force[..., axes] *= np.divide(limit, size, out=np.ones_like(size), where=size > limit)[..., None]
        return force

    def tangent(self, force: Floats, slip: Floats) -> tuple[Floats, Floats]:
        """The stiffness of each spring, which is none where it slips, and what a slipping pair keeps across its slip.

        The second is the direction across the slip, times the root of that stiffness.
        """
        tangent = np.broadcast_to(self.stiffness, force.shape).copy()
        across = np.zeros_like(force)
        bearing, tangent[..., UP] = self.bear(force, slip)
        for pair, axes in enumerate(PAIRS):
            distance = np.linalg.norm(slip[..., axes], axis=-1)
            limit = self.limit(pair, -bearing)
            slipping = (distance > 0) | ((limit == 0) & force[..., UP].any(axis=1, keepdims=True))
            tangent[..., axes] *= ~slipping[..., None]
            holds = (distance > 0) & (limit > 0)
            distance, limit = np.where(holds, distance, 1.0), np.where(holds, limit, 1.0)
            stiffness = holds / (distance / limit + 1 / self.stiffness[:, axes].min(axis=1))
            across[..., axes] = slip[..., axes][..., ::-1] * [-1, 1] * (np.sqrt(stiffness) / distance)[..., None]
        return tangent, across


@dataclass(frozen=True)
class Linearised:
    """The laws near a state, as by_force · Δforce + by_slip · Δslip + error = 0."""

    error: Floats
    by_force: Floats
    by_slip: Floats
    giving: Flags
    """The rows that lift or slip. In the others the slip is known, and `error` is how far it is out."""


class Contact:
    """The slips of the bases under one factorised frame."""

    def __init__(self, bases: Bases, factor: Factor, springs: sparse.csr_array, frame_size: float) -> None:
        self._bases = bases
        self._factor = factor
        self._frame_size = frame_size
        self._stiffness = bases.stiffness[bases.yields]
        self.forces = sparse.csr_array(sparse.diags_array(self._stiffness) @ springs)
        """Takes the frame's freedoms to the forces of bases that hold."""
        self.resistance = (1 + DRAG) * self._stiffness
        """The force that a unit slip sheds when the frame does not follow it."""
        # The force that a unit slip sheds from each base. A column is worked out when its base first gives.
        self._shed = np.zeros((len(self._stiffness),) * 2)
        self._known = np.zeros(len(self._stiffness), dtype=bool)
        self._base_of, self._axis_of = np.nonzero(bases.yields)

    def settle(self, force: Floats, slip: Floats) -> tuple[Floats, Flags, Flags]:
        """From the (slips, cases) forces that the given slips leave: new slips, which give, and the cases solved."""
        new, giving, solved = self._newton(force, slip, 0.0)
        for case in np.flatnonzero(~solved):
            one = slice(case, case + 1)
            new[:, one], giving[:, one], solved[one] = self._creep(force[:, one], slip[:, one])
        return new, giving, solved

    def _creep(self, force: Floats, slip: Floats) -> tuple[Floats, Flags, Flags]:
        """For bases that flip each other back and forth: moves them through a drag, which eases as they settle.

        This is the proximal point method. Enough drag uncouples the bases, and then Newton's method cannot cycle.
        """
        drag = FIRST_CREEP
        giving = slip != 0
        for _ in range(CREEP_ROUNDS):
            new, gives, solved = self._newton(force, slip, drag if drag > DRAG else 0.0)
            if not solved[0]:
                drag *= 10
            elif drag <= DRAG:
                return new, gives, solved
            else:
                force = force - self._shed @ (new - slip)
                slip = new
                giving = gives
                drag = drag / 4
                if np.abs(slip).max() > 2 * self._frame_size:
                    break
        return slip, giving, np.zeros(1, dtype=bool)

    def _newton(self, force: Floats, slip: Floats, drag: float) -> tuple[Floats, Flags, Flags]:
        bases = self._bases
        yields = self._bases.yields
        giving = np.zeros(slip.shape, dtype=bool)
        pending = np.arange(slip.shape[1])
        force = bases.spread(force)
        slip = bases.spread(slip)
        resistance = drag * self._stiffness
        tolerance = 1e-11 * np.abs(force).max(axis=(1, 2))
        for _ in range(NEWTON_STEPS):
            laws = self._linearise(force[pending], slip[pending], resistance)
            giving[:, pending] = laws.giving[:, yields].T
            out = (np.abs(laws.error) * np.where(laws.giving, 1.0, bases.stiffness) * yields).max(axis=(1, 2))
            unsolved = np.flatnonzero(out > tolerance[pending])
            pending = pending[unsolved]
            if not len(pending):
                break
            change = self._newton_step(laws, unsolved, resistance)
            slip[pending] += bases.spread(change)
            force[pending] -= bases.spread(self._shed @ change + resistance[:, None] * change)
        solved = np.ones(len(slip), dtype=bool)
        solved[pending] = False
        return slip[:, yields].T, giving, solved

    def _newton_step(self, laws: Linearised, cases: Indices, resistance: Floats) -> Floats:
        yields = self._bases.yields
        error = laws.error[cases][:, yields]
        giving = laws.giving[cases][:, yields]
        change = np.where(giving, 0.0, -error)
        self._learn((giving | (change != 0)).any(axis=0))
        shed = self._bases.spread(self._shed @ change.T)
        rest = np.einsum("cbij,cbj->cbi", laws.by_force[cases], shed) - laws.error[cases]
        by_slip = laws.by_slip[cases] - laws.by_force[cases] * self._bases.spread(resistance[:, None])[:, :, None, :]
        rest -= np.einsum("cbij,cbj->cbi", by_slip, self._bases.spread(change.T))
        # Besides its pair, a row depends only on the bearing force of its own base.
        place = np.zeros(yields.shape, dtype=np.intp)
        place[yields] = np.arange(len(self._known))
        for row, case in enumerate(cases):
            free = np.flatnonzero(giving[row])
            base = self._base_of[free]
            axis = self._axis_of[free]
            by_force = laws.by_force[case, base, axis] * yields[base]
            matrix = -np.einsum("ik,ikj->ij", by_force, self._shed[:, free][place[base]])
            matrix += by_slip[row, base, axis][:, axis] * (base[:, None] == base)
            change[row, free] = np.linalg.solve(matrix, rest[row, base, axis])
        return change.T

    def _learn(self, wanted: Flags) -> None:
        missing = np.flatnonzero(wanted & ~self._known)
        for start in range(0, len(missing), 32):
            slips = missing[start : start + 32]
            self._shed[:, slips] = -(self.forces @ self._factor.solve(self.forces[slips].toarray().T))
            self._shed[slips, slips] += self.resistance[slips]
        self._known[missing] = True

    def _linearise(self, force: Floats, slip: Floats, resistance: Floats) -> Linearised:
        bases = self._bases
        error = slip.copy()
        giving = np.zeros(force.shape, dtype=bool)
        by_force, by_slip = np.zeros((2, *force.shape, WIDTH))
        bearing, tangent = bases.bear(force, slip)
        upright = bases.stiffness[:, UP]
        lifts = giving[..., UP] = tangent != upright
        # On the law's stiffest segment the slip is only that segment's offset from the origin.
        movement = slip[..., UP] + force[..., UP] / upright
        error[..., UP] = np.where(
            lifts, force[..., UP] - bearing, slip[..., UP] + (bearing - upright * movement) / upright
        )
        by_force[..., UP, UP] = 1 - tangent / upright
        by_slip[..., UP, UP] = -tangent

        own = bases.spread((np.abs(np.diagonal(self._shed)) + DRAG * self._stiffness + resistance)[:, None])[0]
        for pair, axes in enumerate(PAIRS):
            if not bases.limited[:, pair].any():
                continue
            # Alart and Curnier's form of Coulomb's law, weighted by a share of the frame's stiffness at the base.
            # With the far greater stiffness of the grip, a slip that overshoots would reverse instead of sticking.
            weight = 0.05 * own[:, axes].max(axis=1)[:, None]
            trial = force[..., axes] + weight * slip[..., axes]
            size = np.linalg.norm(trial, axis=-1)
            limit = bases.limit(pair, np.where(bearing < 0, -force[..., UP], 0.0))
            slips = (size > limit) | ((bearing > 0) & bases.limited[:, pair]) | (lifts & (limit == 0))
            size, limit = np.where(size > 0, size, 1.0), np.where(slips, limit, 0.0)
            direction = trial / size[..., None]
            turning = (limit / size)[..., None, None] * (np.eye(2) - direction[..., None] * direction[..., None, :])
            giving[..., axes] = slips[..., None]
            error[..., axes] = np.where(
                slips[..., None], force[..., axes] - limit[..., None] * direction, slip[..., axes]
            )
            by_force[..., axes, axes] = np.eye(2) - turning
            by_slip[..., axes, axes] = -weight[..., None] * turning
            follows = (bearing < 0) & (limit < bases.caps[:, pair])
            by_force[..., axes, UP] = direction * (bases.ratios[:, pair] * follows)[..., None]
        return Linearised(error, by_force, by_slip, giving)
