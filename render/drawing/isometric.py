"""The isometric view."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...model.assembly import Structure
from .building import roof_faces, wall_faces
from .camera import ends_of, isometric
from .parts import draw_parts
from .shapes import XY, Box, Lines, View
from .view_builder import ViewBuilder

SMALLEST_SCALE = 210
# Smaller than this, the lines are thinned so that they do not run together.
FULL_WEIGHT_SCALE = 90


def isometric_view(structures: Sequence[Structure], room: XY) -> View | None:
    """The whole job, or as much from its start as can be read. None if several structures cannot share one view."""
    run = structures[0].runs[0]
    parts = [part for structure in structures for part in structure.components]
    walls = np.concatenate([wall_faces(structure) for structure in structures])
    ends = isometric(run, 1000).project(ends_of(parts))[..., :2]
    corners = isometric(run, 1000).project(walls)[..., :2].reshape(-1, 2)
    width, height = room[0] - 2, room[1] - 14

    def scale_of(box: Box) -> float:
        return 1000 * max(box.width / width, box.height / height, 0.025)

    box = whole = Box.round(np.concatenate([ends.reshape(-1, 2), corners])).grown(0.3)
    if scale_of(whole) > SMALLEST_SCALE and len(structures) > 1:
        return None
    while scale_of(box) > SMALLEST_SCALE and box.width > 15:
        right = box.left + 0.9 * box.width
        kept = Box.round(ends[ends[..., 0] <= right]).grown(0.3)
        box = Box(whole.left, kept.bottom, right, kept.top)
    camera = isometric(run, scale_of(box))
    builder = ViewBuilder()
    shown = [parts[index] for index in np.flatnonzero(ends[..., 0].min(axis=1) < box.right)]
    window = None if box == whole else Box(*(value * camera.unit for value in box))
    draw_parts(
        builder,
        camera,
        shown,
        window=window,
        walls=walls,
        roofs=np.concatenate([roof_faces(each) for each in structures]),
    )
    share = min(1.0, FULL_WEIGHT_SCALE / camera.scale)
    builder.shapes = [
        replace(shape, pen=replace(shape.pen, weight=max(0.09, share * shape.pen.weight)))
        if isinstance(shape, Lines)
        else shape
        for shape in builder.shapes
    ]
    name = f": {structures[0].name}" if len(structures) == 1 else ""
    return builder.view(f"Isometric view{' of the first part' if window else ''}, not to scale{name}")
