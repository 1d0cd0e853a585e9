"""The keys of a custom structure: a layout, written out."""

import math
from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from ...briefs import Slab, TowerBrief
from ...keys import HIGHEST, Count, Name, Number, Numeric, PlacedStructure, PlanPoint, Table, key, tagged_in_any_case
from ...layout.axes import Axes, direction
from ...layout.elements import (
    Deck,
    Details,
    Doubling,
    Guardrail,
    Height,
    Load,
    Member,
    PlanBrace,
    Sheet,
    Stair,
    Standard,
    Support,
    Toeboard,
)
from ...layout.places import MEETS
from ..common_keys import LOADED_LIFTS, TIE_CAPACITY, TIE_SHEAR_CAPACITY, TRANSOM_SPACING, USED_TUBE
from ..facade.additions import WallOpening

# A fork that is turned by less than this, in degrees, is along its axis.
_TURNED = 0.1
# By which ground that is drawn may be higher than the bases, as where they stand in a trench.
_ABOVE_THE_BASES = 0.25
_Distance = Annotated[float, Field(ge=-20000, le=20000), Numeric]
_GridLine = tuple[Annotated[str, Field(max_length=20)], _Distance]


class WallLine(Table):
    start: PlanPoint = key(..., "From", "The scaffold is on its right.", "m")
    end: PlanPoint = key(..., "To", "Its other end.", "m")
    height: Number | None = key(None, "Height", "Left out, it is as high as the scaffold.", "m", gt=0, le=HIGHEST)
    solidity: Number | None = key(None, "Solidity", "1 has no openings. Left out, it gives no shelter.", ge=0, le=1)
    openings: tuple[WallOpening, ...] = key((), "Openings", "Measured along it.")

    @model_validator(mode="after")
    def _has_a_length(self) -> Self:
        if not 0.1 <= math.dist(self.start, self.end) <= 2000:
            raise ValueError("must be from 0.1 m to 2000 m long; give its ends in metres")
        return self


class GridLines(Table):
    """A straight length of the structure, for its drawings."""

    origin: PlanPoint = key((0.0, 0.0), "Origin", "From which its lines are measured.", "m")
    direction: Number = key(0.0, "Direction", "Anticlockwise from x.", "°", ge=-720, le=720)
    frames: tuple[_GridLine, ...] = key(..., "Frames", "Pairs of a label and a distance along.", min_length=2)
    rows: tuple[_GridLine, ...] = key(..., "Rows", "Pairs of a label and a distance to the right.", min_length=2)
    levels: tuple[Height, ...] = key(..., "Levels", "Of the lifts, from lift 1.", "m", min_length=1)
    wall: Count | None = key(None, "Wall", "The one that it follows, counted from 1.", ge=1)
    ground: tuple[tuple[_Distance, Height], ...] = key((), "Ground", "Pairs of a distance along and a level.", "m")

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        for name, lines in (("frames", self.frames), ("rows", self.rows)):
            if any(second[1] <= first[1] for first, second in pairwise(lines)):
                raise ValueError(f"the distances in '{name}' must rise; give them in order")
        return self


def _lowest_ground(run: GridLines) -> float:
    return min((level for _, level in run.ground), default=0.0)


