"""Each unbroken length of deck, and how far its boards reach at its ends."""

import math

from ...layout.elements import Deck
from ...layout.sizes import DECK_END, RUNNER_INSET, STRUT_DROP
from .grid import INNER, OUTER, FacadeGrid, Pair, Tier
from .ladders import Ladders
from .lifts import stretches

# A bracket's strut must start this far above the ground, to clear a jack.
_OVER_A_JACK = 0.42


def _reach(grid: FacadeGrid, tier: Tier, frame: Pair, end: int, has_inside: bool) -> float:
    straight, radius = tier.straight, grid.radius
    if straight.sizes.is_modular:
        if frame.transition or (frame.over and frame.mitre):
            return radius + DECK_END if frame.transition else 0.0
        # Against a corner bay, the decks reach over to the side of the decks there.
        return straight.lanes[0].offset - straight.lanes[0].width / 2 if frame.over else 0.0
    if has_inside and frame is straight.frames[-end] and straight.end_walls[end]:
        # The ledgers run on to carry it as far as the next run's inside boards.
        return radius + grid.inside_width
    return -radius if frame.transition and frame.mitre else 0.0 if frame.mitre else radius


def _inside_reach(grid: FacadeGrid, tier: Tier, frame: Pair, end: int) -> float | None:
    """At an outside corner they stop at the edge of the next run's inside boards."""
    row = tier.straight.end_rows[end]
    if row is None or frame is not tier.straight.frames[-end]:
        return None
    return -abs(row.station - frame.cut.station) / math.hypot(1, row.slope) - grid.radius - grid.inside_width


def _brackets(grid: FacadeGrid, tier: Tier, first: int, last: int) -> tuple[str, ...]:
    straight, drop = tier.straight, max(grid.inside_width + grid.radius - RUNNER_INSET, STRUT_DROP)
    posts = (straight.frames[index].posts[INNER] for index in range(first, last + 1) if not straight.turns_at(index))
    names = tuple(post.name for post in posts if tier.level - drop > post.ground + _OVER_A_JACK)
    return names if len(names) > 1 and grid.facade.brackets and not straight.sizes.is_modular else ()


def _deck(grid: FacadeGrid, ladders: Ladders, tier: Tier, first: int, last: int) -> Deck:
    straight, has_inside = tier.straight, first in tier.inside
    start, end = frames = straight.frames[first], straight.frames[last]
    load_class = max(tier.decks[index] or 0 for index in range(first, last)) or None
    before, after = (_reach(grid, tier, frame, side, has_inside) for side, frame in enumerate(frames))
    short, long = (_inside_reach(grid, tier, frame, side) if has_inside else None for side, frame in enumerate(frames))
    usual = 0.0 if straight.sizes.is_modular else grid.radius
    flights = [flight for flight in ladders.flights.get(tier, ()) if first <= flight.cell.index < last]
    return Deck(
        name=tier.storey,
        prefix=straight.prefix,
        first_bay=start.number,
        corners=(start.posts[INNER].name, end.posts[INNER].name, end.posts[OUTER].name, start.posts[OUTER].name),
        load_class=None if load_class == grid.facade.load_class else load_class,
        landing=load_class is None,
        ladders=tuple(ladders.ladder(tier, flight, first) for flight in flights),
        guarded=False,
        gap=straight.gap,
        reach=None if before == after == usual else (before, after),
        inside=grid.inside_width if has_inside else 0.0,
        inside_reach=(short or before, long or after) if short or long else None,
        brackets=_brackets(grid, tier, first, last) if has_inside else (),
        at_corners=(start.shared, end.shared),
        **tier.keys,
    )


def add_decks(grid: FacadeGrid, ladders: Ladders) -> None:
    for tier in grid.tiers:
        for cells in stretches(range(tier.first, tier.last), tier.decks.__contains__):
            grid.layout.decks.append(_deck(grid, ladders, tier, cells[0], cells[-1] + 1))
