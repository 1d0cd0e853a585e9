"""Each key of a façade has the effect that it promises."""

import math
from itertools import pairwise

import pytest
from kentledge.model import InputError
from kentledge.model.rules import survey
from random_facades import assembly_of, structure_of
from soundness import faults

# Five boards and a tube: from one row of standards to the other.
WIDTH = 5 * 0.225 + 0.0483
INNER_ROW = 0.2 - 0.0483 / 2


def sound(**facade):
    assembly = assembly_of(**facade)
    structure = assembly.structures[0]
    assert faults(structure) == []
    assert [f.message for f in survey(structure, assembly.rules).findings if f.status == "fail"] == []
    return structure


def labels(structure, kind, starting=""):
    names = (part.id.removeprefix(f"F/{kind}/") for part in structure.of_kind(kind))
    return {name for name in names if name.startswith(starting)}


def top(part):
    return part.start[2] + part.thickness / 2


def test_an_outside_corner_is_a_square_of_four_standards():
    structure = sound(wall=[[0, 0], [6, 0], [6, 5]], lifts=[2.0])
    near, far = INNER_ROW, INNER_ROW + WIDTH
    corner = [(6 + near, -near), (6 + far, -near), (6 + far, -far), (6 + near, -far)]
    assert any(all(math.dist(a, b) < 1e-4 for a, b in zip(bay.corners, corner, strict=True)) for bay in structure.bays)
    assert [run.levels for run in structure.runs] == [(2.0,), (2.055,)]
    assert not any(board.outline for board in structure.of_kind("board"))


def test_boards_are_cut_to_the_mitre_at_a_gentle_turn():
    structure = sound(wall=[[0, 0], [6, 0], [10, 3]], lifts=[2.0])
    cut = [board for board in structure.of_kind("board") if board.outline]
    assert len(cut) == 10
    # The mitre halves the turn, and tan(½ atan ¾) = ⅓.
    for board in (board for board in cut if board.run == 0):
        assert all(x == pytest.approx(6 - y / 3, abs=1e-4) for x, y in board.outline[1:3])


@pytest.mark.parametrize(
    "wall",
    [
        [[0, 0], [8, 0], [8, 5], [6, 7], [0, 7], [0, 0]],
        [[0, 0], [0, 8], [9, 8], [9, 0], [0, 0]],
        [[0, 0], [4, 0], [4, 1.2], [9, 1.2], [9, 0], [13, 0]],
    ],
    ids=["five sides", "courtyard", "shallow recess"],
)
def test_awkward_walls(wall):
    assert len(sound(wall=wall, lifts=[2.0]).runs) == len(wall) - 1


def test_bays_are_set_one_by_one_and_the_rest_is_divided():
    structure = sound(bays=[[1.5, 2.5]])
    assert [station for _, station in structure.runs[0].frames] == pytest.approx([0, 1.5, 4, 6, 8, 10])


def test_the_bays_that_a_run_reports_can_be_given_back():
    wall = [[0, 0], [7, 0], [7, 6], [11, 6]]
    first = structure_of(wall=wall)
    bays = [[round(b[1] - a[1], 2) for a, b in pairwise(run.frames)] for run in first.runs]
    assert len(structure_of(wall=wall, bays=bays).bays) == len(first.bays)


def test_each_run_has_its_own_height_and_a_lift_above_the_wall_has_inner_rails():
    structure = sound(wall=[[0, 0], [4, 0], [10, 0]], lifts=[2.0] * 3, run_lifts=[2, 3], run_wall_heights=[5.5, 5.5])
    assert min(part.start[0] for part in structure.of_kind("board") if part.lift == 3) == pytest.approx(4, abs=0.03)
    assert {rail.lift for rail in structure.of_kind("guardrail") if "/A" in rail.id} == {3}
    assert max(anchor.node[2] for anchor in structure.of_kind("anchor")) < 5.5


def test_bases_follow_the_ground_on_jacks_and_buried_lifts_are_left_out():
    structure = sound(ground=[[0, 0], [10, 2.5]], lifts=[2.0] * 3)
    for base in structure.of_kind("base"):
        assert base.item.code == "base-jack"
        assert base.node[2] == pytest.approx(base.node[0] / 4 + 0.038)
        assert 0.08 - 1e-9 <= base.length <= 0.3 + 1e-9
    # Lift 1 needs 0.2 m under its ledgers at 1.88 m, which the ground leaves it as far as 6.7 m.
    assert max(part.end[0] for part in structure.of_kind("board") if part.lift == 1) == pytest.approx(6, abs=0.03)
    assert structure.runs[0].ground_at(4) == pytest.approx(1.0)


