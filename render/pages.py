"""A4 documents. Text reaches reportlab only through here, where it is kept from being read as markup."""

import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from pathlib import Path
from typing import Any
from xml.sax.saxutils import escape

import numpy as np
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, CondPageBreak, Flowable, Frame, LongTable, PageTemplate, Paragraph

from ..solver.report import Report
from .drawing.pdf import replay
from .drawing.shapes import Box, View
from .drawing.title_block import logo_of
from .fonts import font, one_line, text_width, wrap
from .stamp import stamp

LEFT, WIDTH = 20 * mm, 175 * mm
BOTTOM, HEIGHT = 17 * mm, 254 * mm
INK, SHADE, HAIRLINE = "#1c2f4a", "#eef1f5", "#c5cbd3"
_PADDING = 2.5
_MOST_LINES = 45
_SYMBOL = re.compile(r"(?<!\w)([^\W\d_])_([^\W_]{1,4}(?:,[^\W_]{1,3})*)(?!\w)")
_COMPONENT = re.compile(r"/[a-z][a-z-]{2,}/")

_STYLES: dict[str, dict[str, Any]] = {
    "title": {"fontSize": 16, "spaceAfter": 5, "textColor": INK},
    "section": {"fontSize": 13, "spaceBefore": 14, "spaceAfter": 6, "textColor": INK, "keepWithNext": 1},
    "heading": {"fontSize": 9.5, "spaceBefore": 9, "spaceAfter": 3, "textColor": INK, "keepWithNext": 1},
    "body": {"fontSize": 8.5, "spaceAfter": 4},
    "lead": {"fontSize": 8.5, "spaceAfter": 4, "keepWithNext": 1},
    "item": {"fontSize": 8.5, "spaceAfter": 2.5, "leftIndent": 10, "bulletFontSize": 8.5},
    "working": {"fontSize": 8.2, "spaceAfter": 2, "leftIndent": 20, "firstLineIndent": -10},
    "comment": {"fontSize": 8.5, "spaceAfter": 2},
    "comment by": {"fontSize": 7.2, "spaceBefore": 2, "textColor": INK, "keepWithNext": 1},
    "reply": {"fontSize": 8.5, "spaceAfter": 2, "leftIndent": 20},
    "reply by": {"fontSize": 7.2, "spaceBefore": 3, "leftIndent": 20, "textColor": INK, "keepWithNext": 1},
    "small": {"fontSize": 7.2, "spaceBefore": 2, "spaceAfter": 3, "textColor": "#444444"},
}


@cache
def _style(name: str) -> ParagraphStyle:
    values = _STYLES[name]
    face = font(bold=name in ("title", "section", "heading", "comment by", "reply by"))
    return ParagraphStyle(name, fontName=face, bulletFontName=face, leading=1.32 * values["fontSize"], **values)


def paragraph(text: str, style: str = "body") -> Paragraph:
    return Paragraph(escape(one_line(text)), _style(style), bulletText="•" if style == "item" else None)


def formula(text: str, style: str = "working") -> Paragraph:
    """As a paragraph, with the subscripts of symbols such as M_pl,d set low. A component's id is left alone."""
    words = escape(one_line(text)).split()
    lowered = (
        word if _COMPONENT.search(word) else _SYMBOL.sub(r'\1<sub rise="1.8" size="6.2">\2</sub>', word)
        for word in words
    )
    return Paragraph(" ".join(lowered), _style(style))


class Section(Paragraph):
    """A heading that is bookmarked, and whose page number the contents can show."""

    def __init__(self, title: str, key: str) -> None:
        super().__init__(escape(one_line(title)), _style("section"))
        self.title = one_line(title)
        self.key = key


class PageNumber(Flowable):
    """Of a later Section. It is a form that is filled in at the end, which saves laying out the document twice."""

    def __init__(self, key: str) -> None:
        super().__init__()
        self.key = key
        self.width = 20
        self.height = 9

    def draw(self) -> None:
        self.canv.linkRect("", self.key, (-WIDTH + 30, -2, 20, 11), relative=1, thickness=0)
        self.canv.doForm(self.key)


