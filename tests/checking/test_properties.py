"""What must hold of any scheme, tried on random ones of every kind. The seeds are fixed, so a run repeats."""

import math
import random
from dataclasses import replace

import pytest
from hand_built import verified
from hypothesis import HealthCheck, Phase, assume, given, settings
from hypothesis import strategies as st
from kentledge.model import InputError, build
from kentledge.model.catalogue import Tube
from kentledge.model.scheme import parse
from kentledge.solver import check
from kentledge.solver.highest import highest

KINDS = ("facade", "ring", "tower", "birdcage", "falsework", "shoring_tower")
SCAFFOLDS = KINDS[:4]
# The lowest buckling factor is a bound that may be 2 % under an exact one.
SLACK = 0.98
seeds = given(seed=st.integers(1, 10**6))
few = settings(
    max_examples=2,
    derandomize=True,
    deadline=None,
    database=None,
    phases=[Phase.generate],
    suppress_health_check=list(HealthCheck),
)


def drawn(kind, seed, name="S", origin=0.0):
    """The table of a small scheme with one structure, and that structure's own table."""
    chance = random.Random(f"{kind} {seed}")
    pick, between = chance.choice, lambda low, high: round(chance.uniform(low, high), 2)
    lifts, place = [2.0] * pick([1, 2, 2, 3]), {"origin": [origin, 0], "rotation": pick([0, 30, 200])}
    if kind in ("facade", "ring"):
        bays = [pick([1.57, 2.07, 2.57]) if kind == "ring" else between(1.6, 2.2) for _ in range(pick([2, 3]))]
        own = {"wall": [[origin, 0], [origin + round(sum(bays), 2), 0]], "bays": [bays], "lifts": lifts}
        own |= {"solidity": between(0.2, 1), "load_class": pick([1, 2, 3]), "tie_every_lifts": pick([1, 2])}
        loose = {"inside_boards": pick([0, 1]), "cladding": pick(["none", "netting"]), "coupler_class": pick("ABB")}
        own |= {"system": "ring"} if kind == "ring" else loose
    elif kind == "tower":
        own = place | {"length": between(1.8, 2.3), "width": between(1.3, 1.9), "lifts": lifts[:2], "kentledge": 3000}
    elif kind == "birdcage":
        own = place | {"bays_x": [1.6, between(1.2, 1.6)], "bays_y": [1.5, 1.3], "lifts": lifts[:1], "kentledge": 4000}
    elif kind == "falsework":
        own = place | {"bays_x": [between(0.9, 1.3)] * 2, "bays_y": [1.2], "soffit": between(2, 3.5), "anchored": True}
        own |= {"slab": between(0.15, 0.35), "top": pick(["free", "restrained"])}
    else:
        own = place | {"length": 1.57, "width": pick([1.09, 1.57]), "lifts": [1.5], "vertical": between(20, 50)}
        own |= {"top": "restrained", "base_jack": 0.2, "head_jack": between(0.1, 0.3)}
    own = {"name": name, "load_class": 2} | own if kind in SCAFFOLDS else {"name": name} | own
    wind = {"speed": between(12, 16) if kind == "shoring_tower" else between(14, 20)}
    return {"format": 1, "wind": wind, "facade" if kind == "ring" else kind: [own]}, own


@pytest.fixture(autouse=True)
def no_rating(monkeypatch):
    """A tower's rating depends on none of these things, and takes far longer than its check."""
    monkeypatch.setattr("kentledge.solver.codes.en12813.tower.LoadBearingTower.check_results", lambda *_: ([], []))
    monkeypatch.setattr("kentledge.solver.codes.en12813.tower.LoadBearingTower.rating", None)


def built(table):
    try:
        assembly = build(parse(table))
    except InputError:
        assume(False)
    assume(not any(each.status == "not-checked" for each in assembly.findings))
    return assembly.structures[0]


def governing(table):
    result = verified(built(table), parse(table))
    stands = not any(each.provisional for each in result.verifications)
    return highest(result.findings).utilisation if stands else math.inf


def figures(findings, name):
    return {(each.check, each.status): each.utilisation or 0.0 for each in findings if each.structure == name}


def by_component(result, rename=str):
    return {
        (each.rule.check, rename(name)): use
        for each in result.verifications
        for name, use in zip(each.components, each.utilisation, strict=True)
    }


