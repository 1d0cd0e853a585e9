"""Multifrontal Cholesky factorisation. That it runs to the end is the proof that a matrix is positive definite."""

from typing import Any, cast

import numpy as np
from scipy import sparse
from scipy.linalg import cho_solve, get_blas_funcs, get_lapack_funcs

from .fronts import Elimination
from .model import Floats, Indices

dsyrk, dtrmm, dtrsm = cast(Any, get_blas_funcs(("syrk", "trmm", "trsm"), dtype=np.float64))
dpotrf, dtrtri = cast(Any, get_lapack_funcs(("potrf", "trtri"), dtype=np.float64))
# The eigenvectors of a larger front cost more than the whole factorisation.
LARGE_FRONT = 500


class Factor:
    """Of a symmetric matrix plus a diagonal. It can solve only if it is `positive`."""

    def __init__(self, plan: Elimination, matrix: sparse.csr_array, added: Floats) -> None:
        self._plan = plan
        # For each front, its columns of the inverse of L, so that both sweeps of a solution are matrix products.
        self._panels: list[Floats] = []
        self._refused: Floats | None = None
        entries = matrix[plan.order]
        columns = plan.rank[entries.indices]
        rows = np.repeat(np.arange(len(added)), np.diff(entries.indptr))
        upper = columns >= rows
        rows = rows[upper]
        columns = columns[upper]
        values = entries.data[upper]
        limits = np.searchsorted(rows, [*(front.start for front in plan.fronts), len(added)]).tolist()
        added, place = added[plan.order], np.empty(len(added), dtype=np.intp)
        storage = np.empty(sum(len(front.rows) * (front.stop - front.start) for front in plan.fronts))
        used = 0
        waiting: dict[int, list[tuple[Indices, Floats]]] = {}
        for number, front in enumerate(plan.fronts):
            size = len(front.rows)
            own = front.stop - front.start
            part = slice(limits[number], limits[number + 1])
            place[front.rows] = np.arange(size)
            flat = np.zeros(size * size)  # By columns. Only the lower triangle counts.
            flat[(rows[part] - front.start) * size + place[columns[part]]] = values[part]
            flat[: own * (size + 1) : size + 1] += added[front.start : front.stop]
            for places, update in waiting.pop(number, ()):
                np.add.at(flat, (size * places[:, None] + places).ravel(), update.ravel("F"))
            dense = flat.reshape(size, size).T
            pivots, failed = dpotrf(dense[:own, :own], lower=1)
            if failed:
                self._refused = dense[:own, :own]
                return
            panel = storage[used : used + size * own].reshape(size, own)
            used = used + size * own
            panel[:own] = inverse = dtrtri(pivots, lower=1)[0]
            if size > own:
                below = dtrsm(1.0, pivots, dense[own:, :own], side=1, lower=1, trans_a=1)
                update = dsyrk(-1.0, below, 1.0, dense[own:, own:], lower=1)
                waiting.setdefault(front.parent, []).append((front.places, update))
                panel[own:] = dtrmm(-1.0, inverse, below, side=1, lower=1, overwrite_b=1)
            self._panels.append(panel)

    @property
    def positive(self) -> bool:
        return self._refused is None

    def solve(self, forces: Floats) -> Floats:
        """For (freedoms,) or (freedoms, cases)."""
        work = forces.take(self._plan.order, axis=0)
        for front, panel in zip(self._plan.fronts, self._panels, strict=True):
            own = work[front.start : front.stop]
            product = panel @ own
            own[:] = 0.0
            product += work.take(front.rows, axis=0)
            work[front.rows] = product
        return self._sweep_back(work)

    def _sweep_back(self, work: Floats) -> Floats:
        for front, panel in reversed(list(zip(self._plan.fronts, self._panels, strict=False))):
            np.matmul(panel.T, work.take(front.rows, axis=0), out=work[front.start : front.stop])
        return work.take(self._plan.rank, axis=0)

    def falling_shape(self) -> Floats:
        """A shape whose energy is not positive, from the front at which the factorisation stopped."""
        assert self._refused is not None
        front = self._plan.fronts[len(self._panels)]
        work = np.zeros(len(self._plan.order))
        if len(self._refused) <= LARGE_FRONT:
            work[front.start : front.stop] = np.linalg.eigh(self._refused, "L")[1][:, 0]
        else:
            # The freedom whose pivot failed moves by 1, and those before it follow freely.
            sound = dpotrf(self._refused, lower=1)[1] - 1
            work[front.start + sound] = 1.0
            if sound:
                pivots = dpotrf(self._refused[:sound, :sound], lower=1)[0]
                following = cho_solve((pivots, True), self._refused[sound, :sound], check_finite=False)
                work[front.start : front.start + sound] = -following
        shape = self._sweep_back(work)
        return shape / np.abs(shape).max()
