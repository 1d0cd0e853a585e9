"""Primary beams in the forkheads, and secondary beams across them."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ...assembly import Point
from ...catalogue import FormworkBeam
from ...layout.elements import Member, MemberKind
from ...layout.slab import soffit_at
from ...weights import SHEETING
from ..shoring.grid import ShoringGrid, stretches
from .keys import Falsework

OVERRUN = 0.15  # of a beam past its last support


def _pieces(points: Sequence[Point], longest: float) -> Iterator[range]:
    """The supports of each of the fewest beams that butt over supports, as nearly alike as they can be."""
    spans = len(points) - 1
    for count in range(1, spans + 1):
        cuts = [round(spans * number / count) for number in range(count + 1)]
        pieces = [range(first, last + 1) for first, last in pairwise(cuts)]
        if count == spans or all(math.dist(points[p[0]], points[p[-1]]) + 2 * OVERRUN <= longest for p in pieces):
            yield from pieces
            return


def _secondary_lines(falsework: Falsework, grid: ShoringGrid) -> list[tuple[float, int, int]]:
    """Each line's x, its bay and its number in that bay. Number 0 is over the standards."""
    lines = []
    for bay, (start, end) in enumerate(pairwise(grid.xs)):
        count = math.ceil((end - start) / falsework.secondary_spacing - 1e-6)
        lines += [(start + (end - start) * number / count, bay, number) for number in range(count)]
    return [*lines, (grid.xs[-1], len(grid.xs) - 1, 0)]


def _beams(kind: MemberKind, item: FormworkBeam, names: Sequence[str], points: Sequence[Point]) -> Iterator[Member]:
    for piece in _pieces(points, max(item.stock, default=math.inf)):
        first, last = points[piece[0]], points[piece[-1]]
        shares = (
            -OVERRUN if first == points[0] else 0.0,
            math.dist(first, last) + (OVERRUN if last == points[-1] else 0.0),
        )
        start, end = (
            [a + (b - a) * share / math.dist(first, last) for a, b in zip(first, last, strict=True)] for share in shares
        )
        yield Member(
            kind=kind,
            name=names[piece[0]],
            item=item.code,
            start=(start[0], start[1]),
            end=(end[0], end[1]),
            level=start[2],
            end_level=None if first[2] == last[2] else end[2],
        )


def formwork(falsework: Falsework, grid: ShoringGrid, beams: tuple[FormworkBeam, FormworkBeam]) -> Iterator[Member]:
    primary, secondary = beams

    def under_soffit(x: float, y: float, depth: float) -> Point:
        return grid.point(x, y, soffit_at(falsework, x, y) - SHEETING - depth)

    for line in grid.lines(0):
        points = [under_soffit(*grid.at(place), secondary.depth + primary.depth / 2) for place in line]
        yield from _beams("primary", primary, list(map(grid.name, line)), points)
    for x, bay, number in _secondary_lines(falsework, grid):
        beside = (bay,) if number else (bay - 1, bay)
        for rows in stretches([any((i, j) in grid.bays for i in beside) for j in range(len(grid.ys) - 1)]):
            points = [under_soffit(x, grid.ys[row], secondary.depth / 2) for row in rows]
            yield from _beams("secondary", secondary, [f"{grid.name((bay, row))}.{number}" for row in rows], points)
