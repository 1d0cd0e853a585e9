"""How a departure from good practice is reported."""

from collections.abc import Iterable
from dataclasses import replace

from ...findings import Finding, Marker
from ...rule_set import GoodPractice
from ..readings import Reading, Rule, summarise

CLAUSE = "Good practice"


def shown(limits: GoodPractice, name: str, text: str) -> str:
    """A limit in words, with a mark if it has no published source."""
    return f"{text} (assumed)" if name in limits.assumed else text


def departure(
    rule: Rule, demand: float, limit: float, message: str, parts: Iterable[str], *detail: str | Marker
) -> Reading:
    return Reading(rule, "warning", message, tuple(parts), detail, round(demand, 5), round(limit, 5))


def as_findings(readings: Iterable[Reading], structure: str) -> tuple[Finding, ...]:
    """They have no utilisation, since no resistance is exceeded."""
    return tuple(replace(each, utilisation=None) for each in summarise(readings, structure, f"{CLAUSE}:"))
