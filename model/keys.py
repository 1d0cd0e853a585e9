"""The building blocks of the schema. A key's title, unit and description also label it in forms and reports."""

from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from .rule_set import RuleSet

LONGEST_NAME = 200


class Table(BaseModel):
    """One table of a file: immutable, with no unknown keys."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


def key(default: Any, title: str, description: str, unit: str = "", **limits: Any) -> Any:
    """A key of a table. A default of `...` makes it required."""
    return Field(default, title=title, description=description, json_schema_extra={"unit": unit}, **limits)


def _not_a_switch(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("must be a number, not true or false")
    return value


def _name(value: Any) -> Any:
    if isinstance(value, str) and (not value.strip() or "/" in value):
        raise ValueError("must hold some text and no '/', which divides the parts of a component's id")
    if isinstance(value, str) and len(value) > LONGEST_NAME:
        raise ValueError(f"must have at most {LONGEST_NAME} characters, since it starts the id of every component")
    return value


Numeric = BeforeValidator(_not_a_switch)
LowerCase = BeforeValidator(lambda value: value.strip().lower() if isinstance(value, str) else value)
UpperCase = BeforeValidator(lambda value: value.strip().upper() if isinstance(value, str) else value)

Number = Annotated[float, Numeric]
Count = Annotated[int, Numeric]
Name = Annotated[str, BeforeValidator(_name)]
# Wide enough for national grid coordinates.
Coordinate = Annotated[float, Field(ge=-2e7, le=2e7), Numeric]
PlanPoint = tuple[Coordinate, Coordinate]
SpacePoint = tuple[Coordinate, Coordinate, Coordinate]


def tagged_in_any_case(tag: str) -> BeforeValidator:
    """For a list of tables of several sorts, which the key `tag` tells apart."""

    def lowered(table: Any) -> Any:
        named = isinstance(table, dict) and isinstance(table.get(tag), str)
        return table | {tag: table[tag].strip().lower()} if named else table

    return BeforeValidator(lambda tables: list(map(lowered, tables)) if isinstance(tables, list | tuple) else tables)


def _downward(value: Any) -> Any:
    return (0.0, 0.0, -value) if isinstance(value, int | float) and not isinstance(value, bool) else value


_Force = Annotated[float, Field(ge=-1000, le=1000), Numeric]
# A force along x, y and z. A single number is a weight.
Weight = Annotated[tuple[_Force, _Force, _Force], BeforeValidator(_downward)]

# No level is higher, so that one in millimetres is caught.
HIGHEST = 250
Ordinal = Annotated[int, Field(ge=1), Numeric]
Distance = Annotated[float, Field(ge=0, le=20000), Numeric]
Level = Annotated[float, Field(ge=0, le=HIGHEST), Numeric]
CouplerClass = Annotated[Literal["A", "B"], UpperCase]
SystemCode = Annotated[str, LowerCase]
TUBE_AND_COUPLER = "tube-and-coupler"


class StructureKeys(Table):
    """What the table of every kind of structure has."""

    name: Name = key("Scaffold", "Name", "Starts the id of each of its components.")
    system: SystemCode = key(TUBE_AND_COUPLER, "System", "Its code in the catalogue, such as ring, cup or frame.")
    tube: str = key("steel-4.0", "Tube", "Of loose tube: its code in the catalogue, such as steel-3.2 or aluminium.")
    coupler_class: CouplerClass = key("B", "Coupler class", "Class B couplers carry moment. Class A do not.")

    @property
    def is_shoring(self) -> bool:
        """Whether it carries concrete or a given load, and not people."""
        return False

    def with_usual_choices(self, rules: RuleSet) -> Self:
        """With the keys whose defaults depend on other keys filled in. They still count as left out."""
        return self


class Placed(Table):
    origin: PlanPoint = key((0.0, 0.0), "Origin", "The corner of the grid from which x and y are measured.", "m")
    rotation: Number = key(0.0, "Rotation", "Anticlockwise about the origin.", "°", ge=-360, le=360)


class PlacedStructure(Placed, StructureKeys):
    """One that is set out from an origin."""
