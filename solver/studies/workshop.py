"""One structure with all that may be changed in it, and the scheme that each layout of it gives."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from pydantic import TypeAdapter, ValidationError

from ...model.assembly import Assembly, Structure
from ...model.bearing import nearest_on
from ...model.builder import build
from ...model.edits.places import point_at
from ...model.errors import InputError
from ...model.rule_set import rule_set
from ...model.scheme import Scheme
from ...model.scheme.catalogues import catalogue_for
from ...model.scheme.edits import AddLoad, Edit
from ...model.scheme.references import require_catalogues
from ...model.structures.facade.keys import Facade
from .dials import Layout, Setting, listed
from .free_standing_dials import birdcage_dials, tower_dials
from .locks import locks_of, owner_of
from .scaffold_dials import facade_dials, sole_boards
from .shoring_dials import falsework_dials, shoring_tower_dials
from .suggestions import FEW
from .trial import Goal

_DIALS = {
    "facade": facade_dials,
    "tower": tower_dials,
    "birdcage": birdcage_dials,
    "falsework": falsework_dials,
    "shoring_tower": shoring_tower_dials,
}
_EDIT: TypeAdapter[Any] = TypeAdapter(Edit)
_UNDOING = {
    "remove": "Undo the removal of",
    "change-item": "Undo the change of item in",
    "move-tie": "Undo the move of",
    "add-tube": "Take away the tube of edit",
    "add-tie": "Take away the tie of edit",
}


def built(scheme: Scheme) -> Assembly:
    if not scheme.structures:
        raise InputError("holds no structure. Add one, such as a [[facade]] table.")
    require_catalogues(scheme)
    return build(scheme)


def alone(scheme: Scheme, name: str) -> Scheme:
    """The scheme with one of its structures. Edits for no structure at all go with the first."""
    names = [each.name for each in scheme.structures]
    update: dict[str, Any] = {key: tuple(each for each in getattr(scheme, key) if each.name == name) for key in _DIALS}
    update["edit"] = tuple(edit for edit in scheme.edit if _charge_of(edit, names) == name)
    return scheme.model_copy(update=update)


def _charge_of(edit: Any, names: Sequence[str]) -> str:
    return owner if (owner := owner_of(edit)) in names else names[0]


def with_parameters(scheme: Scheme, name: str, keys: Iterable[tuple[str, Any]]) -> Scheme:
    """The scheme with keys of one structure changed, as `Setting.keys` gives them. Raises InputError."""
    kind, given = next((key, each) for key in _DIALS for each in getattr(scheme, key) if each.name == name)
    table = given.model_dump(mode="json", exclude_unset=True)
    for key, value in keys:
        table[key] = value(table.get(key, getattr(given, key))) if callable(value) else value
    try:
        changed = type(given).model_validate({key: value for key, value in table.items() if value is not None})
    except ValidationError as error:
        raise InputError(error.errors()[0]["msg"].removeprefix("Value error, ")) from None
    if isinstance(changed, Facade):
        changed = changed.with_usual_choices(rule_set(scheme.project.rules))
    return scheme.model_copy(update={kind: tuple(changed if each is given else each for each in getattr(scheme, kind))})


def _with_only(scheme: Scheme, name: str, keys: Sequence[tuple[str, Any]]) -> Scheme:
    """Some defaults follow other keys. They are held as they were, so that nothing changes unsaid or against a lock."""
    changed, named = with_parameters(scheme, name, keys), dict(keys)
    was, now = (next(each for each in one.structures if each.name == name) for one in (scheme, changed))
    held = [(key, value) for key, value in was if key not in named and value != getattr(now, key)]
    return with_parameters(scheme, name, [*keys, *held]) if held else changed


class Workshop:
    def __init__(self, scheme: Scheme, structure: Structure, goal: Goal, also_locked: Iterable[str] = ()) -> None:
        self.scheme, self.structure, self.name = scheme, structure, structure.name
        locks = locks_of(scheme, self.name)
        self.locks = replace(locks, words=locks.words.union(also_locked))
        kept = {name: structure.by_id.get(name) for name in sorted(locks.components)}
        anchors = tuple(anchor.start for anchor in structure.of_kind("anchor")) if "ties" in locks.words else None
        self.goal = replace(goal, kept=kept, loads=tuple(load.at for load in structure.loads), anchors=anchors)
        names = [each.name for each in scheme.structures]
        self.own_edits = [place for place, edit in enumerate(scheme.edit) if _charge_of(edit, names) == self.name]
        self.undoings = {place: each for place in self.own_edits if (each := self._undoing(place))}
        kind, parameters = next((k, each) for k in _DIALS for each in getattr(scheme, k) if each.name == self.name)
        catalogue = catalogue_for(scheme)
        dials = (
            replace(dial, weaker=self._allowed(dial.weaker), stronger=self._allowed(dial.stronger))
            for dial in (*_DIALS[kind](parameters, structure, catalogue), sole_boards(scheme, catalogue))
        )
        self.dials = [dial for dial in dials if dial.weaker or dial.stronger]

    def _allowed(self, settings: Iterable[Setting]) -> tuple[Setting, ...]:
        # On another grid, the id in an edit would name another component.
        by_id = any(self.scheme.edit[place].action in ("remove", "change-item", "move-tie") for place in self.own_edits)
        pinned = by_id and "edits" in self.locks.words
        return tuple(each for each in settings if self.locks.allow(each) and not (pinned and each.moves_the_grid))

    def _undoing(self, place: int) -> Setting | None:
        edit = self.scheme.edit[place]
        if isinstance(edit, AddLoad):
            return None  # a load is part of the brief
        subject = getattr(edit, "component", str(place + 1))
        sort = (subject + "//").split("/")[1] if "/" in subject else edit.action.removeprefix("add-")
        also = {"tie": "ties", "anchor": "ties", "brace": "braces", "transom": "transoms"}.get(sort, "edits")
        words = f"{_UNDOING[edit.action]}: {subject}"
        setting = Setting(f"edit {place:05}", "edits", words, undoes=place, overrides=(also,))
        return setting if self.locks.allow(setting) and subject not in self.locks.components else None

    def ordered(self, layout: Layout) -> list[Setting]:
        turn = {dial.name: number for number, dial in enumerate(self.dials)}
        return sorted(layout, key=lambda each: (turn.get(each.dial, len(turn)), each.dial))

    def intrusion(self, layout: Layout) -> int:
        """How far the dials of last resort are turned."""
        turned = (dial for dial in self.dials if dial.last_resort and not layout.isdisjoint(dial.stronger))
        return sum(dial.rung(layout) if dial.graded else 1 for dial in turned)

    def describe(self, layout: Layout) -> tuple[str, ...]:
        """A sentence for each change. Like changes at several places share one."""
        dials, sentences = {each.dial for each in layout}, []
        parted = (
            words.partition(": ")
            for each in self.ordered(layout)
            for words in (*(brought for dial, brought in each.brings if dial not in dials), each.words)
        )
        for what, group in groupby(sorted(parted, key=lambda parts: parts[0] * bool(parts[1])), lambda parts: parts[0]):
            places = [place for *_, place in group if place]
            if what.startswith("Add a tie") and places:
                ties = "a tie" if len(places) == 1 else f"{len(places)} ties"
                what = f"{what.replace('a tie', ties)}, on {'standard' if len(places) == 1 else 'standards'}"
            shown = places if len(places) <= 2 * FEW else [*places[:FEW], f"{len(places) - FEW} more"]
            sentences.append(f"{what} {listed(shown)}".strip() + ".")
        return tuple(sentences)

    def apply(self, layout: Layout, onto: Scheme | None = None) -> Scheme:
        """The whole scheme with a layout. `onto` may hold changes to other structures. Raises InputError."""
        settings, onto = self.ordered(layout), onto or self.scheme
        keys = [pair for each in settings for pair in each.keys.items()]
        scheme = _with_only(onto, self.name, keys) if keys else onto
        undone = [self.scheme.edit[each.undoes] for each in settings if each.undoes is not None]
        edits = [edit for edit in scheme.edit if not any(edit is each for each in undone)]
        edits += [_EDIT.validate_python(edit) for each in settings for edit in each.edits]
        if undone or len(edits) > len(scheme.edit):
            scheme = scheme.model_copy(update={"edit": tuple(edits)})
        for sole in (each.sole_board for each in settings if each.sole_board):
            parts = scheme.catalogue.get("part", {})
            parts = parts | {"sole-board": parts.get("sole-board", {}) | dict(sole)}
            scheme = scheme.model_copy(update={"catalogue": scheme.catalogue | {"part": parts}})
        return self._with_loads_in_place(scheme) if keys and self.structure.loads else scheme

    def _with_loads_in_place(self, scheme: Scheme) -> Scheme:
        """Points each added load at whichever tube of the same kind is now where it acts."""
        parts = build(alone(scheme, self.name)).structures[0]
        given = [
            edit for edit in self.scheme.edit if isinstance(edit, AddLoad) and edit.component in self.structure.by_id
        ]

        def aimed(edit: Any) -> Any:
            if not any(edit is each for each in given):
                return edit
            was, now = self.structure.by_id[edit.component], parts.by_id.get(edit.component)
            if now and (now.start, now.end) == (was.start, was.end):
                return edit
            at = nearest_on(was, point_at(edit.at, self.structure) if edit.at else was.centre)
            tube = min(parts.of_kind(was.kind), key=lambda part: math.dist(at, nearest_on(part, at)), default=was)
            return edit.model_copy(update={"component": tube.id, "at": tuple(round(value, 3) for value in at)})

        return scheme.model_copy(update={"edit": tuple(map(aimed, scheme.edit))})
