"""A system: which of the catalogue's items go together, and at what sizes."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ..keys import Number, Table
from .quantities import Breadth, Length, within


class System(Table):
    """Items are named by their codes. Whatever a system lacks is made up in tube and coupler."""

    code: str
    name: Annotated[str, Field(min_length=1)]
    source: Annotated[str, Field(min_length=1)]
    assumed: tuple[str, ...] = ()
    standard: str | None = None
    spigot: str | None = None
    ledger: str | None = None  # its stock lengths are the system's bays
    joint: str | None = None  # between a ledger and a standard
    node_spacing: Length = 0.5
    first_node: Breadth = 0.17  # above the foot of a standard
    top_standard: str | None = None  # with no spigot, to end under a deck
    # In a system of welded frames: the transom, whose stock lengths are the frames' widths. Decks replace ledgers.
    frame: str | None = None
    bracket: str | None = None  # the arm, whose stock lengths are its reaches
    bracket_joint: str | None = None
    weld: str = "weld"  # within a frame or a bracket
    jack: str = "base-jack"
    diagonal: str | None = None
    diagonal_joint: str | None = None
    decks: tuple[str, ...] = ()  # boards that hook on to the transoms; a * stands for any ending
    narrow_deck: str | None = None  # fills a width that whole decks leave
    access_deck: str | None = None
    usual_bays: Annotated[tuple[Length, ...], Field(max_length=6)] = ()  # of a façade, by load class from 1
    widest_deck_gap: Annotated[Number, within(0, 0.025, "m")] = 0.022

    @model_validator(mode="after")
    def _is_complete(self) -> Self:
        for group in (
            ("standard", "spigot", "ledger", "joint", "decks", "access_deck"),
            ("diagonal", "diagonal_joint"),
            ("bracket", "bracket_joint"),
        ):
            given = [name for name in group if getattr(self, name)]
            if lacking := [name for name in group if given and name not in given]:
                raise ValueError(f"has a '{given[0]}' but no '{lacking[0]}'; give its code")
        if self.first_node >= self.node_spacing:
            raise ValueError("'first_node' must be less than 'node_spacing'")
        if unknown := [name for name in self.assumed if name not in type(self).model_fields]:
            raise ValueError(f"'assumed' names '{unknown[0]}', which is not one of its keys")
        return self

    @property
    def is_modular(self) -> bool:
        return self.standard is not None
