"""One bay, braced in plan, and either tied to a wall or held down by kentledge."""

from collections.abc import Iterator

from ...catalogue import Part
from ...layout.context import Context
from ...layout.elements import PlanBrace, Tie
from ...layout.layout import Layout
from ...layout.sizes import COUPLER_OFFSET, LEAST_LADDER_BAY
from ..on_a_grid.laying_out import grid_layout, with_kentledge
from ..on_a_grid.setting_out import Grid, set_out, toward_the_ladder
from .keys import Tower

_LIFTS_TO_A_PLAN_BRACE = 2
# A narrower tower has no room beside its trapdoor.
_NARROWEST = 1.0


def _ties(grid: Grid, lift: int) -> Iterator[Tie]:
    """A tower is too short to brace itself along the wall, so each square tie has a splayed one beside it."""
    for frame in grid.frames:
        name, inward, standards = (
            f"{frame + 1}/L{lift}",
            toward_the_ladder(frame),
            (grid.name(frame, 0), grid.name(frame, 1)),
        )
        square, splayed = (
            grid.run.point(grid.stations[frame] - away, 0, 0)[:2] for away in (0.0, inward * grid.offsets[0])
        )
        level, side = grid.ledger_levels[lift], inward * COUPLER_OFFSET
        # They pass under the plan brace.
        yield Tie(
            type="tie",
            name=name,
            standards=standards,
            anchor=square,
            level=level,
            lift=lift,
            side=side,
            rise=-2 * COUPLER_OFFSET,
        )
        yield Tie(
            type="tie",
            name=f"{name}/splay",
            standards=standards[:1],
            anchor=splayed,
            level=level,
            lift=lift,
            side=-side,
            rise=-3 * COUPLER_OFFSET,
        )


def lay_out(tower: Tower, context: Context) -> Layout:
    sizes, every = context.sizes, tower.tie_every_lifts or _LIFTS_TO_A_PLAN_BRACE
    lengths = context.nearest("length", [tower.length], [bay for bay in sizes.deck_classes if bay >= LEAST_LADDER_BAY])
    widths = context.nearest("width", [tower.width], [width for width in sizes.widths if width >= _NARROWEST])
    grid = set_out(tower, context, lengths, widths, tower.decked, tower.wall_gap if tower.tie_every_lifts else None)
    held = sorted({*range(every, grid.top, every), grid.top})

    def on_blocks(grid: Grid, block: Part | None) -> Layout:
        layout = grid_layout(tower, context, grid, block)
        layout.tie_capacity, layout.tie_shear_capacity = tower.tie_capacity, tower.tie_shear_capacity
        # A system's access deck is as long as the bay, so a diagonal under it would bar the hatch.
        for lift in (0,) if sizes.is_modular else (0, *held):
            layout.plan_braces.append(
                PlanBrace(name=f"plan/L{lift}", corners=grid.corners(1, 1), level=grid.ledger_levels[lift], lift=lift)
            )
        for lift in held if tower.tie_every_lifts else ():
            layout.supports += _ties(grid, lift)
        return layout

    return with_kentledge(tower, context, grid, 0.0 if tower.tie_every_lifts else 1.0, on_blocks)
