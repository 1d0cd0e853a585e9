"""One scaffold or one piece of shoring, as it stands."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

from ..briefs import SlabBrief, TowerBrief
from .component import Component, Kind, Point
from .geometry import Geometry
from .loads import AddedLoad, Concrete
from .runs import Bay, Run
from .walls import Wall


@dataclass(frozen=True)
class Structure:
    """The components of one scaffold. Structures that are coupled to each other are analysed together."""

    name: str
    kind: str  # for messages. No rule or check may depend on it
    components: tuple[Component, ...]
    runs: tuple[Run, ...]
    bays: tuple[Bay, ...]
    load_class: int
    loaded_lifts: int
    tie_capacity: float  # safe working loads of an anchor
    tie_shear_capacity: float | None
    loads: tuple[AddedLoad, ...] = ()
    concrete: tuple[Concrete, ...] = ()
    storage: tuple[tuple[Point, ...], ...] = ()  # the outlines that are marked for it on the formwork
    indoors: bool = False
    # Tubes of other structures that reach into its bays, with their couplers. They are in the way of its users too.
    visitors: tuple[Component, ...] = ()
    # The ids of other structures' tubes that it or its visitors are fixed to.
    outside_hosts: frozenset[str] = frozenset()
    # Of shoring: its design class, what holds it and what it carries. Its shape is in its components alone.
    brief: SlabBrief | TowerBrief | None = None
    walls: tuple[Wall, ...] = ()  # Left empty, they are those of its runs.

    def __post_init__(self) -> None:
        if not self.walls:
            object.__setattr__(self, "walls", tuple(dict.fromkeys(run.wall for run in self.runs if run.wall)))

    # Where each standard meets each lift, at the centre line of the ledgers, by names such as "B3/L2". Edits name them.
    nodes: Mapping[str, Point] = field(default_factory=dict, compare=False)

    @property
    def anchored(self) -> bool:
        """Whether its bases are fixed down."""
        return isinstance(self.brief, SlabBrief) and self.brief.anchored

    @property
    def restrained(self) -> bool:
        """Whether the permanent works hold its forkheads sideways."""
        return self.brief is not None and self.brief.top == "restrained"

    @property
    def is_shoring(self) -> bool:
        """Whether EN 12812 governs it, not EN 12811-1."""
        return self.brief is not None

    @property
    def is_shoring_tower(self) -> bool:
        """Whether EN 12813 governs it too."""
        return isinstance(self.brief, TowerBrief)

    @cached_property
    def by_id(self) -> Mapping[str, Component]:
        return {component.id: component for component in self.components}

    @cached_property
    def geometry(self) -> Geometry:
        return Geometry.of(self.components)

    @property
    def mass(self) -> float:
        return math.fsum(component.mass for component in self.components)

    def by_lift(self) -> dict[int, list[Component]]:
        """From the lowest. The pieces of one item go with it."""
        lifts: dict[int, list[Component]] = {}
        for part in self.components:
            lifts.setdefault(self.by_id.get(part.piece_of, part).lift, []).append(part)
        return dict(sorted(lifts.items()))

    def corner_bays(self, run: int) -> set[int]:
        """The places, within a run, of the end bays that are square because it shares them with the next run."""
        own = self.runs[run]
        closed = bool(self.walls) and self.walls[0].start == self.walls[-1].end
        lengths = own.bay_lengths
        width = own.rows[-1][1] - own.rows[0][1]
        ends = {0: closed or run > 0, len(lengths) - 1: closed or run < len(self.runs) - 1}
        return {bay for bay, meets in ends.items() if lengths and meets and abs(lengths[bay] - width) < 0.005}

    def of_kind(self, *kinds: Kind) -> list[Component]:
        return [component for component in self.components if component.kind in kinds]
