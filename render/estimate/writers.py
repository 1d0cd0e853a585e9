"""Writes tables as CSV, as xlsx with live formulae, and as PDF."""

import csv
import datetime
import io
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

import xlsxwriter
from reportlab.platypus import Flowable
from xlsxwriter.format import Format
from xlsxwriter.utility import xl_rowcol_to_cell

from ...solver.report import Report
from .. import pages
from ..fonts import one_line
from ..palette import FAIL
from ..stamp import stamp
from .tables import Column, Live, Row, Table, Value, value_of, without

HEADING_ROW = 4  # from 0, below the job, the verdict and the fingerprint


def _inert(value: Value) -> Value:
    """A spreadsheet runs CSV text that starts like a formula, unless an apostrophe comes first."""
    if isinstance(value, str):
        text = one_line(value)
        return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text
    return None if value is None else round(value, 4)


def write_csv(path: Path, report: Report, table: Table) -> None:
    """Headings and items alone, so that a column can be summed. The mark at the start tells Excel it is UTF-8."""
    mark = stamp(report)
    verdict = "pass" if mark.verdict == "pass" else mark.words
    with path.open("w", encoding="utf-8-sig", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow([*(column.key for column in table.columns), "design_verdict", "source"])
        writer.writerows([*(_inert(value_of(cell)) for cell in row), verdict, mark.origin] for row in table.rows)


def _decimals(value: Value, column: Column) -> int:
    """A count is whole, but an area in the same column is not."""
    if isinstance(value, int) and column.key in ("value", "quantity"):
        return 0
    return 1 if column.decimals == 0 and isinstance(value, float) and value % 1 else column.decimals or 0


def write_xlsx(path: Path, report: Report, tables: Sequence[Table]) -> None:
    stream = io.BytesIO()
    mark = stamp(report)
    project = report.scheme.project
    book = xlsxwriter.Workbook(stream, {"in_memory": True})

    @cache
    def style(**properties: Any) -> Format:
        return book.add_format(properties)

    for table in tables:
        sheet = book.add_worksheet(table.title)
        job = ", ".join(filter(None, (project.title, project.reference)))
        sheet.write_string(
            0, 0, one_line(f"{table.title}: {job}" if job else table.title), style(bold=True, font_size=13)
        )
        sheet.write_string(1, 0, mark.words, style(bold=True, font_color=mark.colour))
        sheet.write_string(2, 0, mark.origin, style(font_color="#555555"))
        for x, column in enumerate(table.columns):
            side = "left" if column.decimals is None else "right"
            sheet.write_string(
                HEADING_ROW, x, one_line(column.title), style(bold=True, bg_color=pages.SHADE, align=side)
            )
            sheet.set_column(x, x, max(column.width, len(column.title)) + 3)
        last = HEADING_ROW + len(table.rows)
        for y, row in enumerate([*table.rows, *table.totals], HEADING_ROW + 1):
            for x, (cell, column) in enumerate(zip(row, table.columns, strict=True)):
                value = value_of(cell)
                number = f"#,##0.{'0' * _decimals(value, column)}".rstrip(".")
                side = "left" if column.decimals is None else "right"
                look = style(bold=y > last, top=int(y == last + 1), num_format=number, align=side)
                if isinstance(cell, Live) and cell.name:
                    book.define_name(cell.name, f"='{table.title}'!{xl_rowcol_to_cell(y, x, True, True)}")
                if isinstance(cell, Live) and cell.formula:
                    formula = cell.formula.format(row=y + 1, first=HEADING_ROW + 2, last=last + 1)
                    sheet.write_formula(y, x, f"={formula}", look, value)  # pyright: ignore[reportArgumentType]
                elif isinstance(value, str):
                    sheet.write_string(y, x, one_line(value), look)
                else:
                    sheet.write(y, x, value, look)
        for y, note in enumerate(table.notes, last + len(table.totals) + 2):
            sheet.write_string(y, 0, one_line(note))
        sheet.freeze_panes(HEADING_ROW + 1, 0)
        sheet.repeat_rows(0, HEADING_ROW)
        sheet.set_paper(9)
        sheet.fit_to_pages(1, 0)
    book.close()
    path.write_bytes(stream.getvalue())


def printed(row: Row, columns: Sequence[Column]) -> Iterator[str]:
    for value, column in zip(map(value_of, row), columns, strict=True):
        yield value or "" if value is None or isinstance(value, str) else f"{value:,.{_decimals(value, column)}f}"


def write_pdf(path: Path, report: Report, name: str, tables: Sequence[Table], warning: str = "") -> None:
    project = report.scheme.project
    job = (
        ("Project", project.title),
        ("Client", project.client),
        ("Site", project.site),
        ("Date", datetime.date.today().isoformat()),
    )
    story: list[Flowable] = [pages.paragraph(name, "title")]
    story += [pages.paragraph(f"{label}: {text}") for label, text in job if text]
    story += [pages.banner(warning, FAIL)] if warning else []
    # An item's name gives its length, as the yard says it.
    for number, table in enumerate(without(each, "length_m", "catalogue_code") for each in tables):
        columns = [
            ((">" if column.decimals is not None else "") + column.title, column.width) for column in table.columns
        ]
        rows: list[Sequence[pages.Cell]] = [list(printed(row, table.columns)) for row in table.rows]
        rows += [[pages.Strong(text) for text in printed(row, table.columns)] for row in table.totals]
        story += [pages.Section(table.title, f"table{number}"), pages.table(columns, rows, size=7.2)]
        story += [pages.paragraph(note, "small") for note in table.notes]
    pages.write_document(path, report, name, story)
