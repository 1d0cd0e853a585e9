"""Reads a series' files as raw records or as a summary table. Every row that is not used is named in a note."""

import hashlib
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from pydantic import ValidationError

from ...model.errors import InputError, suggest
from ...model.messages import explain
from ...model.tables import as_text, is_number, read_grids
from .branches import Record
from .columns import check_remarks, columns_of, is_summary, specimen_value, unused_columns
from .series import OneTest, Series
from .sheets import Column, Row, Sheet, sheet_of, squeezed
from .statistic_rows import Naming, is_mean_of, names_a_statistic
from .units import conversion

_DIRECTIONS = {"positive": 1, "pos": 1, "plus": 1, "plus1": 1, "1": 1, "negative": -1, "neg": -1, "minus": -1}
_WORDED = ("exclude", "failure", "within_tolerance", "material")


class UnknownTest(InputError):
    """The series says something of a test that its files do not hold."""

    def __init__(self, name: str, known: Iterable[str]) -> None:
        super().__init__(f"test '{name}': is not in the files. {suggest(name, known)}")
        self.name = name


@dataclass(frozen=True)
class Figures:
    """What the statistics need of one test. Loads and stiffnesses are positive in both directions."""

    ultimate: float
    quotient: float
    direction: int = 1
    stiffness: tuple[float | None, float | None] = (None, None)  # positive, negative
    looseness: float | None = None
    adjusted: bool = False  # whether the laboratory has applied 10.6 and 10.7


@dataclass(frozen=True)
class Entry:
    name: str
    data: Record | Figures | None  # None for an excluded row
    facts: OneTest


@dataclass(frozen=True)
class Data:
    entries: tuple[Entry, ...]
    load_unit: str
    deformation_unit: str
    notes: tuple[str, ...]
    digests: tuple[tuple[str, str], ...]  # each file's name and SHA-256
    synthetic: bool  # a file's name or title says so


def read_sheets(series: Series, notes: list[str]) -> list[Sheet]:
    mark = {"point": ".", "comma": ",", None: None}[series.readings.decimal_mark]
    sheets = []
    for path in map(Path, series.files):
        found = [(grid, sheet_of(path, grid, mark)) for grid in read_grids(path)]
        if not any(sheet for _, sheet in found):
            raise InputError(
                f"{path}: holds no table of figures. Give a column of loads and one of deformations, "
                "or a row for each test with its 'resistance' and 'q_e'."
            )
        notes += [
            f"{path.name}: sheet '{grid.sheet}' holds no table of figures and was not used."
            for grid, sheet in found
            if grid.rows and not sheet
        ]
        sheets += [sheet for _, sheet in found if sheet]
    return sheets


def _stated(columns: dict[str, Column]) -> tuple[str, str]:
    """A sheet's units of load and of deformation."""
    over = [column.unit.partition("/") for name, column in columns.items() if name.startswith("stiffness")]
    plain = [columns[name].unit for name in ("deformation", "looseness") if name in columns]
    return columns["load"].unit, next(filter(None, (*(unit for _, _, unit in over), *plain)), "")


def _common_unit(sheets: Sequence[Sheet], stated: Sequence[str], given: str, name: str) -> str:
    if not given and any(stated) and not all(stated):
        silent = sheets[stated.index("")]
        raise InputError(f"{silent.where}: is ambiguous: it states no unit, and other files do. Set '{name}'.")
    return given or stated[0]


def _scale(sheet: Sheet, column: Column, *wanted: str) -> float:
    """From a column's unit to that of the results. Two wanted units are those of a stiffness."""
    parts = column.unit.split("/") if len(wanted) == 2 else [column.unit]
    try:
        if column.unit and len(parts) != len(wanted):
            raise ValueError(f"'{column.unit}' is not a load over a deformation")
        factors = [conversion(unit, to) if unit and to else 1.0 for unit, to in zip(parts, wanted, strict=False)]
    except ValueError as error:
        raise InputError(f"{sheet.where}: '{column.heading}': {error}. Correct the unit or the column.") from None
    return factors[0] / (factors[1] if len(factors) == 2 else 1.0)


def rows_named(lines: Sequence[int]) -> str:
    spans: list[list[int]] = []
    for line in lines:
        if spans and line == spans[-1][-1] + 1:
            spans[-1][1:] = [line]
        else:
            spans.append([line])
    text = ", ".join(" to ".join(map(str, span)) for span in spans[:20])
    return f"row {text}" if len(lines) == 1 else f"{len(lines)} rows ({text}{', …' * (len(spans) > 20)})"


def _note_unused(name: str, unused: Sequence[Column], notes: list[str]) -> None:
    if unused:
        notes.append(f"{name}: these columns were not used: {', '.join(repr(each.heading) for each in unused)}.")


