"""The independent model against cases that can be worked by hand."""

import ast
import math
from pathlib import Path

import independent
import numpy as np
import pytest
from independent import imperfections, sections
from independent.buckling import Elastic
from independent.building import frame_of
from independent.frame import Unmodelled
from independent.limit import Model, Trial
from independent.opensees import Solver
from kentledge.model import build
from kentledge.model.assembly import AddedLoad, Bay, Component, Structure
from kentledge.model.scheme import parse
from kentledge.model.scheme.catalogues import catalogue_for

INDOORS = parse({"format": 1, "wind": {"pressure": 0}, "site": {"friction": 1.0}})
ITEMS = catalogue_for(INDOORS).items
EI, EA = 28.91, 116_900  # of 48.3 × 4.0
GAP = 0.055  # between the centres of two tubes in a coupler


def part(kind, name, start, end, item="steel-4.0", joins=()):
    return Component(name, kind, ITEMS[item], start, end, 0.0483, 0.0483, (0, 1, 0), None, 0.0, 1, 0, joins)


def standard(name, x, height, held_at=()):
    """Weightless, on a base plate, and pinned to a wall at some levels."""
    parts = [
        part("standard", name, (x, 0, 0), (x, 0, height)),
        part("base", f"{name}/base", (x - 0.075, 0, 0), (x + 0.075, 0, 0), "base-plate", (name,)),
    ]
    return parts + [part("anchor", f"{name}/{z}", (x, 0, z), (x, -0.06, z), "anchor", (name,)) for z in held_at]


def coupler(item, first, second, start, end):
    return part("coupler", f"{first}+{second}", start, end, item, (first, second))


def structure(parts, loads=()):
    bay = Bay(1, 0, ((0, 0), (2, 0), (2, -1), (0, -1)))
    return Structure("Test", "facade", tuple(parts), (), (bay,), 1, 1, 1000.0, None, tuple(loads))


def solved(parts, forces):
    """A perfect frame, under (component, point, force) loads."""
    frame = frame_of(structure(parts), INDOORS.site)
    loads = frame.no_loads()
    for name, point, force in forces:
        frame.put(loads, name, np.array(point), np.array(force, float))
    solver = Solver(frame, np.array(frame.points), loads)
    assert all(solver.load_to(share) for share in (0.25, 0.5, 0.75, 1.0))
    return frame, solver


def test_it_imports_nothing_from_the_solver():
    files = Path(independent.__file__).parent.glob("*.py")
    statements = [node for file in files for node in ast.walk(ast.parse(file.read_text(encoding="utf-8")))]
    imports = [ast.unparse(node) for node in statements if isinstance(node, ast.Import | ast.ImportFrom)]
    ours = [line for line in imports if "kentledge" in line]
    assert ours and all(line.startswith("from kentledge.model") for line in ours)


@pytest.mark.parametrize(("length", "safe_load"), [(2.0, 29.1), (3.2, 13.6), (4.0, 9.1)])
def test_a_strut_on_curve_c(length, safe_load):
    """With a straight interaction the bow gives TG20's safe load. Equation 9 is fuller, and gives a little more."""
    euler, squash, plastic = math.pi**2 * EI / length**2, 557e-6 * 235e3 / 1.1, 7.87e-6 * 235e3 / 1.1
    bow = imperfections.strut_bow(sections.of_tube(ITEMS["steel-4.0"]), euler)
    loads = np.linspace(0, 0.99 * euler, 2000)
    moments = loads * bow / (1 - loads / euler) / plastic
    assert np.interp(1, loads / squash + moments, loads) == pytest.approx(1.5 * safe_load, rel=0.01)
    by_hand = np.interp(1, moments / np.cos(math.pi / 2 * loads / squash), loads)

    load = AddedLoad("Load", "strut", (0, 0, length), (0, 0, -safe_load), True)
    model = Model(structure(standard("strut", 0, length, [length]), [load]), INDOORS)
    limit = model.limit(Trial("lowest decks, push +x"))
    assert limit.check == "tube"
    assert limit.critical_factor * 1.5 * safe_load == pytest.approx(euler, rel=0.002)
    assert limit.bow.effective_length == pytest.approx(length, rel=0.002)
    assert limit.load_factor * 1.5 * safe_load == pytest.approx(by_hand, rel=0.025)


def bracket(load):
    """A transom 0.5 m long, on one coupler in the middle of a pinned standard 2 m high."""
    parts = [
        *standard("post", 0, 2, [2]),
        part("transom", "arm", (0, GAP, 1), (0.5, GAP, 1)),
        coupler("right-angle-B", "post", "arm", (0, 0, 1), (0, GAP, 1)),
    ]
    return solved(parts, [("arm", (0.5, GAP, 1), (0, 0, -load))])


@pytest.mark.parametrize(("load", "rotation"), [(0.6, 0.3 / 15), (1.2, 0.48 / 15 + 0.12 / 6)])
def test_a_coupler_follows_annex_c(load, rotation):
    frame, solver = bracket(load)
    on_post, on_arm = solver.movements()[list(frame.links[0].nodes)]
    assert (on_arm - on_post)[4] == pytest.approx(rotation, rel=0.01)


def test_the_gap_in_a_coupler_bends_the_standard():
    """The tie takes 0.6 × 0.5/2 along the arm, and 0.6 × 0.055/2 across it."""
    _, solver = bracket(0.6)
    assert np.abs(solver.forces().anchors[0, :2]) == pytest.approx([0.15, 0.0165], rel=0.02)


