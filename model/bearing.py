"""What each piece of decking rests on."""

import math
from collections.abc import Mapping

import numpy as np
import shapely

from .assembly import DECKING, Component, Point, Structure
from .catalogue import Tube

# A tube whose top is this near a board's underside carries it.
TOUCHING = 0.01

Bearings = tuple[tuple[str, Point], ...]


def nearest_on(component: Component, point: Point) -> Point:
    """The point of a component's centre line that is nearest to `point`."""
    (x, y, z), (ex, ey, ez) = component.start, component.end
    dx, dy, dz = ex - x, ey - y, ez - z
    share = ((point[0] - x) * dx + (point[1] - y) * dy + (point[2] - z) * dz) / (dx * dx + dy * dy + dz * dz)
    share = min(max(share, 0.0), 1.0)
    return (x + share * dx, y + share * dy, z + share * dz)


def bearings(structure: Structure) -> Mapping[str, Bearings]:
    """For each piece of decking, its bearers and the points where they cross its centre line, in order along it.

    Bearers are the level tubes that touch its underside, unless it names its own in `joins`.
    """
    geometry = structure.geometry
    decking = geometry.of_kind(*DECKING)
    found: dict[str, list[tuple[str, Point]]] = {}
    for piece in decking.parts:
        bearers = [structure.by_id[name] for name in piece.joins if name in structure.by_id]
        found[piece.id] = [(each.id, nearest_on(piece, nearest_on(each, piece.centre))) for each in bearers]
    loose = decking.where(np.array([not piece.joins for piece in decking.parts], bool))
    tubes = geometry.where(geometry.is_item(Tube) & (geometry.rises < TOUCHING))
    if loose and tubes:
        board_lines, bar_lines = loose.centre_lines(), tubes.centre_lines()
        board, bar = shapely.STRtree(bar_lines).query(board_lines)
        undersides = loose.ends[:, 0, 2] - loose.thicknesses / 2
        tops = tubes.ends[:, 0, 2] + tubes.widths / 2
        touching = np.abs(undersides[board] - tops[bar]) < TOUCHING
        board = board[touching]
        bar = bar[touching]
        crossings = shapely.intersection(board_lines[board], bar_lines[bar])
        crossing = (shapely.get_type_id(crossings) == 0) & ~shapely.is_empty(crossings)
        places = shapely.get_coordinates(crossings[crossing]).tolist()
        for index, other, (x, y) in zip(board[crossing], bar[crossing], places, strict=True):
            piece = loose.parts[index]
            found[piece.id].append((tubes.parts[other].id, (x, y, piece.start[2])))
    return {
        piece.id: tuple(sorted(found[piece.id], key=lambda each: math.dist(piece.start, each[1])))
        for piece in decking.parts
    }
