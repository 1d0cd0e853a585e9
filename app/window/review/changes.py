"""The list of what has changed since an earlier revision. Choosing a row shows its parts."""

from collections import defaultdict
from collections.abc import Iterator

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFileDialog, QPushButton

from ....model import InputError, build, load
from ....model.revisions import Changes
from ....model.scheme.references import require_catalogues
from ....render.palette import CHANGE_COLOURS
from ....render.summaries import kind_title
from ..filing import FILTER, Filing
from ..widgets import ElidedLabel, Listing, Pane, Row, column, row
from ..workspace import Workspace

INVITATION = "Choose the file of an earlier revision, to see what has changed since."


def _rows(changes: Changes) -> Iterator[Row]:
    """The keys come first, since they are the cause and the parts the effect."""
    for key in changes.keys:
        yield Row(("Key", f"{key.owner}: {key.title}", None, key.before, key.after), ())
    groups = defaultdict(list)
    for each in changes.parts:
        groups[each.change, each.part.kind, each.how].append(each.part.id)
    for (change, kind, how), names in sorted(groups.items()):
        cells = (change.capitalize(), kind_title(kind), len(names), "", how[:1].upper() + how[1:])
        # The id of a part that has gone may now be another's.
        yield Row(cells, () if change == "removed" else tuple(names), CHANGE_COLOURS[change])


class ChangesPane(Pane):
    wanted = Signal()

    def __init__(self, workspace: Workspace, filing: Filing) -> None:
        super().__init__()
        self._workspace = workspace
        self._filing = filing
        self.listing = Listing(("Change", ""), ("Of", ""), ("Parts", ",d"), ("Was", ""), ("Now", ""))
        self.summary = ElidedLabel()
        self.stop = QPushButton("Stop comparing")
        choose = QPushButton("Compare with…")
        bar = row(choose, self.stop, self.summary, margin=6)
        bar.setStretch(2, 1)
        self.setLayout(column(bar, self.listing, spacing=0))
        choose.clicked.connect(self.choose)
        self.stop.clicked.connect(workspace.comparison.stop)
        self.listing.chosen.connect(self._show_parts)
        workspace.comparison.changed.connect(self.invalidate)

    def choose(self) -> None:
        name = QFileDialog.getOpenFileName(self, "Compare with an earlier revision", str(self._filing.folder), FILTER)[
            0
        ]
        if not name:
            return
        try:
            earlier = load(name)
            require_catalogues(earlier)
            self._workspace.comparison.start(earlier, build(earlier))
        except InputError as error:
            self._workspace.refuse(f"The earlier revision cannot be compared. {error}")
        else:
            self.wanted.emit()

    def refresh(self) -> None:
        changes = self._workspace.comparison.changes
        self.stop.setVisible(changes is not None)
        self.summary.setText(changes.sentence if changes else "")
        self.listing.show_rows(list(_rows(changes)) if changes else [], "" if changes else INVITATION)

    def _show_parts(self, groups: list[tuple[str, ...]]) -> None:
        self._workspace.selection.set([name for names in groups for name in names], spotlit=True)
