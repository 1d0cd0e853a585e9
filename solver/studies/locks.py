"""What the user has locked, under [repair]."""

from dataclasses import dataclass
from typing import get_args

from ...model.assembly import Assembly
from ...model.errors import InputError, suggest
from ...model.scheme import Scheme
from ...model.structures.variables import Change, ChangeKind

KINDS: tuple[str, ...] = get_args(ChangeKind)


@dataclass(frozen=True)
class Locks:
    """Those of one structure."""

    entries: tuple[str, ...]  # as the user wrote them
    whole: bool
    words: frozenset[str]  # kinds of change, and keys
    components: frozenset[str]

    def allow(self, change: Change) -> bool:
        return not self.whole and self.words.isdisjoint((change.kind, *change.keys, *change.overrides))


def locks_of(scheme: Scheme, name: str) -> Locks:
    locked = scheme.repair.locked
    own = [entry.removeprefix(f"{name}/") for entry in locked if entry.startswith(f"{name}/")]
    words = frozenset(entry for entry in (*locked, *own) if "/" not in entry)
    others = {each.name for each in scheme.structures} - {name}
    entries = tuple(entry for entry in locked if entry.partition("/")[0] not in others)
    return Locks(entries, name in locked, words, frozenset(f"{name}/{entry}" for entry in own if "/" in entry))


def check_locks(scheme: Scheme, assembly: Assembly) -> None:
    """A lock that names nothing would protect nothing, so it is an error."""
    words = {each.name: {*KINDS, *type(each).model_fields} for each in scheme.structures}
    known = {*words, *(entry for name, own in words.items() for word in own for entry in (word, f"{name}/{word}"))}
    known |= {*assembly.by_id, *(edit.component for edit in scheme.edit if edit.action == "remove")}
    for entry in scheme.repair.locked:
        if entry not in known:
            near = suggest(entry, known)
            cure = (
                near
                if near.startswith("Did")
                else f"Use a structure, a component, a key or one of: {', '.join(KINDS)}."
            )
            raise InputError(f"repair.locked: '{entry}' names nothing in this scheme. {cure}")
