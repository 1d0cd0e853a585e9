"""Diagonals between standards, and braces in plan."""

import math
from collections.abc import Callable
from functools import cached_property
from itertools import product

from ...assembly import Point
from ...errors import InputError
from ...layout.axes import Axes
from ...layout.elements import Member, PlanBrace, Standard
from ...layout.sizes import COUPLER_OFFSET, OVERRUN
from ..erection import Erection, span_of
from ..erector import toward
from ..space import Space, box, rod
from ..tube_line import TubeLine
from .diagonals import NEAREST, Brace, BraceEnd
from .members import coupler_name

# From a standard to the swivel of a plan brace on a ledger: the first try, the step to the next, and how many.
_FROM_A_STANDARD, _PLAN_STEP, _PLAN_TRIES = 0.15, 0.07, 5
# The same, where the brace must be shortened to pass a trapdoor.
_BESIDE_A_TRAPDOOR = 0.16
# From a plan brace's swivel to any other coupler on the ledger, and the least that it must advance along the bay.
_CLEARANCE, _LEAST_ADVANCE = 0.1, 0.3


def brace_end(job: Erection, standard: Standard, level: float, aside: tuple[float, float], sense: int) -> BraceEnd:
    """`aside` is the direction from the standard to the plane of the brace."""
    (x, y), (dx, dy) = standard.at, aside
    beside = (x + COUPLER_OFFSET * dx, y + COUPLER_OFFSET * dy, level)
    return BraceEnd(job.standards[standard.name], standard.name, job.node(standard, level), beside, sense)


def plan_diagonal(job: Erection, member: Member) -> None:
    """It waits until all else stands, and is then fixed as near its nodes as there is room."""
    if not (isinstance(member.start, str) and isinstance(member.end, str)):
        raise InputError("a sloping brace runs from standard to standard. Name them as 'start' and 'end'.")
    if member.item or member.on or member.rise is not None:
        raise InputError("a sloping brace takes no 'item', 'on' or 'rise'. Leave them out.")
    (start, end), names = job.places.ends(member), (member.start, member.end)
    axes = Axes.through(start, end)
    right = job.inward(axes) if member.side is None else -math.copysign(1, member.side)
    aside = (right * axes.outward[0], right * axes.outward[1])
    # One that is all but level passes under the ledgers at both ends.
    senses = (-1, -1) if abs(end[2] - start[2]) < NEAREST else (1, -1) if end[2] > start[2] else (-1, 1)
    ends = [
        brace_end(job, job.places.standard(name), point[2], aside, sense)
        for name, point, sense in zip(names, (start, end), senses, strict=True)
    ]
    for each, set_back in zip(ends, member.set_back or (), strict=False):
        each.shift = each.shift if job.in_the_system(member) else set_back
    for each in ends:
        each.coupler = member.coupler or each.coupler
    foot, head = ends[::-1] if senses == (-1, 1) else ends
    job.braces.append(Brace(member.name, member.lift or 0, member.run - 1, foot, head, "end" in member.spare))


