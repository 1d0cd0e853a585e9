"""The keys of a façade."""

import math
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ...keys import (
    HIGHEST,
    TUBE_AND_COUPLER,
    Count,
    Distance,
    Level,
    LowerCase,
    Name,
    Number,
    Numeric,
    Ordinal,
    PlanPoint,
    StructureKeys,
    key,
)
from ...rule_set import RuleSet
from ..common_keys import LOADED_LIFTS, TIE_CAPACITY, TIE_SHEAR_CAPACITY, TRANSOM_SPACING, USED_TUBE
from .additions import Bridge, Buttress, LoadingBay, StairTower, WallOpening

LEAST_LIFT = 0.5
MOST_LIFTS = 60
MOST_BOARDS = 12
LiftHeight = Annotated[float, Field(ge=LEAST_LIFT, le=4.0), Numeric]
BayLength = Annotated[float, Field(ge=0.3, le=4.0), Numeric]
RailHeight = Annotated[float, Field(ge=0.3, le=1.6), Numeric]
# A higher scaffold is tied at every lift, unless it is asked to be otherwise.
_TALL_BRACED, _TALL_MODULAR, _TALL_UNBRACED = 17.0, 13.0, 8.5


class Facade(StructureKeys):
    name: Name = key("Facade", "Name", "Starts the id of each of its components.")
    wall: tuple[PlanPoint, ...] = key(
        ...,
        "Wall line",
        "The wall in plan, with the scaffold on its right. End at the first point to close it.",
        "m",
        min_length=2,
    )
    solidity: Number | None = key(
        None, "Wall solidity", "1 has no openings. Left out, the wall gives no shelter.", ge=0, le=1
    )
    wall_height: Number | None = key(
        None,
        "Wall height",
        "No tie and no shelter above it. Left out, it is as high as the scaffold.",
        "m",
        gt=0,
        le=HIGHEST,
    )
    run_wall_heights: tuple[Annotated[Level, Field(gt=0)], ...] = key(
        (), "Wall height of each run", "In place of one height for the whole wall.", "m"
    )
    openings: tuple[WallOpening, ...] = key((), "Openings in the wall", "A tie that meets one moves aside.")
    ground: tuple[tuple[Distance, Level], ...] = key(
        (), "Ground profile", "Pairs of a distance along the wall and a level. Lifts are measured from level 0.", "m"
    )
    base_jacks: bool | None = key(None, "Base jacks", "In place of base plates. Left out, a ground profile has them.")
    wall_gap: Number = key(0.2, "Gap to the wall", "From the wall to the edge of the deck.", "m", ge=0.15, le=1.5)
    max_bay: Number | None = key(
        None,
        "Longest bay",
        "Each run is divided into equal bays no longer than this. Left out, it suits the load class and the deck.",
        "m",
        ge=0.6,
        le=4.0,
    )
    bays: tuple[tuple[BayLength, ...], ...] = key(
        (), "Bay lengths", "A list for each run, corner bays included. What is left over is divided equally.", "m"
    )
    lifts: tuple[LiftHeight, ...] = key(
        ..., "Lift heights", "From the ground up, deck to deck.", "m", min_length=1, max_length=MOST_LIFTS
    )
    decked: tuple[Count, ...] | None = key(None, "Decked lifts", "Counted from 1. Left out, all are decked.")
    run_lifts: tuple[Ordinal, ...] = key((), "Lifts of each run", "How many each has. Left out, each has them all.")
    undecked: tuple[tuple[Ordinal, Ordinal], ...] = key(
        (), "Undecked bays", "Pairs of a bay and a lift with no boards."
    )
    pavement_lift: bool = key(False, "Pavement lift", "No ledger braces or foot transoms bar the way under lift 1.")
    boards: Count = key(5, "Boards wide", "Boards of 225 mm between the standards.", ge=1, le=MOST_BOARDS)
    inside_boards: Count = key(0, "Inside boards", "Between the inner standards and the wall.", ge=0, le=3)
    brackets: bool | None = key(
        None, "Cantilever brackets", "Struts and a runner under the inside boards. Left out, three boards have them."
    )
    board: str = key("timber-38", "Board", "Its code in the catalogue.")
    board_gap: Number = key(0.0, "Gap between boards", "Side by side.", "m", ge=0, le=0.2)
    transom_spacing: Number | None = TRANSOM_SPACING
    load_class: Count = key(3, "Load class", "EN 12811-1 Table 3. Class 3 is general purpose.", ge=1, le=6)
    loaded_lifts: Count = LOADED_LIFTS
    used_tube: bool = USED_TUBE
    doubled_lifts: Count = key(0, "Doubled standards up to lift", "A second standard beside each.", ge=0, le=60)
    ledger_bracing: bool | None = key(
        None,
        "Ledger bracing",
        "Diagonals across alternate frames of tube and coupler. Left out, only where the rule set accepts them.",
    )
    brace_every: Count | None = key(
        None, "A façade brace every … bays", "Left out, there are enough for the wind.", ge=1, le=20
    )
    braced_bays: tuple[Ordinal, ...] | None = key(
        None, "Braced bays", "Those with façade braces. Left out, there are enough for the wind."
    )
    plan_braced_bays: tuple[Ordinal, ...] | None = key(
        None, "Plan-braced bays", "Those with a level diagonal at each lift. Left out, the wind decides."
    )
    # `with_usual_choices` fills in these two.
    tie_every_bays: Count = key(
        None, "Ties every … bays", "The ends are tied too. 0 means no ties. Left out, 1 or 2.", ge=0, le=100
    )
    tie_every_lifts: Count = key(
        None, "Ties every … lifts", "The top lift is tied too. 0 means no ties. Left out, 1 or 2.", ge=0, le=100
    )
    staggered_ties: bool = key(False, "Staggered ties", "Every other line of ties is moved along by half a space.")
    tie_capacity: Number = TIE_CAPACITY
    tie_shear_capacity: Number | None = TIE_SHEAR_CAPACITY
    guardrails: tuple[RailHeight, ...] = key(
        (0.5, 1.0), "Guardrail heights", "Of their top edges above the deck.", "m", max_length=6
    )
    toeboard: Number = key(0.225, "Toeboard height", "Of its top edge above the deck. 0 means none.", "m", ge=0, le=0.3)
    brick_guards: bool = key(False, "Brick guards", "Mesh from the toeboard to the top guardrail.")
    cladding: Annotated[Literal["none", "netting", "sheeting"], LowerCase] = key(
        "none", "Cladding", "On the outer face and the ends."
    )
    ladder_bays: tuple[Ordinal, ...] | None = key(
        None, "Ladder bays", "Flights use each and its neighbour in turn. Left out, each deck gets one way up."
    )
    stair_towers: tuple[StairTower, ...] = key((), "Stair towers", "Each stands out from a bay, up to its top deck.")
    loading_bays: tuple[LoadingBay, ...] = key((), "Loading bays", "Each stands out from a bay, with a gate.")
    bridges: tuple[Bridge, ...] = key((), "Bridges", "Lattice beams over an entrance.")
    buttresses: tuple[Buttress, ...] = key((), "Buttresses", "Braced frames that stand out from the façade.")
    rakers: tuple[Buttress, ...] = key((), "Rakers", "Single raking tubes, each with a foot tie.")

    def with_usual_choices(self, rules: RuleSet) -> Self:
        given = {name: value for name, value in self if name in self.model_fields_set and value is not None}
        modular = self.system != TUBE_AND_COUPLER
        braced = given.get("ledger_bracing", rules.braces_may_block_the_way and not modular)
        tall = sum(self.lifts) > (_TALL_MODULAR if modular else _TALL_BRACED if braced else _TALL_UNBRACED) + 1e-6
        usual = {
            "ledger_bracing": braced,
            "brackets": self.inside_boards > 2,
            "tie_every_bays": 1 if modular or self.cladding != "none" else 2,
            "tie_every_lifts": 1 if tall or self.pavement_lift or self.cladding == "sheeting" else 2,
        }
        return self.model_construct(self.model_fields_set, **(usual | given))

    @model_validator(mode="after")
    def _lists_match_the_wall(self) -> Self:
        runs = len(self.wall) - 1
        for name in ("bays", "run_lifts", "run_wall_heights"):
            if (count := len(getattr(self, name))) not in (0, runs):
                raise ValueError(f"'{name}' has {count} entries, but the wall has {runs} run(s); give one for each")
        if self.run_wall_heights and self.wall_height:
            raise ValueError("'run_wall_heights' replaces 'wall_height'; leave one out")
        if any(second[0] < first[0] for first, second in pairwise(self.ground)):
            raise ValueError("the distances in 'ground' must rise; give its points in order along the wall")
        length = sum(math.dist(*stretch) for stretch in pairwise(self.wall))
        if any(opening.start >= length for opening in self.openings):
            raise ValueError(f"one of 'openings' starts past the end of the wall, which is {length:.2f} m long")
        return self

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        for number, (start, end) in enumerate(pairwise(self.wall), 1):
            if not 0.6 <= math.dist(start, end) <= 1000:
                raise ValueError(f"stretch {number} of 'wall' must be from 0.6 m to 1000 m long; give it in metres")
        named = {"decked": self.decked or (), "run_lifts": self.run_lifts, "undecked": [n for _, n in self.undecked]}
        for name, lifts in named.items():
            if wrong := [lift for lift in lifts if not 1 <= lift <= len(self.lifts)]:
                raise ValueError(f"'{name}' names lift {wrong[0]}, but the lifts are numbered 1 to {len(self.lifts)}")
        if self.brackets and not self.inside_boards:
            raise ValueError("'brackets' carry the inside boards; set 'inside_boards' to 1, 2 or 3")
        # At a corner, a rail passes over the toeboard of a deck that is a tube higher.
        steps = len(self.wall) > 2 or self.loading_bays or self.stair_towers
        if self.guardrails and min(self.guardrails) < self.toeboard + (0.11 if steps else 0.05):
            raise ValueError("the lowest of 'guardrails' must clear the toeboard; raise it, or lower 'toeboard'")
        if any(upper - lower < 0.12 for lower, upper in pairwise(sorted(self.guardrails))):
            raise ValueError("'guardrails' must be at least 0.12 m apart, to leave room for their couplers")
        return self
