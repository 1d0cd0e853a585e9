"""Edits that name nodes, on a façade of three 2 m bays and two 2 m lifts."""

import math
import tomllib

import pytest
from kentledge.model import InputError, build
from kentledge.model.edits.points import keys_by_nodes
from kentledge.model.fingerprint import fingerprint
from kentledge.model.scheme import parse, to_text

FACADE = {"name": "F", "wall": [[0, 0], [6, 0]], "max_bay": 2.0, "lifts": [2.0, 2.0]}
# The rows are 200 - 24 mm and 200 + 1125 + 24 mm from the wall. A ledger is 38 + 24 + 55 mm under its deck.
INNER, OUTER, UNDER_DECK = -0.17585, -1.34915, 0.11715
FIRST, SECOND = 2 - UNDER_DECK, 4 - UNDER_DECK
BRACE = {"action": "add-tube", "structure": "F", "start": "B3/L1", "end": "B4/L2"}
TIE = {"action": "add-tie", "structure": "F", "at": "A2/L1"}
POINT_BRACE = BRACE | {"start": [4, OUTER, FIRST], "end": [6, OUTER, SECOND]}
POINT_TIE = TIE | {"at": [2, INNER, FIRST]}


def scheme(*edits, **keys):
    return parse({"format": 1, "project": {"rules": "uk"}, "facade": [FACADE | keys], "edit": list(edits)})


def added(assembly, kind):
    return [part for part in assembly.components if part.kind == kind and "added-" in part.id]


def held_at(assembly):
    return [part.node for part in added(assembly, "coupler")]


def near(*points):
    return [pytest.approx(point, abs=1e-3) for point in points]


def test_a_brace_follows_shorter_bays_and_keeps_its_id():
    before, after = build(scheme(BRACE)), build(scheme(BRACE, max_bay=1.5))
    assert before.findings == after.findings == ()
    assert held_at(before) == near((4, OUTER, FIRST), (6, OUTER, SECOND))
    assert held_at(after) == near((3, OUTER, FIRST), (4.5, OUTER, SECOND))
    assert added(before, "brace")[0].id == added(after, "brace")[0].id


def test_a_tie_follows_a_raised_lift():
    assembly = build(scheme(TIE, lifts=[2.7, 2.0]))
    assert assembly.findings == ()
    assert [anchor.node for anchor in added(assembly, "anchor")] == near((2, 0, 2.7 - UNDER_DECK))


def test_a_load_beside_a_member_follows_a_move_and_a_turn():
    at = {"node": "B1/L1", "toward": "B2/L1", "share": 0.25, "offset": [0, 0.2, 0.1]}
    load = {"action": "add-load", "component": "F/ledger/B/L1/1", "at": at, "force": 1}
    (structure,) = build(scheme(load, wall=[[10, 5], [10, 11]])).structures
    assert [each.at for each in structure.loads] == near((10 - OUTER + 0.2, 5.5, FIRST + 0.1))


def test_a_standard_keeps_its_foot_on_the_ground():
    place = {"node": "A3/L1", "toward": "A4/L1", "share": 0.35}
    edit = BRACE | {"start": place | {"on_ground": True}, "end": place, "label": "added-prop"}
    assembly = build(scheme(edit, ground=[[0, 0.3], [6, 0.3]]))
    sole = assembly.by_id["F/sole-board/added-prop"]
    assert sole.start[2] - sole.thickness / 2 == pytest.approx(0.3)


def test_a_tube_reaches_the_node_of_another_structure():
    tube = {"action": "add-tube", "structure": "F", "start": "B4/L1", "end": "G/B1/L1"}
    other = FACADE | {"name": "G", "wall": [[7.5, 0], [11.5, 0]]}
    assembly = build(parse({"format": 1, "facade": [FACADE, other], "edit": [tube]}))
    assert held_at(assembly) == near((6, OUTER, FIRST), (7.5, OUTER, FIRST))


@pytest.mark.parametrize(("keys", "advice"), [({"lifts": [2.0]}, "B4/L0, B4/L1"), ({"max_bay": 3.0}, "Correct")])
def test_an_edit_says_that_its_node_has_gone(keys, advice):
    (finding,) = build(scheme(BRACE, **keys)).findings
    assert finding.status == "not-checked"
    assert "no node 'B4/L2'" in finding.message
    assert advice in finding.advice


@pytest.mark.parametrize(
    ("edit", "keys", "fault"),
    [
        (POINT_BRACE, {"bays": [[1.7, 1.7, 2.6]]}, "ends 0.60 m from the nearest node"),
        (POINT_TIE, {"lifts": [2.7, 2.0]}, "0.70 m above or below"),
    ],
)
def test_a_point_edit_that_is_left_behind_is_warned_of(edit, keys, fault):
    assert build(scheme(edit)).findings == ()
    changed = scheme(edit, **keys)
    assembly = build(changed)
    (finding,) = assembly.findings
    assert finding.status == "warning"
    assert fault in finding.message
    assert keys_by_nodes(changed, assembly, {"F"}) == {}
    # A signature on a saved file holds.
    unwarned = type(assembly)(assembly.structures, assembly.rules)
    assert fingerprint(changed, assembly) == fingerprint(changed, unwarned)


def test_point_edits_given_by_their_nodes_build_the_same_parts():
    rail = POINT_BRACE | {"kind": "guardrail", "start": [0, -0.18, 3.3], "end": [4, -0.18, 3.3]}
    prop = POINT_BRACE | {"start": [4.7, INNER, 0], "end": [4.7, INNER, 1.95]}
    edits = [POINT_BRACE, POINT_TIE, rail, prop]
    before = build(scheme(*edits))
    keys = keys_by_nodes(scheme(*edits), before, {"F"})
    assert keys[2]["start"]["node"] == "A1/L1"
    assert keys[3]["start"] == {"node": "A3/L0", "toward": "A4/L0", "share": 0.35, "on_ground": True}
    following = scheme(*(edit | keys[index] for index, edit in enumerate(edits)))
    after = build(parse(tomllib.loads(to_text(following))))
    assert before.findings == after.findings == ()
    assert list(before.by_id) == list(after.by_id)
    assert max(math.dist(part.start, after.by_id[part.id].start) for part in before.components) < 1e-3


@pytest.mark.parametrize(
    ("at", "fault"),
    [
        ("B3", r"edit\[1\].at: 'B3' is not the name of a node"),
        ({"node": "B3/L1", "share": 0.2}, "name that node in 'toward'"),
        ({"node": "B3/L1", "towards": "B4/L1"}, "Did you mean 'toward'"),
        ({"node": "B3/L1", "offset": [0, 300, 0]}, r"at.offset\[2\]: must be from -50 to 50 m"),
        ([1, 2], r"at\[3\]: is missing"),
    ],
)
def test_a_wrong_place_is_explained_once(at, fault):
    with pytest.raises(InputError, match=fault) as refusal:
        scheme(TIE | {"at": at})
    assert len(str(refusal.value).splitlines()) == 1
