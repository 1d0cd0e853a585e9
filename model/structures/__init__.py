"""The kinds of structure. Each is one package, and one line of the register below."""

from ..keys import StructureKeys
from . import birdcage, custom, facade, falsework, shoring_tower, tower
from .kind import StructureKind

_REGISTER = (
    facade.KIND,
    tower.KIND,
    birdcage.KIND,
    falsework.KIND,
    shoring_tower.KIND,
    custom.KIND,
)
KINDS = {kind.table: kind for kind in _REGISTER}


def kind_of(structure: StructureKeys) -> StructureKind:
    return next(kind for kind in _REGISTER if type(structure) is kind.keys)
