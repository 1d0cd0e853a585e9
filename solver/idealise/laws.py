"""The laws of joints and supports. Each belongs to its fitting, whatever else the scaffold has."""

import numpy as np

from ...model.assembly import Component
from ...model.catalogue import Beam, Tube
from ...model.design_values import COUPLER_OFFSET
from ..frame import Law
from ..frame.model import Floats, Indices
from .groups import Group
from .lines import coupler_item

Laws = tuple[Law, Law, Law, Law, Law, Law]
LIFTING: Law = ((-0.001, -100.0), (0.0, 0.0), (0.001, 0.0))
PINNED: Laws = ("rigid", "rigid", "rigid", "free", "free", "free")
WELDED: Laws = ("rigid", "rigid", "rigid", "rigid", "rigid", "rigid")
HELD_SIDEWAYS: Laws = ("rigid", "rigid", "free", "free", "free", "free")
COUPLER_ROTATIONAL_STIFFNESS = 7.5  # kNm/rad, EN 12811-1 Table C.3
# A coupler that turns about one of its tubes lets the other move along itself, with a stiffness of this many
# kN/m. Without that, a lattice beam and the ledger above it would act as one deep beam, and the load in a standard
# would pass round through the beam between its two couplers.
CHORD_SLIP = round(COUPLER_ROTATIONAL_STIFFNESS / COUPLER_OFFSET**2)


def carries_moment(coupler: Component) -> bool:
    item = coupler_item(coupler)
    return item.type == "weld" or bool(item.moment and item.curve)


def is_hinge(splice: Component, group: Group, *, in_a_standard: bool) -> bool:
    """One that is not rated for bending. The brief of shoring may ask for all those in its standards to be."""
    brief = group.owners[splice.id].brief
    return coupler_item(splice).moment is None or (in_a_standard and brief is not None and brief.hinged_joints)


def crossing_laws(coupler: Component, tubes: tuple[Component, Component]) -> Laws:
    """Along and about the first tube, the second tube, and the line between their centres."""
    item = coupler_item(coupler)
    if item.type == "weld":
        return WELDED
    along = CHORD_SLIP if any(isinstance(tube.item, Beam) for tube in tubes) else "rigid"
    # A coupler's rotation about each tube is released: ordinary wind overcomes its 0.13 kNm (10.2.3.4.1).
    pinned: Laws = (along, along, "rigid", item.rotational_stiffness or "free", "free", "free")
    if not carries_moment(coupler):
        return pinned
    soft = any(isinstance(tube.item, Tube) and tube.item.material == "aluminium" for tube in tubes)
    curve = (item.curve_on_aluminium if soft else ()) or item.curve
    return (*pinned[:5], (*((-turn, -moment) for turn, moment in reversed(curve)), (0.0, 0.0), *curve))


def in_line_laws(bending: Law, *, spins: bool) -> Laws:
    return ("rigid", "rigid", "rigid", "free" if spins else "rigid", bending, bending)


def bar_laws(along: Law) -> Laws:
    return (along, "free", "free", "free", "free", "free")


def axes_of(first: Floats, second: Floats) -> Floats:
    """Rows x along `first` and z square to both directions. Any z serves where they are parallel."""
    normal = np.cross(first, second)
    other = np.where(np.abs(first[:, 2:]) < 0.9, (0.0, 0.0, 1.0), (1.0, 0.0, 0.0))
    normal = np.where(np.linalg.norm(normal, axis=1, keepdims=True) > 0.02, normal, np.cross(first, other))
    normal /= np.linalg.norm(normal, axis=1, keepdims=True)
    return np.stack([first, np.cross(normal, first), normal], axis=1, dtype=float)


class LawTable(dict[Law, int]):
    def number(self, law: Law) -> int:
        return self.setdefault(law, len(self))

    def numbers(self, rows: list[Laws]) -> Indices:
        known = {row: [self.number(law) for law in row] for row in dict.fromkeys(rows)}
        return np.array([known[row] for row in rows], np.intp).reshape(-1, 6)
