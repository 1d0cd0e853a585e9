"""The frame in the ring system. Ledgers and diagonals meet the standards at rosettes, on their centre lines."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from ...assembly import Component, Kind, Point
from ...catalogue import Tube
from ...errors import InputError
from ...systems.erector import Erector, square_to, toward
from ...systems.ring.erecting import FIRST_ROSETTE, ROSETTES
from ...systems.stock import make_up
from ..falsework.keys import Falsework
from .legs import LEAST_EXTENSION, Diagonal, Legs, too_low
from .plan import Place, Plan

# From a standard's centre to the end of a ledger, and to the plane and the end of a diagonal.
_LEDGER_HEAD, _DIAGONAL_PLANE, _DIAGONAL_HEAD = 0.03, 0.06, 0.12
BASE_SHARE = 0.3  # the most spare height that goes into base jacks that must carry much shear
LONG_BASE = 0.4  # a base jack that is wound out further than this is the ring system's longer one


def check_bays(erector: Erector, key: str, bays: Sequence[float]) -> None:
    stock = erector.catalogue.get(Tube, "ring-ledger").stock
    if wrong := [bay for bay in bays if all(abs(bay - length) > 1e-6 for length in stock)]:
        lengths = ", ".join(f"{length:g}" for length in stock)
        raise InputError(f"{erector.structure}: {key}: no ring ledger is {wrong[0]:g} m long. Use one of {lengths}.")


def set_out_ring(falsework: Falsework, plan: Plan, bed: float, heads: Mapping[Place, float]) -> Legs:
    """The ledgers are level. Under a slope the upper ones step, so that each standard is held at its last rosette."""
    base, head = falsework.base_jack or LEAST_EXTENSION, falsework.head_jack or LEAST_EXTENSION
    rooms = {level - bed - base - head + 1e-9 for level in heads.values()}

    def cost(share: float) -> float:
        # The base jack takes more of the spare height, since a forkhead may be free to sway.
        return round(share + 2 * max((room - share + 1e-9) % ROSETTES for room in rooms), 6)

    # A free forkhead is the weakest part unless wind on fixed bases, water or an earthquake bends the base jacks.
    pushed = falsework.anchored or falsework.water_speed or falsework.seismic
    most_below = ROSETTES if falsework.top == "free" and not pushed else BASE_SHARE
    if falsework.base_jack is None:
        base += min(sorted({0.0, *(min(room % ROSETTES, most_below) for room in rooms)}), key=cost)
    foot = bed + base
    spaces = {place: math.floor((level - head - foot) / ROSETTES + 1e-6) - 1 for place, level in heads.items()}
    most = max(spaces.values())
    lifts = max(math.ceil(most / math.floor(falsework.max_lift / ROSETTES + 1e-6)), 1)
    if min(spaces.values()) < lifts:
        raise too_low(plan)
    ledgers = {
        place: tuple(
            foot + FIRST_ROSETTE + ROSETTES * min(math.ceil(most * lift / lifts), own - lifts + lift)
            for lift in range(lifts + 1)
        )
        for place, own in spaces.items()
    }
    tops = {place: foot + ROSETTES * (own + 1) for place, own in spaces.items()}
    return Legs(plan, bed, foot, ledgers, tops, heads, "ring-jack" if base > LONG_BASE + 1e-6 else "base-jack")


def plan_diagonals(plan: Plan) -> Iterator[Diagonal]:
    """One in each strip of bays, both ways, in the foot lift. Ring joints are hinges in plan, so without them nothing
    holds a line of legs that lifts or slides."""

    def strips(i: int, j: int) -> set[tuple[int, int, int]]:
        west = next(at for at in range(i, -1, -1) if (at - 1, j) not in plan.bays)
        south = next(at for at in range(j, -1, -1) if (i, at - 1) not in plan.bays)
        return {(0, west, j), (1, i, south)}

    squared = set[tuple[int, int, int]]()
    for wanted in (2, 1):
        for i, j in sorted(plan.bays):
            if len(strips(i, j) - squared) == wanted:
                squared |= strips(i, j)
                yield Diagonal(f"plan/{plan.name((i, j))}/L0", 2, 0, (i, j), (i + 1, j + 1))


def _standard(erector: Erector, legs: Legs, place: Place) -> list[Component]:
    item, plan, levels = erector.catalogue.get(Tube, "ring-standard"), legs.plan, legs.ledgers[place]

    def joint_cost(station: float) -> float:
        # Just under a ledger, and not under the last, where the head's moment is greatest.
        return 0.0 if any(abs(legs.foot + station + FIRST_ROSETTE - level) < 1e-6 for level in levels[:-1]) else 9.0

    lengths = make_up(item.stock, legs.tops[place] - legs.foot, [level - legs.foot for level in levels], joint_cost)
    pieces = []
    for number, (low, high) in enumerate(pairwise(accumulate(lengths, initial=legs.foot)), 1):
        line = (plan.point(*plan.at(place), low), plan.point(*plan.at(place), min(high, legs.tops[place])))
        lift = min(sum(level < low for level in levels), legs.lifts)
        pieces.append(
            erector.place("standard", f"{plan.name(place)}/{number}", item, line, (item.diameter, item.diameter), lift)
        )
    for lower, upper in pairwise(pieces):
        line = (upper.start, toward(upper.start, upper.end, 0.1))
        erector.place_fitting("ring-spigot", lower, upper, "spigot", line, upper.start)
    return pieces


def erect_ring(erector: Erector, legs: Legs, braces: Iterable[Diagonal]) -> dict[Place, list[Component]]:
    """Returns the pieces of each standard, from the foot. A diagonal whose axis is 2 lies in plan."""
    plan, standards = legs.plan, {place: _standard(erector, legs, place) for place in legs.plan.places}

    def span(kind: Kind, label: str, lift: int, places: tuple[Place, Place], nodes: list[Point], aside: float) -> None:
        codes = ("ring-diagonal", "ring-head") if kind == "brace" else ("ring-ledger", "ring")
        item, (dx, dy, _) = erector.catalogue.get(Tube, codes[0]), square_to(*nodes)
        start, end = ((x + aside * dx, y + aside * dy, z) for x, y, z in nodes)
        head = _DIAGONAL_HEAD if kind == "brace" else _LEDGER_HEAD
        ends = (toward(start, end, head), toward(end, start, head))
        tube = erector.place(kind, label, item, ends, (item.diameter, item.diameter), lift)
        if not item.stock:
            # Each size of bay and lift has a diagonal of its own.
            erector.components[-1] = replace(tube, stock_length=round(math.dist(*nodes), 2))
        for place, node, tip in zip(places, nodes, ends, strict=True):
            host = next(piece for piece in standards[place] if piece.end[2] > node[2])
            erector.place_fitting(codes[1], host, tube, plan.name(place), (node, tip), node)

    for axis in (0, 1):
        for pair in (pair for line in plan.lines(axis) for pair in pairwise(line)):
            for lift in range(legs.lifts + 1):
                nodes, label = [legs.node(place, lift) for place in pair], f"{plan.name(pair[0])}/L{lift}"
                low, high = sorted(z for _, _, z in nodes)
                span("transom" if axis else "ledger", label, lift, pair, [(x, y, low) for x, y, _ in nodes], 0.0)
                if high > low:
                    # It passes the ledgers' force across the step, on the side away from the other diagonals.
                    label = f"{'frame' if axis else 'row'}/{label}/step"
                    span("brace", label, lift, pair, nodes, _DIAGONAL_PLANE * (1 if axis else -1))
    for label, axis, lift, foot, head in braces:
        nodes = [legs.node(foot, lift - (axis < 2)), legs.node(head, lift)]
        # On the side of its line that faces the origin.
        aside = 0.0 if axis == 2 else _DIAGONAL_PLANE * (1 if (head > foot) != bool(axis) else -1)
        span("brace", label, lift, (foot, head), nodes, aside)
    return standards
