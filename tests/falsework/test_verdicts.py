"""Sound falsework passes, and unsound falsework does not."""

import re
from importlib.resources import files
from pathlib import Path

import pytest
from kentledge.model import InputError, load
from kentledge.solver import check
from pytest import approx
from slabs import built, checked, failures, finding, slab, wind, without

DATA = Path(__file__).parent.parent / "data" / "falsework"
RING = {"system": "ring", "bay": 1.09}
UK = {"project": {"rules": "uk"}}


def test_the_slab_passes():
    report = check(load(DATA / "slab.scaffold"))
    assert report.verdict == "pass"
    assert 13.5 < report.structures[0].max_leg_load < 20


def test_the_deep_slab_fails_its_standards_and_passes_nothing():
    report = check(load(DATA / "deep-slab.scaffold"))
    assert {"standard-buckling", "stability"} <= failures(report)
    assert "pass" not in report.status.values()


@pytest.mark.parametrize("name", ["slab-falsework", "bridge-deck"])
def test_the_examples_pass(name):
    assert check(load(Path(str(files("kentledge.resources") / "examples" / f"{name}.scaffold")))).verdict == "pass"


@pytest.mark.parametrize(
    "keys",
    [
        {"bays": 1, "soffit": 1.5},
        {"soffit": 12.0},
        {"bays": 3, "slab": 0.2, "bay": 1.5, "soffit": 4.0},
        {"bays": 4, "slab": 0.45, "soffit": 4.0},
        {"bays": 3, "slab": 1.0, "bay": 0.75},
        {"bays_x": [1.2] * 8},
        {"bays_x": [0.6, 1.5, 0.9], "bays_y": [1.2, 0.5], "rotation": 30, "origin": [100, 50]},
        {"bays": 3, "outline": [[0.3, 0.3], [3.5, 0.2], [1.0, 3.4]]},
        {"slope": [0.05, -0.1], "tables": UK},
        {"coupler_class": "A", "design_class": "B1"},
        {"timbers": 3, "seismic": 0.1},
        {"tables": wind(0.5), "top": "restrained"},
        {"bays": 4, "tables": wind(0.8), "anchored": True},
        {"bays": 4, "settlement": 0.01, "settlement_over": 6},
        RING | {"soffit": 6.0, "hinged_joints": True},
        # Half poured, its far line of legs lifts, and only the diagonals in plan hold it.
        {"system": "ring", "bays": 6, "bay": 0.73, "slab": 0.8, "soffit": 4.0, "base_jack": 0.4, "tables": UK},
        # It has 440 mm of height to spare, which would fail it in the head jacks.
        {"system": "ring", "bays": 3, "bay": 1.57, "slab": 0.2, "soffit": 3.6},
        RING | {"bays_x": [1.09] * 6, "slope": [0.1, 0], "top": "restrained"},
    ],
    ids=str,
)
def test_ordinary_falsework_passes_with_its_defaults(keys):
    assert failures(checked(**keys)) == set()


@pytest.mark.parametrize(
    ("keys", "failure"),
    [
        ({"tables": wind(0.6)}, "sliding"),
        # The wind lifts nearly all of its weight off the bases.
        ({"tables": wind(0.8), "top": "restrained"}, "base-sliding"),
        ({"tables": wind(0.2), "bays_y": [0.9], "soffit": 8.0}, "overturning"),
        ({"tables": {"site": {"bearing_pressure": 100}}}, "ground-bearing"),
        ({"base_jack": 0.5}, "jack-overlap"),
        ({"head_jack": 0.45}, "head-jack-bending"),
        ({"eccentricity": 0.025}, "head-jack-bending"),
        ({"timbers": 5}, "stack-height"),
        ({"timbers": 4, "anchored": True, "tables": wind(0.8)}, "stacked-timbers"),
        ({"primary": "timber-h20"}, "primary-bearing"),
        ({"bays": 1, "bays_y": [3.0], "secondary_spacing": 1.0, "slab": 0.5}, "secondary-bending"),
        ({"max_lift": 3.0, "soffit": 6.8, "slab": 0.45}, "standard-buckling"),
        ({"bays": 4, "seismic": 0.3, "brace_every": 4}, "standard-bending"),
        ({"tables": without("Slab/head-jack/A1")}, "load-path"),
        ({"tables": without("Slab/secondary/C1.1")}, "load-path"),
        ({"tables": without("Slab/base/A1")}, "whole-legs"),
        ({"tables": without("Slab/sole-board/A1/1"), "timbers": 2}, "whole-legs"),
        (RING | {"tables": without("Slab/coupler/standard/A1/2/spigot"), "soffit": 6.0}, "whole-legs"),
    ],
    ids=str,
)
def test_each_check_can_fail(keys, failure):
    assert failure in failures(checked(**keys))


def test_it_buckles_without_its_braces():
    keys = {"soffit": 8.0, "slab": 0.35}
    braces = [part.id for part in built(slab(**keys)).of_kind("brace")]
    assert "stability" in failures(checked(without(*braces), **keys))


