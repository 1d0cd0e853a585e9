"""What the studies may change in a load-bearing tower."""

import math
from collections.abc import Iterator

from ...assembly import Structure
from ...catalogue import Jack
from ...catalogue.systems import System
from ...wording import listed
from ..common_variables import heights_in_lifts, on_nodes
from ..cures import HOLDING_DOWN, SHORING_FRAME
from ..variables import (
    AsBuilt,
    Change,
    DesignVariable,
    Heights,
    TowerVariant,
    Variables,
    either,
    graded,
    last_resort,
    switch,
)
from .keys import MOST_LIFTS, ShoringTower

# The sizes that are offered. In a modular system, its own steps and sides take the place of the round figures.
TALLEST_LIFT = 2.5
SHORTEST_JACK = 0.05
ROUND_STEP = 0.5
ROUND_SIDES = (0.75, 1.0, 1.25, 1.5, 1.75, 2.0, 2.5, 3.0)
BASE_SHARES = (0.5, 0.8)  # of the two jacks' whole extension


def _fully_out(structure: Structure) -> list[float]:
    """The greatest extensions of its base jacks and its head jacks, of those that it has."""
    items = ((part.item for part in structure.of_kind(kind)) for kind in ("base", "head-jack"))
    jacks = (next((item for item in each if isinstance(item, Jack)), None) for each in items)
    return [jack.greatest_extension for jack in jacks if jack]


def _wound_in(tower: ShoringTower, structure: Structure, step: float) -> Iterator[Change]:
    """Jacks that go in by whole steps of the lifts, made up for by longer standards so that the height stays."""
    if len(greatest := _fully_out(structure)) < 2:
        return
    whole = (tower.base_jack or greatest[0]) + (tower.head_jack or greatest[1])
    for added_lift in (step, 2 * step):
        left = whole - added_lift
        if left < 2 * SHORTEST_JACK:
            continue
        for share in BASE_SHARES:
            base = round(min(max(left * share, SHORTEST_JACK), left - SHORTEST_JACK), 4)
            head = round(left - base, 4)
            words = (
                f"Wind the base jacks in to {1000 * base:.0f} mm and the head jacks to {1000 * head:.0f} mm, "
                "and add a lift to keep the height"
            )
            keys = {"base_jack": base, "head_jack": head, "lifts": lambda lifts, more=added_lift: [*lifts, more]}
            yield Change("jacks", "bases", words, keys, overrides=("lifts",))


def _lifts(tower: ShoringTower, step: float) -> Iterator[Change]:
    """The same height in lifts that are as nearly equal as whole steps allow."""
    steps = round(sum(tower.lifts) / step)
    if abs(steps * step - sum(tower.lifts)) > 1e-6:
        return
    for count in sorted({math.ceil(steps / tallest) for tallest in range(1, int(TALLEST_LIFT / step) + 1)}):
        lifts = [round(step * (steps * (lift + 1) // count - steps * lift // count), 4) for lift in range(count)]
        keys = {"lifts": lifts} | ({"unbraced_lifts": None} if tower.unbraced_lifts else {})
        words = f"Make the lifts {listed(f'{lift:g}' for lift in lifts)} m"
        yield Change("lifts", "lifts", words, keys, strength=max(tower.lifts) / max(lifts))


def _design(tower: ShoringTower, built: AsBuilt) -> Iterator[DesignVariable]:
    if tower.readings:
        return  # they are of this very tower, and would be wrong for any other
    cures = (*SHORING_FRAME, "tower-*")
    step = built.lift_step if built.system.is_modular else ROUND_STEP
    yield switch(tower, "unbraced_lifts", None, "braces", "Brace every lift", cures)
    yield graded(_lifts(tower.model_copy(update={"lifts": on_nodes(tower.lifts, built.system)}), step), cures)
    wound_in = dict.fromkeys(_wound_in(tower, built.structure, step))
    yield either(wound_in, (*cures, "*jack*", "stability", "standard-*"))
    if not built.system.is_modular:
        yield from built.materials
    for key, given in (("length", tower.length), ("width", tower.width)):
        given = min(built.module_bays, key=lambda size, asked=given: abs(size - asked), default=given)
        changes = (
            Change(key, "bays", f"Make its {key} {size:g} m, not {given:g} m", {key: size}, strength=size / given)
            for size in built.module_bays or ROUND_SIDES
        )
        yield last_resort(graded(changes, (*cures, *HOLDING_DOWN)))


def _unbraced(tower: ShoringTower, count: int) -> tuple[int, ...]:
    return tuple(lift for lift in tower.unbraced_lifts if lift <= count)


def _heights(tower: ShoringTower, system: System) -> Heights:
    lifts = on_nodes(tower.lifts, system)
    return heights_in_lifts(
        lifts, system, MOST_LIFTS, lambda count: {"unbraced_lifts": _unbraced(tower, count) or None}
    )


def _variants(tower: ShoringTower, structure: Structure) -> Iterator[TowerVariant]:
    """With a lift fewer and a lift more, and with both jacks a third, two thirds and fully out."""
    if not (greatest := _fully_out(structure)):
        return
    fully = min(greatest)
    for count in range(max(len(tower.lifts) - 1, 1), len(tower.lifts) + 2):
        shape = {"lifts": (*tower.lifts, tower.lifts[-1])[:count], "unbraced_lifts": _unbraced(tower, count)}
        for extension in (fully / 3, 2 * fully / 3, fully):
            jacks = {"base_jack": extension, "head_jack": extension}
            yield TowerVariant(count, extension, tower.model_copy(update=shape | jacks))


VARIABLES = Variables(design=_design, heights=_heights, variants=_variants)
