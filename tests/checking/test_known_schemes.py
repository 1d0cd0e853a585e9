"""Schemes whose answers come from hand calculation and from two independent models."""

import numpy as np
import pytest
from checked_schemes import failing_kinds, known, with_status
from kentledge.model.estimating.gear import gear_list


def test_the_house_front_passes_with_ordinary_figures():
    report = known("house-front")
    (front,) = report.structures
    assert (report.verdict, front.width_class) == ("pass", "W09")
    assert 7000 < front.mass < 11000
    assert 7.5 < front.max_leg_load < 12
    assert 0.6 < front.max_tie_load < 4
    assert 2.3 < front.critical_factor < 5.5
    assert 0.35 < max(use for name, use in report.utilisation.items() if name.startswith("Front/standard")) < 0.95


def test_reactions_balance_the_loads_and_the_gear_list_is_the_self_weight():
    report = known("house-front")
    (front,) = report.structures
    assert len(front.outcomes) > 60
    for outcome in front.outcomes:
        assert np.add(outcome.applied, outcome.reacted) == pytest.approx([0, 0, 0], abs=1e-3), outcome.name
    listed = sum(line.mass for line in gear_list(report.assembly.components))
    assert front.self_weight == pytest.approx(listed * 9.81e-3, rel=1e-9)


def test_a_lightly_loaded_standard_does_not_take_the_colour_of_the_one_that_governs():
    report = known("house-front")
    buckling = next(each for each in report.verifications if each.rule.check == "standard-buckling")
    assert buckling.utilisation.min() < 0.5 * buckling.utilisation.max()


@pytest.mark.parametrize("name", ["house-front", "few-ties"])
def test_the_governing_standard_is_no_safer_than_curve_c_for_the_eigenvalue(name):
    report = known(name)
    (front,) = report.structures
    lowest = min(front.outcomes, key=lambda outcome: outcome.critical_factor)
    force = max(-n for n, part in zip(lowest.axial, front.skeleton.components, strict=True) if "/standard/" in part)
    slenderness = np.sqrt(557 * 0.235 / (front.critical_factor * force))
    phi = 0.5 * (1 + 0.49 * (slenderness - 0.2) + slenderness**2)
    resistance = 557 * 0.235 / 1.1 / (phi + np.sqrt(phi**2 - slenderness**2))
    ours = max(use for part, use in report.utilisation.items() if part.startswith("Front/standard"))
    assert ours >= 0.995 * force / resistance


def test_too_few_ties_fail_the_standards():
    report = known("few-ties")
    assert report.verdict == "fail"
    assert "standard" in failing_kinds(report)
    assert report.structures[0].critical_factor < 1.5


def test_no_ties_is_said_in_plain_words_and_nothing_is_passed():
    report = known("no-ties")
    failed = with_status(report, "fail")
    assert "overturns" in failed["overturning"].message
    assert "cannot stand" in failed["stability"].message
    assert "pass" not in report.status.values()
    assert min(report.utilisation.values()) > 1


def test_sheeting_fails_the_ties():
    report = known("sheeted")
    assert report.verdict == "fail"
    assert "tie" in failing_kinds(report)
    assert 15 < report.structures[0].max_tie_load < 26


def test_long_bays_fail_the_ledgers():
    report = known("long-bays")
    assert report.verdict == "fail"
    assert "ledger" in failing_kinds(report)
