"""Where the standards, lifts and decks go. Rows count from the far side in y, as a façade's do from its wall."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate

from ...assembly import Point, Run, Wall
from ...catalogue import Board, Tube
from ...errors import InputError
from ...layout.labels import row_letter
from ...site.ground import Ground
from ...systems.erector import COUPLER_OFFSET
from .keys import OnAGrid

FOOT_LIFT = 0.2
# Of the first lift above the ground or the blocks, for the foot lift and a brace.
LEAST_BRACED_HEIGHT = 1.2
# Boards are eased apart to fill a width: by this between them, and by this under each toeboard.
EASED_GAP, EASED_EDGE = 0.02, 0.03
# How far a tied tower's wall is taken to run past its splayed ties.
WALL_BEYOND = 0.5


@dataclass(frozen=True)
class Deck:
    """It covers the grid from the first standard to `frame` and `row`."""

    lift: int
    frame: int
    row: int
    working: bool  # else only a landing for the ladders


@dataclass(frozen=True)
class Grid:
    run: Run
    board: Board
    radius: float  # of the tube
    stations: tuple[float, ...]  # of the frames
    offsets: tuple[float, ...]  # of the rows
    ledger_levels: tuple[float, ...]  # from the foot lift
    decks: tuple[Deck, ...]
    footing: float = 0.0  # the depth of the blocks under the sole boards

    def raised_by(self, footing: float) -> "Grid":
        """On blocks. The decks stay where they are."""
        return replace(self, footing=footing, ledger_levels=(self.ledger_levels[0] + footing, *self.ledger_levels[1:]))

    @property
    def room_for_blocks(self) -> float:
        return self.run.levels[0] - self.ledger_levels[0] + FOOT_LIFT - LEAST_BRACED_HEIGHT

    def ground(self, frame: int) -> float:
        return round(self.run.ground_at(self.stations[frame]), 5)

    @property
    def frames(self) -> range:
        return range(len(self.stations))

    @property
    def rows(self) -> range:
        return range(len(self.offsets))

    @property
    def top(self) -> int:
        return len(self.ledger_levels) - 1

    def node(self, frame: int, row: int, lift: int) -> Point:
        return self.run.point(self.stations[frame], self.offsets[row], self.ledger_levels[lift])

    def beside_frame(self, frame: int, distance: float = COUPLER_OFFSET) -> float:
        """The station on the side of a frame that faces the ladder bay. A negative distance is the other side."""
        return self.stations[frame] + (-distance if frame else distance)

    def beside_row(self, row: int, distance: float = COUPLER_OFFSET) -> float:
        return self.offsets[row] + (-distance if row else distance)

    def row_name(self, row: int) -> str:
        return self.run.rows[row][0]

    def name(self, frame: int, row: int) -> str:
        return f"{self.row_name(row)}{frame + 1}"

    def lanes(self, deck: Deck) -> list[float]:
        """The offset of each line of boards."""
        width, clear = self.board.width, self.offsets[deck.row] - self.offsets[0] - 2 * self.radius
        count = math.floor(clear / width + 1e-6)
        gap = min((clear - count * width) / max(count - 1, 1), EASED_GAP)
        middle = (self.offsets[deck.row] + self.offsets[0]) / 2
        return [middle + (lane - (count - 1) / 2) * (width + gap) for lane in range(count)]


def _to_suit_boards(span: float, board: Board, tube: Tube) -> float:
    """The nearest distance between standards that whole boards can fill."""
    count = math.floor((span - tube.diameter) / board.width + 1e-6)
    widest = tube.diameter + count * board.width + (count - 1) * EASED_GAP + 2 * EASED_EDGE
    one_more = tube.diameter + (count + 1) * board.width
    return span if span <= widest else min(widest, one_more, key=lambda each: abs(each - span))


def set_out(
    parameters: OnAGrid,
    lengths: Sequence[float],
    widths: Sequence[float],
    decked: Sequence[int],
    wall_gap: float | None,
    board: Board,
    tube: Tube,
) -> Grid:
    radius, levels = tube.diameter / 2, tuple(accumulate(parameters.lifts))
    stations, offsets = tuple(accumulate(lengths, initial=0.0)), list(accumulate(widths, initial=0.0))
    for row in (1, -1) if len(levels) > 1 else (-1,):
        offsets[row] = _to_suit_boards(offsets[row], board, tube)
    # Offsets are measured from the wall if there is one.
    first = 0.0 if wall_gap is None else wall_gap + radius
    offsets = [first + offset for offset in offsets]
    beyond = first + WALL_BEYOND
    angle, (x, y) = math.radians(parameters.rotation), parameters.origin
    dx, dy = math.cos(angle), math.sin(angle)
    x, y = x - dy * offsets[-1], y + dx * offsets[-1]
    start, end = ((x + dx * station, y + dy * station) for station in (-beyond, stations[-1] + beyond))
    ground = Ground(parameters.name, parameters.ground)
    highest = ground.highest(0.0, stations[-1])
    if parameters.lifts[0] - highest < LEAST_BRACED_HEIGHT - 1e-6:
        cure = f"Make the first of 'lifts' at least {highest + LEAST_BRACED_HEIGHT:.2f} m."
        raise InputError(f"{parameters.name}: ground: rises to {highest:.2f} m, too near the first lift. {cure}")
    run = Run(
        name=parameters.name,
        origin=(x, y),
        along=(dx, dy),
        frames=tuple((str(frame + 1), station) for frame, station in enumerate(stations)),
        rows=tuple((row_letter(row), offset) for row, offset in enumerate(offsets)),
        levels=levels,
        wall=None if wall_gap is None else Wall(start, end, None, None),
        ground=ground.between(0.0, stations[-1]),
    )
    ledger_levels = (highest + FOOT_LIFT, *(level - board.thickness - radius - COUPLER_OFFSET for level in levels))
    decks = [Deck(lift, 1, 1, lift in decked) for lift in range(1, len(levels))]
    decks.append(Deck(len(levels), len(lengths), len(widths), True))
    return Grid(run, board, radius, stations, tuple(offsets), ledger_levels, tuple(decks))
