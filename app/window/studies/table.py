"""A study's table, with its notes under it. The wordiest column takes the spare width, and wraps."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import QHeaderView, QTableWidget, QTableWidgetItem

from ....solver.studies import Summary
from ..theme import Theme

PADDING = 16


class SummaryTable(QTableWidget):
    def __init__(self) -> None:
        super().__init__()
        self._wordy = self._rows = 0
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setVerticalScrollMode(QTableWidget.ScrollMode.ScrollPerPixel)
        self.setShowGrid(False)
        self.verticalHeader().hide()
        self.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter)

    def show_summary(self, summary: Summary | None, theme: Theme) -> None:
        rows, notes, failing = (summary.rows, summary.notes, summary.failing) if summary else ((), (), frozenset())
        columns = summary.columns if summary and rows else ("",)
        header = self.horizontalHeader()
        self._wordy = columns.index("Changes") if "Changes" in columns else len(columns) - 1
        self._rows = len(rows)
        self.clearSpans()
        self.clear()
        self.setColumnCount(len(columns))
        self.setRowCount(len(rows) + len(notes))
        self.setHorizontalHeaderLabels(columns)
        header.setVisible(bool(rows))
        header.setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        for at, heading in enumerate(columns):
            texts = (heading + "  ", *(cells[at] for cells in rows))
            self.setColumnWidth(at, max(map(self.fontMetrics().horizontalAdvance, texts)) + PADDING + 6)
            for place, cells in enumerate(rows):
                self.setItem(place, at, item := QTableWidgetItem(cells[at]))
                item.setForeground(QColor(theme.fail if place in failing else theme.text))
        header.setSectionResizeMode(self._wordy, QHeaderView.ResizeMode.Stretch)
        for place, note in enumerate(notes, len(rows)):
            self.setItem(place, 0, item := QTableWidgetItem(note))
            item.setFlags(Qt.ItemFlag.ItemIsEnabled)
            item.setForeground(QColor(theme.quiet if rows else theme.text))
            if len(columns) > 1:
                self.setSpan(place, 0, 1, len(columns))
        self._fit_rows()

    def _fit_rows(self) -> None:
        whole = self.viewport().width()
        others = sum(self.columnWidth(at) for at in range(self.columnCount()) if at != self._wordy)
        for place in range(self.rowCount()):
            at, width = (self._wordy, whole - others) if place < self._rows else (0, whole)
            text = item.text() if (item := self.item(place, at)) else ""
            box = self.fontMetrics().boundingRect(0, 0, max(width - PADDING, 60), 0, Qt.TextFlag.TextWordWrap, text)
            self.setRowHeight(place, max(box.height(), self.fontMetrics().height()) + 8)

    def resizeEvent(self, event: QResizeEvent, /) -> None:
        super().resizeEvent(event)
        self._fit_rows()
