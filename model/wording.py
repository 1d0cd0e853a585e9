"""Small pieces of English for messages."""

from collections.abc import Iterable


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


def every(count: int, noun: str) -> str:
    return f"every {noun}" if count == 1 else f"every {count} {noun}s"


def listed(names: Iterable[object]) -> str:
    words = [str(name) for name in names]
    return f"{', '.join(words[:-1])} and {words[-1]}" if len(words) > 1 else "".join(words)
