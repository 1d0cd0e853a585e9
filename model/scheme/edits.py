"""Single changes that the user makes by hand, applied in order on top of the generated layout."""

import math
import re
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, TypeAdapter, model_validator

from ..keys import LowerCase, Name, Number, Numeric, SpacePoint, Table, Weight, key

TubeKind = Literal["standard", "ledger", "transom", "brace", "guardrail"]
_Offset = Annotated[float, Field(ge=-50, le=50), Numeric]
SHORTEST_TUBE = 0.2


def _names_a_node(name: str) -> str:
    if not re.fullmatch(r".+/L\d+", name):
        raise ValueError(f"'{name[:60]}' is not the name of a node; give a standard and a lift, as in 'B3/L2'")
    return name


NodeName = Annotated[str, AfterValidator(_names_a_node)]


class BesideNode(Table):
    """A place on a member, or near a node."""

    node: NodeName = key(..., "Node", "A standard and a lift, such as B3/L2.")
    toward: NodeName | None = key(None, "Toward", "The node at the other end of the member.")
    share: Number = key(0.5, "Share", "Of the way toward that node.", ge=0, le=1)
    offset: tuple[_Offset, _Offset, _Offset] = key((0.0, 0.0, 0.0), "Offset", "Along the run, outward and up.", "m")
    on_ground: bool = key(False, "On the ground", "At the level of the ground, below the place.")

    @model_validator(mode="after")
    def _uses_every_key(self) -> Self:
        if "share" in self.model_fields_set and not self.toward:
            raise ValueError("'share' is of the way to another node; name that node in 'toward'")
        if self.on_ground and self.offset[2]:
            raise ValueError("'on_ground' sets the level; make the last number of 'offset' 0")
        return self


_POINT, _NODE = TypeAdapter(SpacePoint), TypeAdapter(NodeName)


def _in_its_own_form(value: Any) -> Any:
    """So that a fault is explained once, for the form that was meant."""
    if isinstance(value, dict | BesideNode):
        return BesideNode.model_validate(value)
    return (_NODE if isinstance(value, str) else _POINT).validate_python(value)


Place = Annotated[SpacePoint | str | BesideNode, BeforeValidator(_in_its_own_form)]


class Remove(Table):
    action: Literal["remove"]
    component: str = key(..., "Component", "The id of the component to take away. Its fittings go with it.")


class AddTube(Table):
    action: Literal["add-tube"]
    structure: str = key(..., "Structure", "The name of the structure that it is added to.")
    start: Place = key(..., "From", "On or near a tube. It is coupled to the tubes that it meets.", "m")
    end: Place = key(..., "To", "On or near another tube.", "m")
    kind: Annotated[TubeKind, LowerCase] | None = key(
        None, "Kind", "Left out, it is a standard, a ledger, a transom or a brace by its direction."
    )
    label: Name | None = key(None, "Label", "The end of its id. Left out, it is made from its ends as they are given.")

    @model_validator(mode="after")
    def _has_a_length(self) -> Self:
        points = list(points_in(self).values())
        if self.start == self.end or (len(points) == 2 and math.dist(*points) < SHORTEST_TUBE):
            raise ValueError(f"'start' and 'end' must be at least {SHORTEST_TUBE:g} m apart")
        return self


class AddTie(Table):
    action: Literal["add-tie"]
    structure: str = key(..., "Structure", "The name of the structure that it is added to.")
    at: Place = key(..., "At", "The tie goes at this level, on the nearest standards.", "m")
    label: Name | None = key(None, "Label", "The end of its id. Left out, it is made from its place as it is given.")


class MoveTie(Table):
    action: Literal["move-tie"]
    component: str = key(..., "Tie", "The id of the tie, or of its anchor. It keeps its id.")
    at: Place = key(..., "To", "The tie goes at this level, on the nearest standards.", "m")


class ChangeItem(Table):
    action: Literal["change-item"]
    component: str = key(..., "Component", "The id of the component to change.")
    item: str = key(..., "Item", "The code of a catalogue item of the same sort.")


class AddLoad(Table):
    action: Literal["add-load"]
    component: str = key(..., "Component", "The id of the tube that carries it.")
    at: Place | None = key(None, "At", "Where it acts, on or beside the tube. Left out, the middle.", "m")
    force: Weight = key(..., "Force", "Unfactored, along x, y and z, with z up. A single number is a weight.", "kN")
    permanent: bool = key(False, "Permanent", "Always there. Otherwise it is an imposed load, which may be absent.")


Edit = Annotated[Remove | AddTube | AddTie | MoveTie | ChangeItem | AddLoad, Field(discriminator="action")]
PLACE_KEYS = ("start", "end", "at")


def owner_of(edit: Edit) -> str:
    """The name of the structure that it changes."""
    return edit.structure if isinstance(edit, AddTube | AddTie) else edit.component.partition("/")[0]


def points_in(edit: Edit) -> dict[str, tuple[float, float, float]]:
    """Those of its places that are plain points, by their keys."""
    return {name: place for name, place in edit if name in PLACE_KEYS and isinstance(place, tuple)}
