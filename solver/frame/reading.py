"""Reads a frame file. docs/frame-file.md describes it."""

import json
from collections.abc import Collection
from difflib import get_close_matches
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from .model import SECTION_KEYS, Floats, Frame, Indices, Joints, Law, LoadCase, PointLoads, Supports
from .validation import check_case, check_frame, law_fault

LARGEST_FILE = 200 * 10**6  # bytes
BASE_KEYS = ("friction", "eccentricity", "moment_limit")
# For each table of a case: what its first column counts, and its other columns.
CASE_TABLES = {
    "node_loads": ("node", ("Fx", "Fy", "Fz", "Mx", "My", "Mz")),
    "beam_loads": ("beam", ("wx", "wy", "wz")),
    "point_loads": ("beam", ("fraction", "Fx", "Fy", "Fz")),
    "offsets": ("node", ("dx", "dy", "dz")),
    "bows": ("beam", ("ex", "ey", "ez")),
    "settlements": ("support", ("dx", "dy", "dz", "rx", "ry", "rz")),
}


class FrameFileError(ValueError):
    """A frame file that cannot be used. The message names the file, the key and the cure."""


def read_frame(path: str | Path) -> tuple[Frame, list[LoadCase]]:
    try:
        with Path(path).open("rb") as stream:
            raw = stream.read(LARGEST_FILE + 1)
        if len(raw) > LARGEST_FILE:
            raise ValueError(f"is over {LARGEST_FILE // 10**6} MB. Divide its cases among several files.")
        # Given bytes, json tells UTF-8, UTF-16 and UTF-32 apart, with or without a byte-order mark.
        return _document(json.loads(raw, object_pairs_hook=_no_repeats))
    except OSError as error:
        fault = f"cannot be read: {error.strerror}. Check the path."
    except UnicodeDecodeError as error:
        line = error.object[: error.start].count(b"\n") + 1
        fault = f"line {line}: this is not Unicode text. Save the file as UTF-8."
    except json.JSONDecodeError as error:
        fault = f"line {error.lineno}, column {error.colno}: {error.msg}. Correct the JSON there."
        if Path(path).suffix.lower() == ".scaffold":
            fault = "is a scheme, not a frame file. Use 'kentledge check', or export it with '--only frame.json'."
    except (RecursionError, OverflowError):
        fault = "holds a number too large, or lists too deep, to be a frame. Check that it is a frame file."
    except ValueError as error:
        fault = str(error)
    raise FrameFileError(f"{path}: {fault}")


def _no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    record = dict(pairs)
    if len(record) < len(pairs):
        keys = [key for key, _ in pairs]
        raise ValueError(f"{max(keys, key=keys.count)}: the key is given twice in one object. Keep one.")
    return record


def _document(document: Any) -> tuple[Frame, list[LoadCase]]:
    _check_keys(document, "the file", ("nodes", "cases"), ("format", "sections", "beams", "joints", "supports"))
    if document.get("format", 1) != 1:
        raise ValueError(f"format: {document['format']!r} is not known. This version reads format 1.")
    beams = _records(document, "beams", ("nodes", "section"), ("hinges", "orientation"))
    joints = _records(document, "joints", ("nodes", "laws"), ("axes",))
    supports = _records(document, "supports", ("node", "laws"), ("axes", *BASE_KEYS))
    laws: dict[Law, int] = {}
    joint_laws, support_laws = _laws(joints, "joints", laws), _laws(supports, "supports", laws)
    held = _whole([[support["node"]] for support in supports], "supports[{}].node", ("node",))[:, 0]
    frame = Frame(
        nodes=_table(_list(document, "nodes"), "nodes[{}]", ("x", "y", "z")),
        beams=_whole([beam["nodes"] for beam in beams], "beams[{}].nodes", ("i", "j")),
        sections=_sections(document.get("sections", {}), beams),
        hinges=_hinges(beams),
        orientation=_optional(beams, "beams", "orientation", [0, 0, 0]),
        laws=tuple(laws),
        joints=Joints(
            _whole([joint["nodes"] for joint in joints], "joints[{}].nodes", ("i", "j")),
            joint_laws,
            _optional(joints, "joints", "axes", np.eye(3).tolist()),
        ),
        supports=Supports(
            held,
            support_laws,
            _optional(supports, "supports", "axes", np.eye(3).tolist()),
            *(_optional(supports, "supports", key, np.nan) for key in BASE_KEYS),
        ),
    )
    check_frame(frame)
    records = _records(document, "cases", ("name",), CASE_TABLES)
    if not records:
        raise ValueError("cases: there are none. Add a case with a name and its loads.")
    return frame, [_case(frame, record, number) for number, record in enumerate(records)]