class Figure(Flowable):
    def __init__(self, view: View) -> None:
        super().__init__()
        self.view = view
        self.width = view.box.width * mm
        self.height = (view.box.height + 3) * mm
        self.hAlign = "CENTER"
        self.keepWithNext = True

    def draw(self) -> None:
        replay(self.canv, self.view.shapes, (-self.view.box.left, 1 - self.view.box.bottom))


@dataclass(frozen=True)
class Strong:
    """A cell in bold."""

    text: str
    colour: str = "#000000"


Cell = str | Strong | Flowable


def _widths(
    columns: Sequence[tuple[str, float]], rows: Sequence[Sequence[Cell]], size: float, width: float
) -> list[float]:
    """In their shares, except that a narrow column takes from the others until no word in it is broken."""
    shares = np.array([share for _, share in columns]) * width / sum(share for _, share in columns)
    needs = np.zeros(len(columns))
    for row in rows:
        for x, cell in enumerate(row):
            if not isinstance(cell, Flowable):
                text, bold = _text_of(cell)
                needs[x] = max([needs[x], *(text_width(word, size, bold) for word in text.split())])
    needs = np.minimum(needs + 2 * _PADDING + _indents(columns) + 0.1, 0.14 * width)
    short, spare = np.maximum(needs - shares, 0), np.maximum(shares - needs, 0)
    return (shares + short - spare * short.sum() / spare.sum() if spare.sum() > short.sum() else shares).tolist()


def _text_of(cell: str | Strong) -> tuple[str, bool]:
    return (cell.text, True) if isinstance(cell, Strong) else (cell, False)


def _indents(columns: Sequence[tuple[str, float]]) -> list[float]:
    """Words must not touch the figures on their left."""
    right = [heading.startswith(">") for heading, _ in columns]
    return [6.0 if before and not this else 0.0 for before, this in pairwise([False, *right])]


def table(
    columns: Sequence[tuple[str, float]],
    rows: Iterable[Sequence[Cell]],
    size: float = 7.5,
    width: float = WIDTH,
    padding: float = 2.0,
) -> LongTable:
    """Each column is a heading and a share of the width. A heading that starts with '>' is set to the right."""
    headed = any(heading.strip(">") for heading, _ in columns)
    rows = [*([[Strong(heading.lstrip(">"), INK) for heading, _ in columns]] if headed else []), *rows]
    widths = _widths(columns, rows, size, width)
    indents = _indents(columns)
    style: list[tuple[Any, ...]] = [
        ("FONT", (0, 0), (-1, -1), font(), size, 1.22 * size),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("LINEBELOW", (0, 0), (-1, -1), 0.3, HAIRLINE),
        *((side, (0, 0), (-1, -1), _PADDING) for side in ("LEFTPADDING", "RIGHTPADDING")),
        *((side, (0, 0), (-1, -1), padding) for side in ("TOPPADDING", "BOTTOMPADDING")),
        *(("ALIGN", (x, 0), (x, -1), "RIGHT") for x, (heading, _) in enumerate(columns) if heading.startswith(">")),
        *([("BACKGROUND", (0, 0), (-1, 0), SHADE)] if headed else []),
    ]
    style += [("LEFTPADDING", (x, 0), (x, -1), _PADDING + indent) for x, indent in enumerate(indents) if indent]
    data = []
    for y, row in enumerate(rows):
        cells: list[str | Flowable] = []
        for x, cell in enumerate(row):
            if isinstance(cell, Flowable):
                cells.append(cell)
                continue
            if isinstance(cell, Strong):
                style += [("FONTNAME", (x, y), (x, y), font(True)), ("TEXTCOLOR", (x, y), (x, y), cell.colour)]
            text, bold = _text_of(cell)
            cells.append("\n".join(wrap(text, widths[x] - 2 * _PADDING - indents[x], size, bold, _MOST_LINES)))
        data.append(cells)
    return LongTable(data or [[""] * len(columns)], widths, style=style, repeatRows=int(headed), spaceAfter=5)


def banner(words: str, colour: str) -> LongTable:
    made = table([("", 1)], [[Strong(words, "#ffffff")]], size=10.5, padding=5)
    made.setStyle([("BACKGROUND", (0, 0), (-1, -1), colour), ("ALIGN", (0, 0), (-1, -1), "CENTER")])
    return made


