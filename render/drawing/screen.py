"""Adapts shapes that were made for white paper to a CAD program, whose screen may be black or white."""

import colorsys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache

import numpy as np
import shapely
from PIL import ImageColor

from ..solids import Floats
from .concrete import BODY
from .pens import CLADDING_FILL, DECK_FILL, OPENING_FILL, TAG_GROUND, WALL, WALL_FILL, pen_for
from .shapes import Box, Fill, Lines, Pen, Shape, polyline

BLACK, WHITE = "#000000", "#ffffff"
# These luminances have a contrast of over 3 (WCAG's figure for graphics) with white, black and AutoCAD's dark grey.
_DARKEST, _LIGHTEST = 0.2, 0.28
_AS_GOOD_AS_BLACK = 0.01
_STROKE = 0.25  # mm on paper, each way
# The tints that say something that no outline does, each with the pitch and the colour of its stipple.
_STIPPLES = {
    OPENING_FILL: (1.5, WALL.colour),
    BODY: (2.5, WALL.colour),
    CLADDING_FILL: (4.0, pen_for("cladding").colour),
}


def _luminance(rgb: Sequence[float]) -> float:
    linear = [each / 12.92 if each <= 0.04045 else ((each + 0.055) / 1.055) ** 2.4 for each in rgb]
    return float(np.dot(linear, (0.2126, 0.7152, 0.0722)))


def _rgb(colour: str) -> list[float]:
    return [each / 255 for each in ImageColor.getrgb(colour)[:3]]


@cache
def legible(colour: str) -> str:
    """The nearest colour of the same hue that shows on any screen. CAD programs turn BLACK over themselves."""
    if _luminance(_rgb(colour)) < _AS_GOOD_AS_BLACK:
        return BLACK
    hue, lightness, saturation = colorsys.rgb_to_hls(*_rgb(colour))
    shades = (
        colorsys.hls_to_rgb(hue, step / 100, saturation)
        for step in sorted(range(101), key=lambda step: abs(step / 100 - lightness))
    )
    shade = next(shade for shade in shades if _DARKEST <= _luminance(shade) <= _LIGHTEST)
    return "#" + "".join(f"{round(255 * each):02x}" for each in shade)


def _is_tint(pen: Pen) -> bool:
    return _luminance(_rgb(pen.colour)) > 0.5


def _area(polygons: Iterable[Floats]) -> shapely.Geometry:
    return shapely.union_all([shapely.make_valid(shapely.Polygon(each)) for each in polygons])


def _segments(lines: np.ndarray) -> Floats:
    pieces = (shapely.get_coordinates(each) for each in shapely.get_parts(lines) if each.length > 1e-6)
    return np.array([(points[0], points[-1]) for points in pieces]).reshape(-1, 2, 2)


def _stippled(tint: Fill) -> Lines:
    """Short strokes, since the long ones of a hatch would pass for braces."""
    (pitch, colour) = _STIPPLES[tint.pen]
    area = _area(tint.polygons)
    box = Box(*shapely.bounds(area))
    xs, ys = (np.arange(low + 1, high, pitch) for low, high in ((box.left, box.right), (box.bottom, box.top)))
    places = np.stack(np.meshgrid(xs, ys), axis=-1).reshape(-1, 2)
    places = places[shapely.contains_xy(area, *places.T)]
    return Lines(Pen(tint.pen.layer, 0.05, colour), np.stack([places - _STROKE, places + _STROKE], axis=1))


def _outlined(tint: Fill, colour: str) -> Iterator[Lines]:
    return (polyline(Pen(tint.pen.layer, 0.13, colour), each, closed=True) for each in tint.polygons)


def _clear_of(lines: Lines, labels: shapely.Geometry) -> Lines:
    strokes = np.asarray(shapely.linestrings(lines.segments))
    crossing = shapely.intersects(labels, strokes)
    left = _segments(np.asarray(shapely.difference(strokes[crossing], labels)))
    return replace(lines, segments=np.concatenate([lines.segments[~crossing], left]))


def without_tints(shapes: Sequence[Shape], *, swatches: bool = False, pictorial: bool = False) -> Iterator[Shape]:
    """On a dark screen a pale fill hides the white lines and words on it.

    Lines stop short of a label, in place of its white ground. `swatches` are those of a legend, and a `pictorial` view
    has its own outlines of the building."""
    labels = _area(
        each for shape in shapes if isinstance(shape, Fill) and shape.pen == TAG_GROUND for each in shape.polygons
    )
    shapely.prepare(labels)
    for shape in shapes:
        drawn: Iterable[Shape] = ()
        if not (isinstance(shape, Fill) and _is_tint(shape.pen)):
            drawn = [shape]
        elif shape.pen in _STIPPLES:
            drawn = [_stippled(shape), *(_outlined(shape, _STIPPLES[shape.pen][1]) if swatches else ())]
        elif shape.pen == WALL_FILL and not pictorial:
            drawn = _outlined(shape, WALL.colour)
        elif shape.pen == DECK_FILL and swatches:
            drawn = _outlined(shape, pen_for("board").colour)
        for each in drawn:
            yield _clear_of(each, labels) if isinstance(each, Lines) and len(each.segments) and labels else each
