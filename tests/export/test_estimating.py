from collections import Counter

import openpyxl
import pytest
from exported import csv_rows, facade, page_texts, recalculated
from gear_by_hand import pieces, report_of
from kentledge.model import InputError, build
from kentledge.model.catalogue import Board, Coupler, Part, Tube
from kentledge.model.estimating.gear import gear_changes, gear_list, lorry_loads
from kentledge.model.estimating.prices import read_prices
from kentledge.model.estimating.quote import quote
from kentledge.model.measures import measure
from kentledge.model.scheme import parse
from kentledge.model.scheme.catalogues import catalogue_for
from kentledge.model.scheme.estimate import Estimate
from kentledge.render import export

CATALOGUE = catalogue_for(parse(facade()))
TUBE, BOARD = CATALOGUE.get(Tube, "steel-4.0"), CATALOGUE.get(Board, "timber-38")
SWIVEL, ANCHOR = CATALOGUE.get(Coupler, "swivel-B"), CATALOGUE.get(Part, "anchor")
PRICES = "code,length,per,sale,weekly hire\nsteel-4.0,6.4,,30,0.50\nswivel-B,,,4,0.10\nanchor,,,2.50,\n"
TERMS = {"spares": 10, "lorry_payload": 2, "included_weeks": 4, "hire_weeks": 6, "currency": "£"}
TERMS |= {"erection": 100, "dismantling": 50, "transport": 80, "margin": 20, "tax": 20}


def yard(*more, **terms):
    """100 tubes of 28 kg, 180 swivels and 20 anchors of 1 kg: three tonnes."""
    parts = (*pieces(100, TUBE, 28, 6.4008, 6.4008), *pieces(180, SWIVEL, 1), *pieces(20, ANCHOR, 1), *more)
    return report_of(parts, **TERMS | terms)


@pytest.fixture
def prices(tmp_path):
    (tmp_path / "prices.csv").write_text(PRICES)
    return tmp_path / "prices.csv"


def test_the_csv_counts_the_assembly(sound, sound_files):
    expected = Counter((part.item.code, part.stock_length) for part in sound.assembly.components)
    for name in ("gear.csv", "gear-by-lift.csv"):
        rows, counted = csv_rows(sound_files / name), Counter()
        for row in rows:
            counted[row["code"], float(row["length_m"]) if row["length_m"] else None] += int(row["count"])
        assert counted == expected
        weight = sum(float(row["mass_kg"]) for row in rows) * 9.81 / 1000
        assert weight == pytest.approx(sound.structures[0].self_weight)


def test_the_printed_list_has_a_column_for_each_lift(sound, sound_files):
    text, structure = " ".join(page_texts(sound_files / "gear.pdf")), sound.assembly.structures[0]
    masses = (sum(part.mass for part in structure.components if part.lift == lift) for lift in range(3))
    assert "Mass, kg " + " ".join(f"{mass:,.0f}" for mass in masses) in text
    # Frames 1, 3 and 4 are tied at both lifts.
    assert f"{ANCHOR.name} each 3 3" in text


def assert_live(path):
    book, saved, count = openpyxl.load_workbook(path), openpyxl.load_workbook(path, data_only=True), 0
    for sheet in book:
        for cell in (cell for row in sheet for cell in row if cell.data_type == "f"):
            stored = saved[sheet.title][cell.coordinate].value
            assert recalculated(book, sheet, cell.coordinate) == pytest.approx("" if stored is None else stored)
            count += 1
    assert count > 15
    return book


def beside(sheet, label, column):
    return next(f"{column}{row[0].row}" for row in sheet if row[0].value == label)


def test_the_workbooks_totals_are_live(sound, sound_files):
    book = assert_live(sound_files / "gear.xlsx")
    sheet, total = book["Gear"], beside(book["Gear"], "Total", "G")
    assert recalculated(book, sheet, total) == pytest.approx(sound.assembly.mass)
    sheet[beside(sheet, "putlog", "E")].value += 7
    assert recalculated(book, sheet, total) == pytest.approx(sound.assembly.mass + 7)


