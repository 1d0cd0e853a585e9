"""The items that a scaffold is built from."""

import math
from functools import cached_property
from itertools import pairwise
from typing import Annotated, Literal, Self, TypeVar

from pydantic import AfterValidator, Field, model_validator

from ..keys import Count, LowerCase, Number, Table
from .quantities import (
    Breadth,
    Diameter,
    Force,
    JointMoment,
    Length,
    Mass,
    Modulus,
    Moment,
    Rotation,
    SecondMoment,
    Strength,
    Thickness,
    within,
)

FOOT = 0.3048
USED = "-used"  # ends the code of a tube that a scheme takes to be used


def _rises(curve: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    if any(after[0] <= before[0] or after[1] <= before[1] for before, after in pairwise(curve)):
        raise ValueError("must rise; give [rotation, moment] points in order, each larger in both than the last")
    return curve


def _in_order(points: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
    return tuple(sorted(points))


Curve = Annotated[tuple[tuple[Rotation, JointMoment], ...], AfterValidator(_rises)]
Stock = Annotated[tuple[Length, ...], Field(max_length=40), AfterValidator(lambda stock: tuple(sorted(set(stock))))]


class Item(Table):
    """Units are kN, m and kg. Resistances are characteristic."""

    code: str
    name: Annotated[str, Field(min_length=1)]
    source: Annotated[str, Field(min_length=1)]
    assumed: tuple[str, ...] = ()
    mass: Mass = 0.0
    mass_per_metre: Mass = 0.0
    mass_per_square_metre: Mass = 0.0
    stock: Stock = ()
    integral: bool = False  # a fitting that is part of another item, so that no gear list counts it
    modular: bool = False  # made in set lengths, as a system's parts are, and never cut

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        if not (self.mass or self.mass_per_metre or self.mass_per_square_metre or self.integral):
            raise ValueError("weighs nothing; give 'mass', 'mass_per_metre' or 'mass_per_square_metre'")
        if unknown := [name for name in self.assumed if name not in type(self).model_fields]:
            raise ValueError(f"'assumed' names '{unknown[0]}', which is not one of its keys")
        return self

    def mass_of(self, length: float, width: float) -> float:
        return self.mass + length * (self.mass_per_metre + width * self.mass_per_square_metre)


class Tube(Item):
    material: Annotated[Literal["steel", "aluminium"], LowerCase]
    diameter: Diameter
    wall: Thickness
    yield_strength: Strength
    elastic_modulus: Modulus
    shear_modulus: Modulus
    imperfection: Annotated[Number, within(0.1, 1)]  # α of the buckling curve
    plateau: Annotated[Number, within(0, 0.4)] = 0.2  # the slenderness at which that curve starts to fall
    wall_loss: Annotated[Number, within(0, 0.5)] = 0.0  # the share of the wall lost in use
    # Of a system's diagonal with its end fittings, which govern.
    axial_stiffness: Annotated[Number, within(10, 2e5, "kN/m")] | None = None
    axial_resistance: Force | None = None
    # [length between nodes, resistance] points, where compression falls below that as the diagonal lengthens.
    compression_resistance: Annotated[tuple[tuple[Length, Force], ...], AfterValidator(_in_order)] = ()
    stock: Stock = tuple(round(feet * FOOT, 4) for feet in range(3, 22))

    @model_validator(mode="after")
    def _is_hollow(self) -> Self:
        if self.wall >= self.diameter / 2:
            raise ValueError("'wall' must be less than half of 'diameter'; give both in metres")
        return self

    @cached_property
    def _outside(self) -> float:
        return self.diameter - 2 * self.wall * self.wall_loss

    @cached_property
    def _bore(self) -> float:
        return self.diameter - 2 * self.wall

    @cached_property
    def area(self) -> float:
        return math.pi * (self._outside**2 - self._bore**2) / 4

    @cached_property
    def second_moment(self) -> float:
        return math.pi * (self._outside**4 - self._bore**4) / 64

    @cached_property
    def elastic_section_modulus(self) -> float:
        return 2 * self.second_moment / self._outside

    @cached_property
    def plastic_section_modulus(self) -> float:
        return (self._outside**3 - self._bore**3) / 6


CouplerType = Literal["right-angle", "swivel", "parallel", "sleeve", "spigot", "node", "ring", "weld", "putlog", "clip"]
# The joints of modular systems, between a ledger and a standard. A ring joint is one of them under its own name.
NODE_JOINTS = ("node", "ring")


class Coupler(Item):
    type: Annotated[CouplerType, LowerCase]
    slip: Force | None = None  # of a node joint or a weld, its resistance to shear
    pull_apart: Force | None = None  # of a node joint or a weld, its resistance along the ledger
    # Cruciform, or bending in a sleeve or in a spigot that meets 10.2.3.1. None makes it a hinge.
    moment: JointMoment | None = None
    rotational_moment: JointMoment | None = None  # about either tube; of a node joint, about the standard
    rotational_stiffness: Annotated[Number, within(0.1, 1000, "kNm/rad")] | None = None  # of a node joint
    curve: Curve = ()  # [rotation, moment] points after the origin
    curve_on_aluminium: Curve = ()
    overlap: Breadth | None = None  # how far a spigot enters the standard above (5.7.4)
    locked: bool = False  # whether a spigot is pinned

    @model_validator(mode="after")
    def _has_a_strength(self) -> Self:
        if self.slip is None and self.type not in ("clip", "spigot"):
            raise ValueError("has no strength; give 'slip'")
        if self.curve and self.moment is None:
            raise ValueError("has a 'curve' but no resistance to bending; give 'moment'")
        if self.type == "node" and self.pull_apart is None:
            raise ValueError("has no strength along its ledger; give 'pull_apart'")
        if self.type == "weld" and self.moment is None:
            raise ValueError("is a weld but has no resistance to bending; give 'moment'")
        if self.type == "weld" and self.curve:
            raise ValueError("is a weld, which is rigid and follows no 'curve'; leave that out")
        if self.rotational_stiffness and self.type not in NODE_JOINTS:
            raise ValueError("has a 'rotational_stiffness', which only a node joint can have; leave that out")
        if self.rotational_stiffness and self.rotational_moment is None:
            raise ValueError("has a 'rotational_stiffness' but no resistance to it; give 'rotational_moment'")
        return self

    @property
    def is_of_a_system(self) -> bool:
        """Whether it belongs to prefabricated parts, even if it is listed on its own as a loose wedge may be."""
        return self.integral or self.type in (*NODE_JOINTS, "weld")


class Decking(Item):
    """What may hook on to two transoms and brace their bay. The values are for the whole deck of a full bay."""

    plan_stiffness: Annotated[Number, within(5, 1e4, "kN/m (1 kN/cm is 100)")] | None = None  # in shear
    plan_looseness: Annotated[Number, within(0, 0.15, "m")] | None = None  # each way, before that stiffness acts
    plan_resistance: Force | None = None  # to shear
    axial_resistance: Force | None = None  # of the hooks on one side of the bay, along the deck

    @model_validator(mode="after")
    def _is_rated_in_full(self) -> Self:
        keys = ("plan_stiffness", "plan_looseness", "plan_resistance", "axial_resistance")
        given = [name for name in keys if getattr(self, name) is not None]
        if given and (lacking := [name for name in keys if name not in given]):
            raise ValueError(f"has '{given[0]}' but no '{lacking[0]}'; a deck that braces its bay needs both")
        return self


class Board(Decking):
    width: Annotated[Number, within(0.1, 0.8, "m")]
    thickness: Annotated[Number, within(0.01, 0.12, "m")]
    moment: Annotated[Number, within(0.05, 50, "kNm")] | None = None
    load_class: Annotated[Count, within(1, 6)] | None = None  # a maker's rating, in place of `moment`
    elastic_modulus: Modulus
    max_span: Annotated[Number, within(0.3, 6, "m")]
    material: Annotated[Literal["timber", "steel", "aluminium"], LowerCase] = "timber"
    sheet: Thickness | None = None  # the thickness of the metal in a metal deck (4.2)

    @model_validator(mode="after")
    def _has_a_strength(self) -> Self:
        if self.moment is None and self.load_class is None:
            raise ValueError("has no strength; give 'moment' or 'load_class'")
        return self


class Jack(Item):
    """An adjustable base with a rolled thread (annex B)."""

    thread_diameter: Diameter  # d
    core_diameter: Diameter  # d1
    bore: Annotated[Number, within(0, 0.2, "m")]  # di
    thread_fill: Annotated[Number, within(0, 1)] = 0.0  # bm/p; 0 counts the core alone
    length: Annotated[Number, within(0.25, 2, "m")]  # of the shaft
    yield_strength: Strength
    elastic_modulus: Modulus
    plate_width: Breadth
    plate_thickness: Thickness = 0.006

    @model_validator(mode="after")
    def _is_a_shaft(self) -> Self:
        if not self.bore + 0.002 <= self.core_diameter <= self.thread_diameter:
            raise ValueError("'core_diameter' must be at least 2 mm over 'bore', and no more than 'thread_diameter'")
        return self

    @property
    def least_overlap(self) -> float:
        """How much of the shaft must stay inside the standard (5.7.3)."""
        return max(self.length / 4, 0.15)

    @property
    def greatest_extension(self) -> float:
        """What 5.7.3 leaves of the shaft outside the standard."""
        return self.length - self.least_overlap


class Beam(Item):
    """A lattice beam, taken as one member. `depth` is overall."""

    depth: Breadth
    width: Breadth
    area: Annotated[Number, within(1e-5, 0.1, "m²")]
    second_moment: SecondMoment
    lateral_second_moment: SecondMoment
    elastic_modulus: Modulus
    moment: Moment
    shear: Force
    restraint_spacing: Annotated[Number, within(0.3, 10, "m")]  # of the compression chord, for `moment` to hold
    point_load: Force | None = None  # at one place. Left out, only its shear limits that
    splice_moment: Moment | None = None  # where two lengths are joined


class FormworkBeam(Item):
    """A primary or a secondary of falsework, which the deck holds upright."""

    depth: Breadth
    width: Breadth
    bending_stiffness: Annotated[Number, within(1, 1e5, "kNm²")]  # EI
    moment: Moment
    shear: Force
    bearing: Force  # over an inner support; half of it at an end
    material_factor: Annotated[Number, within(1, 5)] = 1.1


_Coefficient = Annotated[Number, within(0.01, 3)]
_Hole = Annotated[Number, within(0.001, 3, "m")]


class Part(Decking):
    """A size that is left out is 0: the layout sets it."""

    length: Annotated[Number, within(0.02, 2, "m")] = 0.0
    width: Breadth = 0.0
    thickness: Annotated[Number, within(0.0001, 2, "m")] = 0.0
    force_coefficients: tuple[_Coefficient, _Coefficient] | None = None  # of cladding: across it, along it
    porous: bool = False  # netting, which a wall may shelter (A.4)
    material: Annotated[Literal["steel", "timber", "concrete"], LowerCase] = "steel"  # for its friction under a base
    bending_strength: Annotated[Number, within(1e3, 1e6, "kN/m² (1 N/mm² is 1e3)")] | None = None  # of a sole board
    in_pieces: bool = False  # timbers side by side, which spread a load along their length only
    hole: tuple[_Hole, _Hole] | None = None  # the largest in a brick guard or a gate: width, height
    rise: Annotated[Number, within(0.1, 0.3, "m")] | None = None  # of each step of a stair (5.8.2)


FAMILIES: dict[str, type[Item]] = {
    "tube": Tube,
    "beam": Beam,
    "formwork_beam": FormworkBeam,
    "coupler": Coupler,
    "jack": Jack,
    "board": Board,
    "part": Part,
}
AnItem = TypeVar("AnItem", bound=Item)
