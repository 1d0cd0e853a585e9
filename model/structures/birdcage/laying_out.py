"""A grid of standards under one deck, with its ladders in the first bay."""

from functools import partial

from ...layout.context import Context
from ...layout.layout import Layout
from ...layout.sizes import LEAST_LADDER_BAY
from ..on_a_grid.laying_out import grid_layout, with_kentledge
from ..on_a_grid.setting_out import set_out
from .keys import Birdcage

# With no plan braces, each line must hold its own wind, and the outer lines take more than their share (assumed).
_UNEVEN = 1.2
_NARROWEST = 1.0


def lay_out(birdcage: Birdcage, context: Context) -> Layout:
    bays, wind = list(context.sizes.deck_classes), context.site.wind
    first = context.nearest("bays_x", birdcage.bays_x[:1], [bay for bay in bays if bay >= LEAST_LADDER_BAY])
    lengths = (*first, *context.nearest("bays_x", birdcage.bays_x[1:], bays))
    widths = context.nearest(
        "bays_y", birdcage.bays_y[::-1], [each for each in context.sizes.widths if each >= _NARROWEST]
    )
    grid, margin = set_out(birdcage, context, lengths, widths), _UNEVEN if wind.pressure or wind.speed else 0.0
    return with_kentledge(birdcage, context, grid, margin, partial(grid_layout, birdcage, context))
