"""What a scaffolder would check on a straight run."""

import math
from bisect import bisect_left
from collections import defaultdict
from itertools import pairwise

import pytest
from kentledge.model import InputError
from kentledge.model.bearing import bearings
from kentledge.model.catalogue import Tube
from kentledge.model.rules import survey
from kentledge.model.systems.stock import make_up
from random_facades import assembly_of, structure_of, walked
from soundness import faults

FOOT = 0.3048


@pytest.fixture(scope="module")
def front():
    return structure_of(wall=[[0, 0], [20, 0]], lifts=[2.0] * 5)


def joints(structure, kind):
    """The sleeves of each line of tube, by the line's label."""
    found = defaultdict(list)
    for sleeve in structure.of_kind("coupler"):
        if sleeve.item.type == "sleeve" and structure.by_id[sleeve.joins[0]].kind == kind:
            found[tuple(sleeve.joins[0].split("/")[2:-1])].append(sleeve.node)
    return found


def test_tubes_are_whole_feet_from_3_to_21(front):
    for tube in (part for part in front.components if isinstance(part.item, Tube)):
        feet = tube.stock_length / FOOT
        assert feet == pytest.approx(round(feet)) and 3 <= round(feet) <= 21
        assert tube.stock_length - FOOT < tube.length <= tube.stock_length + 1e-6
        assert tube.mass == pytest.approx(4.37 * tube.stock_length)


def test_no_standard_or_ledger_is_cut(front):
    assert all(part.length == pytest.approx(part.stock_length) for part in front.of_kind("standard", "ledger"))


def test_boards_come_from_stock(front):
    for board in front.of_kind("board", "toeboard"):
        assert board.stock_length in (1.5, 1.8, 2.4, 3.0, 3.9) and board.length <= board.stock_length + 1e-6


def test_lengths_are_made_up_with_the_fewest_pieces_that_are_held_twice():
    # 4 + 3 is the only pair that reaches 7 without waste, and the joint at 3 is closed.
    assert make_up((2.0, 3.0, 4.0), 7.0, (0.1, 2.0, 5.0, 6.9), lambda at: 1000 * (at == 3)) == (4.0, 3.0)


def test_ledger_joints_are_staggered_across_a_lift_and_between_lifts(front):
    bays = {line: {int(x // 2) for x, _, _ in nodes} for line, nodes in joints(front, "ledger").items()}
    assert len(bays) == 12
    for lift in range(6):
        assert not bays["A", f"L{lift}"] & bays["B", f"L{lift}"]
        for row in "AB" if lift else "":
            assert not bays[row, f"L{lift}"] & bays[row, f"L{lift - 1}"]


def test_joints_in_a_pair_of_standards_are_in_different_lifts(front):
    ledgers = [level - 0.117 for level in front.runs[0].levels]
    lifts = {
        name: {bisect_left(ledgers, z) for _, _, z in nodes} for (name,), nodes in joints(front, "standard").items()
    }
    assert len(lifts) == 22
    for frame in range(1, 12):
        assert not lifts[f"A{frame}"] & lifts[f"B{frame}"]


@pytest.mark.parametrize(
    ("facade", "span"),
    [({}, 1.2), ({"load_class": 4}, 0.9), ({"board": "timber-63", "max_bay": 2.5}, 2.5), ({"max_bay": 3.4}, 1.2)],
)
def test_boards_keep_to_their_span_and_overhang(facade, span):
    structure = structure_of(**facade)
    for name, bearers in bearings(structure).items():
        board, points = structure.by_id[name], [point for _, point in bearers]
        assert max(math.dist(*pair) for pair in pairwise(points)) <= span + 1e-6
        assert 0.05 <= math.dist(board.start, points[0]) <= 0.15
        assert 0.05 <= math.dist(board.end, points[-1]) <= 0.15


def test_ties_follow_the_pattern_with_the_ends_and_the_top(front):
    tied = {tuple(anchor.id.split("/")[2:]) for anchor in front.of_kind("anchor")}
    assert tied == {(str(frame), f"L{lift}") for frame in (1, 3, 5, 7, 9, 11) for lift in (2, 4, 5)}


@pytest.mark.parametrize(
    "facade",
    [
        {"wall": [[0, 0], [1.8, 0]], "lifts": [2.0] * 3},
        {"wall": [[0, 0], [2.4, 0]], "max_bay": 1.2},
        {"wall": [[0, 0], [6, 0]], "load_class": 6},
        {"wall": [[0, 0], [6, 0]], "boards": 3, "wall_gap": 0.15},
        {"wall": [[0, 0], [6, 0]], "wall_gap": 0.6, "lifts": [2.0, 3.5]},
        {"wall": [[0, 0], [6, 0]], "lifts": [0.5, 1.0, 2.0, 2.0], "decked": [3, 4]},
        {"wall": [[0, 0], [8, 0]], "braced_bays": [1, 2, 4], "lifts": [2.0] * 4},
    ],
    ids=["one bay", "short bays", "class 6", "near the wall", "inner rails", "short lifts", "braces that turn"],
)
def test_odd_facades_are_sound_and_can_be_climbed(facade):
    assembly = assembly_of(**facade)
    structure = assembly.structures[0]
    assert faults(structure) == []
    access = [f for f in survey(structure, assembly.rules).findings if f.check.startswith(("access", "ladder"))]
    assert {finding.status for finding in access} == {"pass"}


def test_ledger_braces_find_a_way_past_inner_rails_and_toeboards():
    guarded = structure_of(wall_gap=0.6)
    assert sum("/ledger/" in brace.id for brace in guarded.of_kind("brace")) == 4 * 2  # frames 1, 3, 5 and 6


def test_a_lift_too_low_for_the_rails_under_it_is_refused():
    with pytest.raises(InputError, match=r"F: lifts: lift 2 is too low .* at least 1\.45 m"):
        structure_of(lifts=[2.0, 1.4])


def test_turning_and_moving_the_wall_changes_nothing():
    def gear(heading, x, y):
        wall = [[a + x, b + y] for a, b in walked(heading, (7.3, 90), (5.1, -45), (4.4, 0))]
        return {part.id: (part.stock_length, round(part.length, 3)) for part in structure_of(wall=wall).components}

    assert gear(0, 0, 0) == gear(37.7, 431000, 289000)


def test_ids_survive_an_unrelated_edit():
    def names(**facade):
        parts = structure_of(**facade).of_kind("transom", "board", "toeboard", "brace", "tie", "base", "ladder")
        return {part.id for part in parts}

    assert names(lifts=[2.0] * 2) <= names(lifts=[2.0] * 3)
    first, longer = (names(wall=[[x, 0], [10, 0], [10, 6]]) for x in (0, -4))
    assert {name for name in first if "/CD" in name} == {name for name in longer if "/CD" in name} != set()
