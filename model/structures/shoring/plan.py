"""The grid and the concrete in plan. Coordinates are measured from the origin, along the grid."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, groupby, pairwise, product

import shapely

from ...assembly import Bay, PlanPoint, Point, Run
from ...errors import InputError
from ...layout.labels import row_letter
from ..falsework.keys import Falsework
from ..shoring_tower.keys import ShoringTower

Place = tuple[int, int]  # of a standard or a bay, along x and along y


def stretches(flags: Sequence[bool]) -> Iterator[range]:
    """For each unbroken row of true bays, the grid lines from its first to its last."""
    for flag, group in groupby(range(len(flags)), flags.__getitem__):
        if flag:
            bays = list(group)
            yield range(bays[0], bays[-1] + 2)


@dataclass(frozen=True)
class Plan:
    parameters: Falsework | ShoringTower
    xs: tuple[float, ...]
    ys: tuple[float, ...]
    outline: shapely.Polygon

    @cached_property
    def along(self) -> PlanPoint:
        angle = math.radians(self.parameters.rotation)
        return (math.cos(angle), math.sin(angle))

    def point(self, x: float, y: float, level: float) -> Point:
        (x0, y0), (cos, sin) = self.parameters.origin, self.along
        return (x0 + x * cos - y * sin, y0 + x * sin + y * cos, level)

    def on_grid(self, point: Point) -> PlanPoint:
        (x0, y0), (cos, sin) = self.parameters.origin, self.along
        x, y = point[0] - x0, point[1] - y0
        return (round(x * cos + y * sin, 6), round(y * cos - x * sin, 6))

    def at(self, place: Place) -> PlanPoint:
        return (self.xs[place[0]], self.ys[place[1]])

    @cached_property
    def bays(self) -> frozenset[Place]:
        """Those with concrete over them."""
        return frozenset(
            (i, j)
            for (i, (x0, x1)), (j, (y0, y1)) in product(enumerate(pairwise(self.xs)), enumerate(pairwise(self.ys)))
            if self.outline.intersection(shapely.box(x0, y0, x1, y1)).area > 1e-6
        )

    @cached_property
    def places(self) -> list[Place]:
        return sorted({(i + di, j + dj) for i, j in self.bays for di, dj in product((0, 1), repeat=2)})

    def lines(self, axis: int) -> Iterator[list[Place]]:
        """The unbroken lines of standards along x (0) or y (1)."""
        counts = (len(self.xs), len(self.ys))

        def place(along: int, across: int) -> Place:
            return (across, along) if axis else (along, across)

        for line in range(counts[1 - axis]):
            used = [bool({place(bay, line - 1), place(bay, line)} & self.bays) for bay in range(counts[axis] - 1)]
            yield from ([place(index, line) for index in stretch] for stretch in stretches(used))

    def row_name(self, row: int) -> str:
        """Rows are lettered from the far side in y, as they are read down a plan."""
        return row_letter(len(self.ys) - 1 - row)

    def name(self, place: Place) -> str:
        return f"{self.row_name(place[1])}{place[0] + 1}"

    def run(self, levels: Sequence[float]) -> Run:
        rows = tuple((self.row_name(row), self.ys[-1] - self.ys[row]) for row in reversed(range(len(self.ys))))
        frames = tuple((str(number), x) for number, x in enumerate(self.xs, 1))
        return Run(self.parameters.name, self.point(0, self.ys[-1], 0)[:2], self.along, frames, rows, (*levels,), None)

    def numbered_bays(self) -> tuple[Bay, ...]:
        corners = ((0, 0), (1, 0), (1, 1), (0, 1))
        return tuple(
            Bay(number, 0, tuple(self.point(*self.at((i + di, j + dj)), 0)[:2] for di, dj in corners))
            for number, (i, j) in enumerate(sorted(self.bays), 1)
        )

    def area(self, key: str, corners: Sequence[PlanPoint]) -> shapely.Polygon:
        """An outline that the user gave under `key`."""
        shape = shapely.Polygon(corners)
        if not shape.is_valid or shape.area < 1e-4:
            raise InputError(
                f"{self.parameters.name}: {key}: crosses itself or has no area. Give its corners in order."
            )
        if not self.outline.buffer(1e-3, join_style="mitre").covers(shape):
            within = "grid" if key == "outline" else "slab"
            raise InputError(
                f"{self.parameters.name}: {key}: reaches beyond the {within}. "
                f"Measure its corners from 'origin' along the grid, or make the {within} larger."
            )
        return shape


def grid_plan(parameters: Falsework | ShoringTower, bays_x: Sequence[float], bays_y: Sequence[float]) -> Plan:
    xs, ys = (tuple(round(at, 6) for at in accumulate(bays, initial=0.0)) for bays in (bays_x, bays_y))
    return Plan(parameters, xs, ys, shapely.box(0, 0, xs[-1], ys[-1]))


def plan_of(falsework: Falsework) -> Plan:
    whole = grid_plan(falsework, falsework.bays_x, falsework.bays_y)
    return Plan(falsework, whole.xs, whole.ys, whole.area("outline", falsework.outline)) if falsework.outline else whole


def concrete_of(falsework: Falsework, plan: Plan) -> list[tuple[shapely.Polygon, float]]:
    """The slab, then its thickenings and beams, each with its depth. Where they overlap the deepest counts."""
    parts = [(plan.outline, falsework.slab)]
    parts += [(plan.area("thickenings", each.outline), each.depth) for each in falsework.thickenings]
    for beam in falsework.beams:
        band = shapely.LineString([beam.start, beam.end]).buffer(beam.width / 2, cap_style="flat")
        parts.append((plan.area("beams", list(map(tuple, shapely.get_coordinates(band).tolist()))), beam.depth))
    return parts


def soffit_at(falsework: Falsework, x: float, y: float) -> float:
    return falsework.soffit + falsework.slope[0] * x + falsework.slope[1] * y


def secondary_lines(falsework: Falsework, plan: Plan) -> list[tuple[float, int, int]]:
    """Each line's x, its bay and its number in that bay. Number 0 is over the standards."""
    lines = []
    for bay, (start, end) in enumerate(pairwise(plan.xs)):
        count = math.ceil((end - start) / falsework.secondary_spacing - 1e-6)
        lines += [(start + (end - start) * number / count, bay, number) for number in range(count)]
    return [*lines, (plan.xs[-1], len(plan.xs) - 1, 0)]
