"""The order in which freedoms are eliminated, grouped into dense fronts. It is worked out once for a frame."""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from .model import Floats, Indices
from .ordering import sparse_order

# A front joins its parent if that stores fewer zeros than this, plus a share of the update that it no longer passes up.
# Each front costs a few calls from Python, so a few large ones beat many small ones.
FREE_ZEROS = 2500
UPDATE_SHARE = 0.1


@dataclass(frozen=True)
class Front:
    """Eliminates the freedoms from `start` up to `stop`, numbered in the order of elimination."""

    start: int
    stop: int
    rows: Indices
    """Those freedoms, then the later ones that they are coupled to."""
    parent: int
    """The front that takes its update, or -1."""
    places: Indices
    """Where the later freedoms are among the parent's rows."""


@dataclass(frozen=True)
class Elimination:
    order: Indices
    """The freedoms in the order of elimination."""
    rank: Indices
    """The place of each freedom in that order."""
    fronts: list[Front]


def plan(operator: sparse.csr_array, owners: Indices, places: Floats) -> Elimination:
    """For any matrix Dᵀ diag(k) D. The freedoms of one owner are kept together, as one node of a graph.

    `places` says where each freedom is.
    """
    count = len(owners)
    if not count:
        return Elimination(owners, owners, [])
    _, first_of, node = np.unique(owners, return_index=True, return_inverse=True)
    filled, step = sparse_order(_graph(operator, node), np.bincount(node), places[first_of])
    node = step[node]
    width = np.bincount(node)
    top, parent = _merge(filled, width)
    front = _postorder(top, parent)
    order = np.argsort(front[node] * len(width) + node, kind="stable")
    rank = np.argsort(order)
    first = np.empty(len(width), dtype=np.intp)
    first[node[order[::-1]]] = np.arange(count)[::-1]

    tops = np.flatnonzero(top == np.arange(len(top)))
    tops = tops[np.argsort(front[tops])]
    limits = np.append(0, np.cumsum(np.bincount(front, width))).astype(np.intp).tolist()
    rows = []
    for number, last in enumerate(tops):
        later = filled.indices[filled.indptr[last] + 1 : filled.indptr[last + 1]]
        ends = np.cumsum(width[later])
        border = np.repeat(first[later] - ends + width[later], width[later]) + np.arange(ends[-1] if len(ends) else 0)
        rows.append(np.concatenate([np.arange(limits[number], limits[number + 1]), np.sort(border)]))
    parents = np.where(parent[tops] < 0, -1, front[parent[tops]]).tolist()
    fronts = [
        Front(start, stop, own, above, np.searchsorted(rows[above], own[stop - start :]))
        for start, stop, own, above in zip(limits, limits[1:], rows, parents, strict=False)
    ]
    return Elimination(order, rank, fronts)


def _graph(operator: sparse.csr_array, node: Indices) -> sparse.csr_array:
    """1 where two nodes share a row of the operator."""
    shape = (len(operator.indptr) - 1, int(node.max()) + 1)
    touches = sparse.csr_array((np.ones(operator.nnz), node[operator.indices], operator.indptr), shape=shape)
    graph = sparse.csr_array(touches.T @ touches)
    graph.data[:] = 1.0
    return graph


def _merge(filled: sparse.csc_array, width: Indices) -> tuple[Indices, Indices]:
    """For each node, the last node of its front, and its parent in the elimination tree."""
    starts = filled.indptr[:-1]
    parent = np.where(np.diff(filled.indptr) > 1, filled.indices.take(starts + 1, mode="clip"), -1).astype(np.intp)
    border = (np.add.reduceat(width[filled.indices], starts) - width).tolist()
    size = width.tolist()
    top = np.arange(len(width))
    for child, above in enumerate(parent.tolist()):
        if above >= 0:
            zeros = size[child] * (size[above] + border[above] - border[child])
            whole = size[child] * (size[child] + border[child])
            if zeros + 0.5 * whole < FREE_ZEROS + UPDATE_SHARE * border[child] ** 2 or zeros < 0.05 * whole:
                size[above] += size[child]
                top[child] = above
    while (top[top] != top).any():
        top = top[top]
    return top, parent


def _postorder(top: Indices, parent: Indices) -> Indices:
    """The number of each node's front. Children come just before their parent, so few updates wait at a time."""
    children: dict[int, list[int]] = {}
    for last in np.flatnonzero(top == np.arange(len(top))).tolist():
        children.setdefault(int(top[parent[last]]) if parent[last] >= 0 else -1, []).append(last)
    visited = []
    waiting = list(children[-1])
    while waiting:
        visited.append(waiting.pop())
        waiting += children.get(visited[-1], [])
    number = np.empty(len(top), dtype=np.intp)
    number[visited[::-1]] = np.arange(len(visited))
    return number[top]
