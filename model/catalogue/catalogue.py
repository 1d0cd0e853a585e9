"""Items and systems by their codes: ours, extended or corrected by the user's."""

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any, TypeVar

from pydantic import ValidationError

from ... import resources
from ..errors import InputError, suggest
from ..messages import explain
from .items import FAMILIES, AnItem, Coupler, Item
from .systems import System

# What each heading of a catalogue file holds.
HEADINGS: dict[str, type[Item | System]] = FAMILIES | {"system": System}
_Entry = TypeVar("_Entry", Item, System)


def as_listed(code: str, entries: Mapping[str, Any]) -> str:
    """Codes are the same in any letter case."""
    return next((known for known in entries if known.casefold() == code.strip().casefold()), code)


@dataclass(frozen=True)
class Catalogue:
    items: Mapping[str, Item]
    systems: Mapping[str, System]

    def get(self, family: type[AnItem], code: str) -> AnItem:
        item = self.items.get(code) or self.items.get(as_listed(code, self.items))
        if isinstance(item, family):
            return item
        known = [name for name, other in self.items.items() if isinstance(other, family)]
        raise InputError(f"the catalogue has no {family.__name__.lower()} '{code}'. {suggest(code, known)}")

    def system(self, code: str) -> System:
        if system := self.systems.get(as_listed(code, self.systems)):
            return system
        raise InputError(f"the catalogue has no system '{code[:60]}'. {suggest(code, self.systems)}")

    def extended(self, tables: Mapping[str, Any], source: str) -> "Catalogue":
        """With the entries of one more file, which is named as `source` in messages."""
        items, systems = dict(self.items), dict(self.systems)
        for heading, entries in tables.items():
            family = HEADINGS.get(heading)
            if family is None:
                raise InputError(f"{source}: {heading}: unknown key. {suggest(heading, HEADINGS)}")
            if not isinstance(entries, dict) or not all(isinstance(values, dict) for values in entries.values()):
                raise InputError(f"{source}: {heading}: give each item its own table, as [{heading}.CODE].")
            for written, values in entries.items():
                if issubclass(family, System):
                    _enter(systems, family, written, values, f"{source}: {heading}")
                else:
                    _enter(items, family, written, values, f"{source}: {heading}")
        return Catalogue(items, systems)


def _check_same_sort(old: Item, family: type, values: Mapping[str, Any], place: str) -> None:
    """The layouts ask for items by their codes, so a code must keep its job."""
    retyped = isinstance(old, Coupler) and str(values.get("type", old.type)).strip().lower() != old.type
    if type(old) is not family or retyped:
        raise InputError(f"{place}: that code belongs to '{old.name}', another sort of item. Choose a new code.")
    if old.stock and values.get("stock") in ([], ()):
        raise InputError(f"{place}.stock: is empty. Give at least one length.")


def _enter(entries: dict[str, _Entry], family: type[_Entry], written: str, values: dict[str, Any], place: str) -> None:
    code = as_listed(written, entries)
    base: dict[str, Any] = {}
    if old := entries.get(code):
        if isinstance(old, Item):
            _check_same_sort(old, family, values, f"{place}.{code}")
        base = old.model_dump(exclude_unset=True)
        base["assumed"] = [name for name in old.assumed if name not in values]
        base["source"] = f"{old.source}; {', '.join(values)} from the designer"
    try:
        entries[code] = family.model_validate(base | values | {"code": code})
    except ValidationError as error:
        # A fault of the whole item has no key in front of it.
        faults = (f".{line}" if ": " in line else f": {line}" for line in explain(family, error))
        raise InputError("\n".join(f"{place}.{code}{fault}" for fault in faults)) from None


@cache
def shipped_catalogue() -> Catalogue:
    catalogue = Catalogue({}, {})
    for file in sorted((files(resources) / "catalogue").iterdir(), key=lambda file: file.name):
        catalogue = catalogue.extended(tomllib.loads(file.read_text(encoding="utf-8")), file.name)
    return catalogue
