"""Sizing the structures that stand on a rectangular grid, and suiting sizes to a system."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise

import numpy as np
import shapely

from ....model import InputError
from ....model.assembly import PlanPoint, Point
from ....model.scheme import Scheme
from ....model.structures import KINDS
from ..table import Table
from ..templates import usual_keys
from .modules import limits_of, modules_of
from .structures import kind_with, put, tidy

SIZE_KEYS = ("length", "width")
BAY_KEYS = ("bays_x", "bays_y")
MOST_BAYS = 200  # past what any structure takes, so that a wild drag is refused and never drawn


def has_footprint(entry: Table) -> bool:
    return entry.keys() >= set(BAY_KEYS) or entry.keys() >= set(SIZE_KEYS)


def bays_of(entry: Table) -> tuple[list[float], list[float]]:
    """Along x and along y."""
    return (entry["bays_x"], entry["bays_y"]) if "bays_x" in entry else ([entry["length"]], [entry["width"]])


def _divided(size: float, bays: Sequence[float], least: float, *, modular: bool) -> list[float]:
    """Into bays no longer than the longest of `bays`, unless they would then be under the `least`."""
    if abs(size - sum(bays)) < 0.001:
        return list(bays)
    longest = max(bays)
    count = round(size / longest) if modular else math.ceil(size / longest - 1e-6)
    count = min(max(count, 1), MOST_BAYS)
    if modular:
        return [longest] * count
    if count > 1 and size / count < least:
        count -= 1
    return tidy([size / count] * count)


def _with_first_bay(bays: list[float], size: float, first: float, least: float) -> list[float]:
    """The first is lengthened at the cost of the others, or one of them goes."""
    others = len(bays) - 1
    if not (others and bays[0] < first < size):
        return bays
    if (size - first) / others >= least:
        return tidy([first, *[(size - first) / others] * others])
    return tidy([size / others] * others)


def sized(kind: str, entry: Table, sizes: Sequence[float], scheme: Scheme) -> Table:
    """The keys that bring its footprint as near to these sizes, along x and y, as its parts allow."""
    modules = modules_of(kind, entry, scheme)
    keys: Table = {}
    for key, size in zip(BAY_KEYS if "bays_x" in entry else SIZE_KEYS, sizes, strict=True):
        least, greatest = limits_of(kind, key)
        if key in BAY_KEYS:
            keys[key] = _divided(size, entry[key], least, modular=bool(modules))
        elif modules:
            keys[key] = modules.bay_near(size, (least, greatest), across=key == "width")
        else:
            keys[key] = round(min(max(size, least), greatest), 4)
    if "bays_x" in keys and not modules:
        least = limits_of(kind, "bays_x")[0]
        keys["bays_x"] = _with_first_bay(keys["bays_x"], sizes[0], KINDS[kind].least_first_bay, least)
    return keys


def suit_system(kind: str, entry: Table, scheme: Scheme) -> None:
    """A structure that changes to a modular system takes its nearest bays and lifts, over about the same area."""
    if not (modules := modules_of(kind, entry, scheme)):
        return
    if "lifts" in entry:
        entry["lifts"] = [modules.lift_near(lift, limits_of(kind, "lifts")) for lift in entry["lifts"]]
    for key in entry.keys() & SIZE_KEYS if has_footprint(entry) else ():
        entry[key] = modules.bay_near(entry[key], limits_of(kind, key), across=key == "width")
    for key in entry.keys() & BAY_KEYS:
        least, greatest = limits_of(kind, key)
        bays = [modules.bay_near(bay, (least, greatest)) for bay in entry[key]]
        entry[key] = _divided(sum(entry[key]), bays, least, modular=True) if len(set(bays)) == 1 else bays
        if key == "bays_x" and entry[key][0] < (first := KINDS[kind].least_first_bay):
            entry[key][0] = modules.bay_near(first, (first, greatest))
    # Bays that were set one by one add up to the wall in the old sizes only, so each run is divided afresh.
    if "wall" in entry and any(bay not in modules.bays for run in entry.get("bays", ()) for bay in run):
        del entry["bays"]


def point_on(entry: Table, x: float, y: float, level: float = 0.0) -> Point:
    """Where a point that is measured along the grid is in the model."""
    (x0, y0) = entry.get("origin", (0.0, 0.0))
    angle = math.radians(entry.get("rotation", 0.0))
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
    kind = kind_with("outline")
    entry = {"origin": tidy(point_on(turned, *low)[:2])} | usual_keys(kind)
    entry |= sized(kind, entry, np.ptp(local, axis=0).tolist(), scheme)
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
