"""The frame in tube and coupler."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from ...assembly import GREATEST_ECCENTRICITY, Component, Point
from ...systems.assembler import Assembler
from ...systems.diagonals import Brace, BraceEnd, fix_braces
from ...systems.erector import COUPLER_OFFSET
from ...systems.member import Member
from ..falsework.keys import Falsework
from .legs import LEAST_EXTENSION, Diagonal, Legs, diagonals, too_low
from .plan import Place, Plan

# From the end of a standard to its first node, which leaves room for the ledger's and the transom's couplers.
END_TO_NODE = 0.1
BASE_SHARE = 0.25  # the most spare height that goes into the base jacks


def set_out_tubes(
    falsework: Falsework, plan: Plan, stock: Sequence[float], bed: float, heads: Mapping[Place, float]
) -> Legs:
    """With no `stock` to suit, the jacks stay wound in and the standards are cut to length."""
    base, head = falsework.base_jack or LEAST_EXTENSION, falsework.head_jack or LEAST_EXTENSION
    # Under a level soffit, the jacks that were left to us make up a whole stock tube.
    room = min(heads.values()) - bed - base - head
    spare = min((room - length for length in stock if length <= room), default=0.0)
    free = (falsework.base_jack is None, falsework.head_jack is None)
    if any(free) and not any(falsework.slope) and spare < 0.31:
        # The base jack takes it first, since a forkhead may be free to sway.
        below = spare if not free[1] else min(spare, BASE_SHARE) * free[0]
        base, head = base + below, head + spare - below
    foot, tops = bed + base, {place: level - head for place, level in heads.items()}
    rises = {place: top - foot - 2 * END_TO_NODE for place, top in tops.items()}
    lifts = max(math.ceil(max(rises.values()) / falsework.max_lift - 1e-6), 1)
    if min(rises.values()) / lifts < 0.25:
        raise too_low(plan)
    # Under a slope the lifts fan out, so that every ledger is straight and the last is just under the jacks.
    ledgers = {
        place: tuple(foot + END_TO_NODE + rise * lift / lifts for lift in range(lifts + 1))
        for place, rise in rises.items()
    }
    return Legs(plan, bed, foot, ledgers, tops, heads)


def _beside(legs: Legs, place: Place, axis: int, side: float, level: float) -> Point:
    """Beside a standard, across a line along `axis`."""
    x, y = legs.plan.at(place)
    return legs.plan.point(x + side * axis, y + side * (1 - axis), level)


def _erect_standards(assembler: Assembler, legs: Legs) -> dict[Place, Member]:
    plan, standards = legs.plan, dict[Place, Member]()
    for i, j in plan.places:
        ground, up = (plan.point(*plan.at((i, j)), level) for level in (0.0, 1.0))
        standard = assembler.member("standard", plan.name((i, j)), ground, up, 0, spare=(), system=ground)
        standard.reach(legs.foot)
        standard.reach(legs.tops[i, j])
        standard.supports = {level: lift for lift, level in enumerate(legs.ledgers[i, j])}
        standard.neighbours = [standards[at] for at in ((i - 1, j), (i, j - 1)) if at in standards]
        standards[i, j] = standard
    return standards


def _lace(assembler: Assembler, legs: Legs, standards: Mapping[Place, Member], axis: int, lift: int) -> None:
    plan, last = legs.plan, list[Member]()
    for line in plan.lines(axis):
        levels = [legs.ledgers[place][lift] + (axis - 0.5) * COUPLER_OFFSET for place in (line[0], line[-1])]
        start, end = (_beside(legs, line[at], axis, COUPLER_OFFSET, levels[at]) for at in (0, -1))
        label, system = f"{plan.name(line[0])}/L{lift}", legs.node(line[0], lift)
        kind = "transom" if axis else "ledger"
        tube = assembler.member(kind, label, start, end, lift, system=system, neighbours=last)
        last, coupler = [tube], "right-angle" if abs(levels[1] - levels[0]) < 1e-6 else "swivel"
        for place in line:
            node = legs.node(place, lift)
            assembler.fix(coupler, standards[place], tube, plan.name(place), node)
            tube.supports[tube.station(node)] = lift


def _where_it_acts(coupler: Component) -> Component:
    if coupler.node and math.dist(coupler.centre, coupler.node) > GREATEST_ECCENTRICITY:
        return replace(coupler, node=(*coupler.node[:2], coupler.start[2]))
    return coupler


def _uncrossed(braces: Iterable[Diagonal]) -> Iterator[Diagonal]:
    """Braces pass on the origin's side of their standards. Two that leave one node that way would cross, and one
    would have to be fixed too far from the node, so the second is turned to slope the other way."""
    taken = set[tuple[Place, int, bool]]()
    for brace in braces:
        end = (max(brace.foot, brace.head), brace.lift, brace.foot > brace.head)
        yield brace._replace(foot=brace.head, head=brace.foot) if end in taken else brace
        taken.add(end)


def erect_tubes(assembler: Assembler, legs: Legs, brace_every: int) -> dict[Place, list[Component]]:
    """Returns the pieces of each standard, from the foot."""
    standards = _erect_standards(assembler, legs)
    for lift in range(legs.lifts + 1):
        for axis in (0, 1):
            _lace(assembler, legs, standards, axis, lift)

    # With a brace in every bay, lines that slope alike are the only way for none to cross.
    layout = list(_uncrossed(diagonals(legs, brace_every, alternate=brace_every > 1)))
    leaves_inward = {
        (place, sense, brace.lift, brace.axis): place == max(brace.foot, brace.head)
        for brace in layout
        for place, sense in ((brace.foot, 1), (brace.head, -1))
    }

    def end(brace: Diagonal, place: Place, sense: int) -> BraceEnd:
        axis, lift, nearer = brace.axis, brace.lift - (sense > 0), int(sense > 0)
        # The nearer place is next to the tube that runs the same way, which the brace does not cross. A brace that
        # leaves from there towards the origin would meet the other one's end, so they change places.
        if (
            leaves_inward.get((place, sense, brace.lift, nearer))
            and (place, sense, brace.lift, 1 - nearer) in leaves_inward
        ):
            nearer = 1 - nearer
        beside = _beside(legs, place, axis, -COUPLER_OFFSET, legs.ledgers[place][lift])
        shift = COUPLER_OFFSET * (1.5 if axis == nearer else 2.5)
        return BraceEnd(standards[place], legs.plan.name(place), legs.node(place, lift), beside, sense, shift)

    braces = [
        Brace(each.label, each.lift, 0, end(each, each.foot, 1), end(each, each.head, -1), each.lift < legs.lifts)
        for each in layout
    ]
    fix_braces(assembler, braces)
    assembler.components = [_where_it_acts(part) if part.kind == "coupler" else part for part in assembler.finish()]
    return {place: standard.pieces for place, standard in standards.items()}
