"""Repairs come in a designer's order, and bring nothing that a designer would not accept."""

from dataclasses import replace

import pytest
from kentledge.model import build
from kentledge.model.estimating.prices import read_prices
from kentledge.model.findings import Finding
from kentledge.model.scheme import parse
from kentledge.model.structures.variables import Change
from kentledge.solver import check
from kentledge.solver.studies import WorkerPool, repair
from kentledge.solver.studies.critical_ties import TieGuard, counterparts
from kentledge.solver.studies.practice import allowed_by, new_warnings
from kentledge.solver.studies.ranking import effort, why_unusable
from kentledge.solver.studies.trial import Goal, Reached, Screens, attempt
from studied_schemes import scheme, table

# The ledgers are overloaded by a third. High-yield tube would help, and would save mass.
HEAVY = {"wall": [[0, 0], [4.8, 0]], "max_bay": 2.4, "load_class": 4, "lifts": [2.0], "wind": 0}


@pytest.fixture(autouse=True)
def short_search(monkeypatch):
    monkeypatch.setattr("kentledge.solver.studies.search.LEAST_SIZE", 0)
    monkeypatch.setattr("kentledge.solver.studies.search.ALLOWANCE", 0.1)


def test_shorter_bays_come_before_another_tube_and_leave_a_tenth_to_spare():
    offers = repair(scheme(**HEAVY)).offers
    assert "Shorten the bays" in " ".join(offers[0].changes)
    assert all(each.utilisation <= 0.9 and each.scheme.facade[0].tube == "steel-4.0" for each in offers)


def test_when_only_another_tube_will_do_every_tube_is_changed():
    locked = ["bays", "standards", "transoms", "decks", "braces", "ties"]
    (offer,) = repair(scheme(**HEAVY | {"wall": [[0, 0], [4.5, 0]]}, locked=locked)).offers
    assert offer.changes[0].startswith("Change every tube") and not offer.scheme.edit


def test_a_free_standing_scaffold_is_repaired_without_ties():
    rakers = [{"bay": 1}, {"bay": 3}, {"bay": 4, "side": "end"}]
    given = table(wall=[[0, 0], [8, 0]], max_bay=None, solidity=0.9, rakers=rakers, tie_every_bays=0, tie_every_lifts=0)
    given["wind"] = {"speed": 22, "altitude": 50, "sea_distance": 40, "town": True, "short_life": 0.7}
    offers = repair(parse(given)).offers
    assert offers and not any(each.added_ties or each.changes_brief for each in offers)


def test_where_a_coupler_sits_is_no_part_of_a_margin():
    found = repair(
        scheme("falsework", bays_x=[1.2], bays_y=[1.2], soffit=3.0, slab=0.25, wind=0, rules="en"), limit=0.6
    )
    assert found.passes and not found.offers


def test_ties_and_labour_count_as_well_as_mass():
    given = scheme()
    assembly = build(given)
    assert effort(assembly, None, given.estimate) == pytest.approx(assembly.mass + 2 * len(assembly.by_id) + 25 * 2)


def test_prices_weigh_what_is_dear_and_leave_nothing_free(tmp_path):
    def dearer(rows):
        """What tying every lift adds, as a share of what doubling the standards adds."""
        (path := tmp_path / "prices.csv").write_text(f"code,per,sale\n{rows}")
        schemes = (scheme(), scheme(tie_every_lifts=1), scheme(doubled_lifts=2))
        given, tied, doubled = (effort(build(each), read_prices(path), each.estimate) for each in schemes)
        return (tied - given) / (doubled - given)

    assert 0 < dearer("steel-4.0,m,5\n") < 1 < dearer("steel-4.0,m,5\nanchor,each,500\n")


def test_hire_rates_with_no_period_are_not_used(tmp_path):
    (path := tmp_path / "prices.csv").write_text("code,per,hire\nsteel-4.0,m,0.05\n")
    given = scheme(boards=2, lifts=[2.0], wind=0)
    assert "hire_weeks" in why_unusable(build(given), read_prices(path), given.estimate)
    assert "The prices were not used" in repair(given, prices=read_prices(path)).remarks[-1]


def test_ties_may_be_as_far_apart_as_they_were_but_no_further():
    had = Finding("tie-lines", "Good practice: ties", "warning", "S", "", demand=8.0, limit=4.0)
    others = [replace(had, demand=6.0), replace(had, demand=10.0), replace(had, check="tie-area", demand=5.0)]
    assert [each.demand for each in new_warnings([had, *others], allowed_by([had]))] == [10.0, 5.0]


def test_a_candidate_with_a_new_warning_is_rejected():
    trial = attempt(scheme(lifts=[2.0] * 3, tie_every_lifts=3, wind=0), Goal(), Screens(), float("inf"), None)
    assert trial.reached == Reached.GEOMETRY and "practice-tie-lines" in {each.check for each in trial.faults}


def test_a_tie_that_has_moved_a_little_is_the_same_tie():
    given = {"a": (0.0, 0.0, 4.0), "b": (4.8, 0.0, 4.0)}
    now = {"1": (0.0, 0.0, 4.0), "2": (3.6, 0.0, 4.0), "3": (4.6, 0.0, 4.0), "4": (0.0, 0.0, 2.0)}
    assert counterparts(now, given) == {"1": "a", "3": "b"}


def test_a_candidate_may_keep_a_critical_tie_but_not_gain_one():
    # Either of only two ties leaves the other end free. With a third between them, one end can be spared.
    keys = {"solidity": None, "wind": 0.7, "lifts": [2.0]}
    sparse, close = scheme(**keys), scheme(**keys, tie_every_bays=1)
    trial = attempt(sparse, Goal(), None, float("inf"), None)
    fewer = frozenset([Change("tie_every_bays", "ties", "")])
    reached = [
        TieGuard(check(each), WorkerPool()).judged(fewer, sparse, trial, (), False).reached for each in (sparse, close)
    ]
    assert reached == [Reached.PASSED, Reached.FRAME]
