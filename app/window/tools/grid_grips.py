"""The grips that only a structure on a rectangular grid has: its far corner, its lines of standards, its soffit."""

from collections.abc import Iterator

import numpy as np

from ....model.assembly import Structure
from ....render.scene.camera import Pixel, as_point
from ....render.scene.marks import Grip, Stroke, dimension
from ..operations.grids import along_grid, grid_lines, move_grid_line, point_on, sized
from ..operations.modules import modules_of
from ..operations.structures import kind_and_table
from ..table import Table
from .handle import Handle
from .rectangle import grid_preview
from .snapping import on_plan
from .tool import Tool


class FarCorner(Handle):
    title = "Change the size"
    style = "square"

    def __init__(self, tool: Tool, structure: Structure, kind: str, entry: Table) -> None:
        super().__init__(tool, structure, point_on(entry, *(lines[-1] for lines in grid_lines(entry))))
        self._kind = kind
        self._entry = entry

    def follow(self, pixel: Pixel) -> None:
        anchors = [self.at[:2], point_on(self._entry, grid_lines(self._entry)[0][-1], 0)[:2]]
        snap = on_plan(self.tool, pixel, [*anchors, point_on(self._entry, 0, 0)[:2]])
        if snap and min(sizes := along_grid(self._entry, snap.point)) > 0:
            keys = sized(self._kind, self._entry, sizes, self.tool.workspace.document.scheme)
            self.preview = [*grid_preview(self._entry | keys), Grip(snap.point, "square", hot=True)]
            self._change = lambda table: kind_and_table(table, self.structure)[1].update(keys)


class GridLine(Handle):
    title = "Move the bay line"

    def __init__(self, tool: Tool, structure: Structure, entry: Table, axis: int, line: int, across: float) -> None:
        self._entry = entry
        self._axis = axis
        self._line = line
        self._across = across
        self._lines = grid_lines(entry)
        super().__init__(tool, structure, self._point(self._lines[axis][line], across))

    def _point(self, along: float, across: float) -> tuple[float, float, float]:
        return point_on(self._entry, *((across, along) if self._axis else (along, across)))

    def follow(self, pixel: Pixel) -> None:
        before, old, after = self._lines[self._axis][self._line - 1 : self._line + 2]
        direction = as_point(np.subtract(self._point(1, 0), self._point(0, 0)))
        if (distance := self.tool.camera.along_line(pixel, self.at, direction)) is None:
            return
        new = before + self._rounded(old + distance - before)
        foot = self._point(new, self._across)
        self.preview = [Stroke([self._point(new, self._lines[1 - self._axis][end]) for end in (0, -1)])]
        for other in (before, after):
            self.preview += dimension(self._point(other, self._across), foot, "accent")
        self._change = lambda table: move_grid_line(
            kind_and_table(table, self.structure)[1], self._axis, self._line, new - old
        )


class Soffit(Handle):
    title = "Move the soffit"

    def follow(self, pixel: Pixel) -> None:
        if (rise := self.tool.camera.along_line(pixel, self.at, (0.0, 0.0, 1.0))) is not None:
            x, y, level = *self.at[:2], round(self._rounded(self.at[2] + rise), 4)
            self.preview = [*dimension((x, y, 0.0), (x, y, level), "accent"), Grip((x, y, level), hot=True)]
            self._change = lambda table: kind_and_table(table, self.structure)[1].update(soffit=level)


def grid_handles(tool: Tool, structure: Structure, kind: str, entry: Table) -> Iterator[Handle]:
    camera = tool.camera
    lines = grid_lines(entry)
    if not (tool.viewport.viewpoint.cut or entry.get("outline")):
        yield FarCorner(tool, structure, kind, entry)
    if "soffit" in entry and camera.axes[2, 2] < 0.97:
        yield Soffit(tool, structure, point_on(entry, 0, 0, entry["soffit"]))
    # A system's ledgers come in fixed lengths, so their lines cannot slide.
    for axis in () if modules_of(kind, entry, tool.workspace.document.scheme) else (0, 1):
        origin = point_on(entry, 0, 0)
        ends = (point_on(entry, 1, 0), point_on(entry, 0, 1))
        if np.linalg.norm(camera.project(ends[axis]) - camera.project(origin)) * min(np.diff(lines[axis])) > 12:
            towards_eye = np.subtract(ends[1 - axis], origin) @ camera.axes[2] > 0.01
            across = lines[1 - axis][-1 if towards_eye else 0]
            yield from (GridLine(tool, structure, entry, axis, line, across) for line in range(1, len(lines[axis]) - 1))
