"""A tube that is added by hand is coupled to every structure that it meets."""

import tomllib
from dataclasses import replace
from pathlib import Path

from kentledge.model import build
from kentledge.model.rules import survey
from kentledge.model.scheme import parse
from random_facades import scheme_of
from soundness import loose_parts

TOWERS = tomllib.loads((Path(__file__).parents[1] / "data" / "joined-towers.scaffold").read_text(encoding="utf-8"))


def towers(*edits):
    return build(parse(TOWERS | {"edit": [*TOWERS["edit"], *edits]}))


def hosts(structure):
    return [c.joins[0] for c in structure.of_kind("coupler") if "added" in c.joins[1]]


def failures(assembly):
    found = (each for structure in assembly.structures for each in survey(structure, assembly.rules).findings)
    return {(each.structure, each.check) for each in found if each.status == "fail"}


def test_two_towers_are_joined():
    assembly = towers()
    west, east = assembly.structures
    assert assembly.findings == () and failures(assembly) == set()
    assert [name.split("/")[:2] for name in hosts(west)] == [["West", "standard"], ["East", "standard"]]
    assert [name.split("/")[:2] for name in hosts(east)] == [["East", "standard"], ["West", "standard"]]
    assert loose_parts(replace(west, components=west.components + east.components)) == []


def test_a_coupler_goes_with_its_host_in_another_structure():
    own, foreign = hosts(towers().structures[0])
    assert hosts(towers({"action": "remove", "component": foreign}).structures[0]) == [own]


def test_a_coupler_on_another_structure_can_be_changed():
    coupler = [c for c in towers().structures[0].of_kind("coupler") if "added" in c.id][-1]
    assembly = towers({"action": "change-item", "component": coupler.id, "item": "right-angle-A"})
    assert assembly.findings == () and assembly.by_id[coupler.id].item.code == "right-angle-A"


def test_a_tube_of_one_structure_blocks_the_walkway_of_another():
    assembly = towers({"action": "add-tube", "structure": "West", "start": [4, 0, 4.8], "end": [6, 1.8, 4.8]})
    assert [finding.check for finding in assembly.findings] == ["edit-place"]
    assert failures(assembly) == {("East", "headroom")}


def test_an_edit_is_applied_where_a_swivel_would_take_its_room():
    """It doubles a brace at a node that has four."""
    facade = {"name": "F", "wall": [[0, 0], [8, 0]], "lifts": [2.0] * 3, "max_bay": 2.0, "brace_every": 1}
    edit = {"action": "add-tube", "structure": "F", "start": [2, -1.349, 1.883], "end": [0, -1.349, 3.883]}
    assembly = build(scheme_of(facade, edit=[edit]))
    assert "F/brace/added-a29a1a" in assembly.by_id
    assert [(each.check, each.status) for each in assembly.findings] == [("swivel-places", "warning")]
