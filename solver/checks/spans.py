"""The spans of a tube or a board between the places where it is held."""

from collections.abc import Sequence
from itertools import pairwise

from ...model.assembly import Component
from ..idealise.connections import Hold
from ..idealise.lines import Fixing
from ..idealise.load_path import stations_of


def distinct(fixings: Sequence[Fixing]) -> list[Fixing]:
    """One for each place along a line."""
    kept: list[Fixing] = []
    for fixing in fixings:
        if not kept or fixing.station - kept[-1].station > 0.01:
            kept.append(fixing)
    return kept


def span_and_overhang(part: Component, holds: Sequence[Hold]) -> tuple[float, float]:
    """The longest of each."""
    stations = sorted(stations_of(part, [hold.at for hold in holds]))
    if len(stations) < 2:
        return part.length, part.length
    return max(second - first for first, second in pairwise(stations)), max(
        stations[0], part.length - stations[-1], 0.0
    )
