"""Plans: the setting-out, the decks, the leg loads and the key plan."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress, groupby

import numpy as np
import shapely

from ...model.assembly import DECKING, Component, PlanPoint, Run, Structure
from ...model.measures import is_facade
from ...solver.report import Report
from ..site_grid import axis_names, first_point
from .building import THICKNESS, draw_walls_in_plan, stroke
from .camera import Camera, ends_of, from_above, set_out
from .concrete import draw_concrete_in_plan
from .coordinates import LEAST_HEIGHT, setting_out_points, with_coordinates
from .grids import Grids, footprint
from .parts import draw_parts, fill
from .pens import DECK_FILL, FAINT, GRID, LOAD, MATCH_LINE, TAG, TAG_GROUND, is_plan_brace
from .shapes import XY, Box, Symbol, Text, View, filled
from .straights import straightened
from .stretches import BESIDE, FAR, SMALLEST_SCALE, Subject, divide, grid_range, lapped, marks_in, span
from .view_builder import ViewBuilder

KEY_SCALES = (50, 100, 200, 500, 1000, 2000, 5000, 10_000)
_LEVEL = ("ledger", "transom")
_UNDERNEATH = (*_LEVEL, "standard", "brace", "tie", "anchor", "base", "sole-board", "kentledge", "beam")


@dataclass(frozen=True)
class _PlanView:
    """One view's share of a structure."""

    name: str
    camera: Camera
    runs: tuple[Run, ...]  # with only the grid lines that it shows
    parts: Sequence[Component]
    stretch: tuple[int, int] | None
    window: Box | None = None
    cuts: tuple[float, ...] = ()  # where it meets its neighbours along the run

    def shows(self, point: XY) -> bool:
        return self.window is None or self.window.overlaps(Box(*point, *point))


def _extent(subject: Subject, run: Run, chosen: np.ndarray | slice = slice(None)) -> tuple[XY, XY]:
    """Along and outward, with the wall."""
    points = [set_out(run, subject.ends[chosen]).reshape(-1, 3)[:, :2]]
    points.append(np.column_stack([span(run.frames), span(run.rows)]))
    if run.wall:
        points.append(set_out(run, np.array([(*run.wall.start, 0), (*run.wall.end, 0)]))[:, :2] - (0, THICKNESS))
    box = Box.round(np.concatenate(points)).grown(0.15)
    return (box.left, box.right), (box.bottom, box.top)


def whole_plan_scale(subject: Subject, scales: Sequence[int]) -> int | None:
    """The largest scale at which one view shows the whole structure."""
    along, outward = _extent(subject, subject.structure.runs[0])
    # Runs on the far sides have their dimensions too.
    more = 0.025 if len(subject.structure.runs) > 1 else 0.0
    width, depth = along[1] - along[0], outward[1] - outward[0]
    more_depth = more * 1.3 + LEAST_HEIGHT / 1000
    return next((s for s in scales if subject.scale_for(width + more * s / 2, depth + more_depth * s, [s])), None)


def _plans(subject: Subject, scale: int) -> Iterator[_PlanView]:
    structure = subject.structure
    if whole_plan_scale(subject, [scale]):
        first = (0, 0) if len(structure.runs) == 1 and is_facade(structure) else None
        yield _PlanView(
            structure.name, from_above(structure.runs[0], scale), structure.runs, structure.components, first
        )
        return
    width, depth = subject.capacity(SMALLEST_SCALE)
    depth -= LEAST_HEIGHT * SMALLEST_SCALE / 1000
    for number, run in enumerate(structure.runs):
        camera = from_above(run, SMALLEST_SCALE)
        along, outward = _extent(subject, run, subject.run_numbers == number)
        stretches = divide(along, [station for _, station in run.frames], width)
        strips = divide(outward, [offset for _, offset in run.rows], depth)
        for strip in strips:
            for index, stretch in enumerate(stretches):
                part = replace(run, frames=marks_in(run.frames, stretch), rows=marks_in(run.rows, strip))
                name = subject.name_of(run) + (grid_range(part.frames) if len(stretches) > 1 else "")
                name += grid_range(part.rows) if len(strips) > 1 else ""
                (left, right), (near, far) = lapped(stretch, along), lapped(strip, outward)
                window = Box(*(camera.unit * value for value in (left, -far, right, -near)))
                parts = subject.pick(subject.within(run, (left, right), (near, far)))
                cuts = tuple(value for value in (left, right) if value not in along)
                yield _PlanView(
                    name, camera, (part,), parts, (number, index) if len(strips) == 1 else None, window, cuts
                )


