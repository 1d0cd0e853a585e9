"""Chooses the fixed bay lengths that follow a wall best."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from ...assembly import PlanPoint
from ...layout.sizes import Sizes
from ...layout.sizing import USUAL_BAY, Platform
from .additions import NARROWEST_LOADING_BAY, NARROWEST_STAIR_BAY
from .corners import Line, Offsets, is_closed, set_steps, straight_lines
from .keys import Facade

# How many bays it is worth adding to come a metre nearer: at a free end, and where a corner sets the next run's gap.
AT_AN_END, _AT_A_CORNER = 4.0, 60.0
# The gap to the wall that a corner may leave the next run with: the least, and the most over what was asked for.
_LEAST_GAP, _MOST_WIDENING = 0.15, 0.4
# Any further past the end of the wall, and the last pair of standards could not be tied.
_PAST_THE_END = 0.02
# A closed wall is fitted by trial: so many choices for each run, and so many tries in all.
_CHOICES, _TRIES = 8, 3000
# A short run that stands alone needs two bays this long for its ladders.
_LADDER_BAY = 1.2
# A typed bay is one of the system's if it is this near it.
_TYPED = 0.005
# A loading bay has the shortest of the system's bays that leaves this much between its sole boards' centres.
_SHORTEST_LOADING_BAY = 0.6
# By how much each inside board adds to the moment at the inner end of a transom (assumed, for a first figure).
_FOR_AN_INSIDE_BOARD = 0.18


@lru_cache(maxsize=256)
def bays_near(
    length: float, stock: tuple[float, ...], weight: float, misfit: Offsets, alone: bool
) -> list[tuple[float, ...]]:
    """The ways to come within `misfit` of a length, the best first. A metre of misfit counts as `weight` bays."""
    steps, goal = sorted(round(each * 1000) for each in stock), round(length * 1000)
    least, most = (goal + round(each * 1000) for each in misfit)
    # The fewest bays that make each sum, the most even of those, and the last of them.
    best: dict[int, tuple[int, int, int]] = {0: (0, 0, 0)}
    for total in range(0, most, math.gcd(*steps)):
        for step in steps if total in best else ():
            count, squares, _ = best[total]
            choice = (count + 1, squares + step**2, step)
            best[total + step] = min(best.get(total + step, choice), choice)
    ways = []
    for whole in (each for each in best if least <= each <= most):
        bays, total = [], whole
        while total:
            bays.append(best[total][2] / 1000)
            total -= best[total][2]
        cramped = alone and len(bays) < 3 and sum(bay >= _LADDER_BAY for bay in bays) < 2
        ways.append((len(bays) + 2 * cramped + weight * abs(whole - goal) / 1000, tuple(sorted(bays, reverse=True))))
    return [bays for _, bays in sorted(ways)[:_CHOICES]]


def usable_bays(facade: Facade, sizes: Sizes) -> tuple[float, ...]:
    """Those that are no longer than is asked or usual, and whose decks carry the load class. Else the shortest."""
    usual = dict(enumerate(sizes.usual_bays, 1)).get(facade.load_class, USUAL_BAY[facade.load_class])
    usual /= 1 + _FOR_AN_INSIDE_BOARD * facade.inside_boards
    strong = [bay for bay, load_class in sizes.deck_classes.items() if load_class >= facade.load_class]
    longest = min(facade.max_bay or usual, max(strong, default=0.0))
    return tuple(bay for bay in sizes.deck_classes if bay <= longest + 1e-6) or (min(sizes.bays),)


def loading_bay_length(sizes: Sizes) -> float:
    """Of the system's bays that stand out from the façade."""
    return min((bay for bay in sizes.bays if bay >= _SHORTEST_LOADING_BAY), default=max(sizes.bays))


def _wanted(facade: Facade, sizes: Sizes) -> dict[int, float]:
    """The length of each bay that something stands out from, by its number."""
    wanted = {
        each.bay: min((bay for bay in sizes.bays if bay >= NARROWEST_STAIR_BAY), default=0.0)
        for each in facade.stair_towers
    }
    for each in facade.loading_bays:
        wide = [bay for bay in sizes.bays if bay >= NARROWEST_LOADING_BAY]
        widest = Platform(sizes.tube, each.load_class, 1.0).widest_at(loading_bay_length(sizes))
        wanted[each.bay] = max((bay for bay in wide if bay <= widest), default=min(wide, default=0.0))
    return {number: length for number, length in sorted(wanted.items()) if length}


def bays_for(
    facade: Facade, sizes: Sizes, length: float, first: int, weight: float, misfit: Offsets
) -> list[tuple[float, ...]]:
    """`bays_near`, with the lengths that stairs and loading bays need. `first` is the number of the first bay."""
    usable, alone, length = usable_bays(facade, sizes), len(facade.wall) == 2, round(length, 5)
    ways = bays_near(length, usable, weight, misfit, alone)
    count = len(ways[0]) if ways else math.ceil(length / max(usable))
    wanted = {number - first: bay for number, bay in _wanted(facade, sizes).items() if 0 <= number - first < count}
    if not wanted:
        return ways
    suited = []
    for others in map(list, bays_near(round(length - sum(wanted.values()), 5), usable, weight, misfit, alone)):
        for place, bay in wanted.items():
            others.insert(place, bay)
        suited.append(tuple(others))
    return suited or ways


