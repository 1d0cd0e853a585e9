"""The stretches of a façade's wall, with their heights and openings."""

import math
from itertools import pairwise

from ...assembly import Opening, Wall
from .keys import Facade

# An anchor keeps this far from the edge of an opening or the end of a wall (assumed).
_OPENING_MARGIN, _END_MARGIN = 0.1, 0.03


def walls_of(facade: Facade) -> list[Wall]:
    walls, distance = [], 0.0
    for run, (start, end) in enumerate(pairwise(facade.wall)):
        length = round(math.dist(start, end), 5)
        openings = tuple(
            Opening(
                max(each.start - distance, 0.0), min(each.end - distance, length), each.bottom, each.top, each.closed
            )
            for each in facade.openings
            if each.start < distance + length and each.end > distance
        )
        height = facade.run_wall_heights[run] if facade.run_wall_heights else facade.wall_height
        walls.append(Wall(start, end, height, facade.solidity, openings))
        distance += length
    return walls


def takes_an_anchor(wall: Wall, station: float, level: float) -> bool:
    if not _END_MARGIN < station < math.dist(wall.start, wall.end) - _END_MARGIN or level >= (wall.height or math.inf):
        return False
    return not any(
        each.start - _OPENING_MARGIN < round(station, 5) < each.end + _OPENING_MARGIN
        and each.bottom - _OPENING_MARGIN < level < each.top + _OPENING_MARGIN
        for each in wall.openings
    )
