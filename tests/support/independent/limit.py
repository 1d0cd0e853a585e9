"""Raises the design loads together until the first design resistance is reached."""

import re
from dataclasses import dataclass
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from . import falsework_loads, imperfections, scaffold_loads
from .buckling import Elastic
from .building import frame_of
from .frame import Unmodelled
from .opensees import Solver
from .resistances import CLASS_B2, Ratio, Resistances

# The limit lies between two equilibria that are this close, in load and in the highest ratio.
CLOSE = 0.03
LEAST_STEP = 0.004  # as a share of the load
RANKS = range(4)
LOST = "loss of equilibrium"


class Trial(NamedTuple):
    combination: str
    bowed_with_load: bool = False  # in a mode that moves the way that the load does; otherwise in one of the lowest
    rank: int = 0  # of its bow among those modes, from the one that is expected to be the most harmful


@dataclass(frozen=True)
class Limit:
    load_factor: float
    check: str
    component: str
    trial: Trial
    critical_factor: float
    bow: imperfections.Bow
    ratios: list[Ratio]  # in the last equilibrium that was found


def _raised(start, resistances, estimate, ceiling):
    """The load factor, and the ratios there, which are under 1 if equilibrium is lost first.

    `start` gives a solver with no load. Friction remembers, so the load only ever rises: after too long a step the
    frame is loaded again from nothing. No load over `ceiling` can be stable.
    """
    solver, path, ratios, step = start(), [(0.0, 0.0)], [], 0.5 * estimate
    while step > max(LEAST_STEP * path[-1][0], 1e-4 * estimate):
        load, ratio = path[-1]
        trial = load + step
        if trial >= ceiling or not solver.load_to(trial):
            step /= 2
            continue
        found = resistances.ratios(solver.forces())
        highest = found[0].value
        if highest < 1:
            # The ratios steepen, so aim short of where a straight line meets 1, until that is near.
            remaining = (1 - highest) * step / max(highest - ratio, 1e-9)
            step = min(max(0.7 * remaining, min(1.5 * remaining, CLOSE * trial), 2 * LEAST_STEP * trial), trial / 2)
            path, ratios = [*path, (trial, highest)], found
        elif (step <= CLOSE * trial and highest < 1 + 2 * CLOSE) or step <= 2 * LEAST_STEP * trial:
            return float(np.interp(1, (ratio, highest), (load, trial))), found
        else:
            solver, step = start(), step / 2
            assert all(solver.load_to(each) for each, _ in path[1:])
    return path[-1][0], ratios


class Model:
    def __init__(self, structure, scheme, fineness=1):
        if structure.kind == "shoring-tower":
            raise Unmodelled("the loads on a shoring tower")
        self.structure, self.frame = structure, frame_of(structure, scheme.site, fineness)
        actions, extra_factor, self._eccentricity = scaffold_loads, 1.0, 0.0
        if structure.is_shoring:
            table = falsework_loads.table_of(structure, scheme)
            actions, self._eccentricity = falsework_loads, table.eccentricity
            extra_factor = CLASS_B2 if table.design_class == "B2" else 1.0
        self.resistances = Resistances(self.frame, structure, extra_factor)
        self.combinations = {each.name: each for each in actions.combinations(self.frame, structure, scheme)}

    @cached_property
    def elastic(self):
        return Elastic(self.frame)

    def limit(self, trial):
        combination = self.combinations[trial.combination]
        loads, direction = combination.loads(), np.array(combination.direction)
        lean = imperfections.lean(self.frame, self.structure, direction, self._eccentricity)
        bowing = direction if trial.bowed_with_load else None
        critical, bows = imperfections.bows(self.elastic, self.resistances, loads, lean, bowing)
        bow = bows[trial.rank]
        points = np.array(self.frame.points) + lean + bow.shape + imperfections.brace_bows(self.frame, self.structure)
        start = partial(Solver, self.frame, points, loads)
        load_factor, ratios = _raised(start, self.resistances, bow.estimate, critical)
        reached = ratios[0] if ratios and ratios[0].value >= 1 else Ratio(1.0, LOST, "")
        return Limit(load_factor, reached.check, reached.component, trial, critical, bow, ratios)

    def search(self, pattern=""):
        """Every combination whose name matches, and then the worst again with other bows. It takes minutes."""
        found = []
        for name in self.combinations:
            if re.search(pattern, name):
                found.append(self.limit(Trial(name)))
                yield found[-1]
        worst = min(found, key=lambda limit: limit.load_factor).trial.combination
        others = [Trial(worst, with_load, rank) for with_load in (False, True) for rank in RANKS]
        yield from map(self.limit, others[1:])
