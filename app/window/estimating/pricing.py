"""The yard that is kept for every job, and the open job's gear and price by it. Neither waits for the check."""

from functools import cached_property
from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QObject, Signal

from ....model import InputError
from ....model.assembly import Assembly
from ....model.estimating.gear import gear_list
from ....model.estimating.picking import NO_YARD, Pick, picking_list
from ....model.estimating.quote import Quote, quote
from ....model.estimating.yard import Yard
from ....model.estimating.yard_file import kept_yard, kept_yard_path, save_yard
from ....model.scheme.estimate import Estimate
from ..document import Document


class Figures:
    """Of one state of the job and the yard. Each is worked out when it is first looked at."""

    def __init__(self, assembly: Assembly, terms: Estimate, yard: Yard) -> None:
        self._assembly = assembly
        self._terms = terms
        self._yard = yard

    @cached_property
    def picks(self) -> tuple[Pick, ...]:
        return picking_list(gear_list(self._assembly.components), self._yard, self._terms.spares)

    @cached_property
    def price(self) -> Quote | str:
        """Or why there is none, which is nothing while there is nothing to price."""
        terms = self._terms
        has_rates = any(rate is not None for rate in (terms.erection, terms.dismantling, terms.transport))
        if not (self._assembly.by_id and (self._yard.is_priced or has_rates)):
            return ""
        try:
            return quote(self._assembly, self._yard, terms)
        except InputError as error:
            return str(error)


class Pricing(QObject):
    changed = Signal()
    yard_changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.yard: Yard | None = None
        self.error = ""  # why the yard's file cannot be used
        self._document = document
        self._folder = Path()
        self._watcher = QFileSystemWatcher(self)
        self._watcher.fileChanged.connect(lambda: self.reload())
        self._watcher.directoryChanged.connect(lambda: self.reload())
        document.changed.connect(self._follow)
        self._follow()

    @property
    def path(self) -> Path:
        return kept_yard_path(self._folder)

    def open(self, folder: Path) -> None:
        """`folder` holds the user's settings."""
        self._folder = folder
        self.reload()

    def reload(self) -> None:
        """Another window, or a colleague, may have changed it."""
        try:
            yard = kept_yard(self._folder)
            error = ""
        except InputError as fault:
            yard = None
            error = str(fault)
        watched = self._watcher.files() + self._watcher.directories()
        if paths := [str(each) for each in (self.path, self.path.parent) if each.exists() and str(each) not in watched]:
            self._watcher.addPaths(paths)
        if (yard, error) != (self.yard, self.error):
            self.yard = yard
            self.error = error
            self._follow()
            self.yard_changed.emit()

    def keep(self, yard: Yard) -> None:
        """Raises InputError if it cannot be saved."""
        save_yard(yard, self.path)
        self.reload()

    def _follow(self) -> None:
        self.figures = Figures(self._document.assembly, self._document.scheme.estimate, self.yard or NO_YARD)
        self.changed.emit()
