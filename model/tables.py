"""The cells of a user's table, from CSV, TSV or xlsx, and the numbers in them."""

import csv
import io
import math
import re
import unicodedata
import zipfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from .errors import InputError
from .files import read_bytes, read_text

Cell = str | float
WORKBOOKS = (".xlsx", ".xlsm")
# The usual ways of writing that there is no value, in lower case.
NO_VALUE = frozenset({"", "-", "--", "—", "n/a", "na", "#n/a", "nan", "null", "none"})

_PLAIN = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?", re.ASCII | re.IGNORECASE)
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([., '’])\d{3}(\1\d{3})*((?!\1)[.,]\d*)?", re.ASCII)
_MAY_BE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
_UNCALCULATED = re.compile(rb"(</f>|<f [^>]*/>)(<v ?/>|<v></v>)?</c>")
_TIDY = str.maketrans({"\u200b": None, "\ufeff": None, "−": "-", "–": "-", "º": "°", "˚": "°"})


@dataclass(frozen=True)
class CellTable:
    sheet: str  # empty for a text file
    separator: str  # empty for a workbook
    rows: Sequence[tuple[int, Sequence[Cell]]]  # each with its number in the file; empty rows are left out
    # What a workbook shows with a number, such as %, £ or kN, by the row's number and the column's place.
    suffixes: Mapping[tuple[int, int], str] = field(default_factory=dict)


def tidy(cell: object) -> Cell:
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return float(cell)
    text = "" if cell is None else str(cell)
    return (text if text.isascii() else unicodedata.normalize("NFKC", text.translate(_TIDY))).strip()


def _grid(sheet: str, separator: str, rows: Iterable[tuple[int, Iterable[object]]]) -> CellTable:
    tidied = ((number, [tidy(cell) for cell in row]) for number, row in rows)
    return CellTable(sheet, separator, [(number, row) for number, row in tidied if any(cell != "" for cell in row)])


def as_text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else f"{cell:.12g}"


def is_number(cell: Cell) -> bool:
    return not isinstance(cell, str) or bool(_PLAIN.fullmatch(cell) or _GROUPED.fullmatch(cell))


def _clear_mark(text: str) -> str | None:
    """The decimal mark that a number shows beyond doubt."""
    if _MAY_BE_THOUSANDS.fullmatch(text):
        return None
    if grouped := _GROUPED.fullmatch(text):
        return grouped[3][0] if grouped[3] else {".": ",", ",": "."}.get(grouped[1])
    return "," if "," in text else "." if "." in text else None


def decimal_mark(cells: Iterable[Cell], separator: str) -> str | None:
    """What the numbers that cannot be misread use. It settles those, such as 1,250, that can."""
    marks = {_clear_mark(cell) for cell in cells if isinstance(cell, str) and is_number(cell)} - {None}
    return marks.pop() if len(marks) == 1 else "." if separator == "," and not marks else None


def number(cell: Cell, mark: str | None) -> float:
    """Raises ValueError with a sentence that says what is wrong."""
    if isinstance(cell, str):
        if not is_number(cell):
            raise ValueError(f"'{cell[:40]}' is not a number")
        if mark is None and _MAY_BE_THOUSANDS.fullmatch(cell):
            raise ValueError(f"'{cell}' is ambiguous: it could be in thousands, or have three decimals")
        mark = _clear_mark(cell) or mark or "."
        cell = float(re.sub(f"[ '’{'.' if mark == ',' else ','}]", "", cell).replace(",", "."))
    if not (math.isfinite(cell) and abs(cell) < 1e15):
        raise ValueError("a number is too large")
    return cell


@lru_cache(maxsize=256)
def _suffix(number_format: str) -> str:
    """The words and signs that a spreadsheet's format puts beside a positive number."""
    positive = re.sub(r"[_*].", "", number_format.partition(";")[0])
    shown = re.findall(r'"([^"]*)"|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|\\(.)|([%£€$])', positive)
    text = "".join(map("".join, shown)).strip()
    # A quoted per cent sign does not multiply by 100, as a bare one does.
    return "" if text == "%" and not any(bare for *_, bare in shown) else text


def _sheet(sheet: Any, formulae: Any) -> CellTable:
    """A formula that was never worked out is given as its text, lest it pass for an empty cell."""
    for each in filter(None, (sheet, formulae)):
        # Some programs record a wrong size for the sheet, which would hide its last rows.
        each.reset_dimensions()
    written = list(formulae.values) if formulae else []
    rows, suffixes = [], {}
    for line, cells in enumerate(sheet.iter_rows(), 1):
        values = [cell.value for cell in cells]
        for place, cell in enumerate(cells):
            if written and cell.value is None and cell.data_type != "str":
                values[place] = written[line - 1][place]
            elif type(cell.value) in (int, float) and (suffix := _suffix(cell.number_format or "")):
                suffixes[line, place] = suffix
        rows.append((line, values))
    return replace(_grid(sheet.title, "", rows), suffixes=suffixes)


def _workbook(path: Path) -> list[CellTable]:
    from openpyxl import load_workbook

    raw = read_bytes(path)
    try:
        book = load_workbook(io.BytesIO(raw), read_only=True, data_only=True)
        with zipfile.ZipFile(io.BytesIO(raw)) as archive:
            parts = (archive.read(name) for name in archive.namelist() if name.startswith("xl/worksheets/"))
            uncalculated = any(map(_UNCALCULATED.search, parts))
        formulae = load_workbook(io.BytesIO(raw), read_only=True) if uncalculated else None
        return [_sheet(sheet, formulae and formulae[sheet.title]) for sheet in book.worksheets]
    except (zipfile.BadZipFile, OSError, KeyError, ValueError, SyntaxError):
        raise InputError(f"{path}: is not an xlsx workbook. Save it again as xlsx or as CSV.") from None


def _split(lines: Sequence[str], separator: str) -> CellTable:
    if separator == " ":
        # A unit in brackets stays with its heading.
        return _grid("", " ", enumerate((re.split(r"\s+(?![\s\[(])", line.strip()) for line in lines), 1))
    reader = csv.reader((line + "\n" for line in lines), delimiter=separator, skipinitialspace=True)
    rows = []
    for row in reader:
        if any(cell.count("\n") > 3 or re.search(rf"\n.*\d\s*[{separator}]\s*-?\d", cell) for cell in row):
            raise csv.Error(f"row {rows[-1][0] + 1 if rows else 1} opens a quotation that swallows the next rows")
        rows.append((reader.line_num, row))
    return _grid("", separator, rows)


def _likeness(lines: Sequence[str], separator: str) -> int:
    """The right separator leaves whole numbers, and a wrong one leaves fragments."""
    rows = [_cells(line, separator) for line in lines]
    cells = [cell for row in rows if len(row) > 1 for cell in row]
    fragments = sum(bool(re.search(r'\d"?[;\t|,]\s*"?-?\d', as_text(cell))) for cell in cells if not is_number(cell))
    return sum(map(is_number, cells)) - fragments


def _cells(line: str, separator: str) -> list[Cell]:
    """Roughly, with no regard to quotation marks."""
    return [tidy(cell.strip('" ')) for cell in line.split(None if separator == " " else separator)]


def read_grids(path: Path, is_heading: Callable[[Sequence[Cell]], bool] | None = None) -> list[CellTable]:
    """One grid for each sheet of a workbook, or one for a text file.

    A table with more words than figures shows its separator only in its headings, which `is_heading` recognises.
    """
    if path.suffix.lower() in WORKBOOKS:
        return _workbook(path)
    if path.suffix.lower() in (".xls", ".ods", ".numbers"):
        raise InputError(f"{path}: this kind of workbook cannot be read. Save it as xlsx or as CSV.")
    lines = read_text(path).split("\n")
    sample = lines[:: len(lines) // 300 + 1]
    # A tab or a semicolon in most rows is never an accident, as a comma or a space may be.
    with_digits = [line for line in sample if re.search(r"\d", line)]
    sure = [each for each in "\t;|" if 2 * sum(each in line for line in with_digits) > len(with_digits)]
    if is_heading:
        sure = [each for each in "\t;|, " if any(is_heading(_cells(line, each)) for line in lines[:100])][:1] or sure
    try:
        return [_split(lines, max(sure or "\t;|, ", key=lambda each: _likeness(sample, each)))]
    except csv.Error as error:
        raise InputError(f"{path}: {error}. Check its quotation marks.") from None
