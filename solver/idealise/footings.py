"""Bases, anchors and hangers as supports of the frame, and the planes on which a base can slide."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...model.assembly import Component, Structure
from ...model.catalogue import Jack, Part
from ...model.design_values import FRICTION, FRICTION_FACTOR
from ..frame import Supports
from .laws import HELD_SIDEWAYS, LIFTING, PINNED, Laws, LawTable, axes_of
from .vectors import direction_of

JACK_FOOT_STIFFNESS = 20.0  # kNm/rad, EN 12811-1 10.2.3.2


@dataclass(frozen=True)
class Footing:
    """A base with what is under it."""

    base: Component
    layers: tuple[Component, ...]  # sole boards, timbers or a block of kentledge, from the top down
    friction: float  # μ of the weakest plane
    plane: str  # that plane, in words

    @property
    def grip(self) -> float:
        """The design friction for each kN of load."""
        return self.friction / FRICTION_FACTOR


@dataclass(frozen=True)
class Support:
    node: int
    laws: Laws
    along: tuple[float, float, float]  # its x and y
    across: tuple[float, float, float]
    friction: float = math.nan
    eccentricity: float = math.nan


def _material(part: Component) -> str:
    return part.item.material if isinstance(part.item, Part) else "steel"


def footings_of(structure: Structure, bases: Sequence[Component], on_the_ground: float | None) -> list[Footing]:
    """`on_the_ground` is the friction that the site gives for the lowest plane."""
    under: dict[tuple[str, ...], list[Component]] = defaultdict(list)
    for layer in sorted(structure.of_kind("sole-board", "kentledge"), key=lambda layer: -layer.centre[2]):
        under[layer.joins].append(layer)
    footings = []
    for base in bases:
        layers = under[base.joins]
        stack = [base, *layers]
        # A base is bolted to its kentledge, which could not otherwise hold it down.
        pairs = [(_material(a), _material(b)) for a, b in pairwise(stack) if b.kind != "kentledge"]
        planes = [(FRICTION[frozenset(pair)], " on ".join(pair)) for pair in pairs]
        lowest = _material(stack[-1])
        planes.append((on_the_ground or FRICTION[frozenset({lowest, "concrete"})], f"{lowest} on the ground"))
        footings.append(Footing(base, tuple(layers), *min(planes)))
    return footings


def base_support(footing: Footing, node: int, spins: bool, fixed_down: bool) -> Support:
    """In the plane of its plate, whichever way that slopes."""
    base = footing.base
    axis = direction_of(base.start, base.end)
    if isinstance(base.item, Jack):
        along = base.across
        x, y, z = np.cross(axis, base.across).tolist()
        turning = JACK_FOOT_STIFFNESS
        eccentricity = base.item.thread_diameter / 2
    else:
        sense = math.copysign(1, np.cross(axis, base.across)[2])
        along = axis
        x, y, z = (sense * each for each in base.across)
        turning, eccentricity = "free", math.nan  # 10.2.3.3
    laws: Laws = ("rigid", "rigid", "rigid" if fixed_down else LIFTING, turning, turning, "free" if spins else "rigid")
    grip = math.nan if fixed_down else footing.grip
    return Support(node, laws, along, (x, y, z), grip, eccentricity)


def anchor_support(anchor: Component, node: int) -> Support:
    """Its x runs along the wall and its y points at it. It takes no vertical force (10.2.1)."""
    x, y, _ = direction_of((*anchor.end[:2], 0.0), (*anchor.start[:2], 0.0))
    return Support(node, HELD_SIDEWAYS, (y, -x, 0.0), (x, y, 0.0))


def hanger_support(node: int) -> Support:
    return Support(node, PINNED, (1.0, 0.0, 0.0), (0.0, 1.0, 0.0))


def head_support(head: Component, node: int) -> Support:
    """Where the permanent works hold a forkhead sideways. Its x is along the fork."""
    x, y, _ = head.across
    return Support(node, HELD_SIDEWAYS, (x, y, 0.0), (-y, x, 0.0))


def supports_of(supports: Sequence[Support], table: LawTable) -> Supports:
    along, across = np.array([(each.along, each.across) for each in supports]).reshape(-1, 2, 3).swapaxes(0, 1)
    return Supports(
        np.array([each.node for each in supports], np.intp),
        table.numbers([each.laws for each in supports]),
        axes_of(along, across),
        np.array([each.friction for each in supports]),
        np.array([each.eccentricity for each in supports]),
    )
