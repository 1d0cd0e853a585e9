"""Ledger braces and façade braces."""

import math
from collections.abc import Iterator, Sequence

from ...assembly import PlanPoint
from ...catalogue import Coupler, Part
from ...design_values import LOAD_FACTOR, MATERIAL_FACTOR
from ...layout.axes import Axes
from ...layout.context import Trial
from ...layout.elements import Member
from ...layout.sizes import COUPLER_OFFSET, DIAGONAL_PLANE, DIAGONAL_SET_BACK
from ...layout.sizing import TUBE_COEFFICIENT
from .framing import is_ledger_braced
from .grid import INNER, OUTER, Cell, FacadeGrid, Pair, Post, Straight, Tier
from .lifts import stretches

BAYS_TO_A_BRACE = 6
# Frames are light and have no ledgers to spread the lift at the foot of a brace.
_BAYS_TO_A_BRACE_IN_FRAMES = 2
# Between the ledgers at the two ends of a brace: with less it would lie too flat to work.
LEAST_RISE = 0.45
# For the braces, the end toeboards and the spare lengths of tube, which a trial lacks (assumed).
_NOT_YET_THERE = 1.4
# The most of the wind along the wall that the braces take, since the ties take the rest (assumed).
_ON_THE_BRACES = 0.75
# At an inside corner a system's diagonal stops short of the plane of the next run's.
_SET_BACK_AT_A_CORNER = 3 * DIAGONAL_SET_BACK


def brace(name: str, tier: Tier, foot: Post, level: float, head: Post, aside: PlanPoint, runs_on: bool) -> Member:
    """From a level at one standard to a tier at another. `aside` is the way from them to the brace's plane."""
    right = Axes((0.0, 0.0), Axes.through(foot.at, head.at).along).offset(aside)
    side = -math.copysign(DIAGONAL_PLANE if tier.straight.sizes.is_modular else COUPLER_OFFSET, right)
    keys = tier.keys | {"level": level, "end_level": tier.level, "spare": ("end",) if runs_on else ()}
    return Member(kind="brace", name=f"{name}/{tier.storey}", start=foot.name, end=head.name, side=side, **keys)


def _diagonal(name: str, tier: Tier, foot: Post, head: Post, aside: PlanPoint, runs_on: bool) -> list[Member]:
    """From the next ledger down at one standard, if there is one."""
    below = [level for level in foot.levels if level < tier.level - LEAST_RISE]
    if not below:
        return []
    # Of two runs' ledgers at one lift, its own.
    own = [each.level for each in tier.straight.tiers]
    level = min((each for each in below if each > max(below) - 0.12), key=lambda each: (each not in own, -each))
    return [brace(name, tier, foot, level, head, aside, runs_on)]


def across(tier: Tier, index: int) -> list[Member]:
    """A ledger brace, on the other side of its frame from the transom."""
    straight, frame, side = tier.straight, tier.straight.frames[index], -tier.side(index)
    aside = (side * straight.along[0], side * straight.along[1])
    return _diagonal(
        f"ledger/{straight.label(index)}", tier, frame.posts[INNER], frame.posts[OUTER], aside, not frame.shared
    )


def _set_back(frame: Pair) -> float:
    return _SET_BACK_AT_A_CORNER if frame.shared else DIAGONAL_SET_BACK


def along(tier: Tier, cell: Cell, row: int, forward: bool) -> list[Member]:
    """A brace in the face of a bay."""
    straight, (foot, head) = cell.straight, cell.frames[:: 1 if forward else -1]
    aside = straight.outward if row == OUTER else (-straight.outward[0], -straight.outward[1])
    name = f"facade/{straight.label(cell.index)}" + ("" if row == OUTER else "-inner")
    braces = _diagonal(name, tier, foot.posts[row], head.posts[row], aside, not head.shared)
    if straight.sizes.is_modular and not cell.plain:
        return [each.model_copy(update={"set_back": (_set_back(foot), _set_back(head))}) for each in braces]
    return braces


