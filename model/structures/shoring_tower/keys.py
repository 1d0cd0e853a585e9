"""The keys of a load-bearing tower."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ...briefs import ShoringBay, TowerBrief
from ...keys import Count, Name, Number, Numeric, PlacedStructure, SystemCode, key

MOST_LIFTS = 20


class _Shape(PlacedStructure):
    name: Name = key("Shoring tower", "Name", "Starts the id of each of its components.")
    system: SystemCode = key("ring", "System", "Its code in the catalogue, such as ring or cup.")
    length: ShoringBay = key(..., "Length", "Along x, between the legs.", "m")
    width: ShoringBay = key(..., "Width", "Along y, between the legs.", "m")
    lifts: tuple[Annotated[float, Field(ge=0.5, le=3.0), Numeric], ...] = key(
        ..., "Lift heights", "Between levels of ledgers.", "m", min_length=1, max_length=MOST_LIFTS
    )
    unbraced_lifts: tuple[Count, ...] = key((), "Lifts without diagonals", "Counted from 1.")
    base_jack: Number | None = key(None, "Base jack extension", "Left out, it is fully out.", "m", ge=0.05, le=0.58)
    head_jack: Number | None = key(None, "Head jack extension", "Left out, it is fully out.", "m", ge=0.05, le=0.58)

    @model_validator(mode="after")
    def _has_those_lifts(self) -> Self:
        if wrong := [lift for lift in self.unbraced_lifts if not 1 <= lift <= len(self.lifts)]:
            raise ValueError(
                f"'unbraced_lifts' names lift {wrong[0]}, but the lifts are numbered 1 to {len(self.lifts)}"
            )
        return self


class ShoringTower(TowerBrief, _Shape):
    """Four legs with jacks, under a load that is given or found."""

    @property
    def is_shoring(self) -> bool:
        return True
