"""Each check on a structure small enough to work by hand."""

from dataclasses import replace

import numpy as np
import pytest
from checked_schemes import verification
from hand_built import ITEMS, bay, block, fitting, piece, site, structure, strut, verified
from kentledge.model.assembly import AddedLoad
from kentledge.solver.checks.patches import partial_on_spans, patch_shares
from kentledge.solver.idealise.continuous import moment_influence, reaction_influence
from kentledge.solver.idealise.sections import section_of


def result_for(result, check, component):
    found = verification(result, check)
    return found.finding(found.components.index(component))


def test_continuous_beams_match_the_textbook():
    """Two equal spans with a load in the middle of one: 13/32, 11/16 and −3/32. An overhang levers."""
    supports, loads = (0.0, 2.0, 4.0), (1.0, 4.5)
    reactions = reaction_influence(supports, (), loads)
    assert reactions[:, 0] == pytest.approx([13 / 32, 11 / 16, -3 / 32])
    assert reactions[:, 1] == pytest.approx([1 / 16, -3 / 8, 21 / 16])
    moments = moment_influence(np.array(supports), reactions, np.array(loads), np.array([1.0, 2.0]))
    assert moments[:, 0] == pytest.approx([13 / 32, -3 / 16])


def test_the_service_load_reaches_the_legs():
    result = verified(structure(bay(3)))
    assert [leg.largest for leg in result.reports[0].legs] == pytest.approx([2 * 2 / 4] * 4, rel=0.01)
    # The middle transom brings half the deck's 4 kN to the middle of the two ledgers.
    assert result_for(result, "ledger-bending", "ledger/A").demand == pytest.approx(1.5 * 1.0 * 2 / 4, rel=0.02)


def test_a_concentrated_load_at_the_edge_governs_a_light_ledger():
    """F1 with its centre 0.25 m from the ledger puts 0.75 of 1.5 kN at mid-span."""
    finding = result_for(verified(structure(bay(2))), "ledger-under-deck-loads", "ledger/A")
    assert finding.demand == pytest.approx(1.5 * 0.75 * 1.5 * 2 / 4)
    assert finding.limit == pytest.approx(7.87 * 0.235 / 1.1, rel=0.002)


def test_the_partial_area_load_goes_where_it_does_most_harm():
    """Class 5: 7.5 kN/m² on 0.8 m², the four boards nearest the ledger, each 0.2 m² at the middle transom."""
    result = verified(structure(bay(5)))
    ledger = result_for(result, "ledger-under-deck-loads", "ledger/A")
    assert ledger.demand == pytest.approx(1.5 * 7.5 * 0.2 * (0.9 + 0.7 + 0.5 + 0.3) * 2 / 4)
    assert (ledger.status, "q2" in ledger.combination) == ("fail", True)
    # Five loads P across a span of 1 m give 0.65 P, and two continuous spans of board give P a quarter more.
    transom = result_for(result, "transom-under-deck-loads", "transom/1")
    assert transom.demand == pytest.approx(1.5 * 0.65 * 7.5 * 0.2 * 1.25)


def test_boards_and_transoms_under_f1():
    result = verified(structure(bay(3)))
    board = result_for(result, "board-bending", "board/2")
    assert board.demand == pytest.approx(1.5 * (1.5 * (1 / 4 - 0.5 / 8) + 0.0552 / 8), rel=0.001)
    assert board.limit == pytest.approx(0.75)
    # F (8 L³ − 4 a² L + a³)/(384 EI), with EI = 11.32 kNm² for a board and 28.91 kNm² for a tube.
    assert result_for(result, "board-deflection", "board/2").demand == pytest.approx(
        1500 * 7.125 / 384 / 11.32, rel=0.002
    )
    # The patch's middle is 0.125 m from the transom on each side, so 7/8 of it reaches that one.
    assert result_for(result, "transom-deflection", "transom/1").demand == pytest.approx(
        0.875 * 1500 * 7.125 / 384 / 28.91, rel=0.005
    )


def test_the_share_of_a_patch_that_reaches_a_bearer():
    """Under the influence line of simple spans 0.2 m long, with 0.1 m of overhang."""
    stations = [0.1, 0.3, 0.5, 0.7]
    assert patch_shares(stations, 1, 0.8) == pytest.approx((0.2 / 0.5, 0.75))
    assert patch_shares(stations, 0, 0.8) == patch_shares(stations, 0, 0.7) == pytest.approx((1.5 * 0.3 / 2 / 0.5, 1.0))
    assert patch_shares(stations, 3, 0.7) == (1.0, 1.0)


def test_the_partial_area_load_on_decks_that_span_their_bays():
    """Bays of 2 m² on both sides: 5 kN/m² on 0.8 m² reaches a fifth of the way along each, so 0.9 of it arrives."""
    assert partial_on_spans(np.ones((1, 2)), np.ones(2), np.full(2, 5.0), 0.8) == pytest.approx([5 * 0.8 * 0.9])


@pytest.mark.parametrize(("span", "status"), [(5.3, "pass"), (5.5, "fail")])
def test_a_guardrail_at_its_longest(span, status):
    """1.25 kN at mid-span reaches 1.68 kNm at 5.38 m. 0.3 kN bends it by 35 mm at 5.45 m."""
    walkway = piece("board", "walkway", (0, -0.8, 0), (span, -0.8, 0), "timber-38", (0.225, 0.038), load_class=1)
    parts = [*bay(3), walkway, piece("guardrail", "rail", (0, -1, 1), (span, -1, 1))]
    parts += [fitting("coupler", "right-angle-B", (0, -1, 1), "standard/B0", "rail")]
    parts += [fitting("coupler", "right-angle-B", (span, -1, 1), "standard/B2", "rail")]
    result = verified(structure(parts))
    bending, deflection = (result_for(result, f"guardrail-{name}", "rail") for name in ("bending", "deflection"))
    assert (bending.status, deflection.status) == (status, status)
    assert bending.demand == pytest.approx(1.25 * span / 4)
    assert deflection.demand == pytest.approx(300 * span**3 / 48 / 28.91, rel=0.001)


