"""The checks of a working scaffold."""

from collections.abc import Sequence
from dataclasses import replace

from ....model.assembly import Structure
from ....model.design_values import LOAD_FACTOR
from ....model.findings import Finding
from ....model.rules.good_practice import leg_capacity
from ...actions.combination import Combination
from ...actions.loading import Loading
from ...analysis.problem import Analysis, Problem
from ...checks.bases import check_bases, check_feet, check_slip
from ...checks.bearers import check_bearers, unchecked_cantilevers
from ...checks.collapse import check_stability
from ...checks.decking import bought_in_warning, check_deck_uplift, check_decking
from ...checks.equilibrium import equilibrium, friction_words, stands_free
from ...checks.ground import check_ground
from ...checks.members import check_members
from ...checks.side_protection import check_side_protection
from ...checks.support_loads import leg_loads
from ...results import StructureReport
from ...verification import Checked
from .combinations import Situations
from .narrative import describe_actions, describe_assumptions, describe_model
from .scope import beyond_scope

# More kentledge than this, in kg, is no cure.
_MOST_KENTLEDGE = 1e5


class Scaffold:
    def __init__(self, loading: Loading, structures: Sequence[Structure]) -> None:
        self.structures = structures
        self.situations = Situations(loading)

    def combinations(self) -> list[Combination]:
        return self.situations.combinations()

    def check_locally(self, problem: Problem) -> Checked:
        findings = [
            *check_feet(problem),
            *beyond_scope(problem),
            *bought_in_warning(problem),
            *check_deck_uplift(problem),
            *unchecked_cantilevers(problem),
        ]
        if len(self.structures) == len(problem.model.group.structures):
            findings += self._check_free_standing(problem)
        side_protection = check_side_protection(problem, self.situations.winds())
        return findings, [*check_decking(problem), *check_bearers(problem), *side_protection]

    def _check_free_standing(self, problem: Problem) -> list[Finding]:
        """With the ballast that would just prevent both overturning and sliding."""
        model = problem.model
        clause = "EN 12811-1 10.4"
        if not stands_free(model):
            return []
        found = equilibrium(problem, self.situations.lean)
        kentledge = sum(part.mass for part in model.structure.of_kind("kentledge"))
        ballast = max(kentledge + max(found.lacks_to_stand, found.lacks_to_stay), 0)
        more = f", widen its base, or give it {ballast:.0f} kg of kentledge." if ballast < _MOST_KENTLEDGE else "."
        cure = f"Tie it to the building{more}"
        tips = found.overturning.finding(
            model, "overturning", clause, "kNm", ("The overturning moment", "its weight"), cure
        )
        slides = found.sliding.finding(
            model, "sliding", clause, "kN", ("The horizontal load", friction_words(model)), cure
        )
        if tips.status == "fail":
            tips = replace(tips, message=f"The scaffold has no ties and overturns. {tips.message}")
        else:
            needs = f"{ballast:.0f} kg of kentledge at its centre to stay in place" if ballast else "no kentledge"
            tips = replace(tips, message=f"{tips.message} It needs {needs}.")
        if slides.status == "fail":
            slides = replace(slides, message=f"The scaffold has no ties and slides. {slides.message}")
        return [tips, slides]

    def check_frame(self, analysis: Analysis) -> Checked:
        findings = check_stability(analysis)
        if not analysis.forces:
            return findings, []
        ground, bearing = check_ground(analysis, leg_loads(analysis), "EN 12811-1 6.1.1")
        findings += [*check_bases(analysis, ties_may_hold=True), *ground]
        return findings, [*check_members(analysis, analysis.struts), *bearing, *check_slip(analysis)]

    def check_results(self, analysis: Analysis) -> Checked:
        """The rule set's published leg capacity, beside the load that the governing standard is good for here."""
        if not (analysis.stands and analysis.forces):
            return [], []
        model = analysis.model
        struts = analysis.struts
        findings = []
        loads = {leg.component: leg.largest for leg in leg_loads(analysis)}
        for structure in self.structures:
            beams = [beam for beam in model.beams_of("standard").tolist() if model.parts[beam].id in structure.by_id]
            resistance = struts.resistance[:, beams].ravel()
            uses = struts.compression[:, beams].ravel() / resistance
            ours = float(resistance[uses.round(6).argmax()]) / LOAD_FACTOR if beams else None
            findings += leg_capacity(structure, analysis.problem.loading.site.rules, loads, ours)
        return findings, []

    def describe(self, analysis: Analysis, report: StructureReport) -> StructureReport:
        problem = analysis.problem
        own = next(each for each in problem.model.group.structures if each.name == report.name)
        return replace(
            report,
            patch_loaded=problem.loading.decks.has_birdcage(own),
            actions=describe_actions(self.situations),
            modelling=describe_model(problem, self.situations.lean),
            assumptions=describe_assumptions(problem.loading),
        )
