"""The checker's controls: what the colours mean, a threshold, and a diagram for any combination."""

from typing import get_args

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QComboBox, QSlider, QWidget

from ....render.scene.colouring import Mode
from ....render.scene.diagrams import TITLES
from ..widgets import ElidedBox, label, row, tip
from ..workspace import Workspace

STEP = 0.05  # of the threshold


class ReviewBar(QWidget):
    changes_wanted = Signal()

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        display = workspace.display
        self.mode = QComboBox()
        self.mode.setToolTip("What the colours show")
        for mode in get_args(Mode):
            self.mode.addItem(f"Colour by {mode}", mode)
        self.threshold = QSlider(Qt.Orientation.Horizontal)
        self.threshold.setMaximum(round(1 / STEP))
        self.threshold.setPageStep(2)
        self.threshold.setToolTip(
            tip("Show only what has at least this utilisation. What fails or was not checked always shows.")
        )
        self.threshold.setFixedWidth(80)
        self._figure = label(style="quiet")
        self._figure.setFixedWidth(self.fontMetrics().horizontalAdvance("From 0.00 "))
        self.diagram = QComboBox()
        self.diagram.setToolTip("A diagram of one combination")
        self.diagram.addItem("No diagram", None)
        for quantity, title in TITLES.items():
            self.diagram.addItem(title, quantity)
        self.combination = ElidedBox(placeholderText="Combination")
        self.combination.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.combination.setMinimumContentsLength(12)
        self.combination.setMaximumWidth(480)
        layout = row(self.mode, self.threshold, self._figure, self.diagram, self.combination, None)
        layout.setStretch(4, 100)
        self.setLayout(layout)
        self.mode.activated.connect(self._choose_mode)
        self.threshold.valueChanged.connect(lambda steps: display.set(threshold=round(steps * STEP, 2)))
        self.diagram.activated.connect(self._choose_diagram)
        self.combination.activated.connect(lambda: display.set(combination=self.combination.currentText()))
        display.changed.connect(self._follow)
        workspace.checker.changed.connect(self._list_combinations)
        workspace.selection.changed.connect(self._follow_finding)
        self._follow()

    def _choose_mode(self) -> None:
        self._workspace.display.set(mode=self.mode.currentData())
        if self.mode.currentData() == "changes":
            self.changes_wanted.emit()

    def _choose_diagram(self) -> None:
        """The buckling mode that matters is the one with the lowest factor."""
        display = self._workspace.display
        report = self._workspace.checker.report
        diagram = self.diagram.currentData()
        structures = report.structures if report and diagram == "mode" else ()
        factors = [
            (o.critical_factor, o.name) for each in structures for o in each.outcomes if o.critical_factor is not None
        ]
        display.set(diagram=diagram, combination=min(factors)[1] if factors else display.options.combination)

    def _follow_finding(self) -> None:
        finding = self._workspace.selection.finding
        if finding and finding.combination and self.combination.findText(finding.combination) >= 0:
            self._workspace.display.set(combination=finding.combination)

    def _list_combinations(self) -> None:
        report = self._workspace.checker.report
        display = self._workspace.display
        if not report:
            return
        outcomes = {outcome.name: outcome for structure in report.structures for outcome in structure.outcomes}
        self.combination.clear()
        for place, outcome in enumerate(outcomes.values()):
            self.combination.addItem(outcome.name)
            self.combination.setItemData(place, tip(outcome.description), Qt.ItemDataRole.ToolTipRole)
        self.combination.view().setMinimumWidth(self.combination.view().sizeHintForColumn(0) + 30)
        if outcomes and display.options.combination not in outcomes:
            governing = (finding.combination for finding in report.findings if finding.combination in outcomes)
            display.set(combination=next(governing, next(iter(outcomes))))
        self._follow()

    def _follow(self) -> None:
        options = self._workspace.display.options
        self.mode.setCurrentIndex(self.mode.findData(options.mode))
        self.diagram.setCurrentIndex(max(self.diagram.findData(options.diagram), 0))
        self.combination.setCurrentIndex(self.combination.findText(options.combination))
        self.combination.setToolTip(tip(options.combination))
        self.combination.setVisible(bool(options.diagram) or options.mode == "force")
        with QSignalBlocker(self.threshold):
            self.threshold.setValue(round(options.threshold / STEP))
        self._figure.setText(f"From {options.threshold:.2f}" if options.threshold else "All parts")