class Custom(PlacedStructure):
    name: Name = key("Custom", "Name", "Starts the id of each of its components.")
    load_class: Count = key(3, "Load class", "Of each deck that gives none (EN 12811-1 Table 3).", ge=1, le=6)
    loaded_lifts: Count = LOADED_LIFTS
    used_tube: bool = USED_TUBE
    board: str = key("timber-38", "Board", "Of loose boards: its code in the catalogue.")
    transom_spacing: Number | None = TRANSOM_SPACING
    tie_capacity: Number = TIE_CAPACITY
    tie_shear_capacity: Number | None = TIE_SHEAR_CAPACITY
    standards: tuple[Standard, ...] = key(..., "Standards", "Their names and places.", min_length=1)
    walls: tuple[WallLine, ...] = key((), "Walls", "They take ties, guard decks and give shelter.")
    supports: Annotated[tuple[Support, ...], tagged_in_any_case("type")] = key(
        (), "Supports", "Bases, ties and forkheads."
    )
    members: tuple[Member, ...] = key((), "Members", "Ledgers, transoms, braces and beams, by their centre lines.")
    plan_braces: tuple[PlanBrace, ...] = key((), "Plan braces", "Level diagonals that find their own places.")
    doubled: tuple[Doubling, ...] = key((), "Doubled standards", "In loose tube.")
    decks: tuple[Deck, ...] = key((), "Decks", "Boards, their transoms and a ladder are worked out.")
    guardrails: tuple[Guardrail, ...] = key((), "Guardrails", "Those that are not to be worked out.")
    toeboards: tuple[Toeboard, ...] = key((), "Toeboards", "Those that are not to be worked out.")
    stairs: tuple[Stair, ...] = key((), "Stairs", "One for each flight.")
    sheets: tuple[Sheet, ...] = key((), "Sheets", "Cladding, brick guards and gates.")
    loads: tuple[Load, ...] = key((), "Loads", "In addition to those of the standards.")
    runs: tuple[GridLines, ...] = key((), "Runs", "Grid lines for the drawings. Left out, they are worked out.")
    details: Details = key(Details(), "Details", "How loose tube and boards are finished.")
    concrete: Slab | None = key(None, "Concrete", "It makes the structure falsework, under EN 12812.")
    load_bearing: TowerBrief | None = key(None, "Load-bearing tower", "It makes the structure one, under EN 12813.")

    @property
    def is_shoring(self) -> bool:
        return bool(self.concrete or self.load_bearing)

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if self.concrete and self.load_bearing:
            raise ValueError("'concrete' and 'load_bearing' each say what it carries; keep one")
        if self.concrete and not self.concrete.outline:
            raise ValueError("'concrete' needs an 'outline'; give its corners")
        shoring, heads = self.concrete or self.load_bearing, any(each.type == "forkhead" for each in self.supports)
        if bool(shoring) != heads:
            raise ValueError("forkheads carry 'concrete' or the loads of 'load_bearing'; give both or neither")
        if shoring and self.decks:
            raise ValueError("shoring has no 'decks'; make them a structure of their own")
        if any((run.wall or 0) > len(self.walls) for run in self.runs):
            raise ValueError(f"one of 'runs' follows a wall that is not among the {len(self.walls)} 'walls'")
        # Edits stand their tubes on that ground.
        highest = max((each.level for each in self.supports if each.type == "base"), default=math.inf)
        if any(_lowest_ground(run) > highest + _ABOVE_THE_BASES for run in self.runs):
            raise ValueError("the 'ground' of one of 'runs', which is 0 if left out, is above every base; correct it")
        if any(deck.landing and deck.load_class for deck in self.decks):
            raise ValueError("a deck that is a 'landing' is not checked for its 'load_class'; keep one")
        return self

    @model_validator(mode="after")
    def _forkheads_suit_the_analysis(self) -> Self:
        """Shoring is loaded along its forks and across them."""
        heads = [each for each in self.supports if each.type == "forkhead"]
        if self.concrete and any(abs(math.remainder(each.direction, 360)) > _TURNED for each in heads):
            raise ValueError("the primaries lie along x in the forkheads; leave out the 'direction' of each")
        places = {standard.name: standard.at for standard in self.standards}
        names = [name for each in heads for name in each.standards]
        if not self.load_bearing or not places.keys() >= set(names):
            return self
        if len(names) != 4 or len({(round(each.level, 2), each.direction) for each in heads}) > 1:
            raise ValueError("a load-bearing tower is rated with four forkheads; give them one 'level' and 'direction'")
        fork = Axes((0.0, 0.0), direction(heads[0].direction))
        for measure in (fork.station, fork.offset):
            first, second, third, fourth = sorted(measure(places[name]) for name in names)
            if max(second - first, fourth - third) > MEETS:
                raise ValueError(
                    "a load-bearing tower is rated along its sides; put its forkheads at the corners of a rectangle, "
                    "with their 'direction' along one side"
                )
        return self
