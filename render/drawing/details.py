"""Typical details of a tie, a base and the edge protection, cut from the components themselves."""

import math
from collections import defaultdict
from collections.abc import Container, Iterator, Sequence
from itertools import accumulate

import numpy as np

from ...model.assembly import DECKING, Component, Structure
from ...model.catalogue import Coupler, Jack, Tube
from ..fonts import text_width, wrap
from ..solids import Floats, Indices, direction_of
from ..summaries import kind_title
from .building import draw_ground, draw_wall_upright, ground_line
from .camera import Camera, ends_of, level_with, set_out
from .faces import Face
from .parts import draw_parts
from .pens import LEADER, NOTE
from .shapes import XY, Box, Circle, Text, View, polyline
from .stretches import BESIDE, Subject, marks_in, quarter_turn, span, underside
from .view_builder import FIGURE_SIZE, LEADING, ViewBuilder

LABEL_WIDTH, WIDE_LABEL = 27.0, 70.0


def _frame_legs(structure: Structure) -> set[str]:
    welds = (part for part in structure.components if isinstance(part.item, Coupler) and part.item.type == "weld")
    return {name for weld in welds for name in weld.joins} & {part.id for part in structure.of_kind("standard")}


def _describe(part: Component, frame_legs: Container[str]) -> str:
    if part.id in frame_legs:
        return "Leg of a welded frame"
    name = part.item.name
    kind = kind_title(part.kind)
    return name if isinstance(part.item, Coupler) or kind.lower() in name.lower() else f"{kind}: {name}"


def _leader(builder: ViewBuilder, *points: XY) -> None:
    builder.add(polyline(LEADER, points), Circle(LEADER, points[0], 0.3, "#000000"))


def _call_out(
    builder: ViewBuilder,
    parts: Sequence[Component],
    lines: Floats,
    owners: Indices,
    window: Box,
    frame_legs: Container[str],
) -> None:
    """Name one of each sort of part."""
    lengths = np.linalg.norm(lines[:, 1] - lines[:, 0], axis=1)
    middles = lines.mean(axis=1)
    # Level tubes that lie one over another are pointed at in different places.
    level = (lengths > 60) & (np.ptp(lines[..., 1], axis=1) < 0.01)
    middles[level, 0] += np.minimum(6.0 * np.unique(owners[level], return_inverse=True)[1], 0.45 * lengths[level])
    choices: dict[str, list[XY]] = defaultdict(list)
    for owner, part in enumerate(parts):
        if len(own := np.flatnonzero(owners == owner)):
            choices[_describe(part, frame_legs)] += map(
                tuple, middles[own[lengths[own] > 0.1 * lengths[own].max()]].tolist()
            )
    if window.width > 2 * window.height:
        _name_above(builder, _spread_out(choices), window)
    else:
        _name_beside(builder, {words: max(points) for words, points in choices.items()}, window)


def _spread_out(choices: dict[str, list[XY]]) -> dict[str, XY]:
    """For each sort of part, the point that is furthest across the page from the others' leaders."""
    points: dict[str, XY] = {}
    # Those with the least choice go first.
    for words, own in sorted(choices.items(), key=lambda choice: max(choice[1])[0] - min(choice[1])[0]):
        points[words] = max(own, key=lambda point: min((abs(point[0] - x) for x, _ in points.values()), default=0.0))
    return points


def _name_above(builder: ViewBuilder, points: dict[str, XY], window: Box) -> None:
    """In steps, so that no leader crosses the words."""
    calls = sorted(points.items(), key=lambda call: call[1][0])
    # Words run to the left, unless they would meet the edge or a leader that goes higher. The rest go above them all.
    turned = 0
    edge = window.left
    for number, (words, (x, _)) in enumerate(calls):
        if x - 4 - min(text_width(words, FIGURE_SIZE), WIDE_LABEL) < edge:
            turned = number + 1
            edge = x
    for number, (words, (x, y)) in enumerate([*calls[turned:], *reversed(calls[:turned])]):
        level = window.top + 3 + 4 * number
        side = 1 if number >= len(calls) - turned else -1
        _leader(builder, (x, y), (x, level), (x + 2 * side, level))
        text = Text(NOTE, (x + 3 * side, level), words, FIGURE_SIZE, "left" if side > 0 else "right")
        builder.paragraph(text, WIDE_LABEL if side < 0 else min(WIDE_LABEL, window.right + 22 - x), 1)


