"""Bases, standards, ledgers and the transoms at each frame."""

from dataclasses import dataclass, field
from itertools import product
from typing import Any

from ...assembly import Kind
from ...catalogue import Part
from ...systems.assembler import Assembler
from ...systems.erector import COUPLER_OFFSET
from ...systems.member import END, Member
from .setting_out import Grid

# Where standards stand across the end of a deck the boards stop at them, so the transom is this far in.
SET_IN = 0.1


@dataclass
class Framing:
    assembler: Assembler
    grid: Grid
    standards: dict[tuple[int, int], Member] = field(default_factory=dict)  # by frame and row
    ledgers: dict[tuple[int, int], Member] = field(default_factory=dict)  # by row and lift

    def along(self, kind: Kind, label: str, row: int, lift: int, level: float) -> Member:
        """A level tube beside a row."""
        grid, offset = self.grid, self.grid.beside_row(row)
        ends = (grid.run.point(0, offset, level), grid.run.point(1, offset, level))
        return self.assembler.member(kind, label, *ends, lift, system=grid.run.point(0, grid.offsets[row], level))

    def across(self, kind: Kind, label: str, station: float, lift: int, level: float, **more: Any) -> Member:
        ends = (self.grid.run.point(station, 0, level), self.grid.run.point(station, 1, level))
        return self.assembler.member(kind, label, *ends, lift, **more)

    def fix_to_standard(self, tube: Member, frame: int, row: int, level: float) -> None:
        """`level` is that of the node."""
        node = self.grid.run.point(self.grid.stations[frame], self.grid.offsets[row], level)
        self.assembler.fix("right-angle", self.standards[frame, row], tube, self.grid.name(frame, row), node)
        tube.supports[tube.station(node)] = tube.lift

    def fix_to_ledger(self, type: str, transom: Member, station: float, row: int) -> None:
        """`station` is that of the node."""
        node = self.grid.run.point(station, self.grid.offsets[row], self.grid.ledger_levels[transom.lift])
        self.assembler.fix(type, self.ledgers[row, transom.lift], transom, self.grid.row_name(row), node)
        transom.supports[transom.station(node)] = transom.lift

    def transom_station(self, frame: int, lift: int) -> float:
        grid = self.grid
        set_in = lift == grid.top and len(grid.rows) > 2 and frame in (0, grid.frames[-1])
        return grid.beside_frame(frame, SET_IN if set_in else COUPLER_OFFSET)


def _erect_standard(framing: Framing, frame: int, row: int) -> None:
    assembler, grid, name = framing.assembler, framing.grid, framing.grid.name(frame, row)
    sole, plate = (assembler.catalogue.get(Part, code) for code in ("sole-board", "base-plate"))
    station, offset, bed = grid.stations[frame], grid.offsets[row], grid.ground(frame) + grid.footing
    level = bed + sole.thickness + plate.thickness
    ground, foot = grid.run.point(station, offset, 0), grid.run.point(station, offset, level)
    standard = assembler.member("standard", name, ground, foot, 0, spare=(END,), system=ground)
    standard.reach(level)
    standard.supports = {ledger: lift for lift, ledger in enumerate(grid.ledger_levels)}
    # Toeboards stand against it here.
    standard.no_joint = [(deck - 0.1, deck + 0.3) for deck in grid.run.levels]
    standard.neighbours = [
        framing.standards[at] for at in ((frame - 1, row), (frame, row - 1)) if at in framing.standards
    ]
    framing.standards[frame, row] = standard
    parts: tuple[tuple[Kind, Part, float], ...] = (("sole-board", sole, 0.0), ("base", plate, sole.thickness))
    for kind, part, underside in parts:
        start, end = (
            grid.run.point(station + side * part.length / 2, offset, bed + underside + part.thickness / 2)
            for side in (-1, 1)
        )
        node = foot if kind == "base" else None
        assembler.hang([standard], kind, name, part, (start, end), (part.width, part.thickness), 0, node=node)


def _erect_lift(framing: Framing, lift: int) -> None:
    grid, level = framing.grid, framing.grid.ledger_levels[lift]
    for row in grid.rows:
        ledger = framing.along("ledger", f"{grid.row_name(row)}/L{lift}", row, lift, level)
        ledger.neighbours = [framing.ledgers[at] for at in ((row - 1, lift), (row, lift - 1)) if at in framing.ledgers]
        framing.ledgers[row, lift] = ledger
        for frame in grid.frames:
            framing.fix_to_standard(ledger, frame, row, level)
    last: list[Member] = []
    for frame in grid.frames:
        station, system = framing.transom_station(frame, lift), grid.run.point(grid.stations[frame], 0, level)
        label = f"{frame + 1}/L{lift}"
        transom = framing.across(
            "transom", label, station, lift, level + COUPLER_OFFSET, system=system, neighbours=last
        )
        last = [transom]
        for row in grid.rows:
            # The inner standards stop under the top deck, too low to take its transoms.
            under_deck = lift == grid.top and row not in (0, grid.rows[-1])
            if under_deck or station != grid.beside_frame(frame):
                framing.fix_to_ledger("right-angle", transom, grid.stations[frame], row)
            else:
                framing.fix_to_standard(transom, frame, row, level)


def erect_framing(assembler: Assembler, grid: Grid) -> Framing:
    framing = Framing(assembler, grid)
    for frame, row in product(grid.frames, grid.rows):
        _erect_standard(framing, frame, row)
    for lift in range(grid.top + 1):
        _erect_lift(framing, lift)
    return framing
