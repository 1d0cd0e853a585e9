"""Reads a firm's list, shows what did not match, and lets the user settle it and keep the yard."""

from collections.abc import Collection
from functools import partial
from pathlib import Path

from PySide6.QtCore import QItemSelectionModel
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QHeaderView,
    QLineEdit,
    QPushButton,
    QTableView,
    QWidget,
)

from ....model import InputError
from ....model.catalogue import Item
from ....model.estimating.list_tables import DoubtfulColumn
from ....model.estimating.matching import settled
from ....model.estimating.yard import StockItem, Yard, stock_lengths
from ....model.estimating.yard_file import USUAL_YARDS, taken_in
from ....model.scheme.catalogues import whole_catalogue
from ..widgets import ElidedLabel, agrees, column, label, row
from ..workspace import Workspace
from .stock_table import KEYS, StockTable

LISTS = "Stock and price lists (*.csv *.xlsx *.xlsm *.tsv *.txt *.toml);;All files (*)"
UNITS = {None: "As they come", "imperial": "Feet", "metric": "Metres"}
WELCOME = "Read the stock or price list that your firm already has, or start from a usual yard."


def _button(text: str) -> QPushButton:
    return QPushButton(text, autoDefault=False)


def _title(item: Item) -> str:
    """A system's decks share a name, and differ in length."""
    return f"{item.name}, {item.stock[0]:g} m" if len(item.stock) == 1 else item.name


