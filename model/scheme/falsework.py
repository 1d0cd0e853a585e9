"""The parameters of falsework (EN 12812) and of load-bearing towers (EN 12813)."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from .fields import Count, LowerCase, Name, Number, Numeric, PlanPoint, Table, UpperCase, key

_Bay = Annotated[float, Field(ge=0.5, le=3.1), Numeric]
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

    name: Name = key("Falsework", "Name", "Starts the id of each of its components.")
    origin: PlanPoint = key((0.0, 0.0), "Origin", "The corner of the grid from which x and y are measured.", "m")
    rotation: Number = key(0.0, "Rotation", "Anticlockwise about the origin.", "°", ge=-360, le=360)
    design_class: Annotated[Literal["B1", "B2"], UpperCase] = key(
        "B2", "Design class", "EN 12812 4.3. B2 divides every resistance by a further 1.15."
    )
    top: Annotated[Literal["free", "restrained"], LowerCase] = key(
        "free", "Top", "Restrained means that the permanent works hold every forkhead sideways."
    )
    eccentricity: Number = key(0.005, "Load eccentricity", "In each forkhead (EN 12812 9.3.6).", "m", ge=0.005, le=0.05)
    coupler_class: Annotated[Literal["A", "B"], UpperCase] = key(
        "B", "Coupler class", "Of loose couplers. Class B carry moment. Class A do not."
    )
    hinged_joints: bool = key(False, "Joints are hinges", "Spigots and sleeves in the standards carry no moment.")


class Falsework(Shoring):
    bays_x: tuple[_Bay, ...] = key(..., "Bays along x", "The way the primaries run.", "m", min_length=1, max_length=80)
    bays_y: tuple[_Bay, ...] = key(
        ..., "Bays along y", "The way the secondaries run.", "m", min_length=1, max_length=80
    )
    soffit: Number = key(..., "Soffit level", "The concrete's underside at the origin.", "m", ge=1.5, le=40)
    max_lift: Number = key(1.5, "Greatest lift", "Between levels of ledgers.", "m", ge=0.5, le=3.0)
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
    system: Annotated[Literal["tube-and-coupler", "ring"], LowerCase] = key(
        "tube-and-coupler", "System", "In the ring system, the bays must be its ledgers' lengths."
    )
    tube: str = key("steel-4.0", "Tube", "Its code in the catalogue. Tube and coupler only.")
    base_jack: Number | None = key(
        None, "Base jack extension", "Left out, it suits the stock lengths of the standards.", "m", ge=0.05, le=0.58
    )
    head_jack: Number | None = key(
        None, "Head jack extension", "The same. Ring standards may need more.", "m", ge=0.05, le=0.58
    )
    primary: str | None = key(None, "Primary beam", "Its code in the catalogue. Left out, one or two H20 to suit.")
    secondary: str = key("timber-h20", "Secondary beam", "Its code in the catalogue.")
    secondary_spacing: Number = key(0.4, "Secondary spacing", "At most.", "m", ge=0.15, le=1.0)
    brace_every: Count | None = key(
        None, "A brace every … bays", "On every line, both ways. Left out, it suits the concrete.", ge=1, le=20
    )
    timbers: Count = key(0, "Stacked timbers", "Crosswise layers under each base, for its sole board.", ge=0, le=6)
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
        if self.system == "ring" and self.tube != "steel-4.0":
            raise ValueError("the ring system has its own tubes, so 'tube' would be ignored; leave it out")
        if any(each.depth < self.slab for each in (*self.thickenings, *self.beams)):
            raise ValueError("the 'depth' of a thickening or a beam includes the slab; make it at least 'slab'")
        return self


class Reading(Table):
    """One step of the global test (EN 12813 B.6)."""

    vertical: Number = key(..., "Vertical load", "On the whole tower, with the test's own beams.", "kN", ge=0, le=1e4)
    horizontal: Number = key(0.0, "Horizontal load", "Along x, at the forkheads.", "kN", ge=0, le=1e3)
    displacement: Number = key(..., "Displacement", "Of the forkheads along x, from the bases.", "m", ge=0, le=1)


class ShoringTower(Shoring):
    name: Name = key("Shoring tower", "Name", "Starts the id of each of its components.")
    length: _Bay = key(..., "Length", "Along x: one of the ring ledgers' lengths.", "m")
    width: _Bay = key(..., "Width", "Along y: one of the ring ledgers' lengths.", "m")
    lifts: tuple[Annotated[float, Field(ge=0.5, le=3.0), Numeric], ...] = key(
        ..., "Lift heights", "Between levels of ledgers, in steps of 0.5 m.", "m", min_length=1, max_length=20
    )
    unbraced_lifts: tuple[Count, ...] = key((), "Lifts without diagonals", "Counted from 1.")
    base_jack: Number | None = key(None, "Base jack extension", "Left out, it is fully out.", "m", ge=0.05, le=0.58)
    head_jack: Number | None = key(None, "Head jack extension", "Left out, it is fully out.", "m", ge=0.05, le=0.58)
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
        if any(abs(2 * lift - round(2 * lift)) > 1e-6 for lift in self.lifts):
            raise ValueError("rosettes are 0.5 m apart; make each of 'lifts' a multiple of that")
        if wrong := [lift for lift in self.unbraced_lifts if not 1 <= lift <= len(self.lifts)]:
            raise ValueError(
                f"'unbraced_lifts' names lift {wrong[0]}, but the lifts are numbered 1 to {len(self.lifts)}"
            )
        if self.horizontal and self.vertical is None:
            raise ValueError("'horizontal' acts together with 'vertical'; give that too")
        if self.readings and len({each.vertical for each in self.readings if each.vertical}) < 2:
            raise ValueError("'readings' need two different vertical loads or more; give every step of the test")
        return self
