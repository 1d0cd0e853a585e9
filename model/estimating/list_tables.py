"""Finds the tables in a firm's list, and decides which of their columns are read. Any other is named as ignored, or
is refused if ignoring it could change a price."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

from ..errors import InputError
from ..tables import Cell, CellTable, as_text, decimal_mark, is_number, number
from .headings import Heading, headings_of, is_heading_row
from .lengths import lengths_in
from .rates import NO_PRICE, Wording, per_wording, split_price, wording_of
from .yard import RATES

Row = tuple[int, Sequence[Cell]]

_NOTHING = NO_PRICE | {"0", "0%", "0.0", "0.00", "0.00%"}
_USUAL_PACKS = {"1", "100", "1000"}
# What a title or a remark might say that would alter the prices.
_SAYS_UNITS = re.compile(
    r"\bpence\b|\bcents\b|(?<!kg )\bper (?:\d+|hundred|thousand|dozen|pair|ft|foot|m|met(?:re|er)|tonne|day|month"
    r"|pack|box|bag|bundle|roll)\b|\bdaily\b|\bmonthly\b"
    r"|\b(?:inc|incl|includes?|including|inclusive of)\.? (?:vat|tax)\b"
    r"|(?<!no )\bdiscount|% ?off\b|\bless \d+ ?%|\bsurcharge"
)


class DoubtfulColumn(InputError):
    """A column that is not understood. The user may have the list read without it."""

    def __init__(self, where: str, heading: Heading, fault: str = "", *, may_rename: bool = True) -> None:
        fault = fault or "it is not understood, and could change the prices. Give it a heading from the manual"
        otherwise = "head it 'Note' to have it ignored" if may_rename else "remove the remark"
        super().__init__(f"{where}: column {heading.title}: {fault}, or {otherwise}.")
        self.heading = heading.text or str(heading.place + 1)


@dataclass(frozen=True)
class ListTable:
    where: str
    grid: CellTable
    titles: Sequence[Row]
    headings: Sequence[Heading]
    rows: Sequence[Row]

    def cell(self, row: Row, heading: Heading | None) -> Cell:
        return row[1][heading.place] if heading and heading.place < len(row[1]) else ""

    def text(self, row: Row, heading: Heading | None) -> str:
        return " ".join(as_text(self.cell(row, heading)).split())

    def suffix(self, row: Row, heading: Heading) -> str:
        return self.grid.suffixes.get((row[0], heading.place), "")

    def values(self, heading: Heading) -> list[str]:
        """As they are shown, and only those that say anything."""
        texts = (f"{self.text(row, heading)}{self.suffix(row, heading)}" for row in self.rows if not is_remark(row))
        return [text for text in texts if text.casefold() not in _NOTHING]


def is_remark(row: Row) -> bool:
    """A title, a section's name or a footnote."""
    return sum(cell != "" for cell in row[1]) == 1


def _is_units_row(row: Row, headings: Sequence[Heading]) -> bool:
    """Such as '£' and 'per week' under 'Sale' and 'Hire'."""
    cells = [(heading, as_text(cell)) for heading, cell in zip(headings, row[1], strict=False) if cell != ""]
    worded = all(not is_number(split_price(text)[0]) or wording_of(text).basis.count for _, text in cells)
    return bool(cells) and worded and not any(heading.meaning in ("code", "name", "item") for heading, _ in cells)


def _heading_texts(above: Row | None, top: Row) -> list[str]:
    """With the row above, if that heads some of the columns and is not a title."""
    texts = [as_text(cell) for cell in top[1]]
    if not above or above[0] != top[0] - 1 or above[1][0] != "":
        return texts
    upper = [as_text(cell) for cell in above[1]]
    if not any(heading.meaning in (*RATES, "doubtful") for heading in headings_of(upper)):
        return texts
    return [f"{first} {second}".strip() for first, second in zip_longest(upper, texts, fillvalue="")]


def tables_in(grid: CellTable, where: str) -> Iterator[ListTable]:
    """Each row of headings starts a table, so a list may repeat them on every page, or change them."""
    rows = grid.rows
    tops = [place for place, row in enumerate(rows) if is_heading_row(row[1])]
    for top, end in pairwise([*tops, len(rows)]):
        texts, body = _heading_texts(rows[top - 1] if top == tops[0] > 0 else None, rows[top]), rows[top + 1 : end]
        if body and _is_units_row(body[0], headings_of(texts)):
            texts = [f"{text} {as_text(unit)}".strip() for text, unit in zip_longest(texts, body[0][1], fillvalue="")]
            body = body[1:]
        if not grid.separator:
            texts += [""] * (max((len(cells) for _, cells in body), default=0) - len(texts))
        yield ListTable(where, grid, rows[: tops[0]], headings_of(texts), body)


def _has_figures(values: Sequence[str]) -> bool:
    return any(is_number(figure) and not wording_of(words).words for figure, words in map(split_price, values))


def _chosen(table: ListTable, candidates: Sequence[Heading]) -> Heading:
    """Of the columns with one meaning, the one that is read."""
    readable = [each for each in candidates if not each.fault]
    # A daily rate or a price with tax may stand beside the one that we need. Other terms may not.
    for each in candidates:
        beside = readable and (each.wording.with_tax or each.wording.other_period or each.rank > readable[0].rank)
        if each.fault and not beside:
            raise DoubtfulColumn(table.where, each, each.fault)
    best, *others = sorted(readable, key=lambda each: each.rank)
    is_plain_sale = best.meaning != "sale" or best.rank == 0
    if others and (others[0].rank == best.rank or not is_plain_sale) and best.meaning != "name":
        fault = f"it and {best.title} could each be the {best.meaning}. Remove one"
        raise DoubtfulColumn(table.where, others[0], fault)
    return best


