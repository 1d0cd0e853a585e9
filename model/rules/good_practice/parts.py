"""The spans of boards, and the grades of loose tube."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import pairwise

from ...assembly import Component, Structure
from ...bearing import Bearings
from ...catalogue import Board, Tube
from ...findings import Marker
from ...rule_set import GoodPractice, Grade
from ..readings import Reading, Rule, mm
from .limits import departure, shown

SPAN = Rule("board-span", "boards", "Add a transom, or use a board that is rated for this span.")
GRADES = Rule("tube-grades", "tubes", "Use one grade throughout, or mark the tubes so that none can be mixed up.", "")
# Spans are set out to the nearest millimetre.
_SETTING_OUT = 0.001


def measure_board_spans(structure: Structure, bearings: Mapping[str, Bearings]) -> Iterator[Reading]:
    for name, bearers in bearings.items():
        board = structure.by_id[name].item
        if not isinstance(board, Board) or len(bearers) < 2:
            continue
        ends = max(pairwise(point for _, point in bearers), key=lambda pair: math.dist(*pair))
        if (span := math.dist(*ends)) > board.max_span + _SETTING_OUT:
            rated = mm(board.max_span) + (" (assumed)" if "max_span" in board.assumed else "")
            message = f"{name} spans {mm(span)}. '{board.name}' is rated for {rated}."
            yield departure(SPAN, span, board.max_span, message, [name], Marker("line", ends))


def grade_of(tube: Tube) -> Grade:
    return Grade(tube.material, round(tube.wall, 5), round(tube.yield_strength))


def measure_grades(structure: Structure, limits: GoodPractice) -> Iterator[Reading]:
    """The parts of a system are known by their end fittings, so they cannot be taken for loose tube."""
    jointed = {name for part in structure.components if part.item.integral for name in part.joins}
    system = {part.item.code for part in structure.components if part.id in jointed}
    grades: dict[tuple[float, Grade], list[Component]] = defaultdict(list)
    for part in structure.components:
        if isinstance(part.item, Tube) and part.item.code not in system:
            grades[part.item.diameter, grade_of(part.item)].append(part)
    for diameter in sorted({diameter for diameter, _ in grades}):
        alike = sorted((parts for (size, _), parts in grades.items() if size == diameter), key=len, reverse=True)
        if len(alike) > limits.grades_of_tube:
            counts = ", ".join(f"{len(parts)} of '{parts[0].item.name}'" for parts in alike)
            usual = shown(limits, "grades_of_tube", str(limits.grades_of_tube))
            message = f"It has {len(alike)} grades of tube that look alike on site: {counts}. Good practice is {usual}."
            odd = [part.id for parts in alike[1:] for part in parts]
            yield departure(GRADES, len(alike), limits.grades_of_tube, message, odd)