def test_cuts_spares_rolls_and_integral_fittings():
    boards = [*pieces(3, BOARD, 13.5, 2.4, 2.4), *pieces(2, BOARD, 13.5, 2.4, 2.1)]
    netting = pieces(3, CATALOGUE.get(Part, "netting"), 0.4, length=2, kind="cladding", width=2)
    board, net = gear_list([*netting, *boards, *pieces(4, SWIVEL.model_copy(update={"integral": True}), 0)])
    assert (board.length, board.count, board.cuts, board.mass) == (2.4, 5, ((2.1, 2),), 67.5)
    assert (board.spares(0), board.spares(20), board.spares(21)) == (0, 1, 2)
    assert (net.quantity, net.unit) == (12, "m²")
    assert (lorry_loads(20_000, 10), lorry_loads(20_001, 10)) == (2, 3)


def test_areas_and_volume():
    measured = measure(build(parse(facade())).structures[0])
    assert measured.face_area == pytest.approx(6 * 4)
    assert measured.volume == pytest.approx(6 * 4 * (5 * 0.225 + 0.0483))
    # The boards run a little past the end standards.
    assert measured.deck_area == pytest.approx(2 * 6 * 5 * 0.225, rel=0.03)
    sloping = measure(build(parse(facade(ground=[[0, 0], [6, 0.3]]))).structures[0])
    assert sloping.face_area == pytest.approx(6 * 3.85)


def test_changes_between_revisions():
    before = gear_list([*pieces(4, TUBE, 28, 6.4008), *pieces(2, SWIVEL, 1), *pieces(1, ANCHOR, 1)])
    after = gear_list([*pieces(6, TUBE, 28, 6.4008), *pieces(2, SWIVEL, 1), *pieces(3, BOARD, 10, 1.8)])
    changes = [(each.line.item.code, each.before, each.after, each.mass) for each in gear_changes(before, after)]
    assert changes == [("steel-4.0", 4, 6, 56), ("timber-38", 0, 3, 30), ("anchor", 1, 0, -1)]


def test_a_hire_quote_by_hand(prices):
    report = yard()
    priced = quote(report.assembly, read_prices(prices), report.scheme.estimate)
    # With spares: 110 × 0.50 + 198 × 0.10 = 74.80 a week, 22 anchors sold for 55, and 3.3 t in two loads each way.
    costs = {"sales": 55, "hire": 299.2, "extra_hire": 149.6, "erection": 300, "dismantling": 150, "transport": 320}
    assert {charge.key: charge.price for charge in priced.charges} == pytest.approx(
        {k: v / 0.8 for k, v in costs.items()}
    )
    assert (priced.net, priced.tax, priced.total, priced.weekly_price) == (1592.25, 318.45, 1910.70, 93.5)
    assert priced.unpriced == ()


def test_a_sale_by_hand(prices):
    terms = Estimate(supply="sale", labour_per="job", erection=500, dismantling=0, transport=80)
    priced = quote(yard().assembly, read_prices(prices), terms)
    assert (priced.total, priced.tax, priced.unpriced) == (100 * 30 + 180 * 4 + 20 * 2.5 + 500 + 80, None, ())


def test_the_quotes_files_agree_and_flag_what_has_no_price(prices, tmp_path):
    report = yard(*pieces(5, BOARD, 0, 2.4, 2.4), transport=None)
    export(report, tmp_path, only=["quote.csv", "quote.xlsx", "quote.pdf"], prices=prices)
    # As by hand above, less 400 for transport.
    rows = {row["item"]: row for row in csv_rows(tmp_path / "quote.csv")}
    assert (rows["Total"]["price"], rows["2.4 m scaffold board 225 × 38"]["cost"]) == ("1430.7", "NO PRICE")
    book = assert_live(tmp_path / "quote.xlsx")
    sheet = book["Quote"]
    assert recalculated(book, sheet, beside(sheet, "Total", "E")) == pytest.approx(1430.70)
    book["Gear costs"][beside(book["Gear costs"], "timber-38", "F")] = 10
    assert recalculated(book, sheet, beside(sheet, "Total", "E")) == pytest.approx(1430.70 + 60 / 0.8 * 1.2)
    text = " ".join(page_texts(tmp_path / "quote.pdf"))
    assert "leaves out 2 items with no price" in text
    assert "1,430.70" in text
    assert "Front is a façade scaffold of 3 bays and 2 lifts" in text
    assert "argin" not in text


