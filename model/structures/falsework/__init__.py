"""Falsework under a concrete slab (EN 12812)."""

import math

from ..kind import StructureKind
from .keys import Falsework
from .laying_out import lay_out
from .templates import TEMPLATES
from .variables import VARIABLES


def _count_bays(falsework: Falsework) -> int:
    return len(falsework.bays_x) * len(falsework.bays_y) * math.ceil(falsework.soffit / falsework.max_lift)


KIND = StructureKind(
    table="falsework",
    title="Falsework",
    keys=Falsework,
    lay_out=lay_out,
    icon="table-furniture",
    shortcut="K",
    templates=TEMPLATES,
    count_bays=_count_bays,
    variables=VARIABLES,
)
