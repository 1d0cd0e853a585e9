"""Tells the tests in a laboratory's table from the statistics under them. One counted as a test would narrow the
scatter, or make up the five that a design value needs."""

import re
from collections import Counter
from collections.abc import Sequence
from statistics import fmean

from .sheets import squeezed

_WITHIN = re.compile(
    r"%|\bn ?=|[fq]ra[ck]til|frattil|quantil|percentil|per ?cent|ch?ara[ck]t|caratter|\bchar\b|confidence|\bmean\b"
    r"|average|\bavg\b|median|mittel|moyenne|\bmedia\b|deviation|abweichung|variation|variance|\bst(an)?d(ard)?\.? ?dev"
    r"|design (value|res|load|mom)|(lower|upper) (bound|limit)|safe (working )?load"
)
_WHOLE = re.compile(
    r"(mean|std|total).*|sd|cov|cv|sum|count|range|swl|(min|max)(imum)?(value)?|[rfm][kd](b|nom|0?5)?|ksk?|gamma.*"
    r"|sigma|[μσγ].{0,2}"
)
_REPEAT = re.compile(r"(?<=#)\W*([a-z]|bis|re-?test|repeat)?\W*$")
FEWEST_FOR_A_PATTERN = 3


def names_a_statistic(label: str) -> bool:
    return bool(_WITHIN.search(label.casefold()) or _WHOLE.fullmatch(squeezed(label)))


def _form(label: str) -> str:
    """What 'T1', 'T12' and 'T3a' have in common, and so do 'A' and 'B'."""
    form = re.sub(r"[\s_-]", "", re.sub(r"\d+", "#", label.casefold()))
    return "letter" if re.fullmatch("[a-z]|[ivx]+", form) else form if "%" in form else _REPEAT.sub("", form)


class Naming:
    """How a table names its tests."""

    def __init__(self, labels: Sequence[str]) -> None:
        self._forms = Counter(_form(label) for label in labels if label)
        others = Counter(_form(label) for label in labels if label and not names_a_statistic(label))
        self._has_pattern = max(others.values(), default=0) >= FEWEST_FOR_A_PATTERN
        self._all_like_statistics = not others

    def is_statistic(self, label: str) -> bool:
        """Where every row is called 'Total 1', 'Total 2' and so on, they are the tests."""
        usual = self._all_like_statistics and self._forms[_form(label)] >= FEWEST_FOR_A_PATTERN
        return names_a_statistic(label) and not usual

    def is_odd(self, label: str) -> bool:
        """Whether it is unlike the others, and so might be a statistic under a name that we do not know."""
        unnumbered = not re.search(r"\d", label) and _form(label) != "letter"
        return self._has_pattern and (unnumbered or self._forms[_form(label)] == 1)


def is_mean_of(row: Sequence[float], earlier: Sequence[Sequence[float]]) -> bool:
    """Whether each figure of a row is the mean of those above it, to the decimals that it is given with."""
    if len(earlier) < FEWEST_FOR_A_PATTERN or len({tuple(each) for each in earlier}) == 1:
        return False
    for value, above in zip(row, zip(*earlier, strict=True), strict=True):
        decimals = max(len(f"{each:.9f}".rstrip("0").partition(".")[2]) for each in (value, *above))
        if abs(value - fmean(above)) > 0.51 * 10**-decimals:
            return False
    return True
