"""The keys of an access tower."""

from typing import Self

from pydantic import model_validator

from ...keys import Count, Name, Number, key
from ..common_keys import TIE_CAPACITY, TIE_SHEAR_CAPACITY
from ..on_a_grid.keys import OnAGrid

LEAST_LENGTH, LEAST_WIDTH, LONGEST_SIDE = 1.8, 1.0, 3.0


class Tower(OnAGrid):
    name: Name = key("Tower", "Name", "Starts the id of each of its components.")
    length: Number = key(
        ..., "Length", "Between the standards along x, the way the boards run.", "m", ge=LEAST_LENGTH, le=LONGEST_SIDE
    )
    width: Number = key(
        ..., "Width", "Between the standards along y, adjusted to whole boards.", "m", ge=LEAST_WIDTH, le=LONGEST_SIDE
    )
    decked: tuple[Count, ...] = key((), "Other working lifts", "Counted from 1. The rest are ladder landings.")
    tie_every_lifts: Count = key(
        0, "Ties every … lifts", "To a wall beyond the far side in y. 0 means free-standing.", ge=0, le=30
    )
    wall_gap: Number = key(
        0.3, "Gap to the wall", "Of a tied tower, from the face of its standards.", "m", ge=0.2, le=1.5
    )
    tie_capacity: Number = TIE_CAPACITY
    tie_shear_capacity: Number | None = TIE_SHEAR_CAPACITY

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        for lift in self.decked:
            if not 1 <= lift <= len(self.lifts):
                raise ValueError(f"'decked' names lift {lift}, but the lifts are numbered 1 to {len(self.lifts)}")
        if self.kentledge and self.tie_every_lifts and self.wall_gap < 0.4:
            raise ValueError("the kentledge blocks need a 'wall_gap' of at least 0.4 m; widen it or leave them out")
        return self
