"""Selecting by click and by box, and dragging the grips of the structures in hand."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import Qt

from ....model.findings import as_shown
from ....render.scene.camera import Pixel, as_point
from ....render.scene.marks import Grip, Label, Mark, Stroke
from ....render.scene.parts import Parts
from .grips import handles
from .handle import Handle
from .snapping import nearest
from .tool import Modifier, Tool


def highlight(parts: Parts, row: int) -> Iterator[Mark]:
    part = parts.components[row]
    if parts.round[row]:
        yield Stroke((part.start, part.end))
    elif part.outline:
        yield Stroke([(x, y, part.start[2] + part.thickness / 2) for x, y in part.outline], style="area")
    else:
        corners = parts.corners(row).reshape(2, 2, 2, 3)
        for face in np.moveaxis(corners, int(parts.sizes[row].argmin()), 0):
            yield Stroke([as_point(face[at]) for at in ((0, 0), (0, 1), (1, 1), (1, 0))], style="area")


class SelectTool(Tool):
    title = "Select"
    icon = "cursor-default-outline"
    shortcut = "S"
    hint = (
        "Click or drag a box to select; drag a grip to reshape. Right-drag orbits, middle-drag pans, the wheel zooms."
    )
    cursor = Qt.CursorShape.ArrowCursor

    hovered: str | None = None
    _hot: Handle | None = None
    _pressed: Handle | None = None
    _held: Handle | None = None
    _from: Pixel | None = None

    def handles(self) -> list[Handle]:
        options = self.workspace.display.options
        reviewing = self.workspace.selection.spotlit or options.diagram or options.threshold or options.isolation
        return [] if reviewing else handles(self)

    def hover(self, pixel: Pixel) -> None:
        if self._held or self.band:
            return super().hover(pixel)
        found = self.handles()
        place = nearest(self.camera, pixel, np.array([handle.at for handle in found]), 7)
        self._hot = None if place is None else found[place]
        picked = None if self._hot else self.viewport.pick(pixel)
        self.hovered = self.workspace.document.parts.ids[picked[0]] if picked else None
        self.position = picked[1] if picked else self.camera.on_level(pixel)

    def press(self) -> None:
        self._from, self._pressed = self.pixel, self._hot

    def drag(self) -> None:
        if self._from and self.pixel:
            self._held = self._pressed
            if self._held:
                self._held.follow(self.pixel)
            else:
                self.band = (self._from, self.pixel)

    def drop(self) -> None:
        held = self._held
        band = self.band
        selection = self.workspace.selection
        self.cancel()
        if held:
            held.release()
        elif band:
            parts = self.workspace.document.parts
            caught = parts.named(parts.in_box(self.camera, *band, self.viewport.stage.pickable))
            selection.set([*selection.components, *caught] if self._adding else caught)

    def click(self) -> None:
        selection = self.workspace.selection
        if self._hot:
            selection.set(structures=[self._hot.structure])
        elif self.hovered and self._adding:
            selection.toggle(self.hovered)
        elif not self._adding:
            selection.set([self.hovered] if self.hovered else [])

    def double_click(self) -> bool:
        if self.hovered:
            name = self.hovered.partition("/")[0]
            selection = self.workspace.selection
            selection.set(structures=[name])
        return bool(self.hovered)

    def finish(self) -> bool:
        if self.hovered and self.hovered not in self.workspace.selection.components:
            self.workspace.selection.set([self.hovered])
        return self.cancel()

    def cancel(self) -> bool:
        busy = bool(self._held or self.band)
        self._held = self._pressed = self._hot = self.band = self._from = None
        return busy

    @property
    def _adding(self) -> bool:
        return bool(self.modifiers & (Modifier.ControlModifier | Modifier.ShiftModifier))

    def marks(self) -> Iterator[Mark]:
        if self._held:
            yield from self._held.preview
            return
        if not self.pixel or self.band:
            return
        yield from (Grip(handle.at, handle.style) for handle in self.handles())
        parts = self.workspace.document.parts
        report = self.workspace.checker.report
        diagram = self.viewport.stage.diagram
        if diagram and (reading := diagram.reading(self.camera, self.pixel, self.hovered)):
            yield from reading
        elif self._hot:
            yield Grip(self._hot.at, self._hot.style, hot=True)
            yield Label(self._hot.at, self._hot.title, "ink", "tag", (0, -22))
        elif self.hovered in parts.index and self.hovered and self.position:
            yield from highlight(parts, parts.index[self.hovered])
            failing = report is not None and report.status[self.hovered] == "fail"
            text = " · ".join(filter(None, (self.hovered, *self._facts(self.hovered))))
            yield Label(self.position, text, "fail" if failing else "ink", "tag", (0, -24))

    def _facts(self, name: str) -> Iterator[str]:
        workspace = self.workspace
        if workspace.display.options.mode == "changes" and (changes := workspace.comparison.changes):
            own = (each for each in changes.parts if each.part.id == name and each.change != "removed")
            yield next((each.how or each.change for each in own), "as it was")
        if report := workspace.checker.report:
            if (used := report.utilisation.get(name)) is not None:
                yield f"{as_shown(used):.2f}"
            if report.status[name] != "pass":
                yield report.status[name].replace("-", " ")
