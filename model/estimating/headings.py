"""What each column of a firm's list holds, from its heading."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from ..tables import Cell, as_text, is_number
from .lengths import unit_named
from .rates import Wording, wording_of
from .yard import RATES

Meaning = Literal[
    "code",
    "item",  # our code, beside the firm's own
    "name",
    "length",
    "per",
    "currency",
    "quantity",
    "sale",
    "hire",
    "erection",
    "dismantling",
    "harmless",  # known, and of no effect on a price
    "doubtful",  # not understood, and about money or measures
    "unknown",
]

_THING = "(?:item|stock|product|prod|part|article|art|our|catalogue|cat|equipment|material)"
_COUNT = "(?:qty|quantity|count|number|no)"
# The first that fits gives the meaning, and the rank among columns of that meaning: the lowest is read.
_PLAIN: tuple[tuple[Meaning, int, str], ...] = (
    ("item", 0, "(?:catalogue|kentledge) (?:code|item)"),
    ("code", 0, f"(?:{_THING} )?code|sku"),
    ("code", 1, f"{_THING} (?:no|nr|number|#|ref|reference|id)"),
    ("code", 2, "ref|reference|id"),
    ("name", 0, f"(?:{_THING} )?(?:description|desc|name)"),
    ("name", 1, "items?|products?|article|equipment|gear|material|component|part|details?"),
    ("per", 0, "per|units?|uom|u per m|unit of (?:measure|sale)|basis|(?:hire |charge )?period"),
    ("per", 0, "(?:price|rate) (?:unit|basis|per)|(?:priced|sold) (?:per|by)"),
    ("currency", 0, "currency|ccy|curr"),
    ("quantity", 0, f"(?:{_COUNT} |stock )?(?:available|avail|free|in (?:the )?yard|on hand)(?: stock| {_COUNT})?"),
    (
        "quantity",
        1,
        f"(?:{_COUNT} )?(?:in stock|stock|held|holding)(?: {_COUNT}| level| held)?|yard (?:stock|{_COUNT})",
    ),
    ("quantity", 2, f"(?:total )?(?:{_COUNT} )?owned|qty|quantity|count|fleet"),
    (
        "harmless",
        0,
        r"(?:notes?|comments?|remarks?)\b.*|.*\b(?:weight|mass|wt|kgs?|supplier|barcode|ean|date|updated)\b(?!.*(?:price|cost|rate)).*",
    ),
    (
        "harmless",
        0,
        f"(?:{_COUNT} )?(?:(?:out )?on (?:hire|site|order)|hired(?: out)?|out|allocated|damaged)(?: {_COUNT})?",
    ),
    (
        "harmless",
        0,
        "(?:re ?order|min|max|minimum|maximum) (?:level|stock)|(?:stock|total|replacement) (?:value|cost|price)",
    ),
    (
        "harmless",
        0,
        "(?:vat|tax)(?: %| rate| code| rate %)?|no|#|line|row|page|bin|bay|aisle|rack|location|depot|source",
    ),
)
_MONEY = "price|prices|cost|costs|rate|rates|charge|charges"
_PRICES: tuple[tuple[Meaning, int, str], ...] = (
    ("erection", 0, "erect|erection|erecting"),
    ("dismantling", 0, "dismantle|dismantling|strike|striking|strip"),
    ("hire", 0, "hire|rental|rent"),
    ("sale", 0, "sale|sales"),
    ("sale", 1, "sell|selling|buy|purchase"),
    ("sale", 2, "price|prices|cost|costs"),
)
_FILLER = re.compile(
    rf"{_MONEY}|unit|net|nett|list|trade|our|standard|std|current|new|to|for|of|from|labour|labor|20\d\d"
    "|jan|feb|mar|apr|may|jun|jul|aug|sept?|oct|nov|dec|(?:jan|febr)uary|march|april|june|july|august|[a-z]+ber"
)
_DOUBTFUL = re.compile(
    rf"\b(?:{_MONEY}|%|per|disc|discount|rebate|off|less|surcharge|uplift|mark ?up|margin|factor|multiplier|labou?r|fee"
    r"|pack|box|bundle|lot|batch|min|minimum|moq|carriage|delivery|gross|net|amount|length|size|ft|feet|metres)\b|%"
)


@dataclass(frozen=True)
class Heading:
    place: int
    text: str
    meaning: Meaning
    rank: int = 0
    wording: Wording = field(default_factory=Wording)
    length_unit: str = ""
    fault: str = ""  # why a column of prices cannot be read
    left_out: bool = False  # at the user's word, whatever it holds

    @property
    def title(self) -> str:
        return f"'{' '.join(self.text.split())}'" if self.text else f"number {self.place + 1}"


def _as_length(heading: Heading) -> Heading | None:
    words = [word for word in heading.wording.words if word not in ("stock", "nominal", "in")]
    named = [word for word in words if word in ("length", "len", "lg", "lgth", "size")]
    units = list({unit_named(word) for word in words if word not in named})
    if not words or None in units or len(units) > 1 or heading.wording.basis.unit or heading.wording.currency:
        return None
    unit = units[0] if units else "in" if heading.wording.words[-1] == "in" else ""
    return replace(heading, meaning="length", length_unit=unit or "") if named or unit == "ft" else None


def _fault(meaning: Meaning, wording: Wording, unknown: Sequence[str]) -> str:
    if unknown:
        return f"'{' '.join(unknown)}' is not understood. Head it as 'Sale', 'Weekly hire (p)' or 'Hire per 100 ft'"
    if wording.with_tax:
        return "it includes tax, which the quote adds. Give the prices before tax"
    if wording.other_period:
        return f"'{wording.other_period}' is no fixed number of weeks. Give the hire by the week"
    return "only hire can be by the week. Correct the heading" if wording.weeks and meaning != "hire" else ""


def _as_price(heading: Heading) -> Heading | None:
    wording = heading.wording
    is_hire = bool(wording.weeks or wording.other_period)
    for meaning, rank, form in _PRICES:
        if any(re.fullmatch(form, word) for word in wording.words) and not (is_hire and rank):
            unknown = [word for word in wording.words if not (re.fullmatch(form, word) or _FILLER.fullmatch(word))]
            return replace(heading, meaning=meaning, rank=rank, fault=_fault(meaning, wording, unknown))
    if is_hire and all(map(_FILLER.fullmatch, wording.words)):
        return replace(heading, meaning="hire", fault=_fault("hire", wording, ()))
    return None


def heading_of(place: int, text: str) -> Heading:
    wording = wording_of(text)
    heading, words = Heading(place, text, "unknown", wording=wording), " ".join(wording.words)
    about_money = replace(wording, words=()) != Wording()
    for meaning, rank, form in _PLAIN:
        if re.fullmatch(form, words) and (meaning == "harmless" or not about_money):
            return replace(heading, meaning=meaning, rank=rank)
    doubtful = about_money or _DOUBTFUL.search(words)
    return _as_length(heading) or _as_price(heading) or replace(heading, meaning="doubtful" if doubtful else "unknown")


def headings_of(row: Sequence[Cell]) -> list[Heading]:
    return [heading_of(place, as_text(cell)) for place, cell in enumerate(row)]


def is_heading_row(row: Sequence[Cell]) -> bool:
    """It names the items, and something of them."""
    figures = sum(map(is_number, row))
    if figures > 1 or sum(cell != "" for cell in row) - figures < 2:
        return False
    meanings = {heading.meaning for heading in headings_of(row)}
    return bool(meanings & {"code", "name", "item"} and meanings & {*RATES, "quantity", "length", "doubtful"}) or (
        {"code", "name"} <= meanings
    )