def test_an_undecked_bay_is_guarded_and_each_side_has_a_ladder():
    structure = sound(undecked=[[3, 2]])
    assert not any(part.start[0] < 5 < part.end[0] for part in structure.of_kind("board") if part.lift == 2)
    assert labels(structure, "ladder") == {"1/L1", "2/L2", "4/L1", "5/L2"}


def test_inside_boards_reach_the_gap_and_their_slot_is_covered():
    structure = sound(inside_boards=2, brackets=True, max_bay=2.0)
    assert max(part.start[1] + part.width / 2 for part in structure.of_kind("board")) == pytest.approx(-0.2)
    assert len(structure.of_kind("gap-cover")) == 5 * 2
    assert len(labels(structure, "brace", "bracket")) == 6 * 2


def test_standards_are_doubled_up_to_a_lift():
    structure = sound(doubled_lifts=1, lifts=[2.0] * 3)
    twins = [part for part in structure.of_kind("standard") if "d/" in part.id.removeprefix("F/standard/")]
    assert len(twins) == 12 and all(2.0 < twin.end[2] < 2.4 for twin in twins)
    assert len(structure.of_kind("base")) == 24


def test_braces_and_ladders_go_in_the_chosen_bays():
    structure = sound(braced_bays=[2], plan_braced_bays=[1], ladder_bays=[4])
    assert labels(structure, "brace", "facade") == {"facade/2/L1", "facade/2/L2"}
    assert labels(structure, "brace", "plan") == {"plan/1/L1", "plan/1/L2"}
    assert labels(structure, "ladder") == {"4/L1", "5/L2"}


def test_staggered_ties_and_one_that_meets_a_window():
    window = {"start": 3.5, "end": 4.5, "bottom": 1.0, "top": 2.2}
    structure = sound(wall=[[0, 0], [12, 0]], tie_every_lifts=1, staggered_ties=True, openings=[window])
    assert labels(structure, "anchor") == {"1/L1", "4/L1", "5/L1", "7/L1", "1/L2", "2/L2", "4/L2", "6/L2", "7/L2"}


def test_used_tube_has_a_tenth_less_wall():
    tube = structure_of(tube="steel-3.2", used_tube=True).of_kind("standard")[0].item
    # π/4 × (47.66² − 41.9²) mm²
    assert tube.area == pytest.approx(405.2e-6, rel=1e-3)


def test_brick_guards_fill_the_outer_face_and_the_ends():
    assert len(sound(brick_guards=True).of_kind("brick-guard")) == (5 + 2) * 2


def test_a_loading_bay_has_its_own_class_and_a_gate():
    structure = sound(loading_bays=[{"bay": 4, "load_class": 5, "depth": 2.4}])
    boards = [part for part in structure.of_kind("board") if "loading4" in part.id]
    assert {(part.load_class, part.lift) for part in boards} == {(5, 2)}
    assert min(part.end[1] for part in boards) == pytest.approx(-INNER_ROW - WIDTH - 2.4, abs=0.03)
    assert labels(structure, "gate") == {"loading4/L2"}


def test_ripped_boards_are_weaker_in_proportion():
    structure = sound(bays=[[2.0, 2.0, 1.6]], loading_bays=[{"bay": 3}])
    ripped = [part for part in structure.of_kind("board") if part.width < 0.22]
    # 1.5517 m clear is five boards and two of 213 mm.
    assert ripped and all(part.item.moment == pytest.approx(0.825 * 0.21335 / 0.225) for part in ripped)


def test_a_bridge_leaves_its_opening_clear():
    structure = sound(wall=[[0, 0], [14, 0]], lifts=[2.7, 2.0], pavement_lift=True, bridges=[{"bay": 4}])
    assert labels(structure, "beam") == {"A4/L1", "B4/L1"}
    for part in structure.components:
        (x0, x1), lowest = sorted((part.start[0], part.end[0])), min(part.start[2], part.end[2])
        assert lowest > 1.95 or x1 < 6.3 or x0 > 9.7, part.id
    assert not any(part.lift == 0 for part in structure.of_kind("transom"))
    assert not any(name.endswith("L1") for name in labels(structure, "brace", "ledger"))


