"""An independent tied scaffold of tubes and couplers along a wall, in the order in which it goes up."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate

from ...assembly import Bay, Component, Structure
from ...catalogue import Catalogue, Part
from ...rule_set import rule_set
from ...scheme import Scheme
from ...systems.assembler import Assembler
from ...systems.diagonals import fix_braces
from ...systems.materials import board_for, toeboard_for, tube_for
from .annexes import add_loading_bay, brace_loading_bay
from .bases import double_standards, found_standards
from .bracing import facade_braces, ledger_braces
from .brackets import fix_brackets
from .bridges import beside, erect_bridge, open_bridges
from .buttresses import add_outrigger, erect_outrigger
from .cladding import hang_cladding
from .corners import is_closed
from .decks import plan_decks
from .edges import Side
from .framing import erect_framing
from .grid import Cell, Grid
from .keys import Facade
from .ladders import Ladders
from .lifts import set_foot_lifts, set_inside_boards, set_lifts
from .plan_bracing import fix_plan_brace, plan_braced
from .setting_out import check_room, row_offsets, set_out
from .side_protection import guard_edges, storeys
from .stairs import StairTower, add_stair_tower, brace_stair_tower, clear_the_foot, erect_stairs
from .ties import fix_ties


def plan_ladders(grid: Grid, catalogue: Catalogue, towers: Sequence[StairTower]) -> Ladders:
    facade = grid.facade
    reserved = {cell for bridge in facade.bridges for cell in beside(grid, bridge)}
    reserved |= {grid.cell("plan_braced_bays", number) for number in facade.plan_braced_bays or ()}
    reserved |= {leg.host for leg in grid.legs if leg.host}
    ladders = Ladders(grid, catalogue.get(Part, "trapdoor"), reserved, {})
    if facade.ladder_bays is None:
        ladders.add_where_needed({(t.leg.host, tier.lift) for t in towers if t.leg.host for tier in t.landings})
    else:
        ladders.add_chosen(facade.ladder_bays)
    return ladders


def _in_its_run(grid: Grid, part: Component) -> Component:
    """A leg's components are first given to its first run, though it may go on along others in line with that."""
    run, (x, y, _) = part.run, part.centre
    while run + 1 < len(grid.runs) and (onward := grid.runs[run + 1]).rows == grid.runs[run].rows:
        if (x - onward.origin[0]) * onward.along[0] + (y - onward.origin[1]) * onward.along[1] < 1e-4:
            break
        run += 1
    return part if run == part.run else replace(part, run=run)


def structure_of(assembler: Assembler, grid: Grid) -> Structure:
    facade, cells = grid.facade, (cell for leg in grid.legs for cell in leg.cells)
    return Structure(
        name=facade.name,
        kind="facade",
        components=tuple(_in_its_run(grid, part) for part in assembler.finish()),
        runs=tuple(grid.runs),
        bays=tuple(Bay(cell.number, cell.run, tuple(post.at for post in cell.posts)) for cell in cells),
        load_class=facade.load_class,
        loaded_lifts=facade.loaded_lifts,
        tie_capacity=facade.tie_capacity,
        tie_shear_capacity=facade.tie_shear_capacity,
    )


def build_facade(facade: Facade, scheme: Scheme, catalogue: Catalogue, slide: bool = True) -> Structure:
    tube, board = tube_for(facade, catalogue), board_for(facade, catalogue)
    levels, rules = tuple(accumulate(facade.lifts)), rule_set(scheme.project.rules)
    grid = Grid(facade, rules, board, toeboard_for(catalogue, board), tube, levels, is_closed(facade))
    set_out(grid, row_offsets(grid))
    open_bridges(grid)
    set_lifts(grid)
    loading_bays = [add_loading_bay(grid, each) for each in facade.loading_bays]
    towers = [add_stair_tower(grid, each.bay, catalogue.get(Part, "stair")) for each in facade.stair_towers]
    set_foot_lifts(grid)
    for tower in towers:
        clear_the_foot(tower)
    outriggers = [add_outrigger(grid, each, False) for each in facade.buttresses]
    outriggers += [add_outrigger(grid, each, True) for each in facade.rakers]
    check_room(grid, [(each.cell, each.footprint) for each in outriggers])
    if len({each.face for each in outriggers}) < len(outriggers):
        raise grid.refuse("buttresses", "two buttresses or rakers are at one pair of standards. Move one.")
    ladders = plan_ladders(grid, catalogue, towers)
    set_inside_boards(grid)

    walls = [run.wall for run in grid.runs if run.wall]
    assembler = Assembler(facade.name, catalogue, tube, facade.coupler_class, walls=walls, slides_swivels=slide)
    erect_framing(assembler, grid)
    fix_ties(assembler, grid)
    for bridge in facade.bridges:
        erect_bridge(assembler, grid, bridge)
    decks = plan_decks(assembler, grid, ladders)
    for deck in decks:
        assembler.run = deck.tier.leg.run
        deck.lay_transoms()
    double_standards(assembler, grid)
    braces = []
    for deck in decks:
        assembler.run = deck.tier.leg.run
        deck.lay_boards(ladders)
        if deck.has_inside:
            deck.cover_gaps()
            braces += fix_brackets(assembler, grid, deck) if facade.brackets else ()
    gates: list[tuple[Cell, Side]] = [(leg.cells[-1], "end") for leg in loading_bays]
    guarded = list(storeys(assembler, grid, {*gates, *(mouth for tower in towers for mouth in tower.mouths)}))
    for storey in guarded:
        guard_edges(storey, gates)
    braces += [*ledger_braces(grid), *facade_braces(assembler, grid, scheme)]
    for tier, cell in plan_braced(assembler, grid, ladders, scheme):
        fix_plan_brace(assembler, tier, cell)
    for storey in guarded:
        storey.guard(storey.at_openings)
    for leg in loading_bays:
        braces += brace_loading_bay(assembler, grid, leg)
    for tower in towers:
        erect_stairs(assembler, grid, tower)
        braces += brace_stair_tower(assembler, grid, tower)
    for outrigger in outriggers:
        braces += erect_outrigger(assembler, grid, outrigger)
    found_standards(assembler, grid)
    fix_braces(assembler, braces)
    hang_cladding(assembler, grid)
    return structure_of(assembler, grid)
