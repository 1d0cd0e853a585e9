"""Netting or sheeting on the outer face and the ends, a panel to each bay and lift."""

from ...layout.elements import Sheet
from .edges import Edge, boundary
from .grid import FacadeGrid


def _faces_out(edge: Edge) -> bool:
    straight = edge.cell.straight
    return not (edge.side == "inner" or (edge.straight_end is not None and straight.end_walls[edge.straight_end]))


def add_cladding(grid: FacadeGrid) -> None:
    """It passes behind loading bays and stair towers, except at their decks, and leaves a bridge's opening clear."""
    if grid.facade.cladding == "none":
        return
    levels = (0.0, *grid.levels)
    ways_out = {(straight.host, tier.lift) for straight in grid.straights for tier in straight.tiers if 0 in tier.decks}

    def outline(lift: int) -> list[Edge]:
        cells = [cell for cell in grid.cells if cell.lifts[-1] >= lift]
        return list(filter(_faces_out, boundary((cell, cell.straight.tiers[0]) for cell in cells)))

    for lift in range(1, len(levels) + 1):
        panels = [(edge, levels[lift]) for edge in outline(lift) if lift > edge.cell.bridged]
        top = levels[lift - 1] + max(grid.facade.guardrails, default=0.0)
        panels += [(edge, top) for edge in outline(lift - 1) if edge.cell.lifts[-1] == lift - 1]
        for edge, top in panels:
            cell, bottom = edge.cell, max(levels[lift - 1], edge.cell.ground)
            if top - bottom < 0.1 or (edge.side == "outer" and (cell, lift - 1) in ways_out):
                continue
            place = cell.straight.label(cell.index) + ("" if edge.side == "outer" else f"-{edge.side}")
            sheet = Sheet(
                name=f"{place}/L{lift}",
                item=grid.facade.cladding,
                start=edge.start.name,
                end=edge.end.name,
                bottom=bottom,
                top=top,
                lift=min(lift, cell.lifts[-1]),
                run=cell.straight.run + 1,
            )
            grid.layout.sheets.append(sheet)
