"""Works out what a layout leaves unsaid: repeats, lifts, names, anchors, side protection, ladders and annotation."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import pairwise
from typing import Any

from ..errors import InputError
from ..rule_set import RuleSet
from .access import with_ladders
from .annotation import bays_of, run_of
from .axes import Axes
from .edges import side_protection
from .elements import AtALevel, Base, Deck, Forkhead, Line, Member, Sheet, Stair, Standard, Tie
from .layout import LISTS, Layout
from .naming import describe, first_place
from .places import Places
from .sizes import Sizes

# Ledgers that are nearer than this in level are one lift, and the lowest is a foot lift if it is this near the ground.
_ONE_LIFT, _HIGHEST_FOOT_LIFT = 0.3, 0.8


def _repeated(element: Any) -> Iterator[Any]:
    if not (isinstance(element, AtALevel) and element.also_at):
        yield element
        return
    if element.lift is not None or getattr(element, "on", ()) or getattr(element, "ladders", ()):
        raise InputError("'also_at' cannot repeat its 'lift', 'on' or 'ladders'. Leave those out, or list each level.")
    for number, level in enumerate((element.level, *element.also_at), 1):
        changes: dict[str, Any] = {"level": level, "also_at": (), "name": element.name and f"{element.name}-{number}"}
        if (end_level := getattr(element, "end_level", None)) is not None:
            changes["end_level"] = end_level + level - element.level
        yield element.model_copy(update=changes)


def _ends(deck: Deck) -> tuple[tuple[str, str], tuple[str, str]]:
    first, second, third, fourth = deck.corners
    return (first, fourth), (second, third)


class _Completer:
    def __init__(self, layout: Layout, sizes: Sizes) -> None:
        self._sizes = sizes
        self.layout, self.places, self._names = layout, Places(layout.standards), Counter[tuple[str, str]]()

    def each(self, change: Callable[[Any], Iterable[Any]], *lists: str) -> None:
        for name in lists:
            changed = []
            for element in getattr(self.layout, name):
                try:
                    changed += change(element)
                except InputError as error:
                    raise InputError(f"{describe(element)}: {error}") from None
            setattr(self.layout, name, changed)

    def placeable(self, line: Line) -> Iterator[Line]:
        self.places.between(line.start, line.end, line.level)
        yield line

    def find_lifts(self) -> None:
        members = [each for each in self.layout.members if each.kind in ("ledger", "transom")]
        self._lifts = {each.level: each.lift for each in members if each.lift is not None}
        if self._lifts:
            return
        levels = sorted({each.level for each in members}) or [0.0]
        ground = max((base.level + base.block_depth for base in self.layout.supports_of(Base)), default=0.0)
        self._lifts = {levels[0]: 0 if levels[0] < ground + _HIGHEST_FOOT_LIFT else 1}
        for below, level in pairwise(levels):
            self._lifts[level] = self._lifts[below] + (1 if level - below > _ONE_LIFT else 0)

    def divided(self, sheet: Sheet) -> Iterator[Sheet]:
        pairs = list(pairwise(self.places.between(sheet.start, sheet.end, sheet.bottom)))
        for start, end in pairs if len(pairs) > 1 else ():
            name = sheet.name and f"{sheet.name}/{start.name}"
            yield sheet.model_copy(update={"start": start.name, "end": end.name, "name": name})
        yield from [sheet] if len(pairs) == 1 else ()

    def with_its_lift(self, element: Any) -> Iterator[Any]:
        if getattr(element, "run", 1) > max(len(self.layout.runs), 1):
            raise InputError(f"there is no run {element.run}. Leave 'run' out, or add to 'runs'.")
        if isinstance(element, AtALevel | Sheet | Stair) and element.lift is None:
            if isinstance(element, AtALevel):
                level = max(element.level, getattr(element, "end_level", None) or 0.0)
            else:
                level = element.top if isinstance(element, Sheet) else element.head[2]
            element = element.model_copy(
                update={"lift": self._lifts[min(self._lifts, key=lambda each: abs(each - level))]}
            )
        yield element

    def named(self, element: Any) -> Iterator[Any]:
        """After its first standard and its lift, with a number if that is not enough."""
        if isinstance(element, AtALevel | Sheet) and not element.name:
            first = first_place(element)
            stem, sort = first if isinstance(first, str) else "X", getattr(element, "kind", type(element).__name__)
            sort = "brace" if sort == "PlanBrace" else sort
            self._names[sort, f"{stem}/{element.lift}"] += 1
            count = self._names[sort, f"{stem}/{element.lift}"]
            stem = stem if count == 1 else f"{stem}~{count}"
            if isinstance(element, Deck):
                element = element.model_copy(
                    update={"name": f"L{element.lift}", "prefix": element.prefix or f"{stem}-"}
                )
            else:
                element = element.model_copy(update={"name": f"{stem}/L{element.lift}"})
        yield element

    def facing_right(self, deck: Deck) -> Iterator[Deck]:
        """So that its rows are on the right of its first side."""
        first, second, third, fourth = deck.corners
        self.places.frames(deck)
        if Axes.through(self.places.at(first), self.places.at(second)).offset(self.places.at(fourth)) < 0:
            if deck.ladders or deck.reach or deck.inside_reach:
                raise InputError("to give 'ladders' or a reach, list its 'corners' clockwise, as seen from above.")
            deck = deck.model_copy(update={"corners": (second, first, fourth, third)})
        yield deck

    def find_deck_ends(self) -> None:
        self._deck_ends = Counter((frozenset(end), deck.level) for deck in self.layout.decks for end in _ends(deck))

    def butted(self, deck: Deck) -> Iterator[Deck]:
        """Loose boards that meet those of another deck end to end stop at the middle of the frame."""
        before, after = (self._deck_ends[frozenset(end), deck.level] > 1 for end in _ends(deck))
        if deck.reach is None and (before or after) and (deck.loose or not self._sizes.is_modular):
            deck = deck.model_copy(
                update={"reach": (0.0 if before else self._sizes.radius, 0.0 if after else self._sizes.radius)}
            )
        yield deck

    def anchored(self, support: Base | Tie | Forkhead) -> Iterator[Base | Tie | Forkhead]:
        """A tie with no anchor goes square to the nearest wall that it faces."""
        standards = [self.places.standard(name) for name in support.standards]
        if isinstance(support, Tie) and support.anchor is None:
            at, feet = standards[0].at, []
            for wall in self.layout.walls:
                face = Axes.through(wall.start, wall.end)
                if face.offset(at) > 0 and 0 <= face.station(at) <= face.station(wall.end):
                    feet.append(face.point(face.station(at), 0, 0)[:2])
            if not feet:
                raise InputError("it faces no wall. Add one to 'walls', with the scaffold on its right.")
            support = support.model_copy(update={"anchor": min(feet, key=lambda foot: math.dist(foot, at))})
        if isinstance(support, Tie) and support.anchor and math.dist(support.anchor, standards[-1].at) < 0.1:
            raise InputError("its anchor is at its standard. Move one of them.")
        yield support


def _staggered(standards: list[Standard], members: list[Member]) -> tuple[list[Standard], list[Member]]:
    """Left to us, joints avoid those of the last two standards, and of the members beside and below."""
    standards = [
        each
        if each.staggered_from is not None
        else each.model_copy(
            update={"staggered_from": tuple(other.name for other in standards[max(number - 2, 0) : number])}
        )
        for number, each in enumerate(standards)
    ]
    last: dict[Any, str] = {}
    staggered = []
    for member in members:
        alike = ((member.kind, member.level), (member.kind, member.start, member.end))
        if member.kind == "ledger" and member.staggered_from is None:
            member = member.model_copy(update={"staggered_from": tuple(last[each] for each in alike if each in last)})
        last |= dict.fromkeys(alike, member.name)
        staggered.append(member)
    return standards, staggered


def _check_once_each(layout: Layout) -> None:
    lists = {
        "standards are called": [standard.name for standard in layout.standards],
        "members are called": [member.reference for member in layout.members if member.name],
        "bases are under": [name for base in layout.supports_of(Base) for name in base.standards],
        "forkheads are on": [name for head in layout.supports_of(Forkhead) for name in head.standards],
        "standards are at": [(round(x, 2), round(y, 2)) for x, y in (standard.at for standard in layout.standards)],
    }
    for words, names in lists.items():
        for name, count in Counter(names).most_common(1):
            if count > 1:
                raise InputError(f"{count} {words} {name!r}. Keep one, or change the others.")


def completed(layout: Layout, sizes: Sizes, rules: RuleSet) -> Layout:
    """Raises InputError, which names the element at fault."""
    completer = _Completer(layout := replace(layout), sizes)
    if not layout.standards:
        raise InputError("standards: there are none. Add some.")
    _check_once_each(layout)
    completer.each(completer.placeable, "members", "guardrails", "toeboards")
    completer.each(_repeated, *LISTS)
    completer.each(completer.divided, "sheets")
    completer.find_lifts()
    completer.each(completer.with_its_lift, *LISTS)
    completer.each(completer.facing_right, "decks")
    completer.find_deck_ends()
    completer.each(completer.butted, "decks")
    completer.each(completer.anchored, "supports")
    completer.each(completer.named, *LISTS)
    if any(deck.guarded for deck in layout.decks):
        guardrails, toeboards = side_protection(layout, completer.places, sizes, rules)
        layout.guardrails, layout.toeboards = [*layout.guardrails, *guardrails], [*layout.toeboards, *toeboards]
        completer.each(completer.named, "guardrails", "toeboards")
    layout.decks = with_ladders(layout, completer.places, sizes)
    layout.standards, layout.members = _staggered(layout.standards, layout.members)
    _check_once_each(layout)
    layout.runs = layout.runs or [run_of(layout, sizes)]
    layout.bays = layout.bays or bays_of(layout, completer.places)
    return layout
