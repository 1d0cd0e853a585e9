"""A chapter for each study that is issued with the calculations."""

from collections.abc import Iterator

from reportlab.platypus import Flowable

from ...solver.report import Report
from ...solver.studies import Proposals, Study, adopted
from ..pages import Cell, Strong, paragraph, table
from ..palette import FAIL

_FIGURES = ("No.", "Lift", "Level", "Ties in", "Added", "Highest", "Utilisation")


def _chapter(study: Study, report: Report) -> Iterator[Flowable]:
    summary = study.summary
    yield paragraph(summary.headline, "lead")
    if number := adopted(study, report.scheme):
        yield paragraph(f"These calculations are of the scheme with no. {number} applied.", "lead")
    elif isinstance(study, Proposals) and study.offers:
        yield paragraph("None has been applied: the other chapters are of the scheme as it was given.", "lead")
    if summary.rows:
        lengths = (max(len(row[place]) for row in summary.rows) for place in range(len(summary.columns)))
        columns = [
            ((">" if heading.startswith(_FIGURES) else "") + heading, min(max(length, 0.7 * len(heading), 5), 55))
            for heading, length in zip(summary.columns, lengths, strict=True)
        ]
        rows: list[list[Cell]] = [
            [
                Strong(cell, FAIL) if place in summary.failing and at < len(row) - 1 else cell
                for at, cell in enumerate(row)
            ]
            for place, row in enumerate(summary.rows)
        ]
        yield table(columns, rows)
    yield from (paragraph(note) for note in summary.notes)


def study_chapters(report: Report) -> Iterator[tuple[str, Iterator[Flowable]]]:
    for study in report.studies:
        summary = study.summary
        yield summary.title + (f" ({summary.clause})" if summary.clause else ""), _chapter(study, report)
