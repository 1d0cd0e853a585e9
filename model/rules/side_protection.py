"""Guardrails, the 470 mm sphere and toeboards, at every open edge (5.5)."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby, pairwise

import numpy as np
import shapely
from shapely import LineString

from ..findings import Marker
from ..rule_set import RuleSet
from ..wall_guarding import SPHERE_DIAMETER
from .decks import DeckedLevel
from .edges import (
    HIGHEST_RAIL,
    LOWEST_RAIL,
    SHORTEST_EDGE,
    Barrier,
    Edge,
    Section,
    open_edges,
    posts_along,
    sections_of,
)
from .fixing import fixed_parts
from .plan import Interval, PlanView, longest_free
from .readings import Reading, Rule

FIXING = Rule("side-protection-fixing", "5.5.1", "Fix each guardrail and toeboard near both of its ends.")
WALL = Rule("wall-openings", "5.5.1", "List the wall's 'openings', or guard on site each one that a person could pass.")
GUARDRAIL = Rule("guardrail-height", "5.5.2", "Fix a guardrail with its top 1 m or more above the deck.")
SPHERE = Rule("guardrail-gap", "5.5.3", "Add an intermediate guardrail, or space the guardrails more evenly.")
TOEBOARD = Rule("toeboard", "5.5.4", "Fix a toeboard that is high enough, down on the deck, all along the edge.")
OFFSET = Rule("guardrail-offset", "5.5.6", "Bring the guardrails and the toeboard into line.")

WIDEST_SLOT = 0.025
GREATEST_OFFSET = 0.08
# Rails may stop this far short of each other, as at a gate or a corner (assumed).
RAIL_BREAK = 0.12
# A solidity is a round figure, so openings that make up this share of what it leaves are taken to be all (assumed).
LISTED_SHARE = 0.8


def _clear_between(lower: Barrier, upper: Barrier, slope: float) -> float:
    """The least distance between two sections, square to the edge."""
    radii = [(each.top - each.bottom) / 2 * each.is_round for each in (lower, upper)]
    rise = (upper.bottom - lower.top + sum(radii)) / math.hypot(1, slope)
    shift = max(upper.inner - lower.outer, lower.inner - upper.outer) + sum(radii)
    return max(math.hypot(max(rise, 0.0), max(shift, 0.0)) - sum(radii), 0.0)


@dataclass(frozen=True)
class EdgeSurvey:
    plan: PlanView
    edge: Edge
    sections: Sequence[Section]
    rules: RuleSet

    @cached_property
    def _posts(self) -> list[Interval]:
        return posts_along(self.plan, self.edge)

    @cached_property
    def _relied_on(self) -> list[Section]:
        return [self._in_line(section) for section in self.sections]

    def _principal(self, section: Section) -> Barrier | None:
        """The lowest rail that is high enough, or else the highest."""
        rails = [each for each in section.barriers if each.is_round or each.part.kind == "gate"]
        high_enough = (rail for rail in rails if round(rail.top, 5) >= self.rules.least_guardrail)
        return next(high_enough, rails[-1] if rails else None)

    def _toeboard(self, section: Section) -> Barrier | None:
        boards = [each for each in section.barriers if each.part.kind in ("toeboard", "gate") and not each.is_round]
        standing = [board for board in boards if round(board.bottom, 5) <= WIDEST_SLOT]
        return standing[-1] if standing else None

    def _up_to_principal(self, section: Section) -> list[Barrier]:
        principal = self._principal(section)
        return [each for each in section.barriers if principal and each.bottom <= principal.bottom + 1e-6]

    def _upright(self, section: Section, height: float) -> Marker:
        place = self.edge.place((section.start + section.end) / 2)
        return self.plan.line(place, section.level, place, section.level + height)

    def _absent(self, section: Section, height: float) -> Marker:
        level = section.level + height
        rise = self.edge.slope * (section.end - section.start) / 2
        return self.plan.line(self.edge.place(section.start), level - rise, self.edge.place(section.end), level + rise)

    def _guardrail(self, section: Section) -> Reading:
        rail = self._principal(section)
        least = self.rules.least_guardrail
        if rail is None:
            message = f"{self.edge.name}: an open edge has no guardrail."
            return replace(GUARDRAIL.at_least(0, least, "", [], self._absent(section, 1.0)), message=message)
        what = f"{self.edge.name}: the height of the top guardrail"
        marker = self._upright(section, rail.top) if rail.top > 0.75 else self._absent(section, 1.0)
        return GUARDRAIL.at_least(rail.top, least, what, [rail.part.id], marker)

    def _sphere(self, section: Section) -> Reading | None:
        barriers = sorted(self._up_to_principal(section), key=lambda each: each.bottom)
        if not barriers:
            return None
        below = barriers[0]._replace(bottom=0.0, top=0.0, is_round=False)
        openings = []
        for barrier in barriers:
            openings.append((_clear_between(below, barrier, self.edge.slope), below, barrier))
            below = max(below, barrier, key=lambda each: each.top)
        clear, below, above = max(openings, key=lambda each: round(each[0], 5))
        place = self.edge.place((section.start + section.end) / 2)
        centre = self.plan.world(place, section.level + (below.top + above.bottom) / 2)
        what = f"{self.edge.name}: the largest sphere that passes through the side protection"
        working = f"Between {below.part.id if below.top else 'the deck'} and {above.part.id}"
        marker = Marker("sphere", (centre,), SPHERE_DIAMETER / 2)
        return SPHERE.at_most(clear, SPHERE_DIAMETER, what, [above.part.id, below.part.id], working, marker)

    def _toeboard_height(self, section: Section) -> Reading:
        board = self._toeboard(section)
        least = self.rules.least_toeboard
        if board is None:
            message = f"{self.edge.name}: an open edge has no toeboard standing on the deck."
            return replace(TOEBOARD.at_least(0, least, "", [], self._absent(section, least)), message=message)
        what = f"{self.edge.name}: the height of the toeboard"
        return TOEBOARD.at_least(board.top, least, what, [board.part.id], self._upright(section, board.top))

    def _offset(self, section: Section) -> Reading | None:
        board = self._toeboard(section)
        rails = [each for each in self._up_to_principal(section) if each.part.kind != "toeboard" and each is not board]
        if board is None or not rails:
            return None
        rail = max(rails, key=lambda each: round(abs(each.inner - board.outer), 5))
        what = f"{self.edge.name}: the offset from the toeboard's outer face to the guardrail's inner face"
        names = [rail.part.id, board.part.id]
        marker = self._upright(section, rail.top)
        return OFFSET.at_most(abs(rail.inner - board.outer), GREATEST_OFFSET, what, names, marker)

    def _stretches(self, measure: Callable[[Section], Reading | None], allowed: float) -> Iterator[Reading]:
        """A reading for each stretch that passes, and for each that fails over more than the `allowed` length."""
        measured = [(section, reading) for section in self._relied_on if (reading := measure(section))]
        breaks = np.cumsum([0] + [a.end != b.start for (a, _), (b, _) in pairwise(measured)])
        for (status, _), group in groupby(zip(measured, breaks, strict=False), lambda x: (x[0][1].status, x[1])):
            sections, readings = zip(*(pair for pair, _ in group), strict=True)
            worst = max(readings, key=lambda reading: reading.rank)
            start = sections[0].start
            end = sections[-1].end
            if status == "pass":
                yield worst
                continue
            at_corner = start == 0 or end > self.edge.length - 1e-4
            if longest_free((start, end), self._posts) <= max(allowed, SHORTEST_EDGE * at_corner) + 1e-5:
                continue
            names = [name for reading in readings for name in reading.components]
            if self.edge.deck is None:
                names.append(self.edge.flight)
            elif not worst.limit or worst.rule is GUARDRAIL:
                line = LineString([self.edge.place(start + 0.01), self.edge.place(end - 0.01)])
                names += self.plan.ids(self.edge.deck.pieces_near(line, 0.005))
            markers = [each for reading in readings for each in reading.detail if isinstance(each, Marker)]
            working = [f"Over {end - start:.2f} m of edge", *(each for each in worst.detail if isinstance(each, str))]
            yield replace(worst, components=tuple(names), detail=(*working, *markers))
            for part in {part.id: part for section in sections for part in section.loose}.values():
                yield FIXING.says("fail", f"{part.id} is not fixed well enough to count.", [part.id])

    def _in_line(self, section: Section) -> Section:
        """Without the tubes that pass by out of line, as a stay does, if the edge is guarded without them."""
        board = self._toeboard(section)
        own = tuple(
            each
            for each in section.barriers
            if not (board and each.is_round and round(abs(each.inner - board.outer), 5) > GREATEST_OFFSET)
        )
        if len(own) == len(section.barriers):
            return section
        fewer = replace(section, barriers=own)
        readings = (self._guardrail(fewer), self._sphere(fewer))
        return fewer if all(each and each.status == "pass" for each in readings) else section

    def readings(self) -> Iterator[Reading]:
        yield from self._stretches(self._guardrail, RAIL_BREAK)
        yield from self._stretches(self._sphere, SPHERE_DIAMETER)
        if self.edge.deck:  # a stair needs no toeboard
            yield from self._stretches(self._toeboard_height, WIDEST_SLOT)
            yield from self._stretches(self._offset, RAIL_BREAK)


def _has_unknown_openings(plan: PlanView, decks: Sequence[DeckedLevel]) -> bool:
    """Whether the walls' solidity tells of more openings than are listed."""
    expected = listed = 0.0
    for wall in plan.structure.walls:
        face = shapely.box(0, 0, math.dist(wall.start, wall.end), wall.height or max(deck.highest for deck in decks))
        holes = shapely.union_all([shapely.box(o.start, o.bottom, o.end, o.top) for o in wall.openings])
        expected += face.area * (0.0 if wall.solidity is None else 1 - wall.solidity)
        listed += face.intersection(holes).area
    return listed < LISTED_SHARE * expected


