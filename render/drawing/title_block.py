"""A sheet's border and its right-hand strip: legend, key notes, verdict, revisions and title block."""

import datetime
import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from PIL import Image, ImageOps

from ...model.errors import InputError
from ...model.scheme import Scheme
from ...model.scheme.project import Project
from ...model.scheme.scheme import LOGO
from ...model.signing import Standing
from ..fonts import wrap
from ..stamp import Stamp
from .pens import BORDER, CAPTION, NOTE, RULE
from .shapes import XY, Box, Fill, Lines, Pen, Picture, Shape, Symbol, Text, View, filled, polyline
from .symbols import SYMBOLS
from .view_builder import LEADING, ViewBuilder

STRIP = 84.0
SMALL = 2.2
MOST_REVISIONS = 5
_BOXES = {"designer": "Drawn", "checker": "Checked", "approver": "Approved"}


def border(size: XY) -> Box:
    """With the wider margin for filing on the left."""
    return Box(15.0, 10.0, size[0] - 10, size[1] - 10)


def drawing_area(size: XY) -> Box:
    edge = border(size)
    return edge._replace(right=edge.right - STRIP).grown(-4)


@dataclass(frozen=True)
class Logo:
    png: bytes
    aspect: float

    def within(self, box: Box) -> Picture:
        """As large as fits, at the box's left."""
        width = min(box.width, box.height * self.aspect)
        bottom = box.bottom + (box.height - width / self.aspect) / 2
        return Picture(Box(box.left, bottom, box.left + width, bottom + width / self.aspect), self.png)


def logo_of(scheme: Scheme) -> Logo | None:
    if not scheme.project.logo or scheme.lacks(LOGO):
        return None
    try:
        with Image.open(io.BytesIO(scheme.logo_image), formats=("PNG", "JPEG")) as opened:
            image = ImageOps.exif_transpose(opened).convert("RGBA")
    except (OSError, ValueError, Image.DecompressionBombError):
        raise InputError(
            f"project.logo: '{scheme.project.logo}' cannot be read as a PNG or JPEG picture. "
            "Give its path from the scheme's folder, or leave the key out."
        ) from None
    image.thumbnail((600, 600))
    stream = io.BytesIO()
    Image.alpha_composite(Image.new("RGBA", image.size, "white"), image).convert("RGB").save(stream, "PNG")
    return Logo(stream.getvalue(), image.width / image.height)


@dataclass
class _Strip:
    """Filled with rows from the bottom up."""

    builder: ViewBuilder
    left: float
    level: float

    def _close(self, height: float) -> None:
        self.level += height
        self.builder.add(polyline(RULE, [(self.left, self.level), (self.left + STRIP, self.level)]))

    def row(self, *cells: tuple[str, str, float], size: float = 2.5, bold: bool = False, most: int = 2) -> None:
        """Cells of caption, value and share of the width."""
        counts = [len(wrap(value, STRIP * share - 3, size, bold, most)) for _, value, share in cells]
        captioned = any(caption for caption, _, _ in cells)
        height = 1.2 + 2.8 * captioned + max(1, *counts) * size * LEADING
        x = self.left
        top = self.level + height
        for caption, value, share in cells:
            if caption:
                self.builder.add(Text(CAPTION, (x + 1.5, top - 1.8), caption, 1.9))
            first = Text(NOTE, (x + 1.5, top - 0.7 - 2.8 * captioned - size * 0.65), value, size, bold=bold)
            self.builder.paragraph(first, STRIP * share - 3, most)
            self.builder.add(polyline(RULE, [(x, self.level), (x, top)]))
            x += STRIP * share
        self._close(height)

    def company(self, name: str, logo: Logo | None) -> None:
        x = self.left + 1.5
        if logo:
            picture = logo.within(Box(x, self.level + 1.5, x + 32, self.level + 12.5))
            self.builder.add(picture)
            x = picture.box.right + 3
        width = self.left + STRIP - x - 1.5
        lines = len(wrap(name, width, 3.0, True, 3))
        self.builder.paragraph(Text(NOTE, (x, self.level + 5 + 2 * lines), name, 3.0, bold=True), width, 3)
        self._close(14)

    def _banner(self, words: str, colour: str, *, solid: bool) -> None:
        size, pen = (3.4, Pen("VERDICT", colour="#ffffff")) if solid else (2.5, Pen("VERDICT", colour=colour))
        height = 3 + len(wrap(words, STRIP - 4, size, True)) * size * LEADING
        if solid:
            box = Box(self.left, self.level, self.left + STRIP, self.level + height)
            self.builder.add(filled(Pen("VERDICT", colour=colour), box.corners))
        at = (self.left + STRIP / 2, self.level + height - 1.5 - size * 0.65)
        self.builder.paragraph(Text(pen, at, words, size, "centre", True), STRIP - 4)
        self._close(height)

    def verdict(self, stamp: Stamp) -> None:
        if stamp.highest:
            self.row(("", stamp.highest.sentence, 1.0), size=SMALL)
        for banner in stamp.banners:
            self._banner(*banner, solid=banner in stamp.warnings)

    def revisions(self, project: Project) -> None:
        rows = [(each.mark, each.date, each.description, each.by) for each in project.revision[-MOST_REVISIONS:]]
        shares = (0.11, 0.21, 0.55, 0.13)
        self.row(*zip([""] * 4, ("Rev", "Date", "Description", "By"), shares, strict=True), size=1.9, bold=True)
        for values in rows or [("",) * 4]:
            self.row(*zip([""] * 4, values, shares, strict=True), size=SMALL, most=2 if len(rows) < 4 else 1)


