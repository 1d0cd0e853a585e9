"""Upright views: an elevation of each face, the sections, and the tie loads."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...model.assembly import Component
from .building import draw_ground, draw_wall_upright, ground_line, stroke
from .camera import Camera, ends_of, level_with, set_out
from .concrete import draw_concrete_upright
from .faces import Face, faces
from .parts import draw_parts
from .pens import FAINT, GRID, LOAD, MATCH_LINE, NOTE
from .plans import mark_anchors
from .shapes import XY, Box, Symbol, Text, View, polyline
from .stretches import (
    BESIDE,
    FAR,
    SMALLEST_SCALE,
    Subject,
    divide,
    grid_range,
    lapped,
    marks_in,
    quarter_turn,
    span,
    underside,
)
from .view_builder import FIGURE_SIZE, ViewBuilder


@dataclass(frozen=True)
class _Tile:
    """As much of a face as one view shows."""

    name: str
    face: Face
    camera: Camera
    window: Box
    along: XY
    up: XY
    index: int  # along the face


def _tiles(subject: Subject, face: Face, scale: int) -> Iterator[_Tile]:
    run = face.run
    extent = face.extent
    (width, height) = subject.capacity(scale)
    along = (extent.left, extent.right)
    up = (extent.bottom, extent.top)
    stretches, tiers = divide(along, [at for _, at in run.frames], width), divide(up, run.levels, height)
    camera = level_with(run.origin, run.along, scale)
    stations = set_out(run, ends_of(face.parts))[..., 0]
    for index, stretch in enumerate(stretches):
        left, right = lapped(stretch, along)
        parts = [
            face.parts[n]
            for n in np.flatnonzero((stations.max(axis=1) > left) & (stations.min(axis=1) < right)).tolist()
        ]
        for tier in tiers:
            name = face.name + (grid_range(marks_in(run.frames, stretch)) if len(stretches) > 1 else "")
            name += f", {max(tier[0], extent.bottom + 0.03):+.1f} to {tier[1]:+.1f} m" if len(tiers) > 1 else ""
            low, high = lapped(tier, up)
            window = Box(*(camera.unit * value for value in (left, low, right, high)))
            yield _Tile(name, replace(face, parts=parts), camera, window, stretch, tier, index)


def _begin(subject: Subject, tile: _Tile, whole: Face) -> ViewBuilder:
    builder = ViewBuilder()
    (left, low, right, high) = tile.window
    extent = whole.extent
    ground = ground_line(tile.camera, whole.run, _front_feet(subject, whole), tile.window)
    for wall in whole.walls:
        draw_wall_upright(builder, tile.camera, subject.built, wall, tile.window, ground)
    draw_ground(builder, ground, tile.window)
    draw_concrete_upright(builder, tile.camera, subject.structure, whole.parts, tile.window)
    edges = (
        [(left, low), (left, high)],
        [(left, low), (right, low)],
        [(right, low), (right, high)],
        [(left, high), (right, high)],
    )
    for edge, cut, limit in zip(edges, (tile.along[0], tile.up[0], tile.along[1], tile.up[1]), extent, strict=True):
        if cut != limit:
            builder.add(polyline(MATCH_LINE, edge))
    return builder


def _front_feet(subject: Subject, face: Face) -> list[Component]:
    """Of the feet that line up in the view, the nearest."""
    shown = {part.id for part in face.parts}
    feet = [(set_out(face.run, np.array(foot.centre)).tolist(), foot) for foot in subject.feet if foot.id in shown]
    return list({round(at[0], 1): foot for at, foot in sorted(feet, key=lambda each: each[0][1])}.values())


def _foot_lift(subject: Subject) -> float | None:
    """Its level, which like those of falsework's other lifts is midway between its ledgers and its transoms."""
    levels = [part.start[2] for part in subject.structure.of_kind("ledger", "transom") if part.lift == 0]
    return (min(levels) + max(levels)) / 2 if levels else None


def _annotate(builder: ViewBuilder, subject: Subject, tile: _Tile, dimensioned: bool = True) -> None:
    run = tile.face.run
    unit = tile.camera.unit
    window = tile.window
    feet = _front_feet(subject, tile.face)
    frames = marks_in(run.frames, tile.along)
    marks = [((at * unit, window.bottom), at) for _, at in frames]
    for (name, _), ((x, y), _) in zip(frames, marks, strict=True):
        builder.bubble((x, y - (13.5 if dimensioned else 1)), (0, -1), name)
    # Standards beyond the grid: at a corner, or of a stair tower, a loading bay or a buttress.
    first, last = span(run.frames, BESIDE)
    for x in sorted(tile.camera.at(foot.centre)[0] for foot in feet):
        if not first < x / unit < last and window.left < x < window.right:
            marks = sorted([*marks, ((x, window.bottom), x / unit)])
    for wall in tile.face.walls:
        start, end = (tile.camera.at((*point, 0.0))[0] for point in (wall.start, wall.end))
        if abs(start - end) < 0.01 and window.left < start < window.right:
            marks = sorted([*marks, ((start, window.bottom), start / unit)])
    if dimensioned:
        builder.chain(marks, (0, -1))

    ground = min(map(underside, feet), default=None)
    slopes = len({round(run.ground_at(at), 2) for _, at in run.frames}) > 1
    if slopes and dimensioned:
        for _, at in frames:
            level = Text(
                NOTE,
                (at * unit, window.bottom - 23),
                f"{round(run.ground_at(at), 2) + 0.0:+.2f}",
                FIGURE_SIZE,
                "centre",
            )
            builder.label(level)
        builder.label(Text(NOTE, (window.right + 5, window.bottom - 23), "Ground levels", FIGURE_SIZE))
    levels = [("Lowest" if slopes else "Ground", ground)] if ground is not None else []
    levels += [(f"Lift {lift}", level) for lift, level in enumerate(run.levels, 1) if ground is None or level > ground]
    if subject.structure.is_shoring and (foot := _foot_lift(subject)) is not None:
        levels.insert(ground is not None, ("Foot lift", foot))
    levels = marks_in(tuple(levels), tile.up)
    for slab in subject.structure.concrete[:1]:
        soffits = sorted({round(z, 3) for _, _, z in slab.soffit})
        levels = [*levels, *(("Soffit", z) for z in sorted({soffits[0], soffits[-1]}) if z < tile.up[1] + 0.1)]
    for name, level in levels:
        x, y = window.right + 1, level * unit
        if builder.label(Text(NOTE, (x + 4, y + 1.5), f"{round(level, 3) + 0.0:+.3f}  {name}", FIGURE_SIZE)):
            builder.add(polyline(GRID, [(x, y), (x + 22, y)]), Symbol("LEVEL", (x + 2, y)))
    if dimensioned:
        builder.chain([((window.left, level * unit), level) for _, level in levels], (-1, 0))


