"""What the papers share: their heading, and the spaces that are filled in by hand."""

from collections.abc import Iterable, Iterator, Sequence

from reportlab.lib.units import mm
from reportlab.platypus import Flowable, KeepTogether, LongTable, Spacer

from ...solver.report import Report
from ..pages import HAIRLINE, Cell, Section, Strong, banner, paragraph, table
from ..stamp import stamp

Paper = Iterator[Flowable]
BOX = "☐"
SIZE = 8.0


def room_to_write(millimetres: float = 7.0) -> Flowable:
    return Spacer(0, millimetres * mm)


def form(columns: Sequence[tuple[str, float]], rows: Iterable[Sequence[Cell]], size: float = SIZE) -> LongTable:
    """A table that is ruled both ways, to write in."""
    made = table(columns, rows, size)
    made.setStyle([("GRID", (0, 0), (-1, -1), 0.4, HAIRLINE)])
    return made


def heading(report: Report, title: str) -> Paper:
    """With the warning, if the design is not one to build."""
    mark = stamp(report)
    project = report.scheme.project
    yield Section(title, title)
    yield from (banner(words, colour) for words, colour in mark.warnings)
    design = ", ".join(filter(None, (project.reference, project.revision_words, f"scheme {mark.fingerprint}")))
    rows: list[list[Cell]] = [
        [Strong("Project"), project.title or room_to_write(5), Strong("Design"), design],
        [Strong("Site"), project.site or room_to_write(5), Strong("Status"), mark.status],
        [Strong("Client"), project.client or room_to_write(5), Strong("Company"), project.company],
    ]
    yield form([("", 1), ("", 4.4), ("", 1.2), ("", 4)], rows)


def signatures(*roles: str) -> Flowable:
    """Always blank: a name in the scheme is that of a designer or a checker, not of whoever is on site."""
    columns = [("", 1.8), ("Name", 2.6), ("Position and company", 2.8), ("Signature", 2.6), ("Date and time", 1.8)]
    rows = [[Strong(role), room_to_write(9), "", "", ""] for role in roles]
    return KeepTogether([room_to_write(2), form(columns, rows)])


def ticks(title: str, items: Iterable[str]) -> Paper:
    yield paragraph(title, "heading")
    yield table([("", 1), ("", 36)], [[BOX, item] for item in items], SIZE, padding=1.6)
