"""The gear list in the yard's words, with its mass and what is short. It does not wait for the check."""

from collections.abc import Mapping

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QPushButton

from ....model.estimating.gear import GearLine
from ....model.estimating.picking import Pick, wrong_lengths
from ..widgets import ElidedLabel, Listing, Pane, Row, column, label, row, tip
from ..workspace import Workspace

COUNT = ",.10g"
OF_THE_YARD = (("In yard", COUNT), ("Short", COUNT))


class GearPane(Pane):
    def __init__(self, workspace: Workspace, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._workspace = workspace
        counts = (("Count", COUNT), ("Mass, kg", ",.1f"), ("To send", COUNT), *OF_THE_YARD)
        self.listing = Listing(("Item", ""), ("Code", ""), *counts, ("", ""))
        self.total = label()
        self.stock = ElidedLabel()
        self.lengths = QPushButton("Use the yard's lengths")
        yard = QPushButton("Yard…")
        self.export = QPushButton("Export the list…")
        foot = row(self.total, self.stock, self.lengths, yard, self.export, margin=4)
        foot.setStretch(1, 1)
        self.setLayout(column(self.listing, foot, spacing=0))
        self.total.setIndent(4)
        for button, title in ((self.lengths, "Use the yard's lengths"), (yard, "Yard"), (self.export, "Gear list")):
            button.clicked.connect(actions[title].trigger)
        self.listing.chosen.connect(self._choose)
        for signal in (workspace.pricing.changed, workspace.theme_changed):
            signal.connect(self.invalidate)

    def _row(self, pick: Pick, has_yard: bool) -> Row:
        line = pick.line
        remark = "Not on the yard's list" if has_yard and not pick.listed else ""
        cells = (pick.name, pick.code, line.quantity, line.mass, pick.to_send, pick.held, pick.short or None, remark)
        return Row(cells, line, self._workspace.theme.warning if pick.short else None)

    def refresh(self) -> None:
        pricing = self._workspace.pricing
        mass = self._workspace.document.assembly.mass
        picks = pricing.figures.picks
        yard = pricing.yard
        self.listing.show_rows([self._row(pick, bool(yard)) for pick in picks], "Draw a scaffold to see its gear.")
        for heading in OF_THE_YARD:
            self.listing.setColumnHidden(self.listing.table.columns.index(heading), not yard)
        self.total.setText(f"{sum(pick.line.count for pick in picks):,} parts · {mass:,.0f} kg in all")
        short = sum(bool(pick.short) for pick in picks)
        self.stock.setText(f"The yard is short of {short} of {len(picks)} items." if short else "")
        wrong = wrong_lengths(picks, yard) if yard else []
        self.lengths.setVisible(bool(wrong))
        self.lengths.setToolTip(tip(f"The yard does not hold: {', '.join(pick.name for pick in wrong)}."))
        self.export.setEnabled(bool(picks))

    def _choose(self, lines: list[GearLine]) -> None:
        self._workspace.selection.set((name for line in lines for name in line.components), spotlit=True)
