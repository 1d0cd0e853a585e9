"""Parts that are fixed to each other are one frame, whichever structures they came from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ...model.assembly import Structure, Wall


@dataclass(frozen=True, eq=False)
class Group:
    structures: tuple[Structure, ...]

    @cached_property
    def whole(self) -> Structure:
        """All their components and loads, under the name of the first."""
        if len(self.structures) == 1:
            return self.structures[0]
        components = tuple(part for each in self.structures for part in each.components)
        loads = tuple(load for each in self.structures for load in each.loads)
        return replace(self.structures[0], components=components, loads=loads, runs=(), bays=())

    @cached_property
    def owners(self) -> Mapping[str, Structure]:
        return {part.id: each for each in self.structures for part in each.components}

    @property
    def walls(self) -> tuple[Wall, ...]:
        return tuple(dict.fromkeys(wall for each in self.structures for wall in each.walls))


def groups_of(structures: Sequence[Structure]) -> list[Group]:
    owner = {part.id: number for number, each in enumerate(structures) for part in each.components}
    together = [{number} for number in range(len(structures))]
    for number, structure in enumerate(structures) if len(structures) > 1 else ():
        for other in {owner.get(name, number) for part in structure.components for name in part.joins}:
            joined = together[number] | together[other]
            for each in joined:
                together[each] = joined

    def place(structure: Structure) -> tuple[object, ...]:
        """An order that depends on neither their names nor their order in the file."""
        return (-len(structure.components), *(part.start for part in structure.components[:1]))

    numbers = dict.fromkeys(frozenset(each) for each in together)
    return [Group(tuple(sorted((structures[number] for number in each), key=place))) for each in numbers]
