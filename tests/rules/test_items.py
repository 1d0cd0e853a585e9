"""Materials, fencing, bases, joints and stairs, from just inside and just outside each limit."""

import math
from dataclasses import replace

import pytest
from kentledge.model.catalogue import Coupler, Jack, Part
from small_platform import ITEMS, UP, measured, part, platform, plus, tube, without


def status(structure, check):
    return {each.status for each in measured(structure).findings if each.check == check}


def changed(code, **values):
    return ITEMS[code].model_copy(update={"code": "other", **values})


def with_part(kind, item, size=(0.048, 0.048), length=1.0):
    return plus(platform(), part(kind, "extra", item, (9, 0, 1), (9 + length, 0, 1), size))


@pytest.mark.parametrize(
    ("kind", "code", "diameter", "key", "least", "step", "clause"),
    [
        ("brace", "steel-4.0", 0.0483, "wall", 0.0032, 1e-4, "4.2.1.2"),
        ("brace", "steel-4.0", 0.0483, "yield_strength", 235e3, 1e3, "4.2.1.2"),
        ("brace", "steel-4.0", 0.038, "wall", 0.002, 1e-4, "4.2.1.3"),
        ("brace", "steel-4.0", 0.038, "yield_strength", 235e3, 1e3, "4.2.1.3"),
        ("guardrail", "steel-4.0", 0.038, "wall", 0.0015, 1e-4, "4.2.1.4"),
        ("brace", "aluminium", 0.0483, "wall", 0.004, 1e-4, "4.2.2.1"),
        ("brace", "aluminium", 0.0483, "yield_strength", 195e3, 1e3, "4.2.2.1"),
        ("guardrail", "aluminium", 0.038, "wall", 0.002, 1e-4, "4.2.2.3"),
    ],
)
def test_tubes(kind, code, diameter, key, least, step, clause):
    def failed(value):
        item, structure = changed(code, diameter=diameter, **{key: value}), platform()
        if kind == "guardrail":
            parts = (replace(c, item=item) if c.kind == kind else c for c in structure.components)
            found = measured(replace(structure, components=tuple(parts))).findings
        else:
            found = measured(with_part(kind, item)).findings
        return [each.clause for each in found if each.status == "fail" and each.check.startswith("tube-")]

    assert failed(least) == []
    assert failed(least - step) == [f"EN 12811-1 {clause}"]


@pytest.mark.parametrize(
    ("kind", "material", "least"),
    [
        ("board", "steel", 0.002),
        ("board", "aluminium", 0.0025),
        ("toeboard", "steel", 0.001),
        ("toeboard", "aluminium", 0.002),
    ],
)
def test_thin_metal_is_left_to_the_maker(kind, material, least):
    for sheet, expected in ((least, "pass"), (least - 1e-4, "warning"), (None, "warning")):
        assert status(with_part(kind, changed("timber-38", material=material, sheet=sheet)), "metal-thickness") == {
            expected
        }


@pytest.mark.parametrize(
    ("hole", "expected"),
    [((0.05, 0.2), "pass"), ((0.051, 0.1), "fail"), ((0.05, 0.201), "fail"), (None, "not-checked")],
)
def test_fencing(hole, expected):
    assert status(
        with_part("brick-guard", Part(code="m", name="Mesh", source="test", mass=1, hole=hole)), "fencing"
    ) == {expected}


@pytest.mark.parametrize(("hole", "expected"), [((2.0, 0.47), "pass"), ((2.0, 0.471), "fail"), (None, "not-checked")])
def test_gates(hole, expected):
    assert status(with_part("gate", Part(code="g", name="Gate", source="test", mass=1, hole=hole)), "gate") == {
        expected
    }


# 125 × 120 is 150 cm².
@pytest.mark.parametrize(
    ("length", "width", "expected"), [(0.125, 0.12, "pass"), (0.124, 0.12, "fail"), (0.2, 0.119, "fail")]
)
def test_base_plates(length, width, expected):
    assert status(with_part("base", changed("base-plate"), (width, 0.005), length), "base-plate") == {expected}


@pytest.mark.parametrize(
    ("extension", "values", "expected"),
    [
        (0.35, {"length": 0.5}, "pass"),  # 150 mm is left
        (0.351, {"length": 0.5}, "fail"),
        (0.6, {"length": 0.8}, "pass"),  # a quarter is left
        (0.601, {"length": 0.8}, "fail"),
        (0.1, {"length": 0.5, "plate_thickness": 0.0059}, "fail"),
        (0.3, {"length": 0.5, "thread_diameter": 0.0353}, "pass"),  # (40.3 - 35.3)/200 = 2.5 %
        (0.3, {"length": 0.5, "thread_diameter": 0.0352}, "fail"),
    ],
)
def test_jacks(extension, values, expected):
    sizes = {"thread_diameter": 0.038, "core_diameter": 0.033, "bore": 0.026, "plate_width": 0.15} | values
    jack = Jack(code="j", name="Jack", source="test", mass=1, yield_strength=280e3, elastic_modulus=210e6, **sizes)
    foot = (9, 0, extension + 0.006)
    leg = tube("standard", "extra", foot, (9, 0, 2))
    assert status(
        plus(platform(), leg, part("base", "extra", jack, (9, 0, 0), foot, joins=(leg.id,))), "base-jack"
    ) == {expected}


