"""Every command, with its menu, its shortcut and its place on the tool bars."""

from collections.abc import Callable, Sequence
from functools import partial
from importlib.metadata import version
from typing import get_args

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMessageBox

from ...render.summaries import kind_title
from .estimating.commands import edit_yard, use_every_length, use_yard_lengths
from .load_tests import show_load_tests
from .operations.structures import kind_and_table
from .panes.start import example_title
from .shell import Shell
from .templates import BLANK, examples
from .theme import DARK, LIGHT, icon
from .view.viewpoint import View
from .widgets import fill, message_box

VIEW_ICONS = {"3d": "cube-outline", "plan": "floor-plan", "elevation": "view-grid-outline", "section": "ladder"}
SWITCHES = {
    "building": "Building and concrete",
    "ground": "Ground",
    "labels": "Grid labels",
    "dimensions": "Dimensions",
    "support_loads": "Leg and tie loads",
    "snapping": "Snapping",
}
CONTROLS = """Right-drag or Alt-drag: orbit. Middle-drag, or Shift with either: pan. Wheel: zoom.

Click: select. Ctrl-click: add to the selection. Double-click: select the structure.
Drag a box to the right for what it holds, or to the left for what it touches.

Drag a square grip to move a corner, a round one to move a bay line or a lift, and the diamond to move it all.
Right-click a bay for what can be done to it.

While drawing, type a length and press Enter. Hold Shift to turn snapping off. Esc backs out one step."""


