"""The commands that act on the selection."""

from functools import partial

import numpy as np
from PySide6.QtWidgets import QApplication, QInputDialog

from ...model import InputError
from ...model.explode import exploded
from ...model.scheme import to_table
from ...model.scheme.catalogues import catalogue_for
from .display import Isolation
from .entries import read_number
from .operations import bays, components, lifts, structures
from .table import Table
from .view.viewport import Viewport

PASTE_GAP = 4.0  # between a pasted structure and the rest, m


class Editing:
    def __init__(self, viewport: Viewport) -> None:
        self._viewport = viewport
        self._workspace = viewport.workspace
        self._selection, self._document = self._workspace.selection, self._workspace.document

    @property
    def _in_hand(self) -> list[str]:
        return [structure.name for structure in self._selection.in_hand]

    def select_all(self) -> None:
        self._viewport.stage.settle()
        self._selection.set(self._document.parts.named(self._viewport.stage.pickable))

    def select_alike(self) -> None:
        parts = self._document.parts
        alike = np.isin(parts.kinds, parts.kinds[parts.flags(self._selection.components)])
        self._selection.set(parts.named(alike & self._viewport.stage.shown))

    def select_structure(self) -> None:
        self._selection.set(structures=self._in_hand)

    def delete(self) -> None:
        selection = self._selection
        isolation = self._workspace.display.options.isolation

        def change(table: Table) -> None:
            components.drop_edits(table, selection.edits)
            components.delete(table, self._document.assembly, selection.components)
            structures.remove(table, selection.structures)

        if selection.components or selection.structures or selection.edits:
            self._workspace.edit("Delete", change)
        elif isolation and isolation.lift and not self._viewport.hasFocus():
            self.remove_lift(isolation.lift)

    def copy(self) -> None:
        if self._in_hand:
            QApplication.clipboard().setText(structures.copied(self._document.table, self._in_hand))
            self._workspace.hinted.emit(f"Copied {', '.join(self._in_hand)}.")

    def cut(self) -> None:
        self.copy()
        self._workspace.edit("Cut", partial(structures.remove, structures=self._in_hand))

    def paste(self) -> None:
        """Beside what is there already, from where its grip moves it."""
        parts = self._document.parts
        pasted = list[str]()

        def change(table: Table) -> None:
            pasted.extend(structures.paste(table, QApplication.clipboard().text()))
            self._document.parsed(table)
            entries = [structures.kind_and_table(table, name)[1] for name in pasted]
            left = min(x for entry in entries for x, _ in entry.get("wall") or [entry.get("origin", (0, 0))])
            for name in pasted if len(parts) else ():
                structures.shift(table, name, float(np.ceil(parts.ends[:, 0].max() + PASTE_GAP - left)), 0.0)

        if self._workspace.edit("Paste", change):
            self._selection.set(structures=pasted)
            self._viewport.viewpoint.fit()

    @property
    def explodable(self) -> list[str]:
        """The structures in hand that do not list their standards already."""
        kinds = {name: structures.kind_and_table(self._document.table, name)[0] for name in self._in_hand}
        return [name for name, kind in kinds.items() if not structures.has_key(kind, "standards")]

    def explode(self) -> None:
        names = self.explodable

        def change(table: Table) -> None:
            plain = to_table(exploded(self._document.scheme, names))
            table.clear()
            table.update(plain)

        if self._workspace.edit("Explode", change):
            self._selection.set(structures=names)

    def add_lift(self) -> None:
        self._workspace.edit("Add a lift", lambda table: [lifts.add_lift(table, name) for name in self._in_hand])

    def remove_lift(self, lift: int | None = None) -> None:
        isolation = self._workspace.display.options.isolation
        names = [isolation.structure] if lift and isolation else self._in_hand
        self._workspace.edit("Remove a lift", lambda table: [lifts.remove_lift(table, name, lift) for name in names])

    def flip(self) -> None:
        def change(table: Table) -> None:
            for structure in self._selection.in_hand:
                if "wall" in structures.kind_and_table(table, structure.name)[1]:
                    structures.flip(table, structure.name)
                    bays.keep_places(table, structure, self._document.built, flipped=True)

        self._workspace.edit("Change the side", change)

    def change_item(self) -> None:
        parts = [self._document.assembly.by_id[name] for name in self._selection.components]
        alike = [part.id for part in parts if type(part.item) is type(parts[0].item)]
        items = catalogue_for(self._document.scheme).items.values()
        codes = {f"{item.name} ({item.code})": item.code for item in items if type(item) is type(parts[0].item)}
        now = next((place for place, code in enumerate(codes.values()) if code == parts[0].item.code), 0)
        prompt = f"The item for {len(alike)} component{'s' if len(alike) > 1 else ''}:"
        choice, accepted = QInputDialog.getItem(self._viewport, "Change the item", prompt, list(codes), now, False)
        if accepted:
            self._each("Change the item", alike, "change-item", item=codes[choice])

    def add_load(self) -> None:
        prompt = "An unfactored weight at the middle of each selected tube, in kN:"
        text, accepted = QInputDialog.getText(self._viewport, "Add a load", prompt, text="1")
        try:
            if accepted:
                self._each("Add a load", self._selection.components, "add-load", force=read_number(text, "kN"))
        except InputError as error:
            self._workspace.refuse(str(error))

    def _each(self, label: str, names: list[str] | tuple[str, ...], action: str, **keys: object) -> None:
        edit = partial(components.add_edit, action=action, **keys)
        self._workspace.edit(label, lambda table: [edit(table, component=name) for name in names], by_hand=True)

    def isolate(self, what: str) -> None:
        """The "lift" or the "run" of the selected component."""
        part = self._document.assembly.by_id[self._selection.components[0]]
        self._workspace.display.set(isolation=Isolation(part.id.partition("/")[0], **{what: getattr(part, what)}))

    def hide_kinds(self) -> None:
        display = self._workspace.display
        by_id = self._document.assembly.by_id
        display.set(hidden=display.options.hidden | {by_id[name].kind for name in self._selection.components})
        self._selection.set()

    def show_everything(self) -> None:
        self._workspace.display.set(hidden=frozenset(), isolation=None, threshold=0.0)
