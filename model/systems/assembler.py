"""Collects members and couplers, and makes the members up from stock once everything on them is known."""

import math
from collections.abc import Container, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

from ..assembly import Component, Kind, Point, Wall
from ..catalogue import Item
from .erector import UP, Erector, toward
from .grips import Grips, axis_of
from .space import Solid, Space, box, rod
from .swivels import Swivels
from .tube_line import END, Fixed, Fixing, TubeLine

# No brace is put within half of this of a trapdoor, above it or below.
WAY_THROUGH = 0.6
# Assumed. A guardrail that ran on much further could not carry 1.25 kN at its tip (6.2.5.1).
LONGEST_RUN_ON = 1.0


def _passing(first: Fixed, second: Fixed) -> tuple[Point, Point]:
    """The point on each centre line that is nearest the other."""
    ((ax, ay, az), (ux, uy, uz)), ((bx, by, bz), (vx, vy, vz)) = axis_of(first), axis_of(second)
    wx, wy, wz = ax - bx, ay - by, az - bz
    uv, uw, vw = ux * vx + uy * vy + uz * vz, ux * wx + uy * wy + uz * wz, vx * wx + vy * wy + vz * wz
    s, t = (uv * vw - uw) / (1 - uv * uv), (vw - uv * uw) / (1 - uv * uv)
    return (ax + s * ux, ay + s * uy, az + s * uz), (bx + t * vx, by + t * vy, bz + t * vz)


def _piece(part: Fixed, point: Point) -> Component:
    return part.piece_at(point) if isinstance(part, TubeLine) else part


@dataclass
class Assembler(Erector):
    walls: Sequence[Wall] = ()
    slides_swivels: bool = True
    members: list[TubeLine] = field(default_factory=list)
    _fixings: list[Fixing] = field(default_factory=list)
    _grips: Grips = field(default_factory=Grips)
    _hung: dict[int, Sequence[Fixed]] = field(default_factory=dict)

    def member(self, kind: Kind, label: str, start: Point, end: Point, lift: int, **more: Any) -> TubeLine:
        """A tube on the line through two points. It grows to reach each coupler that is put on it."""
        length = math.dist(start, end)
        x, y, z = ((b - a) / length for a, b in zip(start, end, strict=True))
        member = TubeLine(kind, label, more.pop("item", self.tube_item), start, (x, y, z), lift, self.run, **more)
        self.members.append(member)
        return member

    def fix(
        self, type: str, host: Fixed, held: Fixed, where: str, node: Point, line: tuple[Point, Point] | None = None
    ) -> None:
        """A coupler between two parts, where they pass unless `line` says otherwise. Raises InputError."""
        line = line or _passing(host, held)
        fixing = Fixing(type, host, held, where, line, node)
        self._grips.add(fixing, self.coupler_item(type))
        for part, point in zip((host, held), line, strict=True):
            if isinstance(part, TubeLine) and type != "toeboard-clip":
                part.take(part.station(point))
        self._fixings.append(fixing)

    def hang(
        self,
        holders: Sequence[Fixed],
        kind: Kind,
        label: str,
        item: Item,
        line: tuple[Point, Point],
        size: tuple[float, float],
        lift: int,
        across: Point | None = None,
        **more: Any,
    ) -> Component:
        """Place a component whose `joins` are to be the nearest piece of each of its holders."""
        self._hung[len(self.components)] = holders
        return self.place(kind, label, item, line, size, lift, across, **more)

    def _solids(self, without: Container[TubeLine] = ()) -> list[Solid]:
        solids = [member.solid for member in self.members if member not in without]
        # A tube may pass through cladding.
        solids += [box(part) for part in self.components if part.kind != "cladding"]
        solids += [Solid((*wall.start, 0.0), (*wall.end, 0.0), UP, 1000.0, 0.02, False) for wall in self.walls]
        return solids

    def space(self) -> Space:
        """All that is there so far. The members come first, in their order."""
        return Space(self._solids())

    def ways_through(self) -> list[Solid]:
        """The room that people need at each trapdoor."""
        return [box(door)._replace(thickness=WAY_THROUGH) for door in self.components if door.kind == "trapdoor"]

    def _add_spare(self, spare: dict[int, float]) -> None:
        """Let each stock tube run on where there is room. One that has none, or is far too long, is cut."""
        before = {index: (self.members[index].low, self.members[index].high) for index in spare}
        for choice in range(2):
            stubs: dict[int, tuple[int, Solid]] = {}
            for index, length in spare.items():
                member = self.members[index]
                ends = [end for end in member.spare if end == END or not member.joints]
                if length > 1e-4 and choice < len(ends):
                    tip, sense = (member.high, 1) if ends[choice] == END else (member.low, -1)
                    stub = rod(member.point(tip), member.point(tip + sense * length), member.item.diameter)
                    stubs[index] = (sense, stub)
            if not stubs:
                continue
            rods = [stub for _, stub in stubs.values()]
            clear, apart = self.space().room(rods, list(stubs)), Space(rods).room(rods, range(len(rods)), earlier=True)
            for (index, (sense, _)), *rooms in zip(stubs.items(), clear.tolist(), apart.tolist(), strict=True):
                member = self.members[index]
                length = min(spare[index], *rooms, math.inf if member.kind == "standard" else LONGEST_RUN_ON)
                member.reach(member.high + length if sense > 0 else member.low - length)
                spare[index] -= length
        for index, length in spare.items():
            if length > 1e-4:
                self.members[index].low, self.members[index].high = before[index]

    def _cut_up(self, member: TubeLine) -> None:
        self.run, size = member.run, (member.item.diameter, member.item.diameter)
        for number, (start, end) in enumerate(pairwise((member.low, *member.joints, member.high)), 1):
            label = member.label if member.system is None else f"{member.label}/{number}"
            line = (member.point(start), member.point(end))
            member.pieces.append(self.place(member.kind, label, member.item, line, size, member.lift_at(start)))
        for (first, second), joint in zip(pairwise(member.pieces), member.joints, strict=True):
            below, above = member.splice_reach
            line = (toward(first.end, first.start, below), toward(second.start, second.end, above))
            where = member.splice_name or member.splice
            self.place_fitting(member.splice, first, second, where, line, member.point(joint, member.system))

    def finish(self) -> tuple[Component, ...]:
        spare = {member: member.joint() for member in self.members}
        if self.slides_swivels and (swivels := Swivels(self._fixings)).braces:
            swivels.draw_in(self._solids(without=swivels.braces) + self.ways_through())
            spare |= {brace: brace.joint() for brace in swivels.braces}
        self._add_spare(dict(enumerate(spare.values())))
        for member in self.members:
            self._cut_up(member)
        for type, host, held, where, line, node in self._fixings:
            self.run = held.run
            self.place_fitting(type, _piece(host, line[0]), _piece(held, line[1]), where, line, node)
        for index, holders in self._hung.items():
            part = self.components[index]
            self.components[index] = replace(part, joins=tuple(_piece(each, part.centre).id for each in holders))
        return tuple(self.components)
