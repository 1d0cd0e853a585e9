"""The edges of the decks, and which of them need guarding."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from shapely import LineString

from ...assembly import PlanPoint, Point
from ...wall_guarding import IN_LINE, open_stretches
from .grid import INNER, OUTER, Cell, FacadeGrid, Post, Tier
from .lifts import walkways, wall_guards

Side = Literal["inner", "start", "outer", "end"]


@dataclass(frozen=True, eq=False)
class Edge:
    """One side of a bay, from standard to standard, with the bay on its left."""

    cell: Cell
    side: Side
    start: Post
    end: Post
    tier: Tier

    @cached_property
    def length(self) -> float:
        return math.dist(self.start.at, self.end.at)

    @cached_property
    def along(self) -> PlanPoint:
        (x0, y0), (x1, y1) = self.start.at, self.end.at
        return ((x1 - x0) / self.length, (y1 - y0) / self.length)

    @property
    def row(self) -> int | None:
        return {"inner": INNER, "outer": OUTER}.get(self.side)

    @property
    def straight_end(self) -> int | None:
        """Which end of its straight it is, if either."""
        return {("start", 0): 0, ("end", len(self.cell.straight.cells) - 1): 1}.get((self.side, self.cell.index))

    def point(self, station: float, inboard: float, level: float) -> Point:
        (x, y), (dx, dy) = self.start.at, self.along
        return (x + station * dx - inboard * dy, y + station * dy + inboard * dx, level)

    def station(self, point: Sequence[float]) -> float:
        return (point[0] - self.start.at[0]) * self.along[0] + (point[1] - self.start.at[1]) * self.along[1]

    def turn_to(self, other: "Edge") -> float:
        """In radians. To the left is round a corner that points out from the deck."""
        (ax, ay), (bx, by) = self.along, other.along
        return round(math.atan2(ax * by - ay * bx, ax * bx + ay * by), 4)


def boundary(cells: Iterable[tuple[Cell, Tier]]) -> list[Edge]:
    """The edges that no two of the bays share."""
    edges = []
    for cell, tier in cells:
        near, far, far_out, near_out = cell.posts
        sides: list[tuple[Side, Post, Post]] = [
            ("outer", near_out, far_out),
            ("inner", far, near),
            ("start", near, near_out),
            ("end", far_out, far),
        ]
        edges += [Edge(cell, *side, tier) for side in sides]
    count = Counter(frozenset((edge.start, edge.end)) for edge in edges)
    return [edge for edge in edges if count[frozenset((edge.start, edge.end))] == 1]


def is_by_the_wall(grid: FacadeGrid, edge: Edge) -> bool:
    """Whether the wall would guard it, if that had no openings."""
    tier, cell = edge.tier, edge.cell
    if cell.index in tier.inside:
        return edge.side == "inner" or (
            edge.straight_end is not None and cell.straight.end_walls[edge.straight_end] is not None
        )
    if grid.inside_width:
        return False
    if edge.straight_end is not None and not cell.frames[edge.straight_end].cut.slope:
        # The boards stop a little short of these standards.
        near = grid.facade.wall_gap + 0.01 <= grid.rules.unguarded_wall_gap
        return near and wall_guards(grid, cell.straight.end_walls[edge.straight_end], tier.lift)
    return edge.side == "inner" and wall_guards(grid, cell.wall, tier.lift)


def _faces_an_opening(grid: FacadeGrid, edge: Edge, holes: Sequence[LineString]) -> bool:
    # Inside boards may run on past the end of their bay, to a corner.
    beyond = grid.inside_width + grid.radius if edge.cell.index in edge.tier.inside else 0.0
    reach = grid.inside_width + grid.rules.unguarded_wall_gap + 4 * grid.radius
    for hole in holes:
        first, second = sorted(edge.station(point) for point in hole.coords)
        overlap = min(second, edge.length + beyond) - max(first, -beyond)
        in_line = second - first > IN_LINE * hole.length
        if (
            in_line
            and overlap > min(grid.radius, hole.length / 2)
            and hole.distance(LineString([edge.start.at, edge.end.at])) < reach + beyond
        ):
            return True
    return False


def at_openings(grid: FacadeGrid, by_the_wall: Sequence[Edge], outline: Sequence[Edge]) -> set[Edge]:
    """Those of a storey's edges by the wall that an opening leaves unguarded."""
    if not by_the_wall:
        return set()
    levels = [edge.tier.deck_level for edge in outline]
    walls = (run.wall for run in grid.runs if run.wall)
    holes = [hole for wall in walls for hole in open_stretches(wall, (min(levels), max(levels)), grid.rules)]
    exposed = {edge for edge in by_the_wall if _faces_an_opening(grid, edge, holes)}
    # Inside boards have no guardrail of their own, so those that lead to an opening are fenced off from end to end.
    for cells in walkways(grid, by_the_wall[0].tier.lift) if grid.inside_width else ():
        if any(edge.cell in cells for edge in exposed):
            exposed.update(edge for edge in by_the_wall if edge.cell in cells)
    return exposed


def following(edges: Sequence[Edge]) -> dict[Edge, Edge]:
    """The next edge round the deck, for each that has one. Decks that only touch at a standard are not joined."""
    starting: dict[Post, list[Edge]] = {}
    for edge in edges:
        starting.setdefault(edge.start, []).append(edge)
    return {edge: max(starting[edge.end], key=edge.turn_to) for edge in edges if edge.end in starting}


def chains(edges: Sequence[Edge], joined: Callable[[Edge, Edge], bool]) -> list[list[Edge]]:
    after = {edge: other for edge, other in following(edges).items() if joined(edge, other)}
    continued = set(after.values())
    lines = [[edge] for edge in edges if edge not in continued]
    for line in lines:
        while line[-1] in after:
            line.append(after[line[-1]])
    return lines
