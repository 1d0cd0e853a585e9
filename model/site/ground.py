"""The level of the ground along a wall."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import InputError

# Half a sole board, and the most that can be dug or packed level under one.
_HALF_SOLE, _UNEVEN = 0.225, 0.25


@dataclass(frozen=True)
class Ground:
    name: str  # of the structure
    profile: Sequence[tuple[float, float]]  # distance along the whole wall, and level

    def at(self, distance: float) -> float:
        distances, levels = np.transpose(self.profile or [(0.0, 0.0)])
        return round(float(np.interp(distance, distances, levels)), 5)

    def between(self, start: float, end: float) -> tuple[tuple[float, float], ...]:
        """That part of the profile, measured from `start`."""
        if not self.profile:
            return ()
        inside = ((distance - start, level) for distance, level in self.profile if start < distance < end)
        return ((0.0, self.at(start)), *inside, (end - start, self.at(end)))

    def highest(self, start: float, end: float) -> float:
        return max((level for _, level in self.between(start, end)), default=0.0)

    def under_a_base(self, distance: float) -> float:
        levels = [level for _, level in self.between(distance - _HALF_SOLE, distance + _HALF_SOLE)]
        if levels and max(levels) - min(levels) > _UNEVEN:
            raise InputError(
                f"{self.name}: ground: a pair of standards would stand on the edge of a step or a bank, "
                f"{distance:.2f} m along the wall. Move it with 'bays' or 'max_bay'."
            )
        return self.at(distance)
