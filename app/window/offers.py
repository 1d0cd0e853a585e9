"""The catalogue's items that a key may name, so that a form lists them and nobody has to know their codes."""

from ...model.catalogue import Beam, Board, FormworkBeam, Item, Tube
from ...model.scheme import Scheme
from ...model.scheme.catalogues import catalogue_for

FAMILIES: dict[str, type[Item]] = {
    "tube": Tube,
    "board": Board,
    "beam": Beam,
    "primary": FormworkBeam,
    "secondary": FormworkBeam,
}


def offered(scheme: Scheme, key: str) -> dict[str, str]:
    """Names by their codes. Ring parts are left out, since the system chooses its own."""
    items = catalogue_for(scheme).items.values()
    return {item.code: item.name for item in items if type(item) is FAMILIES[key] and not item.code.startswith("ring-")}
