"""Reading the list that a firm already has, from CSV or xlsx, as a yard."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ..catalogue import Catalogue, shipped_catalogue
from ..errors import InputError
from ..tables import CellTable, as_text, is_number, read_grids
from .headings import is_heading_row
from .lengths import Units, is_whole_feet
from .list_rows import Entry, RowReader
from .list_tables import Columns, ListTable, columns_of, is_remark, tables_in
from .matching import Matcher
from .rates import split_price
from .yard import RATES, StockItem, Yard

_TAKEN_AS = {"sale": "sale prices", "hire": "hire", "erection": "labour to erect", "dismantling": "labour to dismantle"}


def _how_read(table: ListTable, columns: Columns) -> Iterator[str]:
    """What was ignored, and how a column was taken where its heading is not simply ours."""
    if columns.ignored:
        yield f"These columns were ignored: {', '.join(heading.title for heading in columns.ignored)}."
    for key in RATES:
        if heading := columns.read.get(key):
            wording = heading.wording
            period = f"for {wording.weeks} weeks" if (wording.weeks or 1) > 1 else "by the week"
            terms = ["in pence or cents" if wording.pence else "", str(wording.basis), period if key == "hire" else ""]
            if heading.rank or terms[0] or wording.basis.count or (key == "hire" and wording.weeks != 1):
                yield f"{heading.title} was read as {', '.join(filter(None, (_TAKEN_AS[key], *terms)))}."
    for heading in columns.lengths:
        if not heading.length_unit and any(map(is_number, table.values(heading))):
            yield f"{heading.title} has no unit, and was read as metres."
    if (count := columns.read.get("quantity")) and count.rank == 2:
        yield f"{count.title} was read as what the yard holds."


def _merged(entries: Sequence[Entry]) -> list[Entry]:
    """A row that comes twice is one row, as where sale and hire each have a sheet, or two depots hold it."""
    merged: dict[tuple[object, ...], Entry] = {}
    for entry in entries:
        row = entry.row
        key: tuple[object, ...] = (row.item, (row.code or row.name).casefold(), row.length)
        if not row.item:
            key += (row.name, *(getattr(row, name) for name in RATES))
        if not (earlier := merged.get(key)):
            merged[key] = entry
            continue
        if row.disagrees_with(earlier.row):
            fault = f"'{row.code or row.name}' already has another price for this length"
            raise InputError(f"{entry.where}: {fault}. Remove one of the rows.")
        values = {name: getattr(earlier.row, name) or getattr(row, name) for name in (*RATES, "name")}
        counts = [each for each in (earlier.row.quantity, row.quantity) if each is not None]
        repeated = entry.sheet != earlier.sheet and len(set(counts)) == 1
        values["quantity"] = None if not counts else counts[0] if repeated else sum(counts)
        merged[key] = replace(earlier, row=earlier.row.model_copy(update=values))
    return list(merged.values())


def _without_clashes(entries: Sequence[Entry]) -> tuple[StockItem, ...]:
    """Where two names are one item at two prices, only the user can say which is meant."""
    by_row, rivals = {entry.row: entry for entry in entries}, {}
    for pair in Yard(stock=tuple(by_row)).clashes():
        if not any(by_row[row].by_name for row in pair):
            fault = f"'{pair[1].code}' already has another price for this length"
            raise InputError(f"{by_row[pair[1]].where}: {fault}. Remove one of the rows.")
        rivals |= {row: other for row, other in (pair, pair[::-1]) if by_row[row].by_name}
    return tuple(
        row.model_copy(update={"item": "", "doubt": f"'{rivals[row].label}' is the same item at another price."})
        if row in rivals
        else row
        for row in by_row
    )


def _check_unread(grid: CellTable, where: str, entries: Sequence[Entry]) -> None:
    """A sheet with no headings of ours may hold the hire rates of what another sheet sells."""
    labels = {
        text.casefold() for entry in entries if entry.row.item for text in (entry.row.code, entry.row.name) if text
    }
    for line, cells in grid.rows:
        named = any(not is_number(cell) and as_text(cell).casefold() in labels for cell in cells)
        if named and any(is_number(split_price(cell)[0]) for cell in cells if as_text(cell).casefold() not in labels):
            raise InputError(
                f"{where}: row {line}: has figures for an item, but no headings that are understood. "
                "Head its columns as those of the other sheets, or remove the sheet."
            )


def _units(stock: Sequence[StockItem]) -> Units | None:
    lengths = [row.length for row in stock if row.length and row.item]
    return None if not lengths else "imperial" if 2 * sum(map(is_whole_feet, lengths)) >= len(lengths) else "metric"


def _title(tables: Sequence[ListTable]) -> str:
    first = next((row for row in tables[0].titles[:1] if is_remark(row)), None)
    return " ".join("".join(map(as_text, first[1])).split())[:80] if first else ""


def read_prices(path: Path, catalogue: Catalogue | None = None, ignore: Collection[str] = ()) -> Yard:
    """From every sheet that has the headings of a list. `ignore` names columns to do without."""
    grids = read_grids(path, is_heading=is_heading_row)
    places = [f"{path}, sheet '{grid.sheet}'" if grid.sheet else str(path) for grid in grids]
    tables = [table for grid, where in zip(grids, places, strict=True) for table in tables_in(grid, where)]
    if not tables:
        raise InputError(
            f"{path}: has no row of headings. Name the columns 'code', 'description', 'sale' and 'weekly hire', "
            "or start from the blank-prices.csv that an export can write."
        )
    matcher, entries, notes, currencies = Matcher(catalogue or shipped_catalogue()), [], [], set()
    for table in tables:
        reader = RowReader(table, columns_of(table, ignore), matcher)
        entries += reader.entries()
        notes += _how_read(table, reader.columns)
        if reader.skipped:
            rows = f"row{'s' if len(reader.skipped) > 1 else ''} {', '.join(map(str, reader.skipped[:20]))}"
            sheet = f" of sheet '{table.grid.sheet}'" if table.grid.sheet else ""
            notes.append(f"No item was found in {rows}{' and others' if reader.skipped[20:] else ''}{sheet}.")
        currencies |= reader.currencies
    if len(currencies) > 1:
        raise InputError(f"{path}: has prices in {' and in '.join(sorted(currencies))}. Give them all in one currency.")
    for grid, where in zip(grids, places, strict=True):
        if grid.rows and not any(table.grid is grid for table in tables):
            _check_unread(grid, where, entries)
            notes.append(f"Sheet '{grid.sheet}' has no headings of a list, and was ignored.")
    stock = _without_clashes(_merged(entries))
    return Yard(
        name=_title(tables) or path.stem,
        units=_units(stock),
        currency=min(currencies, default=""),
        stock=stock,
        notes=tuple(dict.fromkeys(notes)),
        prices_only=all(row.quantity is None for row in stock),
    )
