"""Keeps a VTK renderer showing the parts, their surroundings and a diagram."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import vtkmodules.vtkRenderingOpenGL2  # noqa: F401  (registers the OpenGL renderer and mappers)
from vtkmodules.vtkRenderingCore import vtkLight, vtkRenderer

from ...model.assembly import DECKING, Run
from ..palette import CHANGE_COLOURS, FAIL_EMPHASIS
from ..solids import SEE_THROUGH, SQUARE
from .camera import Camera, Floats
from .colouring import Colouring, rgb
from .diagrams import Diagram
from .layers import Cells, Instances, quaternions
from .parts import Flags, Parts
from .pieces import Pieces, cut_piece
from .surroundings import building, concrete, ground_grid, ground_lines
from .tracing import Tracing
from .underlay import Underlay

LEAST_WIDTH = 1.5  # pixels: true-size tubes vanish when a long scaffold fills the view
FADED_WIDTH = 1.3  # pixels, at most
GHOST_WIDTH = 3.5  # pixels, at least
HALO = 4.0  # pixels added to the width of what is selected
FARTHEST_FROM_ORIGIN = 1000.0  # m, at which single precision still holds a tenth of a millimetre
CONCRETE, STORAGE = "#b9bcc0", "#2a9d6a"


@dataclass(frozen=True)
class Backdrop:
    sky: str
    floor: str
    grid: str
    building: str
    edge: str
    selection: str
    faded: str  # of the parts that are left only to show where the others are
    glow: float = 0.0  # lightens the parts, so that the darkest still show on a dark ground


def _hems(centres: Floats, axes: Floats, sizes: Floats) -> Floats:
    """The four edges of each sheet, (4 × sheets, 2, 3)."""
    larger = np.argsort(sizes, axis=1)[:, 1:, None]
    halves = np.take_along_axis(axes * sizes[:, :, None] / 2, larger, axis=1)
    corners = centres[:, None] + SQUARE @ halves
    return np.stack([corners, np.roll(corners, 1, axis=1)], axis=2).reshape(-1, 2, 3)


class Scene:
    """VTK works in single precision, so it is given every point relative to an origin near the view."""

    def __init__(self, backdrop: Backdrop) -> None:
        self.renderer = renderer = vtkRenderer()
        self.backdrop = backdrop
        self.pixel_ratio = 1.0
        self._origin = np.zeros(3)
        self._camera = Camera()
        self._parts: Parts | None = None
        self._ground: float | None = 0.0
        self._solid = {round: Instances(renderer, round=round) for round in (True, False)}
        self._halo = {round: Instances(renderer, round=round, halo=True) for round in (True, False)}
        self._sheets = Instances(renderer, round=False, opacity=0.3)
        self._removed = {round: Instances(renderer, round=round, opacity=0.65) for round in (True, False)}
        self._removed_cut = Cells(renderer, opacity=0.65, lit=True)
        self._gone: tuple[Pieces, Flags] | None = None
        self._hems = Cells(renderer)
        self._cut = Cells(renderer, lit=True)
        self._building = Cells(renderer, opacity=0.8, lit=True)
        self._edges = Cells(renderer)
        self._building.actor.GetProperty().SetAmbient(0.74)
        self._building.actor.GetProperty().SetDiffuse(0.32)
        self._concrete = Cells(renderer, opacity=0.26, lit=True)
        self._storage = Cells(renderer, width=2)
        self._grid = Cells(renderer)
        self._profile = Cells(renderer, width=2)
        self._lines = Cells(renderer, width=2)
        self._areas = Cells(renderer, opacity=0.35)
        self._tracing = Tracing(renderer)
        renderer.GetActiveCamera().ParallelProjectionOn()
        renderer.GradientBackgroundOn()
        for position, intensity in (((-0.35, 0.75, 1.0), 0.85), ((0.8, 0.1, 0.6), 0.2)):
            light = vtkLight()
            light.SetLightTypeToCameraLight()
            light.SetPosition(*position)
            light.SetIntensity(intensity)
            renderer.AddLight(light)

    def centre_on(self, camera: Camera) -> bool:
        """Move the origin if the view has gone far from it. True if so: everything must then be shown again."""
        if moved := math.dist(camera.focus[:2], self._origin[:2]) > FARTHEST_FROM_ORIGIN:
            self._origin = np.array([*np.round(camera.focus[:2], -2), 0.0])
        return moved

    def show_parts(self, parts: Parts, colouring: Colouring, shown: Flags, faded: Flags, selected: Flags) -> None:
        if parts is not self._parts:
            self._parts = parts
            self._pieces = Pieces(parts)
            self._turns = quaternions(self._pieces.axes)
        # Boards side by side are told apart by a slight change of shade.
        shade = np.where(np.isin(parts.kinds, list(DECKING)), 1 - 0.045 * (np.arange(len(parts)) % 3), 1.0)
        self._colours = colouring.colours * shade[:, None]
        self._colours[~colouring.failing] += self.backdrop.glow * (255 - self._colours[~colouring.failing])
        self._colours[faded] = rgb(self.backdrop.faded)
        self._shown = shown
        self._faded = faded
        self._selected = selected
        self._failing = colouring.failing & ~faded
        self._place_pieces()
        triangles = [np.zeros((0, 3, 3))]
        colours = [np.zeros((0, 3))]
        for row in self._pieces.cut[shown[self._pieces.cut] & ~faded[self._pieces.cut]]:
            triangles.append(cut_piece(parts, row))
            colour = rgb(self.backdrop.selection) if selected[row] else self._colours[row]
            colours.append(np.tile(colour, (len(triangles[-1]), 1)))
        self._cut.show(np.concatenate(triangles) - self._origin, np.concatenate(colours))

    def _place_pieces(self) -> None:
        if self._parts is None:
            return
        pieces = self._pieces
        pixel = self._camera.scale
        owners = pieces.owners
        failing = self._failing[owners]
        faded = self._faded[owners]
        sizes = np.maximum(pieces.sizes, np.where(faded, 0.8, LEAST_WIDTH)[:, None] * pixel)
        sizes[faded & pieces.round, 1:] = np.minimum(sizes[faded & pieces.round, 1:], FADED_WIDTH * pixel)
        small = pieces.sizes.max(axis=1) < 0.2
        sizes[failing & pieces.round, 1:] *= FAIL_EMPHASIS
        sizes[failing & small] = np.maximum(sizes[failing & small] * FAIL_EMPHASIS, 7 * pixel)
        # Faded boards would hide what the fading is meant to show.
        shown = self._shown[owners] & (pieces.round | ~faded)
        # A fitting that is no wider than its tubes are drawn costs time and shows nothing.
        shown &= ~small | failing | self._selected[owners] | self._faded.any() | (pixel < 0.05)
        sheet = np.isin(self._parts.kinds, SEE_THROUGH)[owners]
        centres = pieces.centres - self._origin
        colours = self._colours[owners]
        for round, solid in self._solid.items():
            rows = shown & ~sheet & (pieces.round == round)
            solid.show(centres[rows], self._turns[rows], sizes[rows], colours[rows])
            rows &= self._selected[owners]
            halo = np.tile(np.array(rgb(self.backdrop.selection), dtype=float), (int(rows.sum()), 1))
            self._halo[round].show(centres[rows], self._turns[rows], sizes[rows] + HALO * pixel, halo)
        rows = shown & sheet
        colours[sheet & self._selected[owners]] = rgb(self.backdrop.selection)
        self._sheets.show(centres[rows], self._turns[rows], sizes[rows], colours[rows])
        # Without its edge, a pale gate or brick guard would look like no guard at all.
        hems = _hems(centres[rows], pieces.axes[rows], pieces.sizes[rows])
        self._hems.show(hems, 0.62 * colours[rows].repeat(4, axis=0), self.pixel_ratio)

    def show_removed(self, parts: Parts | None, shown: Flags) -> None:
        """The `shown` parts of an earlier revision, as ghosts."""
        self._gone = None
        triangles = [np.zeros((0, 3, 3))]
        if parts is not None:
            pieces = Pieces(parts)
            self._gone = (pieces, shown[pieces.owners])
            triangles += [cut_piece(parts, row) for row in pieces.cut[shown[pieces.cut]]]
        self._removed_cut.show(np.concatenate(triangles) - self._origin, rgb(CHANGE_COLOURS["removed"]))
        self._place_removed()

    def _place_removed(self) -> None:
        for round, ghosts in self._removed.items():
            if self._gone is None:
                ghosts.actor.VisibilityOff()
                continue
            pieces, shown = self._gone
            rows = shown & (pieces.round == round)
            sizes = np.maximum(pieces.sizes[rows], GHOST_WIDTH * self._camera.scale)
            colours = np.tile(np.array(rgb(CHANGE_COLOURS["removed"]), dtype=float), (len(sizes), 1))
            ghosts.show(pieces.centres[rows] - self._origin, quaternions(pieces.axes[rows]), sizes, colours)

    def show_surroundings(
        self, parts: Parts, *, walls: bool, ground: bool, underlay: Underlay | None, only: Sequence[Run]
    ) -> None:
        """`walls` includes the concrete on falsework. `only` leaves out the walls and the ground of other runs."""
        structures = parts.assembly.structures
        if only:
            structures = [replace(each, runs=tuple(only), walls=()) for each in structures if only[0] in each.runs]
        triangles, edges = building(structures if walls else ())
        # Where parts are faded to show the others, the building keeps only its edges.
        solid = not self._faded.any()
        self._building.show(triangles[: len(triangles) * solid] - self._origin, rgb(self.backdrop.building))
        poured, outlines, stored = concrete(structures if walls else ())
        self._concrete.show(poured[: len(poured) * solid] - self._origin, rgb(CONCRETE))
        self._storage.show(stored - self._origin, rgb(STORAGE), self.pixel_ratio)
        edges = np.concatenate([edges, outlines])
        self._edges.show(edges - self._origin, rgb(self.backdrop.edge), self.pixel_ratio)
        profile = ground_lines(structures if ground else ())
        self._profile.show(profile - self._origin, rgb(self.backdrop.edge), self.pixel_ratio)
        self._ground = float(profile[:, :, 2].min(initial=0.0)) if ground else None
        self._tracing.show(underlay, self._origin, rgb(self.backdrop.edge), self.pixel_ratio)
        self.renderer.SetBackground(*np.divide(rgb(self.backdrop.floor), 255))
        self.renderer.SetBackground2(*np.divide(rgb(self.backdrop.sky), 255))

    def show_diagram(self, diagram: Diagram | None) -> None:
        diagram = diagram or Diagram(())
        self._lines.show(diagram.lines - self._origin, diagram.line_colours, self.pixel_ratio)
        self._areas.show(diagram.triangles - self._origin, diagram.triangle_colours)

    def look(self, camera: Camera) -> None:
        """Call this after anything is shown: it also sets the depth of the view."""
        earlier, self._camera = self._camera, camera
        if camera.scale != earlier.scale:
            self._place_pieces()
            self._place_removed()
        lines: Floats = np.zeros((0, 2, 3))
        weights: Floats = np.zeros(0)
        if self._ground is not None:
            lines, weights = ground_grid(camera, self._ground - 0.01)
        floor = np.array(rgb(self.backdrop.floor))
        colours = np.clip(floor + weights[:, None] * (rgb(self.backdrop.grid) - floor), 0, 255)
        self._grid.show(lines - self._origin, colours, self.pixel_ratio)
        focus = camera.focus - self._origin
        bounds = np.array(self.renderer.ComputeVisiblePropBounds()).reshape(3, 2)
        depth = float(np.linalg.norm(np.abs(bounds - focus[:, None]).max(axis=1))) + 1.0
        # A stray line of the plan, kilometres away, must not use up the depth buffer.
        depth = min(depth, 1500 + 10 * camera.scale * max(camera.size))
        eye = self.renderer.GetActiveCamera()
        eye.SetFocalPoint(*focus)
        eye.SetPosition(*(focus + 2 * depth * camera.axes[2]))
        eye.SetViewUp(*camera.axes[1])
        eye.SetParallelScale(camera.scale * camera.size[1] / 2)
        eye.SetClippingRange(depth, 3 * depth)
