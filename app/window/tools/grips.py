"""The grips on a structure: its wall corners or its origin, its bay lines and its lifts."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from ....model.assembly import PlanPoint, Point, Run, Structure
from ....render.scene.camera import Pixel
from ....render.scene.marks import Grip, Stroke, dimension
from ..operations.bays import BayOfRun, keep_places, move_bay_line, places
from ..operations.grids import has_footprint
from ..operations.lifts import move_lift
from ..operations.modules import modules_of
from ..operations.structures import kind_and_table, move_corner, shift
from ..table import Table
from .grid_grips import grid_handles
from .handle import Handle
from .snapping import on_plan
from .tool import Tool


class Corner(Handle):
    title = "Move the corner"
    style = "square"

    def __init__(self, tool: Tool, structure: Structure, wall: tuple[PlanPoint, ...], place: int) -> None:
        super().__init__(tool, structure, (*wall[place], 0.0))
        self._before = structure
        self._place = place
        self._corner = wall[place]
        before = [wall[-2]] if place == 0 and wall[0] == wall[-1] else wall[max(place - 1, 0) : place]
        self._neighbours = [*wall[place + 1 : place + 2], *before]

    def follow(self, pixel: Pixel) -> None:
        # Square to the wall as it was, and in line with the corner at the other end of each stretch.
        anchors = [*self._neighbours[:-1], self._corner, self._neighbours[-1]]
        if snap := on_plan(self.tool, pixel, anchors):
            self.preview = [*snap.guides, Grip(snap.point, "square", hot=True)]
            for neighbour in self._neighbours:
                self.preview += dimension((*neighbour, 0.0), snap.point, "accent")
            self._change = partial(self._move, to=snap.point[:2])

    def _move(self, table: Table, to: PlanPoint) -> None:
        move_corner(table, self.structure, self._place, to)
        keep_places(table, self._before, self.tool.workspace.document.built)


class Whole(Handle):
    title = "Move the structure"
    style = "diamond"

    def __init__(self, tool: Tool, structure: Structure, at: PlanPoint) -> None:
        super().__init__(tool, structure, (*at, 0.0))
        self._bays = structure.bays

    def follow(self, pixel: Pixel) -> None:
        if snap := on_plan(self.tool, pixel, [self.at[:2]]):
            dx, dy = snap.point[0] - self.at[0], snap.point[1] - self.at[1]
            self.preview = [Stroke([(x + dx, y + dy, 0.0) for x, y in bay.corners], style="area") for bay in self._bays]
            self.preview += dimension(self.at, snap.point, "accent")
            self._change = partial(shift, name=self.structure, dx=dx, dy=dy)


class BayLine(Handle):
    title = "Move the bay line"

    def __init__(self, tool: Tool, place: BayOfRun) -> None:
        super().__init__(tool, place.structure, _foot(place.run, place.stations[1]))
        self._place = place

    def follow(self, pixel: Pixel) -> None:
        run, (first, old) = self._place.run, self._place.stations
        distance = self.tool.camera.along_line(pixel, self.at, (*run.along, 0.0))
        if distance is None:
            return
        station = first + self._rounded(old + distance - first)
        foot = _foot(run, station)
        top = run.levels[-1]
        frame = (foot, (*foot[:2], top), run.point(station, run.rows[0][1], top))
        self.preview = [Stroke(frame), Grip(foot, hot=True)]
        for other in (first, run.frames[self._place.index + 2][1]):
            self.preview += dimension(run.point(other, run.rows[-1][1], foot[2]), foot, "accent")
        self._change = partial(move_bay_line, place=self._place, distance=station - old)


def _foot(run: Run, station: float) -> Point:
    return run.point(station, run.rows[-1][1], run.ground_at(station))


class Lift(Handle):
    title = "Move the lift"

    def __init__(self, tool: Tool, structure: Structure, run: Run, lift: int, station: float, step: float) -> None:
        super().__init__(tool, structure, run.point(station, run.rows[-1][1], run.levels[lift - 1]))
        self._run = run
        self._lift = lift
        self._step = step  # between the nodes of its system, or 0

    def follow(self, pixel: Pixel) -> None:
        rise = self.tool.camera.along_line(pixel, self.at, (0.0, 0.0, 1.0))
        if rise is None:
            return
        run, (x, y, old) = self._run, self.at
        level = old + round(rise / self._step) * self._step if self._step else self._rounded(old + rise)
        ends = [run.point(run.frames[end][1], run.rows[-1][1], level) for end in (0, -1)]
        self.preview = [Stroke(ends), Grip((x, y, level), hot=True)]
        for other in (0.0, *run.levels)[self._lift - 1 : self._lift + 2 : 2]:
            self.preview += dimension((x, y, other), (x, y, level), "accent")
        self._change = partial(move_lift, name=self.structure, lift=self._lift, rise=level - old)


def _handles(tool: Tool, structure: Structure) -> Iterator[Handle]:
    right, _, back = tool.camera.axes
    cut = tool.viewport.viewpoint.runs_cut
    runs = [run for run in structure.runs if not cut or run in cut]
    kind, entry = kind_and_table(tool.workspace.document.table, structure.name)
    wall = tuple(map(tuple, entry.get("wall", ())))
    modules = modules_of(kind, entry, tool.workspace.document.scheme)
    if has_footprint(entry):
        yield from grid_handles(tool, structure, kind, entry)
    if not cut:
        yield from (
            Corner(tool, structure, wall, place) for place in range(len(wall) - (bool(wall) and wall[0] == wall[-1]))
        )
        corners = [corner for bay in structure.bays for corner in bay.corners] or [structure.runs[0].origin]
        middle = np.mean(wall[:2] or corners, axis=0)
        yield Whole(tool, structure, (round(float(middle[0]), 4), round(float(middle[1]), 4)))
    # Grips that would lie on top of each other are left out until the view is closer.
    usable = {
        index: structure.corner_bays(index)
        for index, run in enumerate(structure.runs)
        if (not cut or run in cut)
        and (back[:2] @ run.outward > 0.05 or back[2] > 0.97)
        and np.linalg.norm(tool.camera.axes[:2, :2] @ run.along) * 2.0 > 16 * tool.camera.scale
    }
    for place in places(structure) if wall and not modules else ():
        inside = place.run_index in usable and place.index + 2 < len(place.run.frames)
        if inside and not usable[place.run_index] & {place.index, place.index + 1}:
            yield BayLine(tool, place)
    if runs and "lifts" in entry and math.sqrt(max(1 - back[2] ** 2, 0.0)) * 2.0 > 12 * tool.camera.scale:
        tallest = max(len(run.levels) for run in runs)
        ends = [(run, run.frames[end][1]) for run in runs if len(run.levels) == tallest for end in (0, -1)]
        run, station = max(ends, key=lambda end: float(right @ end[0].point(end[1], end[0].rows[-1][1], 0)))
        step = modules.node_spacing if modules else 0.0
        yield from (Lift(tool, structure, run, lift, station, step) for lift in range(1, tallest + 1))


def handles(tool: Tool) -> list[Handle]:
    return [handle for structure in tool.workspace.selection.in_hand for handle in _handles(tool, structure)]
