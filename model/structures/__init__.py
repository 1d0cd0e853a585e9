"""The kinds of structure. Each is one package, and one line of the register below."""

from importlib import import_module

from ..keys import StructureKeys
from .kind import StructureKind

# In the order in which a scheme's structures are built and listed.
_REGISTER = (
    "facade",
    "tower",
    "birdcage",
    "falsework",
    "shoring_tower",
    "custom",
)
_KINDS: list[StructureKind] = [import_module(f"{__name__}.{package}").KIND for package in _REGISTER]
KINDS = {kind.table: kind for kind in _KINDS}


def kind_of(structure: StructureKeys) -> StructureKind:
    return next(kind for kind in _KINDS if type(structure) is kind.keys)