def _records(
    sheet: Sheet, columns: dict[str, Column], name: str, units: tuple[str, str], notes: list[str]
) -> Iterator[Entry]:
    pair = (columns["load"], columns["deformation"])
    scales = [_scale(sheet, column, unit) for column, unit in zip(pair, units, strict=True)]
    labels = next((each for each in sheet.columns if re.match("test|specimen|versuch", each.heading.lower())), None)
    labels = labels if labels and labels.meaning == "test" else None
    tests: dict[str, list[tuple[float, float, int]]] = defaultdict(list)
    _note_unused(name, unused_columns(sheet, columns, labels), notes)
    unused = []
    label = ""
    for row in sheet.rows:
        first = row[1][0]
        worded = not any(is_number(row[1][each.place]) for each in pair if each.place < len(row[1]))
        if worded or (isinstance(first, str) and not is_number(first) and names_a_statistic(first)):
            unused.append(row[0])
            continue
        load, deformation = (sheet.number(row, column) for column in pair)
        label = (sheet.text(row, labels) if labels else "") or label
        if load is None or deformation is None:
            unused.append(row[0])
        else:
            tests[label].append((load * scales[0], deformation * scales[1], row[0]))
    if unused:
        notes.append(f"{name}: {rows_named(unused)} held no pair of readings and could not be used.")
    if not tests:
        raise InputError(f"{sheet.where}: has no readings in the chosen columns. Choose others.")
    for label, readings in tests.items():
        loads, deformations, lines = np.array(readings).T
        yield Entry(f"{name} {label}" if len(tests) > 1 else name, Record(loads, deformations, lines), OneTest())


def _facts(sheet: Sheet, row: Row, columns: dict[str, Column]) -> OneTest:
    given: dict[str, Any] = {}
    for name in OneTest.model_fields:
        if (column := columns.get(name)) and (text := sheet.text(row, column)):
            given[name] = text if name in _WORDED else specimen_value(sheet, row, column)
    if given.get("exclude", "").casefold() in ("no", "false", "0", "n"):
        del given["exclude"]
    try:
        return OneTest.model_validate(given)
    except ValidationError as error:
        raise InputError(f"{sheet.where}: row {row[0]}: {' '.join(explain(OneTest, error))}") from None


def _figures(sheet: Sheet, row: Row, columns: dict[str, Column], units: tuple[str, str]) -> Figures:
    def value(name: str, *wanted: str, required: bool = False) -> float | None:
        if not (column := columns.get(name)):
            return None
        found = sheet.number(row, column)
        signed = name in ("load", "stiffness_negative")
        if (found is None and required) or (found is not None and (found < 0 and not signed)):
            fault = "is empty" if found is None else "is negative"
        elif found == 0 and name != "looseness":
            fault = "is zero"
        else:
            return None if found is None else found * (_scale(sheet, column, *wanted) if wanted else 1.0)
        raise InputError(f"{sheet.where}: row {row[0]}, '{column.heading}': {fault}. Correct it, or exclude the test.")

    load, quotient = value("load", units[0], required=True) or 0.0, value("q_e", required=True) or 0.0
    direction = 1 if load > 0 else -1
    if (column := columns.get("direction")) and column.place < len(row[1]) and (word := row[1][column.place]) != "":
        said = -1 if word in (-1.0, "-1") else 1 if word == 1.0 else _DIRECTIONS.get(squeezed(str(word)))
        if said is None or said > direction:
            raise InputError(f"{sheet.where}: row {row[0]}: write the direction as positive or negative, as its load.")
        direction = said
    positive, negative = (value(f"stiffness_{side}", *units) for side in ("positive", "negative"))
    stiffness = (positive, negative and abs(negative))
    adjusted = columns["load"].meaning == "resistance"
    return Figures(abs(load), quotient, direction, stiffness, value("looseness", units[1]), adjusted)


def _rows_of_tests(sheet: Sheet, quotient: Column, labels: Column | None, notes: list[str]) -> Iterator[Row]:
    naming = Naming([sheet.text(row, labels) for row in sheet.rows] if labels else [])
    for row in sheet.rows:
        cells = [cell for cell in row[1] if cell != ""]
        remark = len(cells) == 1 and not is_number(cells[0])
        repeated = sheet.text(row, quotient).startswith(quotient.heading)
        said = (sheet.text(row, labels) if labels else "", as_text(cells[0]))
        statistic = next(filter(naming.is_statistic, said), "")
        if remark or repeated or statistic:
            shown = statistic or as_text(cells[0])
            notes.append(f"{sheet.path.name}: row {row[0]} ('{shown[:60]}') is not a test and was not used.")
        else:
            yield row