class Menus:
    def __init__(self, window: Shell) -> None:
        self._window = window
        self._workspace = window.workspace
        self.actions: dict[str, QAction] = {}
        self._conditions: list[tuple[QAction, Callable[[], object]]] = []
        document = self._workspace.document
        self._opened = lambda: window.editing_shown
        self._built = lambda: document.assembly.structures
        self._chosen = lambda: self._workspace.selection.components
        self._file()
        self._edit()
        self._draw()
        self._view()
        self._rest()
        for source in (self._workspace.selection, self._workspace.checker, self._workspace.display):
            source.changed.connect(self.update)
        document.underlay_changed.connect(self.update)
        window.viewport.viewpoint.switched.connect(self.update)

    def _in_hand(self, key: str) -> Callable[[], bool]:
        """Whether the structures in hand have this key."""
        workspace = self._workspace
        return lambda: any(
            key in kind_and_table(workspace.document.table, each.name)[1] for each in workspace.selection.in_hand
        )

    def update(self) -> None:
        for action, condition in self._conditions:
            action.setEnabled(bool(condition()))
        for name, title in SWITCHES.items():
            self.actions[title].setChecked(getattr(self._workspace.display.options, name))
        self.views[self._window.viewport.viewpoint.view].setChecked(True)

    def _action(
        self,
        text: str,
        run: Callable[[], object],
        keys: str = "",
        symbol: str = "",
        when: Callable[[], object] | None = None,
    ) -> QAction:
        action = self.actions[text.rstrip("…")] = QAction(text, self._window)
        action.setShortcuts(QKeySequence.listFromString(keys))
        action.setToolTip(f"{text.rstrip('…')} ({keys.partition(';')[0]})" if keys else text)
        if symbol:
            action.setIcon(icon(symbol))
        action.triggered.connect(lambda: run())
        if when:
            self._conditions.append((action, when))
        return action

    def _menu(self, title: str, *groups: Sequence[QAction | QMenu]) -> None:
        fill(self._window.menuBar().addMenu(title), *groups)

    def _listing(self, title: str, entries: Callable[[], dict[str, Callable[[], object]]]) -> QMenu:
        def refill() -> None:
            menu.clear()
            for text, run in entries().items():
                menu.addAction(text.replace("&", "&&")).triggered.connect(lambda _=False, run=run: run())

        menu = QMenu(title, self._window)
        menu.aboutToShow.connect(refill)
        return menu

    def _file(self) -> None:
        window = self._window
        filing = self._window.filing
        add = self._action
        traced = lambda: self._workspace.document.underlay  # noqa: E731
        self._menu(
            "&File",
            [
                add("New", lambda: window.start_from(BLANK), "Ctrl+N", "file-outline"),
                add("Start screen", window.start_toggled.emit, "Ctrl+Shift+N", "view-dashboard-outline"),
                add("Open…", filing.choose_and_open, "Ctrl+O", "folder-open-outline"),
                self._listing("Open recent", lambda: {str(path): partial(filing.open, path) for path in filing.recent}),
                self._listing(
                    "Open an example", lambda: {example_title(path): partial(filing.open, path) for path in examples()}
                ),
            ],
            [
                add("Save", filing.save, "Ctrl+S", "content-save-outline", self._opened),
                add("Save as…", filing.save_as, "Ctrl+Shift+S", when=self._opened),
            ],
            [
                add("Trace over a plan…", window.tracing.choose, "Ctrl+I", "image-outline", self._opened),
                add("Set the plan's scale", window.tracing.set_scale, when=traced),
                add("Remove the plan", window.tracing.remove, when=traced),
            ],
            [add("Quit", window.close, "Ctrl+Q")],
        )

    def _edit(self) -> None:
        window = self._window
        editing = self._window.editing
        add = self._action
        stack = self._workspace.document.undo_stack
        undo = stack.createUndoAction(window)
        redo = stack.createRedoAction(window)
        for action, name, keys in ((undo, "Undo", "Ctrl+Z"), (redo, "Redo", "Ctrl+Shift+Z; Ctrl+Y")):
            action.setShortcuts(QKeySequence.listFromString(keys))
            action.setIcon(icon(name.lower()))
            self.actions[name] = action
        self._menu(
            "&Edit",
            [undo, redo],
            [
                add("Cut the structure", editing.cut, "Ctrl+X", "content-cut", self._built),
                add("Copy the structure", editing.copy, "Ctrl+C", "content-copy", self._built),
                add("Paste", editing.paste, "Ctrl+V", "content-paste", self._opened),
                add("Delete", editing.delete, "Del", "delete-outline", self._built),
            ],
            [
                add("Select all", editing.select_all, "Ctrl+A", when=self._built),
                add("Select all of this kind", editing.select_alike, when=self._chosen),
                add("Select the structure", editing.select_structure, when=self._built),
                add("Back out", window.toolbox.escape, "Esc", when=self._opened),
            ],
            [
                add("Change the item…", editing.change_item, when=self._chosen),
                add("Add a load…", editing.add_load, symbol="weight", when=self._chosen),
                add(
                    "Explode the structure", editing.explode, symbol="arrow-expand-all", when=lambda: editing.explodable
                ),
            ],
        )

    def _draw(self) -> None:
        editing = self._window.editing
        add = self._action
        for title, tool in self._window.toolbox.tools.items():
            self._conditions.append(
                (self._window.toolbox.actions[title], lambda tool=tool: self._opened() and tool.usable)
            )
        select, structures, bay_tools, members = self._window.toolbox.groups
        bays = QMenu("At a bay", self._window)
        bays.addActions(bay_tools)
        self._menu(
            "&Draw",
            select,
            structures,
            [bays, *members],
            [
                add("Add a lift", editing.add_lift, "Ctrl+Up", "layers-plus", self._in_hand("lifts")),
                add("Remove the top lift", editing.remove_lift, "Ctrl+Down", "layers-minus", self._in_hand("lifts")),
                add(
                    "Put on the other side of the wall",
                    editing.flip,
                    symbol="flip-vertical",
                    when=self._in_hand("wall"),
                ),
            ],
        )

    def _view(self) -> None:
        window = self._window
        add = self._action
        display = self._workspace.display
        viewpoint = window.viewport.viewpoint
        editing = window.editing
        self.views: dict[View, QAction] = {}
        group = QActionGroup(window)
        for key, view in enumerate(get_args(View), 1):
            title = view.upper() if view == "3d" else view.capitalize()
            self.views[view] = group.addAction(
                add(title, partial(viewpoint.show, view), str(key), VIEW_ICONS[view], self._opened)
            )
        switches = [
            add(title, lambda name=name: display.set(**{name: not getattr(display.options, name)}))
            for name, title in SWITCHES.items()
        ]
        dark = add("Dark theme", lambda: self._workspace.set_theme(LIGHT if self._workspace.theme is DARK else DARK))
        for action in (*self.views.values(), *switches, dark):
            action.setCheckable(True)
        dark.setChecked(self._workspace.theme is DARK)
        self.kinds = QMenu("Kinds of component", window)
        self.kinds.aboutToShow.connect(self._list_kinds)
        self.panes = QMenu("Panes", window)
        self._menu(
            "&View",
            [
                *self.views.values(),
                add("Next run or frame", partial(viewpoint.step, 1), "PgDown", when=lambda: viewpoint.cut),
                add("Previous run or frame", partial(viewpoint.step, -1), "PgUp", when=lambda: viewpoint.cut),
            ],
            [
                add("Zoom to fit", viewpoint.fit, "F", "fit-to-screen-outline", self._opened),
                add("Zoom to the selection", viewpoint.fit_selection, "Z", "magnify-scan", self._built),
            ],
            [
                add("Isolate this lift", partial(editing.isolate, "lift"), when=self._chosen),
                add("Isolate this run", partial(editing.isolate, "run"), when=self._chosen),
                add("Hide this kind", editing.hide_kinds, "H", "eye-off-outline", self._chosen),
                self.kinds,
                add("Show everything", editing.show_everything, "Shift+H", "eye-outline", self._built),
            ],
            switches,
            [dark, self.panes],
        )

    def _list_kinds(self) -> None:
        display = self._workspace.display
        self.kinds.clear()
        for kind in sorted(set(self._workspace.document.parts.kinds.tolist())):
            action = self.kinds.addAction(kind_title(kind))
            action.setCheckable(True)
            action.setChecked(kind not in display.options.hidden)
            action.triggered.connect(lambda _=False, kind=kind: display.set(hidden=display.options.hidden ^ {kind}))

    def _estimate(self) -> None:
        window, workspace, add = self._window, self._workspace, self._action
        workspace.pricing.yard_changed.connect(self.update)
        self._menu(
            "E&stimate",
            [
                add(
                    "Yard…",
                    lambda: edit_yard(window, workspace, window.filing.folder, scheme_shown=window.editing_shown),
                    symbol="warehouse",
                ),
                add(
                    "Use the yard's lengths",
                    partial(use_yard_lengths, workspace),
                    when=lambda: self._opened() and workspace.pricing.yard,
                ),
                add(
                    "Use every length",
                    partial(use_every_length, workspace),
                    when=lambda: self._opened() and workspace.document.scheme.stock_lengths,
                ),
            ],
            [
                add("Rates…", window.rates_wanted.emit, when=self._opened),
                add("Price", window.price_wanted.emit, when=self._opened),
                add("Quote…", partial(window.exporting.export, gear_only=True, quote=True), when=self._built),
            ],
        )

    def _rest(self) -> None:
        window = self._window
        add = self._action
        checker = self._workspace.checker
        self._menu(
            "&Check",
            [
                add("Check again", checker.restart, "F5", "refresh", self._built),
                add("Cancel the check", checker.cancel, "Shift+F5", when=lambda: checker.stage == "checking"),
            ],
            [
                add("Repair", lambda: window.studies.start("repair"), "Ctrl+R", "wrench-outline", self._built),
                add("Lighten…", lambda: window.studies.start("lighten"), symbol="feather", when=self._built),
                add("Locks…", window.studies.choose_locks, symbol="lock-outline", when=self._built),
            ],
            [
                add("Limits", lambda: window.studies.start("limits"), when=self._built),
                add("Tie removal", lambda: window.studies.start("ties"), when=self._built),
                add("Erection stages", lambda: window.studies.start("stages"), when=self._built),
            ],
            [
                add("Add a comment…", window.comments.add, "Ctrl+M", "comment-outline", self._built),
                add("Compare with an earlier revision…", window.changes.choose, "", "compare", self._built),
                add("Sign…", window.signing.sign, symbol="signature-freehand", when=lambda: checker.report),
            ],
            [add("Evaluate load tests…", partial(show_load_tests, window, self._workspace), symbol="chart-bell-curve")],
        )
        self._estimate()
        self._menu(
            "E&xport",
            [
                add(
                    "Drawings, calculations and gear list…",
                    window.exporting.export,
                    "Ctrl+E",
                    "export-variant",
                    self._built,
                ),
                add(
                    "Gear list…",
                    partial(window.exporting.export, gear_only=True),
                    "Ctrl+Shift+E",
                    "format-list-numbered",
                    self._built,
                ),
            ],
        )
        about = "It lays out, checks and draws scaffolds. A competent engineer remains responsible for the design."
        self._menu(
            "&Help",
            [
                add("Mouse and keys", lambda: self._tell("Mouse and keys", CONTROLS), "F1", "help-circle-outline"),
                add("About Kentledge", lambda: self._tell(f"Kentledge {version('kentledge')}", about)),
            ],
        )

    def _tell(self, text: str, detail: str) -> None:
        message_box(self._window, text, detail, QMessageBox.Icon.NoIcon).exec()
