"""Stock lengths as a yard writes them: 21ft, 6'6", 3.9 m or 6400 mm."""

import math
import re
from typing import Literal

from ..catalogue import FOOT, Board, Item

Units = Literal["imperial", "metric"]

INCH = FOOT / 12
# Lists round their lengths: 21 ft is 6.4 m, and 13 ft is 3.96, 3.9 or 4.0 m.
SAME_LENGTH = 0.07
# What is lost in giving a length to the nearest centimetre.
ROUNDING = 0.0051
LONGEST = 20.0
# In a description, anything shorter that is given in millimetres is a section or a depth, as in "750mm beam".
_SHORTEST_IN_MM = 0.9

_SIZES = {"ft": FOOT, "in": INCH, "mm": 0.001, "cm": 0.01, "m": 1.0}
_SPELLINGS = {
    "ft": r"feet|foot|ft|['’′](?!['’′])",
    "in": r"inch(?:es)?|ins?|[\"”]|['’′]{2}",
    "mm": r"mm|millimet(?:re|er)s?",
    "cm": r"cm|centimet(?:re|er)s?",
    "m": r"met(?:re|er)s?|mtrs?|m",
}
_FIGURE = r"\d+(?:[.,]\d+)?"
_INCHES = rf"(?:[ -]*(?P<inches>1[01]|\d)\s*(?:{_SPELLINGS['in']})|(?P<bare_inches>1[01]|\d)(?![\d.,]))"
_LENGTH = re.compile(
    rf"(?<![\d.,])(?P<figure>{_FIGURE})[ -]*"
    rf"(?:(?P<ft>{_SPELLINGS['ft']}){_INCHES}?|(?P<other>{'|'.join(_SPELLINGS.values())})(?![\d²]))(?![a-wyz])",
    re.IGNORECASE,
)


def unit_named(word: str) -> str | None:
    return next((unit for unit, form in _SPELLINGS.items() if re.fullmatch(form, word, re.IGNORECASE)), None)


def _metres(figure: str, unit: str) -> float:
    # Only millimetres run into thousands, so 6,400 is never in doubt.
    if unit == "mm" and re.fullmatch(r"\d{1,2}[.,]\d{3}", figure):
        figure = re.sub("[.,]", "", figure)
    return round(float(figure.replace(",", ".")) * _SIZES[unit], 4)


def _measured(found: re.Match[str]) -> tuple[float, str]:
    unit = "ft" if found["ft"] else unit_named(found["other"]) or "m"
    inches = int(found["inches"] or found["bare_inches"] or 0)
    return round(_metres(found["figure"], unit) + inches * INCH, 4), unit


def _is_section(metres: float, unit: str) -> bool:
    return unit in ("mm", "cm", "in") and metres < _SHORTEST_IN_MM


def is_section(text: str) -> bool:
    """Such as 48.3mm or 9", which is a size but not a length."""
    found = _LENGTH.fullmatch(text)
    return bool(found and _is_section(*_measured(found)))


def read_length(text: str, unit: str = "m") -> float:
    """In metres. A bare number is in `unit`. Raises ValueError with a sentence that says what is wrong."""
    text = text.strip().rstrip(".")
    if re.fullmatch(rf"(?i){_FIGURE}(e[-+]?\d\d?)?", text):
        metres = _metres(text, unit)
    elif found := _LENGTH.fullmatch(text):
        metres = _measured(found)[0]
    else:
        lengths, rest = lengths_in(text)
        metres = 0.0 if re.search(r"\w", rest) else one_length(lengths) or 0.0
    if not 0 < metres <= LONGEST:
        raise ValueError(f"'{text}' is not a length in metres. Write it as 6.4, 6400 mm or 21 ft")
    return metres


def lengths_in(description: str) -> tuple[list[float], str]:
    """The stock lengths that a description gives, and the rest of it."""
    lengths = []

    def taken(found: re.Match[str]) -> str:
        metres, unit = _measured(found)
        if unit == "in" or _is_section(metres, unit):
            return found[0]
        lengths.append(metres)
        return " "

    rest = _LENGTH.sub(taken, description)
    return lengths, rest


def is_whole_feet(length: float) -> bool:
    return abs(length - round(length / FOOT) * FOOT) < 0.0003


def one_length(lengths: list[float]) -> float | None:
    """Of several ways of writing one length, as in '16ft (4.8m)', the exact one. Raises ValueError if they differ."""
    if lengths and max(lengths) - min(lengths) > max(SAME_LENGTH, 0.02 * max(lengths)):
        raise ValueError(f"gives two lengths, {length_text(min(lengths))} and {length_text(max(lengths))}. Keep one")
    return max(lengths, key=is_whole_feet, default=None)


def length_text(length: float, units: Units | None = None, item: Item | None = None) -> str:
    """Whole feet are given in feet, unless the yard is metric. An imperial yard calls a 3.9 m board a 13 ft one."""
    feet = round(length / FOOT)
    called_so = isinstance(item, Board) and not item.modular and abs(feet * FOOT - length) <= SAME_LENGTH
    if (units != "metric" and is_whole_feet(length)) or (units == "imperial" and called_so):
        return f"{feet} ft"
    return f"{length:.2f}".removesuffix("0") + " m"


def feet_and_inches(length: float) -> str:
    """Rounded up to a quarter of an inch, so that nothing is cut short."""
    feet, quarters = divmod(math.ceil(round(4 * length / INCH, 3)), 48)
    inches = f"{quarters // 4}{('', '¼', '½', '¾')[quarters % 4]}"
    return f"{feet} ft {inches} in" if quarters else f"{feet} ft"