class YardDialog(QDialog):
    def __init__(self, parent: QWidget, workspace: Workspace, folder: Path) -> None:
        super().__init__(parent)
        self.setWindowTitle("Yard")
        self._pricing = workspace.pricing
        self._folder = folder
        scheme = workspace.document.scheme
        self._opened_with = self._pricing.yard
        self._catalogue = whole_catalogue(scheme)
        self.stock = StockTable(self, self._catalogue.items, workspace.theme)
        self._make_table()
        self.name = QLineEdit()
        self.currency = QLineEdit(maxLength=8)
        self.units = QComboBox()
        self.currency.setFixedWidth(56)
        self.units.addItems(list(UNITS.values()))
        self.units.currentIndexChanged.connect(lambda place: setattr(self.stock, "units", list(UNITS)[place]))
        self.items = QComboBox(placeholderText="Choose an item", maxVisibleItems=20)
        for item in sorted(self._catalogue.items.values(), key=_title):
            if not item.integral:
                self.items.addItem(_title(item), item.code)
        self.summary = label(style="subheading")
        self.notes = label(style="quiet", wrap=True)
        self.reason = label(style="refusal", wrap=True)
        self.lay_out = QCheckBox("Lay the open job out with these lengths")
        # This changes the design, so it starts unticked for a scheme that is signed or has its own lengths.
        recorded = {code: list(lengths) for code, lengths in scheme.stock_lengths.items()}
        follows_the_yard = recorded == stock_lengths(self._opened_with or Yard(), scheme)
        self.lay_out.setChecked(follows_the_yard and not scheme.signature)
        self._arrange()
        self.lay_out.setVisible(bool(scheme.structures))
        self._show(self._opened_with or Yard())
        self._say(self._pricing.error)
        self.resize(min(1080, parent.width() - 40), min(660, parent.height() - 40))

    def _make_table(self) -> None:
        self.table = QTableView(showGrid=False, wordWrap=False)
        self.table.setModel(self.stock)
        self.table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.table.verticalHeader().hide()
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.table.horizontalHeader().setHighlightSections(False)
        self.table.horizontalHeader().setSectionResizeMode(KEYS.index("item"), QHeaderView.ResizeMode.Stretch)
        self.table.selectionModel().selectionChanged.connect(self._review)
        self.stock.edited.connect(self._say)

    def _arrange(self) -> None:
        read, add = _button("Read a list…"), _button("Add a row")
        usual = [_button(f"Usual {name} yard") for name in USUAL_YARDS]
        self.match = _button("Match")
        self.leave_out = _button("Leave out")
        self.remove = _button("Remove")
        for button, action in (
            (read, self._choose_list),
            (add, self._add),
            (self.remove, self._remove),
            (self.match, lambda: self._settle(self._catalogue.items[self.items.currentData()])),
            (self.leave_out, partial(self._settle, None)),
            *((button, partial(self.read, Path(name))) for button, name in zip(usual, USUAL_YARDS, strict=True)),
        ):
            button.clicked.connect(lambda _=False, action=action: action())
        self.items.currentIndexChanged.connect(self._review)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.keep = buttons.addButton("Keep the yard", QDialogButtonBox.ButtonRole.AcceptRole)
        self.keep.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        place = ElidedLabel()
        place.setText(f"Kept for every job in {self._pricing.path}")
        foot = row(self.lay_out, place, buttons, spacing=16)
        foot.setStretch(1, 1)
        about = row(label("Name"), self.name, label("Lengths"), self.units, label("Currency"), self.currency)
        settling = row(label("The selected rows are"), self.items, self.match, self.leave_out, None, add, self.remove)
        top = row(row(read, *usual), about, spacing=24)
        self.setLayout(column(top, self.summary, self.notes, self.table, settling, self.reason, foot, margin=14))

    @property
    def yard(self) -> Yard:
        stock = tuple(each for each in self.stock.rows if each != StockItem())
        name = self.name.text().strip()
        currency = self.currency.text().strip()
        return Yard(name=name, units=self.stock.units, currency=currency, stock=stock)

    def _show(self, yard: Yard) -> None:
        self.name.setText(yard.name)
        self.name.setCursorPosition(0)
        self.currency.setText(yard.currency)
        self.units.setCurrentIndex(list(UNITS).index(yard.units))
        self.stock.show_rows(sorted(yard.stock, key=lambda each: not each.is_unsettled))
        self.notes.setText(" ".join(yard.notes))
        self.notes.setVisible(bool(yard.notes))
        for place, key in enumerate(KEYS):
            if key != "item":
                self.table.resizeColumnToContents(place)
                self.table.setColumnWidth(place, min(max(self.table.columnWidth(place) + 10, 76), 260))
        self._select_next()

    def _say(self, reason: str) -> None:
        self.reason.setText(reason)
        self.reason.setVisible(bool(reason))
        self._review()

    def _chosen(self) -> list[int]:
        return [index.row() for index in self.table.selectionModel().selectedRows()]

    def _select_next(self) -> None:
        if (place := next((n for n, each in enumerate(self.stock.rows) if each.is_unsettled), None)) is not None:
            self.table.selectRow(place)

    def _review(self) -> None:
        rows = self.stock.rows
        chosen = bool(self._chosen())
        matched, waiting = sum(bool(each.item) for each in rows), sum(each.is_unsettled for each in rows)
        advice = f" {waiting} not matched: say which item each is, or leave it out." if waiting else ""
        self.summary.setText(f"{matched} of {len(rows)} rows matched.{advice}" if rows else WELCOME)
        self.match.setEnabled(chosen and self.items.currentIndex() >= 0)
        for widget in (self.items, self.leave_out, self.remove):
            widget.setEnabled(chosen)
        self.keep.setEnabled(bool(rows or self._opened_with))

    def _choose_list(self) -> None:
        if name := QFileDialog.getOpenFileName(self, "Read a stock or price list", str(self._folder), LISTS)[0]:
            self.read(Path(name))

    def read(self, source: Path, ignore: Collection[str] = ()) -> None:
        try:
            self._show(taken_in(self.yard, source, self._catalogue, ignore))
            self._say("")
        except InputError as error:
            self._say(str(error))
            if isinstance(error, DoubtfulColumn) and agrees(
                self, "Ignore that column", "The list was not read.", str(error)
            ):
                self.read(source, [*ignore, error.heading])

    def _settle(self, item: Item | None) -> None:
        try:
            rows = {place: settled(self.stock.rows[place], item) for place in self._chosen()}
        except InputError as error:
            return self._say(str(error))
        for place, each in rows.items():
            self.stock.put(place, each)
        self._select_next()
        self._say("")

    def _add(self) -> None:
        self.stock.show_rows([*self.stock.rows, StockItem()])
        first = self.stock.index(len(self.stock.rows) - 1, 0)
        flags = QItemSelectionModel.SelectionFlag
        self.table.selectionModel().setCurrentIndex(first, flags.ClearAndSelect | flags.Rows)
        self.table.edit(first)

    def _remove(self) -> None:
        chosen = set(self._chosen())
        self.stock.show_rows([each for place, each in enumerate(self.stock.rows) if place not in chosen])
        self._say("")

    def accept(self) -> None:
        self.table.setFocus()  # closes a cell that is still being typed in
        self._pricing.reload()
        if self._pricing.yard != self._opened_with or self._pricing.error:
            text = self._pricing.error or "Someone has changed the yard since you opened it."
            if not agrees(self, "Replace it", text, f"That version will be kept as {self._pricing.path.name}.bak."):
                return
        try:
            self._pricing.keep(self.yard)
        except InputError as error:
            return self._say(str(error))
        super().accept()

    def reject(self) -> None:
        earlier = self._opened_with or Yard()
        now = self.yard
        if set(now.stock) == set(earlier.stock) or agrees(self, "Discard", "Discard the changes to the yard?", ""):
            super().reject()
