"""Signed diagrams, against the textbook's beams."""

from dataclasses import replace

import numpy as np
import pytest
from exported import facade, unanalysed
from kentledge.model.assembly import AddedLoad
from kentledge.model.scheme import parse
from kentledge.render import export
from kentledge.render.scene.camera import Camera
from kentledge.render.scene.colouring import rgb
from kentledge.render.scene.diagrams import BLUE, ORANGE, diagram
from kentledge.render.scene.forces import along_beams
from kentledge.render.scene.marks import Label
from kentledge.solver import check
from kentledge.solver.frame import Frame, LoadCase, PointLoads, Supports, read_frame, solve
from kentledge.solver.results import Outcome, Skeleton

TUBE = "Front/ledger/A/L1/1"
SECTION = [210e6, 81e6, 5.57e-4, 1.38e-7, 1.38e-7, 2.76e-7]
FIXED, PINNED = [0] * 6, [0, 0, 0, 0, 1, 1]
# Well above the scaffold whose name it borrows, which runs along x with its outside to −y.
START, END = (10.0, 0.0, 20.0), (14.0, 0.0, 20.0)
ELEVATION = Camera((12.0, 0.0, 20.0), elevation=0.0, scale=0.01)


def report_of(nodes, supports, added=(), **loads):
    """Of one beam. `supports` are the laws at its nodes, where 0 holds and 1 is free."""
    held = Supports(np.arange(len(supports)), np.array(supports))
    frame = Frame(np.array(nodes), np.array([[0, 1]]), np.array([SECTION]), laws=("rigid", "free"), supports=held)
    (solved,) = solve(frame, [LoadCase("Case", **loads)], second_order=False)
    forces = {name: getattr(solved, name) for name in ("axial", "shear", "moment", "end_forces")}
    outcome = Outcome("Case", "", (0, 0, 0), (0, 0, 0), None, np.zeros((2, 3)), None, solved.displacements[:, :3])
    report = unanalysed(facade())
    (built,), (result,) = report.assembly.structures, report.structures
    result = replace(
        result, skeleton=Skeleton(frame.nodes, frame.beams, (TUBE,)), outcomes=(replace(outcome, **forces),)
    )
    assembly = replace(report.assembly, structures=(replace(built, loads=added),))
    return replace(report, assembly=assembly, structures=(result,))


def read(report, quantity, point, part=TUBE):
    marks = diagram(report, "Case", quantity, {TUBE}).reading(ELEVATION, tuple(ELEVATION.project(point)), part)
    return [mark.text for mark in reversed(marks) if isinstance(mark, Label)]


@pytest.mark.parametrize("nodes", [(START, END), (END, START)], ids=["forwards", "backwards"])
def test_a_built_in_beam_under_an_even_load(nodes):
    """w = 3 and L = 4: the ends hog by wL²/12 = 4, the middle sags by wL²/24 = 2, and the end shears are wL/2 = 6."""
    report = report_of(nodes, [FIXED, FIXED], beam_loads=np.array([[0, 0, -3.0]]))
    assert read(report, "moment", START) == [
        f"{TUBE} · largest in this span 4.00 kNm",
        "−4.00 kNm hogging, 0.00 sideways",
    ]
    assert read(report, "moment", (12, 0, 20))[1] == "≈ +2.00 kNm sagging, 0.00 sideways"
    assert read(report, "shear", START)[1] == "+6.00 kN vertical, 0.00 sideways"
    assert read(report, "shear", (13, 0, 20))[1] == "≈ −3.00 kN vertical, 0.00 sideways"

    # It is drawn on the side in tension: the largest, 0.8 m above the ends, and half that below the middle.
    drawn = diagram(report, "Case", "moment", {TUBE})
    heights = drawn.triangles[:, :, 2] - 20
    hogging, sagging = ((drawn.triangle_colours == rgb(colour)).all(axis=1) for colour in (BLUE, ORANGE))
    assert (heights[hogging].min(), heights[hogging].max()) == pytest.approx((0, 0.8))
    assert (heights[sagging].min(), heights[sagging].max()) == pytest.approx((-0.4, 0))
    assert read(report, "moment", (12, 0, 19.6), part=None)[1].startswith("≈ +2.00 kNm")
    assert read(report, "moment", (12, 0, 21), part=None) == []


