"""A tower's curve of vertical against horizontal load (EN 12813 6.2), and its resistance against its height."""

import io
from collections.abc import Sequence

from matplotlib.figure import Figure

from ...solver.rating import Rating, Variant

SIZE = (6.4, 3.8)  # inches


def _png(figure: Figure) -> bytes:
    picture = io.BytesIO()
    figure.savefig(picture, format="png", metadata={"Software": None})
    return picture.getvalue()


def curve_picture(rating: Rating, dots_per_inch: float) -> bytes:
    """As a PNG."""
    figure = Figure(SIZE, dots_per_inch, layout="constrained")
    axes = figure.add_subplot()
    axes.fill(*zip(*rating.curve, *reversed(rating.least), strict=True), color="#dcebf7")
    axes.plot(*zip(*rating.curve, strict=True), "o-", color="#1f6fb2", label="Greatest, by second-order theory")
    if rating.first_order:
        axes.plot(*zip(*rating.first_order, strict=True), "s--", color="#b87400", label="Greatest, by annex A", ms=4)
    axes.plot(*zip(*rating.least, strict=True), ":", color="#444444", label="Least, to hold it down")
    axes.set(xlim=0, ylim=0, xlabel="Horizontal design load, kN", ylabel="Vertical design load, kN")
    axes.set_title("The whole tower, with its top free", fontsize=10)
    axes.grid(color="#dddddd", linewidth=0.5)
    axes.legend(fontsize=8, loc="center left")
    return _png(figure)


def heights_picture(variants: Sequence[Variant], dots_per_inch: float) -> bytes:
    """As a PNG, with a line for each extension of the jacks."""
    figure = Figure(SIZE, dots_per_inch, layout="constrained")
    both = figure.subplots(1, 2, sharey=True)
    for axes, top in zip(both, ("free", "restrained"), strict=True):
        for extension, style in zip(sorted({each.extension for each in variants}), ("o-", "s--", "^:"), strict=False):
            points = [(each.height, getattr(each, top)) for each in variants if each.extension == extension]
            axes.plot(*zip(*points, strict=True), style, color="#1f6fb2", label=f"Jacks out {1000 * extension:.0f} mm")
        axes.set_xlabel("Height, m")
        axes.set_title(f"Top {top}", fontsize=10)
        axes.grid(color="#dddddd", linewidth=0.5)
    both[0].set(ylim=0, ylabel="Vertical design load, kN")
    both[1].legend(fontsize=8, loc="lower left")
    return _png(figure)
