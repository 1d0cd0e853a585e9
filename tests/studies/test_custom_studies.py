"""The studies of a kind that registers no design variables."""

from kentledge.model import build
from kentledge.model.explode import exploded
from kentledge.model.scheme import parse, to_table
from kentledge.solver import check
from kentledge.solver.studies import limits, repair
from kentledge.solver.studies.stages import with_load_class
from kentledge.solver.studies.tower_variants import variants
from studied_schemes import scheme


def test_it_is_repaired_with_a_tie_that_names_its_node():
    found = repair(
        exploded(scheme(solidity=None, wind=0.6, tie_capacity=3.0, locked=["tube"])), allow_critical_ties=True
    )
    offer = found.offers[0]
    assert offer.added_ties == 1 and offer.scheme.custom == found.scheme.custom
    assert offer.scheme.edit[0].at.node == "A2/L1"
    assert check(parse(to_table(offer.scheme))).verdict == "pass"
    assert "no bays, lifts or bracing that a search can vary" in found.tried[-1]


def test_its_limits_say_that_its_height_was_not_varied():
    found = limits(exploded(scheme(wall=[[0, 0], [2, 0]], lifts=[2.0], tie_capacity=1.0)))
    assert [each.quantity for each in found.limits] == ["wind", "load class"]
    assert found.to_json()["fixed_height"] == ("S",) and "greatest height was not found" in found.summary.notes[-1]


def test_a_deck_keeps_its_own_class_when_the_structure_is_tried_in_another():
    table = to_table(exploded(scheme()))
    table["custom"][0]["decks"][0]["load_class"] = 5
    reclassed = with_load_class(build(parse(table)).structures[0], 2)
    assert {(board.lift, board.load_class) for board in reclassed.of_kind("board")} == {(1, 5), (2, 2)}


def test_a_custom_tower_has_no_other_heights_to_rate():
    assert variants("S", exploded(scheme("shoring_tower"))) == []
