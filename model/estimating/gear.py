"""The gear list: the assembly counted by stock item."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from ..assembly import Component
from ..catalogue import FAMILIES, Item

Unit = Literal["each", "m", "m²"]
# A piece this little short of its stock length is not cut.
UNCUT = 0.005


@dataclass(frozen=True)
class GearLine:
    item: Item
    length: float | None  # the stock length
    components: tuple[str, ...]
    mass: float  # of them all
    quantity: float  # in `unit`
    unit: Unit  # what comes off a roll or a bar is measured, not counted
    cuts: tuple[tuple[float, int], ...]  # the length and number of the pieces that are cut from this stock length

    @property
    def count(self) -> int:
        return len(self.components)

    @property
    def unit_mass(self) -> float:
        return self.mass / self.quantity if self.quantity else 0.0

    def spares(self, percentage: float) -> int:
        return math.ceil(round(self.quantity * percentage / 100, 6))


def _order(item: Item, length: float | None) -> tuple[int, str, float]:
    return (list(FAMILIES.values()).index(type(item)), item.code, -(length or 0))


def _line(parts: Sequence[Component], pieces: Mapping[str, Sequence[Component]]) -> GearLine:
    item, length = parts[0].item, parts[0].stock_length
    unit = "each"
    quantity = len(parts)
    if length is None and parts[0].kind == "cladding":
        unit = "m²"
        quantity = round(math.fsum(part.length * part.width for part in parts), 3)
    elif length is None and item.mass_per_metre:
        unit = "m"
        quantity = round(math.fsum(part.length for part in parts), 3)
    # A ladder that is longer than it need be is not cut, though only as much as is needed is drawn.
    shortened = (part for part in parts if length and length - part.length > UNCUT and part.kind != "ladder")
    cuts = Counter(round(part.length, 3) for part in shortened)
    names = tuple(part.id for part in parts)
    mass = math.fsum(each.mass for part in parts for each in (part, *pieces.get(part.id, ())))
    return GearLine(item, length, names, mass, quantity, unit, tuple(sorted(cuts.items(), reverse=True)))


def gear_list(components: Iterable[Component]) -> tuple[GearLine, ...]:
    """Tubes, couplers, boards and other parts in turn, the longest of each item first.

    A piece of another component adds its mass to that one. It is listed by itself only where that one is missing.
    """
    components = list(components)
    names = {component.id for component in components}
    pieces: dict[str, list[Component]] = defaultdict(list)
    groups: dict[tuple[str, float | None], list[Component]] = defaultdict(list)
    for component in components:
        if component.piece_of in names:
            pieces[component.piece_of].append(component)
        elif not component.item.integral:
            groups[component.item.code, component.stock_length].append(component)
    lines = (_line(parts, pieces) for parts in groups.values())
    return tuple(sorted(lines, key=lambda line: _order(line.item, line.length)))


def mass_to_send(lines: Iterable[GearLine], spares: float) -> float:
    return math.fsum(line.mass + line.spares(spares) * line.unit_mass for line in lines)


def lorry_loads(mass: float, payload: float) -> int:
    """By weight alone, from kilograms and tonnes."""
    return math.ceil(round(mass / 1000 / payload, 6))


@dataclass(frozen=True)
class GearChange:
    line: GearLine  # the later one, if the item is still used
    before: float
    after: float
    mass: float  # gained


def gear_changes(before: Iterable[GearLine], after: Iterable[GearLine]) -> tuple[GearChange, ...]:
    """The stock items whose quantity differs between two lists."""
    old, new = ({(line.item.code, line.length): line for line in lines} for lines in (before, after))
    changes = []
    for name, line in (old | new).items():
        (had, weighed), (has, weighs) = ((s[name].quantity, s[name].mass) if name in s else (0, 0) for s in (old, new))
        if had != has:
            changes.append(GearChange(line, had, has, weighs - weighed))
    return tuple(sorted(changes, key=lambda change: _order(change.line.item, change.line.length)))
