"""How a force at any place reaches the frame: a board to its transoms, those to the ledgers."""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from ...model.assembly import DECKING, AddedLoad, Component, Point
from ...model.bearing import nearest_on
from ...model.design_values import COUPLER_OFFSET, LOAD_FACTOR
from ..frame import LoadCase, PointLoads
from ..frame.model import Floats, Indices
from .centre_lines import force_limit
from .connections import Hold
from .continuous import reaction_influence
from .model import Model
from .places import Places, places_of
from .tiles import Tiles, tiles_of
from .vectors import ZERO, direction_of, dot, minus, moved, station_on

# Longer than any real chain of things that rest on one another.
_LONGEST_CHAIN = 12
Entries = list[tuple[int, int, float]]
Turnings = list[tuple[int, int, Floats]]  # a node, a place, and the matrix from that place's force to its moment


@dataclass(frozen=True, eq=False)
class LoadPath:
    """Each matrix has a column for each place."""

    places: Places
    tiles: Tiles
    holds: tuple[tuple[str, Hold], ...]  # with the id of what each one holds, which is empty for an added load
    to_holds: csr_array
    to_nodes: csr_array
    to_moments: csr_array  # from the three forces of each place to the three moments of each node
    to_beams: csr_array  # for each metre
    to_points: csr_array  # part way along beams
    point_beams: Indices
    point_fractions: Floats
    torques: Floats  # (added loads,): each one's moment about its own tube, which only couplers can resist
    unsupported: tuple[str, ...]

    def load_case(
        self, name: str, forces: Floats, offsets: Floats | None = None, settlements: Floats | None = None
    ) -> LoadCase:
        node_loads = np.hstack([self.to_nodes @ forces, (self.to_moments @ forces.ravel()).reshape(-1, 3)])
        point_loads = PointLoads(self.point_beams, self.point_fractions, self.to_points @ forces)
        return LoadCase(name, node_loads, self.to_beams @ forces, point_loads, offsets, settlements=settlements)


def stations_of(part: Component, points: Sequence[Point]) -> list[float]:
    direction = direction_of(part.start, part.end)
    return [station_on(part.start, direction, point) for point in points]


def lever(stations: Sequence[float], station: float, overhangs: bool = True) -> list[tuple[int, float]]:
    """How simple spans between supports at rising `stations` share a point load."""
    index = min(max(bisect_left(stations, station), 1), len(stations) - 1)
    span = stations[index] - stations[index - 1]
    if span < 1e-3:
        return [(index, 1.0)]
    share = (station - stations[index - 1]) / span
    if not overhangs:
        share = min(max(share, 0.0), 1.0)
    return [(index - 1, 1 - share), (index, share)]


def _shares(stations: list[float], loads: list[float], of_a_tube: bool) -> list[list[tuple[int, float]]]:
    """How each load is shared among the supports. A tube runs on over its inner ones, which then take more."""
    if not of_a_tube or len(stations) < 3 or min(np.diff(stations)) < 1e-3:
        return [lever(stations, load, overhangs=of_a_tube) for load in loads]
    reactions = reaction_influence(tuple(round(at, 5) for at in stations), (), tuple(round(at, 5) for at in loads))
    return [list(enumerate(column)) for column in reactions.T.tolist()]


def tributary(stations: Sequence[float], length: float) -> list[float]:
    """The share of an even load along a part that goes to each of its supports."""
    if stations[-1] - stations[0] < 1e-3:
        return [1 / len(stations)] * len(stations)
    cuts = [0.0, *(min(max((first + second) / 2, 0.0), length) for first, second in pairwise(stations)), length]
    return [(end - start) / length for start, end in pairwise(cuts)]


def _matrix(entries: Entries, rows: int, columns: int) -> csr_array:
    table = np.array(entries).reshape(-1, 3)
    return csr_array((table[:, 2], (table[:, 0].astype(np.intp), table[:, 1].astype(np.intp))), shape=(rows, columns))


def _turning(arm: Point) -> Floats:
    """From a force at the end of an arm to its moment."""
    return np.cross(arm if dot(arm, arm) > 1e-8 else ZERO, np.eye(3)).T


def _twists(load: AddedLoad, tube: Component, arm: Point) -> bool:
    """Not if it is on the tube itself, or on a coupler whose force is small enough to act at its node."""
    is_light = LOAD_FACTOR * math.hypot(*load.force) <= force_limit(tube)
    return math.hypot(*arm) > (COUPLER_OFFSET if is_light else min(tube.width, tube.thickness) / 2) + 1e-3


