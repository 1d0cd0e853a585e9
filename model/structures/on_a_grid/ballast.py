"""Kentledge for a free-standing tower or a birdcage. The sizing is a first figure: the analysis has the last word."""

import math
from itertools import pairwise

import numpy as np

from ...assembly import DECKING, Component, Structure
from ...catalogue import Catalogue, Part, Tube
from ...errors import InputError
from ...scheme import Scheme
from ...site.wind import CANOPY_UP, peak_pressure
from ...weights import GRAVITY
from .decks import ladder_foot
from .framing import Framing
from .keys import OnAGrid
from .setting_out import Grid

BLOCKS = ("kentledge", "kentledge-1200")
# Design wind over stabilising weight (10.4), with a little more for sway.
SAFETY = 1.05 * 1.5 / 0.9
# With no plan braces, each line of a birdcage must hold its own wind, and the outer lines take more than their share.
UNEVEN = 1.2
# For the wind on the blocks themselves, and for the windward leg, which lifts on a diagonal before the whole tower
# tips, so that its foot bends (assumed).
IN_THE_WIND = 1.25
FRICTION, FRICTION_FACTOR = 0.5, 1.3  # EN 12812 Table B.1, steel on timber, and equation 15
WORKING_PRESSURE, LEAST_WORKING_LOAD = 0.2, 0.3


def _wind_area(part: Component, wind: np.ndarray) -> float:
    """c_f A."""
    if part.kind in ("coupler", "base", "sole-board", *DECKING):
        return 0.0
    facing = math.sqrt(max(part.length**2 - float(np.subtract(part.end, part.start) @ wind) ** 2, 0.0))
    if part.kind == "ladder":
        return 1.3 * facing * 2 * part.thickness
    return (1.2 if isinstance(part.item, Tube) else 1.3) * facing * part.width


def ballast_needed(tower: Structure, scheme: Scheme) -> float:
    """In kg, over what it has, against overturning and sliding."""
    run, weight = tower.runs[0], 0.0
    storm = peak_pressure(scheme.conditions, run.levels[-1] + 1.0)
    pressure = 0.0 if storm and storm[0] == 0 else max(storm[0] if storm else 0.0, 1.3 * WORKING_PRESSURE)
    length, width = run.frames[-1][1] - run.frames[0][1], run.rows[-1][1] - run.rows[0][1]
    along, outward = np.array((*run.along, 0.0)), np.array((*run.outward, 0.0))
    # Each wind, with the base that it tips over and the length of deck that faces it.
    winds = [(along, length, width), (outward, width, length)]
    if pressure:
        winds.append(((along + outward) / math.sqrt(2), math.inf, max(length, width)))
    for wind, base, face in winds:
        loads = [(pressure * _wind_area(part, wind), part.centre[2]) for part in tower.components]
        loads += [(pressure * 1.3 * 0.038 * face, level) for level in run.levels]
        push = max(sum(force for force, _ in loads), 1.5 * LEAST_WORKING_LOAD)
        moment = max(sum(force * level for force, level in loads), 1.5 * LEAST_WORKING_LOAD * run.levels[-1])
        friction = min(scheme.site.friction or FRICTION, FRICTION)
        weight = max(weight, moment / (base / 2), push * FRICTION_FACTOR / friction)
    if pressure:
        weight *= IN_THE_WIND
    if tower.kind == "birdcage":
        weight *= UNEVEN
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
    return enough or most


def set_blocks(framing: Framing, block: Part) -> None:
    """Under the bases, so that their weight holds each standard down without bending it."""
    grid, size = framing.grid, (block.width, block.thickness)
    for (frame, row), standard in framing.standards.items():
        ground = grid.ground(frame)
        foot, head = (
            grid.run.point(grid.stations[frame], grid.offsets[row], level) for level in (ground, ground + grid.footing)
        )
        framing.assembler.hang(
            [standard], "kentledge", grid.name(frame, row), block, (foot, head), size, 0, (*grid.run.along, 0.0)
        )
