"""Tables that any of the three formats can show."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...model.estimating.picking import Pick


class Column(NamedTuple):
    key: str  # its heading in a CSV file
    title: str
    width: float  # in characters
    decimals: int | None = None  # None for text


@dataclass(frozen=True)
class Live:
    """A value that a spreadsheet works out again, or that its formulae refer to by name."""

    value: float | str | None
    formula: str = ""  # {row} is its own row; {first} and {last} are those of the table's body
    name: str = ""


Value = str | float | None
Row = Sequence[Value | Live]


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    rows: Sequence[Row]
    totals: Sequence[Row] = ()
    notes: Sequence[str] = ()


ITEM_COLUMNS = (
    Column("code", "Code", 15),
    Column("item", "Item", 36),
    Column("length_m", "Length, m", 8, 2),
    Column("unit", "Unit", 6),
)


def item_cells(pick: Pick) -> tuple[Value, ...]:
    return (pick.code, pick.name, pick.line.length, pick.line.unit)


def without(table: Table, *keys: str) -> Table:
    """For print, where no formula counts on a column's place."""
    kept = [place for place, column in enumerate(table.columns) if column.key not in keys]
    rows, totals = ([[row[place] for place in kept] for row in each] for each in (table.rows, table.totals))
    return replace(table, columns=[table.columns[place] for place in kept], rows=rows, totals=totals)


def column_sum(letter: str, value: float, name: str = "") -> Live:
    return Live(value, f"SUM({letter}{{first}}:{letter}{{last}})", name)


def value_of(cell: Value | Live) -> Value:
    return cell.value if isinstance(cell, Live) else cell
