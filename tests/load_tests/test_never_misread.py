"""Statistics are not tests, and no column is dropped or taken in the wrong unit without a word."""

from pathlib import Path

import pytest
from openpyxl import Workbook
from pytest import approx
from synthetic_records import write_series

FOUR = "Test,Resistance [kN],q_e\n1,15.2,6.2\n2,14.8,6.5\n3,16.1,5.9\n4,15.5,6.1\n"


@pytest.fixture
def table(tmp_path):
    def write(text):
        (tmp_path / "table.csv").write_text(text, encoding="utf-8")
        return tmp_path / "table.csv"

    return write


def five_with(heading, *values):
    """Five tests of 20 kN with no scatter, and q_e = 11, so that R_k,nom is the adjusted resistance."""
    rows = (f"{number},20,11,{values[(number - 1) % len(values)]}\n" for number in range(1, 6))
    return f"Test,Resistance [kN],q_e,{heading}\n" + "".join(rows)


def test_four_tests_and_their_fractile_give_no_design_value(evaluated):
    found = evaluated(Path(__file__).with_name("cases") / "load-test-fractile-row.csv")
    assert [test["name"] for test in found["tests"]] == ["1", "2", "3", "4"]
    assert (found["verdict"], found["nominal_resistance"]) == ("fail", None)
    assert "row 6 ('5% fractile') is not a test" in " ".join(found["notes"])


@pytest.mark.parametrize(
    "label",
    [
        "5 %",
        "5th percentile",
        "0.05 quantile",
        "5%-Fraktilwert",
        "Char. value",
        "R_k",
        "Rk5",
        "Mean of 4",
        "Tests 1-4 average",
        "n = 4",
        "Std. dev.",
        "Design value",
        "Moyenne",
    ],
)
def test_a_statistic_under_any_usual_name_is_not_a_test(table, evaluated, label):
    numbered = f"{FOUR}{label},14.1,6.2\n"
    lettered = numbered.replace("\n1,", "\nA,").replace("\n2,", "\nB,").replace("\n3,", "\nC,").replace("\n4,", "\nD,")
    for text in (numbered, lettered, numbered.replace("Test,", ",")):
        assert len(evaluated(table(text))["tests"]) == 4


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (FOUR + "x05,14.1,6.2\n", "row 6: is ambiguous: 'x05'"),
        (FOUR + "1 to 4,15.4,6.2\n", "row 6: is ambiguous: '1 to 4'"),
        (FOUR.replace("Test", "Probe") + "Kennwert,14.1,6.2\n", "row 6: is ambiguous: 'Kennwert'"),
        (
            "Resistance,q_e\n15.2,6.2\n14.8,6.5\n16.1,5.9\n15.5,6.1\n15.4,6.2\n",
            "row 6: is ambiguous: it holds the means",
        ),
        ("Resistance,q_e,Note\n15.2,6.2,\n14.8,6.5,\n14.1,6.2,5% fractile\n", "row 4, 'Note': says '5% fractile'"),
        (five_with("Valid?", "yes", "no"), "'Valid?' is not understood"),
        (five_with("Unit", "kN", "N"), "'Unit' is not understood"),
        (five_with("Correction factor", 0.9), "'Correction factor' is not understood"),
        (five_with("Yield of the tube", 400), "'Yield of the tube' is not understood"),
        (five_with("Remarks", "", "", "Void: jig slipped"), "row 4, 'Remarks': says 'void"),
        (five_with("Deviation [mm]", 0.1), "cannot be in 'mm'"),
        (five_with("Yield [kN]", 400), "not a unit of strength"),
        (FOUR.replace("Resistance [kN]", "Ultimate load tonnes"), "'tonnes' is not a unit"),
        (FOUR.replace("[kN]", "[mm]"), "not a unit of force"),
        (FOUR.replace("q_e", "q_e [x10]"), "cannot be in 'x10'"),
    ],
)
def test_what_could_change_the_result_is_refused(table, run, text, words):
    done = run(table(text))
    assert done.exit_code == 2 and words in done.stderr


@pytest.mark.parametrize("names", ["1 2 3 3a 4", "A B C D E", "T1 T2 T3 B1 B2", "Total1 Total2 Total3 Total4 Total5"])
def test_ordinary_names_are_tests(table, evaluated, names):
    found = evaluated(table("test,resistance,q_e\n" + "".join(f"{name},20,11\n" for name in names.split())))
    assert (len(found["tests"]), found["nominal_resistance"]) == (5, approx(20))


@pytest.mark.parametrize(("heading", "value"), [("Yield [N/mm²]", 400), ("Yield MPa", 400), ("Yield (kN/cm2)", 40)])
def test_a_strength_is_read_in_its_unit(table, evaluated, heading, value):
    found = evaluated(table(five_with(heading, value)), failure="fracture", nominal_yield_strength=320)
    assert found["nominal_resistance"] == approx(20 * 320 / 400)


def test_a_workbooks_percentages_are_what_it_shows(tmp_path, evaluated):
    book = Workbook()
    book.active.append(["Test", "Resistance [kN]", "q_e", "Deviation [%]"])
    for name in (1, 2, 3, 4, 5, 0.05):
        book.active.append([name, 20, 11, 0.04, "by JS"])
    for cell in (book.active["A7"], *book.active["D"][1:]):
        cell.number_format = "0%"
    book.save(tmp_path / "tests.xlsx")
    found = evaluated(tmp_path / "tests.xlsx")
    assert [test["resistance"] for test in found["tests"]] == approx([20 / 1.04] * 5)
    assert "('5%') is not a test" in " ".join(found["notes"]) and "'column 5'" in " ".join(found["notes"])


def test_unused_columns_are_named(tmp_path, table, evaluated):
    assert "not used: 'Operator'" in " ".join(evaluated(table(five_with("Operator", "JS")))["notes"])
    assert "these columns were not used: 'Time'" in " ".join(evaluated(write_series(tmp_path)[0])["notes"])
