"""The loads on decks and stairs (EN 12811-1 6.2.2 to 6.2.6), which a scaffold carries whatever it is coupled to."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from ...model.design_values import BESIDE_THE_PATCH, BIRDCAGE_PATCH, LOAD_FACTOR, SERVICE_LOADS
from ..frame.model import Floats, Indices
from ..idealise.load_path import LoadPath
from ..idealise.model import Model
from .decks import Bay, Cell, Decks
from .free_loads import Choice, Unit

DOWN = np.array([0.0, 0.0, -1.0])
ACCESS_HEIGHT = 10.0  # of stairs and landings that is loaded at once, 6.2.4
SIDEWAYS_SHARE = 0.025  # of a bay's q1 (6.2.3)
LEAST_SIDEWAYS = 0.3  # kN (6.2.3)
NEXT_LEVEL_SHARE = 0.5  # 6.2.9.2


def level_options(count: int, fully_loaded: int) -> tuple[Floats, list[int]]:
    """Each way to load a stack of decks, as shares of q1, and which are the usual ones, from the top down.

    The usual half load is on the next deck up, which loads the most standards, or below when there is none.
    """
    options = {(0.0,) * count: 0}
    usual = []

    def option(full: range, half: int | None = None) -> int:
        shares = tuple(1.0 if deck in full else NEXT_LEVEL_SHARE if deck == half else 0.0 for deck in range(count))
        return options.setdefault(shares, len(options))

    for first in reversed(range(max(count - fully_loaded, 0) + 1)):
        full = range(first, min(first + fully_loaded, count))
        above, below = option(full, full.stop), option(full, first - 1)
        usual.append(above if full.stop < count else below)
        option(full)
    for deck in range(count):
        option(range(deck, deck + 1))
    return np.array(list(options)), usual


@dataclass(frozen=True, eq=False)
class Storey:
    """One of the usual patterns: each stack with a deck fully loaded, counted from its top."""

    name: str
    picks: tuple[int, ...]  # of the service loads' choices
    shares: Floats  # of q1 on each tile
    repeats: bool = False  # it differs from the one before only in where a birdcage's patch is


class ServiceLoads:
    """Forces have a row for each place."""

    def __init__(self, model: Model, path: LoadPath, decks: Decks) -> None:
        self.model = model
        self.places = path.places
        self.tiles = path.tiles
        self.decks = decks
        classes = [piece.load_class for piece in self.tiles.pieces]
        self.working = np.array([each is not None for each in classes], bool)[self.tiles.owners]
        self.uniform = np.array([SERVICE_LOADS[each].uniform for each in classes])[self.tiles.owners] * self.working
        self.choices: list[Choice] = []
        # For each stack that is worked on: its tiles at each level, and its usual options.
        self._stacks: list[tuple[list[Indices], list[int]]] = []
        for stack in decks.stacks:
            self._add_stack([cell for cell in stack if cell.load_class is not None])
        self._patch_options: list[list[int]] = []
        self._add_patches([cell for cell in decks.cells if self.in_a_birdcage(cell)])

    def in_a_birdcage(self, cell: Cell) -> bool:
        return cell.bay in self.decks.birdcage and not cell.cantilever and cell.load_class is not None

    def _fully_loaded(self, cells: Sequence[Cell]) -> int:
        pieces = (self.tiles.pieces[self.tiles.owners[cell.tiles[0]]] for cell in cells)
        return max(self.model.group.owners[piece.id].loaded_lifts for piece in pieces)

    def _unit(self, what: str, cells: Sequence[Cell], tiles: Indices, loads: Floats, area: float = 0.0) -> Unit:
        top = self.tiles.centres[tiles, 2].min() + self.tiles.pieces[self.tiles.owners[tiles[0]]].thickness / 2
        stored = max(SERVICE_LOADS[cell.load_class].stored for cell in cells)
        return Unit(f"{what} at {top:+.1f} m", tiles + self.places.tiles.start, np.outer(loads, DOWN), stored, area)

    def _add_stack(self, cells: Sequence[Cell]) -> None:
        if not cells:
            return
        levels = _by_level(cells)
        units = []
        rows = []
        for own in levels.values():
            rows.append(tiles := np.concatenate([cell.tiles for cell in own]))
            what = "q1 on cantilevers" if own[0].cantilever else "q1"
            pressures = self.uniform[tiles]
            if all(map(self.in_a_birdcage, own)):
                what = f"{BESIDE_THE_PATCH:g} kN/m²"
                pressures = np.minimum(pressures, BESIDE_THE_PATCH)
            areas = self.tiles.areas[tiles]
            units.append(self._unit(what, own, tiles, pressures * areas, float(areas.sum())))
        options, usual = level_options(len(units), self._fully_loaded(cells))
        likeness = (*levels, *((unit.name, unit.stored) for unit in units), len(options))
        bay = cells[-1].bay
        x, y = bay.outline.centroid.coords[0] if bay else self.tiles.centres[rows[-1], :2].mean(axis=0).tolist()
        self.choices.append(Choice(units, LOAD_FACTOR * options, likeness, (x, y)))
        self._stacks.append((rows, usual))

    def _patch(self, standard: int, cells: Sequence[Cell]) -> tuple[Indices, Floats]:
        """What the patch adds to the tiles round one standard: q1 on 6 m², or q2 on its share of each bay."""
        load = SERVICE_LOADS[cells[0].load_class]
        rest = min(SERVICE_LOADS[cells[0].load_class].uniform, BESIDE_THE_PATCH)
        nearness, partial = [], []
        for cell in cells:
            assert cell.bay
            areas = self.tiles.areas[cell.tiles]
            nearness.append(_nearness(cell.bay, self.tiles.centres[cell.tiles, :2] - self.decks.standards[standard]))
            partial.append(_covered(nearness[-1], areas, load.partial_share * areas.sum()) * (load.partial - rest))
        tiles = np.concatenate([cell.tiles for cell in cells])
        uniform = _covered(np.concatenate(nearness), self.tiles.areas[tiles], BIRDCAGE_PATCH) * (load.uniform - rest)
        return tiles, np.maximum(uniform, np.concatenate(partial)) * self.tiles.areas[tiles]

    def _add_patches(self, cells: Sequence[Cell]) -> None:
        """The patch goes round each standard in turn. Patches that share no bay's corner are tried together."""
        if not cells:
            return
        levels = _by_level(cells)
        turns = _turns({cell.bay.corners for cell in cells if cell.bay})
        units = []
        for standards in turns:
            for own in levels.values():
                around = {n: [cell for cell in own if cell.bay and n in cell.bay.corners] for n in standards}
                patches = [self._patch(number, each) for number, each in around.items() if each]
                tiles, loads = map(np.concatenate, zip(*patches or [(own[0].tiles[:1], np.zeros(1))], strict=True))
                units.append(self._unit(f"the patches of turn {turns.index(standards) + 1}", own, tiles, loads))
        options, usual = level_options(len(levels), self._fully_loaded(cells))
        each_turn = np.kron(np.eye(len(turns)), options[1:])
        self.choices.append(Choice(units, LOAD_FACTOR * np.vstack([np.zeros(len(units)), each_turn], dtype=float)))
        self._patch_options = [[turn * (len(options) - 1) + each for each in usual] for turn in range(len(turns))]

    @cached_property
    def storeys(self) -> list[Storey]:
        """From the top down. There is always one, even with no deck."""
        found = []
        for depth in range(max((len(usual) for _, usual in self._stacks), default=1)):
            picks = tuple(usual[min(depth, len(usual) - 1)] for _, usual in self._stacks)
            shares = np.zeros(len(self.uniform))
            for (rows, _), choice, pick in zip(self._stacks, self.choices, picks, strict=False):
                for tiles, factor in zip(rows, choice.options[pick], strict=True):
                    shares[tiles] = factor / LOAD_FACTOR
            name = self._name(shares)
            name += f" (storey {depth + 1} from the top)" if any(each.name == name for each in found) else ""
            patches = [(each[min(depth, len(each) - 1)],) for each in self._patch_options] or [()]
            found.append(Storey(name, picks + patches[0], shares))
            for turn, patch in enumerate(patches[1:] if not depth else (), 2):
                found.append(Storey(f"{name}, patch {turn}", picks + patch, shares, True))
        return found

    def _name(self, shares: Floats) -> str:
        """By the lift numbers on the drawings of the tallest stack."""
        tallest = max((rows for rows, _ in self._stacks), key=len, default=[])
        lifts = [self.tiles.pieces[self.tiles.owners[tiles[0]]].lift for tiles in tallest if shares[tiles[0]] == 1]
        return "no deck" if not lifts else f"lift {lifts[0]}" if len(lifts) == 1 else f"lifts {lifts[0]} to {lifts[-1]}"

    def sideways(self, shares: Floats) -> Floats:
        """The size of the horizontal working load on each tile (6.2.3). A cantilever goes with its bay."""
        bays: dict[object, int] = {}
        numbers = [bays.setdefault(cell.bay or cell.level, len(bays)) for cell in self.decks.cells]
        bay_of = np.array(numbers, np.intp)[self.decks.cell_of]
        areas = self.tiles.areas * (shares > 0)
        forces = np.maximum(SIDEWAYS_SHARE * np.bincount(bay_of, shares * self.uniform * areas), LEAST_SIDEWAYS)
        return forces[bay_of] * areas / np.maximum(np.bincount(bay_of, areas)[bay_of], 1e-12)

    @cached_property
    def _access_areas(self) -> Floats:
        """The plan area of each stair and landing."""
        areas = np.zeros(len(self.places.owners))
        areas[self.places.tiles] = self.tiles.areas * ~self.working
        for row, part in enumerate(self.model.structure.components):
            if part.kind == "stair":
                areas[row] = part.width * math.dist(part.start[:2], part.end[:2])
        return areas

    def access(self, shares: Floats) -> Floats:
        """On the 10 m of stairs and landings around the loaded decks."""
        areas = self._access_areas
        levels = self.places.points[:, 2]
        if not areas.any():
            return self.places.nothing()
        middle = np.average(self.tiles.centres[:, 2], weights=shares * self.tiles.areas) if shares.any() else math.inf
        foot = max(min(middle - ACCESS_HEIGHT / 2, levels[areas > 0].max() - ACCESS_HEIGHT), levels[areas > 0].min())
        within = np.abs(levels - foot - ACCESS_HEIGHT / 2) <= ACCESS_HEIGHT / 2 + 1e-6
        return np.outer(areas * within * SERVICE_LOADS[None].uniform, DOWN)

    def snow(self, pressure: float) -> Floats:
        """On the top deck of each stack (6.2.6)."""
        forces = self.places.nothing()
        tiles = self.decks.uppermost()
        forces[tiles + self.places.tiles.start] = np.outer(pressure * self.tiles.areas[tiles], DOWN)
        return forces

    def snowed_on(self, snow: float) -> dict[str, float]:
        """The pressure of the snow and the stored materials, on each piece of decking that snow falls on."""
        if not snow:
            return {}
        pieces = [self.tiles.pieces[owner] for owner in np.unique(self.tiles.owners[self.decks.uppermost()])]
        loads = {piece.id: SERVICE_LOADS[piece.load_class] for piece in pieces}
        return {name: snow + load.stored * load.uniform for name, load in loads.items()}


