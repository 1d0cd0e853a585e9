"""Solves every combination of a frame, then those of its worst patterns, and finds how near each is to buckling."""

from collections.abc import Callable, Sequence

import numpy as np

from ..actions.combination import Combination
from ..frame import Solved, Unstable
from ..frame.analysis import Solver
from ..frame.modes import ModeFinder
from ..frame.monitor import Monitor
from ..frame.tolerance import THOROUGH, Tolerance
from .base_movement import worse_for_bases
from .criticality import Criticality, criticalities
from .effects import effects_of
from .higher_modes import with_higher_modes
from .patterns import PatternSearch
from .problem import Analysis, Problem
from .struts import critical_loads, struts_of

Cancel = Callable[[], bool] | None
# Influence lines are those of the elastic frame. A second search starts from what the first one's patterns really did.
SEARCHES = 2
GREATEST_AMPLIFICATION = 2.0


def _search(problem: Problem, solver: Solver, finder: ModeFinder, forces: Sequence[Solved]) -> PatternSearch:
    model = problem.model
    envelope = np.min([each.axial for each in forces], axis=0)
    mode = finder.lowest(envelope)
    critical = critical_loads(model, [Criticality(mode, envelope, False)])
    struts = struts_of(model, np.maximum(-envelope, 0)[None], critical)
    heaviest = max(float(each.reactions[:, 2].max(initial=0)) for each in forces)
    amplification = 1 / max(1 - 1 / max(mode.factor, 1e-3), 1 / GREATEST_AMPLIFICATION)
    effects = effects_of(model, struts.resistance[0], heaviest, problem.loading.wind.directions[0].vector)
    return PatternSearch(problem.loading, solver, effects, amplification)


def _standing(outcomes: Sequence[Solved | Unstable]) -> list[Solved]:
    """Their forces, or nothing if any of them has none."""
    forces = [outcome for outcome in outcomes if isinstance(outcome, Solved)]
    return forces if len(forces) == len(outcomes) else []


def analyse(
    problem: Problem,
    progress: Callable[[float], None] = lambda _: None,
    cancelled: Cancel = None,
    tolerance: Tolerance = THOROUGH,
    *,
    worst_patterns: bool = True,
) -> Analysis:
    """Without `worst_patterns` only the given combinations are solved, which can fail a structure and not pass it."""
    model = problem.model
    quiet = Monitor(None, cancelled)
    unsolved = None
    solver = Solver(model.frame, tolerance)
    finder = ModeFinder(model.buckling_frame, cancelled)
    outcomes = solver.solve(problem.cases, True, Monitor(lambda share: progress(0.7 * share), cancelled))
    if worst_patterns and problem.loading.free.choices and (standing := _standing(outcomes)):
        search = _search(problem, solver, finder, standing)

        def solve(combinations: Sequence[Combination]) -> list[Solved | Unstable]:
            return solver.solve([problem.loading.case(each) for each in combinations], True, quiet)

        def for_bases(forces: Sequence[Solved]) -> list[Combination]:
            worse = worse_for_bases(problem, forces, solve)
            return [search.named(worse.parent, worse.pattern)] if worse else []

        def for_members(forces: Sequence[Solved]) -> list[Combination]:
            return search.further(problem.combinations, forces)

        for find in (*[for_members] * SEARCHES, for_bases):
            if standing and (further := find(standing)):
                problem = problem.with_more(further)
                outcomes += solver.solve(problem.cases[len(outcomes) :], True, quiet)
                standing = _standing(outcomes)
        unsolved = search.unsolved_at_supports(problem.combinations, standing) if standing else None
    combinations, cases = problem.combinations, problem.cases
    progress(0.8)

    forces = {index: outcome for index, outcome in enumerate(outcomes) if isinstance(outcome, Solved)}
    for simpler in (solver, Solver(model.held_down(), tolerance)) if len(forces) < len(cases) else ():
        if left := [index for index in range(len(cases)) if index not in forces]:
            found = simpler.solve([cases[index] for index in left], False, quiet)
            forces |= {index: each for index, each in zip(left, found, strict=True) if isinstance(each, Solved)}
    loaded, results = [combinations[index] for index in sorted(forces)], [forces[index] for index in sorted(forces)]
    axial = np.array([each.axial for each in results])
    families = [each.family for each in loaded]
    analysis = Analysis(
        problem, outcomes, loaded, results, criticalities(finder, axial, families) if results else [], unsolved
    )
    return with_higher_modes(analysis, finder) if worst_patterns and analysis.stands and results else analysis
