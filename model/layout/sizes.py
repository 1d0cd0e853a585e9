"""The sizes to which a system builds. They are all that a kind of structure knows of it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ..catalogue import Board, Tube

# Between the centres of two tubes in a coupler (assumed: a diameter and the coupler's body).
COUPLER_OFFSET = 0.055
# How far a tube runs on past the centre of its last coupler.
OVERRUN = 0.06
# How far a board goes past its last transom: as laid, and at most (BS 2482 boards: 50 to 150 mm).
OVERHANG, LONGEST_OVERHANG = 0.075, 0.145
# From each end of a trapdoor to its transom, and to the head of its ladder, which leans at 1 in 4.
DOOR_BEARING, LADDER_HEAD, RISE_TO_RUN = 0.055, 0.095, 4.0
# Of a bracket in loose tube: from the edge of the inside boards to its runner, and the least drop of its strut.
RUNNER_INSET, STRUT_DROP = 0.11, 0.32
# From a second standard to any other than its own, which leaves room for their sole boards.
TWIN_CLEARANCE = 0.34
# How far a lattice beam runs on past the centre of a standard that carries it, at least.
BEAM_BEARING = 0.05
# A system's decks stop this far short of the centre of the transom that they share.
DECK_END = 0.01
# By which each layer of stacked timbers is wider than the one above.
STACK_STEP = 0.2
# From a standard's centre to the plane and to the end of a system's diagonal (assumed).
DIAGONAL_PLANE, DIAGONAL_SET_BACK = 0.09, 0.07
# The same, where diagonals that run both ways meet at one node.
TWO_WAY_PLANE, TWO_WAY_SET_BACK = 0.06, 0.12
# A bay that takes a ladder on its own must let it lean clear of the end guardrails.
LEAST_LADDER_BAY = 1.5
# The lowest ladder stands on a board, as the standards do.
LADDER_PACKING = 0.04
# Lengths and levels that are this near are the same.
SAME_SIZE = 0.002
# Boards are spread to fill a width while that leaves them no further apart than this. Otherwise two are ripped.
_WIDEST_SPREAD = 0.02


class Lane(NamedTuple):
    """A line of boards."""

    offset: float  # of its middle, from the first row of standards
    width: float


@dataclass(frozen=True, kw_only=True)
class Sizes:
    name: str  # of the system
    tube: Tube  # of the ledgers
    board: Board
    toeboard: Board
    stacking: float = COUPLER_OFFSET  # from a ledger up to a transom; nothing where they meet at a node
    stand_proud: float = 0.35  # of a standard above its last ledger
    least_foot_lift: float = 0.2  # above the ground
    jack: str = "base-jack"  # its code
    # The rest are for a modular system.
    infill: "Sizes | None" = None  # those of the loose tube that makes up what it lacks
    bays: tuple[float, ...] = ()
    widths: tuple[float, ...] = ()  # that a transom spans
    deck_classes: Mapping[float, int] = field(default_factory=dict)  # the highest load class of a deck, by its bay
    usual_bays: tuple[float, ...] = ()  # of a façade, by load class from 1
    filler: float = 0.0  # the width of a narrow deck, if it has one
    widest_gap: float = _WIDEST_SPREAD
    node_spacing: float = 0.0
    first_node: float = 0.0  # above the foot of a standard
    above_last_node: float = 0.0
    standard_step: float = 0.0  # the lengths of standards are multiples of this
    welded_frames: bool = False  # each standard belongs to one rigid frame
    diagonal_joint: str = ""  # its code, if the system has diagonals of its own
    has_brackets: bool = False

    @property
    def is_modular(self) -> bool:
        return self.infill is not None

    @property
    def loose(self) -> "Sizes":
        return self.infill or self

    @property
    def radius(self) -> float:
        return self.tube.diameter / 2

    @property
    def ledger_to_deck(self) -> float:
        return self.stacking + self.radius + self.board.thickness

    def has_bay(self, length: float) -> bool:
        return any(abs(length - bay) < SAME_SIZE for bay in self.bays)

    def has_width(self, length: float) -> bool:
        return any(abs(length - width) < SAME_SIZE for width in self.widths)

    def foot_level(self, ground: float, ledger_level: float) -> float:
        """The lowest level for a foot lift over some ground, given the level of any other ledger on its standards."""
        datum, step = self.least_foot_lift, 0.25
        if self.is_modular:
            datum, step = ledger_level + self.above_last_node + self.first_node, self.node_spacing
        return datum + step * math.ceil((ground + self.least_foot_lift - datum) / step - 1e-4)

    def lanes(self, span: float, gap: float | None = None) -> list[Lane]:
        """Between two rows of standards. With a `gap` there are only whole boards, and they are centred."""
        clear, board = span - 2 * self.radius, self.board.width
        if gap is not None and not self.is_modular:
            count = int((clear + gap) / (board + gap) + 1e-4)
            return [Lane(span / 2 + (lane - (count - 1) / 2) * (board + gap), board) for lane in range(count)]
        widths = [board] * int(clear / board + 1e-6)
        spare = clear - sum(widths)
        if spare / (len(widths) + 1) > self.widest_gap:
            if not self.is_modular:
                ripped = (clear - sum(widths[1:])) / 2
                widths = [ripped, *widths[1:], ripped]
            elif 0 < self.filler <= spare:
                widths.append(self.filler)
        gap = (clear - sum(widths)) / (len(widths) + 1)
        starts = (self.radius + gap * (index + 1) + sum(widths[:index]) for index in range(len(widths)))
        return [Lane(start + width / 2, width) for start, width in zip(starts, widths, strict=True)]
