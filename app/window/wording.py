"""Refusals are written for someone who is reading the file. Here its keys become the titles that the forms show."""

import re
from typing import Any, get_args

from ...model.scheme import Scheme

_PATH = re.compile(r"(?P<owner>[^:.\[]+)(?:\[(?P<number>\d+)\])?(?:(?:\.|: )(?P<key>[a-z_]+)(?P<rest>[\w.\[\]]*))?: ")


def _owner(table: dict[str, Any], owner: str, number: str | None) -> tuple[str, dict[str, str]]:
    """The name of the structure that a message starts with, if it is one, and the titles of its keys."""
    for key, info in Scheme.model_fields.items():
        fields = getattr(next(iter(get_args(info.annotation)), info.annotation), "model_fields", {})
        entries = table.get(key, ()) if "name" in fields else ()
        names = [str(entry.get("name", fields["name"].default)) for entry in entries if isinstance(entry, dict)]
        if key == owner or owner in names:
            name = owner if key != owner else "".join(names[int(number) - 1 : int(number)] if number else ())
            return name, {name: field.title for name, field in fields.items() if field.title}
    return "", {}


def _with_titles(text: str, titles: dict[str, str]) -> str:
    return re.sub(r"'(\w+)'", lambda key: f"'{titles.get(key[1], key[1])}'", text)


def advice_for(structure: str, advice: str, table: dict[str, Any]) -> str:
    titles = _owner(table, "wind", None)[1] | _owner(table, "site", None)[1] | _owner(table, structure, None)[1]
    return re.sub(r"\b(under|to|in) \[(wind|site|project)\]", "on the Site and job tab", _with_titles(advice, titles))


def _line(line: str, table: dict[str, Any]) -> str:
    path = _PATH.match(line)
    owner, titles = _owner(table, path["owner"], path["number"]) if path else ("", {})
    if not (path and titles):
        return line
    place = ", ".join(filter(None, (owner, titles.get(path["key"], path["key"]))))
    within = ", ".join(re.findall(r"\w+", path["rest"] or "")).replace("_", " ")
    fault = _with_titles(line[path.end() :], titles)
    return f"{place}{f' ({within})' if within else ''}: {fault}" if place else fault[:1].upper() + fault[1:]


def reworded(message: str, table: dict[str, Any]) -> str:
    """`facade[1].max_bay: must be…` becomes `Front, Longest bay: must be…`."""
    return "\n".join(_line(line, table) for line in message.splitlines())
