"""Decks that hook on to two transoms, tie them together and brace the bay in plan (EN 12811-1 3.5 and 10.2.3.4.1).

A bay's deck is four bars between the ends of its transoms: one along each side, and two diagonals that give its shear
stiffness once its looseness is taken up.
"""

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from ...model.assembly import DECKING, Component, Structure
from ...model.catalogue import Decking
from ...model.design_values import MATERIAL_FACTOR
from ..frame import Law
from .connections import Connections
from .lines import Fixing, Line

HOOK_STIFFNESS = 5000.0  # kN/m along each side of a bay (assumed)
# A bay is full while it has room for no other deck, nor for one of the usual width, in m.
USUAL_WIDTH = 0.3
# While a deck is loose it keeps this share of its stiffness, so that a frame which only decks hold has a position.
LOOSE_SHARE = 1e-3
Span = tuple[Fixing, Fixing]  # the fixings of a transom to two standards that are next to each other


@dataclass(frozen=True, eq=False)
class HookedDeck:
    """The pieces that fill one bay. It takes the worst of each of their values."""

    pieces: tuple[Component, ...]
    corners: tuple[Component, ...]  # the joints at the ends of one transom, then at the same ends of the other
    stiffness: float
    looseness: float
    shear_resistance: float
    axial_resistance: float

    def diagonal_law(self, squareness: float) -> Law:
        """`squareness` is how far a diagonal stretches for each metre that the bay shears."""
        stiffness, slack = self.stiffness / 2 / squareness**2, self.looseness * squareness
        if not slack:
            return round(stiffness, 3)
        # The loose line meets the stiff one just past the end of the slack.
        corner = slack / (1 - LOOSE_SHARE)
        points = [(corner, stiffness * (corner - slack)), (2 * slack, stiffness * slack)]
        points = [(round(movement, 9), round(force, 9)) for movement, force in points]
        return (*((-movement, -force) for movement, force in reversed(points)), *points)

    def buckling_law(self, squareness: float) -> Law:
        """The secant to its design resistance. Up to the load that this gives, it can push back any sway."""
        force = self.shear_resistance / MATERIAL_FACTOR
        return round(force / (self.looseness + force / self.stiffness) / 2 / squareness**2, 3)


def _span_under(piece: Component, transom: Line) -> Span | None:
    """None on a cantilever."""
    fixings = [fixing for fixing in transom.fixings if fixing.other.is_plumb and fixing.is_structural]
    after = bisect_left([fixing.station for fixing in fixings], transom.station(piece.centre))
    return (fixings[after - 1], fixings[after]) if 0 < after < len(fixings) else None


def _is_full(pieces: list[Component], spans: list[Span]) -> bool:
    clear = max(
        end.station - start.station - (start.other.pieces[0].width + end.other.pieces[0].width) / 2
        for start, end in spans
    )
    widths = [piece.width for piece in pieces]
    return clear - sum(widths) < min(*widths, USUAL_WIDTH)


def _deck(pieces: list[Component], first: Span, second: Span) -> HookedDeck:
    items = [piece.item for piece in pieces if isinstance(piece.item, Decking)]
    return HookedDeck(
        tuple(pieces),
        tuple(fixing.coupler for fixing in (*first, *second)),
        min(item.plan_stiffness or 0.0 for item in items),
        max(item.plan_looseness or 0.0 for item in items),
        min(item.plan_resistance or 0.0 for item in items),
        min(item.axial_resistance or 0.0 for item in items),
    )


def _facing(first: Span, second: Span) -> Span:
    """The second span, in the same direction as the first."""

    def side_lengths(other: Span) -> float:
        return sum(math.dist(a.coupler.centre, b.coupler.centre) for a, b in zip(first, other, strict=True))

    return min(second, (second[1], second[0]), key=side_lengths)


def _is_rated(piece: Component) -> bool:
    return isinstance(piece.item, Decking) and piece.item.plan_stiffness is not None


def hooked_bays(structure: Structure, connections: Connections) -> dict[tuple[Span, Span], list[Component]]:
    """The pieces of system decking that name their two transoms, by the spans of the frame that they lie on."""
    framed = set(connections.framed)
    bays: dict[tuple[Span, Span], list[Component]] = defaultdict(list)
    for piece in structure.of_kind(*DECKING):
        if piece.item.modular or _is_rated(piece):
            transoms = [connections.line_of.get(name) for name in sorted(set(piece.joins))]
            spans = [_span_under(piece, line) for line in transoms if line and line in framed]
            held = [span for span in spans if span and all(fixing.other in framed for fixing in span)]
            if len(held) == len(transoms) == 2 and len({fixing.other for span in held for fixing in span}) == 4:
                bays[held[0], held[1]].append(piece)
    return {(first, _facing(first, second)): pieces for (first, second), pieces in bays.items()}


def hooked_decks(structure: Structure, connections: Connections) -> Iterator[HookedDeck]:
    """Only the pieces that are rated in plan count towards filling a bay."""
    for (first, second), pieces in hooked_bays(structure, connections).items():
        if (rated := [piece for piece in pieces if _is_rated(piece)]) and _is_full(rated, [first, second]):
            yield _deck(rated, first, second)