def test_a_base_jack_by_annex_b():
    """d 38, d1 33.5, di 25.5, bm/p 0.4: dA 34.09, dw 34.49, A 402.1, Wel 2823 and Wpl 4073, so α_pl is 1.25."""
    jack = section_of(ITEMS["base-jack"])
    assert jack.area == pytest.approx(402.1e-6, rel=0.001)
    assert jack.second_moment == pytest.approx(42318e-12, rel=0.001)
    assert jack.squash_load == pytest.approx(402.1 * 0.28 / 1.1, rel=0.001)
    assert jack.plastic_moment == pytest.approx(1.25 * 2823 * 280e-6 / 1.1, rel=0.001)


def _pulled(force):
    prop = strut(2.0, 1.0)
    return replace(prop, loads=(*prop.loads, AddedLoad("Pull", "strut", (0, 0, 2), force, True)))


@pytest.mark.parametrize(
    ("force", "utilisation"), [((0, -6.0, 0), 6.0 / 6.1), ((0, 6.2, 0), 6.2 / 6.1), ((4, -4, 0), 8 / 6.1 / 1.2)]
)
def test_an_anchor_in_tension_and_shear(force, utilisation):
    result = verified(_pulled(force))
    assert verification(result, "tie").utilisation.max() == pytest.approx(utilisation, abs=0.003)
    (tie,) = result.reports[0].ties
    assert (max(tie.largest, tie.least, key=abs), tie.shear) == pytest.approx((-force[1], force[0]), abs=0.02)


@pytest.mark.parametrize(("load", "status"), [(18.0, "pass"), (18.4, "fail")])
def test_a_coupler_slips_at_its_design_resistance(load, status):
    """Class A: 10/1.1 kN. A load beside the standard puts a third of 1.5 times itself there."""
    loads = [AddedLoad("Load", "ledger/A", (0, 0, 2), (0, 0, -load / 3), True)]
    parts = [part for part in bay(3) if part.kind != "board"]
    loads += [AddedLoad("Foot", part.id, part.start, (0, 0, -1), True) for part in parts if part.kind == "standard"]
    finding = result_for(verified(structure(parts, loads=loads)), "right-angle-coupler", "coupler/standard/A0+ledger/A")
    assert finding.status == status
    assert finding.utilisation == pytest.approx(1.5 * load / 3 / (10 / 1.1), abs=0.005)


def test_a_sleeve_in_a_pinned_post_by_equation_11():
    """0.8 kN sideways at the middle of 2 m gives 1.5 × 0.4 kNm, against 1.4/1.1. The load on top only holds it down."""
    parts = [
        piece("standard", "lower", (0, 0, 0), (0, 0, 1)),
        piece("standard", "upper", (0, 0, 1), (0, 0, 2)),
        fitting("coupler", "sleeve-B", (0, 0, 1), "lower", "upper"),
        fitting("base", "base-plate", (0, 0, 0), "lower"),
        fitting("anchor", "anchor", (0, 0, 2), "upper"),
    ]
    loads = [
        AddedLoad("Push", "upper", (0, 0, 1), (0.8, 0, 0), True),
        AddedLoad("Weight", "lower", (0, 0, 0), (0, 0, -5), True),
    ]
    finding = verification(verified(structure(parts, loads=loads)), "tube-joint").finding(0)
    assert finding.utilisation == pytest.approx(0.6 / (1.4 / 1.1), rel=0.005)


@pytest.mark.parametrize(("allowed", "status"), [(101, "pass"), (99, "fail")])
def test_bearing_under_a_sole_board(allowed, status):
    prop = strut(2.0, 10.125)
    sole = piece("sole-board", "sole", (-0.225, 0, 0), (0.225, 0, 0), "sole-board", (0.225, 0.038), joins=("strut",))
    plate = piece("base", "plate", (-0.075, 0, 0), (0.075, 0, 0), "base-plate", (0.15, 0.005), joins=("strut",))
    post, _, anchor = prop.components
    result = verified(replace(prop, components=(post, plate, anchor, sole)), site(site={"bearing_pressure": allowed}))
    finding = result_for(result, "ground-bearing", "sole")
    assert (finding.status, finding.demand) == (status, pytest.approx(100))


def test_overturning_and_sliding_of_a_table():
    """0.45 kN at 2.093 m, against 0.9 × 1 kN at 0.5 m less the lean of 0.02 m. Steel on concrete grips with 0.3/1.3."""
    weight = block(1.0, (1, -0.5, 2), "transom/1")
    result = verified(structure([*(part for part in bay(1) if part.kind != "anchor"), weight]))
    found = {finding.check: finding for finding in result.findings}
    assert (found["overturning"].demand, found["overturning"].limit) == pytest.approx(
        (0.45 * 2.093, 0.9 * 0.48), rel=0.002
    )
    assert (found["sliding"].demand, found["sliding"].limit) == pytest.approx((0.45, 0.9 * 0.3 / 1.3), rel=0.002)
    # Sliding needs 0.45 × 1.3/0.3/0.9 = 2.167 kN, and overturning 1 + (0.942 − 0.432)/0.45 = 2.133 kN.
    # The 1 kN that it has is no kentledge, so 1.167 kN more is asked for.
    assert "119 kg of kentledge" in found["overturning"].advice
