"""What is selected: components, whole structures, or a finding with its components."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from ...model.assembly import Structure
from ...model.findings import Finding
from .document import Document


class Selection(QObject):
    changed = Signal()
    revealed = Signal()  # asks the view to zoom to it

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.components: tuple[str, ...] = ()
        self.structures: tuple[str, ...] = ()
        self.edits: tuple[int, ...] = ()  # places in the scheme's list of single edits
        self.finding: Finding | None = None
        self.spotlit = False  # chosen from a list, so everything else is faded to show where it is
        self.fresh = False  # just chosen by the user, and not merely kept through an edit
        self._latest: tuple[str, ...] = ()
        self._document = document
        document.replaced.connect(self._forget)
        document.changed.connect(self._keep_what_remains)

    def set(
        self,
        components: Iterable[str] = (),
        structures: Iterable[str] = (),
        finding: Finding | None = None,
        *,
        edits: Iterable[int] = (),
        spotlit: bool = False,
    ) -> None:
        known = self._document.parts.index
        self.components = tuple(name for name in dict.fromkeys(components) if name in known)
        self.structures, self.finding, self.spotlit = tuple(structures), finding, spotlit and bool(self.components)
        self.edits = tuple(edits)
        self.fresh = True
        owners = tuple(dict.fromkeys(name.partition("/")[0] for name in self.components))
        self._latest = self.structures or owners or self._latest
        self.changed.emit()

    def toggle(self, component: str) -> None:
        kept = [name for name in self.components if name != component]
        self.set(kept if component in self.components else [*kept, component])

    @property
    def in_hand(self) -> list[Structure]:
        """The structures that forms, grips and commands act on: those last selected, or else the first."""
        structures = self._document.assembly.structures
        return [structure for structure in structures if structure.name in self._latest] or list(structures[:1])

    def _keep_what_remains(self) -> None:
        """Silently: the workspace announces it once the results, too, have caught up with the scheme."""
        names = {structure.name for structure in self._document.assembly.structures}
        self.components = tuple(name for name in self.components if name in self._document.parts.index)
        self.structures = tuple(name for name in self.structures if name in names)
        self.edits = ()
        self.finding = None
        self.spotlit = False
        self.fresh = False

    def _forget(self) -> None:
        self.components = self.structures = self._latest = ()
