"""What must hold for any frame, on seeded random ones."""

from dataclasses import replace

import numpy as np
import pytest
from frame_building import case, total_load
from frame_families import birdcage, facade
from frame_random import random_frame
from kentledge.solver.frame import Cancelled, LoadCase, PointLoads, Solved, Supports, Unstable, buckling, solve
from kentledge.solver.frame.beams import local_axes
from pytest import approx
from scipy.spatial.transform import Rotation

SEEDS = range(8)


def close(ours, theirs, share=1e-4):
    return np.abs(ours - theirs).max() <= share * np.abs(theirs).max()


def spans(frame):
    return np.diff(frame.nodes[frame.beams], axis=1)[:, 0]


def beam_loads(frame, loads):
    """The resultant of the loads on each beam, and their moment about its first node."""
    span, points = spans(frame), loads.point_loads
    force = loads.beam_loads * np.linalg.norm(span, axis=1, keepdims=True)
    moment = np.cross(span / 2, force)
    np.add.at(force, points.beams, points.forces)
    np.add.at(moment, points.beams, np.cross(span[points.beams] * points.fractions[:, None], points.forces))
    return force, moment


@pytest.mark.parametrize("seed", SEEDS)
def test_every_node_and_beam_is_in_equilibrium(seed):
    frame, loads = random_frame(seed)
    (result,) = solve(frame, [loads])
    assert result.reactions[:, :3].sum(axis=0) == approx(-total_load(frame, loads), abs=1e-6)
    ends = result.end_forces.reshape(-1, 2, 2, 3) @ local_axes(spans(frame), frame.orientation)[:, None]
    joints = (result.joint_forces.reshape(-1, 2, 3) @ frame.joints.axes).reshape(-1, 6)
    unbalance = loads.node_loads.copy()
    np.add.at(unbalance, frame.beams, -ends.reshape(-1, 2, 6))
    np.add.at(unbalance, frame.joints.nodes, np.stack([joints, -joints], axis=1))
    np.add.at(unbalance, frame.supports.nodes, result.reactions)
    assert unbalance == approx(0, abs=1e-5)
    assert ends[:, :, 0].sum(axis=1) == approx(-beam_loads(frame, loads)[0], abs=1e-5)


@pytest.mark.parametrize("seed", SEEDS)
def test_moments_balance_in_first_order_theory(seed):
    frame, loads = random_frame(seed)
    (result,) = solve(frame, [replace(loads, offsets=None, bows=None)], second_order=False)
    force, moment = beam_loads(frame, loads)
    applied = loads.node_loads.copy()
    np.add.at(applied, frame.beams[:, 0], np.hstack([force, moment]))
    np.add.at(applied, frame.supports.nodes, result.reactions)
    assert (applied[:, 3:] + np.cross(frame.nodes, applied[:, :3])).sum(axis=0) == approx(0, abs=1e-5)


@pytest.mark.parametrize("seed", SEEDS)
def test_reciprocity(seed):
    frame, _ = random_frame(seed, linear=True)
    one, other = np.random.default_rng(seed).normal(0, 0.1, (2, len(frame.nodes), 6))
    first, second = solve(frame, [LoadCase("one", one), LoadCase("other", other)], second_order=False)
    assert np.vdot(one, second.displacements) == approx(np.vdot(other, first.displacements), rel=1e-7)


@pytest.mark.parametrize("seed", SEEDS)
def test_turning_the_frame_turns_the_answer(seed):
    frame, loads = random_frame(seed)
    matrix = Rotation.from_rotvec(np.random.default_rng(seed).normal(size=3)).as_matrix()

    def turn(vectors):
        return (vectors.reshape(-1, 3) @ matrix.T).reshape(vectors.shape)

    turned = replace(
        frame,
        nodes=turn(frame.nodes) + 100.0,
        orientation=turn(local_axes(spans(frame), frame.orientation)[:, 2]),
        joints=replace(frame.joints, axes=turn(frame.joints.axes)),
        supports=replace(frame.supports, axes=turn(frame.supports.axes)),
    )
    vectors = {name: turn(getattr(loads, name)) for name in ("node_loads", "beam_loads", "offsets", "bows")}
    points = replace(loads.point_loads, forces=turn(loads.point_loads.forces))
    (before,), (after,) = solve(frame, [loads]), solve(turned, [replace(loads, point_loads=points, **vectors)])
    assert close(after.displacements, turn(before.displacements))
    assert close(after.reactions, turn(before.reactions))
    for name in ("end_forces", "moment", "shear", "joint_forces"):
        assert close(getattr(after, name), getattr(before, name))
    assert buckling(turned, after.axial)[0].factor == approx(buckling(frame, before.axial)[0].factor, rel=1e-3)


