"""The gear list as a yard would pick it: under its own codes and names, against what it holds."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from .gear import GearLine
from .lengths import ROUNDING
from .yard import StockItem, Yard, named_with_length

NO_YARD = Yard(prices_only=True)


@dataclass(frozen=True)
class Pick:
    line: GearLine
    code: str
    name: str  # with its length
    spares: int
    listed: bool  # whether the yard has a row for it
    held: float | None  # what the yard has for this line; None if it has not counted

    @property
    def to_send(self) -> float:
        return self.line.quantity + self.spares

    @property
    def short(self) -> float | None:
        return None if self.held is None else max(round(self.to_send - self.held, 3), 0)


def _rows_that_serve(line: GearLine, yard: Yard) -> list[StockItem]:
    """A row of about the right length gives a price, but one that is too short cannot be sent."""
    rows = [row for row in yard.rows_for(line) if not row.length or row.length >= (line.length or 0) - ROUNDING]
    return [row for row in rows if abs((row.length or 0) - (rows[0].length or 0)) <= ROUNDING]


def _is_counted_alike(row: StockItem, line: GearLine) -> bool:
    """Rolls are not square metres, and a count of tubes of any length says nothing of one length."""
    if line.unit == "each":
        return row.length is not None or line.length is None
    units = {rate.basis.unit or line.unit for rate in (row.sale, row.hire) if rate}
    return units == {line.unit}


def picking_list(lines: Iterable[GearLine], yard: Yard = NO_YARD, spares: float = 0.0) -> tuple[Pick, ...]:
    picks: list[Pick] = []
    taken: dict[tuple[StockItem, ...], float] = defaultdict(float)  # two lines may draw on the same rows
    for line in lines:
        rows, extra = tuple(_rows_that_serve(line, yard)), line.spares(spares)
        held = None if rows or yard.prices_only else 0
        if rows and all(row.quantity is not None and _is_counted_alike(row, line) for row in rows):
            held = max(math.fsum(row.quantity or 0 for row in rows) - taken[rows], 0)
            held = int(held) if held % 1 == 0 else held
            taken[rows] += line.quantity + extra
        code, name = (rows[0].code, rows[0].name) if rows else ("", "")
        name = named_with_length(name or line.item.name, line.length, yard.units, line.item)
        picks.append(Pick(line, code or line.item.code, name, extra, bool(rows), held))
    return tuple(picks)


def wrong_lengths(picks: Iterable[Pick], yard: Yard) -> list[Pick]:
    """Those of which the yard has other lengths only, so that laying the job out from the yard would help."""
    return [
        pick
        for pick in picks
        if pick.line.item.stock and not any(row.quantity != 0 for row in _rows_that_serve(pick.line, yard))
        if any(row.quantity != 0 for row in yard.rows_of(pick.line.item))
    ]
