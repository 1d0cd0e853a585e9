"""Whether a tie ends in masonry."""

import math
from collections.abc import Iterable

from ..assembly import Wall
from .axes import Axes

# A tie starts this near a wall, and meets it at no less than the angle with this sine.
_FROM_THE_WALL, _LEAST_FACING = 0.1, 0.5


def anchor_station(walls: Iterable[Wall], tube: Axes, level: float) -> float | None:
    """Where a tube that starts at about a wall, and leads away from it, meets its face. None if that is in the air."""
    for wall in walls:
        face = Axes.through(wall.start, wall.end)
        facing = face.offset(tube.point(1, 0, 0)) - face.offset(tube.origin)
        if facing < _LEAST_FACING or abs(station := -face.offset(tube.origin) / facing) > _FROM_THE_WALL:
            continue
        along = face.station(tube.point(station, 0, 0))
        in_an_opening = any(each.start < along < each.end and each.bottom < level < each.top for each in wall.openings)
        if 0 <= along <= face.station(wall.end) and level < (wall.height or math.inf) and not in_an_opening:
            return station
    return None
