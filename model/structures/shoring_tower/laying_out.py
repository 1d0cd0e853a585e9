"""Four legs with jacks at both ends, braced on every side."""

import math
from itertools import accumulate

from ...catalogue import Catalogue, Jack
from ...layout.context import Context
from ...layout.layout import Layout
from ..shoring.grid import grid_of
from ..shoring.legs import END_TO_NODE, Legs, bed_level, braces, layout_of, plan_brace
from .keys import ShoringTower


def extensions(tower: ShoringTower, catalogue: Catalogue) -> tuple[float, float]:
    """Of the base jacks and the head jacks: fully out unless the scheme says less (EN 12813 6.1)."""
    base, head = (catalogue.get(Jack, code).greatest_extension for code in ("base-jack", "head-jack"))
    return (tower.base_jack or base, tower.head_jack or head)


def lay_out(tower: ShoringTower, context: Context) -> Layout:
    sizes, (base, head) = context.sizes, extensions(tower, context.catalogue)
    grid = grid_of(
        tower,
        context.nearest("length", [tower.length], sizes.bays),
        context.nearest("width", [tower.width], sizes.bays),
    )
    foot = bed_level(context.catalogue, 0) + base
    below, above = (sizes.first_node, sizes.above_last_node) if sizes.is_modular else (END_TO_NODE, END_TO_NODE)
    levels = tuple(accumulate(context.on_nodes("lifts", tower.lifts), initial=foot + below))
    top = levels[-1] + above
    if sizes.is_modular:
        top = foot + sizes.standard_step * math.ceil((top - foot) / sizes.standard_step - 1e-6)
    tops, heads = (dict.fromkeys(grid.places, level) for level in (top, top + head))
    legs = Legs(grid, sizes, foot, dict.fromkeys(grid.places, levels), tops, heads)
    layout = layout_of(legs, 0)
    layout.members += [brace for brace in braces(legs, 1) if brace.lift not in tower.unbraced_lifts]
    # Diagonals in plan keep it square at both ends (EN 12812 7.6).
    layout.plan_braces = [plan_brace(legs, f"plan/L{lift}", (0, 0), lift) for lift in (0, legs.lifts)]
    layout.brief = tower
    return layout
