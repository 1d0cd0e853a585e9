import numpy as np
import pytest
from kentledge.model import build
from kentledge.solver import check
from kentledge.solver.scaffold.analysis import pose
from kentledge.solver.studies import tie_removal
from kentledge.solver.studies.untying import untied
from studied_schemes import removal, scheme

WINDY = {"wall": [[0, 0], [6, 0]], "lifts": [2.0] * 3, "solidity": None, "wind": 0.8, "tie_capacity": 4.5}
BY_HAND = {"action": "add-tie", "structure": "S", "at": [2.0, -0.18, 1.2]}


@pytest.mark.parametrize(
    "keys",
    [
        pytest.param(WINDY, marks=pytest.mark.slow),
        # One tie is alone on its lift and between nodes, so the frame without it has other joints and members.
        {"edit": [BY_HAND], "tie_every_bays": 1},
        {"kind": "tower", "tie_every_lifts": 2, "wind": 0.3},
    ],
    ids=["windy", "by hand", "tower"],
)
def test_it_agrees_with_deleting_each_tie_and_checking_afresh(keys):
    study = tie_removal(report := check(scheme(**keys)))
    assert [each.anchor for each in study.ties] == [p.id for p in report.assembly.components if p.kind == "anchor"]
    for each in study.ties:
        edits = [*keys.get("edit", ()), {"action": "remove", "component": each.tie}]
        afresh = check(scheme(**keys | {"edit": edits}))
        assert each.critical == (afresh.verdict != "pass") == bool(each.reason), each
        names = {outcome.name for outcome in afresh.structures[0].outcomes}
        of_frame = [v.utilisation.max() for v in afresh.verifications if v.combinations[0] in names]
        if each.utilisation is not None:
            assert max(of_frame) - 0.01 <= each.utilisation <= 1.2 * max(of_frame), each
    assert study.ties
    if keys is WINDY:
        assert 0 < len(study.critical) < len(study.ties)


@pytest.mark.parametrize("utilisation", [0.99999, 1.00001])
def test_a_tie_on_the_very_limit_is_judged_as_the_full_check_judges_it(utilisation):
    keys = {"lifts": [2.0], "solidity": None, "wind": 0.4, "tie_every_bays": 1}
    without = check(scheme(**keys, tie_capacity=1.0, edit=[removal("tie/1/L1")]))
    # An anchor's utilisation is in inverse proportion to its capacity, which changes no force.
    needed = next(each.utilisation for each in without.findings if each.check == "tie")
    first = tie_removal(scheme(**keys, tie_capacity=needed / utilisation)).ties[0]
    assert (first.tie, first.critical) == ("S/tie/1/L1", utilisation > 1)
    assert first.utilisation == pytest.approx(utilisation, abs=1e-7)


def test_no_tie_is_called_harmless_in_a_scheme_that_fails():
    study = tie_removal(scheme(boards=2))
    assert not study.ties and not study.summary.passed and "Repair it first" in study.summary.headline


@pytest.mark.parametrize("keys", [{"cladding": "netting"}, {"system": "ring", "max_bay": None}], ids=["tube", "ring"])
def test_a_tie_cut_from_a_problem_leaves_the_problem_that_would_be_posed_afresh(keys):
    whole, without = scheme(**keys), scheme(**keys, edit=[removal("tie/1/L2")])
    left = build(without).structures[0]
    cut, afresh = untied(pose(build(whole).structures[0], whole), left, "S/tie/1/L2"), pose(left, without)
    assert (cut.model.members, cut.model.anchors) == (afresh.model.members, afresh.model.anchors)
    assert cut.model.connections == afresh.model.connections

    def arrays(problem):
        frame = problem.model.frame
        yield from (frame.nodes, frame.beams, frame.sections, frame.hinges, frame.orientation)
        for table in (frame.joints, frame.supports):
            yield from (vars(table) | {"laws": [repr(frame.laws[law]) for law in table.laws.ravel()]}).values()
        for case in problem.cases:
            loads = case.point_loads
            yield from (case.node_loads, case.beam_loads, case.offsets)
            yield np.array([np.bincount(loads.beams, loads.fractions * force) for force in loads.forces.T])

    for ours, theirs in zip(arrays(cut), arrays(afresh), strict=True):
        if isinstance(ours, np.ndarray):
            np.testing.assert_allclose(ours, theirs, atol=1e-9)
        else:
            assert ours == theirs
