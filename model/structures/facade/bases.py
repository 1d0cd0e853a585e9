"""Doubled standards, and what every standard stands on."""

import math
from itertools import product

import shapely

from ...assembly import PlanPoint, Point
from ...catalogue import Catalogue, Jack, Part
from ...systems.assembler import Assembler
from ...systems.erector import COUPLER_OFFSET
from .framing import fix_to_post, hold_post, stand
from .grid import ROWS, Grid, Leg, Post

# How far a jack is wound out, and how far a standard goes below its lowest coupler.
LEAST_EXTENSION, USUAL_EXTENSION, BELOW_A_COUPLER = 0.08, 0.3, 0.08
# From a standard to its double, in order of choice: the two sole boards lie side by side.
TWIN_PLACES = (-0.23, 0.23, -0.3, 0.3, -0.37, 0.37)
TWIN_CLEARANCE = 0.34


def _double(assembler: Assembler, grid: Grid, leg: Leg, index: int, others: list[float]) -> None:
    frame = leg.frames[index]
    tiers = [tier for tier in leg.tiers if tier.lift <= grid.facade.doubled_lifts and index in tier.frames]
    for shift in TWIN_PLACES:
        station, cell = frame.cut.station + shift, index - (shift < 0)
        own = [tier for tier in tiers if tier.first <= cell < tier.last]
        if (
            {tier.lift for tier in own} == {tier.lift for tier in tiers} != set()
            and leg.cells[cell].plain
            and all(abs(station - other) >= TWIN_CLEARANCE for other in others if other != frame.cut.station)
            and all(ledger.is_free(station, COUPLER_OFFSET) for tier in own for ledger in tier.ledgers)
        ):
            break
    else:
        return
    others.append(station)
    for row in ROWS:
        post = frame.posts[row]
        twin = Post(f"{post.name}d", leg.point(station, leg.offsets[row], 0)[:2], post.ground, post.run, leg.outward)
        post.along, grid.twins[post] = leg.outward, (twin, own[-1].lift)
        stand(assembler, grid, twin, post).reach(grid.deck_level(own[-1]) + 0.05)
        for tier in own:
            twin.levels.append(tier.level)
            fix_to_post(assembler, grid, tier.ledgers[row], twin, tier.level)
            hold_post(grid, twin, tier)


def double_standards(assembler: Assembler, grid: Grid) -> None:
    """A second standard beside each, on the same ledgers. Corners and bridges have none."""
    if grid.facade.doubled_lifts and grid.facade.boards * grid.board.width < 0.6:
        raise grid.refuse("doubled_lifts", "there is no room for the sole boards. Make the scaffold three boards wide.")
    for leg in grid.legs if grid.facade.doubled_lifts else ():
        stations = [frame.cut.station for frame in leg.frames]
        for index, frame in enumerate(leg.frames):
            if not (leg.host or frame.shared) and frame.posts[0].footed:
                _double(assembler, grid, leg, index, stations)


def _flat(post: Post, part: Part, underside: float, shift: PlanPoint = (0.0, 0.0)) -> tuple[Point, Point]:
    """The centre line of a plate or a sole board, shifted along itself and to its right."""
    (x, y), (dx, dy), level = post.at, post.along, underside + part.thickness / 2
    x, y = x + shift[0] * dx + shift[1] * dy, y + shift[0] * dy - shift[1] * dx
    half = part.length / 2
    return (x - half * dx, y - half * dy, level), (x + half * dx, y + half * dy, level)


def _sole_line(post: Post, sole: Part, wall: shapely.MultiLineString) -> tuple[Point, Point]:
    """Under the standard's centre, unless it must slide to clear the wall."""
    if wall.distance(shapely.Point(post.at)) < math.hypot(sole.length, sole.width) / 2:
        for shift in sorted(product((0.03 * step for step in range(-5, 6)), (0.0, 0.03)), key=lambda s: math.hypot(*s)):
            line = _flat(post, sole, post.ground, shift)
            if not shapely.LineString(line).buffer(sole.width / 2, cap_style="flat").intersects(wall):
                return line
    return _flat(post, sole, post.ground)


def sole_thickness(catalogue: Catalogue) -> float:
    return catalogue.get(Part, "sole-board").thickness


def found_standard(assembler: Assembler, grid: Grid, post: Post, jack: Jack | None, foot: float) -> None:
    """On a sole board, with a base plate or with a jack wound out to the level `foot`."""
    sole, plate = (assembler.catalogue.get(Part, code) for code in ("sole-board", "base-plate"))
    assembler.run, standard, bed = post.run, grid.standards[post], post.ground + sole.thickness
    line = _sole_line(post, sole, shapely.MultiLineString([(wall.start, wall.end) for wall in assembler.walls]))
    assembler.hang([standard], "sole-board", post.name, sole, line, (sole.width, sole.thickness), 0)
    if jack:
        line, size = ((*post.at, bed), (*post.at, foot)), (jack.thread_diameter, jack.thread_diameter)
        assembler.hang([standard], "base", post.name, jack, line, size, 0, (*post.along, 0.0), node=line[0])
    else:
        foot, size = bed + plate.thickness, (plate.width, plate.thickness)
        assembler.hang([standard], "base", post.name, plate, _flat(post, plate, bed), size, 0, node=post.node(foot))
    standard.low = foot


def found_standards(assembler: Assembler, grid: Grid) -> None:
    facade, jack = grid.facade, assembler.catalogue.get(Jack, "base-jack")
    on_jacks = bool(facade.ground) if facade.base_jacks is None else facade.base_jacks
    for post, standard in grid.standards.items():
        bed = post.ground + sole_thickness(assembler.catalogue)
        extension = min(min(standard.taken) - BELOW_A_COUPLER - bed, USUAL_EXTENSION, jack.greatest_extension)
        # A jack is analysed where it stands, so a newel, which acts elsewhere, has a plate.
        own = jack if on_jacks and not post.system else None
        if post.footed:
            found_standard(assembler, grid, post, own, bed + max(extension, LEAST_EXTENSION))
