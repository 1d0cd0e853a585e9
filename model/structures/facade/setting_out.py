"""Where the standards of a façade go in plan."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate, combinations, pairwise

import shapely

from ...assembly import Run, Wall
from ...layout.labels import row_letter
from ...site.ground import Ground
from .corners import LOW, SHORTEST_BAY, Line, Offsets, clear_between, fixed_frames, set_steps, straight_lines, too_short
from .dividing import divided, room_beside
from .grid import ROWS, Cell, Cut, Frame, Grid, Leg, Post
from .walls import walls_of

# How near a given list of bays must come to a frame that is fixed.
_NEAR_ENOUGH = 0.03
_MORE_ROOM = "Draw the wall line straight across a narrow recess, use fewer boards, or move what stands out there."


def row_names(run: int) -> tuple[str, str]:
    """A and B for the first run, C and D for the second."""
    return row_letter(2 * run), row_letter(2 * run + 1)


def row_offsets(grid: Grid) -> Offsets:
    facade = grid.facade
    inner = facade.wall_gap + (grid.inside_width + grid.radius if facade.inside_boards else -grid.radius)
    return inner, inner + facade.boards * grid.board.width + (facade.boards - 1) * facade.board_gap + 2 * grid.radius


def _run_frames(grid: Grid, run: int, fixed: list[Frame], gap: int | None, offsets: Offsets, bay: int) -> list[Frame]:
    """A run's frames: those that are `fixed`, and others after the one numbered `gap`. `bay` is its first bay."""
    middle = sum(offsets) / 2
    stations = [frame.cut.at(middle) for frame in fixed]
    usual = list(fixed)
    if gap is not None:
        usual[gap + 1 : gap + 1] = divided(grid, fixed[gap], fixed[gap + 1], offsets, bay + gap)
    if not (grid.facade.bays and grid.facade.bays[run]):
        return usual
    marks = list(accumulate(grid.facade.bays[run], initial=stations[0]))
    chosen = [Frame(Cut(mark)) for mark in marks if all(abs(mark - each) > _NEAR_ENOUGH for each in stations)]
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


def _line_frames(grid: Grid, line: Line, offsets: Offsets) -> tuple[list[Frame], list[int]]:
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


def _step_frame(grid: Grid, line: Line, frames: list[Frame]) -> int:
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


def _add_legs(grid: Grid, line: Line, walls: Sequence[Wall], ground: Ground, offsets: Offsets) -> list[Leg]:
    frames, runs = _line_frames(grid, line, offsets)
    parts = [(frames, runs)]
    if line.steps[0] != line.steps[1]:
        at = _step_frame(grid, line, frames)
        before, after = (replace(frames[at], under=s == LOW, over=s != LOW, mitre=True) for s in line.steps)
        parts = [([*frames[:at], before], runs[:at]), ([after, *frames[at + 1 :]], runs[at:])]
    rows, pitch = row_names(line.runs[0]), grid.board.width + grid.facade.board_gap
    first_lane = sum(offsets) / 2 - pitch * (grid.facade.boards - 1) / 2
    lanes = tuple((first_lane + lane * pitch, grid.board.width) for lane in range(grid.facade.boards))
    legs = []
    for step, (own, own_runs) in zip(line.steps, parts, strict=False):
        prefix = "".join(rows) if line.runs[0] else ""
        leg = Leg(line.origin, line.along, offsets, rows, prefix, step, line.runs[0], lanes, own)
        for index, run in enumerate(own_runs):
            reach = (leg.extent(own[index].cut)[0], leg.extent(own[index + 1].cut)[1])
            level = ground.highest(*(_distance(line, station) for station in reach))
            leg.cells.append(Cell(len(grid.cells) + index + 1, run, leg, index, level, walls[run]))
        grid.cells += leg.cells
        legs.append(leg)
    for end, leg in enumerate((legs[0], legs[-1])):
        _mark_corner(grid, line, leg, end, walls)
    return legs


