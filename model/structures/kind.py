"""What a kind of structure tells the rest of the program about itself."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..keys import StructureKeys
from ..layout.context import Context
from ..layout.layout import Layout
from .variables import Variables


@dataclass(frozen=True)
class Template:
    """A structure that a new scheme can start from."""

    title: str
    description: str
    keys: Mapping[str, Any]  # as the scheme file has them
    picture: str = ""  # its name in resources/icons/start. Without one, the kind's icon is shown.


@dataclass(frozen=True, kw_only=True)
class StructureKind:
    table: str  # its heading in the scheme file
    title: str
    keys: type[StructureKeys]
    lay_out: Callable[[Any, Context], Layout]  # from its keys
    # Whether its standards are in pairs, as welded frames need. If not, that system builds it in loose tube.
    takes_frames: bool = False
    icon: str = "cube-outline"  # its name in Material Design Icons
    shortcut: str = ""  # of the window's tool that places it
    # The window's tool places the first. A kind whose keys all have defaults needs none.
    templates: tuple[Template, ...] = ()
    least_first_bay: float = 0.0  # along x, when a footprint is divided into bays
    # About how many bays a structure has, counting each lift of each. Time and memory follow this number.
    count_bays: Callable[[Any], int] = lambda _: 1
    # What repair, lighten and the study of limits may change in it.
    variables: Variables = field(default_factory=Variables)
