"""An access tower of one bay, free-standing or tied."""

from ..kind import StructureKind
from .keys import Tower
from .laying_out import lay_out
from .templates import TEMPLATES
from .variables import VARIABLES


def _count_bays(tower: Tower) -> int:
    return len(tower.lifts)


KIND = StructureKind(
    table="tower",
    title="Tower",
    keys=Tower,
    lay_out=lay_out,
    takes_frames=True,
    icon="tower-fire",
    shortcut="O",
    templates=TEMPLATES,
    count_bays=_count_bays,
    variables=VARIABLES,
)
