"""Approximation functions by least squares (10.2)."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from .arrays import Floats

LEAST_R2 = 0.95
# The least that 10.2 accepts can miss a stiffness by a fifth, so a closer function is taken where there is one.
CLOSE_R2 = 0.9995
MOST_PIECES = 10


@dataclass(frozen=True, eq=False)
class Fit:
    """Load as a function of deformation x, over the deformations in `knots`."""

    form: Literal["line", "logarithm", "lines"]
    # a and b of a x + b or of a ln x + b; for joined lines, the load at each knot
    coefficients: Floats
    knots: Floats
    r2: float

    def __call__(self, x: Floats) -> Floats:
        if self.form == "lines":
            return np.interp(x, self.knots, self.coefficients)
        return np.polyval(self.coefficients, np.log(x) if self.form == "logarithm" else x)

    def table(self) -> tuple[Floats, Floats]:
        """Deformations and loads that lie close enough together to join with straight lines."""
        x = np.geomspace(self.knots[0], self.knots[-1], 400) if self.form == "logarithm" else self.knots
        return x, self(x)

    def deformation_at(self, load: Floats | float) -> Floats:
        """Where the load is first reached. Beyond its ends the function goes on straight (10.2)."""
        x, y = self.table()
        rising = np.append(True, y[1:] > np.maximum.accumulate(y)[:-1])
        x = x[rising]
        y = y[rising]
        piece = np.clip(np.searchsorted(y, load), 1, len(y) - 1)
        return x[piece] + (load - y[piece]) * (x[piece] - x[piece - 1]) / (y[piece] - y[piece - 1])

    @property
    def rises(self) -> bool:
        loads = self.table()[1]
        return bool(loads[-1] > loads[0])

    def __str__(self) -> str:
        if self.form == "lines":
            corners = (f"({x:.4g}, {y:.4g})" for x, y in zip(self.knots, self.coefficients, strict=True))
            return f"straight lines through {', '.join(corners)}"
        a, b = self.coefficients
        return f"{a:.5g} {'ln x' if self.form == 'logarithm' else 'x'} {'−' if b < 0 else '+'} {abs(b):.5g}"


def _solve(basis: Floats, y: Floats) -> tuple[Floats, float]:
    coefficients = np.linalg.lstsq(basis, y)[0]
    return coefficients, 1 - float(np.sum((basis @ coefficients - y) ** 2) / np.sum((y - y.mean()) ** 2))


def _hats(x: Floats, knots: Floats) -> Floats:
    return np.column_stack([np.interp(x, knots, row) for row in np.eye(len(knots))])


def _joined_lines(x: Floats, y: Floats) -> list[Fit]:
    """With one more corner each time, put where it helps most, for as long as that is more than fitting the noise."""
    step = len(x) // 400 + 1
    order = np.argsort(x)
    few_x = x[order][::step]
    few_y = y[order][::step]
    places = np.unique(few_x[3:-3][:: len(few_x) // 60 + 1])
    knots = np.array([x.min(), x.max()])
    fits = []
    missed = 1.0

    def best_corner(knots: Floats) -> Floats:
        ranks = np.searchsorted(few_x, knots)
        free = places[np.abs(np.searchsorted(few_x, places)[:, None] - ranks).min(axis=1) >= 3]
        if not len(free):
            return knots
        # What each candidate's kink adds to the lines that are already there.
        known = np.linalg.qr(_hats(few_x, knots))[0]
        kinks = np.maximum(few_x[:, None] - free, 0)
        kinks -= known @ (known.T @ kinks)
        gain = (few_y @ kinks) ** 2 / np.maximum(np.sum(kinks**2, axis=0), 1e-300)
        return np.sort(np.append(knots, free[gain.argmax()]))

    for _ in range(MOST_PIECES - 1):
        knots = best_corner(knots)
        for place in range(1, len(knots) - 1):
            knots = best_corner(np.delete(knots, place)) if place < len(knots) - 1 else knots
        coefficients, r2 = _solve(_hats(x, knots), y)
        if 1 - r2 > 0.9 * missed:
            break
        fits.append(Fit("lines", coefficients, knots, r2))
        missed = 1 - r2
    return fits


def fit(x: Floats, y: Floats, close: float = CLOSE_R2) -> Fit | None:
    """The simplest function that reaches `close`, or is about as good as the best. None for too few readings."""
    if len(x) < 3 or not np.ptp(x) or not np.ptp(y):
        return None
    ends = np.array([x.min(), x.max()])
    ones = np.ones(len(x))
    coefficients, r2 = _solve(np.column_stack([x, ones]), y)
    fits = [Fit("line", coefficients, ends, r2)]
    if r2 < close and ends[0] > 0:
        coefficients, r2 = _solve(np.column_stack([np.log(x), ones]), y)
        fits.append(Fit("logarithm", coefficients, ends, r2))
    if max(each.r2 for each in fits) < close:
        fits += _joined_lines(x, y)
    best = max(each.r2 for each in fits)
    enough = min(close, max(1 - 1.25 * (1 - best), min(best, LEAST_R2)))
    return next(each for each in fits if each.r2 >= min(enough, best))
