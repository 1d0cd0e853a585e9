"""A load-bearing tower (EN 12813)."""

from ..kind import StructureKind
from .keys import ShoringTower
from .laying_out import lay_out
from .templates import TEMPLATES
from .variables import VARIABLES


def _count_bays(shoring_tower: ShoringTower) -> int:
    return len(shoring_tower.lifts)


KIND = StructureKind(
    table="shoring_tower",
    title="Shoring tower",
    keys=ShoringTower,
    lay_out=lay_out,
    icon="transmission-tower",
    shortcut="J",
    templates=TEMPLATES,
    count_bays=_count_bays,
    variables=VARIABLES,
)
