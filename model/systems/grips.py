"""Whether a coupler can hold two parts where they are. The analysis takes every coupler to grip."""

import math
from collections import defaultdict

from ..assembly import Component, Point
from ..catalogue import Coupler, Tube
from ..errors import InputError
from ..layout.sizes import COUPLER_OFFSET
from .tube_line import Fixed, Fixing, TubeLine

# Assumed. How far the tubes in a loose coupler may be from their proper distance, and the cosine of 4° off square.
_PLAY, _ASKEW = 0.01, 0.07
# Assumed. From a node to the end of a system's tube, and from a tube to the toeboard that is clipped to it.
_LONGEST_HEAD, _LONGEST_CLIP = 0.25, 0.3
# Tubes that are held this near each other on two parts lie in one place. On one part, they only meet.
_ONE_PLACE = 0.03


def axis_of(part: Fixed) -> tuple[Point, Point]:
    """A point on its centre line, and its direction."""
    if isinstance(part, TubeLine):
        return part.origin, part.direction
    x, y, z = ((b - a) / part.length for a, b in zip(part.start, part.end, strict=True))
    return part.start, (x, y, z)


def _cosine_between(first: Fixed, second: Fixed) -> float:
    (ux, uy, uz), (vx, vy, vz) = axis_of(first)[1], axis_of(second)[1]
    return abs(ux * vx + uy * vy + uz * vz)


def _name_of(part: Fixed) -> str:
    return f"{part.kind} '{part.label if isinstance(part, TubeLine) else part.id.split('/', 2)[-1]}'"


class Grips:
    """The fixings so far, by the part that holds each."""

    def __init__(self) -> None:
        self._on: dict[int, list[Fixing]] = defaultdict(list)
        self._first_met: dict[tuple[int, int], Fixed] = {}  # what holds two tubes at one place

    def add(self, fixing: Fixing, coupler: Coupler) -> None:
        """Raises InputError if it could not be put on."""
        host, held, apart = fixing.host, fixing.held, math.dist(*fixing.line)
        if coupler.type == "clip":
            if apart > _LONGEST_CLIP:
                raise InputError(f"it is {apart:.2f} m from {_name_of(host)}, too far for a clip. Correct 'inset'.")
            return
        has_its_own_ends = isinstance(held, Component) and isinstance(held.item, Tube)
        if has_its_own_ends and apart > _LONGEST_HEAD:
            raise InputError(
                f"it ends {apart:.2f} m from its node on {_name_of(host)}, which its joint cannot reach. "
                "Correct 'side' or 'set_back', or leave them out."
            )
        if not has_its_own_ends and abs(apart - COUPLER_OFFSET) > _PLAY:
            raise InputError(
                f"it passes {apart:.3f} m from {_name_of(host)}, and a coupler holds tubes {COUPLER_OFFSET} m apart. "
                "Correct 'side', 'rise', 'on' or its level."
            )
        if coupler.type == "right-angle" and _cosine_between(host, held) > _ASKEW:
            raise InputError(
                f"{_name_of(held)} is not square to {_name_of(host)}, so a right-angle coupler does not fit. "
                "Leave 'coupler' out."
            )
        for other in self._on[id(host)]:
            meets = other.held is not held and math.dist(other.line[1], fixing.line[1]) < _ONE_PLACE
            if meets and self._first_met.setdefault((id(other.held), id(held)), host) is not host:
                raise InputError(f"it is in the same place as {_name_of(other.held)}. Move one, or delete it.")
        self._on[id(host)].append(fixing)
