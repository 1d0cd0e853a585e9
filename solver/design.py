"""One frame with the design codes that govern it, and the order in which their checks are made."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..model.assembly import Structure
from ..model.briefs import SlabBrief
from ..model.site.conditions import SiteConditions
from .actions.loading import Loading
from .analysis.problem import Analysis, Problem
from .analysis.solving import Cancel
from .checks.collapse import check_fixings
from .checks.loose_tubes import check_loose_tubes, check_torsion
from .checks.support_loads import tie_loads
from .checks.ties import check_hangers, check_ties, wall_warning
from .codes.code import Code
from .codes.en12811.scaffold import Scaffold
from .idealise.framing import idealise
from .idealise.groups import Group
from .verification import Checked


def _joined(parts: Sequence[Checked]) -> Checked:
    return [each for findings, _ in parts for each in findings], [each for _, checks in parts for each in checks]


@dataclass(frozen=True, eq=False)
class Design:
    codes: Sequence[Code]  # the strictest first
    problem: Problem

    def check_locally(self) -> Checked:
        """Every check that needs no forces from the frame."""
        problem = self.problem
        wind = self.problem.loading.wind
        winds = [wind.maximum(way) for way in wind.directions] if wind.has_a_maximum else []
        greatest = np.linalg.norm([problem.loading.places.nothing(), *winds], axis=2).max(axis=0)
        shared = (check_fixings(problem), [*check_loose_tubes(problem, greatest), *check_torsion(problem)])
        return _joined([shared, *(code.check_locally(problem) for code in self.codes)])

    def check_frame(self, analysis: Analysis) -> Checked:
        """Every check of the frame's own members and supports."""
        parts = [self.codes[0].check_frame(analysis)]
        if analysis.forces:
            parts += [(wall_warning(analysis, tie_loads(analysis)), check_ties(analysis)), check_hangers(analysis)]
        return _joined(parts)

    def check_results(self, analysis: Analysis) -> Checked:
        return _joined([code.check_results(analysis) for code in self.codes])


def _shoring_codes(loading: Loading, around: Sequence[Structure], cancelled: Cancel) -> list[Code]:
    structures = [each for each in loading.model.group.structures if each.brief]
    if not structures:
        return []
    # Imported here, so that the check of a scaffold does not wait for them.
    from .codes.en12812.falsework import SlabFalsework
    from .codes.en12813.tower import LoadBearingTower

    codes = [
        SlabFalsework(loading, each, around)
        if isinstance(each.brief, SlabBrief)
        else LoadBearingTower(loading, each, cancelled)
        for each in structures
    ]
    for code in codes:
        code.neighbours = [other for other in codes if other is not code]
    return list(codes)


def design_of(
    group: Group,
    site: SiteConditions,
    around: Sequence[Structure] = (),
    cancelled: Cancel = None,
    load_factor: float = 1.0,
) -> Design:
    """`around` are all the structures on the site. Raises Unsupported if shoring has lost its load path."""
    loading = Loading(idealise(group, site.friction), site, load_factor)
    codes = _shoring_codes(loading, around, cancelled)
    if scaffolds := [each for each in group.structures if not each.brief]:
        codes.append(Scaffold(loading, scaffolds))
    return Design(codes, Problem(loading, [each for code in codes for each in code.combinations()]))
