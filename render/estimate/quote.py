"""The quote: with its costs and margin for the estimator, and without them for the client."""

from collections.abc import Sequence
from dataclasses import replace

from ...model.assembly import Assembly
from ...model.estimating.quote import LABOUR, Charge, Quote, labour_cost
from ...model.measures import measure
from ..summaries import description
from .tables import ITEM_COLUMNS, Column, Live, Row, Table, Value, column_sum, item_cells, value_of

NO_PRICE = "NO PRICE"
_GEAR_RATES = {"sales": "Sales", "hire": "WeeklyHire", "extra_hire": "WeeklyHire"}


def _money(title: str, quote: Quote) -> str:
    return f"{title}, {quote.currency}" if quote.currency else title


def shortfall(quote: Quote) -> str:
    """Empty if everything has a price."""
    count = len(quote.unpriced)
    return (
        f"INCOMPLETE PRICE: the total leaves out {count} item{'s' if count > 1 else ''} with no price" if count else ""
    )


def _times_count(count: float, rate: float | None, letter: str) -> Live:
    return Live("" if rate is None else count * rate, f'IF({letter}{{row}}="","",E{{row}}*{letter}{{row}})')


def _gear(quote: Quote) -> Table:
    rows: list[Row] = []
    for each in quote.lines:
        amounts = (_times_count(each.quantity, each.sale, "F"), _times_count(each.quantity, each.hire, "G"))
        flag = Live("" if each.priced else NO_PRICE, f'IF(COUNT(F{{row}}:G{{row}})=0,"{NO_PRICE}","")')
        rows.append((*item_cells(each.pick), each.quantity, each.sale, each.hire, *amounts, flag))
    titles = ("Sale, each", "Hire, each", "Sale", "Weekly hire")
    money = (Column(title, _money(title, quote), 12, 3 if "each" in title else 2) for title in titles)
    sales = column_sum("H", sum(each.quantity * (each.sale or 0) for each in quote.lines), "Sales")
    weekly = column_sum("I", sum(each.quantity * (each.hire or 0) for each in quote.lines), "WeeklyHire")
    missing = Live(
        sum(not each.priced for each in quote.lines), f'COUNTIF(J{{first}}:J{{last}},"{NO_PRICE}")', "Unpriced"
    )
    columns = (*ITEM_COLUMNS, Column("count", "Count", 8, 0), *money, Column("flag", "Unpriced", 11))
    total = ("Total", *[None] * 6, sales, weekly, missing)
    return Table("Gear costs", columns, rows, [total], ["Counts include spares."])


def _labour(quote: Quote) -> Table:
    rows: list[Row] = []
    for each in quote.lines:
        rates = [each.labour[key] for key in LABOUR]
        costs = (_times_count(each.line.quantity, rate, letter) for letter, rate in zip("FG", rates, strict=True))
        rows.append((*item_cells(each.pick), each.line.quantity, *rates, *costs))
    each_one = (Column(f"{key}_each", _money(f"{key.capitalize()}, each", quote), 12, 3) for key in LABOUR)
    in_all = (Column(key, _money(key.capitalize(), quote), 12, 2) for key in LABOUR)
    sums = (
        column_sum(letter, labour_cost(quote.lines, key), key.capitalize())
        for letter, key in zip("HI", LABOUR, strict=True)
    )
    columns = (*ITEM_COLUMNS, Column("count", "Count", 8, 0), *each_one, *in_all)
    unrated = (
        Live(
            sum(each.labour[key] is None for each in quote.lines),
            f"COUNT(E{{first}}:E{{last}})-COUNT({letter}{{first}}:{letter}{{last}})",
            f"{key.capitalize()}Unrated",
        )
        for letter, key in zip("FG", LABOUR, strict=True)
    )
    totals = [("Total", *[None] * 6, *sums), ("With no rate", *[None] * 6, *unrated)]
    return Table("Labour costs", columns, rows, totals, ["Spares are not erected."])


def _charge(charge: Charge, quote: Quote) -> Row:
    rate = Live(charge.rate, _GEAR_RATES.get(charge.key, ""))
    if charge.key in LABOUR and quote.terms.labour_per == "part" and charge.rate is not None:
        rate = Live(charge.rate, f"{charge.key.capitalize()}/B{{row}}")
    formula = f'IF(COUNT(B{{row}},D{{row}})=2,ROUND(B{{row}}*D{{row}}/(1-Margin/100),2),"{NO_PRICE}")'
    return (
        charge.name,
        charge.quantity,
        charge.unit,
        rate,
        Live(NO_PRICE if charge.price is None else charge.price, formula),
    )


