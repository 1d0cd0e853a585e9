"""A firm's list is read with its units, or is refused. It is never misread."""

from pathlib import Path

import openpyxl
import pytest
from gear_by_hand import ITEMS, line_of, pieces, report_of
from kentledge.model import InputError, load
from kentledge.model.estimating.prices import read_prices
from kentledge.model.estimating.quote import quote
from kentledge.render import export
from pytest import approx

CASES = Path(__file__).with_name("cases")
FOOT = 0.3048
TUBES = {14: 6, 10: 6, 8: 2, 7: 4, 5: 9, 4: 15}
BOARDS = {2.4: 6, 1.8: 4, 1.5: 6}
FITTINGS = {"putlog": 14, "right-angle-B": 54, "swivel-B": 12, "toeboard-clip": 10, "anchor": 3, "base-plate": 8}
FITTINGS |= {"sole-board": 8, "trapdoor": 1}


@pytest.fixture(scope="module")
def job():
    """The gear that release 0.1.0 laid out for the job, with the job's terms."""
    counts = [("steel-4.0", round(feet * FOOT, 4), count) for feet, count in TUBES.items()]
    counts += [("timber-38", length, count) for length, count in BOARDS.items()]
    counts += [("ladder", 3.0, 1), *((code, None, count) for code, count in FITTINGS.items())]
    parts = [
        part
        for code, length, count in counts
        for part in pieces(count, ITEMS[code], ITEMS[code].mass_of(length or 0, 0), length, length or 1)
    ]
    return report_of(parts, **load(CASES / "job.scaffold").estimate.model_dump(exclude_unset=True))


def prices_of(yard, code, length=None):
    """The sale and the weekly hire of one."""
    line = line_of(code, length)
    rates = yard.rates_for(line)
    return tuple(rates[key].for_one(line) if key in rates else None for key in ("sale", "hire"))


@pytest.fixture
def listed(tmp_path):
    def read(*lines, **options):
        (tmp_path / "list.csv").write_text("\n".join(lines), encoding="utf-8")
        return read_prices(tmp_path / "list.csv", **options)

    return read


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return book


def test_a_hire_rate_in_pounds_a_week_gives_the_jobs_price(job):
    priced = quote(job.assembly, read_prices(CASES / "hire-heading.csv"), job.scheme.estimate)
    # 169 parts and 20 spares at 0.10 a week. 0.693 t (390 kg of tube, 172 of board and 131 of the rest)
    # at 300 and at 150. One load each way at 120. All over 0.8.
    assert [charge.price for charge in priced.charges] == [0, 94.50, 47.25, 259.88, 129.94, 300]
    assert (priced.total, priced.unpriced) == (997.88, ())


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("pence.csv", {"Right-angle coupler, class B": 0.04}),
        ("per-100.csv", {"Right-angle coupler, class B": 0.04}),
        ("dash0.csv", {"Right-angle coupler, class B": 0}),
        ("unused-row-unit.csv", {"Right-angle coupler, class B": 0.04}),
        ("size.csv", {}),
        ("len-feet.csv", {f"{feet} ft steel tube 48.3 × 4.0": feet / 100 for feet in (14, 10, 8)}),
        ("per-ft.csv", {f"{feet} ft steel tube 48.3 × 4.0": feet / 100 for feet in TUBES}),
        *(
            (
                name,
                {"14ft tube": 0.14, "10ft tube": 0.10, "8ft tube": 0.08, "8ft board": 0.20}
                | {"Double": 0.04, "Single": 0.03, "Swivel": 0.05},
            )
            for name in ("firm-own-codes.xlsx", "firm-product-code.xlsx")
        ),
    ],
)
def test_each_case_hires_out_what_it_lists_and_nothing_else(job, tmp_path, name, expected):
    priced = quote(job.assembly, read_prices(CASES / name), job.scheme.estimate)
    assert {each.pick.name: each.hire for each in priced.lines if each.priced} == approx(expected)
    assert export(job, tmp_path, only=["quote.csv"], prices=CASES / name)


def test_a_size_prices_its_own_length():
    assert price_of_a_tube(CASES / "size.csv") == (38.5, 0.21)


