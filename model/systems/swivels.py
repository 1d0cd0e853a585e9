"""Slides the swivels of braces up to their nodes, so that they do not bend the tubes that hold them.

The swivels at one node compete for room, so they are placed together. A brace that is near enough stays where it is,
unless it must make way for another.
"""

import math
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..assembly import GREATEST_ECCENTRICITY, Point
from ..layout.sizes import OVERRUN
from .erector import toward
from .space import Floats, Solid, Space, closest, rod
from .tube_line import SLEEVE_CLEARANCE, Fixing, TubeLine

# The places that are tried, from the axis of a node's ledger. Those past the limit may be near its transom.
_PLACES = [sense * place for place in (0.053, 0.08, 0.107, 0.13, 0.1595, 0.19, 0.213, 0.24) for sense in (-1, 1)]
# Between the centres of two couplers that touch (assumed).
_CLOSEST = 0.0515
# At a crowded node a brace runs on only this far past the centre of its swivel (assumed: 18 mm clear of it).
_SHORT_OVERRUN = 0.045
# Nodes as close as this, such as those of two legs at a corner, are one.
_ONE_NODE = 0.2
# A brace that turned further would no longer do the work that it was put there for.
_MOST_TURN = math.radians(20)
# What a place costs: a move, a swivel that is near the transom alone, one whose transom is on the ledger, one too far.
_MOVED, _BY_A_TRANSOM, _BY_A_LOOSE_TRANSOM, _TOO_FAR = 0.01, 0.02, 0.2, 1.0
_FRAMING = ("standard", "ledger", "transom")

_Line = tuple[Point, Point]
_Pattern = tuple[float, ...]
_Tries = Sequence[Sequence[float]]  # for each swivel at a node, the places to try


@dataclass(eq=False)
class _Node:
    """Where the frame's tubes meet one that holds swivels. Stations are along that host."""

    host: TubeLine
    point: Point
    coupled: list[float]  # the axes of the tubes that are coupled to the host there
    passing: list[float]  # the axes of all the node's tubes

    @cached_property
    def station(self) -> float:
        return self.host.station(self.point)

    def cost(self, station: float) -> float:
        coupled, passing = (min(abs(station - each) for each in axes) for axes in (self.coupled, self.passing))
        if coupled <= GREATEST_ECCENTRICITY:
            return 0.0 if abs(station - self.station) <= GREATEST_ECCENTRICITY else _BY_A_TRANSOM
        return _BY_A_LOOSE_TRANSOM if passing <= GREATEST_ECCENTRICITY else _TOO_FAR + passing


class _Swivel(NamedTuple):
    brace: TubeLine
    fixing: int  # its place in the list of fixings, and that of the one at the brace's other end
    other: int


class _Place(NamedTuple):
    cost: float
    station: float
    line: _Line  # of the brace, from this swivel to its other one


def _nodes(fixings: Sequence[Fixing]) -> dict[TubeLine, list[_Node]]:
    meeting: dict[Point, list[Fixing]] = defaultdict(list)
    for fixing in fixings:
        if fixing.type != "putlog" and fixing.host.kind in _FRAMING and fixing.held.kind in _FRAMING:
            meeting[fixing.node].append(fixing)
    nodes: dict[TubeLine, list[_Node]] = defaultdict(list)
    for point, here in meeting.items():
        # A ledger's nodes are at its standards.
        for fixing in (each for each in here if each.host.kind == "standard"):
            for tube in (each for each in (fixing.host, fixing.held) if isinstance(each, TubeLine)):
                station = tube.station(point)
                node = next((each for each in nodes[tube] if abs(each.station - station) < _ONE_NODE), None)
                if node is None:
                    nodes[tube].append(node := _Node(tube, point, [], []))
                node.coupled.append(tube.station(fixing.line[0]))
                node.passing += [tube.station(each.line[1]) for each in here]
    return nodes


def _overrun(line: _Line, beyond: float = _SHORT_OVERRUN) -> _Line:
    start, end = line
    return toward(start, end, -beyond), toward(end, start, -beyond)


def _cheapest(costs: Sequence[Sequence[float]], clash: NDArray[np.bool_]) -> list[int]:
    """A place for each swivel, of which no two clash. Each one's first place is where it is now.

    `clash` has a row and a column for every place of every swivel.
    """
    starts = np.cumsum([0, *map(len, costs)]).tolist()
    best, least = [0] * len(costs), sum(each[0] for each in costs) - 1e-9
    orders = [sorted(range(len(each)), key=each.__getitem__) for each in costs]
    floors = [sum(map(min, costs[number + 1 :])) for number in range(len(costs))]

    def extend(chosen: list[int], cost: float, barred: NDArray[np.bool_]) -> None:
        nonlocal best, least
        number = len(chosen)
        if number == len(costs):
            best, least = chosen, cost - 1e-9
            return
        for place in orders[number]:
            if cost + costs[number][place] + floors[number] >= least:
                break
            if not barred[starts[number] + place]:
                extend([*chosen, place], cost + costs[number][place], barred | clash[starts[number] + place])

    extend([], 0.0, np.zeros(len(clash), dtype=bool))
    return best