def _wall_openings(plan: PlanView, decks: Sequence[DeckedLevel]) -> Iterator[Reading]:
    guarded = [deck for deck in decks if deck.sheltered.intersects(deck.area.boundary)]
    for deck in guarded if guarded and _has_unknown_openings(plan, decks) else ():
        message = (
            f"{deck.name}: the wall guards the inner edge, but its solidity tells of openings that are not listed."
        )
        yield WALL.says("warning", message, [])


def survey_edges(plan: PlanView, decks: Sequence[DeckedLevel], rules: RuleSet, attached: set[str]) -> list[EdgeSurvey]:
    """Any tube that is fixed along an edge is a rail, whatever it is called."""
    edges = list(open_edges(plan, decks, rules))
    may_guard = plan.of_kind("toeboard", "brick-guard", "gate")
    tubes = plan.is_tube & ~plan.standards
    for low, high in {edge.levels for edge in edges}:
        may_guard |= tubes & plan.between(low + LOWEST_RAIL, high + HIGHEST_RAIL)
    barriers = np.flatnonzero(may_guard)
    fixed = fixed_parts(plan.structure, [plan.parts[index] for index in barriers], attached)
    return [EdgeSurvey(plan, edge, sections_of(plan, edge, barriers, fixed), rules) for edge in edges]


def measure_side_protection(
    plan: PlanView, decks: Sequence[DeckedLevel], edges: Sequence[EdgeSurvey]
) -> Iterator[Reading]:
    loose: set[str] = set()
    for edge in edges:
        for reading in edge.readings():
            if reading.rule is FIXING:
                if reading.message in loose:
                    continue
                loose.add(reading.message)
            yield reading
    yield from _wall_openings(plan, decks)
