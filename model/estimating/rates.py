"""A price with what it is for, and the words in which lists say that: pence, per 100, per foot, per week."""

import math
import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from functools import lru_cache

from ..catalogue import FOOT
from ..tables import NO_VALUE, Cell, as_text, is_number, number
from .gear import GearLine

NO_PRICE = NO_VALUE | {"poa", "p.o.a.", "p.o.a", "por", "tbc", "tba", "on request", "call"}
_FREE = re.compile(r"free|foc|f\.o\.c\.?|nil|[£€$] *-+|-+ *[£€$]")
_CURRENCIES = {
    "£": "£|gbp|pounds?|sterling",
    "€": "€|eur|euros?",
    "$": r"(?:us|au?|nz|ca?)? ?\$|usd|aud|nzd|cad|sgd|dollars?",
    "zł": "zł|pln",
    "kr": "kr|sek|nok|dkk",
    **{code.upper(): code for code in ("chf", "czk", "huf", "ron", "bgn", "aed", "sar", "qar", "zar", "inr")},
}
_UNITS = {
    "each": r"each|ea|no|nr|pcs?|pce|pieces?|items?|units?|parts?|lengths?|off",
    "m²": r"m2|sqm|sq m|square met(?:re|er)s?",
    "m": r"(?:lin |linear |running )?(?:m|met(?:re|er)s?|mtrs?)|lm",
    "ft": r"(?:lin |linear |running )?(?:ft|foot|feet)(?: run)?|lf",
    "t": r"t|te|tonnes?",
    "kg": r"kgs?|kilos?",
}
_COUNTS = {"pair": 2, "dozen": 12, "doz": 12, "hundred": 100, "thousand": 1000}
_ANY_UNIT, _COUNT = "|".join(_UNITS.values()), rf"[1-9]\d*|{'|'.join(_COUNTS)}"
_WEEK = r"weeks?|wks?"
_PERIOD = re.compile(
    rf"\b(?:(?:per |a |for )?(?P<weeks>[1-9]\d?) (?:{_WEEK}|weekly)|per w|(?:per |a )?(?:{_WEEK})|weekly|wkly|p ?w"
    r"|(?P<other>(?:per )?(?:\d+ )?(?:days?|daily|months?|monthly|mths?|pcm|years?|annum|hours?|hourly|hr)))\b"
)
_BASIS = re.compile(
    rf"\b(?:per |(?:per )?(?:pack|box|bag|bundle) (?:of )?(?=\d))"
    rf"(?:(?P<count>{_COUNT})\b ?)?(?P<unit>(?:{_ANY_UNIT})\b)?"
    r"(?(count)|(?(unit)|(?!)))"  # at least one of the two
    r"|\b(?P<each>each|ea)\b"
)
_TAX = re.compile(
    r"\b(?:(?P<with>inc|incl|including|inclusive of|with)|ex|exc|excl|excluding|before|plus|net of) (?:vat|tax)\b"
)
_P_SLASH = re.compile(r"\bp ?/ ?(?=\w)", re.IGNORECASE)
_AMOUNT = re.compile(r"[-+]?[\d.,](?:[\d.,'’]|[ ](?=\d{3}))*(?:e[-+]?\d+)?")


@dataclass(frozen=True)
class Basis:
    """So many of a unit. With no unit, it is the one in which the gear list counts the item."""

    count: int | None = None
    unit: str = ""  # a key of _UNITS, or a word that we do not know, such as "roll"

    def __str__(self) -> str:
        if self.count in (None, 1):
            return {"": "", "each": "each"}.get(self.unit, f"per {self.unit}")
        return f"per {self.count} {'' if self.unit == 'each' else self.unit}".strip()

    @property
    def is_known(self) -> bool:
        return not self.unit or self.unit in _UNITS

    def joined(self, other: "Basis") -> "Basis":
        """As a heading's 'per 100' and a row's 'ft' make 'per 100 ft'. Raises ValueError if they disagree."""
        counts, units = {self.count, other.count} - {None}, {self.unit, other.unit} - {""}
        if len(counts) > 1 or len(units) > 1:
            raise ValueError(f"its price is said to be both {self or 'each'} and {other or 'each'}. Keep one")
        return Basis(self.count or other.count, self.unit or other.unit)


UNSAID = Basis()


@dataclass(frozen=True)
class Rate:
    amount: float
    basis: Basis = UNSAID

    def __str__(self) -> str:
        """Never with three decimals, which might be taken for thousands."""
        figure = f"{self.amount:.8f}".rstrip("0")
        decimals = len(figure.partition(".")[2])
        return f"{self.amount:.{4 if decimals == 3 else max(decimals, 2)}f} {self.basis}".strip()

    def equals(self, other: "Rate") -> bool:
        """However each is worded."""
        first, second = (rate.amount / (rate.basis.count or 1) for rate in (self, other))
        return math.isclose(first, second) and (self.basis.unit or "each") == (other.basis.unit or "each")

    def for_one(self, line: GearLine) -> float | None:
        """Of one unit of the line. None if the line cannot be measured as this rate is."""
        metres = 1.0 if line.unit == "m" else line.length
        measures = {
            "": 1.0,
            "m": metres,
            "ft": metres and metres / FOOT,
            "kg": line.unit_mass,
            "t": line.unit_mass / 1000,
            line.unit: 1.0,
        }
        measure = measures.get(self.basis.unit)
        return self.amount * measure / (self.basis.count or 1) if measure else None


def are_by_measure(rates: Collection[Rate]) -> bool:
    """Whether they are all by length or by weight, and so serve for any length."""
    return bool(rates) and all(rate.basis.unit in ("m", "ft", "kg", "t") for rate in rates)


