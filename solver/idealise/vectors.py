"""Arithmetic on single points, for which arrays are too slow."""

import math

from ...model.assembly import Point

ZERO: Point = (0.0, 0.0, 0.0)


def minus(a: Point, b: Point) -> Point:
    return (a[0] - b[0], a[1] - b[1], a[2] - b[2])


def moved(point: Point, way: Point, distance: float = 1.0) -> Point:
    return (point[0] + distance * way[0], point[1] + distance * way[1], point[2] + distance * way[2])


def dot(a: Point, b: Point) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def direction_of(start: Point, end: Point) -> Point:
    return moved(ZERO, minus(end, start), 1 / math.dist(start, end))


def station_on(origin: Point, direction: Point, point: Point) -> float:
    return dot(minus(point, origin), direction)
