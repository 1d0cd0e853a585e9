"""Headroom (5.3), and the clear way between each pair of standards (5.2 and Figure 2)."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely
from shapely import STRtree
from shapely.geometry.base import BaseGeometry

from ..assembly import DECKING, PlanPoint, Run
from ..assembly.geometry import Floats, Indices, Mask
from ..rule_set import RuleSet
from .decks import DeckedLevel
from .plan import Interval, PlanView, grown, longest_free
from .readings import Reading, Rule, mm

HEADROOM = Rule("headroom", "5.3", "Make the lift taller, or leave it undecked.")
OVERHEAD = Rule("headroom", "5.3", "Make the lift taller, or move the tube out of the walkway.")
STANDARDS = Rule("clear-way", "5.2", "Add boards, so that the standards are further apart.")
CLEAR_WAY = Rule("clear-way", "5.2", "Move what is in the way, or make the lift taller.")
BRACED_WAY = Rule(
    "clear-way", "5.2", "Do without braces across decked lifts: set ledger_bracing = false and tie more closely."
)
ACCEPTED_BRACES = Rule("clear-way", "5.2", "Tell users of the braces, and that they must not remove them.")

BETWEEN_DECKS = 1.9
BETWEEN_STANDARDS = 0.6
# Table 2: shoulder height h2, and the height h1 under transoms and ties.
H1, H2 = (1.6, 1.75), (1.75, 1.9)
# Half of what Figure 2 takes off c to give the width at head height.
HEAD_MARGIN = 0.225
# What lies within this of a pair of standards, along the deck, is part of their frame.
FRAME_DEPTH = 0.2
# A standard this near a wall belongs to the walkway along it.
BESIDE_A_WALL = 4.0
# The cosine of the angle within which a run follows its wall.
PARALLEL = 0.99
# A tube that climbs this far and this steeply is a brace, which people can duck past (assumed).
BRACE_RISE, BRACE_SLOPE = 0.9, 20.0


@dataclass(frozen=True)
class Portal:
    """The way between two standards."""

    standards: tuple[int, int]
    origin: Floats  # the face of the first
    across: Floats
    clear: float  # c
    level: float
    obstacles: Indices


def _is_a_brace(plan: PlanView, index: int) -> bool:
    is_diagonal = plan.is_tube[index] and not plan.standards[index]
    return bool(is_diagonal and plan.rise[index] >= BRACE_RISE and plan.slope(index) >= BRACE_SLOPE)


def _obstacles(plan: PlanView, deck: DeckedLevel) -> Mask:
    """Every tube and beam but the standards that rise through the deck. One that only hangs over it is in the way."""
    through = plan.standards & plan.between(deck.level - 0.01, deck.highest + 0.05)
    places = {tuple(place) for place in np.round(plan.start[through], 2).tolist()}
    for index in np.flatnonzero(plan.standards & plan.between(deck.highest, deck.highest + 2.5)):
        through[index] = tuple(np.round(plan.start[index], 2).tolist()) in places
    return (plan.is_tube | plan.of_kind("beam")) & ~through & ~plan.of_kind("gate")


def _within_rows(run: Run, places: Floats) -> Mask:
    rows, offsets = [offset for _, offset in run.rows], (places - run.origin) @ run.outward
    return (offsets > min(rows, default=0.0) - FRAME_DEPTH) & (offsets < max(rows, default=0.0) + FRAME_DEPTH)


def _walkways(plan: PlanView, standards: Indices) -> Iterator[tuple[PlanPoint, Indices]]:
    """Each direction that people walk in, with the standards along it. The walls give it where the runs do not."""
    structure = plan.structure
    left = np.ones(len(standards), bool)
    in_use = {part.run for part in structure.of_kind("standard")}
    followed = {
        run.wall
        for number, run in enumerate(structure.runs)
        if number in in_use and run.wall and abs(np.dot(run.along, run.wall.along)) > PARALLEL
    }
    if not followed.issuperset(structure.walls):
        for wall in structure.walls:
            x, y = wall.along
            stations, offsets = ((plan.geometry.ends[standards, 0, :2] - wall.start) @ np.array([(x, y), (y, -x)])).T
            beyond = np.maximum(-stations, stations - math.dist(wall.start, wall.end))
            beside = (offsets > 0) & (np.maximum(offsets, beyond) < BESIDE_A_WALL)
            left &= ~beside
            yield wall.along, standards[beside]
    # A standard that is outside the rows of the run that it is listed with counts with those that it is in line with.
    listed = np.array([plan.parts[index].run for index in standards])
    places = plan.geometry.ends[standards, 0, :2]
    in_line = [_within_rows(run, places) for run in structure.runs]
    strays = ~np.any([within & (listed == number) for number, within in enumerate(in_line)], axis=0)
    for number, run in enumerate(structure.runs):
        yield run.along, standards[left & ((listed == number) | (strays & in_line[number]))]
    # With no wall to follow, people walk the way that the boards run.
    ways = [run.along for run in structure.runs]
    for board in () if structure.walls else structure.of_kind("board"):
        x, y = np.subtract(board.end, board.start)[:2] / board.length
        if all(abs(x * way[1] - y * way[0]) > 0.1 for way in ways):
            ways.append((float(x), float(y)))
            yield ways[-1], standards


def _frames(plan: PlanView, deck: DeckedLevel, solid: Mask) -> Iterator[list[Portal]]:
    """At each frame that people walk through, the ways between its standards."""
    standards = np.flatnonzero(plan.standards & plan.between(deck.highest + 0.04, deck.highest + 0.05))
    points = np.asarray(shapely.points(plan.start[standards]))
    standards = standards[np.sort(STRtree(points).query(deck.working, "dwithin", 0.15))]
    obstacles = np.flatnonzero(solid & plan.between(deck.level + 0.05, deck.highest + H2[1]))
    tree = STRtree(plan.lines(obstacles))
    walkable = deck.working
    shapely.prepare(walkable)
    for direction, own in _walkways(plan, standards):
        along, across = np.array([direction, (direction[1], -direction[0])]) @ plan.axes
        own = own[np.argsort(plan.start[own] @ along)]
        for frame in np.split(own, np.flatnonzero(np.diff(plan.start[own] @ along) > 0.15) + 1):
            portals = []
            for first, second in pairwise(frame[np.argsort(plan.start[frame] @ across)]):
                origin = plan.start[first] + across * plan.half_width[first]
                clear = float((plan.start[second] - origin) @ across - plan.half_width[second])
                middle = origin + across * clear / 2
                probes = middle + np.outer((-0.45, 0, 0.45), along)
                if clear > 0.1 and shapely.contains_xy(walkable, probes).all():
                    line = shapely.LineString([origin, origin + across * clear])
                    near = obstacles[np.sort(tree.query(line, "dwithin", FRAME_DEPTH))]
                    level = float(deck.levels_at(middle[None])[0])
                    portals.append(Portal((first, second), origin, across, clear, level, near))
            if portals:
                yield portals


def _shadow(plan: PlanView, portal: Portal, index: int, low: float, high: float) -> Interval | None:
    """The part of the portal's width that a tube takes between two heights above the deck."""
    if plan.bottom[index] >= portal.level + high or plan.top[index] <= portal.level + low:
        return None
    levels = (plan.start_level.item(index), plan.end_level.item(index))
    ax, ay = portal.across.tolist()
    ox, oy = portal.origin.tolist()
    radius = plan.half_height.item(index)
    (x0, y0), (x1, y1) = plan.start[index].tolist(), plan.end[index].tolist()
    ranges = (
        (*levels, portal.level + low - radius, portal.level + high + radius),
        ((x0 - ox) * ay - (y0 - oy) * ax, (x1 - ox) * ay - (y1 - oy) * ax, -FRAME_DEPTH, FRAME_DEPTH),
    )
    enters, leaves = 0.0, 1.0
    for first, last, least, most in ranges:
        if abs(last - first) > 1e-5:
            shares = sorted(((least - first) / (last - first), (most - first) / (last - first)))
            enters, leaves = max(enters, shares[0]), min(leaves, shares[1])
        elif not least + 1e-6 < first < most - 1e-6:
            return None
    if enters >= leaves:
        return None
    ends = [(x0 - ox + share * (x1 - x0)) * ax + (y0 - oy + share * (y1 - y0)) * ay for share in (enters, leaves)]
    return (min(ends) - plan.half_width.item(index), max(ends) + plan.half_width.item(index))