def braced_bay(offset):
    """2 m square, with its swivels `offset` from the ledgers. Tied out of its plane by long tubes."""
    parts = [*standard("left", 0, 2.2), *standard("right", 2, 2.2)]
    for name, z in (("foot", 0.2), ("head", 2.2)):
        parts.append(part("ledger", name, (0, GAP, z), (2, GAP, z)))
        parts += [
            coupler("right-angle-A", post, name, (x, 0, z), (x, GAP, z)) for post, x in (("left", 0), ("right", 2))
        ]
    low, high = 0.2 + offset, 2.2 - offset
    parts.append(part("brace", "brace", (0, -GAP, low), (2, -GAP, high)))
    parts.append(coupler("swivel-B", "left", "brace", (0, 0, low), (0, -GAP, low)))
    parts.append(coupler("swivel-B", "right", "brace", (2, 0, high), (2, -GAP, high)))
    for post, x in (("left", 0), ("right", 2)):
        name = f"{post} tie"
        parts.append(part("tie", name, (x + GAP, 0, 2.2), (x + GAP, 5, 2.2)))
        parts.append(coupler("right-angle-A", post, name, (x, 0, 2.2), (x + GAP, 0, 2.2)))
        parts.append(part("anchor", f"{name} anchor", (x + GAP, 5, 2.2), (x + GAP, 4.94, 2.2), "anchor", (name,)))
    return parts


def test_the_offsets_of_a_brace_soften_it_as_en_12812_says():
    """Equation 22 with β = 35, for swivels where the generators put them. No spring is added to reach it."""
    frame = frame_of(structure(braced_bay(0.13)), INDOORS.site)
    foot, head = (frame.node_at(name, np.array((0, GAP, z))) for name, z in (("foot", 0.2), ("head", 2.2)))
    loads = frame.no_loads()
    loads[head, 0] = 1.0
    sway = Elastic(frame).movements(loads)[:, 0]
    assert 2 / (sway[head] - sway[foot]) == pytest.approx(EA / 35 * 0.5 * math.sqrt(0.5), rel=0.1)


def test_opensees_and_the_matrices_for_the_modes_are_one_frame():
    forces = [("head", (0, GAP, 2.2), (0.02, 0.01, -0.1)), ("head", (2, GAP, 2.2), (0, 0, -0.1))]
    frame, solver = solved(braced_bay(0.13), forces)
    loads = frame.no_loads()
    for name, point, force in forces:
        frame.put(loads, name, np.array(point), np.array(force))
    elastic = Elastic(frame)
    linear = elastic.forces(elastic.movements(loads))
    assert solver.forces().bars == pytest.approx(linear.bars, abs=0.003)
    assert solver.forces().links == pytest.approx(linear.links, abs=0.003)


def test_a_base_lifts_and_the_bay_falls_over():
    """1 kN on the windward leg, 2 m from the other, holds 0.91 kN at a height of 2.2 m."""
    weights = [(name, (x, 0, 2.2), (0, 0, -1)) for name, x in (("left", 0), ("right", 2))]
    solved(braced_bay(0.13), [*weights, ("left", (0, 0, 2.2), (0.87, 0, 0))])
    with pytest.raises(AssertionError):
        solved(braced_bay(0.13), [*weights, ("left", (0, 0, 2.2), (0.95, 0, 0))])


def test_a_jack_has_the_section_of_annex_b():
    """Ψ_A = 0.131, d_A = 34.09 mm, d_w = 34.49 mm: A = 402 mm², I = 42,300 mm⁴, 1.25 W_el = 3,530 mm³."""
    jack = sections.of_jack(ITEMS["base-jack"])
    assert (jack.area, jack.about_z, jack.moment) == pytest.approx((402e-6, 42.3e-9, 3.53e-6 * 280e3), rel=0.003)


def model_of(**tables):
    scheme = parse({"format": 1, **tables})
    return Model(build(scheme).structures[0], scheme)


def test_the_loads_on_a_facade_add_up():
    """Two bays of 2 m and five boards, of class 3: one deck and half of the next, and 0.3 kN for each of four bays."""
    facade = {"wall": [[0, 0], [4, 0]], "lifts": [2.0, 2.0], "max_bay": 2.0, "boards": 5, "load_class": 3}
    model = model_of(wind={"pressure": 0}, facade=[facade])
    erected = sum(each.mass for each in model.structure.components if each.kind not in ("sole-board", "anchor"))
    total = model.combinations["lowest decks, push +y"].loads()[:, :3].sum(axis=0) / 1.5
    assert total[:2] == pytest.approx([0, 4 * 0.3])
    assert -total[2] - erected * 9.81e-3 == pytest.approx(1.5 * 2.0 * 4 * 5 * 0.225, rel=0.02)


def test_the_loads_on_a_slab_add_up():
    """3.6 m square and 0.3 m deep, with operatives, formwork, and a heap of 0.75 kN/m² on 9 m²."""
    slab = {"bays_x": [1.2] * 3, "bays_y": [1.2] * 3, "soffit": 3.0, "slab": 0.3}
    model = model_of(wind={"pressure": 0}, falsework=[slab])
    erected = sum(each.mass for each in model.structure.components if each.kind != "sole-board") * 9.81e-3
    persistent = (0.3 * 25 + 0.75) * 3.6**2
    vertical = 1.35 * (erected + 0.5 * 3.6**2) + 1.5 * (persistent + 0.75 * 9)
    total = model.combinations["whole pour, heap in the middle, push +x"].loads()[:, :3].sum(axis=0)
    assert total == pytest.approx([1.5 * 0.01 * persistent, 0, -vertical])


def test_what_is_not_modelled_is_refused():
    with pytest.raises(Unmodelled, match="the loads on"):
        model_of(wind={"pressure": 0.5}, facade=[{"wall": [[0, 0], [4, 0]], "lifts": [2.0], "cladding": "sheeting"}])
