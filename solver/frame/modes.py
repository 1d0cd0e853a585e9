"""Buckling factors, and the shapes and forces of their modes."""

from collections.abc import Callable

import numpy as np

from .beams import CHORD, DOUBLE, SINGLE
from .eigen import Critical, Eigensolver
from .loading import gather
from .model import Floats, Frame, LoadCase
from .monitor import Monitor
from .recovery import connection_forces
from .results import Mode
from .spans import peaks
from .structure import Structure
from .validation import check_frame

# The largest moment of a beam that buckles between still ends, over its load times its deflection at the middle,
# with 0, 1 and 2 hinges. The second is 1 / (sin(x / 2) - sin(x) / 2), where tan x = x.
MOMENT_PER_DEFLECTION = (0.5, 0.7885, 1.0)


def buckling(
    frame: Frame,
    axial: Floats,
    *,
    progress: Callable[[float], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> list[Mode]:
    """The lowest mode for each row of the (cases, m) axial forces, tension positive.

    Every law has its stiffness at no deformation, and every base bears and holds. No mode lies more than 0.1 % below
    the factor given. `progress` and `cancelled` are as for `solve`.
    """
    finder = ModeFinder(frame, cancelled)
    monitor = Monitor(progress, cancelled)
    modes = []
    axial = np.atleast_2d(np.asarray(axial, dtype=float))
    for row in axial:
        modes.append(finder.lowest(row))
        monitor.report(len(modes) / len(axial))
    return modes


class ModeFinder:
    """`buckling` for a caller that chooses each set of axial forces from the modes so far."""

    def __init__(self, frame: Frame, cancelled: Callable[[], bool] | None = None) -> None:
        check_frame(frame)
        self._structure = Structure(frame)
        self._springs = self._structure.connections.curves.initial
        self._eigensolver = Eigensolver(self._structure, self._springs, Monitor(None, cancelled).poll)
        self._found: dict[bytes, Mode] = {}

    def lowest(self, axial: Floats) -> Mode:
        count = self._structure.beams.count
        if axial.shape != (count,) or not np.isfinite(axial).all():
            raise ValueError(f"The axial forces must be finite and have the shape (cases, {count}).")
        if (key := axial.tobytes()) not in self._found:
            self._found[key] = _mode(self._structure, self._springs, axial, self._eigensolver.lowest(axial))
        return self._found[key]


def _mode(structure: Structure, springs: Floats, axial: Floats, critical: Critical) -> Mode:
    beams, connections = structure.beams, structure.connections
    if critical.shape is not None and critical.factor > 0:
        return _frame_mode(structure, springs, critical.factor * axial[:, None], critical.factor, critical.shape)
    shape, bows = np.zeros((structure.node_count, 6)), np.zeros((beams.count, 3))
    work, moment = np.zeros((2, beams.count))
    if critical.shape is not None:
        shape = structure.movements(critical.shape)
        shape /= np.linalg.norm(shape[:, :3], axis=1).max()
    if (beam := critical.beam) is not None:
        bows[beam] = beams.axes[beam, 1 + beams.rigidity[:, beam].argmin()]
        work[beam] = 1.0
        moment[beam] = MOMENT_PER_DEFLECTION[beams.hinge_count[beam]] * beams.own_buckling_load[beam]
    joint_forces, reactions = np.zeros((connections.joint_count, 6)), np.zeros((connections.support_count, 6))
    return Mode(critical.factor, shape, bows, work, moment, joint_forces, reactions, critical.beam)


def _frame_mode(structure: Structure, springs: Floats, axial: Floats, factor: float, freedoms: Floats) -> Mode:
    beams = structure.beams
    deformations = structure.operator @ freedoms[:, None]
    strain = beams.split(deformations)
    bending = beams.bending(axial)
    # The difference of the end slopes, of which a hinged end's follows from the other's.
    curvature = strain[SINGLE].copy()
    propped = beams.propped
    one = bending.single[:, propped]
    two = bending.double[:, propped]
    curvature[:, propped] *= np.where(beams.hinges[propped, 1], 2.0, -2.0)[:, None] * two / (one + two)
    rise = (curvature * bending.c2 / bending.c1)[..., 0] * beams.length / 4
    bows = np.einsum("pb,bpi->bi", rise, beams.axes[:, 1:])
    shape = structure.movements(freedoms)
    points = np.vstack([shape[:, :3], shape[beams.ends, :3].mean(axis=1) + bows])
    furthest = points[np.linalg.norm(points, axis=1).argmax()]
    # A mode of pure double curvature moves no middle; its quarter points move by 3/64 of DOUBLE × length.
    quarter = float((np.linalg.norm(strain[DOUBLE, ..., 0], axis=0) * beams.length).max()) * 3 / 64
    size = float(np.linalg.norm(furthest))
    scale = np.copysign(1 / (size if size > 0.01 * quarter else quarter), furthest[np.abs(furthest).argmax()])

    stiffness = structure.stiffness(axial * [1.0, 1 - 1e-4], springs[:, None])
    lost = beams.split((stiffness[:, 1:] - stiffness[:, :1]) * deformations**2)[SINGLE : CHORD + 1].sum(axis=(0, 1, 3))
    work = np.maximum(lost, 0.0)
    forces = stiffness[:, :1] * deformations * scale
    unloaded = gather(structure, [LoadCase("")])
    moment = peaks(beams, unloaded, bending, axial, beams.split(forces))[0][:, 0]
    joint_forces, reactions = connection_forces(structure, unloaded.nodal, forces)
    return Mode(factor, shape * scale, bows * scale, work / work.sum(), moment, joint_forces[..., 0], reactions[..., 0])
