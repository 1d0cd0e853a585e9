"""A frame made ready for analysis. Every stiffness matrix is Dᵀ diag(k) D, with one operator D.

The rows of D are the eight deformations of each beam, then the springs. A state is the freedoms that the rigid laws
leave, followed by the slips of the bases.
"""

from functools import cached_property

import numpy as np
from scipy import sparse

from .bases import Bases, Contact
from .beams import Beams
from .connections import Connections
from .constraints import eliminate
from .factor import Factor
from .fronts import plan
from .model import Flags, Floats, Frame, Indices
from .stiffness import Stiffness

# Holds every rotation, in EI over the frame's size, so that a pinned tube's spin has a value. It changes no force.
SPIN = 1e-8
# A law has slack if it starts with less than this share of its greatest stiffness.
SLACK = 0.01


class Structure:
    def __init__(self, frame: Frame) -> None:
        # Freeing one large block tells glibc to keep smaller ones for reuse. New pages are slow.
        np.empty(4_000_000)
        nodes = np.asarray(frame.nodes, dtype=float)
        self.node_count = len(nodes)
        self.size = float(np.linalg.norm(np.ptp(nodes, axis=0))) or 1.0
        self.beams = Beams(frame)
        self.connections = Connections(frame)
        self.bases = Bases(self.connections)
        self.constraints = eliminate(self.connections, self.node_count)
        self.freedoms = len(self.constraints.turns)

        self.connection_operator = self.connections.operator(self.node_count)
        self.rigid_rows: Indices = np.flatnonzero(self.connections.rigid)
        self.rigid_operator = self.connection_operator[self.rigid_rows]
        parts = [self.beams.operator(self.node_count), self.connection_operator[self.connections.springs]]
        self.node_operator = sparse.csr_array(sparse.vstack(parts, format="csr"))
        self.operator = sparse.csr_array(self.node_operator @ self.constraints.basis)
        self.transposed = sparse.csr_array(self.operator.T)

        self.first_spring = 8 * self.beams.count
        self.base_rows: Indices = self.first_spring + self.bases.springs
        # A base that slips couples its own springs, so the plan takes them as one row.
        together = self.bases.grouping(np.ones(len(self.base_rows))) @ abs(self.operator[self.base_rows])
        pattern = sparse.csr_array(sparse.vstack([self.operator, together], format="csr"))
        owners = self.constraints.owners
        self._plan = plan(pattern, owners, nodes[owners // 2])
        curves = self.connections.curves
        self.stiffest = np.maximum(curves.stiffest, 0.0)
        curved = ~curves.linear
        curved[self.bases.springs] = False
        self.curved: Indices = np.flatnonzero(curved)
        """The springs, other than the bases', whose law is not a plain stiffness."""
        self.curves = curves.take(self.curved)
        self.slack: Flags = self.curves.initial < SLACK * self.curves.stiffest
        """Which of those have slack."""
        rigidity = float(np.median(self.beams.rigidity)) if self.beams.count else 1.0
        self.spin: Floats = np.where(self.constraints.turns, SPIN * rigidity / self.size, 0.0)

    def stiffness(self, axial: Floats, springs: Floats) -> Floats:
        """The (rows, cases) diagonal, from (beams, cases) axial forces and (springs, cases) stiffnesses."""
        return np.vstack([self.beams.stiffness(axial), np.broadcast_to(springs, (len(springs), axial.shape[1]))])

    def factorise(self, axial: Floats, springs: Floats, extra: sparse.csr_array | None = None) -> Stiffness:
        """The stiffness under one set of axial forces. `extra` holds further rows of D, each with a stiffness of 1."""
        weights = self.stiffness(axial[:, None], springs[:, None])[:, 0]
        if extra is None:
            return Stiffness(self._plan, self.operator, self.transposed, weights, self.spin)
        operator = sparse.csr_array(sparse.vstack([self.operator, extra], format="csr"))
        weights = np.append(weights, np.ones(len(extra.indptr) - 1))
        return Stiffness(self._plan, operator, sparse.csr_array(operator.T), weights, self.spin)

    def contact(self, factor: Factor) -> Contact:
        return Contact(self.bases, factor, self.operator[self.base_rows], self.size)

    @cached_property
    def elastic(self) -> Stiffness:
        """With no axial force, and every spring at its stiffest."""
        return self.factorise(np.zeros(self.beams.count), self.stiffest)

    def movements(self, freedoms: Floats) -> Floats:
        """(n, 6) from the freedoms of one state."""
        return (self.constraints.basis @ freedoms[: self.freedoms]).reshape(-1, 6)
