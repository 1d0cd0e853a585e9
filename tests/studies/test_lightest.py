"""No combination of these changes repairs a small scheme with 10 % less added mass than the first repair offered."""

import pytest
from exhaustive import lightest_repair
from kentledge.solver.studies import repair
from studied_schemes import scheme

# Those that have no tie yet.
NODES = [[x, -0.176, level] for x, level in ((0.0, 1.828), (2.0, 1.828), (4.0, 1.828), (2.0, 3.828))]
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
        NODES,
    ),
    "ledgers": (
        {"wall": [[0, 0], [6, 0]], "max_bay": 3.0, "load_class": 5, "lifts": [2.0], "wind": 0},
        {"max_bay": [2.0, 1.5, 1.2, 1.0], "tube": ["high-yield"], "doubled_lifts": [1], "transom_spacing": [0.6, 0.3]},
        (),
    ),
    "kentledge": ({"kind": "tower", "kentledge": 0, "wind": 0.4}, {"kentledge": range(300, 3000, 300)}, ()),
}


@pytest.mark.parametrize("name", CASES)
def test_an_exhaustive_search_finds_nothing_a_tenth_lighter(name):
    given, choices, nodes = CASES[name]
    added = repair(scheme(**given)).offers[0].added_mass
    # Searching up to a little over that mass shows that these choices can repair it at all.
    lightest = lightest_repair(given, choices, added + 0.2 * abs(added) + 10, nodes, len(nodes))
    assert lightest and lightest[0] >= added - 0.1 * abs(added), lightest
