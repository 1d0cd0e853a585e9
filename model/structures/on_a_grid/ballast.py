"""Kentledge for a free-standing tower or a birdcage. The sizing is a first figure: the analysis has the last word."""

import math
from itertools import pairwise

import numpy as np

from ...assembly import DECKING, Component, Structure
from ...catalogue import Catalogue, Part, Tube
from ...design_values import FRICTION_FACTOR, LOAD_FACTOR, STABILISING_FACTOR
from ...errors import InputError
from ...layout.sizing import BASE_FRICTION, FLAT_COEFFICIENT, TUBE_COEFFICIENT
from ...site.conditions import SiteConditions
from ...site.wind import CANOPY_UP, peak_pressure
from ...weights import GRAVITY
from .decks import ladder_foot
from .keys import OnAGrid
from .setting_out import Grid

BLOCKS = ("kentledge", "kentledge-1200")
# Design wind over stabilising weight (10.4), with a little more for sway.
SAFETY = 1.05 * LOAD_FACTOR / STABILISING_FACTOR
# For the wind on the blocks themselves, and for the windward leg, which lifts on a diagonal before the whole tower
# tips, so that its foot bends (assumed).
IN_THE_WIND = 1.25
WORKING_PRESSURE, LEAST_WORKING_LOAD = 0.2, 0.3  # kN/m² and kN, EN 12811-1 6.2.7.4.2 and 6.2.3
# Allowances on those two for the people and materials on the decks, and for a second loaded deck (assumed).
_ON_THE_USERS, _ON_THE_DECKS = 1.3, 1.5
_DECK_EDGE = 0.038  # the thickness of a board


def _wind_area(part: Component, wind: np.ndarray) -> float:
    """c_f A."""
    if part.kind in ("coupler", "base", "sole-board", *DECKING):
        return 0.0
    facing = math.sqrt(max(part.length**2 - float(np.subtract(part.end, part.start) @ wind) ** 2, 0.0))
    if part.kind == "ladder":
        return FLAT_COEFFICIENT * facing * 2 * part.thickness
    return (TUBE_COEFFICIENT if isinstance(part.item, Tube) else FLAT_COEFFICIENT) * facing * part.width


def ballast_needed(tower: Structure, site: SiteConditions, margin: float) -> float:
    """In kg, over what it has, against overturning and sliding."""
    run, weight = tower.runs[0], 0.0
    storm = peak_pressure(site, run.levels[-1] + 1.0)
    pressure = 0.0 if storm and storm[0] == 0 else max(storm[0] if storm else 0.0, _ON_THE_USERS * WORKING_PRESSURE)
    length, width = run.frames[-1][1] - run.frames[0][1], run.rows[-1][1] - run.rows[0][1]
    along, outward = np.array((*run.along, 0.0)), np.array((*run.outward, 0.0))
    # Each wind, with the base that it tips over and the length of deck that faces it.
    winds = [(along, length, width), (outward, width, length)]
    if pressure:
        winds.append(((along + outward) / math.sqrt(2), math.inf, max(length, width)))
    for wind, base, face in winds:
        loads = [(pressure * _wind_area(part, wind), part.centre[2]) for part in tower.components]
        loads += [(pressure * FLAT_COEFFICIENT * _DECK_EDGE * face, level) for level in run.levels]
        push = max(sum(force for force, _ in loads), _ON_THE_DECKS * LEAST_WORKING_LOAD)
        moment = max(sum(force * level for force, level in loads), _ON_THE_DECKS * LEAST_WORKING_LOAD * run.levels[-1])
        friction = min(site.friction or BASE_FRICTION, BASE_FRICTION)
        weight = max(weight, moment / (base / 2), push * FRICTION_FACTOR / friction)
    if pressure:
        weight *= IN_THE_WIND
    weight *= margin
    weight += CANOPY_UP[0] * (storm[0] if storm else 0.0) * length * width
    return max(round(SAFETY * weight / GRAVITY - tower.mass, 3), 0.0)


def _fits(grid: Grid, block: Part) -> bool:
    """Between the standards, and clear of the ladder's foot and of the wall."""
    half = max(block.width, block.thickness) / 2 + 0.02
    bays = (second - first for line in (grid.stations, grid.offsets) for first, second in pairwise(line))
    return half <= min(min(bays) / 2, ladder_foot(grid) - 0.02, grid.offsets[0] if grid.run.wall else math.inf)


def choose_blocks(parameters: OnAGrid, grid: Grid, catalogue: Catalogue, mass: float) -> tuple[Part, float] | None:
    """The block under each standard and its depth, to give at least `mass`. Sized ballast stops at what fits."""
    if not mass:
        return None
    blocks = [block for code in BLOCKS if _fits(grid, block := catalogue.get(Part, code))]
    choices = [(block, depth) for block in blocks for depth in block.stock if depth <= grid.room_for_blocks + 1e-6]

    def total(choice: tuple[Part, float]) -> float:
        return len(grid.stations) * len(grid.offsets) * choice[0].mass_of(choice[1], choice[0].width)

    most = max(choices, key=total, default=None)
    enough = next((choice for choice in choices if total(choice) >= mass - 1e-6), None)
    if not enough and parameters.kentledge is not None:
        fits = f"only {total(most) if most else 0:.0f} kg fits under the first lift"
        raise InputError(f"{parameters.name}: kentledge: {fits}. Use less, or make the bays or that lift larger.")
    if enough and grid.sizes.is_modular and parameters.kentledge is None:
        # A deeper block under the same foot lift leaves less of the jacks to bend.
        foot = grid.raised_by(enough[1]).ledger_levels[0]
        alike = [
            each for each in choices if each[0] is enough[0] and grid.raised_by(each[1]).ledger_levels[0] < foot + 1e-6
        ]
        return max(alike, key=total)
    return enough or most
