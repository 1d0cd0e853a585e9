"""Tie tubes and their anchors."""

from collections.abc import Sequence
from dataclasses import replace

from ...catalogue import Part
from ...systems.assembler import Assembler
from ...systems.erector import COUPLER_OFFSET
from ...systems.member import END
from .framing import fix_to_post
from .grid import Grid, Tier
from .lifts import stretches
from .walls import takes_an_anchor


def _station(tier: Tier, frame: int) -> float:
    return tier.leg.frames[frame].cut.station + tier.side(frame) * COUPLER_OFFSET


def _wall_at(grid: Grid, tier: Tier, frame: int) -> tuple[int, float]:
    """The run that a frame's tie would meet, and how far along it."""
    number = tier.leg.cells[frame - (tier.side(frame) < 0)].run
    run = grid.runs[number]
    x, y, _ = tier.leg.point(_station(tier, frame), 0, 0)
    return number, (x - run.origin[0]) * run.along[0] + (y - run.origin[1]) * run.along[1]


def _faces_the_wall(grid: Grid, tier: Tier, index: int, openings: bool = False) -> bool:
    frame, (run, station) = tier.leg.frames[index], _wall_at(grid, tier, index)
    wall = grid.runs[run].wall
    if wall is None or frame.over or frame.mitre or frame.cut.slope:
        return False
    return takes_an_anchor(wall if openings else replace(wall, openings=()), station, tier.level - COUPLER_OFFSET)


def tie_pattern(frames: Sequence[int], first: int, every: int, shifted: bool) -> set[int]:
    """The two ends, and every so many frames counted from `first`."""
    shift = every // 2 if shifted else 0
    return {frames[0], frames[-1], *(frame for frame in frames if (frame - first - shift) % every == 0)}


def _tied_frames(grid: Grid, tier: Tier, facing: dict[Tier, list[int]]) -> list[int]:
    facade = grid.facade
    frames = facing[tier]
    if tier.lift % facade.tie_every_lifts:
        # The highest lift at which each frame can be tied is tied too.
        frames = [f for f in frames if not any(f in facing[each] for each in facing if each.lift > tier.lift)]
    shifted = facade.staggered_ties and -(-tier.lift // facade.tie_every_lifts) % 2 == 0
    first = min(frame for each in facing.values() for frame in each) if frames else 0
    tied = set()
    for group in stretches(tier.frames, frames.__contains__):
        for frame in tie_pattern(group, first, facade.tie_every_bays, shifted):
            # A tie that meets an opening moves to the frame on either side.
            beside = [each for each in (frame, frame + 1, frame - 1) if each in facing[tier]]
            tied.update([each for each in beside if _faces_the_wall(grid, tier, each, openings=True)][:1])
    return sorted(tied)


def _fix_tie(assembler: Assembler, grid: Grid, tier: Tier, index: int) -> None:
    anchor, leg, level = assembler.catalogue.get(Part, "anchor"), tier.leg, tier.level - COUPLER_OFFSET
    label = f"{leg.label(index)}/{tier.storey}"
    # Bays of fixed lengths may leave the wall a little off the leg's own line.
    face = grid.runs[_wall_at(grid, tier, index)[0]].wall
    assert face
    gap = (face.start[0] - leg.origin[0]) * leg.outward[0] + (face.start[1] - leg.origin[1]) * leg.outward[1]
    wall, ring = (leg.point(_station(tier, index), gap + offset, level) for offset in (0, anchor.length))
    outward = leg.point(_station(tier, index), leg.offsets[1], level)
    tie = assembler.member("tie", label, ring, outward, tier.lift, spare=(END,), low=0.0)
    for post in leg.frames[index].posts:
        fix_to_post(assembler, grid, tie, post, tier.level)
    node, size = leg.point(leg.frames[index].cut.station, gap, tier.level), (anchor.width, anchor.thickness)
    assembler.hang([tie], "anchor", label, anchor, (wall, ring), size, tier.lift, node=node)


def fix_ties(assembler: Assembler, grid: Grid) -> None:
    for leg in grid.legs if grid.facade.tie_every_bays and grid.facade.tie_every_lifts else ():
        assembler.run = leg.run
        tiers = [tier for tier in leg.tiers if tier.lift and not leg.host]
        facing = {tier: [frame for frame in tier.frames if _faces_the_wall(grid, tier, frame)] for tier in tiers}
        for tier in tiers:
            for frame in _tied_frames(grid, tier, facing):
                _fix_tie(assembler, grid, tier, frame)
                grid.tied.add(tier)
