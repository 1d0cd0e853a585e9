"""A façade of welded frames whose decks are its ledgers, placed by hand. The wall is along y = 0.3."""

import math
from dataclasses import replace

from hand_built import ITEMS, fitting, piece
from kentledge.model.assembly import Bay, Run, Structure, Wall
from kentledge.model.catalogue import Board, Coupler

BAY, WIDTH, LIFT, JACK = 2.57, 0.73, 2.0, 0.2
# A transom is this far below the top of its frame.
BELOW_THE_SPIGOT = 0.05
_ITEM = {"source": "A test", "integral": True}
WELD = Coupler(code="weld", name="Weld", type="weld", slip=33.0, moment=1.65, **_ITEM)
PIN = Coupler(code="pin", name="Pin", type="node", slip=11.0, pull_apart=11.0, **_ITEM)
IN_PLAN = {"plan_stiffness": 60.0, "plan_looseness": 0.04, "plan_resistance": 2.75, "axial_resistance": 11.0}
DECK = Board.model_validate(ITEMS["ring-deck-257"].model_dump(exclude_none=True) | IN_PLAN)


def tube(kind, name, start, end, item="ring-ledger", **more):
    return piece(kind, name, start, end, item, mass=ITEMS[item].mass_of(math.dist(start, end), 0), **more)


def decks(label, x, level, transoms, item=DECK, lanes=(-0.205, -0.525)):
    top = level + 0.0483 / 2 + item.thickness / 2
    more = {"mass": item.mass, "joins": transoms, "load_class": 3}
    size = (item.width, item.thickness)
    return [
        piece("board", f"deck/{label}/{y}", (x + 0.01, y, top), (x + BAY - 0.01, y, top), item, size, **more)
        for y in lanes
    ]


def frame_facade(bays, lifts, is_tied, deck=DECK):
    """`is_tied(frame, lift)` says where the ties are. One bay in five has diagonals, and ledgers at its foot."""
    parts, top = [], JACK + LIFT * lifts

    def leg(frame, y, level):
        return f"leg/{frame}/{y}/{min(int((level - JACK) // LIFT), lifts)}"

    def between(kind, name, joint, *ends, **more):
        """Each end is a frame, a row and a level."""
        points = [(frame * BAY, y, level) for frame, y, level in ends]
        parts.append(tube(kind, name, *points, **more))
        parts.extend(fitting("coupler", joint, at, leg(*end), name) for end, at in zip(ends, points, strict=True))

    levels = [JACK + LIFT * lift - BELOW_THE_SPIGOT for lift in range(1, lifts + 1)]
    for frame in range(bays + 1):
        x = frame * BAY
        for y in (0.0, -WIDTH):
            jack = piece("base", f"jack/{frame}/{y}", (x, y, 0.0), (x, y, JACK), "ring-jack", (0.038, 0.038), mass=4.9)
            parts.append(replace(jack, joins=(leg(frame, y, JACK),)))
            for lift in range(lifts + 1):
                low = JACK + LIFT * lift
                name = leg(frame, y, low + 1)
                parts.append(tube("standard", name, (x, y, low), (x, y, min(low + LIFT, top + 1.1)), "ring-standard"))
                if lift:
                    parts.append(fitting("coupler", "ring-spigot", (x, y, low), leg(frame, y, low - 1), name))
        between("transom", f"rail/{frame}", WELD, (frame, 0.0, JACK + 0.1), (frame, -WIDTH, JACK + 0.1))
        for lift, level in enumerate(levels, 1):
            between("transom", f"transom/{frame}/{lift}", WELD, (frame, 0.0, level), (frame, -WIDTH, level))
            if is_tied(frame, lift):
                name, z = f"tie/{frame}/{lift}", level - 0.1
                parts.append(tube("tie", name, (x + 0.05, 0.3, z), (x + 0.05, -WIDTH - 0.1, z), "steel-4.0"))
                parts.append(fitting("anchor", "anchor", (x + 0.05, 0.3, z), name))
                parts += [fitting("coupler", "right-angle-B", (x, y, z), leg(frame, y, z), name) for y in (0.0, -WIDTH)]
    for bay in range(bays):
        for lift, level in enumerate(levels, 1):
            transoms = (f"transom/{bay}/{lift}", f"transom/{bay + 1}/{lift}")
            parts += decks(f"{bay}/{lift}", bay * BAY, level, transoms, deck)
            for height in (0.6, 1.1):
                ends = ((bay + side, -WIDTH, level + height) for side in (0, 1))
                between("guardrail", f"guardrail/{bay}/{lift}/{height}", PIN, *ends)
            if bay % 5 == 0:
                foot = (bay, -WIDTH, max(level - LIFT, JACK + 0.1))
                between(
                    "brace", f"brace/{bay}/{lift}", "ring-head", foot, (bay + 1, -WIDTH, level), item="ring-diagonal"
                )
        for y in (0.0, -WIDTH):
            between("ledger", f"ledger/{bay}/{y}", PIN, (bay, y, JACK + 0.1), (bay + 1, y, JACK + 0.1))
    wall = Wall((-5.0, 0.3), (bays * BAY + 5, 0.3), None, 1.0)
    frames = tuple((str(frame + 1), frame * BAY) for frame in range(bays + 1))
    run = Run("Run", (0, 0), (1, 0), frames, (("A", 0), ("B", WIDTH)), tuple(levels), wall)
    corners = [((x, 0), (x + BAY, 0), (x + BAY, -WIDTH), (x, -WIDTH)) for _, x in frames[:-1]]
    cells = tuple(Bay(number, 0, each) for number, each in enumerate(corners, 1))
    return Structure("Frames", "facade", tuple(parts), (run,), cells, 3, 1, 6.1, None)
