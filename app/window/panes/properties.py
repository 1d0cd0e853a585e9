"""The forms: for the structures in hand, and for the site and the job."""

import copy
from functools import partial
from typing import Any

from pydantic import BaseModel
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QFrame, QPushButton, QScrollArea, QWidget

from ....model.measures import is_facade
from ....model.scheme import Scheme
from ....model.structures import KINDS
from ..operations.bays import NUMBERED, keep_places
from ..operations.grids import suit_system
from ..operations.site import set_keys
from ..operations.structures import kind_and_table, put, set_key
from ..table import Table
from ..theme import icon
from ..widgets import Pane, column, label, row, tip
from ..workspace import Workspace
from .editors import Context
from .form import Form

FIGURES = {
    "Leg load": "The largest, unfactored.",
    "Tie load": "The largest pull or push, unfactored.",
    "Buckling": "The lowest elastic buckling factor on the design loads.",
}


def _scrolled(pane: QWidget, *items: Any) -> None:
    body = QWidget()
    area = QScrollArea(widgetResizable=True)
    body.setLayout(column(*items, None, margin=10, spacing=4))
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(body)
    pane.setLayout(column(area))


class StructurePane(Pane):
    def __init__(self, workspace: Workspace, add_lift: QAction, remove_lift: QAction) -> None:
        super().__init__()
        self._workspace = workspace
        self._names: list[str] = []
        self.heading = label(style="heading", wrap=True)
        self.summary = label(style="quiet", wrap=True)
        self.forms = {
            table: Form(
                kind.keys,
                lambda key, title, value: self._commit(title, {key: value}),
                commit_pair=self._commit,
                context=Context(workspace.document, "automatic"),
            )
            for table, kind in KINDS.items()
        }
        self.add_lift = QPushButton(icon("plus"), "Add a lift")
        self.remove_lift = QPushButton(icon("minus"), "Remove a lift")
        self.add_lift.clicked.connect(add_lift.trigger)
        self.remove_lift.clicked.connect(remove_lift.trigger)
        self.figures = {title: label(style="figure") for title in FIGURES}
        tiles = row(spacing=6)
        self._tiles = QWidget()
        self._tiles.setLayout(tiles)
        for title, figure in self.figures.items():
            tile = QFrame()
            tile.setObjectName("tile")
            tile.setToolTip(tip(FIGURES[title]))
            tile.setLayout(column(label(title, "quiet"), figure, margin=6, spacing=0))
            tiles.addWidget(tile, 1)
        lifts = row(self.add_lift, self.remove_lift, spacing=6)
        _scrolled(self, self.heading, self.summary, self._tiles, lifts, *self.forms.values())
        workspace.selection.changed.connect(self.invalidate)
        workspace.checker.changed.connect(self._summarise)

    def refresh(self) -> None:
        structures = self._workspace.selection.in_hand
        table = self._workspace.document.table
        found = [kind_and_table(table, structure.name) for structure in structures]
        names = [each.name for each, (kind, _) in zip(structures, found, strict=True) if kind == found[0][0]]
        for kind, form in self.forms.items():
            tables = [entry for its_kind, entry in found if its_kind == kind == found[0][0]]
            form.setVisible(bool(tables))
            if tables:
                form.show_tables(tables, afresh=names != self._names)
        self._names = names
        self.heading.setText(", ".join(names) or "No scaffold yet")
        for button in (self.add_lift, self.remove_lift):
            button.setVisible(bool(found) and "lifts" in found[0][1])
        self._summarise()

    def _summarise(self) -> None:
        structures = self._workspace.selection.in_hand
        report = self._workspace.checker.report
        self._tiles.setVisible(len(structures) == 1)
        if len(structures) != 1:
            several = "A change applies to them all."
            self.summary.setText(several if structures else "Choose Wall on the left, and click along the building.")
            return
        structure = structures[0]
        top = max((run.levels for run in structure.runs), key=len)[-1]
        bays = len(structure.bays)
        bays = sum(len(run.frames) - 1 for run in structure.runs) if is_facade(structure) else bays
        facts = [
            f"{bays} bay{'s' if bays != 1 else ''}",
            f"top lift {top:.2f} m",
            f"{structure.mass / 1000:.2f} t",
        ]
        found = next((each for each in report.structures if each.name == structure.name), None) if report else None
        facts += filter(None, (found.width_class, found.headroom_class) if found else ())
        values = (found.max_leg_load, found.max_tie_load, found.critical_factor) if found else (None,) * 3
        for figure, value, form in zip(
            self.figures.values(), values, ("{:.1f} kN", "{:.1f} kN", "× {:.2f}"), strict=True
        ):
            figure.setText("–" if value is None else form.format(value))
        self.summary.setText(" · ".join(facts))

    def _commit(self, title: str, values: Table) -> None:
        document = self._workspace.document
        names = self._names
        suited: list[str] = []

        def change(table: Table) -> None:
            # A new name comes last, since the others find their structure by the old one.
            for key in sorted(values, key=lambda key: key == "name"):
                set_key(table, names, key, values[key])
            for structure in (each for each in document.assembly.structures if each.name in names):
                if "system" in values and "name" not in values:
                    kind, entry = kind_and_table(table, structure.name)
                    given = copy.deepcopy(entry)
                    suit_system(kind, entry, document.scheme)
                    if entry != given:
                        suited.append(structure.name)
                if not values.keys() & {"name", *NUMBERED}:
                    keep_places(table, structure, document.built)

        document.edit(f"Change {title.lower()}", change)
        if suited:
            self._workspace.hinted.emit(f"The bays and lifts of {', '.join(suited)} now suit the system's sizes.")
        if values.get("name"):
            self._workspace.selection.set(structures=[values["name"]])


class SitePane(Pane):
    """One form for each of the scheme's single tables: the wind, the site, the project and any that follow."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.forms: dict[str, Form] = {}
        context = Context(workspace.document)
        for name, info in sorted(Scheme.model_fields.items(), key=lambda field: field[0] not in ("wind", "site")):
            if isinstance(info.annotation, type) and issubclass(info.annotation, BaseModel):
                self.forms[name] = Form(
                    info.annotation,
                    lambda key, title, value, name=name: self._commit(name, title, {key: value}),
                    name.capitalize(),
                    commit_pair=partial(self._commit, name),
                    context=context,
                )
        self.forms["catalogue"] = Form(Scheme, self._commit_own, "Catalogue", context=context, only=["catalogue_files"])
        _scrolled(self, *self.forms.values())
        workspace.document.changed.connect(self.invalidate)

    def refresh(self) -> None:
        table = self._workspace.document.table
        for name, form in self.forms.items():
            form.show_tables([table if name == "catalogue" else table.get(name, {})])

    def scroll_to(self, section: str) -> None:
        if area := self.findChild(QScrollArea):
            area.verticalScrollBar().setValue(self.forms[section].y())

    def _commit(self, section: str, title: str, values: Table) -> None:
        self._workspace.document.edit(f"Change {title.lower()}", partial(set_keys, section=section, values=values))

    def _commit_own(self, key: str, title: str, value: Any) -> None:
        self._workspace.document.edit(f"Change {title.lower()}", lambda table: put(table, key, value or None))
