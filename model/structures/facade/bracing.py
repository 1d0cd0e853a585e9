"""Ledger braces and façade braces."""

import math
from collections.abc import Iterator, Sequence

from ...assembly import PlanPoint
from ...catalogue import Coupler, Part, Tube
from ...scheme import Scheme
from ...site.wind import peak_pressure
from ...systems.assembler import Assembler
from ...systems.diagonals import Brace, BraceEnd
from ...systems.erector import COUPLER_OFFSET
from ...systems.space import box
from .framing import is_ledger_braced
from .grid import INNER, OUTER, Cell, Grid, Leg, Post, Tier
from .lifts import stretches

BAYS_TO_A_BRACE = 6
# Between the ledgers at the two ends of a brace: with less it would lie too flat to work.
LEAST_RISE = 0.45


def brace_end(grid: Grid, post: Post, level: float, aside: PlanPoint, sense: int) -> BraceEnd:
    """`aside` is the direction from the standard to the plane of the brace."""
    (x, y), (dx, dy) = post.at, aside
    beside = (x + COUPLER_OFFSET * dx, y + COUPLER_OFFSET * dy, level)
    return BraceEnd(grid.standards[post], post.name, (x, y, level), beside, sense)


def diagonal(grid: Grid, label: str, tier: Tier, foot: Post, head: Post, aside: PlanPoint, free: bool) -> list[Brace]:
    """From the next ledger down at one standard, if there is one, to a tier at another."""
    below = [level for level in foot.levels if level < tier.level - LEAST_RISE]
    if not below:
        return []
    # Of two legs' ledgers at one lift, its own.
    level = min(
        (each for each in below if each > max(below) - 0.12), key=lambda each: (each not in _levels(tier), -each)
    )
    ends = (brace_end(grid, foot, level, aside, 1), brace_end(grid, head, tier.level, aside, -1))
    return [Brace(f"{label}/{tier.storey}", tier.lift, tier.leg.run, *ends, free)]


def _levels(tier: Tier) -> list[float]:
    return [each.level for each in tier.leg.tiers]


def across(grid: Grid, tier: Tier, index: int) -> list[Brace]:
    """A ledger brace, on the other side of its frame from the transom."""
    leg, frame, side = tier.leg, tier.leg.frames[index], -tier.side(index)
    aside = (side * leg.along[0], side * leg.along[1])
    return diagonal(
        grid, f"ledger/{leg.label(index)}", tier, frame.posts[INNER], frame.posts[OUTER], aside, not frame.shared
    )


def along(grid: Grid, tier: Tier, cell: Cell, row: int, forward: bool) -> list[Brace]:
    """A brace in the face of a bay."""
    leg, (foot, head) = cell.leg, cell.frames[:: 1 if forward else -1]
    aside = leg.outward if row == OUTER else (-leg.outward[0], -leg.outward[1])
    label = f"facade/{leg.label(cell.index)}" + ("" if row == OUTER else "-inner")
    return diagonal(grid, label, tier, foot.posts[row], head.posts[row], aside, not head.shared)


def ledger_braces(grid: Grid) -> Iterator[Brace]:
    for tier in grid.tiers:
        for index in tier.frames if tier.lift else ():
            if is_ledger_braced(grid, tier, index):
                yield from across(grid, tier, index)


def wind_along(assembler: Assembler, grid: Grid, leg: Leg, scheme: Scheme) -> float:
    """A rough figure of the whole force on a leg. The analysis has the last word."""
    facade, (dx, dy) = grid.facade, leg.along
    share = len(leg.cells) / sum(len(each.cells) for each in grid.legs if each.run == leg.run and not each.host)
    tubes = [member.solid for member in assembler.members if member.run == leg.run]
    tubes += [box(part) for part in assembler.components if part.run == leg.run and isinstance(part.item, Tube)]
    area = 0.0
    for start, end, _, diameter, *_ in tubes:
        reach = (end[0] - start[0]) * dx + (end[1] - start[1]) * dy
        area += 1.2 * share * diameter * math.sqrt(max(math.dist(start, end) ** 2 - reach**2, 0.0))
    height = max(tier.level for tier in leg.tiers)
    width, length = leg.offsets[1] - leg.offsets[0], leg.frames[-1].cut.station - leg.frames[0].cut.station
    # The braces, the end toeboards and the spare lengths of tube, none of which is counted above.
    area *= 1.4
    if facade.cladding != "none":
        normal, parallel = assembler.catalogue.get(Part, facade.cladding).force_coefficients or (0.0, 0.0)
        area += (height + grid.guard_height) * (2 * normal * width + parallel * length)
    pressure, _ = peak_pressure(scheme.conditions, height) or (0.0, "")
    return pressure * area


def _lines_needed(assembler: Assembler, grid: Grid, leg: Leg, scheme: Scheme, coupler: str) -> int:
    facade, bay = grid.facade, (leg.frames[-1].cut.station - leg.frames[0].cut.station) / len(leg.cells)
    if facade.brace_every:
        return math.ceil(len(leg.cells) / facade.brace_every)
    slip = assembler.catalogue.get(Coupler, coupler).slip or math.inf
    # Ties take at least a quarter of this wind.
    design_force = 0.75 * 1.5 * wind_along(assembler, grid, leg, scheme) * math.hypot(bay, facade.lifts[0]) / bay
    return max(math.ceil(len(leg.cells) / BAYS_TO_A_BRACE), math.ceil(round(design_force / (slip / 1.1), 4)))


def shares(cells: Sequence[Cell], lines: int) -> list[Sequence[Cell]]:
    count = min(lines, len(cells))
    return [cells[line * len(cells) // count : (line + 1) * len(cells) // count] for line in range(count)]


def braced_faces(assembler: Assembler, grid: Grid, scheme: Scheme, coupler: str) -> Iterator[tuple[Tier, Cell, bool]]:
    """Where the façade braces go, and whether each rises along the wall. `coupler` is the code of their fittings.

    Each line of braces runs diagonally across its own share of the bays, which spreads its uplift.
    """
    hosts = {leg.host for leg in grid.legs}
    chosen = {grid.cell("braced_bays", number) for number in grid.facade.braced_bays or ()}
    for cell in sorted(chosen, key=lambda cell: cell.number):
        if cell.corner or cell in hosts:
            raise grid.refuse(
                "braced_bays", f"a brace in bay {cell.number} would bar the way out of it. Choose another."
            )
    for leg in (leg for leg in grid.legs if not leg.host):
        lines = _lines_needed(assembler, grid, leg, scheme, coupler)
        for tier in (tier for tier in leg.tiers if tier.lift):
            cells = leg.cells[tier.first : tier.last]
            free = [cell for cell in cells if not cell.corner and cell not in hosts and cell.bridged != tier.lift]
            if grid.facade.braced_bays is not None:
                groups = list(stretches(cells, lambda cell, free=free: cell in chosen and cell in free))
            else:
                groups = [
                    share
                    for group in stretches(cells, free.__contains__)
                    for share in shares(group, math.ceil(lines * len(group) / len(leg.cells)))
                ]
            for number, group in enumerate(groups):
                place = (tier.lift - 1 + len(group) * (number % 2)) % (2 * len(group))
                forward = place < len(group)
                yield tier, group[place if forward else 2 * len(group) - 1 - place], forward


def facade_braces(assembler: Assembler, grid: Grid, scheme: Scheme) -> Iterator[Brace]:
    for tier, cell, forward in braced_faces(assembler, grid, scheme, f"swivel-{assembler.coupler_class}"):
        yield from along(grid, tier, cell, OUTER, forward)
