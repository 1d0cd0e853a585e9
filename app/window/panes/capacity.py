"""The capacity curve of a shoring tower (EN 12813 6.2), with its figures."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from ....solver.rating import Rating
from ....solver.results import StructureReport
from ..widgets import Listing, Pane, Row, column, label, row
from ..workspace import Workspace
from .results import WHY_EMPTY

if TYPE_CHECKING:
    from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg


class CapacityPane(Pane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.canvas: FigureCanvasQTAgg | None = None
        self.listing = Listing(("Horizontal, kN", ".2f"), ("Vertical, kN", ".1f"))
        self.listing.setSortingEnabled(False)
        self.listing.setSelectionMode(Listing.SelectionMode.ContiguousSelection)
        self.heading = label(style="heading")
        self.facts = label(wrap=True)
        self.note = label(style="quiet")
        self.note.setAlignment(Qt.AlignmentFlag.AlignCenter)
        figures, self._body = QWidget(), QWidget()
        figures.setLayout(column(self.heading, self.facts, self.listing, margin=8, spacing=4))
        figures.setFixedWidth(18 * self.fontMetrics().height())
        self._beside = row(figures, spacing=0)
        self._body.setLayout(self._beside)
        self.setLayout(column(self._body, self.note))
        for signal in (workspace.checker.changed, workspace.selection.changed, workspace.theme_changed):
            signal.connect(self.invalidate)
        self._shown: tuple[object, ...] = ()

    def _tower(self) -> StructureReport | None:
        """The one in hand, or else the first."""
        report = self._workspace.checker.report
        in_hand = [each.name for each in self._workspace.selection.in_hand]
        towers = self._workspace.document.towers
        name = next((name for name in (*in_hand, *towers) if name in towers), None)
        return next((each for each in report.structures if each.name == name), None) if report else None

    def refresh(self) -> None:
        tower = self._tower()
        rating = tower and tower.rating
        self._body.setVisible(bool(rating))
        self.note.setVisible(not rating)
        self.note.setText(WHY_EMPTY[self._workspace.checker.stage] or "The tower could not be rated. See the findings.")
        if not (tower and rating) or self._shown == (tower.name, rating, self._workspace.theme):
            return
        self._shown = (tower.name, rating, self._workspace.theme)
        self.heading.setText(tower.name)
        self.facts.setText(
            f"Top free {rating.free:.1f} kN, restrained {rating.restrained:.1f} kN.\n"
            f"{rating.height:.2f} m high, {'' if rating.triangulated else 'not '}fully triangulated.\n"
            "Design resistances of the whole tower: compare them with factored loads."
        )
        self.listing.show_rows([Row(tuple(point), point) for point in rating.curve])
        self._plot(rating)

    def _plot(self, rating: Rating) -> None:
        # matplotlib takes long to load, and only a tower needs it.
        from matplotlib.backends.backend_qtagg import FigureCanvasQTAgg
        from matplotlib.figure import Figure

        if not self.canvas:
            self.canvas = FigureCanvasQTAgg(Figure(layout="constrained"))
            self.canvas.setMinimumSize(260, 150)
            self._beside.insertWidget(0, self.canvas, 1)
        theme = self._workspace.theme
        figure = self.canvas.figure
        figure.clear()
        figure.set_facecolor(theme.base)
        axes = figure.add_subplot(facecolor=theme.base)
        axes.fill(*zip(*rating.curve, *reversed(rating.least), strict=True), color=theme.chosen)
        for curve, style, colour, name in (
            (rating.curve, "o-", theme.accent, "Greatest, top free"),
            (rating.first_order, "s--", theme.warning, "Greatest, by annex A"),
            (rating.least, ":", theme.text, "Least, to hold it down"),
        ):
            if curve:
                axes.plot(*zip(*curve, strict=True), style, color=colour, label=name, markersize=3.5, linewidth=1.4)
        axes.set(xlim=0, ylim=0)
        axes.set_xlabel("Horizontal design load, kN", color=theme.quiet, fontsize=8.5)
        axes.set_ylabel("Vertical design load, kN", color=theme.quiet, fontsize=8.5)
        axes.tick_params(colors=theme.quiet, labelsize=8)
        axes.spines[:].set_color(theme.line)
        axes.grid(color=theme.line, linewidth=0.5)
        axes.legend(fontsize=8, loc="center left", facecolor=theme.base, edgecolor=theme.line, labelcolor=theme.text)
        self.canvas.draw_idle()
