"""Guardrails of loose tube, toeboards, and the sheets that hang between standards."""

import math
from itertools import count, pairwise

from ..assembly import Component
from ..catalogue import Part
from ..errors import InputError
from ..layout.axes import Axes
from ..layout.elements import Guardrail, Line, Sheet, Standard, Toeboard
from ..layout.sizes import COUPLER_OFFSET, OVERHANG
from .erection import Erection, span_of
from .erector import UP
from .loose.members import free_rise, spare_ends
from .tube_line import Fixed, TubeLine

# A toeboard is clipped to a standard that is this near its end.
_CLIP_REACH = 0.2
# A brick guard hangs on a top rail that is up to this far above where it was expected.
_RAIL_RAISED = 0.3
# Cladding stands no higher than this above the standards that hold it (assumed).
_ABOVE_ITS_STANDARDS = 0.6


def standards_along(job: Erection, line: Line) -> list[Standard]:
    standards = job.standards_on(line.start, line.end, line.level, line.on)
    if len(standards) < 2 or not all(each.startswith("standard/") for each in line.on):
        raise InputError("it must pass two standards or more, and nothing else can hold it. Correct its ends.")
    return standards


def note_rail(job: Erection, standards: list[Standard], rail: Fixed) -> None:
    for pair in pairwise(standards):
        job.rails[frozenset(each.name for each in pair)].append(rail)


def fix_guardrails(job: Erection, guard: Guardrail) -> None:
    """They are all raised together until none meets a coupler that is already on their standards."""
    (start, end), standards, lift = job.places.ends(guard), standards_along(job, guard), guard.lift or 0
    axes, offset = Axes.through(start, end), -COUPLER_OFFSET if guard.deck_on == "left" else COUPLER_OFFSET
    levels = [job.deck_level(guard) + height - job.sizes.loose.radius for height in sorted(guard.heights)]
    rise = free_rise(
        [(job.standards[each.name], level) for each in standards for level in levels], count(0.0, COUPLER_OFFSET)
    )
    rails: list[TubeLine] = []
    for number, level in enumerate((level + rise for level in levels), 1):
        ends = (axes.point(0, offset, level), axes.point(1, offset, level))
        system = None if guard.jointed is False else axes.point(0, 0, level)
        rail = job.assembler.member(
            "guardrail", f"{guard.name}/{number}", *ends, lift, spare=spare_ends(guard.spare), system=system
        )
        rail.neighbours = rails[-1:]
        rails.append(rail)
        for standard in standards:
            job.assembler.fix(
                "right-angle", job.standards[standard.name], rail, standard.name, job.node(standard, level)
            )
            rail.supports[axes.station(standard.at)] = lift
        rail.reach(-guard.reach[0])
        rail.reach(axes.station(end) + guard.reach[1])
        note_rail(job, standards, rail)


def fix_handrails(job: Erection, guard: Guardrail) -> None:
    """Rails that follow a flight, from a standard at its foot to one at its head."""
    (start, end), standards = job.places.ends(guard), standards_along(job, guard)
    axes, offset = Axes.through(start, end), -COUPLER_OFFSET if guard.deck_on == "left" else COUPLER_OFFSET
    posts, rises = (standards[0], standards[-1]), [0.0, 0.0]
    for number, height in reversed(list(enumerate(sorted(guard.heights), 1))):
        # The top rail may only go up, to clear another coupler. The others stay as evenly spaced as they can.
        steps = range(400) if number == len(guard.heights) else sorted(range(-40, 400), key=abs)
        ends = []
        for index, (post, level) in enumerate(zip(posts, (start[2], end[2]), strict=True)):
            choices = (rises[index] / 2 + step * COUPLER_OFFSET / 4 for step in steps)
            rises[index] = free_rise([(job.standards[post.name], level + height)], choices)
            ends.append(axes.point(axes.station(post.at), offset, level + height + rises[index]))
        rail = job.assembler.member("guardrail", f"{guard.name}/{number}", ends[0], ends[1], guard.lift or 0, spare=())
        for post, point in zip(posts, ends, strict=True):
            job.assembler.fix("swivel", job.standards[post.name], rail, post.name, job.node(post, point[2]))


