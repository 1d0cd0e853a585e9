"""How far a tube can go before it meets something that is already there."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from ..assembly import Component, Point
from .erector import toward

Floats = NDArray[np.float64]
# Things may touch, as a board touches its transoms.
_TOUCH = 0.001


class Solid(NamedTuple):
    """A box about a centre line, or a cylinder."""

    start: Point
    end: Point
    across: Point
    width: float
    thickness: float
    is_round: bool


def rod(start: Point, end: Point, diameter: float) -> Solid:
    return Solid(start, end, (0.0, 0.0, 0.0), diameter, diameter, True)


def box(part: Component) -> Solid:
    start, end = part.start, part.end
    if part.outline:
        # A piece that is cut on the skew reaches past the ends of its centre line.
        stations = np.subtract(part.outline, start[:2]) @ np.subtract(end, start)[:2] / part.length
        start, end = (toward(part.start, part.end, float(station)) for station in (stations.min(), stations.max()))
    return Solid(start, end, part.across, part.width, part.thickness, False)


def _dot(first: Floats, second: Floats) -> Floats:
    return np.einsum("ij,ij->i", first, second)


def closest(start: Floats, end: Floats, starts: Floats, ends: Floats) -> tuple[Floats, Floats]:
    """For each of many segments, the nearest point on the one from `start` to `end` and the nearest on itself.

    The arrays broadcast, so there may be many of each.
    """
    u, v, w = end - start, ends - starts, start - starts
    uu, uv, vv, uw, vw = (np.einsum("...i,...i->...", *pair) for pair in ((u, u), (u, v), (v, v), (u, w), (v, w)))
    vv = np.maximum(vv, 1e-12)
    skew = uu * vv - uv * uv
    here = np.clip(np.divide(uv * vw - vv * uw, skew, out=np.zeros_like(skew), where=skew > 1e-9 * uu * vv), 0, 1)
    there = np.clip((uv * here + vw) / vv, 0, 1)
    here = np.clip((uv * there - uw) / uu, 0, 1)
    return start + here[..., None] * u, starts + there[..., None] * v


def _within(offset: Floats, rate: Floats, half: Floats) -> tuple[Floats, Floats]:
    """The range of t over which offset + t × rate is within ±half."""
    rate = np.where(np.abs(rate) < 1e-9, 1e-9, rate)
    first, second = (-half - offset) / rate, (half - offset) / rate
    return np.minimum(first, second), np.maximum(first, second)


class Space:
    def __init__(self, solids: Sequence[Solid]) -> None:
        table = np.array([(*s.start, *s.end, *s.across, s.width, s.thickness, s.is_round) for s in solids])
        start, end, self._across = table[:, :3], table[:, 3:6], table[:, 6:9]
        length = np.linalg.norm(end - start, axis=1)
        self._centre, self._along = (start + end) / 2, (end - start) / length[:, None]
        self._through = np.cross(self._along, self._across)
        self._half = np.column_stack([length, table[:, 9:11]]) / 2
        self._round = table[:, 11] > 0
        girth = np.abs(self._across) * self._half[:, 1:2] + np.abs(self._through) * self._half[:, 2:]
        girth = np.where(self._round[:, None], self._half[:, 1:2], girth)
        self._low, self._high = np.minimum(start, end) - girth, np.maximum(start, end) + girth
        self._tree = shapely.STRtree(shapely.box(*self._low[:, :2].T, *self._high[:, :2].T))

    def room(self, rods: Sequence[Solid], own: Sequence[int] | None = None, earlier: bool = False) -> Floats:
        """How far each rod goes from its start before it is stopped; infinity if it never is.

        A rod is not stopped by the solid numbered `own`. With `earlier`, only those before that one stop it.
        """
        start, end = np.array([each.start for each in rods]), np.array([each.end for each in rods])
        radius = np.array([each.width / 2 - _TOUCH for each in rods])
        # Wide enough for a grown box's corners, so that turning the structure cannot change the answer.
        low, high = np.minimum(start, end) - 2 * radius[:, None], np.maximum(start, end) + 2 * radius[:, None]
        ray, solid = self._tree.query(shapely.box(*low[:, :2].T, *high[:, :2].T))
        near = (self._low[solid, 2] < high[ray, 2]) & (self._high[solid, 2] > low[ray, 2])
        if own is not None:
            near &= (np.less if earlier else np.not_equal)(solid, np.array(own)[ray])
        ray, solid = ray[near], solid[near]
        length = np.linalg.norm(end - start, axis=1)
        entry, leaving = self._crossing(solid, start[ray], ((end - start) / length[:, None])[ray], radius[ray])
        hit = (entry < leaving) & (leaving > 0) & (entry < length[ray])
        room = np.full(len(rods), np.inf)
        np.minimum.at(room, ray[hit], np.maximum(entry[hit], 0))
        return room

    def _crossing(self, solid: NDArray[np.intp], start: Floats, way: Floats, radius: Floats) -> tuple[Floats, Floats]:
        """Where each line enters and leaves its solid, grown by `radius`."""
        offset, half, along = start - self._centre[solid], self._half[solid] + radius[:, None], self._along[solid]
        (entry, leaving), *sides = (
            _within(_dot(offset, axis), _dot(way, axis), half[:, index])
            for index, axis in enumerate((along, self._across[solid], self._through[solid]))
        )
        offset, way = (vector - along * _dot(vector, along)[:, None] for vector in (offset, way))
        rate = np.maximum(_dot(way, way), 1e-12)
        nearest = -_dot(offset, way) / rate
        miss = offset + way * nearest[:, None]
        chord = np.sqrt(np.maximum(half[:, 1] ** 2 - _dot(miss, miss), 0) / rate)
        is_round = self._round[solid]
        entry = np.maximum(entry, np.where(is_round, nearest - chord, np.maximum(sides[0][0], sides[1][0])))
        leaving = np.minimum(leaving, np.where(is_round, nearest + chord, np.minimum(sides[0][1], sides[1][1])))
        return entry, leaving
