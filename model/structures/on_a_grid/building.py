"""Towers and birdcages in tube and coupler."""

from itertools import product

from ...assembly import Bay, Structure
from ...catalogue import Board, Catalogue, Tube
from ...scheme import Scheme
from ...systems.assembler import Assembler
from ...systems.materials import tube_for
from ..birdcage.keys import Birdcage
from ..tower.keys import Tower
from .ballast import ballast_needed, choose_blocks, set_blocks
from .bracing import brace_faces, brace_in_plan, every_few_lifts, fix_ties
from .decks import lay_decks
from .framing import Framing, erect_framing
from .setting_out import Grid, set_out


def _structure(framing: Framing, parameters: Tower | Birdcage) -> Structure:
    grid, corners = framing.grid, ((0, 0), (1, 0), (1, 1), (0, 1))
    bays = (
        Bay(number, 0, tuple(grid.node(frame + x, row + y, 0)[:2] for x, y in corners))
        for number, (frame, row) in enumerate(product(grid.frames[:-1], grid.rows[:-1]), 1)
    )
    return Structure(
        name=parameters.name,
        kind="tower" if isinstance(parameters, Tower) else "birdcage",
        components=framing.assembler.finish(),
        runs=(grid.run,),
        bays=tuple(bays),
        load_class=parameters.load_class,
        loaded_lifts=1,
        tie_capacity=parameters.tie_capacity if isinstance(parameters, Tower) else 0.0,
        tie_shear_capacity=parameters.tie_shear_capacity if isinstance(parameters, Tower) else None,
    )


def _erect(grid: Grid, parameters: Tower | Birdcage, catalogue: Catalogue, mass: float, slide: bool) -> Structure:
    """With at least `mass` of kentledge."""
    tube, walls = catalogue.get(Tube, parameters.tube), [grid.run.wall] if grid.run.wall else []
    block, depth = choose_blocks(parameters, grid, catalogue, mass) or (None, 0.0)
    assembler = Assembler(parameters.name, catalogue, tube, parameters.coupler_class, walls=walls, slides_swivels=slide)
    framing = erect_framing(assembler, grid.raised_by(depth))
    lay_decks(framing, parameters)
    if block:
        set_blocks(framing, block)
    if isinstance(parameters, Tower):
        held = every_few_lifts(grid, parameters.tie_every_lifts or 2)
        brace_in_plan(framing, held)
        if parameters.tie_every_lifts:
            fix_ties(framing, held)
    brace_faces(framing)
    return _structure(framing, parameters)


def _with_kentledge(
    grid: Grid, parameters: Tower | Birdcage, scheme: Scheme, catalogue: Catalogue, sized: bool, slide: bool
) -> Structure:
    """If `sized`, kentledge that is left out suits the wind."""
    structure = _erect(grid, parameters, catalogue, parameters.kentledge or 0.0, slide)
    # The second round allows for the wind on the blocks themselves.
    for _ in range(2 if sized and parameters.kentledge is None else 0):
        if more := ballast_needed(structure, scheme):
            given = sum(block.mass for block in structure.of_kind("kentledge"))
            structure = _erect(grid, parameters, catalogue, given + more, slide)
    return structure


def build_tower(tower: Tower, scheme: Scheme, catalogue: Catalogue, slide: bool = True) -> Structure:
    board, tube = catalogue.get(Board, "timber-38"), tube_for(tower, catalogue)
    wall_gap = tower.wall_gap if tower.tie_every_lifts else None
    grid = set_out(tower, (tower.length,), (tower.width,), tower.decked, wall_gap, board, tube)
    return _with_kentledge(grid, tower, scheme, catalogue, not tower.tie_every_lifts, slide)


def build_birdcage(birdcage: Birdcage, scheme: Scheme, catalogue: Catalogue, slide: bool = True) -> Structure:
    board, tube = catalogue.get(Board, "timber-38"), tube_for(birdcage, catalogue)
    grid = set_out(birdcage, birdcage.bays_x, birdcage.bays_y[::-1], (), None, board, tube)
    return _with_kentledge(grid, birdcage, scheme, catalogue, bool(scheme.wind.pressure or scheme.wind.speed), slide)
