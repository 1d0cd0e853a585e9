"""Warnings where a scheme departs from the trade's limits, whether or not it meets the code.

They are judged from geometry and joints. No id, lift, run or label of a tube is read.
"""

from collections.abc import Mapping

from ...assembly import Structure
from ...bearing import Bearings
from ...findings import Finding
from ...rule_set import RuleSet
from .faces import find_faces
from .legs import leg_capacity
from .limits import as_findings
from .parts import measure_board_spans, measure_grades
from .slenderness import measure_slenderness
from .ties import measure_anchors, measure_ties

__all__ = ["leg_capacity", "measure_good_practice"]


def measure_good_practice(
    structure: Structure, bearings: Mapping[str, Bearings], rules: RuleSet
) -> tuple[Finding, ...]:
    limits = rules.good_practice
    readings = [*measure_grades(structure, limits)]
    if not structure.is_shoring:
        faces = find_faces(structure)
        readings += measure_ties(faces, limits)
        readings += measure_anchors(faces, limits)
        readings += measure_slenderness(structure, limits)
        readings += measure_board_spans(structure, bearings)
    return as_findings(readings, structure.name)