def _charges(quote: Quote) -> Table:
    columns = (
        Column("charge", "Charge", 40),
        Column("quantity", "Quantity", 10, 2),
        Column("unit", "Unit", 8),
        Column("cost", _money("Cost, each", quote), 15, 2),
        Column("price", _money("Price", quote), 15, 2),
    )
    tax = Live(
        "Not included" if quote.tax is None else quote.tax,
        'IF(TaxRate="","Not included",ROUND(Net*TaxRate/100,2))',
        "TaxDue",
    )
    missing = f'Unpriced+COUNTIF(E{{first}}:E{{last}},"{NO_PRICE}")'
    for charge in quote.charges:
        if charge.key in LABOUR and quote.terms.labour_per == "part" and charge.price is not None:
            missing += f"+{charge.name}Unrated"
    left_out = Live(len(quote.unpriced), missing)
    totals: list[Row] = [
        ("Total before tax", None, None, None, column_sum("E", quote.net, "Net")),
        ("Tax", Live(quote.terms.tax, name="TaxRate"), "%", None, tax),
        ("Total", None, None, None, Live(quote.total, "SUM(Net,TaxDue)")),
        ("Items with no price, left out of the total", left_out, None, None, None),
        ("Margin, included in the prices", Live(quote.terms.margin, name="Margin"), "%", None, None),
    ]
    if quote.weekly_price is not None:
        further = Live(quote.weekly_price, "ROUND(WeeklyHire/(1-Margin/100),2)")
        totals.append(("Each further week of hire, before tax", None, None, None, further))
    return Table("Quote", columns, [_charge(charge, quote) for charge in quote.charges], totals)


def estimators_tables(quote: Quote, remarks: Sequence[str] = ()) -> list[Table]:
    tables = [replace(_charges(quote), notes=remarks), _gear(quote)]
    return [*tables, _labour(quote)] if quote.terms.labour_per == "part" else tables


def flat_table(quote: Quote) -> Table:
    """The gear, the charges and the totals in one list."""
    rows: list[tuple[Value, ...]] = []
    for each in quote.lines:
        kind, rate = ("sale", each.sale) if each.hire is None else ("weekly hire", each.hire)
        cost = NO_PRICE if rate is None else each.quantity * rate
        rows.append((kind if each.priced else "unpriced", *item_cells(each.pick), each.quantity, rate, cost, None))
    charges = _charges(quote)
    for kind, lines in (("charge", charges.rows), ("summary", charges.totals)):
        for name, quantity, unit, rate, price in (map(value_of, line) for line in lines):
            rows.append((kind, None, name, None, unit, quantity, rate, None, price))
    money = (Column(key, key, 12, 2) for key in ("quantity", "rate", "cost", "price"))
    columns = (Column("kind", "Kind", 10), *ITEM_COLUMNS, *money, Column("currency", "Currency", 8))
    return Table("Quote", columns, [(*row, quote.currency) for row in rows])


def _scope(assembly: Assembly) -> Table:
    rows = [
        (description(structure), sizes.face_area, sizes.deck_area, sizes.volume)
        for structure in assembly.structures
        for sizes in [measure(structure)]
    ]
    titles = (("face", "Face, m²"), ("deck", "Deck, m²"), ("volume", "Volume, m³"))
    return Table("Scope", (Column("work", "Work", 60), *(Column(key, title, 11, 1) for key, title in titles)), rows)


def clients_tables(quote: Quote, assembly: Assembly) -> list[Table]:
    full = _charges(quote)
    rows = [
        (*row[:3], row[4])
        for row, charge in zip(full.rows, quote.charges, strict=True)
        if charge.key != "sales" or charge.price
    ]
    totals = [(*row[:3], row[4]) for row in full.totals[:3]]
    notes = (
        [f"Each further week of hire is {quote.shown(weekly)} before tax."] if (weekly := quote.weekly_price) else []
    )
    tables = [_scope(assembly), Table("Price", (*full.columns[:3], full.columns[4]), rows, totals, notes)]
    if quote.unpriced:
        tables.append(
            Table(
                "Not in the price",
                (Column("item", "No price was given for", 60),),
                [(name,) for name in quote.unpriced],
            )
        )
    supply = [
        (
            *item_cells(each.pick),
            each.quantity,
            "Hire" if each.hire is not None else "Sale" if each.priced else NO_PRICE,
        )
        for each in quote.lines
    ]
    columns = (*ITEM_COLUMNS, Column("count", "Count", 8, 0), Column("supply", "Supply", 11))
    return [*tables, Table("Gear supplied", columns, supply)]
