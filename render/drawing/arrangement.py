"""Which views a job needs, and where they go on which sheet."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

from ...model.errors import InputError, suggest
from ...solver.report import Report
from ..site_grid import axis_names
from ..stamp import stamp
from .details import details
from .elevations import elevations, sections, tie_load_elevations
from .faces import cuts, elevation_scale
from .isometric import isometric_view
from .notes import COLUMN, key_notes, note_columns
from .plans import key_plan, layout_plans, leg_load_plans, whole_plan_scale
from .shapes import XY, Box, Sheet, View
from .stretches import SMALLEST_SCALE, Subject
from .studied import critical_anchors
from .title_block import SheetBorder, drawing_area, logo_of

PAPERS: dict[str, XY] = {"A4": (297.0, 210.0), "A3": (420.0, 297.0), "A2": (594.0, 420.0), "A1": (841.0, 594.0)}
GAP = 7.0
_SCALES = (20, 50, SMALLEST_SCALE)

Topical = tuple[str, View]  # the topic goes into the sheet's title
Page = list[tuple[str, View, Box]]


def _place(topic: str, view: View, page: Page, area: Box) -> Box | None:
    """The highest and then the leftmost free place that keeps the views of one topic in their reading order."""
    tops = sorted({area.top, *(box.bottom - GAP for _, _, box in page)}, reverse=True)
    lefts = sorted({area.left, *(box.right + GAP for _, _, box in page)})
    earlier = [box for other, _, box in page if other == topic and topic != "details"]
    for box in (Box(left, top - view.box.height, left + view.box.width, top) for top in tops for left in lefts):
        inside = box.right <= area.right and box.bottom >= area.bottom
        in_order = not earlier or box.top <= earlier[-1].top or box.left >= max(each.right for each in earlier)
        free = not any(box.grown(GAP - 0.01).overlaps(other) for _, _, other in page)
        if not page or (inside and in_order and free):
            return box
    return None


def _added(page: Page, views: Iterable[Topical], area: Box) -> Page | None:
    """The page with all the views on it, if they fit."""
    page = list(page)
    for topic, view in views:
        if not (box := _place(topic, view, page, area)):
            return None
        page.append((topic, view, box))
    return page


def _pages(groups: Iterable[list[Topical]], area: Box) -> list[Page]:
    """Each group on one sheet, unless no sheet could hold it."""
    pages: list[Page] = [[]]
    for group in groups:
        for views in [group] if _added([], group, area) else [[each] for each in group]:
            while (page := _added(pages[-1], views, area)) is None:
                pages.append([])
            pages[-1] = page
    return [page for page in pages if page]


def _by_stretch(views: Iterable[Topical], area: Box) -> list[list[Topical]]:
    """The views of each stretch, given one left edge so that their grid lines stand over each other."""
    stretches: dict[tuple[int, int], list[Topical]] = defaultdict(list)
    for topic, view in views:
        stretches[view.stretch or (-1, 0)].append((topic, view))
    groups = []
    for stretch, group in sorted(stretches.items()):
        left = min(view.box.left for _, view in group)
        if stretch[0] >= 0 and max(view.box.right for _, view in group) - left <= area.width:
            group = [(topic, replace(view, box=view.box._replace(left=left))) for topic, view in group]
        groups.append(group)
    if all(_added([], group, area) for group in groups if group[0][1].stretch):
        return groups
    # Otherwise one stretch's elevation would share a sheet with the next one's plan.
    placed = [each for group in groups for each in group]
    return [[each] for topic in dict.fromkeys(topic for topic, _ in placed) for each in placed if each[0] == topic]


def _spread(page: Page, area: Box) -> tuple[tuple[View, XY], ...]:
    """Each view's origin, with the spare paper shared round and between them."""
    used = Box.round([corner for _, _, box in page for corner in box.corners])
    lefts, tops = sorted({box.left for _, _, box in page}), sorted({-box.top for _, _, box in page})
    across, down = (area.width - used.width) / (len(lefts) + 1), (area.height - used.height) / (len(tops) + 1)
    placed = []
    for _, view, box in page:
        x, y = box.left - view.box.left, box.top - view.box.top
        placed.append((view, (x + across * (lefts.index(box.left) + 1), y - down * (tops.index(-box.top) + 1))))
    return tuple(placed)


