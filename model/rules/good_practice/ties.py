"""How far apart the ties are, and how near their anchors come to an edge of the wall."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely

from ...findings import Marker
from ...rule_set import GoodPractice
from ..readings import Reading, Rule, mm
from .faces import ONE_LEVEL, Face, Leg, tie_levels
from .limits import departure, shown

AREA = Rule("tie-area", "ties", "Add ties: lower 'tie_every_bays' or 'tie_every_lifts'.", "m²")
LINES = Rule("tie-lines", "ties", "Add a line of ties: lower 'tie_every_lifts'.")
STANDARDS = Rule("tied-standards", "ties", "Tie alternate standards at least: lower 'tie_every_bays', or add a tie.")
ANCHOR = Rule("anchor-edge", "anchors", "Move the tie away from the edge, or test its anchor on site.")
# Stands for the rest of a wall that has no known end.
_FAR = 1000.0


def _untied_heights(
    levels: Sequence[float], bottom: float, top: float, limits: GoodPractice
) -> list[tuple[float, float, str]]:
    """Each height between the bases, the lines of ties and the top deck that is too great, and its limit's name."""
    heights = pairwise([bottom, *(level for level in levels if bottom < level < top), top])
    named = ((low, high, "tie_lines" if number else "first_tie_line") for number, (low, high) in enumerate(heights))
    return [(low, high, name) for low, high, name in named if high - low > getattr(limits, name) + ONE_LEVEL]


def _is_a_staggered_system(legs: Sequence[Leg], limits: GoodPractice) -> bool:
    """Whether each leg has its own ties, at other levels than the next one's."""
    for leg in legs:
        heights = [high - low for low, high in pairwise([leg.bottom, *tie_levels([leg]), leg.top])]
        if not (leg.by_system and leg.anchors) or max(heights) > limits.staggered_system_ties + ONE_LEVEL:
            return False
    return len(tie_levels(legs)) > min(len(tie_levels([leg])) for leg in legs)


def _spacing(face: Face, limits: GoodPractice) -> Iterator[Reading]:
    lines = tie_levels(face.legs)
    count = limits.untied_standards + 1
    for legs in (face.legs[first : first + count] for first in range(len(face.legs) - count + 1)):
        bottom, top = max(leg.bottom for leg in legs), min(leg.top for leg in legs)
        for low, high, name in _untied_heights(tie_levels(legs), bottom, top, limits):
            limit = getattr(limits, name)
            usual = f"Good practice is at most {shown(limits, name, f'{limit:g} m')}"
            pieces = (piece for leg in legs for piece in leg.pieces)
            parts = [each.id for each in pieces if each.start[2] < high and each.end[2] > low]
            detail = (
                f"From level {low:.2f} m to {high:.2f} m",
                Marker("line", ((*legs[0].at, low), (*legs[0].at, high))),
            )
            if not any(low + ONE_LEVEL < level < high - ONE_LEVEL for level in lines):
                message = f"The scaffold rises {high - low:.2f} m with no line of ties. {usual}."
                yield departure(LINES, high - low, limit, message, parts, *detail)
            elif not _is_a_staggered_system(legs, limits):
                allowed = shown(limits, "untied_standards", f"{limits.untied_standards} standard in a row")
                message = (
                    f"{count} standards in a row rise {high - low:.2f} m with no tie. {usual}, with no more than "
                    f"{allowed} left out of a line of ties."
                )
                stagger = shown(limits, "staggered_system_ties", f"{limits.staggered_system_ties:g} m")
                working = f"A system may instead have staggered ties on every standard, {stagger} apart"
                yield departure(STANDARDS, high - low, limit, message, parts, *detail, working)


def _area(face: Face, limits: GoodPractice) -> Iterator[Reading]:
    """The mean over the face. The bases hold its foot, up to half the height of the first line of ties."""
    lines = tie_levels(face.legs)
    if not lines or _is_a_staggered_system(face.legs, limits):
        return
    area = 0.0
    for first, second in pairwise(face.legs):
        foot = (max(first.bottom, second.bottom) + lines[0]) / 2
        area += math.dist(first.at, second.at) * max(min(first.top, second.top) - foot, 0.0)
    count = sum(len(tie_levels([leg])) for leg in face.legs)
    if area / count > limits.tie_area:
        usual = shown(limits, "tie_area", f"{limits.tie_area:g} m²")
        message = f"There is a tie to each {area / count:.1f} m² of one face. Good practice is one to each {usual}."
        working = f"{area:.1f} m², above half the height of the first line of ties, over {count} ties"
        yield departure(AREA, area / count, limits.tie_area, message, [each.id for each in face.anchors], working)


def measure_ties(faces: Sequence[Face], limits: GoodPractice) -> Iterator[Reading]:
    for face in faces:
        yield from _spacing(face, limits)
        yield from _area(face, limits)


def _masonry(face: Face) -> shapely.Geometry:
    """In elevation. Where the wall line only stops, or turns an inside corner, the wall is taken to carry on."""
    parts, holes = [], []
    for wall in face.walls:
        start, end = (round(face.coordinates(point)[0], 5) for point in (wall.start, wall.end))
        holes += [shapely.box(start + o.start, o.bottom, start + o.end, o.top) for o in wall.openings]
        if wall is face.walls[0] and not face.outside_corners[0]:
            start = -_FAR
        if wall is face.walls[-1] and not face.outside_corners[1]:
            end += _FAR
        parts.append(shapely.box(start, -_FAR, end, wall.height or _FAR))
    return shapely.union_all(parts).difference(shapely.union_all(holes))


def measure_anchors(faces: Sequence[Face], limits: GoodPractice) -> Iterator[Reading]:
    usual = shown(limits, "anchor_edge", mm(limits.anchor_edge))
    for face in faces:
        masonry = _masonry(face)
        edges = shapely.boundary(masonry)
        for anchor in face.anchors:
            place = shapely.Point(face.coordinates(anchor.start)[0], anchor.start[2])
            distance = round(place.distance(edges), 5) if place.within(masonry) else 0.0
            if distance < limits.anchor_edge:
                message = (
                    f"{anchor.id} is {mm(distance)} from an edge of the wall or of an opening. Good practice is at "
                    f"least {usual}."
                )
                yield departure(ANCHOR, limits.anchor_edge, distance, message, [anchor.id, *anchor.joins])
