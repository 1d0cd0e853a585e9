"""Asks for a comment or a reply, and for a signature."""

from collections.abc import Mapping

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QWidget,
)

from ....model.comments import tally
from ....model.keys import LONGEST_NAME
from ....model.scheme.limits import LONGEST_TEXT
from ....model.signing import ROLES
from ....render.stamp import stamp
from ....solver.report import Report
from ..table import Table
from ..widgets import ElidedBox, column, label

WITHDRAWN = 2  # how the signing dialog ends, besides being accepted or rejected


def _buttons(dialog: QDialog, verb: str) -> tuple[QDialogButtonBox, QPushButton]:
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    buttons.accepted.connect(dialog.accept)
    buttons.rejected.connect(dialog.reject)
    accept = buttons.addButton(verb, QDialogButtonBox.ButtonRole.AcceptRole)
    accept.setDefault(True)
    return buttons, accept


def _name_line(name: str) -> QLineEdit:
    return QLineEdit(name, placeholderText="Your name or initials")


def _lack_of_name(name: str) -> str:
    if len(name) > LONGEST_NAME:
        return f"A name may have {LONGEST_NAME} characters at most."
    return "" if name.strip() else "Give your name."


class WritingDialog(QDialog):
    """`subjects` are what it may be about, each with its keys. With a `usual` text, none need be typed."""

    def __init__(self, parent: QWidget, verb: str, name: str, subjects: Mapping[str, Table], usual: str = "") -> None:
        super().__init__(parent)
        self.setWindowTitle(verb)
        self._subjects = subjects
        self._usual = usual
        self.about = ElidedBox()
        self.name = _name_line(name)
        self.about.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.about.addItems(list(subjects))
        self.text = QPlainTextEdit(tabChangesFocus=True, placeholderText=usual)
        self.remark = label(style="quiet", wrap=True)
        buttons, self.accept_button = _buttons(self, verb)
        form = QFormLayout()
        for caption, widget in (("About", self.about), ("By", self.name), ("Text", self.text)):
            form.addRow(caption, widget)
        self.setLayout(column(form, self.remark, buttons, margin=16))
        self.resize(520, 300)
        self.name.textChanged.connect(self._review)
        self.text.textChanged.connect(self._review)
        (self.text if name else self.name).setFocus()
        self._review()

    @property
    def subject(self) -> Table:
        return self._subjects[self.about.currentText()]

    @property
    def words(self) -> str:
        return self.text.toPlainText().strip() or self._usual

    def _review(self) -> None:
        lacking = _lack_of_name(self.name.text())
        if len(self.words) > LONGEST_TEXT:
            lacking = f"The text has {len(self.words):,} characters, and the limit is {LONGEST_TEXT:,}."
        self.remark.setText(lacking)
        self.accept_button.setEnabled(bool(self.words) and not lacking)


class SigningDialog(QDialog):
    """Says what is being signed. A design that fails cannot be."""

    def __init__(self, parent: QWidget, report: Report, name: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Sign the design")
        self._report = report
        self.stamp = stamp(report)
        self.role = QComboBox()
        self.name = _name_line(name)
        for role in ROLES:
            self.role.addItem(role.capitalize(), role)
        first = self.stamp.lapsed[0].role if self.stamp.lapsed else "checker"
        self.role.setCurrentIndex(ROLES.index(first))
        self.standing = label(wrap=True)
        self.caution = label(style="refusal", wrap=True)
        buttons, self.sign = _buttons(self, "Sign")
        self.withdraw = buttons.addButton("Remove the signature", QDialogButtonBox.ButtonRole.ResetRole)
        self.withdraw.setAutoDefault(False)
        form = QFormLayout()
        form.addRow("Fingerprint", label(self.stamp.fingerprint))
        form.addRow("Verdict", label(self.stamp.words, wrap=True))
        if most := self.stamp.highest:
            form.addRow("", label(most.sentence, wrap=True))
        form.addRow("Comments", label(tally(report.scheme.comment)))
        form.addRow("Sign as", self.role)
        form.addRow("", self.standing)
        form.addRow("Name", self.name)
        meaning = "The signature holds for this design only. It lapses if a part, a load or a catalogue value changes."
        self.setLayout(column(form, label(meaning, "quiet", wrap=True), self.caution, None, buttons, margin=16))
        self.setMinimumWidth(540)
        self.withdraw.clicked.connect(lambda: self.done(WITHDRAWN))
        self.role.currentIndexChanged.connect(self._review)
        self.name.textChanged.connect(self._review)
        self.name.setFocus()
        self._review()

    def _cautions(self) -> list[str]:
        if self.stamp.verdict == "fail":
            return ["A design that fails cannot be signed."]
        cautions = []
        if self.stamp.verdict == "incomplete":
            cautions.append("Some checks were not made, and a signature does not change that.")
        if any(comment.status == "open" for comment in self._report.scheme.comment):
            cautions.append("The calculations will show the comments that are still open.")
        designer = self.stamp.standings[ROLES.index("designer")].name.casefold()
        if self.role.currentData() == "checker" and designer and designer == self.name.text().strip().casefold():
            cautions.append("That is also the designer's name.")
        return cautions

    def _review(self) -> None:
        standing = self.stamp.standings[self.role.currentIndex()]
        self.standing.setText(standing.sentence)
        self.caution.setText(" ".join(self._cautions()))
        self.withdraw.setVisible(standing.signature is not None)
        self.sign.setEnabled(self.stamp.verdict != "fail" and not _lack_of_name(self.name.text()))
