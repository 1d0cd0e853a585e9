"""The loads on a load-bearing tower, and cases 1 and 3 of EN 12812 Table 1."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np

from ....model.assembly import Structure
from ....model.briefs import TowerBrief
from ...actions.combination import Action, Combination
from ...actions.directions import Direction
from ...actions.loading import Loading
from ...actions.wind import LIFT, PRESS
from ...frame.model import Floats
from ...rating import Point
from ..code import Unsupported
from ..en12812.imperfections import Shape
from ..en12812.shoring import LEAST_SIDEWAYS_SHARE, SIDEWAYS_SHARE, ShoringModel


class LoadedTower(ShoringModel):
    """The given loads stand for the formwork and all that it carries."""

    def __init__(self, loading: Loading, structure: Structure) -> None:
        super().__init__(loading, structure)
        assert isinstance(structure.brief, TowerBrief)
        self.tower = structure.brief
        if min(len(self.heads), sum(base.id in structure.by_id for base in self.model.bases)) < 4:
            raise Unsupported("A leg of the tower has lost a jack or a standard.")

    def base_width(self, direction: Direction) -> float:
        feet = [base.start for base in self.model.bases if base.id in self.structure.by_id]
        return float(np.ptp(np.array(feet) @ direction.vector))

    @property
    def tipping_share(self) -> float:
        """The horizontal load at its top that would just tip it, for each kN that holds it down."""
        return min(map(self.base_width, self.directions)) / 2 / self.imperfections.height - self.imperfections.lean

    def on_heads(self, point: Point, direction: Direction) -> Floats:
        return self.in_heads((np.array(direction.vector) * point.horizontal - (0, 0, point.vertical)) / len(self.heads))

    @cached_property
    def dead_weight(self) -> Action:
        """With the permanent added loads."""
        return Action("Q1", self.weight.forces + self.loading.added(True))

    @cached_property
    def holding_down(self) -> float:
        """The least of that weight, in kN."""
        assert self.weight.least is not None
        return -float((self.weight.least + self.loading.added(True))[:, 2].sum())

    def trial(self, factors: Mapping[Action, float], direction: Direction, shape: Shape) -> Combination:
        """Just these actions, with the imperfections."""
        imperfect = self.combination("", [], direction, shape=shape)
        return Combination(
            direction.name, factors, direction, out_of_plumb=imperfect.out_of_plumb, off_centre=imperfect.off_centre
        )

    def full_load(self, direction: Direction) -> list[Action]:
        if not (vertical := self.tower.vertical):
            return []
        least = LEAST_SIDEWAYS_SHARE * vertical if self.site.rules.code == "uk" else 0.0
        push = max(self.tower.horizontal + SIDEWAYS_SHARE * vertical, least)
        down = self.on_heads(Point(0.0, vertical), direction)
        return [Action("Q2 vertical", down, down), Action("Q3 horizontal", self.on_heads(Point(push, 0.0), direction))]

    def combinations(self) -> list[Combination]:
        found = [self.combination("Case 1, self-weight", [], None, working=False)]
        for direction in self.wind_directions:
            if lifting := self.wind(direction, False, LIFT):
                found.append(self.combination("Case 1, unloaded,", lifting, direction, light=True, working=False))
            found += self.before_the_load(direction, self.wind(direction, True, LIFT))
            if loads := self.full_load(direction):
                found += self.loaded("Case 3, loaded,", [*loads, *self.wind(direction, False, PRESS)], direction)
        return self.with_least_weights(found)
