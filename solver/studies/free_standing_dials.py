"""What can be changed in a tower or a birdcage."""

import math
from collections.abc import Iterator

from ...model.assembly import Structure
from ...model.catalogue import Catalogue, Part
from ...model.structures.birdcage.keys import LEAST_LADDER_BAY, Birdcage
from ...model.structures.tower.keys import Tower
from .dials import (
    DECK_LOADS,
    RAILS,
    Dial,
    Setting,
    either,
    graded,
    last_resort,
)
from .scaffold_dials import ACCESS, FRAME, LEGS, shorter_lifts_dial, tie_spacing_dial, transoms_dial, tube_dials
from .spacing import grid_bays, respaced


def _kentledge(structure: Structure, catalogue: Catalogue) -> Dial:
    block, given = catalogue.get(Part, "kentledge"), sum(part.mass for part in structure.of_kind("kentledge"))
    masses = (math.floor(4 * depth * block.mass_per_metre) for depth in (0.0, *block.stock))
    settings = (
        Setting(
            "kentledge",
            "kentledge",
            f"Stand it on {mass} kg of kentledge" if mass else "Leave out the kentledge",
            {"kentledge": mass},
            strength=1 + (mass - given) / structure.mass,
        )
        for mass in masses
        if abs(mass - given) > 2
    )
    return graded(settings, ("overturning", "sliding", "base-sl*", "stability", "movement"), leads=True)


def _resized(tower: Tower, key: str, least: float, sense: int, cures: tuple[str, ...]) -> Dial:
    given = getattr(tower, key)
    sizes = (size for step in range(1, 9) if least <= (size := round(given + sense * 0.225 * step, 3)) <= 3.0)
    settings = (
        Setting(
            key, "bays", f"Make its {key} {size:g} m, not {given:g} m", {key: size}, strength=(size / given) ** sense
        )
        for size in sizes
    )
    return last_resort(graded(settings, cures))


def tower_dials(tower: Tower, structure: Structure, catalogue: Catalogue) -> Iterator[Dial]:
    decked = sorted(set(tower.decked))
    # A tower that stands free has no wall, and a repair may not invent one.
    yield (
        tie_spacing_dial(tower, "lift", len(tower.lifts)) if tower.tie_every_lifts else _kentledge(structure, catalogue)
    )
    yield transoms_dial(structure)
    yield from tube_dials(tower, catalogue)
    yield either(respaced(tower, decked, None, 1.5), ("headroom", "clear-way"))
    yield shorter_lifts_dial(tower, decked, 1.5)
    for key, least in (("width", 1.0), ("length", 1.8)):
        yield _resized(tower, key, least, 1, (*FRAME, "width", "clear-way", *ACCESS))
        yield _resized(tower, key, least, -1, (*DECK_LOADS, *RAILS, *LEGS))


def birdcage_dials(birdcage: Birdcage, structure: Structure, catalogue: Catalogue) -> Iterator[Dial]:
    cures = (*FRAME, *DECK_LOADS, *RAILS, "ground-bearing")
    yield graded(grid_bays("bays_x", birdcage.bays_x, 1.0, 3.0, LEAST_LADDER_BAY), cures, leads=True)
    yield graded(grid_bays("bays_y", birdcage.bays_y, 1.0, 3.0), cures, leads=True)
    yield transoms_dial(structure)
    yield from tube_dials(birdcage, catalogue)
    yield shorter_lifts_dial(birdcage, [], 1.5)
