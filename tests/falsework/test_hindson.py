"""Hindson's method against his worked figures, his tests and the eigenvalue solver. Lengths are in mm, forces in kN."""

import math
import re

import numpy as np
import pytest
from frame_building import EI, TUBE, Builder, F, R
from kentledge.solver.falsework import hindson
from kentledge.solver.frame import buckling
from pytest import approx
from slabs import checked, finding

AREA = math.pi * 4.06 * (48.4 - 4.06) / 1000  # of his tube, so that N/mm² give kN
MODULUS = 207e3
RING = {"system": "ring", "bay": 1.09}


def by_eigenvalue(length, ledgers, ratio, jack=0.0, weakness=1.0):
    """A pinned strut with a real ledger on each side, whose far end is the middle of a span in single curvature."""
    builder, levels = Builder(), sorted({0.0, jack, *ledgers, length})
    nodes = [builder.node(0, 0, level) for level in levels]
    for node, level in zip(nodes[1:], levels[1:], strict=True):
        builder.beam(node - 1, node, (*TUBE[:3], *(each / (weakness if level <= jack else 1) for each in TUBE[3:])))
    uprights, span = len(builder.beams), 4 * ratio * length
    for level in ledgers:
        for x in (-span / 2, span / 2):
            end = builder.node(x, 0, level)
            builder.beam(levels.index(level), end)
            builder.support(end, (F, R, F, R, R, F))
    for node in nodes:
        at_end = node in (nodes[0], nodes[-1])
        builder.support(node, (R if at_end else F, R, R if node == 0 else F, R, F, R))
    axial = -(np.arange(len(builder.beams)) < uprights).astype(float)
    return math.pi * math.sqrt(EI / buckling(builder.frame(), axial)[0].factor)


@pytest.mark.parametrize("ratio", [0.05, 0.2, 1.0])
@pytest.mark.parametrize(
    ("length", "ledgers", "jack"),
    [(1.981, [0.496], ()), (1.981, [0.381, 1.867], ()), (2.381, [2.267], (0.4, 3)), (2.381, [0.781, 2.267], (0.4, 3))],
    ids=["7.1.1", "7.1.2", "7.1.3", "7.1.4"],
)
def test_his_four_cases_agree_with_the_eigenvalue_solver(length, ledgers, jack, ratio):
    closed = hindson.effective_length(length, ledgers, ratio, *jack)
    assert closed == approx(by_eigenvalue(length, ledgers, ratio, *jack), rel=1e-3)


def test_his_worked_effective_lengths():
    ratio = hindson.stiffness_ratio(1981, 140_300, 2440, 216_000)
    assert ratio == approx(0.2, abs=1e-3)
    assert hindson.effective_length(1981, [496], ratio) / 1981 == approx(0.844, abs=0.002)
    assert hindson.effective_length(1981, [990.5], ratio) == approx(1981)


def test_his_equation_for_two_ledgers_gives_less_than_he_prints():
    kl, a1, a2 = math.pi / hindson.effective_length(1, [381 / 1981, 1867 / 1981]), 1867 / 1981, 381 / 1981

    def term(b, a):
        return 1 / kl - math.cos(kl * (1 - b)) * math.cos(kl * a) / math.sin(kl)

    across = (term(a2, a1) - math.sin(kl * (a1 - a2))) * term(a1, a2)
    assert (term(a1, a1) + 0.2 * kl) * (term(a2, a2) + 0.2 * kl) == approx(across)
    assert math.pi / kl == approx(0.662, abs=1e-3)


def test_a_ledger_off_the_tube_is_refused():
    with pytest.raises(ValueError, match="on the tube"):
        hindson.effective_length(2000, [100], jack=300)


def test_his_worked_buckling_loads():
    assert AREA * hindson.perry_robertson(2000 / 15.75, 210, MODULUS) == approx(48, rel=0.005)
    assert AREA * hindson.european_curve(2000 / 15.75, 210, MODULUS) == approx(56.5, rel=0.02)


def test_an_eccentric_load_reaches_yield_by_robertsons_moment():
    term = hindson.eccentricity_term(25, 48.4, 15.75)
    stress, euler = hindson.perry_robertson(85, 285, MODULUS, term), math.pi**2 * MODULUS / 85**2
    bow = math.pi**2 / 8 * 25 * 24.2 / 15.75**2 + 0.3 * 0.85**2
    assert stress * (1 + bow / (1 - stress / euler)) == approx(285)