@pytest.mark.parametrize("seed", SEEDS)
def test_renumbering_and_reversing_change_nothing(seed):
    frame, loads = random_frame(seed)
    random = np.random.default_rng(seed)
    nodes, beams, supports = (
        random.permutation(len(part)) for part in (frame.nodes, frame.beams, frame.supports.nodes)
    )
    number, points = np.argsort(nodes), loads.point_loads
    held = Supports(**{name: values[supports] for name, values in vars(frame.supports).items()})
    shuffled = replace(
        frame,
        nodes=frame.nodes[nodes],
        beams=number[frame.beams[beams, ::-1]],
        sections=frame.sections[beams],
        hinges=frame.hinges[beams, ::-1],
        orientation=frame.orientation[beams],
        joints=replace(frame.joints, nodes=number[frame.joints.nodes[:, ::-1]]),
        supports=replace(held, nodes=number[held.nodes]),
    )
    points = PointLoads(np.argsort(beams)[points.beams], 1 - points.fractions, points.forces)
    imperfections = loads.offsets[nodes], loads.bows[beams], loads.settlements[supports]
    moved = LoadCase("", loads.node_loads[nodes], loads.beam_loads[beams], points, *imperfections)
    (before,), (after,) = solve(frame, [loads]), solve(shuffled, [moved])
    assert close(after.displacements, before.displacements[nodes])
    assert close(after.reactions, before.reactions[supports])
    assert close(after.moment, before.moment[beams])
    assert close(after.joint_forces, -before.joint_forces)


@pytest.mark.parametrize("seed", SEEDS)
def test_dividing_the_beams_changes_nothing(seed):
    frame, loads = random_frame(seed)
    count, cut = len(frame.beams), np.random.default_rng(seed).uniform(0.2, 0.8, len(frame.beams))
    middles, points = len(frame.nodes) + np.arange(count), loads.point_loads

    def extended(values):
        first, second = values[frame.beams.T]
        return np.vstack([values, first + cut[:, None] * (second - first)])

    divided = replace(
        frame,
        nodes=extended(frame.nodes),
        beams=np.column_stack([np.append(frame.beams[:, 0], middles), np.append(middles, frame.beams[:, 1])]),
        sections=np.tile(frame.sections, (2, 1)),
        hinges=np.vstack([frame.hinges & [True, False], frame.hinges & [False, True]]),
        orientation=np.tile(frame.orientation, (2, 1)),
    )
    at = cut[points.beams]
    later = points.fractions > at
    fractions = np.where(later, (points.fractions - at) / (1 - at), points.fractions / at)
    pieces = LoadCase(
        "",
        np.pad(loads.node_loads, ((0, count), (0, 0))),
        np.tile(loads.beam_loads, (2, 1)),
        PointLoads(points.beams + count * later, fractions, points.forces),
        extended(loads.offsets),
        settlements=loads.settlements,
    )
    (whole,), (parts,) = solve(frame, [replace(loads, bows=None)]), solve(divided, [pieces])
    assert close(parts.displacements[: len(frame.nodes)], whole.displacements, 3e-3)
    assert close(parts.moment.reshape(2, -1).max(axis=0), whole.moment, 3e-3)
    assert close(parts.shear.reshape(2, -1).max(axis=0), whole.shear, 5e-3)
    factors = buckling(divided, np.tile(whole.axial, 2))[0].factor, buckling(frame, whole.axial)[0].factor
    assert factors[0] == approx(factors[1], rel=1e-3)


def test_offsets_act_as_nodes_drawn_out_of_place():
    frame, cases = birdcage(2, 2)
    offsets = frame.nodes[:, 2:] * [0.004, 0.002, 0]
    (leaning,) = solve(frame, [replace(cases[0], offsets=offsets)])
    (drawn,) = solve(replace(frame, nodes=frame.nodes + offsets), cases[:1])
    assert close(leaning.moment, drawn.moment, 5e-3)
    assert close(leaning.axial, drawn.axial, 1e-3)
    assert close(leaning.displacements[:, :2], drawn.displacements[:, :2], 5e-3)


def test_a_case_has_the_same_answer_alone_and_among_failing_ones():
    frame, cases = birdcage(2, 2)
    factors = np.random.default_rng(0).permutation(np.linspace(0.2, 9.0, 45))
    mixed = [
        replace(cases[number % 4], node_loads=factor * cases[number % 4].node_loads)
        for number, factor in enumerate(factors)
    ]
    results = solve(frame, mixed)
    assert {type(result) for result in results} == {Solved, Unstable}
    for loads, result in list(zip(mixed, results, strict=True))[::3]:
        (alone,) = solve(frame, [loads])
        assert type(alone) is type(result)
        assert isinstance(alone, Unstable) or close(result.moment, alone.moment)


def test_a_case_with_no_load_is_solved():
    frame, _ = random_frame(0)
    (result,) = solve(frame, [case(frame)])
    assert not result.displacements.any()
    assert solve(frame, []) == []


@pytest.mark.parametrize("analysis", ["solve", "buckling"])
def test_progress_and_cancellation(analysis):
    frame, cases = facade(2, 2)
    run, rows = (
        (solve, cases * 6)
        if analysis == "solve"
        else (buckling, -np.arange(1.0, 4)[:, None] * np.ones(len(frame.beams)))
    )
    shares = []
    run(frame, rows, progress=shares.append)
    assert len(shares) >= 3
    assert shares == sorted(shares)
    assert shares[-1] == 1
    answers = iter([False, False, False, True])
    with pytest.raises(Cancelled):
        run(frame, rows, cancelled=lambda: next(answers))
