"""Finds the decks: which pieces lie together, and the area that a person on them can reach."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely import LineString, STRtree
from shapely.geometry.base import BaseGeometry
from shapely.geometry.polygon import orient

from ..assembly import DECKING, Wall
from ..assembly.geometry import Floats, Indices, Mask, Shapes
from ..design_values import TUBE_DIAMETER
from ..rule_set import RuleSet
from ..wall_guarding import IN_LINE, open_stretches
from .plan import Interval, PlanView, grown, polygons, without_slots, without_strips

# Decking that is lapped or stepped by no more than this is one deck.
STEP = 0.125
# A slot up to this wide is a gap in a deck. Beside a wider one, the deck has an edge.
WIDEST_GAP = 0.3
# Nobody stands on a narrower strip, such as the ends of boards beyond a toeboard.
FOOTHOLD = 0.2
# A bay with this share of its area decked is meant to be decked all over.
DECKED_SHARE = 0.3
STANDARD_RADIUS = round(TUBE_DIAMETER / 2, 3)


@dataclass(frozen=True)
class DeckedLevel:
    name: str
    pieces: Indices
    shapes: Shapes  # of the pieces
    floors: tuple[tuple[float, BaseGeometry], ...]  # each level with its decking, from the lowest
    floor: BaseGeometry  # all the decking
    toeboards: BaseGeometry
    bays: BaseGeometry
    area: BaseGeometry  # inside the toeboards, gaps and all
    working: BaseGeometry  # the part of that which is not a landing
    sheltered: BaseGeometry  # so near a wall that nobody can fall

    @property
    def level(self) -> float:
        return self.floors[0][0]

    @property
    def highest(self) -> float:
        return self.floors[-1][0]

    @cached_property
    def _tree(self) -> STRtree:
        return STRtree(self.shapes)

    def pieces_near(self, shape: BaseGeometry, distance: float) -> Indices:
        return self.pieces[np.sort(self._tree.query(shape, "dwithin", distance))]

    def levels_at(self, places: Floats) -> Floats:
        """The level of the uppermost decking at each place, or of the nearest where there is none."""
        if len(self.floors) == 1:
            return np.full(len(places), self.level)
        points = shapely.points(places)
        distances = np.round([shapely.distance(floor, points) for _, floor in reversed(self.floors)], 5)
        return np.array([level for level, _ in reversed(self.floors)])[np.argmin(distances, axis=0)]


def sides_of(shape: BaseGeometry) -> Floats:
    """The straight sides, as (side, end, xy), each with the shape on its left."""
    sides = [np.empty((0, 2, 2))]
    for polygon in map(orient, polygons(shape)):
        for ring in (polygon.exterior, *polygon.interiors):
            corners = shapely.get_coordinates(ring)
            sides.append(np.stack([corners[:-1], corners[1:]], axis=1))
    return np.concatenate(sides)


def guarding_walls(plan: PlanView, level: float, rules: RuleSet) -> list[Wall]:
    return [wall for wall in plan.structure.walls if wall.guards_to(level + rules.least_guardrail)]


def shelter(plan: PlanView, levels: Interval, rules: RuleSet) -> BaseGeometry:
    """The ground plan of where the walls guard a deck between two levels."""
    walls = guarding_walls(plan, levels[1], rules)
    reach = rules.unguarded_wall_gap + 1e-5
    holes = [
        (wall, LineString(plan.local(each.coords))) for wall in walls for each in open_stretches(wall, levels, rules)
    ]
    strips = []
    for wall in walls:
        # A wall guards a little way past each end that is solid, but not in front of an opening in the next one along.
        ends = plan.local([wall.start, wall.end])
        wider = reach + 0.001
        facing = [hole for other, hole in holes if np.dot(wall.along, other.along) > IN_LINE]
        cuts = [hole.buffer(wider, cap_style="flat") for hole in facing]
        for end, outward in zip(ends, np.outer((-wider, wider), wall.along @ plan.axes), strict=True):
            if any(other is wall and hole.distance(shapely.Point(end)) < 1e-4 for other, hole in holes):
                cuts.append(LineString([end - outward / 100, end + outward]).buffer(wider, cap_style="flat"))
        strip = grown(LineString(ends), reach)
        strips.append(strip.difference(shapely.union_all(cuts)) if cuts else strip)
    return shapely.union_all(strips)


def _groups(plan: PlanView) -> Iterator[tuple[Indices, Shapes]]:
    decking = np.flatnonzero(plan.of_kind(*DECKING))
    decking = decking[np.argsort(np.round(plan.top[decking], 5), kind="stable")]
    for storey in np.split(decking, np.flatnonzero(np.diff(plan.top[decking]) > STEP) + 1) if len(decking) else ():
        shapes = plan.footprints(storey)
        first, second = STRtree(shapes).query(shapes, "dwithin", WIDEST_GAP - 0.001)
        near = np.abs(plan.top[storey[first]] - plan.top[storey[second]]) <= STEP
        links = coo_array((np.ones(near.sum()), (first[near], second[near])), shape=(len(storey),) * 2)
        count, labels = connected_components(links, directed=False)
        for label in range(count):
            yield storey[labels == label], shapes[labels == label]


def stair_ends(plan: PlanView, low: float, high: float) -> Mask:
    """The flights that start or finish between two levels."""
    ends = (plan.start_level, plan.end_level)
    return plan.of_kind("stair") & np.any([(level > low - 0.25) & (level < high + 0.25) for level in ends], axis=0)


def _reachable(whole: BaseGeometry, toeboards: BaseGeometry, floor: BaseGeometry, bays: BaseGeometry) -> BaseGeometry:
    """Leaves out what the toeboards fence off. Within the bays, a toeboard with deck on both sides makes no edge."""
    neck = 0.06
    pockets = polygons(grown(whole.difference(toeboards), -neck))
    kept = [
        grown(pocket, neck)
        for pocket in pockets
        if not grown(pocket, neck - FOOTHOLD / 2).is_empty and pocket.intersection(floor).area > 0.1 * pocket.area
    ]
    # Inside boards behind a toeboard are a ledge, and that toeboard is at an edge which needs its guardrails.
    kept = [pocket for pocket in kept if pocket.intersection(bays).area > 0.1 * pocket.area] or kept
    return without_slots(shapely.union_all(kept or [whole]), 0.1).simplify(0.0005)


def _deck(plan: PlanView, pieces: Indices, shapes: Shapes, cells: STRtree, rules: RuleSet) -> DeckedLevel:
    parts = [plan.parts[index] for index in pieces]
    tops = np.round(plan.top[pieces], 5)
    # A gap cover lies on the boards, and does not set the level.
    boards = ~plan.of_kind("gap-cover")[pieces]
    boards |= ~boards.any()
    floors = tuple((float(top), shapely.union_all(shapes[boards & (tops == top)])) for top in np.unique(tops[boards]))
    floor = shapely.union_all([*(shape for _, shape in floors), *shapes[~boards]])
    low = floors[0][0]
    high = floors[-1][0]

    upstands = np.flatnonzero(plan.of_kind("toeboard", "gate") & ~plan.is_tube & plan.between(low + 0.01, high + 0.05))
    outlines = plan.footprints(upstands)
    toeboards = shapely.union_all(outlines[STRtree(outlines).query(floor, "dwithin", WIDEST_GAP)])

    touched, piece = cells.query(shapes, "intersects")[::-1]
    overlaps = shapely.area(shapely.intersection(plan.cells[touched], shapes[piece]))
    shares = np.bincount(touched, overlaps, len(plan.cells)) / shapely.area(plan.cells)
    bays = without_slots(shapely.union_all(plan.cells[shares > DECKED_SHARE]), 0.002)

    whole = without_slots(floor.union(toeboards), WIDEST_GAP)
    flights = grown(plan.covered_by(stair_ends(plan, low, high)), 0.15)
    bare = without_strips(grown(bays, -STANDARD_RADIUS).difference(whole).difference(flights), 0.1)
    if not bare.is_empty:
        whole = without_slots(whole.union(bare), 0.1)
    area = _reachable(whole, toeboards, floor, bays)

    classed = np.array([part.load_class is not None for part in parts]) & boards
    working = area if classed.any() else shapely.Polygon()
    if classed.any() and (boards & ~classed).any():
        reach = without_slots(shapely.union_all(shapes[classed]), WIDEST_GAP)
        landings = grown(shapely.union_all(shapes[boards & ~classed]), WIDEST_GAP).difference(reach)
        working = without_strips(area.difference(landings), 0.1).simplify(0.0005)
    lift = plan.geometry.lifts[pieces].max()
    name = f"Lift {lift}" if classed.any() else f"The landing at lift {lift}"
    return DeckedLevel(
        name, pieces, shapes, floors, floor, toeboards, bays, area, working, shelter(plan, (low, high), rules)
    )


def find_decks(plan: PlanView, rules: RuleSet) -> list[DeckedLevel]:
    """From the lowest."""
    cells = STRtree(plan.cells)
    return [_deck(plan, pieces, shapes, cells, rules) for pieces, shapes in _groups(plan)]
