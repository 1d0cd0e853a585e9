"""Values as people type them: "2,1", "2100 mm", "5 × 2", "1-4, 7"."""

import contextlib
import re
import types
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from ...model import InputError

UNITS = {
    "m": {"m": 1.0, "mm": 0.001, "cm": 0.01, "ft": 0.3048, "'": 0.3048, "in": 0.0254, '"': 0.0254},
    "km": {"km": 1.0, "m": 0.001},
    "kN": {"kn": 1.0, "n": 0.001},
    "kg": {"kg": 1.0, "t": 1000.0},
    "kN/m²": {"kn/m2": 1.0, "kpa": 1.0, "n/m2": 0.001, "pa": 0.001},
    "m/s": {"m/s": 1.0, "km/h": 1 / 3.6, "mph": 0.44704},
    "°": {"°": 1.0, "deg": 1.0},
}
LONGEST_LIST = 2000
_QUANTITY = re.compile(r"([-+]?(?:\d+[.,]?\d*|[.,]\d+))\s*([^\d\s.,].*)?")
_LIMITS = {"ge": "at least", "gt": "over", "le": "at most", "lt": "under"}


@dataclass(frozen=True)
class Shape:
    """What a key may hold, read from its annotation."""

    kind: Literal["number", "count", "switch", "choice", "text", "list", "table", "either"]
    optional: bool = False
    items: tuple["Shape", ...] = ()  # of a list (the last repeats), or the alternatives of "either"
    choices: tuple[Any, ...] = ()
    table: type[BaseModel] | None = None
    limits: dict[str, float] = field(default_factory=dict)

    @property
    def is_a_number(self) -> bool:
        return self.kind in ("number", "count") or (
            self.kind == "either" and all(each.is_a_number for each in self.items)
        )

    @property
    def tables(self) -> list[type[BaseModel]]:
        """The sorts of table that it, or its list, may hold."""
        return [self.table] if self.table else [table for each in self.items for table in each.tables]

    @property
    def stated_limits(self) -> str:
        limits = self.limits or (self.items[0].limits if self.items else {})
        return " and ".join(f"{_LIMITS[name]} {value:g}" for name, value in limits.items() if abs(value) < 1e7)


def shape_of(annotation: Any, metadata: Any = ()) -> Shape | None:
    """None for what a form cannot edit."""
    origin = get_origin(annotation)
    arguments = get_args(annotation)
    if origin is Annotated:
        inner = [rule for extra in arguments[1:] for rule in getattr(extra, "metadata", (extra,))]
        return shape_of(arguments[0], (*metadata, *inner))
    if origin in (Union, types.UnionType):
        known = [shape for each in arguments if each is not type(None) and (shape := shape_of(each, metadata))]
        shape = known[0] if len(known) == 1 else Shape("either", items=tuple(known))
        return replace(shape, optional=type(None) in arguments) if known else None
    if origin is Literal:
        return Shape("choice", choices=arguments)
    if origin is tuple:
        items = tuple(filter(None, (shape_of(each) for each in arguments if each is not ...)))
        return Shape("list", items=items) if items else None
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return Shape("table", table=annotation)
    limits = {name: getattr(rule, name) for rule in metadata for name in _LIMITS if hasattr(rule, name)}
    plain: dict[Any, Shape] = {bool: Shape("switch"), str: Shape("text"), int: Shape("count"), float: Shape("number")}
    return replace(plain[annotation], limits=limits) if annotation in plain else None


def unit_of(info: FieldInfo) -> str:
    return str(info.json_schema_extra.get("unit", "")) if isinstance(info.json_schema_extra, dict) else ""


def read_number(text: str, unit: str = "") -> float:
    match = _QUANTITY.fullmatch(text.strip().replace("−", "-"))
    if not match:
        raise InputError(f"'{text.strip()}' is not a number.")
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", match[1]):
        whole = match[1].replace(",", "")
        fraction = write(float(match[1].replace(",", ".")))
        raise InputError(f"'{match[1]}' could be {whole} or {fraction}. Type the one that you mean.")
    value = float(match[1].replace(",", "."))
    typed = (match[2] or "").lower().replace("²", "2").replace(" ", "")
    factors = UNITS.get(unit, {unit.lower(): 1.0})
    if typed and typed not in factors:
        raise InputError(
            f"'{match[2]}' is not a unit for this. " + (f"Give it in {unit}." if unit else "Give a number.")
        )
    return round(value * factors.get(typed, 1.0), 9)


