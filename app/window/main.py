"""The main window: the one place where the panes are wired together."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QGuiApplication
from PySide6.QtWidgets import QDockWidget, QSizePolicy, QStackedWidget, QTabWidget, QWidget

from .context_menu import pop_up
from .estimating.price_pane import PricePane
from .load_tests import close_load_tests
from .menus import Menus
from .panes.capacity import CapacityPane
from .panes.checks import ChecksPane
from .panes.drawings import DrawingsPane
from .panes.findings import FindingsPane
from .panes.gear import GearPane
from .panes.notices import NoticeBoard
from .panes.outline import OutlinePane
from .panes.properties import SitePane, StructurePane
from .panes.review_bar import ReviewBar
from .panes.start import StartScreen
from .panes.status import StatusBar
from .panes.supports import SupportsPane
from .shell import Shell
from .templates import BLANK
from .theme import DARK, application_icon
from .tool_bars import command_bar, tool_bar
from .tracing import PLANS
from .widgets import column
from .workspace import Notice

Area = Qt.DockWidgetArea
Policy = QSizePolicy.Policy
EXPORT = "Drawings, calculations and gear list"


class MainWindow(Shell):
    def __init__(self, folder: Path) -> None:
        super().__init__(folder)
        self.menus = Menus(self)
        self._make_panes()
        self._make_tool_bars()
        self._wire()
        self.workspace.pricing.open(folder)
        self.setWindowIcon(application_icon())
        self.setAcceptDrops(True)
        self.resize(QSize(1500, 920).boundedTo(QGuiApplication.primaryScreen().availableSize()))
        if isinstance(geometry := self.settings.value("geometry"), QByteArray):
            self.restoreGeometry(geometry)
        self._layout = self.saveState()
        self._arranged = isinstance(layout := self.settings.value("layout"), QByteArray)
        if isinstance(layout, QByteArray):
            self._layout = layout
        self._show_start()

    def _make_panes(self) -> None:
        workspace = self.workspace
        actions = self.menus.actions
        self.start = StartScreen()
        self.notices = NoticeBoard()
        self.outline = OutlinePane(workspace)
        self.structure = StructurePane(workspace, actions["Add a lift"], actions["Remove the top lift"])
        self.site = SitePane(workspace)
        self.checks = ChecksPane(workspace)
        self.findings = FindingsPane(workspace)
        self.supports = SupportsPane(workspace)
        self.gear = GearPane(workspace, actions)
        self.drawings = DrawingsPane(workspace)
        self.price = PricePane(workspace, actions)
        self.capacity = CapacityPane(workspace)
        self.status = StatusBar(workspace)
        self.status.watch(self.exporting.worker, "Exporting")
        self.status.watch(self.tracing.worker, "Reading the plan")
        self.status.watch(self.drawings.worker, "Drawing the sheets")
        self.status.watch(self.studies.worker, "Studying")
        self.status.insertPermanentWidget(1, self.signing)
        self.setStatusBar(self.status)
        self._pages = QStackedWidget()
        self._centre = QWidget()
        self._pages.addWidget(self.start)
        self._pages.addWidget(self.viewport)
        layout = column(self.notices, self._pages, spacing=0)
        layout.setStretch(1, 1)
        self._centre.setLayout(layout)
        self.setCentralWidget(self._centre)
        self.setCorner(Qt.Corner.BottomRightCorner, Area.RightDockWidgetArea)
        self.properties = _tabs({"Scaffold": self.structure, "Site and job": self.site, "Checks": self.checks})
        self.results = _tabs(
            {
                "Findings": self.findings,
                "Comments": self.comments,
                "Changes": self.changes,
                "Leg and tie loads": self.supports,
                "Studies": self.studies,
                "Gear list": self.gear,
                "Price": self.price,
                "Drawings": self.drawings,
                "Tower capacity": self.capacity,
            }
        )
        self.docks = [
            self._dock("Structures", _tabs({"Structures": self.outline}), Area.LeftDockWidgetArea),
            self._dock("Properties", self.properties, Area.RightDockWidgetArea),
            self._dock("Results", self.results, Area.BottomDockWidgetArea),
        ]
        self.menus.panes.addSeparator()
        self.menus.panes.addAction("Restore the usual layout").triggered.connect(self._restore_usual_layout)

    def _dock(self, title: str, content: QWidget, area: Area) -> QDockWidget:
        dock = QDockWidget(title, self)
        dock.setObjectName(title)
        dock.setTitleBarWidget(QWidget())  # its tabs name it
        dock.setWidget(content)
        self.addDockWidget(area, dock)
        self.menus.panes.addAction(dock.toggleViewAction())
        return dock

    def _make_tool_bars(self) -> None:
        self.review = ReviewBar(self.workspace)
        self.top_bar = command_bar(self.menus.actions, self.review, self.menus.actions[EXPORT])
        self.tool_bar = tool_bar(self.toolbox.groups)
        self.addToolBar(Qt.ToolBarArea.TopToolBarArea, self.top_bar)
        self.addToolBar(Qt.ToolBarArea.LeftToolBarArea, self.tool_bar)

    def _wire(self) -> None:
        workspace = self.workspace
        document = self.workspace.document
        workspace.noticed.connect(self.notices.post)
        workspace.selection.changed.connect(self._follow_selection)
        document.replaced.connect(self._show_editor)
        document.changed.connect(self._ask_for_wind)
        document.changed.connect(self._offer_capacity)
        document.file_changed.connect(self._show_title)
        self.start.template_chosen.connect(self.start_from)
        self.start.open.clicked.connect(self.filing.choose_and_open)
        self.start.example_chosen.connect(self.filing.open)
        self.start.recent.chosen.connect(self.filing.open)
        self.viewport.pointed.connect(self.status.show_position)
        self.start_toggled.connect(self.toggle_start)
        self.rates_wanted.connect(self.show_rates)
        self.price_wanted.connect(self.show_price)
        menu = partial(pop_up, self, self.menus.actions)
        self.viewport.menu_wanted.connect(lambda at: menu(self.viewport.mapToGlobal(at), (at.x(), at.y())))
        self.outline.tree.customContextMenuRequested.connect(lambda at: menu(self.outline.tree.mapToGlobal(at)))
        for pane in (self.studies, self.comments, self.changes):
            pane.wanted.connect(partial(self._show_results, pane))
        for source in (self.signing, self.review):
            source.changes_wanted.connect(self.changes.wanted)
        self.status.price.clicked.connect(self.show_price)
        self.results.currentChanged.connect(self._make_room_for_results)
        self.docks[2].toggleViewAction().triggered.connect(self._back_to_the_view)
        for signal in (self.toolbox.taken, self.viewport.viewpoint.switched):
            signal.connect(self._back_to_the_view)
        self._before_results: QByteArray | None = None
        self._wind_asked = False

    def show_price(self) -> None:
        self._show_results(self.price)

    def show_rates(self) -> None:
        self.docks[1].show()
        self.properties.setCurrentWidget(self.site)
        self.site.scroll_to("estimate")

    def toggle_start(self) -> None:
        if self.editing_shown:
            self._show_start()
        elif self.workspace.document.assembly.structures or self.workspace.document.path:
            self._show_editor()

    def _show_start(self) -> None:
        if self.editing_shown:
            self.results.setCurrentIndex(0)
            self._layout = self.saveState()
        self.editing_shown = False
        self.start.recent.list_files(self.filing.recent)
        self._pages.setCurrentWidget(self.start)
        for widget in (*self.docks, self.top_bar, self.tool_bar, self.status):
            widget.hide()
        self.menus.panes.setEnabled(False)
        self.menus.update()
        self._show_title()

    def _show_editor(self) -> None:
        self._wind_asked = False
        if not self.editing_shown:
            self.editing_shown = True
            self._pages.setCurrentWidget(self.viewport)
            self.restoreState(self._layout)
            for widget in (self.top_bar, self.tool_bar, self.status):
                widget.show()
            if not self._arranged:
                self._restore_usual_layout()
        self.properties.setCurrentWidget(self.structure)
        self.menus.panes.setEnabled(True)
        self.menus.update()
        self._show_title()

    def _restore_usual_layout(self) -> None:
        self._arranged = True
        self.results.setCurrentIndex(0)
        for dock in self.docks:
            dock.show()
        em = self.fontMetrics().height()
        self.resizeDocks(self.docks[:2], [11 * em, max(23 * em, self.width() // 5)], Qt.Orientation.Horizontal)
        self.resizeDocks(self.docks[2:], [self.height() // 4], Qt.Orientation.Vertical)

    def _show_results(self, pane: QWidget) -> None:
        self.docks[2].show()
        self.results.setCurrentWidget(pane)

    def _make_room_for_results(self) -> None:
        """The drawings take the place of the view, and a tower's curve or a study takes half of it."""
        if self._before_results:
            self._pages.show()
            self._centre.setSizePolicy(Policy.Preferred, Policy.Preferred)
            self.restoreState(self._before_results)
            self._before_results = None
        pane = self.results.currentWidget()
        if pane is self.drawings:
            self._before_results = self.saveState()
            self._pages.hide()
            self.docks[0].hide()
            self._centre.setSizePolicy(Policy.Preferred, Policy.Maximum)  # only the notices are left in it
        elif pane in (self.capacity, self.price, self.studies):
            self._before_results = self.saveState()
            height = max(self.docks[2].height(), round(0.44 * self.height()))
            self.resizeDocks(self.docks[2:], [height], Qt.Orientation.Vertical)

    def _back_to_the_view(self) -> None:
        if self.results.currentWidget() is self.drawings:
            self.results.setCurrentIndex(0)
            self.viewport.setFocus()

    def _offer_capacity(self) -> None:
        towers = bool(self.workspace.document.towers)
        if not towers and self.results.currentWidget() is self.capacity:
            self.results.setCurrentIndex(0)
        self.results.setTabVisible(self.results.indexOf(self.capacity), towers)

    def _show_title(self) -> None:
        document = self.workspace.document
        named = self.editing_shown or document.modified
        self.setWindowTitle(f"{document.name}{' *' if document.modified else ''} – Kentledge" if named else "Kentledge")

    def _follow_selection(self) -> None:
        selection = self.workspace.selection
        if selection.fresh and (selection.components or selection.finding):
            self.properties.setCurrentWidget(self.checks)
        elif selection.fresh and (selection.structures or self.properties.currentWidget() is self.checks):
            self.properties.setCurrentWidget(self.structure)

    def _ask_for_wind(self) -> None:
        scheme = self.workspace.document.scheme
        if not scheme.structures or scheme.wind.pressure is not None or scheme.wind.speed is not None:
            self.notices.post(Notice("wind"))
        elif not self._wind_asked:
            self._wind_asked = True
            text = "The scaffold cannot pass until the site's wind is given."
            self.notices.post(Notice("wind", text, "note", (("Enter the wind", self._go_to_wind),)))

    def _go_to_wind(self) -> None:
        self.docks[1].show()
        self.properties.setCurrentWidget(self.site)
        self.site.forms["wind"].fields["pressure"].editor.widget.setFocus()

    def dragEnterEvent(self, event: QDragEnterEvent, /) -> None:
        if any(url.toLocalFile().lower().endswith((".scaffold", *PLANS)) for url in event.mimeData().urls()[:1]):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent, /) -> None:
        path = Path(event.mimeData().urls()[0].toLocalFile())
        if path.suffix.lower() not in PLANS:
            self.filing.open(path)
        elif self.editing_shown or self.filing.new(BLANK):
            self.tracing.trace(path)

    def closeEvent(self, event: QCloseEvent, /) -> None:
        if not (close_load_tests(self) and self.exporting.may_close() and self.filing.may_close()):
            event.ignore()
            return
        self.results.setCurrentIndex(0)
        self.settings.setValue("geometry", self.saveGeometry())
        self.settings.setValue("dark", self.workspace.theme is DARK)
        if self._arranged:
            self.settings.setValue("layout", self.saveState() if self.editing_shown else self._layout)
        self.settings.sync()
        for closable in (self.filing.autosave, self.workspace.checker, *self.status.workers):
            closable.close()
        self.viewport.canvas.close()  # VTK must let go of its OpenGL context before Qt destroys it


def _tabs(panes: dict[str, QWidget]) -> QTabWidget:
    tabs = QTabWidget(usesScrollButtons=False)
    for title, pane in panes.items():
        tabs.addTab(pane, title)
    return tabs
