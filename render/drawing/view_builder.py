"""A view while it is being drawn. It remembers where the labels are, so that none lands on another."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import count, pairwise

import numpy as np

from ..fonts import wrap
from .pens import DIMENSION, GRID, LEADER, NOTE, TAG_GROUND
from .shapes import TEXT_SIZE, XY, Box, Circle, Dimension, Fill, Lines, Pen, Shape, Text, View, filled, polyline
from .symbols import plain

LEADING = 1.35
FIGURE_SIZE = 2.3


def step(point: XY, direction: XY, distance: float) -> XY:
    return (point[0] + distance * direction[0], point[1] + distance * direction[1])


def reading_angle(direction: XY) -> float:
    """Degrees. Text along the direction reads from the bottom or the right of the sheet."""
    return round((math.degrees(math.atan2(direction[1], direction[0])) + 89) % 180 - 89, 6)


def _extent(shapes: Iterable[Shape]) -> Box:
    points = []
    for shape in plain(shapes):
        if isinstance(shape, Lines):
            points.append(shape.segments.reshape(-1, 2))
        elif isinstance(shape, Fill):
            points += shape.polygons
        elif isinstance(shape, Circle):
            points.append([step(shape.centre, (1, 1), side * shape.radius) for side in (-1, 1)])
        else:
            points.append(shape.box.corners)
    return Box.round(np.concatenate(points)) if points else Box(0, 0, 0, 0)


@dataclass
class ViewBuilder:
    shapes: list[Shape] = field(default_factory=list)
    taken: list[Box] = field(default_factory=list)

    def add(self, *shapes: Shape) -> None:
        self.shapes += shapes

    def claim(self, box: Box) -> bool:
        """Reserve a place for a label, unless another has it."""
        roomy = box.grown(0.2)
        if any(roomy.overlaps(other) for other in reversed(self.taken)):
            return False
        self.taken.append(box)
        return True

    def label(self, *choices: Text) -> bool:
        """Write the first of the choices for which there is room."""
        text = next((text for text in choices if self.claim(text.box)), None)
        if text:
            self.add(text)
        return text is not None

    def paragraph(self, first: Text, width: float, most: int | None = None) -> float:
        """Wrap a text downwards from its place. Gives the height used."""
        lines = wrap(first.text, width, first.size, first.bold, most)
        for number, line in enumerate(lines):
            self.add(replace(first, text=line, at=step(first.at, (0, -1), number * first.size * LEADING)))
        return len(lines) * first.size * LEADING

    def tag(self, point: XY, lines: Sequence[str], pen: Pen, bold: bool = False, below: bool = False) -> None:
        """Write beside a point, or as near as there is room, with a leader. It is never left out."""
        texts = [Text(pen, (0, 0), line, FIGURE_SIZE, "left", bold) for line in lines]
        width = max(text.width for text in texts)
        height = len(texts) * FIGURE_SIZE * 1.15

        def places() -> Iterator[tuple[int, XY, Box]]:
            up = -1 if below else 1
            for ring in count():
                for sx, sy in ((1, up), (-1, up), (1, -up), (-1, -up)):
                    near = (point[0] + sx * (1.0 + 0.5 * ring), point[1] + sy * (1.8 + 1.5 * ring))
                    yield ring, near, Box.round([near, (near[0] + sx * width, near[1] + sy * height)])

        ring, near, box = next(place for place in places() if self.claim(place[2]))
        if ring:
            self.add(polyline(LEADER, [point, near]))
        self.add(filled(TAG_GROUND, box.grown(0.15).corners))
        for number, text in enumerate(texts):
            self.add(replace(text, at=(box.left, box.top - (number + 0.45) * FIGURE_SIZE * 1.15)))

    def dimension(self, start: XY, end: XY, metres: float, outward: XY, distance: float) -> None:
        """In millimetres. One for whose figure there is no room is left out."""
        if metres < 0.0005:
            return
        angle = reading_angle(step(end, start, -1))
        along = (math.cos(math.radians(angle)), math.sin(math.radians(angle)))
        middle = step(((start[0] + end[0]) / 2, (start[1] + end[1]) / 2), outward, distance)
        figure = Text(DIMENSION, middle, f"{metres * 1000:.0f}", FIGURE_SIZE, "centre", angle=angle)
        spare = math.dist(start, end) - figure.width
        beside = math.dist(start, end) / 2 + figure.width / 2 + 1.2
        for rise in (1.6, -1.7):
            for slide in (0.0,) if spare > 0.6 else (-beside, beside, 0.0):
                placed = replace(figure, at=step(step(middle, along, slide), (-along[1], along[0]), rise))
                if self.claim(placed.box):
                    self.add(Dimension(start, end, step((0, 0), outward, distance), placed))
                    return

    def chain(self, marks: Sequence[tuple[XY, float]], outward: XY, overall: bool = True) -> None:
        """Dimensions between points in a row, each given with its distance along the row in metres."""
        # The long ones first, because a short one's figure has to stand beside it.
        for (start, low), (end, high) in sorted(pairwise(marks), key=lambda pair: pair[0][1] - pair[1][1]):
            self.dimension(start, end, high - low, outward, 6.0)
        if overall and len(marks) > 2:
            self.dimension(marks[0][0], marks[-1][0], marks[-1][1] - marks[0][1], outward, 12.0)

    def bubble(self, point: XY, outward: XY, name: str) -> None:
        """A grid reference, on a short line from `point`."""
        text = Text(NOTE, point, name, align="centre")
        radius = max(2.5, text.width / 2 + 0.7)
        for reach in (2.0, 2.6 + 2 * radius):
            centre = step(point, outward, reach + radius)
            if self.claim(Box(*centre, *centre).grown(radius)):
                self.add(polyline(GRID, [point, step(point, outward, reach)]), Circle(GRID, centre, radius))
                self.add(replace(text, at=centre))
                self.taken.append(Box.round([point, step(point, outward, 2.0)]))
                return

    def view(self, title: str = "", scale: int | None = None, stretch: tuple[int, int] | None = None) -> View:
        """The finished view, with its title and scale bar below it."""
        if title:
            box = _extent(self.shapes)
            level = box.bottom - 5
            level -= self.paragraph(Text(NOTE, (box.left, level), title, 3.0, bold=True), max(box.width, 70), 2)
            if scale:
                self._scale_bar((box.left, level - 0.5), scale)
        return View(title, scale, tuple(self.shapes), _extent(self.shapes), stretch)

    def _scale_bar(self, at: XY, scale: int) -> None:
        ratio = Text(NOTE, at, f"1:{scale}", TEXT_SIZE)
        metres = max(size for size in (0.2, 0.4, 1, 2, 4, 10, 20, 40, 100, 200, 400) if size * 1000 / scale <= 40)
        left = at[0] + ratio.width + 8
        y = at[1]
        length = metres * 1000 / scale
        self.add(ratio, polyline(GRID, Box(left, y - 0.5, left + length, y + 0.5).corners, closed=True))
        for start in (left, left + length / 2):
            self.add(filled(GRID, Box(start, y - 0.5, start + length / 4, y + 0.5).corners))
        self.add(Text(NOTE, (left - 1, y), "0", 2.2, "right"), Text(NOTE, (left + length + 1, y), f"{metres:g} m", 2.2))
