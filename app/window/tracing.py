"""Bringing in a plan to trace over, and giving it its scale."""

import json
import math
import os
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QFileDialog, QInputDialog

from ...model import InputError
from ...model.assembly import Point
from ...render.scene.camera import Pixel
from ...render.scene.underlay import Underlay, read_underlay
from .entries import read_number
from .filing import Filing
from .jobs import read_plan
from .tools.members import TwoPointTool
from .tools.toolbox import Toolbox
from .view.viewport import Viewport
from .worker import Worker
from .workspace import Notice

PLANS = (".dxf", ".png", ".jpg", ".jpeg", ".tif", ".tiff", ".bmp")
FILTER = f"Plans ({' '.join(f'*{ending} *{ending.upper()}' for ending in PLANS)});;All files (*)"
READ_AT_ONCE = 500_000  # bytes; a larger file is read in another process, and can be cancelled
LIKELY_WIDTHS = (1.0, 5000.0)  # of a building's plan, m
UNITS = {"Millimetres": 0.001, "Centimetres": 0.01, "Metres": 1.0, "Inches": 0.0254, "Feet": 0.3048}
FIRST_WIDTH = 30.0  # of a picture until its scale is set, m
REMEMBERED = 50  # schemes


class ScaleTool(TwoPointTool):
    title = "Set the plan's scale"
    hint = "Click the two ends of something on the plan whose length you know."

    def hover(self, pixel: Pixel) -> None:
        self.position = self.camera.on_level(pixel)

    def join(self, first: Point, second: Point) -> None:
        text, accepted = QInputDialog.getText(self.viewport, self.title, "Its real length, in m:")
        underlay = self.workspace.document.underlay
        if not (accepted and underlay and underlay.unit):
            return
        try:
            length = read_number(text, "m")
            if not 0 < length <= 1000:
                raise InputError(f"The length must be over 0 and up to 1000 m. For millimetres, type {text} mm.")
        except InputError as error:
            self.workspace.refuse(str(error))
            return
        self.workspace.document.set_underlay(
            self.title, replace(underlay, unit=underlay.unit * length / math.dist(first, second))
        )
        self.workspace.noticed.emit(Notice("scale"))
        self.viewport.viewpoint.fit()
        self.viewport.tool_finished.emit()


class Tracing:
    """The underlay is no part of the design, so it is remembered in the settings and not in the scheme's file."""

    def __init__(self, viewport: Viewport, toolbox: Toolbox, filing: Filing, settings: QSettings) -> None:
        self._viewport = viewport
        self._toolbox = toolbox
        self._filing = filing
        self._settings = settings
        self._workspace = viewport.workspace
        self._document = viewport.workspace.document
        self.worker = Worker(self._workspace)
        self._recalled_unit = None
        self.worker.finished.connect(self._adopt)
        self.worker.failed.connect(self._explain)
        self._document.replaced.connect(self._recall)
        self._document.traced.connect(self._remember)
        self._document.saved.connect(self._remember)

    def choose(self) -> None:
        name = QFileDialog.getOpenFileName(self._viewport, "Trace over a plan", str(self._filing.folder), FILTER)[0]
        if name:
            self.trace(Path(name))

    def trace(self, path: Path, recalled_unit: float | None = None) -> None:
        self.worker.cancel()
        self._recalled_unit = recalled_unit
        if os.path.isfile(path) and os.path.getsize(path) > READ_AT_ONCE:
            return self.worker.start(read_plan, path)
        try:
            self._adopt(read_underlay(path))
        except InputError as error:
            self._explain(str(error))

    def _explain(self, reason: str) -> None:
        if self._recalled_unit:
            self._workspace.noticed.emit(
                Notice("scale", f"The plan that was traced over is not shown. {reason}", "note")
            )
        else:
            self._workspace.refuse(reason)

    def _adopt(self, read: Underlay) -> None:
        if self._recalled_unit:
            return self._document.restore_underlay(replace(read, unit=self._recalled_unit))
        underlay = self._scaled(read)
        if not underlay:
            return
        self._document.set_underlay("Trace over a plan", underlay)
        self._viewport.viewpoint.show("plan")
        if underlay.pixels is None:
            self._toolbox.actions["Pick wall"].trigger()
        else:
            text = f"{underlay.path.name} has no scale yet. {ScaleTool.hint}"
            self._workspace.noticed.emit(Notice("scale", text, "note", (("Set the scale", self.set_scale),)))
            self.set_scale()

    def set_scale(self) -> None:
        self._toolbox.take(ScaleTool(self._viewport))

    def remove(self) -> None:
        self._document.set_underlay("Remove the plan", None)
        self._workspace.noticed.emit(Notice("scale"))

    def _scaled(self, underlay: Underlay) -> Underlay | None:
        if underlay.pixels is not None:
            return replace(underlay, unit=FIRST_WIDTH / underlay.pixels.shape[1])
        width = float((underlay.extent[1] - underlay.extent[0]).max())
        # Many drawings keep the units of the template that they were started from.
        if underlay.unit and LIKELY_WIDTHS[0] <= width <= LIKELY_WIDTHS[1]:
            return underlay
        doubt = (
            f"By its stated units the drawing is {width:,.3f} m across."
            if underlay.unit
            else "The drawing does not state its units."
        )
        prompt, width = f"{doubt} What was it drawn in?", width / (underlay.unit or 1.0)
        choices = {f"{name}: {width * unit:,.2f} m across": unit for name, unit in UNITS.items()}
        choice, accepted = QInputDialog.getItem(
            self._viewport, "Units", prompt, list(choices), 0 if width > 1000 else 2, False
        )
        return replace(underlay, unit=choices[choice]) if accepted else None

    def _known(self) -> dict[str, list]:
        try:
            return dict(json.loads(str(self._settings.value("underlays", "{}"))))
        except (ValueError, TypeError):
            return {}

    def _remember(self) -> None:
        if path := self._document.path:
            known = self._known()
            underlay = self._document.underlay
            known.pop(str(path), None)
            if underlay:
                known[str(path)] = [str(underlay.path), underlay.unit]
            self._settings.setValue("underlays", json.dumps(dict(list(known.items())[-REMEMBERED:])))

    def _recall(self) -> None:
        self.worker.cancel()
        self._workspace.noticed.emit(Notice("scale"))
        if not self._document.underlay and (known := self._known().get(str(self._document.path))):
            self.trace(Path(known[0]), known[1])
