"""What every tool has in common."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from ....render.scene.camera import Camera, Pixel
from ..table import Table
from ..view.pointer import Pointer
from ..view.viewport import Viewport

Modifier = Qt.KeyboardModifier


class Tool(Pointer):
    title = ""
    icon = ""
    shortcut = ""
    hint = ""
    cursor = Qt.CursorShape.CrossCursor
    on_ground = False  # it takes points on the ground, which an elevation or a section shows on edge

    def __init__(self, viewport: Viewport) -> None:
        super().__init__()
        self.viewport = viewport
        self.workspace = viewport.workspace

    @property
    def camera(self) -> Camera:
        return self.viewport.viewpoint.camera

    @property
    def snapping(self) -> bool:
        return self.workspace.display.options.snapping and not self.modifiers & Modifier.ShiftModifier

    def begin(self) -> None:
        """The tool has been taken up."""
        if self.on_ground and self.viewport.viewpoint.cut:
            self.viewport.viewpoint.show("plan")

    def add_structure(self, label: str, add: Callable[[Table], str]) -> bool:
        """`add` gives the new structure's name. Unless it is refused, it is selected and the tool is put down."""
        names: list[str] = []
        if done := self.workspace.edit(label, lambda table: names.append(add(table))):
            self.workspace.selection.set(structures=names)
            self.viewport.tool_finished.emit()
        return done

    def hover(self, pixel: Pixel) -> None:
        self.position = self.camera.on_level(pixel)


class TypingTool(Tool):
    """A tool that takes a typed size while something is being drawn."""

    typed = ""

    def wants(self, key: QKeyEvent) -> bool:
        if not self.drawing or key.modifiers() & (Modifier.ControlModifier | Modifier.MetaModifier):
            return False
        if key.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Backspace):
            return True
        text = key.text()
        return bool(text) and text.isprintable() and (bool(self.typed) or text in "0123456789.,")

    def type(self, key: QKeyEvent) -> None:
        if key.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.enter()
        elif key.key() == Qt.Key.Key_Backspace:
            self.typed = self.typed[:-1]
        else:
            self.typed += key.text()

    def enter(self) -> None:
        raise NotImplementedError
