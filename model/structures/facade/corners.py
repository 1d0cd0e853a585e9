"""Divides a wall into straight lines, and decides how the scaffold turns each corner between them.

The ledgers of two lines cannot meet at one level, so every other line stands a tube's thickness higher. At a sharp
turn the lower line runs through the corner and the higher one butts against it. At a gentle turn they are mitred.
"""

import math
from dataclasses import dataclass, field
from itertools import pairwise

from shapely import LineString

from ...assembly import PlanPoint
from ...errors import InputError
from ...layout.axes import Cut
from .grid import INNER, OUTER, Pair
from .keys import Facade

GREATEST_MITRE, SHARPEST_TURN = 50.0, 135.0  # degrees
# Between two pairs of standards: a sole board's length and a little.
SHORTEST_BAY = 0.52
LOW = 0  # the step of a lower line; that of a higher one is 1
Offsets = tuple[float, float]


@dataclass
class Line:
    """One or more runs in a straight line."""

    origin: PlanPoint
    along: PlanPoint
    distance: float  # along the whole wall, to its origin
    runs: list[int]
    marks: list[float]  # the stations at which its runs start and end
    turns: list[float | None] = field(default_factory=lambda: [None, None])  # at its ends; to the left is outside
    steps: list[int] = field(default_factory=lambda: [LOW, LOW])  # at its ends

    @property
    def length(self) -> float:
        return self.marks[-1]

    def laps(self, end: int) -> bool:
        return abs(self.turns[end] or 0.0) > GREATEST_MITRE

    def runs_through(self, end: int) -> bool:
        return self.laps(end) and self.steps[end] == LOW

    def is_outside(self, end: int) -> bool:
        return (self.turns[end] or 0.0) > 0

    def corner_cuts(self, end: int, offsets: Offsets) -> list[Cut]:
        """The mitre, or the lines of the next straight's nearer and further rows."""
        turn = math.radians(self.turns[end] or 0.0)
        if self.laps(end):
            rows = offsets if turn > 0 else offsets[::-1]
            cuts = [Cut(row / math.sin(turn), round(-1 / math.tan(turn), 9)) for row in rows]
        else:
            cuts = [Cut(0.0, math.tan(turn / 2))]
        return [cut.moved(self.length) if end else Cut(-cut.station, -cut.slope) for cut in cuts]


def _turn(first: PlanPoint, second: PlanPoint) -> float:
    # Rounded, so that turning or moving the wall cannot change what is built.
    cross, dot = first[0] * second[1] - first[1] * second[0], first[0] * second[0] + first[1] * second[1]
    return round(math.degrees(math.atan2(cross, dot)), 4)


def is_closed(facade: Facade) -> bool:
    return math.dist(facade.wall[0], facade.wall[-1]) < 1e-4


def straight_lines(facade: Facade) -> list[Line]:
    if not LineString([*facade.wall[:-1], facade.wall[0 if is_closed(facade) else -1]]).is_simple:
        raise InputError(f"{facade.name}: wall: crosses itself. Give its corners in order.")
    lines: list[Line] = []
    distance = 0.0
    for run, (start, end) in enumerate(pairwise(facade.wall)):
        length = math.dist(start, end)
        along, length = ((end[0] - start[0]) / length, (end[1] - start[1]) / length), round(length, 5)
        if lines and abs(_turn(lines[-1].along, along)) < 0.005:
            lines[-1].runs.append(run)
            lines[-1].marks.append(lines[-1].length + length)
        else:
            lines.append(Line(start, along, distance, [run], [0.0, length]))
        distance += length
    for first, second in pairwise([*lines, lines[0]] if is_closed(facade) else lines):
        first.turns[1] = second.turns[0] = turn = _turn(first.along, second.along)
        if abs(turn) > SHARPEST_TURN:
            raise InputError(
                f"{facade.name}: wall: turns through {abs(turn):.0f}° at point {second.runs[0] + 1}, and a scaffold "
                f"can turn through {SHARPEST_TURN:.0f}°. Cut the corner off, or use two façades."
            )
    return lines


def clear_between(first: Cut, second: Cut, offsets: Offsets) -> float:
    return min(second.at(offset) - first.at(offset) for offset in offsets)


def set_steps(facade: Facade, lines: list[Line], offsets: Offsets) -> None:
    """A line too short to butt must be a low one. Where that breaks the alternation, a long line steps part way."""
    count = len(lines)
    low = [
        index
        for index, line in enumerate(lines)
        if clear_between(line.corner_cuts(0, offsets)[0], line.corner_cuts(1, offsets)[0], offsets) < SHORTEST_BAY
    ] or [0]
    stepping = set()
    for first, second in pairwise([*low, low[0] + count] if is_closed(facade) else low):
        if (second - first) % 2:
            if second - first == 1:
                raise too_short(facade, lines[first].runs[0])
            stepping.add(max((index % count for index in range(first + 1, second)), key=lambda i: lines[i].length))
    start = low[0] if is_closed(facade) else 0
    step = (low[0] - start) % 2
    for index in (place % count for place in range(start, start + count)):
        lines[index].steps = [step, 1 - step if index in stepping else step]
        step = 1 - lines[index].steps[1]


def too_short(facade: Facade, run: int) -> InputError:
    return InputError(
        f"{facade.name}: wall: stretch {run + 1} is too short for a scaffold of this width to follow. "
        "Draw the wall line straight past it, or use fewer boards or no inside boards."
    )


def fixed_frames(facade: Facade, line: Line, offsets: Offsets) -> list[Pair]:
    """The frames that the corners and the ends of the runs call for."""
    ends = []
    for end in (0, 1):
        cuts, corner, low = line.corner_cuts(end, offsets), line.turns[end] is not None, line.steps[end] == LOW
        mitre = corner and not line.laps(end)
        ends.append([Pair(cut, corner and low, corner and not low, mitre) for cut in cuts[: 1 + low]])
        ends[end][0].stops_inside = line.runs_through(end) and line.is_outside(end)
    frames = [*ends[0][::-1], *(Pair(Cut(mark)) for mark in line.marks[1:-1]), *ends[1]]
    is_return = line.runs_through(0) and line.runs_through(1) and line.is_outside(0) != line.is_outside(1)
    if is_return and len(frames) == 4 and clear_between(frames[1].cut, frames[2].cut, offsets) < SHORTEST_BAY:
        # The two corners overlap. One skew frame gives each butting straight the standard that it needs.
        inner, outer = (frames[1], frames[2]) if line.is_outside(0) else (frames[2], frames[1])
        slope = (outer.cut.at(offsets[OUTER]) - inner.cut.at(offsets[INNER])) / (offsets[OUTER] - offsets[INNER])
        if facade.inside_boards or abs(slope) > 0.6 or frames[0].cut.slope or frames[3].cut.slope:
            raise too_short(facade, line.runs[0])
        frames[1:3] = [Pair(Cut(inner.cut.at(offsets[INNER]) - slope * offsets[INNER], round(slope, 9)), under=True)]
    if any(clear_between(first.cut, second.cut, offsets) < SHORTEST_BAY for first, second in pairwise(frames)):
        raise too_short(facade, min(zip(line.runs, pairwise(line.marks), strict=True), key=_length)[0])
    return frames


def _length(run: tuple[int, tuple[float, float]]) -> float:
    return run[1][1] - run[1][0]
