"""The limits that differ between countries."""

import tomllib
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from .. import resources


@dataclass(frozen=True)
class GoodPractice:
    """The trade's limits, which a scheme may exceed and still meet the code."""

    tie_area: float
    tie_lines: float
    first_tie_line: float
    untied_standards: int
    staggered_system_ties: float
    anchor_edge: float
    slenderness_outdoors: float
    slenderness_indoors: float
    slenderness_of_an_indoor_birdcage: float
    grades_of_tube: int
    assumed: frozenset[str]  # the names of those that have no published source


class Grade(NamedTuple):
    material: str
    wall: float
    yield_strength: float


@dataclass(frozen=True)
class LegTable:
    """Published safe loads for the legs of a tied scaffold with ledger braces."""

    source: str
    tube: Grade
    bay: float
    lift: float
    safe_loads: tuple[tuple[float, float], ...]  # by the distance between lines of ties, from the least


@dataclass(frozen=True)
class RuleSet:
    code: str
    name: str
    least_guardrail: float
    least_toeboard: float
    braces_may_block_the_way: bool
    vertical_ladders: bool
    unguarded_wall_gap: float
    good_practice: GoodPractice
    leg_table: LegTable | None = None


@cache
def rule_set(code: str) -> RuleSet:
    tables = tomllib.loads((files(resources) / "rule-sets.toml").read_text(encoding="utf-8"))
    values = tables["en"] | tables[code]
    practice = tables["en"]["good_practice"] | values["good_practice"]
    values["good_practice"] = GoodPractice(**practice | {"assumed": frozenset(practice["assumed"])})
    if legs := values.get("leg_table"):
        loads = tuple(sorted(map(tuple, legs["safe_loads"])))
        values["leg_table"] = LegTable(**legs | {"tube": Grade(**legs["tube"]), "safe_loads": loads})
    return RuleSet(code=code, **values)
