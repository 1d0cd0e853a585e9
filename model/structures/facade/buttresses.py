"""Buttresses and rakers: a standard out from the façade, held to it level and by diagonals."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import shapely

from ...systems.assembler import Assembler
from ...systems.diagonals import Brace
from ...systems.erector import COUPLER_OFFSET
from .additions import Buttress
from .bracing import brace_end
from .bridges import beside
from .framing import fix_to_post, hold_post, stand
from .grid import OUTER, Cell, Grid, Post, Tier


@dataclass
class Outrigger:
    name: str
    cell: Cell
    side: int  # the way along the leg from its frame into its bay
    foot: Post
    face: Post  # the outer standard that it holds
    stay: Post  # the other outer standard of its bay
    tiers: list[Tier]  # from the lowest
    is_raker: bool

    @property
    def footprint(self) -> shapely.Polygon:
        return shapely.Polygon([self.face.at, self.foot.at, self.stay.at])


def add_outrigger(grid: Grid, wanted: Buttress, is_raker: bool) -> Outrigger:
    key, at_end = "rakers" if is_raker else "buttresses", wanted.side == "end"
    cell = grid.cell(key, wanted.bay)
    leg, frames = cell.leg, cell.frames[:: -1 if at_end else 1]
    tiers = [tier for tier in leg.tiers if tier.first <= cell.index < tier.last and tier.lift <= wanted.lift]
    if len(tiers) < 2 or tiers[-1].lift != wanted.lift:
        raise grid.refuse(key, f"bay {wanted.bay} has no lift {wanted.lift}, or none below it. Choose another.")
    if not cell.plain or any(cell in beside(grid, bridge) for bridge in grid.facade.bridges):
        raise grid.refuse(key, f"bay {wanted.bay} touches a corner, a bridge or a tower. Choose another.")
    face, stay = (frame.posts[OUTER] for frame in frames)
    name = f"{'raker' if is_raker else 'buttress'}-{face.name}"
    at = leg.point(frames[0].cut.station, leg.offsets[OUTER] + wanted.reach, 0)[:2]
    if is_raker and math.hypot(wanted.reach, tiers[-1].level - tiers[0].level) > 6.4:
        raise grid.refuse(key, f"no tube reaches lift {wanted.lift}. Choose a lower lift, or use a buttress.")
    return Outrigger(
        name, cell, -1 if at_end else 1, Post(name, at, face.ground, leg.run, leg.along), face, stay, tiers, is_raker
    )


def _strut(assembler: Assembler, grid: Grid, each: Outrigger, tier: Tier, post: Post, label: str) -> None:
    """A level tube to one of the façade's standards, as near its ledger as the couplers there allow."""
    standards, sense = [grid.standards[each.foot], grid.standards[post]], -1 if tier.lift else 1
    levels = (tier.level + sense * step * COUPLER_OFFSET for step in range(2, 100))
    level = next(level for level in levels if all(standard.is_free(level) for standard in standards))
    (x0, y0), (x1, y1) = each.foot.at, post.at
    scale = each.side * COUPLER_OFFSET / math.dist(each.foot.at, post.at)
    dx, dy = (y1 - y0) * scale, (x0 - x1) * scale
    ends = ((x0 + dx, y0 + dy, level), (x1 + dx, y1 + dy, level))
    tube = assembler.member("transom", f"{each.name}{label}/{tier.storey}", *ends, tier.lift, spare=(0,))
    for held in (each.foot, post):
        fix_to_post(assembler, grid, tube, held, tier.level)


def erect_outrigger(assembler: Assembler, grid: Grid, each: Outrigger) -> Iterator[Brace]:
    """Fixes the standard and the level tubes, and gives the diagonals."""
    leg = each.cell.leg
    stand(assembler, grid, each.foot).reach(each.tiers[0].level + 0.7)
    assembler.run = leg.run
    for tier in each.tiers[: 1 if each.is_raker else None]:
        hold_post(grid, each.foot, tier)
        _strut(assembler, grid, each, tier, each.face, "")
        _strut(assembler, grid, each, tier, each.stay, "-stay")
    aside = (-each.side * leg.along[0], -each.side * leg.along[1])
    spans = [(each.tiers[0], each.tiers[-1])] if each.is_raker else zip(each.tiers, each.tiers[1:], strict=False)
    for lower, upper in spans:
        ends = (brace_end(grid, each.foot, lower.level, aside, 1), brace_end(grid, each.face, upper.level, aside, -1))
        yield Brace(f"{each.name}/{upper.storey}", upper.lift, leg.run, *ends, False)