def _name_beside(builder: ViewBuilder, points: dict[str, XY], window: Box) -> None:
    calls = sorted(points.items(), key=lambda call: -call[1][1])
    heights = [len(wrap(words, LABEL_WIDTH, FIGURE_SIZE, most=4)) * FIGURE_SIZE * LEADING + 1.5 for words, _ in calls]
    x = window.right + 6
    level = math.inf
    for number, (words, point) in enumerate(calls):
        level = min(level, max(point[1] + 3, window.bottom + sum(heights[number:])))
        _leader(builder, point, (x - 4, level), (x - 1, level))
        builder.paragraph(Text(NOTE, (x, level), words, FIGURE_SIZE), LABEL_WIDTH, 4)
        level -= heights[number]


def _detail(subject: Subject, face: Face, area: Box, *without: str) -> tuple[ViewBuilder, Camera, Box]:
    """`area` is in metres, across the cut and up. The kinds in `without` are left out, with their fittings."""
    room = subject.room[0] - 30
    scale = next((scale for scale in (10, 20, 50) if area.width * 1000 / scale <= room), 100)
    camera = level_with(face.run.origin, face.run.along, scale)
    builder = ViewBuilder()
    window = Box(*(value * camera.unit for value in area))
    for wall in face.walls:
        draw_wall_upright(builder, camera, subject.built, wall, window)
    ends = camera.project(ends_of(face.parts))[..., :2]
    near = window.grown(0.3 * camera.unit)
    inside = ((ends.max(axis=1) > near[:2]) & (ends.min(axis=1) < near[2:])).all(axis=1)
    parts = [face.parts[index] for index in np.flatnonzero(inside).tolist()]
    gone = {part.id for part in face.parts if part.kind in without}
    parts = [part for part in parts if part.id not in gone and not (part.kind == "coupler" and gone & set(part.joins))]
    _call_out(
        builder, parts, *draw_parts(builder, camera, parts, "outlines", window), window, _frame_legs(subject.structure)
    )
    return builder, camera, window


def _across(face: Face, part: Component) -> XY:
    camera = level_with(face.run.origin, face.run.along, 1000)
    start, end = sorted(camera.at(point)[0] for point in (part.start, part.end))
    return (start, end)


def _tie(subject: Subject) -> View | None:
    """Cut along the plainest tie near the middle of the first tied run: one at an end or a bridge is not typical."""
    anchors = subject.structure.of_kind("anchor")
    if not anchors:
        return None
    run = subject.structure.runs[anchors[0].run]
    middle = run.point(sum(span(run.frames)) / 2, 0.0, 0.0)
    central = sorted((a for a in anchors if a.run == anchors[0].run), key=lambda part: math.dist(part.start, middle))
    ends = set_out(run, subject.ends)[..., ::2]

    def clutter(anchor: Component) -> tuple[bool, int]:
        near = np.abs(ends - set_out(run, np.array(anchor.start))[::2]).max(axis=2).min(axis=1) < 0.6
        unusual = any(part.kind in ("beam", "stair", "gate", "trapdoor") for part in subject.pick(near))
        # In steps, so that a fitting more or less does not outweigh being near the middle.
        return unusual, int(near.sum()) // 8

    anchor = min(central[:20], key=clutter)
    turns = accumulate(range(3), lambda turned, _: quarter_turn(turned), initial=run)
    cut = max(turns, key=lambda turned: float(np.dot(turned.along, direction_of(anchor)[:2])))
    along, outward, _ = set_out(cut, np.array(anchor.start)).tolist()
    parts = subject.pick(subject.within(cut, (along, along + 3), (outward - BESIDE, outward + BESIDE)))
    station = float(set_out(run, np.array(anchor.start))[0])
    face = Face("", cut, parts, subject.walls(run, (station, station))[:1])
    tubes = [subject.structure.by_id[name] for name in anchor.joins if name in subject.structure.by_id]
    reach = [value for part in (anchor, *tubes) for value in _across(face, part)]
    area = Box(min(reach) - 0.12, anchor.start[2] - 0.15, min(max(reach), min(reach) + 3) + 0.1, anchor.start[2] + 0.25)
    builder, camera, window = _detail(subject, face, area, "brace", "toeboard")
    places = [
        camera.at(anchor.start)[0] / camera.unit,
        *(at for _, at in marks_in(face.run.frames, (area.left, area.right))),
    ]
    builder.chain([((at * camera.unit, window.bottom), at) for at in sorted(places)], (0, -1), overall=False)
    return builder.view(f"Typical tie: {subject.structure.name}", round(camera.scale))