def _words(text: str, *, decimal_comma: bool) -> list[str]:
    text = re.sub(r"\s*[x×*]\s*(?=[-\d.])", "×", text.strip("[]() "))
    text = re.sub(r"(?<=\d)\s*(?:[-–]|to)\s*(?=\d)", "–", text) if not decimal_comma else text
    words = re.split(r"\s*;\s*|,\s+|\s+(?=[-+\d.])", text)
    # One comma in a word with no point is a decimal comma. Any other divides values.
    decimal = [decimal_comma and word.count(",") == 1 and "." not in word for word in words]
    pieces = (
        piece for word, whole in zip(words, decimal, strict=True) for piece in ([word] if whole else word.split(","))
    )
    return [piece.strip() for piece in pieces if piece.strip()]


def _read_list(text: str, shape: Shape, unit: str) -> list[Any]:
    item = shape.items[-1]
    if item.kind in ("list", "text") or (item.kind == "either" and not item.is_a_number):
        groups = [group.strip() for group in text.split(";") if group.strip()]
        # A point needs two numbers, so a lone comma in it divides them.
        return [
            read(group if " " in group or item.kind != "list" else group.replace(",", ", "), item, unit)
            for group in groups
        ]
    words: list[str] = []
    for word in _words(text, decimal_comma=any(each.kind != "count" for each in shape.items)):
        if repeated := re.fullmatch(r"(\d+)×(.+)", word):
            words += [repeated[2]] * min(int(repeated[1]), LONGEST_LIST + 1)
        elif (span := re.fullmatch(r"(\d+)–(\d+)", word)) and int(span[1]) <= int(span[2]):
            words += map(str, range(int(span[1]), int(span[2]) + 1)[: LONGEST_LIST + 1])
        else:
            words.append(word)
    if len(words) > LONGEST_LIST:
        raise InputError(f"A list can hold at most {LONGEST_LIST} values.")
    return [read(word, shape.items[min(place, len(shape.items) - 1)], unit) for place, word in enumerate(words)]


def _read_either(text: str, shape: Shape, unit: str) -> Any:
    """Any text could be a name, so that is tried last. A lone number is a name sooner than a point."""
    *others, last = sorted(shape.items, key=lambda alternative: alternative.kind == "text")
    for alternative in others:
        # A point needs two numbers, so a lone comma in it divides them.
        point = alternative.kind == "list" and last.kind == "text"
        with contextlib.suppress(InputError):
            value = read(text.replace(",", ", ") if point and " " not in text else text, alternative, unit)
            if not point or len(value) > 1:
                return value
    return read(text, last, unit)


def read(text: str, shape: Shape, unit: str = "") -> Any:
    """The plain value that the text stands for. Raises InputError."""
    if shape.kind == "list":
        return [] if text.strip().lower() == "none" else _read_list(text, shape, unit)
    if shape.kind == "either":
        return _read_either(text, shape, unit)
    if shape.kind in ("switch", "choice"):
        known = {write(choice).lower(): choice for choice in shape.choices or (True, False)}
        if text.strip().lower() not in known:
            raise InputError(f"Use one of: {', '.join(known)}.")
        return known[text.strip().lower()]
    if shape.kind not in ("number", "count"):
        return text.strip()
    value = read_number(text, unit)
    if shape.kind == "count" and not value.is_integer():
        raise InputError("It must be a whole number.")
    inside = {"ge": value.__ge__, "gt": value.__gt__, "le": value.__le__, "lt": value.__lt__}
    if shape.stated_limits and not all(inside[name](limit) for name, limit in shape.limits.items()):
        cure = f" For millimetres, type {write(value)} mm." if unit == "m" and value >= 100 else ""
        raise InputError(f"It must be {shape.stated_limits} {unit}".strip() + f", but is {write(value)}.{cure}")
    return int(value) if shape.kind == "count" else value


def write(value: Any) -> str:
    """The text that `read` takes back."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value + 0.0:.9f}".rstrip("0").rstrip(".")
    if not isinstance(value, list | tuple):
        return "" if value is None else str(value)
    if not value:
        return "none"
    if any(isinstance(each, str | list | tuple) for each in value):
        return "; ".join(each if isinstance(each, str) else ", ".join(map(write, each)) or "none" for each in value)
    runs = [(write(each), len(list(same))) for each, same in groupby(value)]
    return ", ".join(f"{count} × {text}" if count > 2 else ", ".join([text] * count) for text, count in runs)
