"""The yard that is kept for every job, and layouts from its lengths."""

import os
import shutil
from importlib.resources import files
from pathlib import Path

import pytest
from exported import csv_rows, facade, unanalysed
from gear_by_hand import line_of
from kentledge import solver
from kentledge.app.cli import cli
from kentledge.model import InputError, build, load
from kentledge.model.estimating.gear import gear_list
from kentledge.model.estimating.lengths import feet_and_inches
from kentledge.model.estimating.picking import picking_list
from kentledge.model.estimating.yard import StockItem, Yard, record_lengths, stock_lengths
from kentledge.model.estimating.yard_file import kept_yard, load_yard, read_yard, save_yard
from kentledge.model.rules import survey
from kentledge.model.scheme import parse, to_table
from soundness import faults
from typer.testing import CliRunner

CASES = Path(__file__).with_name("cases")
FIRM = CASES / "firm-own-codes.xlsx"
EXAMPLES = files("kentledge.resources") / "examples"


def from_yard(scheme, yard):
    table = to_table(scheme)
    record_lengths(table, yard, scheme)
    return parse(table)


def run(*arguments, status=0):
    done = CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)
    assert done.exit_code == status, done.output
    return done


@pytest.mark.parametrize(
    ("example", "source", "tubes", "boards"),
    [
        ("round-the-house", "imperial", [feet * 0.3048 for feet in (5, 6, 8, 10, 13, 16, 21)], [1.5, 1.8, 2.4, 3, 3.9]),
        ("round-the-house", "metric", [1, 1.5, 2, 2.5, 3, 4, 5, 6], [1.5, 2, 2.5, 3, 4]),
        ("birdcage", "metric", [1, 1.5, 2, 2.5, 3, 4, 5, 6], [1.5, 2, 2.5, 3, 4]),
        # With so few lengths, joints fall on couplers unless a tube is cut.
        ("stair-tower", FIRM, [feet * 0.3048 for feet in (8, 10, 14, 21)], [2.4, 3.9]),
    ],
)
def test_a_layout_uses_only_the_yards_lengths_and_is_sound(example, source, tubes, boards):
    assembly = build(from_yard(load(EXAMPLES / f"{example}.scaffold"), read_yard(source)))
    for code, held in (("steel-4.0", tubes), ("timber-38", boards)):
        parts = [part for part in assembly.components if part.item.code == code]
        assert parts and {part.stock_length for part in parts} <= {round(length, 4) for length in held}
        assert all(part.length <= part.stock_length + 1e-6 for part in parts)
    (structure,) = assembly.structures
    assert not faults(structure)
    assert not [each for each in survey(structure, assembly.rules).findings if each.status == "fail"]


def test_a_guardrail_is_cut_rather_than_left_to_run_far_past_its_last_standard():
    # It needs about 5.1 m, and the next length is 21 ft.
    table = facade(wall=[[0, 0], [5, 0]], lifts=[2]) | {"stock_lengths": {"steel-4.0": [1.524, 3.048, 4.8768, 6.4008]}}
    rails = [part for part in build(parse(table)).structures[0].of_kind("guardrail") if part.length > 4]
    assert rails and {part.stock_length for part in rails} == {6.4008}
    assert all(-1.15 < end[0] < 6.15 for part in rails for end in (part.start, part.end))


def test_lengths_that_share_no_step_still_make_up_a_long_ledger():
    lengths = [1.5, 1.8, 2.4, 3.048, 3.9, 4.9, 6.4008]
    (structure,) = build(
        parse(facade(wall=[[0, 0], [50, 0]], lifts=[2]) | {"stock_lengths": {"steel-4.0": lengths}})
    ).structures
    assert {part.stock_length for part in structure.of_kind("ledger")} <= set(lengths) and not faults(structure)


@pytest.mark.parametrize("name", ["imperial", "metric"])
def test_the_usual_yards_have_no_prices_and_lack_nothing_for_a_house(name):
    yard = read_yard(name)
    assert all(row.item and not row.rates and row.quantity is None for row in yard.stock)
    picks = picking_list(gear_list(build(from_yard(load(EXAMPLES / "house-front.scaffold"), yard)).components), yard)
    assert not any(pick.short for pick in picks)
    assert picks[0].name == {"imperial": "21 ft tube", "metric": "6.0 m tube"}[name]


def test_which_lengths_a_yard_holds():
    rows = [
        ("steel-4.0", "21 ft", 10),
        ("steel-4.0", "16 ft", 0),
        ("steel-4.0", "3.0 m", None),
        ("timber-38", "13 ft", 5),
    ]
    rows += [("ring-ledger", "2.57 m", 1), ("ring-ledger", "2.5 m", 1), ("ladder", None, None), ("aluminium", "6 m", 0)]
    yard = Yard(stock=[StockItem(item=item, length=length, quantity=count) for item, length, count in rows])
    # A 3.0 m tube is not a 10 ft one, but a 13 ft board is 3.9 m long.
    expected = {"steel-4.0": [3.0, 6.4008], "timber-38": [3.9], "ring-ledger": [2.57]}
    assert stock_lengths(yard, parse(facade())) == expected


