"""Which frames are tied to the wall."""

from collections.abc import Sequence
from dataclasses import replace

from ...layout.anchoring import anchor_station
from ...layout.axes import Axes
from ...layout.elements import Tie
from ...layout.sizes import COUPLER_OFFSET
from .grid import FacadeGrid, Tier
from .lifts import stretches
from .walls import takes_an_anchor


def _station(tier: Tier, frame: int) -> float:
    return tier.straight.frames[frame].cut.station + tier.side(frame) * COUPLER_OFFSET


def _wall_at(grid: FacadeGrid, tier: Tier, frame: int) -> tuple[int, float]:
    """The run that a frame's tie would meet, and how far along it."""
    number = tier.straight.cells[frame - (tier.side(frame) < 0)].run
    run = grid.runs[number]
    x, y, _ = tier.straight.point(_station(tier, frame), 0, 0)
    return number, (x - run.origin[0]) * run.along[0] + (y - run.origin[1]) * run.along[1]


def _faces_the_wall(grid: FacadeGrid, tier: Tier, index: int, openings: bool = False) -> bool:
    frame, (run, station) = tier.straight.frames[index], _wall_at(grid, tier, index)
    wall = grid.runs[run].wall
    if wall is None or frame.over or frame.mitre or frame.cut.slope:
        return False
    straight, level = tier.straight, tier.level - COUPLER_OFFSET
    # Bays of fixed lengths may leave the real wall a little way along from the line that they were set out on.
    tube = Axes(straight.point(_station(tier, index), straight.offset(wall.start), 0)[:2], straight.outward)
    walls = grid.layout.walls if openings else [replace(each, openings=()) for each in grid.layout.walls]
    wall = wall if openings else replace(wall, openings=())
    return takes_an_anchor(wall, station, level) and anchor_station(walls, tube, level) is not None


def tie_pattern(frames: Sequence[int], first: int, every: int, shifted: bool) -> set[int]:
    """The two ends, and every so many frames counted from `first`."""
    shift = every // 2 if shifted else 0
    return {frames[0], frames[-1], *(frame for frame in frames if (frame - first - shift) % every == 0)}


def _tied_frames(grid: FacadeGrid, tier: Tier, facing: dict[Tier, list[int]]) -> list[int]:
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


def _tie(grid: FacadeGrid, tier: Tier, index: int) -> Tie:
    straight, frame = tier.straight, tier.straight.frames[index]
    # Bays of fixed lengths may leave the wall a little off the straight's own line.
    face = grid.runs[_wall_at(grid, tier, index)[0]].wall
    assert face
    return Tie(
        type="tie",
        name=f"{straight.label(index)}/{tier.storey}",
        standards=tuple(post.name for post in frame.posts),
        anchor=straight.point(frame.cut.station, straight.offset(face.start), 0)[:2],
        side=tier.side(index) * COUPLER_OFFSET,
        **tier.keys,
    )


def add_ties(grid: FacadeGrid) -> None:
    for straight in grid.straights if grid.facade.tie_every_bays and grid.facade.tie_every_lifts else ():
        tiers = [tier for tier in straight.tiers if tier.lift and not straight.host]
        facing = {tier: [frame for frame in tier.frames if _faces_the_wall(grid, tier, frame)] for tier in tiers}
        for tier in tiers:
            for frame in _tied_frames(grid, tier, facing):
                grid.layout.supports.append(_tie(grid, tier, frame))
                grid.tied.add(tier)
