"""A grid of standards under one deck."""

from ...layout.sizes import LEAST_LADDER_BAY
from ..kind import StructureKind
from .keys import Birdcage
from .laying_out import lay_out
from .templates import TEMPLATES
from .variables import VARIABLES


def _count_bays(birdcage: Birdcage) -> int:
    return len(birdcage.bays_x) * len(birdcage.bays_y) * len(birdcage.lifts)


KIND = StructureKind(
    table="birdcage",
    title="Birdcage",
    keys=Birdcage,
    lay_out=lay_out,
    icon="grid",
    shortcut="G",
    least_first_bay=LEAST_LADDER_BAY,
    templates=TEMPLATES,
    count_bays=_count_bays,
    variables=VARIABLES,
)
