"""The four load cases of EN 12812 Table 1, each in every horizontal direction."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from ...actions.combination import Action, Combination
from ...actions.directions import Direction
from ...actions.wind import LIFT, PRESS
from .actions import Pour
from .shoring import LEAST_SIDEWAYS_SHARE, SIDEWAYS_SHARE

WATER_SHARE = 0.7  # ψ, Table 1


def _water(pour: Pour, direction: Direction) -> Action:
    return Action("0.7 Q6 water", WATER_SHARE * pour.water(direction))


def _weather(pour: Pour, direction: Direction, working: bool, sense: int = PRESS) -> list[Action]:
    return [_water(pour, direction), *pour.wind(direction, working, sense)]


def _pushed(pour: Pour, carried: list[Action], others: list[Action], direction: Direction) -> list[Action]:
    """With Q3 on what is `carried`, and under UK rules with whatever brings the horizontal load up to its least."""
    push = pour.sideways(sum((each.forces for each in carried), pour.places.nothing()), SIDEWAYS_SHARE, direction)
    actions = [*carried, *others, Action("Q3 1 % sideways", push)]
    whole = sum((each.forces for each in actions), pour.weight.forces)
    # A beam that lifts off its forkhead under the concrete does not pull it up.
    weights = sum((each.forces for each in carried), pour.weight.forces)[pour.head_places, 2]
    actions.append(Action("beams lifting off", pour.down_in_heads(np.maximum(weights, 0))))
    if pour.site.rules.code == "uk":
        added = np.minimum(pour.loading.added(True) + pour.loading.added(False), 0)[:, 2].sum()
        short = -LEAST_SIDEWAYS_SHARE * (whole[:, 2].sum() + added) - whole.sum(axis=0) @ direction.vector
        if short > 0:
            on_top = pour.down_in_heads(np.maximum(-whole[pour.head_places, 2], 0))
            actions.append(Action("UK 2.5 % least", pour.sideways(on_top, -short / on_top[:, 2].sum(), direction)))
    return actions


def _strained(
    pour: Pour, direction: Direction, set_hard: bool, make: Callable[[str, list[Action]], Iterator[Combination]]
) -> Iterator[Combination]:
    """With the indirect actions: settlement and prestress once the concrete is in, and temperature both ways.

    `make` is given the words for the temperature, and the further actions.
    """
    settles = pour.settlement and (set_hard or pour.site.rules.code == "uk")  # NA.8.6
    change = pour.temperature or 0.0
    for warming in (change, -change) if change else (0.0,):
        movements = pour.head_movements(warming, set_hard)
        more = []
        settlements = np.zeros((len(pour.model.frame.supports.nodes), 6))
        if settles:
            settlements[: len(pour.model.bases), 2] = pour.base_settlements(direction)
            carried = pour.sheeting + pour.concrete + pour.imposed + (pour.prestress if set_hard else 0.0)
            more.append(Action("Q8 load shed by settling legs", pour.down_in_heads(pour.shed_to_heads(carried))))
        if pour.structure.restrained:
            settlements[pour.held_rows, :2] = movements
        elif movements.any():
            more.append(Action("Q8 movement of the concrete", pour.dragging(movements)))
        for each in make(f", {warming:+g} K" if warming else "", more):
            yield replace(each, settlements=each.variable_factor * settlements) if settlements.any() else each


def _loaded(
    pour: Pour, name: str, actions: list[Action], direction: Direction, set_hard: bool
) -> Iterator[Combination]:
    return _strained(
        pour, direction, set_hard, lambda words, more: pour.loaded(name, [*actions, *more], direction, words)
    )


def _empty(pour: Pour) -> Iterator[Combination]:
    for direction in pour.wind_directions:
        for name, light, sense in (("unloaded", False, PRESS), ("unloaded and light", True, LIFT)):
            found = pour.combination(
                f"Case 1, {name},", _weather(pour, direction, False, sense), direction, light=light, working=False
            )
            # On a diagonal, case 3 presses harder and the light case lifts more.
            if len(found.factors) > 1 and (light or not direction.diagonal):
                yield found
        yield from pour.before_the_load(direction, _weather(pour, direction, True, LIFT))


def _pouring(pour: Pour) -> Iterator[Combination]:
    deck = pour.deck
    at_stages = deck.to_heads @ (pour.concrete[:, None] * deck.stages)
    front = Action("Q2 worst stage of the pour", pour.down_in_heads(at_stages.max(axis=1) - at_stages[:, 0]))
    carried = [pour.poured(), pour.in_use]
    heap = pour.heaped(deck.stages[:, 0])
    for direction in pour.wind_directions:
        actions = _pushed(pour, carried, [front, heap, pour.pressure, *_weather(pour, direction, True)], direction)
        yield from _loaded(pour, "Case 2, whole pour,", actions, direction, False)
    west, south, east, north = deck.outline.bounds
    for axis, middle in enumerate(((west + east) / 2, (south + north) / 2)):
        half = deck.behind(axis, middle)
        senses = pour.directions[2 * axis : 2 * axis + 2]
        for poured, side in zip((1 - half, half), senses, strict=True):
            carried = [pour.poured(poured), pour.in_use]
            heap = pour.heaped(poured)
            for direction in senses:
                actions = _pushed(pour, carried, [heap, pour.pressure, *_weather(pour, direction, True)], direction)
                yield pour.combination(f"Case 2, half poured from the {side.name} side,", actions, direction)


def _starting(pour: Pour) -> Iterator[Combination]:
    """An edge form feels all of its pressure once the bay behind it is full, when there is least weight to hold it."""
    deck = pour.deck
    bounds = np.reshape(pour.deck.outline.bounds, (2, 2))
    for axis, thrust in enumerate(pour.falsework.concrete_pressure):
        if thrust:
            direction = pour.directions[2 * axis + (thrust < 0)]
            bay = np.diff((deck.xs, deck.ys)[axis]).min()
            near = deck.behind(axis, bounds[0, axis] + bay)
            far = 1 - deck.behind(axis, bounds[1, axis] - bay)
            others = [pour.pressure, *_weather(pour, direction, True, LIFT)]
            actions = _pushed(pour, [pour.poured(far if thrust > 0 else near)], others, direction)
            yield pour.combination("Case 2, first bay poured,", actions, direction, light=True)


def _shaken(pour: Pour, loaded: list[Action], direction: Direction) -> Iterator[Combination]:
    """Case 4, in which no action has a factor over 1. An added weight shakes even in a pattern that leaves it off."""
    added = np.minimum(pour.loading.added(True), 0) + np.minimum(pour.loading.added(False), 0)
    masses = pour.weight.forces + loaded[0].forces + loaded[1].forces + added
    shaking = [_water(pour, direction), Action("Q7 seismic", pour.sideways(masses, pour.falsework.seismic, direction))]

    def make(words: str, more: list[Action]) -> Iterator[Combination]:
        for each in pour.loaded("Case 4, seismic,", [*loaded, *more, *shaking], direction, words):
            pattern = each.pattern and replace(each.pattern, accidental=True)
            yield replace(each, factors=dict.fromkeys(each.factors, 1.0), variable_factor=1.0, pattern=pattern)

    return _strained(pour, direction, True, make)


def combinations_of(pour: Pour) -> list[Combination]:
    found = [
        pour.combination("Case 1, self-weight", [], None, working=False),
        *_empty(pour),
        *_pouring(pour),
        *_starting(pour),
    ]
    carried = [pour.poured(), pour.in_use]
    stressed = Action("Q8 prestress", pour.on_deck(pour.prestress))
    for direction in pour.wind_directions:
        actions = _pushed(pour, carried, [stressed, *_weather(pour, direction, False)], direction)
        found += _loaded(pour, "Case 3, loaded,", actions, direction, True)
    for direction in pour.directions if pour.falsework.seismic else ():
        found += _shaken(pour, [*carried, stressed], direction)
    return found
