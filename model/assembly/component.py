"""One tube, coupler, board or other part in its real position."""

import math
from dataclasses import dataclass
from typing import Literal

from ..catalogue import Item

Point = tuple[float, float, float]
PlanPoint = tuple[float, float]

# A coupler further than this from its node acts where it is (EN 12812 9.4.2.3.1).
GREATEST_ECCENTRICITY = 0.16

Kind = Literal[
    "standard",
    "ledger",
    "transom",
    "brace",
    "tie",
    "guardrail",
    "toeboard",
    "board",
    "trapdoor",
    "coupler",
    "anchor",
    "hanger",
    "base",
    "sole-board",
    "ladder",
    "cladding",
    "beam",
    "gap-cover",
    "stair",
    "brick-guard",
    "gate",
    "kentledge",
    "head-jack",
    "primary",
    "secondary",
]
# What people stand on.
DECKING: frozenset[Kind] = frozenset({"board", "trapdoor", "gap-cover"})


@dataclass(frozen=True, slots=True)
class Component:
    """A prism whose centre line runs from `start` to `end`: round if its item is a Tube, else a box."""

    id: str
    kind: Kind
    item: Item
    start: Point
    end: Point
    width: float  # along `across`; a tube's diameter
    thickness: float  # square to both the centre line and `across`
    across: Point  # a unit vector square to the centre line
    stock_length: float | None  # of the piece that leaves the yard; None for an item of one size
    mass: float  # kg
    lift: int  # 0 is the base and the foot lift
    run: int  # its place in `Structure.runs`
    # The ids of what it is fixed to. A coupler joins (the supporting tube, the supported one), a sleeve the two
    # tubes in order, a base its standard, an anchor its tie, a ladder or cladding the tubes that hold it.
    joins: tuple[str, ...] = ()
    # Where a coupler, base or anchor is set out, for tools to snap to. The analysis finds its own nodes.
    node: Point | None = None
    load_class: int | None = None  # of decking
    outline: tuple[PlanPoint, ...] = ()  # in plan, of a level piece that is cut to shape; it replaces the box
    # The id of the component with which it is one item in the yard, as a welded frame's legs are with its transom.
    piece_of: str = ""

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def centre(self) -> Point:
        (x0, y0, z0), (x1, y1, z1) = self.start, self.end
        return ((x0 + x1) / 2, (y0 + y1) / 2, (z0 + z1) / 2)
