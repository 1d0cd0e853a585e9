"""The frame, the supports and the patterns of load follow from where the parts are."""

from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from checked_schemes import small, verification, with_status
from hand_built import bay, fitting, piece, problem_of, site, structure, verified
from kentledge.model import build, load
from kentledge.model.assembly import AddedLoad
from kentledge.model.scheme import parse, to_table
from kentledge.solver import check
from kentledge.solver.actions.free_loads import Pattern
from kentledge.solver.actions.wind import LIFT
from kentledge.solver.analysis.problem import Problem
from kentledge.solver.analysis.solving import analyse
from kentledge.solver.checks.bases import check_slip
from kentledge.solver.checks.coverage import check_seats
from kentledge.solver.checks.members import check_members
from pytest import approx

JOINED = Path(__file__).parent.parent / "data" / "joined-towers.scaffold"


def demand(result, name, component):
    found = verification(result, name)
    return found.demand[found.components.index(component)]


def braced_at(drop):
    """The bay with a brace from the foot of one standard to a swivel below the ledger of the next."""
    foot, head = (0, 0.055, 0.5), (2, 0.055, 2 - drop)
    couplers = [fitting("coupler", "swivel-B", at, f"standard/A{at[0]}", "brace") for at in (foot, head)]
    return problem_of(structure([*bay(3), piece("brace", "brace", foot, head), *couplers])).model


@pytest.mark.parametrize(("drop", "acts_at"), [(0.15, 2.0), (0.16, 2.0), (0.17, 1.83), (0.305, 1.695)])
def test_a_swivel_acts_at_its_node_only_within_160_mm(drop, acts_at):
    assert braced_at(drop).members["brace"].points[-1] == approx((2, 0, acts_at))


@pytest.mark.parametrize(
    ("tube", "force", "moment"), [("steel-4.0", 5.9, 0), ("steel-4.0", 6.1, 0.503), ("high-yield", 8.9, 0)]
)
def test_a_coupler_that_carries_too_much_for_its_node_bends_the_standard(tube, force, moment):
    """A ledger 55 mm from its standard. 1.5 × 6.1 kN is over the 9.0 kN for S235, and then gives 9.15 × 0.055 kNm."""
    parts = [piece("ledger", "ledger", (0, 0.055, 2), (2, 0.055, 2))]
    for x in (0, 2):
        parts += [piece("standard", f"post{x}", (x, 0, 0), (x, 0, 2), tube)]
        parts += [
            fitting(kind, item, (x, 0, z), f"post{x}")
            for kind, item, z in (("base", "base-plate", 0), ("anchor", "anchor", 2))
        ]
        parts += [fitting("coupler", "swivel-B", (x, 0, 2), f"post{x}", "ledger")]
    loads = [AddedLoad("Load", "ledger", (x, 0.055, 2), (0, 0, -force), True) for x in (0, 2)]
    bending = verification(verified(structure(parts, loads=loads)), "standard-bending")
    assert bending.values["offset"] == approx([moment] * 2, abs=1e-3)


def test_a_swivel_is_within_160_mm_of_the_node_itself():
    """The transom's coupler is 55 mm over the ledger's node, so a swivel 150 mm over that is 205 mm from the node."""
    foot, head = (0, 0.055, 0.5), (2, 0.055, 2.205)
    parts = [
        *(replace(p, end=(*p.end[:2], 2.5)) if p.kind == "standard" else p for p in bay(3, boards=0)),
        piece("transom", "cross", (1.945, 0, 2.055), (1.945, -1, 2.055)),
        *(
            fitting("coupler", "right-angle-A", (2, y, 2.055), f"standard/{r}2", "cross")
            for r, y in (("A", 0), ("B", -1))
        ),
        piece("brace", "brace", foot, head),
        *(fitting("coupler", "swivel-B", at, f"standard/A{at[0]}", "brace") for at in (foot, head)),
    ]
    assert problem_of(structure(parts)).model.members["brace"].points[-1] == approx((2, 0, 2.205))


def test_a_load_on_a_guardrail_passes_beside_the_standards():
    """1.5 × 2 kN at mid-span, on a rail that is 55 mm inside them."""
    parts = [replace(p, end=(*p.end[:2], 3.2)) if p.kind == "standard" else p for p in bay(3)]
    parts += [piece("guardrail", "rail", (0, -0.945, 3), (2, -0.945, 3))]
    parts += [fitting("coupler", "right-angle-B", (x, -1, 3), f"standard/B{x}", "rail") for x in (0, 2)]
    problem = problem_of(structure(parts, loads=[AddedLoad("Load", "rail", (1, -0.945, 3), (0, 0, -2), True)]))
    assert "rail" not in problem.model.members
    assert problem.cases[0].node_loads[:, 3:].sum(axis=0) == approx((-1.5 * 2 * 0.055, 0, 0), abs=1e-6)


