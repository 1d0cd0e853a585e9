"""Standards, what they stand on, and the forkheads on top of them."""

import math
from itertools import product

import shapely

from ..assembly import PlanPoint, Point
from ..catalogue import Jack, Part
from ..errors import InputError
from ..layout.axes import Axes, direction
from ..layout.elements import Base, Forkhead, Standard
from ..layout.sizes import OVERRUN, STACK_STEP
from .erection import Erection
from .materials import LEAST_EXTENSION
from .modular.standards import lowest_foot
from .tube_line import END, TubeLine

# How far a jack under loose tube is wound out, and how far the tube goes below its lowest coupler.
USUAL_EXTENSION, BELOW_A_COUPLER = 0.3, 0.08
# A sole board slides by steps of this, to clear a wall.
_SLIDE = 0.03


def stand(job: Erection, standard: Standard) -> TubeLine:
    """A station on its line is a level."""
    job.assembler.run, ground = standard.run - 1, (*standard.at, 0.0)
    line = job.assembler.member("standard", standard.name, ground, (*standard.at, 1.0), 0, spare=(END,), system=ground)
    line.neighbours = [job.standards[name] for name in standard.staggered_from or () if name in job.standards]
    if standard.top is not None:
        line.reach(standard.top)
    job.standards[standard.name] = line
    return line


def _flat(axes: Axes, length: float, level: float, shift: PlanPoint = (0.0, 0.0)) -> tuple[Point, Point]:
    """The centre line of a plate or a sole board, shifted along itself and to its right."""
    return axes.point(shift[0] - length / 2, shift[1], level), axes.point(shift[0] + length / 2, shift[1], level)


def _sole_line(axes: Axes, sole: Part, level: float, wall: shapely.MultiLineString) -> tuple[Point, Point]:
    """Under the standard's centre, unless it must slide to clear the wall."""
    if wall.distance(shapely.Point(axes.origin)) < math.hypot(sole.length, sole.width) / 2:
        shifts = product((_SLIDE * step for step in range(-5, 6)), (0.0, _SLIDE))
        for shift in sorted(shifts, key=lambda each: math.hypot(*each)):
            line = _flat(axes, sole.length, level, shift)
            if not shapely.LineString(line).buffer(sole.width / 2, cap_style="flat").intersects(wall):
                return line
    return _flat(axes, sole.length, level)


def _lay_bed(job: Erection, base: Base, name: str, axes: Axes) -> float:
    """The block, and the sole board or the timbers. Returns the level of their top."""
    assembler, holders, level = job.assembler, [job.standards[name]], base.level
    if base.block:
        # Under the base, its weight holds the standard down without bending it.
        block, line = (
            assembler.catalogue.get(Part, base.block),
            (axes.point(0, 0, level), axes.point(0, 0, level + base.block_depth)),
        )
        if not (block.material == "concrete" and block.width and block.thickness and base.block_depth):
            raise InputError("'block' must be a concrete block with a width and a thickness, and needs 'block_depth'.")
        assembler.hang(holders, "kentledge", name, block, line, (block.width, block.thickness), 0, (*axes.along, 0.0))
        level += base.block_depth
    if not base.timbers:
        sole, walls = assembler.catalogue.get(Part, "sole-board"), [(wall.start, wall.end) for wall in assembler.walls]
        line = _sole_line(axes, sole, level + sole.thickness / 2, shapely.MultiLineString(walls))
        assembler.hang(holders, "sole-board", name, sole, line, (sole.width, sole.thickness), 0)
        return level + sole.thickness
    timbers, crosswise = (
        assembler.catalogue.get(Part, "stacked-timbers"),
        Axes(axes.origin, (-axes.along[1], axes.along[0])),
    )
    for layer in range(base.timbers):
        growth = STACK_STEP * (base.timbers - 1 - layer)
        line = _flat(
            crosswise if layer % 2 else axes, timbers.length + growth, level + (layer + 0.5) * timbers.thickness
        )
        size = (timbers.width + growth, timbers.thickness)
        assembler.hang(holders, "sole-board", f"{name}/{layer + 1}", timbers, line, size, 0)
    return level + base.timbers * timbers.thickness


def _found(job: Erection, base: Base, standard: Standard, along: PlanPoint) -> None:
    assembler, name, axes = job.assembler, standard.name, Axes(standard.at, along)
    assembler.run, line = standard.run - 1, job.standards[name]
    bed = _lay_bed(job, base, name, axes)
    if code := base.jack or (job.sizes.jack if name in job.datums or base.foot is not None else None):
        jack = assembler.catalogue.get(Jack, code)
        extension = min(
            min(line.taken, default=math.inf) - BELOW_A_COUPLER - bed, USUAL_EXTENSION, jack.greatest_extension
        )
        foot = (
            lowest_foot(job, name, bed, base.foot)
            if name in job.datums
            else base.foot or bed + max(extension, LEAST_EXTENSION)
        )
        if foot < bed + 0.01:
            raise InputError(f"the 'foot' of {name} is not above its sole board. Raise it.")
        ends, size = ((*standard.at, bed), (*standard.at, foot)), (jack.thread_diameter, jack.thread_diameter)
        assembler.hang([line], "base", name, jack, ends, size, 0, (*along, 0.0), node=job.node(standard, bed))
    else:
        plate = assembler.catalogue.get(Part, "base-plate")
        foot, size = bed + plate.thickness, (plate.width, plate.thickness)
        ends = _flat(axes, plate.length, bed + plate.thickness / 2)
        assembler.hang([line], "base", name, plate, ends, size, 0, node=job.node(standard, foot))
    if min(line.supports if name in job.datums else line.taken, default=line.high) <= foot:
        raise InputError(f"{name} has nothing above its base, or a ledger below it. Correct the levels.")
    line.low = job.feet[name] = foot


def found(job: Erection, base: Base) -> None:
    along = direction(base.direction)
    for standard in map(job.places.standard, base.standards):
        twin = job.twins.get(standard.name)
        # The sole boards of a doubled standard lie side by side.
        for each in (standard, twin) if twin else (standard,):
            _found(job, base, each, (along[1], -along[0]) if twin else along)


def check_feet(job: Erection) -> None:
    """Braces are fixed after the bases, and must not take a standard on down through its own."""
    for name, foot in job.feet.items():
        if job.standards[name].low < foot - OVERRUN:
            raise InputError(f"standard '{name}': a brace is fixed below its foot. Raise that end of the brace.")


def fit_forkheads(job: Erection, forkhead: Forkhead) -> None:
    """Each jack runs from the seat in its fork down to its standard."""
    usual, long = (job.assembler.catalogue.get(Jack, code) for code in ("head-jack", "long-head-jack"))
    for standard in map(job.places.standard, forkhead.standards):
        job.assembler.run, line = standard.run - 1, job.standards[standard.name]
        if standard.top is None or not max(line.supports, default=0.0) < standard.top < forkhead.level - 0.01:
            raise InputError(f"{standard.name} needs a 'top' that is above its ledgers and below its forkhead.")
        line.spare, line.high = (), standard.top
        jack = usual if forkhead.level - standard.top <= usual.greatest_extension + 1e-6 else long
        seat, size = (*standard.at, forkhead.level), (jack.thread_diameter, jack.thread_diameter)
        ends, across = (seat, (*standard.at, standard.top)), (*direction(forkhead.direction), 0.0)
        job.assembler.hang([line], "head-jack", standard.name, jack, ends, size, line.lift, across, node=seat)
