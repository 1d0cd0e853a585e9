"""The model's parts: bars on the tubes' own centre lines, and links across the gaps between them. In kN and m."""

from dataclasses import dataclass, field

import numpy as np
from kentledge.model.assembly import Component

from .sections import Section

UP = np.array([0.0, 0.0, 1.0])


class Unmodelled(Exception):
    """The assembly holds something that this model cannot yet represent."""


def unit(vector):
    return np.asarray(vector, float) / np.linalg.norm(vector)


def axes_along(x, y=UP):
    """Rows x, y and z, with y as near to the one given as it can be."""
    x = unit(x)
    if abs(x @ y) > 0.999:
        y = np.eye(3)[np.abs(x).argmin()]
    y = unit(y - (x @ y) * x)
    return np.array([x, y, np.cross(x, y)])


@dataclass(frozen=True)
class Bar:
    """Its forces are the tension, the end moments about z, the end moments about y, and the torque."""

    part: Component
    nodes: tuple[int, int]
    section: Section
    axes: np.ndarray


@dataclass(frozen=True)
class Link:
    """Six springs, along and about its axes, on rigid arms. Its forces are theirs, in that order.

    A law is a stiffness, or (deformation, force) points after the origin that hold in both senses.
    """

    part: Component
    nodes: tuple[int, int]
    axes: np.ndarray
    laws: tuple
    length: float = 0.0
    # Where it turns about z and about y, from 0 at its first node to 1 at its second.
    hinges: tuple[float, float] = (0.5, 0.5)
    checked: bool = True  # False for the second link of one fitting


@dataclass(frozen=True)
class Foot:
    """A base on the ground. It lifts and slides, and a jack's plate rocks."""

    part: Component
    node: int
    friction: float
    rocking_radius: float = 0.0
    rocking_stiffness: float = 0.0


@dataclass(frozen=True)
class Anchor:
    """Held in plan only, and free to turn (EN 12811-1 10.2.1)."""

    part: Component
    node: int
    outward: np.ndarray


@dataclass
class Line:
    """A straight row of nodes: a tube, a jack, a timber beam or one chord of a lattice beam."""

    start: np.ndarray
    direction: np.ndarray
    length: float
    stations: np.ndarray | None = None
    nodes: list[int] | None = None

    @classmethod
    def between(cls, start, end):
        span = np.subtract(end, start)
        return cls(np.array(start, float), unit(span), float(np.linalg.norm(span)))

    def station_of(self, point):
        return float((point - self.start) @ self.direction)

    def at(self, station):
        return self.start + station * self.direction

    def nearest(self, point):
        return self.at(min(max(self.station_of(point), 0.0), self.length))

    def node_at(self, point):
        return self.nodes[np.abs(self.stations - self.station_of(point)).argmin()]


@dataclass
class Frame:
    points: list = field(default_factory=list)
    lines: dict[str, list[Line]] = field(default_factory=dict)  # by component
    bars: list[Bar] = field(default_factory=list)
    links: list[Link] = field(default_factory=list)
    feet: list[Foot] = field(default_factory=list)
    anchors: list[Anchor] = field(default_factory=list)

    def add_node(self, point):
        self.points.append(np.array(point, float))
        return len(self.points) - 1

    def line_at(self, name, point):
        lines = self.lines[name]
        return lines[0] if len(lines) == 1 else min(lines, key=lambda line: np.linalg.norm(line.nearest(point) - point))

    def node_at(self, name, point):
        return self.line_at(name, point).node_at(point)

    def no_loads(self):
        return np.zeros((len(self.points), 6))

    def put(self, loads, name, point, force):
        """Add a force on a component, at the place on it that is nearest to `point`."""
        line = self.line_at(name, point)
        station = line.station_of(line.nearest(point))
        after = int(np.searchsorted(line.stations, station))
        if 0 < after < len(line.nodes):
            share = (station - line.stations[after - 1]) / (line.stations[after] - line.stations[after - 1])
            loads[line.nodes[after - 1], :3] += (1 - share) * force
            loads[line.nodes[after], :3] += share * force
        else:
            end = min(after, len(line.nodes) - 1)
            loads[line.nodes[end], :3] += force
            loads[line.nodes[end], 3:] += (station - line.stations[end]) * np.cross(line.direction, force)

    def spread(self, loads, name, force):
        """Add a force that is shared evenly along a component."""
        for line in self.lines[name]:
            stations = np.clip(line.stations, 0, line.length)
            per_metre = force / (line.length * len(self.lines[name]))
            bounds = np.concatenate(([0], (stations[1:] + stations[:-1]) / 2, [line.length]))
            loads[line.nodes, :3] += np.diff(bounds)[:, None] * per_metre
            turning = np.cross(line.direction, per_metre) / 2
            loads[line.nodes[0], 3:] -= stations[0] ** 2 * turning
            loads[line.nodes[-1], 3:] += (line.length - stations[-1]) ** 2 * turning


@dataclass(frozen=True)
class Forces:
    bars: np.ndarray  # (bars, 6)
    links: np.ndarray  # (links, 6)
    anchors: np.ndarray  # (anchors, 3), in the site's axes
