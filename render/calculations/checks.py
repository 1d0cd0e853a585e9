"""Each check with its working, and everything that does not pass."""

from collections.abc import Iterator
from itertools import zip_longest

from reportlab.platypus import Flowable, KeepTogether, Spacer

from ...model.findings import Finding
from ...solver.report import Report
from ..pages import INK, SHADE, Strong, formula, paragraph, table
from ..summaries import failures
from .wording import by_topic, result, use

MOST_COMPONENTS = 200


def _bar(finding: Finding) -> Flowable:
    row = [Strong(finding.title, INK), finding.clause, Strong(use(finding.utilisation)), result(finding.status)]
    made = table([("", 5), ("", 6), (">", 1.2), (">", 2.4)], [row], size=8.2, padding=3)
    made.setStyle([("BACKGROUND", (0, 0), (-1, -1), SHADE)])
    return made


def _working(finding: Finding) -> Iterator[Flowable]:
    yield _bar(finding)
    yield paragraph(finding.message)
    where = (("Governing component", next(iter(finding.components), "")), ("Combination", finding.combination))
    if any(value for _, value in where):
        yield paragraph("  ".join(f"{label}: {value}." for label, value in where if value), "small")
    yield from map(formula, finding.working)
    yield Spacer(0, 8)


def workings(report: Report) -> Iterator[Flowable]:
    yield paragraph("Each check is made on every component that it applies to, and shown for the one that governs.")
    for name in dict.fromkeys([*(each.name for each in report.structures), ""]):
        for topic, findings in by_topic([finding for finding in report.findings if finding.structure == name]):
            heading = [
                paragraph(f"{name}: {topic.lower()}" if name and len(report.structures) > 1 else topic, "heading")
            ]
            for finding in sorted(findings, key=lambda finding: finding.check):
                yield KeepTogether([*heading, *_working(finding)])
                heading = []


def _components(report: Report, finding: Finding) -> Iterator[Flowable]:
    """The worst first, down each of three columns."""
    own: dict[str, float] = {}
    for each in report.verifications:
        if (each.rule.check, each.structure) == (finding.check, finding.structure):
            own |= zip(each.components, each.utilisation.tolist(), strict=True)
    cells = [(name, use(own[name]) if name in own else "") for name in finding.components[:MOST_COMPONENTS]]
    depth = -(-len(cells) // 3)
    columns = (cells[place * depth : (place + 1) * depth] for place in range(3))
    rows = [[cell for pair in row for cell in pair] for row in zip_longest(*columns, fillvalue=("", ""))]
    yield table([("Component", 7), (">Use", 1)] * 3, rows, size=6.2, padding=0.6)
    if more := len(finding.components) - len(cells):
        yield paragraph(f"And {more} more, which the appendix lists on request.", "small")


def shortcomings(report: Report) -> Iterator[Flowable]:
    for status, heading in (("fail", "Failures"), ("not-checked", "Not checked"), ("warning", "Warnings")):
        yield paragraph(heading, "heading")
        findings = failures(report) if status == "fail" else [each for each in report.findings if each.status == status]
        if not findings:
            yield paragraph("None.")
        for finding in findings:
            name = f"{finding.structure}: " if finding.structure and len(report.structures) > 1 else ""
            advice = [paragraph(f"What to do: {finding.advice}")] if finding.advice else []
            yield KeepTogether([_bar(finding), paragraph(name + finding.message), *advice])
            if status == "fail" and finding.components:
                yield from _components(report, finding)
            yield Spacer(0, 5)
