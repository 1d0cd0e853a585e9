"""The plots of an evaluation, drawn once for the window and the report."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...solver.load_tests.evaluation import Evaluation, Result
from ...solver.load_tests.record import Curves
from ...solver.load_tests.units import FORCES, LENGTHS, MOMENTS, ROTATIONS
from ..fonts import one_line

BLUE, ORANGE, GREY = "#2f7fc1", "#e08a12", "#98a1ad"


@dataclass(frozen=True)
class Inks:
    paper: str = "#ffffff"
    text: str = "#1c2530"
    line: str = "#d5dae1"


def _axes(figure: Figure, inks: Inks, *widths: float) -> list[Axes]:
    figure.clear()
    figure.set_facecolor(inks.paper)
    figure.set_layout_engine("constrained")
    panels = figure.subplots(1, len(widths), width_ratios=widths, squeeze=False)[0].tolist()
    for axes in panels:
        axes.set_facecolor(inks.paper)
        axes.tick_params(colors=inks.text, labelsize=8, length=0)
        axes.grid(color=inks.line, linewidth=0.5)
        axes.set_axisbelow(True)
        axes.spines[:].set_visible(False)
    return panels


def _finish(axes: Axes, found: Evaluation, inks: Inks, title: str, across: str = "") -> None:
    load, moved = found.data.load_unit, found.data.deformation_unit
    up = "Moment" if load in MOMENTS else "Force" if load in FORCES else "Load"
    along = "Rotation" if moved in ROTATIONS else "Displacement" if moved in LENGTHS else "Deformation"
    plain: dict[str, Any] = {"color": inks.text, "parse_math": False}
    axes.set_title(one_line(title)[:70], loc="left", fontsize=9.5, **plain)
    axes.set_xlabel(across or ", ".join(filter(None, (along, moved))), fontsize=8.5, **plain)
    axes.set_ylabel(", ".join(filter(None, (up, load))), fontsize=8.5, **plain)
    if not across:
        for zero in (axes.axhline, axes.axvline):
            zero(0, color=GREY, linewidth=0.7, zorder=1)
    if named := axes.get_legend_handles_labels()[0]:
        style = {"labelcolor": inks.text, "facecolor": inks.paper, "edgecolor": inks.line}
        axes.legend(fontsize=7, loc="lower right", ncols=1 + (len(named) > 4), columnspacing=1, **style)


def _energies(axes: Axes, curves: Curves, inks: Inks) -> None:
    branches = curves.branches
    energy = curves.energy
    sign = curves.branches.direction
    axes.plot(sign * branches.deformation, sign * branches.load, color=GREY, linewidth=0.7, label="Readings")
    fill: dict[str, Any] = {"linewidth": 0, "alpha": 0.2}
    axes.fill_between(*(sign * energy.loading), color=BLUE, label=f"$E_{{lo}}$ = {energy.put_in:.4g}", **fill)
    fill |= {"alpha": 0.45, "hatch": "////"}
    axes.fill_between(*(sign * energy.unloading), color=ORANGE, label=f"$E_{{ul}}$ = {energy.regained:.4g}", **fill)
    axes.plot(*(sign * energy.loading), color=BLUE, label=f"Loading, R² = {curves.loading.r2:.4f}")
    axes.plot(*(sign * energy.unloading), "--", color=ORANGE, label=f"Unloading, R² = {curves.unloading.r2:.4f}")
    point = sign * np.array(curves.ultimate)
    axes.plot(*point, "o", color=inks.text, markersize=5, label=f"{point[1]:.4g}: {curves.limit}")


def _loop(axes: Axes, curves: Curves) -> None:
    branches = curves.branches
    loop = curves.loop
    sign = curves.branches.direction
    assert loop
    moved = branches.deformation[loop.readings] - loop.origin
    axes.plot(sign * moved, sign * branches.load[loop.readings], color=GREY, linewidth=0.9)
    for way, side in zip((sign, -sign), loop.sides, strict=True):
        chord = way * np.array([[0, side.slack, side.slack + side.level / side.stiffness], [0, 0, side.level]])
        label = f"$c_{'p' if way > 0 else 'm'}$ = {side.stiffness:.4g}"
        axes.plot(*chord, "o-" if way > 0 else "s-", color=BLUE, markersize=3.5, label=label)
    if loop.looseness:
        label = f"$d_0$ = {loop.looseness:.3g}"
        axes.plot([-loop.looseness, loop.looseness], [0, 0], "|", color=ORANGE, markersize=12, mew=2, label=label)


def draw_test(figure: Figure, found: Evaluation, test: Result, inks: Inks = Inks()) -> None:
    """A raw record with its fits and energy areas, beside its third cycle."""
    curves = test.curves
    panels = _axes(figure, inks, *((1.7, 1) if curves and curves.loop else (1,)))
    if curves:
        _energies(panels[0], curves, inks)
    elif test.record:
        panels[0].plot(test.record.deformation, test.record.load, color=GREY, linewidth=0.9)
    state = " (excluded)" if test.facts.exclude else " (not evaluated)" if test.fault else ""
    _finish(panels[0], found, inks, f"Test {test.name[:45]}{state}")
    if curves and curves.loop:
        _loop(panels[1], curves)
        _finish(panels[1], found, inks, "Third cycle, centred")


def _scatter(axes: Axes, found: Evaluation, inks: Inks) -> None:
    for excluded, marker, colour, label in ((False, "o", BLUE, "Adjusted"), (True, "x", GREY, "Excluded")):
        shown = [
            (place, test.resistance)
            for place, test in enumerate(found.tests, 1)
            if test.resistance and bool(test.facts.exclude) == excluded
        ]
        if shown:
            axes.plot(*zip(*shown, strict=True), marker, color=colour, markersize=5, label=label)
    if governing := found.governing:
        axes.axhline(governing.basic, color=GREY, linestyle="--", label=f"$R_{{k,b}}$ = {governing.basic:.4g}")
        axes.axhline(governing.nominal, color=ORANGE, label=f"$R_{{k,nom}}$ = {governing.nominal:.4g}")
    axes.set_ylim(0, 1.08 * axes.get_ylim()[1])
    axes.locator_params(axis="x", integer=True)
    _finish(axes, found, inks, "Ultimate values", "Test, in order")


def draw_series(figure: Figure, found: Evaluation, inks: Inks = Inks()) -> None:
    """The design curve over the tests' envelopes, beside the scatter of their ultimate values."""
    records = [test.curves for test in found.tests if test.curves and not test.facts.exclude]
    *curves, scatter = _axes(figure, inks, *((1.7, 1) if records or found.curves else (1,)))
    _scatter(scatter, found, inks)
    for axes in curves:
        for place, each in enumerate(records):
            branches = each.branches
            origin = each.loop.origin if each.loop else 0.0
            for readings in (branches.envelope, *([each.loop.readings] if each.loop else [])):
                line = branches.direction * np.array([branches.deformation[readings] - origin, branches.load[readings]])
                first = not place and readings is branches.envelope
                axes.plot(*line, color=GREY, linewidth=0.6, label="Envelopes and third cycles" if first else None)
        points = [(side * x, side * y) for side, curve in found.curves.items() for x, y in curve]
        if points:
            label = "Design curve" if found.verdict == "pass" else "Provisional curve"
            axes.plot(*zip(*sorted([*points, (0, 0)]), strict=True), "o-", color=BLUE, markersize=3.5, label=label)
        _finish(axes, found, inks, "The series")
