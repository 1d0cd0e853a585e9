"""What falsework and a load-bearing tower share: how their actions are combined, and the checks of their frame."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ....model.assembly import Structure
from ....model.design_values import LOAD_FACTOR, PERMANENT_FACTOR, STABILISING_FACTOR
from ....model.findings import Finding
from ....model.site.wind import peak_pressure
from ...actions.combination import Action, Combination
from ...actions.directions import Direction
from ...actions.loading import Loading, at_least
from ...actions.wind import WORKING_PRESSURE
from ...analysis.problem import Analysis, Problem
from ...checks.bases import check_bases, check_slip
from ...checks.equilibrium import equilibrium, friction_words, stands_free
from ...checks.ground import check_ground
from ...checks.support_loads import leg_loads
from ...frame.model import Floats
from ...verification import Checked
from ..code import Unsupported
from ..en12811.combinations import working_load
from .imperfections import Imperfections, Shape
from .members import check_shoring_members, check_standing
from .supports import check_stacks, fixing_loads

SIDEWAYS_SHARE = 0.01  # 8.2.2.2
LEAST_SIDEWAYS_SHARE = 0.025  # the UK national foreword
_HOLD_IT = "Restrain the top, fix the bases down, or add kentledge as permanent loads."


class ShoringModel(ABC):
    """One structure. The others that it is coupled to are its `neighbours`. Raises Unsupported."""

    def __init__(self, loading: Loading, structure: Structure) -> None:
        assert structure.brief is not None
        model = loading.model
        self.loading = loading
        self.structure = structure
        self.structures: Sequence[Structure] = (structure,)
        self.model = model
        self.site = loading.site
        self.places = loading.places
        self.brief = structure.brief
        own = [number for number, head in enumerate(model.heads) if head.id in structure.by_id]
        self.heads = [model.heads[number] for number in own]
        self.head_nodes = model.head_nodes[own]
        self.head_places = np.array(own, np.intp) + self.places.heads.start
        if not any(base.id in structure.by_id for base in model.bases):
            raise Unsupported("No standard stands on a base.")
        if not own:
            raise Unsupported("No standard has a forkhead.")
        held = [head for head in model.heads if model.group.owners[head.id].restrained]
        self.held_rows = [row for row, head in enumerate(held, model.head_rows.start) if head.id in structure.by_id]
        self.imperfections = Imperfections(model, structure.restrained)
        self.directions = loading.wind.directions[:4]
        x, y, _ = self.heads[0].across
        self.axes = np.array([(x, y, 0.0), (-y, x, 0.0), (0.0, 0.0, 1.0)])  # of its grid
        self.neighbours: list[ShoringModel] = []

    def in_heads(self, forces: Floats) -> Floats:
        whole = self.places.nothing()
        whole[self.head_places] = forces
        return whole

    def formwork(self) -> tuple[Floats, Floats]:
        """Its greatest weight and its least."""
        return self.places.nothing(), self.places.nothing()

    def wind_on_formwork(self, direction: Direction, pressure: float | None) -> Floats:
        """With no `pressure`, the maximum."""
        return self.places.nothing()

    def canopy_on_formwork(self, sense: int, pressure: float | None) -> Floats:
        return self.places.nothing()

    @abstractmethod
    def full_load(self, direction: Direction) -> list[Action]:
        """All that it carries when it is loaded, with the horizontal load that goes with that."""

    @cached_property
    def weight(self) -> Action:
        gear = self.loading.weight
        formwork = [each.formwork() for each in (self, *self.neighbours)]
        assert gear.least is not None
        return Action("Q1", gear.forces + sum(f for f, _ in formwork), gear.least + sum(f for _, f in formwork))

    @cached_property
    def _least_weight(self) -> Action:
        return at_least(self.weight)

    @property
    def wind_directions(self) -> list[Direction]:
        return self.loading.wind.directions if self.site.outdoors else self.directions

    def peak(self, level: float) -> tuple[float, str] | None:
        return peak_pressure(self.site, level - self.loading.wind.terrain)

    def wind(self, direction: Direction, working: bool, sense: int) -> list[Action]:
        """Q5, which also lifts the formwork or presses on it."""
        wind = self.loading.wind
        pressure = WORKING_PRESSURE if working else None
        every = (self, *self.neighbours)
        if not (self.site.outdoors if working else wind.has_a_maximum):
            return []
        forces = wind.working(direction) if working else wind.maximum(direction)
        forces = forces + sum(each.wind_on_formwork(direction, pressure) for each in every)
        upright = sum((each.canopy_on_formwork(sense, pressure) for each in every), self.places.nothing())
        upright = upright if working else upright + wind.on_canopies(sense)
        name = "Q5 working wind" if working else "Q5 maximum wind"
        return [Action(name, forces), Action(f"{name} {'under' if sense > 0 else 'on'} the deck", upright)]

    def combination(
        self,
        name: str,
        variable: Sequence[Action],
        direction: Direction | None,
        *,
        light: bool = False,
        working: bool = True,
        shape: Shape = "leaning",
        detail: str = "",
    ) -> Combination:
        """A `light` one has its weights at their least. The imposed added loads act once the work has started."""
        weight = (self._least_weight, STABILISING_FACTOR) if light else (self.weight, PERMANENT_FACTOR)
        top = self.loading.service.storeys[0]
        if working and direction and self.loading.service.choices and not self.site.outdoors:
            variable = [*variable, working_load(self.loading, top, direction)]
        factors = dict([weight, *((action, LOAD_FACTOR) for action in variable if action.forces.any())])
        pattern = self.loading.pattern(top if direction and not light else None, working, not light, working)
        name = f"{self.structure.name}: {name}" if self.neighbours else name
        ending = (f" {direction.name}" if direction else "") + detail + (", bowed" if shape == "bowed" else "")
        return Combination(
            name + ending,
            factors,
            direction,
            pattern=pattern,
            variant=(name, f",{ending}") if direction else None,
            out_of_plumb=self.imperfections.out_of_plumb(shape),
            # The forkheads' loads are off centre so as to add to the lean or the bow.
            off_centre=-self.brief.eccentricity if shape == "bowed" else self.brief.eccentricity,
        )

    def loaded(
        self, name: str, variable: Sequence[Action], direction: Direction, detail: str = ""
    ) -> Iterator[Combination]:
        """In each shape of the imperfections, and with the neighbours both empty and loaded."""
        others = [action for each in self.neighbours for action in each.full_load(direction)]
        for more, words in ((others, " with its neighbours,"), ([], "")) if others else (([], ""),):
            for shape in self.imperfections.shapes:
                yield self.combination(name + words, [*variable, *more], direction, shape=shape, detail=detail)

    def with_least_weights(self, combinations: list[Combination]) -> list[Combination]:
        """Where the rigid body cannot show what lifts, each loaded combination is solved again with Table 2's factors.

        Of two structures that are coupled, one may tip while the other stands. Fixed bases must be told their pull.
        """
        if len(self.model.group.structures) == 1 and not self.structure.anchored:
            return combinations
        found = []
        for each in combinations:
            if each.pattern and each.variant and sum(action.least is not None for action in each.factors) > 1:
                factors = {at_least(action): STABILISING_FACTOR for action in each.factors if action.least is not None}
                pushes = (action for action in each.factors if action.least is None and action.forces[:, :2].any())
                before, after = each.variant
                found.append(
                    replace(
                        each,
                        name=f"{each.name}, least weights",
                        factors=factors | dict.fromkeys(pushes, each.variable_factor),
                        pattern=replace(each.pattern, picks=self.loading.pattern(None, True, permanent=False).picks),
                        variant=(before, f"{after}, least weights"),
                    )
                )
        return combinations + found

    def before_the_load(self, direction: Direction, weather: Sequence[Action]) -> Iterator[Combination]:
        """Case 2 starts with Q9 acting and no concrete yet to hold the structure down."""
        if self.loading.free.choices:
            yield self.combination("Case 2, start of loading,", weather, direction, light=True)

    def check_equilibrium(self, problem: Problem, base_shears: dict[str, float] | None) -> list[Finding]:
        """A restrained top cannot overturn, and leaves the bases the shear that the frame finds."""
        model = self.model
        if not stands_free(model):
            return []
        found = equilibrium(problem, self.imperfections.lean, PERMANENT_FACTOR, base_shears)
        words = ("The horizontal load", friction_words(model))
        sliding = found.sliding.finding(model, "sliding", "EN 12812 9.2.2.3.2", "kN", words, _HOLD_IT)
        if found.lacks_to_stay > 0:
            sliding = replace(sliding, message=f"{sliding.message} It lacks {found.lacks_to_stay:.0f} kg of weight.")
        findings = [sliding]
        if base_shears is None:
            words = ("The overturning moment", "its weight")
            findings.append(
                found.overturning.finding(model, "overturning", "EN 12812 9.2.2.3.3", "kNm", words, _HOLD_IT)
            )
        findings.append(
            found.uplift.finding(
                model, "uplift", "EN 12812 9.2.2.3.4", "kN", ("The upward load", "its weight"), _HOLD_IT
            )
        )
        holding = "Only 0.9 × the least weight of what hangs on the bases, and of the concrete, resists."
        return [replace(each, working=(holding, *each.working)) for each in findings]

    def check_frame(self, analysis: Analysis) -> Checked:
        model = self.model
        shears = None
        if model.is_held_at_top:
            feet = (forces.reactions[: len(model.bases), :2].sum(axis=0) for forces in analysis.forces)
            shears = {name: float(np.linalg.norm(shear)) for name, shear in zip(analysis.names, feet, strict=True)}
        findings = [*check_standing(analysis), *self.check_equilibrium(analysis.problem, shears)]
        if not analysis.forces:
            return findings, []
        clause = "EN 12812 9.2.2.4"
        ground, bearing = check_ground(analysis, leg_loads(analysis), "EN 12812 7.5")
        bases = check_bases(analysis, ties_may_hold=False)
        findings += [
            *ground,
            *(replace(each, check=f"base-{each.check.removeprefix('base-')}", clause=clause) for each in bases),
        ]
        slips = [replace(each, rule=replace(each.rule, clause=clause)) for each in check_slip(analysis)]
        return findings, [*check_shoring_members(analysis), *check_stacks(analysis), *bearing, *slips]

    def fixing_loads(self, analysis: Analysis) -> list[Finding]:
        return fixing_loads(self.structure, self.held_rows, analysis) if analysis.forces else []
