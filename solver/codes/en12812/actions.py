"""The characteristic actions of EN 12812 clause 8."""

import math
from dataclasses import replace
from functools import cached_property

import numpy as np
import shapely

from ....model.assembly import Structure
from ....model.briefs import SlabBrief
from ....model.weights import CONCRETE_WEIGHT, SHEETING, SHEETING_WEIGHT
from ...actions.combination import Action
from ...actions.directions import Direction
from ...actions.loading import Loading
from ...actions.service import DOWN
from ...actions.wind import canopy_coefficient
from ...frame import Frame, LoadCase, Solved, Supports, solve
from ...frame.model import Floats, Indices
from ...idealise.lines import coupler_item
from .deck import FormworkDeck, greatest
from .shoring import SIDEWAYS_SHARE, ShoringModel

LEAST_STORAGE = 1.5  # kN/m², 8.2.2.1.2
LEAST_SNOW = 0.75  # kN/m², 8.2.2.1.4
DECK_COEFFICIENT = 2.0  # the wind's, on the beams and the edge forms (assumed)
WATER = 0.5  # kN/m² of dynamic pressure at 1 m/s, equation 4
ROUND_IN_WATER = 0.63  # the force coefficient of a tube, equation 5
DEBRIS = 0.666  # kN/m² at 1 m/s, equation 6
LONG_SLAB = 60.0  # m, beyond which temperature counts (8.3.1)
TEMPERATURE = 10.0  # K, of concrete (8.3.1)
EXPANSION = 1e-5  # of concrete for each K (EN 1992-1-1)
NEGLIGIBLE_IN_TUBE, NEGLIGIBLE_IN_A_SYSTEM = 0.010, 0.005  # settlement in class B2, 8.3.2


def _held_at(frame: Frame, nodes: Indices) -> Frame:
    """With these nodes held along x and y, by supports that come after its own."""
    old = frame.supports
    count = len(nodes)
    laws = (*frame.laws, "rigid", "free")
    assert old.axes is not None
    rigid, free = len(laws) - 2, len(laws) - 1
    supports = Supports(
        np.concatenate([old.nodes, nodes]),
        np.vstack([old.laws, np.tile([rigid, rigid, free, free, free, free], (count, 1))]),
        np.concatenate([old.axes, np.tile(np.eye(3), (count, 1, 1))]),
    )
    return replace(frame, laws=laws, supports=supports)


