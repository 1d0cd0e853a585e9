"""The levels of each leg, and the layout that follows from them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from ...catalogue import Catalogue, Part
from ...layout.elements import Base, Details, Forkhead, Member, PlanBrace, Standard
from ...layout.layout import Layout
from ...layout.sizes import COUPLER_OFFSET, TWO_WAY_PLANE, TWO_WAY_SET_BACK, Sizes
from ...layout.zigzags import zigzags
from .grid import Place, ShoringGrid

# From the end of a loose standard to its first node, which leaves room for the ledger's and the transom's couplers.
END_TO_NODE = 0.1
_SET_BACK = (TWO_WAY_SET_BACK, TWO_WAY_SET_BACK)


@dataclass(frozen=True)
class Legs:
    """Levels, from the ground."""

    grid: ShoringGrid
    sizes: Sizes
    foot: float  # of the standards
    ledgers: Mapping[Place, tuple[float, ...]]  # from the foot lift
    tops: Mapping[Place, float]  # of the standards
    heads: Mapping[Place, float]  # the seats of the forkheads
    base_jack: str = "base-jack"  # its code

    @property
    def lifts(self) -> int:
        return len(self.ledgers[self.grid.places[0]]) - 1


class Diagonal(NamedTuple):
    name: str
    axis: int
    lift: int
    foot: Place
    head: Place


def bed_level(catalogue: Catalogue, timbers: int) -> float:
    return catalogue.get(Part, "stacked-timbers" if timbers else "sole-board").thickness * max(timbers, 1)


def _zigzags(legs: Legs, every: int, alternate: bool) -> Iterator[Diagonal]:
    """On every line of standards, both ways. `alternate` lines slope opposite ways."""
    grid = legs.grid
    for axis in (0, 1):
        for line in grid.lines(axis):
            turns = axis + (line[0][1 - axis] if alternate else 0)
            line = line[::-1] if turns % 2 else line
            for lift, start, end in zigzags(len(line) - 1, every, legs.lifts):
                foot, head = line[start], line[end]
                yield Diagonal(
                    f"{'frame' if axis else 'row'}/{grid.name(min(foot, head))}/L{lift}", axis, lift, foot, head
                )


def _uncrossed(braces: Iterable[Diagonal]) -> Iterator[Diagonal]:
    """Braces pass on the origin's side of their standards. Two that leave one node that way would cross, and one
    would have to be fixed too far from the node, so the second is turned to slope the other way."""
    taken = set[tuple[Place, int, bool]]()
    for brace in braces:
        end = (max(brace.foot, brace.head), brace.lift, brace.foot > brace.head)
        yield brace._replace(foot=brace.head, head=brace.foot) if end in taken else brace
        taken.add(end)


def _swivel_places(braces: Sequence[Diagonal]) -> Iterator[tuple[float, float]]:
    """How far each loose brace is fixed from its two nodes.

    The nearer place is next to the tube that runs the same way, which the brace does not cross. A brace that leaves
    from there towards the origin would meet the other one's end, so they change places.
    """
    leaves_inward = {
        (place, sense, brace.lift, brace.axis): place == max(brace.foot, brace.head)
        for brace in braces
        for place, sense in ((brace.foot, 1), (brace.head, -1))
    }

    def place_of(brace: Diagonal, place: Place, sense: int) -> float:
        nearer = int(sense > 0)
        if (
            leaves_inward.get((place, sense, brace.lift, nearer))
            and (place, sense, brace.lift, 1 - nearer) in leaves_inward
        ):
            nearer = 1 - nearer
        return COUPLER_OFFSET * (1.5 if brace.axis == nearer else 2.5)

    return ((place_of(brace, brace.foot, 1), place_of(brace, brace.head, -1)) for brace in braces)


def braces(legs: Legs, every: int) -> Iterator[Member]:
    if legs.sizes.diagonal_joint:
        diagonals = list(_zigzags(legs, every, alternate=True))
        plane, set_backs = TWO_WAY_PLANE, [_SET_BACK] * len(diagonals)
    else:
        # With a brace in every bay, lines that slope alike are the only way for none to cross.
        diagonals = list(_uncrossed(_zigzags(legs, every, alternate=every > 1)))
        plane, set_backs = COUPLER_OFFSET, _swivel_places(diagonals)
    for (name, axis, lift, foot, head), set_back in zip(diagonals, set_backs, strict=True):
        yield Member(
            kind="brace",
            name=name,
            start=legs.grid.name(foot),
            end=legs.grid.name(head),
            level=legs.ledgers[foot][lift - 1],
            end_level=legs.ledgers[head][lift],
            lift=lift,
            side=-plane if (head > foot) != bool(axis) else plane,
            set_back=set_back,
            spare=("end",) if lift < legs.lifts else (),
        )


def plan_brace(legs: Legs, name: str, bay: Place, lift: int) -> PlanBrace:
    first, second, third, fourth = (
        legs.grid.name((bay[0] + i, bay[1] + j)) for i, j in ((0, 0), (1, 0), (1, 1), (0, 1))
    )
    set_back = _SET_BACK if legs.sizes.diagonal_joint else None
    return PlanBrace(
        name=name, corners=(first, second, third, fourth), level=legs.ledgers[bay][lift], lift=lift, set_back=set_back
    )


def _stepped(legs: Legs, line: Sequence[Place], axis: int, lift: int) -> Iterator[Member]:
    """A system's ledgers are level, so under a slope they step. A diagonal passes their force across each step."""
    for pair in pairwise(line):
        (start, end), (first, second) = map(legs.grid.name, pair), (legs.ledgers[place][lift] for place in pair)
        keys: dict[str, Any] = {"start": start, "end": end, "lift": lift}
        yield Member(kind="transom" if axis else "ledger", name=f"{start}/L{lift}", level=min(first, second), **keys)
        if first != second:
            name, side = f"{'frame' if axis else 'row'}/{start}/L{lift}/step", -TWO_WAY_PLANE if axis else TWO_WAY_PLANE
            yield Member(kind="brace", name=name, level=first, end_level=second, side=side, set_back=_SET_BACK, **keys)


