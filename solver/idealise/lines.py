"""Tubes joined end to end, and the couplers that fix them to each other."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ...model.assembly import Component, Point
from ...model.catalogue import Beam, Coupler, Tube
from .vectors import direction_of, moved, station_on

SPLICES = ("sleeve", "spigot")
FOOTINGS = ("base", "anchor", "hanger", "head-jack")
Role = Literal["standard", "beam", "ledger", "transom", "tie", "brace", "guardrail", "base", "head-jack"]
# The sine of a tube's slope. Falsework's ledgers follow a soffit that falls by up to 1 in 10.
PLUMB, LEVEL = 0.999, 0.101
# Two fixings that are nearer than this do not stop a tube from turning.
APART = 0.1


def coupler_item(coupler: Component) -> Coupler:
    assert isinstance(coupler.item, Coupler)
    return coupler.item


@dataclass(eq=False, slots=True)
class Fixing:
    """A coupler as one of its two lines sees it."""

    coupler: Component
    other: "Line"
    station: float
    other_station: float
    height: float  # of the chord that it grips above the centre of a lattice beam, whichever line that is

    @property
    def is_structural(self) -> bool:
        """A putlog coupler keeps a tube in place and no more."""
        return coupler_item(self.coupler).type != "putlog"

    @property
    def holds_a_cantilever(self) -> bool:
        """Whether it stops its tube from turning both in elevation and in plan."""
        item = coupler_item(self.coupler)
        return item.type == "weld" or bool(item.curve and item.rotational_stiffness)


@dataclass(eq=False)
class Line:
    """Stations are measured from `origin`, which is its first end. A plumb line runs upwards."""

    pieces: list[Component]
    origin: Point
    direction: Point
    length: float
    splices: list[tuple[float, Component]]
    fixings: list[Fixing] = field(default_factory=list)  # in order along it
    footings: list[Component] = field(default_factory=list)
    supports: list[Fixing] = field(default_factory=list)  # those of its fixings that hold it up
    role: Role = "ledger"
    diagonal: bool = False  # whether it braces, in any plane
    guards: bool = False  # whether someone on a deck or a stair could lean on it

    def __post_init__(self) -> None:
        self.is_lattice = isinstance(self.pieces[0].item, Beam)
        self.is_plumb = self.direction[2] > PLUMB
        self.is_level = abs(self.direction[2]) <= LEVEL

    def station(self, point: Point) -> float:
        return round(station_on(self.origin, self.direction, point), 5)

    def point(self, station: float) -> Point:
        return moved(self.origin, self.direction, station)

    def piece_number(self, station: float) -> int:
        return bisect_left([at for at, _ in self.splices], station) if self.splices else 0

    def piece_at(self, station: float) -> Component:
        return self.pieces[self.piece_number(station)]

    def rests_on(self, fixing: Fixing) -> bool:
        """Whether it lies on top of a level tube there, so that the coupler takes none of its downward load."""
        other = fixing.other
        above = self.point(fixing.station)[2] > other.point(fixing.other_station)[2] + 0.01
        return self.is_level and other.is_level and above

    def is_welded(self, piece: Component) -> bool:
        """Whether a piece is the leg of a welded frame, which its spigot or its base does not stop from turning."""
        welds = (fixing.coupler for fixing in self.fixings if coupler_item(fixing.coupler).type == "weld")
        return self.is_plumb and any(piece.id in weld.joins for weld in welds)

    def stands_on(self, *kinds: str) -> bool:
        return any(footing.kind in kinds for footing in self.footings)

    def footing_station(self, footing: Component) -> float:
        """A base or a jack is at an end of its tube. An anchor's wall may be a little beyond one."""
        if footing.kind in ("anchor", "hanger"):
            return self.station(footing.start)
        return 0.0 if self.station(footing.centre) < self.length / 2 else self.length


def spread(stations: Iterable[float]) -> float:
    stations = list(stations)
    return max(stations) - min(stations) if stations else 0.0


def _line(pieces: list[Component], splices: list[Component]) -> Line:
    first = pieces[0]
    direction = direction_of(first.start, first.end)
    if direction[2] < -PLUMB:
        direction = direction_of(first.end, first.start)

    def along(point: Point) -> float:
        return station_on(first.start, direction, point)

    pieces.sort(key=lambda piece: along(piece.centre))
    origin, tip = min(pieces[0].start, pieces[0].end, key=along), max(pieces[-1].start, pieces[-1].end, key=along)
    joints = [round(max(along(piece.start), along(piece.end)) - along(origin), 5) for piece in pieces[:-1]]
    splices.sort(key=lambda splice: along(splice.centre))
    return Line(pieces, origin, direction, round(math.dist(origin, tip), 5), list(zip(joints, splices, strict=True)))


def _grip(line: Line, coupler: Component) -> tuple[float, float]:
    """The station of the end of a coupler that is on a line, and that end's height above the line."""
    first, second = line.station(coupler.start), line.station(coupler.end)
    on_first, on_second = line.point(first), line.point(second)
    if math.dist(coupler.end, on_second) < math.dist(coupler.start, on_first) - 1e-3:
        return second, (coupler.end[2] - on_second[2]) if line.is_lattice else 0.0
    return first, (coupler.start[2] - on_first[2]) if line.is_lattice else 0.0


def _spliced(tubes: dict[str, Component], couplers: Sequence[Component]) -> list[Line]:
    splices: dict[str, list[Component]] = defaultdict(list)
    for coupler in couplers:
        if coupler_item(coupler).type in SPLICES:
            for name in coupler.joins:
                splices[name].append(coupler)
    lines = []
    taken = set[str]()
    for tube in tubes.values():
        if tube.id in taken:
            continue
        pieces, joints = [tube], []
        taken.add(tube.id)
        for piece in pieces:
            for splice in splices.get(piece.id, ()):
                for name in set(splice.joins) - taken:
                    taken.add(name)
                    pieces.append(tubes[name])
                    joints.append(splice)
        lines.append(_line(pieces, joints))
    return lines


def lines_of(parts: Sequence[Component]) -> list[Line]:
    """With their fixings and footings. Their supports and roles are still to be found."""
    tubes = {part.id: part for part in parts if isinstance(part.item, Tube | Beam)}
    fittings = [part for part in parts if part.joins and all(name in tubes for name in part.joins)]
    couplers = [part for part in fittings if part.kind == "coupler" and len(part.joins) == 2]
    lines = _spliced(tubes, couplers)
    line_of = {piece.id: line for line in lines for piece in line.pieces}
    for coupler in couplers:
        first, second = line_of[coupler.joins[0]], line_of[coupler.joins[1]]
        if first is not second and coupler_item(coupler).type != "clip":
            (here, above_first), (there, above_second) = _grip(first, coupler), _grip(second, coupler)
            first.fixings.append(Fixing(coupler, second, here, there, above_first or above_second))
            second.fixings.append(Fixing(coupler, first, there, here, above_second or above_first))
    for footing in fittings:
        if footing.kind in FOOTINGS and len(footing.joins) == 1:
            line_of[footing.joins[0]].footings.append(footing)
    for line in lines:
        line.fixings.sort(key=lambda fixing: fixing.station)
    return lines
