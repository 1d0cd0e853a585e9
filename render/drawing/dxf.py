"""The drawings as DXF. Model space stands alone, since some programs show nothing else. Each sheet is a layout."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ezdxf import units
from ezdxf.document import Drawing
from ezdxf.filemanagement import new

from ...solver.report import Report
from ..stamp import Stamp, stamp
from .dxf_entities import Target, set_up_styles
from .notes import note_columns
from .pens import NOTE
from .plans import site_plan
from .screen import without_tints
from .shapes import XY, Box, Dimension, Pen, Sheet, Text, View
from .title_block import STRIP, draw_legend
from .view_builder import ViewBuilder

_GAP = 20.0  # mm on paper
_HEADING_WIDTH = 220.0
_NOTES_HEIGHT = 200.0


def _usual_scale(views: Iterable[View]) -> int:
    """That of the plans and the elevations."""
    counts: Counter[int] = Counter()
    for view in views:
        if view.scale and view.title.startswith(("Setting-out", "Plan", "Elevation")):
            counts[view.scale] += sum(isinstance(shape, Dimension) for shape in view.shapes)
    return counts.most_common(1)[0][0]


def _verdict_lines(mark: Stamp, size: float) -> Iterator[Text]:
    return (Text(Pen("VERDICT", colour=colour), (0, 0), words, size, bold=True) for words, colour in mark.banners)


def _stacked(lines: Iterable[Text]) -> View:
    builder = ViewBuilder()
    level = 0.0
    for line in lines:
        level -= builder.paragraph(replace(line, at=(0.0, level - line.size / 2)), _HEADING_WIDTH, 3) + 1
    return builder.view()


def _heading(report: Report, mark: Stamp) -> View:
    project = report.scheme.project
    facts = {
        "Number": project.reference,
        "Revision": project.revision[-1].mark if project.revision else "",
        "Status": mark.status,
        "Client": project.client,
        "Site": project.site,
        "Company": project.company,
        "Map grid": project.map_grid,
    }
    lines = [*(f"{name}: {value}" for name, value in facts.items() if value), mark.origin]
    title = Text(NOTE, (0, 0), project.title, 6.0, bold=True)
    return _stacked([title, *_verdict_lines(mark, 6.0), *(Text(NOTE, (0, 0), line, 3.0) for line in lines)])


def _legend(views: Iterable[View]) -> View:
    builder = ViewBuilder()
    draw_legend(builder, views, Box(0, 0, STRIP, _NOTES_HEIGHT))
    return ViewBuilder(list(without_tints(builder.shapes, swatches=True))).view()


def _draw(model: Target, view: View, top_left: XY, scale: float) -> Target:
    origin = (top_left[0] - view.box.left * scale, top_left[1] - view.box.top * scale)
    placed = replace(model, origin=origin, scale=scale)
    placed.replay(without_tints(view.shapes))
    return placed


def _draw_row(model: Target, views: Sequence[View], top_left: XY) -> tuple[list[Target], Box]:
    """Side by side and at full size. Gives where each view went, and the space that they took."""
    (x, y) = top_left
    placed = []
    bottom = top_left[1]
    for view in views:
        scale = view.scale or model.scale
        placed.append(_draw(model, view, (x, y), scale))
        x, bottom = x + (view.box.width + _GAP) * scale, min(bottom, y - view.box.height * scale)
    return placed, Box(top_left[0], bottom, x, y)


def _round(*boxes: Box) -> Box:
    return Box.round([corner for box in boxes for corner in box.corners])


def _open_at(document: Drawing, seen: Box) -> None:
    """The view's middle is its centre plus its target. LibreCAD ignores the target, and takes twice the centre as the
    top right corner, so the two are shared out to suit both readings."""
    centre = (seen.right / 2, seen.top / 2)
    view = document.set_modelspace_vport(seen.height, centre)
    view.dxf.target = (seen.centre[0] - centre[0], seen.centre[1] - centre[1], 0)
    view.dxf.aspect_ratio = seen.width / seen.height


def _lay_out(model: Target, sheet: Sheet, scaled: Sequence[Target], corner: XY) -> None:
    """`scaled` holds where each view that has a scale is in model space. The paper's bottom left is at `corner`."""
    layout = model.document.layouts.new(f"Sheet {sheet.number}")
    layout.page_setup(size=sheet.size, margins=(0, 0, 0, 0), units="mm", offset=(-corner[0], -corner[1]))
    layout.dxf.layout_flags = 0  # its own copy of $PSLTSCALE
    paper = replace(model, space=layout, origin=corner, scale=1.0)
    places = iter(scaled)
    for view, origin in sheet.views:
        on_paper = replace(paper, origin=paper.at(origin))
        if view.scale is None:
            on_paper.replay(without_tints(view.shapes, pictorial=True))
            continue
        box = view.box.grown(1.0)
        centre = on_paper.at(box.centre)
        size = (box.width, box.height)
        seen = next(places).at(box.centre)
        layout.add_viewport(centre, size, seen, box.height * view.scale, dxfattribs={"layer": "VIEWPORTS"})
    paper.replay(without_tints(sheet.frame, swatches=True))


def write_dxf(report: Report, sheets: Sequence[Sheet], path: Path) -> None:
    """The site plan is at its true coordinates. The notes are above it, and each sheet's views in a row below."""
    document = new("R2018", units=units.MM)
    mark = stamp(report)
    views = [view for sheet in sheets for view, _ in sheet.views]
    scale = _usual_scale(views)
    set_up_styles(document, scale)
    document.layers.add("VIEWPORTS", plot=False)
    model = Target(document, document.modelspace(), {}, scale, scale=scale)
    gap = _GAP * scale

    plan, (east, north) = site_plan(report, scale)
    left, top = 1000 * east + plan.box.left * scale, 1000 * north + plan.box.top * scale
    _, site = _draw_row(model, [plan], (left, top))
    heading = _heading(report, mark)
    _, above = _draw_row(model, [heading], (left, top + gap + heading.box.height * scale))
    notes = [*note_columns(report, (0.0, _NOTES_HEIGHT)), _legend(views)]
    _, beside = _draw_row(model, notes, (max(site.right, above.right), above.top))
    taken = [site, above, beside]

    placed: dict[int, list[Target]] = defaultdict(list)
    for sheet in sheets:
        if scaled := [view for view, _ in sheet.views if view.scale]:
            # The verdict goes with each row, so that it is on whatever part is printed.
            caption = Text(NOTE, (0, 0), f"Sheet {sheet.number}: {sheet.title}", 4.0, bold=True)
            level = min(box.bottom for box in taken) - gap
            _, row = _draw_row(model, [_stacked([caption, *_verdict_lines(mark, 4.0)])], (left, level))
            placed[sheet.number], row = _draw_row(model, scaled, (left, row.bottom - gap / 3))
            taken.append(row)
    whole = _round(*taken)

    # LibreCAD draws every layout into the model. At the origin they would lie on each other, and on the site plan
    # or kilometres from it, so each sheet's paper has a place of its own just below the views.
    for number, sheet in enumerate(sheets):
        corner = (round(left + number * (sheet.size[0] + _GAP)), round(whole.bottom - gap - sheet.size[1]))
        _lay_out(model, sheet, placed[sheet.number], corner)
    document.layouts.delete("Layout1")
    document.modelspace().reset_extents((whole.left, whole.bottom, 0), (whole.right, whole.top, 0))
    _open_at(document, _round(site, above, beside).grown(gap / 2))
    document.saveas(path)
