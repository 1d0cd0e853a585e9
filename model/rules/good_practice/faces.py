"""The straight faces of a building, and the standards and anchors along each."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...assembly import DECKING, Component, PlanPoint, Structure, Wall
from ...catalogue import Coupler, Tube
from ..plan import is_plumb

# Standards this near each other in plan, as doubled ones are, are one leg.
ONE_LEG = 0.28
# The inner row is within this of the standard that is nearest the wall.
_ONE_ROW = 0.12
# Ties this near in level are in one line, and a limit allows this much for decks that step at a corner.
ONE_LEVEL = 0.125
_TOUCHING = 0.001


@dataclass(eq=False)
class Leg:
    """A line of standards."""

    at: PlanPoint
    pieces: list[Component] = field(default_factory=list)
    tubes: list[Component] = field(default_factory=list)  # those that are coupled to it
    anchors: list[Component] = field(default_factory=list)  # of the ties among them
    by_system: bool = False  # whether it has a system's joints
    top: float = 0.0  # the level of the highest deck that it reaches

    @cached_property
    def bottom(self) -> float:
        return min(min(piece.start[2], piece.end[2]) for piece in self.pieces)


@dataclass
class Face:
    """Walls that are in one straight line. A station is a distance from the start of the first."""

    walls: list[Wall]
    legs: list[Leg] = field(default_factory=list)  # the inner row, in order
    anchors: list[Component] = field(default_factory=list)
    outside_corners: tuple[bool, bool] = (False, False)  # at its start and its end

    @property
    def length(self) -> float:
        return math.dist(self.walls[0].start, self.walls[-1].end)

    def coordinates(self, point: Sequence[float]) -> tuple[float, float]:
        """The station, and the distance out from the wall."""
        (x, y), (dx, dy) = self.walls[0].start, self.walls[0].along
        return (point[0] - x) * dx + (point[1] - y) * dy, (point[0] - x) * dy - (point[1] - y) * dx


def tie_levels(legs: Iterable[Leg]) -> list[float]:
    """Of the lines of ties that hold any of some legs, from the lowest."""
    levels = sorted(anchor.centre[2] for leg in legs for anchor in leg.anchors)
    return [level for below, level in pairwise([-math.inf, *levels]) if level - below > ONE_LEVEL]


def _legs(structure: Structure) -> list[Leg]:
    legs: list[Leg] = []
    places: dict[PlanPoint, Leg] = {}
    owners: dict[str, Leg] = {}
    for part in structure.components:
        if isinstance(part.item, Tube) and is_plumb(part):
            if (at := (round(part.start[0], 3), round(part.start[1], 3))) not in places:
                near = next((leg for leg in legs if math.dist(leg.at, at) < ONE_LEG), None)
                if near is None:
                    legs.append(near := Leg(part.start[:2]))
                places[at] = near
            places[at].pieces.append(part)
            owners[part.id] = places[at]
    anchors: dict[str, list[Component]] = defaultdict(list)
    for anchor in structure.of_kind("anchor"):
        for name in anchor.joins:
            anchors[name].append(anchor)
    for coupler in structure.components:
        for one, other in (coupler.joins, coupler.joins[::-1]) if isinstance(coupler.item, Coupler) else ():
            tube = structure.by_id.get(other)
            if one in owners and other not in owners and tube and isinstance(tube.item, Tube):
                owners[one].tubes.append(tube)
                owners[one].anchors += anchors.get(other, ())
                owners[one].by_system |= coupler.item.integral
    decks = np.unique(structure.geometry.of_kind(*DECKING).surfaces)
    for leg in legs:
        head = max(max(piece.start[2], piece.end[2]) for piece in leg.pieces)
        leg.top = float(decks[decks < head + ONE_LEVEL].max(initial=leg.bottom))
    return legs


def _turn(first: Wall, second: Wall) -> float | None:
    """In radians to the left, which is round an outside corner. None if they do not meet."""
    if math.dist(first.end, second.start) > _TOUCHING:
        return None
    ax, ay = first.along
    bx, by = second.along
    return round(math.atan2(ax * by - ay * bx, ax * bx + ay * by), 2)


def _straight_faces(walls: Sequence[Wall]) -> list[Face]:
    faces: list[Face] = []
    for wall in walls:
        if faces and _turn(faces[-1].walls[-1], wall) == 0:
            faces[-1].walls.append(wall)
        else:
            faces.append(Face([wall]))
    if len(faces) > 1 and _turn(walls[-1], walls[0]) == 0:
        faces[0].walls[:0] = faces.pop().walls
    for number, face in enumerate(faces):
        before = faces[number - 1].walls[-1]
        after = faces[(number + 1) % len(faces)].walls[0]
        face.outside_corners = ((_turn(before, face.walls[0]) or 0) > 0, (_turn(face.walls[-1], after) or 0) > 0)
    return faces


def find_faces(structure: Structure) -> list[Face]:
    """None if the structure has no anchors."""
    if not (anchors := structure.of_kind("anchor")) or not structure.walls:
        return []
    faces = _straight_faces(structure.walls)
    legs = _legs(structure)

    def distance(face: Face, anchor: Component) -> float:
        station, offset = face.coordinates(anchor.start)
        return math.hypot(max(-station, station - face.length, 0.0), offset)

    for anchor in anchors:
        min(faces, key=lambda face, anchor=anchor: distance(face, anchor)).anchors.append(anchor)
    for face in faces:
        places = ((*face.coordinates(leg.at), leg) for leg in legs)
        before = [each for each in places if -_TOUCHING < each[0] < face.length + _TOUCHING and each[1] > 0]
        nearest = min((offset for _, offset, _ in before), default=0.0)
        face.legs = [leg for _, offset, leg in sorted(before, key=lambda each: each[0]) if offset < nearest + _ONE_ROW]
    # The standard in an inside corner is held both ways by the ledgers of its two faces.
    rows = Counter(leg for face in faces for leg in face.legs)
    for face in faces:
        face.legs = [leg for leg in face.legs if rows[leg] == 1]
    return faces
