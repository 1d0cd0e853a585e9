"""The rows of a yard, as a table that can be typed in."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt, Signal
from PySide6.QtGui import QColor

from ....model import InputError
from ....model.catalogue import Item
from ....model.estimating.lengths import Units, is_whole_feet, length_text, read_length
from ....model.estimating.matching import settled
from ....model.estimating.rates import read_rate
from ....model.estimating.yard import RATES, StockItem
from ..entries import read_number, write
from ..theme import Theme
from ..widgets import Index, tip

COLUMNS = {
    "code": ("Code", "Your own code."),
    "name": ("Name", "What your lists call it."),
    "item": ("Our item", "The item of the catalogue that it is. Select rows, and choose it below."),
    "length": ("Length", "Such as 21 ft or 3.9 m. Left empty, the row is for any length."),
    "quantity": ("In yard", "Left empty, it is held but not counted. With 0, layouts do without this length."),
    "sale": ("Sale", "Your cost, such as 38.50 or 1.85 per ft."),
    "hire": ("Weekly hire", "Your cost for a week, such as 0.04, 4p or 4.00 per 100."),
    "erection": ("Erection", "Labour for one, where labour is priced per part."),
    "dismantling": ("Dismantling", "Labour for one, where labour is priced per part."),
}
KEYS = list(COLUMNS)
Role = Qt.ItemDataRole
_ROOT = QModelIndex()


def _quantity(text: str) -> float:
    if not 0 <= (count := read_number(text)) <= 1e9:
        raise InputError(f"'{text}' is not a quantity.")
    return count


class StockTable(QAbstractTableModel):
    edited = Signal(str)  # why what was typed was refused, or nothing

    def __init__(self, parent: QObject, items: Mapping[str, Item], theme: Theme) -> None:
        super().__init__(parent)
        self.rows: list[StockItem] = []
        self.units: Units | None = None
        self._items = items
        self._theme = theme

    def show_rows(self, rows: Sequence[StockItem]) -> None:
        self.beginResetModel()
        self.rows = list(rows)
        self.endResetModel()

    def put(self, place: int, row: StockItem) -> None:
        self.rows[place] = row
        self.dataChanged.emit(self.index(place, 0), self.index(place, len(KEYS) - 1))

    def rowCount(self, /, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, /, parent: Index = _ROOT) -> int:
        return len(KEYS)

    def _alignment(self, column: int) -> Qt.AlignmentFlag:
        side = Qt.AlignmentFlag.AlignLeft if column <= KEYS.index("item") else Qt.AlignmentFlag.AlignRight
        return side | Qt.AlignmentFlag.AlignVCenter

    def headerData(self, section: int, orientation: Qt.Orientation, /, role: int = 0) -> Any:
        if orientation != Qt.Orientation.Horizontal:
            return None
        title, meaning = COLUMNS[KEYS[section]]
        shown = {
            Role.DisplayRole: title,
            Role.ToolTipRole: tip(meaning),
            Role.TextAlignmentRole: self._alignment(section),
        }
        return shown.get(Role(role))

    def flags(self, index: Index, /) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags if KEYS[index.column()] == "item" else flags | Qt.ItemFlag.ItemIsEditable

    def _text(self, row: StockItem, key: str) -> str:
        value = getattr(row, key)
        if key == "item" and not value:
            return "Left out" if row.settled else f"Not matched. {row.doubt}".strip()
        if key == "item":
            return self._items[value].name if value in self._items else value
        if key == "length" and value:
            return length_text(value) if is_whole_feet(value) else f"{write(value)} m"
        return write(value)

    def data(self, index: Index, /, role: int = 0) -> Any:
        row = self.rows[index.row()]
        key = KEYS[index.column()]
        if role in (Role.DisplayRole, Role.EditRole):
            return self._text(row, key)
        if role == Role.ToolTipRole and key in ("name", "item"):
            return tip(self._text(row, key))
        if role == Role.ForegroundRole and not row.item:
            return QColor(self._theme.quiet if row.settled else self._theme.warning)
        return self._alignment(index.column()) if role == Role.TextAlignmentRole else None

    def _length(self, text: str) -> float:
        return read_length(text, "ft" if self.units == "imperial" and text.isdecimal() else "m")

    def setData(self, index: Index, value: Any, /, role: int = 0) -> bool:
        row = self.rows[index.row()]
        key = KEYS[index.column()]
        text = str(value).strip()
        if text == self._text(row, key):
            return True
        readers: dict[str, Callable[[str], object]] = {"length": self._length, "quantity": _quantity}
        reader = (readers | dict.fromkeys(RATES, read_rate)).get(key)
        try:
            row = row.model_copy(update={key: (reader(text) if text else None) if reader else text})
            if key == "length" and row.item in self._items:
                row = settled(row, self._items[row.item])
        except (ValueError, InputError) as error:
            self.edited.emit(f"Not applied. {str(error).rstrip('.')}.")
            return False
        self.put(index.row(), row)
        self.edited.emit("")
        return True
