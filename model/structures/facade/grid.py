"""The setting-out of a façade: straight lengths, their frames and bays, and the tiers of ledgers on them.

Within a straight, a station is a distance along it and an offset is a distance out from the wall.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ...assembly import PlanPoint, Run, Wall
from ...errors import InputError
from ...layout.axes import Axes, Cut
from ...layout.context import Context
from ...layout.layout import Layout
from ...layout.sizes import COUPLER_OFFSET, Lane, Sizes
from ...rule_set import RuleSet
from .keys import Facade

INNER, OUTER = 0, 1
ROWS = (INNER, OUTER)
# From a pair of standards to its transom, where the ends of another straight's ledgers take the usual place.
SET_BACK = 0.13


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
    is_newel: bool = False
    top: float | None = None  # that it reaches whatever is on it


@dataclass(eq=False)
class Pair:
    """Two standards. Where straights meet they share some, and the ledgers of one pass over those of the other."""

    cut: Cut
    under: bool = False
    over: bool = False
    mitre: bool = False  # both decks are cut to its line
    stops_inside: bool = False  # the inside boards end short of it, at those of the next straight
    transition: bool = False  # between a system and its infill
    number: int = 0
    posts: tuple[Post, ...] = ()

    @property
    def shared(self) -> bool:
        return self.under or self.over

    @property
    def to_transom(self) -> float:
        return SET_BACK if self.under or (self.transition and self.mitre) else COUPLER_OFFSET

    def transom(self, side: int) -> Cut:
        return self.cut.aside(side * self.to_transom)


@dataclass(eq=False)
class Cell:
    """The bay between frames `index` and `index + 1` of its straight."""

    number: int
    run: int
    straight: "Straight"
    index: int
    ground: float  # the highest under it
    wall: Wall | None = None  # that its inner edge faces
    corner: bool = False  # another straight butts against its side
    lifts: tuple[int, ...] = ()
    bridged: int = 0  # the lift under which beams carry it

    @property
    def frames(self) -> tuple[Pair, Pair]:
        return self.straight.frames[self.index], self.straight.frames[self.index + 1]

    @property
    def posts(self) -> tuple[Post, ...]:
        """In order round it."""
        first, second = self.frames
        return (first.posts[INNER], second.posts[INNER], second.posts[OUTER], first.posts[OUTER])

    @property
    def length(self) -> float:
        first, second = self.frames
        return round(second.cut.station - first.cut.station, 6)

    @property
    def shortest_side(self) -> float:
        first, second = self.frames
        return min(second.cut.at(offset) - first.cut.at(offset) for offset in self.straight.offsets)

    @property
    def corners(self) -> tuple[str, str, str, str]:
        first, second, third, fourth = (post.name for post in self.posts)
        return first, second, third, fourth

    @property
    def plain(self) -> bool:
        return not any(frame.shared for frame in self.frames)


@dataclass(eq=False)
class Tier:
    """Two ledgers side by side, from frame `first` to frame `last` of a straight, and all that they carry."""

    straight: "Straight"
    lift: int
    level: float  # of the ledgers' centres
    first: int
    last: int
    storey: str  # as in ids; decks on the same storey join
    bare: tuple[int, ...] = ()  # frames with no transom
    decks: dict[int, int | None] = field(default_factory=dict)  # the load class of each decked cell
    inside: set[int] = field(default_factory=set)  # cells with inside boards

    @property
    def frames(self) -> range:
        return range(self.first, self.last + 1)

    def side(self, frame: int) -> int:
        """Which side of a frame its transom is on: that of the deck, where one ends."""
        return -1 if frame == self.last or (frame - 1 in self.decks and frame not in self.decks) else 1

    @property
    def deck_level(self) -> float:
        return self.level + self.straight.sizes.ledger_to_deck

    @property
    def keys(self) -> dict[str, Any]:
        """Those that place an element of the layout on it."""
        straight = self.straight
        return {"level": self.level, "lift": self.lift, "run": straight.run + 1, "loose": straight.is_infill}

    def ledger_name(self, row: int) -> str:
        """A system has a ledger to each bay, so even its first is numbered."""
        straight = self.straight
        numbered = f"{straight.rows[row]}{straight.frames[self.first].number}"
        return f"{numbered if straight.sizes.is_modular else straight.row_label(row, self.first)}/{self.storey}"


@dataclass(eq=False)
class Straight(Axes):
    """A straight length of scaffold: along one or more runs, or out from the façade as a loading bay is."""

    offsets: tuple[float, float]  # of the rows
    rows: tuple[str, str]
    prefix: str  # of the labels of what crosses it
    step: int  # how many tubes' thicknesses it stands above the nominal levels
    run: int
    frames: list[Pair]
    cells: list[Cell] = field(default_factory=list)
    tiers: list[Tier] = field(default_factory=list)
    host: Cell | None = None  # the bay that it stands out from
    # At each end, where it runs through a corner: the wall that it runs up to, or the next straight's inner row.
    end_walls: list[Wall | None] = field(default_factory=lambda: [None, None])
    end_rows: list[Cut | None] = field(default_factory=lambda: [None, None])

    sizes: Sizes = field(kw_only=True)
    is_infill: bool = field(default=False, kw_only=True)  # of loose tube, in a modular system
    gap: float | None = field(default=None, kw_only=True)  # between its boards, unless they fill its width

    @cached_property
    def lanes(self) -> list[Lane]:
        return self.sizes.lanes(self.width, self.gap)

    @property
    def width(self) -> float:
        return self.offsets[OUTER] - self.offsets[INNER]

    @property
    def length(self) -> float:
        return self.frames[-1].cut.station - self.frames[0].cut.station

    @property
    def rise(self) -> float:
        """Of its ledgers, above their nominal levels. Infill is lower, so that its upper step is flush."""
        return (self.step - 2) * COUPLER_OFFSET if self.is_infill else self.step * self.sizes.stacking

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
class FacadeGrid:
    facade: Facade
    context: Context
    levels: tuple[float, ...]  # of the decks, from lift 1
    closed: bool
    inside_width: float
    makes_up: bool = False  # whether a modular system has corners and odd bays of loose tube
    runs: list[Run] = field(default_factory=list)
    straights: list[Straight] = field(default_factory=list)
    cells: list[Cell] = field(default_factory=list)  # along the wall, in order
    tied: set[Tier] = field(default_factory=set)
    posts: list[Post] = field(default_factory=list)  # that are in the layout so far
    layout: Layout = field(default_factory=Layout)

    @property
    def sizes(self) -> Sizes:
        return self.context.sizes

    @property
    def rules(self) -> RuleSet:
        return self.context.site.rules

    @property
    def radius(self) -> float:
        return self.sizes.radius

    @property
    def guard_height(self) -> float:
        return max((*self.facade.guardrails, 1.0))

    @property
    def tiers(self) -> Iterator[Tier]:
        for straight in self.straights:
            yield from straight.tiers

    def ledger_level(self, lift: int) -> float:
        """The nominal one."""
        return self.levels[lift - 1] - self.sizes.ledger_to_deck

    def refuse(self, key: str, message: str) -> InputError:
        return self.context.refuse(key, message)

    def cell(self, key: str, number: int) -> Cell:
        if not 1 <= number <= len(self.cells):
            raise self.refuse(key, f"there is no bay {number}. The bays are numbered 1 to {len(self.cells)}.")
        return self.cells[number - 1]