@pytest.mark.parametrize(
    ("offset", "force", "torque"), [(0.024, 10, 0), (0.055, 6, 0), (0.055, 7, 0.385), (0.07, 1, 0.07)]
)
def test_only_a_load_on_the_tube_or_a_light_one_on_a_coupler_does_not_twist_it(offset, force, torque):
    load = AddedLoad("Load", "ledger/A", (0.5, offset, 2), (0, 0, -force), True)
    assert problem_of(structure(bay(3), loads=[load])).loading.path.torques == approx([torque])


def raised(built, height):
    def up(point):
        return (*point[:2], point[2] + height)

    return replace(built, components=tuple(replace(p, start=up(p.start), end=up(p.end)) for p in built.components))


@pytest.mark.parametrize(
    ("under", "height"),
    [
        ({"birdcage": [{"bays_x": [1.6] * 3, "bays_y": [1.5] * 2, "lifts": [2.0]}]}, 2.0),
        ({"falsework": [{"bays_x": [1.2] * 3, "bays_y": [1.2] * 3, "soffit": 3.0, "slab": 0.3}]}, 3.3),
    ],
)
def test_a_base_on_a_deck_or_on_a_slab_that_is_being_cast_is_not_checked(under, height):
    tower = {"name": "Top", "origin": [1.0, 0.9], "length": 1.8, "width": 1.3, "lifts": [2.0]}
    (lower,), (upper,) = (build(parse({"format": 1} | each)).structures for each in (under, {"tower": [tower]}))
    assert not check_seats([lower])
    (seat,) = check_seats([lower, raised(upper, height)])
    assert (seat.status, seat.structure) == ("not-checked", "Top")


def test_a_neighbour_that_is_fixed_down_leaves_the_other_bases_checked():
    slab = {"bays_x": [1.2] * 2, "bays_y": [1.2] * 2, "soffit": 3.0, "slab": 0.2, "anchored": True}
    tower = {"origin": [0, 3.4], "length": 2.4, "width": 1.3, "lifts": [2.0]}
    tube = {"action": "add-tube", "structure": "Tower", "start": [0, 2.4, 1.1], "end": [0, 3.4, 1.1]}
    report = check(parse({"format": 1, "wind": {"pressure": 0}, "falsework": [slab], "tower": [tower], "edit": [tube]}))
    assert report.structures[0].skeleton is report.structures[1].skeleton
    assert "Tower" in {each.structure for each in report.findings if each.check == "base-uplift"}


def test_the_loads_that_slide_a_base_furthest_are_found():
    """Four loads near the feet, against all 16 patterns in every unloaded combination."""
    facade = {"wall": [[0, 0], [4, 0]], "lifts": [2.6, 2.0], "pavement_lift": True, "solidity": 1.0}
    table = {"format": 1, "wind": {"pressure": 0.4}, "facade": [facade]}
    forces = [
        ("A4", (-0.41, 0.42, -0.74)),
        ("A3", (-0.13, 0.35, -1.43)),
        ("A2", (-0.32, -0.36, 0.08)),
        ("A2", (-0.36, -0.38, 0.21)),
    ]
    (built,) = build(parse(table)).structures
    legs = [(built.by_id[f"Facade/standard/{leg}/1"], force) for leg, force in forces]
    loads = tuple(AddedLoad("Load", leg.id, (*leg.start[:2], 0.4), force, False) for leg, force in legs)
    problem = problem_of(replace(built, loads=loads), parse(table))
    every = [
        replace(each, pattern=replace(each.pattern, picks=(*each.pattern.picks[:-4], *picks)))
        for each in problem.combinations
        if each.name.startswith("Unloaded, wind")
        for picks in product((0, 1), repeat=4)
    ]
    found, tried = analyse(problem), analyse(Problem(problem.loading, every), worst_patterns=False)
    ours, worst = (check_slip(each)[0].utilisation.max() for each in (found, tried))
    assert worst > 0.5
    assert ours == approx(worst, abs=0.01)


def test_a_tube_hangs_from_hangers():
    """6 kN a quarter of the way along: 1.5 × 4.5 kN in one hanger, and 1.5 × 6 × 0.5 × 1.5/2 kNm in the tube."""
    parts = [piece("ledger", "tube", (0, 0, 5), (2, 0, 5))]
    parts += [replace(fitting("hanger", "right-angle-B", (x, 0, 5), "tube"), id=f"hanger{x}") for x in (0, 2)]
    result = verified(structure(parts, loads=[AddedLoad("Load", "tube", (0.5, 0, 5), (0, 0, -6), True)]))
    assert demand(result, "hanger", "hanger0") == approx(6.75, rel=0.001)
    assert demand(result, "ledger-bending", "tube") == approx(3.375, rel=0.01)
    assert "4.5 kN" in with_status(result, "warning")["hanger-support"].message


@pytest.mark.parametrize(("slope", "stands"), [(0.2, True), (0.26, False)])
def test_a_base_on_a_slope_slides_down_it(slope, stands):
    """Steel on concrete holds up to 0.3/1.3 = 0.23, less the lean of 0.01."""
    plate = piece("base", "plate", (-0.07, 0, -0.07 * slope), (0.07, 0, 0.07 * slope), "base-plate", joins=("post",))
    parts = [piece("standard", "post", (0, 0, 0), (0, 0, 2)), plate, fitting("anchor", "anchor", (0, 0, 2), "post")]
    result = verified(structure(parts, loads=[AddedLoad("Load", "post", (0, 0, 2), (0, 0, -5), True)]))
    assert ("stability" in with_status(result, "pass")) == stands


