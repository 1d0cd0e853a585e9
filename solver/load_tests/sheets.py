"""Finds the table in a laboratory's sheet: its titles, headings, units and rows."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...model.errors import InputError
from ...model.tables import NO_VALUE, Cell, CellTable, as_text, decimal_mark, is_number, number
from .units import DEFORMATIONS, LOADS, unit_named

_OF_A_LOAD = "(?!.*(rotation|angle|displacement|deformation|deflection|stress|strain|tensilestrength)).*"
_HEADINGS = {
    "test": r"(test|specimen|sample|versuch)(no|nr|number|id|name)?|no|nr|id|name",
    "resistance": rf"(adjusted)?resistance|adjusted{_OF_A_LOAD}|r(ui?)?c|rcui?",
    "ultimate": rf"ultimate{_OF_A_LOAD}|failure(load|moment|value)|r(ui?)?a|raui?|[rmf]u",
    "q_e": r"qei?|(energy)?quotient(qe)?",
    "stiffness_positive": r"stiffness(pos.*|plus|p)|pos(itive)?stiffness|cpi?|cplus",
    "stiffness_negative": r"stiffness(neg.*|minus|m)|neg(ative)?stiffness|cmi?|cminus",
    "looseness": r"looseness|d0",
    "direction": r"direction",
    "exclude": r"exclude|excluded",
    "failure": r"(kindof)?failure(kind|mode)?",
    "within_tolerance": r"withintolerance",
    "deviation": r"deviation",
    "yield_strength": r"(measured|actual)?yield(strength|stress)?|fya",
    "nominal_yield_strength": r"nominalyield(strength|stress)?|fyk",
    "tensile_strength": r"(measured|actual)?tensile(strength)?|fua",
    "nominal_tensile_strength": r"nominaltensile(strength)?|fuk",
    "material": r"material",
    "slenderness": r"slenderness",
    "load": r".*(moment|force|torque|kraft)\d*|(applied)?load\d*|last|[mfp]",
    "deformation": r".*(rotation|angle|displacement|deformation|deflection|winkel|drehung)\d*"
    r"|extension|stroke|slip|weg|phi|theta|[φθδ]",
}
_BRACKETED = re.compile(r"(.*?)\s*[\[(](.*)[\])]\s*", re.DOTALL)
Row = tuple[int, Sequence[Cell]]


@dataclass(frozen=True)
class Column:
    place: int
    heading: str  # without its unit
    unit: str  # in our spelling if we know it, else as written
    meaning: str  # a key of _HEADINGS, or empty


@dataclass(frozen=True)
class Sheet:
    path: Path
    sheet: str
    titles: tuple[str, ...]
    columns: tuple[Column, ...]
    rows: Sequence[Row]
    mark: str | None
    suffixes: Mapping[tuple[int, int], str]  # as in a CellTable

    @property
    def where(self) -> str:
        return f"{self.path}, sheet '{self.sheet}'" if self.sheet else str(self.path)

    def meaning(self, meaning: str) -> Column | None:
        found = [column for column in self.columns if column.meaning == meaning]
        if len(found) > 1:
            names = " and ".join(f"'{column.heading}'" for column in found)
            raise InputError(f"{self.where}: is ambiguous: {names} could each be '{meaning}'. Rename all but one.")
        return found[0] if found else None

    def text(self, row: Row, column: Column) -> str:
        """Empty for any usual way of writing that there is no value."""
        text = as_text(row[1][column.place]) if column.place < len(row[1]) else ""
        if self.suffixes.get((row[0], column.place)) == "%":
            return f"{100 * float(text):.12g}%"
        return "" if text.casefold() in NO_VALUE else text

    def number(self, row: Row, column: Column) -> float | None:
        if not (text := self.text(row, column)):
            return None
        cell = row[1][column.place]
        shown = self.suffixes.get((row[0], column.place), "")
        try:
            if shown == "%" and column.meaning == "deviation":
                return number(cell, self.mark)
            if (unit := unit_named(shown)) and unit != column.unit:
                raise ValueError(f"the cell is shown in {unit}, which its heading does not say")
            if text.endswith("%") and column.meaning == "deviation":
                return number(text[:-1].strip(), self.mark) / 100
            return number(cell, self.mark) / (100 if column.unit == "%" else 1)
        except ValueError as error:
            cure = "Set 'decimal_mark' to point or comma" if "ambiguous" in str(error) else "Correct it"
            raise InputError(f"{self.where}: row {row[0]}, '{column.heading}': {error}. {cure}.") from None


def squeezed(text: str) -> str:
    return re.sub(r"[\W_]", "", re.sub(r"-\s*$", "minus", text.casefold()).replace("+", "plus"))


def _name_and_unit(heading: str) -> tuple[str, str]:
    if (found := _BRACKETED.fullmatch(heading)) and found[1]:
        if found[2].strip() in ("+", "-") and squeezed(found[1]) in ("stiffness", "c"):
            return f"{found[1]} {found[2].strip()}", ""
        return found[1], unit_named(found[2]) or found[2].strip(" -")
    for gap in re.finditer(r"\s+in\s+|\s*[/,_]\s*|\s+", heading, re.IGNORECASE):
        # In c_m and R_m the last letter is a subscript, not metres.
        if gap.start() and (unit := unit_named(heading[gap.end() :])) and not (gap[0] == "_" and unit == "m"):
            return heading[: gap.start()], unit
    return (heading[:-1].strip(), "%") if heading.endswith("%") else (heading, "")


def _column(place: int, heading: str, below: str = "") -> Column:
    name, unit = _name_and_unit(heading)
    unit = unit or unit_named(below) or below.strip("[]() -")
    meaning = next((meaning for meaning, form in _HEADINGS.items() if re.fullmatch(form, squeezed(name))), "")
    meaning = meaning or ("load" if unit in LOADS else "deformation" if unit in DEFORMATIONS else "")
    return Column(place, name or f"column {place + 1}", unit, meaning)


def _figures(row: Row) -> int:
    return sum(map(is_number, row[1]))


def _is_units(row: Row) -> bool:
    cells = [as_text(cell) for cell in row[1] if cell != ""]
    known = sum(bool(unit_named(cell) or re.fullmatch(r"[\[(].*[\])]|-|%|s", cell)) for cell in cells)
    return not _figures(row) and 2 * known >= len(cells) and _recognised(row) < 2


def _recognised(row: Row) -> int:
    named = (as_text(cell) for cell in row[1] if not unit_named(as_text(cell)) or cell == "M")
    return sum(bool(_column(0, text).meaning) for text in named)


def _heading_row(rows: Sequence[Row]) -> int | None:
    """The row of words above the first run of figures, or the best named of several. -1 if there is none."""
    starts = [place for place in range(min(len(rows), 500)) if _figures(rows[place]) >= 2]
    starts = [place for place in starts if place - 1 not in starts]
    named = [
        (_recognised(rows[above]), above)
        for start in starts
        for above in range(max(start - 4, 0), start)
        if not _figures(rows[above])
    ]
    if named and (best := max(count for count, _ in named)) >= 2:
        return next(above for count, above in named if count == best)
    start = next((place for place in starts if all(_figures(row) >= 2 for row in rows[place : place + 4])), None)
    if start is None:
        return None
    above = start - 1 - (start > 1 and _is_units(rows[start - 1]) and len(rows[start - 2][1]) > 1)
    return above if above >= 0 and sum(cell != "" for cell in rows[above][1]) > 1 else -1


def sheet_of(path: Path, grid: CellTable, mark: str | None) -> Sheet | None:
    """None if it holds no table of figures."""
    rows = grid.rows
    if (top := _heading_row(rows)) is None:
        return None
    if top < 0:
        first = next(place for place, row in enumerate(rows) if _figures(row) >= 2)
        titles = rows[:first]
        headings = [""] * len(rows[first][1])
        body = rows[first:]
    else:
        titles = rows[:top]
        headings = [as_text(cell) for cell in rows[top][1]]
        body = rows[top + 1 :]
    if not grid.separator:
        headings += [""] * (max((len(cells) for _, cells in body), default=0) - len(headings))
    units = [""] * len(headings)
    if top >= 0 and _is_units(rows[top]):
        units = headings
    elif body and _is_units(body[0]):
        units = [*map(as_text, body[0][1]), *units]
        body = body[1:]
    columns = tuple(_column(place, heading, units[place]) for place, heading in enumerate(headings))
    for line, cells in body if grid.separator else ():
        if any(map(is_number, cells[len(columns) :])) or (cells[len(columns) :] and _overflows(cells, columns)):
            raise InputError(
                f"{path}: row {line}: is ambiguous: it has more values than there are headings. Give every column "
                "a heading, and if the numbers have decimal commas, separate them with semicolons or tabs."
            )
    sample = body[:: len(body) // 2000 + 1]
    mark = mark or decimal_mark((cell for _, cells in sample for cell in cells), grid.separator)
    words = tuple(" ".join(as_text(cell) for cell in cells if cell != "") for _, cells in titles)
    return Sheet(path, grid.sheet, words, columns, body, mark, grid.suffixes)


def _overflows(cells: Sequence[Cell], columns: Sequence[Column]) -> bool:
    """Words beyond the last heading, after a figure there, may have been pushed along by a decimal comma."""
    return any(cell != "" for cell in cells[len(columns) :]) and is_number(cells[len(columns) - 1])
