"""Loads, each worked by hand."""

import numpy as np
import pytest
from hand_built import UP, bay, block, piece, problem_of, site, structure, totals
from kentledge.model.assembly import AddedLoad
from kentledge.model.scheme import parse
from kentledge.model.site.wind import peak_pressure
from kentledge.solver.actions.free_loads import Pattern
from kentledge.solver.actions.service import level_options

POST = piece("standard", "post", (0, 0, 0), (0, 0, 2))
BOARD = piece("board", "board", (0, -0.5, 2), (2, -0.5, 2), "timber-38", (1.0, 0.038), load_class=3)


def wind_on(parts, name, working=False, **wall):
    wind = problem_of(structure(parts, **wall), site(0.8)).loading.wind
    way = next(each for each in wind.directions if each.name == name)
    return np.linalg.norm((wind.working(way) if working else wind.maximum(way)).sum(axis=0))


@pytest.mark.parametrize(
    ("name", "wall", "site_coefficient"),
    [
        ("across +", {}, 1.0),
        ("across −", {"solidity": 1.0}, 0.25),
        ("across +", {"solidity": 0.55}, 0.625),
        ("across +", {"solidity": 0.1}, 1.0),
        ("along +", {"solidity": 1.0}, 1.0),
        ("across +", {"solidity": 1.0, "wall_height": 1.0}, 0.625),
    ],
)
def test_wind_on_a_tube(name, wall, site_coefficient):
    assert wind_on([POST], name, **wall) == pytest.approx(site_coefficient * 1.2 * 0.0483 * 2 * 0.8)


def test_the_nominal_area_includes_the_toeboard():
    toeboard = piece("toeboard", "toeboard", (0, -1, 2.1), (2, -1, 2.1), "timber-38", (0.15, 0.038), UP)
    for parts in ([BOARD], [BOARD, toeboard]):
        assert wind_on(parts, "across +") == pytest.approx(1.3 * 2 * (0.2 + 0.038) * 0.8)
        assert wind_on(parts, "across +", working=True) == pytest.approx(1.3 * 2 * (0.4 + 0.038) * 0.2)


@pytest.mark.parametrize(("item", "across", "along"), [("sheeting", 1.3, 0.1), ("netting", 1.3, 0.3)])
def test_wind_on_cladding(item, across, along):
    panel = piece("cladding", "panel", (0, -1, 1), (2, -1, 1), item, (2.0, 0.002), UP)
    assert wind_on([POST, panel], "across −", solidity=1.0) == pytest.approx(across * 4 * 0.8)
    open_ended = along * 4 * 0.8 + 1.2 * 0.0483 * 2 * 0.8
    assert wind_on([POST, panel], "along +", solidity=1.0) == pytest.approx(open_ended)


def test_cladding_shields_only_what_is_behind_it():
    panel = piece("cladding", "panel", (0, -1, 1), (2, -1, 1), "sheeting", (2.0, 0.002), UP)
    on_panel, on_post = 1.3 * 4 * 0.8, 1.2 * 0.0483 * 2 * 0.8
    for x, y, foot, exposed in ((1, 0, 0, 0), (1, -2, 0, 1), (3, 0, 0, 1), (1, 0, 0.8, 0.4)):
        post = piece("standard", "post", (x, y, foot), (x, y, foot + 2))
        assert wind_on([post, panel], "across −") == pytest.approx(on_panel + exposed * on_post)


def test_an_open_end_lets_the_wind_in():
    face = piece("cladding", "face", (0, -1, 1), (2, -1, 1), "sheeting", (2.0, 0.002), UP)
    end = piece("cladding", "end", (0, -1, 1), (0, 0, 1), "sheeting", (2.0, 0.002), UP)
    parts = [piece("standard", "post", (1, -0.5, 0), (1, -0.5, 2)), face, end]
    on_cladding = (0.1 * 4 + 1.3 * 2) * 0.8
    assert wind_on(parts, "along +") == pytest.approx(on_cladding)
    assert wind_on(parts, "along −") == pytest.approx(on_cladding + 1.2 * 0.0483 * 2 * 0.8)


