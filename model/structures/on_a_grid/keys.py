"""The keys that towers and birdcages share: scaffolds on a rectangular grid of standards."""

from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from ...keys import (
    Count,
    Distance,
    Level,
    Number,
    Numeric,
    PlacedStructure,
    key,
)
from ..common_keys import TRANSOM_SPACING

# A lower lift leaves no room for a ladder above the landing.
LEAST_LIFT = 1.5
MOST_LIFTS = 30
_Lift = Annotated[float, Field(ge=LEAST_LIFT, le=3.0), Numeric]


class OnAGrid(PlacedStructure):
    lifts: tuple[_Lift, ...] = key(
        ..., "Lift heights", "From the ground up. The top lift is decked.", "m", min_length=1, max_length=MOST_LIFTS
    )
    ground: tuple[tuple[Distance, Level], ...] = key(
        (), "Ground profile", "Pairs of a distance along x and a level. Lifts are measured from level 0.", "m"
    )
    load_class: Count = key(2, "Load class", "EN 12811-1 Table 3. Class 2 is light duty.", ge=1, le=6)
    transom_spacing: Number | None = TRANSOM_SPACING
    kentledge: Number | None = key(
        None, "Kentledge", "Blocks under the standards. Left out, it is sized for the wind.", "kg", ge=0, le=100000
    )

    @model_validator(mode="after")
    def _stands_on_its_ground(self) -> Self:
        if any(second[0] < first[0] for first, second in pairwise(self.ground)):
            raise ValueError("the distances in 'ground' must rise; give its points in order along x")
        return self