def _summary(
    sheet: Sheet, columns: dict[str, Column], prefix: str, units: tuple[str, str], series: Series, notes: list[str]
) -> Iterator[Entry]:
    labels = sheet.meaning("test")
    unused = unused_columns(sheet, columns, labels)
    _note_unused(sheet.path.name, unused, notes)
    rows = list(_rows_of_tests(sheet, columns["q_e"], labels, notes))
    # Whatever its heading, a first column that is not read may be where the rows are named.
    first = labels or next((each for each in unused if each.place == 0), None)
    naming = Naming([sheet.text(row, first) for row in rows] if first else [])
    above: list[list[float]] = []
    for count, row in enumerate(rows, 1):
        label = sheet.text(row, first) if first else ""
        where = f"{sheet.where}: row {row[0]}"
        if labels and not label:
            raise InputError(f"{where}: is ambiguous: it names no test. Name it, or remove it.")
        name = prefix + (label if labels else str(count))
        facts = _facts(sheet, row, columns)
        try:
            if label and naming.is_odd(label):
                raise InputError(
                    f"{where}: is ambiguous: '{label}' could be a test or a statistic of the others. "
                    "Name it as they are named, or exclude it."
                )
            check_remarks(sheet, row, unused, named=bool(label))
            figures = _figures(sheet, row, columns, units)
            written = [sheet.number(row, columns[each]) or 0.0 for each in ("load", "q_e")]
            if row is rows[-1] and not re.search(r"\d", label) and is_mean_of(written, above):
                raise InputError(
                    f"{where}: is ambiguous: it holds the means of the rows above. If it is a test, number the tests "
                    "in a column 'test'. If not, remove it."
                )
            above.append(written)
            yield Entry(name, figures, facts)
        except InputError:
            if not (facts.exclude or series.test.get(name, facts).exclude):
                raise
            yield Entry(name, None, facts)


def _names(sheets: Sequence[Sheet]) -> list[str]:
    """The shortest kind of name that tells the sheets apart."""
    several = Counter(sheet.path for sheet in sheets)
    short = [sheet.sheet if several[sheet.path] > 1 else sheet.path.stem for sheet in sheets]
    longer = [f"{sheet.path.name} {sheet.sheet}".strip() for sheet in sheets]
    longest = [f"{sheet.path.parent.name} {name}" for sheet, name in zip(sheets, longer, strict=True)]
    return next((names for names in (short, longer) if len(set(names)) == len(names)), longest)


def _refuse_repeats(entries: Sequence[Entry], series: Series) -> None:
    """A test counted twice would narrow the scatter and raise the resistance."""
    names = Counter(entry.name for entry in entries)
    for name, count in names.items():
        if count > 1:
            raise InputError(f"{series.files[0]}: {count} tests are called '{name}'. Give each its own name.")
    for name in series.test:
        if name not in names:
            raise UnknownTest(name, names)
    seen: dict[bytes, str] = {}
    for entry in entries:
        if isinstance(entry.data, Record) and not series.test.get(entry.name, entry.facts).exclude:
            first = seen.setdefault(entry.data.load.tobytes() + entry.data.deformation.tobytes(), entry.name)
            if first != entry.name:
                raise InputError(f"Tests '{first}' and '{entry.name}' hold the same readings. Remove one of them.")


def read_data(series: Series) -> Data:
    if not series.files:
        raise InputError("There are no files to evaluate. Name the records, or a summary table.")
    notes: list[str] = []
    sheets = read_sheets(series, notes)
    readings = series.readings
    summaries = [sheet for sheet in sheets if is_summary(sheet)]
    if summaries and len(summaries) < len(sheets):
        raise InputError(
            f"{summaries[0].where}: is a summary table among raw records, so its tests might count twice. "
            "Evaluate the one or the other."
        )
    columns = [columns_of(sheet, readings) for sheet in sheets]
    loads, deformations = zip(*map(_stated, columns), strict=True)
    units = (
        _common_unit(sheets, loads, readings.load_unit, "load_unit"),
        _common_unit(sheets, deformations, readings.deformation_unit, "deformation_unit"),
    )
    entries: list[Entry] = []
    for sheet, chosen, name in zip(sheets, columns, _names(sheets), strict=True):
        if summaries:
            entries += _summary(sheet, chosen, f"{name} " * (len(sheets) > 1), units, series, notes)
        else:
            entries += _records(sheet, chosen, name, units, notes)
    _refuse_repeats(entries, series)
    digests = tuple((path.name, hashlib.sha256(path.read_bytes()).hexdigest()) for path in map(Path, series.files))
    if summaries and len({digest for _, digest in digests}) < len(digests):
        raise InputError(f"{series.files[-1]}: two of the files are the same. Remove one of them.")
    words = " ".join(word for sheet in sheets for word in (sheet.path.name, sheet.sheet, *sheet.titles))
    return Data(tuple(entries), *units, tuple(notes), digests, "synthetic" in words.casefold())
