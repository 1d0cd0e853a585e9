"""Keeps the results in step with the scheme. A result is never offered for a design that it was not made from."""

from collections import deque
from dataclasses import replace
from typing import Literal

from PySide6.QtCore import QObject, QTimer, Signal

from ...model.findings import Finding
from ...model.scheme.design import same_design
from ...solver.report import Report
from .document import Document
from .jobs import check_scheme
from .worker import Worker

Stage = Literal["empty", "checking", "done", "cancelled", "failed"]

SETTLE = 120  # ms without an edit before a check starts
KEPT = 4  # reports


class Checker(QObject):
    changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.stage: Stage = "empty"
        self.report: Report | None = None  # of the scheme as it is now
        self.earlier: Report | None = None  # of an older state, only ever shown in grey
        self.findings: tuple[Finding, ...] = ()  # of the scheme as it is now; only its geometry until `report` comes
        self.error = ""
        self.worker = Worker(self)
        self._document = document
        self._recent: deque[Report] = deque(maxlen=KEPT)
        self._checked = document.scheme  # by the latest check to be started
        self._settle = QTimer(self, singleShot=True, interval=SETTLE)
        self._settle.timeout.connect(lambda: self.worker.start(check_scheme, document.scheme))
        self.worker.interim.connect(lambda findings: self._reach("checking", findings))
        self.worker.finished.connect(self._finish)
        self.worker.failed.connect(self._fail)
        document.replaced.connect(self._forget)
        document.changed.connect(self._follow)

    def _follow(self) -> None:
        """A rate, a title or a note needs no new check, nor does a design that undo or redo returns to."""
        scheme = self._document.scheme
        if known := next((report for report in self._recent if same_design(report.scheme, scheme)), None):
            self._stop()
            self._offer(known)
        elif not (self.stage == "checking" and same_design(self._checked, scheme)):
            self.restart()

    def _offer(self, report: Report) -> None:
        """With the paperwork as it now stands, for the documents to print."""
        current = report if report.scheme == self._document.scheme else replace(report, scheme=self._document.scheme)
        self._reach("done", report.findings, current)

    def restart(self) -> None:
        self._stop()
        self._checked = self._document.scheme
        if self._document.assembly.structures:
            self._settle.start()
            self._reach("checking", ())
        else:
            self._forget()
            self._reach("empty", ())

    def cancel(self) -> None:
        if self.stage == "checking":
            self._stop()
            self._reach("cancelled", self.findings)

    def discredit(self, error: str) -> None:
        """After an unexpected error nothing on the screen can be trusted to be current."""
        if self.stage != "empty":
            self._stop()
            self._recent.clear()
            self._fail(error)

    def close(self) -> None:
        self._stop()
        self.worker.close()

    def _stop(self) -> None:
        self._settle.stop()
        self.worker.cancel()

    def _forget(self) -> None:
        self.report = self.earlier = None
        self._recent.clear()

    def _finish(self, report: Report) -> None:
        if not same_design(report.scheme, self._document.scheme):
            return self.restart()
        self._recent.appendleft(report)
        self._offer(report)

    def _fail(self, error: str) -> None:
        self.error = error
        self._reach("failed", tuple(finding for finding in self.findings if finding.status != "pass"))

    def _reach(self, stage: Stage, findings: tuple[Finding, ...], report: Report | None = None) -> None:
        self.earlier = None if report else self.report or self.earlier
        self.stage = stage
        self.findings = findings
        self.report = report
        self.changed.emit()
