"""What the studies may change in an access tower."""

import math
from collections.abc import Iterator, Sequence

from ...catalogue import Part
from ...catalogue.systems import System
from ..common_variables import Lifts, built_lifts, deck_pairs, heights_in_lifts, tie_spacing, transom_spacing
from ..cures import ACCESS, DECK_LOADS, FRAME, HOLDING_DOWN, LEGS, RAILS
from ..on_a_grid.keys import LEAST_LIFT, MOST_LIFTS
from ..variables import AsBuilt, Change, DeckPair, DesignVariable, Heights, Variables, graded, last_resort
from .keys import LEAST_LENGTH, LEAST_WIDTH, LONGEST_SIDE, Tower

SIZE_STEP = 0.225  # the width of a board
CORNERS = 4
SAME_MASS = 2  # kg


def _kentledge(built: AsBuilt) -> DesignVariable:
    block = built.catalogue.get(Part, "kentledge")
    given = sum(part.mass for part in built.structure.of_kind("kentledge"))
    masses = (math.floor(CORNERS * depth * block.mass_per_metre) for depth in (0.0, *block.stock))
    changes = (
        Change(
            "kentledge",
            "kentledge",
            f"Stand it on {mass} kg of kentledge" if mass else "Leave out the kentledge",
            {"kentledge": mass},
            strength=1 + (mass - given) / built.structure.mass,
        )
        for mass in masses
        if abs(mass - given) > SAME_MASS
    )
    return graded(changes, (*HOLDING_DOWN, "stability", "movement", "practice-height-to-base"), leads=True)


def _sizes(key: str, given: float, least: float, modules: Sequence[float]) -> Iterator[DesignVariable]:
    """A larger tower is steadier, and a smaller one has less load on each part."""
    given = min(modules, key=lambda size: abs(size - given), default=given)
    possible = modules or [round(given + SIZE_STEP * step, 3) for step in range(-8, 9)]
    sizes = [size for size in possible if least <= size <= LONGEST_SIDE]

    def resized(size: float, strength: float) -> Change:
        return Change(key, "bays", f"Make its {key} {size:g} m, not {given:g} m", {key: size}, strength=strength)

    yield last_resort(graded((resized(size, size / given) for size in sizes), (*FRAME, "width", "clear-way", *ACCESS)))
    yield last_resort(graded((resized(size, given / size) for size in sizes), (*DECK_LOADS, *RAILS, *LEGS)))


def _design(tower: Tower, built: AsBuilt) -> Iterator[DesignVariable]:
    decked = sorted(set(tower.decked))
    lifts = Lifts(
        built_lifts(tower.lifts, built.system),
        walked=decked,
        fixed=(),
        step=built.lift_step,
        renumbered=lambda new: {"decked": [new[lift] for lift in decked]} if decked else {},
    )
    # A tower that stands free has no wall, and a repair may not invent one.
    yield tie_spacing("lift", tower.tie_every_lifts, len(tower.lifts)) if tower.tie_every_lifts else _kentledge(built)
    yield transom_spacing(built)
    yield from built.materials
    yield lifts.for_headroom(LEAST_LIFT)
    yield lifts.shorter(LEAST_LIFT)
    yield from _sizes("width", tower.width, LEAST_WIDTH, built.module_bays)
    yield from _sizes("length", tower.length, LEAST_LENGTH, built.deck_bays)


def _fixed_decks(tower: Tower, system: System) -> Iterator[DeckPair]:
    return deck_pairs(built_lifts(tower.lifts, system), sorted({*tower.decked, len(tower.lifts)}))


def _heights(tower: Tower, system: System) -> Heights:
    return heights_in_lifts(
        tower.lifts,
        system,
        MOST_LIFTS,
        lambda count: {"decked": [lift for lift in tower.decked if lift < count] or None},
    )


VARIABLES = Variables(
    design=_design,
    fixed_decks=_fixed_decks,
    heights=_heights,
)
