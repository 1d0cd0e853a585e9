"""How a load on the formwork reaches the forkheads: the deck is cut into tiles, each on its secondary."""

import math
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from scipy.sparse import csr_array, kron

from ....model.assembly import Component, PlanPoint, Point, Structure
from ....model.briefs import SlabBrief
from ...frame.model import Floats
from ..code import Unsupported
from .beams import layer_of

TILES_IN_A_BAY = 8  # along a secondary
HEAP_SIDE = 3.0  # m, of the square on which concrete is heaped (8.2.3.1)
HEAP_SHARE = 0.1  # of the concrete's weight
HEAP_LIMITS = (0.75, 1.75)  # kN/m²
HEAP_STEP = 0.3  # m, between the places where the heap is tried


def _overlaps(edges: Floats, lines: Sequence[float]) -> csr_array:
    """The share of each tile (rows) that the heap covers in each place along one axis."""
    first = min(lines[0], edges[0])
    last = max(max(lines[-1], edges[-1]) - HEAP_SIDE, first)
    centred = np.array([*lines, *((low + high) / 2 for low, high in pairwise(lines))]) - HEAP_SIDE / 2
    starts = np.unique(np.concatenate([np.arange(first, last, HEAP_STEP), centred, [last]]).clip(first, last).round(3))
    covered = np.minimum(edges[1:, None], starts + HEAP_SIDE) - np.maximum(edges[:-1, None], starts)
    return csr_array(np.maximum(covered, 0) / np.diff(edges)[:, None])


def greatest(effects: Any) -> Floats:
    """Of each row of a sparse matrix, and not below zero."""
    return np.maximum(effects.max(axis=1).toarray().ravel(), 0)


