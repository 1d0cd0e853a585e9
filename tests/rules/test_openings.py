"""An opening beside a deck is an open edge (5.5), which the generators guard."""

import re
from dataclasses import replace
from pathlib import Path

import pytest
from kentledge.model import build, load
from kentledge.model.assembly import Opening
from kentledge.model.rules import survey
from random_facades import assembly_of
from small_platform import failures, measured, platform
from soundness import faults

FALSE_PASSES = Path(__file__).parents[1] / "data" / "false-passes"


def with_openings(structure, *openings, **more):
    run = replace(structure.runs[0], wall=replace(structure.runs[0].wall, openings=openings, **more))
    return replace(structure, runs=(run,), walls=())


def failed(structure, rules):
    return {each.check: each for each in survey(structure, rules).findings if each.status == "fail"}


def unguarded_length(finding, level):
    """By the lines that mark where a guardrail should be, 1 m above a deck."""
    lines = (marker.points for marker in finding.markers if abs(marker.points[0][2] - level - 1) < 0.1)
    return sum(abs(a[0] - b[0]) + abs(a[1] - b[1]) for a, b in lines)


def test_the_open_wall_fails_without_its_inner_guardrails():
    assembly = build(load(FALSE_PASSES / "open-wall.scaffold"))
    (structure,) = assembly.structures
    assert faults(structure) == [] and failed(structure, assembly.rules) == {}

    bare = tuple(part for part in structure.components if not re.search("/(guardrail|toeboard)/A", part.id))
    found = failed(replace(structure, components=bare), assembly.rules)
    assert {each.clause for each in found.values()} == {"EN 12811-1 5.5.2", "EN 12811-1 5.5.4"}
    # Two openings of 3.4 m. They end at 5.6 m, under the top deck.
    assert [unguarded_length(found["guardrail-height"], level) for level in (2, 4, 6)] == pytest.approx([6.8, 6.8, 0])


@pytest.mark.parametrize(
    ("guarded", "open_"),
    [
        # The deck is at 2 m. A sill serves as a guardrail if it is 950 mm higher.
        ([(2.95, 4.0)], [(2.949, 4.0)]),
        # A sphere of 470 mm passes under a head that is √(470² − 225²) = 412.6 mm above the deck.
        ([(0.0, 2.412)], [(0.0, 2.414)]),
        ([(2.3, 2.77)], [(2.3, 2.771)]),
        ([(2.2, 2.5), (2.6, 2.9)], [(2.2, 2.5), (2.5, 2.8)]),
    ],
)
def test_an_opening_is_an_open_edge_if_a_person_can_pass(guarded, open_):
    assert failures(with_openings(platform(), *(Opening(1, 2, *levels) for levels in guarded))) == {}
    assert set(failures(with_openings(platform(), *(Opening(1, 2, *levels) for levels in open_)))) == {"5.5.2", "5.5.4"}


def test_a_notch_in_the_top_of_a_wall_is_an_open_edge():
    assert failures(with_openings(platform(), Opening(1, 2, 2.7, 3.0), height=3.2)) == {}
    assert "5.5.2" in failures(with_openings(platform(), Opening(1, 2, 2.7, 3.0), height=3.0))


def test_a_closed_opening_only_bars_ties():
    assert failures(with_openings(platform(), Opening(1, 3, 0, 5, closed=True))) == {}
    (structure,) = assembly_of(openings=[{"start": 0, "end": 3, "top": 6, "closed": True}]).structures
    assert min(anchor.start[0] for anchor in structure.of_kind("anchor")) > 3
    assert not any("/guardrail/A" in name for name in structure.by_id)


def test_openings_that_are_not_listed_are_a_warning():
    def warnings(*openings):
        found = measured(with_openings(platform(), *openings, height=5.0, solidity=0.8)).findings
        return [each.check for each in found if each.status == "warning"]

    # A fifth of 4 m × 5 m is 4 m².
    assert warnings() == warnings(Opening(1, 2, 0, 1)) == ["wall-openings"]
    assert warnings(Opening(1, 3, 0, 2, closed=True)) == []


OUTSIDE, INSIDE = [[0, 0], [8, 0], [8, 8]], [[0, 0], [8, 0], [8, -8]]


@pytest.mark.parametrize(
    "facade",
    [
        {"wall": OUTSIDE},
        {"wall": INSIDE},
        {"wall": [[0, 0], [8, 0], [16, 0]]},
        {"wall": [[0, 0], [12.85, 0]], "system": "ring"},
        {"wall": [[0, 0], [16, 0]], "inside_boards": 1},
        {"wall": OUTSIDE, "inside_boards": 2},
        {"wall": INSIDE, "inside_boards": 3},
    ],
)
def test_the_generator_guards_an_opening_and_keeps_every_part(facade):
    opening = {"start": 6.5, "end": 9.0, "bottom": 2.3, "top": 3.5}
    assembly = assembly_of(**facade, openings=[opening])
    (guarded,), (glazed,) = assembly.structures, assembly_of(**facade, openings=[opening | {"closed": True}]).structures
    assert faults(guarded) == [] and failed(guarded, assembly.rules) == {}
    assert glazed.by_id.keys() < guarded.by_id.keys()
    assert {part.lift for part in guarded.of_kind("guardrail") if part.id not in glazed.by_id} == {1}
    assert {"guardrail-height", "toeboard"} <= failed(replace(glazed, walls=guarded.walls), assembly.rules).keys()

    rails = {part.id for part in guarded.of_kind("guardrail")} - glazed.by_id.keys()
    only_toeboards = replace(guarded, components=tuple(c for c in guarded.components if not rails & {c.id, *c.joins}))
    assert "guardrail-height" in failed(only_toeboards, assembly.rules)


@pytest.mark.parametrize("split", [4.9, 5.0, 5.3, 6.1])
def test_splitting_a_straight_wall_leaves_the_same_open_edge(split):
    facade = {"wall": [[0, 0], [split, 0], [12, 0]], "lifts": [2.0]}
    assembly = assembly_of(**facade, openings=[{"start": 5.0, "end": 6.0, "top": 3.5}])
    bare = replace(assembly_of(**facade).structures[0], walls=assembly.structures[0].walls)
    assert unguarded_length(failed(bare, assembly.rules)["guardrail-height"], 2) == pytest.approx(1.0)