@pytest.mark.parametrize("name", ["firm-own-codes.xlsx", "firm-product-code.xlsx"])
def test_a_firms_own_list_is_matched_by_its_names(name):
    yard = read_prices(CASES / name)
    assert (price_of_a_tube(CASES / name), prices_of(yard, "timber-38", 3.9)) == ((38.5, 0.21), (17.95, 0.30))
    assert [row.label for row in yard.unsettled] == ["S01 Stair tower"]
    assert (yard.name, yard.currency, yard.units) == ("Example Scaffolding Ltd", "£", "imperial")


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Hire £/week", "0.04"),
        ("Rental per wk ex VAT", "£0.04"),
        ("WeeklyHire", "0.04"),
        ("Weekly rate (GBP)", "GBP 0.04"),
        ("Price per week", "0.04"),
        ("Hire p/w", "0.04"),
        ("Hire (p/wk)", "4"),
        ("Hire pence per week", "4"),
        ("Weekly hire (cents)", "4"),
        ("Weekly hire (p)", "£0.04"),
        ("Hire", "4p"),
        ("Hire", "£0.04/wk"),
        ("Hire", "£0.04 +VAT"),
        ("Hire", "£4.00 per 100"),
        ("Hire (£/100/wk)", "4"),
        ("Hire per 1,000", "40"),
        ("Hire per hundred (pence)", "400"),
        ("Hire per dozen", "0.48"),
        ("Hire per 4 weeks", "0.16"),
        ("4-week hire", "0.16"),
        ("Weekly hire per tonne", "40"),
    ],
)
def test_four_pence_a_week_however_it_is_put(listed, heading, cell):
    assert prices_of(listed(f"Code;Sale;{heading}", f"putlog;3.25;{cell}"), "putlog") == approx((3.25, 0.04))


@pytest.mark.parametrize(
    "lines",
    [
        ("Code;Length (ft);Hire", "steel-4.0;10;0.10"),
        ("Code;Feet;Hire", "steel-4.0;10;0.10"),
        ("Code;Length cm;Hire", "steel-4.0;305;0.10"),
        ("Code;Length (in);Hire", "steel-4.0;120;0.10"),
        ("Code;Size;Hire", "steel-4.0;10'0\";0.10"),
        ("Code;Description;Hire", "steel-4.0;10 foot tube;0.10"),
        ("Code;Hire per ft", "steel-4.0;0.01"),
        ("Code;Hire per 100ft", "steel-4.0;1.00"),
        ("Code;UOM;Hire (p)", "steel-4.0;100 ft;100"),
        ("Code;Unit;Hire per 100", "steel-4.0;FT;1"),
        ("Description;Hire", "Tube (per ft);0.01"),
        ("Item;Size;Hire", "Galvanised scaffold tube 48.3mm;10ft;0.10"),
        ("Item;Hire", "Tube 10ft (3.0m);0.10"),
        ("Item;Hire", "Scaffold tubes;", "10ft;0.10"),
        ("Item;Sale;Hire", ";£;pence per week", "10ft tube;;10"),
        (";Sale;Hire (p)", "Item;price;per week", "10ft tube;;10"),
        ("Item;Hire per day;Hire per week;Price inc VAT;Price", "10ft tube;0.03;0.10;12;10"),
        ("Item;Length (m);Hire", ";m;£", "Tube;3.05;0.10"),
        ("Item;Size;Hire", "10ft tube;48.3mm;0.10"),
        ("Item;Qty on hire;Hire", "10ft tube;500;0.10"),
    ],
)
def test_a_ten_foot_tube_at_ten_pence_and_no_other_length_at_that(listed, lines):
    yard = listed(*lines)
    assert prices_of(yard, "steel-4.0", 3.048)[1] == approx(0.10)
    assert prices_of(yard, "steel-4.0", 6.4008)[1] in (None, approx(0.21))


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        (("Code;Sale;Hire per day", "putlog;3;0.01"), "'per day' is no fixed number of weeks"),
        (("Code;Sale;Monthly", "putlog;3;0.16"), "no fixed number of weeks"),
        (("Code;Sale;Hire;Period", "putlog;3;0.16;month"), "not for one fixed number of weeks"),
        (("Code;Sale inc VAT", "putlog;3"), "includes tax"),
        (("Code;Sale;Hire;Discount", "putlog;3;0.04;10"), "'Discount': it is not understood"),
        (("Code;Sale;Hire;Pack size", "putlog;3;0.04;25"), "'Pack size': it is not understood"),
        (("Code;Sale;Hire;Min hire", "putlog;3;0.04;4"), "'Min hire'"),
        (("Code;Sale;Hire;Band B", "putlog;3;0.04;£0.03"), "'Band B': it is not understood"),
        (("Code;Sale;Miete", "putlog;3;0.04"), "'Miete': it is not understood"),
        (("Code;Sale;", "putlog;3;0.04"), "column number 3"),
        (("Code;Sale;Hire;Einheit", "putlog;3;0.04;per 100"), "'Einheit'"),
        (("Code;Per;Sale;Hire;Maat", "steel-4.0;each;38;0.21;21"), "'Maat': it is not understood"),
        (("Code;Sale;Hire (x100)", "putlog;3;4"), "'x 100' is not understood"),
        (("Code;Sale;Hire per bag", "putlog;3;4"), "'per bag' is not understood"),
        (("Code;Sale;Hire p/wk", "putlog;3;4"), "could mean 'pence' or 'per'"),
        (("Code;Rate", "putlog;3"), "'Rate': it is not understood"),
        (("Code;Price;Cost", "putlog;3;2"), "could each be the sale"),
        (("Code;Qty;Sale", "putlog;100;300"), "the stock, or how many a price is for"),
        (("Code;Per;Sale each", "putlog;100;300"), "both each and per 100"),
        (("Code;Sale;Notes", "putlog;300;Price per 100"), "says 'per 100'"),
        (("Hire rates 2026", "Code;Price", "putlog;0.04"), "for sale or for hire"),
        (("All prices in pence", "Code;Hire", "putlog;4"), "row 1: says 'pence'"),
        (("Code;Sale", "putlog;3", "Prices include VAT"), "row 3: says 'include vat'"),
        (("Code;Sale", "putlog;£3", "anchor;€3"), "in £ and in €"),
        (("Code;Sale;Currency", "putlog;3;GBP", "anchor;3;EUR"), "in £ and in €"),
        (("Code;Sale", "putlog;(3.00)"), "not a price"),
        (("Code;Sale", "putlog;3 - 4"), "not a price"),
        (("Code;Sale", "putlog;10%"), "not a price"),
        (("Code;Length;Sale", "steel-4.0;13;24", "steel-4.0;6;11"), "in feet or in metres"),
        (("Item;Length;Sale", "21ft tube;4.0;24"), "gives two lengths"),
        (("Item;In stock", "Double;plenty"), "'plenty' is not a quantity"),
    ],
)
def test_what_could_change_the_total_is_refused(listed, lines, said):
    with pytest.raises(InputError, match=said):
        listed(*lines)


