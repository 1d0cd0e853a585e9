"""A stair tower: two flights side by side in each lift, between a landing at the façade and a half landing."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from ...catalogue import Part
from ...layout.axes import Axes
from ...layout.elements import Guardrail, Member, Stair, Toeboard
from ...layout.sizes import COUPLER_OFFSET, OVERRUN
from .additions import NARROWEST_STAIR_BAY
from .annexes import add_annex, suits_the_system
from .bracing import across, along, brace
from .edges import Side
from .framing import add_standard
from .grid import OUTER, ROWS, Cell, FacadeGrid, Post, Straight, Tier
from .lifts import add_tier, is_decked
from .plan_bracing import plan_brace

# On a flight: the least and the most that twice the rise plus the going may be, and the least going (5.8.2).
_LEAST_STRIDE, _LONGEST_STRIDE, _LEAST_GOING = 0.54, 0.66, 0.15
LANDING = 0.95
# From a standard or a newel to the side of a flight, and from a frame to the end of one.
_SIDE_CLEARANCE, _END_CLEARANCE = 0.085, 0.05
# The lowest flight starts on packing, clear of the sole boards.
_FIRST_STEP = 0.07
LOWEST_LIFT, HIGHEST_LIFT = 1.9, 3.0
_HEAD, _TURN = 1, 2  # the frames at the two ends of the flights


@dataclass
class StairTower:
    straight: Straight
    landings: list[Tier]  # from the first half landing up
    floor: float

    @property
    def mouths(self) -> list[tuple[Cell, Side]]:
        return [(self.straight.cells[0], "end"), (self.straight.cells[2], "start")]


def _flight_bay(levels: list[float], flight: Part) -> tuple[float, float]:
    """The least and the greatest length of a bay that suits the flights between all these levels."""
    heights = [upper - lower for lower, upper in pairwise(levels)]
    steps = [(max(round(h / (flight.rise or 0.2) + tie), 1), h) for h in heights for tie in (-1e-6, 1e-6)]
    least = max(max(_LEAST_STRIDE * count - 2 * height, _LEAST_GOING * count) for count, height in steps)
    most = min(_LONGEST_STRIDE * count - 2 * height for count, height in steps)
    return least + 2 * _END_CLEARANCE, most + 2 * _END_CLEARANCE


def _with_half_landings(levels: list[float], step: float = 0.0) -> list[float]:
    """Each is half way up its lift, or as near that as a whole number of `step` under the landing above."""
    every = levels[:1]
    for lower, upper in pairwise(levels):
        half = (upper - lower) / 2
        every += [upper - (step * round(half / step) if step else half), upper]
    return every


def _in_the_system(grid: FacadeGrid, host: Cell, levels: list[float], flight: Part) -> tuple[float, float] | None:
    """The lengths of its landings and of its flights' bay, if the system has bays that suit."""
    if not suits_the_system(host):
        return None
    least, most = _flight_bay(_with_half_landings(levels, grid.sizes.node_spacing), flight)
    landings = [bay for bay in grid.sizes.deck_classes if bay >= LANDING]
    flights = [bay for bay in grid.sizes.bays if least <= bay <= most]
    return (min(landings), max(flights)) if landings and flights else None


def add_stair_tower(grid: FacadeGrid, number: int, flight: Part) -> StairTower:
    host = grid.cell("stair_towers", number)
    top = max((lift for lift in host.lifts if is_decked(host, lift)), default=0)
    lifts = [lift for lift in host.lifts if lift <= top]
    step = 0.0 if host.straight.sizes.is_modular else host.straight.rise + COUPLER_OFFSET
    step += grid.sizes.loose.ledger_to_deck - grid.sizes.ledger_to_deck if host.straight.is_infill else 0.0
    floor = host.ground + _FIRST_STEP
    levels = [floor, *(grid.levels[lift - 1] + step for lift in lifts)]
    rises = [upper - lower for lower, upper in pairwise(levels)]
    if not rises or not all(LOWEST_LIFT - _FIRST_STEP <= rise <= HIGHEST_LIFT + step + 1e-6 for rise in rises):
        message = f"bay {number} needs a deck, and lifts of {LOWEST_LIFT} m to {HIGHEST_LIFT} m from the ground up."
        if rises and host.ground and rises[0] < LOWEST_LIFT:
            taller = grid.facade.lifts[0] + math.ceil(20 * (host.ground + 2.0 - grid.levels[lifts[0] - 1])) / 20
            message += f" The ground there is at {host.ground:.2f} m, so make the first of 'lifts' {taller:.2f} m."
        raise grid.refuse("stair_towers", message)
    if modular := _in_the_system(grid, host, levels, flight):
        (landing, length), levels = modular, _with_half_landings(levels, grid.sizes.node_spacing)
    else:
        levels = _with_half_landings(levels)
        least, most = _flight_bay(levels, flight)
        if least > most:
            raise grid.refuse(
                "stair_towers", "no one length of flight suits all the lifts. Make their heights more alike."
            )
        landing, length = LANDING, round((least + most) / 2, 3)
    stations = (landing, landing + length, 2 * landing + length)
    straight = add_annex(grid, "stair_towers", "stair", number, stations, NARROWEST_STAIR_BAY, bool(modular))
    landings = []
    for lift, middle in zip(lifts, levels[1::2], strict=True):
        half = add_tier(straight, lift, middle - straight.sizes.ledger_to_deck, _HEAD, 3, f"L{lift - 1}.5")
        full = add_tier(straight, lift, grid.ledger_level(lift) + straight.rise, 0, _TURN)
        half.bare, half.decks, full.bare, full.decks = (_HEAD,), {2: None}, (_TURN,), {0: None}
        landings += [half, full]
    return StairTower(straight, landings, floor)