def _check_keys(record: Any, place: str, required: Collection[str], optional: Collection[str]) -> None:
    if not isinstance(record, dict):
        raise ValueError(f"{place}: this must be an object with the keys {', '.join(required)}.")
    known = [*required, *optional]
    for key in record:
        if key not in known:
            raise ValueError(f"{place}: the key {key!r} is not known. {_suggest(key, known)}")
    for key in required:
        if key not in record:
            raise ValueError(f"{place}: the key {key!r} is missing. Add it.")


def _suggest(word: Any, known: list[str]) -> str:
    close = get_close_matches(str(word), known, n=1)
    return f"Did you mean {close[0]!r}?" if close else f"Use one of: {', '.join(known) or 'none is defined'}."


def _list(record: dict[str, Any], key: str, place: str = "") -> list[Any]:
    items = record.get(key, [])
    if not isinstance(items, list):
        raise ValueError(f"{place}{key}: this must be a list, in square brackets.")
    return items


def _records(document: dict[str, Any], key: str, required: Collection[str], optional: Collection[str]) -> list[Any]:
    records = _list(document, key)
    least = set(required)
    most = {*required, *optional}
    for number, record in enumerate(records):
        if not (isinstance(record, dict) and least <= record.keys() <= most):
            _check_keys(record, f"{key}[{number}]", required, optional)
    return records


def _table(rows: list[Any], place: str, columns: tuple[str, ...]) -> Floats:
    """Rows of numbers. `place` has a gap for the number of a faulty row."""

    def sound(some: list[Any]) -> bool:
        shaped = set(map(type, some)) <= {list} and set(map(len, some)) <= {len(columns)}
        return shaped and set(map(type, chain.from_iterable(some))) <= {int, float}

    if sound(rows):
        table = np.fromiter(chain.from_iterable(rows), float, len(rows) * len(columns)).reshape(-1, len(columns))
        if np.isfinite(table).all():
            return table
    number = next(number for number, row in enumerate(rows) if not (sound([row]) and np.isfinite(row).all()))
    form = f"[{', '.join(columns)}], as numbers" if len(columns) > 1 else "a number"
    raise ValueError(f"{place.format(number)}: this must be {form} without quotes.")


def _whole(rows: list[Any], place: str, columns: tuple[str, ...]) -> Indices:
    table = _table(rows, place, columns)
    broken = ((table != np.floor(table)) | (np.abs(table) > 2**31)).any(axis=1)
    if broken.any():
        raise ValueError(f"{place.format(broken.argmax())}: a node's number is its place in the list, from 0.")
    return table.astype(np.intp)


def _optional(records: list[Any], group: str, key: str, default: Any) -> Floats | None:
    given = {number: record[key] for number, record in enumerate(records) if key in record}
    if not given:
        return None
    shape = np.shape(default)
    values = np.full((len(records), *shape), default, dtype=float)
    for number, value in given.items():
        try:
            array = np.asarray(value)
        except ValueError:
            array = np.asarray(None)
        if array.shape != shape or array.dtype.kind not in "if" or not np.isfinite(array).all():
            form = ("a number", "[x, y, z]", "three rows of [x, y, z]")[len(shape)]
            raise ValueError(f"{group}[{number}].{key}: this must be {form}.")
        values[number] = array
    return values