def test_other_columns_are_named_and_a_doubtful_one_can_be_given_up(listed):
    lines = ("Code;Weight (kg);Sale;Hire;Colour;Discount", "putlog;1;3;0.04;red;10")
    assert (
        listed(*lines, ignore=["discount"]).notes[0]
        == "These columns were ignored: 'Weight (kg)', 'Colour', 'Discount'."
    )


@pytest.mark.parametrize(
    ("name", "item"),
    [
        ("Drop forged doubles", "right-angle-B"),
        ("Right Angle Coupler Class A", "right-angle-A"),
        ("Putlog coupler", "putlog"),
        ("TUBE GALV 21FT", "steel-4.0"),
        ("Ali tube 6m", "aluminium"),
        ("Tube 48.3 x 3.2mm x 6.4m", "steel-3.2"),
        ("Board 13' x 9\"", "timber-38"),
        ("63mm board 3.9m", "timber-63"),
        ("750mm alloy beam 6.1m", "lattice-750"),
        ("Ringlock ledger 2.57m", "ring-ledger"),
        ("Steel deck 320, 2.07 m", "ring-deck-207"),
        *((name, "") for name in ("Board retaining clip", "Toe board", "Tube end cap", "Ladder beam 21ft", "Tube")),
        *((name, "") for name in ("Swivel base jack", "Double guardrail 8ft", "Ring ledger 2.5m", "5ft putlog")),
    ],
)
def test_a_name_is_matched_only_if_every_word_fits(listed, name, item):
    assert listed("Code;Description;Sale", f"X1;{name};5").stock[0].item == item


def test_two_names_for_one_item_at_two_prices_are_left_to_the_user(listed):
    yard = listed("Item;Sale", "Pressed double;2.10", "Drop forged double;3.25")
    assert prices_of(yard, "right-angle-B") == (None, None) and len(yard.unsettled) == 2


def test_a_roll_is_refused_only_when_the_job_needs_it(listed, tmp_path, job):
    listed("Code;Description;Sale", "N2;Debris netting;42")
    assert export(job, tmp_path, only=["quote.csv"], prices=tmp_path / "list.csv")
    netted = report_of(pieces(3, ITEMS["netting"], 0.4, length=2, kind="cladding", width=2))
    with pytest.raises(InputError, match="priced per roll"):
        export(netted, tmp_path, only=["quote.pdf"], prices=tmp_path / "list.csv")


def test_a_list_in_another_currency_than_the_job_is_refused(listed, job):
    with pytest.raises(InputError, match="prices are in €, and the job's 'currency' is GBP"):
        quote(job.assembly, listed("Code;Sale (EUR)", "putlog;3"), job.scheme.estimate)


