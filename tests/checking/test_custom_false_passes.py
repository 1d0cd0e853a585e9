"""What a user can type in a custom structure, and no generator would lay out."""

import random
import tomllib
from copy import deepcopy
from dataclasses import replace
from functools import cache
from pathlib import Path

import pytest
from kentledge.model import InputError, build
from kentledge.model.explode import exploded
from kentledge.model.rules import survey
from kentledge.model.scheme import parse, to_table
from kentledge.solver.codes.en12813.rate import on_its_own
from kentledge.solver.codes.en12813.resistance import Trial
from kentledge.solver.design import design_of
from kentledge.solver.idealise.groups import Group
from kentledge.solver.idealise.imperfections import lean
from kentledge.solver.rating import Point
from pytest import approx

EXAMPLES = Path(__file__).parents[2] / "resources" / "examples"
SIDES = (("A1", "A2"), ("A2", "B2"), ("B2", "B1"), ("B1", "A1"))
INDOORS = {"format": 1, "wind": {"pressure": 0}}


def platform(system="tube-and-coupler"):
    """One braced bay, decked at 2.4 m. Members 0 and 1 are its ledgers, and 4 is a brace."""
    places = {"A1": [0, 1.57], "A2": [2.07, 1.57], "B1": [0, 0], "B2": [2.07, 0]}
    level = (("ledger", "A1", "A2"), ("ledger", "B1", "B2"), ("transom", "A1", "B1"), ("transom", "A2", "B2"))
    return {
        "system": system,
        "load_class": 2,
        "standards": [{"name": name, "at": at} for name, at in places.items()],
        "supports": [{"type": "base", "standards": list(places)}],
        "members": [{"kind": kind, "start": a, "end": b, "level": 0.4, "also_at": [2.4]} for kind, a, b in level]
        + [{"kind": "brace", "start": a, "end": b, "level": 0.4, "end_level": 2.4} for a, b in SIDES],
        "decks": [{"corners": ["A1", "A2", "B2", "B1"], "level": 2.4}],
    }


@cache
def _written_out(name):
    if name == "falsework":
        grid = {"bays_x": [1.2, 1.5, 1.2], "bays_y": [1.5, 1.2, 1.2], "soffit": 3.0, "slab": 0.3}
        table = INDOORS | {"falsework": [grid]}
    else:
        table = tomllib.loads((EXAMPLES / f"{name}.scaffold").read_text("utf-8"))
    return to_table(exploded(parse(table)))["custom"][0]


def written_out(name):
    return deepcopy(_written_out(name))


def built(custom):
    return build(parse(INDOORS | {"custom": [custom]}))


def not_passed(custom):
    assembly = built(custom)
    findings = survey(assembly.structures[0], assembly.rules).findings
    return {(each.status, each.check) for each in findings if each.status != "pass"}


def design(custom, **site):
    scheme = parse(INDOORS | site | {"custom": [custom]})
    return design_of(Group(build(scheme).structures), scheme.conditions)


def test_the_platform_is_sound():
    assert not not_passed(platform())


@pytest.mark.parametrize(
    ("system", "name", "row", "keys", "words"),
    [
        ("tube-and-coupler", "members", 1, {"side": 0.3}, "ledger 'B1/L0': it passes 0.300 m from standard 'B1'"),
        ("tube-and-coupler", "members", 2, {"side": 0.0}, "it passes 0.000 m from standard 'A1'"),
        ("tube-and-coupler", "members", 1, {"rise": -0.2}, "deck .*: it passes 0.255 m from ledger 'B1/L1'"),
        ("tube-and-coupler", "members", 0, {"also_at": [], "on": ["standard/B2"]}, "m from standard 'B2'"),
        ("tube-and-coupler", "members", 4, {"coupler": "right-angle"}, "brace 'A1/L1' is not square to"),
        ("tube-and-coupler", "members", 4, {"set_back": [-1.0, 0.13]}, "'A1': a brace is fixed below its foot"),
        ("ring", "members", 4, {"side": 2.0}, "brace 'A1/L1': it ends 2.00 m from its node"),
        ("ring", "members", 4, {"set_back": [1.0, 1.0]}, "it ends 1.00 m from its node"),
        ("ring", "decks", 0, {"reach": [0.25, 0.0]}, "its hooks would miss the transom"),
        ("ring", "decks", 0, {"landing": True, "load_class": 5}, "not checked for its 'load_class'"),
    ],
)
def test_a_joint_must_reach_what_it_holds(system, name, row, keys, words):
    custom = platform(system)
    custom[name][row] |= keys
    with pytest.raises(InputError, match=words):
        built(custom)


