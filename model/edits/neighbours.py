"""Each structure is laid out alone. Two must not take up the same ground, but a tube may reach from one to another."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import shapely
from shapely.geometry.base import BaseGeometry

from ..assembly import Structure
from ..catalogue import Tube
from ..findings import Finding

_ADVICE = "Move one of them, or make them one structure."
# Inside boards and guardrails are within this of the bays.
_BEYOND_THE_BAYS = 0.8


def _ground_taken(structure: Structure) -> BaseGeometry:
    bays = [shapely.MultiPoint(bay.corners).convex_hull for bay in structure.bays]
    feet = {(part.start[:2], part.width / 2) for part in structure.of_kind("standard", "kentledge")}
    return shapely.union_all([*bays, *(shapely.Point(place).buffer(radius, 2) for place, radius in feet)])


def _levels(structure: Structure) -> tuple[float, float]:
    levels = [level for part in structure.components for level in (part.start[2], part.end[2])]
    return min(levels, default=0.0), max(levels, default=0.0)


def overlaps(structures: Sequence[Structure]) -> Iterator[Finding]:
    if len(structures) < 2:
        return
    taken = [(structure, _ground_taken(structure), _levels(structure)) for structure in structures]
    for (first, one, (low, high)), (second, other, (bottom, top)) in combinations(taken, 2):
        if low < top and bottom < high and (shared := one.intersection(other)).area > 1e-4:
            x, y = shared.point_on_surface().coords[0]
            message = f"{first.name} and {second.name} stand in the same place, near x = {x:.2f} m, y = {y:.2f} m."
            standards = [*first.of_kind("standard"), *second.of_kind("standard")]
            names = tuple(part.id for part in standards if shared.distance(shapely.Point(part.start[:2])) < 0.5)
            yield Finding("overlap", "Scheme", "fail", "", message, names, advice=_ADVICE)


def together(structure: Structure, others: Sequence[Structure]) -> Structure:
    """One structure with the parts and the walls of them all, to look things up in."""
    if not others:
        return structure
    every = (structure, *others)
    components = tuple(part for each in every for part in each.components)
    runs = tuple(run for each in every for run in each.runs)
    walls = tuple(dict.fromkeys(wall for each in every for wall in each.walls))
    return replace(structure, components=components, runs=runs, walls=walls)


def with_visitors(structure: Structure, others: Sequence[Structure]) -> Structure:
    """With what its rules must know of the others: their tubes that pass through it, and those that hold it."""
    foreign = {part.id: part for other in others for part in other.components}
    tubes = [part for part in foreign.values() if isinstance(part.item, Tube) and part.start[:2] != part.end[:2]]
    if not tubes:
        return structure
    lines = shapely.linestrings([(tube.start[:2], tube.end[:2]) for tube in tubes])
    near = shapely.STRtree(lines).query(_ground_taken(structure), "dwithin", _BEYOND_THE_BAYS)
    names = {tubes[index].id for index in near}
    visitors = tuple(
        part for part in foreign.values() if part.id in names or (part.kind == "coupler" and part.joins[1] in names)
    )
    joined = {name for part in (*structure.components, *visitors) for name in part.joins}
    return replace(structure, visitors=visitors, outside_hosts=frozenset(joined & foreign.keys()))