def _title(page: Page) -> str:
    *others, last = dict.fromkeys(topic for topic, _, _ in page)
    return (f"{', '.join(others)} and {last}" if others else last).capitalize()


def _part_shown(page: Page) -> str:
    """Such as 'Front, grid 1 to 11', if every view on the page is of it."""
    parts = {view.title.partition(": ")[2] for _, view, _ in page}
    return parts.pop() if len(parts) == 1 else ""


def _about(topic: str, views: Iterable[View | None]) -> Iterator[Topical]:
    return ((topic, view) for view in views if view)


def _opening(report: Report, subjects: list[Subject], area: Box) -> list[Topical]:
    structures = [subject.built for subject in subjects]
    room = (area.width, area.height)
    beside_notes = area.width - COLUMN - GAP - 1
    width = beside_notes if beside_notes > 150 else area.width
    notes = list(_about("notes", note_columns(report, room)))
    key = []
    if len(subjects) > 1 or any(len(s.structure.runs) > 1 or not whole_plan_scale(s, _SCALES) for s in subjects):
        key = list(_about("key plan", [key_plan(structures, (area.width, min(area.height, 0.6 * width)))]))

    def with_picture(height: float) -> list[Topical]:
        whole = isometric_view(structures, (width, height)) if structures else None
        pictures = [whole] if whole else (isometric_view([each], (width, height)) for each in structures)
        return [*notes, *_about("isometric view", pictures), *key]

    views = with_picture(area.height)
    if key and not _added([], views, area):
        # A smaller picture is better than a sheet with only the key plan on it.
        height = area.height - key[0][1].box.height - GAP - 1
        if height > area.height / 2 and _added([], smaller := with_picture(height), area):
            return smaller
    return views


def paper_size(paper: str) -> XY:
    if paper.upper() not in PAPERS:
        raise InputError(f"paper: '{paper}' is not a size that can be drawn on. {suggest(paper, PAPERS)}")
    return PAPERS[paper.upper()]


def sheets(report: Report, paper: str = "A3") -> tuple[Sheet, ...]:
    """The whole set of drawings, on one of the PAPERS."""
    size = paper_size(paper)
    area = drawing_area(size)
    room = (area.width, area.height)
    pairs = zip(report.assembly.structures, report.structures, strict=True)
    critical = critical_anchors(report)
    axes = axis_names(report)
    subjects = [Subject(structure, result, room, critical, axes) for structure, result in pairs if structure.components]
    pages = _pages([_opening(report, subjects, area)], area)
    loads: list[list[Topical]] = []
    for subject in subjects:
        scale = max(elevation_scale(subject, _SCALES[1:]), whole_plan_scale(subject, _SCALES[1:]) or SMALLEST_SCALE)
        typical = cuts(subject)
        general = chain(_about("plans", layout_plans(subject, scale)), _about("elevations", elevations(subject, scale)))
        close = [*_about("sections", sections(subject, typical)), *_about("details", details(subject, typical))]
        pages += _pages([*_by_stretch(general, area), close], area)
        legs = leg_load_plans(subject, scale)
        ties = tie_load_elevations(subject, scale)
        loads += _by_stretch(chain(_about("leg loads", legs), _about("tie loads", ties)), area)
    pages += _pages(loads, area)
    notes = list(key_notes(report))
    titles = [_title(page) for page in pages]
    sheet_border = SheetBorder(
        report.scheme.project, logo_of(report.scheme), stamp(report), paper.upper(), size, notes, titles
    )
    named = [": ".join(filter(None, (title, _part_shown(page)))) for title, page in zip(titles, pages, strict=True)]
    return tuple(
        Sheet(
            number, title, size, sheet_border.round(number, title, [view for _, view, _ in page]), _spread(page, area)
        )
        for number, (title, page) in enumerate(zip(named, pages, strict=True), 1)
    )
