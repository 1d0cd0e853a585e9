"""The places at which forces act. Every action is an array with a row for each."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from ...model.assembly import DECKING, Point
from ..frame.model import Floats, Indices
from .members import Member
from .model import Model
from .tiles import Tiles
from .vectors import minus, moved, station_on

Rows = list[tuple[int, Point, Point]]  # a component, and the two ends of a length of it


@dataclass(frozen=True, eq=False)
class Places:
    """First come the components. One that is in the frame is stood for by its beams and by the stubs at its ends."""

    owners: Indices  # the component that each row is a length of
    shares: Floats  # how much of that component's length
    ends: Floats  # (rows, 2, 3)
    beams: slice
    stubs: slice
    tiles: slice
    added: slice
    heads: slice
    stub_nodes: Indices

    @cached_property
    def points(self) -> Floats:
        return self.ends.mean(axis=1)

    def nothing(self) -> Floats:
        return np.zeros((len(self.owners), 3))

    def on(self, rows: slice, forces: Floats) -> Floats:
        """An action with these forces on some rows."""
        whole = self.nothing()
        whole[rows] = forces
        return whole


def _lengths_of(member: Member) -> tuple[list[Point], list[tuple[int, Point, Point]]]:
    """The real points between its beams, and each stub as its node and its two ends."""
    part = member.component
    start, end = sorted((part.start, part.end), key=lambda point: station_on(part.start, member.direction, point))
    length = math.dist(start, end)
    span = minus(end, start)
    shares = [min(max(station_on(start, span, point) / length**2, 0.0), 1.0) for point in member.points]
    # A stub that is hardly longer than its coupler goes with the beam beside it.
    shares[0] *= shares[0] * length > 0.15
    shares[-1] = shares[-1] if (1 - shares[-1]) * length > 0.15 else 1.0
    points = [moved(start, span, share) for share in shares]
    stubs = [(member.first_node, start, points[0])] if shares[0] > 0 else []
    return points, stubs + ([(member.last_node, points[-1], end)] if shares[-1] < 1 else [])


def _as_arrays(rows: Rows) -> tuple[Indices, Floats]:
    return np.array([row[0] for row in rows], np.intp), np.array([row[1:] for row in rows], float).reshape(-1, 2, 3)


def places_of(model: Model, tiles: Tiles) -> Places:
    structure = model.structure
    number = {part.id: row for row, part in enumerate(structure.components)}
    beams = Rows()
    stubs = Rows()
    stub_nodes = []
    for name, member in model.members.items():
        points, ends = _lengths_of(member)
        beams += [(number[name], *pair) for pair in pairwise(points)]
        stubs += [(number[name], start, end) for _, start, end in ends]
        stub_nodes += [node for node, _, _ in ends]
    beams += [(number[owner.id], owner.start, owner.start) for owner in model.links]
    own_ends = structure.geometry.ends.copy()
    framed = [number[name] for name in model.members]
    own_ends[framed, 1] = own_ends[framed, 0]
    pieces = np.flatnonzero(structure.geometry.is_kind(*DECKING))
    blocks = (
        (np.arange(len(number)), own_ends),
        _as_arrays(beams),
        _as_arrays(stubs),
        (pieces[tiles.owners], np.repeat(tiles.centres[:, None], 2, axis=1)),
        _as_arrays([(number[load.component], load.at, load.at) for load in structure.loads]),
        _as_arrays([(number[head.id], head.start, head.start) for head in model.heads]),
    )
    owners, ends = map(np.concatenate, zip(*blocks, strict=True))
    lengths = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1)
    whole = np.bincount(owners, lengths)[owners]
    shares = np.divide(lengths, whole, out=np.zeros_like(lengths), where=whole > 0)
    stops = np.cumsum([len(rows) for rows, _ in blocks]).tolist()
    on_beams, on_stubs, on_tiles, added, heads = map(slice, stops, stops[1:])
    return Places(owners, shares, ends, on_beams, on_stubs, on_tiles, added, heads, np.array(stub_nodes, np.intp))
