"""What the view asks of whatever has the left mouse button."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from ....model.assembly import Point
from ....render.scene.camera import Pixel
from ....render.scene.marks import Mark


class Pointer:
    """The view calls `point_at` before each of the other mouse methods."""

    def __init__(self) -> None:
        self.pixel: Pixel | None = None
        self.modifiers = Qt.KeyboardModifier.NoModifier
        self.position: Point | None = None  # what the pointer means, in the model
        self.band: tuple[Pixel, Pixel] | None = None

    @property
    def usable(self) -> bool:
        """Whether the scheme holds anything for it to work on."""
        return True

    @property
    def drawing(self) -> bool:
        return False

    def point_at(self, pixel: Pixel, modifiers: Qt.KeyboardModifier) -> None:
        self.pixel = pixel
        self.modifiers = modifiers
        self.hover(pixel)

    def look_again(self) -> None:
        """The view or the model has changed under a pointer that is still."""
        if self.pixel:
            self.hover(self.pixel)

    def leave(self) -> None:
        self.pixel = self.position = None

    def hover(self, pixel: Pixel) -> None: ...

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