class _Document(BaseDocTemplate):
    def __init__(self, path: Path, report: Report, name: str) -> None:
        self.name = name
        self.project = report.scheme.project
        self.stamp = stamp(report)
        self.logo = logo_of(report.scheme)
        self.places = {}
        frame = Frame(LEFT, BOTTOM, WIDTH, HEIGHT, 0, 0, 0, 0)
        super().__init__(
            str(path),
            pagesize=A4,
            pageTemplates=[PageTemplate("page", [frame], onPage=self._margins)],
            title=one_line(f"{name}: {self.project.title}" if self.project.title else name),
            author=one_line(self.project.company),
            creator="Kentledge",
            initialFontName=font(),
        )

    def afterFlowable(self, flowable: Flowable) -> None:
        if isinstance(flowable, Section):
            self.places[flowable.key] = self.page
            self.canv.bookmarkPage(flowable.key)
            self.canv.addOutlineEntry(flowable.title, flowable.key)

    def _margins(self, canvas: Canvas, _: object) -> None:
        project = self.project
        right = LEFT + WIDTH
        top = BOTTOM + HEIGHT + 3 * mm
        start = LEFT
        if self.logo:
            box = self.logo.within(Box(LEFT, top + 1.5 * mm, LEFT + 30 * mm, top + 11.5 * mm)).box
            canvas.drawImage(ImageReader(io.BytesIO(self.logo.png)), box.left, box.bottom, box.width, box.height)
            start = box.right + 3 * mm
        number = ", ".join(filter(None, (project.reference, project.revision_words)))
        lines = (
            (project.company, self.name, top + (6.5 if project.company or number else 2.2) * mm, True),
            (project.title, number, top + 2.2 * mm, False),
        )
        canvas.setFillColor(INK)
        for left_words, right_words, level, bold in lines:
            canvas.setFont(font(bold), 8)
            canvas.drawString(start, level, "".join(wrap(left_words, right - start - 62 * mm, 8, bold, 1)))
            canvas.drawRightString(right, level, "".join(wrap(right_words, 58 * mm, 8, bold, 1)))
        canvas.setStrokeColor(HAIRLINE)
        canvas.lines([(LEFT, level, right, level) for level in (top, BOTTOM - 2 * mm)])
        canvas.setFont(font(), 7)
        canvas.drawString(LEFT, 10.5 * mm, self.stamp.origin)
        canvas.drawRightString(right - 11.5, 10.5 * mm, f"Page {self.page} of")
        canvas.doForm("count")
        for line, (words, colour) in enumerate(self.stamp.warnings):
            bottom = (9 - 5 * line) * mm
            canvas.setFillColor(colour)
            canvas.rect(LEFT + 58 * mm, bottom, 93 * mm, 4.8 * mm, stroke=0, fill=1)
            canvas.setFillColor("#ffffff")
            canvas.setFont(font(True), 7.5)
            canvas.drawCentredString(LEFT + 104.5 * mm, bottom + 1.5 * mm, words)

    def write(self, story: list[Flowable]) -> None:
        document = self

        class Numbering(Canvas):
            def save(self) -> None:
                forms = [(key, 20 - text_width(str(page), 8.5), 0, 8.5, page) for key, page in document.places.items()]
                for key, x, y, size, number in [*forms, ("count", LEFT + WIDTH - 9, 10.5 * mm, 7, document.page)]:
                    self.beginForm(key)
                    self.setFont(font(), size)
                    self.setFillColor(INK)
                    self.drawString(x, y, str(number))
                    self.endForm()
                super().save()

        self.build(story, canvasmaker=Numbering)


def write_document(path: Path, report: Report, name: str, story: Iterable[Flowable]) -> None:
    """Every page carries the job, the version, the fingerprint, a verdict that is not a pass and any lapse."""
    flowing: list[Flowable] = []
    for flowable in story:
        # Kept with its heading, a whole table would move to the next page. Its first rows are enough.
        if isinstance(flowable, LongTable) and flowing and flowing[-1].getKeepWithNext():
            start = len(flowing)
            while start and flowing[start - 1].getKeepWithNext():
                start -= 1
                flowing[start].keepWithNext = False  # pyright: ignore[reportAttributeAccessIssue]
            flowing.insert(start, CondPageBreak(40 * mm))
        flowing.append(flowable)
    _Document(path, report, name).write(flowing)
