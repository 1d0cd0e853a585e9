"""A load-bearing tower of ring parts."""

from itertools import accumulate

from ...assembly import Structure
from ...catalogue import Catalogue, Jack, Tube
from ...systems.erector import Erector
from ...systems.ring.erecting import FIRST_ROSETTE, ROSETTES
from ..shoring_tower.keys import ShoringTower
from .legs import Diagonal, Legs, bed_level, diagonals, fit_jacks, structure_of
from .plan import grid_plan
from .ring import check_bays, erect_ring


def extensions(tower: ShoringTower, catalogue: Catalogue) -> tuple[float, float]:
    """Of the base jacks and the head jacks: fully out unless the scheme says less (EN 12813 6.1)."""
    base, head = (catalogue.get(Jack, code).greatest_extension for code in ("base-jack", "head-jack"))
    return (tower.base_jack or base, tower.head_jack or head)


def build_shoring_tower(tower: ShoringTower, catalogue: Catalogue) -> Structure:
    erector = Erector(tower.name, catalogue, catalogue.get(Tube, "ring-standard"), tower.coupler_class)
    check_bays(erector, "length", [tower.length])
    check_bays(erector, "width", [tower.width])
    plan, bed = grid_plan(tower, [tower.length], [tower.width]), bed_level(erector, 0)
    base, head = extensions(tower, catalogue)
    levels = tuple(accumulate(tower.lifts, initial=bed + base + FIRST_ROSETTE))
    top = levels[-1] - FIRST_ROSETTE + ROSETTES
    tops, heads = (dict.fromkeys(plan.places, level) for level in (top, top + head))
    legs = Legs(plan, bed, bed + base, dict.fromkeys(plan.places, levels), tops, heads)
    braces = [brace for brace in diagonals(legs, 1) if brace.lift not in tower.unbraced_lifts]
    # Diagonals in plan keep it square at both ends (EN 12812 7.6).
    braces += [Diagonal(f"plan/L{lift}", 2, lift, (0, 0), (1, 1)) for lift in (0, legs.lifts)]
    fit_jacks(erector, legs, erect_ring(erector, legs, braces), 0)
    return structure_of(erector, legs, "shoring-tower")
