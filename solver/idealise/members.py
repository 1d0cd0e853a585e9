"""Each framed component as a row of beams between its nodes."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field

from ...model.assembly import Component, Point
from .centre_lines import SAME_NODE, CentreLine, Node
from .lines import Role
from .vectors import direction_of, station_on

# A load further than this beyond the last node gets a cantilever to stand on.
OVERHANG = 0.15


@dataclass(frozen=True, slots=True)
class Member:
    component: Component
    role: Role
    direction: Point
    points: tuple[Point, ...]
    stations: tuple[float, ...]  # from the first point
    first_node: int
    first_beam: int

    @property
    def beams(self) -> range:
        return range(self.first_beam, self.first_beam + len(self.points) - 1)

    @property
    def last_node(self) -> int:
        return self.first_node + len(self.points) - 1

    def locate(self, point: Point) -> tuple[int, float]:
        """The beam that is nearest to a point, and how far along it."""
        station = station_on(self.points[0], self.direction, point)
        index = min(max(bisect_left(self.stations, station), 1), len(self.stations) - 1)
        start, end = self.stations[index - 1 : index + 1]
        beam = self.first_beam + index - 1
        if station - start < SAME_NODE / 2:
            return beam, 0.0
        return beam, 1.0 if end - station < SAME_NODE / 2 else (station - start) / (end - start)

    def node_at(self, point: Point) -> int:
        beam, fraction = self.locate(point)
        return self.first_node + beam - self.first_beam + round(fraction)


@dataclass
class Members:
    """Numbers the nodes and beams as members are added."""

    by_id: dict[str, Member] = field(default_factory=dict)
    points: list[Point] = field(default_factory=list)
    numbers: dict[Node, int] = field(default_factory=dict)

    def add(self, component: Component, role: Role, points: Sequence[Point]) -> Member:
        direction = direction_of(points[0], points[-1])
        stations = tuple(math.dist(points[0], point) for point in points)
        first_node = len(self.points)
        member = Member(component, role, direction, tuple(points), stations, first_node, first_node - len(self.by_id))
        self.by_id[component.id] = member
        self.points += points
        return member

    def add_line(self, centre: CentreLine, loaded: Sequence[float]) -> None:
        """`loaded` are the stations at which other components bear on it. A splice has a node on each side."""
        line = centre.line
        splices = [centre.node_at(station) for station, _ in line.splices]
        stations = [node.station for node in centre.nodes]
        low, high = min(stations), max(stations)
        # A piece with one node is a cantilever, whether or not anything bears on it.
        bare_below = (splices[0].station if splices else high) <= low and low > OVERHANG
        bare_above = (splices[-1].station if splices else low) >= high and line.length - high > OVERHANG
        if bare_below or min(loaded, default=low) < low - OVERHANG:
            centre.node_at(0.0 if bare_below else min(loaded))
        if bare_above or max(loaded, default=high) > high + OVERHANG:
            centre.node_at(line.length if bare_above else max(loaded))
        nodes = sorted(centre.nodes, key=lambda node: node.station)
        if splices and nodes[0] is splices[0]:
            nodes.insert(0, centre.node_at(nodes[0].station - OVERHANG))
        if len(nodes) == 1 or (splices and nodes[-1] is splices[-1]):
            nodes.append(centre.node_at(nodes[-1].station + OVERHANG))
        cuts = [0, *map(nodes.index, splices), len(nodes) - 1]
        for piece, first, last in zip(line.pieces, cuts, cuts[1:], strict=False):
            own = nodes[first : last + 1]
            member = self.add(piece, line.role, [node.point for node in own])
            self.numbers.update(zip(own, range(member.first_node, member.last_node + 1), strict=True))
