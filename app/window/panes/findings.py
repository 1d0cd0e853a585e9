"""Every finding, the worst first. Choosing one zooms to its components."""

from ....model.findings import SEVERITY, Finding, as_shown
from ....render.summaries import passes_last
from ..widgets import Listing, Pane, Row, column
from ..workspace import Workspace
from .results import WHY_EMPTY, status_text


class FindingsPane(Pane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.listing = Listing(
            ("Status", ""), ("Utilisation", ".2f"), ("Structure", ""), ("Check", ""), ("Clause", ""), ("Finding", "")
        )
        self.listing.setSelectionMode(Listing.SelectionMode.SingleSelection)
        self.setLayout(column(self.listing))
        self.listing.chosen.connect(self._choose)
        workspace.checker.changed.connect(self.invalidate)
        workspace.theme_changed.connect(self.invalidate)
        workspace.selection.changed.connect(lambda: workspace.selection.finding or self.listing.deselect())

    def refresh(self) -> None:
        checker, theme = self._workspace.checker, self._workspace.theme
        # Until the analysis is in, a list of geometry passes would read as a scaffold that passes.
        findings = [each for each in checker.findings if checker.report or each.status != "pass"]
        findings.sort(key=passes_last)
        rows = [
            Row(
                (
                    status_text(each.status),
                    each.utilisation and as_shown(each.utilisation),
                    each.structure,
                    each.title,
                    each.clause,
                    each.message,
                ),
                each,
                theme.status_colour(each.status),
                SEVERITY[each.status],
            )
            for each in findings
        ]
        self.listing.setColumnHidden(2, len(self._workspace.document.assembly.structures) < 2)
        self.listing.show_rows(rows, WHY_EMPTY[checker.stage])

    def _choose(self, findings: list[Finding]) -> None:
        if findings:
            self._workspace.selection.set(findings[0].components, finding=findings[0], spotlit=True)
            self._workspace.selection.revealed.emit()
