"""Ledgers, transoms and other level tubes, lattice beams and ties."""

import math
from collections.abc import Iterable, Sequence
from itertools import count, pairwise
from string import digits

import shapely

from ...assembly import Component, Point
from ...catalogue import Beam, Part, Tube
from ...errors import InputError
from ...layout.anchoring import anchor_station
from ...layout.axes import Axes
from ...layout.elements import Member, Standard, Tie
from ...layout.places import MEETS
from ...layout.sizes import BEAM_BEARING, COUPLER_OFFSET
from ..erection import Erection, Holder, span_of
from ..materials import COUPLED_DIAMETER
from ..stock import stock_length
from ..tube_line import END, SLEEVE_CLEARANCE, START, TubeLine

# Tubes are at right angles if the cosine between them is under this, which is 2°.
SQUARE = 0.035
_USUAL_RISE = {"ledger": 0.0, "transom": COUPLER_OFFSET, "brace": -COUPLER_OFFSET}
# An end that is further than this from a coupler stands out as a cantilever.
_HELD_END = 0.2


def spare_ends(ends: Sequence[str]) -> tuple[int, ...]:
    return tuple(END if end == "end" else START for end in ends)


def free_rise(places: Sequence[tuple[TubeLine, float]], rises: Iterable[float]) -> float:
    """The first of `rises` at which no standard has a coupler above its level."""
    return next(rise for rise in rises if all(line.is_free(level + rise) for line, level in places))


def coupler_name(ledger: str) -> str:
    """A coupler on a ledger is named after the ledger's row."""
    row = ledger.partition("/")[0]
    return row.rstrip(digits) or row


def _rise(member: Member, places: Sequence[tuple[TubeLine, float]]) -> float:
    if member.rise is None:
        usual = _USUAL_RISE[member.kind]
        return free_rise(places, (usual + sense * step * COUPLER_OFFSET for step in count() for sense in (1, -1)))
    if not member.last:
        return member.rise
    return free_rise(places, count(member.rise, math.copysign(COUPLER_OFFSET, member.rise)))


def _crossing(axes: Axes, holder: Holder) -> Point:
    """Where a holder's centre line crosses a line."""
    start, end = holder.centre_line
    first, second = axes.offset(start), axes.offset(end)
    share = first / (first - second) if abs(first - second) > MEETS else math.inf
    if not -MEETS <= share * math.dist(start, end) <= math.dist(start, end) + MEETS:
        raise InputError(f"it does not cross '{holder.name}', which is to hold it. Correct 'on' or its ends.")
    x, y, z = (a + share * (b - a) for a, b in zip(start, end, strict=True))
    return (x, y, z)


def _ledgers_crossed(job: Erection, line: tuple[Point, Point], standards: Sequence[Standard]) -> list[Holder]:
    """Those at its level that a line meets between standards."""
    plan, names = shapely.LineString([end[:2] for end in line]), {standard.name for standard in standards}
    return [
        holder
        for holder in job.holders.values()
        if holder.part.kind == "ledger"
        and all(abs(end[2] - line[0][2]) < MEETS for end in holder.centre_line)
        and names.isdisjoint(standard.name for standard in holder.standards)
        and plan.distance(shapely.LineString([end[:2] for end in holder.centre_line])) < MEETS
    ]


def _top_chord(beam: Component) -> float:
    return beam.start[2] + (beam.thickness - beam.width) / 2


def _item(job: Erection, member: Member) -> Tube:
    if member.item is None:
        return job.assembler.tube_item
    tube = job.assembler.catalogue.get(Tube, member.item)
    if tube.modular or abs(tube.diameter - COUPLED_DIAMETER) > 0.001:
        raise InputError(f"'{tube.name}' is not a loose tube of 48.3 mm. Leave 'item' out, or choose another.")
    return tube