class FormworkDeck:
    """Loads are in kN on each tile. Points in plan are measured from the brief's origin, along its axes.

    Raises Unsupported.
    """

    def __init__(self, structure: Structure, falsework: SlabBrief, heads: Sequence[Component]) -> None:
        angle = math.radians(falsework.rotation)
        self._origin = falsework.origin
        self._along = (math.cos(angle), math.sin(angle))
        self.concrete = [(shapely.Polygon(map(self.on_grid, each.soffit)), each.depth) for each in structure.concrete]
        self.outline = self.concrete[0][0]
        # The lines of forkheads.
        self.xs, self.ys = (
            tuple(np.unique(each).tolist()) for each in np.transpose([self.on_grid(h.start) for h in heads])
        )
        lines = self._secondary_lines(structure, falsework.secondary_spacing)
        x_edges = np.concatenate([lines[:1], (lines[:-1] + lines[1:]) / 2, lines[-1:]])
        steps = [np.linspace(*bay, TILES_IN_A_BAY, endpoint=False) for bay in pairwise(self.ys)]
        y_edges = np.concatenate([*steps, self.ys[-1:]])
        i, j = (each.ravel() for each in np.indices((len(lines), len(y_edges) - 1)))
        tiles = shapely.intersection(shapely.box(x_edges[i], y_edges[j], x_edges[i + 1], y_edges[j + 1]), self.outline)
        used = shapely.area(tiles) > 1e-6
        self.tiles = tiles[used]
        i = i[used]
        j = j[used]
        self.areas: Floats = shapely.area(self.tiles).astype(float)
        self.centres: Floats = np.column_stack([lines[i], shapely.get_y(shapely.centroid(self.tiles))])
        self._bounds: Floats = np.column_stack([x_edges[i], y_edges[j], x_edges[i + 1], y_edges[j + 1]])
        self._edges = (x_edges, y_edges)
        self._used = np.flatnonzero(used)
        self._rest(structure, heads)

    def on_grid(self, point: Point) -> PlanPoint:
        (x0, y0), (cos, sin) = self._origin, self._along
        x, y = point[0] - x0, point[1] - y0
        return (round(x * cos + y * sin, 5), round(y * cos - x * sin, 5))

    def _secondary_lines(self, structure: Structure, greatest_span: float) -> Floats:
        """The sheeting is good for no longer a span than the brief gives, and for no overhang."""
        secondaries = structure.of_kind("secondary")
        if not secondaries:
            raise Unsupported("No secondary beam carries the formwork.")
        places = np.array([self.on_grid(beam.centre)[0] for beam in secondaries])
        lines = np.unique(places.round(4))
        west, south, east, north = self.outline.bounds
        gaps = [pair for pair in pairwise(lines.tolist()) if pair[1] - pair[0] > greatest_span + 1e-3]
        bare = [
            shapely.box(low, south, high, north) for low, high in (*gaps, (west - 1, lines[0]), (lines[-1], east + 1))
        ]
        bare += [
            shapely.box(west, low, east, high) for low, high in ((south - 1, self.ys[0]), (self.ys[-1], north + 1))
        ]
        for strip in shapely.intersection(bare, self.outline):
            if strip.area > 1e-3:
                x, y = strip.point_on_surface().coords[0]
                beside = [
                    each.id for each, at in zip(secondaries, places, strict=True) if abs(at - x) < 1.5 * greatest_span
                ]
                raise Unsupported(f"No secondary beam carries the formwork at x = {x:.2f} m, y = {y:.2f} m.", beside)
        return lines

    def _rest(self, structure: Structure, heads: Sequence[Component]) -> None:
        primaries, secondaries = structure.of_kind("primary"), structure.of_kind("secondary")
        head_number, primary_number = ({part.id: n for n, part in enumerate(parts)} for parts in (heads, primaries))
        for beams, known in ((primaries, head_number), (secondaries, primary_number)):
            if loose := [beam.id for beam in beams if not known.keys() >= set(beam.joins)]:
                raise Unsupported(f"{loose[0]} has lost one of its supports.", loose)

        def supports(beam: Component, axis: int) -> list[tuple[float, str]]:
            """Their stations and their ids, in order along the axis, whichever way the beam was drawn."""
            return sorted((self.on_grid(structure.by_id[name].start)[axis], name) for name in beam.joins)

        def stations(beam: Component, axis: int) -> tuple[float, ...]:
            return tuple(station for station, _ in supports(beam, axis))

        rows, xs = [stations(beam, 1) for beam in secondaries], [self.on_grid(beam.start)[0] for beam in secondaries]
        spans = shapely.linestrings([[(x, ys[0]), (x, ys[-1])] for x, ys in zip(xs, rows, strict=True)])
        (_, hosts), gaps = shapely.STRtree(np.asarray(spans)).query_nearest(
            shapely.points(self.centres), return_distance=True, all_matches=False
        )
        if gaps.max() > 1e-3:
            x, y = self.centres[gaps.argmax()]
            beside = [secondaries[host].id for host in np.unique(hosts[gaps > 1e-3])]
            raise Unsupported(f"No secondary beam carries the formwork at x = {x:.2f} m, y = {y:.2f} m.", beside)
        self.secondaries = layer_of(secondaries, rows, hosts, self.centres[:, 1])
        hosts = np.array([primary_number[name] for beam in secondaries for _, name in supports(beam, 1)])
        at = np.array(xs)[self.secondaries.owners["reaction"]]
        self.primaries = layer_of(primaries, [stations(beam, 0) for beam in primaries], hosts, at)
        seats = [head_number[name] for beam in primaries for _, name in supports(beam, 0)]
        # From the primaries' reactions. Two beams may share a forkhead.
        self.seating = csr_array((np.ones(len(seats)), (seats, np.arange(len(seats)))), shape=(len(heads), len(seats)))

    def on_primaries(self, effect: str) -> csr_array:
        return self.primaries.matrices[effect] @ self.secondaries.matrices["reaction"]

    @cached_property
    def to_heads(self) -> csr_array:
        return self.seating @ self.on_primaries("reaction")

    def spread(self, areas: Iterable[tuple[shapely.Polygon, float]]) -> Floats:
        """Pressures on outlines. Where they overlap the greatest counts."""
        loads = np.zeros(len(self.tiles))
        covered = shapely.Polygon()
        for shape, pressure in sorted(areas, key=lambda area: -area[1]):
            loads += pressure * shapely.area(shapely.intersection(self.tiles, shape.difference(covered)))
            covered = covered.union(shape)
        return loads

    def behind(self, axis: int, front: float) -> Floats:
        """The share of each tile on the origin's side of a line."""
        low, high = self._bounds[:, axis], self._bounds[:, axis + 2]
        return np.clip((front - low) / (high - low), 0, 1)

    @cached_property
    def stages(self) -> Floats:
        """The share of each tile (rows) that is poured: all, and from each side up to each line of standards."""
        parts = [self.behind(axis, front) for axis, lines in enumerate((self.xs, self.ys)) for front in lines[1:-1]]
        return np.column_stack([np.ones(len(self.tiles)), *parts, *(1 - part for part in parts)])

    def heaps(self, concrete: Floats) -> tuple[csr_array, Floats]:
        """The heaping load in each of its places (columns), and its pressure there."""
        along, across = map(_overlaps, self._edges, (self.xs, self.ys))
        cover = csr_array(kron(along, across))[self._used]
        weight, area = concrete @ cover, self.areas @ cover
        pressures = np.clip(HEAP_SHARE * weight / np.maximum(area, 1e-9), *HEAP_LIMITS)
        return csr_array(cover.multiply(self.areas[:, None]).multiply(pressures)), pressures
