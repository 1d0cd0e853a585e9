"""The edges of the decks, on which the wind meets the boards and what is stored on them (EN 12811-1 6.2.7.4)."""

from dataclasses import dataclass

import numpy as np
import shapely

from ...model.assembly import Geometry
from ..frame.model import Floats, Indices
from ..idealise.tiles import SAME_LEVEL, Tiles
from .nearest import nearest_of

_LONGEST_PIECE = 0.5
# A slot that is narrower than twice this, such as the one that the standards leave, is no edge.
_SLOT = 0.06
# A toeboard this far behind an edge stands within that edge's nominal area.
_DECK_BREADTH = 3.0


@dataclass(frozen=True, eq=False)
class DeckEdges:
    """A row for each short piece of edge."""

    tiles: Indices  # the nearest
    normals: Floats  # level, and out of the deck
    lengths: Floats
    thickness: Floats  # of the decking
    toeboard: Floats  # its height, or 0


def _toeboard_heights(middles: Floats, normals: Floats, toeboards: Geometry) -> Floats:
    heights = np.zeros(len(middles))
    if toeboards:
        rays = shapely.linestrings(np.stack([middles + 0.1 * normals, middles - _DECK_BREADTH * normals], axis=1))
        ray, toeboard = shapely.STRtree(toeboards.centre_lines()).query(rays, "intersects")
        np.maximum.at(heights, ray, toeboards.widths[toeboard])
    return heights


def edges_of(tiles: Tiles, toeboards: Geometry) -> DeckEdges:
    columns: list[tuple[np.ndarray, ...]] = [(np.zeros(0, np.intp), np.zeros((0, 2)), *np.zeros((3, 0)))]
    for level, outline in enumerate(tiles.outlines):
        rows = np.flatnonzero(tiles.levels == level)
        closed = outline.buffer(_SLOT, join_style="mitre").buffer(-_SLOT, join_style="mitre").simplify(1e-3)
        rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(closed)))
        corners = [shapely.get_coordinates(ring) for ring in shapely.segmentize(rings, _LONGEST_PIECE - 1e-4)]
        starts, stops = np.vstack([each[:-1] for each in corners]), np.vstack([each[1:] for each in corners])
        middles = (starts + stops) / 2
        lengths = np.linalg.norm(stops - starts, axis=1)
        normals = (stops - starts)[:, ::-1] * (1, -1) / lengths[:, None]
        low = tiles.centres[rows, 2].min()
        high = tiles.centres[rows, 2].max() + SAME_LEVEL
        at_this_level = (low < toeboards.centres[:, 2]) & (toeboards.centres[:, 2] < high)
        heights = _toeboard_heights(middles, normals, toeboards.where(at_this_level))
        thickness = tiles.decking.thicknesses[tiles.owners[rows]].max()
        nearest = rows[nearest_of(tiles.centres[rows, :2], middles)]
        columns.append((nearest, normals, lengths, np.full(len(lengths), thickness), heights))
    nearest, normals, *sizes = (np.concatenate(column) for column in zip(*columns, strict=True))
    return DeckEdges(nearest, np.pad(normals, ((0, 0), (0, 1))), *sizes)
