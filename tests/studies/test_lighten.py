import pytest
from kentledge.model import InputError, build
from kentledge.model.estimating.gear import gear_list
from kentledge.model.estimating.prices import read_prices
from kentledge.model.estimating.quote import quote
from kentledge.solver import check
from kentledge.solver.studies import lighten
from studied_schemes import scheme

LAVISH = {"max_bay": 1.0, "tie_every_bays": 1, "tie_every_lifts": 1, "doubled_lifts": 1, "wind": 0}


@pytest.fixture(autouse=True)
def short_search(monkeypatch):
    monkeypatch.setattr("kentledge.solver.studies.search.LEAST_SIZE", 0)
    monkeypatch.setattr("kentledge.solver.studies.search.ALLOWANCE", 4.0)


def test_it_sheds_what_is_not_needed_and_stays_under_the_limit():
    (offer,) = lighten(scheme(**LAVISH), 0.8, allow_critical_ties=True).offers
    report, ordinary = check(offer.scheme), check(scheme(wind=0))
    assert report.verdict == ordinary.verdict == "pass" and max(ordinary.utilisation.values()) < 0.8
    assert max(report.utilisation.values()) == pytest.approx(offer.utilisation) and offer.utilisation <= 0.8
    assert report.assembly.mass <= ordinary.assembly.mass + 20
    assert not [each for each in report.findings if each.status == "warning" and "Good practice" in each.clause]
    assert offer.scheme.facade[0].boards == 5 and offer.scheme.facade[0].tube == "steel-4.0"


def test_a_scheme_over_the_limit_is_strengthened_to_meet_it():
    given = scheme(lifts=[2.0], wind=0)
    limit = round(max(check(given).utilisation.values()) - 0.05, 2)
    found = lighten(given, limit)
    assert not found.passes and max(check(found.offers[0].scheme).utilisation.values()) <= limit


def price_list(path, assembly, anchor):
    units = {line.item.code: "m" if line.length else "each" for line in gear_list(assembly.components)}
    rows = (f"{code},{per},{anchor if code == 'anchor' else 1}\n" for code, per in units.items())
    path.write_text("code,per,sale\n" + "".join(rows))
    return read_prices(path)


def test_with_prices_it_saves_what_is_dear(tmp_path):
    given = scheme(**LAVISH, locked=["bays"])
    prices = price_list(tmp_path / "prices.csv", build(given), anchor=500)
    (offer,) = lighten(given, 0.9, prices=prices, allow_critical_ties=True).offers
    before, after = (quote(build(each), prices, given.estimate).net for each in (given, offer.scheme))
    assert offer.added_cost == pytest.approx(after - before) and offer.added_ties <= -6


def test_a_price_list_with_gaps_is_refused(tmp_path):
    (path := tmp_path / "prices.csv").write_text("code,sale\nanchor,5\n")
    with pytest.raises(InputError, match="has no price for"):
        lighten(scheme(), 0.9, prices=read_prices(path))