def ledger_braces(grid: FacadeGrid) -> Iterator[Member]:
    for tier in grid.tiers:
        for index in tier.frames if tier.lift else ():
            if is_ledger_braced(grid, tier, index):
                yield from across(tier, index)


def wind_along(grid: FacadeGrid, straight: Straight, trial: Trial) -> float:
    """A rough figure of the whole force on a straight. The analysis has the last word."""
    facade, (dx, dy) = grid.facade, straight.along
    in_the_run = sum(len(each.cells) for each in grid.straights if each.run == straight.run and not each.host)
    area = 0.0
    for start, end, diameter in trial.tubes(straight.run):
        reach = (end[0] - start[0]) * dx + (end[1] - start[1]) * dy
        area += TUBE_COEFFICIENT * diameter * math.sqrt(max(math.dist(start, end) ** 2 - reach**2, 0.0))
    area *= _NOT_YET_THERE * len(straight.cells) / in_the_run
    height = max(tier.level for tier in straight.tiers)
    if facade.cladding != "none":
        normal, parallel = grid.context.catalogue.get(Part, facade.cladding).force_coefficients or (0.0, 0.0)
        area += (height + grid.guard_height) * (2 * normal * straight.width + parallel * straight.length)
    return grid.context.wind_at(height) * area


def _lines_needed(grid: FacadeGrid, straight: Straight, trial: Trial) -> int:
    facade, bay = grid.facade, straight.length / len(straight.cells)
    if facade.brace_every:
        return math.ceil(len(straight.cells) / facade.brace_every)
    joint = straight.sizes.diagonal_joint or f"swivel-{facade.coupler_class}"
    resistance = (grid.context.catalogue.get(Coupler, joint).slip or math.inf) / MATERIAL_FACTOR
    force = _ON_THE_BRACES * LOAD_FACTOR * wind_along(grid, straight, trial) * math.hypot(bay, facade.lifts[0]) / bay
    every = _BAYS_TO_A_BRACE_IN_FRAMES if straight.sizes.welded_frames else BAYS_TO_A_BRACE
    return max(math.ceil(len(straight.cells) / every), math.ceil(round(force / resistance, 4)))


def shares(cells: Sequence[Cell], lines: int) -> list[Sequence[Cell]]:
    count = min(lines, len(cells))
    return [cells[line * len(cells) // count : (line + 1) * len(cells) // count] for line in range(count)]


def facade_braces(grid: FacadeGrid, trial: Trial) -> Iterator[Member]:
    """Each line of braces runs diagonally across its own share of the bays, which spreads its uplift."""
    hosts = {straight.host for straight in grid.straights}
    chosen = {grid.cell("braced_bays", number) for number in grid.facade.braced_bays or ()}
    for cell in sorted(chosen, key=lambda cell: cell.number):
        if cell.corner or cell in hosts:
            raise grid.refuse(
                "braced_bays", f"a brace in bay {cell.number} would bar the way out of it. Choose another."
            )
    for straight in (straight for straight in grid.straights if not straight.host):
        lines = _lines_needed(grid, straight, trial)
        for tier in (tier for tier in straight.tiers if tier.lift):
            cells = straight.cells[tier.first : tier.last]
            free = [cell for cell in cells if not cell.corner and cell not in hosts and cell.bridged != tier.lift]
            if grid.facade.braced_bays is not None:
                groups = list(stretches(cells, lambda cell, free=free: cell in chosen and cell in free))
            else:
                groups = [
                    share
                    for group in stretches(cells, free.__contains__)
                    for share in shares(group, math.ceil(lines * len(group) / len(straight.cells)))
                ]
            for number, group in enumerate(groups):
                place = (tier.lift - 1 + len(group) * (number % 2)) % (2 * len(group))
                forward = place < len(group)
                yield from along(tier, group[place if forward else 2 * len(group) - 1 - place], OUTER, forward)
