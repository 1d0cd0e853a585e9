"""How numbers and statuses are written."""

import math
import re
from collections.abc import Iterator, Sequence

from reportlab.platypus import Flowable

from ...model.findings import Finding, Status, as_shown, worst_first
from ...solver.highest import is_structural
from ...solver.report import Report
from ..pages import Strong, paragraph
from ..palette import STATUS_COLOURS, STATUS_MARKS

_STATUSES: dict[Status, str] = {"pass": "Pass", "warning": "Warning", "not-checked": "Not checked", "fail": "FAIL"}


def figure(value: float | None, decimals: int = 2) -> str:
    if value is None or math.isnan(value):
        return "–"
    return "∞" if math.isinf(value) else f"{round(value, decimals) + 0.0:.{decimals}f}"


def use(utilisation: float | None) -> str:
    return figure(utilisation and as_shown(utilisation))


def result(status: Status) -> Strong:
    return Strong(f"{STATUS_MARKS[status]} {_STATUSES[status]}", STATUS_COLOURS[status])


def _is_of_size(finding: Finding) -> bool:
    measured = finding.utilisation is not None or re.search(r"12811-1 [45]\.", finding.clause)
    return bool(measured) and not is_structural(finding)


def by_topic(findings: Sequence[Finding]) -> list[tuple[str, list[Finding]]]:
    """The worst finding of each check. A size at its limit is kept apart from a strength at its limit."""
    worst: dict[str, Finding] = {}
    for finding in worst_first(findings):
        worst.setdefault(finding.check, finding)
    sizes = [each for each in worst.values() if _is_of_size(each)]
    strengths = [each for each in worst.values() if each not in sizes]
    return [
        (topic, found)
        for topic, found in (("Strength and stability", strengths), ("Geometry and materials", sizes))
        if found
    ]


def name_if_several(report: Report, name: str) -> Iterator[Flowable]:
    if len(report.structures) > 1:
        yield paragraph(name, "heading")
