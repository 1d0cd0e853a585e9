"""Starts the application, with a log and a last line of defence against unexpected errors."""

import contextlib
import faulthandler
import gc
import logging
import signal
import sys
import traceback
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QStandardPaths, Qt, Signal
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication, QMessageBox

from .main import MainWindow
from .widgets import message_box

log = logging.getLogger("kentledge")


class ErrorGuard:
    """As `sys.excepthook`: logs the error, secures the work, withdraws the results and tells the user."""

    def __init__(self, window: MainWindow, log_file: Path) -> None:
        self._window = window
        self._log_file = log_file
        self.box: QMessageBox | None = None

    def __call__(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        log.error("Unexpected error", exc_info=(kind, error, trace))
        # An error in painting recurs at every repaint: one dialog is enough.
        first = not (self.box and self.box.isVisible())
        checker = self._window.workspace.checker
        if first:
            self._tell(kind, error, trace)
            self._window.filing.autosave.write()
        if first or checker.report:
            checker.discredit("an unexpected error interrupted it")

    def _tell(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        detail = f"{kind.__name__}: {error}\n\nYour scheme is still open. The details are in {self._log_file}."
        self.box = message_box(self._window, "Kentledge met an unexpected error.", detail, QMessageBox.Icon.Critical)
        self.box.setDetailedText("".join(traceback.format_exception(kind, error, trace)))
        self.box.setWindowModality(Qt.WindowModality.NonModal)
        self.box.show()


class _Application(QApplication):
    file_opened = Signal(Path)

    def event(self, event: QEvent, /) -> bool:
        # This is how macOS hands over a file that is double-clicked.
        if isinstance(event, QFileOpenEvent) and event.file():
            self.file_opened.emit(Path(event.file()))
        return super().event(event)


def _start_log(file: Path) -> None:
    # A folder that cannot be written must not keep the window from opening; errors then go to the terminal.
    with contextlib.suppress(OSError):
        file.parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(file, maxBytes=1_000_000, backupCount=1, encoding="utf-8")
        handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
        log.addHandler(handler)
        faulthandler.enable(file.with_name("crash.log").open("a"))


def run(file: Path | None) -> int:
    application = _Application(sys.argv[:1])
    application.setApplicationName("Kentledge")
    application.setDesktopFileName("kentledge")
    folder = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.AppLocalDataLocation))
    _start_log(folder / "kentledge.log")
    window = MainWindow(folder)
    sys.excepthook = ErrorGuard(window, folder / "kentledge.log")
    application.commitDataRequest.connect(lambda: window.filing.autosave.write())  # the user is logging out
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # autosave keeps the work
    application.file_opened.connect(window.filing.open)
    window.show()
    if file:
        window.filing.open(file)
    window.filing.offer_recovery()
    gc.freeze()  # so that garbage collection does not pause an edit to search the libraries' objects
    return application.exec()