def _outer_edge(structure: Structure, run: Run) -> float:
    """Of the standards beside a run's frames, which may stand out from its rows at a loading bay or a buttress."""
    number = [each.name for each in structure.runs].index(run.name)
    feet = np.array([part.start for part in structure.of_kind("standard", "base") if part.run == number]).reshape(-1, 3)
    (first, last) = span(run.frames, 0.1)
    (along, outward, _) = set_out(run, feet).T
    return max([span(run.rows)[1], *outward[(along > first) & (along < last)].tolist()]) + 0.25


def _draw_grids(
    builder: ViewBuilder, subject: Subject, plan: _PlanView, dimensioned: bool = True, clear: float = 1.0
) -> None:
    camera = plan.camera
    structure = subject.structure
    for cut in plan.cuts:
        stroke(builder, MATCH_LINE, np.array([(cut * camera.unit, y) for y in (-FAR, FAR)]), plan.window)
    several = len(plan.runs) > 1
    runs = [(run, _outer_edge(structure, run)) for run in plan.runs if run.frames and run.rows]
    if plan.window and not plan.stretch:
        runs = [(run, -plan.window.bottom / camera.unit) for run, _ in runs]
    Grids(
        builder, camera, footprint(camera, structure) if several else [], dimensioned, clear, f"{structure.name}, "
    ).annotate(runs, several)


def _mark_standards(
    builder: ViewBuilder, plan: _PlanView, standards: Iterable[Component], symbol: str = "STANDARD"
) -> None:
    places = (plan.camera.at(p.start) for p in standards if math.dist(p.start[:2], p.end[:2]) < 0.01)
    for point in {(round(x, 1), round(y, 1)): (x, y) for x, y in places}.values():
        if plan.shows(point):
            builder.add(Symbol(symbol, point))
            builder.taken.append(Box(*point, *point).grown(0.6))


def _legs_and_puncheons(subject: Subject, plan: _PlanView) -> tuple[list[Component], list[Component]]:
    """The standards that stand over a base, and those that a beam or a ledger carries."""
    bases = shapely.MultiPoint([part.centre[:2] for part in subject.structure.of_kind("base")])
    standards = [part for part in plan.parts if part.kind == "standard"]
    footed = np.asarray(shapely.dwithin(bases, shapely.points(ends_of(standards)[:, 0, :2]), 0.06))
    return list(compress(standards, footed)), list(compress(standards, ~footed))


def _uncovered(parts: Sequence[Component]) -> list[Component]:
    """The standards that no deck hides from above."""
    standards, decks = ([part for part in parts if part.kind in kinds] for kinds in (("standard",), DECKING))
    plans = [
        shapely.Polygon(deck.outline)
        if deck.outline
        else shapely.LineString([deck.start[:2], deck.end[:2]]).buffer(deck.width / 2, cap_style="flat")
        for deck in decks
    ]
    ends = ends_of(standards)
    pairs = shapely.STRtree(plans).query(shapely.points(ends[:, 0, :2]), "dwithin", 0.015).T.tolist()
    hidden = {standard for standard, deck in pairs if decks[deck].start[2] > ends[standard, :, 2].max()}
    return [part for number, part in enumerate(standards) if number not in hidden]


def _dimension_annexes(builder: ViewBuilder, subject: Subject, plan: _PlanView) -> None:
    """The rows of standards that stand out from the grid, as at a stair tower, a loading bay or a buttress."""
    names = [run.name for run in subject.structure.runs]
    for run in (run for run in plan.runs if run.frames and run.rows and is_facade(subject.structure)):
        own = [part.centre for part in subject.structure.of_kind("base") if part.run == names.index(run.name)]
        edge = span(run.rows)[1]
        (first, last) = span(run.frames, 0.1)
        feet = set_out(run, np.reshape(own, (-1, 3))).round(3).tolist()
        beyond = sorted((along, out) for along, out, _ in feet if out > edge + BESIDE and first < along < last)
        previous = -FAR
        for along, line in groupby(beyond, key=lambda foot: foot[0]):
            # Only at the first line of each annex.
            if along - previous > 3.1:
                offsets = [edge, *(out for _, out in line)]
                marks = [(plan.camera.at(run.point(along - 0.2, out, 0.0)), out) for out in offsets]
                builder.chain(marks, plan.camera.heading((-run.along[0], -run.along[1])), overall=False)
            previous = along


