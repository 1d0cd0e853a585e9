"""The keys of a load-bearing tower."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ...briefs import ShoringBay, TowerBrief
from ...keys import Count, Name, Number, Numeric, Placed, StructureKeys, SystemCode, key

MOST_LIFTS = 20


class _Shape(Placed, StructureKeys):
    name: Name = key("Shoring tower", "Name", "Starts the id of each of its components.")
    system: SystemCode = key("ring", "System", "Its code in the catalogue, such as ring or cup.")
    length: ShoringBay = key(..., "Length", "Along x: one of the ring ledgers' lengths.", "m")
    width: ShoringBay = key(..., "Width", "Along y: one of the ring ledgers' lengths.", "m")
    lifts: tuple[Annotated[float, Field(ge=0.5, le=3.0), Numeric], ...] = key(
        ..., "Lift heights", "Between levels of ledgers, in steps of 0.5 m.", "m", min_length=1, max_length=MOST_LIFTS
    )
    unbraced_lifts: tuple[Count, ...] = key((), "Lifts without diagonals", "Counted from 1.")
    base_jack: Number | None = key(None, "Base jack extension", "Left out, it is fully out.", "m", ge=0.05, le=0.58)
    head_jack: Number | None = key(None, "Head jack extension", "Left out, it is fully out.", "m", ge=0.05, le=0.58)

    @model_validator(mode="after")
    def _has_those_lifts(self) -> Self:
        if any(abs(2 * lift - round(2 * lift)) > 1e-6 for lift in self.lifts):
            raise ValueError("rosettes are 0.5 m apart; make each of 'lifts' a multiple of that")
        if wrong := [lift for lift in self.unbraced_lifts if not 1 <= lift <= len(self.lifts)]:
            raise ValueError(
                f"'unbraced_lifts' names lift {wrong[0]}, but the lifts are numbered 1 to {len(self.lifts)}"
            )
        return self


class ShoringTower(TowerBrief, _Shape):
    """Four legs with jacks, under a load that is given or found."""
