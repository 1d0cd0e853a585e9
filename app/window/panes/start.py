"""The first screen: templates, examples and recent files."""

from pathlib import Path

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import (
    QGridLayout,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QToolButton,
    QWidget,
)

from ..templates import Start, examples, starts
from ..theme import ICONS, application_icon, icon
from ..widgets import column, label, row, tip

PICTURES = ICONS / "start"  # made by tests/window/screenshot.py
PICTURE_SIZE = QSize(168, 112)
CARDS_TO_A_ROW = 4


def example_title(path: Path) -> str:
    return path.stem.replace("-", " ").replace("facade", "façade").capitalize()


class _Files(QListWidget):
    chosen = Signal(Path)

    def __init__(self) -> None:
        super().__init__()
        self.setObjectName("files")
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setIconSize(QSize(16, 16))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        for signal in (self.itemClicked, self.itemActivated):
            signal.connect(self._choose)

    def _choose(self, item: QListWidgetItem) -> None:
        # Where one click also activates, the second signal comes after the screen has gone.
        if self.isVisible() and (path := item.data(Qt.ItemDataRole.UserRole)):
            self.chosen.emit(Path(path))

    def list_files(self, paths: list[Path]) -> None:
        self.clear()
        for path in paths:
            item = QListWidgetItem(icon("file-outline"), f"{path.stem}\n{path.parent}", self)
            item.setData(Qt.ItemDataRole.UserRole, str(path))
            item.setToolTip(tip(str(path)))
        if not paths:
            QListWidgetItem("None yet", self).setFlags(Qt.ItemFlag.NoItemFlags)


def _grid(widgets: list[QToolButton]) -> QGridLayout:
    grid = QGridLayout()
    grid.setSpacing(10)
    for place, widget in enumerate(widgets):
        grid.addWidget(widget, *divmod(place, CARDS_TO_A_ROW))
    return grid


def _button(text: str, picture: QIcon, style: str, hint: str) -> QToolButton:
    button = QToolButton()
    button.setText(text)
    button.setIcon(picture)
    button.setObjectName(style)
    button.setToolTip(tip(hint))
    button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    button.setCursor(Qt.CursorShape.PointingHandCursor)
    return button


class StartScreen(QScrollArea):
    template_chosen = Signal(Start)
    example_chosen = Signal(Path)

    def __init__(self) -> None:
        super().__init__()
        logo = QLabel()
        logo.setPixmap(application_icon().pixmap(QSize(56, 56), self.devicePixelRatioF()))
        purpose = label("Scaffolds to EN 12811-1 and falsework to EN 12812, checked as you draw", "quiet")
        top = row(logo, column(label("Kentledge", "brand"), purpose, spacing=0), None, spacing=16)
        self.open = QPushButton(icon("folder-open-outline"), "Open a file…")
        self.recent = _Files()
        cards = column(
            label("Start a scaffold", "heading"),
            _grid([self._card(start) for start in starts()]),
            column(label("Examples", "heading"), _grid([self._example(path) for path in examples()])),
        )
        cards.insertSpacing(2, 10)
        files = column(label("Recent files", "heading"), self.recent, self.open)
        files.setStretch(1, 1)
        lower = row(cards, files, spacing=28)
        lower.setStretch(0, 11)
        lower.setStretch(1, 4)
        body, page = QWidget(), QWidget()
        body.setMaximumWidth(1120)
        body.setMinimumWidth(900)
        body.setLayout(column(None, top, lower, None, margin=16, spacing=20))
        layout = row(None, body, None)
        layout.setStretch(1, 100)
        page.setLayout(layout)
        self.setWidgetResizable(True)
        self.setWidget(page)

    def _card(self, start: Start) -> QToolButton:
        template = start.template
        if start.kind and not template.picture:
            picture = icon(start.kind.icon)
        else:
            picture = QIcon(str(PICTURES / f"{template.picture}.{'png' if start.kind else 'svg'}"))
        card = _button(template.title, picture, "card", template.description)
        card.setIconSize(PICTURE_SIZE)
        card.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextUnderIcon)
        card.clicked.connect(lambda: self.template_chosen.emit(start))
        return card

    def _example(self, path: Path) -> QToolButton:
        button = _button(example_title(path), icon("cube-outline"), "example", "Opens as a copy.")
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.clicked.connect(lambda: self.example_chosen.emit(path))
        return button
