"""The widget that edits each shape of value."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from pydantic.fields import FieldInfo
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence, QWheelEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QFileDialog,
    QLineEdit,
    QPlainTextEdit,
    QPushButton,
    QSizePolicy,
    QWidget,
)

from ....model import InputError
from ..document import Document
from ..entries import Shape, read, unit_of, write
from ..offers import CATALOGUE_KEYS, offered
from ..theme import icon
from ..widgets import ElidedBox
from .rows_dialog import RowsDialog

MIXED = object()  # the tables that are edited together differ
PARAGRAPHS = ("Brief", "Drawing notes")
FILES = {"logo": "Pictures (*.png *.jpg *.jpeg)", "catalogue_files": "Catalogues (*.toml)"}
Entered = Callable[[Callable[[], Any]], str]  # takes a way to read the value; gives the reason if it is refused


@dataclass(frozen=True)
class Editor:
    widget: QWidget
    show: Callable[[Any], None]  # None is the default
    wide: bool = False  # it needs a line to itself


@dataclass(frozen=True)
class Context:
    """What the editors of one form know of the scheme."""

    document: Document | None = None  # for its catalogue and its folder
    left_out: str = "not set"  # shown for a key whose description says what happens without it


PLAIN = Context()


class _Line(QLineEdit):
    def __init__(self, revert: Callable[[], None]) -> None:
        super().__init__()
        self._revert = revert

    def event(self, event: QEvent, /) -> bool:
        if event.type() == QEvent.Type.ShortcutOverride and isinstance(event, QKeyEvent):
            history = event.matches(QKeySequence.StandardKey.Undo) or event.matches(QKeySequence.StandardKey.Redo)
            if history and not self.isModified():
                return False  # with nothing typed here, undo belongs to the scheme
            if event.key() == Qt.Key.Key_Escape and (self.isModified() or self.property("refused")):
                event.accept()
                return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent, /) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._revert()
        else:
            super().keyPressEvent(event)


class _Paragraphs(QPlainTextEdit):
    def __init__(self, entered: Entered) -> None:
        super().__init__(tabChangesFocus=True)
        self._entered = entered
        self.setFixedHeight(5 * self.fontMetrics().height())

    def focusOutEvent(self, event: QFocusEvent, /) -> None:
        super().focusOutEvent(event)
        self._entered(lambda: self.toPlainText().strip() or None)


class _Choices(ElidedBox):
    def wheelEvent(self, event: QWheelEvent, /) -> None:
        event.ignore()  # scrolling the form must not change the design


def _typed(info: FieldInfo, shape: Shape, entered: Entered, revert: Callable[[], None], left_out: str) -> Editor:
    line = _Line(revert)
    unset = left_out if "Left out" in (info.description or "") else "not set"
    usual = "" if info.is_required() else unset if info.default is None or info.default == () else write(info.default)

    def show(value: Any) -> None:
        line.setPlaceholderText("various" if value is MIXED else usual)
        line.setText("" if value is MIXED else write(value))
        line.setCursorPosition(0)

    def finish() -> None:
        if line.isModified():
            entered(lambda: read(line.text(), shape, unit_of(info)) if line.text().strip() else None)

    line.editingFinished.connect(finish)
    return Editor(line, show, wide=shape.kind == "list" and shape.items[0].kind == "list")


def _ticked(info: FieldInfo, entered: Entered) -> Editor:
    box = QCheckBox()

    def show(value: Any) -> None:
        box.setTristate(value is MIXED)
        states = (Qt.CheckState.Unchecked, Qt.CheckState.Checked, Qt.CheckState.PartiallyChecked)
        box.setCheckState(states[2 if value is MIXED else bool(info.default if value is None else value)])

    box.clicked.connect(lambda: entered(box.isChecked))
    return Editor(box, show)


def _chosen(info: FieldInfo, shape: Shape, entered: Entered) -> Editor:
    box = _Choices(placeholderText="various")
    box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    choices = [*([None] if shape.optional else []), *(shape.choices or (True, False))]
    for text in map(write, choices):
        box.addItem(
            text.upper() if 0 < len(text) <= 2 and text != "no" else text.replace("-", " ").capitalize() or "Automatic"
        )
    box.activated.connect(lambda place: entered(lambda: choices[place]))

    def show(value: Any) -> None:
        value = info.default if value is None else value
        box.setCurrentIndex(choices.index(value) if value in choices else -1)

    return Editor(box, show)


def _from_catalogue(name: str, info: FieldInfo, entered: Entered, document: Document) -> Editor:
    box = _Choices(placeholderText="various")
    box.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    box.activated.connect(lambda: entered(box.currentData))

    def show(value: Any) -> None:
        box.clear()
        items: dict[Any, str] = {None: "Automatic"} if info.default is None else {}
        for code, title in (items | offered(document.scheme, name)).items():
            box.addItem(title, code)
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)
        code = info.default if value is None else value
        box.setCurrentIndex(-1 if value is MIXED else 0 if code is None else box.findData(code))

    return Editor(box, show, wide=True)


def _add_browsing(line: QLineEdit, name: str, shape: Shape, entered: Entered, document: Document) -> None:
    def browse() -> None:
        chosen = QFileDialog.getOpenFileName(line, line.accessibleName(), str(document.folder), FILES[name])[0]
        if chosen:
            path = Path(chosen)
            text = (path.relative_to(document.folder) if path.is_relative_to(document.folder) else path).as_posix()
            entered(lambda: [*read(line.text(), shape), text] if shape.kind == "list" else text)

    action = line.addAction(icon("folder-open-outline"), QLineEdit.ActionPosition.TrailingPosition)
    action.setToolTip("Choose a file")
    action.triggered.connect(browse)


def _tabulated(info: FieldInfo, shape: Shape, entered: Entered, revert: Callable[[], None], context: Context) -> Editor:
    button = QPushButton()
    single = shape.kind == "table"
    rows: list[Any] = []

    def show(value: Any) -> None:
        rows[:] = [] if value in (None, MIXED) else [value] if single else value
        button.setText("Various…" if value is MIXED else f"{len(rows)} · Edit…" if rows else "Add…")

    def accept(new: list[Any]) -> None:
        if reason := entered(lambda: (new[0] if single else new) if new else None):
            revert()
            raise InputError(reason)

    button.clicked.connect(
        lambda: RowsDialog(button, info, shape.tables, rows, accept, context.document, single=single).exec()
    )
    return Editor(button, show)


def editor_for(
    name: str, info: FieldInfo, shape: Shape, entered: Entered, revert: Callable[[], None], context: Context
) -> Editor:
    if shape.tables:
        editor = _tabulated(info, shape, entered, revert, context)
    elif name in CATALOGUE_KEYS and context.document:
        editor = _from_catalogue(name, info, entered, context.document)
    elif shape.kind == "switch" and not shape.optional:
        editor = _ticked(info, entered)
    elif shape.kind in ("switch", "choice"):
        editor = _chosen(info, shape, entered)
    elif info.title in PARAGRAPHS:
        text = _Paragraphs(entered)
        editor = Editor(text, lambda value: text.setPlainText(value if isinstance(value, str) else ""))
    else:
        editor = _typed(info, shape, entered, revert, context.left_out)
        if name in FILES and context.document and isinstance(editor.widget, QLineEdit):
            _add_browsing(editor.widget, name, shape, entered, context.document)
    editor.widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    return editor
