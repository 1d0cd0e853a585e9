"""Turns states into results."""

from collections.abc import Sequence

import numpy as np

from .beams import CHORD, STRETCH
from .loading import Loading
from .model import Floats
from .proof import Collapse
from .response import respond
from .results import Solved, Unstable
from .spans import peaks
from .structure import Structure


def solved(
    structure: Structure, loading: Loading, states: Floats, names: Sequence[str], second_order: bool
) -> list[Solved]:
    beams = structure.beams
    bases = structure.bases
    count = len(names)
    columns = np.ascontiguousarray(states.T)
    response = respond(structure, loading, columns, second_order)
    forces = response.forces
    rows = structure.base_rows
    lawful = bases.lawful(bases.spread(forces[rows]), bases.spread(columns[structure.freedoms :]))
    forces[rows] = lawful[:, bases.yields].T

    movements = structure.constraints.basis @ columns[: structure.freedoms]
    if loading.settled is not None:
        movements += loading.settled
    gaps = structure.connection_operator @ movements
    if loading.ground is not None:
        gaps -= loading.ground
    gaps[structure.rigid_rows] = 0.0
    gaps = gaps.reshape(-1, 6, count)
    joints = structure.connections.joint_count
    joint_forces, reactions = connection_forces(structure, loading.nodal, forces)
    stress = beams.split(forces)
    moment, shear = peaks(beams, loading, response.bending, response.axial, stress)
    arrays = (
        movements.reshape(-1, 6, count),
        reactions,
        response.axial,
        _end_forces(structure, loading, stress),
        moment,
        shear,
        stress[STRETCH, 1],
        joint_forces,
        gaps[:joints],
        gaps[joints:],
    )
    by_case = [np.ascontiguousarray(np.moveaxis(array, -1, 0)) for array in arrays]
    return [Solved(name, *(array[case] for array in by_case)) for case, name in enumerate(names)]


def linear_forces(structure: Structure, loading: Loading) -> tuple[Floats, Floats, Floats]:
    """With every spring at its stiffest, so that the forces of several cases add up."""
    states = np.zeros((structure.freedoms + len(structure.base_rows), loading.count))
    held = respond(structure, loading, states, second_order=False).forces
    states[: structure.freedoms] = structure.elastic.solve(loading.reduced - structure.transposed @ held)
    response = respond(structure, loading, states, second_order=False)
    springs = slice(structure.first_spring, None)
    forces = response.forces
    forces[springs] = structure.stiffest[:, None] * response.deformations[springs]
    end_forces = _end_forces(structure, loading, structure.beams.split(forces))
    return end_forces, *connection_forces(structure, loading.nodal, forces)


def connection_forces(structure: Structure, nodal: Floats, forces: Floats) -> tuple[Floats, Floats]:
    """The (j, 6, cases) forces of the joints, and the (s, 6, cases) reactions in global axes."""
    connections = structure.connections
    count = forces.shape[1]
    carried = np.zeros((6 * len(connections.nodes), count))
    carried[connections.springs] = forces[structure.first_spring :]
    # The rigid laws carry what the beams and springs leave of the loads.
    unbalance = nodal - structure.node_operator.T @ forces
    carried[structure.rigid_rows] = structure.rigid_operator @ (structure.constraints.inverse @ unbalance)
    carried = carried.reshape(-1, 2, 3, count)
    joints = connections.joint_count
    reactions = 0.0 - connections.axes[joints:, None].swapaxes(2, 3) @ carried[joints:]
    return carried[:joints].reshape(-1, 6, count), reactions.reshape(-1, 6, count)


def _end_forces(structure: Structure, loading: Loading, stress: Floats) -> Floats:
    beams = structure.beams
    first, second = beams.end_moments(stress)
    forces = np.empty((2, 6, *first.shape[1:]))
    forces[1, 0], forces[1, 3] = stress[STRETCH]
    forces[1, 1:3] = (stress[CHORD] - first - second) / beams.length[:, None]
    forces[0, :4] = -forces[1, :4]
    forces[:, :3] -= loading.simple_reactions(beams)
    for end, moments in enumerate((first, second)):
        forces[end, 4], forces[end, 5] = -moments[1], moments[0]
    return forces.transpose(2, 0, 1, 3)


def unstable(structure: Structure, name: str, collapse: Collapse) -> Unstable:
    if collapse.shape is None:
        reason = f"Beam {collapse.beam} buckles between its ends."
        return Unstable(name, collapse.kind, reason, None, collapse.beam, np.zeros((structure.node_count, 6)))
    shape = np.nan_to_num(structure.movements(collapse.shape))
    translation, rotation = np.linalg.norm(shape.reshape(-1, 2, 3), axis=2).T
    moves = translation.max() > 1e-4 * rotation.max() * structure.beams.length.min(initial=1.0)
    node = int(np.argmax(translation if moves else rotation))
    axis = "xyz"[np.abs(shape[node, :3] if moves else shape[node, 3:]).argmax()]
    motion = f"moves along {axis}" if moves else f"turns about {axis}"
    reason = {
        "mechanism": f"The frame is a mechanism: node {node} {motion} with nothing to hold it.",
        "buckling": f"The frame buckles under this load: node {node} {motion}.",
        "no convergence": f"No equilibrium was found: node {node} {motion} and does not come to rest.",
    }[collapse.kind]
    return Unstable(name, collapse.kind, reason, node, None, shape / (np.abs(shape).max() or 1.0))
