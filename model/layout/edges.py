"""Guardrails and toeboards for the open edges of the decks that ask for them."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import shapely

from ..rule_set import RuleSet
from ..wall_guarding import open_stretches
from .axes import Axes
from .elements import Deck, Guardrail, Line, Standard, Toeboard
from .layout import Layout
from .places import Places
from .sizes import Sizes

# Decks whose levels differ by less than this are one, and a stair that ends this near an edge leads on to it.
STEP = 0.25


class Edge(NamedTuple):
    """From standard to standard, with the deck on its left."""

    deck: Deck
    start: Standard
    end: Standard
    inside: float  # the width of the inside boards that are beyond it

    @property
    def axes(self) -> Axes:
        return Axes.through(self.start.at, self.end.at)

    def turn_to(self, other: "Edge") -> float:
        """In radians. To the left is round a corner that points out from the deck."""
        (ax, ay), (bx, by) = self.axes.along, other.axes.along
        return round(math.atan2(ax * by - ay * bx, ax * bx + ay * by), 3)

    def line(self, offset: float = 0.0) -> shapely.LineString:
        return shapely.LineString(
            [self.axes.point(self.axes.station(each.at), offset, 0)[:2] for each in (self.start, self.end)]
        )


def edges_of(deck: Deck, places: Places) -> list[Edge]:
    frames = places.frames(deck)
    sides = ([frame[-1] for frame in frames], frames[-1][::-1], [frame[0] for frame in frames[::-1]], frames[0])
    return [
        Edge(deck, *pair, deck.inside if number == 2 else 0.0)
        for number, side in enumerate(sides)
        for pair in pairwise(side)
    ]


class Sides:
    """Pairs of standards, each with the levels at which something runs between them."""

    def __init__(self) -> None:
        self._levels: dict[frozenset[str], list[tuple[float, Any]]] = {}

    def add(self, standards: Sequence[Standard], level: float, what: Any) -> None:
        for first, second in pairwise(standards):
            self._levels.setdefault(frozenset((first.name, second.name)), []).append((level, what))

    def at(self, edge: Edge) -> list[Any]:
        """What is along an edge at its level, other than its own deck."""
        here = self._levels.get(frozenset((edge.start.name, edge.end.name)), ())
        return [what for level, what in here if abs(level - edge.deck.level) < STEP and what is not edge.deck]


def deck_sides(layout: Layout, places: Places) -> Sides:
    sides = Sides()
    for edge in (edge for deck in layout.decks for edge in edges_of(deck, places)):
        sides.add((edge.start, edge.end), edge.deck.level, edge.deck)
    return sides


def _listed(lines: Sequence[Line], places: Places) -> Sides:
    sides = Sides()
    for line in lines:
        sides.add(places.between(line.start, line.end, line.level), line.level, line)
    return sides


def meets_a_stair(edge: Edge, layout: Layout) -> bool:
    ends = (end for stair in layout.stairs for end in (stair.foot, stair.head))
    return any(
        abs(end[2] - edge.deck.level) < STEP and edge.line().distance(shapely.Point(end[:2])) < STEP for end in ends
    )


def _has_a_gate(edge: Edge, layout: Layout) -> bool:
    gates = (sheet for sheet in layout.sheets if sheet.kind == "gate" and abs(sheet.bottom - edge.deck.level) < STEP)
    return any({gate.start, gate.end} == {edge.start.name, edge.end.name} for gate in gates)


def _wall_guards(edge: Edge, layout: Layout, sizes: Sizes, rules: RuleSet) -> bool:
    line = edge.line(sizes.radius + edge.inside if edge.inside else -sizes.radius)
    top, reach = edge.deck.level + sizes.ledger_to_deck, rules.unguarded_wall_gap + 1e-6
    for wall in layout.walls:
        face = shapely.LineString([wall.start, wall.end])
        if wall.guards_to(top + rules.least_guardrail) and all(
            face.distance(shapely.Point(end)) <= reach for end in line.coords
        ):
            return all(hole.distance(line) > reach for hole in open_stretches(wall, (top, top), rules))
    return False


def _lines(edges: Sequence[Edge], after: dict[int, Edge]) -> Iterator[list[Edge]]:
    """Straight chains of edges, those along the boards first."""
    onward = {id(edge): after[id(edge)] for edge in edges if id(edge) in after and edge.turn_to(after[id(edge)]) == 0}
    onward = {key: edge for key, edge in onward.items() if any(edge is each for each in edges)}
    continued = {id(edge) for edge in onward.values()}
    lines = [[edge] for edge in edges if id(edge) not in continued]
    for line in lines:
        while id(line[-1]) in onward:
            line.append(onward[id(line[-1])])
    yield from sorted(lines, key=lambda line: -math.dist(line[0].start.at, line[-1].end.at))


def side_protection(
    layout: Layout, places: Places, sizes: Sizes, rules: RuleSet
) -> tuple[list[Guardrail], list[Toeboard]]:
    decks, rails, boards = (
        deck_sides(layout, places),
        _listed(layout.guardrails, places),
        _listed(layout.toeboards, places),
    )
    edges = [
        edge
        for deck in layout.decks
        for edge in (edges_of(deck, places) if deck.guarded else ())
        if not (
            decks.at(edge)
            or meets_a_stair(edge, layout)
            or _has_a_gate(edge, layout)
            or _wall_guards(edge, layout, sizes, rules)
        )
    ]
    starting: dict[tuple[str, float, bool], list[Edge]] = {}
    for edge in edges:
        starting.setdefault((edge.start.name, edge.deck.level, edge.deck.loose), []).append(edge)
    after = {
        id(edge): max(onward, key=edge.turn_to)
        for edge in edges
        if (onward := starting.get((edge.end.name, edge.deck.level, edge.deck.loose)))
    }
    before = {id(after[id(edge)]): edge for edge in edges if id(edge) in after}

    def overhang(edge: Edge, at_its_end: bool) -> float:
        """The end of a deck is guarded across its inside boards, if the wall guards their side."""
        standard, meets = (edge.end, after) if at_its_end else (edge.start, before)
        crosses = edge.deck.inside and not edge.inside and standard.name == edge.deck.corners[1 if at_its_end else 0]
        return sizes.radius + edge.deck.inside if crosses and id(edge) not in meets else 0.0

    def toeboard_reach(edge: Edge, at_its_end: bool) -> float:
        """Round a corner, each stops at the face of the next, and the one after starts behind it."""
        other = (after if at_its_end else before).get(id(edge))
        if other is None:
            return overhang(edge, at_its_end)
        turn = edge.turn_to(other) if at_its_end else other.turn_to(edge)
        behind = sizes.toeboard.thickness * math.sin(turn) if turn > 0 and not at_its_end else 0.0
        return -sizes.radius * math.tan(min(max(turn, -2.5), 2.5) / 2) - behind

    def keys(first: Edge, last: Edge) -> dict[str, Any]:
        deck = first.deck
        return {
            "start": first.start.name,
            "end": last.end.name,
            "level": deck.level,
            "lift": deck.lift,
            "run": deck.run,
            "loose": deck.loose,
        }

    guardrails = [
        Guardrail(reach=(overhang(line[0], False), overhang(line[-1], True)), **keys(line[0], line[-1]))
        for line in _lines([edge for edge in edges if not rails.at(edge)], after)
    ]
    toeboards = [
        Toeboard(reach=(toeboard_reach(edge, False), toeboard_reach(edge, True)), **keys(edge, edge))
        for edge in edges
        if not boards.at(edge)
    ]
    return guardrails, toeboards
