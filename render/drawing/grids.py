"""Grid references and dimension chains in plan."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

import numpy as np
import shapely

from ...model.assembly import Run, Structure
from ..fonts import wrap
from .building import THICKNESS
from .camera import Camera, set_out
from .pens import NOTE
from .shapes import XY, Text
from .stretches import Marks, span
from .view_builder import ViewBuilder, reading_angle, step

# The paper that two dimension chains take, and that a reference and a run's name take beyond them.
CHAINS, REFERENCES = 13.5, 12.0
_BUBBLE_PITCH = 6.0
_LONG_RUN = 15.0


def footprint(camera: Camera, structure: Structure) -> list[shapely.Geometry]:
    outlines = (camera.project([(*corner, 0.0) for corner in bay.corners])[:, :2] for bay in structure.bays)
    return [shapely.make_valid(shapely.Polygon(outline)) for outline in outlines]


@dataclass
class Grids:
    """Annotates runs in turn, each where the scaffold and the runs before it leave room."""

    builder: ViewBuilder
    camera: Camera
    obstacles: list[shapely.Geometry] = field(default_factory=list)
    dimensioned: bool = True
    clear: float = 1.0  # from the scaffold
    prefix: str = ""  # left off the runs' names, where the view's title gives it

    def _point(self, run: Run, along: float, outward: float, away: XY) -> XY:
        return step(self.camera.at(run.point(along, outward, 0.0)), away, self.clear)

    def _band(self, run: Run, frames: Marks, edge: float, away: XY) -> shapely.Geometry:
        near = [self._point(run, at, edge, away) for at in span(frames)]
        far = [step(point, away, CHAINS * self.dimensioned + REFERENCES) for point in near]
        return shapely.MultiPoint([*(step(point, away, 2.8) for point in near), *far]).convex_hull.buffer(2.6)

    def _free_frames(self, run: Run, edge: float, away: XY) -> Marks:
        """The longest row of frames whose annotation would cross nothing."""

        def is_free(frame: tuple[str, float]) -> bool:
            return not np.any(
                shapely.intersects(self._band(run, (frame,), edge, away), np.array(self.obstacles, dtype=object))
            )

        return max((tuple(frames) for free, frames in groupby(run.frames, is_free) if free), key=len, default=())

    def frames(self, run: Run, edge: float, named: bool) -> None:
        """Outside the `edge`, or inside the building where a corner leaves more room there."""
        outward = self.camera.heading(run.outward)
        sides = [(edge, outward), (min(span(run.rows)[0], 0.0) - THICKNESS, (-outward[0], -outward[1]))]
        frames, edge, away = max(
            ((self._free_frames(run, *side), *side) for side in sides), key=lambda each: len(each[0])
        )
        if not frames:
            return
        self.obstacles.append(self._band(run, frames, edge, away))
        marks = [(self._point(run, at, edge, away), at) for _, at in frames]
        pitch = float(np.median(np.diff([at for _, at in frames]))) * self.camera.unit if len(frames) > 1 else math.inf
        every = next((count for count in (1, 2, 5, 10, 20) if count * pitch >= _BUBBLE_PITCH), 50)
        for index in dict.fromkeys((0, len(frames) - 1, *range(0, len(frames) - every + 1, every))):
            self.builder.bubble(step(marks[index][0], away, CHAINS * self.dimensioned), away, frames[index][0])
        if self.dimensioned:
            self.builder.chain(marks, away)
        if named:
            short = run.name.removeprefix(self.prefix)
            short = wrap(short if short == run.name else short.capitalize(), 32, 2.3, True, 1)[0]
            words = f"{short} ({run.rows[0][0]}–{run.rows[-1][0]})"
            # A run that is divided over sheets has its whole length nowhere else.
            length = float(np.ptp(span(run.frames)))
            words += f", {length:.2f} m" if not self.dimensioned and length > _LONG_RUN else ""
            middle = self._point(run, sum(span(frames)) / 2, edge, away)
            angle = reading_angle(self.camera.heading(run.along))
            name = Text(NOTE, middle, words, 2.3, "centre", True, angle)
            reaches = (CHAINS * self.dimensioned + reach for reach in (9.5, 15.0, 19.0, 24.0, 30.0))
            self.builder.label(*(replace(name, at=step(middle, away, reach)) for reach in reaches))

    def rows(self, run: Run) -> None:
        """At the run's start, with the distance from the wall."""
        back = self.camera.heading((-run.along[0], -run.along[1]))
        start = span(run.frames)[0] - 0.4
        marks = [(self._point(run, start, at, back), at) for _, at in run.rows]
        overall = len(run.rows) > 2
        for (name, _), (point, _) in zip(run.rows, marks, strict=True):
            self.builder.bubble(step(point, back, (CHAINS if overall else 7.5) * self.dimensioned), back, name)
        if run.wall:
            face = float(set_out(run, np.array([*run.wall.start, 0.0]))[1])
            marks += [(self._point(run, start, face, back), face)] if abs(span(run.rows)[0] - face) < 3 else []
        if self.dimensioned:
            self.builder.chain(sorted(marks, key=lambda mark: mark[1]), back, overall)

    def _has_free_start(self, run: Run) -> bool:
        """Whether its rows can be labelled there, clear of other runs and of each other."""
        back = self.camera.heading((-run.along[0], -run.along[1]))
        start = span(run.frames)[0] - 0.4
        near = [self._point(run, start, at, back) for at in span(run.rows)]
        room = shapely.MultiPoint([*near, *(step(point, back, CHAINS + 6) for point in near)]).convex_hull
        return math.dist(*near) > _BUBBLE_PITCH - 1 and not any(room.intersects(each) for each in self.obstacles)

    def annotate(self, runs: Sequence[tuple[Run, float]], named: bool) -> None:
        """Each run comes with its outer edge. A run with no free start has its rows only in its name."""
        for run, edge in sorted(runs, key=lambda each: -len(each[0].frames)):
            self.frames(run, edge, named)
        if runs and (not named or self._has_free_start(runs[0][0])):
            self.rows(runs[0][0])
