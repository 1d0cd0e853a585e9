"""Level diagonals, which pass the wind along the wall from one row of standards to the other."""

import math
from collections.abc import Iterator

from ...scheme import Scheme
from ...systems.assembler import Assembler
from ...systems.erector import COUPLER_OFFSET
from .bracing import BAYS_TO_A_BRACE, shares, wind_along
from .bridges import beside
from .grid import INNER, OUTER, ROWS, Cell, Grid, Leg, Tier
from .ladders import Ladders

# From a standard to the swivel of a plan brace, in order of choice.
PLAN_BRACE_PLACES = (0.15, 0.22, 0.29, 0.36, 0.43)
# The bases' design friction for each kg, and how far the rough wind may exceed it: the ties take a share.
_FRICTION, _WITH_TIES = 0.9 * 9.81e-3 * 0.5 / 1.3, 1.15


def fix_plan_brace(assembler: Assembler, tier: Tier, cell: Cell) -> None:
    """A diagonal under the ledgers, where it takes no more headroom than a tie."""
    leg, stations = tier.leg, []
    for row, frame, sense in zip(ROWS, cell.frames, (1, -1), strict=True):
        start = frame.cut.at(leg.offsets[row])
        places = (start + sense * (place + 0.07 * frame.shared) for place in PLAN_BRACE_PLACES)
        stations += [place for place in places if tier.ledgers[row].is_free(place, 0.1)][:1]
    if len(stations) < 2 or stations[OUTER] - stations[INNER] < 0.3:
        return
    ends = [leg.point(stations[row], leg.inboard(row, COUPLER_OFFSET), tier.level - COUPLER_OFFSET) for row in ROWS]
    assembler.run = leg.run
    brace = assembler.member("brace", f"plan/{leg.label(cell.index)}/{tier.storey}", ends[0], ends[1], tier.lift)
    for row in ROWS:
        node = leg.point(stations[row], leg.offsets[row], tier.level)
        assembler.fix("swivel", tier.ledgers[row], brace, leg.rows[row], node)


def _is_needed(assembler: Assembler, grid: Grid, leg: Leg, wind: float) -> bool:
    """Whether the frames are too supple, or the scaffold too light, to share that wind among the bases unaided."""
    facade = grid.facade
    if facade.system == "ring" or not facade.ledger_bracing or facade.coupler_class == "A":
        return wind > 0
    tubes = (member for member in assembler.members if member.run == leg.run)
    mass = sum(tube.item.mass_of(tube.high - tube.low, 0) + len(tube.taken) / 2 for tube in tubes if tube.taken)
    mass += sum(part.mass for part in assembler.components if part.run == leg.run)
    return 1.5 * wind > _WITH_TIES * _FRICTION * mass


def _braced_lifts(grid: Grid, leg: Leg) -> list[int]:
    """Fewer would gather the wind from above into the ties of one lift."""
    tied, lifts = sorted({tier.lift for tier in leg.tiers if tier in grid.tied}), [0]
    for lift in tied:
        lifts += [lift] * (lift in (tied[0], tied[-1]) or lift >= lifts[-1] + 2)
    return lifts


def _usual_places(assembler: Assembler, grid: Grid, ladders: Ladders, scheme: Scheme) -> Iterator[tuple[Tier, Cell]]:
    barred = {cell for bridge in grid.facade.bridges for cell in beside(grid, bridge)}
    for leg in (leg for leg in grid.legs if not leg.host):
        wind, lifts = wind_along(assembler, grid, leg, scheme), _braced_lifts(grid, leg)
        # Each brace takes its share of a lift's wind to the nearest ties.
        needed = wind / max(len(lifts) - 1, 1) / grid.facade.tie_capacity
        for tier in leg.tiers if _is_needed(assembler, grid, leg, wind) else ():
            if tier.lift not in lifts or (tier.lift == 0 and grid.facade.pavement_lift):
                continue
            # A ladder passes through the foot lift of its bay on its way to its first landing.
            passed = (each for each in leg.tiers if each is tier or tier.lift == 0)
            flights = (flight for each in passed for flight in ladders.flights.get(each, ()))
            climbed = {flight.cell for flight in flights if flight.floor < tier.level}
            cells = leg.cells[tier.first : tier.last]
            free = [cell for cell in cells if not (cell.corner or cell in barred or cell in climbed)]
            count = len(cells) * max(1 / BAYS_TO_A_BRACE, needed / len(leg.cells) * bool(tier.lift))
            for share in shares(free, math.ceil(round(count, 4))):
                yield tier, max(share, key=lambda cell: (cell.plain, cell.index))


def plan_braced(assembler: Assembler, grid: Grid, ladders: Ladders, scheme: Scheme) -> list[tuple[Tier, Cell]]:
    if grid.facade.plan_braced_bays is None:
        return list(_usual_places(assembler, grid, ladders, scheme))
    places = []
    for number in sorted(set(grid.facade.plan_braced_bays)):
        cell = grid.cell("plan_braced_bays", number)
        if cell.corner or cell.bridged:
            raise grid.refuse("plan_braced_bays", f"bay {number} is a corner or a bridge. Choose another.")
        places += [(tier, cell) for lift in cell.lifts if (tier := cell.leg.tier(cell.index, lift))]
    return places