@pytest.mark.parametrize("kind", KINDS)
@few
@seeds
def test_no_label_changes_a_result(kind, seed):
    table, _ = drawn(kind, seed)
    structure, chance = built(table), random.Random(seed)
    names = {part.id: f"{chance.random():.15f}" for part in structure.components}

    def relabelled(part):
        labels = ("standard", "ledger", "transom", "brace", "tie", "guardrail")
        label = chance.choice(labels) if isinstance(part.item, Tube) else part.kind
        joins = tuple(names[name] for name in part.joins)
        return replace(part, id=names[part.id], kind=label, joins=joins, lift=chance.randint(0, 9), run=0, node=None)

    runs = tuple(replace(run, frames=(), rows=(), levels=(), along=(0.6, 0.8)) for run in structure.runs)
    other = replace(structure, components=tuple(map(relabelled, structure.components)), runs=runs, bays=())
    before, after = (verified(each, parse(table)) for each in (structure, other))
    assert by_component(after) == pytest.approx(by_component(before, names.get), abs=1e-6)
    assert figures(after.findings, "S") == pytest.approx(figures(before.findings, "S"), abs=1e-6)


@pytest.mark.parametrize("kind", KINDS)
@settings(few, max_examples=1)
@seeds
def test_neither_names_nor_the_order_of_structures_change_a_result(kind, seed):
    (table, first), (_, second) = drawn(kind, seed, "A"), drawn(kind, seed + 1, "B", origin=30.0)
    key = "facade" if kind == "ring" else kind
    built(table | {key: [first, second]})
    before = check(parse(table | {key: [first, second]}))
    after = check(parse(table | {key: [second | {"name": "ledger"}, first | {"name": "loading"}]}))
    for old, new in (("A", "loading"), ("B", "ledger")):
        assert figures(after.findings, new) == pytest.approx(figures(before.findings, old), abs=1e-9)


@pytest.mark.parametrize("kind", ["facade", "ring"])
@few
@seeds
def test_splitting_a_straight_wall_changes_no_result(kind, seed):
    table, own = drawn(kind, seed)
    own["openings"] = [{"start": 0.4, "end": 1.2, "bottom": 0.3, "top": 1.5}]
    (start, end), (bays,) = own["wall"], own["bays"]
    split = table | {"facade": [own | {"wall": [start, [bays[0], 0], end], "bays": [bays[:1], bays[1:]]}]}
    before, after = (verified(built(each), parse(each)) for each in (table, split))
    assert figures(after.findings, "S") == pytest.approx(figures(before.findings, "S"), abs=1e-3)


@pytest.mark.parametrize("kind", KINDS)
@few
@seeds
def test_neither_an_imposed_load_nor_more_wind_lowers_the_governing_utilisation(kind, seed):
    table, _ = drawn(kind, seed)
    chance, before = random.Random(seed), governing(table)
    tube = chance.choice(built(table).of_kind("standard", "ledger"))
    force = [round(chance.uniform(-1, 1), 2), round(chance.uniform(-1, 1), 2), round(chance.uniform(-4, 2), 2)]
    assert governing(table | {"edit": [{"action": "add-load", "component": tube.id, "force": force}]}) >= SLACK * before
    # The same parts, since the layout's own choices would grow with the wind.
    result = verified(built(table), parse(table | {"wind": {"speed": 1.2 * table["wind"]["speed"]}}))
    assert (
        any(each.provisional for each in result.verifications) or highest(result.findings).utilisation >= SLACK * before
    )


@pytest.mark.parametrize("kind", KINDS)
@few
@seeds
def test_neither_a_higher_class_nor_a_higher_site_lowers_the_governing_utilisation(kind, seed):
    table, _ = drawn(kind, seed)
    structure, before = built(table), governing(table)

    def raised(point):
        return (point[0], point[1], point[2] + 20.0)

    parts = structure.components
    higher = replace(
        structure,
        components=tuple(replace(part, start=raised(part.start), end=raised(part.end)) for part in parts),
        concrete=tuple(replace(each, soffit=tuple(map(raised, each.soffit))) for each in structure.concrete),
    )
    heavier = replace(
        structure, components=tuple(replace(p, load_class=p.load_class and p.load_class + 1) for p in parts)
    )
    for other in (higher, heavier) if kind in SCAFFOLDS else (higher,):
        result = verified(other, parse(table))
        stands = not any(each.provisional for each in result.verifications)
        assert not stands or highest(result.findings).utilisation >= SLACK * before
