"""The forms beside the plots: columns and units, the specimens, one test, the report and the joint."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QPushButton, QScrollArea, QTabWidget, QWidget

from ....model import InputError
from ....solver.load_tests.series import SECTIONS, OneTest, Readings, Series, series_table
from ....solver.load_tests.steps import planning_step
from ....solver.load_tests.units import DEFORMATIONS, LOADS
from ..entries import read_number
from ..panes.form import Form
from ..widgets import column, label, row

Commit = Callable[[str, Any, str | None], None]  # a key, its value, and the test if it is for one alone
_LISTED = {"load_column": (), "deformation_column": (), "load_unit": LOADS, "deformation_unit": DEFORMATIONS}
_HEADINGS = {"readings": "Evaluation", "specimen": "All specimens", "report": "Test report", "joint": "Joint"}


class _Planner(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.estimates = (QLineEdit(), QLineEdit(placeholderText="the same"))
        self.levels = label(wrap=True)
        form = QFormLayout()
        for name, line in zip(("Positive", "Negative"), self.estimates, strict=True):
            form.addRow(name, line)
            line.textChanged.connect(self._show)
        about = label(
            "Estimate the characteristic resistance, in any unit, for the loads to test at.", "quiet", wrap=True
        )
        self.setLayout(column(about, form, self.levels))

    def _show(self) -> None:
        try:
            positive, negative = (abs(read_number(line.text() or "0")) for line in self.estimates)
        except InputError as error:
            return self.levels.setText(str(error))
        step = planning_step(positive, negative, "")
        levels = (f"{name} ({clause}): {low} to {high}\n{extent}" for name, clause, low, high, extent in step.rows)
        self.levels.setText("\n\n".join((*levels, *step.lines)) if positive else "")


class Settings(QTabWidget):
    def __init__(self, commit: Commit) -> None:
        super().__init__(usesScrollButtons=False)
        self._test: str | None = None
        self.choices = dict[str, QComboBox]()
        choosers = QFormLayout()
        for name in _LISTED:
            box = self.choices[name] = QComboBox(minimumContentsLength=8)
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.activated.connect(partial(lambda name, box, _: commit(name, box.currentData(), None), name, box))
            choosers.addRow(Readings.model_fields[name].title or name, box)
        self.forms = {
            section: Form(model, lambda name, _, value: commit(name, value, None), _HEADINGS[section])
            for section, model in SECTIONS.items()
        }
        for name in _LISTED:
            field = self.forms["readings"].fields[name]
            for widget in (field.caption, field.editor.widget, field.unit):
                widget.hide()
        self.one = Form(OneTest, lambda name, _, value: commit(name, value, self._test), "This test alone")
        # An empty choice must not read "Automatic" here, because none of these can be worked out.
        for form, word in (
            (self.forms["specimen"], "Not given"),
            (self.forms["joint"], "Not given"),
            (self.one, "As the series"),
        ):
            for box in form.findChildren(QComboBox):
                box.setItemText(0, word)
        self._which = label(style="quiet", wrap=True)
        self.planner = _Planner()
        self.add_figures = QPushButton("Add pictures…")
        self.clear_figures = QPushButton()
        self.clear_figures.clicked.connect(lambda: commit("figures", None, None))
        for title, items in (
            ("Series", (choosers, self.forms["readings"], self.forms["specimen"], self.forms["joint"])),
            ("Test", (self._which, self.one)),
            ("Report", (self.forms["report"], row(self.add_figures, self.clear_figures, None))),
            ("Plan", (self.planner,)),
        ):
            page = QWidget()
            scroller = QScrollArea(widgetResizable=True)
            page.setLayout(column(*items, None, margin=10, spacing=6))
            scroller.setWidget(page)
            self.addTab(scroller, title)

    def show_series(self, series: Series, headings: Sequence[str], test: str | None) -> None:
        table, afresh, self._test = series_table(series), test != self._test, test
        for section, form in self.forms.items():
            form.show_tables([table.get(section, {})])
        self.one.show_tables([table.get("test", {}).get(test, {})], afresh=afresh)
        self.one.setEnabled(test is not None)
        self._which.setText(f"Test {test}. Empty values follow the series." if test else "Select one test in the list.")
        self.clear_figures.setText(f"Remove {len(series.report.figures)}")
        self.clear_figures.setVisible(bool(series.report.figures))
        for name, box in self.choices.items():
            value = getattr(series.readings, name)
            box.clear()
            box.addItem("From the files", None)
            for choice in dict.fromkeys(filter(None, (*(_LISTED[name] or headings), value))):
                box.addItem(choice, choice)
            box.setCurrentIndex(max(box.findData(value), 0))
