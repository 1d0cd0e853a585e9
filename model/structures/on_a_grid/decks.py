"""The top deck and the landings: boards, transoms, trapdoors, ladders and side protection."""

import math
from bisect import bisect_left
from collections import Counter
from itertools import pairwise

from ...catalogue import Part
from ...layout.sizing import Platform
from ...systems.erector import COUPLER_OFFSET, UP, toward
from ...systems.member import Member
from ...systems.stock import stock_length
from ..facade.boarding import OVERHANG, butt_joints, filled
from .framing import Framing
from .keys import OnAGrid
from .setting_out import Deck, Grid

GUARDRAILS = (0.5, 1.0)
DOOR_OVERHANG = 0.055
# From the end of its bay: off centre, so that a plan brace can pass it.
DOOR_SET_BACK = 0.35
LADDER_RISE_TO_RUN = 4.0
LADDER_PROJECTION = (0.9, 1.2)
_OFF_THE_TRANSOM = 0.041


def _door_lane(grid: Grid, deck: Deck) -> int:
    """The first of the trapdoor's two lanes. The lifts take the two sides in turn, so no ladder stands on one."""
    landing, lanes = grid.lanes(Deck(deck.lift, 1, 1, False)), grid.lanes(deck)
    first = int(len(landing) > 4) if deck.lift % 2 else len(landing) - 2 - (len(landing) > 5)
    return max(bisect_left(lanes, landing[first] + 0.1) - 1, 0)


def _lay_transom(framing: Framing, deck: Deck, label: str, station: float, rows: range) -> Member:
    grid, level = framing.grid, framing.grid.ledger_levels[deck.lift]
    system = grid.run.point(station, 0, level)
    transom = framing.across(
        "transom", f"{label}/L{deck.lift}", station, deck.lift, level + COUPLER_OFFSET, system=system
    )
    for row in rows:
        framing.fix_to_ledger("putlog", transom, station, row)
    # It runs out under the edge boards.
    for row in (rows[0], rows[-1]):
        transom.reach(grid.offsets[row], 0.03)
    return transom


def _stand_ladder(framing: Framing, deck: Deck, station: float, offset: float, rest: Member) -> None:
    grid, ladder = framing.grid, framing.assembler.catalogue.get(Part, "ladder")
    floor, level = (grid.run.ground_at(station - 0.5), *grid.run.levels)[deck.lift - 1 : deck.lift + 1]
    # Clear of the guardrails.
    offset = min(max(offset, grid.beside_row(0, 0.27)), grid.beside_row(1, 0.27))
    foot = grid.run.point(station - (level - floor) / LADDER_RISE_TO_RUN, offset, floor)
    head = grid.run.point(station, offset, level)
    least, most = (math.dist(foot, head) + projection for projection in LADDER_PROJECTION)
    line = (foot, toward(foot, head, min(stock_length(ladder, least), most)))
    framing.assembler.hang([rest], "ladder", f"L{deck.lift}", ladder, line, (ladder.width, ladder.thickness), deck.lift)


def ladder_foot(grid: Grid) -> float:
    """The least station that the lowest ladder can stand at."""
    return grid.stations[1] - DOOR_SET_BACK - DOOR_OVERHANG - _OFF_THE_TRANSOM - grid.run.levels[0] / LADDER_RISE_TO_RUN


