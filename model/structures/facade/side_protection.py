"""Guardrails, toeboards and brick guards along every open edge."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import count, pairwise

from ...catalogue import Part
from ...systems.assembler import Assembler
from ...systems.erector import COUPLER_OFFSET, UP
from ...systems.member import END, START, Member
from .edges import Edge, Side, at_openings, boundary, chains, following, is_by_the_wall
from .framing import fix_to_post
from .grid import Cell, Grid, Post, Tier

# Keeps a brick guard or a gate clear of the couplers and rails at a standard.
_PANEL_MARGIN = 0.085


def free_levels(standards: Sequence[Member], levels: Sequence[float]) -> list[float]:
    """The levels, all raised together until none meets a coupler that is already on those standards."""
    rises = (step * COUPLER_OFFSET for step in count())
    rise = next(r for r in rises if all(each.is_free(level + r) for each in standards for level in levels))
    return [level + rise for level in levels]


def edge_label(line: Sequence[Edge]) -> str:
    if along := [edge for edge in line if edge.row is not None]:
        first = min((edge for edge in along if edge.tier is along[0].tier), key=lambda edge: edge.cell.index)
        return f"{first.cell.leg.row_label(first.row or 0, first.cell.index)}/{first.tier.storey}"
    edge, leg = line[0], line[0].cell.leg
    is_extreme = edge.leg_end is not None and not leg.prefix and not edge.cell.frames[edge.leg_end].shared
    place = edge.side if is_extreme else f"{leg.label(edge.cell.index + (edge.side == 'end'))}-{edge.side}"
    return f"{place}/{edge.tier.storey}"


def _posts(line: Sequence[Edge]) -> list[Post]:
    return [line[0].start, *(edge.end for edge in line)]


@dataclass
class Storey:
    assembler: Assembler
    grid: Grid
    edges: Sequence[Edge]  # those that need guarding
    outline: Sequence[Edge]  # all of them
    exposed: Collection[Edge]  # those that need it only because of an opening in the wall

    def __post_init__(self) -> None:
        self.after = following(self.edges)
        # A toeboard must also stop at the boards of a higher deck that has none.
        self.steps = {a: b for a, b in following(self.outline).items() if a.tier.level != b.tier.level}
        self.before = {other: edge for edge, other in self.after.items()}

    @property
    def in_the_open(self) -> list[Edge]:
        return [edge for edge in self.edges if edge not in self.exposed]

    @property
    def at_openings(self) -> list[Edge]:
        """These are guarded after the braces are chosen, so that listing an opening changes no bracing."""
        return [edge for edge in self.edges if edge in self.exposed]

    def _meeting(self, line: Sequence[Edge], end: int) -> tuple[Edge, float] | None:
        """The edge that a line meets at one of its ends, and the turn between them."""
        if end == END:
            return (other, line[-1].turn_to(other)) if (other := self.after.get(line[-1])) else None
        return (other, other.turn_to(line[0])) if (other := self.before.get(line[0])) else None

    def _overhang(self, line: Sequence[Edge], end: int) -> float:
        """How far past its last standard the end of a deck is guarded, across the inside boards."""
        edge = line[-end]
        crosses = edge.side == ("start", "end")[end] and edge.cell.index in edge.tier.inside
        meeting = self._meeting(line, end)
        is_last = meeting is None or meeting[0] in self.exposed
        return self.grid.radius + self.grid.inside_width if crosses and is_last and edge not in self.exposed else 0.0

    def guard(self, edges: Sequence[Edge]) -> None:
        # Long rails are at the height asked for, and the rails across the ends go over them.
        for line in sorted(chains(edges, _in_line), key=lambda line: all(edge.row is None for edge in line)):
            self.assembler.run = line[len(line) // 2].cell.leg.run
            self.fix_guardrails(line)
        for line in chains(edges, lambda a, b: a.tier is b.tier and a.side == b.side):
            self.assembler.run = line[0].cell.leg.run
            if self.grid.facade.toeboard:
                self.fix_toeboards(line)

    def fix_guardrails(self, line: Sequence[Edge]) -> None:
        grid, first, posts = self.grid, line[0], _posts(line)
        deck = max(grid.deck_level(edge.tier) for edge in line)
        wanted = [deck + height - grid.radius for height in sorted(grid.facade.guardrails)]
        # Spare length runs on only where that is away from every deck.
        turns = {end: self._meeting(line, end) for end in (END, START)}
        spare = tuple(end for end, turn in turns.items() if not first.cell.leg.host and (not turn or turn[1] > 0))
        jointed, rails = any(edge.row is not None for edge in line), list[Member]()
        for number, level in enumerate(free_levels([grid.standards[post] for post in posts], wanted), 1):
            ends = (first.point(station, COUPLER_OFFSET, level) for station in (0, 1))
            system = first.point(0, 0, level) if jointed else None
            rail = self.assembler.member(
                "guardrail",
                f"{edge_label(line)}/{number}",
                next(ends),
                next(ends),
                first.tier.lift,
                spare=spare,
                system=system,
            )
            rail.neighbours = rails[-1:]
            rails.append(rail)
            for post in posts:
                fix_to_post(self.assembler, grid, rail, post, level)
                rail.supports[first.station(post.at)] = rail.lift
            rail.reach(-self._overhang(line, START))
            rail.reach(first.station(posts[-1].at) + self._overhang(line, END))
        for edge in line if grid.facade.brick_guards and rails else ():
            if edge.side != "inner" and grid.facade.toeboard < max(grid.facade.guardrails) - 0.1:
                self._hang_brick_guard(edge, rails)

    def _hang_brick_guard(self, edge: Edge, rails: Sequence[Member]) -> None:
        guard, leg = self.assembler.catalogue.get(Part, "brick-guard"), edge.cell.leg
        bottom, top = self.grid.deck_level(edge.tier) + self.grid.facade.toeboard, rails[-1].origin[2]
        inboard, level = self.grid.radius + guard.thickness / 2, (bottom + top) / 2
        margin = _PANEL_MARGIN * (1 + any(abs(frame.cut.slope) > 0.2 for frame in edge.cell.frames))
        line = (edge.point(margin, inboard, level), edge.point(edge.length - margin, inboard, level))
        label = f"{leg.label(edge.cell.index)}-{edge.side}/{edge.tier.storey}"
        self.assembler.hang(
            rails, "brick-guard", label, guard, line, (top - bottom, guard.thickness), edge.tier.lift, UP
        )

    def _past_the_boards(self, edge: Edge, end: int) -> float:
        """How far past the standard at one end of an edge its boards go, under the toeboard."""
        sense = 1 if (end == END) == (edge.side == "outer") else -1
        frame, radius = edge.cell.frames[sense > 0], self.grid.radius
        drift = sense * frame.cut.slope * (-1 if edge.side == "outer" else 1)
        return radius * math.hypot(1, drift) + max(drift * radius, drift * (radius + self.grid.toeboard.thickness))

    def _toeboard_reach(self, line: Sequence[Edge], end: int) -> float:
        """How far a toeboard runs past its last standard, so that it meets the next without overlapping."""
        meeting = self._meeting(line, end)
        for first, second in self.steps.items() if meeting is None else ():
            if (first, second)[1 - end] is line[-end]:
                meeting = ((first, second)[end], first.turn_to(second))
        if meeting is None:
            return self._overhang(line, end)
        (other, turn), radius, thickness = meeting, self.grid.radius, self.grid.toeboard.thickness
        rise = round(line[0].tier.level - other.tier.level, 3)
        runs_on = rise > 0 or (rise == 0 and line[0].row is not None and (other.row is None or end == END))
        if abs(turn) < 0.001:
            higher, its_end = (line[-end], end) if runs_on else (other, 1 - end)
            return self._past_the_boards(higher, its_end) * (1 if runs_on else -1)
        if abs(turn) < math.radians(60) and rise < 0 and line[0].row is None:
            # Along a skew frame, it stops at the ends of the higher boards.
            inboard = radius + thickness * (turn > 0)
            return -(radius + inboard * math.sin(turn)) / math.cos(turn)
        if turn < 0:
            return radius * math.tan(-turn / 2)
        if turn > math.radians(91):
            return -(radius + thickness) * math.tan(turn / 2)
        runs_on |= rise == 0 and line[0].row is None and other.row is None and end == END
        return -radius * math.tan(turn / 2) - (0 if runs_on else thickness * math.sin(turn))

    def fix_toeboards(self, line: Sequence[Edge]) -> None:
        """Toeboards butt where the boards do, and are clipped to the standards and to the transoms at their ends."""
        grid, first, tier, leg = self.grid, line[0], line[0].tier, line[0].cell.leg
        size, posts = (grid.facade.toeboard, grid.toeboard.thickness), _posts(line)
        inboard, level = grid.radius + size[1] / 2, grid.deck_level(tier) + size[0] / 2
        length = first.station(posts[-1].at)
        butts = {first.station(leg.point(butt, 0, 0)): butt for butt in tier.butts if first.row is not None}
        between = sorted(station for station in butts if 0 < station < length)
        cuts = [-self._toeboard_reach(line, START), *between, length + self._toeboard_reach(line, END)]
        for number, (start, end) in enumerate(pairwise(cuts), 1):
            label = edge_label(line) + ("" if first.row is None else f"/{number}")
            ends = (first.point(start, inboard, level), first.point(end, inboard, level))
            toeboard = self.assembler.place("toeboard", label, grid.toeboard, ends, size, tier.lift, UP)
            for post in posts:
                if start - 0.2 < first.station(post.at) < end + 0.2:
                    self.assembler.fix(
                        "toeboard-clip", grid.standards[post], toeboard, post.name, (*post.at, tier.level)
                    )
            for name, butt, sense in (("start", start, 1), ("end", end, -1)):
                if butt in between and first.row is not None:
                    offset = leg.inboard(first.row, inboard)
                    under = butts[butt] + sense * (0.075 if first.side == "outer" else -0.075)
                    cut, transom = min(tier.bearers, key=lambda bearer: abs(bearer[0].at(offset) - under))
                    self.assembler.fix("toeboard-clip", transom, toeboard, name, leg.on(cut, offset, tier.level))


def _hang_gate(assembler: Assembler, grid: Grid, edge: Edge) -> None:
    gate, deck = assembler.catalogue.get(Part, "loading-gate"), grid.deck_level(edge.tier)
    standards = [grid.standards[post] for post in (edge.start, edge.end)]
    for standard in standards:
        standard.reach(deck + gate.width)
    inboard, level = grid.radius + gate.thickness / 2, deck + gate.width / 2
    line = (edge.point(_PANEL_MARGIN, inboard, level), edge.point(edge.length - _PANEL_MARGIN, inboard, level))
    label = f"{edge.cell.leg.prefix.rstrip('-')}/{edge.tier.storey}"
    assembler.hang(standards, "gate", label, gate, line, (gate.width, gate.thickness), edge.tier.lift, UP)


def storeys(assembler: Assembler, grid: Grid, closed: Collection[tuple[Cell, Side]]) -> Iterator[Storey]:
    """The decks of each level together, with their open edges other than those `closed` by a gate or a stair."""
    decked: dict[str, list[tuple[Cell, Tier]]] = defaultdict(list)
    for tier in grid.tiers:
        decked[tier.storey] += [(tier.leg.cells[index], tier) for index in sorted(tier.decks)]
    for outline in map(boundary, decked.values()):
        edges = [each for each in outline if (each.cell, each.side) not in closed]
        by_the_wall = [edge for edge in edges if is_by_the_wall(grid, edge)]
        exposed = at_openings(grid, by_the_wall, outline)
        guarded = set(by_the_wall) - exposed
        yield Storey(assembler, grid, [edge for edge in edges if edge not in guarded], outline, exposed)


def _in_line(first: Edge, second: Edge) -> bool:
    return abs(first.turn_to(second)) < 0.001 and not first.cell.frames[first.side == "outer"].mitre


def guard_edges(storey: Storey, gates: Collection[tuple[Cell, Side]]) -> None:
    for edge in (edge for edge in storey.outline if (edge.cell, edge.side) in gates):
        storey.assembler.run = edge.cell.leg.run
        _hang_gate(storey.assembler, storey.grid, edge)
    storey.guard(storey.in_the_open)
