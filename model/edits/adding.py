"""Adds a tube or a tie."""

import math
import zlib
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..assembly import Kind, Point, Run, Structure
from ..catalogue import Part
from ..scheme.edits import SHORTEST_TUBE, AddTie, AddTube, BesideNode, Place
from ..systems.erector import Erector
from . import CannotApply
from .clearance import Vector
from .fitting import MEETS, as_point, direction, fit_tube, nearest_standard
from .neighbours import together
from .places import point_at

# A tie goes on the standards that are nearest, if they are this near.
TIE_REACH = 1.0
# Direction cosines: within 2.5° of upright, 1° of level and 8° of a grid line, and steeper than 45°.
_PLUMB = 0.999
_LEVEL = 0.02
_IN_LINE = 0.99
_STEEP = 0.7
_ROOM_FOR_A_BASE = 0.25  # from the nearest standard, m


def _as_text(place: Place) -> str:
    if isinstance(place, BesideNode):
        return f"{place.node} {place.toward} {place.share:.4f} {_as_text(place.offset)} {place.on_ground}"
    return place if isinstance(place, str) else " ".join(str(round(value * 1000)) for value in place)


def label_of(edit: AddTube | AddTie) -> str:
    """Made from the places as they are given, so that neither another edit nor a move of the nodes changes it."""
    places = (edit.start, edit.end) if isinstance(edit, AddTube) else (edit.at,)
    points = sorted(place for place in places if isinstance(place, tuple))
    named = sorted(_as_text(place) for place in places if not isinstance(place, tuple))
    text = " ".join([*map(_as_text, points), *named])
    return edit.label or f"added-{zlib.crc32(text.encode()) % 16**6:06x}"


def _coordinates(run: Run, point: Point | Vector) -> tuple[float, float]:
    offset = np.subtract(point[:2], run.origin)
    return float(offset @ run.along), float(offset @ run.outward)


def is_footed(point: Point, structure: Structure) -> bool:
    run = structure.runs[nearest_standard(structure, point)[0].run]
    return point[2] < run.ground_at(_coordinates(run, point)[0]) + MEETS


def kind_of_tube(edit: AddTube, structure: Structure, others: Sequence[Structure]) -> Kind:
    if edit.kind:
        return edit.kind
    start, end = (point_at(place, structure, others) for place in (edit.start, edit.end))
    run = structure.runs[nearest_standard(structure, start)[0].run]
    axis = direction(start, end)
    if abs(axis[2]) > _PLUMB:
        return "standard"
    if abs(axis[2]) < _LEVEL and abs(axis[:2] @ run.along) > _IN_LINE:
        return "ledger"
    return "transom" if abs(axis[2]) < _LEVEL and abs(axis[:2] @ run.outward) > _IN_LINE else "brace"


def _extended(structure: Structure, erector: Erector) -> Structure:
    if any(part.id in structure.by_id for part in erector.components):
        advice = "Delete one of the two edits, or give this one another 'label'."
        raise CannotApply("an earlier edit has put one in the same place, or its label is taken", advice)
    return replace(structure, components=(*structure.components, *erector.components))


def add_tube(erector: Erector, structure: Structure, others: Sequence[Structure], edit: AddTube) -> Structure:
    """It belongs to `structure`, but is coupled to the tubes of the `others` that it meets as well."""
    ends = [point_at(place, structure, others) for place in (edit.start, edit.end)]
    if math.dist(*ends) < SHORTEST_TUBE:
        raise CannotApply(f"its ends are less than {SHORTEST_TUBE:g} m apart", "Move one of them.")
    erector.run = nearest_standard(structure, ends[0])[0].run
    run = structure.runs[erector.run]
    label = label_of(edit)
    start, end = (np.array(point) for point in sorted(ends, key=lambda point: round(point[2], 3)))
    axis = direction(start, end)
    kind = kind_of_tube(edit, structure, others)
    if kind == "standard" and axis[2] < _PLUMB:
        raise CannotApply("a standard must be plumb", "Give its ends the same x and y, or make it a brace.")
    ground = run.ground_at(_coordinates(run, start)[0])
    footed = axis[2] > _STEEP and start[2] < ground + MEETS
    footed = footed and nearest_standard(together(structure, others), as_point(start))[1] > _ROOM_FOR_A_BASE
    sole, plate = (erector.catalogue.get(Part, code) for code in ("sole-board", "base-plate"))
    if footed:
        # A leaning tube stands on the edge of its end.
        lean = erector.tube_item.diameter / 2 * math.hypot(axis[0], axis[1])
        start = start + axis * (ground + sole.thickness + plate.thickness + lean - start[2]) / axis[2]
    tube, held = fit_tube(erector, structure, kind, label, (start, end), footed, others)
    if footed:
        x, y, level = tube.start
        node = (*held[0].node[:2], level) if kind == "standard" else tube.start
        parts: tuple[tuple[Kind, Part, float], ...] = (("sole-board", sole, 0.0), ("base", plate, sole.thickness))
        for name, part, underside in parts:
            (dx, dy) = np.multiply(run.along, part.length / 2).tolist()
            middle = ground + underside + part.thickness / 2
            line = ((x - dx, y - dy, middle), (x + dx, y + dy, middle))
            size = (part.width, part.thickness)
            erector.place(name, label, part, line, size, 0, joins=(tube.id,), node=node if name == "base" else None)
    return _extended(structure, erector)


def add_tie(erector: Erector, structure: Structure, at: Point, label: str, anchor: Part) -> Structure:
    standard, distance = nearest_standard(structure, at)
    if distance > TIE_REACH:
        raise CannotApply(f"no standard is within {TIE_REACH:g} m of that point", "Give a point on a standard.")
    erector.run = standard.run
    run = structure.runs[standard.run]
    if (wall := run.wall) is None:
        raise CannotApply(f"{structure.name} has no wall to tie to", "Give it a wall, or delete the edit.")
    along = direction((*wall.start, 0), (*wall.end, 0))
    outward, corner = np.array([along[1], -along[0], 0.0]), np.array((*wall.start, at[2]))
    station = float((standard.start - corner) @ along)
    face = corner + station * along
    offsets = sorted(
        float((each.start - face) @ outward)
        for each in structure.of_kind("standard")
        if abs((each.start - face) @ along) < 0.03 and each.start[2] <= at[2] <= each.end[2] and each.run == erector.run
    )
    # It takes in the two rows nearest the wall.
    reach = next((offset for offset in offsets if offset > offsets[0] + 0.3), offsets[0] if offsets else 1.0)
    line = (face + outward * anchor.length, face + outward * reach)
    tie, held = fit_tube(erector, structure, "tie", label, line, footed=True)
    place = tie.start - outward * anchor.length
    real = float((place - corner) @ along)
    if not -0.06 <= real <= math.dist(wall.start, wall.end) + 0.06 or place[2] >= (wall.height or math.inf):
        raise CannotApply("there is no wall at that place", "Give a point in front of the wall and below its top.")
    if any(each.start < real < each.end and each.bottom < place[2] < each.top for each in wall.openings):
        raise CannotApply("the wall has an opening at that place", "Give a point clear of the opening.")
    x, y, level = held[0].node
    node = as_point(np.array((x, y, level)) - outward * float((held[0].node - face) @ outward))
    size = (anchor.width, anchor.thickness)
    erector.place("anchor", label, anchor, (as_point(place), tie.start), size, tie.lift, joins=(tie.id,), node=node)
    return _extended(structure, erector)
