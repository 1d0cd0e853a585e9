"""Turns the schema's complaints into sentences that name the key, what it allows, and the cure."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from .errors import suggest
from .toml_text import DECIMAL_COMMA, Location

MOST_FAULTS = 20
_BOUNDS = {"ge": "at least", "gt": "more than", "le": "at most", "lt": "less than"}
_IN_THOUSANDS = {
    "m": "Is that in millimetres? Lengths are in m.",
    "kN": "Is that in newtons or kilograms? Forces are in kN.",
    "kN/m²": "Is that in N/m² or kg/m²? Pressures are in kN/m².",
}
_KINDS = {
    "int": "a whole number",
    "float": "a number",
    "finite": "a finite number",
    "bool": "true or false",
    "string": "text in quotation marks",
    "tuple": "a list in square brackets",
}


def nested(annotation: Any) -> Iterator[Any]:
    """A type and all that it is made of."""
    yield annotation
    for argument in get_args(annotation):
        yield from nested(argument)


def tables_in(annotation: Any) -> list[type[BaseModel]]:
    return [each for each in nested(annotation) if isinstance(each, type) and issubclass(each, BaseModel)]


def unit_of(field: FieldInfo | None) -> str:
    extra = field and field.json_schema_extra
    return str(extra.get("unit", "")) if isinstance(extra, dict) else ""


def place(location: Sequence[str | int]) -> str:
    return "".join(f"[{step + 1}]" if isinstance(step, int) else f".{step[:60]}" for step in location).lstrip(".")


def _follow(root: type[BaseModel], steps: Sequence[str | int]) -> tuple[Location, FieldInfo | None, set[str]]:
    """The location as the file has it, the last known key on the way, and the keys that may stand at its last step."""
    tables, location, field, known = [root], [], None, set()
    for step in steps:
        # Of several kinds of table in one list, the schema names the kind that it tried.
        if len(tables) > 1 and isinstance(step, str):
            tagged = [t for t in tables if any(get_args(f.annotation) == (step,) for f in t.model_fields.values())]
            if tagged:
                tables = tagged
                continue
        location.append(step)
        if isinstance(step, str):
            known = {name for table in tables for name, each in table.model_fields.items() if not each.exclude}
            if found := next((table.model_fields[step] for table in tables if step in table.model_fields), None):
                field, tables = found, tables_in(found.annotation)
    return tuple(location), field, known


def _bounds(constraints: Iterable[Any]) -> dict[str, float]:
    return {name: getattr(each, name) for each in constraints for name in _BOUNDS if hasattr(each, name)}


def _allowed(field: FieldInfo | None, broken: dict[str, Any]) -> str:
    """The whole range of which the bound that was broken is one end."""
    fields = [field, *(each for each in nested(field.annotation) if isinstance(each, FieldInfo))] if field else []
    ranges = (_bounds(each.metadata) for each in fields)
    bounds = next((each for each in ranges if broken.items() <= each.items()), broken)
    if bounds.keys() == {"ge", "le"}:
        words = f"from {bounds['ge']:.10g} to {bounds['le']:.10g}"
    else:
        words = " and ".join(f"{word} {bounds[name]:.10g}" for name, word in _BOUNDS.items() if name in bounds)
    return f"{words} {unit_of(field)}".strip()


def _shown(value: Any) -> str:
    text = "a table" if isinstance(value, dict) else repr(value) if isinstance(value, str) else str(value)
    return text.lower() if isinstance(value, bool) else text[:60]


def _hint(value: Any, field: FieldInfo | None, context: dict[str, Any]) -> str:
    if isinstance(value, str):
        return DECIMAL_COMMA if re.fullmatch(r"\s*-?\d+,\d+\s*", value) else ""
    greatest = context.get("le")
    if greatest is None or not isinstance(value, int | float):
        return ""
    if greatest == 1 and not unit_of(field) and value <= 100:
        return "Is that a percentage? Give it as a share of 1."
    return _IN_THOUSANDS.get(unit_of(field), "") if value >= 10 * greatest else ""


def _unknown(root: type[BaseModel], name: str, known: set[str]) -> str:
    """In TOML a key belongs to the last heading above it, so one that is typed at the end is often misplaced."""
    cure = suggest(name, known)
    if cure.startswith("Use one of"):
        if (field := root.model_fields.get(name)) and not (field.exclude or tables_in(field.annotation)):
            cure = "It belongs before the first table."
        for heading, field in root.model_fields.items():
            if (
                tables_in(field.annotation) == [field.annotation]
                and name in tables_in(field.annotation)[0].model_fields
            ):
                cure = f"It belongs under [{heading}]."
    return f"unknown key. {cure}"


def _sentence(problem: ErrorDetails, field: FieldInfo | None) -> str:
    kind, value, context = problem["type"], problem["input"], problem.get("ctx", {})
    if kind == "missing":
        return "is missing. Add it."
    if kind.startswith("union_tag"):
        if "tag" not in context:
            return f"{context['discriminator']} is missing. Add it."
        tags = context["expected_tags"].replace("'", "").split(", ")
        return f"{context['discriminator']} cannot be '{context['tag'][:60]}'. {suggest(context['tag'], tags)}"
    if kind == "value_error":
        return problem["msg"].removeprefix("Value error, ") + "."
    if kind == "tuple_type" and isinstance(value, dict) and field and tables_in(field.annotation):
        heading = ".".join(step for step in problem["loc"] if isinstance(step, str))
        return f"is a list of tables. Write [[{heading}]], with two brackets."
    if kind in ("model_type", "model_attributes_type", "dict_type"):
        return "must be a table of keys and values."
    if kind in ("too_short", "too_long"):
        bound = f"least {context['min_length']}" if kind == "too_short" else f"most {context['max_length']}"
        entries = "entry" if bound.endswith(" 1") else "entries"
        comma = f" {DECIMAL_COMMA}" * (kind == "too_long" and context["max_length"] <= 3)
        return f"must have at {bound} {entries}, but has {context['actual_length']}.{comma}"
    if context and context.keys() <= _BOUNDS.keys():
        rule = f"must be {_allowed(field, context)}"
    elif kind.partition("_")[0] in _KINDS and not context:
        rule = f"must be {_KINDS[kind.partition('_')[0]]}"
    else:
        rule = re.sub(r"^\w+ should", "must", problem["msg"])
    return f"{rule}, but is {_shown(value)}. {_hint(value, field, context)}".strip()


def faults(root: type[BaseModel], error: ValidationError) -> Iterator[tuple[Location, str]]:
    """Where each fault is, and a line that explains it. Places in a list count from 1."""
    problems = error.errors(include_url=False)
    # A list whose items were refused is also reported as too short, which would mislead.
    parents = {problem["loc"][:depth] for problem in problems for depth in range(len(problem["loc"]))}
    problems = [each for each in problems if not (each["type"] == "too_short" and each["loc"] in parents)]
    for problem in problems[:MOST_FAULTS]:
        location, field, known = _follow(root, problem["loc"])
        is_unknown = problem["type"] == "extra_forbidden"
        sentence = _unknown(root, str(location[-1]), known) if is_unknown else _sentence(problem, field)
        yield location, ": ".join(filter(None, (place(location), sentence)))
    if len(problems) > MOST_FAULTS:
        yield (), f"has {len(problems) - MOST_FAULTS:,} more faults. Correct these first."


def explain(root: type[BaseModel], error: ValidationError) -> list[str]:
    return [line for _, line in faults(root, error)]
