"""The rules on generated scaffolds."""

import math
from dataclasses import replace
from pathlib import Path

import pytest
from kentledge.model.builder import build
from kentledge.model.scheme import Scheme, load
from small_platform import failures, measured, without

SCHEMES = Path(__file__).parent.parent / "data" / "schemes"


def structure_of(name):
    scheme = load(SCHEMES / f"{name}.scaffold")
    return build(scheme).structures[0], scheme.project.rules


def facade(wall, **keys):
    table = {"name": "F", "wall": wall, "lifts": [2.0, 2.0], "max_bay": 2.0, "ledger_bracing": False} | keys
    return build(Scheme.model_validate({"facade": [table]})).structures[0]


def test_a_wall_that_is_mostly_open_guards_no_edge():
    solid, open_frame = (facade([[0, 0], [6, 0]], solidity=solidity) for solidity in (0.5, 0.49))
    assert not failures(solid) and not failures(open_frame)
    assert len(open_frame.of_kind("guardrail")) > len(solid.of_kind("guardrail"))
    assert failures(replace(solid, walls=open_frame.walls))


def test_the_house_front_passes_with_its_braces_as_a_warning():
    result = measured(*structure_of("house-front"))
    assert (result.width_class, result.headroom_class) == ("W09", "H1")
    (unmet,) = (each for each in result.findings if each.status != "pass")
    assert (unmet.status, unmet.clause) == ("warning", "EN 12811-1 5.2")
    assert all("/brace/" in name for name in unmet.components)


@pytest.mark.parametrize(
    ("name", "clauses"),
    [
        ("low-headroom", {"5.3"}),
        ("narrow", {"5.2"}),
        ("no-mid-rail", {"5.5.3"}),
        ("low-guardrail", {"5.5.2"}),
        ("board-gaps", {"5.4"}),
        ("braced-walkway", {"5.2"}),
        ("few-ties", set()),
        ("no-ties", set()),
        ("sheeted", set()),
        ("long-bays", set()),
    ],
)
def test_each_scheme_fails_by_its_own_clause_alone(name, clauses):
    found = failures(*structure_of(name))
    assert set(found) == clauses
    assert all(each.markers and each.components for each in found.values())


def test_like_failures_are_one_finding():
    found = [each for each in measured(*structure_of("no-mid-rail")).findings if each.status == "fail"]
    # Three edges on each of five lifts.
    assert len(found) == 1
    assert "one of 15 places" in found[0].message


@pytest.mark.parametrize(
    ("wall", "keys"),
    [([[0, 0], [8, 0]], {}), ([[0, 0], [5, 0]], {"wall_gap": 0.5, "decked": [2]})],
    ids=["by the wall", "guarded all round, with a landing"],
)
def test_deleting_any_one_guardrail_toeboard_or_board_is_caught(wall, keys):
    structure = facade(wall, **keys)
    assert failures(structure) == {}
    clauses = {"guardrail": {"5.5.2", "5.5.3"}, "toeboard": {"5.5.4"}, "board": {"5.4"}, "trapdoor": {"5.4"}}
    parts = structure.of_kind(*clauses)
    assert {part.kind for part in parts} == set(clauses)
    assert [part.id for part in parts if not clauses[part.kind] & set(failures(without(structure, part.id)))] == []


def placed(structure, angle, shift, mirrored):
    cos, sin, hand = math.cos(angle), math.sin(angle), -1 if mirrored else 1

    def turned(point):
        x, y = point[0] * hand, point[1]
        return (x * cos - y * sin, x * sin + y * cos, *point[2:])

    def moved(point):
        x, y, *level = turned(point)
        return (x + shift[0], y + shift[1], *level)

    def run_of(run):
        along = tuple(hand * value for value in turned(run.along))
        frames = tuple((name, hand * station) for name, station in run.frames)[::hand]
        wall = replace(run.wall, start=moved(run.wall.start), end=moved(run.wall.end))
        return replace(run, origin=moved(run.origin), along=along, frames=frames, wall=wall)

    parts = tuple(
        replace(
            c, start=moved(c.start), end=moved(c.end), across=turned(c.across), outline=tuple(map(moved, c.outline))
        )
        for c in structure.components
    )
    bays = tuple(replace(bay, corners=tuple(map(moved, bay.corners))) for bay in structure.bays)
    return replace(structure, components=parts, runs=tuple(map(run_of, structure.runs)), bays=bays, walls=())


@pytest.mark.parametrize("name", ["house-front", "board-gaps", "no-mid-rail", "low-headroom", "narrow"])
@pytest.mark.parametrize(
    ("angle", "shift", "mirrored"), [(0.7, (532_101.37, 5_184_220.91), False), (4.0, (-31, 7), True)]
)
def test_where_a_scaffold_stands_changes_nothing(name, angle, shift, mirrored):
    def summary(result):
        rows = {
            (f.check, f.status, round(f.utilisation or 0, 4), f.status == "pass" or frozenset(f.components))
            for f in result.findings
        }
        return result.width_class, result.headroom_class, rows

    structure, rules = structure_of(name)
    assert summary(measured(placed(structure, angle, shift, mirrored), rules)) == summary(measured(structure, rules))
