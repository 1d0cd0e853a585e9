"""The actions on indoor falsework while it is concreted: load case 2 of EN 12812 8.5, which covers its case 3."""

from functools import partial

import numpy as np
import shapely
from scipy.spatial import KDTree

from .combination import Combination, directions
from .frame import UP, Unmodelled
from .load_path import LoadPath

PERMANENT, VARIABLE = 1.35, 1.5  # 9.2.2.1
CONCRETE = 25.0  # kN/m³
HORIZONTAL_SHARE = 0.01  # 8.2.2.2
HEAP_SHARE, HEAP_LIMITS, HEAP_SIDE = 0.1, (0.75, 1.75), 3.0  # 8.2.3.1
TILE = 0.025
# With any other key, the scheme has actions or restraints that are not modelled here.
UNDERSTOOD = {
    *("name", "origin", "bays_x", "bays_y", "soffit", "max_lift", "slab", "outline", "thickenings", "beams"),
    *("formwork", "operatives", "system", "tube", "coupler_class", "design_class", "eccentricity", "brace_every"),
    *("base_jack", "head_jack", "primary", "secondary", "secondary_spacing"),
}


def table_of(structure, scheme):
    return next(each for each in scheme.falsework if each.name == structure.name)


class Deck:
    """Small tiles, each of which bears on the nearest node of a secondary."""

    def __init__(self, frame, structure):
        outlines = [shapely.Polygon([corner[:2] for corner in each.soffit]) for each in structure.concrete]
        west, south, east, north = shapely.total_bounds(outlines)
        x, y = np.meshgrid(np.arange(west + TILE / 2, east, TILE), np.arange(south + TILE / 2, north, TILE))
        depths = [
            each.depth * shapely.contains_xy(o, x, y) for each, o in zip(structure.concrete, outlines, strict=True)
        ]
        depth = np.max(depths, axis=0)
        self.tiles, self.concrete = np.column_stack((x[depth > 0], y[depth > 0])), CONCRETE * depth[depth > 0]
        nodes = np.concatenate([frame.lines[part.id][0].nodes for part in structure.of_kind("secondary")])
        self._nodes = nodes[KDTree(np.array(frame.points)[nodes, :2]).query(self.tiles)[1]]
        self._frame = frame

    def loads(self, pressure, direction):
        loads = self._frame.no_loads()
        forces = np.bincount(self._nodes, np.broadcast_to(pressure, len(self.tiles)) * TILE**2, len(loads))
        loads[:, :3] = forces[:, None] * direction
        return loads

    def heap(self, centre, poured):
        under = poured & (np.abs(self.tiles - centre).max(axis=1) < HEAP_SIDE / 2)
        return under * np.clip(HEAP_SHARE * self.concrete[under].mean(), *HEAP_LIMITS)


def _pouring(deck, weight, operatives, poured, heap_at, direction):
    persistent = deck.concrete * poured + operatives
    vertical = deck.loads(persistent + deck.heap(heap_at, poured), -UP)
    return PERMANENT * weight + VARIABLE * (vertical + deck.loads(HORIZONTAL_SHARE * persistent, direction))


def combinations(frame, structure, scheme):
    table = table_of(structure, scheme)
    unknown = table.model_dump(exclude_defaults=True).keys() - UNDERSTOOD
    if unknown or structure.loads or scheme.wind.pressure != 0 or scheme.project.rules != "en":
        raise Unmodelled(f"falsework outdoors, under national rules, with added loads or with {sorted(unknown)}")
    deck = Deck(frame, structure)
    weight = LoadPath(frame, structure).self_weight() + deck.loads(table.formwork, -UP)
    low, high = deck.tiles.min(axis=0), deck.tiles.max(axis=0)
    whole, reach = np.ones(len(deck.tiles), bool), HEAP_SIDE / 2
    stages = {
        "whole pour, heap in the middle": (whole, (low + high) / 2),
        "whole pour, heap in the first corner": (whole, low + reach),
        "whole pour, heap in the last corner": (whole, high - reach),
        "half poured along x": (deck.tiles[:, 0] < (low + high)[0] / 2, low + reach),
        "half poured along y": (deck.tiles[:, 1] < (low + high)[1] / 2, low + reach),
    }
    for towards, direction in directions(structure).items():
        for stage, (poured, heap_at) in stages.items():
            loads = partial(_pouring, deck, weight, table.operatives, poured, heap_at, np.array(direction))
            yield Combination(f"{stage}, push {towards}", direction, loads)
