"""What can be added to a façade at one of its bays, and the openings in its wall."""

from typing import Annotated, Literal, Self

from pydantic import model_validator

from ...keys import HIGHEST, Count, LowerCase, Number, Ordinal, Table, key

NARROWEST_LOADING_BAY, NARROWEST_STAIR_BAY = 1.0, 1.4
_BAY = "Counted from 1 along the whole wall."


class WallOpening(Table):
    start: Number = key(..., "From", "Its distance along the whole wall.", "m", ge=0)
    end: Number = key(..., "To", "Its distance along the whole wall.", "m", gt=0)
    bottom: Number = key(0.0, "Sill level", "Above the level from which the lifts are measured.", "m", ge=0, le=HIGHEST)
    top: Number = key(..., "Head level", "Above the level from which the lifts are measured.", "m", gt=0, le=HIGHEST)
    closed: bool = key(False, "Glazed or boarded", "A closed opening only bars ties. Nobody can fall through it.")

    @model_validator(mode="after")
    def _has_a_size(self) -> Self:
        if self.end <= self.start or self.top <= self.bottom:
            raise ValueError("has no size; 'end' must be more than 'start', and 'top' more than 'bottom'")
        return self


class LoadingBay(Table):
    bay: Count = key(..., "Bay", _BAY, ge=1)
    lifts: tuple[Ordinal, ...] = key((), "Lifts", "Those with a platform. Left out, the highest deck of the bay.")
    load_class: Count = key(4, "Load class", "Of its platforms (EN 12811-1 Table 3).", ge=1, le=6)
    depth: Number = key(2.0, "Depth", "How far it stands out from the outer standards.", "m", ge=1.0, le=4.8)


class Bridge(Table):
    bay: Count = key(..., "First bay", _BAY, ge=1)
    bays: Count = key(2, "Bays spanned", "The standards between them stand on the beams.", ge=2, le=8)
    lift: Count = key(1, "Lift", "The beams go under this lift.", ge=1)
    beam: str = key("lattice-450", "Beam", "Its code in the catalogue.")
    plan_braced: bool = key(False, "Braced in plan", "Diagonals between the top chords, which the beams' rating needs.")


class StairTower(Table):
    bay: Count = key(..., "Bay", _BAY, ge=1)


class Buttress(Table):
    bay: Count = key(..., "Bay", _BAY, ge=1)
    side: Annotated[Literal["start", "end"], LowerCase] = key("start", "Side", "The end of the bay that it holds.")
    lift: Count = key(2, "Up to lift", "The highest lift that it holds.", ge=1)
    reach: Number = key(1.5, "Reach", "How far its foot stands out from the outer standards.", "m", ge=0.8, le=4.0)
