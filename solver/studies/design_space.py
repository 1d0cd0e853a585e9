"""One structure with all that may be changed in it, and the scheme that each candidate gives."""

import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby
from typing import Any

from pydantic import TypeAdapter

from ...model.assembly import Assembly
from ...model.bearing import nearest_on
from ...model.builder import build
from ...model.edits.places import point_at
from ...model.scheme import Scheme
from ...model.scheme.catalogues import catalogue_for
from ...model.scheme.edits import AddLoad, AddTie, AddTube, Edit, points_in
from ...model.structures import kind_of
from ...model.structures.variables import AsBuilt, Candidate, Change, DesignVariable
from ...model.wording import listed
from .locks import locks_of
from .materials import longer_sole_boards, stronger_materials
from .ranking import Rank, rank_of
from .schemes import alone, edits_of, keys_of, system_of, with_only_keys
from .suggestions import FEW, tie_sites
from .trial import Goal, departures

_EDIT: TypeAdapter[Any] = TypeAdapter(Edit)
_UNDOING = {
    "remove": "Undo the removal of",
    "change-item": "Undo the change of item in",
    "move-tie": "Undo the move of",
    "add-tube": "Take away the tube of edit",
    "add-tie": "Take away the tie of edit",
}


def _follows_the_grid(edit: Edit) -> bool:
    """Whether it names a component or a node, which on another grid would be somewhere else."""
    if isinstance(edit, AddTube):
        return len(points_in(edit)) < 2
    if isinstance(edit, AddTie):
        return not points_in(edit)
    return not isinstance(edit, AddLoad)  # a load is kept in its place by `_with_loads_in_place`