class _Tracer:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.structure = model.structure
        self.holds: list[tuple[str, Hold]] = []
        # For each component that is held: the number of its first hold, and the station of each.
        self.supports: dict[str, tuple[int, list[float]]] = {}
        for name, own in model.connections.holds.items():
            if own:
                part = self.structure.by_id[name]
                stations = stations_of(part, [self._acting_at(hold) for hold in own]) if len(own) > 1 else [0.0]
                self.supports[name] = (len(self.holds), sorted(stations))
                self.holds += [(name, own[index]) for index in sorted(range(len(own)), key=stations.__getitem__)]
        self.tiles = tiles_of(
            self.structure.geometry.of_kind(*DECKING), {name: at for name, (_, at) in self.supports.items()}
        )
        self.places = places_of(model, self.tiles)
        self.count = len(self.places.owners)

    def _acting_at(self, hold: Hold) -> Point:
        """A coupler on a framed tube acts on that tube's centre line, so that the loads keep their lever arms."""
        host = self.model.members.get(hold.host)
        if host is None or hold.coupler is None:
            return hold.at
        return moved(host.points[0], host.direction, station_on(host.points[0], host.direction, hold.at))

    def through_holds(self) -> csr_array:
        places = self.places
        structure = self.structure
        direct = Entries()
        for column, part in enumerate(structure.components):
            if part.id in self.supports:
                first, stations = self.supports[part.id]
                shares = tributary(stations, part.length) if len(stations) > 1 else (1.0,)
                direct += [(first + index, column, share) for index, share in enumerate(shares)]
        tiles = zip(self.tiles.owners.tolist(), self.tiles.stations.tolist(), strict=True)
        for column, (owner, station) in enumerate(tiles, places.tiles.start):
            if support := self.supports.get(self.tiles.pieces[owner].id):
                direct += [(support[0] + index, column, share) for index, share in lever(support[1], station, False)]
        loads = zip(structure.loads, self.model.load_nodes, strict=True)
        for column, (load, node) in enumerate(loads, places.added.start):
            if node is None:
                direct.append((len(self.holds), column, 1.0))
                self.holds.append(("", Hold(load.component, nearest_on(structure.by_id[load.component], load.at))))
        onward = Entries()
        resting = defaultdict[str, list[int]](list)
        for number, (_, hold) in enumerate(self.holds):
            if hold.host in self.supports:
                resting[hold.host].append(number)
        for host, numbers in resting.items():
            first, stations = self.supports[host]
            loads = stations_of(structure.by_id[host], [self.holds[number][1].at for number in numbers])
            shares = _shares(stations, loads, host in self.model.connections.line_of)
            onward += [
                (first + index, number, share)
                for number, own in zip(numbers, shares, strict=True)
                for index, share in own
            ]
        passing = total = _matrix(direct, len(self.holds), self.count)
        step = _matrix(onward, len(self.holds), len(self.holds))
        for _ in range(_LONGEST_CHAIN):
            passing = step @ passing
            total = total + passing
        return total

    def straight_to_nodes(self) -> Entries:
        model, places = self.model, self.places
        rows = enumerate(self.structure.components)
        found = [(model.fitting_nodes[part.id], row, 1.0) for row, part in rows if part.id in model.fitting_nodes]
        blocks = ((places.stub_nodes, places.stubs), (model.load_nodes, places.added), (model.head_nodes, places.heads))
        for nodes, block in blocks:
            found += [(int(node), row, 1.0) for row, node in enumerate(nodes, block.start) if node is not None]
        return found

    def _stub_moments(self) -> Turnings:
        model = self.model
        places = self.places
        nodes = self.model.frame.nodes
        # Along the member and not the real tube, so that a stub never twists it.
        inward = nodes[model.frame.beams[model.beam_at[places.stub_nodes]]].mean(axis=1) - nodes[places.stub_nodes]
        halves = np.linalg.norm(np.diff(places.ends[places.stubs], axis=1), axis=2) / 2
        arms = -inward / np.linalg.norm(inward, axis=1, keepdims=True) * halves
        turning = np.cross(arms[:, None], np.eye(3)).swapaxes(1, 2)
        return list(zip(places.stub_nodes.tolist(), range(places.stubs.start, places.stubs.stop), turning, strict=True))

    def _added_moments(self) -> tuple[Turnings, Floats]:
        """Of added loads that are beside their tubes, and the torque of each."""
        model = self.model
        nodes = self.model.frame.nodes
        legs = model.frame.beams[model.beams_of("standard")].ravel()
        blocks = Turnings()
        torques = []
        loads = zip(self.structure.loads, model.load_nodes, strict=True)
        for row, (load, node) in enumerate(loads, self.places.added.start):
            line = model.connections.line_of[load.component]
            arm = minus(load.at, line.point(line.station(load.at)))
            axis = model.members[load.component].direction if load.component in model.members else line.direction
            whole = _turning(arm)
            twisting = np.outer(axis, axis) @ whole
            bending = whole - twisting
            twisting = twisting * _twists(load, self.structure.by_id[load.component], arm)
            torques.append(np.linalg.norm(twisting @ load.force))
            if len(legs):
                # The frame lets tubes spin in their couplers, so a torque goes straight to the nearest standard.
                leg = int(legs[np.linalg.norm(nodes[legs] - load.at, axis=1).argmin()])
                blocks += [(leg if node is None else node, row, bending), (leg, row, twisting * (not line.is_plumb))]
        return blocks, np.array(torques)

    def _rail_moments(self, to_holds: csr_array) -> Turnings:
        """Of added loads on tubes outside the frame, which pass beside the standards that hold them."""
        model = self.model
        blocks = Turnings()
        added = to_holds[:, self.places.added].tocoo()
        for number, column, share in zip(added.row.tolist(), added.col.tolist(), added.data.tolist(), strict=True):
            name, hold = self.holds[number]
            line, host = model.connections.line_of.get(name), model.members.get(hold.host)
            if line and host and host.role == "standard":
                beam, fraction = host.locate(hold.at)
                bending = _turning(minus(line.point(line.station(hold.at)), hold.at)) * np.array([[1], [1], [0]])
                node = int(model.frame.beams[beam, round(fraction)])
                blocks.append((node, self.places.added.start + column, share * bending))
        return blocks

    def moments(self, to_holds: csr_array) -> tuple[csr_array, Floats]:
        """Of the forces that act off their nodes, and the torque of each added load."""
        added, torques = self._added_moments()
        entries = [
            (3 * node + about, 3 * row + along, value)
            for node, row, block in (*self._stub_moments(), *added, *self._rail_moments(to_holds))
            for about, values in enumerate(block.tolist())
            for along, value in enumerate(values)
            if value
        ]
        return _matrix(entries, 3 * len(self.model.frame.nodes), 3 * self.count), torques


