"""The analysis as a report keeps it, for drawing loads, shapes and forces."""

from dataclasses import replace

import numpy as np

from ..model.assembly import Point
from .analysis.problem import Analysis
from .frame import LoadCase, Solved
from .frame.model import Floats
from .idealise.model import Model
from .results import Outcome, Skeleton


def _at_nodes(model: Model, case: LoadCase) -> Floats:
    """What the solver was given, with the loads on each beam shared between its ends."""
    assert case.node_loads is not None and case.beam_loads is not None and case.point_loads is not None
    points = case.point_loads
    beams = model.frame.beams
    halves = case.beam_loads * model.lengths[:, None] / 2
    nodes = np.concatenate([*beams.T, *beams[points.beams].T])
    shares = points.fractions[:, None]
    forces = np.vstack([halves, halves, points.forces * (1 - shares), points.forces * shares])
    shared = np.column_stack([np.bincount(nodes, each, len(model.frame.nodes)) for each in forces.T])
    return case.node_loads[:, :3] + shared


def _sum(forces: Floats) -> Point:
    x, y, z = forces[:, :3].sum(axis=0).tolist()
    return (x, y, z)


def _unit(shape: Floats) -> Floats | None:
    size = np.linalg.norm(shape[:, :3], axis=1).max()
    return shape[:, :3] / size if size > 0 else None


def skeleton_of(model: Model) -> Skeleton:
    names = [part.id for part in model.parts[: len(model.parts) - len(model.links)]] + [""] * len(model.links)
    return Skeleton(model.frame.nodes, model.frame.beams, tuple(names))


def outcomes_of(analysis: Analysis) -> tuple[Outcome, ...]:
    modes = dict(zip(analysis.names, analysis.modes, strict=True))
    problem = analysis.problem
    outcomes = []
    shapes = {id(mode): _unit(mode.shape) for mode in {id(each): each for each in analysis.modes}.values()}
    for combination, case, result in zip(problem.combinations, problem.cases, analysis.outcomes, strict=True):
        loads = _at_nodes(analysis.model, case)
        mode = modes.get(combination.name)
        factor = mode.factor if mode and np.isfinite(mode.factor) else None
        description = problem.loading.describe(combination)
        outcome = Outcome(combination.name, description, _sum(loads), None, factor, loads, shapes.get(id(mode)))
        if isinstance(result, Solved):
            outcome = replace(
                outcome,
                reacted=_sum(result.reactions),
                displacements=result.displacements[:, :3].copy(),
                axial=result.axial,
                shear=result.shear,
                moment=result.moment,
                end_moments=np.linalg.norm(result.end_forces[:, :, 4:], axis=2),
                end_forces=result.end_forces,
            )
        elif factor is None or factor > 1:
            outcome = replace(outcome, mode=_unit(result.shape))
        outcomes.append(outcome)
    return tuple(outcomes)


def with_bounds_on_the_heaviest(analysis: Analysis, outcomes: tuple[Outcome, ...]) -> tuple[Outcome, ...]:
    """A bound on the buckling factor that empty and loaded shoring share would mislead on the lighter combinations."""
    modes = dict(zip(analysis.names, analysis.modes, strict=True))
    lightest_first = sorted((each for each in outcomes if each.name in modes), key=lambda each: -each.applied[2])
    shown = set({id(modes[each.name]): each.name for each in lightest_first}.values())
    return tuple(
        each if each.name in shown or not each.reacted else replace(each, critical_factor=None, mode=None)
        for each in outcomes
    )