def _legend_entries(views: Iterable[View]) -> dict[str, Shape]:
    entries: dict[str, Shape] = {}
    for shape in (shape for view in views for shape in view.shapes):
        if isinstance(shape, Symbol):
            entries[SYMBOLS[shape.name][0]] = shape
        elif isinstance(shape, Lines | Fill) and shape.pen.legend:
            entries[shape.pen.legend] = shape
    return dict(sorted(entries.items(), key=lambda entry: (type(entry[1]).__name__ != "Lines", entry[0])))


def draw_legend(builder: ViewBuilder, views: Iterable[View], space: Box) -> float:
    """Gives the level below it."""
    entries = _legend_entries(views)
    if not entries:
        return space.top
    rows = (len(entries) + 1) // 2
    pitch = min(4.2, (space.height - 7) / rows)
    builder.add(Text(NOTE, (space.left, space.top - 2), "Legend", 3.0, bold=True))
    for number, (words, shape) in enumerate(entries.items()):
        x, y = space.left + number // rows * 36, space.top - 7 - number % rows * pitch
        if isinstance(shape, Symbol):
            builder.add(replace(shape, at=(x + 3.5, y), angle=0.0))
        elif isinstance(shape, Fill):
            builder.add(filled(shape.pen, Box(x, y - 1.1, x + 7, y + 1.1).corners))
        elif isinstance(shape, Lines):
            builder.add(polyline(shape.pen, [(x, y), (x + 7, y)]))
        builder.paragraph(Text(NOTE, (x + 8.5, y), words, SMALL), 26.5 if number < rows else 35, 1)
    return space.top - 8 - rows * pitch


def _register(titles: Sequence[str]) -> Iterator[str]:
    for title, same in groupby(enumerate(titles, 1), key=lambda entry: entry[1]):
        first, *others = (number for number, _ in same)
        yield f"{first} to {others[-1]}:  {title}" if others else f"{first}:  {title}"


def _signing_box(standing: Standing) -> tuple[str, str]:
    """Its caption and its words. A checker's or an approver's name never stands alone, as if it were a signature."""
    caption = _BOXES[standing.role]
    if standing.state == "lapsed":
        return caption, "LAPSED"
    if standing.signature:
        return f"{caption} {standing.signature.date[:10]}", standing.name
    if standing.name and standing.role != "designer":
        return caption, f"Not signed: {standing.name}"
    return caption, standing.name


@dataclass(frozen=True)
class SheetBorder:
    """What the sheets of one set share."""

    project: Project
    logo: Logo | None
    stamp: Stamp
    paper: str
    size: XY
    notes: Sequence[str]
    titles: Sequence[str]

    def _title_block(self, strip: _Strip, number: int, title: str, views: Sequence[View]) -> None:
        project = self.project
        latest = self.project.revision[-1] if self.project.revision else None
        scales = {view.scale for view in views if view.scale}
        scale = f"1:{min(scales)}" if len(scales) == 1 and all(view.scale for view in views) else "As shown"
        date = latest.date if latest and latest.date else datetime.date.today().isoformat()
        sheet = ("Sheet", f"{number} of {len(self.titles)}", 0.27)
        strip.row(
            ("Number", project.reference, 0.56), sheet, ("Revision", latest.mark if latest else "", 0.17), bold=True
        )
        strip.row(
            ("Status", self.stamp.status, 0.42),
            ("Scale", f"{scale} at {self.paper}" if scales else "Not to scale", 0.31),
            ("Date", date, 0.27),
        )
        strip.row(*((*_signing_box(each), 1 / 3) for each in self.stamp.standings), size=SMALL, most=3)
        strip.row(("Drawing", title, 1.0), size=2.8, bold=True)
        strip.row(("Client", project.client, 0.5), ("Site", project.site, 0.5), size=SMALL, most=3)
        long = len(project.title) > 90
        strip.row(("Project", project.title, 1.0), size=SMALL if long else 3.0, bold=not long, most=7)
        if project.company or self.logo:
            strip.company(project.company, self.logo)

    def round(self, number: int, title: str, views: Sequence[View]) -> tuple[Shape, ...]:
        builder = ViewBuilder()
        edge = border(self.size)
        strip = _Strip(builder, edge.right - STRIP, edge.bottom)
        self._title_block(strip, number, title, views)
        strip.verdict(self.stamp)
        strip.revisions(self.project)
        space = Box(strip.left, strip.level, edge.right, edge.top).grown(-2.5)
        level = draw_legend(builder, views, space)
        heading = "Key notes"
        notes = [*self.notes, "Read with the general notes and the calculations."]
        if number == 1:
            heading = "Sheets in this set"
            notes = list(_register(self.titles))
        heights = [len(wrap(note, space.width, SMALL)) * SMALL * LEADING + 1.5 for note in notes]
        if level - sum(heights) - 7 < space.bottom:
            # Some of the notes would pass for all of them.
            notes, heights = (notes[-1:] if number > 1 else []), heights[-1:]
        if notes and level - sum(heights) - 7 >= space.bottom:
            builder.add(Text(NOTE, (space.left, level - 2), heading, 3.0, bold=True))
            level -= 7
            for note in notes:
                level -= builder.paragraph(Text(NOTE, (space.left, level), note, SMALL), space.width) + 1.5
        builder.add(polyline(BORDER, edge.corners, closed=True))
        builder.add(polyline(BORDER, [(strip.left, edge.bottom), (strip.left, edge.top)]))
        builder.add(Text(CAPTION, (edge.right, edge.bottom - 2.5), self.stamp.origin, SMALL, "right"))
        return tuple(builder.shapes)
