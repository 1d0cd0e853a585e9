"""A form generated from the schema. It edits one table of the scheme, or several of one kind at once."""

import contextlib
import re
from collections.abc import Callable, Sequence
from typing import Any

from pydantic import BaseModel
from pydantic.fields import FieldInfo
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QToolButton, QWidget

from ....model import InputError
from ..entries import Shape, shape_of, unit_of
from ..table import Table
from ..theme import icon
from ..widgets import column, label, restyle, tip
from .editors import MIXED, PLAIN, Context, Editor, editor_for

# A key goes under the first heading whose pattern it matches, so a new key finds a place by itself.
SECTIONS = (
    ("Size", r"name|lifts|max_bay|boards|length|width|bays_[xy]|system|soffit|max_lift|height"),
    ("Parts", r"standards|supports|members|plan_braces|doubled|decks|stairs|sheets|details"),
    ("Concrete", r"concrete|slab|slope|outline|thickenings|beams|formwork|clear_span"),
    (
        "Loading",
        r"load_class|loaded_lifts|loads|load_bearing|cladding|kentledge|vertical|horizontal|design_class|top|eccentricity",
    ),
    ("Ties", r"tie.*|.*_ties?"),
    ("Beams and jacks", r"primary.*|secondary.*|(base|head)_jack|timbers|anchored"),
    ("Bracing and fittings", r".*brac(e|ed|es|ing)(_.*)?|coupler.*|.*tube.*|doubled.*|buttress.*|raker.*|.*joints"),
    ("Decks and guards", r".*deck.*|.*board.*|.*guard.*|bracket.*|transom.*|edge.*|walkway.*"),
    ("Access and special bays", r"ladder.*|stair.*|loading.*|bridge.*|pavement.*|access"),
    ("Setting-out", r"wall.*|solidity|origin|rotation|bays|runs|run_.*|ground.*|.*jack.*|openings"),
    ("Other actions", r"operatives|storage|concrete_.*|water_.*|debris.*|seismic|temperature|settlement.*|prestress.*"),
    ("Data sheet", r"supplier|readings"),
    ("More", r".*"),
)
Commit = Callable[[str, str, Any], None]


class Field:
    """One key: its caption, its editor, its unit, and the reason when a value is refused."""

    def __init__(self, name: str, info: FieldInfo, shape: Shape, commit: Commit, context: Context) -> None:
        self.name = name
        self.title = info.title or name.replace("_", " ").capitalize()
        self._commit = commit
        self.caption = label(self.title, wrap=True)
        self.unit = label(unit_of(info), "quiet")
        self.reason = label(style="refusal", wrap=True)
        self.reason.hide()
        self.editor: Editor = editor_for(name, info, shape, self._entered, self.forgive, context)
        self.editor.widget.setObjectName(name)
        self.editor.widget.setAccessibleName(self.title)
        limits = f"\n{shape.stated_limits.capitalize()} {unit_of(info)}".rstrip() + "." if shape.stated_limits else ""
        for widget in (self.caption, self.editor.widget):
            widget.setToolTip(tip(f"{info.description or self.title}{limits}"))
        self._value: Any = MIXED
        self.refused: list[Any] = []  # the value that could be read but did not fit the rest, if there is one

    def show(self, value: Any, *, afresh: bool) -> None:
        """What the user has typed stays until the key itself changes."""
        if afresh or value != self._value:
            self._value = value
            self.forgive()

    def forgive(self) -> None:
        self.editor.show(self._value)
        self.refused = []
        self._mark("")

    def _entered(self, read: Callable[[], Any]) -> str:
        try:
            self.refused = []
            self.refused = [read()]
            self._commit(self.name, self.title, self.refused[0])
        except InputError as error:
            # The form shows where the fault is, so its place is only noise.
            place = rf"^(([^:]*, )?{re.escape(self.title)}|[^:,]*(?=: [a-z']))( \(\d+\))?: "
            text = re.sub(place, "", str(error), flags=re.MULTILINE)
            self._mark(f"Not applied. {text[:1].upper()}{text[1:]}")
        else:
            self.forgive()
        return self.reason.text()

    def _mark(self, reason: str) -> None:
        self.reason.setText(reason)
        self.reason.setVisible(bool(reason))
        restyle(self.editor.widget, "refused", bool(reason))


class Form(QWidget):
    """`commit` is given a key, its title and its plain value (None for the default), and may raise InputError.

    `commit_pair` takes two keys and their values, for those that are accepted only together. `only` names the keys."""

    def __init__(
        self,
        model: type[BaseModel],
        commit: Commit,
        heading: str = "",
        *,
        commit_pair: Callable[[str, Table], None] | None = None,
        context: Context = PLAIN,
        only: Sequence[str] = (),
    ) -> None:
        super().__init__()
        self._commit = commit
        self._commit_pair = commit_pair
        self.fields: dict[str, Field] = {}
        groups: dict[str, list[Field]] = {heading: []} if heading else {title: [] for title, _ in SECTIONS}
        for name, info in model.model_fields.items():
            shape = shape_of(info.annotation, info.metadata)
            if shape and info.title and not info.exclude and (not only or name in only):
                self.fields[name] = Field(name, info, shape, self._enter, context)
                section = heading or next(title for title, pattern in SECTIONS if re.fullmatch(pattern, name))
                groups[section].append(self.fields[name])
        self.setLayout(column(spacing=2))
        for title, fields in groups.items():
            if fields:
                self._add_section(title, fields)

    def _enter(self, name: str, title: str, value: Any) -> None:
        """A value that was refused for want of this one goes in with it."""
        for other in [field for field in self.fields.values() if field.refused and field.name != name]:
            with contextlib.suppress(InputError):
                if self._commit_pair:
                    return self._commit_pair(title, {other.name: other.refused[0], name: value})
        self._commit(name, title, value)

    def show_tables(self, tables: Sequence[Table], *, afresh: bool = False) -> None:
        for name, field in self.fields.items():
            values = [table.get(name) for table in tables]
            field.show(values[0] if values.count(values[0]) == len(values) else MIXED, afresh=afresh)

    def _add_section(self, title: str, fields: list[Field]) -> None:
        body = QWidget()
        header = QToolButton()
        header.setText(title)
        header.setCheckable(True)
        header.setChecked(True)
        header.setObjectName("section")
        header.setIcon(icon("chevron-down"))
        header.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        header.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        header.toggled.connect(body.setVisible)
        header.toggled.connect(lambda shown: header.setIcon(icon("chevron-down" if shown else "chevron-right")))
        grid = QGridLayout(body)
        grid.setContentsMargins(4, 0, 0, 0)
        grid.setVerticalSpacing(4)
        grid.setHorizontalSpacing(6)
        grid.setColumnStretch(1, 1)
        grid.setColumnMinimumWidth(2, self.fontMetrics().horizontalAdvance("kN/m²"))
        for field in fields:
            line = grid.rowCount()
            wide = field.editor.wide
            if wide:
                grid.addWidget(field.caption, line, 0, 1, 3)
            else:
                field.caption.setFixedWidth(self.fontMetrics().horizontalAdvance("Ties every … lifts and"))
                grid.addWidget(field.caption, line, 0)
            grid.addWidget(field.editor.widget, line + wide, int(not wide), 1, 1 + wide + (not field.unit.text()))
            if field.unit.text():
                grid.addWidget(field.unit, line + wide, 2)
            grid.addWidget(field.reason, line + wide + 1, 0, 1, 3)
        if layout := self.layout():
            layout.addWidget(header)
            layout.addWidget(body)
