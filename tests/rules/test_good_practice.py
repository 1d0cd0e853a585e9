"""Each limit of good practice. An anchor is 172.15 mm under its deck: a board, a radius, two couplers."""

from importlib.resources import files
from pathlib import Path

import pytest
from kentledge import resources
from kentledge.model import build, load
from kentledge.model.bearing import bearings
from kentledge.model.rules import survey
from kentledge.model.rules.good_practice import leg_capacity, measure_good_practice
from kentledge.model.scheme import parse
from random_facades import assembly_of, scheme_of

FALSE_PASSES = Path(__file__).parents[1] / "data" / "false-passes"
EXAMPLES = sorted(Path(str(files(resources) / "examples")).glob("*.scaffold"))


def warnings(assembly):
    (structure,) = assembly.structures
    assert {each.check for each in assembly.findings} <= {"edit-place"}
    found = measure_good_practice(structure, bearings(structure), assembly.rules)
    assert all(each.status == "warning" and each.clause.startswith("Good practice") and each.advice for each in found)
    return {each.check: each for each in found}


def facade(**keys):
    return warnings(assembly_of(**{"wall": [[0, 0], [12, 0]], "max_bay": 2.0, "lifts": [2.0] * 4} | keys))


@pytest.mark.parametrize(
    ("name", "check", "demand", "limit"),
    [
        ("board-span", "board-span", 1.5, 1.2),
        ("anchor-at-wall-top", "anchor-edge", 0.1, 3.84 - (4 - 0.17215)),
        # Its base plates lie on sole boards of 38 mm.
        ("slender-tower", "height-to-base", (20 - 0.04) / 1.175, 3.5),
    ],
)
def test_the_false_passes(name, check, demand, limit):
    assembly = build(load(FALSE_PASSES / f"{name}.scaffold"))
    (found,) = (f for f in survey(assembly.structures[0], assembly.rules).findings if f.clause.startswith("Good"))
    assert (found.check, found.status) == (check, "warning")
    assert (found.demand, found.limit) == pytest.approx((demand, limit), rel=1e-3)
    assert ("(assumed)" in found.message) == (check == "anchor-edge")


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_no_example_is_warned(path):
    assert warnings(build(load(path))) == {}


@pytest.mark.parametrize(
    "keys",
    [
        {"load_class": 1, "max_bay": None, "wall": [[0, 0], [24, 0]]},
        {"lifts": [2.7, 2.0, 2.0]},
        {"wall": [[0, 0], [7, 0], [7, 6], [13, 6]]},
        {"wall": [[0, 0], [5.07, 0], [8.4, -5.6]], "boards": 3, "max_bay": None},
        {"staggered_ties": True},
        {"doubled_lifts": 2},
        {"wall_height": 6.0},
        {"system": "ring", "max_bay": None},
        {
            "system": "ring",
            "max_bay": 3.07,
            "lifts": [2.0] * 8,
            "tie_every_bays": 2,
            "tie_every_lifts": 2,
            "staggered_ties": True,
        },
    ],
)
def test_an_ordinary_facade_is_not_warned(keys):
    assert facade(**keys) == {}


def test_lines_of_ties():
    assert facade(lifts=[2.0, 2.0, 2.2, 2.2])["tie-lines"].demand == pytest.approx(4.4)
    # No tie can go above the wall, so the last line is at lift 2 and the top deck at 10 m.
    assert facade(lifts=[2.0] * 5, wall_height=4.5)["tie-lines"].demand == pytest.approx(6.17215)
    assert "(assumed)" in facade(tie_every_lifts=4)["tie-lines"].message


@pytest.mark.parametrize("wall", [[[0, 0], [12, 0]], [[0, 0], [2, 0], [8, 0], [12, 0]]])
def test_ties_on_every_third_standard(wall):
    found = facade(wall=wall, tie_every_bays=3, tie_every_lifts=1)
    assert list(found) == ["tied-standards"]
    assert found["tied-standards"].demand == pytest.approx(8 - 0.043)


def test_the_area_to_a_tie():
    """Eight bays of 3 m have five ties in each of four lines. The first is at 3.828 m, over bases at 0.043 m."""
    found = facade(wall=[[0, 0], [24, 0]], max_bay=3.0, lifts=[2.0] * 8)
    assert list(found) == ["tie-area"]
    assert found["tie-area"].demand == pytest.approx(24 * (16 - (3.82785 + 0.043) / 2) / 20, rel=1e-4)


