"""What each kind of structure offers to the studies, in each system."""

import math

import pytest
from kentledge.model import build
from kentledge.model.catalogue import Tube, shipped_catalogue
from kentledge.model.structures import kind_of
from kentledge.model.structures.facade.stiffening import stiffening
from kentledge.solver.studies.design_space import DesignSpace
from kentledge.solver.studies.trial import Goal, Reached, attempt
from studied_schemes import scheme


def space_of(given):
    return DesignSpace(given, build(given), "S", Goal())


def values_of(space, kind):
    return [each for variable in space.variables if variable.kind == kind for each in variable.values if each]


@pytest.mark.parametrize(("system", "bay"), [("ring", 2.57), ("cup", 1.8)])
@pytest.mark.parametrize("kind", ["tower", "birdcage", "falsework", "shoring_tower"])
def test_a_modular_system_is_offered_only_its_own_bays_and_lifts(kind, system, bay):
    keys = {
        "tower": {"length": bay, "width": bay, "lifts": [2.0, 3.0, 2.0]},
        "birdcage": {"bays_x": [bay], "bays_y": [bay], "lifts": [2.0, 3.0]},
        "falsework": {"bays_x": [bay], "bays_y": [bay], "soffit": 4.0},
        "shoring_tower": {"length": bay, "width": bay, "lifts": [2.0, 1.5]},
    }[kind]
    space = space_of(scheme(kind, system=system, **keys))
    ledgers = shipped_catalogue().get(Tube, f"{system}-ledger").stock
    bays, lifts = values_of(space, "bays"), values_of(space, "lifts")
    assert bays and lifts
    for change in bays:
        value = change.keys[change.variable]
        assert set(value if isinstance(value, list) else [value]) <= set(ledgers), change.words
    for change in lifts:
        # The jacks give a working scaffold's first lift any height.
        heights = change.keys["lifts"][1:] if "lifts" in change.keys else [change.keys["max_lift"]]
        assert all(height % 0.5 == 0 for height in heights), change.words


def test_a_candidate_may_keep_a_system_warning_but_not_add_one():
    keys = {"system": "ring", "wall": [[0, 0], [2.57, 0]], "max_bay": None, "lifts": [2.0, 2.1]}
    goal = space_of(scheme(**keys)).goal
    same = attempt(scheme(**keys, tie_every_lifts=1), goal, None, -math.inf, None)
    other = attempt(scheme(**keys, doubled_lifts=1), goal, None, -math.inf, None)
    assert (same.reached, other.reached) == (Reached.HEAVY, Reached.UNBUILT)
    assert "doubled_lifts" in other.faults[0].message


def test_heights_are_those_that_the_system_builds():
    space = space_of(scheme(system="ring", wall=[[0, 0], [2.57, 0]], max_bay=None, lifts=[2.2, 2.1]))
    heights = kind_of(space.keys).variables.heights(space.keys, space.system)
    assert heights.height_at(2)[0] == pytest.approx(space.structure.runs[0].levels[-1]) == 4.2
    assert heights.height_at(3) == (6.2, "3 lifts")


def test_a_grid_that_frames_cannot_make_is_varied_as_the_tube_and_coupler_that_it_is():
    framed, loose = (space_of(scheme("birdcage", system=system)) for system in ("frame", "tube-and-coupler"))
    assert framed.variables == loose.variables


def test_more_rakers_are_fixed_after_the_lifts_have_been_renumbered():
    space = space_of(scheme(tie_every_lifts=0, decked=[2], rakers=[{"bay": 1}]))
    shorter = next(each for each in space.variables if each.name == "lifts" and each.last_resort).stronger[-1]
    changed = space.apply(frozenset([shorter]))
    changes = stiffening(changed.facade[0], build(changed).structures[0], space.system)
    more = next(each for each in changes if "rakers" in each.keys)
    both = space.apply(frozenset([shorter, more]))
    assert [each.lift for each in both.facade[0].rakers] == [len(both.facade[0].lifts)] * 2 != [2] * 2
    assert build(both).mass > build(changed).mass


def test_rakers_that_are_left_out_stay_out_when_the_lifts_change():
    space = space_of(scheme(decked=[2], rakers=[{"bay": 1}]))
    shorter = next(each for each in space.variables if each.name == "lifts" and each.last_resort).stronger[-1]
    (left_out,) = next(each for each in space.variables if each.name == "rakers").weaker
    facade = space.apply(frozenset([shorter, left_out])).facade[0]
    assert not facade.rakers and len(facade.lifts) > 2
