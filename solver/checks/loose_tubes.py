"""What the frame does not see: the bending of tubes outside it, and loads that twist a tube in its couplers."""

import math
from bisect import bisect_left
from collections import defaultdict

import numpy as np

from ...model.design_values import LOAD_FACTOR, MATERIAL_FACTOR
from ..analysis.problem import Problem
from ..frame.model import Floats
from ..idealise.lines import Line, coupler_item
from ..idealise.load_path import stations_of
from ..idealise.model import section
from ..verification import Rule, Verification
from .spans import span_and_overhang

BENDING = Rule(
    "loose-tube-bending",
    "EN 12811-1 10.3.3.2",
    "The bending moment",
    "kNm",
    (
        "As a simple span of {span:.2f} m, or a cantilever of {overhang:.2f} m",
        "M = 1.5 × ({even:.3f} from its weight and the wind + {added:.3f} from the added loads) = {demand:.3f} kNm",
        "M/M_pl,d = {demand:.3f}/{limit:.3f} = {utilisation:.2f}",
    ),
    "Fix it at closer centres.",
)
TORSION = Rule(
    "load-torsion",
    "EN 12811-1 10.3.3.5",
    "The twisting moment",
    "kNm",
    ("A load beside a tube turns it in the two nearest couplers: M_T/Σ M_T,d = {demand:.3f}/{limit:.3f}",),
    "Put the load on the tube's centre line, or on a tube of its own that is held at two places.",
)


def _added_moment(held: list[float], stations: list[float], forces: list[float]) -> float:
    """The greatest in any simple span or cantilever, with each of its loads at its own peak."""
    moments = [0.0] * (len(held) + 1)
    for station, force in zip(stations, forces, strict=True):
        span = bisect_left(held, station)
        if 0 < span < len(held):
            left, right = held[span - 1 : span + 1]
            moments[span] += force * (station - left) * (right - station) / max(right - left, 1e-6)
        else:
            moments[span] += force * max(held[0] - station, station - held[-1])
    return max(moments)


def check_loose_tubes(problem: Problem, wind: Floats) -> list[Verification]:
    """`wind` is the greatest force at each place."""
    model = problem.model
    loading = problem.loading
    rows = []
    added = defaultdict(list)
    for load in model.structure.loads:
        added[load.component].append(load)
    for row, part in enumerate(model.structure.components):
        holds = model.connections.holds.get(part.id)
        if not holds or part.id not in model.connections.line_of:
            continue
        span, overhang = span_and_overhang(part, holds)
        even = max(span**2 / 8, overhang**2 / 2) * np.hypot(loading.weight.forces[row, 2], wind[row]) / part.length
        held = sorted(stations_of(part, [hold.at for hold in holds]))
        loads = added.get(part.id, ())
        moment = _added_moment(
            held, stations_of(part, [each.at for each in loads]), [math.hypot(*each.force) for each in loads]
        )
        rows.append((part.id, span, overhang, even, moment, section(part).plastic_moment))
    span, overhang, even, moment, limit = np.reshape([row[1:] for row in rows], (-1, 5)).T
    shown = {"span": span, "overhang": overhang, "even": even, "added": moment}
    loads = ["Self-weight, wind and added loads"]
    return BENDING.verify(problem.name, [row[0] for row in rows], loads, LOAD_FACTOR * (even + moment), limit, **shown)


def check_torsion(problem: Problem) -> list[Verification]:
    model = problem.model
    twisted = defaultdict[Line, list[tuple[str, float, float]]](list)
    for load, torque in zip(model.structure.loads, problem.loading.path.torques.tolist(), strict=True):
        if torque > 1e-6:
            line = model.connections.line_of[load.component]
            twisted[line].append((load.component, line.station(load.at), torque))
    rows = []
    for line, loads in twisted.items():
        for name, station, _ in loads:
            nearest = sorted(
                (each for each in line.fixings if each.is_structural),
                key=lambda fixing, at=station: abs(fixing.station - at),
            )[:2]
            resistance = sum(coupler_item(fixing.coupler).rotational_moment or 0.0 for fixing in nearest)
            rows.append(
                (name, LOAD_FACTOR * sum(torque for _, _, torque in loads), max(resistance / MATERIAL_FACTOR, 1e-3))
            )
    demand, limit = np.reshape([row[1:] for row in rows], (-1, 2)).T
    return TORSION.verify(problem.name, [row[0] for row in rows], ["Added loads"], demand, limit)