def _by_level(cells: Sequence[Cell]) -> dict[int, list[Cell]]:
    levels: dict[int, list[Cell]] = defaultdict(list)
    for cell in sorted(cells, key=lambda cell: cell.level):
        levels[cell.level].append(cell)
    return levels


def _nearness(bay: Bay, offsets: Floats) -> Floats:
    """The share of a load in a bay that simple spans pass to the corner from which `offsets` are measured."""
    sides = np.diff(shapely.get_coordinates(shapely.oriented_envelope(bay.outline))[:3], axis=0)
    return np.prod(1 - np.abs(offsets @ sides.T) / (sides**2).sum(axis=1), axis=1).round(6)


def _covered(nearness: Floats, areas: Floats, budget: float) -> Floats:
    """The share of each tile that is loaded when the nearest are taken first. Those equally near share alike."""
    ranks = np.unique(-nearness, return_inverse=True)[1]
    totals = np.bincount(ranks, areas)
    return np.clip((budget - (np.cumsum(totals) - totals)) / totals, 0, 1)[ranks]


def _turns(bays: set[tuple[int, ...]]) -> list[list[int]]:
    """The standards in as few groups as keep any two of a group from sharing a neighbour. The busiest comes first."""
    neighbours: dict[int, set[int]] = defaultdict(set)
    for corners in bays:
        for corner in corners:
            neighbours[corner].update(corners)

    def fitting(standard: int) -> Iterator[tuple[list[int], set[int]]]:
        yield from (turn for turn in turns if not turn[1] & neighbours[standard])
        turns.append(([], set()))
        yield turns[-1]

    turns: list[tuple[list[int], set[int]]] = []
    for standard in sorted(neighbours):
        members, taken = next(fitting(standard))
        members.append(standard)
        taken |= neighbours[standard]
    return [members for members, taken in sorted(turns, key=lambda turn: -len(turn[1]))]
