"""The top deck and the landings, with their ladders and side protection."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from ...layout.elements import Deck, Guardrail, Ladder, Toeboard
from ...layout.sizes import COUPLER_OFFSET, LADDER_HEAD, OVERHANG, RISE_TO_RUN
from .framing import SET_IN
from .setting_out import EASED_GAP, Decked, Grid

# From a trapdoor to the end of its bay: off centre, so that a plan brace can pass it.
DOOR_SET_BACK = 0.35
# From the centre of a ladder to a row of standards, which keeps it clear of the guardrails.
_CLEAR_OF_THE_RAILS = 0.27
_LADDER_PROJECTION = 1.2
# The ground under the lowest ladder is taken this far behind its head.
_BEHIND_THE_HEAD = 0.5


def _gap(grid: Grid, row: int) -> float:
    """Between loose boards that are eased apart to fill the width up to a row."""
    clear, board = grid.offsets[row] - grid.offsets[0] - 2 * grid.sizes.radius, grid.sizes.board.width
    count = int(clear / board + 1e-6)
    return min(max(clear - count * board, 0.0) / max(count - 1, 1), EASED_GAP)


def _lanes(grid: Grid, row: int) -> list[float]:
    return [lane.offset for lane in grid.sizes.lanes(grid.offsets[row] - grid.offsets[0], _gap(grid, row))]


def _hatch(grid: Grid, decked: Decked) -> float:
    """How far across it is. The lifts take the two sides in turn, so that no ladder stands on a trapdoor."""
    landing = _lanes(grid, 1)
    if grid.sizes.is_modular:
        return landing[0] if decked.lift % 2 else landing[-1]
    near, far = 1 if len(landing) > 4 else 0, len(landing) - (3 if len(landing) > 5 else 2)
    lanes = _lanes(grid, decked.row)
    first = max(bisect_left(lanes, landing[near if decked.lift % 2 else far] + 0.1) - 1, 0)
    return (lanes[first] + lanes[first + 1]) / 2


def ladder_foot(grid: Grid) -> float:
    """The least station that the lowest ladder can stand at."""
    return grid.stations[1] - DOOR_SET_BACK - LADDER_HEAD - grid.run.levels[0] / RISE_TO_RUN


def _ladder(grid: Grid, decked: Decked, door: float) -> Ladder:
    end, across = grid.stations[1] - DOOR_SET_BACK, _hatch(grid, decked)
    clear = min(max(across, _CLEAR_OF_THE_RAILS), grid.offsets[1] - grid.offsets[0] - _CLEAR_OF_THE_RAILS)
    # Where two access decks do not fit side by side, every other one is turned end for end.
    turned = grid.sizes.is_modular and len(_lanes(grid, 1)) < 4 and decked.lift % 2 == 0
    return Ladder(
        name=f"L{decked.lift}",
        along=DOOR_SET_BACK + door / 2 if turned else end - door / 2,
        backward=turned,
        across=across,
        floor=(grid.run.ground_at(end - LADDER_HEAD - _BEHIND_THE_HEAD), *grid.run.levels)[decked.lift - 1],
        aside=0.0 if grid.sizes.is_modular else clear - across,
        projection=_LADDER_PROJECTION,
    )


def deck(grid: Grid, decked: Decked, door: float) -> Deck:
    """`door` is the length of a trapdoor."""
    set_in = decked.lift == grid.top and len(grid.rows) > 2
    reach = OVERHANG - (SET_IN if set_in else COUPLER_OFFSET)
    return Deck(
        name=f"L{decked.lift}",
        corners=grid.corners(decked.frame, decked.row),
        level=grid.ledger_levels[decked.lift],
        lift=decked.lift,
        landing=not decked.working,
        ladders=(_ladder(grid, decked, door),),
        guarded=False,
        gap=None if grid.sizes.is_modular else _gap(grid, decked.row),
        reach=None if grid.sizes.is_modular else (reach, reach),
    )


def side_protection(grid: Grid, decked: Decked) -> Iterator[Guardrail | Toeboard]:
    """The rails across the ends go over the long ones. There is a toeboard to each bay."""
    lift, frames, rows = decked.lift, range(decked.frame + 1), range(decked.row + 1)
    sides = [
        (grid.row_name(row), [grid.name(frame, row) for frame in frames], bool(row), 0.0) for row in (0, decked.row)
    ]
    clear = grid.sizes.radius + grid.sizes.toeboard.thickness
    sides += [
        (name, [grid.name(frame, row) for row in rows], not frame, clear)
        for name, frame in (("start", 0), ("end", decked.frame))
    ]
    for name, standards, deck_on_the_left, short in sides:
        keys: dict[str, Any] = {
            "level": grid.ledger_levels[lift],
            "lift": lift,
            "deck_on": "left" if deck_on_the_left else "right",
        }
        yield Guardrail(name=f"{name}/L{lift}", start=standards[0], end=standards[-1], **keys)
        for bay, (start, end) in enumerate(pairwise(standards), 1):
            reach = (-short if start == standards[0] else 0.0, -short if end == standards[-1] else 0.0)
            yield Toeboard(name=f"{name}/L{lift}/{bay}", start=start, end=end, reach=reach, **keys)
