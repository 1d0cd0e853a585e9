"""Asks which documents to write, and where."""

import os
from collections.abc import Collection
from pathlib import Path
from typing import NamedTuple

from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QLineEdit,
    QPushButton,
    QWidget,
)

from ..jobs import DATA_SHEET, Order
from ..widgets import column, label, row, tip

PAPERS = ("A4", "A3", "A2", "A1")


class Choice(NamedTuple):
    title: str
    files: tuple[str, ...]


DRAWINGS, CALCULATIONS = Choice("Drawings (PDF)", ("drawings.pdf",)), Choice("Calculations", ("calculations.pdf",))
DXF, GEAR = Choice("Drawings (DXF)", ("drawings.dxf",)), Choice("Gear list (CSV, xlsx)", ("gear.csv", "gear.xlsx"))
APPENDIX, TOWERS = Choice("With the full tables", ()), Choice("Shoring tower data sheet", (DATA_SHEET,))
REVIEW = Choice("Review page in 3D (HTML)", ("review.html",))
QUOTE = Choice("Quote", ("quote.pdf", "quote.xlsx", "quote.csv"))
CHANGES = Choice("Changes in gear", ("changes.pdf", "changes.xlsx", "changes.csv"))
GROUPS = {
    "Design": (DRAWINGS, DXF, CALCULATIONS, APPENDIX, REVIEW, Choice("Site pack", ("site-pack.pdf",)), TOWERS),
    "Estimating": (
        GEAR,
        Choice("Gear list (PDF)", ("gear.pdf",)),
        Choice("Gear by lift", ("gear-by-lift.csv",)),
        Choice("Price list to fill in", ("blank-prices.csv",)),
    ),
    "Other programs": (
        Choice("3D model (IFC)", ("model.ifc",)),
        Choice("3D model (glTF)", ("model.glb",)),
        Choice("Frame file (JSON)", ("frame.json",)),
        Choice("OpenSees script", ("opensees.py",)),
    ),
}
USUAL = [choice.title for choice in (DRAWINGS, DXF, CALCULATIONS, GEAR)]


class ExportDialog(QDialog):
    """`warning` says how the documents will be marked, if they will be."""

    def __init__(
        self, parent: QWidget, folder: Path, ticked: Collection[str], paper: str, *, towers: bool, warning: str
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export")
        self._start = folder.parent
        self._yard_has_prices = False
        self.folder = QLineEdit(str(folder))
        self.prices = QLineEdit(placeholderText="Your price list, as CSV or xlsx")
        self.earlier = QLineEdit(placeholderText="The scheme of an earlier revision")
        self.paper = QComboBox()
        self.paper.addItems(PAPERS)
        self.paper.setCurrentText(paper)
        choices = [*(choice for group in GROUPS.values() for choice in group), QUOTE, CHANGES]
        self.boxes = {choice: QCheckBox(choice.title) for choice in choices}
        for choice, box in self.boxes.items():
            box.setChecked(choice.title in ticked and (towers or choice is not TOWERS))
            box.setToolTip(tip(", ".join(choice.files)))
            box.toggled.connect(self._review)
        groups = (
            column(label(title, "subheading"), *(self.boxes[choice] for choice in group), None, spacing=6)
            for title, group in GROUPS.items()
        )
        self.remark = label(style="quiet", wrap=True)
        marked = label(warning, "refusal", wrap=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.export = buttons.addButton("Export", QDialogButtonBox.ButtonRole.AcceptRole)
        self.export.setDefault(True)
        self.setLayout(
            column(
                self._chooser(label("Folder"), self.folder, None),
                row(self._caption(label("Paper")), self.paper, None),
                row(*groups, spacing=28),
                self._chooser(self.boxes[QUOTE], self.prices, "Price lists (*.csv *.xlsx *.txt);;All files (*)"),
                self._chooser(self.boxes[CHANGES], self.earlier, "Scaffold schemes (*.scaffold);;All files (*)"),
                *(marked, self.remark, buttons),
                margin=16,
                spacing=10,
            )
        )
        marked.setVisible(bool(warning))
        self.boxes[TOWERS].setVisible(towers)
        self.setMinimumWidth(620)
        self.folder.selectAll()
        self._review()

    def offer_yard_prices(self) -> None:
        self._yard_has_prices = True
        self.prices.setPlaceholderText("The yard's prices, unless you choose a list")

    def _caption(self, widget: QWidget) -> QWidget:
        widget.setFixedWidth(self.boxes[CHANGES].sizeHint().width() + 12)
        return widget

    def _chooser(self, caption: QWidget, line: QLineEdit, files: str | None) -> QBoxLayout:
        def browse() -> None:
            start = line.text() or str(self._start)
            if files:
                name = QFileDialog.getOpenFileName(self, line.placeholderText(), start, files)[0]
            else:
                name = QFileDialog.getExistingDirectory(self, "Export into a folder", start)
            line.setText(name or line.text())

        button = QPushButton("Browse…", autoDefault=False)
        button.clicked.connect(browse)
        if isinstance(caption, QCheckBox):
            line.textChanged.connect(lambda text: caption.setChecked(bool(text.strip())))
        line.textChanged.connect(self._review)
        return row(self._caption(caption), line, button)

    @property
    def ticked(self) -> list[Choice]:
        return [choice for choice, box in self.boxes.items() if box.isChecked()]

    def _path(self, line: QLineEdit) -> Path:
        # Windows puts quotation marks round a path that is copied.
        return self._start / os.path.expanduser(line.text().strip().strip('"'))

    @property
    def order(self) -> Order:
        ticked = self.ticked
        by_the_yard = self._yard_has_prices and not self.prices.text().strip()
        return Order(
            self._path(self.folder),
            tuple(name for choice in ticked for name in choice.files),
            self.paper.currentText(),
            appendix=APPENDIX in ticked,
            prices=self._path(self.prices) if QUOTE in ticked and not by_the_yard else None,
            earlier=self._path(self.earlier) if CHANGES in ticked else None,
        )

    def _review(self) -> None:
        order = self.order
        lacks = {
            "Give a folder.": not self.folder.text().strip(),
            "Tick what is to be written.": not order.files,
            "A quote needs your price list.": order.prices and not os.path.isfile(order.prices),
            "The changes need the earlier scheme.": order.earlier and not os.path.isfile(order.earlier),
        }
        lacking = next((text for text, applies in lacks.items() if applies), "")
        replaced = [name for name in order.files if os.path.exists(order.folder / name)]
        self.remark.setText(
            lacking
            or (f"This replaces {', '.join(replaced)}, but never one that you have changed." if replaced else "")
        )
        self.export.setEnabled(not lacking)
        self.boxes[APPENDIX].setEnabled(CALCULATIONS in self.ticked)
