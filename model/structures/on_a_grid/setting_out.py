"""Where the standards, lifts and decks go. Rows count from the far side in y, as a façade's do from its wall."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from typing import NamedTuple

from ...assembly import Run, Wall
from ...layout.axes import direction
from ...layout.context import Context
from ...layout.labels import row_letter
from ...layout.sizes import Sizes
from ...site.ground import Ground
from .keys import OnAGrid

# Of the first lift above the ground or the blocks, for the foot lift and a brace.
LEAST_BRACED_HEIGHT = 1.2
# Boards are eased apart to fill a width: by this between them, and by this under each toeboard.
EASED_GAP, EASED_EDGE = 0.02, 0.03
# How far a tied tower's wall is taken to run past its splayed ties.
WALL_BEYOND = 0.5


class Decked(NamedTuple):
    """A deck covers the grid from the first standard to `frame` and `row`."""

    lift: int
    frame: int
    row: int
    working: bool  # else only a landing for the ladders


@dataclass(frozen=True)
class Grid:
    run: Run
    sizes: Sizes
    stations: tuple[float, ...]  # of the frames
    offsets: tuple[float, ...]  # of the rows
    decks: tuple[Decked, ...]
    highest_ground: float
    footing: float = 0.0  # the depth of the blocks under the sole boards

    def raised_by(self, footing: float) -> "Grid":
        """On blocks. The decks stay where they are."""
        return replace(self, footing=footing)

    @property
    def ledger_levels(self) -> tuple[float, ...]:
        """From the foot lift."""
        levels, bed = (
            [level - self.sizes.ledger_to_deck for level in self.run.levels],
            self.highest_ground + self.footing,
        )
        return (
            self.sizes.foot_level(bed, levels[0]) if self.sizes.is_modular else bed + self.sizes.least_foot_lift,
            *levels,
        )

    @property
    def room_for_blocks(self) -> float:
        return self.run.levels[0] - self.highest_ground - LEAST_BRACED_HEIGHT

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
        return len(self.run.levels)

    def at(self, frame: int, row: int) -> tuple[float, float]:
        return self.run.point(self.stations[frame], self.offsets[row], 0.0)[:2]

    def row_name(self, row: int) -> str:
        return self.run.rows[row][0]

    def name(self, frame: int, row: int) -> str:
        return f"{self.row_name(row)}{frame + 1}"

    def corners(self, frame: int, row: int) -> tuple[str, str, str, str]:
        """Of the bays from the first standard to another."""
        return self.name(0, 0), self.name(frame, 0), self.name(frame, row), self.name(0, row)


def toward_the_ladder(line: int) -> int:
    """The way, along the frames' or the rows' numbers, from one of them to the bay that holds the ladders."""
    return -1 if line else 1


def _to_suit_boards(span: float, sizes: Sizes) -> float:
    """The nearest distance between standards that whole boards can fill."""
    board, tube = sizes.board.width, sizes.tube.diameter
    count = math.floor((span - tube) / board + 1e-6)
    widest = tube + count * board + (count - 1) * EASED_GAP + 2 * EASED_EDGE
    return span if span <= widest else min(widest, tube + (count + 1) * board, key=lambda each: abs(each - span))


def set_out(
    keys: OnAGrid,
    context: Context,
    lengths: Sequence[float],
    widths: Sequence[float],
    decked: Sequence[int] = (),
    wall_gap: float | None = None,
) -> Grid:
    sizes, lifts = context.sizes, (keys.lifts[0], *context.on_nodes("lifts", keys.lifts[1:]))
    stations, offsets = tuple(accumulate(lengths, initial=0.0)), list(accumulate(widths, initial=0.0))
    if sizes.is_modular:
        context.leaves_out({"transom_spacing": "its own decks span from transom to transom"})
    else:
        for row in (1, -1) if len(lifts) > 1 else (-1,):
            offsets[row] = _to_suit_boards(offsets[row], sizes)
    # Offsets are measured from the wall if there is one.
    first = 0.0 if wall_gap is None else wall_gap + sizes.radius
    offsets, beyond = [first + offset for offset in offsets], first + WALL_BEYOND
    dx, dy = direction(keys.rotation)
    x, y = keys.origin[0] - dy * offsets[-1], keys.origin[1] + dx * offsets[-1]
    start, end = ((x + dx * station, y + dy * station) for station in (-beyond, stations[-1] + beyond))
    ground = Ground(keys.name, keys.ground)
    highest = ground.highest(0.0, stations[-1])
    if lifts[0] - highest < LEAST_BRACED_HEIGHT - 1e-6:
        cure = f"Make the first of 'lifts' at least {highest + LEAST_BRACED_HEIGHT:.2f} m."
        raise context.refuse("ground", f"rises to {highest:.2f} m, too near the first lift. {cure}")
    run = Run(
        name=keys.name,
        origin=(x, y),
        along=(dx, dy),
        frames=tuple((str(frame + 1), station) for frame, station in enumerate(stations)),
        rows=tuple((row_letter(row), offset) for row, offset in enumerate(offsets)),
        levels=tuple(accumulate(lifts)),
        wall=None if wall_gap is None else Wall(start, end, None, None),
        ground=ground.between(0.0, stations[-1]),
    )
    landings = (Decked(lift, 1, 1, lift in decked) for lift in range(1, len(lifts)))
    decks = (*landings, Decked(len(lifts), len(lengths), len(widths), True))
    return Grid(run, sizes, stations, tuple(offsets), decks, highest)
