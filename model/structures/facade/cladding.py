"""Netting or sheeting on the outer face and the ends, a panel to each bay and lift."""

from ...catalogue import Part
from ...systems.assembler import Assembler
from ...systems.erector import UP
from .edges import Edge, boundary
from .grid import Grid

# Clear of the braces.
STAND_OFF = 0.09


def _faces_out(edge: Edge) -> bool:
    leg = edge.cell.leg
    return not (edge.side == "inner" or (edge.leg_end is not None and leg.end_walls[edge.leg_end]))


def hang_cladding(assembler: Assembler, grid: Grid) -> None:
    """It passes behind loading bays and stair towers, except at their decks, and leaves a bridge's opening clear."""
    if grid.facade.cladding == "none":
        return
    item, levels = assembler.catalogue.get(Part, grid.facade.cladding), (0.0, *grid.levels)
    ways_out = {(leg.host, tier.lift) for leg in grid.legs for tier in leg.tiers if 0 in tier.decks}

    def outline(lift: int) -> list[Edge]:
        cells = [cell for cell in grid.cells if cell.lifts[-1] >= lift]
        return list(filter(_faces_out, boundary((cell, cell.leg.tiers[0]) for cell in cells)))

    for lift in range(1, len(levels) + 1):
        panels = [(edge, levels[lift]) for edge in outline(lift) if lift > edge.cell.bridged]
        top = levels[lift - 1] + max(grid.facade.guardrails, default=0.0)
        panels += [(edge, top) for edge in outline(lift - 1) if edge.cell.lifts[-1] == lift - 1]
        for edge, top in panels:
            cell, bottom = edge.cell, max(levels[lift - 1], edge.cell.ground)
            if top - bottom < 0.1 or (edge.side == "outer" and (cell, lift - 1) in ways_out):
                continue
            assembler.run, level = cell.leg.run, (bottom + top) / 2
            line = (edge.point(0, -STAND_OFF, level), edge.point(edge.length, -STAND_OFF, level))
            place = cell.leg.label(cell.index) + ("" if edge.side == "outer" else f"-{edge.side}")
            standards = [grid.standards[post] for post in (edge.start, edge.end)]
            size = (top - bottom, item.thickness)
            assembler.hang(standards, "cladding", f"{place}/L{lift}", item, line, size, min(lift, cell.lifts[-1]), UP)
