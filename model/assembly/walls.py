"""The walls that a scaffold stands against."""

import math
from dataclasses import dataclass

from .component import PlanPoint

# A wall that is more opening than wall stops no fall (assumed).
LEAST_GUARDING_SOLIDITY = 0.5


@dataclass(frozen=True)
class Opening:
    """A window or a door, where no tie can go. Unless it is closed, a deck beside it has an open edge."""

    start: float  # distances from the start of its Wall
    end: float
    bottom: float  # levels
    top: float
    closed: bool = False  # glazed or boarded, so that neither a person nor the wind passes


@dataclass(frozen=True)
class Wall:
    """One straight stretch. The scaffold is on its right-hand side."""

    start: PlanPoint
    end: PlanPoint
    height: float | None  # the level of its top; None is as high as the scaffold
    solidity: float | None
    openings: tuple[Opening, ...] = ()

    @property
    def along(self) -> PlanPoint:
        """A unit vector."""
        length = math.dist(self.start, self.end)
        return ((self.end[0] - self.start[0]) / length, (self.end[1] - self.start[1]) / length)

    def guards_to(self, level: float) -> bool:
        """Whether it can stop a fall up to a level."""
        is_high_enough = self.height is None or self.height >= level - 1e-6
        return is_high_enough and (self.solidity is None or self.solidity >= LEAST_GUARDING_SOLIDITY)
