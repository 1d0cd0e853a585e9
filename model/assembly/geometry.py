"""Components as arrays, so that a stage can measure them all at once."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, get_args

import numpy as np
import shapely
from numpy.typing import NDArray

from ..catalogue import Item
from .component import Component, Kind

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Shapes = NDArray[Any]
KINDS: tuple[Kind, ...] = get_args(Kind)
_KIND_NUMBERS = {kind: number for number, kind in enumerate(KINDS)}


@dataclass(frozen=True, eq=False)
class Geometry:
    """Every array has a row for each of `parts`."""

    parts: tuple[Component, ...]
    items: tuple[Item, ...]  # each of their items once
    ends: Floats  # (parts, 2, 3): the start and the end
    across: Floats
    widths: Floats
    thicknesses: Floats
    masses: Floats
    lifts: Indices
    kinds: Indices  # places in KINDS
    item_numbers: Indices  # places in `items`
    is_cut_to_shape: Mask  # whether it has an outline

    @classmethod
    def of(cls, parts: Sequence[Component]) -> "Geometry":
        items = {id(part.item): part.item for part in parts}
        numbers = {key: number for number, key in enumerate(items)}
        sizes = np.array([(*p.start, *p.end, *p.across, p.width, p.thickness, p.mass) for p in parts], float)
        labels = [(p.lift, _KIND_NUMBERS[p.kind], numbers[id(p.item)], len(p.outline)) for p in parts]
        sizes = sizes.reshape(-1, 12)
        sizes.flags.writeable = False
        widths, thicknesses, masses = sizes[:, 9:].T
        lifts, kinds, item_numbers, corners = np.array(labels, np.intp).reshape(-1, 4).T
        return cls(
            parts=tuple(parts),
            items=tuple(items.values()),
            ends=sizes[:, :6].reshape(-1, 2, 3),
            across=sizes[:, 6:9],
            widths=widths,
            thicknesses=thicknesses,
            masses=masses,
            lifts=lifts,
            kinds=kinds,
            item_numbers=item_numbers,
            is_cut_to_shape=corners > 0,
        )

    def __len__(self) -> int:
        return len(self.parts)

    def where(self, chosen: Mask) -> "Geometry":
        rows = np.flatnonzero(chosen)
        arrays = (getattr(self, each.name)[rows] for each in fields(self)[2:])
        return Geometry(tuple(self.parts[row] for row in rows.tolist()), self.items, *arrays)

    def of_kind(self, *kinds: Kind) -> "Geometry":
        return self.where(self.is_kind(*kinds))

    def is_kind(self, *kinds: Kind) -> Mask:
        return np.array([kind in kinds for kind in KINDS])[self.kinds]

    def is_item(self, *families: type[Item]) -> Mask:
        return self.by_item(lambda item: isinstance(item, families)).astype(bool)

    def by_item(self, value: Callable[[Item], Any]) -> NDArray[Any]:
        """A value that is worked out once for each item, in the rows of all its parts."""
        return np.array([value(item) for item in self.items])[self.item_numbers]

    @cached_property
    def centres(self) -> Floats:
        return (self.ends[:, 0] + self.ends[:, 1]) / 2

    @cached_property
    def lengths(self) -> Floats:
        return np.linalg.norm(self.ends[:, 1] - self.ends[:, 0], axis=1)

    @cached_property
    def directions(self) -> Floats:
        return (self.ends[:, 1] - self.ends[:, 0]) / self.lengths[:, None]

    @cached_property
    def rises(self) -> Floats:
        return np.abs(self.ends[:, 1, 2] - self.ends[:, 0, 2])

    @cached_property
    def feet(self) -> Floats:
        """The level of the lower end."""
        return self.ends[:, :, 2].min(axis=1)

    @cached_property
    def surfaces(self) -> Floats:
        """The level of the top of a part that lies flat, at its middle."""
        return self.centres[:, 2] + self.thicknesses / 2

    def centre_lines(self) -> Shapes:
        """In plan."""
        return np.asarray(shapely.linestrings(self.ends[:, :, :2]))

    def footprints(self) -> Shapes:
        """A polygon in plan for each part that lies flat."""
        ends = self.ends[:, :, :2]
        sides = self.across[:, None, :2] * (self.widths / 2)[:, None, None]
        shapes = np.asarray(shapely.polygons(np.concatenate([ends - sides, ends[:, ::-1] + sides], axis=1)))
        for row in np.flatnonzero(self.is_cut_to_shape).tolist():
            shapes[row] = shapely.Polygon(self.parts[row].outline)
        return shapes
