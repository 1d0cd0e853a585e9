"""Which lifts each bay has, which of them are decked, and where the foot lift goes."""

from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from typing import TypeVar

from ...assembly import Wall
from ...layout.sizes import COUPLER_OFFSET
from .grid import Cell, FacadeGrid, Straight, Tier

# The most that a foot lift may be above its lowest base before it steps down.
HIGHEST_FOOT = 0.65
# What a deck needs above its top guardrail, and a foot lift below the next ledgers.
CLEARANCE = 0.45
T = TypeVar("T")


def stretches(things: Iterable[T], belongs: Callable[[T], object]) -> Iterator[list[T]]:
    """Each unbroken sequence of things for which `belongs` gives the same true value."""
    return (list(group) for value, group in groupby(things, belongs) if value)


def add_tier(straight: Straight, lift: int, level: float, first: int, last: int, storey: str = "") -> Tier:
    tier = Tier(straight, lift, level, first, last, storey or f"L{lift}")
    straight.tiers.append(tier)
    for frame in straight.frames[first : last + 1]:
        for post in frame.posts:
            post.levels.append(level)
            if lift and not (frame.transition and straight.is_infill):
                post.top = max(post.top or 0.0, level + straight.sizes.stand_proud)
    return tier


def lifts_above(grid: FacadeGrid, ground: float, top: int) -> tuple[int, ...]:
    return tuple(
        lift for lift in range(1, top + 1) if grid.ledger_level(lift) >= ground + grid.sizes.least_foot_lift - 1e-6
    )


def has_room_above(grid: FacadeGrid, cell: Cell, lift: int) -> bool:
    return lift + 1 not in cell.lifts or grid.facade.lifts[lift] >= grid.guard_height + CLEARANCE - 1e-6


def set_lifts(grid: FacadeGrid) -> None:
    facade = grid.facade
    for cell in grid.cells:
        top = facade.run_lifts[cell.run] if facade.run_lifts else len(facade.lifts)
        cell.lifts = tuple(lift for lift in lifts_above(grid, cell.ground, top) if lift >= cell.bridged)
        if not cell.lifts or cell.bridged not in (0, cell.lifts[0]):
            key = "bridges" if cell.bridged else "ground"
            raise grid.refuse(key, f"bay {cell.number} is left with no lift to stand on. Check its lifts and levels.")
    undecked = {(grid.cell("undecked", bay), lift) for bay, lift in facade.undecked}
    for straight in grid.straights:
        for lift in range(1, len(facade.lifts) + 1):
            for cells in stretches(straight.cells, lambda cell, lift=lift: lift in cell.lifts):
                tier = add_tier(
                    straight, lift, grid.ledger_level(lift) + straight.rise, cells[0].index, cells[-1].index + 1
                )
                if facade.decked is None or lift in facade.decked:
                    tier.decks = {cell.index: facade.load_class for cell in cells if (cell, lift) not in undecked}
                if not all(has_room_above(grid, straight.cells[index], lift) for index in tier.decks):
                    raise grid.refuse(
                        "lifts",
                        f"lift {lift + 1} is too low for the guardrails of the deck under it. Make it at least "
                        f"{grid.guard_height + CLEARANCE:.2f} m, or leave lift {lift} out of 'decked'.",
                    )


def _foot_level(grid: FacadeGrid, cells: list[Cell]) -> float:
    return grid.sizes.foot_level(max(cell.ground for cell in cells), grid.ledger_level(1))


def set_foot_lifts(grid: FacadeGrid) -> None:
    """Level lengths that step with the ground. None goes where a lift or its guardrails are in the way."""
    wanted: list[tuple[list[Cell], float]] = []
    for straight in grid.straights:
        levels: dict[Cell, float] = {}
        # There is no room for infill under a system's foot lift.
        rise = (straight.step + 1) * COUPLER_OFFSET if straight.is_infill else straight.rise
        for cells in stretches(straight.cells, lambda cell: not cell.bridged):
            group: list[Cell] = []
            for cell in cells:
                group.append(cell)
                if _foot_level(grid, group) - min(post.ground for each in group for post in each.posts) > HIGHEST_FOOT:
                    group = [cell]
                levels |= dict.fromkeys(group, _foot_level(grid, group) + rise)
        for cell, level in list(levels.items()):
            rises = (level - other for post in cell.posts for other in post.levels)
            if any(-CLEARANCE < rise < grid.guard_height + CLEARANCE for rise in rises):
                del levels[cell]
        wanted += [(cells, levels[cells[0]]) for cells in stretches(straight.cells, levels.get)]
    for cells, level in wanted:
        add_tier(cells[0].straight, 0, level, cells[0].index, cells[-1].index + 1)
    for straight in grid.straights:
        straight.tiers.sort(key=lambda tier: (tier.lift > 0, tier.lift and tier.level, tier.first))


def is_decked(cell: Cell, lift: int) -> bool:
    tier = cell.straight.tier(cell.index, lift)
    return tier is not None and cell.index in tier.decks


def walkways(grid: FacadeGrid, lift: int) -> list[list[Cell]]:
    """The separate decks of one lift, each followed round its corners."""
    groups = list(stretches(grid.cells, lambda cell: is_decked(cell, lift)))
    if grid.closed and len(groups) > 1 and groups[0][0] is grid.cells[0] and groups[-1][-1] is grid.cells[-1]:
        groups[0] = groups.pop() + groups[0]
    return groups


def wall_guards(grid: FacadeGrid, wall: Wall | None, lift: int) -> bool:
    """Whether a wall is near enough to a deck, and rises far enough above it, to stand in for a guardrail."""
    if wall is None or grid.facade.wall_gap > grid.rules.unguarded_wall_gap:
        return False
    level = grid.levels[lift - 1] + grid.sizes.stacking * max(straight.step for straight in grid.straights)
    return wall.guards_to(level + grid.rules.least_guardrail)


def set_inside_boards(grid: FacadeGrid) -> None:
    """Inside boards have no guardrail of their own, so a deck has them only if the wall guards all of it."""
    facade = grid.facade
    if facade.inside_boards and facade.wall_gap > grid.rules.unguarded_wall_gap:
        limit = grid.rules.unguarded_wall_gap
        raise grid.refuse("wall_gap", f"inside boards cannot be guarded, so it must be at most {limit} m with them.")
    for lift in range(1, len(grid.levels) + 1) if facade.inside_boards else ():
        for cells in walkways(grid, lift):
            tiers = [(tier, cell.index) for cell in cells if (tier := cell.straight.tier(cell.index, lift))]
            is_ring = grid.closed and len(cells) == len(grid.cells)
            ends_at_a_corner = not is_ring and (cells[0].frames[0].shared or cells[-1].frames[1].shared)
            guarded = all(wall_guards(grid, cell.wall, lift) for cell in cells if cell.wall or not cell.corner)
            if guarded and not ends_at_a_corner and any(tier.decks[index] for tier, index in tiers):
                for tier, index in tiers:
                    tier.inside.add(index)
