"""Where the standards of a façade go in plan."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, combinations, groupby, pairwise
from typing import NamedTuple

import shapely

from ...assembly import Run, Wall
from ...layout.axes import Cut
from ...layout.labels import row_letter
from ...site.ground import Ground
from .corners import LOW, SHORTEST_BAY, Line, Offsets, clear_between, fixed_frames, set_steps, straight_lines, too_short
from .dividing import divided, room_beside
from .grid import ROWS, Cell, FacadeGrid, Pair, Post, Straight
from .walls import walls_of

# How near a given list of bays must come to a frame that is fixed.
_NEAR_ENOUGH = 0.03
_MORE_ROOM = "Draw the wall line straight across a narrow recess, use fewer boards, or move what stands out there."


def row_names(run: int) -> tuple[str, str]:
    """A and B for the first run, C and D for the second."""
    return row_letter(2 * run), row_letter(2 * run + 1)


def row_offsets(grid: FacadeGrid) -> Offsets:
    """Of loose tube."""
    facade, width = grid.facade, grid.sizes.board.width
    inner = facade.wall_gap + (grid.inside_width + grid.radius if facade.inside_boards else -grid.radius)
    return inner, inner + facade.boards * width + (facade.boards - 1) * facade.board_gap + 2 * grid.radius


def _run_frames(
    grid: FacadeGrid, run: int, fixed: list[Pair], gap: int | None, offsets: Offsets, bay: int
) -> list[Pair]:
    """A run's frames: those that are `fixed`, and others after the one numbered `gap`. `bay` is its first bay."""
    middle = sum(offsets) / 2
    stations = [frame.cut.at(middle) for frame in fixed]
    usual = list(fixed)
    if gap is not None:
        usual[gap + 1 : gap + 1] = divided(grid, fixed[gap], fixed[gap + 1], offsets, bay + gap)
    if not (grid.facade.bays and grid.facade.bays[run]):
        return usual
    marks = list(accumulate(grid.facade.bays[run], initial=stations[0]))
    chosen = [Pair(Cut(mark)) for mark in marks if all(abs(mark - each) > _NEAR_ENOUGH for each in stations)]
    place = len(fixed) if gap is None else gap + 1
    if gap is not None and marks[-1] < stations[place] - _NEAR_ENOUGH:
        chosen += divided(grid, (chosen or [fixed[gap]])[-1], fixed[place], offsets, bay + gap + len(chosen))
    frames = [*fixed[:place], *chosen, *fixed[place:]]
    if (gap is None and chosen) or any(
        clear_between(first.cut, second.cut, offsets)
        < max(room_beside(grid, each, offsets) for each in (first, second)) - 1e-6
        for first, second in pairwise(frames)
        if first in chosen or second in chosen
    ):
        lengths = ", ".join(f"{b.cut.at(middle) - a.cut.at(middle):.2f}" for a, b in pairwise(usual))
        raise grid.refuse(
            "bays",
            f"those of run {run + 1} must add up to {stations[-1] - stations[0]:.2f} m, or leave room for a last bay. "
            f"A corner bay counts, and cannot be changed. Start from [{lengths}].",
        )
    return frames


def _line_frames(grid: FacadeGrid, line: Line, offsets: Offsets) -> tuple[list[Pair], list[int]]:
    """The frames of a line, and the run of each bay between them."""
    fixed = fixed_frames(grid.facade, line, offsets)
    first = int(line.runs_through(0))
    bounds = [0, *range(first + 1, first + len(line.runs)), len(fixed) - 1]
    frames, runs = fixed[:1], []
    for run, (start, end) in zip(line.runs, pairwise(bounds), strict=True):
        gap = first if start == 0 else 0
        has_room = start + gap < len(fixed) - 1 - line.runs_through(1)
        between = fixed[start + gap : start + gap + 2]
        if has_room and grid.inside_width:
            least = max(room_beside(grid, frame, offsets) for frame in between)
            if clear_between(between[0].cut, between[1].cut, offsets) < least:
                raise too_short(grid.facade, run)
        own = _run_frames(
            grid, run, fixed[start : end + 1], gap if has_room else None, offsets, len(grid.cells) + len(frames)
        )[1:]
        frames += own
        runs += [run] * len(own)
    for number, frame in enumerate(frames, 1):
        frame.number = number
    return frames, runs