def _base(subject: Subject, face: Face) -> View | None:
    shown = {part.id for part in face.parts}
    foot = max((foot for foot in subject.feet if foot.id in shown), key=lambda part: _across(face, part), default=None)
    if foot is None:
        return None
    middle = sum(_across(face, foot)) / 2
    ground = underside(foot)
    half = max(0.22, foot.width / 2 + 0.05)
    ledgers = [part.start[2] for part in face.parts if part.kind == "ledger" and 0 < part.start[2] - ground < 1.3]
    ledger = min(ledgers, default=ground)
    area = Box(middle - half, ground - 0.02, middle + half, max(ledger + 0.2, ground + 0.5))
    builder, camera, window = _detail(subject, face, area, "brace")
    draw_ground(builder, ground_line(camera, face.run, [foot], window), window)
    jacks = [part for part in face.parts if isinstance(part.item, Jack) and part.kind == "base"]
    # How far the jack is wound out.
    wound = [z for part in jacks if abs(_across(face, part)[0] - middle) < half for z in (part.start[2], part.end[2])]
    levels = sorted({ground, *wound[:2], ledger})
    builder.chain([((window.left, level * camera.unit), level) for level in levels], (-1, 0))
    return builder.view(f"Typical base: {subject.structure.name}", round(camera.scale))


def _head(subject: Subject, face: Face) -> View | None:
    head = max((p for p in face.parts if p.kind == "head-jack"), key=lambda part: _across(face, part), default=None)
    if head is None:
        return None
    middle = sum(_across(face, head)) / 2
    seat = head.start[2]
    tube = head.end[2]
    above = 0.45 if subject.structure.concrete else 0.05
    builder, camera, window = _detail(
        subject, face, Box(middle - 0.25, tube - 0.4, middle + 0.22, seat + above), "brace"
    )
    builder.chain([((window.left, level * camera.unit), level) for level in (tube, seat)], (-1, 0))
    return builder.view(f"Typical head: {subject.structure.name}", round(camera.scale))


def _edge(subject: Subject, face: Face) -> View | None:
    guards = [p for p in face.parts if p.kind in ("guardrail", "toeboard") and np.ptp(_across(face, p)) < 0.01]
    decks = [part.start[2] + part.thickness / 2 for part in face.parts if part.kind in DECKING]
    if not (guards and decks):
        return None
    deck = max(decks)
    guards = [part for part in guards if 0 < part.start[2] - deck < 1.7]
    edge = max((_across(face, part)[0] for part in guards), default=None)
    if edge is None:
        return None
    outer = [part for part in guards if edge - _across(face, part)[0] < 0.2]
    upright = [p.width if isinstance(p.item, Tube) or abs(p.across[2]) > 0.5 else p.thickness for p in outer]
    tops = sorted({round(part.start[2] + size / 2, 4) for part, size in zip(outer, upright, strict=True)})
    builder, camera, window = _detail(
        subject, face, Box(edge - 0.25, deck - 0.22, edge + 0.15, tops[-1] + 0.1), "brace", "tie"
    )
    for number, top in enumerate(tops):
        ends = ((window.left, deck * camera.unit), (window.left, top * camera.unit))
        builder.dimension(*ends, top - deck, (-1, 0), 4.0 + 5 * number)
    return builder.view(f"Typical edge protection: {subject.structure.name}", round(camera.scale))


def details(subject: Subject, cuts: Sequence[Face]) -> Iterator[View]:
    if view := _tie(subject):
        yield view
    for detail in (_edge, _head, _base):
        if view := next(filter(None, (detail(subject, face) for face in cuts)), None):
            yield view
