"""How much of each place stands behind cladding (EN 12811-1 A.3)."""

from collections.abc import Sequence

import numpy as np
import shapely

from ...model.assembly import Geometry, Wall
from ..frame.model import Flags, Floats
from .shelter import REACH, Shelter

# The shares of its length at which each place is looked at.
_SAMPLES = np.linspace(0.1, 0.9, 5)
# Panels run from standard to standard, and lap this far past them.
_LAP = 0.15


def _hidden(points: Floats, panels: Floats, axis: int, sense: int) -> Flags:
    """Whether a panel lies that way from each point. Panels are (panels, low and high corner, 3)."""
    side = 1 - axis
    square = panels[:, 1, axis] - panels[:, 0, axis] < panels[:, 1, side] - panels[:, 0, side]
    low, high = panels[square, 0], panels[square, 1]
    outlines = shapely.box(low[:, side] - _LAP, low[:, 2], high[:, side] + _LAP, high[:, 2])
    point, panel = shapely.STRtree(outlines).query(shapely.points(points[:, [side, 2]]))
    beyond = sense * ((low + high)[panel, axis] / 2 - points[point, axis]) > 0
    return np.bincount(point, beyond, len(points)) > 0


def shielded_shares(
    cladding: Geometry, walls: Sequence[Wall], shelter: Shelter, ends: Floats, exposed: Flags
) -> Floats:
    """Three rows: from wind across each place's wall, from wind along it, and from wind against it.

    Wind along a wall is kept off only where the face is clad and so is the end that it blows at.
    """
    shares = np.zeros((3, len(ends)))
    upright = cladding.where(np.abs(cladding.across[:, 2]) > 0.99)
    if not upright:
        return shares
    corners = upright.ends + upright.widths[:, None, None] * ((0, 0, -0.5), (0, 0, 0.5))
    for number, wall in enumerate(walls):
        own = np.flatnonzero((shelter.wall == number) & exposed)
        origin = np.array((*wall.start, 0.0))
        if not len(own):
            continue
        to_wall = np.array([shelter.along[own[0]], shelter.outward[own[0]], (0.0, 0.0, 1.0)]).T
        panels = np.sort((corners - origin) @ to_wall, axis=1)
        station, offset, _ = panels.mean(axis=1).T
        length = np.linalg.norm(np.subtract(wall.end, wall.start))
        near = panels[(station > -REACH) & (station < length + REACH) & (offset > 0) & (offset < REACH)]
        samples = ends[own, :1] + _SAMPLES[:, None] * (ends[own, 1:] - ends[own, :1])
        points = ((samples - origin) @ to_wall).reshape(-1, 3)
        across = _hidden(points, near, 1, 1)
        hidden = [across, *(across & _hidden(points, near, 0, sense) for sense in (-1, 1))]
        shares[:, own] = np.reshape(hidden, (3, -1, len(_SAMPLES))).mean(axis=2)
    return shares