def _fix_to_holder(job: Erection, member: Member, tube: TubeLine, holder: Holder, node: Point, where: str) -> None:
    centre, line = Axes.through(*holder.centre_line), None
    square = abs(centre.along[0] * tube.direction[0] + centre.along[1] * tube.direction[1]) < SQUARE
    if isinstance(beam := holder.part, Component):
        x, y, _ = _crossing(
            Axes.through(tube.point(0), tube.point(1)), holder._replace(centre_line=(beam.start, beam.end))
        )
        line, node = (
            ((x, y, _top_chord(beam)), (x, y, tube.origin[2])),
            centre.point(centre.station((x, y)), 0, beam.start[2]),
        )
        # It passes close under the ledger that is over the beam.
        for pair in pairwise(holder.standards):
            if isinstance(ledger := job.spans.get(span_of(*pair, member.level)), TubeLine):
                station = ledger.station((x, y, 0.0))
                ledger.no_joint.append((station - SLEEVE_CLEARANCE, station + SLEEVE_CLEARANCE))
    job.assembler.fix(member.coupler or ("right-angle" if square else "swivel"), holder.part, tube, where, node, line)


def lay_tube(job: Erection, member: Member) -> None:
    """Beside its centre line, coupled to the standards that it passes or to the members that it is on."""
    start, end = job.places.ends(member)
    axes, length = Axes.through(start, end), math.dist(start[:2], end[:2])
    standards = job.standards_on(member.start, member.end, member.level, member.on)
    holders = [job.holder(each) for each in member.on if not each.startswith("standard/")]
    if not member.on and not (isinstance(member.start, str) and isinstance(member.end, str)):
        holders = _ledgers_crossed(job, (start, end), standards)
    crossings = [_crossing(axes, holder) for holder in holders]

    def level_at(standard: Standard) -> float:
        return start[2] + (end[2] - start[2]) * axes.station(standard.at) / length

    # Where it is on a ledger beside a standard, it is not also coupled to the standard.
    beside = [next((each for each in standards if math.dist(each.at, at[:2]) < MEETS), None) for at in crossings]
    coupled = [standard for standard in standards if not any(standard is each for each in beside)]
    if len(coupled) + len(holders) < 2:
        raise InputError("it is held in fewer than two places. Take it past two standards, or over two ledgers.")
    side = member.side if member.side is not None else job.inward(axes) * COUPLER_OFFSET if standards else 0.0
    rise = _rise(member, [(job.standards[each.name], level_at(each)) for each in coupled])
    if beams := [holder.part for holder in holders if isinstance(holder.part, Component)]:
        rise = _top_chord(beams[0]) + COUPLER_OFFSET - member.level
    item, lift = _item(job, member), member.lift or 0
    jointed = member.jointed
    if jointed is None:
        jointed = member.kind == "ledger" or length + 2 * _HELD_END > max(item.stock)
    ends = (axes.point(0, -side, start[2] + rise), axes.point(length, -side, end[2] + rise))
    tube = job.assembler.member(
        member.kind,
        member.name,
        *ends,
        lift,
        item=item,
        spare=spare_ends(member.spare),
        system=start if jointed else None,
    )
    earlier = (job.holders.get(f"{member.kind}/{name}") for name in member.staggered_from or ())
    tube.neighbours = [each.part for each in earlier if each and isinstance(each.part, TubeLine)]
    upright = "right-angle" if abs(tube.direction[2]) < SQUARE else "swivel"
    for standard in coupled:
        level = level_at(standard)
        node = job.node(standard, level) if member.kind == "brace" else job.hold(standard, level, lift)
        job.assembler.fix(member.coupler or upright, job.standards[standard.name], tube, standard.name, node)
        tube.supports[tube.station(node)] = lift
    names = [coupler_name(holder.name) for holder in holders]
    for holder, crossing, standard, name in zip(holders, crossings, beside, names, strict=True):
        node = job.node(standard, level_at(standard)) if standard else crossing
        _fix_to_holder(job, member, tube, holder, node, name if names.count(name) == 1 else holder.name)
        tube.supports[tube.station(node)] = lift
    for station in (tube.station(end) for end in ends):
        if not tube.low - _HELD_END < station < tube.high + _HELD_END:
            tube.reach(station)
    job.holders[member.reference] = Holder(tube, member.name, (start, end), standards)
    if member.kind != "brace" and member.end_level is None:
        job.note_spans(standards, member.level, tube)
    if member.coupler == "swivel":
        job.on_swivels.update(span_of(*pair, member.level) for pair in pairwise(standards))


