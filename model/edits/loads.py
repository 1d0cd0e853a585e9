"""Puts a load of the user's on a tube."""

import math
from dataclasses import replace

from ..assembly import AddedLoad, Component, Point, Structure
from ..bearing import nearest_on
from ..catalogue import Beam, Coupler, Tube
from . import CannotApply

# A load's point may be this far from its tube.
LOAD_REACH = 0.3


def with_load(structure: Structure, part: Component, name: str, at: Point, force: Point, permanent: bool) -> Structure:
    if not isinstance(part.item, Tube | Beam):
        raise CannotApply(f"{part.id} is not a tube", "Put the load on the tube that carries it.")
    holds = [each.item for each in structure.of_kind("coupler") if part.id in each.joins]
    on_putlogs = not any(isinstance(item, Coupler) and item.type not in ("putlog", "clip", "sleeve") for item in holds)
    # These are outside the frame, where their own strength under such a load would go unchecked.
    if part.kind in ("guardrail", "gate") or (on_putlogs and not permanent):
        advice = "Put the load on a standard, a ledger or a transom on right-angle couplers."
        raise CannotApply(f"{part.id} is not part of the load-bearing frame", advice)
    if (distance := math.dist(at, nearest_on(part, at))) > LOAD_REACH:
        raise CannotApply(f"its point is {distance:.2f} m from {part.id}", "Give a point on the tube.")
    load = AddedLoad(name, part.id, at, force, permanent)
    return replace(structure, loads=(*structure.loads, load))
