"""Everything that one structure is to have, by its centre lines."""

from dataclasses import dataclass, field
from typing import TypeVar

from ..assembly import Bay, PlanPoint, Run, Wall
from ..briefs import SlabBrief, TowerBrief
from .elements import (
    Base,
    Deck,
    Details,
    Doubling,
    Forkhead,
    Guardrail,
    Load,
    Member,
    PlanBrace,
    Sheet,
    Stair,
    Standard,
    Tie,
    Toeboard,
)

ASupport = TypeVar("ASupport", Base, Tie, Forkhead)
# The lists of elements. A custom structure has a key of the same name for each.
LISTS = (
    *("standards", "supports", "members", "plan_braces", "doubled", "decks"),
    *("guardrails", "toeboards", "stairs", "sheets", "loads"),
)


@dataclass
class Layout:
    standards: list[Standard] = field(default_factory=list)
    supports: list[Base | Tie | Forkhead] = field(default_factory=list)
    members: list[Member] = field(default_factory=list)
    plan_braces: list[PlanBrace] = field(default_factory=list)
    doubled: list[Doubling] = field(default_factory=list)
    decks: list[Deck] = field(default_factory=list)
    guardrails: list[Guardrail] = field(default_factory=list)
    toeboards: list[Toeboard] = field(default_factory=list)
    stairs: list[Stair] = field(default_factory=list)
    sheets: list[Sheet] = field(default_factory=list)
    loads: list[Load] = field(default_factory=list)
    walls: list[Wall] = field(default_factory=list)
    # The annotation. Left empty, it is worked out.
    runs: list[Run] = field(default_factory=list)
    bays: list[Bay] = field(default_factory=list)
    details: Details = field(default_factory=Details)
    transom_spacing: float | None = None
    load_class: int = 1
    loaded_lifts: int = 1
    tie_capacity: float = 0.0  # the safe working loads of an anchor
    tie_shear_capacity: float | None = None
    # Whether the user chose its braces and doubled standards, and so is told of any that there is no room for.
    is_prescribed: bool = True
    # Its points are measured from this origin, along an x axis that is turned anticlockwise by this many degrees.
    origin: PlanPoint = (0.0, 0.0)
    rotation: float = 0.0
    brief: SlabBrief | TowerBrief | None = None  # of shoring

    def supports_of(self, sort: type[ASupport]) -> list[ASupport]:
        return [support for support in self.supports if isinstance(support, sort)]
