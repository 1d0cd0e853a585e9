"""Gaps, slopes and the bearing of boards (5.4)."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from ..assembly.geometry import Floats, Shapes
from .decks import DeckedLevel
from .plan import PlanView, polygons
from .readings import Reading, Rule

GAPS = Rule("gaps", "5.4", "Close the boards up, put back what is missing, or fix a cover over the gap.")
BEARERS = Rule("board-bearing", "5.4", "Put a transom under each end of the board.")
OVERHANG = Rule("board-bearing", "5.4", "Put a transom from 50 to 150 mm in from each end of the board.")
SLOPE = Rule("slope", "5.4", "Level the deck. A steeper one needs footholds, which cannot be laid out here.", "")

WIDEST = 0.025
# A shorter overhang lets a board slip off, and a longer one lets it tip (published practice for 38 mm boards).
LEAST_OVERHANG, MOST_OVERHANG = 0.05, 0.15
STEEPEST = 0.2


def _widths(slots: Shapes) -> Floats:
    """How wide each is at its widest, to a tenth of a millimetre."""
    # Rounding takes off spikes of no width, which would upset the offsetting.
    slots = np.asarray(shapely.set_precision(slots, 1e-6))
    low = np.zeros(len(slots))
    high = 2 * np.sqrt(shapely.area(slots))
    while np.any(high - low > 2e-5):
        middle = (low + high) / 2
        with np.errstate(divide="ignore", invalid="ignore"):  # as in `grown`
            fits = ~shapely.is_empty(shapely.buffer(slots, -middle / 2, join_style="mitre"))
        low, high = np.where(fits, middle, low), np.where(fits, high, middle)
    return np.round((low + high) / 2, 4)


def _gaps(plan: PlanView, deck: DeckedLevel) -> Iterator[Reading]:
    bare = deck.area.difference(deck.floor).difference(deck.toeboards)
    if bare.area > 1e-5:
        bare = bare.difference(plan.covered_by(plan.standards & plan.between(deck.level - 0.01, deck.level)))
    slots = [slot for slot in polygons(bare) if slot.area > 1e-5 and not deck.sheltered.covers(slot)]
    what = f"{deck.name}: the widest gap in the deck"
    yield GAPS.at_most(0.0, WIDEST, what, [])
    for slot, width in zip(slots, _widths(np.array(slots, dtype=object)).tolist(), strict=True):
        beside = plan.ids(deck.pieces_near(slot, 0.005))
        yield GAPS.at_most(width, WIDEST, what, beside, plan.outline(slot, deck.highest))


def _bearing(plan: PlanView) -> Iterator[Reading]:
    seen = set()
    for name, bearers in plan.bearings.items():
        piece = plan.structure.by_id[name]
        if piece.kind == "gap-cover":
            continue
        if len(bearers) < max(2, len(piece.joins)):
            yield BEARERS.says("fail", f"{name} rests on {len(bearers)} of the bearers it needs.", [name])
        elif not piece.joins:
            overhangs = (math.dist(piece.start, bearers[0][1]), math.dist(piece.end, bearers[-1][1]))
            sizes = tuple(round(each, 5) for each in sorted(overhangs))
            # One board speaks for all that pass with the same overhangs.
            if sizes in seen and sizes[0] >= LEAST_OVERHANG and sizes[1] <= MOST_OVERHANG:
                continue
            seen.add(sizes)
            what = f"The overhang of {name}"
            yield OVERHANG.at_least(min(overhangs), LEAST_OVERHANG, what, [name])
            yield OVERHANG.at_most(max(overhangs), MOST_OVERHANG, what, [name])


def measure_platforms(plan: PlanView, decks: Sequence[DeckedLevel]) -> Iterator[Reading]:
    for deck in decks:
        yield from _gaps(plan, deck)
        slopes = np.abs(plan.end_level - plan.start_level)[deck.pieces] / np.maximum(plan.reach[deck.pieces], 1e-6)
        steep = plan.ids(deck.pieces[slopes > STEEPEST + 1e-6])
        yield SLOPE.at_most(float(slopes.max()), STEEPEST, f"{deck.name}: the deck's slope", steep)
    yield from _bearing(plan)
