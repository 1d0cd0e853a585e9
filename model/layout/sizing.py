"""First figures for bays and transom spacings, as a designer would work them by hand. The checks have the last word."""

import math
from dataclasses import dataclass

from ..catalogue import Board, Tube
from ..design_values import FRICTION, LOAD_FACTOR, MATERIAL_FACTOR, SERVICE_LOADS

# By load class: the uniform load that bends a ledger as much as q1 or q2 does, where that is more than q1.
_ON_A_LEDGER = {4: 3.5, 5: 5.25, 6: 8.0}
# By load class: the greater of q1 and q2, that uniform load, and the greater concentrated load. None is a landing.
_LOADS = {
    load_class: (
        max(load.uniform, load.partial),
        _ON_A_LEDGER.get(load_class or 0, load.uniform),
        max(load.on_500, load.on_200),
    )
    for load_class, load in SERVICE_LOADS.items()
}
_PATCH = 0.5  # the side of the square under F1
_SMALL_LOAD, _SMALL_PATCH = 1.0, 0.2  # F2
_DECK_WEIGHT = 0.45  # kN/m², with its transoms and toeboards
# Of a board's greatest span: the heavier classes have larger concentrated loads.
_BOARD_SPAN = {4: 0.75, 5: 0.6, 6: 0.5}
# The middle support of two continuous spans takes this much more than its share.
_CONTINUITY = 1.25
CLOSEST_TRANSOMS = 0.3
# Force coefficients, for a first figure of the wind: of a tube (assumed), and of a flat part (EN 12811-1 6.2.7.2).
TUBE_COEFFICIENT, FLAT_COEFFICIENT = 1.2, 1.3
# Of a base plate on its sole board.
BASE_FRICTION = FRICTION[frozenset({"steel", "timber"})]
USUAL_BAY = {1: 2.4, 2: 2.4, 3: 2.0, 4: 1.8, 5: 1.5, 6: 1.3}


@dataclass(frozen=True)
class Platform:
    """Boards on transoms, on two ledgers."""

    tube: Tube
    load_class: int | None
    width: float  # between the ledgers
    cantilever: float = 0.0  # beyond one of them

    @property
    def _safe_moment(self) -> float:
        """With γM, γF and a little in hand."""
        return 0.97 * self.tube.plastic_section_modulus * self.tube.yield_strength / (MATERIAL_FACTOR * LOAD_FACTOR)

    def transom_spacing(self, board: Board, asked: float | None) -> float:
        moment = (
            _CONTINUITY * (_LOADS[self.load_class][0] + _DECK_WEIGHT) * max(self.width, 2 * self.cantilever) ** 2 / 8
        )
        by_board = board.max_span * _BOARD_SPAN.get(self.load_class or 1, 1.0)
        return round(max(min(by_board, self._safe_moment / moment, asked or math.inf), CLOSEST_TRANSOMS), 4)

    @property
    def longest_bay(self) -> float:
        """For the ledger beside the cantilever, under transoms that may fall at the middle of its spans."""
        _, pressure, patch = _LOADS[self.load_class]
        whole = self.width + self.cantilever
        carried = whole**2 / (2 * self.width)
        spread = math.sqrt(8 * self._safe_moment / ((pressure + _DECK_WEIGHT) * carried))
        # M = 0.2 F L + 0.1 g L² in an end span.
        linear, square = 0.2 * patch * max(whole - _PATCH / 2, whole / 2) / self.width, 0.1 * _DECK_WEIGHT * carried
        concentrated = (math.sqrt(linear**2 + 4 * square * self._safe_moment) - linear) / (2 * square)
        return math.floor(20 * min(spread, concentrated)) / 20

    def uplift(self, spacing: float) -> float:
        """The design force with which a load on the cantilever lifts a transom off the far ledger."""
        pressure, _, patch = _LOADS[self.load_class]
        spread = _CONTINUITY * pressure * spacing * self.cantilever**2 / 2
        concentrated = max(patch * (self.cantilever - _PATCH / 2), _SMALL_LOAD * (self.cantilever - _SMALL_PATCH / 2))
        return LOAD_FACTOR * max(spread, concentrated, 0.0) / self.width

    @property
    def widest(self) -> float:
        """The span of the closest transoms, under continuous boards."""
        return self._span(_CONTINUITY * CLOSEST_TRANSOMS * (_LOADS[self.load_class][0] + _DECK_WEIGHT))

    def widest_at(self, spacing: float) -> float:
        """The span of a system's transoms, under decks that are a bay long."""
        return self._span(spacing * _LOADS[self.load_class][1])

    def _span(self, load: float) -> float:
        """Of a transom under a load for each metre, or under the whole of F1."""
        spread, patch = math.sqrt(8 * self._safe_moment / load), _LOADS[self.load_class][2]
        return math.floor(20 * min(spread, 4 * (self._safe_moment - 0.05) / patch + _PATCH / 2)) / 20
