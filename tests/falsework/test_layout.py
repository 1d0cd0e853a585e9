import math

import pytest
from interference import clashes, out_of_reach
from kentledge.model.catalogue import shipped_catalogue
from pytest import approx
from slabs import built, slab

SLOPING_RING = {"system": "ring", "bay": 1.09, "bays_x": [1.09] * 7, "slope": [0.1, 0.03]}


def in_plan(part):
    return part.kind == "brace" and part.start[2] == approx(part.end[2])


@pytest.mark.parametrize(
    "keys",
    [
        {"bays": 4},
        {"bays": 4, "brace_every": 2, "soffit": 4.0, "slab": 0.5},
        {"bays": 3, "brace_every": 1},
        {"bays": 3, "slope": [-0.05, 0.05]},
        {"bays": 3, "outline": [[0, 0], [3.6, 0], [3.6, 1.2], [1.2, 1.2], [1.2, 3.6], [0, 3.6]]},
    ],
    ids=str,
)
def test_tubes_pass_beside_each_other_and_every_brace_meets_its_node(keys):
    structure = built(slab(**keys))
    assert clashes(structure) == out_of_reach(structure) == []
    nodes = {each.node for each in structure.of_kind("coupler") if "/brace/" not in each.id}
    for coupler in (each for each in structure.of_kind("coupler") if "/brace/" in each.id):
        assert coupler.node in nodes
        assert math.dist(coupler.centre, coupler.node) <= 0.16


def test_only_the_bays_under_the_slab_are_built():
    structure = built(slab(bays=3, outline=[[0, 0], [3.6, 0], [0, 3.6]]))
    assert (len(structure.bays), len(structure.of_kind("base"))) == (6, 13)


@pytest.mark.parametrize("keys", [{"slope": [0.05, -0.02]}, SLOPING_RING])
def test_the_forkheads_follow_a_sloping_soffit(keys):
    for head in built(slab(**keys)).of_kind("head-jack"):
        x, y, z = head.start
        assert z == approx(3.0 + keys["slope"][0] * x + keys["slope"][1] * y - 0.418)
        assert head.length <= head.item.greatest_extension + 1e-6


def test_ring_ledgers_stay_level_and_step_up_to_each_standards_last_rosette():
    structure = built(slab(**SLOPING_RING))
    assert all(each.start[2] == approx(each.end[2]) for each in structure.of_kind("ledger", "transom"))
    nodes = {tuple(round(at, 3) for at in each.node) for each in structure.of_kind("coupler")}
    for head in structure.of_kind("head-jack"):
        x, y, z = head.end
        assert (round(x, 3), round(y, 3), round(z - 0.5 + shipped_catalogue().system("ring").first_node, 3)) in nodes


def test_each_strip_of_a_loose_ring_birdcage_has_a_diagonal_in_plan():
    u_shape = [[0, 0], [3.27, 0], [3.27, 2.18], [2.18, 2.18], [2.18, 1.09], [1.09, 1.09], [1.09, 2.18], [0, 2.18]]
    structure = built(slab(system="ring", bays=3, bay=1.09, outline=u_shape))
    braced = {(int(x / 1.09), int(y / 1.09)) for x, y, _ in (p.centre for p in structure.components if in_plan(p))}
    # The two arms are strips of their own.
    assert braced == {(0, 0), (0, 1), (1, 0), (2, 1)}


def test_the_bracing_grows_with_the_wind_and_the_concrete():
    def braces(tables=(), **keys):
        return len(built(slab(tables, bays=4, **keys)).of_kind("brace"))

    assert braces() < min(braces({"wind": {"pressure": 0.8}}), braces(slab=0.8))
