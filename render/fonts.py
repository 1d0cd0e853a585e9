"""The one typeface of every document. DejaVu Sans comes with matplotlib and covers Latin, Greek and Cyrillic."""

import re
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

import matplotlib
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

# The height of a capital, as a share of the font's size.
CAP_HEIGHT = 0.73
_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
# The spaces within '0.8 kN', '225 × 38', 'class B' and 'EN 12811'.
_UNBROKEN = re.compile(r"(?<=\d) (?=(?:kN|kg|mm|m|t|%)(?![a-z])|kNm|×)|(?<=×) |(?<=class) (?=\w\b)|(?<=\bEN) ")


def font_file(bold: bool = False) -> Path:
    return Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf")


@cache
def font(bold: bool = False) -> str:
    """Its name in reportlab."""
    file = font_file(bold)
    pdfmetrics.registerFont(TTFont(file.stem, str(file)))
    return file.stem


def one_line(text: str) -> str:
    """The text with a space for each line break or control character."""
    return _UNPRINTABLE.sub(" ", unicodedata.normalize("NFC", text))


@lru_cache(maxsize=20_000)
def text_width(text: str, size: float, bold: bool = False) -> float:
    return pdfmetrics.stringWidth(text, font(bold), size)


def _longest_start(text: str, width: float, size: float, bold: bool) -> int:
    used = 0.0
    for count, letter in enumerate(text):
        used += text_width(letter, size, bold)
        if used > width:
            return max(count, 1)
    return len(text)


def wrap(text: str, width: float, size: float, bold: bool = False, most: int | None = None) -> list[str]:
    """Lines no wider than `width`. Beyond `most` lines the text is cut, and an ellipsis says so."""
    rest = one_line(text).strip()
    lines = []
    while rest:
        fits = _longest_start(rest, width, size, bold)
        if fits < len(rest):
            if len(lines) + 1 == most:
                return [*lines, rest[: _longest_start(rest, width - size, size, bold)].rstrip() + "…"]
            # A component's id has no spaces, so it breaks after a slash.
            loose = _UNBROKEN.sub("_", rest[: fits + 12]).rfind(" ", 0, fits + 1) + 1
            fits = loose or rest.rfind(" ", 0, fits + 1) + 1 or rest.rfind("/", 0, fits) + 1 or fits
        lines.append(rest[:fits].rstrip())
        rest = rest[fits:].lstrip()
    return lines
