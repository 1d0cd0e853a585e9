"""The nearest of some places in plan. scipy.spatial would do it, and takes longer to import than all of this to run."""

import numpy as np
import shapely

from ..frame.model import Floats, Indices

# Places whose distances differ by less than this are equally near, so that rounding does not choose between them.
_AS_NEAR = 1e-4


def nearest_of(places: Floats, points: Floats, reach: float | None = None) -> Indices:
    """For each point, the first of its nearest places, or -1 if none is within `reach`."""
    tree = shapely.STRtree(np.asarray(shapely.points(places)))
    shapes = np.asarray(shapely.points(points))
    (near, _), distances = tree.query_nearest(shapes, reach, return_distance=True, all_matches=False)
    point, place = tree.query(shapes[near], "dwithin", distances + _AS_NEAR)
    found = np.full(len(points), len(places))
    np.minimum.at(found, near[point], place)
    return np.where(found < len(places), found, -1)
