"""A study's result as words and a table. The terminal, the window and the calculations all show this."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Summary:
    title: str
    clause: str
    passed: bool
    headline: str
    columns: tuple[str, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()
    failing: frozenset[int] = frozenset()  # the places of the rows that show a failure
    notes: tuple[str, ...] = ()
    naming: str = "{0}"  # a row's name, from its cells


def figure(value: float | None) -> str:
    return "" if value is None else f"{value:.2f}"


def signed(value: float, places: int = 0) -> str:
    return f"{value:+.{places}f}".replace("-", "−") if round(value, places) else "0"
