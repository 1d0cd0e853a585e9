"""Single changes that the user makes by hand, applied in order on top of the generated layout."""

import math
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from ..keys import LowerCase, Numeric, SpacePoint, Table, key

TubeKind = Literal["standard", "ledger", "transom", "brace", "guardrail"]
_Force = Annotated[float, Field(ge=-1000, le=1000), Numeric]


def _downward(value: Any) -> Any:
    return (0.0, 0.0, -value) if isinstance(value, int | float) and not isinstance(value, bool) else value


class Remove(Table):
    action: Literal["remove"]
    component: str = key(..., "Component", "The id of the component to take away. Its fittings go with it.")


class AddTube(Table):
    action: Literal["add-tube"]
    structure: str = key(..., "Structure", "The name of the structure that it is added to.")
    start: SpacePoint = key(..., "From", "On or near a tube. It is coupled to the tubes that it meets.", "m")
    end: SpacePoint = key(..., "To", "On or near another tube.", "m")
    kind: Annotated[TubeKind, LowerCase] | None = key(
        None, "Kind", "Left out, it is a standard, a ledger, a transom or a brace by its direction."
    )

    @model_validator(mode="after")
    def _has_a_length(self) -> Self:
        if math.dist(self.start, self.end) < 0.2:
            raise ValueError("'start' and 'end' must be at least 0.2 m apart")
        return self


class AddTie(Table):
    action: Literal["add-tie"]
    structure: str = key(..., "Structure", "The name of the structure that it is added to.")
    at: SpacePoint = key(..., "At", "The tie goes at this level, on the nearest standards.", "m")


class MoveTie(Table):
    action: Literal["move-tie"]
    component: str = key(..., "Tie", "The id of the tie, or of its anchor. It keeps its id.")
    at: SpacePoint = key(..., "To", "The tie goes at this level, on the nearest standards.", "m")


class ChangeItem(Table):
    action: Literal["change-item"]
    component: str = key(..., "Component", "The id of the component to change.")
    item: str = key(..., "Item", "The code of a catalogue item of the same sort.")


class AddLoad(Table):
    action: Literal["add-load"]
    component: str = key(..., "Component", "The id of the tube that carries it.")
    at: SpacePoint | None = key(None, "At", "Where it acts, on or beside the tube. Left out, the middle.", "m")
    force: Annotated[tuple[_Force, _Force, _Force], BeforeValidator(_downward)] = key(
        ..., "Force", "Unfactored, along x, y and z, with z up. A single number is a weight.", "kN"
    )
    permanent: bool = key(False, "Permanent", "Always there. Otherwise it is an imposed load, which may be absent.")


Edit = Annotated[Remove | AddTube | AddTie | MoveTie | ChangeItem | AddLoad, Field(discriminator="action")]
