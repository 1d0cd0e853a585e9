"""Moves the tubes of the frame on to straight lines that meet, within the limits of EN 12812 9.4.2.3.1.

Standards on bases stay where they are. Every other line is then laid on those that hold it. A coupler joins a node
that is there already only if it is near enough. Otherwise it gets a node of its own, so that its offset bends the tube.
"""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...model.assembly import GREATEST_ECCENTRICITY, Component, Point
from ...model.catalogue import Tube
from ...model.design_values import LEAST_TUBE_WALL, TUBE_DIAMETER
from .lines import APART, Fixing, Line, spread
from .vectors import ZERO, dot, minus, moved

# The design force, in kN, up to which the clause lets a coupler act at its node, by the yield strength of the tube.
FORCE_LIMITS = ((355e3, 13.5), (235e3, 9.0))
# On a ledger or a transom, only the coupler that is next to a node is taken to it.
NEXT_COUPLER = 0.08
SAME_NODE = 0.01
_ORDER = ("beam", "ledger", "standard", "transom", "tie", "brace")


def force_limit(tube: Component) -> float:
    """The clause gives none for other tubes than steel scaffold tube."""
    item = tube.item
    if not isinstance(item, Tube) or item.material != "steel":
        return 0.0
    if abs(item.diameter - TUBE_DIAMETER) > 1e-3 or item.wall < LEAST_TUBE_WALL - 1e-6:
        return 0.0
    return next((force for strength, force in FORCE_LIMITS if item.yield_strength >= strength), 0.0)


@dataclass(eq=False, slots=True)
class Node:
    station: float
    point: Point
    # The real stations of the couplers that act here and hold level tubes.
    level_couplers: list[float] = field(default_factory=list)


@dataclass(eq=False)
class CentreLine:
    line: Line
    origin: Point
    step: Point  # for each metre of the real line's stations
    nodes: list[Node] = field(default_factory=list)

    def point(self, station: float) -> Point:
        return moved(self.origin, self.step, station)

    def station(self, point: Point) -> float:
        return dot(minus(point, self.origin), self.step) / dot(self.step, self.step)

    def node_at(self, station: float) -> Node:
        for node in self.nodes:
            if abs(node.station - station) <= SAME_NODE:
                return node
        self.nodes.append(Node(station, self.point(station)))
        return self.nodes[-1]

    def merged(self, station: float) -> float:
        """The station at which a coupler may be taken to act."""
        line = self.line
        reach = GREATEST_ECCENTRICITY if line.is_plumb or line.is_lattice else NEXT_COUPLER
        best = station
        least = reach + 1e-6
        for node in self.nodes:
            if not node.level_couplers or abs(node.station - station) > GREATEST_ECCENTRICITY + 1e-6:
                continue
            distance = min(abs(station - other) for other in node.level_couplers)
            if distance < least and line.piece_number(node.station) == line.piece_number(station):
                best = node.station
                least = distance
        return best


@dataclass(frozen=True, eq=False, slots=True)
class End:
    """One side of a joint. If the joint is not at the node, a stiff link reaches from the node to it."""

    centre_line: CentreLine
    node: Node


@dataclass(frozen=True, eq=False, slots=True)
class Joint:
    coupler: Component
    first: End  # a standard, if either is
    second: End
    point: Point
    linked: End | None  # the side that needs a link
    offset: Point  # from the joint to where the second tube really passes


def _raised(point: Point, height: float) -> Point:
    return (point[0], point[1], point[2] + height)


def _passing(first: CentreLine, second: CentreLine, height: float) -> float | None:
    """The station on the second line that is nearest the first, when the second is raised. None if parallel."""
    u = first.step
    v = second.step
    w = minus(first.origin, _raised(second.origin, height))
    uu, uv, vv = dot(u, u), dot(u, v), dot(v, v)
    skew = uu * vv - uv * uv
    return (uu * dot(v, w) - uv * dot(u, w)) / skew if skew > 0.03 else None


