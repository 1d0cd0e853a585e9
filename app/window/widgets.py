"""Small pieces that several panes use."""

import html
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QAction, QColor, QFont, QKeyEvent, QKeySequence, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QApplication,
    QBoxLayout,
    QComboBox,
    QLabel,
    QLayout,
    QMenu,
    QMessageBox,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
    QToolButton,
    QTreeView,
    QWidget,
)

from .theme import icon

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()


def label(text: str = "", style: str = "", *, wrap: bool = False) -> QLabel:
    """A label that never reads its text as markup."""
    made = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    made.setObjectName(style)
    return made


def icon_button(symbol: str, purpose: str) -> QToolButton:
    button = QToolButton()
    button.setIcon(icon(symbol))
    button.setToolTip(tip(purpose))
    button.setAccessibleName(purpose)
    return button


def tip(text: str) -> str:
    """Plain text as a tool tip, which Qt would otherwise read as markup and not wrap."""
    return "<p>" + html.escape(text).replace("\n", "<br>") + "</p>" if text else ""


def _stack(direction: QBoxLayout.Direction, items: Sequence[Any], margin: int, spacing: int) -> QBoxLayout:
    layout = QBoxLayout(direction)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)
    return layout


def row(*items: QWidget | QLayout | None, margin: int = 0, spacing: int = 8) -> QBoxLayout:
    """None stands for a stretch."""
    return _stack(QBoxLayout.Direction.LeftToRight, items, margin, spacing)


def column(*items: QWidget | QLayout | None, margin: int = 0, spacing: int = 8) -> QBoxLayout:
    return _stack(QBoxLayout.Direction.TopToBottom, items, margin, spacing)


def fill(target: QWidget, *groups: Sequence[QAction | QMenu]) -> None:
    """Add the groups to a menu or a tool bar, with a line between them."""
    for place, group in enumerate(group for group in groups if group):
        if place:
            line = QAction(target)
            line.setSeparator(True)
            target.addAction(line)
        target.addActions([each.menuAction() if isinstance(each, QMenu) else each for each in group])


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Set a property that the style sheet selects on."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def message_box(parent: QWidget, text: str, detail: str, symbol: QMessageBox.Icon) -> QMessageBox:
    box = QMessageBox(symbol, "Kentledge", f"{text}\n\n{detail}", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box


def agrees(parent: QWidget, choice: str, text: str, detail: str) -> bool:
    """Warns, and offers the `choice` beside Cancel, which is the default."""
    box = message_box(parent, text, detail, QMessageBox.Icon.Warning)
    agree = box.addButton(choice, QMessageBox.ButtonRole.AcceptRole)
    box.setDefaultButton(box.addButton(QMessageBox.StandardButton.Cancel))
    box.exec()
    return box.clickedButton() is agree


class ElidedLabel(QLabel):
    """One line that gives way to its neighbours, and never widens the window."""

    def __init__(self) -> None:
        super().__init__(textFormat=Qt.TextFormat.PlainText)
        self.setObjectName("quiet")
        self.setMinimumWidth(1)

    def paintEvent(self, event: QPaintEvent, /) -> None:
        room = self.rect().adjusted(self.indent(), 0, 0, 0)
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, room.width())
        QPainter(self).drawText(room, Qt.AlignmentFlag.AlignVCenter, text)


class ElidedBox(QComboBox):
    """A choice too long for its box loses its middle, since choices most often differ at the end."""

    def paintEvent(self, event: QPaintEvent, /) -> None:
        option: Any = QStyleOptionComboBox()
        self.initStyleOption(option)
        text = self.currentText() if self.currentIndex() >= 0 else self.placeholderText()
        option.currentText = self.fontMetrics().elidedText(text, Qt.TextElideMode.ElideMiddle, self.width() - 32)
        with (painter := QStylePainter(self)):
            painter.drawComplexControl(QStyle.ComplexControl.CC_ComboBox, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)


@dataclass(frozen=True)
class Row:
    cells: tuple[str | float | None, ...]
    subject: Any
    colour: str | None = None  # of the first cell
    rank: float | None = None  # sorts the first column, in place of its text
    strong: bool = False


