"""Seeded schemes drawn from the schema itself, so that a new key is covered at once, and seeded damage to files."""

import contextlib
import copy
import re
from types import NoneType, UnionType
from typing import Annotated, Literal, Union, get_args, get_origin

from kentledge.model.messages import tables_in
from kentledge.model.scheme import Scheme
from pydantic import BaseModel, ValidationError

LETTERS = "abc XYZ 019 é–ß主🏗 \"'\\#=[]{},.\n\t\r\x1b\x7f"
# They name other files, or items of the catalogue.
LEFT_OUT = {"format", "catalogue", "catalogue_files", "stock_lengths", "logo"}


def every_key(table=Scheme, path=()):
    """The path and the field of each key that a file may hold."""
    for name, field in table.model_fields.items():
        if not field.exclude:
            yield (*path, name), table, field
            for inner in tables_in(field.annotation):
                yield from every_key(inner, (*path, name))


def _bound(constraints, names, default):
    flat = [inner for each in constraints for inner in getattr(each, "metadata", [each])]
    return next((getattr(each, name) for each in flat for name in names if hasattr(each, name)), default)


def _value(rng, kind, constraints=()):
    origin, arguments = get_origin(kind), get_args(kind)
    if origin is Annotated:
        return _value(rng, arguments[0], (*constraints, *arguments[1:]))
    if origin in (Union, UnionType):
        return _value(rng, rng.choice([each for each in arguments if each is not NoneType]), constraints)
    if origin is Literal:
        return rng.choice(arguments)
    if origin is tuple:
        count = _bound(constraints, ["min_length"], 1) + rng.randrange(3)
        return [_value(rng, each) for each in (arguments[:1] * count if arguments[-1] is ... else arguments)]
    if isinstance(kind, type) and issubclass(kind, BaseModel):
        return random_table(rng, kind)
    if kind in (int, float):
        low = _bound(constraints, ["ge", "gt"], 0)
        high = _bound(constraints, ["le", "lt"], low + 4)
        low, high = (100, 120) if high > 1e6 else (low, high)
        return rng.randint(low, high) if kind is int else rng.choice([rng.uniform(low, high)] * 3 + [low, high])
    return rng.random() < 0.5 if kind is bool else "".join(rng.choices(LETTERS, k=rng.randrange(1, 9)))


def _is_valid(model, table):
    with contextlib.suppress(ValidationError):
        return bool(model.model_validate(table))


def random_table(rng, model=Scheme):
    """The required keys, then about half of the others, each kept if the table is still valid."""
    fields = {name: field for name, field in model.model_fields.items() if not (field.exclude or name in LEFT_OUT)}
    table = {}
    for _ in range(200):
        table = {name: _value(rng, f.annotation, f.metadata) for name, f in fields.items() if f.is_required()}
        if _is_valid(model, table):
            break
    for name, field in fields.items():
        if name not in table and rng.random() < 0.5:
            more = table | {name: _value(rng, field.annotation, field.metadata)}
            table = more if _is_valid(model, more) else table
    return table


ODD_VALUES = [0, -1, 1, 2, 7, 0.5, 1e-9, 1e-300, 999, 1e9, 1e300, 10**30, float("nan"), float("-inf"), True, "", "x"]
ODD_VALUES += [[], [[]], [0], [1, 2], [[0, 0], [0, 0]], {}, {"a": 1}, [{}]]


def _places(value):
    for step, inner in value.items() if isinstance(value, dict) else enumerate(value):
        yield value, step
        if isinstance(inner, dict | list):
            yield from _places(inner)


def with_a_wrong_value(rng, document):
    document = copy.deepcopy(document)
    places = list(_places(document))
    holder, step = rng.choice(places)
    way, old = rng.randrange(5), holder[step]
    if way == 0:
        del holder[step]
    elif way == 1:
        other, there = rng.choice(places)
        holder[step] = copy.deepcopy(other[there])
    elif way == 2 and type(old) in (int, float):
        holder[step] = old * rng.choice([-1, 0.001, 0.3, 0.9, 1.1, 3, 1000])
    else:
        holder[step] = copy.deepcopy(rng.choice(ODD_VALUES))
    return document


def with_wrong_bytes(rng, content):
    start = rng.randrange(len(content))
    end = start + rng.choice([0, 1, 1, 5, 40])
    words = re.findall(rb"\w+|\W", content)
    insertion = rng.choice([b"", bytes([rng.randrange(256)]), rng.choice(words), content[start:end] * 2])
    return content[:start] if rng.random() < 0.05 else content[:start] + insertion + content[end:]
