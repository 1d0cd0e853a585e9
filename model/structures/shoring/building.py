"""Falsework under a slab, and load-bearing towers."""

from dataclasses import replace

import shapely

from ...assembly import Concrete, Structure
from ...catalogue import Catalogue, Part, Tube
from ...errors import InputError
from ...scheme import Scheme
from ...systems.assembler import Assembler
from ...weights import SHEETING
from ..falsework.keys import Falsework
from .deck import lay_beams
from .legs import STACK_STEP, bed_level, diagonals, fit_jacks, structure_of
from .plan import Plan, concrete_of, plan_of, soffit_at
from .ring import check_bays, erect_ring, plan_diagonals, set_out_ring
from .sizing import Sizing
from .tubes import erect_tubes, set_out_tubes


def _concrete(falsework: Falsework, plan: Plan) -> tuple[Concrete, ...]:
    return tuple(
        Concrete(
            tuple(
                plan.point(x, y, soffit_at(falsework, x, y)) for x, y in shapely.get_coordinates(shape).tolist()[:-1]
            ),
            depth,
        )
        for shape, depth in concrete_of(falsework, plan)
    )


def build_falsework(falsework: Falsework, scheme: Scheme, catalogue: Catalogue) -> Structure:
    plan, tube = plan_of(falsework), catalogue.get(Tube, falsework.tube)
    concrete = _concrete(falsework, plan)
    for key in ("storage", "prestress_loads"):
        for area in getattr(falsework, key):
            plan.area(key, area.outline)
    stack = catalogue.get(Part, "stacked-timbers").length + STACK_STEP * (falsework.timbers - 1)
    if falsework.timbers and stack > min(*falsework.bays_x, *falsework.bays_y) + 1e-6:
        raise InputError(f"{falsework.name}: timbers: stacks {stack:.1f} m wide would overlap. Use fewer layers.")

    assembler = Assembler(falsework.name, catalogue, tube, falsework.coupler_class)
    sizing = Sizing(falsework, scheme)
    beams = sizing.beams(catalogue)
    deck = SHEETING + sum(beam.depth for beam in beams)
    seats = {place: soffit_at(falsework, *plan.at(place)) - deck for place in plan.places}
    bed, every = bed_level(assembler, falsework.timbers), sizing.brace_every
    if falsework.system == "ring":
        check_bays(assembler, "bays_x", falsework.bays_x)
        check_bays(assembler, "bays_y", falsework.bays_y)
        legs = set_out_ring(falsework, plan, bed, seats)
        loose = falsework.top == "free" and not falsework.anchored
        standards = erect_ring(assembler, legs, [*diagonals(legs, every), *(plan_diagonals(plan) if loose else ())])
    else:
        legs = set_out_tubes(falsework, plan, () if sizing.heavy else tube.stock, bed, seats)
        standards = erect_tubes(assembler, legs, every)
    lay_beams(assembler, falsework, plan, beams, fit_jacks(assembler, legs, standards, falsework.timbers))
    storage = tuple(
        tuple(plan.point(x, y, soffit_at(falsework, x, y)) for x, y in a.outline) for a in falsework.storage
    )
    return replace(structure_of(assembler, legs, "falsework"), concrete=concrete, storage=storage)
