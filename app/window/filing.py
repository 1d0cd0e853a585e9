"""New, open and save, and all that keeps work from being lost on the way."""

import contextlib
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QFileSystemWatcher, QObject, QSettings, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QWidget

from ...model import InputError, load
from ...model.scheme import servers
from ...model.scheme.references import unread_findings
from .document import State
from .estimating.commands import new_scheme
from .recovery import Autosave, Draft, abandoned
from .templates import Start, examples
from .widgets import message_box
from .workspace import Notice, Workspace

FILTER = "Scaffold schemes (*.scaffold);;All files (*)"
RECENT = 10
Answer = QMessageBox.StandardButton


def _contents(path: Path | None) -> bytes | None:
    with contextlib.suppress(OSError):
        return path.read_bytes() if path else None


def finish_typing() -> None:
    """Apply a value that is still being typed, since shortcuts and tool buttons leave the focus where it is."""
    if widget := QApplication.focusWidget():
        widget.clearFocus()
        widget.setFocus()


class Filing(QObject):
    def __init__(self, window: QWidget, workspace: Workspace, settings: QSettings, drafts: Path) -> None:
        super().__init__(window)
        self._window = window
        self._workspace = workspace
        self._settings = settings
        self._drafts = drafts
        self._document = workspace.document
        self.autosave = Autosave(workspace, drafts)
        self._known: bytes | None = None  # the file as it was read or written here
        self._reported: bytes | None = None
        self._watcher = QFileSystemWatcher(self)
        # Editors save in several steps, so wait until the file is at rest.
        self._at_rest = QTimer(self, singleShot=True, interval=200)
        self._at_rest.timeout.connect(self.compare_with_disk)
        self._watcher.fileChanged.connect(lambda: self._at_rest.start())
        self._watcher.directoryChanged.connect(lambda: self._at_rest.start())
        self._unread: tuple[object, ...] = ()  # as last told, so that a dismissed notice stays away
        self._document.replaced.connect(self._tell_of_unread_files)
        self._document.changed.connect(
            lambda: self._unread == self._document.scheme.unread or self._tell_of_unread_files()
        )

    @property
    def recent(self) -> list[Path]:
        names = self._settings.value("recent", [], list)
        return [Path(name) for name in names] if isinstance(names, list) else []

    @property
    def folder(self) -> Path:
        """Where a file dialog starts."""
        return next((path.parent for path in (self._document.path, *self.recent) if path), Path.home())

    def may_close(self) -> bool:
        finish_typing()
        if not self._document.modified:
            return True
        question = f"Save the changes to {self._document.name}?"
        box = message_box(self._window, question, "They will be lost if you do not.", QMessageBox.Icon.Warning)
        box.setStandardButtons(Answer.Save | Answer.Discard | Answer.Cancel)
        box.setDefaultButton(Answer.Save)
        answer = box.exec()
        return self.save() if answer == Answer.Save else answer == Answer.Discard

    def new(self, start: Start) -> bool:
        if agreed := self.may_close():
            scheme, notice = new_scheme(self._workspace, start.table)
            self._adopt(State(scheme), None)
            self._workspace.noticed.emit(notice)
        return agreed

    def choose_and_open(self) -> None:
        if name := QFileDialog.getOpenFileName(self._window, "Open a scheme", str(self.folder), FILTER)[0]:
            self.open(Path(name))

    def open(self, path: Path) -> None:
        """An example opens as a copy, so that saving never writes into the installation."""
        path = path.absolute()
        if self.may_close():
            self._read(path, None if path in examples() else path)

    def _read(self, source: Path, path: Path | None) -> None:
        underlay = self._document.underlay if path and path == self._document.path else None
        try:
            self._adopt(State(load(source), underlay), path, name=source.stem, folder=source.parent)
        except InputError as error:
            text = str(error)
            self._workspace.refuse(text if str(source) in text else f"{source}: {text}")

    def save(self) -> bool:
        finish_typing()
        path = self._document.path
        if not path:
            return self.save_as()
        if _contents(path) not in (self._known, None):
            text = f"{path.name} has been changed by another program. Replace it?"
            box = message_box(
                self._window, text, f"That version will be kept as {path.name}.bak.", QMessageBox.Icon.Warning
            )
            box.setStandardButtons(Answer.Save | Answer.Cancel)
            if box.exec() != Answer.Save:
                return False
        return self._write(path)

    def save_as(self) -> bool:
        finish_typing()
        dialog = QFileDialog(self._window, "Save the scheme", str(self.folder), FILTER)
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix("scaffold")
        dialog.selectFile(self._document.name)
        return bool(dialog.exec()) and self._write(Path(dialog.selectedFiles()[0]))

    def offer_recovery(self) -> None:
        for draft in abandoned(self._drafts)[:3]:
            name = draft.path.name if draft.path else "an untitled scheme"
            text = (
                f"Kentledge did not close properly. Unsaved work on {name} was kept at {draft.written:%H:%M on %d %B}."
            )
            if draft.overtaken:
                text += " The file has been saved again since then."
            choices = (("Recover", partial(self._recover, draft)), ("Discard", draft.discard))
            self._workspace.noticed.emit(Notice(f"recovery {draft.file.stem}", text, "note", choices))

    def _recover(self, draft: Draft) -> None:
        try:
            if self.may_close():
                self._adopt(State(draft.scheme()), draft.path, modified=True, folder=draft.folder)
                if draft.overtaken:
                    self._known = b""  # so that saving asks before it replaces the newer file
                if self.autosave.write():
                    draft.discard()
        except InputError as error:
            self._workspace.refuse(f"The work could not be recovered. {error}")
        self.offer_recovery()

    def _tell_of_unread_files(self) -> None:
        scheme = self._document.scheme
        self._unread = scheme.unread
        untrusted = dict.fromkeys(file.server for file in scheme.unread if file.server)
        choices = [(f"Trust {server}", partial(self._read_files_again, server)) for server in untrusted]
        text = " ".join(finding.message for finding in unread_findings(scheme))
        if untrusted:
            text += " Trust only your own office's servers."
        notice = Notice("unread files", text, choices=(*choices, ("Try again", self._read_files_again)))
        self._workspace.noticed.emit(notice)

    def _read_files_again(self, trusting: str = "") -> None:
        try:
            if trusting:
                servers.trust(trusting)
            self._document.read_files_again()
        except InputError as error:
            self._workspace.refuse(str(error))
        self._tell_of_unread_files()

    def _write(self, path: Path) -> bool:
        try:
            self._document.save(path)
        except InputError as error:
            self._workspace.noticed.emit(Notice("saving", str(error), choices=(("Save as…", self.save_as),)))
            return False
        self._track()
        return True

    def _adopt(self, state: State, path: Path | None, **how: Any) -> None:
        self._document.open(state, path, **how)
        self._track()

    def _track(self) -> None:
        path = self._document.path
        self._known = self._reported = _contents(path)
        for topic in ("saving", "disk"):
            self._workspace.noticed.emit(Notice(topic))
        if watched := self._watcher.files() + self._watcher.directories():
            self._watcher.removePaths(watched)
        if path:
            self._watcher.addPaths([str(each) for each in (path, path.parent) if each.exists()])
            self._settings.setValue("recent", [str(each) for each in dict.fromkeys([path, *self.recent])][:RECENT])

    def compare_with_disk(self) -> None:
        path = self._document.path
        now = _contents(path)
        if path and now is not None and str(path) not in self._watcher.files():
            self._watcher.addPath(str(path))  # a file that was replaced is no longer watched
        if not path or now == self._reported:
            return
        self._reported = now
        if now == self._known:
            notice = Notice("disk")
        elif now is None:
            self._document.undo_stack.resetClean()
            notice = Notice("disk", f"{path.name} is no longer on the disk.", choices=(("Save it again", self.save),))
        else:
            reload = "Reload, and lose my changes" if self._document.modified else "Reload"
            choices = ((reload, partial(self._read, path, path)), ("Keep mine", self._document.undo_stack.resetClean))
            notice = Notice("disk", f"{path.name} has been changed by another program.", "note", choices)
        self._workspace.noticed.emit(notice)
