"""Which item of ours a row of a firm's list is. Every word of its name must be accounted for, so that a board clip is
never taken for a board. What is left is for the user to settle."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cache
from importlib.resources import files
from typing import Any

from ... import resources
from ..catalogue import USED, Catalogue, Item, Part
from ..errors import InputError
from .lengths import length_text
from .rates import Rate, are_by_measure
from .yard import StockItem, laid_out_as


@cache
def _vocabulary() -> dict[str, Any]:
    return tomllib.loads((files(resources) / "trade-names.toml").read_text(encoding="utf-8"))


def _words(text: str) -> frozenset[str]:
    same, filler = _vocabulary()["same"], _vocabulary()["filler"]
    found = re.findall(r"\d+(?:[.,]\d+)?|[^\W\d_]+", text.casefold())
    spelt = (f"{float(word.replace(',', '.')):g}" if word[0].isdecimal() else word for word in found)
    singular = (re.sub(r"(?<=\w\w[^s])s$", "", word) for word in spelt)
    return frozenset(part for word in singular for part in same.get(word, word).split()).difference(filler)


@dataclass(frozen=True)
class _Name:
    code: str
    words: frozenset[str]
    optional: frozenset[str]  # words that may come with it, and say no more


@cache
def _trade_names() -> tuple[_Name, ...]:
    return tuple(
        _Name(code, _words(name) - optional, optional)
        for group in _vocabulary()["group"]
        for optional in [_words(group["optional"])]
        for code, names in group["names"].items()
        for name in names
    )


def has_lengths(item: Item) -> bool:
    return bool(item.stock) or item.modular


def fault_of(item: Item, length: float | None, *, measured: bool) -> str:
    """Why a row cannot be this item, or nothing. A row that is `measured` is priced by length or by weight."""
    if length is None:
        return "It needs a length." if has_lengths(item) and not measured else ""
    if item.modular and item.stock and not laid_out_as(length, item):
        return f"'{item.name}' is not made {length_text(length)} long."
    return ""


def settled(row: StockItem, item: Item | None) -> StockItem:
    """The row as the user has matched it, or has left it out. Raises InputError if it cannot be that item."""
    length = row.length if item is None or has_lengths(item) else None
    if item and (fault := fault_of(item, length, measured=are_by_measure(row.rates.values()))):
        raise InputError(f"'{row.label}' cannot be '{item.name}'. {fault}")
    values = {"item": item.code if item else "", "length": length, "settled": True, "doubt": ""}
    return row.model_copy(update=values | (rates_as(item, row.rates) if item and not row.item else {}))


def rates_as(item: Item, rates: Mapping[str, Rate]) -> dict[str, Rate]:
    """The firm's netting comes in rolls, unless its price is said to be for a square metre."""
    if not (isinstance(item, Part) and item.force_coefficients and not item.hole):
        return dict(rates)
    return {key: Rate(rate.amount, replace(rate.basis, unit=rate.basis.unit or "roll")) for key, rate in rates.items()}


class Matcher:
    def __init__(self, catalogue: Catalogue) -> None:
        self._items = {code.casefold(): item for code, item in catalogue.items.items() if not item.integral}
        self._own_names = [_Name(item.code, _words(item.name), frozenset()) for item in self._items.values()]

    def by_code(self, code: str) -> Item | None:
        code = code.casefold()
        if code not in self._items and (new := self._items.get(code.removesuffix(USED))):
            return new.model_copy(update={"code": new.code + USED})
        return self._items.get(code)

    def _named(self, words: frozenset[str], names: Iterable[_Name]) -> list[Item]:
        codes = dict.fromkeys(name.code for name in names if name.words and words - name.optional == name.words)
        return [item for code in codes if (item := self.by_code(code))]

    def by_name(self, name: str, length: float | None, *, measured: bool) -> tuple[Item | None, str]:
        """The item, or the reason that there is none. The name is given without its length."""
        words = _words(name)
        items = self._named(words, self._own_names) or self._named(words, _trade_names())
        if not items:
            return None, "Its name is not known."
        if length and not has_lengths(items[0]):
            return None, "Ours has no set length."
        fitting = [item for item in items if not fault_of(item, length, measured=measured)]
        if len(fitting) > 1:
            return None, f"It could be '{fitting[0].code}' or '{fitting[1].code}'."
        return (fitting[0], "") if fitting else (None, fault_of(items[0], length, measured=measured))
