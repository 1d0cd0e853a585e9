"""Guardrails, toeboards and brick guards along every open edge."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from ...catalogue import Part
from ...layout.elements import Guardrail, Sheet, Toeboard
from .edges import Edge, Side, at_openings, boundary, chains, following, is_by_the_wall
from .grid import Cell, FacadeGrid, Tier

START, END = 0, 1
# Keeps a brick guard or a gate clear of the couplers and rails at a standard.
_PANEL_MARGIN = 0.085


def edge_label(line: Sequence[Edge]) -> str:
    if along := [edge for edge in line if edge.row is not None]:
        first = min((edge for edge in along if edge.tier is along[0].tier), key=lambda edge: edge.cell.index)
        return f"{first.cell.straight.row_label(first.row or 0, first.cell.index)}/{first.tier.storey}"
    edge, straight = line[0], line[0].cell.straight
    is_extreme = (
        edge.straight_end is not None and not straight.prefix and not edge.cell.frames[edge.straight_end].shared
    )
    place = edge.side if is_extreme else f"{straight.label(edge.cell.index + (edge.side == 'end'))}-{edge.side}"
    return f"{place}/{edge.tier.storey}"


@dataclass
class Storey:
    grid: FacadeGrid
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
            self._add_guardrail(line)
        for line in chains(edges, _one_toeboard) if self.grid.facade.toeboard else ():
            first, reach = line[0], (self._toeboard_reach(line, START), self._toeboard_reach(line, END))
            self.grid.layout.toeboards.append(
                Toeboard(
                    name=edge_label(line),
                    start=first.start.name,
                    end=line[-1].end.name,
                    height=self.grid.facade.toeboard,
                    reach=reach,
                    jointed=first.row is not None,
                    **first.tier.keys,
                )
            )

    def _add_guardrail(self, line: Sequence[Edge]) -> None:
        grid, facade, first = self.grid, self.grid.facade, line[0]
        if not facade.guardrails:
            return
        # Spare length runs on only where that is away from every deck.
        turns = {"end": self._meeting(line, END), "start": self._meeting(line, START)}
        spare = tuple(end for end, turn in turns.items() if not first.cell.straight.host and (not turn or turn[1] > 0))
        keys = first.tier.keys | {
            "level": max(edge.tier.level for edge in line),
            "run": line[len(line) // 2].cell.straight.run + 1,
        }
        if not first.cell.straight.sizes.is_modular:
            keys |= {"spare": spare, "jointed": None if any(edge.row is not None for edge in line) else False}
        reach = (self._overhang(line, START), self._overhang(line, END))
        grid.layout.guardrails.append(
            Guardrail(
                name=edge_label(line),
                start=first.start.name,
                end=line[-1].end.name,
                heights=facade.guardrails,
                reach=reach,
                **keys,
            )
        )
        if facade.brick_guards and facade.toeboard < max(facade.guardrails) - 0.1:
            grid.layout.sheets += [self._brick_guard(edge, keys["run"]) for edge in line if edge.side != "inner"]

    def _brick_guard(self, edge: Edge, run: int) -> Sheet:
        grid, deck = self.grid, edge.tier.deck_level
        skew = any(abs(frame.cut.slope) > 0.2 for frame in edge.cell.frames)
        return Sheet(
            kind="brick-guard",
            name=f"{edge.cell.straight.label(edge.cell.index)}-{edge.side}/{edge.tier.storey}",
            item="brick-guard",
            start=edge.start.name,
            end=edge.end.name,
            bottom=deck + grid.facade.toeboard,
            top=deck + max(grid.facade.guardrails),
            side=grid.radius + grid.context.catalogue.get(Part, "brick-guard").thickness / 2,
            margin=2 * _PANEL_MARGIN if skew else _PANEL_MARGIN,
            lift=edge.tier.lift,
            run=run,
        )

    def _past_the_boards(self, edge: Edge, end: int) -> float:
        """How far past the standard at one end of an edge its boards go, under the toeboard."""
        sense = 1 if (end == END) == (edge.side == "outer") else -1
        frame, radius = edge.cell.frames[sense > 0], self.grid.radius
        drift = sense * frame.cut.slope * (-1 if edge.side == "outer" else 1)
        return radius * math.hypot(1, drift) + max(
            drift * radius, drift * (radius + self.grid.sizes.toeboard.thickness)
        )

    def _toeboard_reach(self, line: Sequence[Edge], end: int) -> float:
        """How far a toeboard runs past its last standard, so that it meets the next without overlapping."""
        meeting = self._meeting(line, end)
        for first, second in self.steps.items() if meeting is None else ():
            if (first, second)[1 - end] is line[-end]:
                meeting = ((first, second)[end], first.turn_to(second))
        if meeting is None:
            return self._overhang(line, end)
        (other, turn), radius, thickness = meeting, self.grid.radius, self.grid.sizes.toeboard.thickness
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


def _gate(grid: FacadeGrid, edge: Edge) -> Sheet:
    """A gate's width is its height."""
    gate, deck, straight = grid.context.catalogue.get(Part, "loading-gate"), edge.tier.deck_level, edge.cell.straight
    return Sheet(
        kind="gate",
        name=f"{straight.prefix.rstrip('-')}/{edge.tier.storey}",
        item=gate.code,
        start=edge.start.name,
        end=edge.end.name,
        bottom=deck,
        top=deck + gate.width,
        side=grid.radius + gate.thickness / 2,
        margin=_PANEL_MARGIN,
        lift=edge.tier.lift,
        run=straight.run + 1,
    )


def storeys(grid: FacadeGrid, closed: Collection[tuple[Cell, Side]]) -> Iterator[Storey]:
    """The decks of each level together, with their open edges other than those `closed` by a gate or a stair."""
    decked: dict[str, list[tuple[Cell, Tier]]] = defaultdict(list)
    for tier in grid.tiers:
        decked[tier.storey] += [(tier.straight.cells[index], tier) for index in sorted(tier.decks)]
    for outline in map(boundary, decked.values()):
        edges = [each for each in outline if (each.cell, each.side) not in closed]
        by_the_wall = [edge for edge in edges if is_by_the_wall(grid, edge)]
        exposed = at_openings(grid, by_the_wall, outline)
        guarded = set(by_the_wall) - exposed
        yield Storey(grid, [edge for edge in edges if edge not in guarded], outline, exposed)


def _in_line(first: Edge, second: Edge) -> bool:
    """Whether one loose rail can guard both. A system has one to each bay."""
    loose = not (first.cell.straight.sizes.is_modular or second.cell.straight.sizes.is_modular)
    return loose and abs(first.turn_to(second)) < 0.001 and not first.cell.frames[first.side == "outer"].mitre


def _one_toeboard(first: Edge, second: Edge) -> bool:
    return first.tier is second.tier and first.side == second.side and not first.cell.straight.sizes.is_modular


def guard_edges(storey: Storey, gates: Collection[tuple[Cell, Side]]) -> None:
    storey.grid.layout.sheets += [
        _gate(storey.grid, edge) for edge in storey.outline if (edge.cell, edge.side) in gates
    ]
    storey.guard(storey.in_the_open)
