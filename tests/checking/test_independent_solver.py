import numpy as np
from checked_schemes import SCHEMES
from frame_comparing import differences, run_opensees
from frame_scaffold import frame_facade
from hand_built import problem_of, site
from kentledge.model import build, load
from kentledge.solver.frame import read_frame, solve, write_frame


def test_opensees_reproduces_the_house_front(tmp_path):
    """One combination in service, and one in which bases lift and slide, read back from the exported frame file."""
    scheme = load(SCHEMES / "house-front.scaffold")
    problem = problem_of(build(scheme).structures[0], scheme)
    names = ("In service, lift 5, working wind across +", "Unloaded, wind along +")
    file = tmp_path / "frame.json"
    file.write_text(write_frame(problem.model.frame, [c for c in problem.cases if c.name in names]), encoding="utf-8")
    frame, cases = read_frame(file)
    results = solve(frame, cases)
    assert np.abs(results[1].support_deformations[:, :2]).max() > 0
    for result, reference in zip(results, run_opensees(frame, cases, tmp_path), strict=True):
        apart = differences(result, reference)
        assert max(apart[kind] for kind in ("translations", "reaction forces", "axial", "moment")) < 0.01, apart


def test_opensees_reproduces_a_frame_that_only_loose_decks_hold(tmp_path):
    """The middle frame has no ties, so the wind takes it through the decks' slack."""
    problem = problem_of(frame_facade(2, 4, lambda frame, lift: lift % 2 == 0 and frame != 1), site(0.5))
    chosen = [case for case in problem.cases if case.name == "Out of service, lift 1, wind across +"]
    file = tmp_path / "frame.json"
    file.write_text(write_frame(problem.model.frame, chosen), encoding="utf-8")
    frame, cases = read_frame(file)
    (result,), (reference,) = solve(frame, cases), run_opensees(frame, cases, tmp_path)
    assert np.abs(result.joint_forces[problem.model.deck_rows, 0]).max() > 0.1
    apart = differences(result, reference)
    assert max(apart[kind] for kind in ("translations", "reaction forces", "axial", "moment")) < 0.01, apart
