"""Exact beam-columns, written in deformations that do not couple, so that their stiffness is a diagonal.

Arrays of beam deformations, stiffnesses and forces have the shape (4, 2, beams, cases). The first index is one of
the constants below. The second is the plane of bending (deflection along local y, then z), or for STRETCH, the
elongation and the twist.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from .model import Flags, Floats, Frame, Indices
from .stumpff import stumpff

STRETCH = 0
SINGLE = 1  # The first end's slope less the second's; with one hinge, the slope of the other end from the chord.
DOUBLE = 2  # The sum of the two end slopes from the chord; nothing with a hinge.
CHORD = 3  # The slope of the chord, on which only the axial force works.

EULER = np.pi**2 / 4
# The load parameter at which a beam buckles between still ends, with 0, 1 and 2 hinges. The second solves tan x = x.
POLES = np.array([np.pi**2, 4.493409457909064**2 / 4, EULER])
# Beyond this tension bending adds under 0.4 % to a beam's stiffness as a string, and cosh would soon overflow.
TAUTEST = -(150.0**2)


@dataclass(frozen=True)
class Bending:
    """The stability functions of every beam under given axial forces, each (1 or 2 planes, beams, cases)."""

    load: Floats
    """q = P L² / 4EI, compression positive."""
    c1: Floats
    c2: Floats
    c3: Floats
    single: Floats
    """The stiffness in single curvature, in EI/L: 1 with no axial force."""
    double: Floats
    """The same in double curvature: 3 with no axial force."""

    @classmethod
    def under(cls, load: Floats) -> "Bending":
        if load.max(initial=0.0) > 0.99 * EULER:
            # At the Euler load the formulas for the span are 0/0, though a restrained beam passes it smoothly.
            near = np.abs(load / EULER - 1) < 1e-6
            load = np.where(near, EULER * np.where(load < EULER, 1 - 1e-6, 1 + 1e-6), load)
        c2, c3 = stumpff(2, load), stumpff(3, load)
        c1 = 1 - load * c3
        return cls(load, c1, c2, c3, (1 - load * c2) / c1, c1 / (c2 - c3))


class Beams:
    """The geometry and stiffness of all the beams of a frame."""

    def __init__(self, frame: Frame) -> None:
        self.ends: Indices = np.asarray(frame.beams, dtype=np.intp).reshape(-1, 2)
        self.count = len(self.ends)
        nodes = np.asarray(frame.nodes, dtype=float)
        span = nodes[self.ends[:, 1]] - nodes[self.ends[:, 0]]
        self.length: Floats = np.linalg.norm(span, axis=1)
        self.axes = local_axes(span, frame.orientation)
        self.hinges: Flags = np.zeros((self.count, 2), bool) if frame.hinges is None else np.asarray(frame.hinges, bool)
        self.hinge_count: Indices = self.hinges.sum(axis=1)
        self.propped: Indices = np.flatnonzero(self.hinge_count == 1)
        young, shear, area, about_y, about_z, torsion = np.asarray(frame.sections, dtype=float).reshape(-1, 6).T
        self.stretching: Floats = (np.array([young * area, shear * torsion]) / self.length)[..., None]
        # Round sections share one set of stability functions between their two planes.
        inertia = np.array([about_z] if np.array_equal(about_y, about_z) else [about_z, about_y])
        self.rigidity: Floats = young * inertia
        self.flexure: Floats = (self.rigidity / self.length)[..., None]
        self._unhinged_flexure = self.flexure * (self.hinge_count == 0)[:, None]
        self._load_per_tension = (-(self.length**2) / (4 * self.rigidity))[..., None]
        self.own_buckling_load: Floats = 4 * POLES[self.hinge_count] * self.rigidity.min(axis=0) / self.length**2

    def bending(self, axial: Floats) -> Bending:
        """`axial` is (beams, cases), and short of every beam's own buckling load."""
        return Bending.under(np.maximum(self._load_per_tension * axial, TAUTEST))

    def buckled(self, axial: Floats) -> Flags:
        """For each case, whether any beam is at its own buckling load: the Wittrick-Williams count J0 > 0."""
        return np.logical_not((axial > -(1 - 1e-9) * self.own_buckling_load[:, None]).all(axis=0))

    def bending_stiffness(self, bending: Bending) -> tuple[Floats, Floats]:
        """Against SINGLE and DOUBLE. A hinge is condensed out of the exact stiffness, axial effect and all."""
        single, double = self._unhinged_flexure * bending.single, self._unhinged_flexure * bending.double
        one = bending.single[:, self.propped]
        two = bending.double[:, self.propped]
        single[:, self.propped] = self.flexure[:, self.propped] * 4 * one * two / (one + two)
        return single, double

    def stiffness(self, axial: Floats) -> Floats:
        """The diagonal stiffness, (8 × beams, cases)."""
        stiffness = np.empty((4, 2, *axial.shape))
        stiffness[STRETCH] = self.stretching
        stiffness[SINGLE], stiffness[DOUBLE] = self.bending_stiffness(self.bending(axial))
        stiffness[CHORD] = axial * self.length[:, None]
        return stiffness.reshape(8 * self.count, axial.shape[1])

    def split(self, rows: Floats) -> Floats:
        """A view of the beams' part of a (rows, cases) array, as (4, 2, beams, cases)."""
        return rows[: 8 * self.count].reshape(4, 2, self.count, rows.shape[1])

    def end_moments(self, forces: Floats) -> tuple[Floats, Floats]:
        """The moments that work on the slopes of the first and second ends, each (2, beams, cases)."""
        first, second = self._slope_weights()
        return (
            first[:, None] * forces[SINGLE] + forces[DOUBLE],
            second[:, None] * forces[SINGLE] + forces[DOUBLE],
        )

    def _slope_weights(self) -> tuple[Floats, Floats]:
        """How much of each end's slope SINGLE holds."""
        held = np.where(self.hinges, 0.0, 1.0)
        return held[:, 0], held[:, 1] * (1 - 2 * held[:, 0])

    def operator(self, node_count: int) -> sparse.csr_array:
        """Takes the six movements of each node to the eight deformations of each beam."""
        x, y, z = self.axes.transpose(1, 0, 2)
        chord = np.array([y, z]) / self.length[:, None]
        slope = np.array([z, -y])
        terms = np.zeros((4, 2, self.count, 2, 2, 3))  # ..., end, translation or rotation, component
        terms[STRETCH, 0, :, 0, 0], terms[STRETCH, 0, :, 1, 0] = -x, x
        terms[STRETCH, 1, :, 0, 1], terms[STRETCH, 1, :, 1, 1] = -x, x
        terms[CHORD, :, :, 0, 0], terms[CHORD, :, :, 1, 0] = -chord, chord
        unhinged = 1.0 * (self.hinge_count == 0)
        for row, (first, second) in ((SINGLE, self._slope_weights()), (DOUBLE, (unhinged, unhinged))):
            terms[row] = -(first + second)[:, None, None, None] * terms[CHORD]
            terms[row, :, :, 0, 1], terms[row, :, :, 1, 1] = first[:, None] * slope, second[:, None] * slope
        freedoms = (6 * self.ends[:, :, None] + np.arange(6)).astype(np.int32).ravel()
        starts = np.arange(0, terms.size + 1, 12, dtype=np.int32)
        matrix = sparse.csr_array((terms.ravel(), np.tile(freedoms, 8), starts), shape=(8 * self.count, 6 * node_count))
        matrix.eliminate_zeros()
        return matrix

    def to_local(self, vectors: Floats, beams: Indices | slice = slice(None)) -> Floats:
        """(beams, 3, cases) in global axes to (3, beams, cases) in local ones."""
        return np.ascontiguousarray((self.axes[beams] @ vectors).transpose(1, 0, 2))


def local_axes(span: Floats, orientation: Floats | None) -> Floats:
    """(beams, 3, 3), whose rows are local x, y and z."""
    x = span / np.linalg.norm(span, axis=1, keepdims=True)
    vertical = np.hypot(x[:, 0], x[:, 1]) < 1e-6
    towards = np.where(vertical[:, None], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0])
    if orientation is not None:
        towards = np.where(np.any(orientation, axis=1, keepdims=True), orientation, towards)
    y = np.cross(towards, x)
    y /= np.linalg.norm(y, axis=1, keepdims=True)
    axes = np.stack([x, y, np.cross(x, y)], axis=1)
    # Rounding would couple freedoms that are independent, and fill the factors.
    axes[np.abs(axes) < 1e-14] = 0.0
    return axes
