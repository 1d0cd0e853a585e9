import pytest
from kentledge.solver import check
from kentledge.solver.studies import limiting, limits
from studied_schemes import scheme

# Nothing is left for the layout to choose by the wind or the class, so a fresh scheme has the same components.
FIXED = {"solidity": None, "tie_capacity": 2.0, "brace_every": 2, "plan_braced_bays": [], "transom_spacing": 0.6}
FIXED |= {"wall_height": 6.5}  # which keeps the greatest height low


def passes(**keys):
    return check(scheme(**keys)).verdict == "pass"


@pytest.fixture(scope="module")
def found():
    return {each.quantity: each for each in limits(scheme(**FIXED, wind=0.35, tie_every_lifts=1)).limits}


def test_the_greatest_wind_passes_and_a_step_more_does_not(found):
    wind = found["wind"]
    assert wind.given == 0.35 <= wind.greatest and wind.beyond
    assert passes(**FIXED, tie_every_lifts=1, wind=wind.greatest)
    assert not passes(**FIXED, tie_every_lifts=1, wind=wind.greatest + 0.01)


def test_the_greatest_class_passes_and_the_next_does_not(found):
    greatest = found["load class"].greatest
    assert [passes(**FIXED, wind=0.35, tie_every_lifts=1, load_class=greatest + n) for n in (0, 1)] == [True, False]


def test_the_greatest_height_passes_and_a_lift_more_does_not(found):
    count = round(found["height"].greatest / 2)
    verdicts = [passes(**FIXED, wind=0.35, tie_every_lifts=1, lifts=[2.0] * (count + n)) for n in (0, 1)]
    assert verdicts == [True, False]


def test_a_range_stops_above_a_lower_height_that_fails(monkeypatch):
    def made_up(scheme, quantity, step, cancelled):
        passing = {"height": (1, 2, 4, 5, 6, 8), "wind": range(61), "load class": (1, 2, 3)}[quantity]
        return limiting._Result("" if step in passing else f"Fails at {step}.", 0.5)

    monkeypatch.setattr(limiting, "_at", made_up)
    found = limits(scheme(wall=[[0, 0], [2, 0]], lifts=[2.0] * 5, decked=[5], load_class=5, wind=0.3))
    height, wind, load_class = found.limits
    assert (height.least, height.greatest, height.below, height.beyond) == (8, 12, "Fails at 3.", "Fails at 7.")
    assert (wind.least, wind.greatest, load_class.least, load_class.greatest) == (0, 0.6, 1, 3)
    assert found.summary.rows[0][3] == "8 to 12 m (6 lifts)" and "Fails at 3." in found.summary.notes[0]
