"""What holds each line up, and what part it plays. Both follow from its direction and its joints."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from ...model.assembly import DECKING, Geometry
from .lines import APART, Fixing, Line, spread

# Level tubes are parallel or square to each other if they are within this angle of it.
ALIGNED = math.radians(5)
# Level tubes that are this near on a standard brace the same level.
SAME_LEVEL = 0.35
# Where a tube is side protection: this far from a deck in plan, and between these heights above it.
BESIDE, LOWEST_RAIL, HIGHEST_RAIL = 0.35, 0.15, 1.6
_SAMPLES = (0.2, 0.5, 0.8)
_UNSUPPORTED = math.inf


def _is_inclined(line: Line) -> bool:
    return not (line.is_level or line.is_plumb)


def _reaches_a_standard(line: Line) -> bool:
    return any(fixing.other.is_plumb for fixing in line.fixings)


def _is_prop(fixing: Fixing) -> bool:
    other = fixing.other
    return _is_inclined(other) and (bool(other.footings) or _reaches_a_standard(other))


def _is_a_leg(line: Line) -> bool:
    """A standard that has a way to the ground other than the ledgers that it is coupled to."""
    carried = any(fixing.other.is_lattice or _is_prop(fixing) for fixing in line.fixings)
    return line.is_plumb and (carried or line.stands_on("base", "hanger"))


def _depths(lines: Sequence[Line]) -> dict[Line, float]:
    """How many lines there are between each one and a leg."""
    depths: dict[Line, float] = {line: 0 for line in lines if _is_a_leg(line)}
    waiting = [line for line in lines if line not in depths]
    depth = 0

    def holding(line: Line) -> list[float]:
        propped = line.is_level and not _reaches_a_standard(line)
        held = [each.station for each in line.fixings if each.other in depths or (propped and _is_prop(each))]
        return held + [line.footing_station(footing) for footing in line.footings]

    while waiting:
        depth += 1
        settled = [line for line in waiting if spread(holding(line)) >= APART]
        settled = settled or [line for line in waiting if holding(line)]
        if not settled:
            break
        depths.update(dict.fromkeys(settled, depth))
        waiting = [line for line in waiting if line not in depths]
    return dict.fromkeys(waiting, _UNSUPPORTED) | depths


def _find_supports(lines: Sequence[Line], bearers: set[Line]) -> None:
    depths = _depths(lines)
    for line in lines:
        propped = line.is_level and (line in bearers or not _reaches_a_standard(line))
        line.supports = [
            fixing
            for fixing in line.fixings
            if depths[fixing.other] < depths[line]
            or (depths[fixing.other] == depths[line] < _UNSUPPORTED and line.rests_on(fixing))
            or (propped and _is_prop(fixing))
        ]


def _at_the_same_node(line: Line, reach: float) -> Iterator[Line]:
    """The other level lines on the standards that a line is fixed to, within `reach` of it."""
    for fixing in line.fixings:
        for each in fixing.other.fixings if fixing.other.is_plumb else ():
            if each.other is not line and abs(each.station - fixing.other_station) <= reach and each.other.is_level:
                yield each.other


def _angle_in_plan(first: Line, second: Line) -> float:
    """From 0, if they are parallel, to a right angle."""
    ax, ay, _ = first.direction
    bx, by, _ = second.direction
    return math.atan2(abs(ax * by - ay * bx), abs(ax * bx + ay * by))


def _is_a_plan_diagonal(line: Line) -> bool:
    """Whether it lies askew to most of the level tubes that it meets. One that carries several is a ledger."""
    if sum(any(each.other is line for each in f.other.supports) for f in line.fixings if f.other.is_level) > 1:
        return False
    met = [fixing.other for fixing in line.fixings if fixing.other.is_level]
    met += _at_the_same_node(line, SAME_LEVEL)
    askew = sum(ALIGNED < _angle_in_plan(line, other) < math.pi / 2 - ALIGNED for other in met)
    return 2 * askew > len(met)


def _beside_a_walkway(lines: Sequence[Line], walkways: Geometry) -> list[Line]:
    """Those that follow a deck or a stair at the height of a rail."""
    if not lines or not walkways:
        return []
    ends = np.array([(line.point(line.fixings[0].station), line.point(line.fixings[-1].station)) for line in lines])
    samples = (ends[:, :1] + np.array(_SAMPLES)[:, None] * (ends[:, 1:] - ends[:, :1])).reshape(-1, 3)
    tree = shapely.STRtree(walkways.footprints())
    sample, way = tree.query(shapely.points(samples[:, :2]), "dwithin", BESIDE)
    starts = walkways.ends[:, 0]
    spans = walkways.ends[:, 1] - walkways.ends[:, 0]
    gradients = spans[:, :2] * (spans[:, 2] / (spans[:, :2] ** 2).sum(axis=1))[:, None]
    surface = starts[way, 2] + ((samples[sample, :2] - starts[way, :2]) * gradients[way]).sum(axis=1)
    heights = samples[sample, 2] - surface
    directions = np.array([line.direction for line in lines])[sample // len(_SAMPLES)]
    off_pitch = np.abs(directions[:, 2] - (directions[:, :2] * gradients[way]).sum(axis=1))
    follows = (heights > LOWEST_RAIL) & (heights < HIGHEST_RAIL) & (off_pitch < 0.2)
    votes = np.bincount(np.unique(sample[follows]) // len(_SAMPLES), minlength=len(lines))
    return [line for line, count in zip(lines, votes, strict=True) if 2 * count > len(_SAMPLES)]


def _guardrails(lines: Sequence[Line], bearers: set[Line], walkways: Geometry) -> set[Line]:
    """Rails that do nothing but guard. The frame does not rely on them, since they are taken out for access."""
    free = [line for line in lines if line.fixings and not (line.is_plumb or line.is_lattice or line in bearers)]
    rails = set(_beside_a_walkway([line for line in free if not line.footings], walkways))
    for line in rails:
        line.guards = True
    rails = {line for line in rails if rails.issuperset(_at_the_same_node(line, APART / 4))}
    while working := {line for line in rails if any(not (f.other.is_plumb or f.other in rails) for f in line.fixings)}:
        rails -= working
    return rails


def assign_roles(lines: Sequence[Line], bearers: set[Line], parts: Geometry) -> None:
    """`bearers` are the lines that decking or a stair lies on."""
    _find_supports(lines, bearers)
    rails = _guardrails(lines, bearers, parts.of_kind(*DECKING, "stair"))
    for line in lines:
        if line.is_lattice:
            line.role = "beam"
        elif line.is_plumb:
            line.role = "standard"
        elif line.stands_on("anchor"):
            line.role = "tie"
            line.diagonal = not line.is_level
        elif line in rails:
            line.role = "guardrail"
        else:
            line.diagonal = not line.is_level or _is_a_plan_diagonal(line)
            on_ledgers = len(line.supports) > 1 and all(each.other.is_level for each in line.supports)
            if line.diagonal and line not in bearers:
                line.role = "brace"
            elif line in bearers or on_ledgers:
                line.role = "transom"
    _name_bare_transoms(lines)


def _name_bare_transoms(lines: Sequence[Line]) -> None:
    """A tube from standard to standard is a transom if a transom joins the same two at another level."""

    def standards(line: Line) -> frozenset[Line]:
        return frozenset(fixing.other for fixing in line.supports if fixing.other.is_plumb)

    spanned = {standards(line) for line in lines if line.role == "transom"} - {frozenset()}
    for line in lines:
        if line.role == "ledger" and standards(line) in spanned:
            line.role = "transom"
