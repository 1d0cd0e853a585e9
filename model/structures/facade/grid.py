"""The setting-out of a façade: straight legs, their frames and bays, and the tiers of ledgers on them.

Within a leg, a station is a distance along it and an offset is a distance out from the wall.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ...assembly import PlanPoint, Point, Run, Wall
from ...catalogue import Board, Tube
from ...errors import InputError
from ...rule_set import RuleSet
from ...systems.erector import COUPLER_OFFSET
from ...systems.member import Member
from .keys import Facade

INNER, OUTER = 0, 1
ROWS = (INNER, OUTER)
# From a pair of standards to its transom, where the ends of another leg's ledgers take the usual place.
SET_BACK = 0.13


class Cut(NamedTuple):
    """A line across a leg, square to it unless it has a slope."""

    station: float  # at offset 0
    slope: float = 0.0

    def at(self, offset: float) -> float:
        return self.station + self.slope * offset

    def moved(self, along: float) -> "Cut":
        return Cut(self.station + along, self.slope)

    def aside(self, distance: float) -> "Cut":
        """The parallel line at a distance measured square to this one."""
        return self.moved(distance * math.hypot(1, self.slope))


@dataclass(eq=False)
class Post:
    """The place of a line of standards."""

    name: str
    at: PlanPoint
    ground: float
    run: int
    along: PlanPoint
    footed: bool = True  # else it is a puncheon on a beam
    levels: list[float] = field(default_factory=list)  # of the ledgers that meet it
    system: PlanPoint | None = None  # where it acts in the analysis, if a coupler's offset separates the two

    def node(self, level: float) -> Point:
        return (*(self.system or self.at), level)


@dataclass(eq=False)
class Frame:
    """A pair of standards. Where legs meet they share some, and the ledgers of one pass over those of the other."""

    cut: Cut
    under: bool = False
    over: bool = False
    mitre: bool = False  # both decks are cut to its line
    stops_inside: bool = False  # the inside boards end short of it, at those of the next leg
    number: int = 0
    posts: tuple[Post, ...] = ()

    @property
    def shared(self) -> bool:
        return self.under or self.over

    def transom(self, side: int) -> Cut:
        return self.cut.aside(side * (SET_BACK if self.under else COUPLER_OFFSET))


@dataclass(eq=False)
class Cell:
    """The bay between frames `index` and `index + 1` of its leg."""

    number: int
    run: int
    leg: "Leg"
    index: int
    ground: float  # the highest under it
    wall: Wall | None = None  # that its inner edge faces
    corner: bool = False  # another leg butts against its side
    lifts: tuple[int, ...] = ()
    bridged: int = 0  # the lift under which beams carry it

    @property
    def frames(self) -> tuple[Frame, Frame]:
        return self.leg.frames[self.index], self.leg.frames[self.index + 1]

    @property
    def posts(self) -> tuple[Post, ...]:
        """In order round it."""
        first, second = self.frames
        return (first.posts[INNER], second.posts[INNER], second.posts[OUTER], first.posts[OUTER])

    @property
    def plain(self) -> bool:
        return not any(frame.shared for frame in self.frames)


@dataclass(eq=False)
class Tier:
    """Two ledgers side by side, from frame `first` to frame `last` of a leg, and all that they carry."""

    leg: "Leg"
    lift: int
    level: float  # of the ledgers' centres
    first: int
    last: int
    storey: str  # as in ids; decks on the same storey join
    bare: tuple[int, ...] = ()  # frames with no transom
    decks: dict[int, int | None] = field(default_factory=dict)  # the load class of each decked cell
    inside: set[int] = field(default_factory=set)  # cells with inside boards
    ledgers: list[Member] = field(default_factory=list)
    transoms: dict[int, Member] = field(default_factory=dict)  # by frame
    bearers: list[tuple[Cut, Member]] = field(default_factory=list)  # every transom
    butts: list[float] = field(default_factory=list)  # the stations at which boards butt

    @property
    def frames(self) -> range:
        return range(self.first, self.last + 1)

    def side(self, frame: int) -> int:
        """Which side of a frame its transom is on: that of the deck, where one ends."""
        return -1 if frame == self.last or (frame - 1 in self.decks and frame not in self.decks) else 1

    def node(self, frame: int, row: int) -> Point:
        return (*self.leg.frames[frame].posts[row].at, self.level)


@dataclass(eq=False)
class Leg:
    """A straight length of scaffold: along one or more runs, or out from the façade as a loading bay is."""

    origin: PlanPoint
    along: PlanPoint
    offsets: tuple[float, float]  # of the rows
    rows: tuple[str, str]
    prefix: str  # of the labels of what crosses it
    step: int  # how many tubes' thicknesses it stands above the nominal levels
    run: int
    lanes: tuple[tuple[float, float], ...]  # the offset and width of each line of boards between the standards
    frames: list[Frame]
    cells: list[Cell] = field(default_factory=list)
    tiers: list[Tier] = field(default_factory=list)
    host: Cell | None = None  # the bay that it stands out from
    # At each end, where it runs through a corner: the wall that it runs up to, or the next leg's inner row.
    end_walls: list[Wall | None] = field(default_factory=lambda: [None, None])
    end_rows: list[Cut | None] = field(default_factory=lambda: [None, None])

    @property
    def outward(self) -> PlanPoint:
        return (self.along[1], -self.along[0])

    def point(self, station: float, offset: float, level: float) -> Point:
        (x, y), (dx, dy) = self.origin, self.along
        return (x + station * dx + offset * dy, y + station * dy - offset * dx, level)

    def on(self, cut: Cut, offset: float, level: float) -> Point:
        return self.point(cut.at(offset), offset, level)

    def extent(self, cut: Cut) -> tuple[float, float]:
        """The least and greatest stations of a line between the rows."""
        first, second = (cut.at(offset) for offset in self.offsets)
        return min(first, second), max(first, second)

    def inboard(self, row: int, distance: float) -> float:
        """The offset at a distance from a row, towards the middle of the deck."""
        return self.offsets[row] + (distance if row == INNER else -distance)

    def label(self, frame: int) -> str:
        return f"{self.prefix}{self.frames[frame].number}"

    def row_label(self, row: int, frame: int) -> str:
        """For what runs along a row from a frame."""
        number = self.frames[frame].number
        return self.rows[row] + (str(number) if number > 1 else "")

    def turns_at(self, frame: int) -> bool:
        """Whether a frame is part of a corner."""
        beside = self.cells[max(frame - 1, 0) : frame + 1]
        return self.frames[frame].shared and (len(beside) < 2 or any(cell.corner for cell in beside))

    def tier(self, cell: int, lift: int) -> Tier | None:
        return next((tier for tier in self.tiers if tier.lift == lift and tier.first <= cell < tier.last), None)


@dataclass
class Grid:
    facade: Facade
    rules: RuleSet
    board: Board
    toeboard: Board
    tube: Tube
    levels: tuple[float, ...]  # of the decks, from lift 1
    closed: bool
    stacking: float = COUPLER_OFFSET  # from a ledger up to what crosses it; nothing where they meet at a rosette
    foot_lift: float = 0.2  # the least height of a ledger above the ground
    foot_levels: tuple[float, float] = (0.2, 0.25)  # one level that a foot lift may take, and the step to the next
    runs: list[Run] = field(default_factory=list)
    legs: list[Leg] = field(default_factory=list)
    cells: list[Cell] = field(default_factory=list)  # along the wall, in order
    standards: dict[Post, Member] = field(default_factory=dict)
    twins: dict[Post, tuple[Post, int]] = field(default_factory=dict)  # the second standard, and its highest lift
    tied: set[Tier] = field(default_factory=set)

    @property
    def radius(self) -> float:
        return self.tube.diameter / 2

    @property
    def inside_width(self) -> float:
        return self.facade.inside_boards * self.board.width

    @property
    def ledger_to_deck(self) -> float:
        return self.stacking + self.radius + self.board.thickness

    @property
    def guard_height(self) -> float:
        return max((*self.facade.guardrails, 1.0))

    @property
    def tiers(self) -> Iterator[Tier]:
        for leg in self.legs:
            yield from leg.tiers

    def ledger_level(self, lift: int, step: int) -> float:
        return self.levels[lift - 1] - self.ledger_to_deck + step * self.stacking

    def foot_level(self, ground: float) -> float:
        level, step = self.foot_levels
        return level + step * math.ceil((ground + self.foot_lift - level) / step - 1e-4)

    def deck_level(self, tier: Tier) -> float:
        return tier.level + self.ledger_to_deck

    def refuse(self, key: str, message: str) -> InputError:
        return InputError(f"{self.facade.name}: {key}: {message}")

    def cell(self, key: str, number: int) -> Cell:
        if not 1 <= number <= len(self.cells):
            raise self.refuse(key, f"there is no bay {number}. The bays are numbered 1 to {len(self.cells)}.")
        return self.cells[number - 1]
