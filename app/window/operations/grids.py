"""Sizing the structures that stand on a rectangular grid: towers, birdcages, falsework and shoring towers."""

import copy
import math
from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np
import shapely

from ....model import InputError
from ....model.assembly import PlanPoint, Point
from ....model.catalogue import Tube
from ....model.scheme import Scheme
from ....model.scheme.catalogues import catalogue_for
from ....model.structures.birdcage.keys import LEAST_LADDER_BAY
from ..entries import shape_of
from ..table import Table
from .structures import STRUCTURES, put, tidy

# What each is before its footprint is drawn. Its bays are the longest into which that footprint is divided.
USUAL: dict[str, Table] = {
    "tower": {"length": 2.1, "width": 1.85, "lifts": [2.0, 2.0]},
    "birdcage": {"bays_x": [1.6] * 5, "bays_y": [1.5] * 4, "lifts": [2.0, 2.0]},
    "falsework": {"bays_x": [1.2] * 5, "bays_y": [1.2] * 4, "soffit": 3.0, "slab": 0.25},
    "shoring_tower": {"length": 1.57, "width": 1.57, "lifts": [1.5, 1.5], "base_jack": 0.3, "head_jack": 0.2},
}
SIZE_KEYS, BAY_KEYS = ("length", "width"), ("bays_x", "bays_y")
MOST_BAYS = 200  # past what any structure takes, so that a wild drag is refused and never drawn


def usual(kind: str) -> Table:
    return copy.deepcopy(USUAL[kind])


def bays_of(entry: Table) -> tuple[list[float], list[float]]:
    """Along x and along y."""
    return (entry["bays_x"], entry["bays_y"]) if "bays_x" in entry else ([entry["length"]], [entry["width"]])


def is_ring(kind: str, entry: Table) -> bool:
    return kind == "shoring_tower" or entry.get("system") == "ring"


def _ledger_near(length: float, scheme: Scheme) -> float:
    stock = catalogue_for(scheme).get(Tube, "ring-ledger").stock
    return min(stock, key=lambda each: abs(each - length), default=length)


def _side(kind: str, key: str, size: float, scheme: Scheme) -> float:
    info = STRUCTURES[kind].model_fields[key]
    limits = shape.limits if (shape := shape_of(info.annotation, info.metadata)) else {}
    size = min(max(size, limits.get("ge", size)), limits.get("le", size))
    return _ledger_near(size, scheme) if kind == "shoring_tower" else round(size, 4)


def _divided(size: float, bays: Sequence[float], *, ring: bool) -> list[float]:
    longest = max(bays)
    if abs(size - sum(bays)) < 0.001:
        return list(bays)
    count = min(max(round(size / longest) if ring else math.ceil(size / longest - 1e-6), 1), MOST_BAYS)
    return tidy([longest if ring else size / count] * count)


def sized(kind: str, entry: Table, sizes: Sequence[float], scheme: Scheme) -> Table:
    """The keys that bring its footprint as near to these sizes, along x and y, as its parts allow."""
    if "bays_x" not in entry:
        return {key: _side(kind, key, size, scheme) for key, size in zip(SIZE_KEYS, sizes, strict=True)}
    ring = is_ring(kind, entry)
    keys = {key: _divided(size, entry[key], ring=ring) for key, size in zip(BAY_KEYS, sizes, strict=True)}
    if kind == "birdcage" and keys["bays_x"][0] < LEAST_LADDER_BAY < sizes[0]:
        others, rest = len(keys["bays_x"]) - 1, sizes[0] - LEAST_LADDER_BAY
        keys["bays_x"] = tidy(
            [LEAST_LADDER_BAY, *[rest / others] * others]
            if rest >= others > 0
            else [sizes[0] / max(others, 1)] * max(others, 1)
        )
    if kind == "birdcage" and sizes[1] < 2:
        keys["bays_y"] = tidy(sizes[1:])  # half of it would be too narrow
    return keys


def suit_system(kind: str, entry: Table, scheme: Scheme) -> None:
    """A grid that changes to the ring system takes the nearest ledgers, over about the same area."""
    for key in BAY_KEYS if "bays_x" in entry and is_ring(kind, entry) else ():
        bays = [_ledger_near(bay, scheme) for bay in entry[key]]
        entry[key] = _divided(sum(entry[key]), bays, ring=True) if len(set(bays)) == 1 else bays


def point_on(entry: Table, x: float, y: float, level: float = 0.0) -> Point:
    """Where a point that is measured along the grid is in the model."""
    (x0, y0), angle = entry.get("origin", (0.0, 0.0)), math.radians(entry.get("rotation", 0.0))
    return (x0 + x * math.cos(angle) - y * math.sin(angle), y0 + x * math.sin(angle) + y * math.cos(angle), level)


def along_grid(entry: Table, point: Point) -> PlanPoint:
    x0, y0 = entry.get("origin", (0.0, 0.0))
    return point_on({"rotation": -entry.get("rotation", 0.0)}, point[0] - x0, point[1] - y0)[:2]


def under_slab(corners: Sequence[PlanPoint], scheme: Scheme) -> Table:
    """Falsework whose grid covers the outline, square to its longest side."""
    corners = list(dict.fromkeys(corners))
    if len(corners) < 3 or not shapely.Polygon(corners).is_valid:
        raise InputError("A slab needs three corners or more, and sides that do not cross.")
    (x0, y0), (x1, y1) = max(pairwise([*corners, corners[0]]), key=lambda side: math.dist(*side))
    turned = {"origin": corners[0], "rotation": round((math.degrees(math.atan2(y1 - y0, x1 - x0)) + 45) % 90 - 45, 4)}
    local = np.array([along_grid(turned, (*corner, 0.0)) for corner in corners])
    low = local.min(axis=0)
    entry = {"origin": tidy(point_on(turned, *low)[:2])} | usual("falsework")
    entry |= sized("falsework", entry, np.ptp(local, axis=0).tolist(), scheme)
    # The bays are rounded, and the slab must not pass them.
    outline = np.minimum(local - low, [sum(bays) for bays in bays_of(entry)])
    put(entry, "rotation", turned["rotation"] or None)
    return entry | {"outline": [tidy(corner) for corner in outline]}


def grid_lines(entry: Table) -> tuple[list[float], list[float]]:
    """The distance of each line of standards from the origin, along x and along y."""
    xs, ys = (list(accumulate(bays, initial=0.0)) for bays in bays_of(entry))
    return xs, ys


def move_grid_line(entry: Table, axis: int, line: int, distance: float) -> None:
    bays = entry[BAY_KEYS[axis]]
    bays[line - 1 : line + 1] = tidy((bays[line - 1] + distance, bays[line] - distance))