def fix_toeboards(job: Erection, toeboard: Toeboard) -> None:
    """They butt where loose boards do, and are clipped to the standards and to the transoms at their ends."""
    assembler, (first, last), standards = job.assembler, job.places.ends(toeboard), standards_along(job, toeboard)
    sizes, axes = job.sizes.loose if toeboard.loose else job.sizes, Axes.through(first, last)
    size, length = (toeboard.height, sizes.toeboard.thickness), axes.station(last)
    inset = sizes.radius + size[1] / 2 if toeboard.inset is None else toeboard.inset
    offset, level = -inset if toeboard.deck_on == "left" else inset, job.deck_level(toeboard) + size[0] / 2
    boards = job.boarded.get(span_of(standards[0], standards[1], toeboard.level)) if toeboard.jointed else None
    joints = sorted(axes.station(boards.axes.point(joint, 0, 0)) for joint in boards.joints) if boards else []
    joints = [station for station in joints if 0 < station < length]
    for number, (start, end) in enumerate(pairwise([-toeboard.reach[0], *joints, length + toeboard.reach[1]]), 1):
        if end - start < 0.01:
            raise InputError("its 'reach' leaves it no length. Correct that.")
        label = f"{toeboard.name}/{number}" if toeboard.jointed else toeboard.name
        ends = (axes.point(start, offset, level), axes.point(end, offset, level))
        piece = assembler.place("toeboard", label, sizes.toeboard, ends, size, toeboard.lift or 0, UP)
        for standard in standards:
            if start - _CLIP_REACH < axes.station(standard.at) < end + _CLIP_REACH:
                line = job.standards[standard.name]
                assembler.fix("toeboard-clip", line, piece, standard.name, job.node(standard, toeboard.level))
        for name, joint, sense in (("start", start, 1), ("end", end, -1)):
            if boards and joint in joints:
                under = axes.point(joint + sense * OVERHANG, offset, 0)
                station, across = boards.axes.station(under), boards.axes.offset(under)
                cut = min(boards.lines.near(station, 2 * OVERHANG), key=lambda each: abs(each.at(across) - station))
                transom = boards.transoms[cut]
                assembler.fix("toeboard-clip", transom, piece, name, boards.axes.on(cut, across, toeboard.level))


def _level_of(rail: Fixed) -> float:
    return rail.start[2] if isinstance(rail, Component) else rail.origin[2]


def hang_sheet(job: Erection, sheet: Sheet) -> None:
    """Cladding and gates hang on their standards, and a brick guard on the rails between them."""
    item, top = job.assembler.catalogue.get(Part, sheet.item), sheet.top
    start, end = (job.places.standard(name) for name in (sheet.start, sheet.end))
    holders: list[Fixed] = [job.standards[start.name], job.standards[end.name]]
    if sheet.kind == "brick-guard":
        rails = job.rails[frozenset((start.name, end.name))]
        holders = [rail for rail in rails if sheet.bottom < _level_of(rail) < sheet.top + _RAIL_RAISED]
        if not holders:
            raise InputError("a brick guard hangs on guardrails, and there are none at its level.")
        top = max(map(_level_of, holders))
    axes, length = Axes.through(start.at, end.at), math.dist(start.at, end.at)
    if (
        not (item.force_coefficients and item.thickness)
        or top - sheet.bottom < 0.01
        or length < 2 * sheet.margin + 0.01
    ):
        raise InputError("it needs an 'item' with force coefficients and a thickness, and a 'top' above its 'bottom'.")
    for standard in (start, end) if sheet.kind != "brick-guard" else ():
        job.standards[standard.name].reach(top if sheet.kind == "gate" else top - _ABOVE_ITS_STANDARDS)
    level = (sheet.bottom + top) / 2
    line = (axes.point(sheet.margin, -sheet.side, level), axes.point(length - sheet.margin, -sheet.side, level))
    job.assembler.hang(
        holders, sheet.kind, sheet.name, item, line, (top - sheet.bottom, item.thickness), sheet.lift or 0, UP
    )
