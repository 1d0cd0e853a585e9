"""Lattice beams that carry the standards over an entrance."""

import math
from itertools import cycle, pairwise

from ...catalogue import Beam
from ...layout.elements import Member, MemberKind
from ...layout.sizes import BEAM_BEARING, COUPLER_OFFSET
from .additions import Bridge
from .grid import ROWS, Cell, FacadeGrid, Tier
from .lifts import CLEARANCE, is_decked

# Under a beam: to the guardrails below it, and to the ground.
_OVER_A_RAIL, _OVER_THE_GROUND = CLEARANCE - 0.15, CLEARANCE + 0.05
# To the swivel of a diagonal, which must clear a tie and stay within 160 mm of its node (EN 12812 9.4.2.3.1).
_FROM_A_STANDARD, _FROM_A_LACING = 0.15, 0.1


def spanned(grid: FacadeGrid, bridge: Bridge) -> list[Cell]:
    return [grid.cell("bridges", number) for number in range(bridge.bay, bridge.bay + bridge.bays)]


def beside(grid: FacadeGrid, bridge: Bridge) -> list[Cell]:
    """The bays of a bridge, and those into which its beams may run on."""
    cells = spanned(grid, bridge)
    return cells[0].straight.cells[max(cells[0].index - 1, 0) : cells[-1].index + 2]


def open_bridges(grid: FacadeGrid) -> None:
    for bridge in grid.facade.bridges:
        cells = spanned(grid, bridge)
        if not all(cell.plain for cell in cells) or any(cell.bridged for cell in beside(grid, bridge)):
            raise grid.refuse("bridges", f"the one at bay {bridge.bay} touches a corner or another bridge. Move it.")
        for cell in cells:
            cell.bridged = bridge.lift
        for cell in cells[1:]:
            for post in cell.frames[0].posts:
                post.footed = False


def _check_room(grid: FacadeGrid, bridge: Bridge, item: Beam, tier: Tier, span: float) -> None:
    bottom = tier.level - 2 * COUPLER_OFFSET - item.depth + item.width
    floors = [cell.ground for cell in beside(grid, bridge)]
    if bridge.lift > 1:
        decked = any(is_decked(cell, bridge.lift - 1) for cell in beside(grid, bridge))
        floors.append(grid.levels[bridge.lift - 2] + (grid.guard_height if decked else 0.0))
    if bottom - max(floors) < (_OVER_THE_GROUND if bridge.lift == 1 else _OVER_A_RAIL):
        raise grid.refuse(
            "bridges", f"lift {bridge.lift} is too low for the beams at bay {bridge.bay}. Make it higher."
        )
    if (needed := span + 2 * BEAM_BEARING) > max(item.stock, default=math.inf) + 1e-6:
        raise grid.refuse("bridges", f"no '{item.name}' spans {needed:.2f} m. Bridge fewer bays.")


def add_bridge(grid: FacadeGrid, bridge: Bridge) -> None:
    """A beam inside each row, with lacing, and diagonals if asked, on the top chords."""
    cells, item = spanned(grid, bridge), grid.context.catalogue.get(Beam, bridge.beam)
    straight, tier = cells[0].straight, cells[0].straight.tier(cells[0].index, bridge.lift)
    assert tier
    frames, members = straight.frames[cells[0].index : cells[-1].index + 2], grid.layout.members
    stations = [frame.cut.station for frame in frames]
    _check_room(grid, bridge, item, tier, stations[-1] - stations[0])
    beams = [
        Member(
            kind="beam",
            name=f"{first.name}/{tier.storey}",
            start=first.name,
            end=last.name,
            item=item.code,
            side=side,
            **tier.keys,
        )
        for first, last, side in zip(frames[0].posts, frames[-1].posts, (-COUPLER_OFFSET, COUPLER_OFFSET), strict=True)
    ]
    members += beams

    def on_chords(kind: MemberKind, name: str, places: dict[int, float]) -> Member:
        """At a station on each row."""
        start, end = (straight.point(places[row], straight.inboard(row, COUPLER_OFFSET), 0)[:2] for row in ROWS)
        on, coupler = tuple(beam.reference for beam in beams), "swivel" if kind == "brace" else None
        return Member(kind=kind, name=name, start=start, end=end, on=on, coupler=coupler, **tier.keys)

    rows = cycle((ROWS, ROWS[::-1]))
    for cell, (start, end) in zip(cells, pairwise(stations), strict=True):
        parts = math.ceil((end - start) / item.restraint_spacing - 1e-4)
        places = [start + (end - start) * part / parts for part in range(parts + 1)]
        labels = [f"{straight.label(cell.index)}.{part}/{tier.storey}" for part in range(parts + 1)]
        members += [
            on_chords("transom", f"lacing/{labels[part]}", dict.fromkeys(ROWS, places[part]))
            for part in range(1, parts)
        ]
        for part in range(1, parts + 1) if bridge.plan_braced else ():
            at_standard, at_lacing = (
                min(each, (end - start) / parts / 3) for each in (_FROM_A_STANDARD, _FROM_A_LACING)
            )
            first = places[part - 1] + (at_standard if part == 1 else at_lacing)
            last = places[part] - (at_standard if part == parts else at_lacing)
            members.append(
                on_chords("brace", f"bridge/{labels[part]}", dict(zip(next(rows), (first, last), strict=True)))
            )
