"""A straight line of tube whose length, joints and pieces follow from what is coupled to it."""

import math
from bisect import bisect_left, bisect_right, insort
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from ..assembly import Component, Kind, Point
from ..catalogue import Tube
from ..layout.sizes import OVERRUN
from .space import Solid, rod
from .stock import FORBIDDEN, cut_lengths, make_up, stock_length

START, END = 0, 1
# The room that a coupler takes along a tube, and that a sleeve needs from a coupler's centre.
COUPLER_LENGTH = 0.054
SLEEVE_CLEARANCE = 0.11
# The cost for `make_up` of a joint in the same span as a neighbour's.
_UNSTAGGERED = 12.0


@dataclass(eq=False)
class TubeLine:
    """A station is a distance from `origin`."""

    kind: Kind
    label: str
    item: Tube
    origin: Point
    direction: Point
    lift: int
    run: int
    spare: tuple[int, ...] = (END, START)  # where a stock tube's spare length may go, in order of choice
    system: Point | None = None  # the origin of its system line, if it may have joints
    splice: str = "sleeve"  # the coupler at its joints
    splice_name: str = ""  # that ends its id, if not its code
    splice_reach: tuple[float, float] = (0.05, 0.05)  # as it is drawn, before and after the joint
    keeps_joints: bool = False  # its system has set them
    low: float = math.inf
    high: float = -math.inf
    taken: list[float] = field(default_factory=list)  # the stations of couplers, in order
    supports: dict[float, int] = field(default_factory=dict)  # the stations at which it is held, and their lifts
    no_joint: list[tuple[float, float]] = field(default_factory=list)
    neighbours: list["TubeLine"] = field(default_factory=list)  # whose joints its own must be staggered from
    joints: list[float] = field(default_factory=list)
    pieces: list[Component] = field(default_factory=list)

    def point(self, station: float, origin: Point | None = None) -> Point:
        (x, y, z), (dx, dy, dz) = origin or self.origin, self.direction
        return (x + station * dx, y + station * dy, z + station * dz)

    def station(self, point: Point) -> float:
        (x, y, z), (dx, dy, dz) = self.origin, self.direction
        return (point[0] - x) * dx + (point[1] - y) * dy + (point[2] - z) * dz

    @property
    def solid(self) -> Solid:
        """Until something is fixed to it, it is a stub at its origin."""
        low, high = (self.low, self.high) if self.low < self.high else (0.0, OVERRUN)
        return rod(self.point(low), self.point(high), self.item.diameter)

    def reach(self, station: float, beyond: float = 0.0) -> None:
        self.low, self.high = min(self.low, station - beyond), max(self.high, station + beyond)

    def take(self, station: float) -> None:
        insort(self.taken, station)
        self.reach(station, OVERRUN)

    def is_free(self, station: float, clearance: float = COUPLER_LENGTH) -> bool:
        return bisect_right(self.taken, station - clearance) == bisect_left(self.taken, station + clearance)

    def piece_at(self, point: Point) -> Component:
        return self.pieces[bisect_left(self.joints, self.station(point))]

    def lift_at(self, station: float) -> int:
        beyond = [place for place in self.supports if place >= station]
        return self.supports[min(beyond)] if beyond else self.lift

    def joint(self) -> float:
        """Choose the joints. Returns the spare length of the last piece."""
        if self.keeps_joints:
            return 0.0
        needed = round(self.high - self.low, 5)
        self.high = self.low + needed
        if self.system is None or needed <= max(self.item.stock):
            return stock_length(self.item, needed) - needed

        low = self.low
        supports = tuple(round(station - low, 5) for station in sorted(self.supports))
        zones = [(station - SLEEVE_CLEARANCE, station + SLEEVE_CLEARANCE) for station in self.taken] + self.no_joint
        closed = tuple((round(start - low, 5), round(end - low, 5)) for start, end in sorted(zones))
        others = (self.station(other.point(joint)) - low for other in self.neighbours for joint in other.joints)
        jointed = frozenset(bisect_left(supports, station) for station in others)
        lengths = _lengths(self.item.stock, needed, supports, closed, jointed, self.splice == "sleeve")
        self.joints = [self.low + sum(lengths[:count]) for count in range(1, len(lengths))]
        return sum(lengths) - needed


Fixed = TubeLine | Component


class Fixing(NamedTuple):
    """A coupler, before the members that it joins are cut into pieces."""

    type: str
    host: Fixed
    held: Fixed
    where: str
    line: tuple[Point, Point]
    node: Point


def _joint_cost(supports: tuple[float, ...], jointed: frozenset[int], station: float) -> float:
    span = bisect_left(supports, station)
    if not 0 < span < len(supports):
        return FORBIDDEN
    first, second = supports[span - 1 : span + 1]
    # Bending changes sign a fifth of the way into a span, so a joint does least harm there.
    share = min(station - first, second - station) / (second - first)
    return _UNSTAGGERED * (span in jointed) + 6 * abs(share - 0.2)


@lru_cache(maxsize=512)
def _lengths(
    stock: tuple[float, ...],
    needed: float,
    supports: tuple[float, ...],
    closed: tuple[tuple[float, float], ...],
    jointed: frozenset[int],
    may_be_cut: bool,
) -> tuple[float, ...]:
    starts = [start for start, _ in closed]
    ends = list(accumulate((end for _, end in closed), max))

    def joint_cost(station: float) -> float:
        index = bisect_left(starts, station)
        # A sleeve that cannot be put on is worse than a piece that is held only once.
        return 10 * FORBIDDEN if index and station < ends[index - 1] else _joint_cost(supports, jointed, station)

    lengths = make_up(stock, needed, supports, joint_cost)
    if may_be_cut and any(joint_cost(joint) > FORBIDDEN for joint in accumulate(lengths[:-1])):
        # Close couplers can fall in step with the stock lengths. A tube is then cut, by quarters of that step.
        step = math.gcd(*(round(length * 1e4) for length in stock)) / 1e4
        cut = tuple(round(length - step * (1 + number % 3) / 4, 4) for number, length in enumerate(stock))
        lengths = make_up(stock + cut, needed, supports, joint_cost)
    if may_be_cut and any(joint_cost(joint) > FORBIDDEN for joint in accumulate(lengths[:-1])):
        return make_up(stock, needed, supports, joint_cost, cut_lengths(stock))
    return lengths
