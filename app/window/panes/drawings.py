"""The drawing sheets as they will be exported. They are drawn only while this tab is in view."""

from dataclasses import replace

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QResizeEvent, QShowEvent, QWheelEvent
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtSvgWidgets import QGraphicsSvgItem
from PySide6.QtWidgets import QComboBox, QGraphicsScene, QGraphicsView, QWidget

from ....solver.report import Report
from ..jobs import draw_sheets
from ..widgets import Pane, column, icon_button, label, row
from ..worker import Worker
from ..workspace import Workspace
from .export_dialog import PAPERS
from .results import WHY_EMPTY


class _Paper(QGraphicsView):
    """The wheel zooms, dragging pans, and a double click fits the sheet."""

    def __init__(self) -> None:
        super().__init__()
        self.setScene(QGraphicsScene(self))
        self.setRenderHint(QPainter.RenderHint.Antialiasing)
        self.setDragMode(QGraphicsView.DragMode.ScrollHandDrag)
        self.setTransformationAnchor(QGraphicsView.ViewportAnchor.AnchorUnderMouse)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setBackgroundBrush(QColor(128, 134, 142, 70))

    def show_sheet(self, svg: bytes) -> None:
        self.scene().clear()
        item = QGraphicsSvgItem()
        item.setSharedRenderer(QSvgRenderer(svg, item))
        self.scene().addItem(item)
        self.setSceneRect(item.boundingRect().adjusted(-20, -20, 20, 20))
        self.fit()

    def fit(self) -> None:
        self.fitInView(self.sceneRect(), Qt.AspectRatioMode.KeepAspectRatio)

    def resizeEvent(self, event: QResizeEvent, /) -> None:
        super().resizeEvent(event)
        self.fit()

    def mouseDoubleClickEvent(self, event: QMouseEvent, /) -> None:
        self.fit()

    def wheelEvent(self, event: QWheelEvent, /) -> None:
        self.zoom(1.0017 ** event.angleDelta().y())

    def zoom(self, factor: float) -> None:
        if 0.05 < self.transform().m11() * factor < 8:
            self.scale(factor, factor)


class DrawingsPane(Pane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._sheets: list[tuple[str, bytes]] = []
        self._drawn: tuple[Report | None, str] = (None, "")
        self._place = 0
        self.titles = QComboBox()
        self.sizes = QComboBox()
        self.paper = _Paper()
        self.note = label(style="quiet", wrap=True)
        self.titles.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.sizes.addItems(PAPERS)
        self.sizes.setToolTip("The size of the paper")
        self.note.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.note.setMargin(20)
        self._controls: list[QWidget] = [self.titles]
        for symbol, purpose, run in (
            ("chevron-left", "The sheet before", lambda: self.titles.setCurrentIndex(max(self._place - 1, 0))),
            ("chevron-right", "The next sheet", self._turn_on),
            ("magnify-minus-outline", "Zoom out", lambda: self.paper.zoom(1 / 1.5)),
            ("magnify-plus-outline", "Zoom in. The wheel zooms too, and dragging pans.", lambda: self.paper.zoom(1.5)),
            ("fit-to-screen-outline", "Show the whole sheet", self.paper.fit),
        ):
            self._controls.append(button := icon_button(symbol, purpose))
            button.clicked.connect(lambda _=False, run=run: run())
        bar = row(*self._controls[:3], None, *self._controls[3:], self.sizes, margin=5, spacing=4)
        layout = column(bar, spacing=0)
        for widget in (self.paper, self.note):
            layout.addWidget(widget, 1)
        self.setLayout(layout)
        self.worker = Worker(workspace)
        self.worker.finished.connect(self._show)
        self.worker.failed.connect(lambda reason: self._show([], f"The drawings could not be made: {reason}"))
        self.worker.busy_changed.connect(lambda busy: busy or self._sheets or self.note.setText("Cancelled."))
        self.titles.currentIndexChanged.connect(self._turn_to)
        self.sizes.textActivated.connect(lambda paper: workspace.display.set(paper=paper))
        workspace.checker.changed.connect(self.invalidate)
        workspace.display.changed.connect(self.invalidate)
        workspace.studies_changed.connect(self._redraw)

    def _redraw(self) -> None:
        self._drawn = (None, "")
        self.invalidate()

    def showEvent(self, event: QShowEvent, /) -> None:
        self.refresh()  # also tries again what was cancelled

    def refresh(self) -> None:
        checker = self._workspace.checker
        paper = self._workspace.display.options.paper
        self.sizes.setCurrentText(paper)
        same = checker.report is self._drawn[0] and paper == self._drawn[1]
        if checker.report and same and (self._sheets or self.worker.busy):
            return
        self._drawn = (checker.report, paper)
        self.worker.cancel()
        self._show([], WHY_EMPTY[checker.stage] or "Drawing the sheets…")
        if checker.report:
            self.worker.start(draw_sheets, replace(checker.report, studies=self._workspace.studies), paper)

    def _show(self, sheets: list[tuple[str, bytes]], note: str = "") -> None:
        self._sheets, place = sheets, min(self._place, len(sheets) - 1)
        self.note.setText(note)
        self.note.setVisible(not sheets)
        for widget in (self.paper, *self._controls):
            widget.setVisible(bool(sheets))
        with QSignalBlocker(self.titles):
            self.titles.clear()
            self.titles.addItems([title for title, _ in sheets])
            self.titles.setCurrentIndex(place)
        self._turn_to(place)

    def _turn_on(self) -> None:
        self.titles.setCurrentIndex(min(self._place + 1, len(self._sheets) - 1))

    def _turn_to(self, place: int) -> None:
        if 0 <= place < len(self._sheets):
            self._place = place
            self.paper.show_sheet(self._sheets[place][1])