def test_a_simple_span_under_a_point_load():
    """P = 4 at a quarter of L = 4: the reactions are 3 and 1, and the moment under it is 3."""
    load = AddedLoad("Hoist", TUBE, (11, 0, 20), (0, 0, -4), False)
    points = PointLoads(np.array([0]), np.array([0.25]), np.array([load.force], dtype=float))
    report = report_of((START, END), [PINNED, PINNED], (load,), point_loads=points)
    figures = [
        float(read(report, quantity, (x, 0, 20))[1].split()[1].replace("−", "-"))
        for quantity, x in (("moment", 11), ("moment", 13), ("shear", 10.9), ("shear", 11.1))
    ]
    assert figures == pytest.approx([3, 1, 3, -1], abs=0.1)


def test_a_post_that_is_pushed_outward_and_down():
    """2 m high, with 0.5 kN outward and 3 kN down at its top. Its foot has 1 kNm, with the inner side in tension."""
    foot, top = (12.0, 0.0, 19.0), (12.0, 0.0, 21.0)
    report = report_of((foot, top), [FIXED], node_loads=np.array([[0] * 6, [0, -0.5, -3, 0, 0, 0]]))
    assert read(report, "moment", foot)[1] == "+1.00 kNm across the run, 0.00 along it"
    assert read(report, "axial", foot)[1] == "−3.00 kN compression"
    assert diagram(report, "Case", "moment", {TUBE}).triangles[:, :, 1].max() == pytest.approx(0.8)
    assert diagram(report, "Case", "axial", {TUBE}).peak.text == "−3.00 kN"
    # PL³/3EI = 0.5 × 8 / (3 × 28.98) m, drawn straight towards the eye.
    assert read(report, "deflection", top) == ["x 0.0, y −46.0, z −0.1 mm"]


def test_a_shared_skeleton_is_drawn_once_and_its_links_carry_no_diagram():
    alone = report_of((START, END), [FIXED, FIXED], beam_loads=np.array([[0, 0, -3.0]]))
    (result,), (outcome,) = alone.structures, alone.structures[0].outcomes
    skeleton = Skeleton(np.array([START, END, (14, 0, 20.05)]), np.array([[0, 1], [1, 2]]), (TUBE, ""))
    doubled = {name: getattr(outcome, name).repeat(2, axis=0) for name in ("axial", "shear", "moment", "end_forces")}
    outcome = replace(outcome, displacements=np.ones((3, 3)), **doubled)
    shared = replace(alone, structures=(replace(result, skeleton=skeleton, outcomes=(outcome,)),) * 2)
    assert np.allclose(*(diagram(each, "Case", "moment", {TUBE}).triangles for each in (alone, shared)))
    assert len(diagram(shared, "Case", "deflection", {TUBE}).lines) == 2


def by_statics(frame, case, outcome, forces, beam):
    """The vertical moment of a level beam, from its first end and the loads that the solver was given."""
    length, t = np.linalg.norm(np.diff(frame.nodes[frame.beams[beam]], axis=0)), forces.fractions[beam]
    own = case.point_loads.beams == beam
    at, loads, even = case.point_loads.fractions[own], case.point_loads.forces[own, 2], case.beam_loads[beam, 2]
    _, _, reaction, _, end_moment, _ = outcome.end_forces[beam, 0]
    x, behind = t * length, np.maximum(t[:, None] - at, 0) * length
    return end_moment + reaction * x + even * x**2 / 2 + behind @ loads


@pytest.mark.parametrize("system", ["tube-and-coupler", "ring"])
def test_between_the_nodes_of_a_scaffold_the_moment_is_near_that_of_the_true_loads(system, tmp_path):
    table = facade(lifts=[2], wall=[[0, 0], [4.112, 3.084]], system=system)
    del table["facade"][0]["tie_every_lifts"]
    report = check(parse(table))
    frame, cases = read_frame(*export(report, tmp_path, only=["frame.json"]))[:2]
    (result,) = report.structures
    level = np.abs(np.diff(frame.nodes[frame.beams][:, :, 2])[:, 0]) < 1e-6
    beams = np.flatnonzero(level & np.array([bool(name) for name in result.skeleton.components]))
    errors, largest = [], max(outcome.moment.max() for outcome in result.outcomes)
    for case, outcome in list(zip(cases, result.outcomes, strict=True))[::3]:
        forces = along_beams(report.assembly, "moment", result.skeleton, outcome, np.full(len(level), True))
        errors += [forces.values[beam, 0] - by_statics(frame, case, outcome, forces, beam) for beam in beams]
    assert np.abs(errors).max() < 0.1 * largest
