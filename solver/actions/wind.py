"""The wind's force at each place (EN 12811-1 6.2.7 and annex A, EN 12812 8.2.4)."""

from functools import cached_property

import numpy as np

from ...model.assembly import DECKING, Geometry, Structure
from ...model.assembly.geometry import KINDS
from ...model.catalogue import Item, Jack, Part, Tube
from ...model.site.conditions import SiteConditions
from ...model.site.wind import CANOPY_DOWN, CANOPY_PITCHES, CANOPY_UP, greatest_height, peak_pressure
from ..frame.model import Floats
from ..idealise.load_path import LoadPath
from ..idealise.model import Model
from .deck_edges import edges_of
from .decks import Decks
from .directions import Direction, directions_of, turned_to
from .shelter import shelter_of, straightened
from .shielding import shielded_shares

WORKING_PRESSURE = 0.2  # kN/m², 6.2.7.4.2
WORKING_NOMINAL_HEIGHT = 0.4  # m, 6.2.7.4.2
STORM_NOMINAL_HEIGHT = 0.2  # m, 6.2.7.4.1
TUBE_COEFFICIENT = 1.2  # assumed
FLAT_COEFFICIENT = 1.3  # 6.2.7.2
# A.4: netting whose force coefficient is over this gets no more shelter than sheeting.
OPEN_NETTING = 0.8
# The share of its outline that an open part fills (assumed).
SOLIDITY = {"ladder": 0.35, "beam": 0.4, "stair": 0.5}
# Decks and formwork have their own areas.
_NO_AREA = {"coupler", "anchor", "hanger", "sole-board", "primary", "secondary", *DECKING}
LIFT, PRESS = 1, -1


def canopy_coefficient(pitch: Floats | float, sense: int) -> Floats:
    """Upwards for LIFT, and negative for PRESS."""
    return np.asarray(sense * np.interp(pitch, CANOPY_PITCHES, CANOPY_UP if sense == LIFT else CANOPY_DOWN))


def encloses(structure: Structure) -> bool:
    """Whether its cladding goes right round a building, which annex A does not cover (A.1)."""
    walls = structure.walls
    closed = len(walls) > 2 and {wall.start for wall in walls} == {wall.end for wall in walls}
    return closed and bool(structure.of_kind("cladding"))


def _filled(parts: Geometry) -> Floats:
    shares = np.array([0.0 if kind in _NO_AREA else SOLIDITY.get(kind, 1.0) for kind in KINDS])[parts.kinds]
    return np.where(parts.is_kind("base") & ~parts.is_item(Jack), 0.0, shares)


def _coefficients(item: Item) -> tuple[float, float]:
    return (isinstance(item, Part) and item.force_coefficients) or (0.0, 0.0)


def _along(vectors: Floats, directions: Floats) -> Floats:
    return np.einsum("ij,ij->i", vectors, directions)