class Swivels:
    """Those of the braces that have one at each end, and nothing else on them."""

    def __init__(self, fixings: list[Fixing]) -> None:
        self._fixings = fixings
        holds: dict[TubeLine, list[int]] = defaultdict(list)
        for number, fixing in enumerate(fixings):
            if fixing.held.kind == "brace" and isinstance(fixing.held, TubeLine):
                holds[fixing.held].append(number)
        ends = {
            brace: numbers
            for brace, numbers in holds.items()
            if len(numbers) == len(brace.taken) == 2 and all(fixings[each].type == "swivel" for each in numbers)
        }
        nodes = _nodes(fixings) if ends else {}
        at_nodes: dict[_Node, list[_Swivel]] = defaultdict(list)
        for brace, numbers in ends.items():
            for number, other in (numbers, numbers[::-1]):
                host, grip = fixings[number].host, fixings[number].line[0]
                if isinstance(host, TubeLine) and host in nodes:
                    station = host.station(grip)
                    nearest = min(nodes[host], key=lambda node, station=station: round(abs(node.station - station), 5))
                    at_nodes[nearest].append(_Swivel(brace, number, other))
        worst = {node: max(node.cost(self._station(node, each)) for each in here) for node, here in at_nodes.items()}
        # The longest moves come first, since they turn their braces most.
        order = sorted(worst, key=lambda node: -round(worst[node], 4))
        self._waiting = {node: at_nodes[node] for node in order if worst[node] >= _BY_A_LOOSE_TRANSOM}
        # The braces that may move, each with its row in `_cores`.
        self.braces = {
            brace: row
            for row, brace in enumerate(dict.fromkeys(each.brace for here in self._waiting.values() for each in here))
        }
        self._cores = np.array([self._core(brace, self._line(*ends[brace])) for brace in self.braces])

    def _station(self, node: _Node, swivel: _Swivel) -> float:
        return round(node.host.station(self._fixings[swivel.fixing].line[0]), 6)

    def _line(self, fixing: int, other: int) -> _Line:
        return self._fixings[fixing].line[1], self._fixings[other].line[1]

    @staticmethod
    def _core(brace: TubeLine, line: _Line) -> _Line:
        """The centre line, short enough that the ends of the tube are as far from it as the sides, to 3 mm."""
        return _overrun(line, _SHORT_OVERRUN - brace.item.diameter / 4)

    def _places(self, node: _Node, swivel: _Swivel, tries: Sequence[float]) -> Iterator[_Place]:
        """Where it is, and then each of `tries` that no sleeve or fixed coupler takes."""
        host, now, (grip, far) = node.host, self._station(node, swivel), self._line(swivel.fixing, swivel.other)
        yield _Place(node.cost(now), now, (grip, far))
        movable = [self._station(node, each) for each in self._waiting[node]]
        near = (each for each in host.taken if abs(each - node.station) < 2 * _ONE_NODE)
        fixed = [each for each in near if all(abs(each - other) > 1e-5 for other in movable)]
        longest = max(swivel.brace.item.stock, default=math.inf) - 2 * _SHORT_OVERRUN
        for station in (node.station + place for place in tries):
            if (
                host.low + OVERRUN <= station + 1e-6 <= host.high - OVERRUN + 2e-6
                and all(abs(station - each) >= _CLOSEST for each in fixed)
                and all(abs(station - joint) >= SLEEVE_CLEARANCE - 1e-6 for joint in host.joints)
            ):
                moved = host.point(station - now, grip)
                length = math.dist(moved, far)
                along = abs(swivel.brace.station(moved) - swivel.brace.station(far))
                if length <= longest and along > length * math.cos(_MOST_TURN):
                    cost = node.cost(station) + _MOVED * (1 + abs(station - now))
                    yield _Place(round(cost, 7), station, (moved, far))

    def _choose(self, swivels: Sequence[_Swivel], places: Sequence[Sequence[_Place]]) -> list[_Place]:
        """The best places that keep the braces clear of each other."""
        every = [(each.brace, place) for each, own in zip(swivels, places, strict=True) for place in own]
        cores = np.array([self._core(brace, place.line) for brace, place in every])
        diameter = max(each.brace.item.diameter for each in swivels)
        low, high = cores.min(axis=(0, 1)) - diameter, cores.max(axis=(0, 1)) + diameter
        near = ((self._cores.max(axis=1) > low) & (self._cores.min(axis=1) < high)).all(axis=1)
        near[[self.braces[each.brace] for each in swivels]] = False
        touching = _apart(cores, np.concatenate([cores, self._cores[near]])) < diameter - 0.001
        stations = np.array([place.station for _, place in every])
        clash = touching[:, : len(every)] | (np.abs(stations - stations[:, None]) < _CLOSEST)
        stays = np.array([number == 0 for own in places for number in range(len(own))])
        clash[np.ix_(stays, stays)] = False
        blocked = iter((touching[:, len(every) :].any(axis=1) & ~stays).tolist())
        costs = [[math.inf if next(blocked) else place.cost for place in own] for own in places]
        return [own[number] for own, number in zip(places, _cheapest(costs, clash), strict=True)]

    def _move(self, node: _Node, swivel: _Swivel, place: _Place) -> None:
        host, brace, fixing = node.host, swivel.brace, self._fixings[swivel.fixing]
        now = self._station(node, swivel)
        if place.station == now:
            return
        host.taken.remove(min(host.taken, key=lambda each: abs(each - now)))
        host.take(place.station)
        line = (host.point(place.station), place.line[0])
        self._fixings[swivel.fixing] = fixing._replace(line=line, node=node.point)
        start, end = sorted(place.line, key=brace.station)
        length = math.dist(start, end)
        x, y, z = ((b - a) / length for a, b in zip(start, end, strict=True))
        brace.origin, brace.direction, brace.taken = start, (x, y, z), [0.0, length]
        self._cores[self.braces[brace]] = self._core(brace, place.line)

    def _pattern(self, node: _Node) -> _Pattern:
        """Nodes that look alike have the same one."""
        ends = [self._line(each.fixing, each.other) for each in self._waiting[node]]
        couplers = (each - node.station for each in node.host.taken if abs(each - node.station) < _ONE_NODE)
        places = (a - b for line in ends for point in line for a, b in zip(point, node.point, strict=True))
        return tuple(round(each, 4) for each in (*couplers, *places))

    def _next_nodes(self, known: Container[_Pattern]) -> Iterator[tuple[_Node, _Pattern]]:
        """Those that can be settled together: no brace runs between two, and only one is of each new pattern."""
        busy: set[TubeLine | _Pattern] = set()
        for node, swivels in self._waiting.items():
            if busy.isdisjoint(each.brace for each in swivels):
                busy.update(each.brace for each in swivels)
                if (pattern := self._pattern(node)) in known or pattern not in busy:
                    busy.add(pattern)
                    yield node, pattern

    def _clear_places(self, space: Space, tries: Mapping[_Node, _Tries]) -> dict[_Swivel, list[_Place]]:
        places = {
            swivel: list(self._places(node, swivel, own))
            for node, every in tries.items()
            for swivel, own in zip(self._waiting[node], every, strict=True)
        }
        rods = [rod(*_overrun(p.line), each.brace.item.diameter) for each, own in places.items() for p in own[1:]]
        clear = iter(np.isinf(space.room(rods)).tolist() if rods else ())
        return {swivel: [now, *(each for each in others if next(clear))] for swivel, (now, *others) in places.items()}

    def draw_in(self, obstacles: Sequence[Solid]) -> None:
        """`obstacles` is all that there is but `braces`."""
        space = Space(obstacles)
        # What was best at one node is tried first at those like it, which saves most of the search.
        known: dict[_Pattern, tuple[float, _Tries]] = {}
        unlike: set[_Node] = set()
        while patterns := dict(self._next_nodes(known)):
            like = {node: known[each] for node, each in patterns.items() if each in known and node not in unlike}
            tries = {node: like[node][1] if node in like else [_PLACES] * len(self._waiting[node]) for node in patterns}
            places = self._clear_places(space, tries)
            for node, pattern in patterns.items():
                swivels = self._waiting[node]
                chosen = self._choose(swivels, [places[each] for each in swivels])
                cost = sum(place.cost for place in chosen)
                if node in like and cost > like[node][0] + 1e-4:
                    unlike.add(node)
                    continue
                known.setdefault(pattern, (cost, [[place.station - node.station] for place in chosen]))
                for swivel, place in zip(self._waiting.pop(node), chosen, strict=True):
                    self._move(node, swivel, place)
        for brace in self.braces:
            brace.low, brace.high = brace.taken[0] - _SHORT_OVERRUN, brace.taken[1] + _SHORT_OVERRUN


def _apart(lines: Floats, others: Floats) -> Floats:
    """The least distance from each of some segments to each of the others."""
    here, there = closest(lines[:, None, 0], lines[:, None, 1], others[:, 0], others[:, 1])
    return np.linalg.norm(here - there, axis=-1)
