"""Loads that may be present or absent, or in one of several places: service loads on decks, and added loads."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import block_diag, csr_array

from ...model.assembly import AddedLoad
from ...model.design_values import LOAD_FACTOR, PERMANENT_FACTOR, STABILISING_FACTOR
from ..frame.model import Floats, Indices

# Like stacks of decks that are this far apart hardly feel each other, so one solution gives the influence of both.
FAR_APART = 10.0


@dataclass(frozen=True, eq=False)
class Unit:
    """Characteristic forces that come and go together."""

    name: str
    rows: Indices  # of the places
    forces: Floats
    stored: float = 1.0  # the share that stays out of service
    area: float = 0.0  # of deck


@dataclass(frozen=True, eq=False)
class Choice:
    """Exactly one of its options acts. The first is the least."""

    units: Sequence[Unit]
    options: Floats  # (options, units) of design factors
    likeness: Hashable = None  # equal for choices that could share a solution
    at: tuple[float, float] = (0.0, 0.0)


@dataclass(frozen=True)
class Pattern:
    picks: tuple[int, ...]  # an option of each choice
    in_service: bool = True
    accidental: bool = False  # no factor is over 1

    @property
    def situation(self) -> "Pattern":
        """Equal for patterns that differ only in their picks."""
        return replace(self, picks=())


def added_choice(load: AddedLoad, row: int, on_shoring: bool) -> Choice:
    """An imposed load on shoring is absent until the work starts (EN 12812 Table 1). On a scaffold it may stay."""
    greatest = PERMANENT_FACTOR if load.permanent and on_shoring else LOAD_FACTOR
    unit = Unit(load.name, np.array([row]), np.array([load.force]), float(load.permanent or not on_shoring))
    return Choice([unit], np.array([[STABILISING_FACTOR if load.permanent else 0.0], [greatest]]))


class FreeLoads:
    def __init__(self, choices: Sequence[Choice], place_count: int) -> None:
        self.choices, self.place_count = choices, place_count
        self.units = [unit for choice in choices for unit in choice.units]
        self._stored = np.array([unit.stored for unit in self.units])
        self._options = csr_array(block_diag([each.options for each in choices])) if choices else csr_array((0, 0))
        self._starts = np.cumsum([0, *(len(choice.options) for choice in choices)])

    @cached_property
    def matrix(self) -> csr_array:
        """From a factor on each unit to the three forces of each place."""
        rows = [(3 * unit.rows[:, None] + np.arange(3)).ravel() for unit in self.units]
        columns = np.repeat(np.arange(len(rows)), [len(each) for each in rows])
        values = np.concatenate([[], *(unit.forces.ravel() for unit in self.units)])
        places = (np.concatenate([np.zeros(0, np.intp), *rows]), columns)
        return csr_array((values, places), shape=(3 * self.place_count, len(self.units)))

    def factors(self, pattern: Pattern) -> Floats:
        picked = (choice.options[pick] for choice, pick in zip(self.choices, pattern.picks, strict=True))
        factors = np.concatenate([[], *picked]) * (1.0 if pattern.in_service else self._stored)
        return np.minimum(factors, 1.0) if pattern.accidental else factors

    def forces(self, factors: Floats) -> Floats:
        return (self.matrix @ factors).reshape(-1, 3)

    def _of_options(self, influence: Floats, situation: Pattern) -> Floats:
        options = self._options if situation.in_service else csr_array(self._options * self._stored)
        options = options.minimum(1.0) if situation.accidental else options
        return options.astype(np.result_type(influence, np.float32)) @ influence

    def greatest(self, influence: Floats, situation: Pattern) -> Floats:
        """Of each effect, from the (units, effects) influence, under the pattern that is worst for it."""
        values = self._of_options(influence, situation)
        total = np.zeros(influence.shape[1])
        for start, stop in zip(self._starts, self._starts[1:], strict=False):
            total += values[start:stop].max(axis=0)
        return total

    def worst(self, influence: Floats, usual: Pattern) -> Pattern:
        """For one effect. A choice that hardly matters to it keeps its usual option, or else takes its least."""
        values = np.split(self._of_options(influence[:, None].astype(float), usual)[:, 0], self._starts[1:-1])
        slight = 1e-3 * max((float(np.ptp(each)) for each in values if len(each)), default=0.0)
        kept = usual.picks or (0,) * len(self.choices)
        picks = (
            pick if each[pick] >= each.max() - slight else int(each.round(9).argmax())
            for each, pick in zip(values, kept, strict=False)
        )
        return replace(usual, picks=tuple(picks))

    def describe(self, pattern: Pattern) -> str:
        """The design loads, with like areas of deck added together."""
        areas: dict[tuple[str, float], float] = {}
        for unit, factor in zip(self.units, self.factors(pattern).round(4).tolist(), strict=True):
            if factor:
                areas[unit.name, factor] = areas.get((unit.name, factor), 0.0) + unit.area
        terms = (f"{f:g} × {name}" + (f" ({area:.1f} m²)" if area else "") for (name, f), area in areas.items())
        return " + ".join(terms)

    def shared(self) -> tuple["FreeLoads", Indices]:
        """Fewer choices, in which like ones far apart rise and fall together, and which of them each joined."""
        teams: list[list[Choice]] = []
        joined = []
        for choice in self.choices:
            number = next((n for n, team in enumerate(teams) if all(_can_share(choice, each) for each in team)), None)
            if number is None:
                number = len(teams)
                teams.append([])
            teams[number].append(choice)
            joined.append(number)
        return FreeLoads([_together(team) for team in teams], self.place_count), np.array(joined, np.intp)


def _can_share(first: Choice, second: Choice) -> bool:
    alike = first.likeness is not None and first.likeness == second.likeness
    return alike and math.dist(first.at, second.at) > FAR_APART - 1e-3


def _together(team: Sequence[Choice]) -> Choice:
    units = [
        Unit(each[0].name, np.concatenate([u.rows for u in each]), np.vstack([u.forces for u in each]), each[0].stored)
        for each in zip(*(choice.units for choice in team), strict=True)
    ]
    return Choice(units, team[0].options)
