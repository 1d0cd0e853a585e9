"""An order of elimination that keeps the Cholesky factor sparse, on the graph of a frame's nodes."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from .model import Floats, Indices

# Minimum degree suits a façade. Past this many operations for each freedom, the frame is solid enough to dissect.
WORTH_DISSECTING = 20_000
# Parts of this many nodes keep their order by minimum degree.
SMALL_PART = 200


def sparse_order(graph: sparse.csr_array, width: Indices, places: Floats) -> tuple[sparse.csc_array, Indices]:
    """The pattern of the factor, and the step at which each node is eliminated. A node has `width` freedoms."""

    def operations(found: tuple[sparse.csc_array, Indices]) -> float:
        filled = found[0]
        widths = width[np.argsort(found[1])].astype(float)
        return float(widths @ np.add.reduceat(widths[filled.indices], filled.indptr[:-1]) ** 2)

    least_degree = _pattern(graph, "MMD_AT_PLUS_A")
    if operations(least_degree) < WORTH_DISSECTING * width.sum():
        return least_degree
    order = np.concatenate(_dissect(graph, width, places, np.argsort(least_degree[1])))
    filled, step = _pattern(graph[order][:, order], "NATURAL")
    return min(least_degree, (filled, step[np.argsort(order)]), key=operations)


def _pattern(graph: sparse.csr_array, method: str) -> tuple[sparse.csc_array, Indices]:
    # SuperLU factorises a stand-in. It is barely dominant, so that no entry of its factor fades to zero.
    stand_in = sparse.csc_array(sparse.diags_array(np.diff(graph.indptr) + 1e-6) - graph)
    options = {"SymmetricMode": True, "Equil": False}
    factors = splu(stand_in, method, diag_pivot_thresh=0.0, relax=1, panel_size=1, options=options)
    filled = factors.L
    filled.eliminate_zeros()
    filled.sort_indices()
    return filled, factors.perm_c.astype(np.intp)


def _dissect(graph: sparse.csr_array, width: Indices, places: Floats, nodes: Indices) -> list[Indices]:
    """Nested dissection: two halves, then the nodes along the plane that parts them."""
    if len(nodes) <= SMALL_PART:
        return [nodes]
    part = graph[nodes][:, nodes]
    cuts = []
    for along in places[nodes].T:
        for level in np.quantile(along, (0.42, 0.5, 0.58)):
            below = along < level
            if 0.25 < (share := below.mean()) < 0.75:
                for side in (below, ~below):
                    border = side & (part @ (~side).astype(float) > 0)
                    cuts.append((width[nodes[border]].sum() / (share * (1 - share)), side, border))
    if not cuts:
        return [nodes]
    _, side, border = min(cuts, key=lambda cut: cut[0])
    halves = (_dissect(graph, width, places, nodes[half]) for half in (side & ~border, ~side))
    return [*(group for half in halves for group in half), nodes[border]]
