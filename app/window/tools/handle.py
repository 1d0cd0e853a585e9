"""What every grip has in common."""

from collections.abc import Callable
from typing import Literal

from ....model.assembly import Point, Structure
from ....render.scene.camera import Pixel
from ....render.scene.marks import Mark
from ..table import Table
from .tool import Tool

STEP = 0.05  # to which a dragged bay or lift is rounded, m


class Handle:
    title = ""
    style: Literal["square", "round", "diamond"] = "round"

    def __init__(self, tool: Tool, structure: Structure, at: Point) -> None:
        self.tool = tool
        self.structure = structure.name
        self.at = at
        self.preview: list[Mark] = []
        self._change: Callable[[Table], object] | None = None

    def follow(self, pixel: Pixel) -> None:
        raise NotImplementedError

    def release(self) -> None:
        if self._change:
            self.tool.workspace.edit(self.title, self._change)

    def _rounded(self, length: float) -> float:
        step = STEP if self.tool.snapping else 0.001
        return round(length / step) * step
