"""Our leg loads beside a published table of safe ones."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from ...assembly import Component, Structure
from ...catalogue import Tube
from ...findings import Finding
from ...rule_set import LegTable, RuleSet
from ..plan import is_level
from .faces import ONE_LEVEL, Face, Leg, find_faces, tie_levels
from .limits import CLAUSE
from .parts import grade_of

_ADVICE = "Shorten the bays, tie every lift, double the standards or load fewer lifts."
# A tube runs along a face, or across it, if it strays by less than this share of its length.
_ALIGNED = 0.1


def _reach(face: Face, tube: Component) -> tuple[float, float]:
    """How far a tube runs along the face and out from it, as shares of its length."""
    (start, near), (end, far) = face.coordinates(tube.start), face.coordinates(tube.end)
    return abs(end - start) / tube.length, abs(far - near) / tube.length


def _ledger_levels(face: Face, leg: Leg, carrying: set[str]) -> list[float]:
    """Unlike a guardrail, a ledger has tubes coupled to it or lying across its standard at its own level."""
    level = [tube for tube in leg.tubes if is_level(tube)]
    across = [tube.start[2] for tube in level if _reach(face, tube)[0] < _ALIGNED]
    along = (tube for tube in level if _reach(face, tube)[1] < _ALIGNED)
    return sorted(
        tube.start[2]
        for tube in along
        if tube.id in carrying or any(abs(tube.start[2] - z) < ONE_LEVEL for z in across)
    )


def _is_braced(face: Face, legs: Sequence[Leg], lift: float) -> bool:
    """Whether diagonals cross the frames of some legs all the way up, with no gap as high as a lift."""
    sloping = (tube for leg in legs for tube in leg.tubes if not is_level(tube))
    reached = max(leg.bottom for leg in legs)
    for low, high in sorted(sorted((t.start[2], t.end[2])) for t in sloping if _reach(face, t)[0] < _ALIGNED):
        if low - reached < lift:
            reached = max(reached, high)
    return min(leg.top for leg in legs) - reached < lift


def _greatest_gap(legs: Sequence[Leg], levels: Sequence[float]) -> float:
    bottom, top = max(leg.bottom for leg in legs), min(leg.top for leg in legs)
    return max(high - low for low, high in pairwise([bottom, *(z for z in levels if bottom < z < top), top]))


def _carrying(structure: Structure) -> set[str]:
    """The level tubes that have a level one coupled on top of them. Rails that meet at a corner have not."""
    tubes = {part.id: part for part in structure.components if isinstance(part.item, Tube) and is_level(part)}
    pairs = (coupler.joins for coupler in structure.of_kind("coupler") if tubes.keys() >= set(coupler.joins))
    return {host for host, held in pairs if tubes[held].start[2] > tubes[host].start[2] + tubes[host].width / 2}


def _weaknesses(structure: Structure, faces: Sequence[Face], table: LegTable) -> Iterator[str]:
    """The ways in which the scaffold is weaker than those of the table, apart from its ties and its tube."""
    carrying = _carrying(structure)
    bays = [(face, pair) for face in faces for pair in pairwise(face.legs)]
    if max(math.dist(first.at, second.at) for _, (first, second) in bays) > table.bay + 0.01:
        yield f"bays over {table.bay:g} m"
    lifts = (_greatest_gap([leg], _ledger_levels(face, leg, carrying)) for face in faces for leg in face.legs)
    if max(lifts) > table.lift + ONE_LEVEL:
        yield f"lifts over {table.lift:g} m"
    # At a corner, the next face braces the frames.
    straight = [
        (face, pair) for face, pair in bays if len(faces) == 1 or {face.legs[0], face.legs[-1]}.isdisjoint(pair)
    ]
    if not all(_is_braced(face, pair, table.lift) for face, pair in straight):
        yield "no ledger braces on alternate frames"


def leg_capacity(
    structure: Structure, rules: RuleSet, leg_loads: Mapping[str, float], our_capacity: float | None
) -> list[Finding]:
    """`leg_loads` are unfactored, by the id of the base. `our_capacity` is the unfactored load that our check allows.

    A scaffold that is weaker than those of the table is warned above its figure too, but never passed by it.
    """
    table = rules.leg_table
    loads = {name: load for name, load in leg_loads.items() if name in structure.by_id}
    if table is None or not loads:
        return []
    faces = [face for face in find_faces(structure) if len(face.legs) > 1]
    legs = [leg for face in faces for leg in face.legs]
    grades = {grade_of(piece.item) for leg in legs for piece in leg.pieces if isinstance(piece.item, Tube)}
    # One bay is a tower, which the table does not cover.
    if len(legs) <= 2 or any(leg.by_system for leg in legs):
        return []
    # The table says nothing of a stronger tube.
    if all(
        grade.material == table.tube.material and grade.yield_strength > table.tube.yield_strength for grade in grades
    ):
        return []
    weaknesses = list(_weaknesses(structure, faces, table))
    if grades != {table.tube} or any(isinstance(p.item, Tube) and p.item.wall_loss for leg in legs for p in leg.pieces):
        weaknesses.append("another tube")
    spacing = max(_greatest_gap(pair, tie_levels(pair)) for face in faces for pair in pairwise(face.legs))
    lines, safe = next((row for row in table.safe_loads if spacing <= row[0] + ONE_LEVEL), table.safe_loads[-1])
    if spacing > lines + ONE_LEVEL:
        weaknesses.append(f"ties {spacing:.1f} m apart")
    heaviest = sorted(loads, key=lambda name: -loads[name])
    load = loads[heaviest[0]]
    if weaknesses and load <= safe:
        return []
    ours = "Our own capacity was not found." if our_capacity is None else f"Our own check allows {our_capacity:.1f} kN."
    message = (
        f"The heaviest leg carries {load:.1f} kN, unfactored. {table.source} gives a safe load of {safe:g} kN with "
        f"lines of ties {lines:g} m apart. {ours}"
    )
    if weaknesses:
        message += f" The table is for stronger scaffolds than this one, which has {' and '.join(weaknesses)}."
    finding = Finding(
        check="leg-capacity",
        clause=f"{CLAUSE}: {table.source}",
        status="warning" if load > safe else "pass",
        structure=structure.name,
        message=message,
        components=tuple(name for name in heaviest if loads[name] > safe) or (heaviest[0],),
        demand=load,
        limit=safe,
        unit="kN",
        working=(
            f"The table is for ledger-braced scaffolds with bays of {table.bay:g} m and lifts of {table.lift:g} m",
            f"{load:.1f} kN {'>' if load > safe else '≤'} {safe:g} kN",
        ),
        advice=_ADVICE if load > safe else "",
    )
    return [finding]