def mark_anchors(builder: ViewBuilder, camera: Camera, parts: Sequence[Component], window: Box | None) -> None:
    marks = {}
    for anchor in (part for part in parts if part.kind == "anchor"):
        (x, y), (ex, ey) = camera.at(anchor.start), camera.at(anchor.end)
        if window is None or window.overlaps(Box(x, y, x, y)):
            marks[round(x), round(y)] = Symbol("ANCHOR", (x, y), math.degrees(math.atan2(ey - y, ex - x)))
    builder.add(*marks.values())


def _mark_classes(builder: ViewBuilder, plan: _PlanView, parts: Sequence[Component], usual: int) -> None:
    """Decks whose load class is not the structure's, such as loading bays."""
    for other in sorted({part.load_class for part in parts if part.load_class} - {usual}):
        pieces = [shapely.LineString([p.start[:2], p.end[:2]]).buffer(0.3) for p in parts if p.load_class == other]
        for x, y in shapely.get_coordinates(shapely.centroid(shapely.get_parts(shapely.union_all(pieces)))).tolist():
            text = Text(TAG, plan.camera.at((x, y, 0.0)), f"Class {other}", 2.3, "centre", True)
            if plan.shows(text.at) and builder.claim(text.box):
                builder.add(filled(TAG_GROUND, text.box.grown(0.4).corners), text)


def _begin(subject: Subject, plan: _PlanView) -> ViewBuilder:
    builder = ViewBuilder()
    draw_walls_in_plan(builder, plan.camera, subject.built.walls, plan.window)
    return builder


def _draw_layout(
    builder: ViewBuilder, subject: Subject, plan: _PlanView, parts: Sequence[Component], at_ground: bool
) -> None:
    draw_parts(builder, plan.camera, parts, window=plan.window)
    if any(part.kind == "secondary" for part in parts):
        draw_concrete_in_plan(builder, plan.camera, subject.structure, plan.window)
    legs, puncheons = _legs_and_puncheons(subject, plan) if at_ground else (_uncovered(plan.parts), [])
    _mark_standards(builder, plan, legs)
    _mark_standards(builder, plan, puncheons, "PUNCHEON")
    mark_anchors(builder, plan.camera, plan.parts, plan.window)
    _draw_grids(builder, subject, plan)
    if at_ground:
        _dimension_annexes(builder, subject, plan)
    _mark_classes(builder, plan, parts, subject.structure.load_class)


def _low_parts(subject: Subject, plan: _PlanView) -> list[Component]:
    lowest = min((part.lift for part in subject.structure.of_kind("ledger")), default=0)
    low = [p for p in plan.parts if p.kind in ("sole-board", "base", "brace", "beam", "kentledge")]
    return low + [p for p in plan.parts if p.kind == "ledger" or (p.kind == "transom" and p.lift == lowest)]


def _setting_out_plan(subject: Subject, plan: _PlanView) -> View:
    builder = _begin(subject, plan)
    _draw_layout(builder, subject, plan, _low_parts(subject, plan), at_ground=True)
    title = f"Setting-out plan, with {'ties and ' if subject.structure.of_kind('anchor') else ''}bracing: {plan.name}"
    drawn = builder.view().box
    view = builder.view(title, round(plan.camera.scale), plan.stretch)
    points = setting_out_points(plan.runs, subject.built.walls)
    return with_coordinates(view, drawn, plan.camera, points, subject.axes, subject.room)


def site_plan(report: Report, scale: int) -> tuple[View, PlanPoint]:
    """Every setting-out plan in one, undivided and in the site's own axes. Gives the site's point at its origin."""
    origin = first_point(report.assembly)
    builder = ViewBuilder()
    points = {}
    camera = Camera((*origin, 0.0), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), scale)
    pairs = zip(report.assembly.structures, report.structures, strict=True)
    subjects = [Subject(built, result, (FAR, FAR)) for built, result in pairs if built.components]
    for subject in subjects:
        structure = subject.structure
        plan = _PlanView(structure.name, camera, structure.runs, structure.components, None)
        draw_walls_in_plan(builder, camera, subject.built.walls)
        _draw_layout(builder, subject, plan, _low_parts(subject, plan), at_ground=True)
        whose = f"{structure.name}. " if len(subjects) > 1 else ""
        points |= {whose + name: at for name, at in setting_out_points(plan.runs, subject.built.walls).items()}
    drawn = builder.view().box
    view = builder.view("Site plan, drawn at its site coordinates in millimetres")
    return with_coordinates(view, drawn, camera, points, axis_names(report), (FAR, FAR)), origin


