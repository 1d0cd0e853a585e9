"""Each action of EN 12812 clause 8, as it reaches the solver. The slab is 2.4 m square unless a test says otherwise."""

import numpy as np
import pytest
from pytest import approx
from slabs import checked, finding, hanging, modelled, wind

AREA, LOADED = 2.4 * 2.4, "Case 3, loaded, +x"
CORNER = [[0, 0], [1.2, 0], [1.2, 1.2], [0, 1.2]]


def extra(name=LOADED, tables=(), **keys):
    """What the keys add to a combination, with the gear held the same."""
    same = {"primary": "twin-h20", "brace_every": 2, "base_jack": 0.2, "head_jack": 0.1}
    return modelled(tables, **same, **keys)[1][name] - modelled(**same)[1][name]


def case(problem, name):
    return next(each for each in problem.cases if each.name == name)


@pytest.mark.parametrize(
    ("keys", "weight"),
    [
        ({"thickenings": [{"outline": CORNER, "depth": 0.5}]}, 25 * 0.2 * 1.44),
        ({"beams": [{"start": [0, 1], "end": [2.4, 1], "width": 0.3, "depth": 0.7}]}, 25 * 0.4 * 0.3 * 2.4),
        ({"storage": [{"outline": CORNER, "load": 1.0}]}, 1.5 * 1.44),
        ({"storage": [{"outline": CORNER, "load": 4.0}]}, 4.0 * 1.44),
        ({"operatives": 2.0}, 1.25 * AREA),
        ({"tables": {"site": {"snow": 0.7}}}, 0),
        ({"tables": {"site": {"snow": 1.0}}}, AREA),
    ],
)
def test_each_q2_load_brings_its_own_one_per_cent(keys, weight):
    assert extra(**keys) == approx([1.5 * 0.01 * weight, 0, -1.5 * weight], abs=1e-6)


@pytest.mark.parametrize(("depth", "heap"), [(0.1, 0.75), (0.5, 1.25), (1.0, 1.75)])
def test_the_heap_is_a_tenth_of_the_concrete_within_its_limits(depth, heap):
    report = checked(bays=1, slab=depth)
    loads = {each.name: each.applied[2] for each in report.structures[0].outcomes}
    assert loads[LOADED] - loads["Case 2, whole pour, +x"] == approx(1.5 * heap * 1.44)


def test_the_heap_covers_only_three_metres_and_finds_its_worst_place():
    # Simple spans of 3 m, since no beam in stock covers two. A 3 m patch centred on a leg gives it 3/4 each way.
    problem, _ = modelled(bay=3.0, slab=0.1, secondary_spacing=0.25)
    heaped = case(problem, LOADED).node_loads[:, 2] - case(problem, "Case 2, whole pour, +x").node_loads[:, 2]
    assert heaped.max() == approx(1.5 * 0.75 * (0.75 * 3) ** 2, rel=0.02)


def test_uk_rules_bring_the_horizontal_load_up_to_two_and_a_half_per_cent():
    uk = {"project": {"rules": "uk"}}
    problem, totals = modelled(uk)
    weight = -totals["Case 1, self-weight"][2] / 1.35
    assert totals[LOADED][0] == approx(1.5 * 0.025 * (weight + 8.25 * AREA))
    stormy = modelled(uk | wind(1.0))[0]
    assert "UK" in next(problem.loading.describe(each) for each in problem.combinations if each.name == LOADED)
    assert "UK" not in next(stormy.loading.describe(each) for each in stormy.combinations if each.name == LOADED)


def test_water_and_debris_act_in_every_case_at_seven_tenths():
    # Only the base jacks are wet, from 38 mm up.
    water = {"water_speed": 2.0, "water_depth": 0.238, "debris_area": 0.5}
    force = 0.7 * 2.0**2 * (0.5 * 0.63 * 9 * 0.038 * 0.2 + 0.666 * 0.5)
    for name in (LOADED, "Case 2, whole pour, +x"):
        assert extra(name, **water)[0] == approx(1.5 * force)
    totals = modelled(base_jack=0.2, seismic=1e-9, **water)[1]
    assert (totals["Case 1, unloaded, +x"][0], totals["Case 4, seismic, +x"][0]) == approx((1.5 * force, force))


def test_the_seismic_case_has_no_factors_and_no_wind():
    totals = modelled(wind(0.5), seismic=0.2)[1]
    weight = -totals["Case 1, self-weight"][2] / 1.35 + 8.25 * AREA
    assert totals["Case 4, seismic, −y"] == approx([0, -0.2 * weight, -weight])


def test_concrete_pressure_acts_during_the_pour_and_can_slide_it_at_the_start():
    assert extra("Case 2, whole pour, +y", concrete_pressure=[0, 4]) == approx([0, 6, 0], abs=1e-9)
    assert extra(concrete_pressure=[0, 4]) == approx([0, 0, 0], abs=1e-9)
    report = checked(bays_x=[1.2] * 6, concrete_pressure=[12, 0])
    sliding, strip = finding(report, "sliding"), 7.5 * 1.2 * 2.4
    weight = hanging(report) + 0.11 * 7.2 * 2.4 + strip
    assert (sliding.status, sliding.combination) == ("fail", "Case 2, first bay poured, +x")
    assert (sliding.demand, sliding.limit) == approx((1.5 * (12 + 0.01 * strip), 0.9 * weight * 0.5 / 1.3))


