"""Where boards butt, and where their transoms go."""

import math
from bisect import bisect_left, bisect_right, insort
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise

from ...layout.axes import Cut
from ...layout.sizes import OVERHANG

# Keeps a transom clear of a standard's couplers and of the braces.
FRAME_CLEARANCE = 0.3
_SHORTEST_BAY_WITH_A_JOINT = 0.55
Range = tuple[float, float]


def _spans(length: float, span: float) -> int:
    return math.ceil(length / span - 1e-4)


def filled_across(transoms: Sequence[Cut], edges: Range, span: float) -> list[Cut]:
    """The transoms to add so that none are more than `span` apart, anywhere between the offsets `edges`."""
    added = []
    for first, second in pairwise(sorted(transoms, key=lambda cut: cut.at(sum(edges) / 2))):
        parts = _spans(max(second.at(offset) - first.at(offset) for offset in edges), span)
        added += [
            Cut(*(a + (b - a) * part / parts for a, b in zip(first, second, strict=True))) for part in range(1, parts)
        ]
    return added


def _candidates(start: float, frames: Sequence[Range], closed: Sequence[Range], step: float) -> list[float]:
    places = set()
    for (_, left), (right, _) in pairwise(frames):
        low, high = left + FRAME_CLEARANCE + OVERHANG, right - FRAME_CLEARANCE - OVERHANG
        whole = range(math.ceil((low - start) / step - 1e-4), math.floor((high - start) / step + 1e-4) + 1)
        middle = [(left + right) / 2] if right - left > _SHORTEST_BAY_WITH_A_JOINT else []
        places |= {round(place, 6) for place in (*middle, *(start + count * step for count in whole))}
    return sorted(place for place in places if not any(low < place < high for low, high in closed))


@lru_cache(maxsize=64)
def joints_between(
    stock: tuple[float, ...], ends: Range, frames: tuple[Range, ...], closed: tuple[Range, ...], span: float
) -> tuple[float, ...] | None:
    """The stations that need the fewest transoms and the least cutting, none of them in a `closed` range.

    Each frame is the range of stations that it takes up. None if the stock boards cannot reach.
    """
    places = [ends[0], *_candidates(ends[0], frames, closed, min(stock) / 5), ends[1]]
    longest, middles = max(stock), [(low + high) / 2 for low, high in frames]
    best: list[tuple[float, int]] = [(0.0, 0)] + [(math.inf, 0)] * (len(places) - 1)
    for index, end in enumerate(places[1:], 1):
        for earlier in range(bisect_left(places, end - longest - 5e-7), index):
            start = places[earlier]
            crossed = middles[bisect_left(middles, start) : bisect_right(middles, end)]
            waste = min(length for length in stock if length > end - start - 1e-6) - (end - start)
            bearers = sorted([start + OVERHANG, *crossed, end - OVERHANG])
            transoms = 2 + sum(max(_spans(b - a, span) - 1, 0) for a, b in pairwise(bearers))
            # A board that crosses no frame would be short enough to tip.
            cost = best[earlier][0] + transoms + (0.5 + waste) * (waste > 1e-4) + 100 * (not crossed)
            best[index] = min(best[index], (round(cost, 6), earlier))
    if math.isinf(best[-1][0]):
        return None
    joints, index = [], best[-1][1]
    while index:
        joints.append(places[index])
        index = best[index][1]
    return tuple(joints[::-1])


class Lines:
    """Lines across a deck, in order along it, so that those near a place are found without looking at the rest."""

    def __init__(self, cuts: Iterable[Cut], edges: Range) -> None:
        self._cuts, self._widest = sorted(cuts), max(map(abs, edges))
        self.steepest = max((abs(cut.slope) for cut in self._cuts), default=0.0)

    def add(self, cut: Cut) -> None:
        insort(self._cuts, cut)
        self.steepest = max(self.steepest, abs(cut.slope))

    def near(self, station: float, reach: float) -> list[Cut]:
        """At least those that come within `reach` of a station, anywhere across the deck."""
        reach += 2 * self.steepest * self._widest
        return self._cuts[bisect_left(self._cuts, (station - reach,)) : bisect_right(self._cuts, (station + reach,))]