def _step_frame(grid: FacadeGrid, line: Line, frames: list[Pair]) -> int:
    """Where a line changes level: near its middle, and away from the bays that have something added."""
    facade = grid.facade
    busy = {each.bay for each in (*facade.loading_bays, *facade.stair_towers, *facade.buttresses, *facade.rakers)}
    busy |= {bay for bridge in facade.bridges for bay in range(bridge.bay, bridge.bay + bridge.bays)}
    busy |= set(facade.ladder_bays or ())
    places = [
        index
        for index in range(1, len(frames) - 1)
        if not frames[index].shared and not busy & {len(grid.cells) + index, len(grid.cells) + index + 1}
    ]
    if not places:
        raise too_short(facade, line.runs[0])
    return min(places, key=lambda index: abs(2 * index - len(frames) + 1))


class _Length(NamedTuple):
    """Part of a line that is all at one step, and all in the system or all in its infill."""

    frames: list[Pair]
    runs: list[int]
    step: int
    is_infill: bool


def _stepped(grid: FacadeGrid, line: Line, frames: list[Pair], runs: list[int]) -> list[_Length]:
    if line.steps[0] == line.steps[1]:
        return [_Length(frames, runs, line.steps[0], grid.makes_up)]
    at = _step_frame(grid, line, frames)
    before, after = (replace(frames[at], under=s == LOW, over=s != LOW, mitre=True) for s in line.steps)
    return [
        _Length([*frames[:at], before], runs[:at], line.steps[0], grid.makes_up),
        _Length([after, *frames[at + 1 :]], runs[at:], line.steps[1], grid.makes_up),
    ]


def _with_infill(grid: FacadeGrid, line: Line, frames: list[Pair], runs: list[int]) -> list[_Length]:
    """The system builds each square bay of one of its lengths that is clear of the corners."""

    def is_infill(index: int) -> bool:
        first, second = frames[index : index + 2]
        decked = any(abs(second.cut.station - first.cut.station - bay) < 1e-4 for bay in grid.sizes.deck_classes)
        return first.shared or second.shared or not decked

    groups = [(infill, list(group)) for infill, group in groupby(range(len(runs)), is_infill)]
    if all(infill for infill, _ in groups):
        return _stepped(grid, line, frames, runs)
    lengths = []
    for infill, cells in groups:
        first, last = cells[0], cells[-1] + 1
        own = [replace(frame) for frame in frames[first : last + 1]]
        for frame in (own[end] for end, meets in ((0, first > 0), (-1, last < len(runs))) if meets):
            frame.transition, frame.under, frame.over, frame.mitre = True, not infill, infill, infill
        step = line.steps[0] if first == 0 else line.steps[1] if last == len(runs) else 1
        lengths.append(_Length(own, runs[first:last], step if infill else LOW, infill))
    return lengths


def _add_straights(
    grid: FacadeGrid, line: Line, walls: Sequence[Wall], ground: Ground, offsets: Offsets
) -> list[Straight]:
    lengths = (_with_infill if grid.makes_up else _stepped)(grid, line, *_line_frames(grid, line, offsets))
    rows, straights = row_names(line.runs[0]), []
    for own, own_runs, step, is_infill in lengths:
        prefix, sizes = "".join(rows) if line.runs[0] else "", grid.sizes.loose if is_infill else grid.sizes
        gap = None if grid.sizes.is_modular else grid.facade.board_gap
        straight = Straight(
            line.origin,
            line.along,
            offsets,
            rows,
            prefix,
            step,
            line.runs[0],
            own,
            sizes=sizes,
            is_infill=is_infill,
            gap=gap,
        )
        for index, run in enumerate(own_runs):
            reach = (straight.extent(own[index].cut)[0], straight.extent(own[index + 1].cut)[1])
            level = ground.highest(*(_distance(line, station) for station in reach))
            straight.cells.append(Cell(len(grid.cells) + index + 1, run, straight, index, level, walls[run]))
        grid.cells += straight.cells
        straights.append(straight)
    for end, straight in enumerate((straights[0], straights[-1])):
        _mark_corner(grid, line, straight, end, walls)
    return straights


