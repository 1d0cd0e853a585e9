"""What falsework (EN 12812) and load-bearing towers (EN 12813) must carry. Their shape is in their components."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from .keys import LowerCase, Number, Numeric, Placed, PlanPoint, Table, UpperCase, key

LEAST_SHORING_BAY, LONGEST_SHORING_BAY = 0.5, 3.1
LOWEST_SOFFIT, HIGHEST_SOFFIT = 1.5, 40
ShoringBay = Annotated[float, Field(ge=LEAST_SHORING_BAY, le=LONGEST_SHORING_BAY), Numeric]
_Slope = Annotated[float, Field(ge=-0.1, le=0.1), Numeric]
_Force = Annotated[float, Field(ge=-1e4, le=1e4), Numeric]
_ON_THE_GRID = "Its corners, measured from the origin along the grid."


class Thickening(Table):
    outline: tuple[PlanPoint, ...] = key(..., "Outline", _ON_THE_GRID, "m", min_length=3)
    depth: Number = key(..., "Depth", "Of all the concrete there.", "m", gt=0, le=5)


class ConcreteBeam(Table):
    start: PlanPoint = key(..., "Start", "Of its centre line, from the origin along the grid.", "m")
    end: PlanPoint = key(..., "End", "Of its centre line.", "m")
    width: Number = key(..., "Width", "In plan.", "m", ge=0.05, le=10)
    depth: Number = key(..., "Depth", "With the slab.", "m", gt=0, le=5)


class LoadedArea(Table):
    outline: tuple[PlanPoint, ...] = key(..., "Outline", _ON_THE_GRID, "m", min_length=3)
    load: Number = key(1.5, "Load", "Downwards, characteristic.", "kN/m²", gt=0, le=500)


class Shoring(Table):
    """What falsework and a load-bearing tower have in common."""

    design_class: Annotated[Literal["B1", "B2"], UpperCase] = key(
        "B2", "Design class", "EN 12812 4.3. B2 divides every resistance by a further 1.15."
    )
    top: Annotated[Literal["free", "restrained"], LowerCase] = key(
        "free", "Top", "Restrained means that the permanent works hold every forkhead sideways."
    )
    eccentricity: Number = key(0.005, "Load eccentricity", "In each forkhead (EN 12812 9.3.6).", "m", ge=0.005, le=0.05)
    hinged_joints: bool = key(False, "Joints are hinges", "Spigots and sleeves in the standards carry no moment.")


class Slab(Shoring):
    """The concrete that falsework carries, and the other actions on it."""

    soffit: Number = key(
        ..., "Soffit level", "The concrete's underside at the origin.", "m", ge=LOWEST_SOFFIT, le=HIGHEST_SOFFIT
    )
    slope: tuple[_Slope, _Slope] = key((0.0, 0.0), "Soffit slope", "Its rise for each metre along x and along y.")
    slab: Number = key(..., "Slab depth", "Of the concrete.", "m", gt=0, le=5)
    clear_span: Number | None = key(
        None, "Clear span", "The longest of the permanent works. It only tells if class A applies.", "m", gt=0, le=500
    )
    outline: tuple[PlanPoint, ...] = key((), "Slab outline", f"{_ON_THE_GRID} Left out, it covers the grid.", "m")
    thickenings: tuple[Thickening, ...] = key((), "Thickenings", "Deeper concrete, formed on the same deck.")
    beams: tuple[ConcreteBeam, ...] = key((), "Concrete beams", "Formed on the same deck.")
    formwork: Number = key(
        0.5, "Formwork weight", "Without the primaries and secondaries, which are added.", "kN/m²", ge=0, le=10
    )
    least_formwork: Number | None = key(
        None,
        "Least formwork weight",
        "What may be relied on to hold the falsework down. Left out, that of bare plywood.",
        "kN/m²",
        ge=0,
        le=10,
    )
    secondary_spacing: Number = key(0.4, "Secondary spacing", "At most.", "m", ge=0.15, le=1.0)
    anchored: bool = key(False, "Bases fixed down", "The fixings' loads are given for someone else to verify.")
    operatives: Number = key(0.75, "Operatives", "On the whole deck (8.2.2.1.3).", "kN/m²", ge=0.75, le=10)
    storage: tuple[LoadedArea, ...] = key((), "Storage areas", "Each carries at least 1.5 kN/m² (8.2.2.1.2).")
    concrete_pressure: tuple[_Force, _Force] = key(
        (0.0, 0.0), "Concrete pressure", "Along x and y: the part that no form tie balances (8.2.3.2).", "kN"
    )
    water_speed: Number = key(0.0, "Water speed", "In flood (8.2.5).", "m/s", ge=0, le=10)
    water_depth: Number = key(0.0, "Water depth", "In flood.", "m", ge=0, le=20)
    debris_area: Number = key(0.0, "Debris area", "That trapped debris obstructs (8.2.5.2).", "m²", ge=0, le=1000)
    seismic: Number = key(0.0, "Seismic acceleration", "Sideways, as a share of gravity (8.2.6).", ge=0, le=1)
    temperature: Number | None = key(
        None, "Temperature change", "Up and down. Left out, 10 K if the slab is over 60 m long.", "K", ge=0, le=60
    )
    settlement: Number | None = key(
        None, "Differential settlement", "Of one line of bases against another (8.3.2).", "m", ge=0, le=0.05
    )
    settlement_over: Number | None = key(
        None,
        "Settlement develops over",
        "From crest to trough. Left out, one bay, which is the worst.",
        "m",
        gt=0,
        le=250,
    )
    prestress_strain: Number = key(0.0, "Shortening by prestress", "As a strain along x (8.3.3).", ge=0, le=0.002)
    prestress_loads: tuple[LoadedArea, ...] = key((), "Loads from prestress", "Where stressing adds to the load.")

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if 0 < len(self.outline) < 3:
            raise ValueError("'outline' needs three corners or more; add some, or leave it out")
        if bool(self.water_speed) != bool(self.water_depth) or (self.debris_area and not self.water_speed):
            raise ValueError("flowing water needs both 'water_speed' and 'water_depth'; give both or neither")
        if self.water_depth > self.soffit - 0.5:
            raise ValueError(
                "'water_depth' reaches the formwork, which cannot be checked; keep it 0.5 m below 'soffit'"
            )
        if (self.least_formwork or 0) > self.formwork:
            raise ValueError("'least_formwork' is more than 'formwork', which is the greatest weight; lower it")
        if self.settlement_over and self.settlement is None:
            raise ValueError("'settlement_over' is the distance over which 'settlement' develops; give that too")
        if any(each.depth < self.slab for each in (*self.thickenings, *self.beams)):
            raise ValueError("the 'depth' of a thickening or a beam includes the slab; make it at least 'slab'")
        return self


class SlabBrief(Slab, Placed):
    """With the origin and the axes from which its outlines are measured."""


class Reading(Table):
    """One step of the global test (EN 12813 B.6)."""

    vertical: Number = key(..., "Vertical load", "On the whole tower, with the test's own beams.", "kN", ge=0, le=1e4)
    horizontal: Number = key(0.0, "Horizontal load", "Along x, at the forkheads.", "kN", ge=0, le=1e3)
    displacement: Number = key(..., "Displacement", "Of the forkheads along x, from the bases.", "m", ge=0, le=1)


class TowerBrief(Shoring):
    """The loads on a load-bearing tower, and its test."""

    vertical: Number | None = key(
        None, "Vertical load", "Characteristic, shared by the four forkheads.", "kN", gt=0, le=1e4
    )
    horizontal: Number = key(
        0.0, "Horizontal load", "Characteristic, at the forkheads. The wind and 1 % are added.", "kN", ge=0, le=1e3
    )
    supplier: str = key("", "Supplier", "With the maker and the equipment's name, for the data sheet (EN 12813 8.1).")
    readings: tuple[Reading, ...] = key((), "Global test", "Its readings up to failure, with the top free.")

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if self.horizontal and self.vertical is None:
            raise ValueError("'horizontal' acts together with 'vertical'; give that too")
        if self.readings and len({each.vertical for each in self.readings if each.vertical}) < 2:
            raise ValueError("'readings' need two different vertical loads or more; give every step of the test")
        return self
