"""Chooses scales, and divides a run that is too large for one view."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...model.assembly import Component, Run, Structure, Wall
from ...solver.results import StructureReport
from ..solids import Floats
from ..summaries import is_unstable
from .camera import ends_of, set_out
from .shapes import XY
from .straights import straightened, walls_beside

# Below this scale a scaffold cannot be read, so it is divided instead.
SMALLEST_SCALE = 100
# Paper taken by a view's dimensions, grid references, levels and title.
ANNOTATION: XY = (50.0, 42.0)
# How far beyond a grid line its own fittings reach.
BESIDE = 0.35
FAR = 1e6

Marks = tuple[tuple[str, float], ...]


@dataclass(frozen=True)
class Subject:
    """A structure to be drawn, and the room on a sheet."""

    built: Structure
    result: StructureReport
    room: XY
    critical: frozenset[str] = frozenset()  # the anchors of the ties that it cannot do without
    axes: tuple[str, str] = ("x", "y")  # what the site's coordinates are called

    @cached_property
    def structure(self) -> Structure:
        return straightened(self.built)

    def walls(self, run: Run, stretch: XY) -> tuple[Wall, ...]:
        return walls_beside(self.built.walls, run, stretch)

    @cached_property
    def ends(self) -> Floats:
        return ends_of(self.structure.components)

    @cached_property
    def run_numbers(self) -> Floats:
        return np.array([part.run for part in self.structure.components])

    @cached_property
    def is_guardrail(self) -> np.ndarray:
        return np.array([part.kind == "guardrail" for part in self.structure.components])

    @property
    def loads_are(self) -> str:
        return "UNSTABLE, a guide only" if is_unstable(self.result) else "characteristic"

    @cached_property
    def feet(self) -> list[Component]:
        """The lowest part under each standard."""
        lowest: dict[tuple[str, ...], Component] = {}
        for part in sorted(self.structure.of_kind("sole-board", "base"), key=underside):
            lowest.setdefault(part.joins or (part.id,), part)
        blocks = self.structure.of_kind("kentledge")
        return [
            min([foot, *(b for b in blocks if math.dist(b.centre[:2], foot.centre[:2]) < b.width / 2)], key=underside)
            for foot in lowest.values()
        ]

    def pick(self, chosen: Floats | np.ndarray) -> list[Component]:
        return [self.structure.components[index] for index in np.flatnonzero(chosen)]

    def within(self, run: Run, along: XY, outward: XY) -> np.ndarray:
        """Which components reach into a rectangle of a run's plan."""
        local = set_out(run, self.ends)[..., :2]
        low, high = zip(along, outward, strict=True)
        return ((local.max(axis=1) >= low) & (local.min(axis=1) <= high)).all(axis=1)

    def of_run(self, number: int) -> np.ndarray:
        """A run's own components, and those that it shares at its corners."""
        run = self.structure.runs[number]
        first, last = span(run.frames, 0.15)
        own = self.run_numbers == number
        # Where it butts against the next run, its guardrails go on to that run's outer standards.
        rails = set_out(run, self.ends[own & self.is_guardrail])[..., 0]
        reach = (float(rails.min(initial=first + 0.1)) - 0.1, float(rails.max(initial=last - 0.1)) + 0.1)
        return own | self.within(run, reach, span(run.rows, 0.15))

    def name_of(self, run: Run) -> str:
        name = self.structure.name
        return run.name if run.name.startswith(name) else f"{name}, {run.name}"

    def capacity(self, scale: float) -> XY:
        """The width and height in metres that one view can show."""
        return ((self.room[0] - ANNOTATION[0]) * scale / 1000, (self.room[1] - ANNOTATION[1]) * scale / 1000)

    def scale_for(self, width: float, height: float, scales: Sequence[int]) -> int | None:
        return next((s for s in scales if width <= self.capacity(s)[0] and height <= self.capacity(s)[1]), None)


def underside(part: Component) -> float:
    """The level of the ground under a sole board, a base plate or an upright jack."""
    low, high = sorted((part.start[2], part.end[2]))
    return low - part.thickness / 2 if high - low < part.length / 2 else low


def span(marks: Marks, margin: float = 0.0) -> XY:
    distances = [distance for _, distance in marks]
    return (min(distances) - margin, max(distances) + margin)


def quarter_turn(run: Run) -> Run:
    """The same grid, seen from the next face anticlockwise."""
    frames = tuple(sorted(((name, -offset) for name, offset in run.rows), key=lambda mark: mark[1]))
    return replace(run, along=(-run.along[1], run.along[0]), frames=frames, rows=run.frames, ground=())


def divide(extent: XY, cuts: Sequence[float], capacity: float) -> list[XY]:
    """Stretches of much the same length that cover an extent, meet at some of the `cuts`, and fit the capacity."""
    start, end = extent
    stretches = []
    while end - start > capacity:
        reach = capacity - 2 * BESIDE
        ideal = start + (end - start) / math.ceil((end - start) / reach)
        possible = [cut for cut in cuts if start + 0.2 * reach < cut <= start + reach]
        cut = min(possible, key=lambda cut: abs(cut - ideal), default=ideal)
        stretches.append((start, cut))
        start = cut
    return [*stretches, (start, end)]


def marks_in(marks: Marks, stretch: XY) -> Marks:
    return tuple(mark for mark in marks if stretch[0] - 1e-6 <= mark[1] <= stretch[1] + 1e-6)


def lapped(stretch: XY, extent: XY) -> XY:
    """A stretch with a little more at each end where it has been cut."""
    return (max(stretch[0] - BESIDE, extent[0]), min(stretch[1] + BESIDE, extent[1]))


def grid_range(marks: Marks) -> str:
    return f", grid {marks[0][0]} to {marks[-1][0]}" if marks else ""
