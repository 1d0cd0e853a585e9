"""300 mm of concrete at 3 m on two bays of 1.2 m each way, in a peak wind of 0.12 kN/m², worked by hand."""

import math

import pytest
from pytest import approx
from slabs import checked, finding, wind

AREA = 2.4 * 2.4
# The gear list, in kg: 9 legs of 8 ft tube with jacks, 18 ledgers and transoms of 9 ft, 12 braces of
# 6 ft, 78 couplers, and 3 pairs of primaries and 7 secondaries of 2.9 m. The sole boards lie under the bases.
LEG = 2.438 * 4.37 + 3.6 + 5.5
GEAR = 9.81e-3 * (9 * LEG + (18 * 2.743 + 12 * 1.829) * 4.37 + 78 + (3 * 9.6 + 7 * 4.8) * 2.9)
PERMANENT, CONCRETE, OPERATIVES = GEAR + 0.5 * AREA, 25 * 0.3 * AREA, 0.75 * AREA
# What surely holds it down: the gear less what may have been cut off the standards, half the braces and the beams, and
# bare plywood.
LEAST = GEAR - 9.81e-3 * ((9 * 0.194 + 6 * 0.253) * 4.37 + (3 * 9.6 + 7 * 4.8) * 0.2) + 0.11 * AREA
# The middle of two spans takes 5/4 of its share of an even load, and 11/9 of loads at the third points.
MIDDLE = 5 / 4 * 11 / 9 * 1.2**2
HEAP = 0.75  # kN/m²: a tenth of the concrete, on all of so small a slab
# c_f A, in m². The standards are 2.244 m long and a brace rises 0.802 m in 1.443 m. Half of them show only that.
DECK = 2.0 * (0.2 + 0.2 + 2 * 0.3) * 2.4
BRACES = 3 * (1.829 + 1.576) * (1 + 0.802 / 1.443)
TUBES = 1.2 * (0.0483 * (9 * 2.244 + 9 * 2.743 + BRACES) + 0.038 * 9 * 0.3)
STORM, WORKING = 0.12 * (DECK + TUBES), 0.2 * (DECK + TUBES)
# On a diagonal every ledger shows 0.707 of its length, and every brace √(1 − (0.707 × 1.2/1.443)²) of it.
DIAGONAL = 0.12 * (DECK + 1.2 * (0.0483 * (9 * 2.244 + 18 * 2.743 * 0.707 + 6 * 3.405 * 0.809) + 0.038 * 9 * 0.3))
LIFT, PRESS, WORKING_PRESS = 0.5 * 0.12 * AREA, 0.2 * 0.12 * AREA, 0.2 * 0.2 * AREA


@pytest.fixture(scope="module")
def report():
    return checked(wind(0.12), primary="twin-h20", base_jack=0.2, head_jack=0.1)


@pytest.fixture(scope="module")
def outcomes(report):
    return {each.name: each for each in report.structures[0].outcomes}


def test_it_passes_with_every_combination_in_equilibrium(report, outcomes):
    assert report.verdict == "pass"
    assert len(outcomes) == 1 + 12 + 8 + 8 + 8
    for each in outcomes.values():
        assert each.reacted == approx([-force for force in each.applied], abs=1e-3)


def test_the_middle_leg_takes_more_than_its_share_from_continuous_beams(report):
    from_deck = MIDDLE * (0.5 + 7.5 + 0.75 + HEAP + 0.2 * 0.2)
    frame = 9.81e-3 * (LEG + 3 * 2 * 1.2 * 4.37 + 6 + 1.2 * (9.6 + 3 * 4.8))
    leg = max(report.structures[0].legs, key=lambda leg: leg.largest)
    assert leg.component == "Slab/base/B2"
    # The braces that meet it move a little of this to and from its neighbours.
    assert leg.largest == approx(from_deck + frame, rel=0.03)


