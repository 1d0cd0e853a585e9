"""What the analysis finds for one structure, as plain data. Every layer of the solver may import it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..model.assembly import Point
from .rating import Rating

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class SupportLoad:
    """The characteristic extremes at one base or one anchor, kN."""

    component: str
    at: Point
    largest: float  # a leg's load on the ground; a tie's pull
    least: float  # the same at its lowest; negative when a tie pushes
    shear: float  # a base's horizontal force; a tie's along the wall
    combination: str  # in which the leg load, or the tie's pull or push, is greatest


@dataclass(frozen=True)
class Derivation:
    """One kind of load, or one hand check, written out for the calculations."""

    name: str
    clause: str
    working: tuple[str, ...]


@dataclass(frozen=True)
class Skeleton:
    """The analysis model's lines, on which loads, shapes and forces are drawn."""

    nodes: Floats  # (nodes, 3)
    beams: NDArray[np.intp]  # (beams, 2)
    components: tuple[str, ...]  # the tube that each beam is a part of


@dataclass(frozen=True)
class Outcome:
    """One combination of design loads. Arrays follow the Skeleton; forces are None if it could not be carried."""

    name: str
    description: str  # its actions and their factors
    applied: Point  # the sum of the loads
    reacted: Point | None  # the sum of the reactions
    critical_factor: float | None  # a lower bound from its family's envelope, unless it is the structure's lowest
    loads: Floats  # (nodes, 3), with those on beams shared between their ends
    mode: Floats | None  # (nodes, 3): the buckling mode or the mechanism, largest movement 1
    displacements: Floats | None = None  # (nodes, 3)
    axial: Floats | None = None  # (beams,), tension positive
    shear: Floats | None = None  # (beams,), the largest along each
    moment: Floats | None = None  # (beams,), the largest along each
    end_moments: Floats | None = None  # (beams, 2), resultants
    end_forces: Floats | None = None  # (beams, 2, 6), signed, as the frame solver gives them


@dataclass(frozen=True)
class StructureReport:
    name: str
    mass: float
    width_class: str | None
    headroom_class: str | None
    legs: tuple[SupportLoad, ...] = ()
    ties: tuple[SupportLoad, ...] = ()
    actions: tuple[Derivation, ...] = ()
    modelling: tuple[str, ...] = ()  # how the structure is idealised, a sentence each
    assumptions: tuple[str, ...] = ()  # values outside the catalogue that are assumed, a sentence each
    hand_checks: tuple[Derivation, ...] = ()  # independent methods, set beside the frame's results
    site_notes: tuple[str, ...] = ()  # of falsework: its loads, limits and sequence (EN 12812 9.1.3)
    rating: Rating | None = None  # of a load-bearing tower
    self_weight: float | None = None  # kN, as applied in the analysis
    patch_loaded: bool = False  # a deck has its full load on one patch only, as a birdcage (EN 12811-1 6.2.2.6)
    skeleton: Skeleton | None = None
    outcomes: tuple[Outcome, ...] = ()

    @property
    def critical_factor(self) -> float | None:
        return min((each.critical_factor for each in self.outcomes if each.critical_factor is not None), default=None)

    @property
    def max_leg_load(self) -> float | None:
        return max((leg.largest for leg in self.legs), default=None)

    @property
    def max_tie_load(self) -> float | None:
        return max((max(tie.largest, -tie.least) for tie in self.ties), default=None)

    @property
    def max_tie_shear(self) -> float | None:
        return max((tie.shear for tie in self.ties), default=None)
