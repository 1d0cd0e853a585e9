"""Schemes that would fail, each with its answer by hand. Where several things are wrong, it is a least value."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from checked_schemes import known, verification, with_status
from hand_built import piece, problem_of, structure
from kentledge.model import build, load
from kentledge.model.scheme import parse, to_table
from kentledge.model.scheme.catalogues import catalogue_for
from kentledge.solver import check
from kentledge.solver.checks.tubes import compression_resistance
from kentledge.solver.idealise.imperfections import standard_joints
from kentledge.solver.pipeline import check_assembly
from pytest import approx

CASES = Path(__file__).parent.parent / "data" / "false-passes"


def table_of(name):
    return to_table(load(CASES / f"{name}.scaffold"))


@cache
def case(name):
    return check(load(CASES / f"{name}.scaffold"))


def changed(name, kind, **keys):
    table = table_of(name)
    return parse(table | {kind: [table[kind][0] | keys]})


def failed(report, name):
    assert report.verdict == "fail"
    return with_status(report, "fail")[name]


def test_an_open_wall_gives_little_shelter():
    """38.1 m² of 48 is open, so the solidity is 0.21. Netting is not sheltered, and a tie takes about 10.2 kN."""
    report = case("open-wall")
    working = " ".join(line for action in report.structures[0].actions for line in action.working)
    assert "solidity is 0.21, so c_s = 0.91" in working
    assert report.structures[0].max_tie_load == approx(10.2, rel=0.1)
    assert failed(report, "tie")


@pytest.mark.parametrize(
    ("coefficients", "site_coefficient"), [(None, 1.0), ([0.81, 0.3], 1.0), ([0.8, 0.3], 0.25), ([0.5, 0.1], 0.25)]
)
def test_netting_is_sheltered_only_if_its_tested_coefficient_is_low(coefficients, site_coefficient):
    table = table_of("open-wall")
    table["facade"][0]["openings"] = []
    table["wind"] |= {"netting_coefficients": coefficients} if coefficients else {}
    (structure,) = build(parse(table)).structures
    loading = problem_of(structure, parse(table)).loading
    row, panel = next((n, p) for n, p in enumerate(structure.components) if p.id == "F/cladding/2/L2")
    force = loading.wind.maximum(loading.wind.directions[2])[row]
    assert np.linalg.norm(force) == approx(site_coefficient * (coefficients or [1.3])[0] * 0.6 * 2 * panel.width)


def test_a_closed_opening_leaves_the_shelter_whole():
    openings = [each | {"closed": True} for each in table_of("open-wall")["facade"][0]["openings"]]
    scheme = changed("open-wall", "facade", openings=openings)
    assert problem_of(build(scheme).structures[0], scheme).loading.wind.shelter.site.min() == approx(0.25)


def test_a_swivel_far_from_its_node_bends_the_standard(monkeypatch):
    """305 mm from its node it adds 1.52 kNm, and takes the standard to 1.27."""
    assert failed(case("brace-offset"), "standard-bending")
    monkeypatch.setattr("kentledge.model.systems.swivels.Swivels.draw_in", lambda *_: None)
    assert failed(check(load(CASES / "brace-offset.scaffold")), "standard-bending").utilisation > 1.15


def test_a_load_beside_a_standard_bends_it():
    """1.5 × 10 × 0.28 = 4.2 kNm, of which the standard takes at least half on one side of the load."""
    assert 2.1 < failed(case("load-off-axis"), "standard-bending").demand < 4.2 + 0.6


def test_a_load_beside_a_ledger_twists_it_in_its_couplers():
    """1.5 × 2 kN × 0.2 m, against two couplers of 0.13/1.1 kNm."""
    table = table_of("load-off-axis")
    ledger = build(parse(table)).by_id["F/ledger/B/L1/1"]
    edit = {"action": "add-load", "component": ledger.id, "force": 2, "at": [1, ledger.start[1] - 0.2, ledger.start[2]]}
    torsion = failed(check(parse(table | {"edit": [edit]})), "load-torsion")
    assert (torsion.demand, torsion.limit) == approx((0.6, 0.26 / 1.1))


def test_a_brace_is_a_brace_whatever_it_is_called():
    table = table_of("relabelled-braces")
    braces = check(parse(table | {"edit": [e | {"kind": "brace"} if "kind" in e else e for e in table["edit"]]}))
    ledgers = case("relabelled-braces")
    assert ledgers.structures[0].critical_factor == approx(braces.structures[0].critical_factor)
    assert sorted(ledgers.utilisation.values()) == approx(sorted(braces.utilisation.values()))
    assert len(verification(ledgers, "brace-buckling").components) == 8


def test_any_number_of_loads_are_each_present_or_absent():
    """The two on one side, with the working load, give 4.6 kNm. All of its weight would resist 3.36."""
    overturning = failed(case("four-loads"), "overturning")
    assert overturning.demand == approx(4.6, rel=0.02)
    assert overturning.limit <= 3.36


def test_a_cantilever_is_loaded_alone_with_the_least_weight():
    """4.43 kNm from the cantilever and 2.6 from the working load. All of its weight would resist 4.18."""
    overturning = failed(case("cantilever-only"), "overturning")
    assert overturning.demand == approx(4.43 + 2.6, rel=0.05)
    assert 1.7 <= overturning.utilisation < 1.9


def test_the_half_load_goes_on_the_next_deck_of_its_own_stack():
    report = case("two-platforms")
    outer = max(leg.largest for leg in report.structures[0].legs if leg.at[1] < -2)
    assert outer == approx(10.3, rel=0.05)
    assert failed(report, "ground-bearing")


def test_the_winds_height_is_above_the_terrain():
    report = case("on-a-roof")
    assert (
        "= 1.169 kN/m²" in next(each for each in report.structures[0].actions if each.name == "Maximum wind").working[0]
    )
    assert failed(report, "tie").utilisation >= 1.06


def test_the_wind_blows_on_a_towers_diagonal():
    report = case("diagonal-wind")
    joint = failed(report, "tube-joint")
    assert joint.utilisation >= 1.08 and "diagonal" in joint.combination
    assert report.structures[0].max_leg_load >= 41


def test_timbers_under_the_bases_hold_nothing_down():
    """They leave 21.1 kNm against 32.1, before the formwork is taken at its least and the wind lifts it."""
    overturning = failed(case("timbers-as-ballast"), "overturning")
    assert overturning.demand >= 32.1 and overturning.limit <= 21.1


@pytest.mark.parametrize("friction", [None, 0.9])
def test_sliding_takes_the_weakest_plane(friction):
    table = table_of("wood-on-wood") | ({"site": {"friction": friction}} if friction else {})
    sliding = failed(check(parse(table)), "sliding")
    assert "μ = 0.4 for timber on timber" in sliding.message
    assert sliding.utilisation >= 1.17


def test_formwork_holds_down_at_its_least_and_the_wind_lifts_it():
    """With 0.11 kN/m² and no lift, sliding is at 1.28. The lift is 1.5 × 0.5 × 0.4 kN/m² on 36 m²."""
    report = case("formwork-as-ballast")
    sliding, uplift = failed(report, "sliding"), with_status(report, "pass")["uplift"]
    assert uplift.demand == approx(1.5 * 0.5 * 0.4 * 36)
    assert sliding.limit == approx(0.5 / 1.3 * (uplift.limit - uplift.demand))
    assert sliding.demand / (0.5 / 1.3 * uplift.limit) >= 1.28


def test_a_sole_board_breaks_before_it_spreads_the_load():
    """30.3 kN on 450 mm with 150 mm beyond the plate: 0.76 kNm. With 0.50 it reaches 111 mm, so 371 mm bears."""
    report = case("sole-board")
    bending = failed(report, "sole-board-bending")
    assert (bending.demand, bending.limit) == approx((0.76, 0.50), abs=0.01)
    assert failed(report, "ground-bearing").demand == approx(30.3 / (0.371 * 0.225), rel=0.01)


def test_chords_that_are_only_laced_to_each_other_are_not_held():
    assert failed(case("bridge-restraint"), "lattice-beam-restraint")
    braced = check(changed("bridge-restraint", "facade", bridges=[{"bay": 4, "bays": 3, "plan_braced": True}]))
    assert "lattice-beam-restraint" in with_status(braced, "pass")


def test_a_lattice_beam_has_a_limit_for_a_point_load():
    """A safe load of 29.5 kN, which is less than its shear would allow at mid-span."""
    table = table_of("bridge-restraint")
    table["facade"][0] |= {"lifts": [3.0], "bridges": [{"bay": 4, "beam": "lattice-750", "plan_braced": True}]}
    table["edit"] = [{"action": "add-load", "component": "F/beam/A4/L1", "force": 30, "permanent": True}]
    point = verification(check(parse(table)), "lattice-beam-point-load")
    # The standard that hangs there brings a little more.
    assert 45 < point.demand.max() < 50
    assert point.limit.max() == approx(1.5 * 29.5, rel=0.01)


@pytest.mark.parametrize("name", ["board-span", "anchor-at-wall-top", "slender-tower"])
def test_bad_practice_is_warned_of(name):
    assert any(each.clause.startswith("Good practice") for each in with_status(case(name), "warning").values())


def test_legs_over_the_published_capacity_are_warned_of():
    warning = with_status(case("tall-facade"), "warning")["leg-capacity"]
    assert "13.6 kN" in warning.message and "Our own check allows" in warning.message


def test_one_more_tie_does_not_stiffen_a_whole_lift():
    few = known("few-ties")
    tie = {"action": "add-tie", "structure": "Front", "at": [10, -0.18, 5.83]}
    report = check(parse(to_table(few.scheme) | {"edit": [tie]}))
    assert len(report.structures[0].ties) == len(few.structures[0].ties) + 1
    assert report.verdict == "fail"
    before, after = (problem_of(each.assembly.structures[0], each.scheme).model for each in (few, report))

    def laws(model, frame):
        return {part.id: frame.laws[row[5]] for part, row in zip(model.couplers.parts, frame.joints.laws, strict=False)}

    assert laws(before, before.frame).items() < laws(after, after.frame).items()
    assert laws(before, before.buckling_frame).items() < laws(after, after.buckling_frame).items()


def test_a_joint_of_an_unknown_type_is_not_checked():
    scheme = load(CASES / "board-span.scaffold")
    assembly = build(scheme)
    (structure,) = assembly.structures
    odd = next(part for part in structure.of_kind("coupler") if part.item.type == "swivel")
    odd = replace(odd, item=odd.item.model_copy(update={"type": "cup"}))
    parts = tuple(odd if part.id == odd.id else part for part in structure.components)
    report = check_assembly(replace(assembly, structures=(replace(structure, components=parts),)), scheme)
    assert (report.verdict, report.status[odd.id]) == ("incomplete", "not-checked")


@pytest.mark.parametrize(("bay", "design"), [(0.73, 16.6), (3.07, 8.4)])
def test_a_ring_diagonal_is_weaker_the_longer_it_is(bay, design):
    item = catalogue_for(parse({"format": 1})).items["ring-diagonal"]
    assert compression_resistance(item, np.hypot(bay, 2.0)) / 1.1 == approx(design, rel=0.005)


def test_a_check_of_the_whole_structure_tints_only_its_bases():
    report = case("four-loads")
    assert {report.assembly.by_id[name].kind for name in failed(report, "overturning").components} == {"base"}


def test_a_tube_to_a_neighbour_does_not_stop_a_tower_tipping():
    """Alone it overturns at 1.41. The tube lies along the axis that it tips about, so it holds nothing."""
    assert failed(case("tower-joined-restrained"), "stability")


def test_a_second_bridge_does_not_hide_the_first():
    assert "lattice-450" in {
        case("bridge-450-and-750").assembly.by_id[name].item.code
        for name in failed(case("bridge-450-and-750"), "lattice-beam-restraint").components
    }


def test_open_netting_does_not_shield_the_scaffold():
    def wind(**keys):
        table = table_of("open-wall")
        table["wind"]["netting_coefficients"] = [0.1, 0.05]
        scheme = parse(table | {"facade": [table["facade"][0] | keys]})
        wind = problem_of(build(scheme).structures[0], scheme).loading.wind
        return np.linalg.norm(wind.maximum(wind.directions[2]).sum(axis=0))

    assert wind() > wind(cladding="none")


def test_a_wall_shelters_nothing_far_in_front_of_it():
    for offset, coefficient in ((3.9, 0.25), (4.1, 1.0)):
        post = piece("standard", "post", (1, 1 - offset, 0), (1, 1 - offset, 2))
        assert problem_of(structure([post], solidity=1.0)).loading.wind.shelter.site == approx(coefficient)


@pytest.mark.parametrize("size", [10, 2])
def test_inside_boards_all_round_a_building_are_cantilevers_and_make_no_birdcage(size):
    wall = [[0, 0], [size, 0], [size, size], [0, size], [0, 0]]
    facade = {"wall": wall, "lifts": [2.0], "load_class": 3, "boards": 4, "inside_boards": 2}
    scheme = parse({"format": 1, "wind": {"pressure": 0}, "facade": [facade]})
    loading = problem_of(build(scheme).structures[0], scheme).loading
    service, areas = loading.service, loading.path.tiles.areas
    whole_deck = loading.free.forces(loading.free.factors(loading.pattern(service.storeys[0], True, True)))
    assert -whole_deck[:, 2].sum() == approx(1.5 * 2.0 * areas[service.working].sum())
    overhanging = sum(areas[cell.tiles].sum() for cell in loading.decks.cells if cell.cantilever)
    assert overhanging > 4 * size * 0.45


def test_snow_is_carried_by_the_top_boards_and_decks():
    """4 kN/m² of snow and a quarter of class 2's 1.5, on decks that are rated for class 4's 3.0."""
    facade = {"wall": [[0, 0], [6.14, 0]], "lifts": [2.0] * 2, "load_class": 2}
    table = {"format": 1, "wind": {"pressure": 0}, "site": {"snow": 4.0}}
    ring = check(parse(table | {"facade": [facade | {"system": "ring", "max_bay": 3.07, "boards": 3}]}))
    rating = failed(ring, "deck-rating")
    assert rating.utilisation == approx(4.375 / 3.0)
    assert {ring.assembly.by_id[name].lift for name in rating.components} == {2}
    boarded = check(parse(table | {"site": {"snow": 10.0}, "facade": [facade]}))
    transoms = verification(boarded, "transom-under-deck-loads")
    assert "snow" in transoms.combinations[transoms.utilisation.argmax()]


def test_a_heavy_load_on_one_leg_does_not_straighten_another():
    """The heavy leg makes the lowest mode. The post 4 m away still has a mode of its own, and so the same bow."""
    facade = {"name": "F", "wall": [[0, 0], [8, 0]], "lifts": [2.5], "max_bay": 2.0, "tie_every_bays": 1}
    table = {"format": 1, "project": {"rules": "uk"}, "wind": {"pressure": 0}, "facade": [facade]}
    added = {"action": "add-load", "permanent": True}
    on_the_post = added | {"component": "F/standard/B2/1", "force": [0, -0.6, -4], "at": [2, -1.349, 3.55]}
    on_a_leg = added | {"component": "F/standard/A4/1", "force": 28, "at": [6, -0.176, 2.3]}
    alone, both = (check(parse(table | {"edit": each})) for each in ([on_the_post], [on_the_post, on_a_leg]))
    assert failed(both, "standard-bending").utilisation >= failed(alone, "standard-bending").utilisation - 0.005


def test_a_spigot_kinks_by_its_play():
    """Equation 6: (48.3 − 2 × 3.2 − 38)/150 = 0.026."""
    facade = {"wall": [[0, 0], [2.07, 0]], "lifts": [2.0] * 3, "system": "ring"}
    scheme = parse({"format": 1, "wind": {"pressure": 0}, "facade": [facade]})
    problem = problem_of(build(scheme).structures[0], scheme)
    model, offsets = problem.model, problem.combinations[-1].out_of_plumb
    under, _, over = standard_joints(model)[0]
    lower, upper = model.members[under.id].last_node, model.members[over.id].first_node
    nodes = [lower - 1, lower, upper + 1]
    below, above = np.diff(offsets[nodes]) / np.diff(model.frame.nodes[nodes, 2])
    assert below - above == approx(0.026)
