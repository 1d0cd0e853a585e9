"""Single edits, on a façade of three 2 m bays and two 2 m lifts."""

import math
import random
import tomllib

import pytest
from interference import clashes, out_of_reach
from kentledge.model.builder import build
from kentledge.model.errors import InputError
from kentledge.model.scheme import Scheme, parse, to_text
from kentledge.solver.pipeline import check
from small_platform import failures

FACADE = {"name": "F", "wall": [[0, 0], [6, 0]], "max_bay": 2.0, "lifts": [2.0, 2.0], "solidity": 1.0}
# The rows are 200 - 24 mm and 200 + 1125 + 24 mm from the wall. A ledger is 38 + 24 + 55 mm under its deck.
INNER, OUTER, FIRST, SECOND = -0.17585, -1.34915, 1.88285, 3.88285
BRACE = {"action": "add-tube", "structure": "F", "start": [4, OUTER, FIRST], "end": [6, OUTER, SECOND]}
TIE = {"action": "add-tie", "structure": "F", "at": [2, INNER, FIRST]}


def scheme(*edits, **keys):
    tables = {"project": {"rules": "uk"}, "wind": {"pressure": 0.4}, "facade": [FACADE | keys], "edit": edits}
    return Scheme.model_validate(tables)


PLAIN = build(scheme()).structures[0]
A_TIE, A_BOARD, A_LEDGER = (PLAIN.of_kind(kind)[-1] for kind in ("tie", "board", "ledger"))


def edited(*edits, **keys):
    assembly = build(scheme(*edits, **keys))
    assert assembly.findings == ()
    return assembly.structures[0]


def added(structure, *kinds):
    return [part for part in structure.of_kind(*kinds) if "added-" in part.id]


def assert_sound(structure):
    assert len(structure.by_id) == len(structure.components)
    new = {part.id for part in structure.components if "added-" in part.id}
    assert clashes(structure, new) == []
    assert not new & set(out_of_reach(structure))


def test_removing_a_tube_takes_its_fittings():
    gone = PLAIN.by_id.keys() - edited({"action": "remove", "component": A_TIE.id}).by_id.keys()
    assert sorted(PLAIN.by_id[name].kind for name in gone) == ["anchor", "coupler", "coupler", "tie"]


def test_an_added_brace_is_on_swivels_at_the_nodes():
    structure = edited(BRACE)
    assert_sound(structure)
    (brace,), couplers = added(structure, "brace"), added(structure, "coupler")
    assert brace.length == pytest.approx(brace.stock_length)
    assert [each.item.type for each in couplers] == ["swivel"] * 2
    assert [each.node for each in couplers] == [pytest.approx(BRACE[end]) for end in ("start", "end")]
    assert structure.mass - PLAIN.mass == pytest.approx(4.37 * brace.length + 2)


def test_an_added_tube_keeps_its_id_whatever_else_is_edited():
    alone = added(edited(BRACE), "brace")[0].id
    assert alone in edited(TIE, {"action": "remove", "component": A_BOARD.id}, BRACE, load_class=2).by_id
    assert alone not in edited(BRACE, {"action": "remove", "component": alone}).by_id


def test_added_guardrails_cure_a_missing_middle_rail():
    ends = [((0, OUTER), (6, OUTER)), ((0, INNER), (0, OUTER)), ((6, INNER), (6, OUTER))]
    rails = [
        {"action": "add-tube", "structure": "F", "kind": "guardrail", "start": [*a, level], "end": [*b, level]}
        for level in (2.6, 4.6)
        for a, b in ends
    ]
    assert set(failures(edited(guardrails=[1.0]), "uk")) == {"5.5.3"}
    structure = edited(*rails, guardrails=[1.0])
    assert_sound(structure)
    assert failures(structure, "uk") == {}
    assert len(added(structure, "coupler")) == 2 * (4 + 2 + 2)


def test_an_added_standard_gets_a_base_and_carries_load():
    edit = {"action": "add-tube", "structure": "F", "start": [4.7, INNER, 0], "end": [4.7, INNER, 1.95]}
    report = check(scheme(edit))
    (structure,) = report.assembly.structures
    assert_sound(structure)
    (standard,), (base,) = added(structure, "standard"), added(structure, "base")
    assert standard.start[:2] == pytest.approx(standard.end[:2])
    assert next(leg.largest for leg in report.structures[0].legs if leg.component == base.id) > 1


def test_an_added_tie_reaches_the_wall_and_takes_load():
    report = check(scheme(TIE))
    (structure,) = report.assembly.structures
    assert_sound(structure)
    (anchor,) = added(structure, "anchor")
    assert anchor.start[1] == pytest.approx(0, abs=1e-6)
    assert anchor.node == pytest.approx((2, 0, FIRST))
    assert len(added(structure, "coupler")) == 2
    assert report.verdict == "pass"
    assert next(tie.largest for tie in report.structures[0].ties if tie.component == anchor.id) > 0.01


def test_a_moved_tie_keeps_its_id():
    structure = edited({"action": "move-tie", "component": A_TIE.id, "at": TIE["at"]})
    assert len(structure.components) == len(PLAIN.components)
    assert clashes(structure, {A_TIE.id}) == []
    assert next(each.node for each in structure.of_kind("anchor") if A_TIE.id in each.joins) == pytest.approx(
        (2, 0, FIRST)
    )


def test_a_changed_item_changes_the_mass():
    structure = edited({"action": "change-item", "component": A_LEDGER.id, "item": "steel-3.2"})
    assert structure.by_id[A_LEDGER.id].item.wall == 0.0032
    assert PLAIN.mass - structure.mass == pytest.approx((4.37 - 3.56) * A_LEDGER.stock_length)


