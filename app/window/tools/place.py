"""Placing a structure that has an origin but no footprint to drag."""

from collections.abc import Iterator

from ....model.structures import KINDS
from ....render.scene.camera import Pixel
from ....render.scene.marks import Grip, Mark
from ..operations.structures import add, tidy
from ..templates import usual_keys
from ..view.viewport import Viewport
from .snapping import on_plan
from .tool import Tool


class PlaceTool(Tool):
    hint = "Click where its origin goes."
    on_ground = True

    def __init__(self, viewport: Viewport, kind: str) -> None:
        super().__init__(viewport)
        self._kind = kind
        self.title = KINDS[kind].title
        self.icon = KINDS[kind].icon
        self.shortcut = KINDS[kind].shortcut

    def hover(self, pixel: Pixel) -> None:
        snap = on_plan(self, pixel)
        self.position = snap and snap.point

    def click(self) -> None:
        if self.position:
            entry = {"origin": tidy(self.position[:2])} | usual_keys(self._kind)
            self.add_structure(f"Place the {self.title.lower()}", lambda table: add(table, self._kind, entry))

    def marks(self) -> Iterator[Mark]:
        if self.position:
            yield Grip(self.position, "square", hot=True)
