"""A firm's yard: its own codes, names, stock lengths, quantities and prices, each matched to an item of ours."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import combinations
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainSerializer, PlainValidator

from ..catalogue import USED, Board, Item, shipped_catalogue
from ..keys import LowerCase, Number, Table
from ..scheme import Scheme
from ..scheme.catalogues import whole_catalogue
from ..scheme.project import Label
from .gear import GearLine
from .lengths import LONGEST, ROUNDING, SAME_LENGTH, Units, is_whole_feet, length_text, lengths_in, read_length
from .rates import Rate, read_rate

RATES = ("sale", "hire", "erection", "dismantling")


def _rate(value: Any) -> Rate | None:
    if value is None or isinstance(value, Rate):
        return value
    if type(value) not in (str, int, float):
        raise ValueError('must be a price, such as 3.25 or "1.85 per ft"')
    return read_rate(value if isinstance(value, str) else f"{value:.8f}")


def _length(value: Any) -> Any:
    return read_length(value) if isinstance(value, str) else value


_Rate = Annotated[Rate | None, PlainValidator(_rate), PlainSerializer(lambda rate: rate and str(rate))]


class StockItem(Table):
    """One row of the firm's list."""

    code: Label = ""
    name: str = ""
    item: str = ""  # its code in our catalogue; empty if it is not matched
    length: Annotated[Annotated[Number, Field(gt=0, le=LONGEST)] | None, BeforeValidator(_length)] = None
    quantity: Annotated[Number, Field(ge=0, le=1e9)] | None = None  # None is held, but not counted
    sale: _Rate = None
    hire: _Rate = None  # for a week
    erection: _Rate = None
    dismantling: _Rate = None
    settled: bool = False  # the user chose its item, or chose to leave it out
    doubt: str = ""  # why it is not matched

    @property
    def label(self) -> str:
        return " ".join(filter(None, (self.code, self.name)))

    @property
    def rates(self) -> dict[str, Rate]:
        return {name: rate for name in RATES if (rate := getattr(self, name))}

    @property
    def is_unsettled(self) -> bool:
        return not (self.item or self.settled)

    def disagrees_with(self, other: "StockItem") -> bool:
        pairs = ((getattr(self, name), getattr(other, name)) for name in RATES)
        return any(own and its and not own.equals(its) for own, its in pairs)


def some_of(names: Sequence[str], most: int = 6) -> str:
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def named_with_length(name: str, length: float | None, units: Units | None, item: Item | None = None) -> str:
    """Such as '21 ft steel tube'."""
    if length is None or lengths_in(name)[0]:
        return name
    # The user's own words are left as they were typed.
    is_ours = any(name == each.name for each in shipped_catalogue().items.values())
    return f"{length_text(length, units, item)} {name[0].lower() + name[1:] if is_ours else name}"


class Yard(Table):
    format: Literal[1] = 1
    name: str = ""
    units: Annotated[Units, LowerCase] | None = None  # in which lengths are given where a name has none
    currency: str = ""
    stock: tuple[StockItem, ...] = ()
    # Of the list that it has just been read from: what was ignored, and how anything doubtful was taken.
    notes: tuple[str, ...] = Field(default=(), exclude=True)
    # A list of prices alone does not say that the firm lacks what it leaves out.
    prices_only: bool = Field(default=False, exclude=True)

    @cached_property
    def _by_item(self) -> Mapping[str, Sequence[StockItem]]:
        rows = defaultdict(list)
        for row in self.stock:
            rows[row.item.casefold()].append(row)
        return rows

    def with_stock(self, stock: Iterable[StockItem]) -> "Yard":
        """Not `model_copy`, which would keep the index of the old rows."""
        return Yard.model_validate({name: getattr(self, name) for name in Yard.model_fields} | {"stock": (*stock,)})

    @property
    def is_priced(self) -> bool:
        return any(row.item and (row.sale or row.hire) for row in self.stock)

    @property
    def unsettled(self) -> list[StockItem]:
        return [row for row in self.stock if row.is_unsettled]

    @property
    def reading_remarks(self) -> list[str]:
        """All that the user should know of how a list was read."""
        names = [f"'{row.label}'" for row in self.unsettled]
        return [*self.notes, f"Not matched to an item: {some_of(names)}."] if names else list(self.notes)

    def rows_of(self, item: Item) -> Sequence[StockItem]:
        """Tube that a scheme takes to be used is the yard's ordinary tube, unless that has rows of its own."""
        code = item.code.casefold()
        return self._by_item.get(code) or self._by_item.get(code.removesuffix(USED), ())

    def rows_for(self, line: GearLine) -> list[StockItem]:
        """Those of about the line's length, the nearest first, and then those that are for any length."""

        def misfit(row: StockItem) -> float:
            return SAME_LENGTH if row.length is None else abs(row.length - (line.length or row.length))

        return sorted((row for row in self.rows_of(line.item) if misfit(row) <= SAME_LENGTH), key=misfit)

    def rates_for(self, line: GearLine) -> dict[str, Rate]:
        """By the names in RATES. A row for every length must say whether it is for a piece or for a metre."""
        rates: dict[str, Rate] = {}
        for row in reversed(self.rows_for(line)):
            any_length = row.length is None and line.length is not None
            rates |= {name: rate for name, rate in row.rates.items() if rate.basis.unit or not any_length}
        return rates

    def clashes(self) -> Iterator[tuple[StockItem, StockItem]]:
        """Pairs of rows that give one item two prices."""
        for code, rows in self._by_item.items():
            for first, second in combinations(rows if code else (), 2):
                if abs((first.length or 0) - (second.length or 0)) <= ROUNDING and first.disagrees_with(second):
                    yield first, second


def laid_out_as(length: float, item: Item) -> float | None:
    """The catalogue's own length that the yard's is another name for. A 13 ft board is 3.9 m long."""
    nominal = SAME_LENGTH if isinstance(item, Board) and not item.modular and is_whole_feet(length) else ROUNDING
    return next((each for each in item.stock if -ROUNDING <= length - each <= nominal), None)


def _held_lengths(rows: Sequence[StockItem], item: Item) -> list[float]:
    """Empty if the yard sets no limit: it has none of the item, or has it in any length."""
    held = [row.length for row in rows if row.quantity != 0]
    if None in held or not item.stock:
        return []
    known = {length: laid_out_as(length, item) for length in held if length}
    if item.modular or all(known.values()):
        return sorted({each for each in known.values() if each})
    # A metric yard's 6.4 m tube is not our 21 ft one. Only a nominal length gives way to the true one.
    return sorted({each if each and length - each > ROUNDING else length for length, each in known.items()})


def stock_lengths(yard: Yard, scheme: Scheme) -> dict[str, list[float]]:
    """What a scheme records as its `stock_lengths`, to be laid out from this yard."""
    items = whole_catalogue(scheme).items.values()
    return {item.code: lengths for item in items if (lengths := _held_lengths(yard.rows_of(item), item))}


def record_lengths(table: dict[str, Any], yard: Yard, scheme: Scheme) -> None:
    """Put them in the scheme's plain table, in place of any that it had."""
    if lengths := stock_lengths(yard, scheme):
        table["stock_lengths"] = lengths
    else:
        table.pop("stock_lengths", None)
