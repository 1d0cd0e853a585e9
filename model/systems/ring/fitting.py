"""Chooses the fixed bay lengths that follow a wall best."""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from ...assembly import PlanPoint
from ...errors import InputError
from ...structures.facade.corners import Line, Offsets, is_closed, set_steps, straight_lines
from ...structures.facade.keys import Facade

# How many bays it is worth adding to come a metre nearer: at a free end, and where a corner sets the next run's gap.
_AT_AN_END, _AT_A_CORNER = 4.0, 60.0
# The gap to the wall that a corner may leave the next run with: the least, and the most over what was asked for.
_LEAST_GAP, _MOST_WIDENING = 0.15, 0.4
# Any further past the end of the wall, and the last pair of standards could not be tied.
_PAST_THE_END = 0.02
# A closed wall is fitted by trial: so many choices for each run, and so many tries in all.
_CHOICES, _TRIES = 8, 3000
# A short run that stands alone needs two bays this long for its ladders.
_LADDER_BAY = 1.2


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


def _given(facade: Facade, run: int, corners: Sequence[bool], width: float, stock: Sequence[float]) -> list[float]:
    """The bays that the user has set, without the corner bays."""
    bays = list(facade.bays[run]) if facade.bays else []
    if wrong := [bay for bay in bays if all(abs(bay - each) > 0.005 for each in stock)]:
        lengths = ", ".join(f"{each:g}" for each in stock)
        raise InputError(f"{facade.name}: bays: the ring system has no bay of {wrong[0]:g} m. Use {lengths}.")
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


def _next_run(
    facade: Facade, line: Line, fit: _Fit, offsets: Offsets, stock: tuple[float, ...], usable: tuple[float, ...]
) -> Iterator[_Fit]:
    """The ways to go on by one run, the best first."""
    run, width, closed = len(fit.bays), round(offsets[1] - offsets[0], 6), is_closed(facade)
    (x, y), (to_x, to_y), (dx, dy) = fit.wall[-1], facade.wall[run + 1], line.along
    widening = max(fit.widening, (x - to_x) * dy - (y - to_y) * dx)
    ends = [end for end in (0, 1) if run == line.runs[-end] and line.laps(end)]
    # The bays go on past an outside corner to the inner row, and stop short of an inside one at the outer row.
    beyond = sum(offsets[0] if line.is_outside(end) else -offsets[1] for end in ends)
    corners = [end in ends and line.runs_through(end) for end in (0, 1)]
    given = _given(facade, run, corners, width, stock)
    left = round((to_x - x) * dx + (to_y - y) * dy + beyond - sum(given), 5)
    # The first run of an open wall can take up its misfit at its free end.
    slides, nearer = not closed and run == 0 and 1 in ends, facade.wall_gap - _LEAST_GAP
    if closed and run >= len(facade.wall) - 3:
        weight, misfit = 0.0, (0.0, 0.0)
    elif slides or 1 not in ends:
        weight, misfit = _AT_AN_END, (-min(usable), _PAST_THE_END if left > min(usable) else min(usable) / 2)
    else:
        weight, misfit = _AT_A_CORNER, (-nearer, _MOST_WIDENING) if line.is_outside(1) else (-_MOST_WIDENING, nearer)
    if given and weight == _AT_AN_END and abs(left) < min(usable):
        misfit = (-left, -left)
    for chosen in (
        (*given, *each) for each in bays_near(left, usable, weight, misfit, len(facade.wall) == 2) if given or each
    ):
        length = sum(chosen) - beyond
        wall = (*fit.wall, (x + length * dx, y + length * dy))
        if slides:
            wall = ((to_x - length * dx, to_y - length * dy), (to_x, to_y))
        yield _Fit(wall, (*fit.bays, (*[width] * corners[0], *chosen, *[width] * corners[1])), widening)


def fitted(facade: Facade, offsets: Offsets, stock: tuple[float, ...], longest: float) -> tuple[Facade, float]:
    """The façade with its bays chosen and its wall line moved to suit them, and the most that this widens the gap."""
    lines = straight_lines(facade)
    if any(abs(turn or 0.0) not in (0.0, 90.0) for line in lines for turn in line.turns):
        raise InputError(f"{facade.name}: wall: the ring system turns only square corners. Use tube and coupler.")
    set_steps(facade, lines, offsets)
    usable, runs = tuple(each for each in stock if each <= longest + 1e-6), len(facade.wall) - 1
    if not usable:
        raise InputError(f"{facade.name}: max_bay: no ring deck this short carries the load class. Make it longer.")
    line_of, waiting, stuck = {run: line for line in lines for run in line.runs}, [_Fit((facade.wall[0],))], 0
    for _ in range(_TRIES + runs):
        if not waiting:
            break
        fit = waiting.pop()
        if len(fit.bays) == runs:
            wall = (*fit.wall[:-1], fit.wall[0 if is_closed(facade) else -1])
            return facade.model_copy(update={"wall": wall, "bays": fit.bays}), round(fit.widening, 5)
        stuck = max(stuck, len(fit.bays))
        waiting += reversed(list(_next_run(facade, line_of[len(fit.bays)], fit, offsets, stock, usable)))
    raise InputError(
        f"{facade.name}: wall: no ring bays fit stretch {stuck + 1}. Change its length, 'bays' or "
        "'wall_gap', leave a closed wall open, or use tube and coupler."
    )
