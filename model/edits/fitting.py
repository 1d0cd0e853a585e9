"""Moves a tube from the line that was asked for to where it can be coupled: beside its hosts and clear of all else."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, islice, product

import numpy as np

from ..assembly import Component, Kind, Point, Structure
from ..catalogue import Coupler, Tube
from ..layout.sizes import COUPLER_OFFSET, OVERRUN
from ..systems.erector import Erector
from ..systems.space import closest
from ..systems.stock import stock_length
from . import CannotApply
from .clearance import Surroundings, Vector, lines_of, within_reach
from .neighbours import together

# A line meets a tube that it passes this near, and joins a node this near (as Table NA.1 allows between couplers).
MEETS = 0.15
# How far a coupler may be slid along its host to find room, in steps of one coupler.
SLIDES = (0, -1, 1, -2, 2, -3, 3, -4, 4, -5, 5)
# Two tubes are square if the cosine between them is under this, which is 2° (assumed: the play in a coupler).
SQUARE = 0.035
# Positions are tried this many at a time.
_BATCH = 64
_PREFERENCE: dict[Kind, int] = {"standard": 0, "ledger": 1, "transom": 2, "tie": 3, "brace": 4}


def as_point(vector: Vector) -> Point:
    x, y, z = vector.tolist()
    return (x, y, z)


def direction(start: Point | Vector, end: Point | Vector) -> Vector:
    line = np.subtract(end, start)
    return line / np.linalg.norm(line)


def nearest_standard(structure: Structure, point: Point) -> tuple[Component, float]:
    standards = structure.of_kind("standard")
    if not standards:
        raise CannotApply(f"{structure.name} has no standards", "Delete the edits that remove them.")
    here, there = closest(np.array(point), np.add(point, (0, 0, 1e-3)), *lines_of(standards))
    distances = np.round(np.linalg.norm(here - there, axis=1), 5)
    return standards[int(distances.argmin())], float(distances.min())


@dataclass(frozen=True, eq=False)
class Meeting:
    host: Component
    asked: Vector  # on the line that was asked for
    place: Vector  # on the host's centre line
    node: Point


def _node(host: Component, place: Vector, fittings: Sequence[Component], snap: bool) -> Point:
    """Where a new coupler acts in the analysis: at a node that is there already, or on the line between them."""
    axis = direction(host.start, host.end)
    nodes = np.array(sorted({each.node for each in fittings if each.node}, key=lambda node: axis @ node)).reshape(-1, 3)
    stations = (nodes - place) @ axis
    if snap and len(nodes) and np.abs(stations).min() <= MEETS:
        return as_point(nodes[np.round(np.abs(stations), 5).argmin()])
    if not len(nodes):
        return as_point(place)
    sideways = nodes - place - np.outer(stations, axis)
    return as_point(place + np.array([np.interp(0, stations, sideways[:, column]) for column in range(3)]))


def meetings(structure: Structure, start: Vector, end: Vector, kind: Kind) -> list[Meeting]:
    """The tubes that a line meets, in order along it: at each place, the one best able to hold it."""
    kinds = ("standard",) if kind in ("tie", "guardrail") else tuple(_PREFERENCE)
    near = within_reach([part for part in structure.of_kind(*kinds) if isinstance(part.item, Tube)], start, end, 0.2)
    fittings: dict[str, list[Component]] = {part.id: [] for part in near}
    for part in structure.of_kind("coupler", "anchor", "base"):
        for name in fittings.keys() & part.joins:
            held = structure.by_id.get(part.joins[-1])
            light = isinstance(part.item, Coupler) and part.item.type in ("clip", "putlog")
            if not light and held and held.kind != "guardrail":
                fittings[name].append(part)
    hosts = [part for part in near if fittings[part.id]]
    here, there = closest(start, end, *lines_of(hosts))
    distances = np.round(np.linalg.norm(here - there, axis=1), 5)
    axis = direction(start, end)
    found: list[Meeting] = []
    for index in sorted(np.flatnonzero(distances <= MEETS), key=lambda i: (_PREFERENCE[hosts[i].kind], distances[i])):
        host = hosts[index]
        crosses = abs(direction(host.start, host.end) @ axis) < 0.98
        if crosses and all(math.dist(here[index], other.asked) > 2 * MEETS for other in found):
            node = _node(host, there[index], fittings[host.id], snap=kind != "guardrail")
            found.append(Meeting(host, here[index], there[index], node))
    return sorted(found, key=lambda meeting: float(meeting.asked @ axis))


def _positions(first: Meeting, last: Meeting, start: Vector, end: Vector) -> list[tuple[Vector, Vector]]:
    """Pairs of points for the tube to pass through, the nearest to what was asked first."""
    axis = direction(start, end)
    # A level tube stays level and a plumb one plumb, if their hosts allow.
    square = abs(axis[2]) < 0.01 or abs(axis[2]) > 0.9999

    def beside(meeting: Meeting) -> Iterator[Vector]:
        along = direction(meeting.host.start, meeting.host.end)
        side = direction((0, 0, 0), np.cross(along, axis))
        side = -side if side[2] < -0.5 else side
        for slide, sense in product(SLIDES, (1, -1)):
            place = meeting.place + along * slide * COUPLER_OFFSET
            if 0.03 < (place - meeting.host.start) @ along < meeting.host.length - 0.03:
                yield place + side * sense * COUPLER_OFFSET

    starts, ends = (np.array(list(beside(each))).reshape(-1, 3) for each in (first, last))
    starts, ends = np.repeat(starts, len(ends), axis=0), np.tile(ends, (len(starts), 1))
    shifts = (starts - first.asked, ends - last.asked)
    one, other, twist, apart = np.linalg.norm([*shifts, shifts[0] - shifts[1], ends - starts], axis=2)
    order = np.argsort(np.round(one + other + (20 if square else 1) * twist, 5), kind="stable")
    return [(starts[index], ends[index]) for index in order[apart[order] > 0.1]]


def _tubes(
    item: Tube, met: Sequence[Meeting], line: tuple[Vector, Vector], footed: bool
) -> Iterator[tuple[tuple[Point, Point], Vector, Vector]]:
    """In order of choice: the ends of a stock tube, and those of the length that is needed."""
    (start, end) = line
    asked = direction(*line)
    lone = len(met) == 1
    before, after = float((met[0].asked - start) @ asked), float((end - met[-1].asked) @ asked)
    for first, last in _lone_positions(met[0], asked) if lone else _positions(met[0], met[-1], start, end):
        axis = (last - first) / math.dist(first, last)
        low = first - axis * (float((first - start) @ asked / (axis @ asked)) if footed else max(before, OVERRUN))
        high = last + axis * (max(after, OVERRUN) - lone)
        spare = axis * (stock_length(item, math.dist(low, high)) - math.dist(low, high))
        for share in (0.0,) if footed else (0.5, 0.0, 1.0):
            yield (as_point(low - spare * share), as_point(high + spare * (1 - share))), low, high


def _fitted(
    item: Tube,
    around: Surroundings,
    met: Sequence[Meeting],
    own: Sequence[Meeting],
    line: tuple[Vector, Vector],
    footed: bool,
) -> tuple[tuple[Point, Point], list[Meeting]] | None:
    """The ends of the first tube that has room, and what it is coupled to: at least the ends of `met` and of `own`."""
    needed = [met.index(each) for each in (*met[:1], *met[-1:], *own[:1], *own[-1:])]
    tubes = _tubes(item, met, line, footed)
    hosts = lines_of([each.host for each in met])
    while batch := list(islice(tubes, _BATCH)):
        for ends, low, high in compress(batch, around.has_room_for_tubes([each[0] for each in batch], item.diameter)):
            here, there = closest(low, high, *hosts)
            passing = np.abs(np.linalg.norm(here - there, axis=1) - COUPLER_OFFSET) < 0.008
            if passing[needed].all() and around.has_room_for_couplers((here + there)[passing] / 2):
                return ends, list(compress(met, passing))
    return None


def fit_tube(
    erector: Erector,
    structure: Structure,
    kind: Kind,
    label: str,
    line: tuple[Vector, Vector],
    footed: bool = False,
    others: Sequence[Structure] = (),
) -> tuple[Component, list[Meeting]]:
    """Place and couple a tube. If `footed`, its start is on the ground or at the wall and it grows from there."""
    (start, end) = line
    axis = direction(*line)
    item = erector.tube_item
    own = meetings(structure, start, end, kind)
    least = 1 if footed else 2
    foreign = [each for other in others for each in meetings(other, start, end, kind)]
    met = sorted(own + foreign, key=lambda meeting: float(meeting.asked @ axis))
    if len(met) < least:
        raise CannotApply(
            f"it meets {len(met)} {'standard' if kind in ('tie', 'guardrail') else 'tube'}(s), too few to hold it",
            f"Put its ends within {MEETS * 1000:.0f} mm of tubes that are coupled into the frame.",
        )
    around = Surroundings(together(structure, others), start, end)
    fitted = _fitted(item, around, met, own, line, footed)
    if fitted is None and foreign and len(own) >= least:
        # It only passes near the other structure, out of a coupler's reach.
        fitted = _fitted(item, around, own, own, line, footed)
    if fitted is None:
        raise CannotApply("other parts or the wall are in its way", "Move it, or take away what is in its way.")
    ends, held = fitted
    lift = _lift(structure.runs[erector.run].levels, kind, (ends[0][2] + ends[1][2]) / 2)
    tube = erector.place(kind, label, item, ends, (item.diameter, item.diameter), lift)
    # Its own structure's couplers are numbered first, so that a neighbour does not change their ids.
    held.sort(key=lambda each: each in foreign)
    for number, each in enumerate(held, 1):
        square = abs(direction(each.host.start, each.host.end) @ direction(*ends)) < SQUARE
        supports = kind == "standard" and each in own
        pair = (tube, each.host) if supports else (each.host, tube)
        where = f"{label}/{number}" if supports else str(number)
        erector.couple("right-angle" if square else "swivel", *pair, where, each.node)
    return tube, held


def _lone_positions(meeting: Meeting, axis: Vector) -> list[tuple[Vector, Vector]]:
    """With one host the direction is kept. The second point is a metre on."""
    along = direction(meeting.host.start, meeting.host.end)
    side = direction((0, 0, 0), np.cross(along, axis))
    places = [meeting.place + COUPLER_OFFSET * (along * slide + side * sense) for slide in SLIDES for sense in (1, -1)]
    return [(place, place + axis) for place in places]


def _lift(levels: Sequence[float], kind: Kind, level: float) -> int:
    """A guardrail belongs to the deck below it, and any other tube to the deck above."""
    return min(sum(deck < level for deck in levels) + (kind != "guardrail"), len(levels))
