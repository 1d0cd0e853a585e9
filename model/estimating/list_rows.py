"""Reads the rows of one table of a firm's list, and matches each to an item of ours."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from ..catalogue import Item
from ..errors import InputError
from ..tables import as_text, is_number, number
from .lengths import LONGEST, is_section, lengths_in, one_length, read_length
from .list_tables import Columns, DoubtfulColumn, ListTable, Row, is_remark, unheeded
from .matching import Matcher, has_lengths, rates_as
from .rates import NO_PRICE, Basis, Rate, Wording, are_by_measure, currency_named, per_wording, read_price, wording_of
from .yard import RATES, StockItem

# No loose gear is longer, so a bare whole number above this is in feet.
_LONGEST_IN_METRES = 8
_TOTAL = re.compile(r"(sub|grand)?[ -]?totals?:?")
_PER_IN_NAME = re.compile(r"(?:\bper\b|/(?= ?(?:ft|m|100)\b)|\b(?:pack|box|bag|bundle) of\b|\beach\b)[^)\]]*", re.I)


@dataclass(frozen=True)
class Entry:
    where: str
    sheet: str
    row: StockItem
    by_name: bool  # matched by its words, and not by our code


@dataclass
class RowReader:
    table: ListTable
    columns: Columns
    matcher: Matcher
    currencies: set[str] = field(default_factory=set)
    skipped: list[int] = field(default_factory=list)
    _heeded: list[Wording] = field(default_factory=list)
    _section: str = ""

    def entries(self) -> Iterator[Entry]:
        table, remarks = self.table, list(self.table.titles)
        self._section = table.grid.sheet
        self._heeded += [heading.wording for heading in table.headings]
        for row in table.rows:
            where = f"{table.where}: row {row[0]}"
            try:
                entry = self._entry(row, where)
            except ValueError as error:
                raise InputError(f"{where}: {error}.") from None
            if entry:
                yield entry
            else:
                remarks.append(row)
                self.skipped.append(row[0])
        for line, cells in remarks:
            if said := unheeded(" ".join(map(as_text, cells)), self._heeded):
                raise InputError(
                    f"{table.where}: row {line}: says '{said}', which the headings do not. "
                    "Put it in the heading of each column that it applies to, or remove it."
                )

    def _entry(self, row: Row, where: str) -> Entry | None:
        """None for a row that is not an item."""
        table, read = self.table, self.columns.read
        code, name = (table.text(row, read.get(meaning)) for meaning in ("code", "name"))
        if any(_TOTAL.fullmatch(text.casefold()) for text in (code, name, as_text(row[1][0]))):
            return None
        coded = self.matcher.by_code(table.text(row, read.get("item")) or code)
        if is_remark(row) and not coded and not any(table.text(row, read.get(each)) for each in RATES):
            self._section = code or name or self._section
            return None
        if table.grid.separator and any(each != "" for each in row[1][len(table.headings) :]):
            raise ValueError("has more values than there are headings. Put quotation marks round a value's comma")
        rates, words = self._rates(row, name or code)
        if not (code or name or coded):
            if rates:
                raise ValueError("has a price but no code or name. Give one, or remove the row")
            return None
        item, length, doubt = self._identify(row, coded, words, rates)
        rates = rates_as(item, rates) if item and not coded else rates
        stock = StockItem(
            code=code, name=name, item=item.code if item else "", length=length, quantity=self._quantity(row)
        )
        return Entry(where, table.grid.sheet, stock.model_copy(update={**rates, "doubt": doubt}), not coded)

    def _rates(self, row: Row, name: str) -> tuple[dict[str, Rate], str]:
        """And the name without what it says of them, as in 'Tube, per ft'."""
        table, columns = self.table, self.columns
        said = [per_wording(table.text(row, heading)) for heading in columns.pers]
        if found := _PER_IN_NAME.search(name):
            said.append(per_wording(found[0].removeprefix("/")))
            name = name.replace(found[0], " ")
        if currency := table.text(row, columns.read.get("currency")):
            said.append(replace(wording_of(currency), currency=currency_named(currency) or currency))
        rates = {}
        for key in RATES:
            heading = columns.read.get(key)
            if heading and (price := read_price(table.cell(row, heading), columns.mark, table.suffix(row, heading))):
                rates[key] = self._rate(key, *price, [heading.wording, *said])
                said_here = [heading.wording, price[1], *said]
                self._heeded += said_here
                self._check_remarks(row, said_here)
        return rates, name

    def _rate(self, key: str, amount: float, own: Wording, others: list[Wording]) -> Rate:
        every, basis = [own, *others], Basis()
        self.currencies |= {each.currency for each in every if each.currency}
        for each in every:
            basis = basis.joined(each.basis)
        if basis.count not in (None, 1) and Basis(None, "each") in (own.basis, others[0].basis):
            raise ValueError(f"its price is said to be both each and {basis}. Keep one")
        weeks = {each.weeks for each in every if each.weeks}
        if own.with_tax:
            raise ValueError("its price includes tax, which the quote adds. Give it before tax")
        if key == "hire" and (len(weeks) > 1 or any(each.other_period for each in every)):
            raise ValueError("its hire is not for one fixed number of weeks. Give it by the week")
        has_period = weeks or any(each.other_period for each in every)
        if key == "sale" and has_period and (own.weeks or own.other_period or "hire" not in self.columns.read):
            raise ValueError("a price by the week or the day is for hire. Put it under 'Weekly hire'")
        in_pence = own.pence or (any(each.pence for each in others) and not own.currency)
        period = weeks.pop() if weeks and key == "hire" else 1
        return Rate(amount / (100 if in_pence else 1) / period, basis)

    def _check_remarks(self, row: Row, heeded: list[Wording]) -> None:
        for heading in self.columns.ignored:
            if not heading.left_out and (said := unheeded(self.table.text(row, heading), heeded)):
                fault = f"in row {row[0]} it says '{said}', which could change the price. Put that in a column 'Per'"
                raise DoubtfulColumn(self.table.where, heading, fault, may_rename=False)

    def _lengths(self, row: Row) -> tuple[list[float], list[str], str]:
        """Those in its columns, what else they hold, and why that is not a length."""
        lengths, others, fault = [], [], ""
        for heading in self.columns.lengths:
            if (text := self.table.text(row, heading)).casefold() in NO_PRICE | {"0"}:
                continue
            text += self.table.suffix(row, heading)
            try:
                if is_section(text) and "size" in heading.wording.words:
                    others.append(text)
                    continue
                lengths.append(read_length(text, heading.length_unit or "m"))
                if not heading.length_unit and text.isdecimal() and self._looks_like_feet(heading.place):
                    raise ValueError(f"'{text}' could be in feet or in metres. Put the unit in the heading")
            except ValueError as error:
                others.append(text)
                fault = str(error)
        return lengths, others, fault

    def _looks_like_feet(self, place: int) -> bool:
        cells = [
            as_text(cells[place]) for _, cells in self.table.rows if place < len(cells) and is_number(cells[place])
        ]
        return all(map(str.isdecimal, cells)) and any(_LONGEST_IN_METRES < int(cell) <= 21 for cell in cells)

    def _identify(
        self, row: Row, coded: Item | None, name: str, rates: dict[str, Rate]
    ) -> tuple[Item | None, float | None, str]:
        """Its item, its length, and why it has no item."""
        if coded and not has_lengths(coded):
            return coded, None, ""
        lengths, others, fault = self._lengths(row)
        in_name, words = lengths_in(name)
        try:
            length = one_length([*lengths, *in_name])
        except ValueError as error:
            length, fault = None, str(error)
        if length and length > LONGEST:
            length, fault = None, f"is over {LONGEST:g} m long. Correct it"
        item, doubt = coded, ""
        if not coded:
            measured = are_by_measure(rates.values())
            # A row that gives only a length is of the kind that its section or its sheet names.
            words = words if re.search(r"[^\W\d]", words) else f"{words} {self._section}"
            item, doubt = self.matcher.by_name(words, length or (1.0 if fault else None), measured=measured)
            if others and not any(is_number(each) or lengths_in(each)[0] for each in others):
                # A size that is no length, such as 48.3 mm or 'large', is part of the name.
                (item, doubt), fault = self.matcher.by_name(" ".join([words, *others]), length, measured=measured), ""
        if item and fault:
            raise ValueError(fault)
        if item and has_lengths(item) and length is None and rates and self.columns.unknown_figures:
            raise DoubtfulColumn(self.table.where, self.columns.unknown_figures[0])
        return item, length, doubt

    def _quantity(self, row: Row) -> float | None:
        cell = self.table.cell(row, self.columns.read.get("quantity"))
        if as_text(cell).casefold() in NO_PRICE:
            return None
        # Gear is counted in whole pieces, so 1,250 and 1.250 are both thousands.
        whole = isinstance(cell, str) and re.fullmatch(r"[1-9]\d{0,2}([.,]\d{3})+", cell)
        count = number(re.sub("[.,]", "", whole[0]) if whole else cell, ".") if is_number(cell) else -1
        if not 0 <= count <= 1e9:
            raise ValueError(f"'{as_text(cell)}' is not a quantity. Give how many the yard has, or leave it empty")
        return count