def test_added_loads_are_each_at_their_greatest_or_their_least():
    """Six pushes, of which every other one is the wrong way, and a permanent weight that helps."""
    loads = [AddedLoad(f"Push {n}", "ledger/A", (1, 0, 2), (0, (-1) ** n, 0), False) for n in range(6)]
    loads.append(AddedLoad("Sign", "ledger/B", (1, -1, 2), (0, -1, -1), True))
    free = problem_of(structure(bay(3, boards=0), loads=loads)).loading.free
    outwards = np.array([load.force[1] for load in loads])
    assert free.factors(free.worst(outwards, Pattern(()))).tolist() == [1.5, 0, 1.5, 0, 1.5, 0, 0.9]
    assert free.greatest(-outwards[:, None], Pattern(())) == pytest.approx([4 * 1.5])


def test_pressure_from_the_european_site_method():
    scheme = parse({"format": 1, "wind": {"speed": 26, "terrain": 2}})
    assert peak_pressure(scheme.conditions, 7.3)[0] == pytest.approx(0.911, abs=0.001)
    short = parse({"format": 1, "wind": {"speed": 26, "terrain": 2, "short_life": 0.7}})
    assert peak_pressure(short.conditions, 7.3)[0] == pytest.approx(0.7 * 0.911, abs=0.001)


def test_pressure_from_the_uk_annex():
    """Published as 0.789 from the annex's chart, and 0.796 from its table."""
    wind = {"speed": 23, "altitude": 50, "sea_distance": 5}
    scheme = parse({"format": 1, "project": {"rules": "uk"}, "wind": wind})
    assert peak_pressure(scheme.conditions, 6)[0] == pytest.approx(0.796, abs=0.003)


def test_each_deck_in_turn_is_fully_loaded():
    def usual(count, fully_loaded):
        options, numbers = level_options(count, fully_loaded)
        return options[numbers].tolist()

    assert usual(3, 1) == [[0, 0.5, 1], [0, 1, 0.5], [1, 0.5, 0]]
    assert usual(3, 2) == [[0.5, 1, 1], [1, 1, 0.5]]
    assert usual(1, 2) == [[1]]
    # The half load may also be below, or absent, and so may all of it.
    assert {(0.5, 1, 0), (0, 1, 0), (0, 0, 0)} < set(map(tuple, level_options(3, 1)[0].tolist()))


@pytest.mark.parametrize(
    ("load_class", "uniform", "stored", "push"), [(1, 0.75, 0, 0.3), (3, 2, 0.5, 0.3), (6, 6, 3, 0.3)]
)
def test_combinations_on_two_square_metres(load_class, uniform, stored, push):
    weight = block(1.0, (1, 0, 2), "ledger/A")
    total = totals(problem_of(structure([*bay(load_class), weight]), site(0.8, site={"snow": 0.25})))
    assert total["In service, lift 1, working load along +"] == pytest.approx([1.5 * push, 0, -1.5 * (1 + 2 * uniform)])
    # The wind presses on the 2 m² of deck with 0.2 × 0.8 kN/m², or lifts it with 0.5 × 0.8.
    pressed = -1.5 * (1 + 2 * stored + 2 * 0.25 + 2 * 0.2 * 0.8)
    assert total["Out of service, lift 1, wind across +"][2] == pytest.approx(pressed)
    assert total["Unloaded, wind across +"][2] == pytest.approx(-0.9 + 1.5 * 2 * 0.5 * 0.8)


def test_the_horizontal_working_load_grows_past_its_least_value():
    """2.5 % of 6 kN/m² on 2 m by 2 m is 0.6 kN."""
    wide = piece("board", "board", (0, -0.5, 2), (2, -0.5, 2), "timber-38", (2.0, 0.038), load_class=6)
    service = problem_of(structure([wide])).loading.service
    assert service.sideways(service.storeys[0].shares).sum() == pytest.approx(0.6)
