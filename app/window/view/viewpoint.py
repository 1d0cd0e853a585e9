"""Where the model is seen from: in 3D, in plan, or as the elevation or a section of one run."""

import math
from dataclasses import replace
from typing import Literal

import numpy as np
from PySide6.QtCore import QObject, Signal

from ....model.assembly import Run
from ....render.scene.camera import Camera, Floats, Pixel
from ....render.scene.parts import Flags, Parts
from ..display import Isolation
from ..workspace import Workspace

View = Literal["3d", "plan", "elevation", "section"]

SECTION_DEPTH = 0.35  # shown each side of the frame, m


class Viewpoint(QObject):
    moved = Signal()
    switched = Signal()  # to another view, run or frame

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.camera = Camera()
        self.view: View = "plan"
        self._workspace = workspace
        self._run = self._frame = 0
        self._fitted = True  # until the user moves it, the view follows the model and the window's size
        self._held = False
        workspace.document.replaced.connect(self._start)
        workspace.document.changed.connect(self._follow)
        workspace.selection.revealed.connect(self.fit_selection)

    def move(self, camera: Camera) -> None:
        self.camera = camera
        self._fitted = False
        self.moved.emit()

    def hold(self) -> None:
        """Stay put through the coming edits, which are being made in the view."""
        self._held = True

    def resize(self, size: Pixel) -> None:
        self.camera = replace(self.camera, size=size)
        held = self._held
        (self.fit if self._fitted else self.moved.emit)()
        self._held = held

    def show(self, view: View) -> None:
        """Look at the run of the selected component, or else of the structure in hand."""
        runs = self._runs()
        selection = self._workspace.selection
        if selection.components:
            part = self._workspace.document.assembly.by_id[selection.components[0]]
            wanted = (part.id.partition("/")[0], part.run)
            self._run = next((place for place, each in enumerate(runs) if each[:2] == wanted), 0)
            run = runs[self._run][2]
            station = float(np.subtract(part.centre[:2], run.origin) @ run.along)
            self._frame = int(np.argmin([abs(at - station) for _, at in run.frames]))
        elif runs and runs[self._run % len(runs)][0] not in [each.name for each in selection.in_hand]:
            self._run = next(place for place, each in enumerate(runs) if each[0] == selection.in_hand[0].name)
        self.view = view if runs or view == "3d" else "plan"
        self._aim()

    def step(self, step: int) -> None:
        """On to the next run in an elevation, or the next frame in a section."""
        if self.view == "elevation":
            self._run += step
        elif self.view == "section" and (cut := self.cut):
            self._frame += step
            if not 0 <= self._frame < len(cut[2].frames):
                self._run += step
                self._frame = 0 if step > 0 else len((self.cut or cut)[2].frames) - 1
        else:
            return
        self._aim()

    @property
    def cut(self) -> tuple[str, int, Run] | None:
        """The structure and the run that an elevation or a section shows."""
        runs = self._runs() if self.view in ("elevation", "section") else []
        return runs[self._run % len(runs)] if runs else None

    @property
    def runs_cut(self) -> list[Run]:
        """That run, and in an elevation those of its structure that continue it in line."""
        if not (cut := self.cut):
            return []
        run = cut[2]
        others = [each for name, _, each in self._runs() if name == cut[0] and self.view == "elevation"]
        in_line = (
            each
            for each in others
            if np.dot(each.along, run.along) > 0.9999 and abs(np.subtract(each.origin, run.origin) @ run.outward) < 0.3
        )
        return list(in_line) or [run]

    @property
    def caption(self) -> str:
        if not (cut := self.cut):
            return "Plan" if self.view == "plan" else "3D"
        run = cut[2]
        where = f"{run.name}, frame {self._cut_frame(run)[0]}" if self.view == "section" else run.name
        keys = " · PgUp, PgDn" if self.view == "section" or len(self._runs()) > 1 else ""
        return f"{self.view.capitalize()} · {where}{keys}"

    def flags(self, parts: Parts) -> Flags:
        if not (cut := self.cut):
            return np.ones(len(parts), dtype=bool)
        name, place, run = cut
        ends = np.stack([parts.starts[:, :2], parts.ends[:, :2]]) - run.origin
        # What belongs to the next run but stands in this one, at a corner, is shown too.
        outward = ends @ run.outward
        within = (outward > run.rows[0][1] - 0.3).any(axis=0) & (outward < run.rows[-1][1] + 0.3).any(axis=0)
        flags = Isolation(name, run=place).flags(parts) | (
            Isolation(name).flags(parts) & within & (np.ptp(outward, axis=0) < 2)
        )
        if self.view == "section":
            along = ends @ run.along - self._cut_frame(run)[1]
            flags &= (along.min(axis=0) < SECTION_DEPTH) & (along.max(axis=0) > -SECTION_DEPTH)
        return flags

    def fit(self) -> None:
        document = self._workspace.document
        points = [document.parts.extent(self._workspace.display.shown(document.parts) & self.flags(document.parts))]
        points += (
            np.add(each.soffit, (0, 0, each.depth))
            for structure in document.assembly.structures
            if not self.cut or self.cut[0] == structure.name
            for each in structure.concrete
        )
        if document.underlay and (self.view == "plan" or not len(points[0])):
            points.append(document.underlay.extent)
        everything = np.concatenate(points)
        self.camera = self.camera.fitted(everything if len(everything) else np.array([(0, 0, 0), (20.0, 14, 0)]))
        self._fitted = True
        self._held = False
        self.moved.emit()

    def fit_selection(self) -> None:
        selection = self._workspace.selection
        parts = self._workspace.document.parts
        flags = parts.flags(selection.components)
        for name in selection.structures:
            flags |= Isolation(name).flags(parts)
        markers = selection.finding.markers if selection.finding else ()
        points: Floats = np.concatenate([parts.extent(flags), *(np.array(marker.points) for marker in markers)])
        if self.cut and flags.any() and not (flags & self.flags(parts)).any():
            self.show(self.view)
        if len(points):
            self.move(self.camera.fitted(points, least=5.0))

    def _runs(self) -> list[tuple[str, int, Run]]:
        structures = self._workspace.document.assembly.structures
        return [(each.name, place, run) for each in structures for place, run in enumerate(each.runs)]

    def _cut_frame(self, run: Run) -> tuple[str, float]:
        return run.frames[min(self._frame, len(run.frames) - 1)]

    def _aim(self) -> None:
        runs = self._runs()
        outward = runs[self._run % len(runs)][2].outward if runs else (0.0, -1.0)
        facing = math.atan2(outward[1], outward[0])
        azimuth, elevation = {
            "3d": (facing + 0.55, 0.42),
            "plan": (-math.pi / 2, math.pi / 2),
            "elevation": (facing, 0.0),
            "section": (facing - math.pi / 2, 0.0),
        }[self.view]
        self.camera = replace(self.camera, azimuth=azimuth, elevation=elevation)
        self.fit()
        self.switched.emit()

    def _start(self) -> None:
        self._run = self._frame = 0
        self.view = "3d" if self._runs() else "plan"
        self._aim()

    def _follow(self) -> None:
        if self.view in ("elevation", "section") and not self._runs():
            self._start()
        elif self._held:
            self._fitted = False
        elif self._fitted:
            self.fit()