def odd_bays(facade: Facade, sizes: Sizes) -> list[float]:
    """Those that the user has set, and that the system does not make."""
    return [bay for run in facade.bays for bay in run if all(abs(bay - each) > _TYPED for each in sizes.deck_classes)]


def _given(facade: Facade, run: int, corners: Sequence[bool], width: float, stock: Sequence[float]) -> list[float]:
    """The bays that the user has set, without the corner bays."""
    bays = list(facade.bays[run]) if facade.bays else []
    bays = [min(stock, key=lambda each: abs(each - bay)) for bay in bays]
    if corners[0] and bays[:1] == [width]:
        del bays[0]
    if corners[1] and bays[-1:] == [width]:
        del bays[-1]
    return bays


class _Fit(NamedTuple):
    """As far as it has gone: the wall line that the bays would suit, and the bays of each run."""

    wall: tuple[PlanPoint, ...]
    bays: tuple[tuple[float, ...], ...] = ()
    widening: float = 0.0


def _next_run(facade: Facade, line: Line, fit: _Fit, offsets: Offsets, sizes: Sizes) -> Iterator[_Fit]:
    """The ways to go on by one run, the best first."""
    run, width, closed = len(fit.bays), round(offsets[1] - offsets[0], 6), is_closed(facade)
    (x, y), (to_x, to_y), (dx, dy) = fit.wall[-1], facade.wall[run + 1], line.along
    widening = max(fit.widening, (x - to_x) * dy - (y - to_y) * dx)
    ends = [end for end in (0, 1) if run == line.runs[-end] and line.laps(end)]
    # The bays go on past an outside corner to the inner row, and stop short of an inside one at the outer row.
    beyond = sum(offsets[0] if line.is_outside(end) else -offsets[1] for end in ends)
    corners = [end in ends and line.runs_through(end) for end in (0, 1)]
    given, usable = _given(facade, run, corners, width, sizes.bays), usable_bays(facade, sizes)
    left = round((to_x - x) * dx + (to_y - y) * dy + beyond - sum(given), 5)
    # The first run of an open wall can take up its misfit at its free end.
    slides, nearer = not closed and run == 0 and 1 in ends, facade.wall_gap - _LEAST_GAP
    if closed and run >= len(facade.wall) - 3:
        weight, misfit = 0.0, (0.0, 0.0)
    elif slides or 1 not in ends:
        weight, misfit = AT_AN_END, (-min(usable), _PAST_THE_END if left > min(usable) else min(usable) / 2)
    else:
        weight, misfit = _AT_A_CORNER, (-nearer, _MOST_WIDENING) if line.is_outside(1) else (-_MOST_WIDENING, nearer)
    if given and weight == AT_AN_END and abs(left) < min(usable):
        misfit = (-left, -left)
    before, after = ([width] if corner else [] for corner in corners)
    first = sum(map(len, fit.bays)) + len(before) + len(given) + 1
    for chosen in ((*given, *each) for each in bays_for(facade, sizes, left, first, weight, misfit) if given or each):
        length = sum(chosen) - beyond
        wall = (*fit.wall, (x + length * dx, y + length * dy))
        if slides:
            wall = ((to_x - length * dx, to_y - length * dy), (to_x, to_y))
        yield _Fit(wall, (*fit.bays, (*before, *chosen, *after)), widening)


def fitted(facade: Facade, offsets: Offsets, sizes: Sizes) -> tuple[Facade, float] | None:
    """The façade with its bays chosen and its wall line moved to suit them, and the most that this widens the gap.

    None if the system cannot follow the wall with its own parts alone.
    """
    lines, runs = straight_lines(facade), len(facade.wall) - 1
    turns = {abs(turn or 0.0) for line in lines for turn in line.turns} - {0.0}
    # A standard belongs to one welded frame, and a bracket's deck cannot be cut short at a corner.
    possible = set() if sizes.welded_frames or facade.inside_boards else {90.0}
    if not turns <= possible or odd_bays(facade, sizes):
        return None
    set_steps(facade, lines, offsets)
    line_of = {run: line for line in lines for run in line.runs}
    waiting = [_Fit((facade.wall[0],))]
    for _ in range(_TRIES + runs):
        if not waiting:
            break
        fit = waiting.pop()
        if len(fit.bays) == runs:
            wall = (*fit.wall[:-1], fit.wall[0 if is_closed(facade) else -1])
            return facade.model_copy(update={"wall": wall, "bays": fit.bays}), round(fit.widening, 5)
        waiting += reversed(list(_next_run(facade, line_of[len(fit.bays)], fit, offsets, sizes)))
    return None
