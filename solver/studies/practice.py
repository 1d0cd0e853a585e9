"""The good-practice warnings that a candidate may have: only those of the given scheme."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from ...model.findings import Finding
from ...model.rules.good_practice.limits import CLAUSE

# A scheme that has one of these may not get it worse.
TIE_SPACING = ("tie-lines", "tie-area", "tied-standards")
_SAME_SPACING = 1.02
# Before the name of a warning that has become a fault, so that it is not taken for a check of strength.
PREFIX = "practice-"


def _warnings(findings: Iterable[Finding]) -> Iterator[Finding]:
    return (each for each in findings if each.status == "warning" and each.clause.startswith(CLAUSE))


def _excess(warning: Finding) -> float | None:
    return warning.demand / warning.limit if warning.demand and warning.limit else None


def allowed_by(findings: Iterable[Finding]) -> dict[str, float]:
    """By the name of each warning among a scheme's findings, how far its limit may be exceeded."""
    allowed: dict[str, float] = {}
    for each in _warnings(findings):
        most = _SAME_SPACING * (_excess(each) or math.inf) if each.check in TIE_SPACING else math.inf
        allowed[each.check] = max(allowed.get(each.check, 0.0), most)
    return allowed


def new_warnings(findings: Iterable[Finding], allowed: Mapping[str, float]) -> tuple[Finding, ...]:
    """As faults, which the search then tries to cure."""
    return tuple(
        replace(each, check=PREFIX + each.check, status="fail", utilisation=_excess(each))
        for each in _warnings(findings)
        if each.check not in allowed or (_excess(each) or 0.0) > allowed[each.check]
    )
