"""Sets a façade out to the sizes of its system."""

import contextlib
from dataclasses import replace
from itertools import accumulate
from typing import Any

from ...errors import InputError
from ...layout.context import Context
from .corners import Offsets, is_closed
from .grid import FacadeGrid
from .keys import Facade
from .modules import fitted, odd_bays, usable_bays
from .setting_out import check_room, row_offsets, set_out
from .walls import walls_of

# The toeboard at the end of a deck can stand out no further past its standard than three boards.
_WIDEST_INSIDE = 0.7


def _grid(
    facade: Facade, context: Context, offsets: Offsets | None, inside_width: float, makes_up: bool = False
) -> FacadeGrid:
    grid = FacadeGrid(facade, context, tuple(accumulate(facade.lifts)), is_closed(facade), inside_width, makes_up)
    set_out(grid, offsets or row_offsets(grid))
    return grid


def _deck_width(facade: Facade, context: Context) -> float:
    """The transom that is nearest in width to `boards`, of those that whole decks fill, or else of them all."""
    sizes = context.sizes

    def is_filled(width: float, by_whole_decks: bool) -> bool:
        lanes = sizes.lanes(width)
        gap = lanes[0].offset - lanes[0].width / 2 - sizes.radius if lanes else width
        return gap <= sizes.widest_gap and (lanes[-1].width == sizes.board.width or not by_whole_decks)

    widths = [each for each in sizes.widths if is_filled(each, True)] or [
        each for each in sizes.widths if is_filled(each, False)
    ]
    if not widths:
        raise context.refuse("system", "its decks fill none of its transoms' lengths. Check the catalogue.")
    wanted = facade.boards * sizes.loose.board.width
    width = min(widths, key=lambda each: abs(each - wanted))
    if "boards" in facade.model_fields_set and abs(width - 2 * sizes.radius - wanted) > sizes.loose.board.width:
        context.cannot_honour("boards", f"its nearest width is {width:g} m between the standards")
    return width


def _within_the_system(facade: Facade, context: Context) -> Facade:
    """Without what the system cannot honour, each of which is said."""
    sizes = context.sizes
    own_decks = "its own decks span from transom to transom"
    context.leaves_out(
        {
            "board_gap": own_decks,
            "transom_spacing": own_decks,
            "ledger_bracing": "it has no ledger braces, and its joints hold the frames square",
            "doubled_lifts": "its standards are not doubled",
        }
    )
    if facade.base_jacks is False:
        context.cannot_honour("base_jacks", "it stands on jacks, which level its nodes")
    changes: dict[str, Any] = {"ledger_bracing": False, "doubled_lifts": 0, "board_gap": 0.0}
    changes["lifts"] = (facade.lifts[0], *context.on_nodes("lifts", facade.lifts[1:]))
    if facade.inside_boards and not sizes.has_brackets:
        context.cannot_honour("inside_boards", "it has no brackets to carry them, so there are none")
        changes |= {"inside_boards": 0, "brackets": False}
    elif facade.inside_boards and "brackets" in facade.model_fields_set and not facade.brackets:
        context.cannot_honour("brackets", "its inside decks are always on brackets")
    if facade.max_bay and (shortest := min(usable_bays(facade, sizes))) > facade.max_bay + 1e-6:
        context.cannot_honour("max_bay", f"its shortest bay is {shortest:g} m")
    if odd := odd_bays(facade, sizes):
        context.cannot_honour("bays", f"it has no bay of {odd[0]:g} m, so that is made up in tube and coupler")
    return facade.model_copy(update=changes)


def _in_the_system(facade: Facade, context: Context) -> FacadeGrid:
    facade, sizes = _within_the_system(facade, context), context.sizes
    width, inside_width = _deck_width(facade, context), 0.0
    gap = sizes.lanes(width)[0].offset - sizes.board.width / 2 - sizes.radius
    inner = facade.wall_gap - sizes.radius - gap
    if facade.inside_boards:
        decks = max(round(facade.inside_boards * sizes.loose.board.width / sizes.board.width), 1)
        if decks > (most := max(int(_WIDEST_INSIDE / (sizes.board.width + gap)), 1)):
            decks = most
            context.cannot_honour("inside_boards", f"its brackets carry {most} of its decks at most")
        inside_width = decks * (sizes.board.width + gap)
        inner = facade.wall_gap + inside_width + sizes.radius
    offsets = (inner, inner + width)
    # Where its own parts cannot follow the wall, loose tube makes up the corners.
    with contextlib.suppress(InputError):
        if fit := fitted(facade, offsets, sizes):
            moved, widening = fit
            grid = _grid(
                moved.model_copy(update={"wall_gap": facade.wall_gap + widening}), context, offsets, inside_width
            )
            check_room(grid, ())
            if not any(frame.cut.slope for straight in grid.straights for frame in straight.frames):
                grid.runs = [replace(run, wall=wall) for run, wall in zip(grid.runs, walls_of(facade), strict=True)]
                return grid
    return _grid(facade, context, offsets, inside_width, makes_up=True)


def set_out_to_suit(facade: Facade, context: Context) -> FacadeGrid:
    if not context.sizes.is_modular:
        return _grid(facade, context, None, facade.inside_boards * context.sizes.board.width)
    grid = _in_the_system(facade, context)
    if not grid.makes_up:
        context.leaves_out({"board": "it has its own decks"})
    return grid
