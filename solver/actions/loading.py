"""Everything that can load one frame, for the design codes to combine."""

from functools import cached_property
from operator import attrgetter

import numpy as np

from ...model.assembly import Geometry
from ...model.catalogue import Tube
from ...model.site.conditions import SiteConditions
from ...model.weights import GRAVITY
from ..frame import LoadCase
from ..frame.model import Floats
from ..idealise.load_path import trace
from ..idealise.model import Model
from .combination import Action, Combination
from .decks import decks_of
from .free_loads import FreeLoads, Pattern, added_choice
from .service import DOWN, ServiceLoads, Storey
from .wind import Wind

# A ladder or a stair whose foot is this near the level of the nearest base stands on the ground.
_ON_THE_GROUND = 0.3


class Loading:
    """`scale` multiplies every design load, to find the load at which a structure is fully used."""

    def __init__(self, model: Model, site: SiteConditions, scale: float = 1.0) -> None:
        self.model = model
        self.site = site
        self.scale = scale
        self.path = trace(model)
        self.places = self.path.places
        self.decks = decks_of(model, self.path.tiles)
        self.service = ServiceLoads(model, self.path, self.decks)
        self.wind = Wind(model, self.path, self.decks, site)
        added = [
            added_choice(load, row, model.group.owners[load.component].is_shoring)
            for row, load in enumerate(model.structure.loads, self.places.added.start)
        ]
        self.free = FreeLoads([*self.service.choices, *added], len(self.places.owners))

    def _least_masses(self) -> Floats:
        """What surely hangs on the frame. A piece may be shorter than its stock length, and a used tube is thinner."""
        parts = self.model.structure.geometry
        bases = Geometry.of(self.model.bases).ends[:, 0]
        each, per_metre, per_area = parts.by_item(attrgetter("mass", "mass_per_metre", "mass_per_square_metre")).T
        masses = np.minimum(parts.masses, each + parts.lengths * (per_metre + parts.widths * per_area))
        masses *= 1 - parts.by_item(lambda item: item.wall_loss if isinstance(item, Tube) else 0.0)
        rows = np.flatnonzero(parts.is_kind("ladder", "stair"))
        if len(rows) and len(bases):
            feet = parts.ends[rows, parts.ends[rows, :, 2].argmin(axis=1)]
            nearest = np.linalg.norm(feet[:, None, :2] - bases[:, :2], axis=2).argmin(axis=1)
            masses[rows[feet[:, 2] < bases[nearest, 2] + _ON_THE_GROUND]] = 0.0
        return masses

    @cached_property
    def weight(self) -> Action:
        """Of all the components but the sole boards, which lie under the bases and so hold nothing down."""
        parts = self.model.structure.geometry
        places = self.places
        masses = np.where(parts.is_kind("sole-board"), 0.0, [parts.masses, self._least_masses()])
        greatest, least = (np.outer(GRAVITY * each[places.owners] * places.shares, DOWN) for each in masses)
        return Action("self-weight", greatest, least)

    def pattern(self, storey: Storey | None, imposed: bool, permanent: bool, in_service: bool = True) -> Pattern:
        """With each sort of added load at its greatest, or else at its least."""
        decks = storey.picks if storey else (0,) * len(self.service.choices)
        added = (int(permanent if load.permanent else imposed) for load in self.model.structure.loads)
        return Pattern((*decks, *added), in_service)

    def added(self, permanent: bool) -> Floats:
        """The characteristic added loads of one sort."""
        forces = [np.multiply(load.force, load.permanent == permanent) for load in self.model.structure.loads]
        return self.places.on(self.places.added, np.reshape(forces, (-1, 3)))

    def forces(self, combination: Combination) -> Floats:
        """Design values at each place."""
        pattern = combination.pattern
        total = self.free.forces(self.free.factors(pattern)) if pattern else self.places.nothing()
        for action, factor in combination.factors.items():
            total += factor * action.forces
        return self.scale * total

    def case(self, combination: Combination) -> LoadCase:
        """The structure leans in the combination's direction."""
        forces = self.forces(combination)
        heads = self.model.head_nodes
        way = np.array(combination.direction.vector if combination.direction else (0.0, 0.0, 0.0))
        offsets = None if combination.out_of_plumb is None else np.outer(combination.out_of_plumb, way)
        case = self.path.load_case(combination.name, forces, offsets, combination.settlements)
        if combination.off_centre and case.node_loads is not None:
            case.node_loads[heads, 3:] += np.cross(combination.off_centre * way, case.node_loads[heads, :3] * (0, 0, 1))
        return case

    def describe(self, combination: Combination) -> str:
        terms = [f"{factor:.4g} × {action.name}" for action, factor in combination.factors.items()]
        terms += [self.free.describe(combination.pattern)] if combination.pattern else []
        terms += ["movements of the supports"] if combination.settlements is not None else []
        return " + ".join(filter(None, terms))


def at_least(weight: Action) -> Action:
    """A permanent action at its least value, for the combinations in which it helps."""
    assert weight.least is not None
    return Action(f"least {weight.name}", weight.least, weight.least)
