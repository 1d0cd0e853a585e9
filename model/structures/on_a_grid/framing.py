"""Standards, ledgers, the transoms at each frame, and diagonals on every line of standards."""

from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any

from ...layout.elements import Member, Standard
from ...layout.sizes import COUPLER_OFFSET, TWO_WAY_PLANE, TWO_WAY_SET_BACK
from ...layout.zigzags import zigzags
from .setting_out import Grid, toward_the_ladder

# Where standards stand across the end of a deck the boards stop at them, so the transom is this far in.
SET_IN = 0.1
BAYS_TO_A_BRACE = 5

Place = tuple[int, int]  # frame and row


def standards(grid: Grid) -> Iterator[Standard]:
    for frame, row in product(grid.frames, grid.rows):
        earlier = tuple(grid.name(*at) for at in ((frame - 1, row), (frame, row - 1)) if min(at) >= 0)
        inner = 0 < frame < grid.frames[-1] and 0 < row < grid.rows[-1]
        yield Standard(
            name=grid.name(frame, row),
            at=grid.at(frame, row),
            staggered_from=earlier,
            under_deck=inner and grid.sizes.is_modular,
        )


def _ledger(grid: Grid, row: int, lift: int) -> dict[str, Any]:
    keys: dict[str, Any] = {"start": grid.name(0, row), "end": grid.name(grid.frames[-1], row)}
    if grid.sizes.is_modular:
        return keys | {"name": f"{grid.name(0, row)}/L{lift}"}
    earlier = tuple(
        f"{grid.row_name(at)}/L{level}" for at, level in ((row - 1, lift), (row, lift - 1)) if min(at, level) >= 0
    )
    side = -toward_the_ladder(row) * COUPLER_OFFSET
    return keys | {"name": f"{grid.row_name(row)}/L{lift}", "side": side, "rise": 0.0, "staggered_from": earlier}


def _transom(grid: Grid, frame: int, lift: int) -> dict[str, Any]:
    keys: dict[str, Any] = {"start": grid.name(frame, 0), "end": grid.name(frame, grid.rows[-1])}
    if grid.sizes.is_modular:
        return keys | {"name": f"{grid.name(frame, 0)}/L{lift}"}
    set_in = lift == grid.top and len(grid.rows) > 2 and frame in (0, grid.frames[-1])
    # The inner standards stop under the top deck, too low to take its transoms.
    on_ledgers = grid.rows if set_in else grid.rows[1:-1] if lift == grid.top else ()
    return keys | {
        "name": f"{frame + 1}/L{lift}",
        "on": tuple(f"ledger/{grid.row_name(row)}/L{lift}" for row in on_ledgers),
        "side": toward_the_ladder(frame) * (SET_IN if set_in else COUPLER_OFFSET),
        "rise": COUPLER_OFFSET,
        "jointed": True,
        "staggered_from": (f"{frame}/L{lift}",) if frame else (),
    }


def lifts(grid: Grid) -> Iterator[Member]:
    for lift, level in enumerate(grid.ledger_levels):
        yield from (Member(kind="ledger", level=level, lift=lift, **_ledger(grid, row, lift)) for row in grid.rows)
        yield from (
            Member(kind="transom", level=level, lift=lift, **_transom(grid, frame, lift)) for frame in grid.frames
        )


def _diagonals(grid: Grid, label: str, line: Sequence[Place], left: int) -> Iterator[Member]:
    """`left` is 1 if they are on the left of the line, as its numbers rise."""
    levels, modular = grid.ledger_levels, grid.sizes.is_modular
    for lift, lower, upper in zigzags(len(line) - 1, BAYS_TO_A_BRACE, grid.top):
        foot, head = line[lower], line[upper]
        yield Member(
            kind="brace",
            name=f"{label}/{grid.name(*min(foot, head))}/L{lift}",
            start=grid.name(*foot),
            end=grid.name(*head),
            level=levels[lift - 1],
            end_level=levels[lift],
            lift=lift,
            side=(left if head > foot else -left) * (TWO_WAY_PLANE if modular else COUPLER_OFFSET),
            set_back=(TWO_WAY_SET_BACK, TWO_WAY_SET_BACK) if modular else None,
        )


def braces(grid: Grid) -> Iterator[Member]:
    """Neighbouring lines slope opposite ways, so that the legs share the uplift. A welded frame braces itself."""
    for row in grid.rows:
        line = [(frame, row) for frame in grid.frames][:: -1 if row % 2 else 1]
        yield from _diagonals(grid, "row", line, toward_the_ladder(row))
    for frame in () if grid.sizes.welded_frames else grid.frames:
        line = [(frame, row) for row in grid.rows][:: 1 if frame % 2 else -1]
        yield from _diagonals(grid, "frame", line, -toward_the_ladder(frame))
