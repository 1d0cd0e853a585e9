"""The menu of a right click, with what applies to the selection and to the place that was clicked."""

from collections.abc import Mapping

from PySide6.QtCore import QPoint
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from ...render.scene.camera import Pixel
from .shell import Shell
from .theme import icon
from .tools.bay import BayTool
from .widgets import fill


def _bay_menu(window: Shell, parent: QMenu, pixel: Pixel | None) -> list[QMenu]:
    """What the bay tools would do if they were clicked at this pixel of the view."""
    menu = QMenu(parent)
    for tool in window.toolbox.tools.values():
        if pixel and isinstance(tool, BayTool) and (place := tool.aim(pixel)):
            menu.setTitle(f"Bay {place.number}")
            menu.addAction(icon(tool.icon), tool.title).triggered.connect(lambda _=False, tool=tool: tool.click())
    return [] if menu.isEmpty() else [menu]


def pop_up(window: Shell, actions: Mapping[str, QAction], at: QPoint, pixel: Pixel | None = None) -> None:
    def named(*titles: str) -> list[QAction]:
        return [action for title in titles if (action := actions[title]).isEnabled()]

    selection = window.workspace.selection
    menu = QMenu(window)
    selected = selection.components or selection.structures or selection.edits
    fill(
        menu,
        named("Delete", "Change the item", "Add a load", "Add a comment") if selected else [],
        named("Select all of this kind", "Select the structure") if selection.components else [],
        named("Isolate this lift", "Isolate this run", "Hide this kind", "Show everything"),
        _bay_menu(window, menu, pixel),
        named("Add a lift", "Remove the top lift", "Put on the other side of the wall"),
        named("Copy the structure", "Paste", "Explode the structure"),
        named("Zoom to fit", *(["Zoom to the selection"] if selected else [])),
    )
    menu.aboutToHide.connect(menu.deleteLater)
    menu.popup(at)
