"""Hidden-line removal. Points are (x, y, nearness) in millimetres on paper."""

import numpy as np
import shapely

from ..solids import Floats, Indices
from .shapes import Box

# An edge that only touches a face's border is not hidden by it, and a scrap shorter than SHORTEST is not drawn.
_INSET = 0.005
SHORTEST = 0.08
_BATCH = 2000


def signed_area(faces: Floats) -> Floats:
    x, y = faces[..., 0], faces[..., 1]
    return (x * np.roll(y, -1, axis=-1) - y * np.roll(x, -1, axis=-1)).sum(axis=-1) / 2


def nearest_copies(shapes: Floats) -> Indices:
    """Of the segments or faces that coincide on paper, the nearest of each."""
    order = np.argsort(-shapes[..., 2].sum(axis=1), kind="stable")
    cells = np.round(shapes[order, :, :2] * 50).astype(np.int64)
    keys = np.sort(cells[..., 0] * 2**31 + cells[..., 1], axis=1)
    return np.sort(order[np.unique(keys, axis=0, return_index=True)[1]])


def _where_positive(start: Floats, end: Floats) -> tuple[Floats, Floats]:
    """The stretch of each segment, from 0 to 1, on which several linear functions are all at least zero."""
    with np.errstate(divide="ignore", invalid="ignore"):
        crossing = start / (start - end)
    low = np.where(start < 0, np.where(end < 0, np.inf, crossing), 0.0).max(axis=1)
    high = np.where((end < 0) & (start >= 0), crossing, 1.0).min(axis=1)
    return low, high


def _between(segments: Floats, low: Floats, high: Floats) -> Floats:
    return segments[:, :1] + np.stack([low, high], axis=1)[:, :, None] * (segments[:, 1:] - segments[:, :1])


def clipped(segments: Floats, window: Box) -> tuple[Floats, Indices]:
    """The parts within a window, and the segment that each came from."""
    inside = np.concatenate([segments[..., :2] - window[:2], window[2:] - segments[..., :2]], axis=2)
    low, high = _where_positive(inside[:, 0], inside[:, 1])
    kept = np.flatnonzero(low < high)
    return _between(segments[kept], low[kept], high[kept]), kept


def planes(faces: Floats) -> Floats:
    """For each face, the numbers whose product with (x, y, nearness, 1) is how far the point lies behind it."""
    normal = np.cross(faces[:, 2] - faces[:, 0], faces[:, 3] - faces[:, 1])
    normal /= normal[:, 2:]
    return np.column_stack([-normal, (normal * faces[:, 0]).sum(axis=1)])


def _shadows(faces: Floats, tolerance: float) -> Floats:
    """(faces, 5, 4): the five half-spaces whose meeting is hidden by each face."""
    edges = (np.roll(faces, -1, axis=1) - faces)[..., :2] * np.sign(signed_area(faces))[:, None, None]
    inward = np.stack([-edges[..., 1], edges[..., 0]], axis=2)
    constant = -(inward * faces[..., :2]).sum(axis=2) - _INSET * np.linalg.norm(edges, axis=2)
    sides = np.concatenate([inward, np.zeros_like(inward[..., :1]), constant[..., None]], axis=2)
    return np.concatenate([sides, (planes(faces) - (0, 0, 0, tolerance))[:, None]], axis=1)


def visible(segments: Floats, faces: Floats, tolerance: float) -> tuple[Floats, Indices]:
    """The parts of segments that no convex four-sided face hides, and the segment that each came from."""
    # Segment n is laid on one number line from 2n to 2n + 1, so that one sort merges all the hidden stretches.
    starts = 2.0 * np.arange(-1, len(segments))
    lows = [starts + 1]
    highs = [starts + 2]
    if len(faces):
        tree = shapely.STRtree(np.asarray(shapely.polygons(faces[..., :2])))
        shadows = _shadows(faces, tolerance)
        ends = np.concatenate([segments, np.ones_like(segments[..., :1])], axis=2)
        for first in range(0, len(segments), _BATCH):
            segment, face = tree.query(shapely.linestrings(segments[first : first + _BATCH, :, :2]))
            segment += first
            values = ends[segment] @ shadows[face].transpose(0, 2, 1)
            low, high = _where_positive(values[:, 0], values[:, 1])
            hidden = low < high
            lows.append(2 * segment[hidden] + low[hidden])
            highs.append(2 * segment[hidden] + high[hidden])
    order = np.argsort(np.concatenate(lows), kind="stable")
    gap_ends = np.concatenate(lows)[order][1:]
    gap_starts = np.maximum.accumulate(np.concatenate(highs)[order])[:-1]
    is_gap = gap_starts < gap_ends
    source = (gap_starts[is_gap] // 2).astype(np.intp)
    pieces = _between(segments[source], *(np.array([gap_starts, gap_ends])[:, is_gap] - 2.0 * source))[..., :2]
    long_enough = np.linalg.norm(pieces[:, 1] - pieces[:, 0], axis=1) > SHORTEST
    return pieces[long_enough], source[long_enough]
