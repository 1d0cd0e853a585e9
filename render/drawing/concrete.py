"""The concrete that falsework carries, in plan and upright."""

from collections.abc import Sequence

import numpy as np
import shapely

from ...model.assembly import Component, Structure
from .building import stroke
from .camera import Camera
from .parts import fill
from .pens import TAG, TAG_GROUND
from .shapes import Box, Pen, Text, filled
from .view_builder import FIGURE_SIZE, ViewBuilder

EDGE = Pen("CONCRETE", 0.35, "#555555", (4.0, 1.0), "Concrete")
BODY = Pen("CONCRETE-FILL", colour="#dedede")
STORAGE = Pen("STORAGE", 0.35, "#1b7a4a", (1.5, 1.0), "Storage area")
REACH = 0.2  # of a cut through the concrete, on each side of its line of legs


def draw_concrete_in_plan(builder: ViewBuilder, camera: Camera, structure: Structure, window: Box | None) -> None:
    areas = [(EDGE, each.soffit, f"{1000 * each.depth:.0f} deep") for each in structure.concrete]
    for pen, corners, words in (*areas, *((STORAGE, each, "Storage") for each in structure.storage)):
        ring = camera.project([*corners, corners[0]])[:, :2]
        stroke(builder, pen, ring, window)
        x, y = shapely.get_coordinates(shapely.Polygon(ring).point_on_surface())[0].tolist()
        if window is None or window.overlaps(Box(x, y, x, y)):
            places = (Text(TAG, (x, y + shift), words, FIGURE_SIZE, "centre", True) for shift in (0, 5, -5))
            if text := next((text for text in places if builder.claim(text.box)), None):
                builder.add(filled(TAG_GROUND, text.box.grown(0.4).corners), text)


def draw_concrete_upright(
    builder: ViewBuilder, camera: Camera, structure: Structure, shown: Sequence[Component], window: Box
) -> None:
    """What lies over the forkheads that are shown, on a view that reaches the formwork."""
    heads = [part.start[:2] for part in shown if part.kind == "head-jack"]
    over = shapely.MultiPoint(heads).convex_hull.buffer(REACH, cap_style="square")
    for each in sorted(structure.concrete, key=lambda each: -each.depth):
        soffit = np.array(each.soffit)
        plane = np.linalg.lstsq(np.column_stack([soffit[:, :2] - soffit[0, :2], np.ones(len(soffit))]), soffit[:, 2])[0]
        for piece in shapely.get_parts(shapely.Polygon(soffit[:, :2]).intersection(over)):
            if not piece.area:
                continue
            outline = shapely.get_coordinates(piece)
            under = np.column_stack([outline, (outline - soffit[0, :2]) @ plane[:2] + plane[2]])
            corners = camera.project(np.vstack([under, np.add(under, (0, 0, each.depth))]))[:, :2]
            if corners[:, 1].min() < window.top + 0.1 * camera.unit:
                hull = shapely.MultiPoint(corners).convex_hull
                taller = window._replace(top=corners[:, 1].max() + 1)
                fill(builder, BODY, [hull], taller)
                stroke(builder, EDGE, shapely.get_coordinates(hull), taller)
