"""A scheme's tables as TOML, written into the text that was there so that typed comments and spacing stay."""

import contextlib
import re
from collections.abc import MutableMapping
from difflib import SequenceMatcher
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Array

from ..layout.layout import LISTS
from ..structures import KINDS
from ..toml_text import tables_of

_A_LINE_EACH = {*LISTS, "walls", "runs"}
# In a line, what a thing is and where it is come first.
_FIRST_KEYS = ("type", "kind", "name", "standards", "corners", "start", "end", "level", "end_level")

# tomlkit takes the comments above a table's heading as the end of the table before. While the text is being changed
# they stand under the heading, marked, so that they stay or go with the table that they describe.
_MARK = "#\ue000"
_HEADING = r"([ \t]*\[\[?[ \t]*[A-Za-z_][^\n=,]*\]\]?[ \t]*(?:#.*)?\n)"
_ABOVE = re.compile(rf"^((?:[ \t]*#.*\n)++)(?:{_HEADING})?", re.MULTILINE)
_BELOW = re.compile(rf"^{_HEADING}((?:{_MARK}.*\n)+)", re.MULTILINE)
_STRING_OR_COMMENT = re.compile(
    r""""{3}(?:\\[\s\S]|[^\\])*?"{3,5}|'{3}[\s\S]*?'{3,5}|"(?:\\.|[^"\\])*"|'[^']*'|(#.*)"""
)


def _tuck_comments(text: str) -> str:
    def tucked(found: re.Match[str]) -> str:
        return found[2] + re.sub("(?m)^(?=.)", _MARK, found[1]) if found[2] else found[0]

    return _ABOVE.sub(tucked, text)


def _restore_comments(text: str) -> str:
    return re.sub(f"(?m)^{_MARK}", "", _BELOW.sub(r"\2\1", text))


def _plain(value: Any) -> Any:
    return value.unwrap() if hasattr(value, "unwrap") else value


def _identity(entry: Any) -> Any:
    """What tells an entry of a list from its neighbours. 2 and 2.0 are the same."""
    if isinstance(entry, dict):
        return entry.get("name") or frozenset((name, _identity(value)) for name, value in entry.items())
    return tuple(map(_identity, entry)) if isinstance(entry, list) else entry


def _inline(value: Any) -> str:
    if isinstance(value, dict):
        names = dict.fromkeys([*(name for name in _FIRST_KEYS if name in value), *value])
        return "{ " + ", ".join(f"{tomlkit.key(name).as_string()} = {_inline(value[name])}" for name in names) + " }"
    return f"[{', '.join(map(_inline, value))}]" if isinstance(value, list) else tomlkit.item(value).as_string()


def _styled(name: str, value: Any) -> Any:
    """A layout that is written out has a line for each of its elements, and not a table."""
    if not (isinstance(value, list) and value and isinstance(value[0], dict)):
        return value
    if name in _A_LINE_EACH:
        return tomlkit.value(_tidy("[\n" + "".join(f"  {_inline(each)},\n" for each in value) + "]"))
    return [_in_style(each) for each in value] if name in KINDS else value


def _in_style(table: dict[str, Any]) -> dict[str, Any]:
    return {name: _styled(name, value) for name, value in table.items()}


def _entry(value: Any, holder: AoT | Array) -> Any:
    if isinstance(holder, AoT):
        return tomlkit.item(_in_style(value))
    return tomlkit.value(_tidy(_inline(value))) if isinstance(value, dict) else value


def _update_list(old: AoT | Array, new: list[Any]) -> None:
    before, after = (list(map(_identity, entries)) for entries in (_plain(old), new))
    for _, start, end, first, last in reversed(SequenceMatcher(None, before, after, autojunk=False).get_opcodes()):
        paired = min(end - start, last - first)
        for index in reversed(range(start + paired, end)):
            del old[index]
        for index, value in enumerate(new[first:last], start):
            if index >= start + paired:
                old.insert(index, _entry(value, old))
            elif not _updated(old[index], value):
                old[index] = _entry(value, old)


def _updated(old: Any, new: Any) -> bool:
    """Make `old` equal to `new` by changing only what differs. False if it must be replaced instead."""
    if _plain(old) == new:
        return True
    if isinstance(old, MutableMapping) and isinstance(new, dict):
        for name in [name for name in old if name not in new]:
            del old[name]
        for name, value in new.items():
            if not _updated(old.get(name), value):
                old[name] = _styled(name, value)
        return True
    if isinstance(new, list) and new and (isinstance(old, AoT) or (isinstance(old, Array) and "\n" in old.as_string())):
        _update_list(old, new)
        return True
    return False


def _tidy(text: str) -> str:
    # tomlkit writes the escape character as \e, which only TOML 1.1 knows.
    return re.sub(r"\\(.)", lambda escape: r"\u001b" if escape[1] == "e" else escape[0], text)


def _read(text: str) -> dict[str, Any] | None:
    try:
        return tables_of(text)
    except ValueError:
        return None


def as_toml(table: dict[str, Any], earlier: str = "") -> str:
    """The text is proved by reading it back. If the earlier one cannot be changed, its comments head a new one."""
    if _read(earlier) is None or not earlier.strip():
        return _tidy(tomlkit.dumps(_in_style(table)))
    # tomlkit cannot make every change, such as a list of tables under a dotted key.
    with contextlib.suppress(TOMLKitError, ValueError, TypeError, LookupError, RecursionError):
        document = tomlkit.parse(_tuck_comments(earlier))
        _updated(document, table)
        kept = _restore_comments(tomlkit.dumps(document))
        for text in (kept, _tidy(kept)):
            if _read(text) == table:
                return text
    comments = [f"{comment}\n" for comment in _STRING_OR_COMMENT.findall(earlier) if comment]
    return "".join(comments) + _tidy(tomlkit.dumps(_in_style(table)))
