"""How a message names one element of a layout."""

from typing import Any

from .elements import Deck, PlanBrace


def first_place(element: Any) -> Any:
    """A standard's name, or a point."""
    places = getattr(element, "standards", None) or getattr(element, "corners", None)
    return places[0] if places else getattr(element, "start", "")


def describe(element: Any) -> str:
    sort = getattr(element, "kind", None) or getattr(element, "type", None) or type(element).__name__.lower()
    name = element.label if isinstance(element, Deck) else getattr(element, "name", "")
    if isinstance(element, PlanBrace):
        sort = "plan brace"
    if name:
        return f"{sort} '{name[:60]}'"
    return f"{sort} at {str(first_place(element))[:60]}"