class Wind:
    """Everything that the wind's force depends on, with a row for each place."""

    def __init__(self, model: Model, path: LoadPath, decks: Decks, site: SiteConditions) -> None:
        self.site = site
        self.places = path.places
        self.tiles = path.tiles
        self.decks = decks
        self.walls = straightened(model.group.walls)
        self.directions = directions_of(model, self.walls)
        self._model = model
        self._areas: dict[Direction, Floats] = {}
        levels = self.places.ends[:, :, 2]
        self.terrain = min(float(levels.min()), 0.0)
        parts = model.structure.geometry
        ends = self.places.ends
        spread = (np.abs(parts.across[:, 2]) * parts.widths / 2)[self.places.owners]
        self.heights = levels.max(axis=1) + spread - self.terrain
        decked = self.tiles.decking.surfaces.tolist()
        self.wall_levels = (float(levels.min()), max(decked, default=float(levels.max())))
        self.shelter = shelter_of(self.walls, ends, spread, self.wall_levels, np.array(self.directions[0].vector))
        if site.outdoors:
            self._measure(parts)

    def _measure(self, parts: Geometry) -> None:
        owners, ends = self.places.owners, self.places.ends
        self.axis = parts.directions[owners]
        self.across = parts.across[owners]
        self.normal = np.cross(self.axis, self.across)
        self.length = parts.lengths[owners] * self.places.shares
        self.width = parts.widths[owners]
        self.thickness = parts.thicknesses[owners]
        self.fill = _filled(parts)[owners]
        self.on_face, self.friction = parts.by_item(_coefficients)[owners].T
        self.round = parts.is_item(Tube, Jack)[owners]
        self.cladding = parts.is_kind("cladding")[owners]
        self.edges = edges_of(self.tiles, parts.of_kind("toeboard"))
        # A deck's wind acts on what stands on it.
        raised = ends.copy()
        exposed = self.fill * self.length > 0
        raised[self.places.tiles, :, 2] += 0.1
        exposed[self.places.tiles] = True
        panels = parts.of_kind("cladding")
        # Netting that takes less than a sheet would lets the rest through.
        stopped = min([1.0, *(_coefficients(panel.item)[0] / FLAT_COEFFICIENT for panel in panels.parts)])
        shielded = stopped * shielded_shares(panels, self.walls, self.shelter, raised, exposed)
        self.open_across, *self.open_along = 1 - shielded

        facing = np.abs(_along(self.normal, self.shelter.outward)) > 0.7
        netting = parts.by_item(lambda item: isinstance(item, Part) and item.porous)[owners]
        self.cladding_site = np.where(netting & facing & (self.on_face <= OPEN_NETTING), self.shelter.site, 1.0)
        self.end_panels = np.flatnonzero(self.cladding & ~facing & (np.abs(self.normal[:, 2]) < 0.1))
        enclosing = {part.id for each in self._model.group.structures if encloses(each) for part in each.components}
        self.enclosure = np.array([part.id in enclosing for part in parts.parts])[owners] & self.cladding

    @property
    def has_a_maximum(self) -> bool:
        return self.site.outdoors and peak_pressure(self.site, 0.0) is not None

    @property
    def top(self) -> float:
        """The greatest height above the terrain."""
        return float(self.heights.max()) if self.site.outdoors else 0.0

    @property
    def is_too_high(self) -> bool:
        return self.top > greatest_height(self.site)

    @cached_property
    def peak_pressures(self) -> Floats:
        """At the top of each place."""
        steps = np.linspace(self.heights.min(), self.heights.max(), 60)
        return np.interp(self.heights, steps, [(peak_pressure(self.site, step) or (0.0,))[0] for step in steps])

    def _on_panels(self, direction: Direction) -> Floats:
        """c_f A of cladding, gates and brick guards, in whatever plane they lie."""
        rows = np.flatnonzero(self.on_face)
        forces = self.places.nothing()
        normal = self.normal[rows]
        wind, factor = turned_to(direction, np.where(np.abs(normal[:, 2:]) < 0.99, normal, self.axis[rows]))
        square = _along(normal, wind)[:, None] * normal
        coefficients = self.on_face[rows, None] * square + self.friction[rows, None] * (wind - square)
        if (given := self.site.wind.enclosure_coefficients) and (own := self.enclosure[rows]).any():
            outward = normal * np.where(_along(normal, self.shelter.outward[rows]) < 0, -1, 1)[:, None]
            pressure = np.interp(_along(outward, wind), (-1, 0, 1), given)[:, None]
            coefficients[own] = (self.friction[rows, None] * (wind - square) - pressure * outward)[own]
        forces[rows] = coefficients * (factor * self.length[rows] * self.width[rows])[:, None]
        # Of two ends of a clad face at one level, the leeward is behind the windward (A.3).
        ends = self.end_panels[~self.enclosure[self.end_panels] & (self.open_across[self.end_panels] < 1)]
        apart = self.places.points[ends, None] - self.places.points[ends]
        walls = self.shelter.wall[ends]
        downwind = _along(self.shelter.along[ends], np.tile(direction.vector, (len(ends), 1))).round(6)
        behind = np.einsum("ijk,ik->ij", apart, self.shelter.along[ends]) * np.sign(downwind)[:, None] > 0.5
        in_line = np.abs(np.einsum("ijk,ik->ij", apart, self.shelter.outward[ends])) < 0.5
        forces[ends[(behind & in_line & (np.abs(apart[:, :, 2]) < 0.5) & (walls[:, None] == walls)).any(axis=1)]] = 0.0
        return forces

    def _sheltered(self, forces: Floats, wind: Floats) -> Floats:
        """With the wall's shelter square to it, and the cladding's both ways."""
        along, outward = self.shelter.along, self.shelter.outward
        kept_along = np.where(_along(along, wind) > 0, *self.open_along)
        forces = forces - ((1 - self.shelter.site * self.open_across) * _along(forces, outward))[:, None] * outward
        return forces - ((1 - kept_along) * _along(forces, along))[:, None] * along

    def _on_parts(self, direction: Direction) -> Floats:
        wind, factor = turned_to(direction, self.shelter.along)
        on_axis, on_across, on_normal = (_along(each, wind) for each in (self.axis, self.across, self.normal))
        tubes = TUBE_COEFFICIENT * self.width * np.sqrt(np.maximum(1 - on_axis**2, 0))
        flats = FLAT_COEFFICIENT * (self.thickness * np.abs(on_across) + self.width * np.abs(on_normal))
        forces = (factor * self.fill * self.length * np.where(self.round, tubes, flats))[:, None] * wind
        panels = self._on_panels(direction)
        forces = self._sheltered(np.where(self.on_face[:, None] > 0, panels, forces), wind)
        return np.where(self.cladding[:, None], panels * self.cladding_site[:, None], forces)

    def _on_decks(self, direction: Direction, nominal_height: float) -> Floats:
        """On each edge that faces the wind. The nominal area includes the toeboard, which is counted as a part."""
        edges = self.edges
        cell_of = self.decks.cell_of
        wind, factor = turned_to(direction, edges.normals)
        heights = edges.thickness + np.maximum(nominal_height - edges.toeboard, 0)
        sizes = FLAT_COEFFICIENT * factor * heights * edges.lengths * np.minimum(_along(edges.normals, wind), 0)
        on_cells = np.zeros((len(self.decks.cells), 3))
        np.add.at(on_cells, cell_of[edges.tiles], sizes[:, None] * edges.normals)
        shares = self.tiles.areas / np.bincount(cell_of, self.tiles.areas)[cell_of]
        forces = self.places.on(self.places.tiles, on_cells[cell_of] * shares[:, None])
        return self._sheltered(forces, turned_to(direction, self.shelter.along)[0])

    def areas(self, direction: Direction, nominal_height: float) -> Floats:
        """c_s c_f A at each place, as a vector: the force at a pressure of 1 kN/m²."""
        if direction not in self._areas:
            self._areas[direction] = self._on_parts(direction)
        return self._areas[direction] + self._on_decks(direction, nominal_height)

    def working(self, direction: Direction) -> Floats:
        return WORKING_PRESSURE * self.areas(direction, WORKING_NOMINAL_HEIGHT)

    def maximum(self, direction: Direction) -> Floats:
        return self.peak_pressures[:, None] * self.areas(direction, STORM_NOMINAL_HEIGHT)

    def on_canopies(self, sense: int) -> Floats:
        """The maximum wind lifts or presses the decks that are open to the sky, and sheets that are nearer level than
        upright. A wall shelters a deck from this as it does from the wind square to it (assumed)."""
        areas = self.places.nothing()
        tiles = self.decks.uppermost()
        rows = tiles + self.places.tiles.start
        areas[rows, 2] = canopy_coefficient(0.0, sense) * self.tiles.areas[tiles] * self.shelter.site[rows]
        sheets = np.flatnonzero(self.cladding & (np.abs(self.normal[:, 2]) > 0.7))
        upward = self.normal[sheets] * np.sign(self.normal[sheets, 2:])
        pitches = np.degrees(np.arccos(np.minimum(upward[:, 2], 1)))
        areas[sheets] = (canopy_coefficient(pitches, sense) * self.length[sheets] * self.width[sheets])[
            :, None
        ] * upward
        return self.peak_pressures[:, None] * areas