def test_the_blank_list_prices_nothing_and_is_never_written_over_a_filled_one(sound, tmp_path):
    (blank,) = export(sound, tmp_path, only=["blank-prices.csv"])
    priced = quote(sound.assembly, read_prices(blank), Estimate())
    assert priced.total == 0
    assert len(priced.unpriced) == len(gear_list(sound.assembly.components)) + 4
    with pytest.raises(InputError, match="overwrite the price list"):
        export(sound, tmp_path, only=["blank-prices.csv"], prices=blank)


def test_labour_by_part_by_hand(tmp_path):
    (tmp_path / "list.csv").write_text(
        "code,length,hire,erect,strike\nsteel-4.0,6.4,0.5,1.20,0.60\nswivel-B,,0.1,0.25,\nanchor,,0,,\n"
    )
    report = yard(labour_per="part", erection=2, dismantling=None)
    priced = quote(report.assembly, read_prices(tmp_path / "list.csv"), report.scheme.estimate)
    # Spares are not erected. The anchors take the job's rate to erect, and only the tubes have one to dismantle.
    labour = {charge.key: (charge.quantity, charge.price) for charge in priced.charges}
    assert labour["erection"] == (300, (100 * 1.20 + 180 * 0.25 + 20 * 2) / 0.8)
    assert labour["dismantling"] == (300, 100 * 0.60 / 0.8)
    assert priced.unpriced == (f"Dismantling: {SWIVEL.name}", f"Dismantling: {ANCHOR.name}")

    export(report, tmp_path, only=["quote.xlsx"], prices=tmp_path / "list.csv")
    book = assert_live(tmp_path / "quote.xlsx")
    book["Labour costs"][beside(book["Labour costs"], "anchor", "G")] = 4
    assert recalculated(book, book["Quote"], beside(book["Quote"], "Dismantling", "E")) == (60 + 20 * 4) / 0.8


def test_lists_use_the_yards_codes_and_names_and_show_what_is_short(tmp_path):
    (tmp_path / "stock.csv").write_text("Code,Description,In stock\nT21,21ft tube,104\nF02,Swivel,500\n")
    told, names = [], ["gear.csv", "gear.xlsx", "gear.pdf"]
    export(yard(), tmp_path, only=names, yard=tmp_path / "stock.csv", tell=told.append)
    rows = [(row["code"], row["item"], float(row["short"])) for row in csv_rows(tmp_path / "gear.csv")]
    # With 10 % of spares: 110 tubes, 198 swivels and 22 anchors, of which the yard has none.
    assert rows == [("T21", "21ft tube", 6), ("F02", "Swivel", 0), ("anchor", ANCHOR.name, 22)]
    assert told == [f"The yard is short of 6 × 21ft tube, 22 × {ANCHOR.name}."]
    assert "Short" in assert_live(tmp_path / "gear.xlsx").sheetnames
    text = " ".join(page_texts(tmp_path / "gear.pdf"))
    assert "T21 21ft tube each 110 104 6" in text and "6.40" not in text


def test_with_no_yard_tube_is_still_called_by_its_feet(tmp_path):
    export(yard(), tmp_path, only=["gear.csv"])
    row = csv_rows(tmp_path / "gear.csv")[0]
    assert (row["item"], row["length_m"]) == ("21 ft steel tube 48.3 × 4.0", "6.4008") and "short" not in row
