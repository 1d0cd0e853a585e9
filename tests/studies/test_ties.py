import pytest
from kentledge.solver import check
from kentledge.solver.studies import tie_removal
from studied_schemes import removal, scheme

WINDY = {"wall": [[0, 0], [6, 0]], "lifts": [2.0] * 3, "solidity": None, "wind": 0.8, "tie_capacity": 5.0}
BY_HAND = {"action": "add-tie", "structure": "S", "at": [2.0, -0.18, 1.2]}


@pytest.mark.parametrize(
    "keys",
    [
        WINDY,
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
            assert each.utilisation == pytest.approx(max(of_frame), abs=0.02), each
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
