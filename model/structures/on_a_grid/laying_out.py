"""The layout of a scaffold on a grid, with the kentledge that it needs."""

from collections.abc import Callable
from itertools import product

from ...assembly import Bay
from ...catalogue import Part
from ...layout.axes import bearing
from ...layout.context import Context
from ...layout.elements import Base, Details, Guardrail, Toeboard
from ...layout.layout import Layout
from . import decks, framing
from .ballast import ballast_needed, choose_blocks
from .keys import OnAGrid
from .setting_out import Grid

_DETAILS = Details(transom_reach=0.03, trapdoor_margin=0.5)


def grid_layout(keys: OnAGrid, context: Context, grid: Grid, block: Part | None) -> Layout:
    door, corners = context.catalogue.get(Part, "trapdoor").length, ((0, 0), (1, 0), (1, 1), (0, 1))
    guards = [each for decked in grid.decks for each in decks.side_protection(grid, decked)]
    return Layout(
        standards=list(framing.standards(grid)),
        supports=[
            Base(
                type="base",
                standards=(grid.name(frame, row),),
                level=grid.ground(frame),
                direction=bearing(grid.run.along),
                block=block.code if block else None,
                block_depth=grid.footing,
            )
            for frame, row in product(grid.frames, grid.rows)
        ],
        members=[*framing.lifts(grid), *framing.braces(grid)],
        decks=[decks.deck(grid, decked, door) for decked in grid.decks],
        guardrails=[each for each in guards if isinstance(each, Guardrail)],
        toeboards=[each for each in guards if isinstance(each, Toeboard)],
        walls=[grid.run.wall] if grid.run.wall else [],
        runs=[grid.run],
        bays=[
            Bay(number, 0, tuple(grid.at(frame + x, row + y) for x, y in corners))
            for number, (frame, row) in enumerate(product(grid.frames[:-1], grid.rows[:-1]), 1)
        ],
        details=_DETAILS,
        is_prescribed=False,
        transom_spacing=keys.transom_spacing,
        load_class=keys.load_class,
    )


def with_kentledge(
    keys: OnAGrid, context: Context, grid: Grid, margin: float, lay_out: Callable[[Grid, Part | None], Layout]
) -> Layout:
    """Kentledge that is left out is `margin` times what the wind needs. With a margin of 0 there is none."""

    def with_at_least(mass: float) -> Layout:
        block, depth = choose_blocks(keys, grid, context.catalogue, mass) or (None, 0.0)
        return lay_out(grid.raised_by(depth), block)

    layout = with_at_least(keys.kentledge or 0.0)
    # The second round allows for the wind on the blocks themselves.
    for _ in range(2 if margin and keys.kentledge is None else 0):
        structure = context.erect(layout)
        if not (more := ballast_needed(structure, context.site, margin)):
            break
        layout = with_at_least(sum(block.mass for block in structure.of_kind("kentledge")) + more)
    return layout
