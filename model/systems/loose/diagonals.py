"""Fixes braces as near their nodes as the tubes, boards and couplers already there allow."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from ...assembly import Point
from ...layout.sizes import OVERRUN
from ..assembler import Assembler
from ..erector import toward
from ..space import Solid, Space, rod
from ..tube_line import COUPLER_LENGTH, END, TubeLine

# From a node to the swivel of its brace: the first try, each step from there, and the most.
NEAREST, STEP, FURTHEST = 0.13, 0.035, 0.9
# A swivel within this of a node is set out from that node.
AT_THE_NODE = 0.31


@dataclass
class BraceEnd:
    host: TubeLine
    where: str
    node: Point
    beside: Point  # on the brace's centre line, level with the node
    sense: int  # the way that the swivel may move along a standard: up, down, or not at all
    shift: float = NEAREST
    coupler: str = "swivel"

    @property
    def point(self) -> Point:
        return (self.beside[0], self.beside[1], self.beside[2] + self.sense * self.shift)

    @property
    def station(self) -> float:
        return self.host.station(self.point)

    def find_a_place(self) -> bool:
        while self.sense and not self.host.is_free(self.station):
            self.shift += STEP
        return self.shift <= FURTHEST


@dataclass
class Brace:
    label: str
    lift: int
    run: int
    foot: BraceEnd
    head: BraceEnd
    may_run_on: bool = True  # past its head

    def find_a_place(self) -> bool:
        if not (self.foot.find_a_place() and self.head.find_a_place()):
            return False
        is_level = self.foot.node[2] > self.head.node[2] - NEAREST
        return is_level or self.head.point[2] - self.foot.point[2] > 0.1


def _rod(brace: Brace, diameter: float) -> Solid:
    foot, head = brace.foot.point, brace.head.point
    return rod(toward(foot, head, -OVERRUN), toward(head, foot, -OVERRUN), diameter)


def _fix(assembler: Assembler, brace: Brace) -> TubeLine:
    assembler.run = brace.run
    spare = (END,) if brace.may_run_on else ()
    tube = assembler.member("brace", brace.label, brace.foot.point, brace.head.point, brace.lift, spare=spare)
    for end in (brace.foot, brace.head):
        node = end.node if end.shift <= AT_THE_NODE else end.host.point(end.station)
        assembler.fix(end.coupler, end.host, tube, end.where, node)
    return tube


def fix_braces(assembler: Assembler, braces: Sequence[Brace]) -> list[Brace]:
    """Returns those that have no room, as in a very short lift. The analysis goes without them."""
    space, diameter = assembler.space(), assembler.tube_item.diameter
    fixed: list[Solid] = []
    left_out = {brace.label: brace for brace in braces}
    while braces := [brace for brace in braces if brace.find_a_place()]:
        rods = [_rod(brace, diameter) for brace in braces]
        numbers = range(len(fixed), len(fixed) + len(rods))
        rooms = zip(space.room(rods), Space(fixed + rods).room(rods, numbers, earlier=True), strict=True)
        waiting = []
        for brace, tube, room in zip(braces, rods, map(min, rooms), strict=True):
            ends = (brace.foot, brace.head)
            if math.isfinite(room):
                nearer = ends[bool(room > 0.45 * math.dist(tube.start, tube.end) and brace.head.sense)]
                nearer.shift += STEP
            elif all(not end.sense or end.host.is_free(end.station, COUPLER_LENGTH) for end in ends):
                fixed.append(_fix(assembler, brace).solid)
                del left_out[brace.label]
                continue
            waiting.append(brace)
        braces = waiting
    return list(left_out.values())
