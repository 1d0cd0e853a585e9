"""What a kind of structure tells the rest of the program about itself."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from ..keys import StructureKeys


@dataclass(frozen=True, kw_only=True)
class StructureKind:
    table: str  # its heading in the scheme file
    title: str
    keys: type[StructureKeys]
    # About how many bays a structure has, counting each lift of each. Time and memory follow this number.
    count_bays: Callable[[Any], int]