class _Layer:
    def __init__(self) -> None:
        self.placed: dict[Line, CentreLine] = {}
        self.joints: list[Joint] = []

    def holding(self, line: Line) -> list[Fixing]:
        return [fixing for fixing in line.fixings if fixing.is_structural and fixing.other in self.placed]

    def is_ready(self, line: Line) -> bool:
        stations = [fixing.station for fixing in self.holding(line)]
        return bool(stations) and spread([*stations, *map(line.footing_station, line.footings)]) >= APART

    def _on_host(self, fixing: Fixing, merge: bool) -> Point:
        host = self.placed[fixing.other]
        point = host.point(host.merged(fixing.other_station) if merge else fixing.other_station)
        return _raised(point, fixing.height) if host.line.is_lattice else point

    def _through_both(self, line: Line, fixings: list[Fixing]) -> CentreLine | None:
        """From the node of one fixing to that of another, or to its base."""
        held = [(fixing.station, self._on_host(fixing, True)) for fixing in fixings]
        if line.is_level and len(held) == 2:
            first, second = (point[2] - line.point(station)[2] for station, point in held)
            if abs(first - second) > SAME_NODE / 2:
                held = [(f.station, self._on_host(f, not f.other.is_plumb)) for f in fixings]
        feet = [line.footing_station(footing) for footing in line.footings if footing.kind == "base"]
        held += [(station, line.point(station)) for station in feet]
        if len(held) != 2 or abs(held[0][0] - held[1][0]) < APART:
            return None
        (start, first), (end, second) = held
        step = moved(ZERO, minus(second, first), 1 / (end - start))
        # A short tube whose ends both go to nodes could shrink to nothing.
        return CentreLine(line, moved(first, step, -start), step) if dot(step, line.direction) > 0.5 else None

    def _parallel(self, line: Line, fixings: list[Fixing]) -> CentreLine:
        """Moved sideways by what suits most of its fixings."""
        shifts = []
        for fixing in fixings:
            merge = line.is_level or line.is_plumb or len(fixings) == 1
            shift = minus(self._on_host(fixing, merge), line.point(fixing.station))
            shift = moved(shift, line.direction, -dot(shift, line.direction))
            shifts.append((shift[0], shift[1], 0.0) if line.is_lattice else shift)
        votes = Counter(tuple(round(each, 4) for each in shift) for shift in shifts)

        def support(shift: Point) -> tuple[int, float]:
            agreeing = sum(count for other, count in votes.items() if math.dist(other, shift) < SAME_NODE / 2)
            return agreeing, -round(math.hypot(*shift), 3)

        return CentreLine(line, moved(line.origin, max(shifts, key=support, default=ZERO)), line.direction)

    def place(self, line: Line) -> None:
        fixings = self.holding(line)
        if line.is_plumb and line.stands_on("base", "head-jack"):
            own = CentreLine(line, line.origin, line.direction)
        else:
            free_to_turn = len(fixings) <= 2 and not (line.is_lattice or line.is_plumb)
            own = (self._through_both(line, fixings) if free_to_turn else None) or self._parallel(line, fixings)
        for fixing in fixings:
            self._join(own, fixing)
        self.placed[line] = own

    def _join(self, own: CentreLine, fixing: Fixing) -> None:
        host = self.placed[fixing.other]
        line = own.line
        height = fixing.height if host.line.is_lattice else 0.0
        station = host.merged(fixing.other_station) if line.is_lattice else _passing(own, host, height)
        node = host.node_at(fixing.other_station if station is None else station)
        point = _raised(node.point, height)
        count = len(own.nodes)
        own_node = own.node_at(own.station(point))
        gap = math.dist(own_node.point, point)
        if gap <= SAME_NODE and len(own.nodes) > count:
            own_node.point = point
            gap = 0.0
        hosting, held = End(host, node), End(own, own_node)
        linked = hosting if height else None
        if gap > 1e-5:
            # A link turns with its tube, so it belongs on one that cannot spin.
            linked = held if line.is_lattice else hosting
            point = point if line.is_lattice else own_node.point
        if line.role not in ("brace", "tie", "beam"):
            node.level_couplers.append(fixing.other_station)
        own_node.level_couplers.append(fixing.station)
        if line.is_plumb and not host.line.is_plumb:
            offset = minus(_raised(host.line.point(fixing.other_station), height), point)
            self.joints.append(Joint(fixing.coupler, held, hosting, point, linked, offset))
        else:
            real = _raised(line.point(fixing.station), fixing.height if line.is_lattice else 0.0)
            self.joints.append(Joint(fixing.coupler, hosting, held, point, linked, minus(real, point)))


def lay_centre_lines(lines: Sequence[Line]) -> tuple[list[CentreLine], list[Joint]]:
    layer = _Layer()
    for line in lines:
        if line.is_plumb and line.stands_on("base", "head-jack"):
            layer.place(line)
    waiting = [line for line in lines if line not in layer.placed]
    waiting.sort(key=lambda line: (_ORDER.index(line.role), -len(line.fixings)))
    while waiting:
        before = len(layer.placed)
        for line in waiting:
            if layer.is_ready(line):
                layer.place(line)
        if len(layer.placed) == before:
            layer.place(max(waiting, key=lambda line: len(layer.holding(line))))
        waiting = [line for line in waiting if line not in layer.placed]
    return [layer.placed[line] for line in lines], layer.joints
