"""The keys of a birdcage."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ...keys import Name, Numeric, key
from ...layout.sizes import LEAST_LADDER_BAY
from ..on_a_grid.keys import OnAGrid

LEAST_BAY, LONGEST_BAY = 1.0, 3.0
_Bay = Annotated[float, Field(ge=LEAST_BAY, le=LONGEST_BAY), Numeric]


class Birdcage(OnAGrid):
    name: Name = key("Birdcage", "Name", "Starts the id of each of its components.")
    bays_x: tuple[_Bay, ...] = key(..., "Bays along x", "The way the boards run.", "m", min_length=1, max_length=30)
    bays_y: tuple[_Bay, ...] = key(..., "Bays along y", "The way the transoms run.", "m", min_length=1, max_length=30)

    @model_validator(mode="after")
    def _has_a_ladder_bay(self) -> Self:
        if self.bays_x[0] < LEAST_LADDER_BAY:
            raise ValueError(f"the first of 'bays_x' holds the ladders; make it at least {LEAST_LADDER_BAY} m")
        return self
