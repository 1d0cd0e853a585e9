"""A grid of standards under one deck, with its ladders in the first bay."""

from collections.abc import Iterator

from ...catalogue import Part
from ...layout.context import Context
from ...layout.elements import PlanBrace
from ...layout.layout import Layout
from ...layout.sizes import LEAST_LADDER_BAY
from ..on_a_grid.laying_out import grid_layout, with_kentledge
from ..on_a_grid.setting_out import Grid, set_out
from .keys import Birdcage

# With no plan braces, each line must hold its own wind, and the outer lines take more than their share (assumed).
_UNEVEN = 1.2
_NARROWEST = 1.0


def _foot_braces(grid: Grid) -> Iterator[PlanBrace]:
    """A system's joints are hinges in plan, so a diagonal in each strip of bays holds any legs that slide."""
    long, wide = len(grid.frames) - 1, len(grid.rows) - 1
    # They start from the far row, to leave the ladder's bay clear.
    for frame, row in ((step % long, (wide - 1 - step) % wide) for step in range(max(long, wide))):
        first, second, third, fourth = (grid.name(frame + i, row + j) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1)))
        yield PlanBrace(
            name=f"plan/{first}/L0", corners=(first, second, third, fourth), level=grid.ledger_levels[0], lift=0
        )


def lay_out(birdcage: Birdcage, context: Context) -> Layout:
    bays, wind = list(context.sizes.deck_classes), context.site.wind
    first = context.nearest("bays_x", birdcage.bays_x[:1], [bay for bay in bays if bay >= LEAST_LADDER_BAY])
    lengths = (*first, *context.nearest("bays_x", birdcage.bays_x[1:], bays))
    widths = context.nearest(
        "bays_y", birdcage.bays_y[::-1], [each for each in context.sizes.widths if each >= _NARROWEST]
    )
    grid, margin = set_out(birdcage, context, lengths, widths), _UNEVEN if wind.pressure or wind.speed else 0.0

    def on_blocks(grid: Grid, block: Part | None) -> Layout:
        layout = grid_layout(birdcage, context, grid, block)
        layout.plan_braces = list(_foot_braces(grid)) if grid.sizes.is_modular else []
        return layout

    return with_kentledge(birdcage, context, grid, margin, on_blocks)
