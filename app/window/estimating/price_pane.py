"""The price and its breakdown, as the quote will give them."""

from collections.abc import Iterator, Mapping

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHeaderView, QPushButton, QSplitter

from ....model.estimating.gear import GearLine
from ....model.estimating.quote import Quote
from ..widgets import ElidedLabel, Listing, Pane, Row, column, label, row, tip
from ..workspace import Workspace

NO_PRICE = "No price"
WHY_NONE = "Read your firm's list into the yard, and give your rates, to see the price."


def price_text(price: Quote | str) -> str:
    """Never a bare figure for a price that leaves something out."""
    if isinstance(price, str):
        return price and NO_PRICE
    text = price.shown(price.total) + ("" if price.tax is None else " with tax")
    return f"{text}, {len(price.unpriced)} not priced" if price.unpriced else text


def breakdown(price: Quote | str) -> str:
    if isinstance(price, str):
        return price
    lines = [f"{each.name}: {NO_PRICE if each.price is None else price.shown(each.price)}" for each in price.charges]
    return "\n".join(lines if price.tax is None else [*lines, f"Tax: {price.shown(price.tax)}"])


def _charges(price: Quote, warning: str) -> Iterator[Row]:
    for each in price.charges:
        quantity = "not given" if each.quantity is None else f"{each.quantity:,g} {each.unit}"
        cells = (each.name, "" if each.key == "sales" else quantity, each.rate)
        yield Row((*cells, NO_PRICE), None, warning) if each.price is None else Row((*cells, each.price), None)
    margin = f"{price.terms.margin:g} % margin"
    yield Row(("Total before tax", margin, None, price.net), None, strong=True)
    if price.tax is not None:
        yield Row(("Tax", f"{price.terms.tax:g} %", None, price.tax), None)
        yield Row(("Total", "", None, price.total), None, strong=True)
    yield from (Row((name, "", None, NO_PRICE), None, warning) for name in price.unrated_labour)


def _gear(price: Quote, warning: str) -> Iterator[Row]:
    for each in sorted(price.lines, key=lambda each: each.priced):
        sale, hire = (None if rate is None else each.quantity * rate for rate in (each.sale, each.hire))
        cells = (each.pick.name, each.quantity, sale, hire if each.priced else NO_PRICE)
        yield Row(cells, each.line, None if each.priced else warning)


class PricePane(Pane):
    def __init__(self, workspace: Workspace, actions: Mapping[str, QAction]) -> None:
        super().__init__()
        self._workspace = workspace
        self.charges = Listing(("Charge", ""), ("Quantity", "s"), ("Cost, each", ",.2f"), ("Price", ",.2f"))
        self.gear = Listing(("Gear", ""), ("To send", ",.10g"), ("Cost, sold", ",.2f"), ("Cost, a week", ",.2f"))
        halves = QSplitter(childrenCollapsible=False)
        for listing in (self.charges, self.gear):
            listing.setSortingEnabled(False)
            listing.header().setStretchLastSection(False)
            listing.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
            listing.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
            halves.addWidget(listing)
        halves.setSizes([halves.width()] * halves.count())
        self.total = label(style="figure")
        self.remarks = ElidedLabel()
        self.total.setIndent(4)
        self.buttons = {title: QPushButton(f"{title}…") for title in ("Yard", "Rates", "Quote")}
        for title, button in self.buttons.items():
            button.clicked.connect(actions[title].trigger)
        foot = row(self.total, self.remarks, *self.buttons.values(), margin=4)
        foot.setStretch(1, 1)
        layout = column(halves, foot, spacing=0)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        self.gear.chosen.connect(self._choose)
        for signal in (workspace.pricing.changed, workspace.theme_changed):
            signal.connect(self.invalidate)

    def refresh(self) -> None:
        pricing = self._workspace.pricing
        warning = self._workspace.theme.warning
        price = pricing.figures.price
        if isinstance(price, str):
            charges = []
            gear = []
            remarks = price or WHY_NONE
        else:
            charges = list(_charges(price, warning))
            gear = list(_gear(price, warning))
            remarks = " ".join(price.remarks)
        self.charges.show_rows(charges, "There is no price yet.")
        self.gear.show_rows(gear)
        self.total.setText(price_text(price))
        self.remarks.setText(remarks)
        self.remarks.setToolTip(tip(remarks))
        self.buttons["Quote"].setEnabled(bool(self._workspace.document.assembly.structures))

    def _choose(self, lines: list[GearLine]) -> None:
        self._workspace.selection.set((name for line in lines for name in line.components), spotlit=True)