def _mark_ties(builder: ViewBuilder, tile: _Tile, critical: frozenset[str]) -> dict[str, XY]:
    """Those seen end on."""
    marked = {}
    for anchor in (part for part in tile.face.parts if part.kind == "anchor"):
        start, end = tile.camera.at(anchor.start), tile.camera.at(anchor.end)
        end_on = abs(start[0] - end[0]) < 0.3 * anchor.length * tile.camera.unit
        if end_on and tile.window.overlaps(Box(*start, *start)):
            marked[anchor.id] = start
            builder.add(Symbol("CRITICAL-TIE" if anchor.id in critical else "TIE", start))
            builder.taken.append(Box(*start, *start).grown(1.5))
    return marked


def _name_blocks_and_gates(builder: ViewBuilder, tile: _Tile) -> None:
    """They are only rectangles otherwise."""
    for part in (part for part in tile.face.parts if part.kind in ("kentledge", "gate")):
        words = f"{part.mass:.0f} kg" if part.kind == "kentledge" else "Gate"
        text = Text(NOTE, tile.camera.at(part.centre), words, FIGURE_SIZE, "centre")
        if tile.window.overlaps(text.box):
            builder.label(text)


def elevations(subject: Subject, scale: int) -> Iterator[View]:
    for number, face in enumerate(faces(subject)):
        for tile in _tiles(subject, face, scale):
            builder = _begin(subject, tile, face)
            draw_parts(builder, tile.camera, tile.face.parts, window=tile.window)
            _mark_ties(builder, tile, subject.critical)
            _annotate(builder, subject, tile)
            _name_blocks_and_gates(builder, tile)
            yield builder.view(f"Elevation: {tile.name}", scale, (number, tile.index))


def tie_load_elevations(subject: Subject, scale: int) -> Iterator[View]:
    structure = subject.structure
    loads = {tie.component: tie for tie in subject.result.ties}
    for number, run in enumerate(structure.runs):
        own = [part for part in subject.pick(subject.of_run(number)) if part.kind != "anchor" or part.run == number]
        anchors = [part for part in own if part.id in loads]
        # A tower's wall may be on any of its sides.
        for _ in range(4 if anchors else 0):
            facing = [a for a in anchors if np.dot(np.subtract(a.end, a.start)[:2], run.outward) > 0.7 * a.length]
            face = Face(
                subject.name_of(run),
                run,
                [p for p in own if p.kind != "anchor"] + facing,
                subject.walls(run, span(run.frames)),
            )
            for tile in _tiles(subject, face, scale) if facing else ():
                builder = _begin(subject, tile, face)
                for part in tile.face.parts:
                    if part.kind in ("standard", "ledger"):
                        stroke(builder, FAINT, tile.camera.project([part.start, part.end])[:, :2], tile.window)
                for name, point in _mark_ties(builder, tile, subject.critical).items():
                    if tie := loads.get(name):
                        figures = (("T", tie.largest), ("C", -tie.least), ("V", tie.shear))
                        builder.tag(
                            point, [f"{letter} {max(0.0, force):.1f}" for letter, force in figures], LOAD, below=True
                        )
                _annotate(builder, subject, tile, dimensioned=False)
                title = f"Tie loads, kN ({subject.loads_are}; T pull, C push, V shear along the wall): {tile.name}"
                yield builder.view(title, scale, (number, tile.index))
            run = quarter_turn(run)


def _section(subject: Subject, face: Face, scale: int, room: XY) -> Iterator[View]:
    for tile in _tiles(replace(subject, room=room), face, scale):
        builder = _begin(subject, tile, face)
        draw_parts(builder, tile.camera, tile.face.parts, "outlines" if scale <= 50 else "lines", tile.window)
        mark_anchors(builder, tile.camera, tile.face.parts, tile.window)
        _annotate(builder, subject, tile)
        yield builder.view(f"Section {tile.name}", scale)


def sections(subject: Subject, typical: Sequence[Face]) -> Iterator[View]:
    """Each as large as leaves half of a sheet's width for others."""
    width, height = subject.room
    for face in typical:
        extent = face.extent
        likely = (s for s in (20, 50) if extent.width * 1000 / s < width / 2 and extent.height * 1000 / s < height - 30)
        whole = (view for scale in likely for view in _section(subject, face, scale, (FAR, FAR)))
        fitting = next((view for view in whole if view.box.height <= height), None)
        yield from [fitting] if fitting else _section(subject, face, SMALLEST_SCALE, subject.room)
