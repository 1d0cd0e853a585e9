"""A layout while it is being erected: what stands so far, and how to find it."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..assembly import Component, PlanPoint, Point
from ..errors import InputError, suggest
from ..layout.axes import Axes, Cut
from ..layout.elements import AtALevel, Standard
from ..layout.layout import Layout
from ..layout.places import Places
from ..layout.sizes import Sizes
from .assembler import Assembler
from .loose.boarding import Lines
from .loose.diagonals import Brace
from .materials import Materials
from .tube_line import Fixed, TubeLine

Span = tuple[frozenset[str], float]


def span_of(first: Standard, second: Standard, level: float) -> Span:
    # The last digit keeps sizes that end in a half from rounding either way.
    return frozenset((first.name, second.name)), round(level + 1e-6, 3)


class Holder(NamedTuple):
    """A member that others may be fixed to."""

    part: Fixed
    name: str
    centre_line: tuple[Point, Point]
    standards: Sequence[Standard]


class Boarded(NamedTuple):
    """What a deck of loose boards leaves for its toeboards."""

    axes: Axes
    joints: Sequence[float]
    transoms: Mapping[Cut, TubeLine]
    lines: Lines  # of those transoms


@dataclass
class Erection:
    layout: Layout
    materials: Materials
    assembler: Assembler
    places: Places
    standards: dict[str, TubeLine] = field(default_factory=dict)
    # A level at which each standard of a modular system has a node. The others are of loose tube.
    datums: dict[str, float] = field(default_factory=dict)
    feet: dict[str, float] = field(default_factory=dict)  # the level at which each standard meets its base
    holders: dict[str, Holder] = field(default_factory=dict)  # by their references
    spans: dict[Span, Fixed] = field(default_factory=dict)  # the ledger or transom between two standards
    on_swivels: set[Span] = field(default_factory=set)  # those of them that are askew, however slightly
    rails: dict[frozenset[str], list[Fixed]] = field(default_factory=lambda: defaultdict(list))
    boarded: dict[Span, Boarded] = field(default_factory=dict)  # by each bay of each side
    deck_edges: dict[Span, Sequence[Component]] = field(default_factory=dict)  # the decking along each of those
    twins: dict[str, Standard] = field(default_factory=dict)  # the second standard beside each that is doubled
    braces: list[Brace] = field(default_factory=list)  # of loose tube, which are fixed last
    made_up: list[str] = field(default_factory=list)  # members that the system has no part for
    on_nodes: list[str] = field(default_factory=list)  # the system's, although they have keys that place loose tube
    left_out: list[str] = field(default_factory=list)  # those that there is no room for

    @property
    def sizes(self) -> Sizes:
        return self.materials.sizes

    def in_the_system(self, element: AtALevel) -> bool:
        return self.sizes.is_modular and not element.loose

    def deck_level(self, element: AtALevel) -> float:
        return element.level + (self.sizes.loose if element.loose else self.sizes).ledger_to_deck

    def holder(self, reference: str) -> Holder:
        if reference not in self.holders:
            raise InputError(
                f"there is no '{reference[:60]}' to hold it. {suggest(reference, list(self.holders)[:200])}"
            )
        return self.holders[reference]

    def node(self, standard: Standard, level: float) -> Point:
        """One that is there already, if it is all but at that level."""
        line = self.standards[standard.name]
        if level not in line.supports:
            for other in line.supports:
                if -1e-3 < other - level < 1e-3:
                    return line.point(other, line.system)
        return line.point(level, line.system)

    def standards_on(
        self, start: str | PlanPoint, end: str | PlanPoint, level: float, on: Sequence[str]
    ) -> list[Standard]:
        """Those that a line passes, and those beside it that it names, in order. The latter have their nodes on it."""
        passed = self.places.between(start, end, level)
        named = [self.places.standard(each.removeprefix("standard/")) for each in on if each.startswith("standard/")]
        if not named:
            return passed
        axes = Axes.through(self.places.at(start), self.places.at(end))
        for standard in named:
            if (line := self.standards[standard.name]).system == line.origin:
                line.system = axes.point(axes.station(standard.at), 0, 0)
        return sorted(
            [*passed, *(each for each in named if each not in passed)], key=lambda standard: axes.station(standard.at)
        )

    def hold(self, standard: Standard, level: float, lift: int) -> Point:
        """Note that a ledger or a transom holds a standard. Returns the node."""
        line, level = self.standards[standard.name], self.node(standard, level)[2]
        line.supports[level] = lift
        line.lift = max(line.lift, lift)
        if standard.name not in self.datums:
            # No sleeve where it would push the boards or the toeboard aside.
            line.no_joint.append((level, level + self.layout.details.joints_above))
        return self.node(standard, level)

    def note_spans(self, standards: Sequence[Standard], level: float, part: Fixed) -> None:
        for first, second in pairwise(standards):
            self.spans.setdefault(span_of(first, second, level), part)

    @cached_property
    def _middle(self) -> PlanPoint:
        x, y = np.mean([standard.at for standard in self.layout.standards], axis=0).tolist()
        return x, y

    def inward(self, axes: Axes) -> int:
        """1 if the middle of the structure is on the left of a line, else -1."""
        return 1 if axes.offset(self._middle) < 1e-3 else -1