class Pour(ShoringModel):
    """Falsework with its loads. Those on the deck are arrays over its tiles, and the others over the places."""

    def __init__(self, loading: Loading, structure: Structure) -> None:
        super().__init__(loading, structure)
        assert isinstance(structure.brief, SlabBrief)
        self.falsework = falsework = structure.brief
        self.deck = deck = FormworkDeck(structure, falsework, self.heads)
        self.sheeting = falsework.formwork * deck.areas
        given = falsework.least_formwork
        self.least_formwork = min(falsework.formwork, SHEETING_WEIGHT) if given is None else given
        self.concrete = CONCRETE_WEIGHT * deck.spread(deck.concrete)
        self.operatives = falsework.operatives * deck.areas
        self.storage = deck.spread((shapely.Polygon(a.outline), max(a.load, LEAST_STORAGE)) for a in falsework.storage)
        self.snow = (self.site.snow if self.site.snow > LEAST_SNOW else 0.0) * deck.areas
        self.imposed = self.operatives + self.storage + self.snow
        self.prestress = deck.spread((shapely.Polygon(each.outline), each.load) for each in falsework.prestress_loads)
        self.heaps, self.heap_pressures = deck.heaps(self.concrete)
        self.top = max(z + each.depth for each in structure.concrete for _, _, z in each.soffit)
        west, south, east, north = deck.outline.bounds
        self.size = (east - west, north - south)
        self.temperature = falsework.temperature
        if self.temperature is None:
            self.temperature = TEMPERATURE if max(self.size) > LONG_SLAB else 0.0
        self.settlement = falsework.settlement or 0.0
        prefabricated = any(coupler_item(part).is_of_a_system for part in structure.of_kind("coupler"))
        self.negligible_settlement = NEGLIGIBLE_IN_A_SYSTEM if prefabricated else NEGLIGIBLE_IN_TUBE
        if falsework.design_class == "B2" and self.settlement < self.negligible_settlement:
            self.settlement = 0.0

    def down_in_heads(self, downward: Floats) -> Floats:
        return self.in_heads(np.outer(downward, DOWN))

    def on_deck(self, tiles: Floats) -> Floats:
        return self.down_in_heads(self.deck.to_heads @ tiles)

    @cached_property
    def _shares(self) -> Floats:
        """Each forkhead's share of the deck's area."""
        areas = np.maximum(self.deck.to_heads @ self.deck.areas, 0)
        return areas / areas.sum()

    def pushing(self, force: Floats) -> Floats:
        """A horizontal force on the deck."""
        return self.in_heads(self._from_above(self._shares[:, None] * force))

    @cached_property
    def _rocking(self) -> Floats:
        """The upward force on each forkhead when the deck, as a rigid body, passes on a unit push along x or y."""
        seats = np.array([head.start[:2] for head in self.heads])
        arms = seats - np.average(seats, axis=0, weights=self._shares)
        weighted = self._shares[:, None] * arms
        return -self.lever * weighted @ np.linalg.pinv(arms.T @ weighted)

    @cached_property
    def lever(self) -> float:
        """From the forkheads up to the middle of the deepest concrete, where horizontal loads on the deck act."""
        return self._beams + SHEETING + max(each.depth for each in self.structure.concrete) / 2

    def _from_above(self, pushes: Floats) -> Floats:
        return np.column_stack([pushes[:, :2], self._rocking @ pushes[:, :2].sum(axis=0)])

    def formwork(self) -> tuple[Floats, Floats]:
        return self.on_deck(self.sheeting), self.on_deck(self.least_formwork * self.deck.areas)

    def poured(self, share: Floats | float = 1.0) -> Action:
        """Table 2 lets concrete hold a structure down, like its own weight."""
        forces = self.on_deck(self.concrete * share)
        return Action("Q2 concrete", forces, forces)

    @cached_property
    def in_use(self) -> Action:
        return Action("Q2 operatives, storage and snow", self.on_deck(self.imposed))

    @cached_property
    def pressure(self) -> Action:
        return Action("Q4 concrete pressure", self.pushing(np.array(self.falsework.concrete_pressure) @ self.axes[:2]))

    def heaped(self, poured: Floats) -> Action:
        """The most that the heap can put in each forkhead, from the tiles that are poured."""
        return Action("Q4 heaping", self.down_in_heads(greatest(self.deck.to_heads.multiply(poured) @ self.heaps)))

    def sideways(self, weights: Floats, share: float, direction: Direction) -> Floats:
        """A share of each weight, acting where the weight does."""
        forces = np.outer(-share * weights[:, 2], direction.vector)
        forces[self.head_places] = self._from_above(forces[self.head_places])
        return forces

    def full_load(self, direction: Direction) -> list[Action]:
        carried = [self.poured(), self.in_use]
        return [
            *carried,
            Action("Q3 1 % sideways", self.sideways(carried[0].forces + carried[1].forces, SIDEWAYS_SHARE, direction)),
        ]

    @cached_property
    def _beams(self) -> float:
        """The depth of a primary and a secondary."""
        return sum(max(beam.thickness for beam in self.structure.of_kind(kind)) for kind in ("primary", "secondary"))

    @cached_property
    def deck_face(self) -> float:
        """The height that the deck shows to the wind: its beams, and the edge forms on both sides."""
        return self._beams + 2 * max(each.depth for each in self.structure.concrete)

    def _pressure(self, given: float | None) -> float:
        return given or (self.peak(self.top) or (0.0,))[0]

    def wind_on_formwork(self, direction: Direction, pressure: float | None) -> Floats:
        """Each side takes the part of the wind that is square to it."""
        rise = float(np.ptp(np.array(self.structure.concrete[0].soffit)[:, 2]))
        widths = (self.axes[:2] @ direction.vector) * self.size[::-1]
        return self.pushing(
            self._pressure(pressure) * DECK_COEFFICIENT * (self.deck_face + rise) * widths @ self.axes[:2]
        )

    def canopy_on_formwork(self, sense: int, pressure: float | None) -> Floats:
        pitch = math.degrees(math.atan(math.hypot(*self.falsework.slope)))
        return self.on_deck(-canopy_coefficient(pitch, sense) * self._pressure(pressure) * self.deck.areas)

    def water(self, direction: Direction) -> Floats:
        """Q6, with no shielding. Debris bears on the upstream legs."""
        falsework = self.falsework
        model = self.model
        way = np.array(direction.vector)
        if not falsework.water_speed:
            return self.places.nothing()
        parts = model.structure.components
        ends = self.places.ends
        spans = ends[:, 1] - ends[:, 0]
        low = ends[:, :, 2].min(axis=1)
        high = ends[:, :, 2].max(axis=1)
        wet = np.clip((falsework.water_depth - low) / np.maximum(high - low, 1e-9), 0, 1)
        widths = np.array(
            [part.width if part.id in model.members or part.id in model.connections.line_of else 0.0 for part in parts]
        )
        areas = WATER * ROUND_IN_WATER * widths[self.places.owners] * np.linalg.norm(np.cross(spans, way), axis=1) * wet
        legs = model.beams_of("standard", "base") + self.places.beams.start
        reach = ends[:, 0] @ way
        upstream = legs[reach[legs] < reach[legs].min() + 0.1]
        lengths = (wet * (high - low))[upstream]
        areas[upstream] += DEBRIS * falsework.debris_area * lengths / max(lengths.sum(), 1e-9)
        return np.outer(areas * falsework.water_speed**2, way)

    def head_movements(self, warming: float, stressed: bool) -> Floats:
        """Q8: how far the concrete takes each forkhead along the grid's axes, about its own centre."""
        places = np.array([self.deck.on_grid(head.start) for head in self.heads])
        strain = EXPANSION * warming - np.array([self.falsework.prestress_strain if stressed else 0.0, 0.0])
        return (places - places.mean(axis=0)) * strain

    def dragging(self, movements: Floats) -> Floats:
        """The forces with which concrete that is free to sway gives the forkheads these movements."""
        count = len(self.model.frame.supports.nodes)
        case = LoadCase("", settlements=np.pad(movements @ self.axes[:2], ((count, 0), (0, 3))))
        (result,) = solve(_held_at(self.model.held_down(), self.head_nodes), [case], second_order=False)
        if not isinstance(result, Solved):
            # A mechanism when held is a mechanism when free, which the analysis reports.
            return self.places.nothing()
        forces = result.reactions[count:, :3]
        return self.in_heads(forces - forces.mean(axis=0))

    def _phases(self, axis: int) -> Floats:
        """Of each line of bases along an axis, in a wave that goes from crest to trough over `settlement_over`."""
        bays = np.diff((self.deck.xs, self.deck.ys)[axis])
        return np.cumsum([0.0, *np.pi * np.minimum(bays / (self.falsework.settlement_over or bays.min()), 1)])

    def base_settlements(self, direction: Direction) -> Floats:
        """A wave along `direction`, with its crests where the other sense has its troughs."""
        deck = self.deck
        along = self.axes[:2] @ direction.vector
        axis = int(np.abs(along).argmax())
        places = [deck.on_grid(base.start)[axis] for base in self.model.bases]
        phases = np.interp(places, (deck.xs, deck.ys)[axis], self._phases(axis))
        return -self.settlement * (1 - np.sign(along[axis]) * np.cos(phases)) / 2

    def dip(self, axis: int) -> float:
        """How far the line of bases in a trough sinks below those beside it."""
        return self.settlement * (1 - math.cos(np.diff(self._phases(axis)).max())) / 2

    def shed_to_heads(self, tiles: Floats) -> Floats:
        """What the beams can add to each forkhead when a line of legs beside it sinks."""
        deck = self.deck
        if not self.settlement:
            return np.zeros(len(self.heads))
        along = deck.primaries.settled(self.dip(0), deck.on_primaries("reaction") @ tiles)["reaction"]
        across = deck.secondaries.settled(self.dip(1), deck.secondaries.matrices["reaction"] @ tiles)["reaction"]
        return deck.seating @ np.maximum(along, deck.primaries.matrices["reaction"] @ across)
