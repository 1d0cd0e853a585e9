"""Loading and saving the scheme file."""

import contextlib
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ValidationError

from ..errors import InputError
from ..files import LARGEST_TOML, MEGABYTE, parse_toml, read_text, replace_text
from ..messages import faults, tables_in, unit_of
from ..toml_text import DECIMAL_COMMA, Location, line_numbers, line_of
from .limits import oversized, too_much_to_build
from .references import moved, with_files_read
from .scheme import FORMAT, Scheme
from .writing import as_toml

# `lifts = [2,2, 1,8]` is valid TOML, and would be read as four lifts.
_PAIRS = re.compile(r"^[ \t]*+(\w++)[ \t]*=[ \t]*(\[\s*+\d++,\d++(?:,\s++\d++,\d++)++\s*\])", re.MULTILINE)


def _check_format(table: dict[str, Any], source: str) -> None:
    version = table.get("format")
    if version is None:
        raise InputError(f"{source}: format: is missing. Start the file with the line 'format = {FORMAT}'.")
    if type(version) is not int or not 1 <= version < 10**9:
        raise InputError(f"{source}: format: must be a whole number from 1. Write 'format = {FORMAT}'.")
    if version > FORMAT:
        raise InputError(f"{source}: format {version} is newer than this program's format {FORMAT}. Update Kentledge.")


def _refusal(found: Iterable[tuple[Location, str]], source: str, text: str) -> InputError:
    lines = line_numbers(text)
    numbered = ((line_of(location, lines), fault) for location, fault in found)
    return InputError("\n".join(f"{source}: {f'line {line}: ' if line else ''}{fault}" for line, fault in numbered))


def _measures(table: type[BaseModel]) -> Iterator[str]:
    for name, field in table.model_fields.items():
        yield from [name] * bool(unit_of(field))
        for inner in tables_in(field.annotation):
            yield from _measures(inner)


def _check_commas(text: str, source: str) -> None:
    lists = list(_PAIRS.finditer(text))
    measures = set(_measures(Scheme)) if lists else set()
    if found := next((each for each in lists if each[1] in measures), None):
        line = text.count("\n", 0, found.start()) + 1
        raise InputError(
            f"{source}: line {line}: {found[1]}: {' '.join(found[2].split())[:60]} can be read in two ways. "
            f"{DECIMAL_COMMA} If these are whole numbers, put a space after every comma."
        )


def validated(table: dict[str, Any], source: str, text: str = "") -> Scheme:
    _check_format(table, source)
    _check_commas(text, source)
    if fault := next(oversized(table), None):
        raise InputError(f"{source}: {fault}")
    if hidden := [name for name, field in Scheme.model_fields.items() if field.exclude and name in table]:
        raise _refusal((((name,), f"{name}: unknown key. Leave it out.") for name in hidden), source, text)
    try:
        scheme = Scheme.model_validate(table)
    except ValidationError as error:
        raise _refusal(faults(Scheme, error), source, text) from None
    if fault := next(too_much_to_build(scheme), None):
        raise InputError(f"{source}: {fault}")
    return scheme


def parse(table: dict[str, Any], source: str = "scheme", folder: Path = Path(), text: str = "") -> Scheme:
    """The scheme that a file's tables describe. Its catalogue files are in `folder`.

    Messages name it as `source`, and give the line of each fault if the file's `text` is given."""
    return with_files_read(validated(table, source, text), source, folder)


def load(path: str | os.PathLike[str]) -> Scheme:
    """Read a scheme file. Raises InputError if it cannot be used."""
    path = Path(path)
    text = read_text(path, LARGEST_TOML)
    try:
        table = parse_toml(text, path)
    except InputError:
        # A later format may use syntax that this one lacks, and that is then the cause to name.
        if stated := re.search(r"^format *= *([1-9]\d{0,8})\b", text, re.MULTILINE):
            _check_format({"format": int(stated[1])}, str(path))
        raise
    return parse(table, str(path), path.parent, text)


def to_table(scheme: Scheme) -> dict[str, Any]:
    """What the user has set, as plain tables and lists. `parse` takes it back."""
    return {"format": FORMAT} | scheme.model_dump(mode="json", exclude_unset=True, exclude_none=True)


def to_text(scheme: Scheme, earlier: str = "") -> str:
    """The scheme as TOML, with the comments of the `earlier` text where its keys remain."""
    return as_toml(to_table(scheme), earlier)


def save(scheme: Scheme, path: str | os.PathLike[str], *, source: str | os.PathLike[str] | None = None) -> None:
    """Write a scheme file in one step. The earlier version stays beside it as `NAME.bak`.

    `source` is the file that the scheme was loaded from, if that is another. Its comments are carried over, and the
    paths of its catalogues and logo are rewritten for the new folder. Raises InputError if it cannot be saved."""
    path, origin = Path(path), Path(source or path)
    earlier = ""
    with contextlib.suppress(InputError):
        earlier = read_text(origin, LARGEST_TOML)
    text = to_text(moved(scheme, origin.parent, path.parent), earlier)
    if len(text.encode()) > LARGEST_TOML:
        raise InputError(
            f"{path}: cannot be saved (it would be over the limit of {LARGEST_TOML // MEGABYTE} MB, and would not "
            "open again). Divide the job among several files."
        )
    try:
        validated(parse_toml(text, path), str(path), text)
    except InputError as error:
        raise InputError(f"{path}: cannot be saved, because it would not open again.\n{error}") from None
    replace_text(path, text)
