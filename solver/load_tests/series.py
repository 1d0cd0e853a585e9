"""A series of tests: its files, and all that the engineer adds to them. It is kept as a TOML file."""

import os
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Annotated, Any, Literal

import tomlkit
from pydantic import BeforeValidator, Field, ValidationError

from ...model.errors import InputError, suggest
from ...model.files import read_toml, replace_text
from ...model.keys import LowerCase, Number, Table, key
from ...model.messages import explain
from .units import DEFORMATIONS, LOADS, unit_named


def _one_of(known: dict[str, float]) -> BeforeValidator:
    def spelt(text: Any) -> str:
        if text != "" and unit_named(str(text)) not in known:
            raise ValueError(f"'{text}' is not known; use one of {', '.join(known)}")
        return unit_named(str(text)) or ""

    return BeforeValidator(spelt)


Text = Annotated[str, BeforeValidator(str)]  # a number or a date in the file is taken as it reads
Failure = Annotated[Literal["buckling", "fracture", "crippling", "deformation", "slip"], LowerCase]


class Readings(Table):
    load_column: Text = key("", "Load column", "Its heading, or its place from 1.")
    deformation_column: Text = key("", "Deformation column", "Its heading, or its place from 1.")
    load_unit: Annotated[str, _one_of(LOADS)] = key("", "Load unit", "Of the results, and of files that state none.")
    deformation_unit: Annotated[str, _one_of(DEFORMATIONS)] = key(
        "", "Deformation unit", "Of the results, and of files that state none."
    )
    decimal_mark: Annotated[Literal["point", "comma"], LowerCase] | None = key(
        None, "Decimal mark", "For a file whose numbers do not show it."
    )
    cyclic_level: Number | None = key(
        None, "Cyclic level", "The load at which stiffness is taken. Left out, the highest with three cycles.", gt=0
    )
    deformation_at_resistance: Number | None = key(
        None, "Deformation at resistance", "For a summary table: the tests' mean at R_k,nom, with looseness.", gt=0
    )


class Specimen(Table):
    """What 10.6 and 10.7 need."""

    failure: Failure | None = key(None, "Kind of failure", "Table 3. Slip is that of a friction connection.")
    within_tolerance: bool | None = key(None, "Within tolerance", "Whether the measured cross-sections are (10.6).")
    deviation: Number | None = key(
        None, "Deviation of a strut", "Of its controlling section property: 0.03 is 3 % over nominal.", gt=-1, lt=1
    )
    yield_strength: Number | None = key(None, "Measured yield", "f_y,a of the part that fails.", "N/mm²", gt=0)
    nominal_yield_strength: Number | None = key(None, "Nominal yield", "f_y,k, or a guaranteed value.", "N/mm²", gt=0)
    tensile_strength: Number | None = key(
        None, "Measured tensile", "f_u,a from hardness, where the yield cannot be measured.", "N/mm²", gt=0
    )
    nominal_tensile_strength: Number | None = key(None, "Nominal tensile", "f_u,k.", "N/mm²", gt=0)
    material: Annotated[Literal["steel", "aluminium", "cast"], LowerCase] | None = key(
        None, "Material", "Needed for buckling."
    )
    slenderness: Number | None = key(None, "Slenderness", "For buckling: √(N_pl/N_ci), equation 10.", ge=0)


class OneTest(Specimen):
    exclude: str = key("", "Reason to exclude", "The test is then listed with this reason, and not used.")


