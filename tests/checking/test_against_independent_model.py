"""Kentledge must reach 1.0 no later than the independent model reaches a resistance, and not much sooner."""

import pytest
from compared_schemes import GOVERNING, highest_utilisation, independent_limit, scheme_named, stiff_in_plan

LEAST_SHARE = 0.7
# Their standards buckle across the scaffold between ties, where Kentledge chooses not to rely on stiffness in plan.
HELD_BY_STIFFNESS_IN_PLAN = ("tall-facade", "ties-4m-apart")


@pytest.mark.parametrize("name", GOVERNING)
def test_kentledge_is_safe_and_not_wasteful(name):
    limit, scheme = independent_limit(name), scheme_named(name)
    at_the_limit = highest_utilisation(scheme, limit.load_factor)
    assert at_the_limit[0] >= 1, (limit.load_factor, limit.check, limit.component, at_the_limit)
    with stiff_in_plan(name in HELD_BY_STIFFNESS_IN_PLAN):
        well_under = highest_utilisation(scheme, LEAST_SHARE * limit.load_factor)
    assert well_under[0] <= 1, (limit.load_factor, limit.check, limit.component, well_under)
