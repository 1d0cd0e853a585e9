"""Lattice beams that carry the standards over an entrance."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle, pairwise

from ...assembly import Component, Kind
from ...catalogue import Beam
from ...systems.assembler import Assembler
from ...systems.erector import COUPLER_OFFSET
from ...systems.member import SLEEVE_CLEARANCE
from ...systems.stock import stock_length
from .additions import Bridge
from .grid import ROWS, Cell, Grid, Tier
from .lifts import CLEARANCE, is_decked

# How far a beam must run on past the centre of a standard that carries it.
_BEARING = 0.05
# To the swivel of a diagonal, which must clear a tie and stay within 160 mm of its node (EN 12812 9.4.2.3.1).
_FROM_A_STANDARD, _FROM_A_LACING = 0.15, 0.1


def spanned(grid: Grid, bridge: Bridge) -> list[Cell]:
    return [grid.cell("bridges", number) for number in range(bridge.bay, bridge.bay + bridge.bays)]


def beside(grid: Grid, bridge: Bridge) -> list[Cell]:
    """The bays of a bridge, and those into which its beams may run on."""
    cells = spanned(grid, bridge)
    return cells[0].leg.cells[max(cells[0].index - 1, 0) : cells[-1].index + 2]


def open_bridges(grid: Grid) -> None:
    for bridge in grid.facade.bridges:
        cells = spanned(grid, bridge)
        if not all(cell.plain for cell in cells) or any(cell.bridged for cell in beside(grid, bridge)):
            raise grid.refuse("bridges", f"the one at bay {bridge.bay} touches a corner or another bridge. Move it.")
        for cell in cells:
            cell.bridged = bridge.lift
        for cell in cells[1:]:
            for post in cell.frames[0].posts:
                post.footed = False


@dataclass
class _TopChords:
    assembler: Assembler
    tier: Tier
    beams: Sequence[Component]  # by row
    level: float

    def join(self, kind: Kind, label: str, coupler: str, stations: Mapping[int, float]) -> None:
        """A tube that lies on both chords, at a station on each row."""
        tier, leg, level = self.tier, self.tier.leg, self.level + COUPLER_OFFSET
        ends = [leg.point(stations[row], leg.inboard(row, COUPLER_OFFSET), level) for row in ROWS]
        tube = self.assembler.member(kind, label, ends[0], ends[1], tier.lift)
        for row, beam in zip(ROWS, self.beams, strict=True):
            grip = ((*ends[row][:2], self.level), ends[row])
            node = leg.point(stations[row], leg.offsets[row], beam.start[2])
            self.assembler.fix(coupler, beam, tube, leg.rows[row], node, grip)
            tier.ledgers[row].no_joint.append((stations[row] - SLEEVE_CLEARANCE, stations[row] + SLEEVE_CLEARANCE))


def erect_bridge(assembler: Assembler, grid: Grid, bridge: Bridge) -> None:
    """A beam inside each row, coupled at both chords, with lacing, and diagonals if asked, on the top chords."""
    cells, item = spanned(grid, bridge), assembler.catalogue.get(Beam, bridge.beam)
    leg, tier = cells[0].leg, cells[0].leg.tier(cells[0].index, bridge.lift)
    assert tier
    frames = leg.frames[cells[0].index : cells[-1].index + 2]
    stations, assembler.run = [frame.cut.station for frame in frames], leg.run
    # Ties pass between the ledger and the top chord.
    top = tier.level - 2 * COUPLER_OFFSET
    bottom = top - item.depth + item.width
    floors = [cell.ground for cell in beside(grid, bridge)]
    if bridge.lift > 1:
        decked = any(is_decked(cell, bridge.lift - 1) for cell in beside(grid, bridge))
        floors.append(grid.levels[bridge.lift - 2] + grid.guard_height * decked)
    if bottom - max(floors) < CLEARANCE - 0.15 + 0.2 * (bridge.lift == 1):
        raise grid.refuse(
            "bridges", f"lift {bridge.lift} is too low for the beams at bay {bridge.bay}. Make it higher."
        )
    needed = stations[-1] - stations[0] + 2 * _BEARING
    if needed > max(item.stock, default=math.inf) + 1e-6:
        raise grid.refuse("bridges", f"no '{item.name}' spans {needed:.2f} m. Bridge fewer bays.")
    length = stock_length(item, needed) if item.stock else needed
    middle, level, beams = (stations[0] + stations[-1]) / 2, (top + bottom) / 2, []
    for row in ROWS:
        offset = leg.inboard(row, COUPLER_OFFSET)
        line = (leg.point(middle - length / 2, offset, level), leg.point(middle + length / 2, offset, level))
        label = f"{frames[0].posts[row].name}/{tier.storey}"
        beams.append(assembler.place("beam", label, item, line, (item.width, item.depth), tier.lift))
        for frame in frames:
            post, standard = frame.posts[row], grid.standards[frame.posts[row]]
            standard.take(level)
            standard.no_joint.append((bottom, top))
            for name, chord in (("top", top), ("bottom", bottom)):
                grip = ((*post.at, chord), leg.point(frame.cut.station, offset, chord))
                assembler.fix("right-angle", standard, beams[row], f"{post.name}-{name}", (*post.at, level), grip)
    chords = _TopChords(assembler, tier, beams, top)
    rows = cycle((ROWS, ROWS[::-1]))
    for cell, (start, end) in zip(cells, pairwise(stations), strict=True):
        parts = math.ceil((end - start) / item.restraint_spacing - 1e-4)
        places = [start + (end - start) * part / parts for part in range(parts + 1)]
        labels = [f"{leg.label(cell.index)}.{part}/{tier.storey}" for part in range(parts + 1)]
        for part in range(1, parts):
            chords.join("transom", f"lacing/{labels[part]}", "right-angle", dict.fromkeys(ROWS, places[part]))
        for part in range(1, parts + 1) if bridge.plan_braced else ():
            at_standard, at_lacing = (
                min(each, (end - start) / parts / 3) for each in (_FROM_A_STANDARD, _FROM_A_LACING)
            )
            first = places[part - 1] + (at_standard if part == 1 else at_lacing)
            last = places[part] - (at_standard if part == parts else at_lacing)
            chords.join("brace", f"bridge/{labels[part]}", "swivel", dict(zip(next(rows), (first, last), strict=True)))
