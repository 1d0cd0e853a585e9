"""The loads at which a tower's first part is fully used (EN 12813 6.3)."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Literal

import numpy as np

from ....model.catalogue import Tube
from ....model.design_values import PERMANENT_FACTOR, STABILISING_FACTOR
from ...actions.combination import Action, Combination
from ...actions.directions import Direction
from ...analysis.criticality import Criticality
from ...analysis.problem import Analysis, Problem
from ...checks.bases import check_slip
from ...frame import Solved, buckling
from ...frame.analysis import Solver
from ...frame.model import Floats
from ...frame.monitor import Monitor
from ...rating import Point
from ..en12812.members import check_shoring_members
from .loads import LoadedTower

Strain = Literal["none", "settlement", "movement"]
# A resistance is found to this share, and from the safe side.
TOLERANCE = 0.01
MOST_TRIALS = 14
# Below this, EN 1993-1-1 5.2.2 does not let first-order results be amplified.
LEAST_CRITICAL_FACTOR = 3.0
CURVE_SHARES = (0.92, 0.84, 0.75, 0.65, 0.5, 0.35, 0.2)


def narrow_down(use: Callable[[float], float], most: float) -> float:
    """The greatest load up to `most` whose utilisation is at most 1, by secants that stay within a bracket."""
    low = 0.0
    high = most
    load = 0.6 * most
    capped = False
    first, at_first, second, at_second = 0.0, 0.0, 0.0, 0.0
    for _ in range(MOST_TRIALS):
        used = use(load)
        low, high = (load, high) if used <= 1 else (low, load)
        if high - low <= TOLERANCE * high or 1 - TOLERANCE / 2 <= used <= 1:
            break
        if math.isfinite(used):
            (first, at_first), (second, at_second) = (second, at_second), (load, used)
        rise = at_second - at_first
        load = second + (1 - TOLERANCE / 4 - at_second) * (second - first) / rise if rise else math.inf
        if not (low < load < high and math.isfinite(used)):
            load = most if used <= 1 and high == most and not capped else (low + high) / 2
            capped |= load == most
    return low


@dataclass(frozen=True, eq=False)
class Trial:
    """One tower, loaded along each side in both senses."""

    tower: LoadedTower
    cancelled: Callable[[], bool] | None = None
    strain: Strain = "none"
    first_order: bool = False

    def imposed(self, direction: Direction) -> tuple[float, float]:
        """δ_s and δ_t, by equations 1 and 2 of EN 12812."""
        settlement = min(2.5e-3 * self.tower.base_width(direction), 0.005)
        return settlement, settlement * self.tower.imperfections.height / max(self.tower.base_width(direction), 1e-6)

    def _settlements(self, direction: Direction, sense: int) -> Floats:
        tower = self.tower
        settlement, movement = self.imposed(direction)
        count = len(tower.model.bases)
        moves = np.zeros((len(tower.model.frame.supports.nodes), 6))
        if self.strain == "settlement":
            reach = sense * np.array([np.dot(base.start, direction.vector) for base in tower.model.bases])
            moves[:count, 2] = -settlement * (reach > reach.mean())
        elif self.strain == "movement":
            moves[tower.held_rows, :3] = sense * movement * tower.axes @ direction.vector
        return moves

    def combinations(self, point: Point) -> list[Combination]:
        tower = self.tower
        found = []
        growth = 1 / (1 - point.vertical / self.critical_load) if self.first_order else 1.0
        for direction in tower.directions:
            # Whatever makes it sway is amplified: the horizontal load, the lean and the eccentricity.
            towards = replace(direction, vector=(growth * direction.vector[0], growth * direction.vector[1], 0.0))
            factors = {tower.dead_weight: PERMANENT_FACTOR, Action("", tower.on_heads(point, towards)): 1.0}
            for sense, shape in product((1,) if self.strain == "none" else (1, -1), tower.imperfections.shapes):
                found.append(
                    replace(tower.trial(factors, towards, shape), settlements=self._settlements(direction, sense))
                )
        return found

    @cached_property
    def _solver(self) -> Solver:
        return Solver(self.tower.model.frame)

    def _analysis(self, problem: Problem, forces: Sequence[Solved]) -> Analysis:
        # The mode under vertical load serves every trial: a sideways load stiffens one side as it softens the other.
        return Analysis(problem, forces, problem.combinations, forces, [self._buckled] * len(forces))

    @cached_property
    def _plumb(self) -> Problem:
        load = Action("", self.tower.on_heads(Point(0.0, 100.0), self.tower.directions[0]))
        return Problem(self.tower.loading, [Combination("", {load: 1.0})])

    @cached_property
    def _upright(self) -> Solved | None:
        (result,) = self._solver.solve(self._plumb.cases, False, Monitor(None, None))
        return result if isinstance(result, Solved) else None

    @cached_property
    def _buckled(self) -> Criticality:
        assert self._upright is not None
        return Criticality(buckling(self.tower.model.buckling_frame, self._upright.axial)[0], self._upright.axial, True)

    @property
    def critical_load(self) -> float:
        return 100 * self._buckled.mode.factor if self._upright else 0.0

    def _elastic_stress(self, analysis: Analysis) -> float:
        """Over the design yield stress (annex A.3)."""
        model = analysis.model
        shapes = [
            part.item.plastic_section_modulus / part.item.elastic_section_modulus
            if isinstance(part.item, Tube)
            else 1.25
            for part in model.parts
        ]
        axial = np.abs(analysis.stacked("axial")) / model.section_values("squash_load")
        return float((axial + analysis.stacked("moment") * shapes / model.section_values("plastic_moment")).max())

    def use(self, point: Point) -> float:
        """The highest utilisation of any part; infinite if there is no equilibrium."""
        problem = Problem(self.tower.loading, self.combinations(point))
        results = self._solver.solve(problem.cases, not self.first_order, Monitor(None, self.cancelled))
        forces = [result for result in results if isinstance(result, Solved)]
        if len(forces) < len(results):
            return math.inf
        analysis = self._analysis(problem, forces)
        uses = [float(each.utilisation.max()) for each in (*check_shoring_members(analysis), *check_slip(analysis))]
        return max([*uses, self._elastic_stress(analysis) if self.first_order else 0.0])

    def vertical(self, horizontal: float = 0.0) -> float:
        if not self._upright or self.critical_load < 1e-3:
            return 0.0
        legs = self.tower.model.beams_of("standard", "base", "head-jack")
        struts = self._analysis(self._plumb, [self._upright]).struts
        most = len(self.tower.heads) * float(struts.resistance[:, legs].min())
        if self.first_order:
            most = min(most, self.critical_load / LEAST_CRITICAL_FACTOR)
            if self.use(Point(horizontal, most)) <= 1:
                return most
        return narrow_down(lambda load: self.use(Point(horizontal, load)), most)

    def horizontal(self, vertical: float, most: float = math.inf) -> float:
        """At most `most`, and what would slide or tip it with 0.9 on its own weight."""
        tower = self.tower
        weight = vertical + STABILISING_FACTOR * tower.holding_down
        most = min(most, weight * min(tower.model.weakest_footing.grip, max(tower.tipping_share, 0.0)))
        return narrow_down(lambda load: self.use(Point(load, vertical)), most) if most > 0 else 0.0

    def curves(self, greatest: float) -> tuple[tuple[Point, ...], tuple[Point, ...]]:
        """From the greatest vertical load to the greatest horizontal one, and from there back to none."""
        points = [Point(0.0, greatest)]
        for share in CURVE_SHARES if greatest else ():
            points.append(
                Point(self.horizontal(share * greatest, 0.05 * greatest + 3 * points[-1][0]), share * greatest)
            )
        peak = max(range(len(points)), key=lambda index: points[index].horizontal)
        return tuple(points[: peak + 1]), (Point(0.0, 0.0), *reversed(points[peak:]))