def _mark_corner(grid: Grid, line: Line, leg: Leg, end: int, walls: Sequence[Wall]) -> None:
    cells = leg.cells[::-1] if end else leg.cells
    if line.runs_through(end):
        cells[0].corner = True
        if line.is_outside(end):
            cells[0].wall, leg.end_rows[end] = None, line.corner_cuts(end, leg.offsets)[0]
        else:
            leg.end_walls[end] = walls[(line.runs[-1] + 1) % len(walls) if end else line.runs[0] - 1]
    # At a sharp corner the deck's edge runs on too far past the wall for that to guard it.
    if grid.facade.wall_gap * math.tan(math.radians(line.turns[end] or 0.0) / 2) > grid.rules.unguarded_wall_gap:
        for cell in cells[: 1 + line.runs_through(end)]:
            cell.wall = None


def _distance(line: Line, station: float) -> float:
    return line.distance + min(max(station, 0.0), line.length)


def _place_posts(legs: Sequence[tuple[Line, Leg]], ground: Ground) -> None:
    """The lower leg names the standards that two legs share."""
    shared: list[Post] = []
    for line, leg in sorted(legs, key=lambda each: each[1].step):
        for frame in leg.frames:
            for row in ROWS:
                x, y, _ = leg.on(frame.cut, leg.offsets[row], 0.0)
                if frame.over:
                    post = min(shared, key=lambda post: math.dist(post.at, (x, y)))
                else:
                    level = ground.under_a_base(_distance(line, frame.cut.at(leg.offsets[row])))
                    post = Post(f"{leg.rows[row]}{frame.number}", (x, y), level, leg.run, leg.along)
                    shared += [post] * frame.under
                frame.posts += (post,)
        for cell in leg.cells:
            cell.ground = max(cell.ground, *(post.ground for post in cell.posts))


def _run(grid: Grid, line: Line, index: int, wall: Wall, ground: Ground) -> Run:
    run, (start, end) = line.runs[index], line.marks[index : index + 2]
    cells = [cell for cell in grid.cells if cell.run == run]
    leg, frames = cells[0].leg, [cells[0].frames[0], *(cell.frames[1] for cell in cells)]
    count = grid.facade.run_lifts[run] if grid.facade.run_lifts else len(grid.levels)
    return Run(
        name=grid.facade.name if len(grid.facade.wall) == 2 else f"{grid.facade.name}, run {run + 1}",
        origin=wall.start,
        along=line.along,
        frames=tuple((str(frame.number), frame.cut.at(sum(leg.offsets) / 2) - start) for frame in frames),
        rows=tuple(zip(leg.rows, leg.offsets, strict=True)),
        levels=tuple(level + leg.step * grid.stacking for level in grid.levels[:count]),
        wall=wall,
        ground=ground.between(line.distance + start, line.distance + end),
    )


def set_out(grid: Grid, offsets: Offsets) -> None:
    facade = grid.facade
    lines, walls, ground = straight_lines(facade), walls_of(facade), Ground(facade.name, facade.ground)
    set_steps(facade, lines, offsets)
    legs = [(line, leg) for line in lines for leg in _add_legs(grid, line, walls, ground, offsets)]
    grid.legs = [leg for _, leg in legs]
    _place_posts(legs, ground)
    grid.runs = [_run(grid, line, i, walls[run], ground) for line in lines for i, run in enumerate(line.runs)]


def check_room(grid: Grid, outriggers: Sequence[tuple[Cell, shapely.Polygon]]) -> None:
    """Parts of the scaffold that are not joined must stand clear of each other and of the wall."""
    shapes = [
        (leg.host or leg.cells[0], {post for frame in leg.frames for post in frame.posts}, _footprint(leg))
        for leg in grid.legs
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


def _footprint(leg: Leg) -> shapely.Polygon:
    return shapely.Polygon([post.at for post in (*leg.frames[0].posts, *leg.frames[-1].posts[::-1])])
