"""The bays, the cantilevers and the stacks of the decks, found from where the tiles and the standards are."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ...model.assembly import DECKING, Structure
from ..frame.model import Floats, Indices
from ..idealise.hooked_decks import hooked_bays
from ..idealise.lines import Line
from ..idealise.model import Model
from ..idealise.tiles import Tiles
from .nearest import nearest_of

# A coupler this near a standard in plan marks a corner of a bay.
AT_A_STANDARD = 0.2
# The tubes that frame a deck lie within this depth below it.
FRAMING_DEPTH = 0.45
# The least shares of its area that are decked: in a bay beside a decked one, and in each bay of a birdcage.
DECKED, FULLY_DECKED = 0.5, 0.85


@dataclass(frozen=True, eq=False)
class Bay:
    """Of one level. Its corners are standards."""

    outline: shapely.Polygon
    corners: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Cell:
    """The decking of one class in one bay, or on a cantilever beside one."""

    tiles: Indices
    level: int
    bay: Bay | None  # None where no tubes enclose anything
    cantilever: bool
    load_class: int | None


@dataclass(frozen=True, eq=False)
class Decks:
    cells: Sequence[Cell]
    cell_of: Indices  # for each tile
    stacks: Sequence[Sequence[Cell]]  # those that lie above one another, from the lowest
    standards: Floats  # in plan
    birdcage: frozenset[Bay]  # the bays of decks that have more than two standards both ways (6.2.2.4)

    def has_birdcage(self, structure: Structure) -> bool:
        middles = np.reshape([part.centre[:2] for part in structure.of_kind(*DECKING)], (-1, 2))
        return any(shapely.contains_xy(bay.outline, *middles.T).any() for bay in self.birdcage)

    def uppermost(self) -> Indices:
        """The tiles that are open to the sky."""
        tops = [cell.tiles for stack in self.stacks for cell in stack if cell.level == stack[-1].level]
        return np.concatenate([np.zeros(0, np.intp), *tops])


def _sides(lines: Sequence[Line], places: Floats) -> dict[Line, list[tuple[int, int]]]:
    """For each level line, the pairs of standards that it runs between."""
    points = [line.point(fixing.station) for line in lines for fixing in line.fixings]
    if not points or not len(places):
        return {}
    found = iter(nearest_of(places, np.array(points)[:, :2], AT_A_STANDARD).tolist())
    sides = {}
    for line in lines:
        passed = [number for _, number in zip(line.fixings, found, strict=False) if number >= 0]
        sides[line] = [(first, second) for first, second in pairwise(passed) if first != second]
    return sides


def _sides_of_hooked_decks(model: Model, places: Floats) -> list[tuple[float, tuple[int, int]]]:
    """The level and the two standards of each side of their bays, which may have no ledgers."""
    bays = hooked_bays(model.structure, model.connections)
    ends = [f.other.point(f.other_station) for bay in bays for side in zip(*bay, strict=True) for f in side]
    if not ends:
        return []
    pairs = nearest_of(places, np.array(ends)[:, :2], AT_A_STANDARD).reshape(-1, 2).tolist()
    return [(end[2], (first, second)) for end, (first, second) in zip(ends[::2], pairs, strict=True)]


def _bays(sides: frozenset[tuple[int, int]], places: Floats) -> list[Bay]:
    if not sides:
        return []
    network = shapely.node(shapely.multilinestrings(places[sorted(sides)]))
    outlines = shapely.get_parts(shapely.polygonize(shapely.get_parts(network)))
    bays = []
    points, owners = shapely.get_coordinates(outlines, return_index=True)
    numbers = nearest_of(places, points, 1e-3)
    for number, outline in enumerate(outlines):
        corners = tuple(np.unique(numbers[(owners == number) & (numbers >= 0)]).tolist())
        # Where two runs lap at a corner, their tubes enclose slivers.
        if outline.area > AT_A_STANDARD * outline.length / 4:
            bays.append(Bay(outline, corners))
    return sorted(bays, key=lambda bay: bay.corners)


def _decked(bays: Sequence[Bay], tiles: Tiles, rows: Indices) -> list[Bay]:
    """Without the open areas beside them, such as the building that a scaffold goes round. Boards there overhang."""
    outlines = np.array([bay.outline for bay in bays])
    tile, bay = shapely.STRtree(outlines).query(shapely.points(tiles.centres[rows, :2]), "within")
    is_decked = np.bincount(bay, tiles.areas[rows[tile]], len(bays)) > DECKED * shapely.area(outlines)
    beside = set(shapely.STRtree(outlines).query(outlines[is_decked], "intersects")[1].tolist())
    return [Bay(each.outline, each.corners) for n, each in enumerate(bays) if is_decked[n] or n not in beside]


def _cells(tiles: Tiles, rows: Indices, level: int, bays: Sequence[Bay]) -> list[Cell]:
    points = np.asarray(shapely.points(tiles.centres[rows, :2]))
    bay_of, side_of = np.full((2, len(rows)), -1)
    if bays:
        outlines = np.array([bay.outline for bay in bays])
        # A tile on the line between two bays goes with the first.
        tile, bay = shapely.STRtree(outlines).query(points, "dwithin", 1e-3)
        order = np.argsort(-bay, kind="stable")
        bay_of[tile[order]] = bay[order]
        if len(outside := np.flatnonzero(bay_of < 0)):
            rings = [shapely.get_coordinates(each.exterior) for each in outlines]
            edges = shapely.linestrings(np.vstack([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings]))
            tile, edge = shapely.STRtree(np.asarray(edges)).query_nearest(points[outside], all_matches=False)
            owners = np.repeat(np.arange(len(bays)), [len(ring) - 1 for ring in rings])
            bay_of[outside[tile]] = owners[edge]
            side_of[outside[tile]] = edge
    grouped: dict[tuple[int, int, int | None], list[int]] = defaultdict(list)
    for row, bay, side in zip(rows.tolist(), bay_of.tolist(), side_of.tolist(), strict=True):
        grouped[bay, side, tiles.pieces[tiles.owners[row]].load_class].append(row)
    return [
        Cell(np.array(own), level, bays[bay] if bay >= 0 else None, side >= 0, load_class)
        for (bay, side, load_class), own in grouped.items()
    ]


def _stacks(cells: Sequence[Cell], tiles: Tiles) -> list[list[Cell]]:
    if not cells:
        return []
    order = np.concatenate([cell.tiles for cell in cells])
    owners = np.repeat(np.arange(len(cells)), [len(cell.tiles) for cell in cells])
    hulls = np.asarray(shapely.convex_hull(shapely.multipoints(tiles.centres[order, :2], indices=owners)))
    shapes = np.array([c.bay.outline if c.bay and not c.cantilever else h for c, h in zip(cells, hulls, strict=True)])
    first, second = shapely.STRtree(shapes).query(shapely.centroid(hulls), "dwithin", 0.1)
    levels, cantilevers = np.array([(cell.level, cell.cantilever) for cell in cells]).T
    above = (levels[first] != levels[second]) & (cantilevers[first] == cantilevers[second])
    graph = coo_array((np.ones(above.sum()), (first[above], second[above])), shape=(len(cells),) * 2)
    stacks: dict[int, list[Cell]] = defaultdict(list)
    for cell, number in zip(cells, connected_components(graph, directed=False)[1].tolist(), strict=True):
        stacks[number].append(cell)
    return list(stacks.values())


def _birdcage(cells: Sequence[Cell], tiles: Tiles, places: Floats) -> set[Bay]:
    """The bays of each deck of one class in which every bay has a corner at a standard with bays all round it."""
    classes: dict[Bay, set[int | None]] = defaultdict(set)
    areas: dict[Bay, float] = defaultdict(float)
    for cell in cells:
        if cell.bay and not cell.cantilever:
            areas[cell.bay] += float(tiles.areas[cell.tiles].sum())
            classes[cell.bay].add(cell.load_class)
    found: set[Bay] = set()
    for deck in shapely.get_parts(shapely.union_all([bay.outline for bay in classes])) if len(classes) > 3 else ():
        inner = set(np.flatnonzero(shapely.contains_xy(deck.buffer(-AT_A_STANDARD), *places.T)).tolist())
        own = [bay for bay in classes if deck.contains(bay.outline.point_on_surface())] if inner else []
        if (
            all(inner.intersection(bay.corners) and areas[bay] > FULLY_DECKED * bay.outline.area for bay in own)
            and len(set().union(*map(classes.__getitem__, own))) == 1
        ):
            found.update(own)
    return found


def decks_of(model: Model, tiles: Tiles) -> Decks:
    lines = model.connections.lines
    standards = [line for line in lines if line.is_plumb]
    places = np.array([line.origin[:2] for line in standards]).reshape(-1, 2)
    holding = {fixing.other for line in lines if line.role == "transom" for fixing in line.supports}
    framing = [line for line in lines if line.is_level and (line.role in ("ledger", "transom") or line in holding)]
    sides = [(line.origin[2], pair) for line, pairs in _sides(framing, places).items() for pair in pairs]
    sides += _sides_of_hooked_decks(model, places)
    cells = list[Cell]()
    birdcage = set[Bay]()
    known = dict[frozenset[tuple[int, int]], list[Bay]]()
    for level in range(len(tiles.outlines)):
        rows = np.flatnonzero(tiles.levels == level)
        low = tiles.centres[rows, 2].min() - FRAMING_DEPTH
        high = tiles.centres[rows, 2].max()
        own = frozenset((min(pair), max(pair)) for height, pair in sides if low < height < high)
        if own not in known:
            known[own] = _bays(own, places)
        found = _cells(tiles, rows, level, _decked(known[own], tiles, rows) if known[own] else [])
        birdcage |= _birdcage(found, tiles, places)
        cells += found
    cell_of = np.zeros(len(tiles.areas), np.intp)
    for number, cell in enumerate(cells):
        cell_of[cell.tiles] = number
    return Decks(cells, cell_of, _stacks(cells, tiles), places, frozenset(birdcage))
