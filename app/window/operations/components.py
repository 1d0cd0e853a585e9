"""Single edits on components."""

from collections.abc import Collection, Iterable
from typing import Any

from ....model.assembly import Assembly
from ..table import Table
from .structures import put, remove

# These go with the component that they are fixed to.
FITTINGS = ("coupler", "anchor", "base", "sole-board")


def add_edit(table: Table, action: str, **keys: Any) -> None:
    table.setdefault("edit", []).append({"action": action, **keys})


def drop_edits(table: Table, places: Collection[int]) -> None:
    put(table, "edit", [edit for place, edit in enumerate(table.get("edit", ())) if place not in places] or None)


def delete(table: Table, assembly: Assembly, components: Iterable[str]) -> None:
    """Take components away. A structure that would have nothing left goes altogether."""
    chosen = set(components)
    for structure in assembly.structures:
        parts = [part for part in structure.components if part.id in chosen]
        if parts and len(parts) == len(structure.components):
            remove(table, [structure.name])
            continue
        # A coupler may be on a tube of another structure.
        gone = chosen - structure.by_id.keys()
        for part in sorted(parts, key=lambda part: part.kind in FITTINGS):
            if not (part.kind in FITTINGS and gone.intersection(part.joins)):
                gone.add(part.id)
                add_edit(table, "remove", component=part.id)
    # A load on a tube that has gone would only be reported as lost.
    edits = enumerate(table.get("edit", ()))
    drop_edits(table, [place for place, edit in edits if edit["action"] == "add-load" and edit["component"] in chosen])
