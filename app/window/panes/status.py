"""The verdict, the mass and the price, a hint for the tool, the progress of long work, and where the pointer is."""

from functools import partial

from PySide6.QtWidgets import QProgressBar, QStatusBar, QToolButton

from ....model.assembly import Point
from ....solver.highest import highest
from ..estimating.price_pane import breakdown, price_text
from ..widgets import ElidedLabel, icon_button, label, restyle, tip
from ..worker import Worker
from ..workspace import Workspace

VERDICTS = {"pass": "✓ PASS", "fail": "✗ FAIL", "incomplete": "? INCOMPLETE"}
STAGES = {"empty": "NO SCAFFOLD", "checking": "CHECKING", "cancelled": "? NOT CHECKED", "failed": "? NOT CHECKED"}


class StatusBar(QStatusBar):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(sizeGripEnabled=False)
        self._workspace = workspace
        self.workers: dict[Worker, str] = {}
        self.verdict = label(style="verdict")
        self.summary = label()
        self.hint = ElidedLabel()
        self.step = label(style="quiet")
        self.position = label(style="quiet")
        self.price = QToolButton()
        self.price.setObjectName("price")
        self.progress = QProgressBar(textVisible=False)
        self.progress.setFixedWidth(110)
        self.cancel = icon_button("close-circle-outline", "Cancel")
        self.setContentsMargins(6, 2, 8, 2)
        self.setMinimumHeight(self.cancel.sizeHint().height() + 6)
        for widget in (
            self.verdict,
            self.summary,
            self.price,
            self.hint,
            self.step,
            self.progress,
            self.cancel,
            self.position,
        ):
            self.addPermanentWidget(widget, widget is self.hint)
        self.summary.setIndent(4)
        self.hint.setIndent(16)
        self.cancel.clicked.connect(self._cancel)
        workspace.hinted.connect(self.hint.setText)
        workspace.checker.changed.connect(self._show_result)
        workspace.checker.worker.progressed.connect(partial(self._show_step, workspace.checker.worker))
        workspace.document.replaced.connect(self.position.clear)
        workspace.pricing.changed.connect(self._show_price)
        self._show_price()
        self._show_result()

    def watch(self, worker: Worker, doing: str) -> None:
        """Show the progress of its work, with a button to cancel it."""
        self.workers[worker] = doing
        worker.progressed.connect(partial(self._show_step, worker))
        worker.busy_changed.connect(self._show_busy)

    def show_position(self, point: Point | None) -> None:
        self.position.setText("x {:.2f}  y {:.2f}  z {:.2f}".format(*point) if point else "")

    def _show_price(self) -> None:
        price = self._workspace.pricing.figures.price
        self.price.setText(price_text(price).replace("&", "&&"))
        self.price.setToolTip(tip(breakdown(price)))
        self.price.setVisible(bool(price))
        restyle(self.price, "whole", not (isinstance(price, str) or price.unpriced))

    def _show_step(self, worker: Worker, share: float, step: str) -> None:
        if worker is self._working():
            self.progress.setValue(round(100 * share))
            self.step.setText(step[:40])

    def _working(self) -> Worker | None:
        """What the user has asked for comes before the check, which starts by itself."""
        checker = self._workspace.checker
        asked = next((worker for worker in self.workers if worker.busy), None)
        return asked or (checker.worker if checker.stage == "checking" else None)

    def _cancel(self) -> None:
        worker = self._working()
        (worker if worker and worker in self.workers else self._workspace.checker).cancel()

    def _show_busy(self) -> None:
        worker = self._working()
        self.progress.setValue(0)
        self.step.setText(self.workers.get(worker, "") if worker else "")
        for widget in (self.step, self.progress, self.cancel):
            widget.setVisible(worker is not None)

    def _show_result(self) -> None:
        checker = self._workspace.checker
        assembly = self._workspace.document.assembly
        report = checker.report
        self.verdict.setText(VERDICTS[report.verdict] if report else STAGES[checker.stage])
        restyle(self.verdict, "verdict", report.verdict if report else "")
        facts = []
        for status, one, many in (
            ("fail", "failure", "failures"),
            ("not-checked", "not checked", "not checked"),
            ("warning", "warning", "warnings"),
        ):
            if count := sum(finding.status == status for finding in checker.findings):
                facts.append(f"{count} {one if count == 1 else many}")
        if report and (most := highest(report.findings)):
            facts.append(f"highest {most.figure}")
        self.summary.setText(" · ".join([*facts, f"{assembly.mass / 1000:.2f} t"]) if assembly.structures else "")
        self._show_busy()
