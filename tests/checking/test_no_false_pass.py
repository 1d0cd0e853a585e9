"""What could not be checked, or cannot stand, never comes out as a pass."""

from dataclasses import replace

import numpy as np
import pytest
from checked_schemes import small, verification, with_status
from hand_built import bay, structure, verified
from kentledge.model import build
from kentledge.model.assembly import AddedLoad
from kentledge.solver import check
from kentledge.solver.checks.tubes import TENSION
from kentledge.solver.frame import Cancelled


def without(*words):
    names = [part.id for part in build(small()).components if part.kind != "coupler"]
    edits = [{"action": "remove", "component": name} for name in names if any(word in name for word in words)]
    assert edits
    return check(small({"edit": edits}))


def test_the_small_scaffold_passes_as_it_stands():
    assert check(small()).verdict == "pass"


def test_no_wind_is_incomplete():
    report = check(small({"wind": {}}))
    assert report.verdict == "incomplete"
    assert "wind" in with_status(report, "not-checked")
    assert {report.status[part.id] for part in report.assembly.components if part.kind == "standard"} == {"not-checked"}


def test_indoors_needs_no_wind():
    report = check(small({"wind": {"pressure": 0}}))
    assert report.verdict == "pass"
    assert not [outcome for outcome in report.structures[0].outcomes if "wind" in outcome.name]


def test_cladding_round_a_building_needs_coefficients():
    closed = {"wall": [[0, 0], [4, 0], [4, 4], [0, 4], [0, 0]], "lifts": [2.0], "cladding": "netting"}
    assert "cladding" in with_status(check(small(**closed)), "not-checked")
    wind = {"pressure": 0.1, "enclosure_coefficients": [0.8, -1.2, -0.5]}
    assert "cladding" not in with_status(check(small({"wind": wind}, **closed)), "not-checked")


@pytest.mark.parametrize("word", ["/base/", "/standard/", "/ledger/", "/transom/", "/anchor/"])
def test_taking_away_a_whole_kind_of_part_fails(word):
    assert without(word).verdict == "fail"


def test_a_standard_with_no_base_fails():
    assert with_status(without("/base/A2"), "fail")["base"].components == ("Front/standard/A2/1",)


def test_a_structure_with_nothing_left_is_not_passed():
    assert [finding.status for finding in verified(structure([])).findings] == ["not-checked"]


def with_load(parts, tube, at, force, permanent=True):
    return verified(structure(parts, loads=[AddedLoad("Load", tube, at, force, permanent)]))


def demand(result, check, component):
    found = verification(result, check)
    return found.demand[found.components.index(component)]


def test_a_load_just_past_the_last_coupler_bends_the_tube():
    """1.5 × 12 kN × 0.12 m = 2.16 kNm, which is more than the tube's 1.68."""
    parts = [replace(p, end=(2.13, 0, 2)) if p.id == "ledger/A" else p for p in bay(1)]
    result = with_load(parts, "ledger/A", (2.12, 0, 2), (0, 0, -12))
    assert demand(result, "ledger-bending", "ledger/A") == pytest.approx(2.16, rel=0.01)


def test_an_imposed_load_adds_to_the_concentrated_deck_load():
    """At the middle of a simple span of 2 m: 1.5 × 2 kN × 2 m/4."""
    alone = demand(verified(structure(bay(1))), "ledger-under-deck-loads", "ledger/A")
    for force, added in ((-2, 1.5), (0.1, 0.0)):
        result = with_load(bay(1), "ledger/A", (1, 0, 2), (0, 0, force), permanent=False)
        assert demand(result, "ledger-under-deck-loads", "ledger/A") == pytest.approx(alone + added)


def test_loads_on_a_bare_transom_outside_the_frame_are_checked():
    """1.5 × 5 kN × 1 m/4 in the tube, and 1.5 × (0.3 + 2 kN/2) in each coupler."""
    result = with_load(bay(1, boards=0), "transom/1", (1, -0.5, 2.05), (2, 0, -5))
    assert demand(result, "transom-under-deck-loads", "transom/1") == pytest.approx(1.875)
    assert demand(result, "fixing-slip", "coupler/ledger/A+transom/1") == pytest.approx(1.95)


def test_a_putlog_coupler_under_its_ledger_carries_the_load():
    hung = [replace(p, start=(0, 0, 1.95), end=(0, -1, 1.95)) if p.id == "transom/0" else p for p in bay(1, boards=0)]
    for parts, slipping in ((bay(1, boards=0), 0.0), (hung, 1.5)):
        result = with_load(parts, "transom/0", (0, -0.5, 2), (0, 0, -2))
        assert demand(result, "coupler-under-deck-loads", "coupler/ledger/A+transom/0") == pytest.approx(slipping)


def test_a_result_that_is_not_a_number_fails():
    (verification,) = TENSION.verify("Front", ["a", "b"], ["one", "two"], [[1.0, np.nan], [2.0, 1.0]], 10.0)
    finding = verification.governing()
    assert (finding.status, finding.components) == ("fail", ("b",))


def test_a_cancelled_check_gives_no_report():
    with pytest.raises(Cancelled):
        check(small(), cancelled=lambda: True)
