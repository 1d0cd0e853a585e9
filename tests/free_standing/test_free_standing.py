"""Towers and birdcages."""

import random

import pytest
from kentledge.model.builder import build
from kentledge.model.errors import InputError
from kentledge.model.scheme import Scheme
from kentledge.solver.pipeline import check
from small_platform import failures, measured, without
from soundness import faults

TOWER = {"length": 2.1, "width": 1.85, "lifts": [2.0, 2.0]}


def scheme(kind="tower", pressure=0.5, **keys):
    return Scheme.model_validate({"wind": {"pressure": pressure}, kind: [(TOWER if kind == "tower" else {}) | keys]})


def ballast(report):
    return sum(part.mass for part in report.assembly.components if part.kind == "kentledge")


def random_scheme(seed):
    chance = random.Random(seed)

    def sizes(low, high, most):
        return [round(chance.uniform(low, high), 2) for _ in range(chance.randint(1, most))]

    keys = {
        "origin": [chance.uniform(-1e6, 1e6), chance.uniform(-1e6, 1e6)],
        "rotation": chance.uniform(-180, 180),
        "load_class": chance.randint(1, 6),
        "lifts": sizes(1.5, 3, 4),
    }
    if chance.random() < 0.3:
        keys["ground"] = [[0, chance.choice((0, 0.3))], [chance.uniform(1, 6), chance.uniform(0, 0.3)]]
    if seed % 2:
        return scheme("birdcage", bays_x=sizes(1.5, 3, 1) + sizes(1, 3, 5)[1:], bays_y=sizes(1, 3, 4), **keys)
    length, width = sizes(1.8, 3, 1) + sizes(1, 3, 1)
    return scheme(length=length, width=width, tie_every_lifts=chance.randint(0, 2), **keys)


@pytest.mark.parametrize("seed", range(16))
def test_no_clash_loose_part_open_edge_or_gap(seed):
    (structure,) = build(random_scheme(seed)).structures
    assert faults(structure) == []
    assert {clause: each.message for clause, each in failures(structure).items()} == {}
    (run,) = structure.runs
    diagonals = [part for part in structure.of_kind("brace") if "/plan/" not in part.id]
    assert len(diagonals) == len(run.levels) * (len(run.frames) + len(run.rows))
    assert len(structure.bays) == (len(run.frames) - 1) * (len(run.rows) - 1)


def test_deleting_any_one_guardrail_toeboard_or_board_is_caught():
    (structure,) = build(scheme("birdcage", bays_x=[2, 2], bays_y=[1.0, 1.0], lifts=[2])).structures
    parts = structure.of_kind("guardrail", "toeboard", "board")
    assert len(parts) > 20
    assert [part.id for part in parts if not failures(without(structure, part.id))] == []


def test_the_grid_is_measured_from_the_origin_and_turned_about_it():
    (structure,) = build(
        scheme("birdcage", bays_x=[2, 1.5], bays_y=[1.2, 1.85], lifts=[2], origin=[10, 20], rotation=90)
    ).structures
    places = {(round(part.start[0], 6), round(part.start[1], 6)) for part in structure.of_kind("standard")}
    assert places == {(x, y) for x in (10, 8.8, 6.95) for y in (20, 22, 23.5)}


# Five boards fill from 48 + 1125 = 1173 mm to 1173 + 4 × 20 + 2 × 30 = 1313 mm. Six need 1398 mm.
@pytest.mark.parametrize(("asked", "built"), [(1.2, 1.2), (1.35, 1.3133), (1.36, 1.3983)])
def test_the_width_suits_whole_boards(asked, built):
    (run,) = build(scheme(width=asked)).structures[0].runs
    assert run.rows[1][1] - run.rows[0][1] == pytest.approx(built)


def test_sized_kentledge_is_enough_and_half_of_it_is_not():
    sized = check(scheme(pressure=0.8))
    assert sized.verdict == "pass"
    halved = check(scheme(pressure=0.8, kentledge=ballast(sized) / 2 - 300))
    assert "sliding" in {each.check for each in halved.findings if each.status == "fail"}


def test_kentledge_is_rounded_up_to_whole_blocks():
    # 250 kg a leg needs 250/(0.8² × 2400) = 163 mm, so 200 mm: 307.2 kg.
    (structure,) = build(scheme(kentledge=1000)).structures
    assert [block.mass for block in structure.of_kind("kentledge")] == [pytest.approx(307.2)] * 4
    assert any("1229 kg" in each.message for each in measured(structure).findings if each.status == "warning")


def test_a_low_tower_indoors_needs_no_kentledge():
    report = check(scheme(pressure=0))
    assert (report.verdict, ballast(report)) == ("pass", 0)


def test_a_tied_tower_needs_no_kentledge():
    report = check(scheme(lifts=[2.0] * 5, tie_every_lifts=2))
    assert (report.verdict, ballast(report), len(report.structures[0].ties)) == ("pass", 0, 12)


def test_more_kentledge_than_fits_is_refused():
    # 4 × 1.2² × 0.8 × 2400 kg. A narrow tower has room only for 4 × 0.8³ × 2400 kg.
    with pytest.raises(InputError, match="only 11059 kg fits"):
        build(scheme(kentledge=11100))
    with pytest.raises(InputError, match="only 4915 kg fits"):
        build(scheme(kentledge=5000, width=1.2))


def test_a_birdcage_has_kentledge_only_out_of_doors():
    keys = {"bays_x": [1.6, 1.6], "bays_y": [1.5, 1.5], "lifts": [2.0, 2.0]}
    outside, inside = (check(scheme("birdcage", pressure, **keys)) for pressure in (0.6, 0))
    assert (outside.verdict, inside.verdict, ballast(inside)) == ("pass", "pass", 0)
    assert ballast(outside) > 0


def test_a_tower_stands_on_a_slope():
    report = check(scheme(ground=[[0, 0], [2.1, 0.3]], lifts=[2.3, 2.0]))
    blocks = report.assembly.structures[0].of_kind("kentledge")
    assert (report.verdict, sorted(block.start[2] for block in blocks)) == ("pass", [0, 0, 0.3, 0.3])
    with pytest.raises(InputError, match=r"ground: .* at least 2\.20 m"):
        build(scheme(ground=[[0, 0], [2.1, 1.0]]))


def test_a_block_cannot_be_taken_from_under_its_standard():
    edit = {"action": "remove", "component": "Tower/kentledge/A1"}
    assembly = build(Scheme.model_validate({"tower": [TOWER | {"kentledge": 1000}], "edit": [edit]}))
    assert edit["component"] in assembly.by_id
    assert [finding.status for finding in assembly.findings] == ["not-checked"]


# The towers' blocks are 800 mm wide, and the first tower ends at x = 2.1 m.
@pytest.mark.parametrize(("x", "checks"), [(1.0, ["overlap"]), (2.8, ["overlap"]), (2.95, [])])
def test_two_structures_cannot_stand_in_one_place(x, checks):
    towers = [TOWER | {"name": name, "origin": [at, 0], "kentledge": 1000} for name, at in (("A", 0), ("B", x))]
    findings = build(Scheme.model_validate({"tower": towers})).findings
    assert [finding.check for finding in findings if finding.status == "fail"] == checks
