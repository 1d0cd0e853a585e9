"""What every tool has in common."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from ....model.assembly import Point
from ....render.scene.camera import Camera, Pixel
from ....render.scene.marks import Mark
from ..table import Table

if TYPE_CHECKING:
    from ..view.viewport import Viewport

Modifier = Qt.KeyboardModifier


class Tool:
    """The view calls `point_at` before each of the other mouse methods."""

    title = ""
    icon = ""
    shortcut = ""
    hint = ""
    cursor = Qt.CursorShape.CrossCursor
    on_ground = False  # it takes points on the ground, which an elevation or a section shows on edge

    def __init__(self, viewport: "Viewport") -> None:
        self.viewport, self.workspace = viewport, viewport.workspace
        self.pixel: Pixel | None = None
        self.modifiers = Modifier.NoModifier
        self.position: Point | None = None  # what the pointer means, in the model
        self.band: tuple[Pixel, Pixel] | None = None

    @property
    def camera(self) -> Camera:
        return self.viewport.viewpoint.camera

    @property
    def snapping(self) -> bool:
        return self.workspace.display.options.snapping and not self.modifiers & Modifier.ShiftModifier

    @property
    def usable(self) -> bool:
        """Whether the scheme holds anything for it to work on."""
        return True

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

    def point_at(self, pixel: Pixel, modifiers: Qt.KeyboardModifier) -> None:
        self.pixel, self.modifiers = pixel, modifiers
        self.hover(pixel)

    def look_again(self) -> None:
        """The view or the model has changed under a pointer that is still."""
        if self.pixel:
            self.hover(self.pixel)

    def leave(self) -> None:
        self.pixel = self.position = None

    def hover(self, pixel: Pixel) -> None:
        self.position = self.camera.on_level(pixel)

    def press(self) -> None: ...

    def drag(self) -> None: ...

    def click(self) -> None: ...

    def drop(self) -> None:
        self.click()

    def double_click(self) -> bool:
        """True if it was used; if not, it counts as another click."""
        return False

    def finish(self) -> bool:
        """A right click. True if it was used; if not, the context menu opens."""
        return self.cancel()

    def cancel(self) -> bool:
        """Drop what is half done. True if there was anything."""
        return False

    def wants(self, key: QKeyEvent) -> bool:
        return False

    def type(self, key: QKeyEvent) -> None: ...

    def marks(self) -> Iterator[Mark]:
        return iter(())


class TypingTool(Tool):
    """A tool that takes a typed size while something is being drawn."""

    typed = ""

    @property
    def drawing(self) -> bool:
        raise NotImplementedError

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
