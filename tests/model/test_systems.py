"""Every kind of structure is built in every system, and a key that a system cannot honour says so."""

import pytest
import shapely
from kentledge.model import InputError, build
from kentledge.model.estimating.gear import gear_list
from kentledge.model.rules import survey
from kentledge.model.scheme import parse
from random_facades import walked
from soundness import faults

FRONT = {"wall": [[0, 0], [15, 0]], "lifts": [2.2, 2.0]}
JOBS = {
    "inside boards": ("facade", FRONT | {"inside_boards": 2}),
    "stair": ("facade", FRONT | {"stair_towers": [{"bay": 2}]}),
    "loading bay": ("facade", FRONT | {"loading_bays": [{"bay": 3}]}),
    "bridge": ("facade", FRONT | {"bridges": [{"bay": 3, "plan_braced": True}], "lifts": [2.7, 2.0]}),
    "buttress": ("facade", FRONT | {"buttresses": [{"bay": 3}], "rakers": [{"bay": 5, "lift": 1}]}),
    "brick guards": ("facade", FRONT | {"brick_guards": True, "cladding": "netting"}),
    "slope": ("facade", FRONT | {"ground": [[0, 0], [15, 1.2]], "lifts": [2.2, 2, 2], "decked": [2, 3]}),
    **{f"turn {turn}": ("facade", FRONT | {"wall": walked(0, (9, turn), (8, 0))}) for turn in (30, 120, -45, -90)},
    "tower": ("tower", {"length": 2.5, "width": 1.2, "lifts": [2.2, 2.0], "tie_every_lifts": 2}),
    "birdcage": ("birdcage", {"bays_x": [1.8] * 2, "bays_y": [1.4] * 2, "lifts": [2.0, 2.0]}),
    "falsework": ("falsework", {"bays_x": [1.09, 1.3], "bays_y": [1.3, 1.09], "soffit": 3.6, "slab": 0.2}),
    "shoring tower": ("shoring_tower", {"length": 1.57, "width": 1.57, "lifts": [1.5, 1.5]}),
}


def built(kind, keys, **more):
    return build(parse({"format": 1, "wind": {"pressure": 0.5}, kind: [{"name": "S"} | keys]} | more))


@pytest.mark.parametrize("system", ["ring", "cup", "frame"])
@pytest.mark.parametrize("job", JOBS)
def test_it_is_sound_and_meets_the_geometry_rules(job, system):
    kind, keys = JOBS[job]
    assembly = built(kind, keys | {"system": system})
    (structure,) = assembly.structures
    # A loose brace may be set out from just beside a frame's joint.
    assert [fault for fault in faults(structure) if "two nodes under 50 mm" not in fault] == []
    assert [each.message for each in survey(structure, assembly.rules).findings if each.status == "fail"] == []
    in_frames = system != "frame" or kind in ("facade", "tower")
    assert any(part.item.code.startswith(system) for part in structure.of_kind("standard")) == in_frames


def test_a_tower_can_be_shored_in_loose_tube():
    (structure,) = built(JOBS["shoring tower"][0], JOBS["shoring tower"][1] | {"system": "tube-and-coupler"}).structures
    assert faults(structure) == []
    assert {part.item.code for part in structure.of_kind("standard", "ledger", "brace")} == {"steel-4.0"}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"lifts": [2.0, 2.2]}, "'lifts': it builds 2.2 m as 2 m"),
        ({"bays": [[2.0]]}, "'bays': it has no bay of 2 m, so that is made up in tube and coupler"),
        ({"doubled_lifts": 1}, "'doubled_lifts'"),
        ({"ledger_bracing": True}, "'ledger_bracing'"),
        ({"board_gap": 0.01}, "'board_gap'"),
        ({"board": "timber-63"}, "'board'"),
        ({"transom_spacing": 0.8}, "'transom_spacing'"),
        ({"base_jacks": False}, "'base_jacks'"),
        ({"boards": 1}, "'boards': its nearest width is 0.73 m"),
        ({"max_bay": 0.6}, "'max_bay': its shortest bay is 0.73 m"),
        ({"inside_boards": 1, "brackets": False}, "'brackets'"),
        ({"loading_bays": [{"bay": 2, "depth": 2.0}]}, "'loading_bays': it builds 2 m as 2.19 m"),
    ],
)
def test_a_key_that_a_system_cannot_honour_gives_a_finding(keys, words):
    (finding,) = built("facade", {"wall": [[0, 0], [8, 0]], "lifts": [2.0], "system": "ring"} | keys).findings
    assert (finding.check, finding.status, finding.structure) == ("system", "warning", "S")
    assert f"Ring system cannot honour {words}" in finding.message


def test_an_unknown_system_is_refused_with_the_nearest():
    with pytest.raises(InputError, match=r"S: system: the catalogue has no system 'rings'\. Did you mean 'ring'"):
        built("facade", FRONT | {"system": "rings"})


def test_frames_are_listed_whole_and_their_decks_replace_the_ledgers():
    (structure,) = built(
        "facade", {"wall": [[0, 0], [7.71, 0]], "lifts": [2.2, 2.0], "boards": 3, "system": "frame"}
    ).structures
    lines = gear_list(structure.components)
    # Three bays have four frames in each lift.
    assert {line.item.code: line.count for line in lines if "frame-200" in line.item.code} == {
        "frame-200": 4,
        "frame-200-foot": 4,
    }
    assert sum(line.mass for line in lines) == pytest.approx(structure.mass)
    assert {part.lift for part in structure.of_kind("ledger")} == {0}


def test_no_ring_anchor_is_in_the_air_past_a_corner():
    wall = walked(0, (7.3, 90), (6.31, 90), (6.16, 0))
    (structure,) = built("facade", {"wall": wall, "lifts": [2.3, 2.0], "boards": 3, "system": "ring"}).structures
    assert (
        max(shapely.LineString(wall).distance(shapely.Point(each.start[:2])) for each in structure.of_kind("anchor"))
        < 1e-4
    )


def test_a_new_ring_ledger_takes_the_deck_that_is_named_after_it():
    deck = {"name": "Deck", "source": "A test", "width": 0.32, "thickness": 0.04, "mass": 11.0, "load_class": 4}
    catalogue = {
        "tube": {"ring-ledger": {"stock": [1.09, 1.4]}},
        "board": {"ring-deck-140": deck | {"elastic_modulus": 210e6, "max_span": 1.4}},
    }
    keys = {"wall": [[0, 0], [5.6, 0]], "lifts": [2.0], "system": "ring"}
    (structure,) = built("facade", keys, catalogue=catalogue).structures
    assert {part.item.code for part in structure.of_kind("board")} == {"ring-deck-140"}


def test_standards_that_put_the_nodes_out_of_step_cannot_pass():
    catalogue = {"tube": {"ring-standard": {"stock": [1.0, 2.2]}}}
    (finding,) = built("facade", FRONT | {"system": "ring"}, catalogue=catalogue).findings
    assert finding.status == "not-checked" and "2.2 m long" in finding.message
