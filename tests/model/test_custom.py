"""A typed structure gets its couplers, boards, side protection and access worked out, or a clear refusal."""

import pytest
from kentledge.model import InputError, build
from kentledge.model.rules import survey
from kentledge.model.scheme import parse
from kentledge.solver import check
from soundness import faults

WALL = {"start": [-1, 0], "end": [6, 0], "solidity": 1.0}


def front(bay=2.0, width=1.2, levels=(0.2, 1.9, 3.9), **more):
    """Two bays and two lifts, in front of a wall along y = 0."""
    first, *others = levels
    standards = [
        {"name": f"{row}{n + 1}", "at": [n * bay, y]}
        for row, y in (("A", -0.18), ("B", -0.18 - width))
        for n in range(3)
    ]
    lines = [("ledger", f"{row}1", f"{row}3") for row in "AB"] + [("transom", f"A{n}", f"B{n}") for n in (1, 2, 3)]
    members = [
        {"kind": kind, "start": start, "end": end, "level": first, "also_at": others} for kind, start, end in lines
    ]
    members += [
        {"kind": "brace", "start": f"B{n + 1}", "end": f"B{n + 2}", "level": levels[n], "end_level": levels[n + 1]}
        for n in (0, 1)
    ]
    supports = [{"type": "base", "standards": [each["name"] for each in standards]}]
    supports += [
        {"type": "Tie", "standards": [f"A{n}", f"B{n}"], "level": others[0], "also_at": others[1:]} for n in (1, 2, 3)
    ]
    decks = [{"corners": ["A1", "A3", "B3", "B1"], "level": others[0], "also_at": others[1:]}]
    return {
        "name": "C",
        "standards": standards,
        "members": members,
        "supports": supports,
        "decks": decks,
        "plan_braces": [{"corners": ["A2", "A3", "B3", "B2"], "level": first, "also_at": others}],
        "walls": [WALL],
    } | more


def scheme(custom):
    return parse({"format": 1, "wind": {"pressure": 0.4}, "custom": [custom]})


def structure_of(custom):
    return build(scheme(custom)).structures[0]


def rules_failed(custom):
    assembly = build(scheme(custom))
    return {each.check for each in survey(assembly.structures[0], assembly.rules).findings if each.status == "fail"}


@pytest.mark.parametrize(
    "custom", [front(), front(2.07, 1.09, (0.45, 1.95, 3.95), system="ring")], ids=["loose", "ring"]
)
def test_a_typed_facade_passes(custom):
    report = check(scheme(custom))
    (structure,) = report.assembly.structures
    assert (report.verdict, report.assembly.findings, faults(structure)) == ("pass", (), [])
    assert len(structure.of_kind("ladder")) == len(structure.of_kind("trapdoor")) == 2
    assert (len(structure.of_kind("anchor")), len(structure.bays)) == (6, 2)


def test_the_inner_edge_is_guarded_unless_a_wall_guards_it():
    def inner_rails(**wall):
        rails = structure_of(front(walls=[WALL | wall])).of_kind("guardrail")
        return {
            part.lift
            for part in rails
            if max(part.start[1], part.end[1]) - min(part.start[1], part.end[1]) < 0.01 and part.start[1] > -0.5
        }

    assert inner_rails() == set()
    assert inner_rails(height=4.2) == {2}
    assert inner_rails(openings=[{"start": 1.3, "end": 2.7, "bottom": 2.1, "top": 3.4}]) == {1}


def test_what_is_switched_off_is_missed_by_the_rules():
    (deck,) = front()["decks"]
    assert rules_failed(front(decks=[deck | {"ladders": []}])) == {"access"}
    assert "toeboard" in rules_failed(front(decks=[deck | {"guarded": False}]))


def test_decks_may_be_given_bay_by_bay_and_either_way_round():
    decks = [{"corners": ["A1", "A2", "B2", "B1"], "level": 1.9}, {"corners": ["B2", "B3", "A3", "A2"], "level": 1.9}]
    assert faults(structure_of(front(decks=decks))) == []
    assert rules_failed(front(decks=decks)) == set()


def test_it_turns_and_moves_as_a_whole():
    here, there = structure_of(front()), structure_of(front(origin=[100, 50], rotation=90))
    assert here.by_id.keys() == there.by_id.keys()
    assert there.nodes["B3/L2"] == pytest.approx((100 + 1.38, 50 + 4.0, 3.9))


def test_a_sheet_is_divided_and_a_load_finds_its_member():
    sheets = [{"item": "netting", "start": "B1", "end": "B3", "bottom": 0, "top": 3.9}]
    structure = structure_of(front(sheets=sheets, loads=[{"at": [1.0, -1.38, 1.9], "force": 2.0, "on": "ledger"}]))
    assert [part.length * part.width for part in structure.of_kind("cladding")] == pytest.approx([7.8, 7.8])
    (load,) = structure.loads
    assert (structure.by_id[load.component].kind, load.force) == ("ledger", (0, 0, -2.0))


def more_members(**member):
    return {"members": [*front()["members"], member]}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (more_members(kind="ledger", start="A1", end="A9", level=3), "C: ledger at A1: there is no standard 'A9'"),
        (more_members(kind="ledger", start="A1", end=[1, -0.18], level=3), "held in fewer than two places"),
        (more_members(kind="ledger", start="A1", end="A1", level=3), "its two ends are in the same place"),
        (more_members(kind="ledger", start="A1", end=5, level=3), "must be the name of a standard"),
        (more_members(kind="beam", start="A1", end="A3", level=3), "the catalogue has no beam"),
        (
            more_members(kind="transom", start="A1", end="B1", level=3, on="ledger/X"),
            "there is no 'ledger/X' to hold it",
        ),
        ({"walls": []}, "tie at A1: it faces no wall"),
        ({"walls": [WALL | {"height": 3.0}]}, "its anchor would not be in a wall"),
        (
            {"decks": [{"corners": ["A1", "A3", "B3", "B1"], "level": 3.0}]},
            "there is no ledger of loose tube from A1 to A2",
        ),
        (
            {"decks": [{"corners": ["A1", "A3", "B2", "B1"], "level": 1.9}]},
            "3 standards along one side and 2 along the other",
        ),
        ({"standards": [*front()["standards"], {"name": "A1", "at": [9, 9]}]}, "2 standards are called 'A1'"),
        ({"standards": [*front()["standards"], {"name": "Z", "at": [9, -9]}]}, "standard 'Z': nothing is fixed to it"),
        ({"loads": [{"at": [1, -5, 2], "force": 1}]}, r"loads\[1\]: its point is 3\.\d+ m from"),
        ({"system": "ring"}, "the system has no deck 2.000 m long"),
    ],
)
def test_a_fault_is_refused_with_its_entry(change, words):
    with pytest.raises(InputError, match=words):
        build(scheme(front(**change)))
