"""The open scheme, its file and its undo stack. Every change goes through here."""

import copy
from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QGuiApplication, QUndoCommand, QUndoStack

from ...model import InputError, build, save
from ...model.assembly import Assembly
from ...model.briefs import TowerBrief
from ...model.edits.points import STRAY_CHECK, keys_by_nodes
from ...model.scheme import Scheme, parse, to_table
from ...model.scheme.design import same_design
from ...model.scheme.references import UNREAD_CHECKS, moved
from ...render.scene.parts import Parts
from ...render.scene.underlay import Underlay
from .operations.structures import changed_structures
from .table import Table
from .wording import reworded

SOURCE = "scheme"
UNTITLED = "Untitled"
KEPT = 6  # assemblies, so that the last few steps of undo need no building


def _build(scheme: Scheme) -> Assembly:
    QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        return build(scheme)
    finally:
        QGuiApplication.restoreOverrideCursor()


@dataclass(frozen=True)
class State:
    scheme: Scheme
    underlay: Underlay | None = None

    @cached_property
    def table(self) -> Table:
        return to_table(self.scheme)


class _Change(QUndoCommand):
    """Of the scheme or of the underlay. It leaves the other as it finds it."""

    def __init__(self, document: "Document", label: str, built: Assembly | None, **after: Any) -> None:
        super().__init__(label.replace("&", "&&"))
        self._document = document
        self._after = after
        self._built = built
        self._before = {name: getattr(document.state, name) for name in after}

    def redo(self) -> None:
        # Only schemes stay on the stack: assemblies are large, and can be built again.
        built, self._built = self._built, None
        self._document.become(replace(self._document.state, **self._after), built)

    def undo(self) -> None:
        self._document.become(replace(self._document.state, **self._before))


class Document(QObject):
    changed = Signal()  # the scheme
    replaced = Signal()  # by another altogether; `changed` follows
    underlay_changed = Signal()
    traced = Signal()  # the user changed the underlay, or undid that
    saved = Signal()
    file_changed = Signal()  # its path, or whether it is saved

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.state = State(Scheme.model_validate({}))
        self.parts = Parts(build(self.scheme))
        self.path: Path | None = None
        # The paths of its catalogues and logo start here. Save As does not change it, so that undo stays valid.
        self.folder = Path.home()
        self._untitled = UNTITLED
        self._recent: deque[tuple[Scheme, Assembly]] = deque(maxlen=KEPT)
        self._trial: tuple[Table, Scheme, Assembly] | None = None  # within one edit, so that nothing is built twice
        self.undo_stack = QUndoStack(self)
        self.undo_stack.cleanChanged.connect(self.file_changed)

    @property
    def scheme(self) -> Scheme:
        return self.state.scheme

    @property
    def table(self) -> Table:
        """The scheme as plain tables, to be read and never changed."""
        return self.state.table

    @property
    def underlay(self) -> Underlay | None:
        return self.state.underlay

    @property
    def assembly(self) -> Assembly:
        return self.parts.assembly

    @property
    def towers(self) -> list[str]:
        """The names of the structures that are rated as load-bearing towers."""
        return [each.name for each in self.assembly.structures if isinstance(each.brief, TowerBrief)]

    @property
    def modified(self) -> bool:
        return not self.undo_stack.isClean()

    @property
    def name(self) -> str:
        return self.path.name if self.path else self._untitled

    def open(
        self,
        state: State,
        path: Path | None,
        *,
        modified: bool = False,
        name: str = UNTITLED,
        folder: Path | None = None,
    ) -> None:
        """Raises InputError, and leaves the open scheme alone, if this one cannot be built."""
        self.parts = Parts(_build(state.scheme))
        self.state = state
        self.path = path
        self._untitled = name
        self.folder = folder or (path.parent if path else Path.home())
        self._recent.clear()
        self.undo_stack.clear()
        if modified:
            self.undo_stack.resetClean()
        for signal in (self.replaced, self.changed, self.underlay_changed, self.file_changed):
            signal.emit()

    def save(self, path: Path) -> None:
        save(moved(self.scheme, self.folder, (self.path or path).parent), path, source=self.path)
        self.path = path
        self.undo_stack.setClean()
        self.file_changed.emit()
        self.saved.emit()

    def parsed(self, table: Table) -> Scheme:
        try:
            return parse(table, SOURCE, self.folder)
        except InputError as error:
            raise InputError(str(error).replace(f"{SOURCE}: ", "")) from None

    def read_files_again(self) -> None:
        """Its catalogues and its logo, which is no change to undo. Raises InputError if one cannot be used."""
        scheme = self.parsed(self.table)
        self.become(replace(self.state, scheme=scheme), _build(scheme))

    def built(self, table: Table) -> Assembly:
        """What a table would give, without adopting it."""
        return self._try(table)[1]

    def _try(self, table: Table) -> tuple[Scheme, Assembly]:
        if not self._trial or self._trial[0] != table:
            scheme = self.parsed(table)
            built = self.assembly if same_design(scheme, self.scheme) else _build(scheme)
            unbuilt = built is not self.assembly and scheme.structures and not built.structures
            if unbuilt and scheme.catalogue_files == self.scheme.catalogue_files:
                # A catalogue is missing, so nothing was laid out and the change could not be tested. It is refused.
                raise InputError(" ".join(finding.message for finding in built.findings))
            self._trial = (copy.deepcopy(table), scheme, built)
        return self._trial[1:]

    def edit(self, label: str, change: Callable[[Table], object], *, by_hand: bool = False) -> None:
        """Let `change` alter the scheme's plain table. Raises InputError, and changes nothing, if that is refused.

        `by_hand` marks a new single edit, which is refused at once if it cannot be applied."""
        table = to_table(self.scheme)
        edits = list(table.get("edit", ()))
        try:
            change(table)
            self._let_edits_follow(table, edits)
            if table == self.table:
                return
            scheme, built = self._try(table)
        except InputError as error:
            raise InputError(reworded(str(error), table)) from None
        finally:
            self._trial = None
        for finding in built.findings if by_hand else ():
            if finding not in self.assembly.findings and finding.check not in (*UNREAD_CHECKS, STRAY_CHECK):
                reason = finding.message.partition(": ")[2] or finding.message
                raise InputError(f"{reason[0].upper()}{reason[1:]} {finding.advice}")
        self.undo_stack.push(_Change(self, label, built, scheme=scheme))

    def _let_edits_follow(self, table: Table, edits: list[Table]) -> None:
        """The point edits of the structures that the table changes are given by their nodes as they stood before."""
        if edits and (changed := changed_structures(self.table, table)):
            for index, keys in keys_by_nodes(self.scheme, self.assembly, changed).items():
                edits[index].update(keys)

    def set_underlay(self, label: str, underlay: Underlay | None) -> None:
        self.undo_stack.push(_Change(self, label, None, underlay=underlay))

    def restore_underlay(self, underlay: Underlay) -> None:
        """The one that this scheme had when it was last open, which is no change to undo."""
        self.become(replace(self.state, underlay=underlay))

    def become(self, state: State, built: Assembly | None = None) -> None:
        earlier = self.state
        if not same_design(state.scheme, earlier.scheme):
            self._recent.append((earlier.scheme, self.assembly))
            known = next((assembly for scheme, assembly in self._recent if scheme is state.scheme), None)
            self.parts = Parts(built or known or _build(state.scheme))
        self.state = state
        if state.scheme is not earlier.scheme:
            self.changed.emit()
        if state.underlay is not earlier.underlay:
            self.underlay_changed.emit()
            self.traced.emit()