def test_a_stair_tower_replaces_the_ladders():
    structure = sound(stair_towers=[{"bay": 3}])
    assert not structure.of_kind("ladder")
    flights = structure.of_kind("stair")
    assert [flight.end[2] for flight in flights[1::2]] == pytest.approx([2.055, 4.055])
    assert all(upper.start[2] == pytest.approx(lower.end[2]) for lower, upper in pairwise(flights))


def test_buttresses_and_rakers_stand_out_by_their_reach():
    structure = sound(buttresses=[{"bay": 2, "reach": 2.0}], rakers=[{"bay": 5, "side": "end"}])
    outer = -INNER_ROW - WIDTH
    assert structure.by_id["F/base/buttress-B2"].node[:2] == pytest.approx((2, outer - 2.0))
    assert structure.by_id["F/base/raker-B6"].node[:2] == pytest.approx((10, outer - 1.5))
    assert labels(structure, "brace", "buttress") == {"buttress-B2/L1", "buttress-B2/L2"}
    assert labels(structure, "brace", "raker") == {"raker-B6/L2"}


@pytest.mark.parametrize(
    ("facade", "words"),
    [
        ({"wall": [[0, 0], [8, 0], [1, 2]]}, "wall: turns through 164°"),
        ({"wall": [[0, 0], [8, 0], [8, 4], [4, 4], [4, -4]]}, "wall: crosses itself"),
        ({"wall": [[0, 0], [5, 0], [5, 4], [7, 4], [7, 0], [12, 0]]}, "wall: stretch 3 is too short"),
        ({"bays": [[4.0, 4.0, 4.0]]}, r"bays: those of run 1 must add up to 10\.00 m"),
        ({"bays": [[2.0], [2.0]]}, "'bays' has 2 entries, but the wall has 1 run"),
        ({"ground": [[0, 0], [4, 0], [4, 0.8]]}, r"ground: .* edge of a step or a bank, 4\.00 m"),
        ({"ground": [[0, 0], [10, 5]]}, "ground: bay 4 is left with no lift"),
        ({"undecked": [[9, 1]]}, "undecked: there is no bay 9"),
        ({"inside_boards": 1, "wall_gap": 0.4}, "wall_gap: inside boards cannot be guarded"),
        ({"brackets": True}, "'brackets' carry the inside boards"),
        ({"tube": "steel-4"}, "tube: .* Did you mean 'steel-4.0'"),
        ({"board": "ring-deck-257"}, "board: .* cannot be cut to fit"),
        ({"ladder_bays": [2], "plan_braced_bays": [2]}, "ladder_bays: bay 2 cannot take ladders"),
        ({"loading_bays": [{"bay": 2, "lifts": [3]}]}, "loading_bays: bay 2 must be decked"),
        ({"loading_bays": [{"bay": 2}], "stair_towers": [{"bay": 3}]}, "stair_towers: bay 3 touches"),
        ({"loading_bays": [{"bay": 2}], "braced_bays": [2]}, "braced_bays: a brace in bay 2 would bar the way"),
        ({"bridges": [{"bay": 1, "bays": 5}]}, r"bridges: no .* spans 10\.10 m"),
    ],
)
def test_what_cannot_be_built_is_refused_with_its_key(facade, words):
    with pytest.raises(InputError, match=words):
        structure_of(**facade)


@pytest.mark.parametrize(
    ("length", "bays"),
    [(10.28, [2.57] * 4), (9.3, [2.57, 2.57, 2.07, 2.07]), (6.2, [2.07] * 3)],
)
def test_ring_bays_are_the_fewest_and_most_even_that_fit(length, bays):
    frames = sound(system="ring", wall=[[0, 0], [length, 0]]).runs[0].frames
    assert [b[1] - a[1] for a, b in pairwise(frames)] == pytest.approx(bays)


def test_a_ring_facade_closes_round_a_building_from_stock_lengths():
    structure = sound(system="ring", wall=[[0, 0], [10, 0], [10, 7], [0, 7], [0, 0]], lifts=[2.0])
    for tube in structure.of_kind("ledger", "transom", "guardrail"):
        assert tube.length + 0.06 == pytest.approx(tube.stock_length)
    assert {round(top(part), 6) for part in structure.of_kind("board")} == {2.0}
