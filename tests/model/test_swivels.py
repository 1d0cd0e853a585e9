"""Swivels stay within 160 mm of their nodes (EN 12812 9.4.2.3.1), and bridges are braced in plan."""

import math
from importlib.resources import files
from itertools import pairwise
from pathlib import Path

import pytest
from kentledge import resources
from kentledge.model import build, load
from kentledge.model.bearing import nearest_on
from random_facades import structure_of
from soundness import faults

FALSE_PASSES = Path(__file__).parents[1] / "data" / "false-passes"


def eccentricities(structure):
    """For each swivel of a brace on a tube, the distance along that tube to the nearest axis of a node's tubes."""
    found = {}
    for swivel in (each for each in structure.of_kind("coupler") if each.item.type == "swivel"):
        host, brace = (structure.by_id[name] for name in swivel.joins)
        if brace.kind == "brace" and host.kind in ("standard", "ledger"):
            crossing = structure.of_kind(*(("ledger", "transom") if host.kind == "standard" else ("standard",)))
            places = (nearest_on(each, swivel.start) for each in crossing)
            if host.kind == "standard":
                gaps = [abs(z - swivel.start[2]) for x, y, z in places if math.dist((x, y), swivel.start[:2]) < 0.06]
            else:
                gaps = [math.sqrt(max(math.dist(place, swivel.start) ** 2 - 0.055**2, 0)) for place in places]
            found[swivel.id] = min(gaps)
    return found


@pytest.mark.parametrize("name", ["house-front", "sloping-ground", "birdcage", "slab-falsework", "loading-bay"])
def test_the_swivels_of_an_example_are_at_their_nodes(name):
    (structure,) = build(load(Path(str(files(resources) / "examples" / f"{name}.scaffold")))).structures
    found = eccentricities(structure)
    assert len(found) > 20
    assert {name: gap for name, gap in found.items() if gap > 0.16} == {}
    assert faults(structure) == []


def test_a_brace_that_turns_back_in_one_bay_is_at_its_nodes():
    (structure,) = build(load(FALSE_PASSES / "brace-offset.scaffold")).structures
    found = [gap for name, gap in eccentricities(structure).items() if "/facade/" in name]
    assert len(found) == 6 and max(found) <= 0.16
    assert faults(structure) == []


def test_four_braces_fit_at_one_node():
    structure = structure_of(wall=[[0, 0], [4.8, 0]], max_bay=2.4, brace_every=1, lifts=[2.0] * 3, tie_every_bays=0)
    assert max(eccentricities(structure).values()) <= 0.16
    assert faults(structure) == []


@pytest.mark.parametrize(("bay", "boards", "panels"), [(2.4, 5, 3), (2.0, 3, 2), (1.0, 6, 1), (1.1, 4, 2)])
def test_a_bridge_that_is_braced_in_plan_is_a_truss_from_support_to_support(bay, boards, panels):
    """The beam is rated for restraints 1.0 m apart."""
    facade = {"wall": [[0, 0], [7 * bay, 0]], "max_bay": bay, "boards": boards, "lifts": [2.7, 2.0]}
    facade |= {"tie_every_lifts": 1, "tie_every_bays": 1}
    plain = structure_of(**facade, bridges=[{"bay": 3, "bays": 3}])
    braced = structure_of(**facade, bridges=[{"bay": 3, "bays": 3, "plan_braced": True}])
    assert faults(braced) == []
    assert not any("/bridge/" in name for name in plain.by_id)

    diagonals = [part for part in braced.of_kind("brace") if "/bridge/" in part.id]
    assert len(diagonals) == 3 * panels
    ends = []
    for number, diagonal in enumerate(diagonals):
        swivels = sorted((c for c in braced.of_kind("coupler") if diagonal.id in c.joins), key=lambda c: c.start[0])
        beams = [braced.by_id[each.joins[0]] for each in swivels]
        assert [each.item.type for each in swivels] == ["swivel", "swivel"]
        assert {beam.id for beam in beams} == {"F/beam/A3/L1", "F/beam/B3/L1"}
        for swivel, beam, point in zip(swivels, beams, (number, number + 1), strict=True):
            assert swivel.start[2] == pytest.approx(beam.start[2] + (beam.thickness - beam.width) / 2)
            assert abs(swivel.start[0] - bay * (2 + point / panels)) <= 0.16
        ends.append(beams)
    assert all(first[1] is second[0] for first, second in pairwise(ends))
