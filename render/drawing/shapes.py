"""What a sheet is made of. Lengths are millimetres on paper, from its bottom left corner."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from ..fonts import CAP_HEIGHT, text_width
from ..solids import Floats

XY = tuple[float, float]
Align = Literal["left", "centre", "right"]
TEXT_SIZE = 2.5


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @classmethod
    def round(cls, points: Floats | Sequence[XY]) -> "Box":
        flat = np.reshape(points, (-1, 2))
        return cls(*flat.min(axis=0).tolist(), *flat.max(axis=0).tolist())

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> XY:
        return ((self.left + self.right) / 2, (self.bottom + self.top) / 2)

    @property
    def corners(self) -> tuple[XY, ...]:
        return ((self.left, self.bottom), (self.right, self.bottom), (self.right, self.top), (self.left, self.top))

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)

    def overlaps(self, other: "Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.bottom < other.top and other.bottom < self.top


@dataclass(frozen=True)
class Pen:
    layer: str
    weight: float = 0.18
    colour: str = "#000000"
    dashes: tuple[float, ...] = ()
    legend: str = ""  # what it draws, if the legend should say


@dataclass(frozen=True, eq=False)
class Lines:
    pen: Pen
    segments: Floats  # (segments, 2, 2)


@dataclass(frozen=True, eq=False)
class Fill:
    """Polygons in the pen's colour, with no outline."""

    pen: Pen
    polygons: Sequence[Floats]


@dataclass(frozen=True)
class Circle:
    pen: Pen
    centre: XY
    radius: float
    fill: str | None = None


@dataclass(frozen=True)
class Text:
    pen: Pen
    at: XY  # level with the middle of a capital
    text: str
    size: float = TEXT_SIZE
    align: Align = "left"
    bold: bool = False
    angle: float = 0.0  # degrees

    @property
    def width(self) -> float:
        return text_width(self.text, self.size, self.bold)

    @property
    def start(self) -> XY:
        """The left end of the baseline, in the text's own axes."""
        return (-self.width * {"left": 0.0, "centre": 0.5, "right": 1.0}[self.align], -self.size * CAP_HEIGHT / 2)

    @property
    def box(self) -> Box:
        left, _ = self.start
        own = Box(left, -0.55 * self.size, left + self.width, 0.45 * self.size)
        if self.angle:
            return Box.round(turned(np.array(own.corners), self.angle) + self.at)
        x, y = self.at
        return Box(x + own.left, y + own.bottom, x + own.right, y + own.top)


@dataclass(frozen=True)
class Picture:
    box: Box
    png: bytes


@dataclass(frozen=True)
class Symbol:
    name: str
    at: XY
    angle: float = 0.0


@dataclass(frozen=True)
class Dimension:
    start: XY
    end: XY
    shift: XY  # from the measured points to the dimension line
    figure: Text


Plain = Lines | Fill | Circle | Text | Picture
Shape = Plain | Symbol | Dimension


@dataclass(frozen=True)
class View:
    title: str
    scale: int | None  # 100 for 1:100; None for notes and pictures that cannot be measured
    shapes: tuple[Shape, ...]
    box: Box
    stretch: tuple[int, int] | None = None  # the face and the part of it; views of one stretch go together


@dataclass(frozen=True)
class Sheet:
    number: int
    title: str
    size: XY
    frame: tuple[Shape, ...]  # the border, the legend and the title block
    views: tuple[tuple[View, XY], ...]  # each with the place of its origin


def turned(points: Floats, degrees: float) -> Floats:
    cos = np.cos(np.radians(degrees))
    sin = np.sin(np.radians(degrees))
    return points @ np.array([(cos, sin), (-sin, cos)])


def polyline(pen: Pen, points: Floats | Sequence[XY], closed: bool = False) -> Lines:
    corners = np.array([*points, points[0]] if closed else points, dtype=float)
    return Lines(pen, np.stack([corners[:-1], corners[1:]], axis=1))


def filled(pen: Pen, points: Floats | Sequence[XY]) -> Fill:
    return Fill(pen, [np.array(points, dtype=float)])
