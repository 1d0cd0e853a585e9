"""Laboratories' untidy files."""

import math
import shutil

import pytest
from annex_example import ANNEX_ROWS, ANNEX_TABLE
from kentledge.solver.load_tests.series import load_series, save_series, series_of, with_value
from openpyxl import Workbook
from pytest import approx
from synthetic_records import Law, readings, write_series

HEADER, *ROWS = ANNEX_TABLE.splitlines()
GERMAN = ANNEX_TABLE.replace(",", ";").replace(".", ",")


def written(folder, text, encoding="utf-8", name="table.csv"):
    (folder / name).write_bytes(text.encode(encoding))
    return folder / name


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (GERMAN, "utf-8-sig"),
        ("Prüfung 12;;\r\nDatum;3;2024\r\n\r\n" + GERMAN.replace("\n", "\r\n\r\n"), "cp1252"),
        (ANNEX_TABLE.replace(",", "\t").upper(), "utf-16"),
        (ANNEX_TABLE.replace(",", " | "), "utf-8"),
        (ANNEX_TABLE.replace(",", "   "), "utf-8"),
        ("\n".join(",".join(f'"{cell}"' for cell in line.split(";")) for line in GERMAN.splitlines()), "utf-8"),
        ("\n".join([HEADER, "-,kN·cm,-,kNcm/°,kNcm/°", *ROWS]), "cp1252"),
        ("\n".join(["No.,Resistance (kNcm),Energy quotient,Stiffness +,Stiffness −", *ROWS]), "utf-8"),
    ],
)
def test_the_same_table_however_it_is_saved(tmp_path, evaluated, text, encoding):
    found = evaluated(written(tmp_path, text, encoding))
    assert len(found["tests"]) == 10
    assert (found["nominal_resistance"], found["stiffness_negative"]) == approx((66.3, 131.9), abs=0.05)


def test_rows_that_are_not_tests_are_named_and_not_counted(tmp_path, evaluated):
    lines = [HEADER, *ROWS[:5], "second batch", HEADER, *ROWS[5:], "Mean (n=10),78.9,6.2,145.8,132.0"]
    found = evaluated(written(tmp_path, "\n".join(lines)))
    assert len(found["tests"]) == 10
    assert all(f"row {line} " in " ".join(found["notes"]) for line in (7, 8, 14))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (ANNEX_TABLE.replace("77.2", ""), "row 4, 'resistance': is empty"),
        (ANNEX_TABLE.replace("77.2", "7?.2"), "row 4, 'resistance': '7?.2' is not a number"),
        (ANNEX_TABLE.replace("77.2", "1e999"), "row 4"),
        (ANNEX_TABLE.replace("6.03", "-6.03"), "row 4, 'q_e': is negative"),
        (ANNEX_TABLE.replace("77.2", "77,2"), "row 4: is ambiguous"),
        (ANNEX_TABLE.replace("3,77.2", '"3,77.2'), "quotation"),
        (ANNEX_TABLE.replace("\n3,", "\n2,"), "2 tests are called '2'"),
        (ANNEX_TABLE.replace("stiffness_negative", "Resistance"), "is ambiguous"),
        (ANNEX_TABLE.replace("q_e", "x"), "no column 'q_e'"),
        ("resistance;q_e\n" + "1,250;6\n" * 5, "thousands"),
        ("time,force,moment,rotation\n" + "1,2,3,4\n" * 20, "Set 'load_column' to one of: 2 'force', 3 'moment'"),
        ("1,2\n" * 20, "ambiguous about which column is the load"),
        ("", "no table"),
        (HEADER, "no table"),
        (ANNEX_TABLE + "Keskiarvo,78.9,6.2,145.8,132.0", "row 12: is ambiguous"),
    ],
)
def test_refusals_name_the_file_and_the_cause(tmp_path, run, text, words):
    done = run(written(tmp_path, text))
    assert done.exit_code == 2 and words in done.stderr and "table.csv" in done.stderr


def test_an_ambiguous_number_is_settled_by_the_user(tmp_path, evaluated):
    path = written(tmp_path, "resistance;q_e\n" + "1,250;11\n" * 5)
    assert evaluated(path, decimal_mark="comma")["nominal_resistance"] == approx(1.25)
    assert evaluated(path, decimal_mark="point")["nominal_resistance"] == approx(1250)


def test_a_spoilt_row_can_be_excluded(tmp_path, evaluated):
    path = written(tmp_path, ANNEX_TABLE + "11,broke in the jig,,,\n")
    assert evaluated(path, "--exclude", "11=broke")["nominal_resistance"] == approx(66.3, abs=0.05)


def test_a_summary_in_a_workbook(tmp_path, evaluated):
    book = Workbook()
    for row in (["Series 4"], [], *([None, *row] for row in ANNEX_ROWS)):
        book.active.append(row)
    book.save(tmp_path / "summary.xlsx")
    assert evaluated(tmp_path / "summary.xlsx")["nominal_resistance"] == approx(66.3, abs=0.05)


def test_a_sheet_for_each_record_in_its_own_units(tmp_path, evaluated):
    book = Workbook()
    book.active.append(["Synthetic records"])
    units = [("kNm", 1, "rad", 1), ("KN CM", 100, "°", 180 / math.pi), ("Nm", 1000, "mrad", 1000)] * 2
    for number, (load, up, turn, along) in enumerate(units):
        sheet = book.create_sheet(f"T{number}")
        rotations, moments = readings(Law().corners(), number, step=0.06)
        for row in (["ROTATION", "MOMENT"], [turn, load], *zip(rotations * along, moments * up, strict=True)):
            sheet.append(row)
    sheet["B30"] = None
    book.save(tmp_path / "records.xlsx")
    found = evaluated(tmp_path / "records.xlsx", load_unit="kNcm")
    assert [test["ultimate"] for test in found["tests"]] == approx([140] * 6, rel=0.01)
    assert found["stiffness_positive"] == approx(8000, rel=0.02)
    assert "T5: row 30 held no pair" in " ".join(found["notes"]) and "sheet 'Sheet'" in " ".join(found["notes"])


def test_records_with_no_headings_need_their_columns_chosen(tmp_path, evaluated):
    files = write_series(tmp_path)
    for path in files:
        path.write_text("\n".join(path.read_text().splitlines()[2:]))
    assert evaluated(*files, load_column=2, deformation_column=3)["looseness"] == approx(0.008, rel=0.03)


def test_files_that_do_not_belong_together_are_refused(tmp_path, annex, run):
    files = write_series(tmp_path)
    assert "same readings" in run(*files, shutil.copy(files[0], tmp_path / "copy.csv")).stderr
    assert "summary table among raw records" in run(*files, annex).stderr
    text = files[1].read_text()
    files[1].write_text(text.replace(" [kNm]", ""))
    assert "states no unit" in run(*files).stderr
    files[1].write_text(text.replace("[kNm]", "[kN]"))
    assert "'kN' cannot be converted to 'kNm'" in run(*files).stderr


def test_a_series_file_moves_with_its_folder(tmp_path, evaluated, run):
    (tmp_path / "a").mkdir()
    series = with_value(series_of([written(tmp_path / "a", ANNEX_TABLE)]), "exclude", "bent", "3")
    save_series(series, tmp_path / "a" / "series.toml")
    moved = (tmp_path / "a").rename(tmp_path / "b") / "series.toml"
    assert load_series(moved).test == series.test
    assert evaluated(moved)["tests"][2]["excluded"] == "bent"
    assert "Did you mean 'yield_strength'" in run(moved, yeild_strength=1).stderr
