"""Decides what the scene shows, from the workspace and the viewpoint."""

from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from ....model.revisions import Changes
from ....render.scene.camera import as_point
from ....render.scene.colouring import Colouring, by_change, colouring, near_limit
from ....render.scene.diagrams import TITLES, Diagram, diagram
from ....render.scene.marks import Ball, Label, Mark, Stroke, finding_marks, load_marks, support_marks
from ....render.scene.scene import Scene
from ....render.scene.setting_out import reaches, setting_out
from ....render.summaries import kind_title
from ..display import Isolation
from ..workspace import Workspace
from .overlay import StudyOverlay
from .viewpoint import Viewpoint

Legend = tuple[str, tuple[tuple[str, str], ...]]
MOST_DOTS = 1500


class Stage(QObject):
    redrawn = Signal()

    def __init__(self, workspace: Workspace, viewpoint: Viewpoint) -> None:
        super().__init__(workspace)
        self.scene = Scene(workspace.theme.backdrop)
        self.legend: Legend = ("", ())
        self._workspace = workspace
        self._viewpoint = viewpoint
        self.diagram: Diagram | None = None
        self.overlay: StudyOverlay | None = None
        # One edit sends several signals; the scene is composed once, when they have all been heard.
        self._due = QTimer(self, singleShot=True, interval=0)
        self._due.timeout.connect(self.compose)
        for source in (workspace.checker, workspace.selection, workspace.display, workspace.comparison):
            source.changed.connect(self.invalidate)
        for signal in (workspace.document.underlay_changed, workspace.theme_changed, viewpoint.switched):
            signal.connect(self.invalidate)
        viewpoint.moved.connect(self._look)
        self.compose()

    def invalidate(self) -> None:
        self._due.start()

    def show_overlay(self, overlay: StudyOverlay | None) -> None:
        """A study's picture in place of the scheme's, until it is given None."""
        if overlay is not self.overlay:
            self.overlay = overlay
            self.invalidate()

    def settle(self) -> None:
        """Bring `shown` and the scene up to date now."""
        if self._due.isActive():
            self.compose()

    def compose(self) -> None:
        self._due.stop()
        workspace = self._workspace
        parts = workspace.document.parts
        options = workspace.display.options
        selection = workspace.selection
        report = workspace.checker.report
        changes = workspace.comparison.changes if options.mode == "changes" else None
        self.colouring = self._colouring(changes)
        selected = parts.flags(selection.components)
        # With one structure there is no doubt which is meant.
        for name in selection.structures if len(parts.assembly.structures) > 1 else ():
            selected |= Isolation(name).flags(parts) & np.isin(parts.kinds, ("base", "sole-board"))
        self.shown = workspace.display.shown(parts) & self._viewpoint.flags(parts)
        faded = np.zeros(len(parts), dtype=bool)
        self.legend = (self.colouring.title, self.colouring.legend if len(parts) else ())
        self.diagram = None
        if report and options.diagram:
            self.diagram = diagram(report, options.combination, options.diagram, set(parts.named(self.shown)))
            self.legend = (TITLES[options.diagram], self.diagram.legend)
            faded = ~selected
        elif selection.spotlit:
            faded = ~selected
        elif changes and changes.parts:
            # Boards that are as they were would hide what has changed under them.
            faded = ~self.colouring.failing & ~selected
        elif report and options.threshold:
            faded = ~near_limit(parts, report, options.threshold) & ~selected
        elif report and options.mode == "force":
            faded = ~parts.round & ~selected
        self.shown |= selected & selection.spotlit
        self.pickable = self.shown & (parts.round | ~faded)
        self.scene.centre_on(self._viewpoint.camera)
        self.scene.backdrop = workspace.theme.backdrop
        if overlay := self.overlay:
            shown = workspace.display.shown(overlay.parts) & self._viewpoint.flags(overlay.parts)
            self.scene.show_parts(overlay.parts, overlay.colouring, shown, overlay.faded, shown & False)
            self.legend = (overlay.colouring.title, overlay.colouring.legend)
            self.diagram = None
            self.pickable &= overlay.parts is parts
        else:
            self.scene.show_parts(parts, self.colouring, self.shown, faded, selected & (not selection.spotlit))
        self._show_removed(None if self.overlay or self.diagram or selection.spotlit else changes)
        cut = self._viewpoint.cut
        walls = options.building and not (self._viewpoint.view == "elevation" and cut and cut[2].wall)
        self.scene.show_surroundings(
            parts,
            walls=walls,
            ground=options.ground,
            underlay=workspace.document.underlay,
            only=self._viewpoint.runs_cut,
        )
        self.scene.show_diagram(self.diagram)
        self._look()

    def _colouring(self, changes: Changes | None) -> Colouring:
        workspace = self._workspace
        parts = workspace.document.parts
        options = workspace.display.options
        checker = workspace.checker
        if options.mode == "changes":
            return by_change(parts, changes)
        if checker.report or not checker.earlier:
            return colouring(parts, checker.report, options.mode, options.combination)
        if options.mode == "kind":
            return colouring(parts, None, "kind")
        return colouring(parts, checker.earlier, options.mode, options.combination).greyed()

    def _show_removed(self, changes: Changes | None) -> None:
        earlier = self._workspace.comparison.earlier_parts
        if changes and earlier:
            removed = earlier.flags(part.id for part in changes.of("removed"))
            in_view = self._workspace.display.shown(earlier) & self._viewpoint.flags(earlier)
            self.scene.show_removed(earlier, removed & in_view)
        else:
            self.scene.show_removed(None, np.zeros(0, dtype=bool))

    def _look(self) -> None:
        if self.scene.centre_on(self._viewpoint.camera):
            self.invalidate()
        elif not self._due.isActive():
            self.scene.look(self._viewpoint.camera)
            self.redrawn.emit()

    @property
    def omissions(self) -> str:
        """What the user has put out of sight, since a failure may be among it."""
        options = self._workspace.display.options
        hidden = sorted(kind_title(kind).lower() for kind in options.hidden)
        facts = [f"Only {options.isolation.title}"] if options.isolation else []
        facts += [f"Hidden: {', '.join(hidden) if len(hidden) < 3 else f'{len(hidden)} kinds'}"] if hidden else []
        return " · ".join([*facts, "Shift+H shows all"]) if facts else ""

    def marks(self) -> Iterator[Mark]:
        """The most important first."""
        self.settle()
        if self.overlay:
            yield from self.overlay.marks
            return
        workspace = self._workspace
        cut = self._viewpoint.cut
        options = workspace.display.options
        report = workspace.checker.report
        chosen = workspace.selection.finding
        index = workspace.document.parts.index
        if self.diagram and self.diagram.peak:
            yield self.diagram.peak
        if workspace.selection.spotlit and not (options.diagram or (chosen and chosen.markers)):
            # Fittings are too small to be found by their colour.
            parts = workspace.document.parts
            small = parts.flags(workspace.selection.components) & (
                parts.sizes.max(axis=1) < 12 * self._viewpoint.camera.scale
            )
            yield from (
                Ball(as_point(centre), 0.0, "accent")
                for centre in parts.centres[small & ~self.colouring.failing][:MOST_DOTS]
            )
        elif len(workspace.selection.components) == 1:
            # It may be behind the building or under a deck.
            part = workspace.document.assembly.by_id[workspace.selection.components[0]]
            yield from [Stroke((part.start, part.end), style="dashed")] if self.shown[index[part.id]] else ()
        if chosen and chosen in workspace.checker.findings:
            yield from finding_marks(chosen, labelled=True)
        elif len(picked := workspace.selection.components) == 1 and not options.diagram:
            for finding in workspace.checker.findings:
                if finding.status != "pass" and picked[0] in finding.components:
                    yield from finding_marks(finding, labelled=False)
        elif not (options.diagram or options.isolation or cut):
            for finding in workspace.checker.findings:
                if finding.status == "fail":
                    yield from finding_marks(finding, labelled=False)
        for number, comment in enumerate(workspace.document.scheme.comment, 1):
            if comment.status == "open" and (row := index.get(comment.component)) is not None and self.shown[row]:
                centre = workspace.document.parts.components[row].centre
                yield Ball(centre, 0.0, "accent")
                yield Label(centre, f"Comment {number}", "accent", "tag", (0, 16))
        for structure in report.structures if report and options.support_loads else ():
            yield from (mark for name, mark in support_marks(structure) if name in index and self.shown[index[name]])
        only = options.isolation
        camera = self._viewpoint.camera
        for structure in workspace.document.assembly.structures:
            for load in structure.loads:
                yield from load_marks(load, camera) if self.shown[index[load.component]] else ()
            # In 3D the labels of one structure would be written across another.
            labelled = (
                self._viewpoint.view != "3d" or only or any(structure is each for each in workspace.selection.in_hand)
            )
            runs = [
                run
                for place, run in enumerate(structure.runs)
                if labelled
                and (not cut or run in self._viewpoint.runs_cut)
                and (not only or (only.structure == structure.name and only.run in (None, place)))
            ]
            yield from setting_out(
                runs, reaches(workspace.document.parts), camera, labels=options.labels, dimensions=options.dimensions
            )
