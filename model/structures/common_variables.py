"""The design variables that several kinds of structure share: ties, transoms, bays on a grid, and lifts."""

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, combinations_with_replacement, pairwise
from typing import Any

from ..bearing import bearings
from ..catalogue.systems import System
from ..wording import counted, every, listed
from .cures import BOARDS, FRAME, HEADROOM, LEG_LOADS, TIE_SPACING
from .variables import AsBuilt, Change, DeckPair, DesignVariable, Heights, either, graded, last_resort

WIDEST_TIE_SPACING = 6  # bays or lifts
TRANSOM_SPACINGS = (2.0, 1.5, 1.2, 1.0, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3)
# Deck to deck, this gives the headroom of EN 12811-1 5.3 under the thickest board.
WALKING_LIFT = 2.0
SHORTER_LIFTS = (2.0, 1.5, 1.0)


def tie_spacing(noun: str, given: int, count: int, switched_off_by: str | None = None) -> DesignVariable:
    """Of the key `tie_every_bays` or `tie_every_lifts`. `noun` says which, and `count` is how many there are.

    `switched_off_by` is the other noun, if its key is 0. Ties then come back at every second one of those."""
    key = f"tie_every_{noun}s"
    given = min(given, count)
    spacings = range(1, min(count, max(WIDEST_TIE_SPACING, given)) + 1)
    if not given or switched_off_by:
        given = len(spacings) + 1
    other_keys, brings = {}, ()
    if switched_off_by:
        other = f"tie_every_{switched_off_by}s"
        other_keys = {other: lambda spacing: spacing or 2}
        brings = ((other, f"Tie {every(2, switched_off_by)}"),)
    ends = "top lift" if noun == "lift" else "two ends"
    changes = (
        Change(
            key,
            "ties",
            f"Tie {every(spacing, noun)}" if spacing < count or count == 1 else f"Tie only the {ends}",
            {key: spacing} | other_keys,
            brings=brings,
            strength=given / spacing,
        )
        for spacing in spacings
    )
    return graded(changes, (*FRAME, *TIE_SPACING, *LEG_LOADS), leads=True)


def transom_spacing(built: AsBuilt) -> DesignVariable:
    """A system's own decks span from one pair of standards to the next, so it has no values there."""
    parts = built.structure.by_id
    supports = (each for name, each in bearings(built.structure).items() if parts[name].kind == "board")
    spans = (math.dist(start, end) for each in supports for (_, start), (_, end) in pairwise(each))
    given = round(max(spans, default=1.0), 2)
    changes = (
        Change(
            "transom_spacing",
            "transoms",
            f"Add transoms, at most {spacing:g} m apart",
            {"transom_spacing": spacing},
            strength=given / spacing,
        )
        for spacing in TRANSOM_SPACINGS
        if spacing < given and not built.system.decks
    )
    cures = ("transom-under-deck-loads", "transom-deflection", "ledger-under-deck-loads", "practice-board-span")
    return graded(changes, (*BOARDS, *cures))


def divided(length: float, count: int) -> list[float]:
    """Equal parts to the millimetre, which add up exactly."""
    marks = [round(length * number / count, 3) for number in range(count)]
    return [round(end - start, 4) for start, end in pairwise([*marks, length])]


def fewest_parts(length: float, longest: float) -> int:
    return max(math.ceil(length / longest - 1e-4), 1)


def equal_bays(key: str, bays: Sequence[float], least: float, most: float, first: float = 0.0) -> Iterator[Change]:
    """Of the key `bays_x` or `bays_y`: equal bays over the same length, of which the first is at least `first`."""
    length = round(sum(bays), 4)
    for count in range(fewest_parts(length, most), int(length / least + 1e-6) + 1):
        new = divided(length, count)
        if new[0] < first and count > 1:
            new = [first, *divided(round(length - first, 4), count - 1)]
        if min(new) >= least and abs(max(new) - max(bays)) > 0.002:
            words = f"Divide the length along {key[-1]} into {counted(count, 'bay')} of {new[-1]:.3g} m"
            yield Change(key, "bays", words, {key: new}, strength=max(bays) / new[-1])


def module_rows(length: float, modules: Sequence[float]) -> Iterator[list[float]]:
    """For each module, the shortest row that starts with it, has none longer, and is at least `length` long."""
    for longest in modules:
        nearest = [each for each in reversed(modules) if each <= longest][:3]
        rows = combinations_with_replacement(nearest, fewest_parts(length, longest))
        row = min((row for row in rows if sum(row) > length - 1e-6), key=sum, default=())
        if row and row[0] == longest:
            yield list(row)


