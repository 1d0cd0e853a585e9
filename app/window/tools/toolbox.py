"""The tools, their buttons, and which one is in use."""

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction, QActionGroup

from ....model.structures import KINDS
from ..operations.grids import has_footprint
from ..operations.structures import has_key
from ..templates import templates_of, usual_keys
from ..theme import icon
from ..view.viewport import Viewport
from ..widgets import tip
from .bay import BayTool
from .bay_actions import ACTIONS
from .members import EraseTool, MeasureTool, TieTool, TubeTool
from .place import PlaceTool
from .rectangle import RectangleTool
from .select import SelectTool
from .slab import SlabTool
from .tool import Tool
from .wall import PickWallTool, WallTool


def _placing_tools(viewport: Viewport) -> list[Tool]:
    kinds = [name for name, kind in KINDS.items() if has_key(name, "origin") and templates_of(kind)]
    return [(RectangleTool if has_footprint(usual_keys(kind)) else PlaceTool)(viewport, kind) for kind in kinds]


class Toolbox(QObject):
    taken = Signal()

    def __init__(self, viewport: Viewport) -> None:
        super().__init__(viewport)
        self._viewport = viewport
        self.select = SelectTool(viewport)
        groups: list[list[Tool]] = [
            [self.select],
            [
                WallTool(viewport),
                PickWallTool(viewport),
                *_placing_tools(viewport),
                SlabTool(viewport),
            ],
            [BayTool(viewport, action) for action in ACTIONS],
            [TieTool(viewport), TubeTool(viewport), EraseTool(viewport), MeasureTool(viewport)],
        ]
        self._group = QActionGroup(self)
        self._group.setExclusionPolicy(QActionGroup.ExclusionPolicy.ExclusiveOptional)
        self.tools = {tool.title: tool for group in groups for tool in group}
        self.actions = {title: self._action(tool) for title, tool in self.tools.items()}
        self.groups = [[self.actions[tool.title] for tool in group] for group in groups]
        viewport.tool_finished.connect(self.put_down)
        viewport.workspace.document.replaced.connect(self.put_down)
        viewport.workspace.document.changed.connect(
            lambda: not viewport.tool or viewport.tool.usable or self.put_down()
        )

    def take(self, tool: Tool) -> None:
        viewport = self._viewport
        if viewport.tool:
            viewport.tool.cancel()
            viewport.tool.leave()
        viewport.tool = tool
        self.taken.emit()
        for title, action in self.actions.items():
            action.setChecked(title == tool.title)
        viewport.surface.setCursor(tool.cursor)
        viewport.setFocus()
        viewport.workspace.hinted.emit(tool.hint)
        tool.begin()
        viewport.surface.update()

    def put_down(self) -> None:
        self.take(self.select)

    def escape(self) -> None:
        """Each press backs out one step: the gesture, the tool, the selection, the isolation."""
        tool, workspace = self._viewport.tool, self._viewport.workspace
        selection = workspace.selection
        if tool and tool.cancel():
            self._viewport.surface.update()
        elif tool is not self.select:
            self.put_down()
        elif selection.components or selection.structures or selection.finding or selection.edits:
            selection.set()
        else:
            workspace.display.set(isolation=None)

    def _action(self, tool: Tool) -> QAction:
        action = QAction(icon(tool.icon), tool.title, self._group, checkable=True)
        action.setShortcut(tool.shortcut)
        action.setToolTip(tip(f"{tool.title} ({tool.shortcut})\n{tool.hint}" if tool.shortcut else tool.hint))
        action.triggered.connect(lambda: self.take(tool))
        return action
