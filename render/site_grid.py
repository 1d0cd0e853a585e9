"""Whether a scheme's x and y are a map's eastings and northings, or only the designer's own."""

import math

from ..model.assembly import Assembly, PlanPoint
from ..solver.report import Report

# Coordinates beyond this, in m, are taken to be on a national grid.
_FURTHEST_LOCAL = 1000.0


def first_point(assembly: Assembly) -> PlanPoint:
    """Where the first structure is set out from. It stays when the bays or the lifts change."""
    run = assembly.structures[0].runs[0]
    return run.wall.start if run.wall else run.origin


def is_on_a_map(report: Report) -> bool:
    return bool(report.scheme.project.map_grid) or math.hypot(*first_point(report.assembly)) > _FURTHEST_LOCAL


def axis_names(report: Report) -> tuple[str, str]:
    return ("E", "N") if is_on_a_map(report) else ("x", "y")
