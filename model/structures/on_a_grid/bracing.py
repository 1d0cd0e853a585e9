"""Diagonals on every line of standards, plan braces and ties."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import product

from ...assembly import Point
from ...catalogue import Part
from ...systems.diagonals import Brace, BraceEnd, fix_braces, zigzags
from ...systems.erector import COUPLER_OFFSET, OVERRUN, square_to, toward
from ...systems.member import END
from ...systems.space import Space, rod
from .framing import Framing
from .setting_out import Grid

BAYS_TO_A_BRACE = 5
_FROM_A_STANDARD = 0.16
Place = tuple[int, int]  # frame and row


def _diagonals(framing: Framing, label: str, line: Sequence[Place], shift: tuple[float, float]) -> Iterator[Brace]:
    grid = framing.grid

    def end(place: Place, lift: int, sense: int) -> BraceEnd:
        (frame, row), level = place, grid.ledger_levels[lift]
        beside = grid.run.point(grid.stations[frame] + shift[0], grid.offsets[row] + shift[1], level)
        return BraceEnd(framing.standards[place], grid.name(*place), grid.node(*place, lift), beside, sense)

    for lift, lower, upper in zigzags(len(line) - 1, BAYS_TO_A_BRACE, grid.top):
        foot, head = line[lower], line[upper]
        name = f"{label}/{grid.name(*min(foot, head))}/L{lift}"
        yield Brace(name, lift, 0, end(foot, lift - 1, 1), end(head, lift, -1))


def brace_faces(framing: Framing) -> None:
    """Neighbouring lines slope opposite ways, so that the legs share the uplift."""
    grid, braces = framing.grid, []
    for row in grid.rows:
        line = [(frame, row) for frame in grid.frames][:: -1 if row % 2 else 1]
        braces += _diagonals(framing, "row", line, (0.0, grid.beside_row(row, -COUPLER_OFFSET) - grid.offsets[row]))
    for frame in grid.frames:
        line = [(frame, row) for row in grid.rows][:: 1 if frame % 2 else -1]
        shift = grid.beside_frame(frame, -COUPLER_OFFSET) - grid.stations[frame]
        braces += _diagonals(framing, "frame", line, (shift, 0.0))
    fix_braces(framing.assembler, braces)


def _under(start: Point, end: Point, side: float) -> tuple[Point, Point]:
    """The line of a tube coupled beside two standards, just under their ledgers."""
    dx, dy, _ = square_to(start, end)
    first, second = ((x + side * dx, y + side * dy, z - COUPLER_OFFSET) for x, y, z in (start, end))
    return first, second


def _between_standards(framing: Framing, lift: int, is_clear: Callable[[Point, Point], bool]) -> bool:
    grid = framing.grid
    for places, side in product((((0, 0), (1, 1)), ((0, 1), (1, 0))), (COUPLER_OFFSET, -COUPLER_OFFSET)):
        start, end = _under(grid.node(*places[0], lift), grid.node(*places[1], lift), side)
        if is_clear(start, end):
            brace = framing.assembler.member("brace", f"plan/L{lift}", start, end, lift)
            for frame, row in places:
                framing.fix_to_standard(brace, frame, row, grid.ledger_levels[lift])
            return True
    return False


def _between_ledgers(framing: Framing, lift: int, is_clear: Callable[[Point, Point], bool]) -> None:
    """A shorter diagonal, from beside a standard to as far along the other ledger as the trapdoor allows."""
    grid, level = framing.grid, framing.grid.ledger_levels[lift] - COUPLER_OFFSET
    for share, rows in product(range(90, 45, -3), ((0, 1), (1, 0))):
        stations = (_FROM_A_STANDARD, grid.stations[1] * share / 100)
        start, end = (grid.run.point(at, grid.beside_row(row), level) for at, row in zip(stations, rows, strict=True))
        if framing.ledgers[rows[1], lift].is_free(stations[1], 0.1) and is_clear(start, end):
            brace = framing.assembler.member("brace", f"plan/L{lift}", start, end, lift)
            for station, row in zip(stations, rows, strict=True):
                framing.fix_to_ledger("swivel", brace, station, row)
            return


def brace_in_plan(framing: Framing, lifts: Sequence[int]) -> None:
    """Across a tower at the foot and at `lifts`, wherever a diagonal misses the ladder and its trapdoor."""
    assembler, diameter = framing.assembler, 2 * framing.grid.radius
    space = assembler.space()
    doors = Space(assembler.ways_through())

    def is_clear(start: Point, end: Point) -> bool:
        tube = [rod(toward(start, end, -OVERRUN), toward(end, start, -OVERRUN), diameter)]
        return math.isinf(min(space.room(tube)[0], doors.room(tube)[0]))

    for lift in (0, *lifts):
        if not _between_standards(framing, lift, is_clear):
            _between_ledgers(framing, lift, is_clear)


def _tie(framing: Framing, label: str, lift: int, line: tuple[Point, Point], node: Point, places: list[Place]) -> None:
    """`line` starts at the wall, and `node` is where the anchor acts."""
    assembler, anchor = framing.assembler, framing.assembler.catalogue.get(Part, "anchor")
    tie = assembler.member("tie", label, *line, lift, spare=(END,) * (len(places) > 1))
    tie.reach(anchor.length)
    for frame, row in places:
        framing.fix_to_standard(tie, frame, row, node[2])
    ends, size = (tie.point(0), tie.point(anchor.length)), (anchor.width, anchor.thickness)
    assembler.hang([tie], "anchor", label, anchor, ends, size, lift, node=node)


def every_few_lifts(grid: Grid, every: int) -> list[int]:
    """With the top one."""
    return sorted({*range(every, grid.top, every), grid.top})


def fix_ties(framing: Framing, lifts: Sequence[int]) -> None:
    """A tower is too short to brace itself along the wall, so each square tie has a splayed one beside it."""
    grid, point = framing.grid, framing.grid.run.point
    for lift, frame in product(lifts, grid.frames):
        label, level = f"{frame + 1}/L{lift}", grid.ledger_levels[lift]
        # Under the plan brace.
        station, height = grid.beside_frame(frame), level - 2 * COUPLER_OFFSET
        line = (point(station, 0, height), point(station, 1, height))
        _tie(framing, label, lift, line, point(grid.stations[frame], 0, level), [(frame, 0), (frame, 1)])
        reach, height = grid.offsets[0] + COUPLER_OFFSET * math.sqrt(2), height - COUPLER_OFFSET
        line = (point(grid.beside_frame(frame, -reach), 0, height), point(grid.stations[frame], reach, height))
        node = point(grid.beside_frame(frame, -grid.offsets[0]), 0, level)
        _tie(framing, f"{label}/splay", lift, line, node, [(frame, 0)])