def test_sale_and_hire_may_each_have_a_sheet_but_not_one_that_is_not_understood(tmp_path):
    path, sale = tmp_path / "list.xlsx", [["Item", "Sale"], ["Single", 3]]
    workbook(path, Sale=sale, Hire=[["Item", "Hire"], ["Single", 0.04]], Terms=[["Payment in 30 days"]])
    assert prices_of(read_prices(path), "putlog") == (3, 0.04)
    assert "Sheet 'Terms' has no headings of a list, and was ignored." in read_prices(path).notes
    workbook(path, Sale=sale, Miete=[["Teil", "Woche"], ["Single", 0.04]])
    with pytest.raises(InputError, match="sheet 'Miete': row 2: has figures for an item"):
        read_prices(path)


def test_a_workbook_is_read_as_it_is_shown(tmp_path):
    path = tmp_path / "list.xlsx"
    book = workbook(path, List=[["Item", "Length", "Sale", "Hire"], ["Tube", 10, 18.5, 10]])
    for place, form in (("B2", '0" ft"'), ("C2", '_-"£"* #,##0.00_-;-"£"* #,##0.00_-'), ("D2", '0.0"p"')):
        book["List"][place].number_format = form
    book.save(path)
    assert prices_of(read_prices(path), "steel-4.0", 3.048) == (18.5, 0.10)
    workbook(path, List=[["Item", "Sale", "Hire"], ["Single", 3, "=B2/100"]])
    with pytest.raises(InputError, match="formula with no saved result"):
        read_prices(path)


def price_of_a_tube(path):
    return prices_of(read_prices(path), "steel-4.0", 6.4008)


@pytest.mark.parametrize(
    ("text", "encoding", "expected"),
    [
        (
            "Yard prices\r\n\r\nCode;Length (m);Sale price;Weekly hire\r\nSTEEL-4.0;6,4;1.030,50 €;0,125\r\n",
            "cp1252",
            (1030.5, 0.125),
        ),
        ("code\tlength\tsale\thire\nsteel-4.0\t21 ft\t£30\tPOA\n", "utf-16", (30, None)),
        ('code,length mm,sale\nsteel-4.0,6400,"1,250"\n', "utf-8-sig", (1250, None)),
        ('code,length mm,sale\nsteel-4.0,"6,400",£30\n', "utf-8", (30, None)),
        ("code,item,per,sale\nsteel-4.0,Tube 48.3 x 4.0 to EN 39,m,€1\n", "utf-8", (6.4008, None)),
        ("code length sale\nsteel-4.0 6,400 30,5\n", "utf-8", (30.5, None)),
        ("code,per,hire\nsteel-4.0,m,0.10\n", "utf-8", (None, 0.64008)),
        ("code,length,per,hire\nsteel-4.0,,m,0.10\nsteel-4.0,6.4,,0\n", "utf-8", (None, 0)),
        ("code,hire\nsteel-4.0,0.10\n", "utf-8", (None, None)),
        ("code,length,hire\nsteel-4.0,6.1,0.10\n", "utf-8", (None, None)),
    ],
)
def test_price_lists_as_people_save_them(tmp_path, text, encoding, expected):
    (tmp_path / "list.csv").write_bytes(text.encode(encoding))
    assert price_of_a_tube(tmp_path / "list.csv") == pytest.approx(expected)


def test_a_price_list_on_a_workbooks_later_sheets(tmp_path):
    book = openpyxl.Workbook()
    book.create_sheet().append(["Code", "Sale"])
    sheet = book.create_sheet()
    for row in (["Rates"], ["Code", "Length", "Sale", "Weekly hire"], ["steel-4.0", 6.4, 30, 1.125]):
        sheet.append(row)
    book.save(tmp_path / "list.xlsx")
    assert price_of_a_tube(tmp_path / "list.xlsx") == (30, 1.125)


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("list.csv", "what,how much\ntube,1\n", "no row of headings"),
        ("list.csv", "code,sale\nanchor,-2\n", "row 2: '-2' is not a price"),
        ("list.csv", "code,sale\nanchor,1.2.3\n", "not a price"),
        ("list.csv", "code;sale\nanchor;1.250\n", "could be in thousands"),
        ("list.csv", "code,sale\nanchor,2,50\n", "more values than there are headings"),
        ("list.csv", "code,sale\nanchor,2\nanchor,3\n", "row 3: 'anchor' already has another price"),
        ("list.csv", "code,length,sale\nsteel-4.0,6400,3\n", "not a length in metres"),
        ("list.csv", "code,sale\nanchor,2\n\n,3\n", "row 4: has a price but no code"),
        ("list.xlsx", "code,sale\n", "not an xlsx workbook"),
    ],
)
def test_a_doubtful_price_list_is_refused(tmp_path, name, text, said):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=said):
        read_prices(tmp_path / name)