def test_a_tube_that_is_too_short_is_not_sent_and_two_rows_of_one_item_add_up():
    rows = [StockItem(name="3m tube", item="steel-4.0", length=3.0, quantity=9)]
    rows += [StockItem(name=name, item="putlog", quantity=count) for name, count in (("Single", 0), ("Wrapover", 2))]
    tube, single = picking_list([line_of("steel-4.0", 3.048), line_of("putlog")], Yard(stock=rows), spares=100)
    assert (tube.name, tube.short, single.held, single.short) == ("10 ft steel tube 48.3 × 4.0", 2, 2, 0)


def test_a_cut_in_feet_is_never_short():
    assert [feet_and_inches(each) for each in (1.524, 1.4, 1.52)] == ["5 ft", "4 ft 7¼ in", "5 ft"]


@pytest.mark.parametrize(
    ("lengths", "said"),
    [
        ({"steel-4": [6]}, "Did you mean 'steel-4.0'"),
        ({"steel-4.0": [6400]}, "from 0.01 to 20"),
        ({"steel-4.0": [2]}, "a length over 3 m"),
        ({"ring-ledger": [2.5]}, "is not made 2.5 m long"),
        ({"putlog": [1]}, "not an item with stock lengths"),
    ],
)
def test_stock_lengths_that_cannot_be_used_are_refused(lengths, said):
    with pytest.raises(InputError, match=said):
        build(parse(facade() | {"stock_lengths": lengths}))


def test_a_yard_survives_saving(tmp_path):
    rates = {"sale": "1.85 per ft", "hire": "0.1250", "erection": "4.00 per 100", "dismantling": "42 per roll"}
    row = StockItem(code="007", name='6\'6" "tube" é', item="steel-4.0", length="6'6\"", quantity=0, **rates)
    yard = Yard(name="Ours", units="imperial", currency="£", stock=(row, *read_yard(FIRM).stock))
    save_yard(yard, tmp_path / "new" / "yard.toml")
    assert load_yard(tmp_path / "new" / "yard.toml") == yard


@pytest.mark.parametrize(
    ("row", "said"),
    [("sale = -1", "not a price"), ("length = 6400", r"stock\[1\].length"), ("prise = 1", "unknown key")],
)
def test_a_yard_that_was_edited_wrongly_is_refused(tmp_path, row, said):
    (tmp_path / "yard.toml").write_text(f'format = 1\nstock = [{{ item = "putlog", {row} }}]')
    with pytest.raises(InputError, match=said):
        load_yard(tmp_path / "yard.toml")


def test_a_shared_yard_out_of_reach_is_not_taken_for_none(tmp_path, monkeypatch):
    assert kept_yard() is None
    monkeypatch.setenv("KENTLEDGE_YARD", str(tmp_path / "unmounted" / "yard.toml"))
    with pytest.raises(InputError, match="cannot be read"):
        kept_yard()


def test_a_newer_list_keeps_what_was_settled_and_what_it_has_no_column_for(tmp_path):
    path = tmp_path / "list.csv"
    path.write_text("Code,Description,Hire\nF1,Double,0.04\nF2,Oyster,0.05\nF3,Gin wheel,1\nF4,Swivel,0.05\n")
    assert "'F2 Oyster' is not matched" in run("yard", path).stderr
    assert "same item at two prices" in run("yard", "--match", "F2=right-angle-B", status=2).stderr
    assert "not matched" not in run("yard", "--match", "oyster=putlog", "--match", "F3=none").stderr
    path.write_text("Code,Description,In stock\nF1,Double,500\n")
    run("yard", path)
    path.write_text("Code,Description,Hire\nF1,Double,0.06\nF2,Oyster,0.07\nF3,Gin wheel,2\n")
    assert "which were removed: F4 Swivel" in run("yard", path).stderr
    rows = [(row.item, row.hire.amount, row.quantity, row.is_unsettled) for row in kept_yard().stock]
    assert rows == [("right-angle-B", 0.06, 500, False), ("putlog", 0.07, None, False), ("", 2, None, False)]


def test_a_job_keeps_its_lengths_and_every_export_uses_the_kept_yard(tmp_path, monkeypatch):
    monkeypatch.setattr(solver, "check", unanalysed)
    job = shutil.copy(CASES / "job.scaffold", tmp_path)
    usual = build(load(job))
    run("yard", FIRM)
    assert build(load(job)) == usual
    files = ("--only", "gear.csv", "--only", "quote.csv")
    assert "lengths that the yard does not hold" in run("export", job, "--out", tmp_path, *files, status=1).stderr

    run("yard", "--apply", job)
    assert "does not hold" not in run("export", job, "--out", tmp_path, *files, status=1).stderr
    tubes = [row for row in csv_rows(tmp_path / "gear.csv") if row["catalogue_code"] == "steel-4.0"]
    assert tubes and {row["item"] for row in tubes} <= {"21ft tube", "14ft tube", "10ft tube", "8ft tube"}
    assert next(row["rate"] for row in csv_rows(tmp_path / "quote.csv") if row["code"] == "F01") == "0.04"

    stocked = build(load(job))
    os.remove(os.environ["KENTLEDGE_YARD"])  # as on another machine
    assert build(load(job)) == stocked != usual
