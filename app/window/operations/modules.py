"""The sizes at which a structure's system goes together."""

from dataclasses import dataclass

from ....model.catalogue import Tube
from ....model.scheme import Scheme
from ....model.scheme.catalogues import catalogue_for
from ....model.structures import KINDS
from ..entries import shape_of
from ..table import Table


@dataclass(frozen=True)
class Modules:
    bays: tuple[float, ...]
    widths: tuple[float, ...]  # the same as its bays, unless it has frames
    node_spacing: float

    def bay_near(self, length: float, limits: tuple[float, float], *, across: bool = False) -> float:
        allowed = [bay for bay in (self.widths if across else self.bays) if limits[0] <= bay <= limits[1]]
        return min(allowed, key=lambda bay: abs(bay - length), default=length)

    def lift_near(self, height: float, limits: tuple[float, float]) -> float:
        count = round(height / self.node_spacing)
        heights = (round(each * self.node_spacing, 4) for each in (count, count + 1, count - 1))
        return next((each for each in heights if limits[0] <= each <= limits[1]), height)


def modules_of(kind: str, entry: Table, scheme: Scheme) -> Modules | None:
    """None for loose tube, which goes together at any size."""
    catalogue = catalogue_for(scheme)
    system = catalogue.system(entry.get("system", KINDS[kind].keys.model_fields["system"].default))
    if not system.ledger or (system.frame and not KINDS[kind].takes_frames):
        return None
    bays, widths = (catalogue.get(Tube, code).stock for code in (system.ledger, system.frame or system.ledger))
    return Modules(bays, widths, system.node_spacing)


def limits_of(kind: str, key: str) -> tuple[float, float]:
    """The least and the greatest that a key, or each number in its list, may be."""
    info = KINDS[kind].keys.model_fields[key]
    shape = shape_of(info.annotation, info.metadata)
    while shape and shape.items:
        shape = shape.items[0]
    limits = shape.limits if shape else {}
    return limits.get("ge", limits.get("gt", 0.0)), limits.get("le", float("inf"))
