"""Which columns of a laboratory's table are used, in what units, and whether the others can safely be left."""

import re

from ...model.errors import InputError
from .series import OneTest, Readings
from .sheets import Column, Row, Sheet, squeezed
from .statistic_rows import names_a_statistic
from .units import DEFORMATIONS, STRESSES, conversion, unit_named

_STRENGTHS = ("yield_strength", "nominal_yield_strength", "tensile_strength", "nominal_tensile_strength")
_RATIOS = ("q_e", "slenderness", "deviation")
_NO_UNIT = ("", "1", "ratio", "qe")
_STRAY_UNIT = re.compile(r"\b(tonnes?|tons?|kg|lbs?|inch(es)?|thousands?|percent)\b|[x×*/] ?10|\b10{2,}\b")
# Headings that we do not know, but whose column would alter the readings, or what is made of them.
_ALTERS_READINGS = re.compile(r"^(load|force|moment)?units?$|^factor$|scal(e|ing)|multipl|correction|calibrat|leverarm")
_ALTERS_TESTS = re.compile(
    r"yield|tensile|^(?!st).*deviation|toleran|slender|direction|^sign$|exclu|inclu|valid|reject|accept|discard|outlier"
    r"|^(use|used|ok|omit|ignore)$"
)
_DISOWNED = re.compile(
    r"\b(invalid|not valid|void(ed)?|discard(ed)?|disregard(ed)?|reject(ed)?|excluded?|outlier|aborted|do not use"
    r"|ungültig)\b"
)


def is_summary(sheet: Sheet) -> bool:
    meanings = {column.meaning for column in sheet.columns}
    return bool(meanings & {"q_e", "ultimate"}) or ("resistance" in meanings and "deformation" not in meanings)


def _chosen(sheet: Sheet, meaning: str, choice: str) -> Column:
    if choice:
        found = [column for column in sheet.columns if squeezed(column.heading) == squeezed(choice)]
        found = found or [
            column
            for column in sheet.columns
            if choice == str(column.place + 1) or squeezed(choice) == squeezed(column.heading + column.unit)
        ]
    else:
        found = [column for column in sheet.columns if column.meaning == meaning]
    if len(found) == 1:
        return found[0]
    listed = ", ".join(f"{column.place + 1} '{column.heading}'" for column in found or sheet.columns)
    fault = f"has no column '{choice}'" if choice and not found else f"is ambiguous about which column is the {meaning}"
    raise InputError(f"{sheet.where}: {fault}. Set '{meaning}_column' to one of: {listed}.")


def _columns(sheet: Sheet, readings: Readings) -> dict[str, Column]:
    if not is_summary(sheet):
        load = _chosen(sheet, "load", readings.load_column)
        deformation = _chosen(sheet, "deformation", readings.deformation_column)
        if load is deformation:
            raise InputError(f"{sheet.where}: '{load.heading}' is both the load and the deformation. Choose another.")
        return {"load": load, "deformation": deformation}
    load = sheet.meaning("resistance") or sheet.meaning("ultimate")
    load = _chosen(sheet, "load", readings.load_column) if readings.load_column or not load else load
    if not sheet.meaning("q_e"):
        raise InputError(f"{sheet.where}: has no column 'q_e'. Add each test's energy quotient (10.3).")
    others = ("q_e", "stiffness_positive", "stiffness_negative", "looseness", "direction", *OneTest.model_fields)
    return {"load": load} | {name: column for name in others if (column := sheet.meaning(name))}


def _check_unit(sheet: Sheet, name: str, column: Column) -> None:
    if stray := _STRAY_UNIT.search(column.heading.casefold()):
        fault = f"'{stray[0]}' is not a unit that can be read. Give the values in one such as kN, kNm, mm or rad"
    elif name in _RATIOS and squeezed(column.unit) not in _NO_UNIT:
        fault = f"is a ratio, so it cannot be in '{column.unit}'. Correct the unit or the column"
    elif name in _STRENGTHS and column.unit and column.unit not in STRESSES:
        fault = f"'{column.unit}' is not a unit of strength. Use one of: {', '.join(STRESSES)}"
    elif name == "load" and (column.unit in (*DEFORMATIONS, *STRESSES) or column.unit == "%"):
        fault = f"'{column.unit}' is not a unit of force or moment. Correct the unit or the column"
    else:
        return
    raise InputError(f"{sheet.where}: '{column.heading}': {fault}.")


def columns_of(sheet: Sheet, readings: Readings) -> dict[str, Column]:
    """The columns that are read, by their meanings."""
    columns = _columns(sheet, readings)
    for name, column in columns.items():
        _check_unit(sheet, name, column)
    return columns


def specimen_value(sheet: Sheet, row: Row, column: Column) -> float | None:
    """A strength is in N/mm², as are those of the series file with which it may be compared."""
    value = sheet.number(row, column)
    return value * conversion(column.unit, "N/mm²") if value and column.unit in STRESSES else value


def unused_columns(sheet: Sheet, columns: dict[str, Column], labels: Column | None) -> list[Column]:
    """Those that hold anything. Raises InputError if leaving one out could change the result."""
    others = (each for each in sheet.columns if each not in (*columns.values(), labels))
    unused = [each for each in others if any(sheet.text(row, each) for row in sheet.rows)]
    for column in unused:
        values = {sheet.text(row, column) for row in sheet.rows} - {""}
        name = squeezed(column.heading)
        if {unit_named(value) for value in values} == {columns["load"].unit}:
            continue
        if _ALTERS_READINGS.search(name) or (is_summary(sheet) and _ALTERS_TESTS.search(name)):
            raise InputError(
                f"{sheet.where}: the column '{column.heading}' is not understood, and could change the result. "
                "Apply it to the figures or give it a heading from the manual, or else call it 'Note'."
            )
    return unused


def check_remarks(sheet: Sheet, row: Row, unused: list[Column], *, named: bool) -> None:
    """A remark may disown a test, or show that a row with no name is a statistic."""
    for column in unused:
        remark = sheet.text(row, column).casefold()
        if _DISOWNED.search(remark) or (not named and not remark.endswith("%") and names_a_statistic(remark)):
            raise InputError(
                f"{sheet.where}: row {row[0]}, '{column.heading}': says '{remark[:60]}', but the test is not excluded. "
                "Exclude it, or reword the remark."
            )
