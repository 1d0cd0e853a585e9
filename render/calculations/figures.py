"""The colour-coded view and the buckling mode."""

from collections.abc import Sequence
from itertools import groupby

import numpy as np

from ...model.assembly import Structure
from ...model.catalogue import Beam, Tube
from ...model.measures import is_facade
from ...solver.report import Report
from ...solver.results import Skeleton
from ..drawing.camera import Camera, ends_of, isometric, level_with
from ..drawing.pens import FAINT, NOTE
from ..drawing.shapes import XY, Box, Circle, Lines, Pen, Text, View, filled
from ..drawing.view_builder import ViewBuilder
from ..fonts import text_width
from ..palette import FAIL, FAIL_EMPHASIS, STATUS_COLOURS, legend, utilisation_colour
from ..solids import Floats

_KEY_SIZE = 2.1


def _oblique(structure: Structure) -> Camera:
    """Nearer to an elevation than an isometric is, so that a long façade fills a wide space."""
    run = structure.runs[0]
    if not is_facade(structure) or len(structure.runs) > 1:
        return isometric(run, 1000)
    along, outward = np.array([*run.along, 0.0]), np.array([*run.outward, 0.0])
    turn, tilt = np.radians(24), np.radians(14)
    right = np.cos(turn) * along + np.sin(turn) * outward
    up = np.sin(tilt) * (np.sin(turn) * along - np.cos(turn) * outward) + (0, 0, np.cos(tilt))
    return Camera((*run.origin, 0.0), tuple(right.tolist()), tuple(up.tolist()), 1000)


def _fitted(points: Floats, room: Box) -> Floats:
    """As large as fits, standing on the middle of the room's floor."""
    box = Box.round(points[..., :2])
    scale = min(room.width / max(box.width, 1e-3), room.height / max(box.height, 1e-3))
    foot = ((box.left + box.right) / 2, box.bottom)
    return (points[..., :2] - foot) * scale + ((room.left + room.right) / 2, room.bottom)


def colour_view(report: Report, room: XY) -> View:
    """Every tube, with nothing hidden. Other parts show only if they fail or come near it."""
    builder = ViewBuilder()
    parts = list(report.assembly.components)
    seen = _oblique(report.assembly.structures[0]).project(ends_of(parts))
    ends = _fitted(seen, Box(0, 6, *room))
    weight = float(np.clip(0.06 * np.ptp(ends[..., 1]) / np.ptp(seen[..., 1]), 0.12, 0.45))
    colours = [utilisation_colour(report.utilisation.get(part.id), report.status[part.id]) for part in parts]
    use = [
        np.inf if colour == FAIL else report.utilisation.get(part.id, -1)
        for part, colour in zip(parts, colours, strict=True)
    ]
    shown = [n for n, part in enumerate(parts) if isinstance(part.item, Tube | Beam) or use[n] > 0.7]
    # The most used go on top.
    for colour, group in groupby(sorted(shown, key=lambda n: (use[n], colours[n])), key=colours.__getitem__):
        numbers = list(group)
        pen = Pen("RESULTS", weight * (FAIL_EMPHASIS if colour == FAIL else 1), colour)
        builder.add(Lines(pen, ends[numbers]))
        for number in (number for number in numbers if parts[number].length < 0.3):
            builder.add(Circle(pen, tuple(ends[number].mean(axis=0).tolist()), 1.2 * weight, colour))
    widths = [6.5 + text_width(words, _KEY_SIZE) for words, _ in legend()]
    x = (room[0] - sum(widths)) / 2
    for (words, colour), width in zip(legend(), widths, strict=True):
        builder.add(
            filled(Pen("RESULTS", colour=colour), Box(x, 0.8, x + 3, 3.2).corners),
            Text(NOTE, (x + 3.8, 2), words, _KEY_SIZE),
        )
        x += width
    return builder.view()


def mode_view(structure: Structure, skeleton: Skeleton, mode: Floats, width: float) -> View:
    """The shape over the unmoved frame: in the round, and from the side on which it moves most."""
    size = float(np.ptp(skeleton.nodes[:, 2]))
    moved = skeleton.nodes + mode * 0.06 * size
    run = structure.runs[0]
    side = max((run.along, run.outward), key=lambda direction: float(np.square(mode[:, :2] @ direction).sum()))
    upright = level_with(run.origin, side, 1000)
    slim = np.ptp(upright.project(moved)[:, 0]) < 0.8 * size
    above = _fitted(upright.project(moved), Box(0, 0, width, 60))[:, 1].max() + 8
    rooms: Sequence[Box] = (
        (Box(0, 0, 0.74 * width, 85), Box(0.78 * width, 0, width, 85))
        if slim
        else (Box(0, above, width, above + 70), Box(0, 0, width, 60))
    )
    builder = ViewBuilder()
    stirring = np.linalg.norm(mode, axis=1)[skeleton.beams].max(axis=1) > 0.15
    for camera, room in zip((_oblique(structure), upright), rooms, strict=True):
        still, bent = _fitted(camera.project(np.array([skeleton.nodes, moved])), room)[:, skeleton.beams]
        builder.add(
            Lines(Pen(FAINT.layer, 0.1, "#c8c8c8"), still),
            Lines(Pen("MODE", 0.2, STATUS_COLOURS["pass"]), bent[stirring]),
        )
    return builder.view()
