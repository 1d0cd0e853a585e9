"""What both systems share: the levels of each leg, its jacks, what it stands on, and where the braces go."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple

from ...assembly import Component, Point, Structure
from ...catalogue import Jack, Part
from ...errors import InputError
from ...systems.diagonals import zigzags
from ...systems.erector import Erector
from .plan import Place, Plan

LEAST_EXTENSION = 0.1  # leaves room to strike
STACK_STEP = 0.2  # by which each layer of timbers is wider than the one above


@dataclass(frozen=True)
class Legs:
    """Levels, from the ground."""

    plan: Plan
    bed: float  # under the base jacks
    foot: float  # of the standards
    ledgers: Mapping[Place, tuple[float, ...]]  # from the foot lift
    tops: Mapping[Place, float]  # of the standards
    heads: Mapping[Place, float]  # the seats of the forkheads
    base_jack: str = "base-jack"  # its code

    @property
    def lifts(self) -> int:
        return len(self.ledgers[self.plan.places[0]]) - 1

    def node(self, place: Place, lift: int) -> Point:
        return self.plan.point(*self.plan.at(place), self.ledgers[place][lift])


class Diagonal(NamedTuple):
    label: str
    axis: int
    lift: int
    foot: Place
    head: Place


def too_low(plan: Plan) -> InputError:
    return InputError(f"{plan.parameters.name}: there is no room for a lift between the jacks. Make it higher.")


def diagonals(legs: Legs, every: int, alternate: bool = True) -> Iterator[Diagonal]:
    """On every line of standards, both ways. `alternate` lines slope opposite ways."""
    plan = legs.plan
    for axis in (0, 1):
        for line in plan.lines(axis):
            line = line[:: -1 if (line[0][1 - axis] * alternate + axis) % 2 else 1]
            for lift, start, end in zigzags(len(line) - 1, every, legs.lifts):
                foot, head = line[start], line[end]
                label = f"{'frame' if axis else 'row'}/{plan.name(min(foot, head))}/L{lift}"
                yield Diagonal(label, axis, lift, foot, head)


def bed_level(erector: Erector, timbers: int) -> float:
    part = erector.catalogue.get(Part, "stacked-timbers" if timbers else "sole-board")
    return part.thickness * max(timbers, 1)


def _found(erector: Erector, plan: Plan, place: Place, standard: Component, timbers: int) -> None:
    (x, y), part = plan.at(place), erector.catalogue.get(Part, "stacked-timbers" if timbers else "sole-board")
    for layer in range(max(timbers, 1)):
        growth = STACK_STEP * max(timbers - 1 - layer, 0)
        half, level = (part.length + growth) / 2, (layer + 0.5) * part.thickness
        dx, dy = (0.0, half) if layer % 2 else (half, 0.0)
        line = (plan.point(x - dx, y - dy, level), plan.point(x + dx, y + dy, level))
        label = f"{plan.name(place)}/{layer + 1}" if timbers else plan.name(place)
        erector.place("sole-board", label, part, line, (part.width + growth, part.thickness), 0, joins=(standard.id,))


def fit_jacks(
    erector: Erector, legs: Legs, standards: Mapping[Place, list[Component]], timbers: int
) -> dict[Place, Component]:
    """Returns the head jacks. Each jack runs from its plate to its standard."""
    plan, heads = legs.plan, {}
    base, usual, long = (erector.catalogue.get(Jack, code) for code in (legs.base_jack, "head-jack", "long-head-jack"))
    for place, pieces in standards.items():
        name, across = plan.name(place), (*plan.along, 0.0)
        _found(erector, plan, place, pieces[0], timbers)
        bed, seat = (plan.point(*plan.at(place), level) for level in (legs.bed, legs.heads[place]))
        size = (base.thread_diameter, base.thread_diameter)
        erector.place("base", name, base, (bed, pieces[0].start), size, 0, across, joins=(pieces[0].id,), node=bed)
        head = usual if math.dist(seat, pieces[-1].end) <= usual.greatest_extension + 1e-6 else long
        line, size = (seat, pieces[-1].end), (head.thread_diameter, head.thread_diameter)
        heads[place] = erector.place(
            "head-jack", name, head, line, size, legs.lifts, across, joins=(pieces[-1].id,), node=seat
        )
    return heads


def structure_of(erector: Erector, legs: Legs, kind: Literal["falsework", "shoring-tower"]) -> Structure:
    return Structure(
        name=erector.structure,
        kind=kind,
        components=tuple(erector.components),
        runs=(legs.plan.run(legs.ledgers[legs.plan.places[0]][1:]),),
        bays=legs.plan.numbered_bays(),
        load_class=1,
        loaded_lifts=1,
        tie_capacity=0.0,
        tie_shear_capacity=None,
        brief=legs.plan.parameters,
    )
