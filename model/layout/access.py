"""A ladder for each deck that leaves its access to us, and has no other way up."""

import math
from collections.abc import Iterator
from itertools import pairwise, product

import shapely

from .axes import Axes
from .edges import STEP, deck_sides, edges_of, meets_a_stair
from .elements import Base, Deck, Ladder
from .layout import Layout
from .places import Places
from .sizes import LADDER_HEAD, LADDER_PACKING, LEAST_LADDER_BAY, RISE_TO_RUN, Sizes

# From the middle of a trapdoor to its end, and to the frame that its ladder leans towards.
_HALF_A_HATCH, _FROM_THE_FRAME = 0.4, 0.67
# A ladder's foot keeps this far from the middle of a trapdoor, along the boards and across them.
_CLEAR_ALONG, _CLEAR_ACROSS = 0.45, 0.4
# A single ladder climbs no further, since the longest in stock must stand above its deck.
_LONGEST_CLIMB = 6.0


class _Access:
    def __init__(self, layout: Layout, places: Places, sizes: Sizes) -> None:
        self._layout, self._places, self._sizes = layout, places, sizes
        self._floors = [(deck, shapely.Polygon(map(places.at, deck.corners))) for deck in layout.decks]
        self.ladders = {id(deck): deck.ladders or () for deck in layout.decks}

    def _axes(self, deck: Deck) -> Axes:
        return Axes.through(*map(self._places.at, deck.corners[:2]))

    def _sizes_of(self, deck: Deck) -> Sizes:
        return self._sizes.loose if deck.loose else self._sizes

    def _floor(self, deck: Deck, at: tuple[float, float]) -> tuple[float, bool]:
        """The level of the deck or the ground under a point, and whether a trapdoor is there."""
        under = [
            each for each, plan in self._floors if each.level < deck.level - STEP and plan.contains(shapely.Point(at))
        ]
        if not under:
            bases = [
                (math.dist(self._places.at(name), at), base.level)
                for base in self._layout.supports_of(Base)
                for name in base.standards
            ]
            return min(bases, default=(0.0, 0.0))[1] + LADDER_PACKING, False
        floor = max(under, key=lambda each: each.level)
        along, across = self._axes(floor).station(at), self._axes(floor).offset(at)
        taken = any(
            abs(each.along - along) < _CLEAR_ALONG and abs(each.across - across) < _CLEAR_ACROSS
            for each in self.ladders[id(floor)]
        )
        return floor.level + self._sizes_of(floor).ledger_to_deck, taken

    def _choices(self, deck: Deck) -> Iterator[tuple[int, Ladder]]:
        """In each bay that is long enough, on each side. With each, how many things would be in its way."""
        frames, axes, sizes = self._places.frames(deck), self._axes(deck), self._sizes_of(deck)
        lanes = [
            lane for lane in sizes.lanes(axes.offset(frames[0][1].at), deck.gap) if lane.width == sizes.board.width
        ]
        # A toeboard would stand on a loose trapdoor at the edge.
        lanes = lanes[1:-1] if len(lanes) > 3 and not sizes.is_modular else lanes
        for first, second in pairwise(frames) if len(lanes) > 1 else ():
            start, end = max(axes.station(each.at) for each in first), min(axes.station(each.at) for each in second)
            bay = {standard.name for standard in (*first[:2], *second[:2])}
            braced = any(bay == set(each.corners) and each.level <= deck.level for each in self._layout.plan_braces)
            hatches = (
                ((end - _FROM_THE_FRAME, False), (start + _FROM_THE_FRAME, True))
                if end - start >= LEAST_LADDER_BAY - 1e-6
                else ()
            )
            for pair, (along, backward) in product((lanes[:2], lanes[-2:]), hatches):
                across, top = (pair[0].offset + pair[1].offset) / 2, deck.level + sizes.ledger_to_deck
                climb = top - self._floor(deck, axes.point(along, across, 0)[:2])[0]
                lean = min(climb / RISE_TO_RUN, (end - start) / 2)
                behind = lean - _HALF_A_HATCH + LADDER_HEAD
                floor, taken = self._floor(deck, axes.point(along + (behind if backward else -behind), across, 0)[:2])
                if STEP < top - floor <= _LONGEST_CLIMB:
                    yield (
                        taken + 2 * braced,
                        Ladder(along=along, across=across, floor=floor, backward=backward, lean=lean),
                    )

    def add_one(self, decks: list[Deck]) -> None:
        choices = [
            (taken, ladder, deck) for deck in decks if deck.ladders is None for taken, ladder in self._choices(deck)
        ]
        if choices:
            _, ladder, deck = min(choices, key=lambda choice: choice[0])
            self.ladders[id(deck)] = (ladder,)


def _walkways(layout: Layout, places: Places) -> Iterator[list[Deck]]:
    """The decks that adjoin each other, from the lowest."""
    sides, seen = deck_sides(layout, places), set[int]()
    for first in sorted(layout.decks, key=lambda deck: deck.level):
        decks = [] if id(first) in seen else [first]
        seen.add(id(first))
        for deck in decks:
            for other in (other for edge in edges_of(deck, places) for other in sides.at(edge)):
                if id(other) not in seen:
                    seen.add(id(other))
                    decks.append(other)
        yield decks


def with_ladders(layout: Layout, places: Places, sizes: Sizes) -> list[Deck]:
    """The decks, each with its ladders named. The geometry rules report one that has room for none."""
    if all(deck.ladders is not None and all(each.name for each in deck.ladders) for deck in layout.decks):
        return layout.decks
    access = _Access(layout, places, sizes)
    for decks in _walkways(layout, places):
        if not any(
            deck.ladders or any(meets_a_stair(edge, layout) for edge in edges_of(deck, places)) for deck in decks
        ):
            access.add_one(decks)

    def named(deck: Deck) -> Iterator[Ladder]:
        for number, ladder in enumerate(access.ladders[id(deck)], 1):
            yield ladder.model_copy(
                update={"name": ladder.name or (deck.label if number == 1 else f"{deck.label}/{number}")}
            )

    return [deck.model_copy(update={"ladders": tuple(named(deck))}) for deck in layout.decks]
