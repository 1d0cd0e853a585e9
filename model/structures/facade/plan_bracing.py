"""Level diagonals, which pass the wind along the wall from one row of standards to the other."""

import math
from collections.abc import Iterator

from ...design_values import FRICTION_FACTOR, LOAD_FACTOR, STABILISING_FACTOR
from ...layout.context import Trial
from ...layout.elements import PlanBrace
from ...layout.sizing import BASE_FRICTION
from ...weights import GRAVITY
from .bracing import BAYS_TO_A_BRACE, shares, wind_along
from .bridges import beside
from .corners import LOW
from .grid import Cell, FacadeGrid, Straight, Tier
from .ladders import Ladders

# From a standard to the swivel of a plan brace, and the same where another run's ledgers end.
_SET_BACK, _SET_BACK_AT_A_CORNER = 0.15, 0.22
# How far the rough wind may exceed the bases' friction, since the ties take a share (assumed).
_WITH_TIES = 1.15
# A shorter bay of infill has no room for one between its couplers.
_SHORTEST_INFILL = 1.2


def plan_brace(tier: Tier, cell: Cell) -> PlanBrace:
    first, second = (_SET_BACK_AT_A_CORNER if frame.shared else _SET_BACK for frame in cell.frames)
    return PlanBrace(
        name=f"plan/{tier.straight.label(cell.index)}/{tier.storey}",
        corners=cell.corners,
        on_ledgers=True,
        set_back=None if cell.plain or tier.straight.sizes.is_modular else (first, second),
        **tier.keys,
    )


def _is_needed(grid: FacadeGrid, straight: Straight, trial: Trial, wind: float) -> bool:
    """Whether the frames are too supple, or the scaffold too light, to share that wind among the bases unaided."""
    if not grid.facade.ledger_bracing or grid.facade.coupler_class == "A":
        return wind > 0
    friction = STABILISING_FACTOR * GRAVITY * trial.mass(straight.run) * BASE_FRICTION / FRICTION_FACTOR
    return LOAD_FACTOR * wind > _WITH_TIES * friction


def _braced_lifts(grid: FacadeGrid, straight: Straight) -> list[int]:
    """Fewer would gather the wind from above into the ties of one lift."""
    tied, lifts = sorted({tier.lift for tier in straight.tiers if tier in grid.tied}), [0]
    for lift in tied:
        if lift in (tied[0], tied[-1]) or lift >= lifts[-1] + 2:
            lifts.append(lift)
    return lifts


def _usual_places(grid: FacadeGrid, ladders: Ladders, trial: Trial) -> Iterator[tuple[Tier, Cell]]:
    barred = {cell for bridge in grid.facade.bridges for cell in beside(grid, bridge)}
    for straight in (straight for straight in grid.straights if not straight.host):
        wind, lifts = wind_along(grid, straight, trial), _braced_lifts(grid, straight)
        # Each brace takes its share of a lift's wind to the nearest ties.
        needed = wind / max(len(lifts) - 1, 1) / grid.facade.tie_capacity
        for tier in straight.tiers if _is_needed(grid, straight, trial, wind) else ():
            if tier.lift not in lifts or (tier.lift == 0 and grid.facade.pavement_lift):
                continue
            # A ladder passes through the foot lift of its bay on its way to its first landing.
            passed = (each for each in straight.tiers if each is tier or tier.lift == 0)
            flights = (flight for each in passed for flight in ladders.flights.get(each, ()))
            climbed = {flight.cell for flight in flights if flight.floor < tier.level}
            cells = straight.cells[tier.first : tier.last]
            if straight.sizes.welded_frames and tier.decks:
                continue  # the decks brace it
            if straight.is_infill and straight.step == LOW and tier.lift:
                continue  # it would take the headroom of the deck beside it
            free = [cell for cell in cells if not (cell.corner or cell in barred or cell in climbed)]
            if straight.is_infill:
                free = [cell for cell in free if cell.shortest_side >= _SHORTEST_INFILL]
            count = len(cells) * max(1 / BAYS_TO_A_BRACE, needed / len(straight.cells) if tier.lift else 0.0)
            for share in shares(free, math.ceil(round(count, 4))):
                yield tier, max(share, key=lambda cell: (cell.plain, cell.index))


def plan_braced(grid: FacadeGrid, ladders: Ladders, trial: Trial) -> list[tuple[Tier, Cell]]:
    if grid.facade.plan_braced_bays is None:
        return list(_usual_places(grid, ladders, trial))
    places = []
    for number in sorted(set(grid.facade.plan_braced_bays)):
        cell = grid.cell("plan_braced_bays", number)
        if cell.corner or cell.bridged:
            raise grid.refuse("plan_braced_bays", f"bay {number} is a corner or a bridge. Choose another.")
        places += [(tier, cell) for lift in cell.lifts if (tier := cell.straight.tier(cell.index, lift))]
    return places