def _lacing(legs: Legs, axis: int, lift: int) -> Iterator[Member]:
    earlier: tuple[str, ...] = ()
    for line in legs.grid.lines(axis):
        levels, start = [legs.ledgers[place][lift] for place in line], legs.grid.name(line[0])
        slopes = max(levels) - min(levels) > 1e-6
        keys: dict[str, Any] = {}
        if legs.sizes.is_modular and slopes:
            yield from _stepped(legs, line, axis, lift)
            continue
        if not legs.sizes.is_modular:
            keys |= {"side": -COUPLER_OFFSET if axis else COUPLER_OFFSET, "rise": (axis - 0.5) * COUPLER_OFFSET}
            keys |= {"jointed": True, "staggered_from": earlier} | (
                {"end_level": levels[-1], "coupler": "swivel"} if slopes else {}
            )
        earlier = (f"{start}/L{lift}",)
        yield Member(
            kind="transom" if axis else "ledger",
            name=earlier[0],
            start=start,
            end=legs.grid.name(line[-1]),
            level=levels[0],
            lift=lift,
            **keys,
        )


def layout_of(legs: Legs, timbers: int) -> Layout:
    """The legs with their jacks, ledgers and transoms."""
    grid, angle = legs.grid, legs.grid.keys.rotation
    layout = Layout(
        runs=[grid.run(legs.ledgers[grid.places[0]][1:])],
        bays=grid.numbered_bays(),
        details=Details(joints_above=0.0),
        is_prescribed=False,
    )
    for i, j in grid.places:
        name, earlier = grid.name((i, j)), tuple(grid.name(at) for at in ((i - 1, j), (i, j - 1)) if at in legs.tops)
        layout.standards.append(
            Standard(name=name, at=grid.point(*grid.at((i, j)), 0)[:2], top=legs.tops[i, j], staggered_from=earlier)
        )
        layout.supports.append(
            Base(type="base", standards=(name,), direction=angle, jack=legs.base_jack, foot=legs.foot, timbers=timbers)
        )
        layout.supports.append(Forkhead(type="forkhead", standards=(name,), level=legs.heads[i, j], direction=angle))
    layout.members = [
        member for lift in range(legs.lifts + 1) for axis in (0, 1) for member in _lacing(legs, axis, lift)
    ]
    return layout
