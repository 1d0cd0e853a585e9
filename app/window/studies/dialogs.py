"""What the studies ask: what is locked, and how far to lighten."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFileDialog,
    QFormLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QWidget,
)

from ....model.scheme import Scheme
from ....solver.studies.locks import KINDS
from ....solver.studies.proposals import USUAL_LIMIT
from ..widgets import column, label, row

Choice = QDialogButtonBox.StandardButton


def _buttons(dialog: QDialog, accept: str) -> QDialogButtonBox:
    buttons = QDialogButtonBox(Choice.Ok | Choice.Cancel)
    buttons.button(Choice.Ok).setText(accept)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    return buttons


class LocksDialog(QDialog):
    """`selected` components are offered too."""

    def __init__(self, parent: QWidget, scheme: Scheme, selected: tuple[str, ...]) -> None:
        super().__init__(parent)
        self.setWindowTitle("Locks")
        titles = {kind: kind.replace("-", " ").capitalize() for kind in KINDS} | {"edits": "Your single edits"}
        titles |= {each.name: f"All of {each.name}" for each in scheme.structures if len(scheme.structures) > 1}
        titles |= {name: titles.get(name, name) for name in (*scheme.repair.locked, *selected)}
        self.entries = QListWidget()
        for entry, title in titles.items():
            item = QListWidgetItem(title, self.entries)
            item.setData(Qt.ItemDataRole.UserRole, entry)
            item.setCheckState(Qt.CheckState.Checked if entry in scheme.repair.locked else Qt.CheckState.Unchecked)
        words = (
            "Repair and lighten leave alone what is ticked. They never change the wall, the height, the decks' levels, "
            "the loads, the cladding, the anchors or the rule set. To lock a component, select it first."
        )
        self.setLayout(column(label(words, wrap=True), self.entries, _buttons(self, "Lock"), margin=12))
        self.resize(400, 540)

    @property
    def locked(self) -> list[str]:
        items = (self.entries.item(place) for place in range(self.entries.count()))
        return [item.data(Qt.ItemDataRole.UserRole) for item in items if item.checkState() == Qt.CheckState.Checked]


class LightenDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Lighten")
        self.limit = QDoubleSpinBox(minimum=0.1, maximum=1.0, singleStep=0.05, value=USUAL_LIMIT)
        self.price_list = QLineEdit(placeholderText="None: find the lightest, not the cheapest")
        browse = QPushButton("Browse…", autoDefault=False)
        form = QFormLayout()
        browse.clicked.connect(self._browse)
        form.addRow("Highest utilisation", self.limit)
        form.addRow("Price list", row(self.price_list, browse))
        self.setLayout(column(form, _buttons(self, "Lighten"), margin=12))
        self.setMinimumWidth(520)

    @property
    def prices(self) -> Path | None:
        return Path(text) if (text := self.price_list.text().strip()) else None

    def _browse(self) -> None:
        if name := QFileDialog.getOpenFileName(self, "Price list", "", "Price lists (*.csv *.xlsx)")[0]:
            self.price_list.setText(name)
