"""A two-bay platform placed by hand, so that each dimension that a rule limits can be set on its own.

The deck runs along x from 0 to 4 m at a level of 2 m. Offsets run from the faces of the inner standards, towards -y.
"""

import math
from dataclasses import replace

from kentledge.model.assembly import Bay, Component, Run, Structure, Wall
from kentledge.model.rule_set import rule_set
from kentledge.model.rules import survey
from kentledge.model.scheme import Scheme
from kentledge.model.scheme.catalogues import catalogue_for

ITEMS = catalogue_for(Scheme()).items
LEVEL, RADIUS, BOARD = 2.0, 0.024, 0.038
UP = (0.0, 0.0, 1.0)


def part(kind, label, item, start, end, size=(0.048, 0.048), across=None, **more):
    """Points are (along, offset, level). `item` is a catalogue code or an item."""
    start, end = ((x, -y, z) for x, y, z in (start, end))
    dx, dy = end[0] - start[0], end[1] - start[1]
    reach = math.hypot(dx, dy)
    across = across or ((dy / reach, -dx / reach, 0.0) if reach else (1.0, 0.0, 0.0))
    item = ITEMS[item] if isinstance(item, str) else item
    return Component(f"P/{kind}/{label}", kind, item, start, end, *size, across, None, 1.0, 1, 0, **more)


def tube(kind, label, start, end, **more):
    return part(kind, label, "steel-4.0", start, end, **more)


def board(label, start, end, low, high, level=LEVEL, kind="board", load_class=3):
    ends = ((x, (low + high) / 2, level - BOARD / 2) for x in (start, end))
    return part(kind, label, "timber-38", *ends, (high - low, BOARD), load_class=load_class)


def platform(
    width=1.125,
    gap=0.0,
    rails=(0.5, 1.0),
    toeboard=0.225,
    rail_offset=0.05,
    wall_gap=0.2,
    wall_height=None,
    overhang=0.1,
    door=(0.8, 0.45),
    ladder_run=0.5,
):
    """`width` is c, and the deck fills it. `rail_offset` is from the toeboard's outer face to the rails' inner face."""
    rows, parts = {"A": -RADIUS, "B": width + RADIUS}, []

    def fixed(held, *places, item="right-angle-B"):
        parts.append(held)
        for frame, row in places:
            at, name = (2.0 * frame, rows[row], held.start[2]), f"{held.id[2:]}/{row}{frame}"
            joins = (f"P/standard/{row}{frame}", held.id)
            parts.append(part("coupler", name, item, at, (at[0], at[1], at[2] + 0.01), joins=joins))

    for frame in range(3):
        for row, y in rows.items():
            x, name = 2.0 * frame, f"{row}{frame}"
            parts.append(tube("standard", name, (x, y, 0.005), (x, y, 5.0)))
            ends = ((x - 0.075, y, 0.0025), (x + 0.075, y, 0.0025))
            parts.append(part("base", name, "base-plate", *ends, (0.15, 0.005), joins=(f"P/standard/{name}",)))
    opening, under = (1 - door[0] / 2, 1 + door[0] / 2), LEVEL - BOARD - RADIUS
    stations = (overhang, opening[0] - 0.06, opening[0] + 0.05, opening[1] - 0.05, opening[1] + 0.06, 2.06, 3, 3.9)
    for number, x in enumerate(stations):
        fixed(tube("transom", number, (x, -0.1, under), (x, width + 0.1, under)), (1, "A"), (1, "B"))
    parts += [
        board("inner/1", 0, opening[0], 0, door[1]),
        board("door", *opening, 0, door[1], kind="trapdoor"),
        board("inner/2", opening[1], 4, 0, door[1]),
        board("outer", 0, 4, door[1] + gap, width),
    ]
    head, y = opening[1] - 0.1, door[1] / 2
    ends = ((head - ladder_run, y, 0), (head + ladder_run / 2, y, 3))
    parts.append(part("ladder", 1, "ladder", *ends, (0.36, 0.06), joins=("P/transom/3",)))

    outer, ends = [(frame, "B") for frame in range(3)], {0: 1, 2: -1}
    for number, height in enumerate(rails, 1):
        z, y = LEVEL + height - RADIUS, width - rail_offset + RADIUS
        fixed(tube("guardrail", f"outer/{number}", (-0.1, y, z), (4.1, y, z)), *outer)
        for frame, sense in ends.items():
            x = 2.0 * frame + sense * 0.02
            rail = tube("guardrail", f"{frame}/{number}", (x, -0.1, z), (x, width + 0.1, z))
            fixed(rail, (frame, "A"), (frame, "B"))
    if toeboard:
        z, y, size = LEVEL + toeboard / 2, width - BOARD / 2, (toeboard, BOARD)
        fixed(part("toeboard", "outer", "timber-38", (0, y, z), (4, y, z), size, UP), *outer, item="toeboard-clip")
        for frame, sense in ends.items():
            x = 2.0 * frame + sense * BOARD / 2
            end = part("toeboard", frame, "timber-38", (x, 0, z), (x, width - BOARD, z), size, UP)
            fixed(end, (frame, "A"), (frame, "B"), item="toeboard-clip")

    wall = Wall((0, wall_gap), (4, wall_gap), wall_height, 1.0)
    run = Run("P", (0, 0), (1, 0), (("1", 0), ("2", 2), ("3", 4)), tuple(rows.items()), (LEVEL,), wall)
    corners = ((0, "A"), (1, "A"), (1, "B"), (0, "B"))
    bays = tuple(Bay(n + 1, 0, tuple((2.0 * (n + step), -rows[row]) for step, row in corners)) for n in range(2))
    return Structure("P", "facade", tuple(parts), (run,), bays, 3, 1, 6.1, None)


def plus(structure, *parts):
    return replace(structure, components=(*structure.components, *parts))


def without(structure, *names):
    """Less the components named, and their couplers."""
    gone = set(names)
    assert gone <= structure.by_id.keys()
    kept = (c for c in structure.components if c.id not in gone and not (c.kind == "coupler" and gone & set(c.joins)))
    return replace(structure, components=tuple(kept))


def measured(structure, rules="en"):
    return survey(structure, rule_set(rules))


def failures(structure, rules="en"):
    """The failed findings, by clause."""
    found = measured(structure, rules).findings
    return {each.clause.removeprefix("EN 12811-1 "): each for each in found if each.status == "fail"}