def test_an_anchor_near_the_top_of_a_wall():
    assert facade(wall_height=8 - 0.17215 + 0.1) == {}
    assert list(facade(wall_height=8 - 0.17215 + 0.099)) == ["anchor-edge"]


@pytest.mark.parametrize("wall", [[[0, 0], [12, 0]], [[0, 0], [2, 0], [12, 0]]])
def test_an_added_anchor_beside_an_opening(wall):
    def tied(start):
        table = {"name": "F", "wall": wall, "lifts": [2.0, 2.0], "max_bay": 2.0}
        table["openings"] = [{"start": start, "end": 3.0, "top": 2.2, "closed": True}]
        return build(
            scheme_of(
                table, edit=[{"action": "add-tie", "structure": "F", "at": {"node": "A2/L1", "offset": [0, 0, -0.38]}}]
            )
        )

    (anchor,) = (part for part in tied(2.5).structures[0].of_kind("anchor") if "added" in part.id)
    assert warnings(tied(anchor.start[0] + 0.101)) == {}
    assert warnings(tied(anchor.start[0] + 0.09))["anchor-edge"].limit == pytest.approx(0.09)


@pytest.mark.parametrize(
    ("kind", "table", "pressure", "limit"),
    [
        ("tower", {"length": 2.4, "width": 2.0, "kentledge": 0}, 0.3, 3.0),
        ("tower", {"length": 2.4, "width": 2.0}, 0, 3.5),
        ("birdcage", {"bays_x": [1.5, 1.5], "bays_y": [1.0, 1.0]}, 0, 4.0),
    ],
)
def test_height_over_a_base_of_two_metres(kind, table, pressure, limit):
    def found(height, **more):
        lifts = [(height + 0.04) / 3] * 3
        return warnings(
            build(parse({"format": 1, "wind": {"pressure": pressure}, kind: [table | {"lifts": lifts} | more]}))
        )

    assert found(2 * limit - 0.01) == {}
    assert found(2 * limit + 0.01)["height-to-base"].limit == limit
    if kind == "tower":
        assert found(2 * limit + 0.01, kentledge=500) == {}


def test_one_tube_of_another_grade():
    edit = {"action": "change-item", "component": "F/standard/B2/1", "item": "high-yield"}
    found = warnings(build(scheme_of({"name": "F", "wall": [[0, 0], [6, 0]], "lifts": [2.0]}, edit=[edit])))
    assert found["tube-grades"].components == ("F/standard/B2/1",)
    assert facade(tube="high-yield", lifts=[2.0]) == {}


def legs(load, ours=16.7, **keys):
    assembly = assembly_of(**{"wall": [[0, 0], [8, 0]], "max_bay": 2.0, "lifts": [2.0] * 4} | keys)
    (structure,) = assembly.structures
    loads = {base.id: 5.0 for base in structure.of_kind("base")} | {"F/base/B3": load}
    return leg_capacity(structure, assembly.rules, loads, ours)


@pytest.mark.parametrize(("every", "safe"), [(2, 13.6), (1, 18.2)])
def test_leg_loads_beside_the_published_table(every, safe):
    (under,), (over,) = legs(safe, tie_every_lifts=every), legs(safe + 0.1, None, tie_every_lifts=every)
    assert (under.status, over.status) == ("pass", "warning")
    assert (over.clause, over.limit, over.components) == ("Good practice: TG20:08 table 23", safe, ("F/base/B3",))
    assert f"{safe} kN" in under.message and "16.7 kN" in under.message
    assert "not found" in over.message


@pytest.mark.parametrize("keys", [{"rules": "en"}, {"system": "ring"}, {"tie_every_bays": 0}, {"tube": "high-yield"}])
def test_the_table_says_nothing_of_other_scaffolds(keys):
    assert legs(30.0, **keys) == []


@pytest.mark.parametrize(
    "keys",
    [
        {"ledger_bracing": False},
        {"max_bay": 2.7},
        {"lifts": [2.5, 1.5]},
        {"tie_every_lifts": 3},
        {"tube": "aluminium"},
        {"used_tube": True},
    ],
)
def test_the_table_never_passes_a_weaker_scaffold(keys):
    assert legs(10.0, **keys) == []
    assert [each.status for each in legs(14.0, **keys)] == ["warning"]