def test_the_middle_primary_bears_with_the_same_continuity(report):
    beams = 9.81e-3 * (3 * 9.6 + 7 * 4.8) * 2.9 / AREA
    reaction = MIDDLE * (1.35 * (0.5 + beams) + 1.5 * (7.5 + 0.75 + HEAP))
    bearing = finding(report, "primary-bearing")
    assert bearing.demand == approx(reaction, rel=0.005)
    assert bearing.limit == approx(2 * 47.8 / 1.45 / 1.15)


@pytest.mark.parametrize(
    ("name", "sideways", "down"),
    [
        ("Case 1, self-weight", 0, 1.35 * PERMANENT),
        ("Case 1, unloaded, +x", 1.5 * STORM, 1.35 * PERMANENT + 1.5 * PRESS),
        ("Case 1, unloaded and light, −y", 1.5 * STORM, 0.9 * LEAST - 1.5 * LIFT),
        (
            "Case 3, loaded, +y",
            1.5 * (STORM + 0.01 * (CONCRETE + OPERATIVES)),
            1.35 * PERMANENT + 1.5 * (CONCRETE + OPERATIVES + PRESS),
        ),
    ],
)
def test_the_unloaded_and_the_loaded_cases(outcomes, name, sideways, down):
    x, y, z = outcomes[name].applied
    assert (math.hypot(x, y), -z) == approx((sideways, down), rel=0.005)


def test_the_whole_pour_gives_each_leg_its_own_worst_stage(outcomes):
    # With one span loaded, two spans give 7/16, 10/16 and -1/16 of its load; with both, 6/16, 20/16 and 6/16. So an
    # edge leg gains 1/16 of a bay when the pour stops at the middle line, and a corner leg does so one way only.
    gains = 7.5 * 1.2**2 / 16 * (4 * 20 / 16 + 4 * 6 / 16)
    x, _, z = outcomes["Case 2, whole pour, +x"].applied
    assert x == approx(1.5 * (WORKING + 0.01 * (CONCRETE + OPERATIVES)), rel=0.005)
    assert -z == approx(
        1.35 * PERMANENT + 1.5 * (CONCRETE + OPERATIVES + HEAP * AREA + gains + WORKING_PRESS), rel=0.005
    )


@pytest.mark.parametrize("side", ["+x", "−x", "+y", "−y"])
def test_the_half_pour_from_each_side(outcomes, side):
    x, y, z = outcomes[f"Case 2, half poured from the {side} side, {side}"].applied
    assert math.hypot(x, y) == approx(1.5 * (WORKING + 0.01 * (CONCRETE / 2 + OPERATIVES)), rel=0.005)
    # The far legs are relieved by the concrete but not by the heap, and cannot be pulled up.
    assert -z == approx(1.35 * PERMANENT + 1.5 * ((CONCRETE + HEAP * AREA) / 2 + OPERATIVES + WORKING_PRESS), rel=0.03)


def test_sliding_is_worst_before_the_pour(report):
    sliding = finding(report, "sliding")
    assert sliding.combination.startswith("Case 1")
    assert (sliding.demand, sliding.limit) == approx(
        (1.5 * DIAGONAL, 0.5 / 1.3 * (0.9 * LEAST - 1.5 * LIFT)), rel=0.005
    )


def test_overturning_about_the_leeward_bases(report):
    # From the base plates: the middle of the concrete is 3.112 m up and that of the tubes 1.32 m. The weight's centre,
    # at about 1.9 m, leans by 0.01.
    overturning = finding(report, "overturning")
    assert overturning.demand == approx(
        1.5 * (0.12 * (DECK * 3.112 + TUBES * 1.32) + LIFT * (1.2 - 0.01 * 2.5)), rel=0.01
    )
    assert overturning.limit == approx(0.9 * LEAST * (1.2 - 0.01 * 1.9), rel=0.02)


def test_the_precamber(report):
    shortening = MIDDLE * (7.5 + 0.75) * (2.244 / 557e-6 + 0.3 / 420e-6) / 210e6
    assert finding(report, "precamber").demand == approx(1000 * shortening + 2 * 0.5 + 4 * 1.0, rel=0.01)