class PlanBracer:
    """Fixes level diagonals under the ledgers, where they take no more headroom than a tie."""

    def __init__(self, job: Erection) -> None:
        self._job = job

    @cached_property
    def _obstacles(self) -> list[Space]:
        assembler = self._job.assembler
        return [assembler.space(), *([Space(ways)] if (ways := assembler.ways_through()) else [])]

    def is_clear(self, start: Point, end: Point) -> bool:
        """Of all that stood before the first plan brace, and of the way through each trapdoor."""
        tube = [rod(toward(start, end, -OVERRUN), toward(end, start, -OVERRUN), self._job.assembler.tube_item.diameter)]
        return all(math.isinf(space.room(tube)[0]) for space in self._obstacles)

    def leaves_the_way(self, start: Point, end: Point) -> bool:
        """Whether a tube would be clear of the ladders and of the way through each trapdoor."""
        assembler = self._job.assembler
        ways = [box(part) for part in assembler.components if part.kind == "ladder"] + assembler.ways_through()
        return not ways or math.isinf(Space(ways).room([rod(start, end, assembler.tube_item.diameter)])[0])

    def fix(self, brace: PlanBrace) -> None:
        corners = [self._job.places.standard(name) for name in brace.corners]
        ways: list[Callable[[PlanBrace, list[Standard]], bool]] = [self._between_standards, self._past_a_trapdoor]
        # Under a tie it would take the headroom of the deck below.
        under_ledgers = brace.level - COUPLER_OFFSET
        taken = self._job.layout.decks and not all(
            self._job.standards[name].is_free(under_ledgers) for name in brace.corners
        )
        if (brace.on_ledgers or taken) and len(self._ledgers(brace, corners)) == 2:
            ways = [self._on_ledgers]
        if not any(way(brace, corners) for way in ways):
            self._job.left_out.append(f"brace/{brace.name}")

    def _between_standards(self, brace: PlanBrace, corners: list[Standard]) -> bool:
        job, diagonals = self._job, ((corners[0], corners[2]), (corners[3], corners[1]))
        lines = [job.standards[corner.name] for corner in corners]
        levels = (brace.level + step * COUPLER_OFFSET for step in (-1, -2, 2, 3))
        free = [each for each in levels if all(line.is_free(each) and each > line.low + OVERRUN for line in lines)]
        for level, pair, offset in product(free[:1], diagonals, (COUPLER_OFFSET, -COUPLER_OFFSET)):
            axes = Axes.through(pair[0].at, pair[1].at)
            start, end = (axes.point(axes.station(standard.at), offset, level) for standard in pair)
            if self.is_clear(start, end):
                tube = job.assembler.member("brace", brace.name, start, end, brace.lift or 0)
                for each in pair:
                    job.assembler.fix(
                        "right-angle", job.standards[each.name], tube, each.name, job.node(each, brace.level)
                    )
                return True
        return False

    def _ledgers(self, brace: PlanBrace, corners: list[Standard]) -> list[TubeLine]:
        sides = (self._job.spans.get(span_of(corners[a], corners[b], brace.level)) for a, b in ((0, 1), (3, 2)))
        return [ledger for ledger in sides if isinstance(ledger, TubeLine)]

    def _join_ledgers(self, brace: PlanBrace, ledgers: list[TubeLine], stations: list[float]) -> None:
        assembler = self._job.assembler
        tube = assembler.member("brace", brace.name, *_under(ledgers, stations), brace.lift or 0)
        names = [coupler_name(ledger.label) for ledger in ledgers]
        for ledger, station, name in zip(ledgers, stations, names, strict=True):
            where = name if names[0] != names[1] else ledger.label
            assembler.fix("swivel", ledger, tube, where, ledger.point(station, ledger.system))

    def _past_a_trapdoor(self, brace: PlanBrace, corners: list[Standard]) -> bool:
        """A shorter diagonal, from beside a standard to as far along the other ledger as there is room."""
        ledgers = self._ledgers(brace, corners)
        sides = list(zip(ledgers, ((corners[0], corners[1]), (corners[3], corners[2])), strict=False))
        for share, order in product(range(90, 45, -3), (1, -1)) if len(sides) == 2 else ():
            (near, first), (far, second) = sides[::order]
            reach = math.dist(second[0].at, second[1].at) * share / 100
            stations = [_station(near, *first, _BESIDE_A_TRAPDOOR), _station(far, *second, reach)]
            if far.is_free(stations[1], _CLEARANCE) and self.is_clear(*_under([near, far], stations)):
                self._join_ledgers(brace, [near, far], stations)
                return True
        return False

    def _on_ledgers(self, brace: PlanBrace, corners: list[Standard]) -> bool:
        ledgers, stations = self._ledgers(brace, corners), list[float]()
        set_backs = brace.set_back or (_FROM_A_STANDARD, _FROM_A_STANDARD)
        for ledger, side, set_back in zip(ledgers, (corners[:2], corners[2:]), set_backs, strict=False):
            tries = (_station(ledger, side[0], side[1], set_back + step * _PLAN_STEP) for step in range(_PLAN_TRIES))
            stations += [station for station in tries if ledger.is_free(station, _CLEARANCE)][:1]
        if len(stations) < 2:
            return False
        axes, (start, end) = Axes.through(corners[0].at, corners[1].at), _under(ledgers, stations)
        if axes.station(end) - axes.station(start) < _LEAST_ADVANCE:
            return False
        self._join_ledgers(brace, ledgers, stations)
        return True


def _station(ledger: TubeLine, start: Standard, end: Standard, distance: float) -> float:
    """On a ledger, at a distance from one standard towards another."""
    return ledger.station(toward((*start.at, 0.0), (*end.at, 0.0), distance))


def _under(ledgers: list[TubeLine], stations: list[float]) -> tuple[Point, Point]:
    points = (ledger.point(station) for ledger, station in zip(ledgers, stations, strict=True))
    start, end = ((x, y, z - COUPLER_OFFSET) for x, y, z in points)
    return start, end