def _mark_corner(grid: FacadeGrid, line: Line, straight: Straight, end: int, walls: Sequence[Wall]) -> None:
    cells = straight.cells[::-1] if end else straight.cells
    if line.runs_through(end):
        cells[0].corner = True
        if line.is_outside(end):
            cells[0].wall, straight.end_rows[end] = None, line.corner_cuts(end, straight.offsets)[0]
        else:
            straight.end_walls[end] = walls[(line.runs[-1] + 1) % len(walls) if end else line.runs[0] - 1]
    # At a sharp corner the deck's edge runs on too far past the wall for that to guard it.
    if grid.facade.wall_gap * math.tan(math.radians(line.turns[end] or 0.0) / 2) > grid.rules.unguarded_wall_gap:
        for cell in cells[: 1 + line.runs_through(end)]:
            cell.wall = None


def _distance(line: Line, station: float) -> float:
    return line.distance + min(max(station, 0.0), line.length)


def _place_posts(straights: Sequence[tuple[Line, Straight]], ground: Ground) -> None:
    """The lower straight names the standards that two straights share."""
    shared: list[Post] = []
    for line, straight in sorted(straights, key=lambda each: (each[1].is_infill, each[1].step)):
        for frame in straight.frames:
            for row in ROWS:
                x, y, _ = straight.on(frame.cut, straight.offsets[row], 0.0)
                if frame.over:
                    post = min(shared, key=lambda post: math.dist(post.at, (x, y)))
                else:
                    level = ground.under_a_base(_distance(line, frame.cut.at(straight.offsets[row])))
                    post = Post(f"{straight.rows[row]}{frame.number}", (x, y), level, straight.run, straight.along)
                    if frame.under:
                        shared.append(post)
                frame.posts += (post,)
        for cell in straight.cells:
            cell.ground = max(cell.ground, *(post.ground for post in cell.posts))


def _run(grid: FacadeGrid, line: Line, index: int, wall: Wall, ground: Ground) -> Run:
    run, (start, end) = line.runs[index], line.marks[index : index + 2]
    cells = [cell for cell in grid.cells if cell.run == run]
    straight, frames = cells[0].straight, [cells[0].frames[0], *(cell.frames[1] for cell in cells)]
    count = grid.facade.run_lifts[run] if grid.facade.run_lifts else len(grid.levels)
    return Run(
        name=grid.facade.name if len(grid.facade.wall) == 2 else f"{grid.facade.name}, run {run + 1}",
        origin=wall.start,
        along=line.along,
        frames=tuple((str(frame.number), frame.cut.at(sum(straight.offsets) / 2) - start) for frame in frames),
        rows=tuple(zip(straight.rows, straight.offsets, strict=True)),
        levels=tuple(level + straight.step * grid.sizes.stacking for level in grid.levels[:count]),
        wall=wall,
        ground=ground.between(line.distance + start, line.distance + end),
    )


def set_out(grid: FacadeGrid, offsets: Offsets) -> None:
    facade = grid.facade
    lines, walls, ground = straight_lines(facade), walls_of(facade), Ground(facade.name, facade.ground)
    set_steps(facade, lines, offsets)
    straights = [(line, straight) for line in lines for straight in _add_straights(grid, line, walls, ground, offsets)]
    grid.straights = [straight for _, straight in straights]
    _place_posts(straights, ground)
    grid.runs = [_run(grid, line, i, walls[run], ground) for line in lines for i, run in enumerate(line.runs)]


def check_room(grid: FacadeGrid, outriggers: Sequence[tuple[Cell, shapely.Polygon]]) -> None:
    """Parts of the scaffold that are not joined must stand clear of each other and of the wall."""
    shapes = [
        (
            straight.host or straight.cells[0],
            {post for frame in straight.frames for post in frame.posts},
            _footprint(straight),
        )
        for straight in grid.straights
    ] + [(cell, set(cell.posts), shape) for cell, shape in outriggers]
    wall = shapely.LineString(grid.facade.wall)
    for cell, _, shape in shapes:
        if shape.distance(wall) < 0.1:
            raise grid.refuse("wall", f"there is no room for the scaffold at run {cell.run + 1}. {_MORE_ROOM}")
    for (first, posts, shape), (second, other_posts, other) in combinations(shapes, 2):
        joined = posts & other_posts
        if shape.intersection(other).area > 0.001 if joined else shape.distance(other) < SHORTEST_BAY - 0.06:
            places = f"run {first.run + 1} (bay {first.number}) and run {second.run + 1} (bay {second.number})"
            raise grid.refuse("wall", f"the parts of the scaffold that start at {places} collide. {_MORE_ROOM}")


def _footprint(straight: Straight) -> shapely.Polygon:
    return shapely.Polygon([post.at for post in (*straight.frames[0].posts, *straight.frames[-1].posts[::-1])])