def on_nodes(heights: Sequence[float], system: System) -> tuple[float, ...]:
    """Heights from ledger to ledger, as the system builds them."""
    if not system.is_modular:
        return tuple(heights)
    counts = (max(math.ceil(height / system.node_spacing - 0.5), 1) for height in heights)
    return tuple(round(count * system.node_spacing, 6) for count in counts)


def built_lifts(lifts: Sequence[float], system: System) -> tuple[float, ...]:
    """Of a working scaffold, whose jacks give the first lift any height."""
    return (lifts[0], *on_nodes(lifts[1:], system))


@dataclass(frozen=True)
class Lifts:
    """A structure's lifts, with those whose levels must stay. They are counted from 1, and 0 is the ground."""

    heights: tuple[float, ...]
    walked: Collection[int]  # those with people on them, who need headroom
    fixed: Collection[int]  # any others that must stay; the top one always does
    step: float
    # The other keys that name lifts, given the new number of each lift that stays.
    renumbered: Callable[[Mapping[int, int]], Mapping[str, Any]] = lambda _: {}

    def for_headroom(self, least: float) -> DesignVariable:
        """Raises the lifts that have no deck, where they pass too low over one."""
        return either(self._respaced(None, least), HEADROOM)

    def shorter(self, least: float) -> DesignVariable:
        """Adds lifts between the decks."""
        changes = (change for tallest in SHORTER_LIFTS for change in self._respaced(tallest, least))
        return last_resort(either(dict.fromkeys(changes), FRAME))

    def _respaced(self, tallest: float | None, least: float) -> Iterator[Change]:
        top = len(self.heights)
        staying = sorted(lift for lift in {0, *self.walked, *self.fixed, top} if 0 <= lift <= top)
        new: list[float] = []
        new_numbers = {0: 0}
        for low, high in pairwise(staying):
            between = list(self.heights[low:high])
            walked = low in self.walked
            if tallest and max(between) > tallest + 1e-6:
                count = max(len(between), fewest_parts(sum(between), tallest))
                between = self._divided(sum(between), count, walked, least)
            elif not tallest and walked and between[0] < WALKING_LIFT:
                between = self._divided(sum(between), len(between), walked, least)
            new += between
            new_numbers[high] = len(new)
        if tuple(new) != self.heights:
            keys = {"lifts": new, **(self.renumbered(new_numbers) if len(new) != top else {})}
            words = f"Make the lifts {listed(f'{lift:.3g}' for lift in new)} m, with the decks at the same levels"
            yield Change("lifts", "lifts", words, keys, strength=len(new) / top)

    def _divided(self, height: float, count: int, over_a_deck: bool, least: float) -> list[float]:
        """At most `count` lifts from one fixed level to the next."""
        for lifts in range(count, 1, -1):
            first = max(height / lifts, WALKING_LIFT if over_a_deck else 0.0)
            other = (height - first) / (lifts - 1)
            if other >= least - 1e-6:
                marks = accumulate([other] * (lifts - 2), initial=first)
                # A system's nodes are counted down from the level above, which is at one.
                marks = [height - round((height - mark) / self.step) * self.step for mark in marks]
                return [round(end - start, 4) for start, end in pairwise([0.0, *marks, height])]
        return [round(height, 4)]


def deck_pairs(lifts: Sequence[float], decked: Sequence[int]) -> Iterator[DeckPair]:
    for lower, upper in pairwise(decked):
        yield DeckPair(lower, upper, sum(lifts[lower:upper]))


def heights_in_lifts(
    lifts: Sequence[float], system: System, most: int, other_keys: Callable[[int], Mapping[str, Any]] = lambda _: {}
) -> Heights:
    """Lifts like the top one are added, or lifts are taken from the top. `other_keys` is given their number."""
    (added,) = on_nodes(lifts[-1:], system)

    def lifts_at(count: int) -> list[float]:
        return [*built_lifts(lifts, system)[:count], *(added for _ in range(len(lifts), count))]

    return Heights(
        least=1,
        given=len(lifts),
        most=most,
        keys_at=lambda count: {"lifts": lifts_at(count), **other_keys(count)},
        height_at=lambda count: (round(sum(lifts_at(count)), 4), counted(count, "lift")),
    )