def trace(model: Model) -> LoadPath:
    tracer = _Tracer(model)
    frame = model.frame
    to_holds = tracer.through_holds()
    places = tracer.places
    holds = tracer.holds
    at_nodes, at_points = Entries(), Entries()
    points: dict[tuple[int, float], int] = {}
    for number, (_, hold) in enumerate(holds):
        if host := model.members.get(hold.host):
            beam, fraction = host.locate(hold.at)
            if fraction in (0.0, 1.0):
                at_nodes.append((host.first_node + beam - host.first_beam + int(fraction), number, 1.0))
            else:
                at_points.append((points.setdefault((beam, round(fraction, 4)), len(points)), number, 1.0))
    to_nodes = _matrix(at_nodes, len(frame.nodes), len(holds)) @ to_holds
    to_nodes = to_nodes + _matrix(tracer.straight_to_nodes(), len(frame.nodes), tracer.count)
    to_points = _matrix(at_points, len(points), len(holds)) @ to_holds
    beams = np.arange(len(frame.beams))
    to_beams = csr_array((1 / model.lengths, (beams, beams + places.beams.start)), shape=(len(beams), tracer.count))
    arrives = to_nodes.sum(axis=0) + to_points.sum(axis=0) + model.lengths @ to_beams
    parts = [model.structure.components[owner] for owner in places.owners[np.abs(arrives - 1) > 1e-3]]
    lost = (part.id for part in parts if part.id not in model.members and part.kind != "sole-board")
    to_moments, torques = tracer.moments(to_holds)
    return LoadPath(
        places=places,
        tiles=tracer.tiles,
        holds=tuple(holds),
        to_holds=to_holds,
        to_nodes=to_nodes,
        to_moments=to_moments,
        to_beams=to_beams,
        to_points=to_points,
        point_beams=np.array([beam for beam, _ in points], np.intp),
        point_fractions=np.array([fraction for _, fraction in points]),
        torques=torques,
        unsupported=tuple(dict.fromkeys(lost)),
    )
