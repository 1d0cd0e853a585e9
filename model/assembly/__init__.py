"""What gets built: every tube, coupler, board and tie in its real position. Later stages read only this."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np

from ..briefs import SlabBrief, TowerBrief
from ..catalogue import Item
from ..findings import Finding
from ..rule_set import RuleSet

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


@dataclass(frozen=True)
class Opening:
    """A window or a door, where no tie can go. Unless it is closed, a deck beside it has an open edge."""

    start: float  # distances from the start of its Wall
    end: float
    bottom: float  # levels
    top: float
    closed: bool = False  # glazed or boarded, so that neither a person nor the wind passes


@dataclass(frozen=True)
class Wall:
    """One straight stretch. The scaffold is on its right-hand side."""

    start: PlanPoint
    end: PlanPoint
    height: float | None  # the level of its top; None is as high as the scaffold
    solidity: float | None
    openings: tuple[Opening, ...] = ()

    @property
    def along(self) -> PlanPoint:
        """A unit vector."""
        length = math.dist(self.start, self.end)
        return ((self.end[0] - self.start[0]) / length, (self.end[1] - self.start[1]) / length)

    def guards_to(self, level: float) -> bool:
        """Whether it can stop a fall up to a level. One that is more opening than wall cannot (assumed)."""
        return (self.height is None or self.height >= level - 1e-6) and (self.solidity is None or self.solidity >= 0.5)


@dataclass(frozen=True)
class Run:
    """The setting-out of one straight stretch of scaffold, for grids, dimensions and the wind's direction."""

    name: str
    origin: PlanPoint
    along: PlanPoint  # a unit vector
    frames: tuple[tuple[str, float], ...]  # grid label and distance along, for each pair of standards
    rows: tuple[tuple[str, float], ...]  # grid label and distance outward, for each line of standards
    levels: tuple[float, ...]  # of the deck of each lift, decked or not, from lift 1
    wall: Wall | None
    ground: tuple[tuple[float, float], ...] = ()  # distance along and level, in order; none is level ground at 0

    def ground_at(self, along: float) -> float:
        """The level of the ground, which runs on level past the ends of its profile."""
        distances, levels = np.transpose(self.ground or [(0.0, 0.0)])
        return float(np.interp(along, distances, levels))

    @property
    def bay_lengths(self) -> list[float]:
        return [second - first for (_, first), (_, second) in pairwise(self.frames)]

    @property
    def outward(self) -> PlanPoint:
        return (self.along[1], -self.along[0])

    def point(self, along: float, outward: float, level: float) -> Point:
        (x, y), (dx, dy) = self.origin, self.along
        return (x + along * dx + outward * dy, y + along * dy - outward * dx, level)


@dataclass(frozen=True)
class Bay:
    number: int  # from 1, along the whole structure
    run: int
    corners: tuple[PlanPoint, ...]  # the centres of its standards, in order round it


@dataclass(frozen=True)
class AddedLoad:
    """A characteristic load that the user has put on a tube. It acts at `at`, which may be beside the tube."""

    name: str
    component: str
    at: Point
    force: Point
    permanent: bool


@dataclass(frozen=True)
class Concrete:
    """A slab, a thickening or a beam that falsework carries."""

    soffit: tuple[Point, ...]  # its corners, in order
    depth: float


@dataclass(frozen=True)
class Structure:
    """The components of one scaffold. Structures that are coupled to each other are analysed together."""

    name: str
    kind: str  # for messages. No rule or check may depend on it
    components: tuple[Component, ...]
    runs: tuple[Run, ...]
    bays: tuple[Bay, ...]
    load_class: int
    loaded_lifts: int
    tie_capacity: float  # safe working loads of an anchor
    tie_shear_capacity: float | None
    loads: tuple[AddedLoad, ...] = ()
    concrete: tuple[Concrete, ...] = ()
    storage: tuple[tuple[Point, ...], ...] = ()  # the outlines that are marked for it on the formwork
    indoors: bool = False
    # Tubes of other structures that reach into its bays, with their couplers. They are in the way of its users too.
    visitors: tuple[Component, ...] = ()
    # The ids of other structures' tubes that it or its visitors are fixed to.
    outside_hosts: frozenset[str] = frozenset()
    # Of shoring: its design class, what holds it and what it carries. Its shape is in its components alone.
    brief: SlabBrief | TowerBrief | None = None
    walls: tuple[Wall, ...] = ()  # Left empty, they are those of its runs.

    def __post_init__(self) -> None:
        if not self.walls:
            object.__setattr__(self, "walls", tuple(dict.fromkeys(run.wall for run in self.runs if run.wall)))

    # Where each standard meets each lift, at the centre line of the ledgers, by names such as "B3/L2". Edits name them.
    nodes: Mapping[str, Point] = field(default_factory=dict, compare=False)

    @property
    def anchored(self) -> bool:
        """Whether its bases are fixed down."""
        return isinstance(self.brief, SlabBrief) and self.brief.anchored

    @property
    def restrained(self) -> bool:
        """Whether the permanent works hold its forkheads sideways."""
        return self.brief is not None and self.brief.top == "restrained"

    @property
    def is_shoring(self) -> bool:
        """Whether EN 12812 governs it, not EN 12811-1."""
        return self.brief is not None

    @property
    def is_shoring_tower(self) -> bool:
        """Whether EN 12813 governs it too."""
        return isinstance(self.brief, TowerBrief)

    @cached_property
    def by_id(self) -> Mapping[str, Component]:
        return {component.id: component for component in self.components}

    @property
    def mass(self) -> float:
        return math.fsum(component.mass for component in self.components)

    def by_lift(self) -> dict[int, list[Component]]:
        """From the lowest."""
        lifts: dict[int, list[Component]] = {}
        for part in self.components:
            lifts.setdefault(part.lift, []).append(part)
        return dict(sorted(lifts.items()))

    def corner_bays(self, run: int) -> set[int]:
        """The places, within a run, of the end bays that are square because it shares them with the next run."""
        own, closed = self.runs[run], bool(self.walls) and self.walls[0].start == self.walls[-1].end
        lengths, width = own.bay_lengths, own.rows[-1][1] - own.rows[0][1]
        ends = {0: closed or run > 0, len(lengths) - 1: closed or run < len(self.runs) - 1}
        return {bay for bay, meets in ends.items() if lengths and meets and abs(lengths[bay] - width) < 0.005}

    def of_kind(self, *kinds: Kind) -> list[Component]:
        return [component for component in self.components if component.kind in kinds]


@dataclass(frozen=True)
class Assembly:
    structures: tuple[Structure, ...]
    rules: RuleSet
    findings: tuple[Finding, ...] = ()  # what could not be built as asked, such as an edit whose target has gone

    @property
    def designed_to(self) -> str:
        if not any(structure.is_shoring for structure in self.structures):
            return self.rules.name
        if any(structure.is_shoring_tower for structure in self.structures):
            return f"EN 12812, EN 12813 and {self.rules.name}"
        return f"EN 12812 and {self.rules.name}"

    @property
    def components(self) -> Iterator[Component]:
        for structure in self.structures:
            yield from structure.components

    @cached_property
    def by_id(self) -> Mapping[str, Component]:
        return {component.id: component for component in self.components}

    @property
    def mass(self) -> float:
        return math.fsum(structure.mass for structure in self.structures)