class Documentation(Table):
    """What clause 9 asks for that the readings cannot give."""

    title: Text = key("", "Title", "Of the report (9.3.1).")
    number: Text = key("", "Report number", "9.3.1.")
    date: Text = key("", "Report date", "9.3.1.")
    laboratory: Text = key("", "Laboratory", "Its name and identity (9.3.1).")
    customer: Text = key("", "Customer", "Name and address (9.3.1).")
    test_dates: Text = key("", "Dates of the tests", "9.3.2.")
    reason: Text = key("", "Reason for the tests", "And the date of a certification body's assent, if any (9.3.2).")
    items: Text = key("", "Tested items", "Form, dimensions, materials, protection and production (9.3.3).")
    sampling: Text = key("", "Sampling", "Who chose the items, and whether they were new or used (9.3.3).")
    arrangement: Text = key("", "Arrangement", "Supports, and the positions of loads and gauges (9.3.5).")
    procedure: Text = key("", "Procedure", "Equipment and its accuracy, control and rate of loading (9.3.5).")
    observations: Text = key("", "Observations", "What failed and why, and any unusual result (9.3.6).")
    figures: tuple[str, ...] = ()  # drawings and photographs


class Joint(Table):
    code: str = key("", "Code", "In the catalogue. The code of an existing coupler replaces that coupler's values.")
    name: str = key("", "Name", "As gear lists show it.")
    based_on: str = key("", "Based on", "For a new code: the coupler that gives the values that were not tested.")
    resists: Literal["slip", "pull_apart"] | None = key(None, "A force is for", "Which resistance a force test gives.")


class Series(Table):
    format: Literal[1] = 1
    files: tuple[str, ...] = ()
    readings: Readings = Readings()
    specimen: Specimen = Specimen()
    report: Documentation = Documentation()
    joint: Joint = Joint()
    test: dict[str, OneTest] = Field(default_factory=dict)


SECTIONS: dict[str, type[Table]] = {"readings": Readings, "specimen": Specimen, "report": Documentation, "joint": Joint}


def parse_series(table: dict[str, Any], source: str = "") -> Series:
    try:
        return Series.model_validate(table)
    except ValidationError as error:
        raise InputError("\n".join(f"{source}{line}" for line in explain(Series, error))) from None


def series_table(series: Series) -> dict[str, Any]:
    return series.model_dump(mode="json", exclude_defaults=True)


def with_value(series: Series, name: str, value: Any, test: str | None = None) -> Series:
    """Set a key, for the whole series or for one test. None restores its default."""
    table = series_table(series)
    homes = {each: section for section, model in SECTIONS.items() for each in model.model_fields}
    if name not in (known := homes if test is None else OneTest.model_fields):
        raise InputError(f"{name}: unknown key. {suggest(name, known)}")
    home = table.setdefault(homes[name], {}) if test is None else table.setdefault("test", {}).setdefault(test, {})
    home[name] = [*home.get(name, ()), value] if name == "figures" and isinstance(value, str) else value
    if value is None:
        del home[name]
    if test is not None and not home:
        del table["test"][test]
    return parse_series(table)


def _moved(series: Series, move: Any) -> Series:
    report = series.report.model_copy(update={"figures": tuple(map(move, series.report.figures))})
    return series.model_copy(update={"files": tuple(map(move, series.files)), "report": report})


def load_series(path: Path) -> Series:
    return _moved(parse_series(read_toml(path), f"{path}: "), lambda name: str(path.parent / name))


def save_series(series: Series, path: Path) -> None:
    def relative(name: str) -> str:
        try:
            return Path(os.path.relpath(name, path.parent)).as_posix()
        except ValueError:  # another drive
            return name

    replace_text(path, tomlkit.dumps({"format": 1} | series_table(_moved(series, relative))))


def series_of(paths: Sequence[Path], earlier: Series | None = None) -> Series:
    """Add data files to a series. A series file among them takes the place of the earlier one."""
    described = [path for path in paths if path.suffix.lower() == ".toml"]
    if len(described) > 1:
        raise InputError(f"{described[1]}: is a second series file. Evaluate one series at a time.")
    series = load_series(described[0]) if described else earlier or Series()
    added = [str(path) for path in paths if path not in described]
    # As people count: test 2 comes before test 10.
    added.sort(key=lambda name: re.sub(r"\d+", lambda digits: digits[0].zfill(12), name))
    return series.model_copy(update={"files": tuple(dict.fromkeys((*series.files, *added)))})
