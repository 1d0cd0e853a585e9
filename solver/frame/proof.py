"""Proves equilibria stable: no beam is past its own buckling load, and the tangent stiffness is positive definite.

The stiffness only falls as compression rises or a spring softens. So one factorisation, under the greatest compression
and the softest springs of a group of cases, proves them all.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .loading import Loading
from .model import Flags, Floats, Indices
from .response import axial_forces, deform, spring_tangents
from .results import Failure
from .structure import Structure


@dataclass(frozen=True)
class Tangents:
    """What the stiffness in each of several states depends on. Arrays end with the case."""

    axial: Floats
    springs: Floats
    across: Floats
    """(slips, cases), as `Bases.tangent` gives it."""


@dataclass(frozen=True)
class Collapse:
    """How a case fails: by a shape in the frame's freedoms, or by one beam."""

    kind: Failure
    shape: Floats | None = None
    beam: int | None = None


def tangents_in(structure: Structure, loading: Loading, states: Floats, second_order: bool) -> Tangents:
    bases = structure.bases
    deformations = deform(structure, loading, states.T)
    springs = spring_tangents(structure, deformations)
    force = bases.spread(deformations[structure.base_rows]) * bases.stiffness
    tangent, across = bases.tangent(force, bases.spread(states.T[structure.freedoms :]))
    springs[bases.springs] = tangent[:, bases.yields].T
    return Tangents(axial_forces(structure, deformations) * second_order, springs, across[:, bases.yields].T)


def worst_beam(structure: Structure, axial: Floats) -> int:
    return int(np.argmin(axial / structure.beams.own_buckling_load))


def collapse_of(structure: Structure, tangents: Tangents, cases: Indices) -> Collapse | None:
    """None proves all the cases stable. Otherwise, how their envelope fails: for one case, how it does."""
    axial, springs = tangents.axial[:, cases].min(axis=1), tangents.springs[:, cases].min(axis=1)
    if structure.beams.buckled(axial[:, None])[0]:
        return Collapse("buckling", beam=worst_beam(structure, axial))
    if not axial.any() and np.array_equal(springs, structure.stiffest):
        return None  # This is the elastic frame, which has been searched for mechanisms already.
    across = None
    if len(cases) == 1 and tangents.across[:, cases].any():
        across = structure.bases.grouping(tangents.across[:, cases[0]]) @ structure.operator[structure.base_rows]
    factor = structure.factorise(axial, springs, across)
    if not factor.positive:
        return Collapse("buckling" if axial.any() else "mechanism", factor.falling_shape())
    shape = factor.mechanism()
    return None if shape is None else Collapse("mechanism", shape)


def prove(structure: Structure, tangents: Tangents, cases: Indices, poll: Callable[[], None]) -> Flags:
    """Which of all the cases are among `cases` and stable."""
    stable = np.zeros(tangents.axial.shape[1], dtype=bool)
    cases = cases[~structure.beams.buckled(tangents.axial[:, cases])]
    groups = [cases] if len(cases) else []
    while groups:
        poll()
        group = groups.pop()
        collapse = collapse_of(structure, tangents, group)
        if collapse is None:
            stable[group] = True
        elif len(group) > 1 and collapse.shape is not None:
            groups += [part for part in _part(structure, tangents, group, collapse.shape) if len(part)]
    return stable


def _part(structure: Structure, tangents: Tangents, group: Indices, shape: Floats) -> list[Indices]:
    """Splits a group by what each case does to the shape in which their envelope fails."""
    squares = (structure.operator @ shape) ** 2
    stiffness = structure.stiffness(tangents.axial[:, group], tangents.springs[:, group])
    energy = squares @ stiffness + structure.spin @ shape**2
    # A case that this shape already refutes needs no factorisation of its own.
    open_question = (energy > 0) | tangents.across[:, group].any(axis=0)
    group = group[open_question]
    stiffness = stiffness[:, open_question]
    if len(group) < 3:
        return list(group[:, None])
    # The envelope is worse than any of its cases because they weaken different parts. Keep like with like.
    weakening = (stiffness.max(axis=1, keepdims=True) - stiffness) * squares[:, None]
    likeness = np.sqrt(weakening)
    likeness -= likeness.mean(axis=1, keepdims=True)
    side = np.linalg.eigh(likeness.T @ likeness)[1][:, -1]
    cut = int(np.clip((side < 0).sum(), max(len(group) // 4, 1), len(group) - max(len(group) // 4, 1)))
    return np.split(group[np.argsort(side)], [cut])
