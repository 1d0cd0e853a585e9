"""Starts the studies and shows their results, each only while the scheme is the one that it was made from."""

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QCheckBox, QPushButton, QToolButton

from ....model.scheme import to_table
from ....model.scheme.design import PAPERWORK, same_design
from ....solver.studies import Erection, Proposals, Study, TieRemoval, adopted, is_of
from ..filing import finish_typing
from ..table import Table
from ..view.overlay import StudyOverlay
from ..view.stage import Stage
from ..widgets import Pane, column, label, row, tip
from ..worker import Worker
from ..workspace import Notice, Workspace
from .dialogs import LightenDialog, LocksDialog
from .overlays import offer_overlay, stage_overlay, ties_overlay
from .table import SummaryTable
from .tasks import run_study

TITLES = {
    "repair": ("Repair", "Find changes that make it pass with something to spare."),
    "lighten": ("Lighten", "Find the lightest or the cheapest layout under a utilisation."),
    "limits": ("Limits", "Find the ranges of height, wind and load class in which it passes."),
    "ties": ("Tie removal", "Find the ties that it cannot do without."),
    "stages": ("Erection stages", "Check it at each lift as it goes up."),
}


class StudiesPane(Pane):
    wanted = Signal()  # to be brought into sight

    def __init__(self, workspace: Workspace, stage: Stage) -> None:
        super().__init__()
        self._workspace = workspace
        self._stage = stage
        self._done: dict[str, Study] = {}  # the latest of each, of whatever scheme
        self._issued: set[str] = set()
        self._name = self._running = ""
        self._studied = workspace.document.scheme  # by the study that is running
        self.worker = Worker(workspace)
        self.buttons = {name: QToolButton() for name in TITLES}
        for name, button in self.buttons.items():
            button.setText(TITLES[name][0])
            button.setCheckable(True)
            button.setToolTip(tip(TITLES[name][1]))
            button.clicked.connect(partial(self._press, name))
        self.locks = QPushButton("Locks…")
        self.apply = QPushButton("Apply")
        self.apply.setObjectName("primary")
        self.issue = QCheckBox("Add to the calculations and drawings")
        self.headline = label(wrap=True)
        self.table = SummaryTable()
        result = row(self.headline, self.issue, self.apply)
        result.setStretch(0, 1)
        bars = column(row(*self.buttons.values(), None, self.locks, spacing=4), result, margin=5, spacing=4)
        self.setLayout(column(bars, self.table, spacing=0))
        self._wire()

    def _wire(self) -> None:
        self.locks.clicked.connect(self.choose_locks)
        self.apply.clicked.connect(self._apply)
        self.issue.toggled.connect(self._toggle_issue)
        self.table.itemSelectionChanged.connect(self._show_overlay)
        self.worker.finished.connect(self._finish)
        self.worker.failed.connect(self._fail)
        self.worker.busy_changed.connect(lambda _: self.invalidate())
        self._workspace.document.changed.connect(self._follow)
        self._workspace.document.replaced.connect(self._forget)
        self._workspace.theme_changed.connect(self.invalidate)

    @property
    def study(self) -> Study | None:
        """The one on show."""
        study = self._done.get(self._name)
        scheme = self._workspace.document.scheme
        if not study or (self.worker.busy and self._running == self._name):
            return None
        # An offer that was made under other locks may break the present ones.
        same_locks = not isinstance(study, Proposals) or study.scheme.repair.locked == scheme.repair.locked
        return study if (is_of(study, scheme) and same_locks) or adopted(study, scheme) else None

    def start(self, name: str) -> None:
        finish_typing()
        limit = 1.0
        prices = None
        if name == "lighten":
            dialog = LightenDialog(self)
            accepted = dialog.exec()
            limit = dialog.limit.value()
            prices = dialog.prices
            dialog.deleteLater()
            if not accepted:
                return self.invalidate()
        self._run(name, limit, prices)

    def _run(self, name: str, limit: float, prices: Path | None) -> None:
        self._name = self._running = name
        self._studied = self._workspace.document.scheme
        self._workspace.noticed.emit(Notice("study"))
        self.worker.start(run_study, name, self._studied, limit, prices, self._workspace.pricing.yard)
        self.wanted.emit()

    def _press(self, name: str, _: bool = False) -> None:
        """Shows a study that has been made already, and else makes it."""
        again, self._name = name == self._name, name
        if (self.study and not (again and name == "lighten")) or (self.worker.busy and self._running == name):
            self.invalidate()
        elif self._workspace.document.assembly.structures:
            self.start(name)

    def choose_locks(self) -> None:
        workspace = self._workspace
        dialog = LocksDialog(self, workspace.document.scheme, tuple(workspace.selection.components[:50]))
        if dialog.exec():
            locked = dialog.locked
            workspace.edit(
                "Change the locks", lambda t: t.update(repair={"locked": locked}) if locked else t.pop("repair", None)
            )
        dialog.deleteLater()

    def _finish(self, study: Study) -> None:
        self._done[self._running] = study
        self._publish()
        self.invalidate()

    def _fail(self, reason: str) -> None:
        text = f"{TITLES[self._running][0]} could not be finished: {reason.rstrip('.')}. The scheme is unharmed."
        self._workspace.noticed.emit(Notice("study", text))

    def _follow(self) -> None:
        scheme = self._workspace.document.scheme
        studied = self._studied
        same_rates = self._running not in ("repair", "lighten") or studied.estimate == scheme.estimate
        if self.worker.busy and not (same_design(studied, scheme) and studied.repair == scheme.repair and same_rates):
            self.worker.cancel()
            text = f"{TITLES[self._running][0]} was stopped, because the scheme changed."
            self._workspace.noticed.emit(Notice("study", text, "note"))
        self._stage.show_overlay(None)
        self._publish()
        self.invalidate()

    def _forget(self) -> None:
        self.worker.cancel()
        self._done.clear()
        self._issued.clear()
        self._name = ""

    def _toggle_issue(self, wanted: bool) -> None:
        self._issued = self._issued | {self._name} if wanted else self._issued - {self._name}
        self._publish()

    def _publish(self) -> None:
        scheme = self._workspace.document.scheme
        chosen = (self._done[name] for name in TITLES if name in self._issued and name in self._done)
        self._workspace.issue_studies(tuple(each for each in chosen if is_of(each, scheme) or adopted(each, scheme)))

    def _chosen(self) -> int | None:
        rows = [index.row() for index in self.table.selectionModel().selectedRows()]
        return rows[0] if rows and (study := self.study) and rows[0] < len(study.summary.rows) else None

    def _apply(self) -> None:
        study = self.study
        chosen = self._chosen()
        if not isinstance(study, Proposals) or chosen is None:
            return

        def change(table: Table) -> None:
            # The paperwork may have been edited since the study was made.
            kept = {key: value for key, value in table.items() if key in PAPERWORK}
            table.clear()
            table |= {k: v for k, v in to_table(study.offers[chosen].scheme).items() if k not in PAPERWORK} | kept

        self._workspace.edit(TITLES[self._name][0], change)

    def refresh(self) -> None:
        study = self.study
        scheme = self._workspace.document.scheme
        for name, button in self.buttons.items():
            button.setChecked(name == self._name)
        with QSignalBlocker(self.issue):
            self.issue.setChecked(self._name in self._issued)
        self.issue.setVisible(study is not None)
        applied = adopted(study, scheme) if study else None
        self.apply.setVisible(isinstance(study, Proposals) and bool(study.offers) and not applied)
        self.headline.setText(
            f"No. {applied} has been applied." if applied else study.summary.headline if study else self._why_none()
        )
        with QSignalBlocker(self.table):
            self.table.show_summary(study and study.summary, self._workspace.theme)
            if self.apply.isVisibleTo(self):
                self.table.selectRow(0)
        self._show_overlay()

    def _why_none(self) -> str:
        if not self._name:
            return "Choose a study. Each checks the scheme many times over, and changes nothing until you apply it."
        if self.worker.busy and self._running == self._name:
            return f"{TITLES[self._name][1]} Working…"
        return f"There is no result for the scheme as it is now. Press {TITLES[self._name][0]} to get one."

    def _show_overlay(self) -> None:
        study = self.study
        chosen = self._chosen()
        document = self._workspace.document
        overlay: StudyOverlay | None = None
        if isinstance(study, TieRemoval) and study.ties:
            overlay = ties_overlay(study, document.parts, chosen)
        elif isinstance(study, Erection) and chosen is not None:
            overlay = stage_overlay(study.stages[chosen], document.assembly)
        elif isinstance(study, Proposals) and chosen is not None and not adopted(study, document.scheme):
            title = "lighter layout" if study.lightening else f"repair {chosen + 1}"
            overlay = offer_overlay(title, study.offers[chosen], document.assembly)
        self.apply.setEnabled(chosen is not None)
        self._stage.show_overlay(overlay if self.isVisible() else None)

    def showEvent(self, event: Any, /) -> None:
        outdated = self._outdated
        super().showEvent(event)
        if not outdated:
            self._show_overlay()

    def hideEvent(self, event: QHideEvent, /) -> None:
        self._stage.show_overlay(None)
