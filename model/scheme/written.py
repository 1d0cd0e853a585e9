"""A key and its value as they are printed."""

from typing import Any

from pydantic import BaseModel
from pydantic.fields import FieldInfo


def title_of(name: str, field: FieldInfo) -> str:
    return field.title or name.replace("_", " ").capitalize()


def written(value: Any) -> str:
    if isinstance(value, BaseModel):
        return written({name: each for name, each in value if each not in (None, ())})
    if isinstance(value, dict):
        return "; ".join(f"{name} {written(each)}" for name, each in value.items())
    if isinstance(value, tuple | list):
        nested = (tuple, list, dict, BaseModel)
        return (
            ", ".join(f"({written(each)})" if isinstance(each, nested) else written(each) for each in value) or "none"
        )
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "not given" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value)
