"""Removes the freedoms that rigid laws fix, exactly and in any axes.

A "point" here is the three translations or the three rotations of one node. Rigid laws tie points into small clusters,
and each cluster is reduced by itself.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from .connections import GROUND, Connections
from .model import Flags, Floats, Indices


@dataclass(frozen=True)
class Constraints:
    basis: sparse.csr_array
    """Takes the remaining freedoms to the six movements of each node."""
    turns: Flags
    """Which of the remaining freedoms are rotations."""
    owners: Indices
    """The point that each remaining freedom belongs to: twice its node, and one more for a rotation."""
    inverse: sparse.csr_array
    """The pseudo-inverse of CᵀC, where C is the rigid rows. It gives their forces and imposes their settlements."""


def eliminate(connections: Connections, node_count: int) -> Constraints:
    rigid = connections.rigid.reshape(-1, 2, 3)
    owner, kind = np.nonzero(rigid.any(axis=2))
    held = rigid[owner, kind]
    axes = connections.axes[owner]
    blocks = axes.transpose(0, 2, 1) @ (axes * held[:, :, None])
    blocks[held.all(axis=1)] = np.eye(3)
    first, second = (2 * connections.nodes[owner] + kind[:, None]).T
    joined = connections.nodes[owner, 0] != GROUND
    cluster = _clusters(2 * node_count, first[joined], second[joined])
    size = np.bincount(cluster)[cluster]

    # CᵀC is a Laplacian of 3 × 3 blocks.
    one = first[joined]
    other = second[joined]
    shared = blocks[joined]
    rows, columns = np.concatenate([second, one, one, other]), np.concatenate([second, one, other, one])
    blocks = np.concatenate([blocks, shared, -shared, -shared])

    order = np.argsort(cluster, kind="stable")
    place = np.empty(2 * node_count, dtype=np.intp)
    bases, inverses = [], []
    for points in np.unique(size):
        members = order[size[order] == points].reshape(-1, points)
        place[members.ravel()] = np.arange(members.size)
        here = size[rows] == points
        matrices = np.zeros((members.size, points, 3, 3))
        np.add.at(matrices, (place[rows[here]], place[columns[here]] % points), blocks[here])
        basis, inverse = _reduce(matrices.transpose(0, 2, 1, 3).reshape(len(members), 3 * points, 3 * points))
        freedoms = (3 * members[:, :, None] + np.arange(3)).reshape(len(members), -1)
        bases.append(_scatter(basis, freedoms))
        inverses.append(_scatter(inverse, freedoms))
    values, row, column = (np.concatenate(part) for part in zip(*bases, strict=True))
    kept, column = np.unique(column, return_inverse=True)
    basis = sparse.csr_array((values, (row, column.astype(np.int32))), shape=(6 * node_count, len(kept)))
    values, row, column = (np.concatenate(part) for part in zip(*inverses, strict=True))
    return Constraints(
        basis, kept % 6 >= 3, kept // 3, sparse.csr_array((values, (row, column)), shape=(6 * node_count,) * 2)
    )


def _clusters(count: int, first: Indices, second: Indices) -> Indices:
    """Labels each point with the lowest point that it is tied to."""
    label = np.arange(count)
    while (label[first] != label[second]).any():
        lower = np.minimum(label[first], label[second])
        np.minimum.at(label, np.maximum(label[first], label[second]), lower)
        while (label[label] != label).any():
            label = label[label]
    return label


def _reduce(matrices: Floats) -> tuple[Floats, Floats]:
    """A sparse basis of each matrix's null space, padded with columns of zeros, and its pseudo-inverse."""
    # A frame has thousands of clusters but few kinds of them, which a weighted sum of the entries tells apart.
    marks = matrices.reshape(len(matrices), -1) @ np.sin(np.arange(1.0, matrices[0].size + 1) ** 2)
    _, distinct, kind = np.unique(marks, return_index=True, return_inverse=True)
    values, vectors = np.linalg.eigh(matrices[distinct])
    fixed = values > 1e-11
    inverse = (vectors * (fixed / np.where(fixed, values, 1.0))[:, None, :]) @ vectors.transpose(0, 2, 1)
    projector = (vectors * ~fixed[:, None, :]) @ vectors.transpose(0, 2, 1)
    # Eigenvectors mix the axes at random. Pivoted Cholesky of their projector keeps independent axes apart.
    basis = np.zeros_like(projector)
    remaining = (~fixed).sum(axis=1)
    for step in range(remaining.max()):
        live = np.flatnonzero(remaining > step)
        pivot = np.einsum("kii->ki", projector)[live].round(9).argmax(axis=1)
        column = projector[live, :, pivot]
        scaled = column / projector[live, pivot, pivot][:, None]
        basis[live, :, pivot] = scaled
        projector[live] -= scaled[:, :, None] * column[:, None, :]
    # Merged freedoms get exactly the same value, and independent ones exactly none.
    whole = basis.round()
    basis = np.where(np.abs(basis - whole) < 1e-13, whole, basis)
    inverse[np.abs(inverse) < 1e-14] = 0.0
    return basis[kind], inverse[kind]


def _scatter(matrices: Floats, freedoms: Indices) -> tuple[Floats, Indices, Indices]:
    cluster, row, column = np.nonzero(matrices)
    return matrices[cluster, row, column], freedoms[cluster, row], freedoms[cluster, column]