@pytest.mark.parametrize(
    ("overlap", "locked", "expected"),
    [
        (0.15, False, "pass"),
        (0.149, False, "fail"),
        (0.1, True, "pass"),
        (0.099, True, "fail"),
        (None, False, "not-checked"),
    ],
)
def test_spigots(overlap, locked, expected):
    spigot = Coupler(code="s", name="Spigot", source="test", mass=1, type="spigot", overlap=overlap, locked=locked)
    assert status(with_part("coupler", spigot), "joint-overlap") == {expected}


def stair(run=2.5, width=0.6, rise=0.2, handrails=(0.5, 1.0)):
    """The platform with a flight up to its far end, in place of the ladder and that end's side protection."""
    item = Part(code="f", name="Flight", source="test", mass=1, rise=rise)
    parts = [part("stair", 1, item, (4 + run, 0.6, 0), (4, 0.6, 2), (width, 0.15), joins=("P/transom/7",))]
    for side, y in enumerate((0.6 - width / 2 - 0.03, 0.6 + width / 2 + 0.03)):
        for height in handrails:
            ends = ((4 + run, y, height - 0.024), (4, y, height + 1.976))
            parts.append(tube("guardrail", f"hand/{side}/{height}", *ends, joins=("P/standard/B2",)))
    structure = without(platform(), "P/ladder/1", "P/toeboard/2", "P/guardrail/2/1", "P/guardrail/2/2")
    return plus(structure, *parts)


def test_a_stair_that_fills_the_end_of_a_deck_gives_access():
    assert {each.status for each in measured(stair(width=1.1)).findings} == {"pass"}


def test_the_edge_beside_a_narrower_stair_is_open():
    assert status(stair(width=0.5), "guardrail-height") == {"fail"}


def test_a_stair_needs_handrails_but_no_toeboard():
    assert status(stair(width=1.1, handrails=(0.5, 0.949)), "guardrail-height") == {"fail"}
    assert status(stair(width=1.1, handrails=(1.0,)), "guardrail-gap") == {"fail"}


def test_the_handrail_of_the_next_flight_does_not_guard_this_one():
    rising = tube("guardrail", "next", (4, 0.02, 3.02), (6.5, 0.02, 2.5), joins=("P/standard/B2",))
    assert status(plus(without(stair(width=1.1), "P/guardrail/hand/0/1.0"), rising), "guardrail-height") == {"fail"}


@pytest.mark.parametrize(
    ("values", "check", "expected"),
    [
        ({"width": 0.5}, "stair-width", "pass"),
        ({"width": 0.499}, "stair-width", "fail"),
        ({"run": 2 / math.tan(math.radians(30.01))}, "stair-slope", "pass"),
        ({"run": 2 / math.tan(math.radians(29.99))}, "stair-slope", "fail"),
        ({"run": 2 / math.tan(math.radians(54.99))}, "stair-slope", "pass"),
        ({"run": 2 / math.tan(math.radians(55.01))}, "stair-slope", "fail"),
        ({"run": 2.6}, "stair-steps", "pass"),  # 10 steps: 2 × 200 + 260 = 660
        ({"run": 2.61}, "stair-steps", "fail"),
        ({"run": 1.5}, "stair-steps", "pass"),  # a going of 150
        ({"run": 1.49}, "stair-steps", "fail"),
        ({"run": 4.64, "rise": 0.125}, "stair-steps", "pass"),  # 16 steps: 2 × 125 + 290 = 540
        ({"run": 4.62, "rise": 0.125}, "stair-steps", "fail"),
        ({"rise": None}, "stair-steps", "not-checked"),
    ],
)
def test_stair_dimensions(values, check, expected):
    assert status(stair(**values), check) == {expected}


# The flight climbs 2 m in 2.5 m. Under the near side of a tube at x = 5.024 its pitch line is at 1.2 m.
@pytest.mark.parametrize(("underside", "expected"), [(2.95, "pass"), (2.949, "warning"), (1.5, "warning")])
def test_headroom_over_a_stair(underside, expected):
    across = tube("transom", "over", (5.024, 0, underside + 0.024), (5.024, 1.2, underside + 0.024))
    assert status(plus(stair(width=1.1), across), "stair-headroom") == {expected}


def test_a_gate_guards_the_edge_that_it_closes():
    item = Part(code="g", name="Gate", source="test", mass=1, hole=(0.05, 0.2))
    gate = part("gate", 1, item, (3.98, 0, 2.5), (3.98, 1.125, 2.5), (1.0, 0.04), UP, joins=("P/standard/B2",))
    bare = without(platform(), "P/toeboard/2", "P/guardrail/2/1", "P/guardrail/2/2")
    assert {each.status for each in measured(plus(bare, gate)).findings} == {"pass"}
    assert status(plus(bare, replace(gate, joins=("P/standard/gone",))), "guardrail-height") == {"fail"}
