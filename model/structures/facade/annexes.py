"""Legs that stand out from the façade, a bay wide: loading bays and stair towers."""

import math
from collections.abc import Sequence

from ...layout.axes import Cut
from ...layout.sizing import Platform
from .additions import NARROWEST_LOADING_BAY, LoadingBay
from .bracing import across, along
from .grid import OUTER, ROWS, Cell, FacadeGrid, Pair, Post, Straight
from .lifts import add_tier, is_decked
from .modules import loading_bay_length
from .plan_bracing import plan_brace

# Of the bay that one stands out from: in loose tube, and in a system.
_WIDEST, _WIDEST_IN_A_SYSTEM = 3.0, 3.1
# The bays of a loading bay in loose tube, measured out from the façade.
_SHORTEST_LOADING_BAY, _LONGEST_LOADING_BAY = 0.8, 1.2


def suits_the_system(host: Cell) -> bool:
    """Whether a modular system can build out from a bay with its own parts."""
    sizes = host.straight.sizes
    return sizes.has_width(host.length) and not sizes.welded_frames


def add_annex(
    grid: FacadeGrid, key: str, name: str, number: int, stations: Sequence[float], narrowest: float, modular: bool
) -> Straight:
    """It shares two of the façade's outer standards, and its ledgers pass over the façade's."""
    host = grid.cell(key, number)
    (first, second), width = host.frames, host.length
    if not host.plain or host.bridged or not all(frame.posts[OUTER].footed for frame in host.frames):
        raise grid.refuse(
            key, f"bay {number} touches a corner, a bridge, a loading bay or a stair tower. Choose another."
        )
    if not narrowest <= width <= (_WIDEST_IN_A_SYSTEM if grid.sizes.is_modular else _WIDEST):
        raise grid.refuse(key, f"bay {number} must be from {narrowest} m to 3 m long. Set it with 'bays'.")
    first.under = second.under = True
    shared, prefix = (second.posts[OUTER], first.posts[OUTER]), f"{name}{number}-"
    frames = [Pair(Cut(0.0), over=True, number=1, posts=shared)]
    rows = (f"{prefix}A", f"{prefix}B")
    is_infill = grid.sizes.is_modular and not modular
    # Infill passes under a system's ledgers, where loose tube passes over its own.
    step = 1 if is_infill and not host.straight.is_infill else host.straight.step + 1
    sizes = grid.sizes if modular else grid.sizes.loose
    straight = Straight(
        shared[0].at,
        host.straight.outward,
        (0.0, width),
        rows,
        prefix,
        step,
        host.run,
        frames,
        host=host,
        sizes=sizes,
        is_infill=is_infill,
    )
    frames[0].transition = is_infill and not host.straight.is_infill
    for index, station in enumerate(stations):
        posts = tuple(
            Post(
                f"{rows[row]}{index + 2}",
                straight.point(station, straight.offsets[row], 0)[:2],
                shared[row].ground,
                host.run,
                straight.along,
            )
            for row in ROWS
        )
        frames.append(Pair(Cut(station), number=index + 2, posts=posts))
        straight.cells.append(
            Cell(sum(len(each.cells) for each in grid.straights) + index + 1, host.run, straight, index, host.ground)
        )
    grid.straights.append(straight)
    return straight


def _stations(grid: FacadeGrid, wanted: LoadingBay, host: Cell) -> list[float]:
    if suits_the_system(host):
        bay = loading_bay_length(grid.sizes)
        depth = bay * max(round(wanted.depth / bay), 1)
        if "depth" in wanted.model_fields_set:
            grid.context.nearest("loading_bays", [wanted.depth], [depth])
    else:
        longest = Platform(grid.sizes.loose.tube, wanted.load_class, max(host.length, 1.0)).longest_bay
        bay, depth = min(max(longest, _SHORTEST_LOADING_BAY), _LONGEST_LOADING_BAY), wanted.depth
    count = math.ceil(depth / bay - 1e-6)
    return [depth * (index + 1) / count for index in range(count)]


def add_loading_bay(grid: FacadeGrid, wanted: LoadingBay) -> Straight:
    host = grid.cell("loading_bays", wanted.bay)
    stations = _stations(grid, wanted, host)
    count = len(stations)
    straight = add_annex(
        grid, "loading_bays", "loading", wanted.bay, stations, NARROWEST_LOADING_BAY, suits_the_system(host)
    )
    assert straight.host
    decked = [lift for lift in straight.host.lifts if is_decked(straight.host, lift)]
    lifts = wanted.lifts or decked[-1:]
    if not lifts or not set(lifts) <= set(decked):
        message = f"bay {wanted.bay} must be decked at each lift of its loading bay. Deck it, or choose other lifts."
        raise grid.refuse("loading_bays", message)
    for lift in (lift for lift in straight.host.lifts if lift <= max(lifts)):
        tier = add_tier(straight, lift, grid.ledger_level(lift) + straight.rise, 0, count)
        if lift in lifts:
            tier.decks = dict.fromkeys(range(count), wanted.load_class)
    return straight


def brace_loading_bay(grid: FacadeGrid, straight: Straight) -> None:
    """Both sides, in plan, and across the front wherever that leaves a gate clear."""
    floor = None
    for tier in (tier for tier in straight.tiers if tier.lift):
        for row in ROWS:
            grid.layout.members += along(tier, straight.cells[-1], row, tier.lift % 2 == 0)
        if not (floor and floor.decks):
            grid.layout.members += across(tier, len(straight.cells))
        grid.layout.plan_braces += [plan_brace(tier, cell) for cell in straight.cells]
        floor = tier
