"""Legs that stand out from the façade, a bay wide: loading bays and stair towers."""

import math
from collections.abc import Iterator, Sequence

from ...layout.sizing import Platform
from ...systems.assembler import Assembler
from ...systems.diagonals import Brace
from .additions import LoadingBay
from .bracing import across, along
from .dividing import NARROWEST_LOADING_BAY
from .grid import OUTER, ROWS, Cell, Cut, Frame, Grid, Leg, Post
from .lifts import add_tier, is_decked
from .plan_bracing import fix_plan_brace

# Boards are spread to fill a bay while that leaves them no further apart than this. Otherwise two are ripped.
_WIDEST_SPREAD = 0.02
LOADING_BAY = 1.2  # the longest bay, measured out from the façade


def _lanes(grid: Grid, width: float) -> tuple[tuple[float, float], ...]:
    clear, board = width - 2 * grid.radius, grid.board.width
    widths = [board] * int(clear / board + 1e-6)
    gap = (clear - sum(widths)) / (len(widths) + 1)
    if gap > _WIDEST_SPREAD:
        ripped = (clear - sum(widths[1:])) / 2
        widths, gap = [ripped, *widths[1:], ripped], 0.0
    starts = (grid.radius + gap * (index + 1) + sum(widths[:index]) for index in range(len(widths)))
    return tuple((start + each / 2, each) for start, each in zip(starts, widths, strict=True))


def add_annex(grid: Grid, key: str, name: str, number: int, stations: Sequence[float], narrowest: float) -> Leg:
    """It shares two of the façade's outer standards, and its ledgers pass over the façade's."""
    host = grid.cell(key, number)
    first, second = host.frames
    width = round(second.cut.station - first.cut.station, 6)
    if not host.plain or host.bridged or not all(frame.posts[OUTER].footed for frame in host.frames):
        raise grid.refuse(
            key, f"bay {number} touches a corner, a bridge, a loading bay or a stair tower. Choose another."
        )
    if not narrowest <= width <= 3.0:
        raise grid.refuse(key, f"bay {number} must be from {narrowest} m to 3 m long. Set it with 'bays'.")
    first.under = second.under = True
    shared, prefix = (second.posts[OUTER], first.posts[OUTER]), f"{name}{number}-"
    frames = [Frame(Cut(0.0), over=True, number=1, posts=shared)]
    rows = (f"{prefix}A", f"{prefix}B")
    leg = Leg(
        shared[0].at,
        host.leg.outward,
        (0.0, width),
        rows,
        prefix,
        host.leg.step + 1,
        host.run,
        _lanes(grid, width),
        frames,
    )
    leg.host = host
    for index, station in enumerate(stations):
        posts = tuple(
            Post(
                f"{rows[row]}{index + 2}",
                leg.point(station, leg.offsets[row], 0)[:2],
                shared[row].ground,
                host.run,
                leg.along,
            )
            for row in ROWS
        )
        frames.append(Frame(Cut(station), number=index + 2, posts=posts))
        leg.cells.append(
            Cell(sum(len(each.cells) for each in grid.legs) + index + 1, host.run, leg, index, host.ground)
        )
    grid.legs.append(leg)
    return leg


def add_loading_bay(grid: Grid, wanted: LoadingBay) -> Leg:
    first, second = (frame.cut.station for frame in grid.cell("loading_bays", wanted.bay).frames)
    longest = Platform(grid.tube, wanted.load_class, max(second - first, 1.0)).longest_bay
    count = math.ceil(wanted.depth / min(max(longest, 0.8), LOADING_BAY) - 1e-6)
    stations = [wanted.depth * (index + 1) / count for index in range(count)]
    leg = add_annex(grid, "loading_bays", "loading", wanted.bay, stations, NARROWEST_LOADING_BAY)
    assert leg.host
    decked = [lift for lift in leg.host.lifts if is_decked(leg.host, lift)]
    lifts = wanted.lifts or decked[-1:]
    if not lifts or not set(lifts) <= set(decked):
        message = f"bay {wanted.bay} must be decked at each lift of its loading bay. Deck it, or choose other lifts."
        raise grid.refuse("loading_bays", message)
    for lift in (lift for lift in leg.host.lifts if lift <= max(lifts)):
        tier = add_tier(leg, lift, grid.ledger_level(lift, leg.step), 0, count)
        if lift in lifts:
            tier.decks = dict.fromkeys(range(count), wanted.load_class)
    return leg


def brace_loading_bay(assembler: Assembler, grid: Grid, leg: Leg) -> Iterator[Brace]:
    """Both sides, in plan, and across the front wherever that leaves a gate clear."""
    floor = None
    for tier in (tier for tier in leg.tiers if tier.lift):
        for row in ROWS:
            yield from along(grid, tier, leg.cells[-1], row, tier.lift % 2 == 0)
        if not (floor and floor.decks):
            yield from across(grid, tier, len(leg.cells))
        for cell in leg.cells:
            fix_plan_brace(assembler, tier, cell)
        floor = tier
