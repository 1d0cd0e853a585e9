"""The colour of each part, and the legend that explains it."""

from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

import numpy as np

from ...model.assembly import DECKING
from ...model.findings import Status
from ...model.revisions import Change, Changes
from ...solver.report import Report
from .. import palette
from ..summaries import kind_title
from .camera import Floats
from .parts import Flags, Parts

Mode = Literal["utilisation", "status", "kind", "force", "changes"]

KIND_COLOURS = {
    "standard": "#46607c",
    "ledger": "#5f9bd0",
    "transom": "#8fa3b5",
    "brace": "#2a9d8f",
    "tie": "#9a62c4",
    "anchor": "#9a62c4",
    "guardrail": "#e8a824",
    "toeboard": "#b98446",
    "board": "#dcbb84",
    "trapdoor": "#96642e",
    "sole-board": "#b98446",
    "coupler": "#6c7077",
    "base": "#6c7077",
    "ladder": "#e07b39",
    "stair": "#e07b39",
    "cladding": "#5aa57d",
    "head-jack": "#6c7077",
    "primary": "#d99a2b",
    "secondary": "#ecc65a",
    "kentledge": "#b5b2aa",
}
OTHER_KIND = "#87929e"
# From the greatest compression to the greatest tension.
FORCE_COLOURS = ("#1b4f9c", "#4f97d1", "#9cc8e8", "#9a9ea3", "#f5cf96", "#ee9b35", "#a95a06")
CHANGE_TITLES: dict[Change, str] = {"added": "Added", "changed": "Moved or changed", "removed": "Removed"}


@dataclass(frozen=True)
class Colouring:
    title: str
    legend: tuple[tuple[str, str], ...]  # label and colour
    colours: Floats  # (parts, 3), from 0 to 255
    failing: Flags  # or whatever else is to be drawn thicker

    def greyed(self) -> "Colouring":
        """For results that belong to an older state: no hue is left to be taken for a pass."""
        grey = 95 + 0.45 * self.colours @ (0.3, 0.59, 0.11)
        colours = np.repeat(grey[:, None], 3, axis=1)
        return replace(self, legend=(("Out of date", "#a0a0a0"),), colours=colours, failing=self.failing & False)


@cache
def rgb(colour: str) -> tuple[int, ...]:
    return tuple(bytes.fromhex(colour[1:]))


def _table(colours: list[str]) -> Floats:
    return np.array([rgb(colour) for colour in colours], dtype=float).reshape(-1, 3)


def _kind_colour(kind: str) -> str:
    return KIND_COLOURS.get(kind, KIND_COLOURS["toeboard"] if kind in DECKING else OTHER_KIND)


def _by_kind(parts: Parts, failing: Flags) -> Colouring:
    kinds, places = np.unique(parts.kinds, return_inverse=True)
    colours = [_kind_colour(kind) for kind in kinds.tolist()]
    present = [kind for kind in dict.fromkeys([*KIND_COLOURS, *kinds.tolist()]) if kind in kinds]
    names: dict[str, list[str]] = {}
    for kind in present:
        names.setdefault(_kind_colour(kind), []).append(kind)
    # Kinds that share a colour go by the chief of them, which keeps the legend narrow.
    legend = tuple(
        (kind_title(group[0]) + (" etc." if len(group) > 1 else ""), colour) for colour, group in names.items()
    )
    return Colouring("Kind", legend, _table(colours)[places], failing)


def _by_force(parts: Parts, report: Report, combination: str, failing: Flags) -> Colouring:
    forces = np.full(len(parts), np.nan)
    for structure in report.structures:
        for outcome in structure.outcomes:
            if outcome.name == combination and outcome.axial is not None and structure.skeleton:
                for beam in np.argsort(np.abs(outcome.axial)):
                    if (row := parts.index.get(structure.skeleton.components[beam])) is not None:
                        forces[row] = outcome.axial[beam]
    known = ~np.isnan(forces)
    colours = _table([FORCE_COLOURS[3]]).repeat(len(parts), axis=0)
    if not known.any():
        return Colouring("Axial force", (("No forces in this combination", FORCE_COLOURS[3]),), colours, failing)
    limits = max(float(np.abs(forces[known]).max()), 0.1) * np.array([-1, -0.6, -0.3, -0.05, 0.05, 0.3, 0.6, 1])
    colours[known] = _table(list(FORCE_COLOURS))[np.searchsorted(limits[1:-1], forces[known])]
    legend = tuple((f"{a:+.1f} to {b:+.1f}", c) for a, b, c in zip(limits, limits[1:], FORCE_COLOURS, strict=False))
    return Colouring("Axial force, kN (+ tension)", legend[::-1], colours, failing)


def by_change(parts: Parts, changes: Changes | None) -> Colouring:
    """Parts that have been removed are not among `parts`. The scene draws them apart."""
    colours = _table([palette.UNCHANGED]).repeat(len(parts), axis=0)
    none = parts.flags(())
    if changes is None:
        return Colouring("Changes", (("No earlier revision is chosen", ""),), colours, none)
    legend = []
    for change, title in CHANGE_TITLES.items():
        changed = changes.of(change)
        legend.append((f"{title}: {len(changed):,}", palette.CHANGE_COLOURS[change]))
        if change != "removed":
            colours[parts.flags(part.id for part in changed)] = rgb(palette.CHANGE_COLOURS[change])
    altered = parts.flags(each.part.id for each in changes.parts if each.change != "removed")
    return Colouring("Changes", (*legend, ("As it was", palette.UNCHANGED)), colours, altered)


def colouring(parts: Parts, report: Report | None, mode: Mode, combination: str = "") -> Colouring:
    if report is None:
        return _by_kind(parts, parts.flags(()))
    statuses: list[Status] = [report.status.get(name, "not-checked") for name in parts.ids]
    failing = np.array([status == "fail" for status in statuses], dtype=bool)
    if mode == "kind":
        return _by_kind(parts, failing)
    if mode == "force":
        return _by_force(parts, report, combination, failing)
    if mode == "status":
        marks, colours = palette.STATUS_MARKS, palette.STATUS_COLOURS
        legend = tuple((f"{marks[status]} {kind_title(status)}", colour) for status, colour in colours.items())
        return Colouring("Status", legend, _table([colours[status] for status in statuses]), failing)
    used = map(report.utilisation.get, parts.ids)
    table = _table(list(map(palette.utilisation_colour, used, statuses)))
    return Colouring("Utilisation", palette.legend(), table, failing)


def near_limit(parts: Parts, report: Report, threshold: float) -> Flags:
    """What reaches the threshold. What fails or was not checked always counts, whatever its figure."""
    return np.array(
        [
            report.utilisation.get(name, 0.0) >= threshold or report.status.get(name) not in ("pass", "warning")
            for name in parts.ids
        ],
        dtype=bool,
    )