def test_an_upward_load_can_lift_it():
    pull = {"edit": [{"action": "add-load", "component": "Slab/ledger/B1/L1/1", "force": [0, 0, 25]}]}
    uplift = finding(checked(pull, slab=0.1), "uplift")
    assert (uplift.status, uplift.demand) == ("fail", approx(1.5 * 25))


def test_the_weight_that_it_lacks_stops_it_sliding():
    sliding = finding(checked(wind(0.35)), "sliding")
    lacking = 9.81e-3 * float(sliding.message.split("lacks ")[1].split()[0])
    load = {"action": "add-load", "component": "Slab/standard/B2/1", "force": lacking, "permanent": True}
    assert finding(checked(wind(0.35) | {"edit": [load]}), "sliding").utilisation == approx(1, abs=0.002)


def test_a_jack_bows_over_its_own_length():
    report = checked(top="restrained", head_jack=0.45, slab=0.4)
    added, bow = re.findall(r"\+ (\S+) from a bow of (\S+) mm", finding(report, "head-jack-bending").working[0])[0]
    # At most N e/(1 − N/N_cr), where the shaft's Euler load over 450 mm is more than 300 kN.
    force = finding(report, "head-jack-buckling").demand
    assert float(bow) == 450 / 150
    assert 0 < float(added) <= force * 0.003 / (1 - force / 300)


def test_without_wind_it_is_incomplete():
    assert checked({"wind": {}}).verdict == "incomplete"


def test_class_b2_divides_every_resistance_by_a_further_factor():
    b1, b2 = (checked(design_class=each) for each in ("B1", "B2"))
    for name in ("standard-buckling", "jack-buckling", "swivel-coupler", "primary-bending", "tube-shear"):
        assert finding(b1, name).limit == approx(1.15 * finding(b2, name).limit)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({}, "would be allowed if no clear span is over 6 m."),
        ({"clear_span": 6.0, "soffit": 3.5}, "would be allowed."),
        ({"clear_span": 6.1}, "does not apply: the clear span"),
        ({"slab": 0.31}, "does not apply: the slab's section"),
        ({"soffit": 3.5, "slope": [0.02, 0]}, "does not apply: the height"),
        ({"beams": [{"start": [0, 0.6], "end": [1.2, 0.6], "width": 0.6, "depth": 0.9}]}, "a beam's section"),
    ],
)
def test_whether_class_a_applies(keys, words):
    assert words in finding(checked(bays=1, **keys), "design-class").message


def test_a_restrained_top_tells_what_the_permanent_works_must_take():
    report = checked(top="restrained", base_jack=0.1, head_jack=0.1)
    x, _, z = next(each.applied for each in report.structures[0].outcomes if each.name == "Case 2, whole pour, +x")
    restraint = finding(report, "top-restraint")
    # The 1 % load, the lean of 0.01, and the moment of 5 mm of eccentricity over the height of 2.5 m. The base plates
    # can add no more than the moment of half a jack's diameter.
    least = x - z * (0.01 + 0.005 / 2.5)
    assert restraint.status == "warning"
    assert least < restraint.demand < least - z * 0.019 / 2.5


def test_a_scaffold_round_the_slab_gives_the_edge_protection():
    def round_it(corners, **keys):
        wall = [[0, 0], [2.4, 0], [2.4, 2.4], [0, 2.4], [0, 0]][:corners]
        return checked(UK | {"facade": [{"wall": wall, "lifts": [2.0]} | keys]}, soffit=2.0)

    alone, part, whole = checked(), round_it(2), round_it(5, guardrails=[1.0])
    assert "9.6 m of edge" in finding(alone, "edge-protection").message
    assert [finding(each, "edge-protection").status for each in (alone, part, whole)] == ["warning", "warning", "pass"]
    assert any(each.status == "fail" and each.clause.startswith("EN 12811-1 5.5") for each in whole.findings)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"outline": [[0, 0], [3, 0], [0, 2]]}, "outline: reaches beyond the grid"),
        ({"outline": [[0, 0], [2, 2], [2, 0], [0, 2]]}, "outline: crosses itself"),
        ({"storage": [{"outline": [[2, 2], [3, 2], [3, 3]]}]}, "storage: reaches beyond the slab"),
        ({"soffit": 1.5, "base_jack": 0.45, "head_jack": 0.45}, "no room for a lift"),
        ({"timbers": 6}, "would overlap"),
        ({"water_speed": 1}, "needs both"),
        ({"settlement_over": 5}, "'settlement'"),
        ({"thickenings": [{"outline": [[0, 0], [1, 0], [1, 1]], "depth": 0.1}]}, "includes the slab"),
    ],
)
def test_what_cannot_be_built_is_refused_with_its_cause(keys, words):
    with pytest.raises(InputError, match=words):
        built(slab(**keys))


def test_a_bay_that_the_system_has_no_ledger_for_is_made_up_in_tube_and_said():
    (said,) = {each.message for each in checked(system="ring").findings if each.check == "system"}
    assert re.fullmatch("Ring system has no parts for .*, so loose tube is used there.", said)
