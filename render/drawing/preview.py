"""Replays a sheet as SVG, for the screen. Letters are outlines, so that it needs no font."""

import base64
from collections.abc import Iterable, Iterator
from functools import cache

from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.textpath import TextPath

from ..fonts import font_file, text_width
from .shapes import Circle, Fill, Lines, Pen, Shape, Sheet, Text
from .symbols import plain

_EM = 100
_COMMANDS = {Path.MOVETO: "M", Path.LINETO: "L", Path.CURVE3: "Q", Path.CURVE4: "C"}


@cache
def _glyph(letter: str, bold: bool) -> str:
    outline = TextPath((0, 0), letter, _EM, FontProperties(fname=font_file(bold)))
    return "".join(
        _COMMANDS[code] + " ".join(f"{value:.1f}" for value in points) if code in _COMMANDS else "Z"
        for points, code in outline.iter_segments(simplify=False)
    )


def _stroke(pen: Pen) -> str:
    dashes = f' stroke-dasharray="{" ".join(map(str, pen.dashes))}"' if pen.dashes else ' stroke-linecap="round"'
    return f'stroke="{pen.colour}" stroke-width="{pen.weight}"{dashes}'


def _letters(text: Text) -> Iterator[str]:
    place = f"translate({text.at[0]:.2f} {text.at[1]:.2f}) rotate({text.angle:.2f})"
    place += f" translate({text.start[0]:.2f} {text.start[1]:.2f}) scale({text.size / _EM})"
    yield f'<g fill="{text.pen.colour}" transform="{place}">'
    advance = 0.0
    for letter in text.text:
        if not letter.isspace():
            yield f'<path transform="translate({advance:.1f})" d="{_glyph(letter, text.bold)}"/>'
        advance += text_width(letter, _EM, text.bold)
    yield "</g>"


def _elements(shapes: Iterable[Shape]) -> Iterator[str]:
    for shape in plain(shapes):
        if isinstance(shape, Lines):
            # Qt refuses a very long path.
            for first in range(0, len(shape.segments), 2000):
                rows = shape.segments[first : first + 2000].reshape(-1, 4).tolist()
                path = "".join("M{:.2f} {:.2f}L{:.2f} {:.2f}".format(*row) for row in rows)
                yield f'<path fill="none" {_stroke(shape.pen)} d="{path}"/>'
        elif isinstance(shape, Fill):
            for polygon in shape.polygons:
                points = " ".join(f"{x:.2f},{y:.2f}" for x, y in polygon.tolist())
                yield f'<polygon fill="{shape.pen.colour}" points="{points}"/>'
        elif isinstance(shape, Circle):
            place = f'cx="{shape.centre[0]:.2f}" cy="{shape.centre[1]:.2f}" r="{shape.radius:.2f}"'
            yield f'<circle fill="{shape.fill or "none"}" {_stroke(shape.pen)} {place}/>'
        elif isinstance(shape, Text):
            yield from _letters(shape)
        else:
            box = shape.box
            data = base64.b64encode(shape.png).decode()
            place = f"translate({box.left} {box.top}) scale({box.width / 100} {-box.height / 100})"
            size = 'width="100" height="100" preserveAspectRatio="none"'
            yield f'<image transform="{place}" {size} xlink:href="data:image/png;base64,{data}"/>'


def to_svg(sheet: Sheet) -> bytes:
    width, height = sheet.size
    lines = [
        '<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" '
        f'width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}">',
        f'<rect width="{width}" height="{height}" fill="#ffffff"/><g transform="matrix(1 0 0 -1 0 {height})">',
    ]
    for view, (x, y) in sheet.views:
        lines += [f'<g transform="translate({x:.3f} {y:.3f})">', *_elements(view.shapes), "</g>"]
    return "\n".join([*lines, *_elements(sheet.frame), "</g></svg>"]).encode()
