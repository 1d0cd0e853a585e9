"""The values of catalogue items, each held to the range of real products so that a wrong unit is caught."""

from typing import Annotated, Any

from pydantic import AfterValidator

from ..keys import Number


def within(least: float, most: float, unit: str = "") -> Any:
    def checked(value: float) -> float:
        if not least <= value <= most:
            limits = f"{least:g} to {most:g} {unit}".strip()
            advice = "check it and its unit" if unit else "check it"
            raise ValueError(f"must be from {limits}, but is {value:g}; {advice}")
        return value

    return AfterValidator(checked)


Length = Annotated[Number, within(0.01, 20, "m")]
Breadth = Annotated[Number, within(0.01, 2, "m")]
Diameter = Annotated[Number, within(0.015, 0.2, "m")]
Thickness = Annotated[Number, within(0.0005, 0.1, "m")]
Mass = Annotated[Number, within(0, 5000, "kg")]
Force = Annotated[Number, within(0.05, 500, "kN")]
Moment = Annotated[Number, within(0.01, 500, "kNm")]
JointMoment = Annotated[Number, within(0.001, 100, "kNm")]
Rotation = Annotated[Number, within(1e-7, 1.5, "rad")]
Strength = Annotated[Number, within(50e3, 1000e3, "kN/m² (1 N/mm² is 1e3)")]
Modulus = Annotated[Number, within(1e6, 250e6, "kN/m² (1 N/mm² is 1e3)")]
SecondMoment = Annotated[Number, within(1e-9, 1e-2, "m⁴ (1 cm⁴ is 1e-8)")]