def layout_plans(subject: Subject, scale: int) -> Iterator[View]:
    plans = list(_plans(subject, scale))
    top = {p.run: p.lift for p in sorted(subject.structure.of_kind(*_LEVEL), key=lambda part: part.lift)}
    yield from (_setting_out_plan(subject, plan) for plan in plans)
    for plan in plans:
        # Lower decks show where they reach out, but the ends of the lower tubes would only clutter it.
        high = [p for p in plan.parts if p.kind not in _UNDERNEATH or (p.kind in _LEVEL and p.lift == top[p.run])]
        high += [p for p in plan.parts if is_plan_brace(p) and p.lift == top.get(p.run)]
        title = "Plan on the forkheads" if subject.structure.is_shoring else "Plan on the top deck"
        builder = _begin(subject, plan)
        _draw_layout(builder, subject, plan, high, at_ground=False)
        yield builder.view(f"{title}: {plan.name}", round(plan.camera.scale), plan.stretch)


def _outline_bays(builder: ViewBuilder, camera: Camera, structure: Structure, window: Box | None, shaded: bool) -> None:
    bays = footprint(camera, structure)
    if shaded:
        fill(builder, DECK_FILL, bays, window)
    for ring in shapely.get_rings(shapely.get_parts(bays)):
        stroke(builder, GRID if shaded else FAINT, shapely.get_coordinates(ring), window)


def leg_load_plans(subject: Subject, scale: int) -> Iterator[View]:
    legs = subject.result.legs
    for plan in _plans(subject, scale) if legs else ():
        builder = _begin(subject, plan)
        _outline_bays(builder, plan.camera, subject.structure, plan.window, shaded=False)
        _mark_standards(builder, plan, _legs_and_puncheons(subject, plan)[0])
        for leg in sorted(legs, key=lambda leg: -leg.largest):
            if plan.shows(point := plan.camera.at(leg.at)):
                largest = f"{leg.largest:.1f}" == f"{subject.result.max_leg_load:.1f}"
                run = subject.structure.runs[subject.structure.by_id[leg.component].run]
                inward = sum(span(run.rows)) / 2 - float(set_out(run, np.array(leg.at))[1])
                # With two rows the figures go between them. With more, it would be unclear which leg each is for.
                below = len(run.rows) == 2 and inward * plan.camera.heading(run.outward)[1] < 0
                builder.tag(point, [f"{leg.largest:.1f}"], LOAD, bold=largest, below=below)
        _draw_grids(builder, subject, plan, dimensioned=False, clear=5.0)
        yield builder.view(f"Leg loads, kN ({subject.loads_are}): {plan.name}", round(plan.camera.scale), plan.stretch)


def key_plan(structures: Sequence[Structure], room: XY) -> View:
    """All the structures in the site's own axes, with the grid references at the ends of their runs."""
    ends = [
        run.point(s, o, 0)[:2]
        for each in structures
        for run in each.runs
        for s in span(run.frames)
        for o in span(run.rows)
    ]
    box = Box.round(ends + [corner for each in structures for bay in each.bays for corner in bay.corners])
    needed = max(box.width * 1000 / (room[0] - 45), box.height * 1000 / (room[1] - 45))
    scale = next((scale for scale in KEY_SCALES if scale >= needed), math.ceil(needed / 10_000) * 10_000)
    camera = Camera((box.left, box.bottom, 0.0), (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), scale)
    builder = ViewBuilder()
    for structure in structures:
        draw_walls_in_plan(builder, camera, structure.walls)
        _outline_bays(builder, camera, structure, None, shaded=True)
    grids = Grids(
        builder, camera, [bay for each in structures for bay in footprint(camera, each)], dimensioned=False, clear=0.0
    )
    runs = [(run, _outer_edge(structure, run)) for structure in map(straightened, structures) for run in structure.runs]
    grids.prefix = f"{structures[0].name}, " if len(structures) == 1 else ""
    grids.annotate(runs, named=True)
    return builder.view("Key plan", scale)
