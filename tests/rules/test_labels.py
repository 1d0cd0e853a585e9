"""What a tube is called changes nothing that the rules find."""

from dataclasses import replace
from itertools import cycle
from typing import get_args

import pytest
from kentledge.model import build
from kentledge.model.catalogue import Tube
from kentledge.model.rules import survey
from kentledge.model.scheme import parse
from kentledge.model.scheme.edits import TubeKind
from random_facades import assembly_of, scheme_of
from small_platform import ITEMS, failures, platform, plus, tube

KINDS = get_args(TubeKind)


def outcome(structure, rules):
    found = survey(structure, rules)
    return found.width_class, found.headroom_class, [(f.check, f.status, f.demand, f.limit) for f in found.findings]


def relabelled(structure):
    kinds = cycle(KINDS)
    parts = (replace(c, kind=next(kinds)) if isinstance(c.item, Tube) else c for c in structure.components)
    return replace(structure, components=tuple(parts))


@pytest.mark.parametrize(
    "facade",
    [
        {"wall": [[0, 0], [8, 0], [8, 6]], "wall_height": 3.84, "tie_every_bays": 4},
        {"stair_towers": [{"bay": 2}], "loading_bays": [{"bay": 5}], "wall": [[0, 0], [12, 0]], "guardrails": [0.9]},
        {"system": "ring", "tie_every_bays": 0},
    ],
)
def test_relabelling_every_tube(facade):
    assembly = assembly_of(**facade)
    (structure,) = assembly.structures
    assert outcome(relabelled(structure), assembly.rules) == outcome(structure, assembly.rules)


@pytest.mark.parametrize("kind", KINDS[1:])
@pytest.mark.parametrize("end", [2.0, 4.0])
def test_a_tube_across_the_walkway_blocks_it(kind, end):
    """Even under the UK rules, which let a brace cross it."""
    edit = {"action": "add-tube", "structure": "F", "kind": kind, "start": [2, -0.176, 3.3], "end": [end, -1.349, 3.3]}
    assembly = build(scheme_of({"name": "F", "wall": [[0, 0], [8, 0]], "lifts": [2.0, 2.0]}, edit=[edit]))
    found = survey(assembly.structures[0], assembly.rules).findings
    assert {each.check for each in assembly.findings} <= {"edit-place"}
    assert [each.status for each in found if each.check == "headroom"] == ["fail"]


@pytest.mark.parametrize("kind", KINDS)
def test_a_plumb_tube_that_hangs_over_the_walkway_blocks_it(kind):
    hanging = tube(kind, "hanging", (3, 0.6, 3.5), (3, 0.6, 5), joins=("P/standard/B2",))
    assert failures(plus(platform(), hanging))["5.3"].limit == pytest.approx(1.5, abs=0.025)


def test_a_light_tube_must_be_a_rail_and_not_only_called_one():
    light = ITEMS["steel-4.0"].model_copy(update={"code": "light", "wall": 0.0016, "stock": ()})
    structure = platform()

    def lightened(name):
        parts = (replace(c, item=light, kind="guardrail") if c.id == name else c for c in structure.components)
        return replace(structure, components=tuple(parts))

    assert failures(lightened("P/guardrail/outer/1")) == {}
    assert set(failures(lightened("P/transom/6"))) == {"4.2.1.2"}


def test_only_a_diagonal_keeps_a_shoring_tower_square():
    assembly = build(parse({"format": 1, "shoring_tower": [{"length": 1.57, "width": 1.57, "lifts": [1.5] * 3}]}))
    (tower,) = assembly.structures

    def shape(structure):
        return [each.status for each in survey(structure, assembly.rules).findings if each.check == "tower-shape"]

    assert shape(relabelled(tower)) == ["pass"]
    parts = (replace(c, kind="brace") if c.kind == "ledger" else c for c in tower.components if "/plan/" not in c.id)
    assert shape(replace(tower, components=tuple(parts))) == ["warning"]


def test_the_way_is_measured_along_a_wall_that_no_run_follows(monkeypatch):
    """A width that no frame has makes the findings name every frame that is measured."""
    monkeypatch.setattr("kentledge.model.rules.headroom.BETWEEN_STANDARDS", 2.0)
    assembly = assembly_of(wall=[[0, 0], [8, 0], [8, 8]], lifts=[2.0, 2.0])
    (structure,) = assembly.structures
    one_run = replace(
        structure, runs=structure.runs[:1], components=tuple(replace(part, run=0) for part in structure.components)
    )

    def in_the_way(built):
        found = survey(built, assembly.rules).findings
        return {name for each in found if "clear distance c" in each.message for name in each.components}

    assert {structure.by_id[name].run for name in in_the_way(structure)} == {0, 1}
    assert in_the_way(one_run) >= in_the_way(structure)
