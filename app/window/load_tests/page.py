"""Drop in the files of a series, read its evaluation, and save the joint."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
from matplotlib.figure import Figure
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QFileDialog, QInputDialog, QMessageBox, QPushButton, QSplitter, QTextBrowser, QWidget

from ....model import InputError
from ....model.scheme.catalogues import catalogue_for
from ....render.load_tests.plots import Inks, draw_series, draw_test
from ....solver.load_tests.evaluation import Result
from ....solver.load_tests.joint import coupler_table, put_coupler, save_joint
from ....solver.load_tests.series import Series, save_series, series_of, with_value
from ....solver.load_tests.steps import VERDICTS
from ..filing import finish_typing
from ..panes.notices import NoticeBoard
from ..widgets import Listing, Row, column, label, message_box, restyle, row
from ..worker import Worker
from ..workspace import Notice, Workspace
from .settings import Settings
from .tasks import Outcome, evaluate_series, report_series
from .working import evaluation_html, refusal_html

INVITATION = (
    "Drop files here.\n\nRaw records: a file or a sheet for each test, with load and deformation through the cycles "
    "and on to failure.\n\nOr a summary table: a row for each test, with its resistance and q_e.\n\nCSV, TSV and xlsx "
    "are read, and so is a series that you saved earlier."
)
FILES = "Records, tables and series (*.csv *.tsv *.txt *.dat *.xlsx *.xlsm *.toml);;All files (*)"
Answer = QMessageBox.StandardButton


class LoadTestsPage(QWidget):
    """A window of its own. Results are withdrawn at each change, so what is saved belongs to what is shown."""

    def __init__(self, parent: QWidget, workspace: Workspace) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Load tests to EN 12811-3")
        self.setObjectName("load-tests")
        self._workspace = workspace
        self.series = self._saved = Series()
        self.outcome = Outcome(None)
        self._folder = workspace.document.folder
        self._chosen: str | None = None
        self.worker, self.reporter = Worker(self), Worker(self)
        self.worker.finished.connect(self._adopt)
        self.worker.failed.connect(lambda reason: self._adopt(Outcome(None, reason)))
        self.reporter.finished.connect(lambda path: self._say(f"Wrote {path}.", "note"))
        self.reporter.failed.connect(lambda reason: self._say(f"The report was not written: {reason}"))
        self._lay_out()
        workspace.theme_changed.connect(self._show)
        self.setAcceptDrops(True)
        self.resize(QSize(1360, 860).boundedTo(self.screen().availableSize()))
        self._show()

    def _button(self, text: str, run: Callable[[], object]) -> QPushButton:
        def guarded() -> None:
            finish_typing()
            self._attempt(run)

        button = self.buttons[text.rstrip("…")] = QPushButton(text)
        button.clicked.connect(guarded)
        return button

    def _lay_out(self) -> None:
        self.buttons: dict[str, QPushButton] = {}
        self.notices = NoticeBoard()
        self.verdict = label(style="verdict")
        self.steps = QTextBrowser(openLinks=False)
        self.steps.setAcceptDrops(False)  # so that files dropped on it reach the page
        self.steps.document().setDocumentMargin(12)
        self.tests = Listing(("Test", ""), ("Ultimate", ".4g"), ("q_e", ".2f"), ("State", ""))
        self.tests.setSelectionMode(Listing.SelectionMode.SingleSelection)
        self.tests.setSortingEnabled(False)
        self.tests.header().setDefaultSectionSize(70)
        self.tests.chosen.connect(self._choose)
        self.canvas, self.settings = FigureCanvasQTAgg(Figure()), Settings(self._set)
        self.canvas.setMinimumSize(420, 240)
        self.settings.add_figures.clicked.connect(self._add_figures)
        left = QWidget()
        middle = QSplitter(Qt.Orientation.Vertical)
        panes = QSplitter(childrenCollapsible=False)
        choices = row(self._button("Exclude…", self._exclude), self._button("Include", self._include), None, margin=8)
        left.setLayout(column(self.tests, choices, spacing=0))
        for splitter, widgets, sizes in (
            (middle, (self.canvas, self.steps), [370, 430]),
            (panes, (left, middle, self.settings), [320, 700, 340]),
        ):
            for widget in widgets:
                splitter.addWidget(widget)
            splitter.setSizes(sizes)
        panes.setStretchFactor(1, 1)
        bar = row(
            *(self._button("Add files…", self._add_files), self._button("Remove a file…", self._remove_file)),
            self._button("Clear", self._clear),
            *(self._button("Save the series…", self._save_series), None, self.verdict, None),
            *(self._button("Report…", self._report), self._button("Save to a file…", self._save_to_file)),
            self._button("Save to catalogue", self._save_to_scheme),
            margin=8,
        )
        self.buttons["Save to catalogue"].setObjectName("primary")
        self.buttons["Save to catalogue"].setToolTip("Put the joint in the open scheme, which then carries it.")
        self.buttons["Save to a file"].setToolTip("Put the joint in a catalogue file, for several schemes.")
        layout = column(bar, self.notices, panes, spacing=0)
        layout.setStretch(2, 1)
        self.setLayout(layout)

    def _say(self, text: str, tone: Any = "problem") -> None:
        self.notices.post(Notice("page", text, tone))

    def _attempt(self, run: Callable[[], object]) -> None:
        self._say("")
        try:
            run()
        except InputError as error:
            self._say(str(error))

    def add(self, paths: Sequence[Path]) -> None:
        if any(path.suffix.lower() == ".toml" for path in paths) and not self.may_discard():
            return
        self._change(series_of(paths, self.series))
        self._folder = paths[0].parent
        if any(path.suffix.lower() == ".toml" for path in paths):
            self._saved = self.series

    def _set(self, name: str, value: Any, test: str | None) -> None:
        self._change(with_value(self.series, name, value, test))

    def _change(self, series: Series) -> None:
        words = {"report": series.report, "joint": series.joint}
        same, self.series = self.series.model_copy(update=words) == series, series
        if same and self.outcome.found:
            self.outcome = replace(self.outcome, found=replace(self.outcome.found, series=series))
        elif series.files:
            self.outcome = Outcome(None, headings=self.outcome.headings)
            self.worker.start(evaluate_series, series)
        else:
            self.outcome = Outcome(None)
            self.worker.cancel()
        self._show()

    def _adopt(self, outcome: Outcome) -> None:
        self.outcome = outcome
        if not (outcome.found and any(test.name == self._chosen for test in outcome.found.tests)):
            self._chosen = None
        rest = {name: test for name, test in self.series.test.items() if name != outcome.stray}
        forget = ("Forget them", lambda: self._change(self.series.model_copy(update={"test": rest})))
        text = f"There are settings for test {outcome.stray}, which is not in the files."
        self.notices.post(Notice("stray", text if outcome.stray else "", choices=(forget,)))
        self._show()

    def _choose(self, subjects: list[str | None]) -> None:
        if subjects and not self.worker.busy:
            self._chosen = subjects[0]
            self._show_chosen()

    def _row(self, test: Result) -> Row:
        theme = self._workspace.theme
        figures = test.figures
        state = "Excluded" if test.facts.exclude else "Unusable" if test.fault else ""
        cells = (test.name, figures and figures.direction * figures.ultimate, figures and figures.quotient, state)
        return Row(cells, test.name, {"Excluded": theme.quiet, "Unusable": theme.fail}.get(state))

    def _show(self) -> None:
        found = self.outcome.found
        theme = self._workspace.theme
        busy = self.worker.busy
        words = "Evaluating…" if busy else "CANNOT BE READ" if self.outcome.refusal else "No files"
        self.verdict.setText(VERDICTS[found.verdict].split(":")[0] if found else words)
        restyle(self.verdict, "verdict", found.verdict if found else "fail" if self.outcome.refusal else "")
        for name in ("Save to catalogue", "Save to a file"):
            self.buttons[name].setEnabled(bool(found and found.verdict == "pass"))
        self.buttons["Report"].setEnabled(bool(found))
        for name in ("Remove a file", "Clear", "Save the series"):
            self.buttons[name].setEnabled(bool(self.series.files))
        for widget in (self.tests, self.steps):
            widget.setEnabled(not busy)
        if not busy:
            rows = [Row(("The series", None, None, ""), None), *map(self._row, found.tests)] if found else []
            self.tests.show_rows(rows, "No tests")
            place = self.steps.verticalScrollBar().value()
            if found or self.outcome.refusal:
                self.steps.setHtml(
                    evaluation_html(found, theme) if found else refusal_html(self.outcome.refusal, theme)
                )
            else:
                self.steps.setPlainText(INVITATION)
            self.steps.verticalScrollBar().setValue(place)
            if rows:
                self.tests.setCurrentIndex(
                    self.tests.table.index([each.subject for each in rows].index(self._chosen), 0)
                )
                return
        self._show_chosen()

    def _show_chosen(self) -> None:
        found = self.outcome.found
        theme = self._workspace.theme
        test = next((test for test in found.tests if test.name == self._chosen), None) if found else None
        self.settings.show_series(self.series, self.outcome.headings, self._chosen)
        self.buttons["Exclude"].setEnabled(bool(test and not test.facts.exclude))
        own = self.series.test.get(self._chosen or "")
        self.buttons["Include"].setEnabled(bool(test and own and own.exclude))
        figure = self.canvas.figure
        inks = Inks(theme.base, theme.text, theme.line)
        self.canvas.setVisible(bool(found) or self.worker.busy)
        if found and test and test.record:
            draw_test(figure, found, test, inks)
        elif found:
            draw_series(figure, found, inks)
        else:
            figure.clear()
            figure.set_facecolor(theme.base)
        self.canvas.draw_idle()

    def _ask_for_file(self, title: str, name: str, kinds: str, *, replaces: bool = True) -> Path | None:
        options = QFileDialog.Option(0) if replaces else QFileDialog.Option.DontConfirmOverwrite
        chosen, _ = QFileDialog.getSaveFileName(self, title, str(self._folder / name), kinds, options=options)
        path = Path(chosen)
        return (path if path.suffix else path.with_suffix(Path(name).suffix)) if chosen else None

    def _add_files(self) -> None:
        if names := QFileDialog.getOpenFileNames(self, "Add load tests", str(self._folder), FILES)[0]:
            self.add([Path(name) for name in names])

    def _remove_file(self) -> None:
        name, accepted = QInputDialog.getItem(self, "Remove a file", "It stays on disk.", self.series.files, 0, False)
        if accepted:
            self._change(self.series.model_copy(update={"files": tuple(f for f in self.series.files if f != name)}))

    def _add_figures(self) -> None:
        kinds = "Pictures (*.png *.jpg *.jpeg)"
        if names := QFileDialog.getOpenFileNames(self, "Add drawings and photographs", str(self._folder), kinds)[0]:
            self._set("figures", [*self.series.report.figures, *names], None)

    def _clear(self) -> None:
        if self.may_discard():
            self._saved = Series()
            self._chosen = None
            self._change(self._saved)

    def _exclude(self) -> None:
        reason, accepted = QInputDialog.getText(self, "Exclude the test", "The reason, which the report will give:")
        if accepted and not reason.strip():
            raise InputError("The test is still used: it can be excluded only with a reason.")
        if accepted:
            self._set("exclude", reason.strip(), self._chosen)

    def _include(self) -> None:
        self._set("exclude", None, self._chosen)

    def _save_series(self) -> None:
        if path := self._ask_for_file("Save the series", "series.toml", "Series (*.toml)"):
            save_series(self.series, path)
            self._saved = self.series
            self._say(f"Saved the series in {path}.", "note")

    def _report(self) -> None:
        if (found := self.outcome.found) and (path := self._ask_for_file("Report", "test-report.pdf", "PDF (*.pdf)")):
            self._say("Writing the report…", "note")
            self.reporter.start(report_series, found, path)

    def _save_to_file(self) -> None:
        title = "Add the joint to a catalogue file"
        kinds = "Catalogue (*.toml)"
        if (found := self.outcome.found) and (path := self._ask_for_file(title, "joints.toml", kinds, replaces=False)):
            save_joint(found, path)
            self._say(f"Saved '{self.series.joint.code}' in {path}. Name it in a scheme's catalogue files.", "note")

    def _save_to_scheme(self) -> None:
        if not (found := self.outcome.found):
            return
        document = self._workspace.document
        code = self.series.joint.code
        if not document.scheme.structures:
            raise InputError("Open or draw the scheme that is to carry the joint, or save the joint to a file.")
        coupler = coupler_table(found, catalogue_for(document.scheme))
        document.edit(f"Save {code}", lambda table: put_coupler(table.setdefault("catalogue", {}), code, coupler))
        count = sum(part.item.code == code for each in document.assembly.structures for part in each.components)
        self._say(f"'{code}' is now in the catalogue of {document.name}, where {count} couplers use it.", "note")

    def may_discard(self) -> bool:
        """Files alone are quickly dropped in again, so only what has been typed is worth a question."""
        finish_typing()
        if self.series == self._saved or self.series == Series(files=self.series.files):
            return True
        box = message_box(
            self, "Save the series of load tests?", "Its settings and reasons are not saved.", QMessageBox.Icon.Question
        )
        box.setStandardButtons(Answer.Save | Answer.Discard | Answer.Cancel)
        if (answer := box.exec()) == Answer.Save:
            self._attempt(self._save_series)
        return answer == Answer.Discard or self.series == self._saved

    def dragEnterEvent(self, event: QDragEnterEvent, /) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent, /) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        self._attempt(lambda: self.add(paths))

    def closeEvent(self, event: QCloseEvent, /) -> None:
        if self.reporter.busy:
            self._say("The report is still being written. Close the page when it is done.", "note")
        if self.reporter.busy or not self.may_discard():
            return event.ignore()
        self._workspace.theme_changed.disconnect(self._show)
        self.worker.close()
        self.reporter.close()
        self.setObjectName("")
        self.deleteLater()
