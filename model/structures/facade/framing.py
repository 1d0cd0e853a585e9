"""Standards, ledgers and the transoms at each pair of standards."""

from typing import Any

from ...layout.elements import Member, Standard
from ...layout.sizes import COUPLER_OFFSET
from .grid import INNER, OUTER, ROWS, FacadeGrid, Post, Tier


def add_standard(grid: FacadeGrid, post: Post, *neighbours: Post) -> None:
    staggered = tuple(each.name for each in neighbours)
    grid.posts.append(post)
    grid.layout.standards.append(
        Standard(name=post.name, at=post.at, top=post.top, staggered_from=staggered, run=post.run + 1)
    )


def _is_unbraced(grid: FacadeGrid, tier: Tier) -> bool:
    return bool(tier.straight.host) or not grid.facade.ledger_bracing or (grid.facade.pavement_lift and tier.lift == 1)


def is_ledger_braced(grid: FacadeGrid, tier: Tier, frame: int) -> bool:
    straight = tier.straight
    if _is_unbraced(grid, tier):
        return False
    return not straight.turns_at(frame) and (straight.frames[frame].number % 2 == 1 or frame == len(straight.cells))


def _ledger(tier: Tier, row: int, below: list[Tier]) -> Member:
    straight, keys = tier.straight, tier.keys
    if not straight.sizes.is_modular:
        # Spare length may not run on over an entrance or a stair, or under another run's boards.
        ends = (("end", tier.last, len(straight.cells)), ("start", tier.first, 0))
        keys |= {
            "side": -COUPLER_OFFSET if row == INNER else COUPLER_OFFSET,
            "rise": 0.0,
            "spare": tuple(end for end, frame, extreme in ends if frame == extreme and not straight.frames[frame].over),
            "staggered_from": (*(other.ledger_name(row) for other in below), *map(tier.ledger_name, ROWS[:row])),
        }
    start, end = (straight.frames[frame].posts[row].name for frame in (tier.first, tier.last))
    return Member(kind="ledger", name=tier.ledger_name(row), start=start, end=end, **keys)


def _loose_transom(grid: FacadeGrid, tier: Tier, index: int) -> dict[str, Any]:
    frame = tier.straight.frames[index]
    keys: dict[str, Any] = {
        "side": tier.side(index) * frame.to_transom,
        "rise": COUPLER_OFFSET,
        "spare": ("start", "end"),
    }
    if not (frame.under or frame.transition) and (_is_unbraced(grid, tier) or frame.over):
        return keys
    # A putlog coupler could not take the thrust of a brace, or the wind from one row to the other.
    on = tuple(f"ledger/{tier.ledger_name(row)}" for row in ROWS)
    return keys | {"on": on, "coupler": "swivel" if frame.cut.slope else None}


def _transom(grid: FacadeGrid, tier: Tier, index: int, earlier: list[Tier]) -> Member:
    straight, (inner, outer) = tier.straight, tier.straight.frames[index].posts
    # A foot lift that steps has two transoms at one frame, as has a deck that steps.
    again = index == tier.first and (
        (index == 0 and straight.frames[0].number > 1)
        or any(each.storey == tier.storey and each.last == index for each in earlier)
    )
    keys = tier.keys if straight.sizes.is_modular else tier.keys | _loose_transom(grid, tier, index)
    name = f"{straight.label(index)}{'b' if again else ''}/{tier.storey}"
    return Member(kind="transom", name=name, start=inner.name, end=outer.name, **keys)


def add_framing(grid: FacadeGrid) -> None:
    placed: set[Post] = set()
    for straight in grid.straights:
        for index, frame in enumerate(straight.frames):
            # A system's joints are staggered only across its frames.
            before = straight.frames[index - 1].posts if index and not straight.sizes.is_modular else ()
            inner, outer = frame.posts[INNER], frame.posts[OUTER]
            for post, neighbours in ((inner, before[:1]), (outer, (inner, *before[1:]))):
                if post not in placed:
                    add_standard(grid, post, *neighbours)
                    placed.add(post)
    for straight in grid.straights:
        for number, tier in enumerate(straight.tiers):
            earlier = straight.tiers[:number]
            grid.layout.members += [
                _ledger(tier, row, [each for each in earlier if each.lift == tier.lift - 1]) for row in ROWS
            ]
            if tier.lift or not grid.facade.pavement_lift or straight.host:
                grid.layout.members += [
                    _transom(grid, tier, index, earlier) for index in tier.frames if index not in tier.bare
                ]