def _settle_p(table: ListTable, heading: Heading) -> Heading:
    """'(p/wk)' over 4 is pence, and 'p/w' over 0.04 is per week. Anything between is refused."""
    cells = [split_price(value) for value in table.values(heading)]
    figures = [number(figure, ".") for figure, _ in cells if is_number(figure)]
    in_brackets = bool(re.search(r"[(\[] *p */", heading.text, re.IGNORECASE))
    if heading.wording.currency or any(wording_of(words).currency for _, words in cells):
        pence = False
    elif in_brackets and all(figure >= 1 for figure in figures):
        pence = True
    elif not in_brackets and any(figure < 1 for figure in figures):
        pence = False
    else:
        raise DoubtfulColumn(table.where, heading, "'p/' could mean 'pence' or 'per'. Write 'pence per' or '£ per'")
    return replace(heading, wording=replace(heading.wording, pence=pence, doubtful_p=False))


@dataclass(frozen=True)
class Columns:
    read: Mapping[str, Heading]  # by meaning
    lengths: Sequence[Heading]
    pers: Sequence[Heading]
    ignored: Sequence[Heading]
    unknown_figures: Sequence[Heading]  # ignored too, and harmless only while every row says all that it must
    mark: str | None


def _check_ignorable(table: ListTable, heading: Heading, read: Mapping[str, Heading]) -> None:
    values = table.values(heading)
    if heading.meaning == "doubtful":
        is_risky = set(values) != {"1"}
    else:
        shows_money = any(is_number(split_price(each)[0]) and re.search("[£€$%]", each) for each in values)
        is_a_measure = all(lengths_in(each)[0] or _is_a_basis(each) for each in values)
        could_be_a_price = _has_figures(values) and ("sale" in read) != ("hire" in read)
        is_risky = shows_money or is_a_measure or could_be_a_price
    if is_risky:
        raise DoubtfulColumn(table.where, heading)


def _is_a_basis(text: str) -> bool:
    wording = per_wording(text)
    return not is_number(text) and wording.basis.is_known and wording != Wording()


def _check_bare_headings(table: ListTable, read: Mapping[str, Heading]) -> None:
    """'Price' and 'Qty' each have a second meaning."""
    titles = " ".join([table.grid.sheet, *(as_text(cell) for _, cells in table.titles for cell in cells)]).casefold()
    if (sale := read.get("sale")) and sale.rank == 2 and "hire" not in read:
        # A firm's name is not a statement about its prices.
        titles = re.sub(r"\b(hire|rental) (ltd|limited|co|company|services)\b", "", titles)
        if re.search(r"\b(hire|rental|week|weekly)\b", titles):
            raise DoubtfulColumn(table.where, sale, "it could be for sale or for hire. Head it 'Sale' or 'Weekly hire'")
    if (count := read.get("quantity")) and count.rank == 2 and read.keys() & {"sale", "hire"}:
        values = set(table.values(count))
        if values <= _USUAL_PACKS and values - {"1"}:
            fault = "it could be the stock, or how many a price is for. Head it 'In stock' or 'Per'"
            raise DoubtfulColumn(table.where, count, fault)


def columns_of(table: ListTable, ignore: Collection[str]) -> Columns:
    """`ignore` holds the headings that the user has chosen to do without, or the places from 1 of those with none."""
    wanted = {text.casefold() for text in ignore}
    headings = [
        replace(each, meaning="harmless", left_out=True)
        if (each.text or str(each.place + 1)).casefold() in wanted
        else each
        for each in table.headings
        if any(table.text(row, each) for row in table.rows)
    ]
    read = {
        meaning: _chosen(table, candidates)
        for meaning in ("code", "item", "name", "currency", "quantity", *RATES)
        if (candidates := [each for each in headings if each.meaning == meaning])
    }
    read |= {name: _settle_p(table, each) for name, each in read.items() if each.wording.doubtful_p}
    _check_bare_headings(table, read)
    if (count := read.get("quantity")) and count.rank == 2 and set(table.values(count)) == {"1"}:
        del read["quantity"]  # it says that each price is for one
    lengths, pers = ([each for each in headings if each.meaning == meaning] for meaning in ("length", "per"))
    places = {each.place for each in (*read.values(), *lengths, *pers)}
    ignored = [each for each in headings if each.place not in places]
    unknown = [each for each in ignored if each.meaning in ("unknown", "doubtful") and table.values(each)]
    for heading in unknown:
        _check_ignorable(table, heading, read)
    figures = [each for each in unknown if each.meaning == "unknown" and _has_figures(table.values(each))]
    prices = (split_price(table.cell(row, read.get(name)))[0] for row in table.rows for name in RATES)
    return Columns(read, lengths, pers, ignored, figures, decimal_mark(prices, table.grid.separator))


def unheeded(remark: str, heeded: Sequence[Wording]) -> str:
    """What a title or a remark says of the prices that the headings and the rows do not, or nothing."""
    for found in _SAYS_UNITS.finditer(remark.casefold()):
        said = wording_of(found[0])
        in_pence = said.pence and any(each.pence for each in heeded)
        counted = said.basis.count and any(each.basis.count == said.basis.count for each in heeded)
        measured = said.basis.unit and any(each.basis.unit == said.basis.unit for each in heeded)
        packed = said.words[1:] and any(each.basis.unit == said.words[1] for each in heeded)
        if not (in_pence or counted or measured or packed):
            return found[0]
    return ""