class _Rows(QAbstractTableModel):
    def __init__(self, columns: Sequence[tuple[str, str]], parent: QWidget) -> None:
        super().__init__(parent)
        self.columns = columns
        self.rows = list[Row]()

    def rowCount(self, /, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, /, parent: Index = _ROOT) -> int:
        return len(self.columns)

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        side = Qt.AlignmentFlag.AlignRight if self.columns[column][1] else Qt.AlignmentFlag.AlignLeft
        return side | Qt.AlignmentFlag.AlignVCenter

    def headerData(self, section: int, orientation: Qt.Orientation, /, role: int = 0) -> Any:
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return self._alignment(section)
        return self.columns[section][0] if role == Qt.ItemDataRole.DisplayRole else None

    def text(self, row: int, column: int) -> str:
        cell = self.rows[row].cells[column]
        return cell if isinstance(cell, str) else "" if cell is None else format(cell, self.columns[column][1])

    def data(self, index: Index, /, role: int = 0) -> Any:
        if role == 0:
            return self.text(index.row(), index.column())
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return self._alignment(index.column())
        if role == Qt.ItemDataRole.ForegroundRole and index.column() == 0 and (colour := self.rows[index.row()].colour):
            return QColor(colour)
        if role == Qt.ItemDataRole.FontRole and self.rows[index.row()].strong:
            return QFont(QApplication.font().family(), QApplication.font().pointSize(), QFont.Weight.DemiBold)
        if role == Qt.ItemDataRole.ToolTipRole and len(text := self.text(index.row(), index.column())) > 30:
            return tip(text)
        return None

    def sort(self, column: int, /, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        def key(row: Row) -> tuple[bool, Any]:
            cell = row.rank if column == 0 and row.rank is not None else row.cells[column]
            return (cell is not None, cell)

        self.beginResetModel()
        if column >= 0:
            self.rows.sort(key=key, reverse=order == Qt.SortOrder.DescendingOrder)
        self.endResetModel()


class Listing(QTreeView):
    """A sortable table. Each column is a heading and, for numbers, a format."""

    chosen = Signal(list)  # the subjects of the selected rows

    def __init__(self, *columns: tuple[str, str]) -> None:
        super().__init__()
        self.table = _Rows(columns, self)
        self._placeholder = ""
        self.setModel(self.table)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setSelectionMode(QTreeView.SelectionMode.ExtendedSelection)
        self.header().setSortIndicator(-1, Qt.SortOrder.DescendingOrder)
        self.setSortingEnabled(True)
        self.selectionModel().selectionChanged.connect(lambda: self.chosen.emit(self.subjects()))

    def subjects(self) -> list[Any]:
        return [self.table.rows[index.row()].subject for index in self.selectionModel().selectedRows()]

    def show_rows(self, rows: Sequence[Row], placeholder: str = "") -> None:
        self.table.rows = list(rows)
        self._placeholder = placeholder
        self.table.sort(self.header().sortIndicatorSection(), self.header().sortIndicatorOrder())
        measure = self.fontMetrics().horizontalAdvance
        for place, (heading, _) in enumerate(self.table.columns[:-1]):
            longest = max((self.table.text(line, place) for line in range(len(rows))), key=len, default="")
            self.setColumnWidth(place, min(max(measure(heading) + 34, measure(longest) + 28), 420))
        self.viewport().update()

    def deselect(self) -> None:
        with QSignalBlocker(self):
            self.clearSelection()

    def keyPressEvent(self, event: QKeyEvent, /) -> None:
        if not event.matches(QKeySequence.StandardKey.Copy):
            return super().keyPressEvent(event)
        places = range(len(self.table.columns))
        rows = sorted(index.row() for index in self.selectionModel().selectedRows())
        QApplication.clipboard().setText("\n".join("\t".join(self.table.text(r, c) for c in places) for r in rows))

    def paintEvent(self, event: QPaintEvent, /) -> None:
        super().paintEvent(event)
        if not self.table.rows:
            painter = QPainter(self.viewport())
            painter.setPen(self.palette().placeholderText().color())
            painter.drawText(self.viewport().rect(), Qt.AlignmentFlag.AlignCenter, self._placeholder)


class Pane(QWidget):
    """A pane that refreshes only while it can be seen, so that an edit costs nothing in the tabs behind."""

    _outdated = True

    def invalidate(self) -> None:
        self._outdated = not self.isVisible()
        if not self._outdated:
            self.refresh()

    def showEvent(self, event: Any, /) -> None:
        if self._outdated:
            self._outdated = False
            self.refresh()

    def refresh(self) -> None:
        raise NotImplementedError
