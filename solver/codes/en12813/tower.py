"""Rates a load-bearing tower, and checks it under the loads that the scheme gives."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

from ....model.assembly import Structure
from ....model.design_values import LOAD_FACTOR, STABILISING_FACTOR
from ....model.findings import Finding
from ...actions.loading import Loading
from ...analysis.problem import Analysis, Problem
from ...rating import Rating
from ...results import Derivation, StructureReport
from ...verification import Checked, Rule
from ..en12812.hand_checks import hand_checks, spigot_warning
from ..en12812.narrative import describe_shoring
from ..narrative import GIVE_A_WIND, describe_added_loads
from .loads import LoadedTower
from .rate import findings_of, rate

LOAD = Rule(
    "tower-load",
    "EN 12813 6.1",
    "The design load on the tower",
    "kN",
    ("F_Vd/R_d = {demand:.1f}/{limit:.1f} = {utilisation:.2f}",),
    "Wind the jacks out less, restrain the top, or use more towers.",
)


class LoadBearingTower(LoadedTower):
    def __init__(self, loading: Loading, structure: Structure, cancelled: Callable[[], bool] | None) -> None:
        super().__init__(loading, structure)
        self._cancelled = cancelled

    @cached_property
    def rating(self) -> Rating:
        return rate(self.structure, self.site, self._cancelled)

    def _when_lighter(self) -> list[Finding]:
        """The given loads are checked together, but wind on the formwork blows before the concrete is there."""
        tower = self.tower
        share = min(self.model.weakest_footing.grip, max(self.tipping_share, 1e-3))
        needed = LOAD_FACTOR * tower.horizontal / share / STABILISING_FACTOR - self.holding_down
        if self.structure.restrained or not tower.horizontal or needed <= 0:
            return []
        message = (
            "Its horizontal load is checked only with all of its vertical load. Alone it would tip or slide the "
            f"tower, which needs {needed:.1f} kN of formwork, concrete or kentledge on it whenever that load can act."
        )
        advice = "Verify the unloaded state, or restrain the top."
        return [
            Finding("tower-unloaded", "EN 12812 9.2.2.3", "warning", self.structure.name, message, (), advice=advice)
        ]

    def check_locally(self, problem: Problem) -> Checked:
        structure = self.structure
        wind = self.loading.wind
        findings = self._when_lighter()

        def unchecked(check: str, clause: str, message: str, advice: str) -> None:
            findings.append(
                Finding(check, clause, "not-checked", structure.name, message, tuple(structure.by_id), advice=advice)
            )

        if not all(part.item.modular for part in structure.of_kind("standard")):
            message = "EN 12813 covers only prefabricated towers. This one of loose tube only follows its method."
            advice = "Do not describe it as a tower to EN 12813, or build it in a modular system."
            findings.append(Finding("tower-scope", "EN 12813 1", "warning", structure.name, message, advice=advice))
        if not self.tower.vertical:
            unchecked(
                LOAD.check, LOAD.clause, "The scheme gives the tower no load, so it is only rated.", "Give 'vertical'."
            )
        if self.site.outdoors and (not wind.has_a_maximum or wind.is_too_high):
            unchecked("wind", "EN 12812 8.2.4.1", "The scheme gives no wind pressure at this height.", GIVE_A_WIND)
        return findings, []

    def check_results(self, analysis: Analysis) -> Checked:
        structure, rating = self.structure, self.rating
        findings = [*findings_of(structure, self.site, rating), *self.fixing_loads(analysis), *spigot_warning(self)]
        if not self.tower.vertical:
            return findings, []
        limit = max(rating.restrained if structure.restrained else rating.free, 1e-3)
        heads = [h.id for h in self.heads]
        load = self.loading.scale * LOAD_FACTOR * self.tower.vertical
        return findings, LOAD.verify(structure.name, heads, ["Case 3, loaded"], load, limit)

    def describe(self, analysis: Analysis, report: StructureReport) -> StructureReport:
        tower = self.tower
        wind = self.loading.wind
        given = "No load is given."
        if tower.vertical:
            given = (
                f"{tower.vertical:g} kN shared by the forkheads, with {tower.horizontal:g} kN and 1 % of it sideways."
            )
        actions = [Derivation("Loads on the tower", "EN 12812 8.2.2", (given,))]
        if wind.has_a_maximum and (peak := self.peak(wind.top + wind.terrain)):
            actions.append(Derivation("Wind on its tubes", "EN 12812 8.2.4", peak[1:]))
        base = next(base.length for base in self.model.bases if base.id in self.structure.by_id)
        notes = (
            f"Load-bearing tower to EN 12813, class {tower.design_class}, with its top {tower.top}. {given}",
            f"Wind the base jacks out at most {1000 * base:.0f} mm and the head jacks "
            f"{1000 * self.heads[0].length:.0f} mm. Centre each load within {1000 * tower.eccentricity:g} mm, and load "
            "the four forkheads equally.",
            "Erection: level the foot lift on its jacks and fix its plan diagonal. Then add the standards, ledgers and "
            "diagonals of each lift in turn, pin each spigot, and drive every wedge home.",
            "Dismantling: ease the head jacks evenly, take the load off, and work down from the top, a lift at a time.",
        )
        return replace(
            report,
            actions=(*actions, *describe_added_loads(self.loading, "Q9 Added loads", "EN 12812 8.4")),
            modelling=describe_shoring(self, analysis.problem),
            hand_checks=hand_checks(self, analysis) if analysis.forces else (),
            site_notes=notes,
            rating=self.rating,
        )