def _hinges(beams: list[Any]) -> Any:
    hinges = [beam.get("hinges", [False, False]) for beam in beams]
    forms = [[False, False], [True, True], [False, True], [True, False]]
    for number, pair in enumerate(hinges):
        if pair not in forms:
            raise ValueError(f"beams[{number}].hinges: this must be [at i, at j], each true or false.")
    return np.array(hinges, dtype=bool).reshape(-1, 2)


def _sections(sections: Any, beams: list[Any]) -> Floats:
    if not isinstance(sections, dict):
        raise ValueError("sections: this must be an object that holds each section under its name.")
    for name, section in sections.items():
        _check_keys(section, f"sections.{name}", SECTION_KEYS, ())
        for key, value in section.items():
            if type(value) not in (int, float) or not 0 < value < np.inf:
                raise ValueError(f"sections.{name}.{key}: this must be a number above zero, without quotes.")
    places = {name: place for place, name in enumerate(sections)}
    for number, beam in enumerate(beams):
        if not isinstance(name := beam["section"], str) or name not in places:
            raise ValueError(f"beams[{number}].section: {name!r} is not a section. {_suggest(name, list(places))}")
    table = np.array([[section[key] for key in SECTION_KEYS] for section in sections.values()], dtype=float)
    return table.reshape(-1, 6)[[places[beam["section"]] for beam in beams]]


def _laws(records: list[Any], group: str, table: dict[Law, int]) -> Indices:
    """The places in `table` of each record's six laws. New laws are added to it."""
    rows = []
    last = None
    places = []
    for number, record in enumerate(records):
        laws = record["laws"]
        if not rows or laws != last:
            if not isinstance(laws, list) or len(laws) != 6:
                raise ValueError(f"{group}[{number}].laws: this must list six laws: along, then about, x, y and z.")
            last = laws
            places = [_law(law, f"{group}[{number}].laws[{axis}]", table) for axis, law in enumerate(laws)]
        rows.append(places)
    return np.array(rows, dtype=np.intp).reshape(-1, 6)


def _law(given: Any, place: str, table: dict[Law, int]) -> int:
    law: Any = given.lower() if isinstance(given, str) else given
    if isinstance(given, list):
        law = tuple(map(tuple, _table(given, place + "[{}]", ("deformation", "force")).tolist()))
    elif type(given) not in (str, int, float):
        law = json.dumps(given)
    if law not in table and (fault := law_fault(law)):
        raise ValueError(f"{place}: {fault}")
    return table.setdefault(law, len(table))


def _case(frame: Frame, record: dict[str, Any], number: int) -> LoadCase:
    if not isinstance(record["name"], str):
        raise ValueError(f"cases[{number}].name: this must be text, in quotes.")
    counts = {"node": len(frame.nodes), "beam": len(frame.beams), "support": len(frame.supports.nodes)}
    parts: dict[str, Any] = {}
    for key, (noun, columns) in CASE_TABLES.items():
        place = f"cases[{number}].{key}[{{}}]"
        count = counts[noun]
        table = _table(_list(record, key, f"cases[{number}]."), place, (noun, *columns))
        if not len(table):
            continue
        items = table[:, 0]
        if (wrong := (items < 0) | (items >= count) | (items != np.floor(items))).any():
            fault = f"there is no {noun} {items[wrong][0]:g}. They are numbered from 0, and there are {count}."
            raise ValueError(f"{place.format(wrong.argmax())}: {fault}")
        items = items.astype(np.intp)
        if key == "point_loads":
            parts[key] = PointLoads(items, table[:, 1], table[:, 2:])
        else:
            parts[key] = np.column_stack([np.bincount(items, column, count) for column in table[:, 1:].T])
    case = LoadCase(record["name"], **parts)
    check_case(frame, case, number)
    return case
