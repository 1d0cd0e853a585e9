"""One combination drawn on the analysis model: its loads, deflected shape, buckling mode or forces."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from ...solver.report import Report
from ...solver.results import Outcome, Skeleton
from .camera import Camera, Floats, Pixel, as_point
from .colouring import rgb
from .forces import Force, Forces, along_beams
from .marks import Label, Mark
from .parts import Flags
from .readings import UNITS, ForceReader, NodeReader, Reading, signed

Quantity = Literal["loads", "deflection", "mode", "axial", "shear", "moment"]

TITLES: dict[Quantity, str] = {
    "loads": "Loads",
    "deflection": "Deflected shape",
    "mode": "Buckling mode",
    "axial": "Axial force",
    "shear": "Shear force",
    "moment": "Bending moment",
}
BLUE, ORANGE = "#2f7fc1", "#e58a12"
LARGEST = 0.8  # the size in the model of the largest arrow, movement or ordinate, m
LEAST = 0.04  # the share of the largest force under which a diagram is not drawn, though it can be read
_SIGNS: dict[Force, tuple[tuple[str, str], ...]] = {
    "axial": (("+ Tension", ORANGE), ("− Compression", BLUE)),
    "shear": (("+ Moment is rising", ORANGE), ("− Moment is falling", BLUE)),
    "moment": (("+ Sagging", ORANGE), ("− Hogging", BLUE), ("On the side in tension", "")),
}


@dataclass(frozen=True)
class Diagram:
    legend: tuple[tuple[str, str], ...]  # a label with no colour is a note
    lines: Floats = field(default_factory=lambda: np.zeros((0, 2, 3)))
    line_colours: Floats = field(default_factory=lambda: np.zeros((0, 3)))
    triangles: Floats = field(default_factory=lambda: np.zeros((0, 3, 3)))
    triangle_colours: Floats = field(default_factory=lambda: np.zeros((0, 3)))
    peak: Label | None = None
    readers: tuple[ForceReader | NodeReader, ...] = ()

    def reading(self, camera: Camera, pixel: Pixel, part: str | None) -> Sequence[Mark]:
        """The values at a pixel. `part` is the one that is drawn there."""
        readings = filter(None, (reader.read(camera, pixel, part) for reader in self.readers))
        return min(readings, key=lambda reading: reading.distance, default=Reading(0.0, ())).marks


def _two_tone(orange: np.ndarray) -> Floats:
    return np.where(orange[:, None], rgb(ORANGE), rgb(BLUE)).astype(float)


def _sideways(directions: Floats) -> Floats:
    """A unit vector square to each direction: upward where it can be, else level and askew to both axes."""
    upright = np.abs(directions[:, 2]) > 0.99
    guide = np.where(upright[:, None], (0.94, 0.34, 0.0), (0.0, 0.0, 1.0))
    square = guide - directions * (guide * directions).sum(axis=1, keepdims=True)
    return square / np.linalg.norm(square, axis=1, keepdims=True)


def _loads(nodes: Floats, loads: Floats) -> Diagram:
    lines = []
    colours = []
    legend = []
    for name, colour, share in (("Vertical", BLUE, (0, 0, 1)), ("Horizontal", ORANGE, (1, 1, 0))):
        forces = loads * share
        sizes = np.linalg.norm(forces, axis=1)
        drawn = sizes > max(0.04 * sizes.max(), 1e-6)
        legend.append((f"{name}, up to {sizes.max():.2f} kN a node", colour))
        tips = nodes[drawn]
        directions = forces[drawn] / sizes[drawn, None]
        lengths = 2 * LARGEST * np.sqrt(sizes[drawn, None] / max(sizes.max(), 1e-6))
        barb = np.minimum(0.35 * lengths, 0.22)
        for back, side in ((lengths, 0.0), (barb, 0.45), (barb, -0.45)):
            lines.append(np.stack([tips - directions * back + _sideways(directions) * barb * side, tips], axis=1))
            colours.append(np.tile(np.array(rgb(colour), dtype=float), (len(tips), 1)))
    legend.append(("Length grows as the root of the load", ""))
    loaded = loads.any(axis=1)
    reader = NodeReader(nodes[loaded], loads[loaded], "kN", 2)
    return Diagram(tuple(legend), np.concatenate(lines), np.concatenate(colours), readers=(reader,))


def _shape(nodes: Floats, beams: np.ndarray, movements: Floats, factor: str, *, mode: bool) -> Diagram:
    sizes = np.linalg.norm(movements, axis=1)
    most = int(sizes.argmax())
    scale = 0.7 * LARGEST / max(sizes[most], 1e-9)
    moved = nodes + scale * movements
    if mode:
        text = note = "Gives way here" if not factor else f"Critical factor {factor}"
    else:
        text = f"{sizes[most] * 1000:.1f} mm"
        note = f"Drawn {scale:.0f} times its size"
    legend = (("Over half the largest movement", ORANGE), ("Less", BLUE), (note, ""))
    peak = Label(as_point(moved[most]), text, "ink", "tag", (0, -16))
    shown = np.unique(beams)
    # A buckling mode has a shape and no size.
    readers = () if mode else (NodeReader(moved[shown], 1000 * movements[shown], "mm", 1),)
    colours = _two_tone(sizes[beams].mean(axis=1) > sizes[most] / 2)
    return Diagram(legend, moved[beams], colours, peak=peak, readers=readers)


def _strips(feet: Floats, heads: Floats, values: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """The outlines and the triangles of diagrams, each with its colour. The arrays are by diagram, then by sample."""
    before = values[:, :-1].ravel()
    after = values[:, 1:].ravel()
    foot, next_foot, head, next_head = (
        points[:, part].reshape(-1, 3) for points in (feet, heads) for part in (slice(-1), slice(1, None))
    )
    # Where the sign changes, the two triangles meet on the tube, so each has one colour.
    crosses = before * after < 0
    share = np.divide(before, before - after, out=np.zeros_like(before), where=crosses)[:, None]
    crossing = foot + share * (next_foot - foot)
    first = np.stack([foot, head, np.where(crosses[:, None], crossing, next_head)], axis=1)
    second = np.stack([next_foot, next_head, np.where(crosses[:, None], crossing, foot)], axis=1)
    positive = np.concatenate([np.where(crosses, each, before + after) > 0 for each in (before, after)])
    distinct = np.tile((head != next_head).any(axis=1), 2)
    middle = np.where(crosses[:, None], crossing, (head + next_head) / 2)
    outline = np.concatenate([np.stack([each, middle], axis=1) for each in (head, next_head)])[distinct]
    closings = np.stack([feet[:, [0, -1]], heads[:, [0, -1]]], axis=2).reshape(-1, 2, 3)
    line_colours = _two_tone(np.concatenate([positive[distinct], values[:, [0, -1]].ravel() > 0]))
    triangles = np.concatenate([first, second])[distinct]
    return np.concatenate([outline, closings]), line_colours, triangles, _two_tone(positive[distinct])


def _forces(frames: Sequence[Forces], force: Force) -> Diagram:
    worst = max(frames, key=lambda forces: forces.largest.max())
    beam = int(worst.largest.argmax())
    largest = float(worst.largest[beam])
    sample = int(np.hypot(*worst.values[beam]).argmax())
    figure = signed(worst.values[beam, 0, sample]) if force == "axial" else f"{largest:.2f}"
    text = f"{figure} {UNITS[force]}"
    readers = tuple(
        ForceReader(each, force, LARGEST / max(largest, 1e-9), np.abs(each.values).max(axis=2) > LEAST * largest)
        for each in frames
    )
    strips = [
        _strips(each.forces.feet[np.nonzero(each.drawn)[0]], each.heads[each.drawn], each.forces.values[each.drawn])
        for each in readers
    ]
    lines, line_colours, triangles, colours = map(np.concatenate, zip(*strips, strict=True))
    legend = (*_SIGNS[force], (f"Largest {text}", ""), ("Point for values", ""))
    peak = Label(as_point(worst.feet[beam, sample]), text, "ink", "tag", (0, -16))
    return Diagram(legend, lines, line_colours, triangles, colours, peak, readers)


def _cases(report: Report, combination: str) -> list[tuple[Skeleton, Outcome]]:
    """Structures that touch share one skeleton, which is drawn once."""
    cases = {
        structure.skeleton.components: (structure.skeleton, outcome)
        for structure in report.structures
        for outcome in structure.outcomes
        if outcome.name == combination and structure.skeleton
    }
    return list(cases.values())


def _tubes(skeleton: Skeleton, shown: set[str]) -> Flags:
    return np.array([name in shown for name in skeleton.components], dtype=bool)


def _with_links(skeleton: Skeleton, tubes: Flags) -> Flags:
    """A link belongs to no tube, and goes with those that it touches."""
    return tubes | (_tubes(skeleton, {""}) & np.isin(skeleton.beams, skeleton.beams[tubes]).any(axis=1))


def _at_nodes(outcome: Outcome, quantity: Quantity) -> Floats | None:
    return {"loads": outcome.loads, "deflection": outcome.displacements, "mode": outcome.mode}[quantity]


def diagram(report: Report, combination: str, quantity: Quantity, shown: set[str]) -> Diagram:
    """The diagram on the `shown` components of every structure that has this combination."""
    force: Force | None = quantity if quantity in ("axial", "shear", "moment") else None
    available = [
        (skeleton, outcome, _tubes(skeleton, shown))
        for skeleton, outcome in _cases(report, combination)
        if (outcome.end_forces if force else _at_nodes(outcome, quantity)) is not None
    ]
    cases = [(skeleton, outcome, tubes) for skeleton, outcome, tubes in available if tubes.any()]
    if not cases:
        return Diagram((("No tube is shown" if available else "Not available in this combination", ""),))
    if force:
        return _forces([along_beams(report.assembly, force, *case) for case in cases], force)
    firsts = np.cumsum([0, *(len(skeleton.nodes) for skeleton, _, _ in cases)])
    nodes = np.concatenate([skeleton.nodes for skeleton, _, _ in cases])
    beams = np.concatenate([case[0].beams + first for case, first in zip(cases, firsts, strict=False)])
    values = np.concatenate([np.asarray(_at_nodes(outcome, quantity)) for _, outcome, _ in cases])
    kept = np.concatenate([_with_links(skeleton, tubes) for skeleton, _, tubes in cases])
    if not kept.all():
        values = values * np.isin(np.arange(len(nodes)), beams[kept])[:, None]
    if quantity == "loads":
        return _loads(nodes, values)
    factor = min((case[1].critical_factor for case in cases if case[1].critical_factor is not None), default=None)
    # Only a structure's lowest factor is exact. The others come from the envelope of their family of combinations.
    exact = any(structure.critical_factor == factor for structure in report.structures)
    stated = f"{'' if exact else 'at least '}{factor:.2f}" if factor else ""
    return _shape(nodes, beams[kept], values, stated, mode=quantity == "mode")