@pytest.mark.parametrize(("system", "row", "keys"), [("tube-and-coupler", 1, {"rise": 0.0}), ("ring", 4, {})])
def test_a_member_that_is_listed_twice_is_not_twice_as_strong(system, row, keys):
    custom = platform(system)
    custom["members"][row] |= keys
    custom["members"].append(custom["members"][row])
    with pytest.raises(InputError, match="it is in the same place as"):
        built(custom)


def test_the_class_on_the_sign_is_one_that_a_deck_has():
    custom = platform() | {"load_class": 6}
    custom["decks"][0]["load_class"] = 2
    assert built(custom).structures[0].load_class == 2


def test_a_landing_that_leads_nowhere_is_said_not_to_be_for_work():
    custom = platform() | {"load_class": 6}
    custom["decks"][0]["landing"] = True
    assert not_passed(custom) == {("warning", "landing")}
    assert built(custom).structures[0].load_class == 1


def _with_ground(*ground):
    run = {"frames": [["1", 0], ["2", 2.07]], "rows": [["A", 0], ["B", 1.57]], "levels": [2.4], "ground": ground}
    return platform() | {"runs": [run]}


def test_the_ground_that_is_drawn_comes_down_to_the_bases():
    with pytest.raises(InputError, match="is above every base"):
        built(_with_ground([0, 1.5]))


def test_a_ladder_does_not_stand_on_ground_that_is_only_drawn():
    custom = _with_ground([0, 1.5], [3, 1.5], [9, 0])
    custom["decks"][0]["ladders"] = [{"along": 1.0, "across": 0.8, "floor": 1.5}]
    assert ("fail", "access") in not_passed(custom)


def _changed(custom, code, **values):
    scheme = parse(INDOORS | {"custom": [custom]})
    (structure,) = build(scheme).structures
    parts = [
        replace(part, item=part.item.model_copy(update=values)) if code in part.item.code else part
        for part in structure.components
    ]
    return design_of(Group((replace(structure, components=tuple(parts)),)), scheme.conditions)


def test_a_deck_has_its_class_only_up_to_its_rated_span():
    _, checks = _changed(platform("ring"), "ring-deck-207", max_span=1.57).check_locally()
    (span,) = (each for each in checks if each.rule.check == "deck-span")
    assert span.utilisation.max() == approx(2.07 / 1.57, rel=0.02)


def test_a_system_leans_as_one_though_its_wedges_are_listed_apart():
    custom = platform("ring")
    custom["standards"] += [{"name": "A3", "at": [4.14, 1.57]}, {"name": "B3", "at": [4.14, 0]}]
    custom["supports"][0]["standards"] += ["A3", "B3"]
    custom["members"][0]["end"], custom["members"][1]["end"] = "A3", "B3"
    assert lean(_changed(custom, "", integral=False).problem.model) == 0.01


def test_a_ladder_may_not_lie_flat():
    custom = platform()
    custom["decks"][0]["ladders"] = [{"along": 1.0, "across": 0.8, "floor": 0.0, "lean": 2.5}]
    assert ("fail", "ladder-slope") in not_passed(custom)


@pytest.mark.parametrize("kept", [slice(0, 1), slice(1, 2), slice(0, 3)])
def test_a_flight_hangs_on_the_bearers_at_its_two_ends(kept):
    custom = written_out("stair-tower")
    flight = custom["stairs"][2]
    flight["on"] = [*flight["on"], "ledger/A/L0"][kept]
    assert ("fail", "access") in not_passed(custom)


def test_standards_go_up_to_hold_a_sheet():
    custom = platform() | {"sheets": [{"item": "netting", "start": "B1", "end": "B2", "bottom": 5, "top": 9}]}
    assert max(part.end[2] for part in built(custom).structures[0].of_kind("standard")) >= 8.4


def test_a_sheet_gives_no_shelter_to_another_across_an_open_face():
    def force(*ends):
        sheets = [{"item": "sheeting", "start": f"A{n}", "end": f"B{n}", "bottom": 0.5, "top": 2.0} for n in ends]
        wind = design(platform() | {"sheets": sheets}, wind={"pressure": 1.0}).problem.loading.wind
        return max(wind.maximum(way)[wind.cladding, 0].sum() for way in wind.directions)

    # Each is 1.57 m by 1.5 m, with a force coefficient of 1.3.
    assert force(1, 2) == approx(2 * 1.57 * 1.5 * 1.3, rel=0.01)


def _beams(custom):
    return [member for member in custom["members"] if member["kind"] in ("primary", "secondary")]


def _heaped_leg_loads(custom):
    pour = design(custom).codes[0]
    return sorted((pour.poured().forces + pour.heaped(1.0).forces)[pour.head_places, 2])


