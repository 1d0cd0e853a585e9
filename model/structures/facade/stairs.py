"""A stair tower: two flights side by side in each lift, between a landing at the façade and a half landing."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from ...catalogue import Part
from ...systems.assembler import Assembler
from ...systems.diagonals import Brace
from ...systems.erector import COUPLER_OFFSET, OVERRUN, UP, square_to
from ...systems.member import Member
from .annexes import add_annex
from .bracing import across, along, brace_end
from .dividing import NARROWEST_STAIR_BAY
from .edges import Side
from .framing import fix_to_post, hold_post, stand
from .grid import OUTER, ROWS, Cell, Grid, Leg, Post, Tier
from .lifts import add_tier, is_decked
from .plan_bracing import fix_plan_brace
from .side_protection import free_levels

LANDING = 0.95
# From a standard or a newel to the side of a flight, and from a frame to the end of one.
_SIDE_CLEARANCE, _END_CLEARANCE = 0.085, 0.05
# The lowest flight starts on packing, clear of the sole boards.
_FIRST_STEP = 0.07
LOWEST_LIFT, HIGHEST_LIFT = 1.9, 3.0
_HEAD, _TURN = 1, 2  # the frames at the two ends of the flights


@dataclass
class StairTower:
    leg: Leg
    landings: list[Tier]  # from the first half landing up
    floor: float

    @property
    def mouths(self) -> list[tuple[Cell, Side]]:
        return [(self.leg.cells[0], "end"), (self.leg.cells[2], "start")]


def _flight_length(grid: Grid, heights: list[float], flight: Part) -> float:
    """In plan. On every flight, twice the rise plus the going must be from 540 to 660 mm (5.8.2)."""
    steps = [(max(round(h / (flight.rise or 0.2) + tie), 1), h) for h in heights for tie in (-1e-6, 1e-6)]
    least = max(max(0.54 * count - 2 * height, 0.15 * count) for count, height in steps)
    most = min(0.66 * count - 2 * height for count, height in steps)
    if least > most:
        raise grid.refuse("stair_towers", "no one length of flight suits all the lifts. Make their heights more alike.")
    return round((least + most) / 2, 3)


def add_stair_tower(grid: Grid, number: int, flight: Part) -> StairTower:
    host = grid.cell("stair_towers", number)
    top = max((lift for lift in host.lifts if is_decked(host, lift)), default=0)
    lifts = [lift for lift in host.lifts if lift <= top]
    step = (host.leg.step + 1) * COUPLER_OFFSET
    floor = host.ground + _FIRST_STEP
    levels = [floor, *(grid.levels[lift - 1] + step for lift in lifts)]
    rises = [upper - lower for lower, upper in pairwise(levels)]
    if not rises or not all(LOWEST_LIFT - _FIRST_STEP <= rise <= HIGHEST_LIFT + step + 1e-6 for rise in rises):
        message = f"bay {number} needs a deck, and lifts of {LOWEST_LIFT} m to {HIGHEST_LIFT} m from the ground up."
        if rises and host.ground and rises[0] < LOWEST_LIFT:
            taller = grid.facade.lifts[0] + math.ceil(20 * (host.ground + 2.0 - grid.levels[lifts[0] - 1])) / 20
            message += f" The ground there is at {host.ground:.2f} m, so make the first of 'lifts' {taller:.2f} m."
        raise grid.refuse("stair_towers", message)
    length = _flight_length(grid, [rise / 2 for rise in rises], flight) + 2 * _END_CLEARANCE
    leg = add_annex(
        grid, "stair_towers", "stair", number, (LANDING, LANDING + length, 2 * LANDING + length), NARROWEST_STAIR_BAY
    )
    landings = []
    for lift, (lower, upper) in zip(lifts, pairwise(levels), strict=True):
        half = add_tier(leg, lift, (lower + upper) / 2 - grid.ledger_to_deck, _HEAD, 3, f"L{lift - 1}.5")
        full = add_tier(leg, lift, upper - grid.ledger_to_deck, 0, _TURN)
        half.bare, half.decks, full.bare, full.decks = (_HEAD,), {2: None}, (_TURN,), {0: None}
        landings += [half, full]
    return StairTower(leg, landings, floor)


def clear_the_foot(tower: StairTower) -> None:
    for tier in tower.leg.tiers:
        if not tier.lift:
            tier.bare = (_HEAD,)


def _inward(frame: int) -> int:
    """The way from one end of the flights towards the other."""
    return 1 if frame == _HEAD else -1


def _newel(assembler: Assembler, grid: Grid, leg: Leg, frame: int) -> Post:
    station, beside = leg.frames[frame].cut.station + 2 * COUPLER_OFFSET * _inward(frame), leg.frames[frame].posts
    ground = max(post.ground for post in beside)
    post = Post(f"{leg.prefix}N{frame}", leg.point(station, leg.offsets[1] / 2, 0)[:2], ground, leg.run, leg.outward)
    post.system = leg.on(leg.frames[frame].cut, leg.offsets[1] / 2, 0)[:2]
    stand(assembler, grid, post)
    return post


def _bearer(assembler: Assembler, grid: Grid, tier: Tier, frame: int, newel: Post) -> Member:
    """The tube under the edge of a landing that carries its flights and holds a newel."""
    leg, posts = tier.leg, tier.leg.frames[frame].posts
    cut = leg.frames[frame].cut.moved(COUPLER_OFFSET * _inward(frame))
    ends = [leg.on(cut, offset, tier.level - COUPLER_OFFSET) for offset in leg.offsets]
    bearer = assembler.member("transom", f"{leg.prefix}bearer/{tier.storey}", ends[0], ends[1], tier.lift, spare=())
    for post in (*posts, newel):
        fix_to_post(assembler, grid, bearer, post, tier.level)
    hold_post(grid, newel, tier)
    return bearer


def _fix_handrails(
    assembler: Assembler, grid: Grid, tier: Tier, name: str, posts: list[Post], levels: list[float], aside: float
) -> None:
    """Rails that follow a flight, from a standard at its foot to one at its head."""
    standards, (dx, dy) = [grid.standards[post] for post in posts], tier.leg.outward
    heights = sorted(grid.facade.guardrails)
    rises = [0.0, 0.0]
    for number, height in reversed(list(enumerate(heights, 1))):
        # The top rail may only go up, to clear another coupler. The others stay as evenly spaced as they can.
        steps = range(80) if number == len(heights) else sorted(range(-40, 40), key=abs)
        ends = []
        for end, (post, standard, level) in enumerate(zip(posts, standards, levels, strict=True)):
            choices = [rises[end] / 2 + step * COUPLER_OFFSET / 4 for step in steps]
            rises[end] = next(rise for rise in choices if standard.is_free(level + height + rise))
            ends.append((post.at[0] + aside * dx, post.at[1] + aside * dy, level + height + rises[end]))
        label = f"{tier.leg.prefix}{name}/{tier.storey}/{number}"
        rail = assembler.member("guardrail", label, ends[0], ends[1], tier.lift, spare=())
        for post, end in zip(posts, ends, strict=True):
            assembler.fix("swivel", grid.standards[post], rail, post.name, post.node(end[2]))


def _close_the_top(assembler: Assembler, grid: Grid, tier: Tier, newel: Post) -> None:
    """Guards the half of the top landing from which no flight goes on up."""
    leg, facade, deck = tier.leg, grid.facade, grid.deck_level(tier)
    post, cut, label = leg.frames[_HEAD].posts[0], leg.frames[_HEAD].cut, f"{leg.prefix}top/{tier.storey}"
    wanted = [deck + height - grid.radius for height in sorted(facade.guardrails)]
    for number, level in enumerate(free_levels([grid.standards[post], grid.standards[newel]], wanted), 1):
        ends = [leg.on(cut.moved(COUPLER_OFFSET), offset, level) for offset in leg.offsets]
        rail = assembler.member("guardrail", f"{label}/{number}", ends[0], ends[1], tier.lift, spare=())
        for each in (post, newel):
            fix_to_post(assembler, grid, rail, each, level)
    if facade.toeboard:
        size, level = (facade.toeboard, grid.toeboard.thickness), deck + facade.toeboard / 2
        cut, offsets = cut.moved(grid.radius - size[1] / 2), (grid.radius + size[1], leg.offsets[1] / 2 + OVERRUN)
        line = (leg.on(cut, offsets[0], level), leg.on(cut, offsets[1], level))
        toeboard = assembler.place("toeboard", label, grid.toeboard, line, size, tier.lift, UP)
        for each in (post, newel):
            assembler.fix("toeboard-clip", grid.standards[each], toeboard, each.name, each.node(tier.level))


def erect_stairs(assembler: Assembler, grid: Grid, tower: StairTower) -> None:
    leg, item = tower.leg, assembler.catalogue.get(Part, "stair")
    assembler.run, half = leg.run, leg.offsets[1] / 2
    newels = {frame: _newel(assembler, grid, leg, frame) for frame in (_HEAD, _TURN)}
    # Flights go out from the façade along the first row, and come back along the second.
    ways = [(_HEAD, _TURN), (_TURN, _HEAD)]
    bearers = [
        _bearer(assembler, grid, t, ways[n % 2][1], newels[ways[n % 2][1]]) for n, t in enumerate(tower.landings)
    ]
    levels = [tower.floor, *map(grid.deck_level, tower.landings)]
    for number, (tier, (low, high)) in enumerate(zip(tower.landings, pairwise(levels), strict=True)):
        row, frames = number % 2, ways[number % 2]
        foot, head = (leg.frames[frame].cut.station + _END_CLEARANCE * _inward(frame) for frame in frames)
        line = (leg.point(foot, (row + 0.5) * half, low), leg.point(head, (row + 0.5) * half, high))
        size, label = (half - 2 * _SIDE_CLEARANCE, item.thickness), f"{leg.prefix.rstrip('-')}/{tier.storey}"
        assembler.hang(bearers[max(number - 1, 0) : number + 1], "stair", label, item, line, size, tier.lift)
        aside = COUPLER_OFFSET * (1 if row else -1)
        for name, posts in (
            ("side", [leg.frames[f].posts[row] for f in frames]),
            ("well", [newels[f] for f in frames]),
        ):
            stations = (tier.ledgers[0].station((*post.at, 0.0)) for post in posts)
            pitch = [low + (high - low) * (station - foot) / (head - foot) for station in stations]
            _fix_handrails(assembler, grid, tier, name, posts, pitch, aside)
    _close_the_top(assembler, grid, tower.landings[-1], newels[_HEAD])


def _stays(grid: Grid, tier: Tier) -> Iterator[Brace]:
    """Level diagonals back to the façade on each side, which the flights leave no room for inside the tower."""
    leg, host = tier.leg, tier.leg.host
    assert host
    for row, index in zip(ROWS, (host.index + 1, host.index - 1), strict=True):
        below = host.leg.tier(index, tier.lift)
        if below is None or host.leg.cells[index].corner:
            continue
        foot, head = host.leg.cells[index].frames[1 - row].posts[OUTER], leg.frames[_TURN].posts[row]
        x, y, _ = square_to((*foot.at, 0.0), (*head.at, 0.0))
        aside = (x, y) if row else (-x, -y)
        ends = (brace_end(grid, foot, below.level, aside, -1), brace_end(grid, head, tier.level, aside, -1))
        yield Brace(f"stay/{leg.rows[row]}/{tier.storey}", tier.lift, leg.run, *ends, False)


def brace_stair_tower(assembler: Assembler, grid: Grid, tower: StairTower) -> Iterator[Brace]:
    """Round the half landings, which leaves the way in under the first landing clear, and in plan."""
    leg = tower.leg
    for half, full in zip(tower.landings[::2], tower.landings[1::2], strict=True):
        for row in ROWS:
            yield from along(grid, half, leg.cells[2], row, False)
        yield from across(grid, half, 3)
        yield from _stays(grid, full)
        fix_plan_brace(assembler, half, leg.cells[2])
        fix_plan_brace(assembler, full, leg.cells[0])
