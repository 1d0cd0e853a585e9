"""A grid of standards under one deck."""

from ..kind import StructureKind
from .keys import Birdcage


def _count_bays(birdcage: Birdcage) -> int:
    return len(birdcage.bays_x) * len(birdcage.bays_y) * len(birdcage.lifts)


KIND = StructureKind(
    table="birdcage",
    title="Birdcage",
    keys=Birdcage,
    count_bays=_count_bays,
)
