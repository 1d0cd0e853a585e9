"""Adding, renaming, moving, copying and removing whole structures. Their single edits go with them."""

import copy
import tomllib
from collections.abc import Iterable, Sequence
from itertools import count
from typing import Any

import shapely
import tomlkit

from ....model import InputError
from ....model.assembly import PlanPoint
from ....model.scheme import FORMAT
from ....model.scheme.edits import PLACE_KEYS
from ....model.structures import KINDS
from ..table import Table


def tidy(values: Iterable[float]) -> list[float]:
    """To a tenth of a millimetre, so that the file stays readable."""
    return [round(float(value), 4) + 0.0 for value in values]


def _name(kind: str, entry: Table) -> str:
    return entry.get("name", KINDS[kind].keys.model_fields["name"].default)


def has_key(kind: str, key: str) -> bool:
    return key in KINDS[kind].keys.model_fields


def kind_with(key: str) -> str:
    """The first kind of structure that has the key."""
    return next(kind for kind in KINDS if has_key(kind, key))


def names(table: Table) -> list[str]:
    return [_name(kind, entry) for kind in KINDS for entry in table.get(kind, ())]


def kind_and_table(table: Table, name: str) -> tuple[str, Table]:
    return next((kind, entry) for kind in KINDS for entry in table.get(kind, ()) if _name(kind, entry) == name)


def changed_structures(before: Table, after: Table) -> set[str]:
    """Those that are in both, with different keys."""
    was = {(kind, _name(kind, entry)): entry for kind in KINDS for entry in before.get(kind, ())}
    now = ((kind, _name(kind, entry), entry) for kind in KINDS for entry in after.get(kind, ()))
    return {name for kind, name, entry in now if was.get((kind, name), entry) != entry}


def _owner(edit: Table) -> str:
    return edit.get("structure") or edit.get("component", "").partition("/")[0]


def _edits_of(table: Table, name: str) -> list[Table]:
    return [edit for edit in table.get("edit", ()) if _owner(edit) == name]


def _reassign(edits: Iterable[Table], name: str) -> None:
    for edit in edits:
        if edit.get("structure"):
            edit["structure"] = name
        if edit.get("component"):
            edit["component"] = f"{name}/{edit['component'].partition('/')[2]}"


def _rename_nodes(edits: Iterable[Table], names: dict[str, str]) -> None:
    """Where an edit names the nodes of another structure."""

    def renamed(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: renamed(each) for key, each in value.items()}
        if isinstance(value, str) and value.count("/") > 1:
            owner, _, node = value.partition("/")
            return f"{names.get(owner, owner)}/{node}"
        return value

    for edit in edits:
        edit.update({key: renamed(edit[key]) for key in PLACE_KEYS if key in edit})


def put(entry: Table, key: str, value: Any) -> None:
    """Set a key, or return it to its default with None."""
    if value is None:
        entry.pop(key, None)
    else:
        entry[key] = value


def set_key(table: Table, structures: Sequence[str], key: str, value: Any) -> None:
    for name, (kind, entry) in [(name, kind_and_table(table, name)) for name in structures]:
        followers = [each for each in (*table.get("edit", ()), *table.get("comment", ())) if _owner(each) == name]
        put(entry, key, value)
        _reassign(followers, _name(kind, entry))
        _rename_nodes(table.get("edit", ()), {name: _name(kind, entry)})


def free_name(table: Table, wanted: str) -> str:
    taken = names(table)
    stem = wanted.rstrip("0123456789").strip() or wanted
    return wanted if wanted not in taken else next(f"{stem} {n}" for n in count(2) if f"{stem} {n}" not in taken)


def add(table: Table, kind: str, keys: Table) -> str:
    """Add a structure, and give its name."""
    entry = {"name": free_name(table, _name(kind, keys))} | {key: keys[key] for key in keys if key != "name"}
    table.setdefault(kind, []).append(entry)
    return entry["name"]


def wall_through(corners: Sequence[PlanPoint]) -> list[list[float]]:
    """An outline that closes is turned anticlockwise, which puts the scaffold outside it."""
    wall = [tidy(corner) for corner in corners]
    closed = len(wall) > 3 and wall[0] == wall[-1]
    return wall[::-1] if closed and not shapely.LinearRing(wall).is_ccw else wall


def remove(table: Table, structures: Iterable[str]) -> None:
    for name in structures:
        kind, entry = kind_and_table(table, name)
        put(table, kind, [other for other in table[kind] if other is not entry] or None)
        put(table, "edit", [edit for edit in table.get("edit", ()) if _owner(edit) != name] or None)


def shift(table: Table, name: str, dx: float, dy: float) -> None:
    def moved(point: Sequence[float]) -> list[float]:
        return tidy((point[0] + dx, point[1] + dy, *point[2:]))

    _, entry = kind_and_table(table, name)
    if "wall" in entry:
        entry["wall"] = [moved(corner) for corner in entry["wall"]]
    else:
        entry["origin"] = moved(entry.get("origin", (0.0, 0.0)))
    for edit in _edits_of(table, name):
        edit.update({key: moved(edit[key]) for key in PLACE_KEYS if isinstance(edit.get(key), list)})


def move_corner(table: Table, name: str, corner: int, to: PlanPoint) -> None:
    entry = kind_and_table(table, name)[1]
    entry["wall"] = [tidy(to) if point == entry["wall"][corner] else point for point in entry["wall"]]
    # Bays that were set one by one would no longer fit the runs that change, or the corners at their far ends.
    count = len(entry["wall"]) - 1
    for run in range(corner - 2, corner + 2) if entry.get("bays") else ():
        if 0 <= run < count or entry["wall"][0] == entry["wall"][-1]:
            entry["bays"][run % count] = []
    put(entry, "bays", entry["bays"] if any(entry.get("bays", ())) else None)


def flip(table: Table, name: str) -> None:
    """Put the scaffold on the other side of its wall."""
    entry = kind_and_table(table, name)[1]
    length = shapely.LineString(entry["wall"]).length
    for key in ("wall", "run_lifts", "run_wall_heights", "ground"):
        entry.get(key, []).reverse()
    for point in entry.get("ground", ()):
        point[0] = round(max(length - point[0], 0.0), 4)
    for opening in entry.get("openings", ()):
        opening["start"], opening["end"] = tidy((max(length - opening["end"], 0.0), length - opening["start"]))
    put(entry, "bays", None)


def copied(table: Table, structures: Iterable[str]) -> str:
    """The structures as a scheme file's text, for the clipboard."""
    kept = copy.deepcopy({key: table[key] for key in (*KINDS, "edit") if key in table})
    remove(kept, set(names(kept)) - set(structures))
    return tomlkit.dumps({"format": FORMAT} | kept)


def paste(table: Table, text: str) -> list[str]:
    """Add the structures that the text holds, under names that are free."""
    try:
        theirs = tomllib.loads(text)
        found = [(name, *kind_and_table(theirs, name), _edits_of(theirs, name)) for name in names(theirs)]
    except (tomllib.TOMLDecodeError, AttributeError, TypeError):
        found = []
    if not found or not all(isinstance(name, str) for name, *_ in found):
        raise InputError("The clipboard holds no structure. Select one and copy it first.")
    for name, kind, entry, edits in found:
        entry["name"] = free_name(table, name)
        _reassign(edits, entry["name"])
        table.setdefault(kind, []).append(entry)
        put(table, "edit", [*table.get("edit", ()), *edits] or None)
    renamed = {name: entry["name"] for name, _, entry, _ in found}
    _rename_nodes((edit for *_, edits in found for edit in edits), renamed)
    return [entry["name"] for _, _, entry, _ in found]