def test_structures_that_are_coupled_are_one_frame():
    table = to_table(load(JOINED))
    first, second = build(parse(table)).structures
    push = {"action": "add-load", "component": first.of_kind("standard")[0].id, "force": [1, 0, 0]}
    alone, pushed = (check(parse(table | {"edit": table["edit"] + more})) for more in ([], [push]))
    assert alone.verdict == "pass"
    assert set(alone.structures[0].skeleton.components) >= {part.id for part in second.of_kind("standard")}
    shears = [max(leg.shear for leg in report.structures[1].legs) for report in (alone, pushed)]
    assert shears[1] > shears[0] + 0.01
    swapped = check(parse(table | {"tower": table["tower"][::-1]}))
    assert swapped.utilisation == approx(alone.utilisation, abs=1e-6)


def test_the_patterns_found_are_as_bad_as_the_worst_of_all():
    """Five loads on the ledgers and standards of a bay, against all 32 patterns in every combination."""
    places = [
        ("ledger/A", (0.5, 0, 2)),
        ("ledger/A", (1.4, 0, 2)),
        ("ledger/B", (1, -1, 2)),
        ("standard/A0", (0, 0, 1)),
        ("standard/A0", (0, 0, 1.4)),
    ]
    forces = [(0, 0, -1.5), (0, 0.2, 0.4), (0, -0.5, -1), (0.25, 0, 0), (-0.3, 0.1, 0)]
    parts = bay(3, boards=0)
    loads = [
        AddedLoad(f"Load {n}", *place, force, False)
        for n, (place, force) in enumerate(zip(places, forces, strict=True))
    ]
    loads += [AddedLoad("Foot", part.id, part.start, (0, 0, -5), True) for part in parts if part.kind == "standard"]
    problem = problem_of(structure(parts, loads=loads))
    every = [
        replace(each, pattern=Pattern((*picks, 1, 1, 1, 1)))
        for each in problem.combinations[:5]
        for picks in product((0, 1), repeat=5)
    ]
    found, tried = analyse(problem), analyse(Problem(problem.loading, every), worst_patterns=False)
    assert len(found.combinations) < len(every) / 3
    for ours, worst in zip(*(check_members(each, each.struts) for each in (found, tried)), strict=True):
        assert ours.utilisation == approx(worst.utilisation, abs=0.03), ours.rule.check


def test_a_birdcages_standard_carries_q1_on_six_square_metres():
    """Bays of 2 m. The nearest 6 m² of 16 pass 2.9 m² of their load to the middle standard, which has 4 m² in all."""
    own = {"bays_x": [2.0] * 2, "bays_y": [2.0] * 2, "lifts": [2.0], "load_class": 3}
    scheme = parse({"format": 1, "wind": {"pressure": 0}, "birdcage": [own]})
    loading = problem_of(build(scheme).structures[0], scheme).loading
    forces = (
        -loading.free.forces(loading.free.factors(loading.pattern(loading.service.storeys[0], True, True)))[:, 2] / 1.5
    )
    assert forces.sum() == approx(0.75 * loading.path.tiles.areas.sum() + 1.25 * 6, rel=0.02)
    nearness = np.prod(np.maximum(1 - np.abs(loading.places.points[:, :2] - 2.0) / 2, 0), axis=1)
    assert forces @ nearness == approx(0.75 * 4 + 1.25 * 2.9, rel=0.05)


def test_the_wind_has_eight_directions_however_many_walls_there_are():
    """Each face of a twelve-sided building gets all of 1.3 q square to it from one of them."""
    corners = [[round(5 * np.cos(turn), 3), round(5 * np.sin(turn), 3)] for turn in np.linspace(0, np.pi, 7)]
    scheme = small({"wind": {"pressure": 1.0}}, wall=corners, lifts=[2.0], cladding="sheeting")
    (built,) = build(scheme).structures
    wind = problem_of(built, scheme).loading.wind
    assert len(wind.directions) == 8
    rows = [row for row, part in enumerate(built.components) if part.kind == "cladding"]
    square = np.max([np.abs((wind.maximum(way) * wind.normal).sum(axis=1))[rows] for way in wind.directions], axis=0)
    assert np.all(square >= 1.3 * (wind.length * wind.width)[rows] * (1 - 1e-6))


def test_the_wind_lifts_a_sloping_sheet():
    """2 m by 3 m at 10°, with a coefficient of 0.9."""
    cos, sin = np.cos(np.radians(10)), np.sin(np.radians(10))
    sheet = piece("cladding", "sheet", (0, 0, 3), (3, 0, 3), "sheeting", (2.0, 0.002), (0, cos, sin))
    lift = problem_of(structure([sheet]), site(0.5)).loading.wind.on_canopies(LIFT).sum(axis=0)
    assert lift == approx(0.9 * 0.5 * 6 * np.array([0, -sin, cos]))
