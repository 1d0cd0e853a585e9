"""The grid of legs in plan. Coordinates are measured from the origin, along the grid."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, groupby, pairwise, product

import shapely

from ...assembly import Bay, PlanPoint, Point, Run
from ...keys import PlacedStructure
from ...layout.axes import Axes, direction
from ...layout.labels import row_letter

Place = tuple[int, int]  # of a standard or a bay, along x and along y


def stretches(flags: Sequence[bool]) -> Iterator[range]:
    """For each unbroken row of true bays, the grid lines from its first to its last."""
    for flag, group in groupby(range(len(flags)), flags.__getitem__):
        if flag:
            bays = list(group)
            yield range(bays[0], bays[-1] + 2)


@dataclass(frozen=True)
class ShoringGrid:
    keys: PlacedStructure
    xs: tuple[float, ...]
    ys: tuple[float, ...]
    outline: shapely.Polygon

    @cached_property
    def _axes(self) -> Axes:
        return Axes(self.keys.origin, direction(self.keys.rotation))

    def point(self, x: float, y: float, level: float) -> Point:
        return self._axes.point(x, -y, level)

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
        return Run(self.keys.name, self.point(0, self.ys[-1], 0)[:2], self._axes.along, frames, rows, (*levels,), None)

    def numbered_bays(self) -> list[Bay]:
        corners = ((0, 0), (1, 0), (1, 1), (0, 1))
        return [
            Bay(number, 0, tuple(self.point(*self.at((i + di, j + dj)), 0)[:2] for di, dj in corners))
            for number, (i, j) in enumerate(sorted(self.bays), 1)
        ]


def grid_of(keys: PlacedStructure, bays_x: Sequence[float], bays_y: Sequence[float]) -> ShoringGrid:
    xs, ys = (tuple(round(at, 6) for at in accumulate(bays, initial=0.0)) for bays in (bays_x, bays_y))
    return ShoringGrid(keys, xs, ys, shapely.box(0, 0, xs[-1], ys[-1]))
