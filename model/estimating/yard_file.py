"""The yard's file, where it is kept, and how it takes in a newer list."""

import os
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from importlib.resources import files
from itertools import chain
from pathlib import Path

import tomlkit
from pydantic import ValidationError

from ... import resources
from ..catalogue import Catalogue
from ..errors import InputError
from ..files import LARGEST_TOML, read_toml, replace_text, settings_folder
from ..messages import explain
from ..toml_text import tables_of
from .lengths import ROUNDING, is_whole_feet, length_text
from .prices import read_prices
from .rates import UNSAID, currency_named
from .yard import RATES, StockItem, Yard, some_of

USUAL_YARDS = ("imperial", "metric")
SHARED_YARD = "KENTLEDGE_YARD"  # the environment variable
_VALUES = ("quantity", *RATES)


def kept_yard_path(folder: Path | None = None) -> Path:
    """In the user's own folder of settings, unless an office names a yard that all share."""
    shared = os.environ.get(SHARED_YARD)
    return Path(shared) if shared else (folder or settings_folder()) / "yard.toml"


def check_prices_agree(yard: Yard) -> None:
    for first, second in yard.clashes():
        raise InputError(
            f"'{first.label}' and '{second.label}' are the same item at two prices. "
            "Leave one of them out, or give both the same price."
        )


def load_yard(path: Path) -> Yard:
    try:
        yard = Yard.model_validate(read_toml(path))
    except ValidationError as error:
        raise InputError("\n".join(f"{path}: {line}" for line in explain(Yard, error))) from None
    try:
        check_prices_agree(yard)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return yard


def kept_yard(folder: Path | None = None) -> Yard | None:
    """None until the user has one. A shared yard that cannot be reached is an error, not an empty yard."""
    path = kept_yard_path(folder)
    out_of_reach = os.environ.get(SHARED_YARD) and not os.path.isdir(path.parent)
    return load_yard(path) if out_of_reach or os.path.exists(path) else None


def _whole_yard(source: Path) -> Path | None:
    """Its file, unless the source is a firm's list."""
    if str(source).lower() in USUAL_YARDS and not source.is_file():
        return Path(str(files(resources) / "yards" / f"{str(source).lower()}.toml"))
    return source if source.suffix.lower() == ".toml" else None


def read_yard(source: str | os.PathLike[str], catalogue: Catalogue | None = None, ignore: Collection[str] = ()) -> Yard:
    """From a yard's file, from a firm's list, or by the name of one of the usual yards."""
    whole = _whole_yard(Path(source))
    return load_yard(whole) if whole else read_prices(Path(source), catalogue, ignore)


def _as_text(yard: Yard) -> str:
    table, rows = yard.model_dump(mode="json", exclude_defaults=True), tomlkit.array().multiline(True)
    for row, values in zip(yard.stock, table.pop("stock", ()), strict=True):
        if row.length and is_whole_feet(row.length):
            values["length"] = length_text(row.length)
        if row.quantity is not None and row.quantity.is_integer():
            values["quantity"] = int(row.quantity)
        entry = tomlkit.inline_table()
        entry.update(values)
        rows.append(entry)
    return tomlkit.dumps({"format": 1, **table, "stock": rows})


def save_yard(yard: Yard, path: Path) -> None:
    """The earlier version stays beside it as `NAME.bak`."""
    check_prices_agree(yard)
    text = _as_text(yard)
    try:
        if len(text.encode()) > LARGEST_TOML:
            raise ValueError("is too large")
        tables_of(text)
    except ValueError as error:
        raise InputError(f"{path}: cannot be saved, since it would not open again: it {error}") from None
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be saved ({error.strerror}). Check its folder.") from None
    replace_text(path, text)


def _label(row: StockItem) -> str:
    return (row.code or row.name).casefold()


def _earlier_row(row: StockItem, earlier: Sequence[StockItem]) -> StockItem | None:
    """A firm's code may serve for every length of an item, and the user may have added a length that a list lacks."""
    alike = [old for old in earlier if abs((old.length or 0) - (row.length or 0)) <= ROUNDING]
    candidates = chain(
        (old for old in alike if _label(old) == _label(row)),
        (old for old in earlier if old.settled and _label(old) == _label(row) and None in (row.length, old.length)),
        (old for old in alike if row.item and old.item == row.item and not (old.code and row.code)),
    )
    return next(candidates, None)


def _carried_over(old: StockItem, row: StockItem, lacking: Sequence[str]) -> StockItem:
    values = {name: getattr(old, name) for name in lacking}
    if old.settled:
        values |= {"item": old.item, "length": old.length, "settled": True, "doubt": ""}
        # Netting that was settled as sold by the roll still is.
        values |= {
            name: replace(rate, basis=former.basis)
            for name, rate in row.rates.items()
            if (former := getattr(old, name)) and not former.basis.is_known and rate.basis == UNSAID
        }
    return row.model_copy(update=values | {"code": row.code or old.code, "name": row.name or old.name})


def updated(yard: Yard, newer: Yard) -> Yard:
    """The newer list, with what the user has settled, and with any quantities or rates that it has none of."""
    lacking = [name for name in _VALUES if all(getattr(row, name) is None for row in newer.stock)]
    related: dict[str, list[StockItem]] = defaultdict(list)
    for old in yard.stock:
        for key in filter(None, (_label(old), old.item)):
            related[key].append(old)
    earlier, stock, same_firm = {id(old): old for old in yard.stock}, [], False
    for row in newer.stock:
        if old := _earlier_row(row, [each for each in related[_label(row)] + related[row.item] if id(each) in earlier]):
            del earlier[id(old)]
            same_firm = same_firm or bool(old.code)
            row = _carried_over(old, row, lacking)
        stock.append(row)
    kept, dropped = [], []
    for row in earlier.values():
        says_more = (row.settled and row.item) or any(getattr(row, name) is not None for name in lacking)
        (kept if says_more else dropped).append(row)
    notes = list(newer.notes)
    for rows, fate in ((kept, "kept as they were"), (dropped, "removed")):
        if labels := [row.label for row in rows]:
            notes.append(f"The list lacks {len(rows)} of the yard's rows, which were {fate}: {some_of(labels)}.")
    if (
        any(row.rates for row in yard.stock)
        and newer.currency
        and currency_named(yard.currency) not in ("", newer.currency)
    ):
        raise InputError(f"The list is in {newer.currency}, and the yard is in {yard.currency}. Make them the same.")
    name, currency = yard.name if same_firm else newer.name, newer.currency or yard.currency
    return Yard(name=name, units=newer.units or yard.units, currency=currency, stock=(*stock, *kept), notes=(*notes,))


def taken_in(yard: Yard | None, source: Path, catalogue: Catalogue, ignore: Collection[str] = ()) -> Yard:
    """A list brings the yard up to date. A whole yard takes its place."""
    newer = read_yard(source, catalogue, ignore)
    if not _whole_yard(source):
        return updated(yard or Yard(), newer)
    notes = (f"It takes the place of the {len(yard.stock)} rows that the yard had.",) if yard and yard.stock else ()
    return newer.model_copy(update={"notes": notes})
