"""The width class (5.2)."""

from collections.abc import Sequence

import numpy as np
from shapely.geometry.base import BaseGeometry

from ..assembly.geometry import Floats
from .decks import DeckedLevel, sides_of
from .plan import PlanView, grown, polygons, without_slots
from .readings import Reading, Rule

WIDTH = Rule("width", "5.2", "Add boards, so that the deck is at least 600 mm wide all along.")
CLASSES = (0.6, 0.9, 1.2, 1.5, 1.8, 2.1, 2.4)
TOEBOARD_COUNTED = 0.03
# Sides that face each other for less than this belong to a nib, not to a walkway.
LEAST_FACING = 0.3


def _narrowest(area: BaseGeometry) -> Floats | None:
    """The ends of the shortest line across the area between sides that face each other."""
    sides = sides_of(area)
    lengths = np.linalg.norm(sides[:, 1] - sides[:, 0], axis=1)
    sides = sides[lengths > LEAST_FACING]
    lengths = lengths[lengths > LEAST_FACING]
    directions = (sides[:, 1] - sides[:, 0]) / lengths[:, None]
    least = np.inf
    found = None
    for (start, _), along, length in zip(sides, directions, lengths, strict=True):
        inward = np.array([-along[1], along[0]])
        stations, offsets = (sides - start) @ along, (sides - start) @ inward
        low, high = np.maximum(stations[:, 1], 0), np.minimum(stations[:, 0], length)
        for other in np.flatnonzero((directions @ along < -0.98) & (high - low > LEAST_FACING)):
            station = (low[other] + high[other]) / 2
            across = np.interp(station, stations[other, ::-1], offsets[other, ::-1])
            if 1e-4 < across < least - 1e-6:
                least = across
                found = start + station * along + np.outer((0, across), inward)
    return found


def _neck(area: BaseGeometry, width: float) -> float:
    """The widest thing, up to `width`, that can travel all over the area: corners count too."""

    def passes(size: float) -> bool:
        cores = polygons(area.buffer(-size / 2))
        return 0 < len(cores) <= len(polygons(area))

    if passes(width - 0.002):
        return width
    low = 0.0
    high = width
    while high - low > 1e-4:
        middle = (low + high) / 2
        low, high = (middle, high) if passes(middle) else (low, middle)
    return round(low, 3)


def _class(width: float) -> str | None:
    reached = [least for least in CLASSES if width >= least]
    return f"W{round(reached[-1] * 10):02}" if reached else None


def measure_width(plan: PlanView, decks: Sequence[DeckedLevel]) -> tuple[list[Reading], str | None]:
    readings = []
    for deck in decks:
        if deck.working.is_empty:
            continue
        counted = deck.toeboards.intersection(grown(deck.working, TOEBOARD_COUNTED))
        area = without_slots(deck.working.union(counted), 0.002).simplify(0.0005)
        line = _narrowest(area)
        width = _neck(area, float(np.linalg.norm(line[1] - line[0])) if line is not None else area.length)
        width = round(width, 5)
        working = f"w includes up to 30 mm of each toeboard. Table 1: {_class(width) or 'no class'}"
        markers = [] if line is None else [plan.line(line[0], deck.highest, line[1], deck.highest)]
        what = f"{deck.name}: the working area's least width"
        readings.append(WIDTH.at_least(width, CLASSES[0], what, plan.ids(deck.pieces), working, *markers))
    return readings, _class(min((reading.limit or 0.0 for reading in readings), default=0.0))