def _lay_boards(framing: Framing, deck: Deck, parameters: OnAGrid) -> None:
    assembler, grid, board, lift = framing.assembler, framing.grid, framing.grid.board, deck.lift
    door, frames = assembler.catalogue.get(Part, "trapdoor"), grid.stations[: deck.frame + 1]
    fixed = [framing.transom_station(frame, lift) for frame in range(deck.frame + 1)]
    ends = (fixed[0] - OVERHANG, fixed[-1] + OVERHANG)
    opening = (frames[1] - DOOR_SET_BACK - door.length, frames[1] - DOOR_SET_BACK)
    loaded = parameters.load_class if deck.working else None
    width = max(second - first for first, second in pairwise(grid.offsets[: deck.row + 1]))
    span = Platform(assembler.tube_item, loaded, width).transom_spacing(board, parameters.transom_spacing)
    joints = butt_joints(board, ends, frames, [(opening[0] - 0.5, opening[1] + 0.5)], span)
    needed = [joint + side * OVERHANG for joint in joints for side in (-1, 1)]
    needed += [opening[0] - OVERHANG, opening[1] + OVERHANG]
    under_door = (opening[0] + DOOR_OVERHANG, opening[1] - DOOR_OVERHANG)
    # Nothing may cross the opening, so the door's own transoms carry the boards beside it.
    stations = [*needed, *under_door]
    stations += [each for each in filled([*fixed, *stations], span) if not opening[0] < each < opening[1]]
    in_bay: Counter[int] = Counter()
    transoms = {}
    for station in sorted(stations):
        bay = bisect_left(frames, station)
        in_bay[bay] += 1
        transoms[station] = _lay_transom(framing, deck, f"{bay}.{in_bay[bay]}", station, range(deck.row + 1))

    lanes, first = grid.lanes(deck), _door_lane(grid, deck)
    level = grid.run.levels[lift - 1] - board.thickness / 2
    for lane, offset in enumerate(lanes):
        cuts = sorted([*ends, *joints, *(opening if lane in (first, first + 1) else ())])
        for number, (start, end) in enumerate((piece for piece in pairwise(cuts) if piece != opening), 1):
            line = (grid.run.point(start, offset, level), grid.run.point(end, offset, level))
            size = (board.width, board.thickness)
            assembler.place("board", f"L{lift}/{lane + 1}/{number}", board, line, size, lift, load_class=loaded)
    offset, width = (lanes[first] + lanes[first + 1]) / 2, lanes[first + 1] - lanes[first] + board.width
    line = (grid.run.point(opening[0], offset, level), grid.run.point(opening[1], offset, level))
    assembler.place("trapdoor", f"L{lift}", door, line, (width, board.thickness), lift, load_class=loaded)
    _stand_ladder(framing, deck, under_door[1] - _OFF_THE_TRANSOM, offset, transoms[under_door[1]])


def _fix_guardrails(framing: Framing, deck: Deck) -> None:
    grid, lift = framing.grid, deck.lift
    below: dict[str, Member] = {}
    for number, height in enumerate(GUARDRAILS, 1):
        level = grid.run.levels[lift - 1] + height - grid.radius
        # An end rail crosses over the long ones.
        crossing = level + COUPLER_OFFSET
        rails = {}
        for row in (0, deck.row):
            name = grid.row_name(row)
            rails[name] = framing.along("guardrail", f"{name}/L{lift}/{number}", row, lift, level)
            for frame in range(deck.frame + 1):
                framing.fix_to_standard(rails[name], frame, row, level)
        for name, frame in (("start", 0), ("end", deck.frame)):
            label, system = f"{name}/L{lift}/{number}", grid.run.point(grid.stations[frame], 0, crossing)
            rails[name] = framing.across("guardrail", label, grid.beside_frame(frame), lift, crossing, system=system)
            for row in range(deck.row + 1):
                framing.fix_to_standard(rails[name], frame, row, crossing)
        for name, rail in below.items():
            rails[name].neighbours.append(rail)
        below = rails


def _fix_toeboards(framing: Framing, deck: Deck) -> None:
    """One to each bay, clipped to the standards at which it butts."""
    assembler, grid, board, lift = framing.assembler, framing.grid, framing.grid.board, deck.lift
    level, inset = grid.run.levels[lift - 1] + board.width / 2, grid.radius + board.thickness / 2

    def fix(label: str, places: list[tuple[float, float]], standards: list[tuple[int, int]]) -> None:
        start, end = (grid.run.point(*place, level) for place in places)
        toeboard = assembler.place("toeboard", label, board, (start, end), (board.width, board.thickness), lift, UP)
        for (frame, row), grip in zip(standards, (toward(start, end, 0.01), toward(end, start, 0.01)), strict=True):
            node, standard = (
                grid.run.point(grid.stations[frame], grid.offsets[row], level),
                framing.standards[frame, row],
            )
            standard.reach(level, board.width / 2)
            assembler.fix("toeboard-clip", standard, toeboard, grid.name(frame, row), node, (node, grip))

    for row in (0, deck.row):
        for bay in range(deck.frame):
            places = [(grid.stations[frame], grid.beside_row(row, inset)) for frame in (bay, bay + 1)]
            fix(f"{grid.row_name(row)}/L{lift}/{bay + 1}", places, [(bay, row), (bay + 1, row)])
    clear = grid.radius + board.thickness
    cuts = [grid.beside_row(0, clear), *grid.offsets[1 : deck.row], grid.beside_row(deck.row, clear)]
    for name, frame in (("start", 0), ("end", deck.frame)):
        for bay in range(deck.row):
            places = [(grid.beside_frame(frame, inset), offset) for offset in cuts[bay : bay + 2]]
            fix(f"{name}/L{lift}/{bay + 1}", places, [(frame, bay), (frame, bay + 1)])


def lay_decks(framing: Framing, parameters: OnAGrid) -> None:
    for deck in framing.grid.decks:
        _lay_boards(framing, deck, parameters)
        _fix_guardrails(framing, deck)
        _fix_toeboards(framing, deck)
