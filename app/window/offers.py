"""What a key may name in the catalogue, so that a form lists them and nobody has to know their codes."""

from ...model.catalogue import Beam, Board, FormworkBeam, Item, Tube
from ...model.scheme import Scheme
from ...model.scheme.catalogues import catalogue_for

_FAMILIES: dict[str, type[Item]] = {
    "tube": Tube,
    "board": Board,
    "beam": Beam,
    "primary": FormworkBeam,
    "secondary": FormworkBeam,
}
CATALOGUE_KEYS = frozenset({"system", *_FAMILIES})


def offered(scheme: Scheme, key: str) -> dict[str, str]:
    """Names by their codes. A system's own parts are left out, since it chooses them itself."""
    catalogue = catalogue_for(scheme)
    if key == "system":
        systems = sorted(catalogue.systems.values(), key=lambda system: (system.is_modular, system.name))
        return {system.code: system.name for system in systems}
    items = catalogue.items.values()
    return {item.code: item.name for item in items if type(item) is _FAMILIES[key] and not item.modular}
