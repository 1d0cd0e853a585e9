"""Replays shapes as DXF entities."""

import io
import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Any

import numpy as np
from ezdxf import colors
from ezdxf.document import Drawing
from ezdxf.enums import TextEntityAlignment
from ezdxf.layouts.base import BaseLayout
from ezdxf.lldxf.const import VALID_DXF_LINEWEIGHTS
from PIL import Image, ImageColor

from ..fonts import CAP_HEIGHT, font_file
from .pens import DIMENSION
from .screen import BLACK, WHITE, legible
from .shapes import XY, Circle, Dimension, Fill, Lines, Pen, Picture, Shape, Symbol, Text
from .symbols import SYMBOLS, TICK, plain
from .view_builder import FIGURE_SIZE

_ALIGNMENTS = {
    "left": TextEntityAlignment.MIDDLE_LEFT,
    "centre": TextEntityAlignment.MIDDLE_CENTER,
    "right": TextEntityAlignment.MIDDLE_RIGHT,
}
# CAD programs show colour 7 as black or white, whichever can be seen.
_FOREGROUND = 7
_LOGO_CELLS = 96
# LibreCAD takes the name of a style for that of a font. Only these two of its own have Greek, Cyrillic and dashes.
_TEXT_STYLES = {False: "lc_opengost-br", True: "lc_opengost-ar"}


def _true_colour(colour: str) -> int:
    red, green, blue, *_ = ImageColor.getrgb(colour)
    return colors.rgb2int((red, green, blue))


def _literal(text: str) -> str:
    """Keeps CAD programs from reading a user's text as their control codes."""
    return text.replace("^", "^ ").replace("%%", "%%%%%%").replace("\\U+", "\\U+005CU+").replace("%<", "%\u200b<")


def set_up_styles(document: Drawing, scale: int) -> None:
    """For text, and for dimensions at the `scale`."""
    document.header["$LWDISPLAY"] = 1
    # Dashes are already sized for each view's scale.
    document.header["$PSLTSCALE"] = 0
    for bold, name in _TEXT_STYLES.items():
        document.styles.add(name, font=font_file(bold).name)
    sizes = {"dimtxt": FIGURE_SIZE * CAP_HEIGHT, "dimtsz": TICK, "dimasz": TICK, "dimexo": 1.0, "dimexe": 1.0}
    figures = {"dimlfac": 1.0, "dimdec": 0, "dimrnd": 1.0, "dimlunit": 2, "dimtxsty": _TEXT_STYLES[False]}
    placing = {"dimgap": 0.6, "dimtad": 1, "dimtmove": 2, "dimtih": 0, "dimtoh": 0}
    style = sizes | figures | placing | {"dimscale": scale}
    document.dimstyles.new(f"1-{scale}", dxfattribs=dict(style))
    # LibreCAD reads no dimension style. It draws every dimension afresh from these.
    document.header["$DIMSTYLE"] = f"1-{scale}"
    for name, value in style.items():
        document.header[f"${name.upper()}"] = value