class DesignSpace:
    def __init__(
        self, scheme: Scheme, assembly: Assembly, name: str, goal: Goal, also_locked: Iterable[str] = ()
    ) -> None:
        self.scheme = scheme
        self.name = name
        self.keys = keys_of(scheme, name)
        self.system = system_of(scheme, name)
        self.structure = structure = next(each for each in assembly.structures if each.name == name)
        locks = locks_of(scheme, name)
        self.locks = replace(locks, words=locks.words.union(also_locked))
        self.goal = replace(
            goal,
            kept={locked: structure.by_id.get(locked) for locked in sorted(locks.components)},
            loads=tuple(load.at for load in structure.loads),
            anchors=tuple(anchor.start for anchor in structure.of_kind("anchor")) if "ties" in locks.words else None,
            departures=frozenset(departures(assembly)),
        )
        self.own_edits = edits_of(scheme, name)
        self.undoings = {place: each for place in self.own_edits if (each := self._undoing(place))}
        self.variables = self._unlocked_variables()
        self.untied = not structure.of_kind("anchor")
        self._last_resorts = {change for each in self.variables if each.last_resort for change in each.stronger}

    def _unlocked_variables(self) -> list[DesignVariable]:
        catalogue = catalogue_for(self.scheme)
        materials = tuple(stronger_materials(self.keys, self.system, catalogue))
        built = AsBuilt(self.structure, catalogue, self.system, materials)
        own = kind_of(self.keys).variables.design(self.keys, built)
        unlocked = (
            replace(each, weaker=self._allowed(each.weaker), stronger=self._allowed(each.stronger))
            for each in (*own, *longer_sole_boards(self.scheme, self.structure, catalogue))
        )
        return [each for each in unlocked if each.weaker or each.stronger]

    def _allowed(self, changes: Iterable[Change]) -> tuple[Change, ...]:
        pinned = "edits" in self.locks.words and any(_follows_the_grid(self.scheme.edit[at]) for at in self.own_edits)
        return tuple(each for each in changes if self.locks.allow(each) and not (pinned and each.moves_the_grid))

    def _undoing(self, place: int) -> Change | None:
        edit = self.scheme.edit[place]
        if isinstance(edit, AddLoad):
            return None  # a load is part of the brief
        subject = getattr(edit, "component", str(place + 1))
        sort = subject.split("/")[1] if "/" in subject else edit.action.removeprefix("add-")
        also = {"tie": "ties", "anchor": "ties", "brace": "braces", "transom": "transoms"}.get(sort, "edits")
        words = f"{_UNDOING[edit.action]}: {subject}"
        strength = 1.0 if edit.action == "remove" else 0.9  # only putting a part back is sure not to weaken it
        change = Change(f"edit {place:05}", "edits", words, undoes=place, overrides=(also,), strength=strength)
        return change if self.locks.allow(change) and subject not in self.locks.components else None

    def ordered(self, candidate: Candidate) -> list[Change]:
        turn = {variable.name: number for number, variable in enumerate(self.variables)}
        return sorted(candidate, key=lambda each: (turn.get(each.variable, len(turn)), each.variable))

    @property
    def may_get_first_ties(self) -> bool:
        by_keys = any(each.kind == "ties" for each in self.variables)
        return self.untied and "ties" not in self.locks.words and (by_keys or bool(tie_sites(self.structure)))

    def ranks_in(self, candidate: Candidate) -> frozenset[Rank]:
        ranks = frozenset(rank_of(each, self.untied, each in self._last_resorts) for each in candidate)
        # Among a scaffold's first ties too, a pattern comes before single ones.
        return ranks | {Rank.SPECIAL} if any(each.edits for each in candidate) else ranks

    def intrusion(self, candidate: Candidate) -> int:
        """How far the variables of last resort are changed."""
        changed = (each for each in self.variables if each.last_resort and not candidate.isdisjoint(each.stronger))
        return sum(each.index_in(candidate) if each.graded else 1 for each in changed)

    def describe(self, candidate: Candidate) -> tuple[str, ...]:
        """A sentence for each change. Like changes at several places, which follow a colon, share one."""
        changed = {each.variable for each in candidate}
        phrases = [
            words.partition(": ")
            for each in self.ordered(candidate)
            for words in (*(brought for name, brought in each.brings if name not in changed), each.words)
        ]
        phrases.sort(key=lambda parts: parts[0] if parts[1] else "")
        sentences = []
        for what, group in groupby(phrases, lambda parts: parts[0]):
            places = [place for *_, place in group if place]
            if what.startswith("Add a tie") and places:
                ties = "a tie" if len(places) == 1 else f"{len(places)} ties"
                what = f"{what.replace('a tie', ties)}, on {'standard' if len(places) == 1 else 'standards'}"
            shown = places if len(places) <= 2 * FEW else [*places[:FEW], f"{len(places) - FEW} more"]
            sentences.append(f"{what} {listed(shown)}".strip() + ".")
        return tuple(sentences)

    def apply(self, candidate: Candidate, onto: Scheme | None = None) -> Scheme:
        """The whole scheme with a candidate. `onto` may hold changes to other structures. Raises InputError."""
        changes = self.ordered(candidate)
        onto = onto or self.scheme
        keys = [pair for each in changes for pair in each.keys.items()]
        scheme = with_only_keys(onto, self.name, keys) if keys else onto
        undone = [self.scheme.edit[each.undoes] for each in changes if each.undoes is not None]
        edits = [edit for edit in scheme.edit if not any(edit is each for each in undone)]
        edits += [_EDIT.validate_python(edit) for each in changes for edit in each.edits]
        if undone or len(edits) > len(scheme.edit):
            scheme = scheme.model_copy(update={"edit": tuple(edits)})
        for sole in (each.sole_board for each in changes if each.sole_board):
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
            was = self.structure.by_id[edit.component]
            now = parts.by_id.get(edit.component)
            if now and (now.start, now.end) == (was.start, was.end):
                return edit
            at = nearest_on(was, point_at(edit.at, self.structure) if edit.at else was.centre)
            tube = min(parts.of_kind(was.kind), key=lambda part: math.dist(at, nearest_on(part, at)), default=was)
            return edit.model_copy(update={"component": tube.id, "at": tuple(round(value, 3) for value in at)})

        return scheme.model_copy(update={"edit": tuple(map(aimed, scheme.edit))})