def lay_beam(job: Erection, member: Member) -> None:
    """A lattice beam under the ledgers of its level, coupled at both chords to every standard that it passes."""
    item, (start, end) = job.assembler.catalogue.get(Beam, member.item or ""), job.places.ends(member)
    axes, standards = Axes.through(start, end), job.standards_on(member.start, member.end, member.level, member.on)
    if member.end_level is not None or len(standards) < 2:
        raise InputError("a beam must be level, and pass two standards or more. Correct its ends.")
    lines, between_chords = [job.standards[each.name] for each in standards], item.depth - item.width
    # Ties pass between the ledger and the top chord.
    highest = -2 * COUPLER_OFFSET if member.rise is None else member.rise
    chords = [(line, member.level - down) for line in lines for down in (0.0, between_chords)]
    top = member.level + free_rise(chords, count(highest, -COUPLER_OFFSET))
    bottom, level, span = top - between_chords, top - between_chords / 2, math.dist(start, end)
    length = stock_length(item, span + 2 * BEAM_BEARING) if item.stock else span + 2 * BEAM_BEARING
    offset = -(job.inward(axes) * COUPLER_OFFSET if member.side is None else member.side)
    line = (axes.point((span - length) / 2, offset, level), axes.point((span + length) / 2, offset, level))
    beam = job.assembler.place("beam", member.name, item, line, (item.width, item.depth), member.lift or 0)
    for standard, own in zip(standards, lines, strict=True):
        own.take(level)
        own.no_joint.append((bottom, top))
        for name, chord in (("top", top), ("bottom", bottom)):
            grip = ((*standard.at, chord), axes.point(axes.station(standard.at), offset, chord))
            job.assembler.fix("right-angle", own, beam, f"{standard.name}-{name}", job.node(standard, level), grip)
    job.holders[member.reference] = Holder(beam, member.name, (start, end), standards)


def fix_tie(job: Erection, tie: Tie) -> None:
    assert tie.anchor
    anchor, standards = job.assembler.catalogue.get(Part, "anchor"), list(map(job.places.standard, tie.standards))
    axes, lift = Axes.through(tie.anchor, standards[-1].at), tie.lift or 0
    if astray := [each.name for each in standards if abs(axes.offset(each.at)) > MEETS]:
        raise InputError(f"{astray[0]} is not in line with its anchor and {standards[-1].name}. Leave it out.")
    places = [(job.standards[each.name], tie.level) for each in standards]
    level = tie.level + free_rise(places, count(tie.rise, -COUPLER_OFFSET))
    start = anchor_station(job.layout.walls, Axes(axes.point(0, -tie.side, 0)[:2], axes.along), level)
    if start is None:
        raise InputError("its anchor would not be in a wall. Move it, or correct 'walls'.")
    ends = (axes.point(start, -tie.side, level), axes.point(start + 1, -tie.side, level))
    tube = job.assembler.member("tie", tie.name, *ends, lift, spare=(END,) if len(standards) > 1 else ())
    tube.reach(anchor.length)
    for standard in standards:
        job.assembler.fix(
            "right-angle", job.standards[standard.name], tube, standard.name, job.node(standard, tie.level)
        )
    line, size = (tube.point(0), tube.point(anchor.length)), (anchor.width, anchor.thickness)
    job.assembler.hang([tube], "anchor", tie.name, anchor, line, size, lift, node=(*tie.anchor, tie.level))
