"""Decking cut into tiles, so that any part of a deck can be loaded alone."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...model.assembly import Component, Geometry
from ..frame.model import Floats, Indices

# Gaps up to twice this are loaded as if they were decked.
_GAP = 0.0151
LONGEST_TILE = 1.3
# Decking within this height is one level (EN 12811-1 6.2.2.5).
SAME_LEVEL = 0.25


@dataclass(frozen=True, eq=False)
class Tiles:
    decking: Geometry
    # For each tile: its piece, the station of its middle along that piece, and its centre.
    owners: Indices
    stations: Floats
    centres: Floats
    areas: Floats
    levels: Indices  # numbered from the lowest
    outlines: tuple[BaseGeometry, ...]  # of each level, in plan

    @property
    def pieces(self) -> tuple[Component, ...]:
        return self.decking.parts


def _levels(heights: Floats) -> Indices:
    floors: list[float] = []
    for height in np.unique(heights.round(4)).tolist():
        if not floors or height > floors[-1] + SAME_LEVEL:
            floors.append(height)
    return np.searchsorted(floors, heights + 1e-4) - 1


def _cuts(length: float, bearers: Sequence[float]) -> list[float]:
    """At each bearer but the outer two, whose overhangs go with the spans beside them."""
    cuts = [0.0]
    for start, end in pairwise([0.0, *sorted(bearers)[1:-1], length]):
        count = max(math.ceil((end - start) / LONGEST_TILE), 1)
        cuts += [start + (end - start) * step / count for step in range(1, count + 1)]
    return cuts


def tiles_of(decking: Geometry, bearers: Mapping[str, Sequence[float]]) -> Tiles:
    """`bearers` has the stations at which each piece is supported."""
    shapes = decking.footprints()
    ends = decking.ends
    lengths = decking.lengths
    levels = _levels(decking.centres[:, 2])
    areas = shapely.area(shapes).astype(float)
    outlines = []
    for level in range(levels.max(initial=-1) + 1):
        own = levels == level
        grown = shapely.union_all(shapely.buffer(shapes[own], _GAP, join_style="mitre"))
        outlines.append(grown.buffer(-_GAP, join_style="mitre"))
        areas[own] *= max(outlines[-1].area / areas[own].sum(), 1.0)
    rows = [
        (number, start, end)
        for number, (piece, length) in enumerate(zip(decking.parts, lengths.tolist(), strict=True))
        for start, end in pairwise(_cuts(length, bearers.get(piece.id, ())))
    ]
    owners, starts, stops = np.reshape(rows, (-1, 3)).T
    owners = owners.astype(np.intp)
    middles = (starts + stops) / 2
    centres = ends[owners, 0] + (middles / lengths[owners])[:, None] * (ends[owners, 1] - ends[owners, 0])
    shares = (stops - starts) / lengths[owners]
    return Tiles(decking, owners, middles, centres, areas[owners] * shares, levels[owners], tuple(outlines))
