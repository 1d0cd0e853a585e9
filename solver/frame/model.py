"""What the solver is given: a frame and its load cases. Units are kN, m and radians, or any consistent set."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

Law = Literal["rigid", "free"] | float | tuple[tuple[float, float], ...]
"""Force against deformation: rigid, free, a stiffness, or (deformation, force) points in rising order of
deformation, elastic and continued straight past the ends. A base that lifts is ((-0.001, -100), (0, 0), (0.001, 0))."""

SECTION_KEYS = ("E", "G", "A", "Iy", "Iz", "J")


def _no_indices(*shape: int) -> Indices:
    return np.zeros((0, *shape), dtype=np.intp)


@dataclass(frozen=True, eq=False)
class Joints:
    """Pairs of nodes at one point. A joint's deformation is its second node's movement less its first's.

    One that is free but along its x may have its nodes apart on that line. It is then a bar that keeps its direction.
    """

    nodes: Indices = field(default_factory=lambda: _no_indices(2))
    """(j, 2)"""
    laws: Indices = field(default_factory=lambda: _no_indices(6))
    """(j, 6) places in `Frame.laws`: along, then about, the joint's x, y and z."""
    axes: Floats | None = None
    """(j, 3, 3), whose rows are the joint's orthonormal x, y and z in global terms. None means the global axes."""


@dataclass(frozen=True, eq=False)
class Supports:
    """Nodes held to the ground. A support's deformation is its node's movement less its settlement.

    N below is the push of the ground along the support's own z, and zero when the base has lifted. The laws that
    friction or eccentricity limit must be rigid, free or a stiffness.
    """

    nodes: Indices = field(default_factory=_no_indices)
    """(s,)"""
    laws: Indices = field(default_factory=lambda: _no_indices(6))
    """(s, 6) places in `Frame.laws`."""
    axes: Floats | None = None
    """(s, 3, 3), as for joints."""
    friction: Floats | None = None
    """(s,) the resultant of the x and y forces is at most friction × N. NaN means no limit."""
    eccentricity: Floats | None = None
    """(s,) the resultant of the x and y moments is at most eccentricity × N (EN 12811-1 equation 8). NaN: no limit."""
    moment_limit: Floats | None = None
    """(s,) a fixed cap on that resultant, M_pl,N of equation 8, where there is an eccentricity. NaN means no cap."""


@dataclass(frozen=True, eq=False)
class Frame:
    """Nodes, and the beams, joints and supports between them.

    A beam's local x runs from its first node to its second. Local z is the part of `orientation` square to x, and
    y is z × x. Without an orientation z is as near up as it can be, and global x for a vertical beam.
    """

    nodes: Floats
    """(n, 3)"""
    beams: Indices
    """(m, 2) node numbers."""
    sections: Floats
    """(m, 6) E, G, A, Iy, Iz, J of each beam."""
    hinges: Flags | None = None
    """(m, 2) where both bending moments are released. Torsion is kept."""
    orientation: Floats | None = None
    """(m, 3) towards local z. A row of zeros takes the default."""
    laws: tuple[Law, ...] = ()
    joints: Joints = field(default_factory=Joints)
    supports: Supports = field(default_factory=Supports)


@dataclass(frozen=True, eq=False)
class PointLoads:
    """Forces part way along beams. Several may share a place."""

    beams: Indices
    """(p,)"""
    fractions: Floats
    """(p,) of the length from the beam's first node, 0 to 1."""
    forces: Floats
    """(p, 3) in global axes."""


@dataclass(frozen=True, eq=False)
class LoadCase:
    """Loads, imperfections and settlements that act together. Whatever is None is zero."""

    name: str
    node_loads: Floats | None = None
    """(n, 6) Fx, Fy, Fz, Mx, My, Mz in global axes."""
    beam_loads: Floats | None = None
    """(m, 3) uniform, per metre of beam, in global axes."""
    point_loads: PointLoads | None = None
    offsets: Floats | None = None
    """(n, 3) where each node stands, free of stress, from its drawn place. Displacements are measured from there."""
    bows: Floats | None = None
    """(m, 3) the height of a stress-free half sine wave on each beam, as a global vector square to the beam."""
    settlements: Floats | None = None
    """(s, 6) the movement of the ground under each support, in the support's own axes."""


class Cancelled(Exception):
    """The caller's `cancelled` function returned true."""
