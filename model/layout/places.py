"""Finds a layout's standards by their names, and by the lines that pass them."""

import math
from collections.abc import Sequence

import numpy as np

from ..assembly import PlanPoint, Point
from ..errors import InputError, suggest
from .elements import Deck, Line, Standard

# A centre line passes a standard, or meets another, if it comes this near in plan.
MEETS = 0.03
# A standard that is to end this far under a line does not hold it.
_TOO_SHORT = 0.15


class Places:
    def __init__(self, standards: Sequence[Standard]) -> None:
        self._standards = standards
        self._by_name = {standard.name: standard for standard in standards}
        self._points = np.array([standard.at for standard in standards]).reshape(-1, 2)
        self._passed: dict[tuple[PlanPoint, PlanPoint], list[Standard]] = {}

    def standard(self, name: str) -> Standard:
        if name not in self._by_name:
            raise InputError(f"there is no standard '{name[:60]}'. {suggest(name, list(self._by_name)[:200])}")
        return self._by_name[name]

    def at(self, place: str | PlanPoint) -> PlanPoint:
        return self.standard(place).at if isinstance(place, str) else place

    def ends(self, line: Line) -> tuple[Point, Point]:
        end_level = getattr(line, "end_level", None)
        return (*self.at(line.start), line.level), (*self.at(line.end), line.level if end_level is None else end_level)

    def between(self, start: str | PlanPoint, end: str | PlanPoint, level: float) -> list[Standard]:
        """The standards that a line passes at a level, in order. Those that it names are always among them."""
        line = (self.at(start), self.at(end))
        if line not in self._passed:
            length = math.dist(*line)
            if length < MEETS:
                raise InputError("its two ends are in the same place. Give it a length in plan.")
            dx, dy = np.subtract(line[1], line[0]) / length
            stations, offsets = ((self._points - line[0]) @ np.array([[dx, -dy], [dy, dx]])).T
            near = np.flatnonzero((np.abs(offsets) < MEETS) & (stations > -MEETS) & (stations < length + MEETS))
            self._passed[line] = [self._standards[index] for index in near[np.argsort(stations[near])]]
        return [
            standard
            for standard in self._passed[line]
            if standard.top is None or standard.top > level - _TOO_SHORT or standard.name in (start, end)
        ]

    def frames(self, deck: Deck) -> list[list[Standard]]:
        """The standards across a deck at each of its frames, from its first side, which is on its left."""
        first, second, third, fourth = deck.corners
        near, far = self.between(first, second, deck.level), self.between(fourth, third, deck.level)
        if len(near) != len(far):
            raise InputError(
                f"it has {len(near)} standards along one side and {len(far)} along the other. Divide it into decks "
                "whose standards are in pairs."
            )
        frames = [self.between(inner.name, outer.name, deck.level) for inner, outer in zip(near, far, strict=True)]
        if len({len(frame) for frame in frames}) > 1:
            raise InputError("its frames have different numbers of standards. Divide it along the rows.")
        return frames
