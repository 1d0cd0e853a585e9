"""Primary beams in the forkheads, and secondary beams across them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from ...assembly import Component, Kind, Point
from ...catalogue import FormworkBeam
from ...systems.erector import Erector, toward
from ...weights import SHEETING
from ..falsework.keys import Falsework
from .plan import Place, Plan, secondary_lines, soffit_at, stretches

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


def _lay(
    erector: Erector,
    kind: Kind,
    item: FormworkBeam,
    labels: Sequence[str],
    points: Sequence[Point],
    supports: Sequence[Component],
) -> Iterator[tuple[Component, range]]:
    for piece in _pieces(points, max(item.stock, default=math.inf)):
        first, last = points[piece[0]], points[piece[-1]]
        line = (toward(first, last, -OVERRUN * (piece[0] == 0)), toward(last, first, -OVERRUN * (last == points[-1])))
        joins, size = tuple(supports[index].id for index in piece), (item.width, item.depth)
        yield erector.place(kind, labels[piece[0]], item, line, size, supports[0].lift, joins=joins), piece


def lay_beams(
    erector: Erector,
    falsework: Falsework,
    plan: Plan,
    beams: tuple[FormworkBeam, FormworkBeam],
    heads: Mapping[Place, Component],
) -> None:
    primary, secondary = beams

    def under_soffit(x: float, y: float, depth: float) -> Point:
        return plan.point(x, y, soffit_at(falsework, x, y) - SHEETING - depth)

    # The primary that runs on from each standard, or else the one that ends there.
    primaries: dict[Place, Component] = {}
    for line in plan.lines(0):
        points = [under_soffit(*plan.at(place), secondary.depth + primary.depth / 2) for place in line]
        labels, supports = [plan.name(place) for place in line], [heads[place] for place in line]
        for beam, piece in _lay(erector, "primary", primary, labels, points, supports):
            primaries |= {line[index]: beam for index in piece}
    for x, bay, number in secondary_lines(falsework, plan):
        beside = (bay,) if number else (bay - 1, bay)
        for rows in stretches([any((i, j) in plan.bays for i in beside) for j in range(len(plan.ys) - 1)]):
            points = [under_soffit(x, plan.ys[row], secondary.depth / 2) for row in rows]
            labels = [f"{plan.name((bay, row))}.{number}" for row in rows]
            list(_lay(erector, "secondary", secondary, labels, points, [primaries[bay, row] for row in rows]))
