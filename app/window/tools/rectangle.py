"""Placing a free-standing structure by dragging its footprint."""

import math
import re
from collections.abc import Iterator

from ....model import InputError
from ....model.assembly import PlanPoint
from ....render.scene.camera import Pixel
from ....render.scene.marks import Grip, Label, Mark, Stroke, dimension
from ..entries import read_number
from ..operations.grids import SIZE_KEYS, grid_lines, point_on, sized
from ..operations.structures import add, tidy
from ..table import Table
from ..templates import usual_keys
from ..view.viewport import Viewport
from .place import PlaceTool
from .snapping import on_plan
from .tool import TypingTool


def grid_preview(entry: Table) -> Iterator[Mark]:
    """The footprint that will be built, with its lines of standards."""
    xs, ys = grid_lines(entry)
    corners = [point_on(entry, xs[i], ys[j]) for i, j in ((0, 0), (-1, 0), (-1, -1), (0, -1))]
    yield Stroke(corners, style="area")
    yield from (Stroke((point_on(entry, x, 0), point_on(entry, x, ys[-1])), style="dashed") for x in xs[1:-1])
    yield from (Stroke((point_on(entry, 0, y), point_on(entry, xs[-1], y)), style="dashed") for y in ys[1:-1])
    for corner, shift in ((corners[1], (0, 16)), (corners[3], (-38, 0))):
        yield from dimension(corners[0], corner, "accent", shift)


class RectangleTool(PlaceTool, TypingTool):
    hint = "Drag its footprint. Or click one corner, then click the other or type a size such as 4 x 2.5 and Enter."

    def __init__(self, viewport: Viewport, kind: str) -> None:
        super().__init__(viewport, kind)
        self._first: PlanPoint | None = None

    @property
    def drawing(self) -> bool:
        return self._first is not None

    def hover(self, pixel: Pixel) -> None:
        snap = on_plan(self, pixel, [self._first] if self._first else [])
        self.position = snap and snap.point

    def press(self) -> None:
        if self.position and not self._first:
            self._first = self.position[:2]

    def click(self) -> None:
        if entry := self._dragged():
            self._place(entry)

    def enter(self) -> None:
        try:
            sizes = [read_number(size, "m") for size in re.split(r"[xX×*]", self.typed)]
            if len(sizes) != 2 or min(sizes) <= 0:
                raise InputError("Type two sizes, such as 4 x 2.5.")
        except InputError as error:
            self.workspace.refuse(str(error))
            return
        if self._first:
            self._place(self._entry(self._first, sizes, exact=True))

    def cancel(self) -> bool:
        drawing = self.drawing
        self._first = None
        self.typed = ""
        return drawing

    def _dragged(self) -> Table | None:
        first, second = self._first, self.position
        if not (first and second) or first[0] == second[0] or first[1] == second[1]:
            return None
        return self._entry(first, [abs(second[axis] - first[axis]) for axis in (0, 1)])

    def _entry(self, first: PlanPoint, sizes: list[float], *, exact: bool = False) -> Table:
        """From the first corner towards the pointer. A typed size of a tower is built or refused, never adjusted."""
        entry = usual_keys(self._kind)
        toward = self.position or first
        if exact and "length" in entry:
            entry.update(zip(SIZE_KEYS, sizes, strict=True))
        else:
            entry |= sized(self._kind, entry, sizes, self.workspace.document.scheme)
        reach = (math.copysign(lines[-1], toward[axis] - first[axis]) for axis, lines in enumerate(grid_lines(entry)))
        return {"origin": tidy(at + min(each, 0.0) for at, each in zip(first, reach, strict=True))} | entry

    def _place(self, entry: Table) -> None:
        self.cancel()
        self.add_structure(f"Place the {self.title.lower()}", lambda table: add(table, self._kind, entry))

    def marks(self) -> Iterator[Mark]:
        if not self.position:
            return
        yield Grip(self.position, "square", hot=True)
        if self.typed:
            yield Label(self.position, f"{self.typed}▏", "ink", "tag", (0, -24))
        if entry := self._dragged():
            yield from grid_preview(entry)
