"""The parts of the main window that its commands act on."""

from pathlib import Path

from PySide6.QtCore import QSettings, Qt, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMainWindow

from .editing import Editing
from .exporting import Exporting
from .filing import Filing
from .review.author import Author
from .review.changes import ChangesPane
from .review.comments import CommentsPane
from .review.signing import Signing
from .studies.pane import StudiesPane
from .templates import Start
from .theme import DARK, LIGHT
from .tools.toolbox import Toolbox
from .tracing import Tracing
from .view.viewport import Viewport
from .workspace import Workspace


class Shell(QMainWindow):
    """`folder` holds the settings, the yard and the autosaved drafts."""

    start_toggled = Signal()
    rates_wanted = Signal()
    price_wanted = Signal()

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self.settings = QSettings(str(folder / "settings.ini"), QSettings.Format.IniFormat, self)
        self.workspace = workspace = Workspace(self)
        system_is_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        workspace.set_theme(DARK if self.settings.value("dark", system_is_dark, bool) else LIGHT)
        self.editing_shown = False  # else the start screen is
        self.filing = Filing(self, workspace, self.settings, folder / "recovery")
        self.viewport = Viewport(workspace)
        self.toolbox = Toolbox(self.viewport)
        self.editing = Editing(self.viewport)
        self.tracing = Tracing(self.viewport, self.toolbox, self.filing, self.settings)
        self.exporting = Exporting(self, workspace, self.filing, self.settings)
        self.studies = StudiesPane(workspace, self.viewport.stage)
        author = Author(self.settings)
        self.comments = CommentsPane(workspace, author)
        self.changes = ChangesPane(workspace, self.filing)
        self.signing = Signing(workspace, author)

    def start_from(self, start: Start) -> None:
        if self.filing.new(start) and not start.kind:
            self.toolbox.actions["Wall"].trigger()
