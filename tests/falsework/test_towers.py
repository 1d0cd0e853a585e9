import json
import math
from functools import cache
from importlib.resources import files
from itertools import pairwise

import pytest
from exported import page_texts
from kentledge.app.cli import cli
from kentledge.model import save
from kentledge.solver import check
from kentledge.solver.codes.en12813.rate import is_triangulated, on_its_own
from kentledge.solver.codes.en12813.resistance import Trial, narrow_down
from kentledge.solver.frame import solve
from kentledge.solver.rating import Point
from pytest import approx
from slabs import built, failures, finding, slab, tower, without
from typer.testing import CliRunner

SHORT_JACKS = {"base_jack": 0.2, "head_jack": 0.2}


def trial(top="free", tables=(), **keys):
    scheme = tower(tables, **SHORT_JACKS | keys)
    return Trial(on_its_own(built(scheme), scheme.conditions, top))


@cache
def sound():
    return check(tower(**SHORT_JACKS, vertical=50, horizontal=1))


def run(*arguments):
    return CliRunner().invoke(cli, ["tower", *map(str, arguments)], catch_exceptions=False)


def test_a_tower_within_its_curve_passes_with_a_warning_for_the_global_test():
    assert sound().verdict == "pass"
    assert finding(sound(), "global-test").status == "warning"
    assert finding(sound(), "tower-load").demand == approx(1.5 * 50)


def test_each_point_of_the_curve_is_carried_and_little_more():
    rating, free = sound().structures[0].rating, trial()
    assert all(a.horizontal < b.horizontal and a.vertical > b.vertical for a, b in pairwise(rating.curve))
    for horizontal, vertical in rating.curve[:3]:
        assert free.use(Point(horizontal, vertical)) <= 1 < free.use(Point(1.05 * horizontal, 1.05 * vertical))


def test_the_resistances_are_in_order_and_under_their_hand_bounds():
    rating = sound().structures[0].rating
    # Four jacks of 420 mm² at 280 N/mm².
    assert rating.free < rating.restrained < 4 * 420 * 0.28 / 1.1 / 1.15
    assert rating.first_order[0].vertical <= min(rating.free, rating.critical_load / 3)
    weight = 0.9 * sound().structures[0].self_weight
    for horizontal, vertical in (*rating.curve, *rating.least):
        assert horizontal * rating.height <= (vertical + weight) * 1.57 / 2


def test_a_head_jack_is_a_cantilever_with_its_play_lean_and_eccentricity():
    free = trial()
    (forces,) = solve(
        free.tower.model.frame, [free.tower.loading.case(free.combinations(Point(2.0, 80.0))[0])], second_order=False
    )
    play = 1.25 * (41.9 - 38) / 400
    moment = 20 * (0.005 + 0.2 * (0.01 + play)) + 0.5 * 0.2
    assert forces.moment[free.tower.model.beams_of("head-jack")] == approx([moment] * 4, rel=0.01)


def test_jacks_are_fully_out_unless_the_scheme_says_less_and_that_weakens_it():
    assert [part.length for part in built(tower()).of_kind("base", "head-jack")] == approx([0.45] * 8)
    assert trial(base_jack=None, head_jack=None).vertical() < 0.8 * sound().structures[0].rating.free


def test_class_b1_gives_more():
    assert 1.03 < trial(design_class="B1").vertical() / sound().structures[0].rating.free < 1.16


def test_it_keeps_nine_tenths_after_settlement_and_thermal_movement():
    rating = sound().structures[0].rating
    assert (rating.settlement, rating.movement) == approx((2.5e-3 * 1.57, 2.5e-3 * rating.height))
    held = trial("restrained").tower
    for strain in ("settlement", "movement"):
        assert Trial(held, strain=strain).use(Point(0, 0.9 * rating.restrained)) <= 1
    assert trial(length=3.07).imposed(held.directions[0])[0] == 0.005


def test_a_panel_without_its_diagonal_is_not_fully_triangulated():
    assert is_triangulated(trial().tower)
    assert not is_triangulated(trial(tables=without("Tower/brace/row/A1/L2")).tower)
    assert not is_triangulated(trial(unbraced_lifts=[1]).tower)


def test_an_overloaded_tower_that_is_not_triangulated():
    report = check(tower(without("Tower/brace/plan/L0"), lifts=[1.5], unbraced_lifts=[1], vertical=120))
    assert "tower-load" in failures(report)
    assert report.structures[0].rating.first_order == ()
    assert finding(report, "tower-shape").status == "warning"


@pytest.mark.parametrize(
    ("moved", "failure_load", "status", "words"),
    [(0.001, 250, "pass", "At no step"), (0.05, 250, "fail", "too stiff"), (0.001, 40, "fail", "too strong")],
)
def test_the_calculation_is_neither_stiffer_nor_stronger_than_the_global_test(moved, failure_load, status, words):
    steps = [{"vertical": load, "horizontal": 1, "displacement": moved} for load in (20, failure_load)]
    result = finding(check(tower(lifts=[1.5], readings=steps)), "global-test")
    assert result.status == status
    assert words in result.message


@pytest.mark.parametrize("use", [lambda x: x / 37, lambda x: (x / 37) ** 6, lambda x: math.inf if x > 37 else 0.1])
def test_the_search_ends_just_on_the_safe_side(use):
    assert 0.985 * 37 < narrow_down(use, 100) <= 37


def test_the_command_prints_the_curve_of_the_example():
    done = run(files("kentledge.resources") / "examples" / "shoring-tower.scaffold", "--json")
    result = json.loads(done.stdout)
    assert (done.exit_code, result["verdict"], result["fully_triangulated"]) == (0, "pass", True)
    assert result["curve"][0] == {"horizontal": 0, "vertical": result["free"]}
    assert len(result["curve"]) > 3


def test_the_data_sheet_of_a_tower_with_no_load(tmp_path):
    save(tower(lifts=[1.5], supplier="A & <b>B"), tmp_path / "tower.scaffold")
    assert run(tmp_path / "tower.scaffold", "--out", tmp_path).exit_code == 0
    text = " ".join(page_texts(tmp_path / "data-sheet.pdf"))
    for words in ("A & <b>B", "global test", "second-order theory", "against height and jack extension", "kg each"):
        assert words in text


def test_a_scheme_without_a_tower_is_unusable(tmp_path):
    save(slab(), tmp_path / "slab.scaffold")
    done = run(tmp_path / "slab.scaffold")
    assert done.exit_code == 2
    assert "shoring_tower" in done.output