def clear_the_foot(tower: StairTower) -> None:
    for tier in tower.straight.tiers:
        if not tier.lift:
            tier.bare = (_HEAD,)


def _inward(frame: int) -> int:
    """The way from one end of the flights towards the other."""
    return 1 if frame == _HEAD else -1


def _newel(grid: FacadeGrid, straight: Straight, frame: int) -> Post:
    station, beside = (
        straight.frames[frame].cut.station + 2 * COUPLER_OFFSET * _inward(frame),
        straight.frames[frame].posts,
    )
    at, ground = straight.point(station, straight.width / 2, 0)[:2], max(post.ground for post in beside)
    post = Post(f"{straight.prefix}N{frame}", at, ground, straight.run, straight.outward, is_newel=True)
    add_standard(grid, post)
    return post


def _bearer(grid: FacadeGrid, tier: Tier, frame: int, newel: Post) -> Member:
    """The tube under the edge of a landing that carries its flights and holds a newel."""
    first, second = tier.straight.frames[frame].posts
    return Member(
        kind="transom",
        name=f"{tier.straight.prefix}bearer/{tier.storey}",
        start=first.name,
        end=second.name,
        on=(f"standard/{newel.name}",),
        side=COUPLER_OFFSET * _inward(frame),
        rise=-COUPLER_OFFSET,
        spare=(),
        **tier.keys,
    ).model_copy(update={"loose": grid.sizes.is_modular})


def _close_the_top(grid: FacadeGrid, tier: Tier, newel: Post) -> None:
    """Guards the half of the top landing from which no flight goes on up."""
    straight, facade, thickness = tier.straight, grid.facade, grid.sizes.toeboard.thickness
    frame = straight.frames[_HEAD]
    keys = tier.keys | {
        "name": f"{straight.prefix}top/{tier.storey}",
        "on": (f"standard/{newel.name}",),
        "jointed": False,
    }
    keys |= {"start": frame.posts[0].name, "end": straight.on(frame.cut, straight.width / 2, 0)[:2]}
    if facade.guardrails:
        grid.layout.guardrails.append(Guardrail(heights=facade.guardrails, spare=(), **keys))
    if facade.toeboard:
        reach = (-grid.radius - thickness, OVERRUN)
        grid.layout.toeboards.append(
            Toeboard(height=facade.toeboard, reach=reach, inset=grid.radius - thickness / 2, **keys)
        )


def lay_out_stairs(grid: FacadeGrid, tower: StairTower) -> None:
    straight, layout, half = tower.straight, grid.layout, tower.straight.width / 2
    newels = {frame: _newel(grid, straight, frame) for frame in (_HEAD, _TURN)}
    # Flights go out from the façade along the first row, and come back along the second.
    ways = [(_HEAD, _TURN), (_TURN, _HEAD)]
    levels, bearers = [tower.floor, *(tier.deck_level for tier in tower.landings)], list[str]()
    for number, (tier, (low, high)) in enumerate(zip(tower.landings, pairwise(levels), strict=True)):
        row, frames = number % 2, ways[number % 2]
        layout.members.append(bearer := _bearer(grid, tier, frames[1], newels[frames[1]]))
        bearers.append(bearer.reference)
        foot, head = (straight.frames[frame].cut.station + _END_CLEARANCE * _inward(frame) for frame in frames)
        layout.stairs.append(
            Stair(
                name=f"{straight.prefix.rstrip('-')}/{tier.storey}",
                foot=straight.point(foot, (row + 0.5) * half, low),
                head=straight.point(head, (row + 0.5) * half, high),
                width=half - 2 * _SIDE_CLEARANCE,
                on=tuple(bearers[-2:]),
                lift=tier.lift,
                run=straight.run + 1,
            )
        )
        sides = {"side": [straight.frames[f].posts[row] for f in frames], "well": [newels[f] for f in frames]}
        for name, posts in sides.items() if grid.facade.guardrails else ():
            start, end = (low + (high - low) * (straight.station(post.at) - foot) / (head - foot) for post in posts)
            keys = tier.keys | {"level": start, "end_level": end, "heights": grid.facade.guardrails}
            layout.guardrails.append(
                Guardrail(name=f"{straight.prefix}{name}/{tier.storey}", start=posts[0].name, end=posts[1].name, **keys)
            )
    _close_the_top(grid, tower.landings[-1], newels[_HEAD])


def _stays(tier: Tier) -> Iterator[Member]:
    """Level diagonals back to the façade on each side, which the flights leave no room for inside the tower."""
    straight, host = tier.straight, tier.straight.host
    assert host
    for row, index in zip(ROWS, (host.index + 1, host.index - 1), strict=True):
        below = host.straight.tier(index, tier.lift)
        if below is None or host.straight.cells[index].corner:
            continue
        foot, head = host.straight.cells[index].frames[1 - row].posts[OUTER], straight.frames[_TURN].posts[row]
        x, y = Axes.through(foot.at, head.at).outward
        yield brace(f"stay/{straight.rows[row]}", tier, foot, below.level, head, (x, y) if row else (-x, -y), False)


def brace_stair_tower(grid: FacadeGrid, tower: StairTower) -> None:
    """Round the half landings, which leaves the way in under the first landing clear, and in plan."""
    cells, layout = tower.straight.cells, grid.layout
    for half, full in zip(tower.landings[::2], tower.landings[1::2], strict=True):
        for row in ROWS:
            layout.members += along(half, cells[2], row, False)
        layout.members += [*across(half, 3), *_stays(full)]
        layout.plan_braces += [plan_brace(half, cells[2]), plan_brace(full, cells[0])]
