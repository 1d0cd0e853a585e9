"""Writes the documents in a worker process, from results that belong to the scheme as it stands."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QSettings, QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QMessageBox, QWidget

from ...model import InputError
from ...render.delivery import FORMS, changed_files
from .filing import Filing, finish_typing
from .jobs import Order, export_scheme
from .panes.export_dialog import CHANGES, GEAR, QUOTE, USUAL, ExportDialog
from .widgets import agrees, message_box
from .worker import Worker
from .workspace import Notice, Workspace

MARKED = {"pass": "", "fail": " They are marked as failing.", "incomplete": " They are marked as incomplete."}
WARNINGS = {
    "fail": "The scheme fails, and every sheet will say so.",
    "incomplete": "The check is incomplete, and every sheet will say so.",
}
Answer = QMessageBox.StandardButton


class Exporting:
    def __init__(self, window: QWidget, workspace: Workspace, filing: Filing, settings: QSettings) -> None:
        self._window = window
        self._workspace = workspace
        self._filing = filing
        self._settings = settings
        self._exported = workspace.document.scheme
        self._folder: Path | None = None  # of this scheme's last export
        self.worker = Worker(workspace)
        self.worker.finished.connect(self._done)
        self.worker.failed.connect(
            lambda reason: self._say(Notice("export", f"The export was not completed: {reason}"))
        )
        workspace.document.replaced.connect(self._forget)

    def export(self, *, gear_only: bool = False, quote: bool = False) -> None:
        finish_typing()
        document = self._workspace.document
        display = self._workspace.display
        report = self._workspace.checker.report
        dialog = ExportDialog(
            self._window,
            self._folder or self._filing.folder / f"{Path(document.name).stem} documents",
            [GEAR.title] if gear_only else str(self._settings.value("export", "|".join(USUAL))).split("|"),
            display.options.paper,
            towers=bool(document.towers),
            warning=WARNINGS.get(report.verdict, "") if report else "",
        )
        yard = self._workspace.pricing.yard
        if yard and yard.is_priced:
            dialog.offer_yard_prices()
        else:
            dialog.prices.setText(str(self._settings.value("prices", "")))
        dialog.boxes[QUOTE].setChecked(quote)
        if dialog.exec() and (order := self._with_changed_files_settled(dialog.order)):
            order = replace(order, studies=self._workspace.studies, yard=yard)
            if not gear_only:
                kept = (choice.title for choice in dialog.ticked if choice not in (QUOTE, CHANGES))
                self._settings.setValue("export", "|".join(kept))
            if order.prices:
                self._settings.setValue("prices", str(order.prices))
            display.set(paper=order.paper)
            self._say(Notice("export"))
            self._exported = document.scheme
            self._folder = order.folder
            self.worker.start(export_scheme, self._workspace.checker.report or document.scheme, order)
        dialog.deleteLater()

    def _with_changed_files_settled(self, order: Order) -> Order | None:
        """None if the user would rather leave them where they are."""
        try:
            changed = changed_files(order.folder, (name for name in order.files if name not in FORMS))
        except InputError:
            return order  # the export says what is wrong
        if not changed:
            return order
        text = f"Changed since the last export, or not written by Kentledge: {', '.join(changed)}."
        detail = "Nothing of yours is overwritten. To go on, set them aside in a folder inside this one."
        agreed = agrees(self._window, "Set aside and export", text, detail)
        return replace(order, set_aside=tuple(changed)) if agreed else None

    def may_close(self) -> bool:
        if not self.worker.busy:
            return True
        box = message_box(
            self._window, "An export is still being written.", "Quit without it?", QMessageBox.Icon.Warning
        )
        box.setStandardButtons(Answer.Yes | Answer.Cancel)
        box.setDefaultButton(Answer.Cancel)
        return box.exec() == Answer.Yes

    def _forget(self) -> None:
        self._folder = None
        self._say(Notice("export"))

    def _done(self, result: tuple[Path, list[str], str, str]) -> None:
        folder, names, verdict, remark = result
        reveal = ("Open the folder", lambda: QDesktopServices.openUrl(QUrl.fromLocalFile(folder)))
        text = f"Wrote {', '.join(names) if len(names) < 6 else f'{len(names)} files'} in {folder}.{MARKED[verdict]}"
        if self._exported != self._workspace.document.scheme:
            text += " They do not hold the edits made since the export began."
        self._say(Notice("export", f"{text} {remark}".strip(), "note", (reveal,)))

    def _say(self, notice: Notice) -> None:
        self._workspace.noticed.emit(notice)
