"""Drawing a wall line or a building's outline, or taking one from the underlay."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely
from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from ....model import InputError
from ....model.assembly import PlanPoint
from ....render.scene.camera import Pixel
from ....render.scene.marks import Grip, Label, Mark, Stroke, dimension
from ..entries import read_number
from ..operations.structures import add, kind_with, wall_through
from ..templates import usual_keys
from .snapping import REACH, Snap, on_plan
from .tool import Modifier, Tool, TypingTool

PREVIEW_BAND = (0.2, 1.4)  # from the wall, of a scaffold of five boards


def scaffold_preview(corners: Sequence[PlanPoint]) -> Iterator[Mark]:
    """The strip on which the scaffold will stand."""
    wall = wall_through(corners)
    if len(wall) < 2 or not (line := shapely.LineString(wall)).length:
        return
    if line.is_closed and len(wall) > 3:
        inner, outer = (shapely.Polygon(wall).buffer(offset, join_style="mitre") for offset in PREVIEW_BAND)
    else:
        inner, outer = (line.buffer(-offset, single_sided=True, join_style="mitre") for offset in PREVIEW_BAND)
    for strip in shapely.get_parts(outer - inner):
        if rings := [[(x, y, 0.0) for x, y in ring.coords] for ring in shapely.get_rings(strip)]:
            yield Stroke(rings[0], style="area", holes=rings[1:])


def scaffold_along(tool: Tool, corners: Sequence[PlanPoint]) -> bool:
    kind = kind_with("wall")
    entry = usual_keys(kind) | {"wall": wall_through(corners)}
    return tool.add_structure("Scaffold the wall", lambda table: add(table, kind, entry))


class WallTool(TypingTool):
    title = "Wall"
    icon = "vector-polyline"
    shortcut = "W"
    hint = (
        "Click each corner, or type a length and Enter. The first corner closes it, Enter ends it, F changes the side."
    )

    on_ground = True
    corners: tuple[PlanPoint, ...] = ()
    _snap: Snap | None = None
    _flipped = False

    @property
    def drawing(self) -> bool:
        return bool(self.corners)

    def hover(self, pixel: Pixel) -> None:
        self._snap = on_plan(self, pixel, self.corners)
        self.position = self._snap and self._snap.point

    def click(self) -> None:
        if self._snap:
            self._place(self._snap.point[:2])

    def double_click(self) -> bool:
        return self.finish()

    def finish(self) -> bool:
        if len(self.corners) < 2:
            return self.cancel()
        self._complete(self.corners)
        return True

    def cancel(self) -> bool:
        drawing = self.drawing
        self.corners = ()
        self.typed = ""
        self._flipped = False
        return drawing

    def wants(self, key: QKeyEvent) -> bool:
        command = key.key() in (Qt.Key.Key_F, Qt.Key.Key_C) and not key.modifiers() & Modifier.ControlModifier
        return super().wants(key) or (self.drawing and command)

    def type(self, key: QKeyEvent) -> None:
        if self.typed or key.key() not in (Qt.Key.Key_Backspace, Qt.Key.Key_F, Qt.Key.Key_C):
            super().type(key)
        elif key.key() == Qt.Key.Key_Backspace:
            self.corners = self.corners[:-1]
        elif key.key() == Qt.Key.Key_F:
            self._flipped = not self._flipped
        elif len(self.corners) > 2:
            self._place(self.corners[0])

    def enter(self) -> None:
        if not self.typed:
            self.finish()
            return
        try:
            corner = self._typed_corner()
        except InputError as error:
            self.workspace.refuse(str(error))
        else:
            self.typed = ""
            self._place(corner)

    def _typed_corner(self) -> PlanPoint:
        """At the typed distance, towards the pointer."""
        length = read_number(self.typed, "m")
        (x, y) = self.corners[-1]
        if not 0 < length <= 1000:
            raise InputError(f"A wall is up to 1000 m long. For millimetres, type {self.typed.strip()} mm.")
        dx, dy = (self._snap.point[0] - x, self._snap.point[1] - y) if self._snap else (0.0, 0.0)
        reach = math.hypot(dx, dy)
        if not reach:
            raise InputError("Point the way that the wall goes, then press Enter.")
        return (round(x + dx * length / reach, 4), round(y + dy * length / reach, 4))

    def _place(self, corner: PlanPoint) -> None:
        if len(self.corners) > 2 and math.dist(corner, self.corners[0]) < 0.005:
            self._complete((*self.corners, self.corners[0]))
        elif corner not in self.corners[-1:]:
            self.corners = (*self.corners, corner)

    def _sided(self, corners: Sequence[PlanPoint]) -> Sequence[PlanPoint]:
        return corners[::-1] if self._flipped else corners

    def _complete(self, corners: Sequence[PlanPoint]) -> None:
        # A refused wall stays on the screen, to be corrected with Backspace.
        if self.build(self._sided(corners)):
            self.cancel()

    def build(self, corners: Sequence[PlanPoint]) -> bool:
        return scaffold_along(self, corners)

    def preview(self, corners: Sequence[PlanPoint]) -> Iterator[Mark]:
        return scaffold_preview(corners)

    def marks(self) -> Iterator[Mark]:
        snap = self._snap if self.pixel else None
        corners = [*self.corners, *([snap.point[:2]] if snap and snap.point[:2] not in self.corners[-1:] else [])]
        if snap:
            text = f"{self.typed}▏" if self.typed else snap.kind if snap.kind != "grid" else ""
            text = "close" if not self.typed and len(self.corners) > 2 and corners[-1] == corners[0] else text
            yield from [Label(snap.point, text, "ink", "tag", (0, -24))] if text else ()
            yield from snap.guides
        yield from self.preview(self._sided(corners))
        for start, end in reversed(list(pairwise(corners))):
            yield from dimension((*start, 0.0), (*end, 0.0), "accent")
        yield from (Grip((*corner, 0.0), "square", hot=corner is corners[-1]) for corner in corners)


class PickWallTool(Tool):
    title = "Pick wall"
    icon = "vector-polyline-edit"
    shortcut = "P"
    hint = "Click a line or a polyline of the DXF plan. Hold Shift to put the scaffold on the other side."

    on_ground = True
    _wall: list[PlanPoint] | None = None

    def begin(self) -> None:
        super().begin()
        underlay = self.workspace.document.underlay
        if not (underlay and underlay.curves):
            self.workspace.refuse("There is no DXF plan to pick from. Choose File, Trace over a plan.")

    def hover(self, pixel: Pixel) -> None:
        super().hover(pixel)
        underlay = self.workspace.document.underlay
        self._wall = underlay and self.position and underlay.polyline_near(self.position[:2], REACH * self.camera.scale)
        if self._wall and self.modifiers & Modifier.ShiftModifier:
            self._wall.reverse()

    def click(self) -> None:
        if self._wall:
            scaffold_along(self, self._wall)

    def marks(self) -> Iterator[Mark]:
        if self._wall and self.pixel:
            yield from scaffold_preview(self._wall)
            yield Stroke([(*corner, 0.0) for corner in self._wall])