@pytest.mark.parametrize(
    ("gyration", "strength", "length", "his", "measured"),
    [
        (15.74, 288, 2000, 52.72, 106.2),
        (15.80, 286, 1652, 71.69, 117.8),
        (15.70, 287, 1134, 118.38, 101.6),
        (15.72, 321, 2057, 52.15, 147.8),
        (15.72, 279, 2057, 48.71, 124.7),
        (15.71, 309, 1132, 127.35, 150),
        (15.73, 270, 1134, 112.71, 150),
    ],
)
def test_the_struts_of_figure_7_15(gyration, strength, length, his, measured):
    load = AREA * hindson.perry_robertson(length / gyration, strength, MODULUS)
    assert load == approx(his, rel=0.055)
    assert (load < measured) == (his < measured)


def test_horizontal_forces_from_eccentric_and_leaning_standards():
    assert hindson.force_from_eccentricity(100, 25, 1870) == approx(1.34, abs=0.005)
    assert hindson.force_from_lean(100, 0.01, 1981, 1870) == approx(1.06, abs=0.005)
    assert hindson.ledger_forces(4, 1.1, 1, leaning=True) == approx([1, -0.1, 0.01, -0.001])
    assert hindson.ledger_forces(4, 11, 1, leaning=True) == approx([1, -10, 100, -1000])
    assert hindson.ledger_forces(4, 1.5, 1, leaning=False) == approx([1, -1.5, 0.75, -0.375])


def test_sway_as_the_couplers_turn():
    assert hindson.coupler_sway([7.825], 5, 48.4, eccentricity=70) == approx(6.94, abs=0.005)
    # One bar at 45° under a unit load: F² L/EA.
    assert hindson.axial_sway([math.sqrt(2)], [1000], 1, 500) == approx(4)


@pytest.mark.parametrize(
    ("slope", "upright", "swayed"),
    [(17.87, 16.02, 18.11), (39.09, 19.64, 22.5), (31.36, 17.86, 20.12), (22.67, 16.45, 18.75)],
)
def test_sway_raises_the_forces_in_his_braced_bay(slope, upright, swayed):
    assert hindson.brace_force(15.25, math.radians(slope)) == approx(upright, rel=0.005)
    assert hindson.brace_force(15.25, math.radians(slope), 2 * 88, 61 / 5238) == approx(swayed, rel=0.01)


def test_spigots_that_weaken_a_standard_are_warned_of_and_can_be_made_hinges():
    stiff, hinged = (checked(**RING, soffit=6.0, hinged_joints=each) for each in (False, True))
    assert finding(stiff, "spigots").status == "warning"
    assert "hinged_joints" in finding(stiff, "spigots").advice
    assert hinged.structures[0].critical_factor < 0.98 * stiff.structures[0].critical_factor
    assert "spigots" not in {each.check for each in checked(**RING, soffit=3.0).findings}


def test_the_simplified_method_by_hand_and_beside_the_frame():
    report = checked(base_jack=0.1, head_jack=0.1, soffit=3.256, brace_every=2)
    text = " ".join(report.structures[0].hand_checks[0].working[:4])
    names = ("N_d = ", "H_d = ", "S_id = ", r"N_cr\) = ", "carry ")
    vertical, horizontal, stiffness, second_order, frame = (float(re.search(rf"{n}([\d.]+)", text)[1]) for n in names)
    # Three lines, each with one brace. Two have a swivel 165 mm from its ledger, too far to act at the node.
    shapes = sum(1.2**2 * rise / math.hypot(1.2, rise) ** 3 for rise in (1.2, 1.035, 1.035))
    assert stiffness == approx(210e6 * 557e-6 / 35 * shapes, rel=0.005)
    assert second_order == approx((horizontal + 0.01 * vertical) / (1 - vertical / stiffness), rel=0.02)
    # A brace that rises less than its lift takes more than the shear, since the standard pushes back above its swivel.
    assert frame == approx(second_order * 1.2 / 1.035, rel=0.05)


def test_the_full_scale_collapses_of_figure_7_17():
    # He gives neither the ledgers' places nor the steel: these are those of 7.1.2 and the mean of Figure 7.15.
    slenderness = hindson.effective_length(1981, [381, 1867]) / 15.75
    off_centre = hindson.eccentricity_term(25, 48.4, 15.75)
    assert AREA * hindson.perry_robertson(slenderness, 285, MODULUS) == approx(102, rel=0.03)
    assert AREA * hindson.european_curve(slenderness, 285, MODULUS) == approx(115.5, rel=0.03)
    assert 30 < AREA * hindson.perry_robertson(slenderness, 285, MODULUS, off_centre) < 38
