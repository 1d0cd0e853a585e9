"""The structures with their lifts and runs, and the edits made by hand. Choosing a lift or a run isolates it."""

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from ....model.structures import KINDS
from ..display import Isolation
from ..operations.structures import kind_and_table
from ..theme import icon
from ..widgets import Pane, column, tip
from ..workspace import Workspace


class OutlinePane(Pane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._items: list[tuple[QTreeWidgetItem, str | int | Isolation]] = []
        self.tree = QTreeWidget()
        self.tree.setHeaderHidden(True)
        self.tree.setIndentation(12)
        self.tree.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.tree.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.setLayout(column(self.tree))
        self.tree.itemSelectionChanged.connect(self._choose)
        self.tree.itemDoubleClicked.connect(workspace.selection.revealed)
        workspace.document.changed.connect(self.invalidate)
        workspace.selection.changed.connect(self._follow)
        workspace.display.changed.connect(self._follow)

    def item_of(self, subject: str | int | Isolation) -> QTreeWidgetItem:
        return next(item for item, its in self._items if its == subject)

    def _add(
        self, parent: QTreeWidget | QTreeWidgetItem, text: str, subject: str | int | Isolation, symbol: str
    ) -> QTreeWidgetItem:
        item = QTreeWidgetItem(parent, [text])
        item.setIcon(0, icon(symbol))
        item.setToolTip(0, tip(f"Show only {text}" if isinstance(subject, Isolation) else text))
        self._items.append((item, subject))
        return item

    def refresh(self) -> None:
        document = self._workspace.document
        with QSignalBlocker(self.tree):
            closed = {subject for item, subject in self._items if not item.isExpanded()}
            self._items = []
            self.tree.clear()
            for structure in document.assembly.structures:
                name = structure.name
                top = self._add(self.tree, name, name, KINDS[kind_and_table(document.table, name)[0]].icon)
                levels = max((run.levels for run in structure.runs), key=len)
                for lift, level in reversed(list(enumerate(levels, 1))):
                    self._add(top, f"Lift {lift}  {level:+.2f}", Isolation(name, lift=lift), "layers-outline")
                self._add(top, "Base", Isolation(name, lift=0), "layers-outline")
                for place in range(len(structure.runs)) if len(structure.runs) > 1 else ():
                    self._add(top, f"Run {place + 1}", Isolation(name, run=place), "arrow-expand-horizontal")
                top.setExpanded(name not in closed)
            if edits := document.scheme.edit:
                top = QTreeWidgetItem(self.tree, [f"Hand edits ({len(edits)})"])
                top.setFlags(Qt.ItemFlag.ItemIsEnabled)
                for place, edit in enumerate(edits):
                    target = str(getattr(edit, "component", "")).partition("/")[2]
                    self._add(
                        top, f"{edit.action.replace('-', ' ').capitalize()} {target}".strip(), place, "pencil-outline"
                    )
                top.setExpanded(len(edits) < 30)
        self._follow()

    def _follow(self) -> None:
        selection = self._workspace.selection
        isolation = self._workspace.display.options.isolation
        with QSignalBlocker(self.tree):
            for item, subject in self._items:
                item.setSelected(subject == isolation or subject in selection.structures or subject in selection.edits)

    def _choose(self) -> None:
        chosen = [subject for item, subject in self._items if item.isSelected()]
        isolation = next((subject for subject in chosen if isinstance(subject, Isolation)), None)
        self._workspace.selection.set(
            structures=[subject for subject in chosen if isinstance(subject, str)],
            edits=[subject for subject in chosen if isinstance(subject, int)],
        )
        self._workspace.display.set(isolation=isolation)
