"""The rules of EN 12811-1 clauses 4 and 5, and those of good practice, measured on the assembly."""

from dataclasses import dataclass, replace

from ..assembly import Structure
from ..findings import Finding
from ..rule_set import RuleSet
from .access import measure_access
from .decks import find_decks
from .falsework import measure_falsework
from .fixing import attached_parts, measure_connections
from .good_practice import measure_good_practice
from .headroom import measure_headroom
from .parts import measure_parts
from .plan import PlanView
from .platform import measure_platforms
from .readings import summarise
from .side_protection import measure_side_protection, survey_edges
from .stairs import measure_stairs
from .width import measure_width


@dataclass(frozen=True)
class Survey:
    """Every finding that does not pass and the governing one of each rule that does, with the classes reached."""

    findings: tuple[Finding, ...]
    width_class: str | None
    headroom_class: str | None


def survey(structure: Structure, rules: RuleSet) -> Survey:
    if structure.is_shoring:
        return Survey((*measure_falsework(structure), *measure_good_practice(structure, {}, rules)), None, None)
    with_visitors = structure
    if structure.visitors:
        with_visitors = replace(structure, components=structure.components + structure.visitors)
    plan = PlanView(with_visitors)
    attached = attached_parts(with_visitors)
    decks = find_decks(plan, rules)
    edges = survey_edges(plan, decks, rules, attached)
    barriers = frozenset(each.part.id for edge in edges for section in edge.sections for each in section.barriers)
    widths, width_class = measure_width(plan, decks)
    headrooms, headroom_class = measure_headroom(plan, decks, rules)
    readings = (
        *measure_parts(structure, barriers),
        *measure_connections(structure, attached),
        *widths,
        *headrooms,
        *measure_platforms(plan, decks),
        *measure_side_protection(plan, decks, edges),
        *measure_access(plan, decks, rules),
        *measure_stairs(plan),
    )
    findings = (*summarise(readings, structure.name), *measure_good_practice(structure, plan.bearings, rules))
    return Survey(findings, width_class, headroom_class)