def _clear_way(
    plan: PlanView, deck: DeckedLevel, portal: Portal, obstacles: Sequence[int], heights: Interval, rule: Rule
) -> Reading:
    """The worse of the width b up to the shoulders and the width p above them."""
    c = portal.clear
    ways = []
    for name, low, high, least, spare in (("b", 0.05, heights[0], 0.5, 0.25), ("p", *heights, 0.3, 0.45)):
        shadows = {index: shadow for index in obstacles if (shadow := _shadow(plan, portal, index, low, high))}
        free = longest_free((0.0, c), shadows.values())
        # A chink is no way through.
        needed = max(least, c - spare)
        free = free if free > 0.1 else 0.0
        share = round(needed, 5) / round(free, 5) if free else math.inf
        ways.append((share, name, low, high, least, spare, shadows, needed, free))
    _, name, low, high, least, spare, shadows, needed, free = max(ways, key=lambda way: way[0])
    intruding = [index for index, (a, b) in shadows.items() if b > spare / 2 and a < c - spare / 2]
    level = portal.level + (low + high) / 2
    return rule.at_least(
        free,
        needed,
        f"{deck.name}: the clear way between standards, up to {high:.2f} m above the deck,",
        plan.ids(intruding or portal.standards),
        f"{name} = max({mm(least)}, c − {mm(spare)}) = {mm(needed)}, with c = {mm(c)}",
        plan.line(portal.origin, level, portal.origin + portal.across * c, level),
    )