@dataclass(frozen=True)
class Target:
    document: Drawing
    space: BaseLayout
    pens: dict[str, Pen]  # the one that set up each layer
    dimension_scale: int  # the one that `set_up_styles` was given
    origin: XY = (0.0, 0.0)
    scale: float = 1.0

    def at(self, points: Any) -> Any:
        return (np.asarray(points) * self.scale + self.origin).round(4).tolist()

    def attributes(self, pen: Pen) -> dict[str, Any]:
        weight = min(VALID_DXF_LINEWEIGHTS, key=lambda weight: abs(weight - 100 * pen.weight))
        # White is only for words on a coloured band.
        shown = WHITE if pen.colour == WHITE else legible(pen.colour)
        colour = {"color": _FOREGROUND} if shown == BLACK else {"true_color": _true_colour(shown)}
        if pen.layer not in self.pens:
            self.pens[pen.layer] = pen
            self.document.layers.new(pen.layer, dxfattribs={"lineweight": weight} | colour)
        usual = self.pens[pen.layer]
        attributes = {"layer": pen.layer}
        attributes |= colour if pen.colour != usual.colour else {}
        attributes |= {"lineweight": weight} if pen.weight != usual.weight else {}
        if pen.dashes:
            name = f"{pen.layer}-DASHES"
            if name not in self.document.linetypes:
                pattern = [length * (-1) ** number for number, length in enumerate(pen.dashes)]
                self.document.linetypes.add(name, [sum(pen.dashes), *pattern])
            attributes |= {"linetype": name, "ltscale": self.scale}
        return attributes

    def _fill(self, shape: Fill) -> None:
        attributes = self.attributes(shape.pen)
        for polygon in shape.polygons:
            points = self.at(polygon)
            if len(points) <= 4:
                self.space.add_solid([*points[:2], *points[:1:-1]], dxfattribs=attributes)
            else:
                self.space.add_hatch(attributes.get("color", 256), attributes).paths.add_polyline_path(points)

    def _circle(self, shape: Circle) -> None:
        centre = self.at(shape.centre)
        radius = shape.radius * self.scale
        if shape.fill == shape.pen.colour:
            attributes = self.attributes(shape.pen)
            hatch = self.space.add_hatch(attributes.get("color", 256), attributes)
            hatch.paths.add_edge_path().add_arc(centre, radius)
        self.space.add_circle(centre, radius, dxfattribs=self.attributes(shape.pen))

    def _text(self, shape: Text) -> None:
        attributes = self.attributes(shape.pen) | {"style": _TEXT_STYLES[shape.bold]}
        height = shape.size * CAP_HEIGHT * self.scale
        text = self.space.add_text(_literal(shape.text), height=height, rotation=shape.angle, dxfattribs=attributes)
        text.set_placement(self.at(shape.at), align=_ALIGNMENTS[shape.align])

    def _symbol(self, shape: Symbol) -> None:
        parts = SYMBOLS[shape.name][1]
        if shape.name not in self.document.blocks:
            replace(self, space=self.document.blocks.new(shape.name), origin=(0.0, 0.0), scale=1.0).replay(parts)
        attributes = {"layer": parts[0].pen.layer, "rotation": shape.angle}
        self.space.add_blockref(shape.name, self.at(shape.at), dxfattribs=attributes).set_scale(self.scale)

    def _dimension(self, shape: Dimension) -> None:
        if self.scale != self.dimension_scale:
            # LibreCAD has one size for all the dimensions in a file, which would swamp a detail.
            self.replay(plain([shape]))
            return
        self.space.add_linear_dim(
            base=self.at(np.add(shape.start, shape.shift)),
            p1=self.at(shape.start),
            p2=self.at(shape.end),
            location=self.at(shape.figure.at),
            angle=shape.figure.angle,
            dimstyle=f"1-{self.dimension_scale}",
            override={"dimtad": 0},
            dxfattribs=self.attributes(DIMENSION),
        ).render()

    def _logo(self, shape: Picture) -> None:
        """As coloured strips in a block, because a DXF cannot hold a picture and a linked file gets lost."""
        if "LOGO" not in self.document.blocks:
            block = self.document.blocks.new("LOGO")
            image = Image.open(io.BytesIO(shape.png))
            image.thumbnail((_LOGO_CELLS, _LOGO_CELLS))
            cell = shape.box.width / image.width
            for row, pixels in enumerate(np.asarray(image.quantize(8).convert("RGB"))[::-1].tolist()):
                for rgb, same in groupby(enumerate(pixels), key=lambda pixel: pixel[1]):
                    columns = [column for column, _ in same]
                    if math.dist(rgb, (255, 255, 255)) > 20:
                        corners = [(x * cell, y * cell) for y in (row, row + 1) for x in (columns[0], columns[-1] + 1)]
                        block.add_solid(corners, dxfattribs={"true_color": colors.rgb2int(rgb)})
        self.space.add_blockref("LOGO", self.at(shape.box[:2]))

    def replay(self, shapes: Iterable[Shape]) -> None:
        for shape in shapes:
            match shape:
                case Lines():
                    attributes = self.attributes(shape.pen)
                    for start, end in self.at(shape.segments):
                        self.space.add_line(start, end, dxfattribs=attributes)
                case Fill():
                    self._fill(shape)
                case Circle():
                    self._circle(shape)
                case Text():
                    self._text(shape)
                case Symbol():
                    self._symbol(shape)
                case Dimension():
                    self._dimension(shape)
                case Picture():
                    self._logo(shape)
