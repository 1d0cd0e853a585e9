"""Buttresses and rakers: a standard out from the façade, held to it level and by diagonals."""

import math
from dataclasses import dataclass
from itertools import pairwise

import shapely

from ...layout.elements import Member
from ...layout.sizes import COUPLER_OFFSET
from .additions import Buttress
from .bracing import brace
from .bridges import beside
from .framing import add_standard
from .grid import OUTER, Cell, FacadeGrid, Post, Tier

# Its standard rises this far above the foot lift at least.
_ABOVE_THE_FOOT = 0.7


@dataclass
class Outrigger:
    name: str
    cell: Cell
    side: int  # the way along the straight from its frame into its bay
    foot: Post
    face: Post  # the outer standard that it holds
    stay: Post  # the other outer standard of its bay
    tiers: list[Tier]  # from the lowest
    is_raker: bool

    @property
    def footprint(self) -> shapely.Polygon:
        return shapely.Polygon([self.face.at, self.foot.at, self.stay.at])


def add_outrigger(grid: FacadeGrid, wanted: Buttress, is_raker: bool) -> Outrigger:
    key, at_end = "rakers" if is_raker else "buttresses", wanted.side == "end"
    cell = grid.cell(key, wanted.bay)
    straight, frames = cell.straight, cell.frames[:: -1 if at_end else 1]
    tiers = [tier for tier in straight.tiers if tier.first <= cell.index < tier.last and tier.lift <= wanted.lift]
    if len(tiers) < 2 or tiers[-1].lift != wanted.lift:
        raise grid.refuse(key, f"bay {wanted.bay} has no lift {wanted.lift}, or none below it. Choose another.")
    if not cell.plain or any(cell in beside(grid, bridge) for bridge in grid.facade.bridges):
        raise grid.refuse(key, f"bay {wanted.bay} touches a corner, a bridge or a tower. Choose another.")
    face, stay = (frame.posts[OUTER] for frame in frames)
    name = f"{'raker' if is_raker else 'buttress'}-{face.name}"
    at = straight.point(frames[0].cut.station, straight.offsets[OUTER] + wanted.reach, 0)[:2]
    if is_raker and math.hypot(wanted.reach, tiers[-1].level - tiers[0].level) > max(grid.sizes.loose.tube.stock):
        raise grid.refuse(key, f"no tube reaches lift {wanted.lift}. Choose a lower lift, or use a buttress.")
    return Outrigger(
        name,
        cell,
        -1 if at_end else 1,
        Post(name, at, face.ground, straight.run, straight.along),
        face,
        stay,
        tiers,
        is_raker,
    )


def _strut(each: Outrigger, tier: Tier, post: Post, label: str) -> Member:
    """A level tube to one of the façade's standards, as near its ledger as the couplers there allow."""
    return Member(
        kind="transom",
        name=f"{each.name}{label}/{tier.storey}",
        start=each.foot.name,
        end=post.name,
        side=-each.side * COUPLER_OFFSET,
        rise=(-2 if tier.lift else 2) * COUPLER_OFFSET,
        last=True,
        spare=("start",),
        **tier.keys,
    )


def lay_out_outrigger(grid: FacadeGrid, each: Outrigger) -> None:
    straight, members = each.cell.straight, grid.layout.members
    each.foot.top = each.tiers[0].level + _ABOVE_THE_FOOT
    add_standard(grid, each.foot)
    for tier in each.tiers[:1] if each.is_raker else each.tiers:
        members += [_strut(each, tier, each.face, ""), _strut(each, tier, each.stay, "-stay")]
    aside = (-each.side * straight.along[0], -each.side * straight.along[1])
    for lower, upper in [(each.tiers[0], each.tiers[-1])] if each.is_raker else pairwise(each.tiers):
        members.append(brace(each.name, upper, each.foot, lower.level, each.face, aside, False))
