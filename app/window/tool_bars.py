"""The bar of commands along the top, and the bar of tools down the left."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QPushButton, QSizePolicy, QToolBar, QToolButton, QWidget

from .widgets import fill, row

COMMANDS = (
    ("New", "Open", "Save"),
    ("Undo", "Redo"),
    ("3D", "Plan", "Elevation", "Section"),
    ("Zoom to fit", "Zoom to the selection"),
)


def _bar(title: str, icon_size: int) -> QToolBar:
    bar = QToolBar(title, movable=False)
    bar.setObjectName(title)
    bar.setIconSize(QSize(icon_size, icon_size))
    bar.toggleViewAction().setVisible(False)
    return bar


def command_bar(actions: Mapping[str, QAction], review: QWidget, export: QAction) -> QToolBar:
    bar = _bar("Commands", 20)
    button = QPushButton("Export…")
    rest = QWidget()
    fill(bar, *([actions[title] for title in group] for group in COMMANDS))
    bar.addSeparator()
    button.setToolTip(export.toolTip())
    button.setObjectName("primary")
    button.clicked.connect(export.trigger)
    export.enabledChanged.connect(button.setEnabled)
    layout = row(review, button)
    layout.setStretch(0, 1)
    rest.setLayout(layout)
    rest.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
    bar.addWidget(rest)
    return bar


def tool_bar(groups: Sequence[Sequence[QAction]]) -> QToolBar:
    bar = _bar("Tools", 17)
    bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    fill(bar, *groups)
    buttons = [button for button in bar.findChildren(QToolButton) if button.defaultAction()]
    widest = max(button.sizeHint().width() for button in buttons)
    for button in buttons:
        button.setMinimumWidth(widest)
    return bar
