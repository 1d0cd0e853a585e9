"""Named actions, and combinations of them as `{action: factor}`."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass

from ...model.design_values import LOAD_FACTOR
from ..frame.model import Floats
from .directions import Direction
from .free_loads import Pattern


@dataclass(frozen=True, eq=False)
class Action:
    name: str
    forces: Floats  # characteristic, in kN, with a row for each place
    # What may be relied on to hold a structure down. None for an action that may be absent (EN 12812 Table 2).
    least: Floats | None = None


@dataclass(frozen=True, eq=False)
class Combination:
    name: str
    factors: Mapping[Action, float]  # the first is the self-weight
    direction: Direction | None = None  # of its horizontal load, and so of its lean
    family: Hashable = None  # those of a family load the frame much alike
    pattern: Pattern | None = None  # of the service loads and the added loads
    variant: tuple[str, str] | None = None  # if it may take another pattern, the words before and after that one's name
    variable_factor: float = LOAD_FACTOR
    out_of_plumb: Floats | None = None  # (nodes,), in its direction
    off_centre: float = 0.0  # how far the load in each forkhead is from its centre, in its direction
    settlements: Floats | None = None  # (supports, 6), design values

    @property
    def weight_factor(self) -> float:
        return next(iter(self.factors.values()))

    @property
    def is_light(self) -> bool:
        return self.weight_factor < 1
