"""The schemes that a study makes from the one that it was given."""

from collections.abc import Iterable, Sequence
from typing import Any

from pydantic import ValidationError

from ...model.assembly import Assembly
from ...model.builder import build
from ...model.catalogue.systems import System
from ...model.errors import InputError
from ...model.keys import TUBE_AND_COUPLER, StructureKeys
from ...model.rule_set import rule_set
from ...model.scheme import Scheme
from ...model.scheme.catalogues import catalogue_for
from ...model.scheme.edits import owner_of
from ...model.scheme.references import require_catalogues
from ...model.structures import KINDS, kind_of


def built(scheme: Scheme) -> Assembly:
    if not scheme.structures:
        raise InputError("holds no structure. Add one, such as a [[facade]] table.")
    require_catalogues(scheme)
    return build(scheme)


def keys_of(scheme: Scheme, name: str) -> StructureKeys:
    return next(each for each in scheme.structures if each.name == name)


def system_of(scheme: Scheme, name: str) -> System:
    """The one in which a structure is built: tube and coupler, if its kind cannot use its system's welded frames."""
    keys = keys_of(scheme, name)
    catalogue = catalogue_for(scheme)
    system = catalogue.system(keys.system)
    return catalogue.system(TUBE_AND_COUPLER) if system.frame and not kind_of(keys).takes_frames else system


def edits_of(scheme: Scheme, name: str) -> list[int]:
    """The places of a structure's edits. Those for no structure at all go with the first."""
    names = [each.name for each in scheme.structures]
    owners = (owner if owner in names else names[0] for owner in map(owner_of, scheme.edit))
    return [place for place, owner in enumerate(owners) if owner == name]


def alone(scheme: Scheme, name: str) -> Scheme:
    """The scheme with only one of its structures."""
    tables = {table: tuple(each for each in getattr(scheme, table) if each.name == name) for table in KINDS}
    return scheme.model_copy(update=tables | {"edit": tuple(scheme.edit[place] for place in edits_of(scheme, name))})


def with_structure(scheme: Scheme, keys: StructureKeys) -> Scheme:
    """With `keys` in place of the structure that has the same name."""
    table = kind_of(keys).table
    structures = tuple(keys if each.name == keys.name else each for each in getattr(scheme, table))
    return scheme.model_copy(update={table: structures})


def with_keys(scheme: Scheme, name: str, keys: Iterable[tuple[str, Any]]) -> Scheme:
    """The scheme with keys of one structure changed, as `Change.keys` gives them. Raises InputError."""
    given = keys_of(scheme, name)
    table = given.model_dump(mode="json", exclude_unset=True)
    for key, value in keys:
        if key not in type(given).model_fields:
            # A fault of the kind's variables, which must not pass for a value that is refused.
            raise KeyError(f"{type(given).__name__} has no key '{key}'")
        if callable(value) and table.get(key, ()) is None:
            continue  # an earlier change has left out what this one would renumber
        table[key] = value(table.get(key, getattr(given, key))) if callable(value) else value
    try:
        changed = type(given).model_validate({key: value for key, value in table.items() if value is not None})
    except ValidationError as error:
        raise InputError(error.errors()[0]["msg"].removeprefix("Value error, ")) from None
    return with_structure(scheme, changed.with_usual_choices(rule_set(scheme.project.rules)))


def with_only_keys(scheme: Scheme, name: str, keys: Sequence[tuple[str, Any]]) -> Scheme:
    """Some defaults follow other keys. They are held as they were, so that nothing changes unsaid or against a lock."""
    changed = with_keys(scheme, name, keys)
    now = keys_of(changed, name)
    named = dict(keys)
    held = [(key, value) for key, value in keys_of(scheme, name) if key not in named and value != getattr(now, key)]
    return with_keys(scheme, name, [*keys, *held]) if held else changed
