"""Each added load is an action of its own, and holds nothing down that it may not be there to hold."""

import pytest
from kentledge.solver import check
from pytest import approx
from slabs import checked, failures, finding, hanging, tower

NARROW = {"bays_y": [1.2], "soffit": 5.0}
HEIGHT = 4.3 - 0.038  # of a push, over the sole boards


def adding(*loads):
    return {"edit": [{"action": "add-load"} | load for load in loads]}


def push(force, **keys):
    return {"component": "Slab/standard/A2/1", "force": [0, force, 0], "at": [1.2, 1.2, 4.3]} | keys


def weight(force, **keys):
    return {"component": "Slab/standard/B2/1", "force": force, "at": [1.2, 0, 0.4]} | keys


def test_a_permanent_push_is_not_set_against_the_weight_before_each_has_its_factor():
    overturning = finding(checked(adding(push(1.0, permanent=True)), **NARROW), "overturning")
    assert (overturning.status, overturning.demand) == ("fail", approx(1.35 * HEIGHT, rel=0.005))


def test_an_imposed_weight_is_no_kentledge():
    report = checked(adding(push(4.0), weight(15.0)), **NARROW)
    assert finding(report, "overturning").demand == approx(1.5 * 4 * HEIGHT, rel=0.005)
    assert "overturning" in failures(report)


def test_an_imposed_push_acts_before_there_is_concrete_to_give_friction():
    report = checked(adding(weight([0, 5.0, 0], at=[1.2, 1.2, 0.4])))
    empty = hanging(report) + 0.11 * 2.4**2
    sliding = finding(report, "sliding")
    assert (sliding.status, sliding.demand, sliding.limit) == ("fail", approx(7.5), approx(0.5 / 1.3 * 0.9 * empty))


@pytest.mark.parametrize(("permanent", "factors"), [(False, (1.5, 0.0)), (True, (1.35, 0.9))])
def test_the_frame_carries_each_of_two_opposed_loads_with_the_other_at_its_least(permanent, factors):
    loads = adding(push(2.0, permanent=permanent), push(-2.0, permanent=permanent))
    outcomes = checked(loads, **NARROW, anchored=True).structures[0].outcomes
    sideways = [each.applied[1] for each in outcomes]
    net = 2.0 * (factors[0] - factors[1])
    # With 1 % of the concrete and the operatives on 2.88 m², which acts the same way.
    assert max(map(abs, sideways)) == approx(net + 1.5 * 0.01 * 8.25 * 2.88)


def test_a_tower_tells_what_must_hold_it_down_when_its_load_is_not_all_there():
    report = check(tower(lifts=[1.5], vertical=40, horizontal=3, base_jack=0.1, head_jack=0.1))
    # It is 2.2 m high, so it tips before it slides.
    needed = 1.5 * 3 * 2.2 / (0.9 * (1.57 / 2 - 0.01 * 2.2)) - hanging(report)
    warning = finding(report, "tower-unloaded")
    assert warning.status == "warning"
    assert f"needs {needed:.1f} kN" in warning.message


def test_in_an_earthquake_one_imposed_load_does_not_cancel_another():
    def jacks(*pushes):
        load = {"action": "add-load", "component": "Slab/standard/B2/1", "at": [1.2, 1.2, 2.3]}
        edits = [load | {"force": [push, 0, 0]} for push in pushes]
        return finding(checked({"edit": edits}, seismic=0.2), "jack-bending")

    alone, opposed = jacks(1.5), jacks(1.5, -1.5)
    assert alone.status == "fail" and "seismic" in opposed.combination
    assert opposed.utilisation >= alone.utilisation - 0.005


def test_fixed_bases_are_told_the_pull_with_the_weights_at_their_least():
    """The thrust acts over 4.2 m up on a base 1.2 m wide, and 0.9 of the weight resists. Three bases share the pull."""
    keys = {"soffit": 4.0, "slab": 0.6, "bays_x": [1.2], "concrete_pressure": [6, 0], "anchored": True}
    report = checked(**keys)
    weight = 1.2 * 2.4 * (0.6 * 25 + 0.11) + hanging(report)
    assert finding(report, "base-fixings").demand >= (1.5 * 6 * 4.2 / 1.2 - 0.9 * weight / 2) / 3 > 0


def test_under_a_held_top_one_imposed_push_does_not_cancel_another_at_the_ground():
    def sliding(loads):
        edits = [{"action": "add-load", "component": f"Slab/standard/{at}/1", "force": force} for at, force in loads]
        return finding(checked({"edit": edits}, top="restrained", slab=0.2), "sliding").utilisation

    one_way = [("B1", [0, 0.56, -0.34]), ("C3", [0.28, 0.32, -0.28]), ("C1", [0.52, 0.69, -0.36])]
    one_way += [("B3", [0.41, 0.54, 0.24])]
    other_way = [("C2", [-0.18, -0.51, 0.21]), ("C2", [-0.11, -0.46, -0.36])]
    assert sliding(one_way + other_way) >= sliding(one_way) - 0.005
