"""Legs under each bay that has concrete over it, with two layers of beams."""

from collections.abc import Iterator
from dataclasses import replace

import shapely

from ...catalogue import Part
from ...layout.context import Context
from ...layout.layout import Layout
from ...layout.sizes import STACK_STEP
from ...layout.slab import area_within, soffit_at
from ...weights import SHEETING
from ..shoring.grid import Place, ShoringGrid, grid_of
from ..shoring.legs import bed_level, braces, layout_of, plan_brace
from .formwork import formwork
from .keys import Falsework
from .setting_out import in_a_system, in_loose_tube
from .sizing import Sizing


def _squaring_bays(grid: ShoringGrid) -> Iterator[Place]:
    """One in each strip of bays, both ways. A system's joints are hinges in plan, so without a diagonal there nothing
    holds a line of legs that lifts or slides."""

    def strips(i: int, j: int) -> set[tuple[int, int, int]]:
        west = next(at for at in range(i, -1, -1) if (at - 1, j) not in grid.bays)
        south = next(at for at in range(j, -1, -1) if (i, at - 1) not in grid.bays)
        return {(0, west, j), (1, i, south)}

    squared = set[tuple[int, int, int]]()
    for wanted in (2, 1):
        for bay in sorted(grid.bays):
            if len(strips(*bay) - squared) == wanted:
                squared |= strips(*bay)
                yield bay


def _grid(falsework: Falsework, context: Context) -> ShoringGrid:
    grid = grid_of(falsework, falsework.bays_x, falsework.bays_y)
    if falsework.outline:
        grid = replace(grid, outline=area_within(grid.outline, falsework.outline, f"{falsework.name}: outline", "grid"))
    stack = context.catalogue.get(Part, "stacked-timbers").length + STACK_STEP * (falsework.timbers - 1)
    if falsework.timbers and stack > min(*falsework.bays_x, *falsework.bays_y) + 1e-6:
        raise context.refuse("timbers", f"stacks {stack:.1f} m wide would overlap. Use fewer layers.")
    return grid


def lay_out(falsework: Falsework, context: Context) -> Layout:
    grid, sizes, sizing = _grid(falsework, context), context.sizes, Sizing(falsework, context)
    beams, bed = sizing.beams(context.catalogue), bed_level(context.catalogue, falsework.timbers)
    depth = SHEETING + sum(beam.depth for beam in beams)
    seats = {place: soffit_at(falsework, *grid.at(place)) - depth for place in grid.places}
    if sizes.is_modular:
        legs = in_a_system(falsework, grid, sizes, bed, seats)
    else:
        legs = in_loose_tube(falsework, grid, sizes, () if sizing.heavy else sizes.tube.stock, bed, seats)
    layout = layout_of(legs, falsework.timbers)
    layout.members += [*braces(legs, sizing.brace_every), *formwork(falsework, grid, beams)]
    if sizes.is_modular and falsework.top == "free" and not falsework.anchored:
        layout.plan_braces = [plan_brace(legs, f"plan/{grid.name(bay)}/L0", bay, 0) for bay in _squaring_bays(grid)]
    outline = tuple((x, y) for x, y in shapely.get_coordinates(grid.outline).tolist()[:-1])
    layout.brief = falsework.model_copy(update={"outline": outline})
    return layout
