"""A frame's stiffness matrix in one state, factorised."""

import numpy as np
from scipy import sparse

from .factor import Factor
from .fronts import Elimination
from .model import Flags, Floats

# Added to the diagonal in proportion, so that a mechanism factorises and can be found. A hundred times the rounding.
SHIFT = 1e-14


class Stiffness(Factor):
    """Dᵀ diag(weights) D, with the feeble `spin` springs that hold free rotations."""

    def __init__(
        self, plan: Elimination, operator: sparse.csr_array, transposed: sparse.csr_array, weights: Floats, spin: Floats
    ) -> None:
        self._operator, self._weights = operator, weights
        self._turns: Flags = spin > 0
        scaled = transposed.data * weights.take(transposed.indices)
        self.matrix = sparse.csr_array((scaled, transposed.indices, transposed.indptr), transposed.shape) @ operator
        self.diagonal: Floats = np.abs(self.matrix.diagonal())
        super().__init__(plan, self.matrix, spin + SHIFT * np.where(self.diagonal > 0, self.diagonal, 1.0))

    def mechanism(self) -> Floats | None:
        """A movement of nodes that nothing resists, loaded or not. A rotation that moves no node does not count."""
        if not self.positive:
            return self.falling_shape()
        if self._turns.all():
            return None
        shape = force = scatter(len(self._turns))
        for _ in range(2):
            force = np.where(self._turns, 0.0, shape)
            force /= np.abs(force).max()
            shape = self.solve(force)
        # The beams and springs store the force's work, unless only rounding and the added diagonal resist it.
        stored = self._weights @ (self._operator @ shape) ** 2
        return shape / np.abs(shape).max() if stored < 0.5 * (shape @ force) else None


def scatter(count: int) -> Floats:
    """Numbers with no pattern that a frame could share, and the same on every run."""
    return np.arange(1.0, count + 1) ** 2 * 0.6180339887498949 % 1 - 0.5
