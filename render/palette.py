"""The colours of results, for the window and the documents. They stay apart for colour-blind readers.

A part that passes runs from blue to yellow, so red means only failure and grey only that nothing was checked.
Hue is never the only sign of a failure: draw the part FAIL_EMPHASIS times as thick, and show its status's mark.
"""

from bisect import bisect_left

from ..model.findings import Status, Verdict

FAIL = "#c4001a"
NOT_CHECKED = "#8c8c8c"
# A part that no structural check covers and no finding names, such as a sole board.
UNRATED = "#c4c7cb"
FAIL_EMPHASIS = 2.2

# Each band's upper limit and colour. The blues lighten as it rises, and the last two bands turn warm.
BANDS = ((0.25, "#3a559f"), (0.5, "#3a8fd3"), (0.7, "#74cde8"), (0.9, "#e9c63b"), (1.0, "#f39a1e"))

STATUS_COLOURS: dict[Status, str] = {"pass": "#1f6fb2", "warning": "#b87400", "not-checked": NOT_CHECKED, "fail": FAIL}
STATUS_MARKS: dict[Status, str] = {"pass": "✓", "warning": "!", "not-checked": "?", "fail": "✗"}
VERDICT_COLOURS: dict[Verdict, str] = {"pass": STATUS_COLOURS["pass"], "incomplete": "#666666", "fail": FAIL}
# Of the parts since an earlier revision. None is red, which means only failure.
CHANGE_COLOURS = {"added": "#0f9d6b", "changed": "#e08a00", "removed": "#c2399b"}
UNCHANGED = "#b9bec6"


def utilisation_colour(utilisation: float | None, status: Status = "pass") -> str:
    """The colour of one component, from `Report.utilisation.get(id)` and `Report.status[id]`."""
    if status == "fail" or (utilisation is not None and not utilisation <= 1.0):
        return FAIL
    if status == "not-checked":
        return NOT_CHECKED
    if utilisation is None:
        return UNRATED
    return BANDS[bisect_left(BANDS, utilisation, key=lambda band: band[0])][1]


def legend() -> tuple[tuple[str, str], ...]:
    """The label and colour of everything that `utilisation_colour` gives."""
    lower = (0.0, *(limit for limit, _ in BANDS))
    bands = ((f"{low:.2f} to {high:.2f}", colour) for low, (high, colour) in zip(lower, BANDS, strict=False))
    return (*bands, (f"{STATUS_MARKS['fail']} Fails", FAIL), ("? Not checked", NOT_CHECKED), ("Not rated", UNRATED))