def _accepted(deck: DeckedLevel, reading: Reading) -> Reading:
    message = f"{deck.name}: a brace crosses the walkway, which this rule set accepts."
    detail = (reading.message, *reading.detail)
    return Reading(ACCEPTED_BRACES, "warning", message, reading.components, detail)


def _through_frames(plan: PlanView, deck: DeckedLevel, solid: Mask, rules: RuleSet) -> tuple[list[Reading], bool]:
    """The readings, and whether the way is clear to class H2."""
    readings = []
    tall = True
    for portals in _frames(plan, deck, solid):
        portal = max(portals, key=lambda each: round(each.clear, 5))
        line = plan.line(
            portal.origin, portal.level + 1, portal.origin + portal.across * portal.clear, portal.level + 1
        )
        what = f"{deck.name}: the clear distance c between standards"
        readings.append(STANDARDS.at_least(portal.clear, BETWEEN_STANDARDS, what, plan.ids(portal.standards), line))
        if readings[-1].status == "fail":
            continue
        braces = [index for index in portal.obstacles if _is_a_brace(plan, index)]
        others = [index for index in portal.obstacles if index not in braces]
        reading = _clear_way(plan, deck, portal, others, H1, CLEAR_WAY)
        if braces and reading.status == "pass":
            braced = _clear_way(plan, deck, portal, others + braces, H1, BRACED_WAY)
            if braced.status == "pass":
                reading = braced
            elif rules.braces_may_block_the_way:
                reading = _accepted(deck, braced)
            else:
                reading = replace(braced, message=f"A brace crosses the walkway. {braced.message}")
        readings.append(reading)
        tall = tall and _clear_way(plan, deck, portal, others, H2, CLEAR_WAY).status == "pass"
    return readings, tall