@dataclass(frozen=True)
class Wording:
    """What a heading or a cell says about a price."""

    currency: str = ""
    pence: bool = False  # or cents
    doubtful_p: bool = False  # "p/wk" is pence a week to some, and just per week to others
    basis: Basis = UNSAID
    weeks: int | None = None
    other_period: str = ""  # one that is no fixed number of charged weeks
    with_tax: bool = False
    words: tuple[str, ...] = ()  # all the rest


def _plain(text: str) -> str:
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text).casefold().replace("²", "2")
    text = re.sub(r"(?<=\d),(?=000\b)", "", text).replace("/", " per ")
    text = re.sub(r"\+ ?(?=vat|tax)", " plus ", text)
    text = re.sub(
        r"(weekly|hire|sale|stock|item|per)(?=hire|price|rate|code|length|per|week|gbp|eur|usd)", r"\1 ", text
    )
    return " ".join(re.findall(r"m2\b|[^\W\d_]+|\d+(?:\.\d+)?|[£€$%¢#'\"]", text))


def _take(pattern: re.Pattern[str] | str, text: str) -> tuple[re.Match[str] | None, str]:
    found = re.search(pattern, text)
    return found, " ".join(f"{text[: found.start()]} {text[found.end() :]}".split()) if found else text


def _basis(found: re.Match[str]) -> Basis:
    unit = next((name for name, form in _UNITS.items() if re.fullmatch(form, found["unit"] or found["each"] or "")), "")
    count = found["count"]
    return Basis((_COUNTS.get(count) or int(count)) if count else None, unit)


@lru_cache(maxsize=1024)
def wording_of(text: str) -> Wording:
    doubtful_p = bool(_P_SLASH.search(text))
    rest, currency, basis = _plain(_P_SLASH.sub(" per ", text)), "", Basis()
    tax, rest = _take(_TAX, rest)
    pence, rest = _take(r"\b(?:in )?(?:p(?! w\b)|pence|pennies|c|cts?|cents?)\b|¢", rest)
    period, rest = _take(_PERIOD, rest)
    if period and not (period["weeks"] or period["other"]):
        # As in "Weekly hire (£/wk)".
        again, without = _take(_PERIOD, rest)
        period, rest = (again, without) if again else (period, rest)
    for sign, form in _CURRENCIES.items():
        if not currency and re.search(pattern := rf"(?<!\S)(?:in )?(?:{form})(?!\S)", rest):
            currency, rest = sign, " ".join(re.sub(pattern, "", rest).split())
    if found := _BASIS.search(rest):
        basis, rest = _basis(found), _take(_BASIS, rest)[1]
    weeks = int(period["weeks"] or 1) if period and not period["other"] else None
    other = period["other"] or "" if period else ""
    return Wording(currency, bool(pence), doubtful_p, basis, weeks, other, bool(tax and tax["with"]), (*rest.split(),))


def currency_named(text: str) -> str:
    """Its usual sign, or nothing if we do not know it."""
    wording = wording_of(text)
    return "" if wording.words else wording.currency


def per_wording(text: str) -> Wording:
    """Of a cell that says what a price is for: 'each', '100', 'per ft', 'm/week' or 'roll'."""
    if text.casefold() in NO_VALUE:
        return Wording()
    wording = wording_of(text)
    if wording.words or wording.pence:
        wording = wording_of(f"per {text}")
    if wording.words or wording.pence or wording.doubtful_p:
        return Wording(basis=Basis(None, " ".join(text.casefold().removeprefix("per ").split())))
    return wording


def split_price(cell: Cell) -> tuple[Cell, str]:
    """A cell's figure, and the words and signs round it."""
    if not isinstance(cell, str):
        return cell, ""
    if _FREE.fullmatch(cell.casefold()):
        return 0.0, re.sub("[^£€$]", "", cell)
    text = re.sub(r"^-\s*([£€$])\s*", r"\1-", re.sub(r"(?i)^kr\.", "kr ", cell))
    found = _AMOUNT.search(text)
    if not found or "(" in text[: found.start()]:  # accountants put a negative amount in brackets
        return cell, ""
    return found[0], f"{text[: found.start()]} {text[found.end() :]}".strip()


def read_price(cell: Cell, mark: str | None, suffix: str = "") -> tuple[float, Wording] | None:
    """None for no price. Raises ValueError with a sentence that says what is wrong."""
    if as_text(cell).casefold() in NO_PRICE:
        return None
    if as_text(cell).startswith("="):
        raise ValueError("holds a formula with no saved result. Open the workbook in a spreadsheet, and save it")
    figure, words = split_price(cell)
    wording = wording_of(words or suffix)
    if wording.doubtful_p:
        # Straight after a figure, p is pence.
        wording = replace(wording, pence=not wording.currency, doubtful_p=False)
    try:
        amount = number(figure, mark) if is_number(figure) and not wording.words else -1.0
    except ValueError as error:
        raise ValueError(f"{error}. Write the price with two decimals, or with four") from None
    if amount < 0:
        shown = f"{as_text(cell)}{suffix}"
        raise ValueError(f"'{shown}' is not a price. Give a number that is not negative, or leave it empty")
    return amount, wording


def read_rate(text: str) -> Rate | None:
    """One rate as it is typed, such as '4p' or '1.85 per ft'. Raises ValueError."""
    figure, per, unit = text.partition(" per ")
    basis = per_wording(unit).basis if per else Basis()
    if not (price := read_price(figure.strip() if not basis.is_known else text.strip(), None)):
        return None
    amount, wording = price
    if wording.other_period or wording.with_tax:
        raise ValueError(f"'{text}' must be before tax, and a hire rate must be by the week")
    amount /= (100 if wording.pence else 1) * (wording.weeks or 1)
    return Rate(amount, wording.basis if basis.is_known else basis)
