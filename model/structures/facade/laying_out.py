"""Lays a façade out, in the order in which it goes up."""

from collections.abc import Sequence

from ...assembly import Bay
from ...catalogue import Part
from ...layout.context import Context
from ...layout.elements import Details
from ...layout.layout import Layout
from .annexes import add_loading_bay, brace_loading_bay
from .bases import add_bases, double_standards
from .bracing import facade_braces, ledger_braces
from .bridges import add_bridge, beside, open_bridges
from .buttresses import add_outrigger, lay_out_outrigger
from .cladding import add_cladding
from .decks import add_decks
from .edges import Side
from .framing import add_framing
from .grid import Cell, FacadeGrid
from .keys import Facade
from .ladders import Ladders
from .lifts import set_foot_lifts, set_inside_boards, set_lifts
from .plan_bracing import plan_brace, plan_braced
from .setting_out import check_room
from .side_protection import guard_edges, storeys
from .stairs import StairTower, add_stair_tower, brace_stair_tower, clear_the_foot, lay_out_stairs
from .suiting import set_out_to_suit
from .ties import add_ties

# A sleeve in a standard keeps this far above a toeboard.
_OVER_THE_TOEBOARD = 0.07


def _plan_ladders(grid: FacadeGrid, towers: Sequence[StairTower]) -> Ladders:
    facade = grid.facade
    reserved = {cell for bridge in facade.bridges for cell in beside(grid, bridge)}
    reserved |= {grid.cell("plan_braced_bays", number) for number in facade.plan_braced_bays or ()}
    reserved |= {straight.host for straight in grid.straights if straight.host}
    ladders = Ladders(grid, grid.context.catalogue.get(Part, "trapdoor"), reserved, {})
    if facade.ladder_bays is None:
        ladders.add_where_needed(
            {(t.straight.host, tier.lift) for t in towers if t.straight.host for tier in t.landings}
        )
    else:
        ladders.add_chosen(facade.ladder_bays)
    return ladders


def _empty_layout(grid: FacadeGrid) -> Layout:
    facade, cells = grid.facade, (cell for straight in grid.straights for cell in straight.cells)
    return Layout(
        walls=[run.wall for run in grid.runs if run.wall],
        runs=grid.runs,
        bays=[Bay(cell.number, cell.run, tuple(post.at for post in cell.posts)) for cell in cells],
        details=Details(joints_above=grid.sizes.loose.ledger_to_deck + facade.toeboard + _OVER_THE_TOEBOARD),
        is_prescribed=bool(facade.doubled_lifts or facade.braced_bays or facade.plan_braced_bays),
        transom_spacing=facade.transom_spacing,
        load_class=facade.load_class,
        loaded_lifts=facade.loaded_lifts,
        tie_capacity=facade.tie_capacity,
        tie_shear_capacity=facade.tie_shear_capacity,
    )


def _brace(grid: FacadeGrid, ladders: Ladders) -> None:
    """Enough for the wind on what stands so far."""
    trial = grid.context.trial(grid.layout)
    braces = [*ledger_braces(grid), *facade_braces(grid, trial)]
    if grid.sizes.is_modular:
        trial.add_system_braces(braces)
    grid.layout.members += braces
    grid.layout.plan_braces += [plan_brace(tier, cell) for tier, cell in plan_braced(grid, ladders, trial)]


def lay_out(facade: Facade, context: Context) -> Layout:
    grid = set_out_to_suit(facade, context)
    open_bridges(grid)
    set_lifts(grid)
    loading_bays = [add_loading_bay(grid, each) for each in facade.loading_bays]
    towers = [add_stair_tower(grid, each.bay, context.catalogue.get(Part, "stair")) for each in facade.stair_towers]
    set_foot_lifts(grid)
    for tower in towers:
        clear_the_foot(tower)
    outriggers = [add_outrigger(grid, each, False) for each in facade.buttresses]
    outriggers += [add_outrigger(grid, each, True) for each in facade.rakers]
    check_room(grid, [(each.cell, each.footprint) for each in outriggers])
    if len({each.face for each in outriggers}) < len(outriggers):
        raise grid.refuse("buttresses", "two buttresses or rakers are at one pair of standards. Move one.")
    ladders = _plan_ladders(grid, towers)
    set_inside_boards(grid)

    grid.layout = _empty_layout(grid)
    add_framing(grid)
    # A system's standards get their length from their jacks, so its bases count in sizing the braces.
    founded = list(grid.posts) if grid.sizes.is_modular else []
    add_bases(grid, founded)
    add_ties(grid)
    for bridge in facade.bridges:
        add_bridge(grid, bridge)
    add_decks(grid, ladders)
    double_standards(grid)
    gates: list[tuple[Cell, Side]] = [(straight.cells[-1], "end") for straight in loading_bays]
    guarded = list(storeys(grid, {*gates, *(mouth for tower in towers for mouth in tower.mouths)}))
    for storey in guarded:
        guard_edges(storey, gates)
    _brace(grid, ladders)
    for storey in guarded:
        storey.guard(storey.at_openings)
    for straight in loading_bays:
        brace_loading_bay(grid, straight)
    for tower in towers:
        lay_out_stairs(grid, tower)
        brace_stair_tower(grid, tower)
    for outrigger in outriggers:
        lay_out_outrigger(grid, outrigger)
    add_bases(grid, grid.posts[len(founded) :])
    add_cladding(grid)
    return grid.layout
