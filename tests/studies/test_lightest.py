"""No combination of these regular changes repairs a small scheme with 10 % less effort than the first offer."""

import pytest
from exhaustive import added_effort, least_repair
from kentledge.solver.studies import repair
from studied_schemes import scheme

CASES = {
    "anchors": (
        {"solidity": None, "wind": 0.6, "tie_capacity": 3.0, "locked": ["tube"]},
        {
            "tie_every_bays": [1],
            "tie_every_lifts": [1],
            "staggered_ties": [True],
            "max_bay": [1.35],
            "brace_every": [1],
        },
    ),
    "ledgers": (
        {"wall": [[0, 0], [6, 0]], "max_bay": 3.0, "load_class": 5, "lifts": [2.0], "wind": 0},
        {"max_bay": [2.0, 1.5, 1.2, 1.0], "doubled_lifts": [1], "transom_spacing": [0.6, 0.3]},
    ),
    "kentledge": ({"kind": "tower", "kentledge": 0, "wind": 0.4}, {"kentledge": range(300, 3000, 300)}),
}


@pytest.mark.parametrize("name", CASES)
def test_an_exhaustive_search_finds_nothing_with_a_tenth_less_effort(name):
    given, choices = CASES[name]
    found = repair(scheme(**given), allow_critical_ties=True)
    added = added_effort(found.scheme, found.offers[0].scheme)
    # Searching up to a little over that shows that these choices can repair it at all.
    least = least_repair(given, choices, added + 0.2 * abs(added) + 10)
    assert least and least[0] >= added - 0.1 * abs(added), least
