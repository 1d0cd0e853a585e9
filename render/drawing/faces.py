"""What each upright view shows: the faces of a structure, and the cuts through it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...model.assembly import DECKING, Component, Run, Wall
from ...model.catalogue import Tube
from ...model.measures import is_facade
from ..solids import FORK_HEIGHT
from .camera import ends_of, set_out
from .shapes import Box
from .stretches import BESIDE, FAR, SMALLEST_SCALE, Subject, quarter_turn, span, underside

MOST_SECTIONS = 6


@dataclass(frozen=True)
class Face:
    """Components as seen from the outward side of a run."""

    name: str
    run: Run
    parts: Sequence[Component]
    walls: Sequence[Wall]
    is_cut: bool = False

    @property
    def extent(self) -> Box:
        """Along the run and up, in metres."""
        points = set_out(self.run, ends_of(self.parts)).reshape(-1, 3)
        stations = [*span(self.run.frames), *points[:, 0].tolist()]
        levels = [*self.run.levels, *points[:, 2].tolist()]
        levels += [part.centre[2] + part.thickness / 2 for part in self.parts if part.kind in ("primary", "secondary")]
        levels += [part.start[2] + FORK_HEIGHT for part in self.parts if part.kind == "head-jack"]
        levels += [underside(part) + 0.02 for part in self.parts if part.kind == "sole-board"]
        first, last = span(self.run.frames, 6.0 if self.is_cut else 2.5)
        posts = points.reshape(-1, 2, 3)[[part.kind == "standard" for part in self.parts], :, 0]
        if self.walls and posts.size and not self.is_cut:
            # Round a skew corner, the next run's tubes would go on with no standards under them.
            own = span(self.run.frames)
            first, last = max(first, min(own[0], posts.min()) - 0.3), min(last, max(own[1], posts.max()) + 0.4)
        return Box(
            max(min(stations), first) - 0.45, min(levels) - 0.03, min(max(stations), last) + 0.3, max(levels) + 0.02
        )


def faces(subject: Subject) -> list[Face]:
    """Each run of a façade, or the four sides of a structure that can be walked round."""
    structure = subject.structure
    found = []
    for number, run in enumerate(structure.runs):
        if is_facade(structure) or len(structure.runs) > 1:
            found.append(
                Face(
                    subject.name_of(run),
                    run,
                    subject.pick(subject.of_run(number)),
                    subject.walls(run, span(run.frames)),
                )
            )
            continue
        for side in range(4):
            rows = sorted(run.rows, key=lambda row: row[1])
            front = subject.within(run, (-FAR, FAR), (rows[-2][1] + BESIDE if len(rows) > 1 else -FAR, FAR))
            name = f"{structure.name}, on grid line {rows[-1][0]}"
            found.append(Face(name, run, subject.pick(front), [run.wall] if run.wall and side != 2 else []))
            run = quarter_turn(run)
    return found


def elevation_scale(subject: Subject, scales: Sequence[int]) -> int:
    extents = [face.extent for face in faces(subject)]
    width, height = max(box.width for box in extents), max(box.height for box in extents)
    # Several faces are enlarged only if two still share a sheet.
    width = width if len(extents) == 1 else 2 * width + 2.5
    return subject.scale_for(width, height, scales) or SMALLEST_SCALE


def _profiles(subject: Subject, runs: Iterable[tuple[int, Run]]) -> list[Face]:
    """A cut at one frame for each different profile, the most usual first. It goes through ties and braces."""
    profiles: dict[tuple[object, ...], list[tuple[tuple[float, ...], Face]]] = {}
    for number, run in runs:
        own = subject.of_run(number)
        stations = set_out(run, subject.ends)[..., 0]
        low = stations.min(axis=1)
        high = stations.max(axis=1)
        across = quarter_turn(quarter_turn(quarter_turn(run)))
        # A stair is shown whole, although no part of it touches a frame.
        depth = np.array([1.7 if part.kind == "stair" else BESIDE for part in subject.structure.components])
        for name, at in run.frames[1:-1] or run.frames[:1]:
            parts = subject.pick(own & (high > at - depth) & (low < at + depth))
            decks = [part for part in parts if part.kind in DECKING]
            reach = set_out(run, ends_of([part for part in parts if part.kind == "standard"]))[..., 1]
            if not reach.size:
                continue
            top = ends_of(parts)[..., 2].max()
            levels = frozenset(round(part.start[2], 1) for part in decks)
            profile = (levels, round(np.ptp(reach) * 2), any(part.kind == "beam" for part in parts))
            # A cut beside a buttress would show its plan braces ending in the air.
            self_contained = set_out(run, ends_of(parts))[..., 1].max() < reach.max() + 0.7
            in_plane = [part for part in parts if abs(np.dot(np.subtract(part.end, part.start)[:2], run.along)) < 0.1]
            held = sum(part.kind in ("tie", "brace") and isinstance(part.item, Tube) for part in in_plane)
            face = Face(
                f"on grid line {name}: {subject.name_of(run)}",
                # A run may be lower here than at its highest.
                replace(across, levels=tuple(level for level in run.levels if level < top + 0.2)),
                parts,
                subject.walls(run, (at, at))[:1],
                is_cut=True,
            )
            profiles.setdefault(profile, []).append(
                ((self_contained, held, -abs(at - sum(span(run.frames)) / 2)), face)
            )
    usual_first = sorted(profiles.values(), key=len, reverse=True)
    return [max(found, key=lambda each: each[0])[1] for found in usual_first]


def cuts(subject: Subject) -> list[Face]:
    """The sections. A grid that is more than a bay deep has one the other way too."""
    runs = subject.structure.runs
    deep = [(number, quarter_turn(run)) for number, run in enumerate(runs) if len(run.rows) > 2]
    along = _profiles(subject, deep)[:1]
    return _profiles(subject, enumerate(runs))[: MOST_SECTIONS - len(along)] + along
