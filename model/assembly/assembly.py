"""All the structures of a scheme."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from ..findings import Finding
from ..rule_set import RuleSet
from .component import Component
from .structure import Structure


@dataclass(frozen=True)
class Assembly:
    structures: tuple[Structure, ...]
    rules: RuleSet
    findings: tuple[Finding, ...] = ()  # what could not be built as asked, such as an edit whose target has gone

    @property
    def designed_to(self) -> str:
        if not any(structure.is_shoring for structure in self.structures):
            return self.rules.name
        if any(structure.is_shoring_tower for structure in self.structures):
            return f"EN 12812, EN 12813 and {self.rules.name}"
        return f"EN 12812 and {self.rules.name}"

    @property
    def components(self) -> Iterator[Component]:
        for structure in self.structures:
            yield from structure.components

    @cached_property
    def by_id(self) -> Mapping[str, Component]:
        return {component.id: component for component in self.components}

    @property
    def mass(self) -> float:
        return math.fsum(structure.mass for structure in self.structures)
