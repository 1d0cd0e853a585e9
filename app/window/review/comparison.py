"""The earlier revision that the open scheme is compared with. It is no part of the scheme."""

from PySide6.QtCore import QObject, Signal

from ....model.assembly import Assembly
from ....model.revisions import Changes, compare
from ....model.scheme import Scheme
from ....render.scene.parts import Parts
from ..display import Display
from ..document import Document


class Comparison(QObject):
    changed = Signal()

    def __init__(self, document: Document, display: Display) -> None:
        super().__init__(document)
        self._document = document
        self._display = display
        self.earlier: tuple[Scheme, Assembly] | None = None
        self.earlier_parts: Parts | None = None
        self._changes: tuple[Scheme, Changes] | None = None
        document.replaced.connect(self.stop)
        document.changed.connect(self.changed)

    @property
    def changes(self) -> Changes | None:
        """Worked out only when someone looks, and once for each edit."""
        if not self.earlier:
            return None
        scheme = self._document.scheme
        if not self._changes or self._changes[0] is not scheme:
            self._changes = (scheme, compare(self.earlier, (scheme, self._document.assembly)))
        return self._changes[1]

    def start(self, scheme: Scheme, assembly: Assembly) -> None:
        self.earlier = (scheme, assembly)
        self._changes = None
        self.earlier_parts = Parts(assembly)
        self.changed.emit()
        self._display.set(mode="changes", diagram=None)

    def stop(self) -> None:
        self.earlier = self.earlier_parts = self._changes = None
        if self._display.options.mode == "changes":
            self._display.set(mode="utilisation")
        self.changed.emit()