def test_a_thicker_board_stays_on_its_transoms():
    structure = edited({"action": "change-item", "component": A_BOARD.id, "item": "timber-63"})
    assert structure.by_id[A_BOARD.id].start[2] == pytest.approx(4 - 0.038 + 0.063 / 2)
    assert "5.4" not in failures(structure, "uk")


def test_an_added_weight_reaches_the_ground():
    def reaction(*edits):
        return check(scheme(*edits)).structures[0].outcomes[0].reacted[2]

    load = {"action": "add-load", "component": A_LEDGER.id, "force": 2, "permanent": True}
    assert abs(reaction(load) - reaction()) == pytest.approx(1.5 * 2, rel=1e-3)


@pytest.mark.parametrize(
    ("edits", "reason"),
    [
        ([{"action": "remove", "component": "F/tie/99"}], "no component"),
        ([{"action": "move-tie", "component": "G/tie/1", "at": [0, 0, 2]}], "no component"),
        ([{"action": "change-item", "component": "", "item": "aluminium"}], "no component"),
        ([{"action": "add-load", "component": "F/ledger/9", "force": 1}], "no component"),
        ([BRACE | {"structure": "G"}], "no structure"),
        ([BRACE | {"end": [6, -4, 3]}], "too few"),
        ([BRACE | {"kind": "standard"}], "plumb"),
        ([BRACE | {"start": [2, OUTER, 0.7], "end": [4, INNER, 3.5]}], "in its way"),
        ([BRACE | {"start": [0, OUTER, 0.2], "end": [6, OUTER, 3.9]}], "in stock"),
        ([TIE | {"at": [20, 0, 2]}], "no standard"),
        ([{"action": "move-tie", "component": A_TIE.id, "at": [20, 0, 2]}], "no standard"),
        ([{"action": "move-tie", "component": A_BOARD.id, "at": [2, 0, 2]}], "not a tie"),
        ([{"action": "change-item", "component": A_TIE.id, "item": "timber-38"}], "cannot take the place"),
        ([{"action": "change-item", "component": A_TIE.id, "item": "steel-4"}], "no item"),
        ([{"action": "add-load", "component": A_BOARD.id, "force": 1}], "not a tube"),
        ([{"action": "add-load", "component": PLAIN.of_kind("guardrail")[0].id, "force": 1}], "load-bearing frame"),
        ([{"action": "change-item", "component": PLAIN.of_kind("sole-board")[0].id, "item": "anchor"}], "cannot take"),
        ([{"action": "add-load", "component": A_TIE.id, "at": [9, 9, 9], "force": 1}], "m from"),
    ],
)
def test_an_edit_that_cannot_be_made_is_reported_and_changes_nothing(edits, reason):
    assembly = build(scheme(*edits))
    (finding,) = assembly.findings
    assert finding.status == "not-checked"
    assert finding.message.startswith("Edit 1 (") and reason in finding.message
    assert finding.advice
    assert assembly.structures == (PLAIN,)


def test_a_tie_needs_a_wall():
    (finding,) = build(scheme(TIE | {"at": [2, INNER, SECOND]}, wall_height=3.0)).findings
    assert "no wall" in finding.message


def test_a_load_on_a_tube_that_is_later_removed_is_reported():
    edits = [{"action": "add-load", "component": A_TIE.id, "force": 1}, {"action": "remove", "component": A_TIE.id}]
    report = check(scheme(*edits))
    assert report.verdict != "pass"
    assert any("Edit 1 (add-load)" in finding.message for finding in report.findings)


def test_edits_survive_the_file():
    original = scheme(BRACE, TIE, {"action": "add-load", "component": A_TIE.id, "force": [1, 0, -2]})
    assert parse(tomllib.loads(to_text(original)), "test").edit == original.edit


def test_a_tube_of_no_length_is_refused():
    text = 'format = 1\n[[edit]]\naction = "add-tube"\nstructure = "F"\nstart = [0, 0, 0]\nend = [0, 0, 0]\n'
    with pytest.raises(InputError, match="m apart"):
        parse(tomllib.loads(text), "test")


@pytest.mark.parametrize("seed", range(4))
def test_tubes_between_random_nodes_clash_with_nothing(seed):
    chance, nodes = (
        random.Random(seed),
        [(x, y, z) for x in (0, 2, 4, 6) for y in (INNER, OUTER) for z in (0.2, FIRST, SECOND)],
    )
    pairs = chance.sample([(a, b) for a in nodes for b in nodes if a < b and math.dist(a, b) < 3], 8)
    assembly = build(scheme(*(BRACE | {"start": a, "end": b} for a, b in pairs)))
    (structure,) = assembly.structures
    assert_sound(structure)
    tubes = added(structure, "standard", "ledger", "transom", "brace")
    assert len(tubes) >= 3
    assert len(tubes) + len(assembly.findings) == len(pairs)


@pytest.mark.parametrize(
    ("edit", "cure"), [({"action": "add_tie"}, "Did you mean 'add-tie'"), ({}, "'action' is missing")]
)
def test_a_wrong_action_is_explained(edit, cure):
    with pytest.raises(InputError, match=cure):
        parse({"format": 1, "edit": [edit]})


def test_a_loose_tube_cannot_replace_a_ring_ledger():
    ledger = build(scheme(system="ring")).structures[0].of_kind("ledger")[0]
    (finding,) = build(
        scheme({"action": "change-item", "component": ledger.id, "item": "aluminium"}, system="ring")
    ).findings
    assert "end fittings" in finding.message
