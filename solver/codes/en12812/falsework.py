"""The checks of falsework under a slab."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from ....model.assembly import Structure
from ...actions.combination import Combination
from ...actions.loading import Loading
from ...analysis.problem import Analysis, Problem
from ...results import StructureReport
from ...verification import Checked, Verification
from .actions import Pour
from .combinations import combinations_of
from .forkheads import check_forkheads
from .formwork import check_beams, precamber
from .hand_checks import hand_checks, spigot_warning
from .narrative import LOAD_PATH, describe_actions, describe_assumptions, describe_shoring, site_notes
from .scope import beyond_the_frame


class SlabFalsework(Pour):
    def __init__(self, loading: Loading, structure: Structure, around: Sequence[Structure]) -> None:
        """The decks of the structures `around` may guard its edge."""
        super().__init__(loading, structure)
        self._around = around

    def combinations(self) -> list[Combination]:
        return self.with_least_weights(combinations_of(self))

    @cached_property
    def _beam_checks(self) -> tuple[list[Verification], float]:
        return check_beams(self)

    def check_locally(self, problem: Problem) -> Checked:
        return list(beyond_the_frame(self, self._around)), self._beam_checks[0]

    def check_results(self, analysis: Analysis) -> Checked:
        findings = [*self.fixing_loads(analysis), check_forkheads(self, analysis), *spigot_warning(self)]
        return findings + ([precamber(self, analysis, self._beam_checks[1])] if analysis.stands else []), []

    def describe(self, analysis: Analysis, report: StructureReport) -> StructureReport:
        return replace(
            report,
            actions=tuple(describe_actions(self)),
            modelling=(*describe_shoring(self, analysis.problem), *LOAD_PATH),
            assumptions=describe_assumptions(self),
            hand_checks=hand_checks(self, analysis) if analysis.forces else (),
            site_notes=(*site_notes(self), f"Precamber: {precamber(self, analysis, self._beam_checks[1]).message}"),
        )
