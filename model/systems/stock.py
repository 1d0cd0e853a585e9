"""Making up lengths from stock."""

import math
from bisect import bisect_left
from collections.abc import Callable, Collection, Sequence
from heapq import heappop, heappush

from ..catalogue import FOOT, Item
from ..errors import InputError

_SLACK = 1e-6
# A cost for `make_up`, in pieces, that is paid only when there is no other way.
FORBIDDEN = 1000.0
_CUTTING = 20.0
# Lengths that share no step, as feet and metres do not, give countless places for a joint. Once there are this many
# in view, only the cheapest way into each stretch of _NEARBY tenths of a millimetre is followed.
_MOST_PLACES = 700
_NEARBY = 1000
# Closer than the room between two couplers that a sleeve needs.
_CUT_STEP = FOOT / 4


def stock_length(item: Item, needed: float) -> float:
    """The shortest stock length that is long enough."""
    needed -= _SLACK
    fitting = [length for length in item.stock if length >= needed]
    if not fitting:
        raise InputError(
            f"no '{item.name}' in stock is {needed:.2f} m long. Shorten the bay or the lift, or stock a longer one."
        )
    return min(fitting)


def cut_lengths(stock: Sequence[float]) -> frozenset[float]:
    """Lengths at close steps from half the shortest to the longest, for a yard whose few lengths do not suit."""
    counts = range(math.ceil(min(stock) / 2 / _CUT_STEP), math.floor(max(stock) / _CUT_STEP))
    return frozenset(round(count * _CUT_STEP, 4) for count in counts).difference(stock)


def make_up(
    lengths: Sequence[float],
    needed: float,
    supports: Sequence[float],
    joint_cost: Callable[[float], float],
    cuts: Collection[float] = (),
) -> tuple[float, ...]:
    """Stock lengths that reach `needed` end to end, at the least cost of joints, pieces and waste.

    Each piece costs 1, or far more if it does not cross two `supports`. Each joint costs `joint_cost(position)`.
    `cuts` are other lengths that may be cut from stock, at a further cost.
    """
    # Positions in tenths of a millimetre, so that equal sums meet.
    steps, goal = sorted((round(length * 1e4), length) for length in (*lengths, *cuts)), (needed - _SLACK) * 1e4
    best: dict[int, tuple[float, tuple[float, ...]]] = {0: (0.0, ())}
    finished: tuple[float, tuple[float, ...]] = (math.inf, ())
    marks, crowded = [0], False
    while marks:
        mark = heappop(marks)
        cost, pieces = best.pop(mark)
        crowded = crowded or len(marks) > _MOST_PLACES
        while crowded and marks and marks[0] // _NEARBY == mark // _NEARBY:
            other = heappop(marks)
            if best[other][0] < cost:
                mark, (cost, pieces) = other, best[other]
            del best[other]
        cost += 1 + (joint_cost(mark / 1e4) if mark else 0.0)
        second = bisect_left(supports, mark / 1e4) + 1
        held = supports[second] * 1e4 if second < len(supports) else math.inf
        for step, length in steps:
            reach = mark + step
            total = cost if reach >= held else cost + FORBIDDEN
            if length in cuts:
                total += _CUTTING
            if reach >= goal:
                finished = min(finished, (round(total + 2e-4 * (reach - goal), 4), (*pieces, length)))
                break
            if reach not in best:
                heappush(marks, reach)
            if reach not in best or total < best[reach][0] - _SLACK:
                best[reach] = (total, (*pieces, length))
    return finished[1]