def test_concrete_is_heaped_wherever_the_slab_is_measured_from():
    def moved(point):
        return [point[0] - 20, point[1] - 20]

    custom = written_out("falsework")
    del custom["runs"]
    custom["standards"] = [each | {"at": moved(each["at"])} for each in custom["standards"]]
    custom["concrete"]["outline"] = list(map(moved, custom["concrete"]["outline"]))
    for beam in _beams(custom):
        beam |= {"start": moved(beam["start"]), "end": moved(beam["end"])}
    assert _heaped_leg_loads(custom) == approx(_heaped_leg_loads(written_out("falsework")), rel=1e-3)


def test_a_formwork_beam_may_be_drawn_from_either_end():
    custom = written_out("falsework")
    for beam in _beams(custom):
        beam |= {"start": beam["end"], "end": beam["start"]}
    assert _heaped_leg_loads(custom) == approx(_heaped_leg_loads(written_out("falsework")), rel=1e-3)


@pytest.mark.parametrize("keys", [{"soffit": 1.6}, {"slope": [0.1, 0.0]}])
def test_the_concrete_is_where_its_beams_are(keys):
    custom = written_out("falsework")
    custom["concrete"] |= keys
    with pytest.raises(InputError, match=r"it forms a soffit at 3\.000 m"):
        built(custom)


def test_a_stack_of_timbers_is_measured_from_its_own_ground():
    custom = written_out("falsework")
    del custom["runs"]
    base = custom["supports"][0]
    base |= {"level": -0.9, "timbers": 6, "foot": 0.2}
    assert ("fail", "stack-height") in not_passed(custom)


@pytest.mark.parametrize(("name", "words"), [("falsework", "lie along x"), ("shoring-tower", "rated along its sides")])
def test_forks_lie_along_the_axes_that_are_loaded(name, words):
    custom = written_out(name)
    custom["supports"][-1]["direction"] = 45
    with pytest.raises(InputError, match=words):
        built(custom)


def test_a_tower_has_four_forkheads():
    custom = written_out("shoring-tower")
    custom["supports"][-1]["standards"] = custom["supports"][-1]["standards"][:3]
    with pytest.raises(InputError, match="rated with four forkheads"):
        built(custom)


@pytest.mark.parametrize(("system", "is_outside"), [("ring", False), ("tube-and-coupler", True)])
def test_a_tower_of_loose_tube_is_said_to_be_outside_the_standard(system, is_outside):
    scheme = parse(INDOORS | {"shoring_tower": [{"system": system, "length": 1.57, "width": 1.57, "lifts": [1.5]}]})
    findings, _ = design_of(Group(build(scheme).structures), scheme.conditions).check_locally()
    assert any(each.check == "tower-scope" for each in findings) == is_outside


def test_a_square_tower_is_as_strong_in_any_order_of_its_parts():
    tower = {"length": 1.09, "width": 1.09, "lifts": [2.0], "base_jack": 0.3, "head_jack": 0.3}
    scheme = parse(INDOORS | {"shoring_tower": [tower]})
    (structure,) = build(scheme).structures
    orders = [tuple(random.Random(seed).sample(structure.components, len(structure.components))) for seed in range(3)]
    towers = (on_its_own(replace(structure, components=parts), scheme.conditions, "free") for parts in orders)
    uses = [Trial(each).use(Point(0.0, 85.0)) for each in towers]
    assert max(uses) == approx(min(uses), rel=2e-3)


@pytest.mark.parametrize(("row", "keys"), [(0, {"side": 0.055}), (2, {"rise": 0.055}), (4, {"coupler": "swivel"})])
def test_a_system_says_that_it_keeps_to_its_nodes(row, keys):
    custom = platform("ring")
    assert not built(custom).findings
    custom["members"][row] |= keys
    (said,) = built(custom).findings
    assert (said.status, said.check) == ("warning", "system")
    assert "at its nodes, not where the keys say" in said.message


def test_the_way_between_standards_is_measured_whatever_run_they_are_listed_with():
    facade = {"wall": [[0, 0], [6, 0], [6, 6]], "lifts": [2.0, 2.0], "ledger_bracing": True, "solidity": 1.0}
    custom = to_table(exploded(parse(INDOORS | {"facade": [facade]})))["custom"][0]

    def blocked():
        assembly = built(custom)
        findings = survey(assembly.structures[0], assembly.rules).findings
        failed = (each for each in findings if (each.check, each.status) == ("clear-way", "fail"))
        return {name for each in failed for name in each.components}

    before = blocked()
    for standard in custom["standards"]:
        if standard["name"] in ("C3", "D3"):
            del standard["run"]
    assert any("/CD" in name for name in before)
    assert blocked() == before
