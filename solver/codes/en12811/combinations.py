"""The usual combinations of EN 12811-1 6.2.9.2. The analysis adds those in which another pattern of load is worse."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ....model.design_values import LOAD_FACTOR, STABILISING_FACTOR
from ...actions.combination import Action, Combination
from ...actions.directions import Direction, is_askew, turned_to
from ...actions.free_loads import Pattern
from ...actions.loading import Loading, at_least
from ...actions.service import Storey
from ...actions.wind import LIFT, PRESS
from ...idealise.imperfections import lean, sway


def working_load(loading: Loading, storey: Storey, direction: Direction) -> Action:
    """6.2.3: along or across each bay."""
    sizes = loading.service.sideways(storey.shares)
    tiles = loading.places.tiles
    ways, factors = turned_to(direction, loading.wind.shelter.along[tiles])
    return Action("horizontal working load", loading.places.on(tiles, (sizes * factors)[:, None] * ways))


class Situations:
    def __init__(self, loading: Loading) -> None:
        self.loading = loading
        self.wind = loading.wind
        self.storeys = loading.service.storeys
        self.directions = self.wind.directions
        self.lean = lean(loading.model)
        self._out_of_plumb = sway(loading.model, self.lean)
        self.snow = Action("snow", loading.service.snow(loading.site.snow))

    @cached_property
    def working_winds(self) -> dict[Direction, Action]:
        """Empty indoors."""
        directions = self.directions if self.loading.site.outdoors else ()
        return {each: Action("working wind", self.wind.working(each)) for each in directions}

    @cached_property
    def maximum_winds(self) -> dict[Direction, Action]:
        """Empty indoors, or when the scheme gives no wind."""
        directions = self.directions if self.wind.has_a_maximum else ()
        return {each: Action("maximum wind", self.wind.maximum(each)) for each in directions}

    def _pushes(self, storey: Storey) -> dict[Direction, Action]:
        """On the diagonals only where some bays lie that way."""
        askew = is_askew(self.directions[0], self.wind.shelter.along[self.loading.places.tiles])
        return {way: working_load(self.loading, storey, way) for way in self.directions if askew or not way.diagonal}

    def _combination(
        self,
        situation: str,
        where: str,
        weight: tuple[Action, float],
        variable: list[Action],
        pattern: Pattern,
        way: Direction,
    ) -> Combination:
        """The last of the `variable` actions is the horizontal one."""
        blowing = {"maximum wind": "wind", "horizontal working load": "working load"}.get(
            variable[-1].name, variable[-1].name
        )
        factors = dict([weight, *((each, LOAD_FACTOR) for each in variable if each.forces.any())])
        name = ", ".join(filter(None, (situation, where, f"{blowing} {way.name}")))
        variant = ("Least weight," if situation == "Unloaded" else f"{situation},", f", {blowing} {way.name}")
        family = (situation == "In service", way.quarter)
        return Combination(name, factors, way, family, pattern, variant, out_of_plumb=self._out_of_plumb)

    def _in_service(self) -> Iterator[Combination]:
        """Every level is loaded under the square directions. The top one loads most standards, so takes all eight."""
        loading = self.loading
        for number, storey in reversed(list(enumerate(self.storeys))):
            access = Action("load on stairs", loading.service.access(storey.shares))
            pattern = loading.pattern(storey, imposed=True, permanent=True)
            loads = [*self._pushes(storey).items(), *self.working_winds.items()]
            loads = [(way, load) for way, load in loads if number == 0 or not way.diagonal]
            for way, load in [loads[number % len(loads)]] if storey.repeats else loads:
                yield self._combination(
                    "In service", storey.name, (loading.weight, LOAD_FACTOR), [access, load], pattern, way
                )

    def _out_of_service(self) -> Iterator[Combination]:
        loading = self.loading
        top = self.storeys[0]
        weight = (loading.weight, LOAD_FACTOR)
        pattern = loading.pattern(top, imposed=True, permanent=True, in_service=False)
        if self.maximum_winds:
            pressing = Action("wind on the top decks", self.wind.on_canopies(PRESS))
            for way, wind in self.maximum_winds.items():
                yield self._combination("Out of service", top.name, weight, [self.snow, pressing, wind], pattern, way)
        elif self.snow.forces.any():
            for way in self.directions[:4]:
                yield self._combination("Out of service", top.name, weight, [self.snow], pattern, way)

    def _unloaded(self) -> Iterator[Combination]:
        """Service loads are left off where they would help: against overturning, uplift and sliding."""
        loading = self.loading
        weight = (at_least(self.loading.weight), STABILISING_FACTOR)
        lifting = [Action("wind under the top decks", self.wind.on_canopies(LIFT))] if self.maximum_winds else []
        kinds = (
            (self.maximum_winds, lifting, False),
            (self.working_winds, [], True),
            (self._pushes(self.storeys[0]), [], True),
        )
        imposed = any(not load.permanent for load in loading.model.structure.loads)
        for loads, more, in_service in kinds:
            for way, load in loads.items():
                for where in ("", "with the imposed loads") if imposed else ("",):
                    pattern = loading.pattern(None, imposed=bool(where), permanent=False, in_service=in_service)
                    yield self._combination("Unloaded", where, weight, [*more, load], pattern, way)

    def combinations(self) -> list[Combination]:
        pattern = self.loading.pattern(None, imposed=False, permanent=True)
        alone = Combination("Self-weight", {self.loading.weight: LOAD_FACTOR}, family=(False, 0), pattern=pattern)
        return [alone, *self._in_service(), *self._out_of_service(), *self._unloaded()]

    def winds(self) -> list[np.ndarray]:
        return [each.forces for each in (*self.maximum_winds.values(), *self.working_winds.values())]
