"""Edits a list of tables, such as loading bays or revisions, a row for each."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from pydantic import BaseModel
from pydantic.fields import FieldInfo
from PySide6.QtCore import Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QHeaderView,
    QPushButton,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from ....model import InputError
from ....model.scheme.written import title_of
from ..document import Document
from ..entries import Shape, read, shape_of, unit_of, write
from ..offers import CATALOGUE_KEYS, offered
from ..table import Table
from ..widgets import Index, column, label, row, tip

MOST_STRETCHED = 7  # columns that share the width; with more, the table scrolls


def _example(shape: Shape) -> str:
    """How a point or a list of points is typed."""
    if shape.kind != "list" or shape.items[0].kind in ("text", "choice"):
        return ""
    if shape.items[0].kind == "list":
        return "x, y; x, y; x, y" if shape.items[0].items[0].is_a_number else ""
    return ", ".join("xyz"[: len(shape.items)]) if len(shape.items) > 1 else ""


def _columns(models: Sequence[type[BaseModel]]) -> list[tuple[str, FieldInfo, Shape]]:
    """The keys of every sort of row, except tables. Where they do not all fit, the required ones come first."""
    columns: dict[str, tuple[str, FieldInfo, Shape]] = {}
    for name, field in (each for model in models for each in model.model_fields.items()):
        shape = shape_of(field.annotation, field.metadata)
        if shape and not shape.tables:
            _, first, known = columns.get(name, (name, field, shape))
            columns[name] = (name, first, replace(known, choices=tuple(dict.fromkeys(known.choices + shape.choices))))
    if len(columns) <= MOST_STRETCHED:
        return list(columns.values())
    return sorted(columns.values(), key=lambda column: not (column[0] == "name" or column[1].is_required()))


class _Cell(QStyledItemDelegate):
    """An empty cell shows its default in grey, and one with few choices lists them."""

    def __init__(self, parent: QWidget, usual: str, choices: Sequence[str]) -> None:
        super().__init__(parent)
        self._usual = usual
        self._choices = choices

    def initStyleOption(self, option: Any, index: Index, /) -> None:
        super().initStyleOption(option, index)
        if not index.data():
            option.text = self._usual
            option.features |= QStyleOptionViewItem.ViewItemFeature.HasDisplay
            for role in (QPalette.ColorRole.Text, QPalette.ColorRole.HighlightedText):
                option.palette.setBrush(role, option.palette.placeholderText())

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index, /) -> QWidget:
        if not self._choices:
            return super().createEditor(parent, option, index)
        box = QComboBox(parent)
        box.addItems(["", *self._choices])
        return box


class RowsDialog(QDialog):
    """`commit` raises InputError to refuse the rows, which then stay to be corrected."""

    def __init__(
        self,
        parent: QWidget,
        info: FieldInfo,
        models: Sequence[type[BaseModel]],
        rows: Sequence[Table],
        commit: Callable[[list[Table]], object],
        document: Document | None,
        *,
        single: bool = False,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(info.title or "")
        self._commit = commit
        self._given: list[Table] = []  # what each row of the dialog began as
        self._keys = _columns(models)
        self.table = QTableWidget(0, len(self._keys))
        self.table.setEditTriggers(QTableWidget.EditTrigger.AllEditTriggers & ~QTableWidget.EditTrigger.CurrentChanged)
        for place, (name, field, shape) in enumerate(self._keys):
            header = QTableWidgetItem(", ".join(filter(None, (title_of(name, field), unit_of(field)))))
            header.setToolTip(tip(f"{field.description or ''} {shape.stated_limits.capitalize()}".strip()))
            choices = list(offered(document.scheme, name)) if document and name in CATALOGUE_KEYS else shape.choices
            if shape.kind == "switch":
                choices = [True, False]
            usual = (
                _example(shape) if field.is_required() else "automatic" if field.default == () else write(field.default)
            )
            self.table.setItemDelegateForColumn(place, _Cell(self, usual, [write(choice) for choice in choices]))
            self.table.setHorizontalHeaderItem(place, header)
        for values in rows or [{}]:
            self._add(values)
        self.table.setCurrentCell(0, 0)
        add, remove = QPushButton("Add a row", autoDefault=False), QPushButton("Remove the row", autoDefault=False)
        add.clicked.connect(lambda: self._add({}))
        remove.clicked.connect(self._remove)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.reason = label(style="refusal", wrap=True)
        about = label(info.description or "", "quiet", wrap=True)
        self.setLayout(column(about, self.table, self.reason, row(add, remove, None, buttons), margin=14))
        add.setVisible(not single)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if len(self._keys) > MOST_STRETCHED:
            for place in range(len(self._keys)):
                self.table.resizeColumnToContents(place)
                self.table.setColumnWidth(place, min(max(self.table.columnWidth(place), 80), 260))
        else:
            self.table.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.resize(max(480, 160 * min(len(self._keys), MOST_STRETCHED)), 520 if len(rows) > 6 else 320)

    def _add(self, values: Table) -> None:
        line = self.table.rowCount()
        self.table.insertRow(line)
        self._given.append(values)
        for place, (name, _, _) in enumerate(self._keys):
            self.table.setItem(line, place, QTableWidgetItem(write(values.get(name))))
        self.table.setCurrentCell(line, 0)

    def _remove(self) -> None:
        if (line := self.table.currentRow()) >= 0:
            self.table.removeRow(line)
            del self._given[line]

    def _row(self, line: int) -> Table:
        """Only the cells that were typed in are read, so the rest keep their values exactly."""
        values = dict(self._given[line])
        for place, (name, field, shape) in enumerate(self._keys):
            text = cell.text() if (cell := self.table.item(line, place)) else ""
            if text == write(values.get(name)):
                continue
            if not text.strip():
                values.pop(name, None)
            else:
                try:
                    values[name] = read(text, shape, unit_of(field))
                except InputError as error:
                    self.table.setCurrentCell(line, place)
                    raise InputError(f"Row {line + 1}, {title_of(name, field)}: {error}") from None
        return values

    def accept(self) -> None:
        self.table.setFocus()  # closes a cell that is still being typed in
        try:
            self._commit([values for line in range(self.table.rowCount()) if (values := self._row(line))])
        except InputError as error:
            self.reason.setText(str(error))
        else:
            super().accept()