def _heights(plan: PlanView, over: Indices, walkway: BaseGeometry, level: float) -> Iterator[tuple[int, Floats, float]]:
    """For each tube over the walkway, the place where it is lowest and the clear height there."""
    lines = plan.lines(over)
    crossing = np.sort(STRtree(lines).query(walkway, "intersects"))
    for index, line in zip(over[crossing], lines[crossing], strict=True):
        if abs(plan.end_level[index] - plan.start_level[index]) < 1e-4 and plan.bottom[index] - level >= H1[1]:
            yield index, (plan.start[index] + plan.end[index]) / 2, float(plan.bottom[index] - level)
            continue
        places = shapely.get_coordinates(line.intersection(walkway)) if line.length else plan.start[index][None]
        shares = np.linalg.norm(places - plan.start[index], axis=1) / max(plan.reach[index], 1e-9)
        levels = plan.start_level[index] + shares * (plan.end_level[index] - plan.start_level[index])
        if len(places) and levels.max() > level + 0.05:
            yield index, places[levels.argmin()], max(levels.min() - plan.half_height[index] - level, 0.0)


def _overhead(
    plan: PlanView, deck: DeckedLevel, solid: Mask, rules: RuleSet, framed: set[str]
) -> tuple[list[Reading], bool]:
    """Clear heights over the walkway, and whether they reach class H2. `framed` braces are already reported."""
    between_standards = deck.working.intersection(deck.bays)
    walkway = grown(between_standards, -HEAD_MARGIN)
    if walkway.is_empty:
        walkway = grown(deck.working, -0.1)
    readings = []
    tall = True
    for level, floor in reversed(deck.floors):
        part = walkway if level == deck.level else walkway.intersection(floor)
        walkway = walkway.difference(grown(floor, 0.001)) if level != deck.level else walkway
        above = np.flatnonzero(plan.of_kind(*DECKING) & plan.between(deck.highest + 0.03, level + 4.2))
        shapes = plan.footprints(above)
        hits = np.sort(STRtree(shapes).query(part, "intersects"))
        if len(hits):
            clear = np.round(plan.bottom[above[hits]] - level, 5)
            lowest = hits[clear == clear.min()]
            place = shapely.get_coordinates(shapely.point_on_surface(shapely.intersection(shapes[lowest[0]], part)))[0]
            what = f"{deck.name}: the headroom h3 under the next deck"
            line = (place, level, place, level + clear.min())
            named = plan.ids(above[hits[clear < BETWEEN_DECKS]]) or plan.ids(above[lowest[:1]])
            readings.append(HEADROOM.at_least(float(clear.min()), BETWEEN_DECKS, what, named, plan.line(*line)))
        over = np.flatnonzero(solid & plan.between(level + 0.05, level + 2.2))
        heights = sorted(_heights(plan, over, part, level), key=lambda each: round(each[2], 5))
        shown = False
        for index, place, height in heights:
            tube = plan.parts[index]
            low = round(height, 5) < H1[1]
            braced = low and _is_a_brace(plan, index)
            tall = tall and (braced or round(height, 5) >= H2[1])
            if (shown and not low) or (braced and tube.id in framed):
                continue
            shown = shown or not low
            what = f"{deck.name}: the headroom h1 under a {'tube' if plan.is_tube[index] else 'beam'}"
            line = plan.line(place, level, place, level + height)
            reading = OVERHEAD.at_least(float(height), H1[1], what, [tube.id], line)
            readings.append(_accepted(deck, reading) if braced and rules.braces_may_block_the_way else reading)
    return readings, tall


def measure_headroom(plan: PlanView, decks: Sequence[DeckedLevel], rules: RuleSet) -> tuple[list[Reading], str | None]:
    working = [deck for deck in decks if not deck.working.is_empty]
    readings = []
    tall = True
    for deck in working:
        solid = _obstacles(plan, deck)
        ways, tall_frames = _through_frames(plan, deck, solid, rules)
        framed = {name for reading in ways if reading.status != "pass" for name in reading.components}
        heights, tall_bays = _overhead(plan, deck, solid, rules, framed)
        # A low tube that bars the whole way is reported once, as headroom.
        too_low = {name for reading in heights if reading.status == "fail" for name in reading.components}
        readings += [way for way in ways if way.limit != 0 or not too_low.issuperset(way.components)] + heights
        tall = tall and tall_frames and tall_bays
    if not working or any(each.status == "fail" and each.rule is not STANDARDS for each in readings):
        return readings, None
    return readings, "H2" if tall else "H1"
