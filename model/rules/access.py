"""Ladders and their openings, and that ladders or stairs lead from the ground to every deck (5.8)."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely import STRtree

from ..assembly.geometry import Floats
from ..bearing import nearest_on
from ..rule_set import RuleSet
from .decks import DeckedLevel
from .plan import PlanView, grown, longest_free
from .readings import Reading, Rule

ACCESS = Rule("access", "5.8.1", "Give it a ladder or a stair. A ladder bay needs two boards and a length of 1.2 m.")
UNFIXED = Rule("access", "5.8.1", "Fix it to a tube, and a flight to one at each end.")
LADDER = Rule("ladder-slope", "5.8.1", "Lean the ladder at about 4 in 1.", "°")
ON_TRAPDOOR = Rule("access", "5.8.1", "Add a bay, so that each ladder can stand clear of the trapdoor below.")
LANDING = Rule("landing", "6.2.4", "If anyone is to work or store materials there, make it a working deck.")
OPENING = Rule("access-opening", "5.8.3", "Use a larger trapdoor, and keep tubes and boards out of the opening.")

GROUND = -1
# A steeper ladder counts as vertical (assumed; 4 in 1 is 76°).
STEEPEST_LADDER = 80.0
# The least slope of a leaning ladder with rungs (assumed, from common practice).
FLATTEST_LADDER = 65.0
# The highest step from the ground or a deck on to a flight or a ladder.
STEP_UP = 0.25
# From the end of a flight to the centre of a tube that it is hooked on to (assumed).
STAIR_HOOK = 0.3
# So many bases round a place show how high the ground can be there.
_BASES_ROUND = 4
# A foot may be a step above that, and a little more where the ground slopes up past them (assumed).
_ABOVE_THE_BASES = STEP_UP + 0.15
# The length of the hatch in an access deck, behind the head of its ladder (assumed).
HATCH = 0.75


def _place_at(plan: PlanView, index: int, level: float) -> Floats:
    rise = plan.end_level[index] - plan.start_level[index]
    share = np.clip((level - plan.start_level[index]) / rise, 0, 1) if rise else 0.0
    return plan.start[index] + share * (plan.end[index] - plan.start[index])


def _highest_base(plan: PlanView, place: Floats) -> float:
    """The level of the ground under the highest of the bases round a place."""
    levels: dict[tuple[str, ...], tuple[float, int]] = {}
    for index in np.flatnonzero(plan.of_kind("base", "sole-board", "kentledge")).tolist():
        own = (float(min(plan.start_level[index], plan.end_level[index])), index)
        levels[plan.parts[index].joins] = min(own, levels.get(plan.parts[index].joins, own))
    around = sorted(levels.values(), key=lambda each: round(math.dist(plan.start[each[1]], place), 3))[:_BASES_ROUND]
    return max((level for level, _ in around), default=math.inf)


def _on_ground(plan: PlanView, index: int) -> bool:
    """Whether a ladder or a flight starts on the ground, by the profile of the nearest run and by the bases."""
    level = min(plan.start_level[index], plan.end_level[index])
    place = _place_at(plan, index, level)
    x, y, _ = plan.world(place, level)
    nearest = (math.inf, 0.0)
    for run in plan.structure.runs:
        dx, dy = x - run.origin[0], y - run.origin[1]
        station = dx * run.along[0] + dy * run.along[1]
        beyond = max(run.frames[0][1] - station, station - run.frames[-1][1], 0.0) if run.frames else 0.0
        distance = math.hypot(beyond, dx * run.outward[0] + dy * run.outward[1])
        nearest = min(nearest, (distance, run.ground_at(station)))
    return level - nearest[1] <= 2 * STEP_UP and level - _highest_base(plan, place) <= _ABOVE_THE_BASES


def _is_fixed(plan: PlanView, index: int) -> bool:
    """A flight needs a bearer at each end that is not on the ground, and its load goes to no other."""
    part, by_id = plan.parts[index], plan.structure.by_id
    if not part.joins or any(name not in by_id for name in part.joins):
        return False
    if part.kind != "stair":
        return True
    ends = sorted((part.start, part.end), key=lambda end: end[2])
    hooked = np.array(
        [[math.dist(end, nearest_on(by_id[name], end)) <= STAIR_HOOK for end in ends] for name in part.joins]
    )
    at_foot, at_head = (hooked[:, end].any() for end in (0, 1))
    return bool(hooked.any(axis=1).all() and at_head and (at_foot or _on_ground(plan, index)))


def _is_on_a_hatch(plan: PlanView, index: int, deck: DeckedLevel, foot: shapely.Point) -> bool:
    """An access deck is as long as its bay, and only its end over the ladder below opens."""
    doors = [piece for piece in deck.pieces_near(foot, 0.001) if plan.parts[piece].kind == "trapdoor"]
    ladders = np.flatnonzero(plan.of_kind("ladder") & plan.between(deck.level - 0.5, deck.level - 0.4))
    heads = [shapely.Point(_place_at(plan, other, deck.level)) for other in ladders.tolist() if other != index]
    return any(plan.reach[door] < HATCH + 0.1 for door in doors) or any(head.distance(foot) < HATCH for head in heads)


def _stops(plan: PlanView, decks: Sequence[DeckedLevel], index: int) -> tuple[list[int], list[Reading]]:
    """The decks, and the ground, that a ladder or a flight serves."""
    part = plan.parts[index]
    stops = []
    readings = []
    foot, head = sorted((plan.start_level[index], plan.end_level[index]))
    if _on_ground(plan, index):
        stops.append(GROUND)
    gates = np.flatnonzero(plan.of_kind("gate") & plan.between(foot, head + 1))
    for number, deck in enumerate(decks):
        if deck.highest < foot - STEP_UP or deck.level > head + (STEP_UP if part.kind == "stair" else 0):
            continue
        point = shapely.Point(_place_at(plan, index, deck.level))
        under = [plan.parts[piece] for piece in deck.pieces_near(point, 0.001)]
        doors = [piece.id for piece in under if piece.kind == "trapdoor"]
        if part.kind == "stair":
            if deck.area.distance(point) <= STEP_UP:
                stops.append(number)
        elif deck.level < foot + STEP_UP:
            if len(deck.pieces_near(point, part.width / 2)):
                stops.append(number)
            if doors and _is_on_a_hatch(plan, index, deck, point):
                readings.append(ON_TRAPDOOR.says("warning", f"{part.id} stands on a trapdoor.", [part.id, *doors]))
        elif under and len(doors) < len(under):
            message = f"{deck.name}: {part.id} has no opening to pass through."
            readings.append(OPENING.says("fail", message, [part.id, *(piece.id for piece in under)]))
        elif doors or any(
            0 < plan.top[gate] - deck.level < 1.8 and line.distance(point) < 0.6 and line.distance(deck.area) < 0.3
            for gate, line in zip(gates, plan.lines(gates), strict=True)
        ):
            stops.append(number)
    return stops, readings


def _routes(plan: PlanView, decks: Sequence[DeckedLevel]) -> Iterator[Reading]:
    leads_to: dict[int, set[int]] = defaultdict(set)
    for index in np.flatnonzero(plan.of_kind("ladder", "stair")).tolist():
        part = plan.parts[index]
        if not _is_fixed(plan, index):
            yield UNFIXED.says("fail", f"{part.id} is not fixed.", [part.id])
        stops, readings = _stops(plan, decks, index)
        yield from readings
        for stop in stops:
            leads_to[stop].update(stops)
    reached = {GROUND}
    waiting = [GROUND]
    while waiting:
        new = leads_to[waiting.pop()] - reached
        reached |= new
        waiting += new
    for number, deck in enumerate(decks):
        if deck.working.is_empty and number in reached and max(leads_to[number]) == number:
            message = f"{deck.name} leads to no higher deck. It is checked for access only, and not for work."
            yield LANDING.says("warning", message, plan.ids(deck.pieces))
        if number in reached:
            yield ACCESS.says("pass", "Ladders or stairs lead from the ground to every deck.", [])
        else:
            message = f"{deck.name}: no ladder or stair leads here from the ground."
            yield ACCESS.says("fail", message, plan.ids(deck.pieces))


def _openings(plan: PlanView) -> Iterator[Reading]:
    doors = np.flatnonzero(plan.of_kind("trapdoor"))
    for door, shape in zip(doors, plan.footprints(doors), strict=True):
        level = plan.top[door]
        underside = plan.bottom[door]
        tubes = np.flatnonzero(plan.is_tube & plan.between(level - 0.3, level))
        shapes = plan.footprints(tubes)
        along = plan.along[door]
        side = np.array([-along[1], along[0]])
        half = plan.half_width[door]
        taken: tuple[list[tuple[float, float]], ...] = ([], [])
        names = [plan.parts[door].id]
        for hit in np.sort(STRtree(shapes).query(shape, "intersects")).tolist():
            # A standard may touch its side.
            away = shape.distance(shapely.Point(plan.start[tubes[hit]]))
            if plan.standards[tubes[hit]] and away > plan.half_width[tubes[hit]] - 0.001:
                continue
            # A ledger that runs under one side, below the transoms, is not in the platform.
            if plan.top[tubes[hit]] < underside - 0.01 and not shapely.intersects(shapes[hit], grown(shape, -0.1)):
                continue
            lengthwise = bool(abs(plan.along[tubes[hit]] @ along) > 0.8)
            places = shapely.get_coordinates(shapely.intersection(shapes[hit], shape)) - plan.start[door]
            extent = places @ (side if lengthwise else along)
            taken[lengthwise].append((extent.min(), extent.max()))
            names.append(plan.parts[tubes[hit]].id)
        what = f"Lift {plan.parts[door].lift}: the access opening's clear"
        marker = plan.outline(shape, level)
        yield OPENING.at_least(longest_free((0.0, plan.reach[door]), taken[0]), 0.6, f"{what} length", names, marker)
        yield OPENING.at_least(longest_free((-half, half), taken[1]), 0.45, f"{what} width", names, marker)


def measure_access(plan: PlanView, decks: Sequence[DeckedLevel], rules: RuleSet) -> Iterator[Reading]:
    yield from _routes(plan, decks)
    yield from _openings(plan)
    for index in np.flatnonzero(plan.of_kind("ladder")).tolist():
        name = plan.parts[index].id
        steepest = 90.0 if rules.vertical_ladders else STEEPEST_LADDER
        yield LADDER.at_most(plan.slope(index), steepest, f"The slope of {name}", [name])
        if plan.slope(index) < FLATTEST_LADDER:
            yield LADDER.at_least(plan.slope(index), FLATTEST_LADDER, f"The slope of {name}", [name])