def test_temperature_and_prestress_move_a_restrained_top():
    stressed = {"prestress_strain": 3e-4, "prestress_loads": [{"outline": CORNER, "load": 5}]}
    problem, _ = modelled(top="restrained", temperature=10, **stressed)
    moves = {each.name: np.abs(each.settlements).max(axis=0)[:2] for each in problem.cases if " K" in each.name}
    assert moves["Case 2, whole pour, +x, -10 K"] == approx([1.5 * 1.2 * 1e-4] * 2)
    assert moves[f"{LOADED}, -10 K"] == approx([1.5 * 1.2 * 4e-4, 1.5 * 1.2 * 1e-4])
    assert extra(prestress_loads=stressed["prestress_loads"])[2] == approx(-1.5 * 5 * 1.44)


def test_a_slab_over_sixty_metres_long_is_warmed_and_cooled_unasked():
    def names(bays):
        return modelled(bays_x=[3.0] * bays, bays_y=[1.2], soffit=2.0)[1]

    assert {f"{LOADED}, +10 K", f"{LOADED}, -10 K"} <= names(21).keys()
    assert LOADED in names(20)


@pytest.mark.parametrize(
    ("keys", "counts"),
    [
        ({"settlement": 0.009}, False),
        ({"settlement": 0.010}, True),
        ({"settlement": 0.001, "design_class": "B1"}, True),
        ({"settlement": 0.004, "system": "ring", "bay": 1.09}, False),
        ({"settlement": 0.005, "system": "ring", "bay": 1.09}, True),
    ],
)
def test_class_b2_may_ignore_a_small_settlement(keys, counts):
    problem, _ = modelled(**keys)
    sinks = case(problem, LOADED).settlements
    assert (0 if sinks is None else -sinks.min()) == approx(1.5 * keys["settlement"] * counts)
    assert case(problem, "Case 2, whole pour, +x").settlements is None


def test_settlement_can_develop_over_several_bays():
    problem, _ = modelled(settlement=0.01, settlement_over=2.4)
    assert np.unique(case(problem, LOADED).settlements[:, 2].round(9)) == approx([-0.015, -0.0075, 0])


def test_a_settling_leg_sheds_load_by_the_stiffness_of_its_beams():
    # Two spans resist their middle support's sinking with 6 EI/L³, and each end takes half of what it sheds.
    # The middle takes as much again when an end sinks.
    keys = {"bays_y": [1.2], "design_class": "B1", "primary": "timber-h20"}
    level, sunk = (case(modelled(**keys, settlement=each)[0], LOADED).node_loads[:, 2] for each in (0, 0.001))
    assert (level - sunk).sum() == approx(1.5 * 2 * 3 * (6 * 450 / 1.2**3 * 0.001) / 2, rel=0.02)


def test_added_loads_are_q9_unless_they_are_permanent():
    def added(permanent):
        return {
            "edit": [{"action": "add-load", "component": "Slab/ledger/B1/L1/1", "force": 2, "permanent": permanent}]
        }

    assert [extra(tables=added(each))[2] for each in (False, True)] == approx([-3.0, -2.7])
    assert extra("Case 1, self-weight", added(False))[2] == approx(0)


@pytest.mark.parametrize(("soffit", "lean"), [(3.0, 0.01), (16.456, 0.01 * (10 / 16) ** 0.5)])
def test_the_sway_imperfection_and_the_play_of_a_head_jack(soffit, lean):
    problem, _ = modelled(soffit=soffit, head_jack=0.2)
    members, offsets = problem.model.members, case(problem, LOADED).offsets[:, 0]
    standard, jack = members["Slab/standard/B2/1"], members["Slab/head-jack/B2"]
    assert (offsets[standard.first_node + 1] - offsets[standard.first_node]) / standard.stations[1] == approx(lean)
    play = (0.5 + 1 / 3) ** 0.5 * 1.25 * (40.3 - 38) / 400
    assert offsets[jack.first_node] - offsets[jack.first_node + 1] == approx(0.2 * (lean + play))


def test_a_restrained_top_is_bowed_as_well_as_leaned():
    problem, _ = modelled(top="restrained", soffit=3.456, base_jack=0.2, head_jack=0.2, max_lift=1.2)
    leaning, bowed = case(problem, LOADED), case(problem, f"{LOADED}, bowed")
    assert (bowed.offsets - leaning.offsets).max() == approx(3.0 / 250 * (0.5 + 1 / 3) ** 0.5, rel=1e-3)
    head = problem.model.members["Slab/head-jack/B2"].first_node
    assert bowed.node_loads[head, 4] == -leaning.node_loads[head, 4] == approx(0.005 * bowed.node_loads[head, 2])
