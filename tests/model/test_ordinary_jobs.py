"""What a designer asks for every week passes with nothing but its defaults."""

from importlib.resources import as_file, files
from itertools import pairwise

import pytest
from kentledge import resources
from kentledge.model import build, load
from kentledge.model.catalogue import Board, Tube
from kentledge.model.layout.sizing import Platform
from kentledge.model.scheme import Scheme, to_table
from kentledge.model.scheme.catalogues import catalogue_for
from kentledge.solver import check
from random_facades import scheme_of, structure_of

EXAMPLES = {
    "round-the-house": "brick-guard",
    "ring-facade": "trapdoor",
    "sloping-ground": "gap-cover",
    "access-tower": "kentledge",
    "birdcage": "ladder",
    "loading-bay": "gate",
    "bridged-entrance": "beam",
    "stair-tower": "stair",
}
SMALL = {"name": "F", "wall": [[0, 0], [7.6, 0]], "lifts": [2.0, 2.0], "solidity": 1.0}


def unmet(report):
    return [finding.message for finding in report.findings if finding.status in ("fail", "not-checked")]


@pytest.mark.parametrize(("name", "kind"), EXAMPLES.items())
def test_each_example_passes(name, kind):
    with as_file(files(resources) / "examples" / f"{name}.scaffold") as path:
        report = check(load(path))
    assert unmet(report) == [] and report.assembly.structures[0].of_kind(kind)


@pytest.mark.parametrize(
    ("rules", "keys"),
    [
        ("en", {}),
        ("uk", {"loading_bays": [{"bay": 3}]}),
        ("uk", {"inside_boards": 2}),
        ("uk", {"inside_boards": 3, "boards": 4, "load_class": 5}),
        ("uk", {"load_class": 6}),
        ("uk", {"load_class": 5, "stair_towers": [{"bay": 3}]}),
        ("uk", {"load_class": 5, "wall": [[0, 0], [3.3, 0]]}),
        ("uk", {"max_bay": 1.2}),
        ("uk", {"cladding": "netting", "tie_every_bays": 1, "tie_every_lifts": 1}),
        ("en", {"system": "ring"}),
        ("en", {"wall": [[0, 0], [4, 0]], "lifts": [2.0] * 10, "decked": [10]}),
    ],
    ids=str,
)
def test_the_defaults_suit_the_job(rules, keys):
    assert unmet(check(scheme_of(SMALL | keys, rules))) == []


@pytest.mark.parametrize(
    ("rules", "keys", "chosen"),
    [
        ("uk", {}, (True, 2, 2)),
        ("en", {}, (False, 2, 2)),
        ("en", {"ledger_bracing": True, "tie_every_bays": 0}, (True, 0, 2)),
        ("en", {"lifts": [2.0] * 5}, (False, 2, 1)),
        ("uk", {"lifts": [2.0] * 9}, (True, 2, 1)),
        ("uk", {"cladding": "sheeting"}, (True, 1, 1)),
        ("uk", {"system": "ring"}, (False, 1, 2)),
    ],
)
def test_defaults_that_depend_on_other_keys_are_not_saved(rules, keys, chosen):
    scheme = scheme_of(SMALL | keys, rules)
    (facade,) = scheme.facade
    assert (facade.ledger_bracing, facade.tie_every_bays, facade.tie_every_lifts) == chosen
    assert to_table(scheme)["facade"][0].keys() == (SMALL | keys).keys()


def test_sizes_by_hand():
    catalogue = catalogue_for(Scheme())
    tube, board = catalogue.get(Tube, "steel-4.0"), catalogue.get(Board, "timber-38")
    # M = 0.97 × 7.87 × 235/1.65 = 1.087 kNm. Class 6 over 1.2 m: 1.087/(1.25 × 10.45 × 1.2²/8) = 0.462 m.
    assert Platform(tube, 6, 1.2).transom_spacing(board, None) == pytest.approx(0.462, abs=1e-3)
    # The inner ledger carries 1.7²/2.4 = 1.204 m of deck: √(8 × 1.087/(2.45 × 1.204)) = 1.717 m.
    assert Platform(tube, 3, 1.2, 0.5).longest_bay == 1.7
    # 3 kN on 500 mm: 4 × (1.087 − 0.05)/3 + 0.25 = 1.633 m.
    assert Platform(tube, 4, 1.0).widest == 1.6


def test_transom_spacing_and_brace_every_are_kept_to():
    structure = structure_of(transom_spacing=0.5, brace_every=2, lifts=[2.0], ladder_bays=[])
    stations = sorted(part.start[0] for part in structure.of_kind("transom") if part.lift == 1)
    assert max(second - first for first, second in pairwise(stations)) <= 0.5
    assert sum("/facade/" in part.id for part in structure.of_kind("brace")) == 3


def test_plan_braces_go_in_only_where_the_wind_needs_them():
    def lifts(pressure, **keys):
        (structure,) = build(
            scheme_of(SMALL | {"lifts": [2.0] * 4} | keys, "en", wind={"pressure": pressure})
        ).structures
        return sorted(part.lift for part in structure.of_kind("brace") if "/plan/" in part.id)

    assert (lifts(0.5), lifts(0), lifts(0.5, plan_braced_bays=[])) == ([0, 2, 4], [], [])


@pytest.mark.parametrize("load_class", [3, 6])
def test_ring_bays_close_round_an_l_shaped_building(load_class):
    wall = [[0, 0], [13.4, 0], [13.4, 8.3], [7.6, 8.3], [7.6, 13.4], [0, 13.4], [0, 0]]
    structure = structure_of(system="ring", wall=wall, lifts=[2.0], load_class=load_class)
    assert all(tube.length + 0.06 == pytest.approx(tube.stock_length) for tube in structure.of_kind("ledger"))
