"""Guardrails, toeboards and their fixings under the loads of EN 12811-1 6.2.5, 6.3.2 and 10.3.3.4, and the wind."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ...model.catalogue import Board
from ...model.design_values import LOAD_FACTOR, MATERIAL_FACTOR, STABILISING_FACTOR
from ...model.weights import GRAVITY
from ..actions.wind import LIFT
from ..analysis.problem import Problem
from ..frame.model import Floats
from ..idealise.lines import Line, coupler_item
from ..idealise.model import section
from ..verification import Rule, Verification
from .couplers import design_values
from .spans import distinct, span_and_overhang

SIDEWAYS = 0.3  # kN on a guardrail, 6.2.5.2
ON_TOEBOARD = 0.15  # kN, 6.2.5.2
ACCIDENTAL = 1.25  # kN down on a guardrail, 6.2.5.1
GREATEST_DEFLECTION = 35.0  # mm, 6.3.2
RAIL_LOADS = ("0.3 kN sideways or up", "1.25 kN down, accidental", "Wind")
TOEBOARD_LOADS = ("0.15 kN sideways", "Wind")
_CURE = "Fix it at closer centres."
_BENDING = (
    "As a simple span of {span:.2f} m, or a cantilever of {overhang:.2f} m",
    "M/M_d = {demand:.3f}/{limit:.3f} = {utilisation:.2f}",
)
_DEFLECTION = (
    "δ = F L³/(48 EI), or F a²(a + L)/(3 EI) at a cantilever",
    "δ/35 mm = {demand:.1f}/{limit:g} = {utilisation:.2f}",
)
RAIL_BENDING = Rule("guardrail-bending", "EN 12811-1 6.2.5", "The bending moment", "kNm", _BENDING, _CURE)
RAIL_DEFLECTION = Rule("guardrail-deflection", "EN 12811-1 6.3.2", "The deflection", "mm", _DEFLECTION, _CURE)
TOEBOARD_BENDING = Rule("toeboard-bending", "EN 12811-1 6.2.5.2", "The bending moment", "kNm", _BENDING, _CURE)
TOEBOARD_DEFLECTION = Rule("toeboard-deflection", "EN 12811-1 6.3.2", "The deflection", "mm", _DEFLECTION, _CURE)
FIXING = Rule(
    "fixing-slip",
    "EN 12811-1 10.3.3.5",
    "The slipping force",
    "kN",
    ("F_s/F_s,d = {demand:.2f}/{limit:.2f} = {utilisation:.2f}",),
    "Use right-angle couplers here.",
)
POST = Rule(
    "guardrail-post",
    "EN 12811-1 6.2.5.2",
    "The bending moment",
    "kNm",
    ("M = 1.5 × 0.3 kN × {height:.2f} m above its top ledger = {demand:.3f} kNm", "M/M_d = {utilisation:.2f}"),
    "Add a lift or a brace to hold it.",
)


def _rail_spans(line: Line) -> list[tuple[str, float, float, float]]:
    """For each tube and sleeve: the span that it lies in, any cantilever, and its design moment."""
    at = [each.station for each in distinct([f for f in line.fixings if f.other.is_plumb or f in line.supports])]
    hinges = [station for station, splice in line.splices if not coupler_item(splice).moment]
    rows = []
    for left, right in pairwise(at):
        overhangs = [min(hinge - left, right - hinge) for hinge in hinges if left < hinge < right]
        overhangs += [at[0] * (left == at[0]), (line.length - at[-1]) * (right == at[-1])]
        for piece in line.pieces[line.piece_number(left) : line.piece_number(right) + 1]:
            rows.append((piece.id, right - left, max(overhangs), section(piece).plastic_moment))
        for station, splice in line.splices:
            if left < station < right and (moment := coupler_item(splice).moment):
                # The span whose mid-span moment equals the sleeve's under a load beside it.
                span = 4 * (station - left) * (right - station) / (right - left)
                rows.append((splice.id, span, 0.0, moment / MATERIAL_FACTOR))
            elif left < station < right:
                # A hinge shares the result of the cantilevers that it joins.
                rows.append((splice.id, right - left, max(overhangs), section(line.pieces[0]).plastic_moment))
    return rows


def check_side_protection(problem: Problem, winds: Sequence[Floats]) -> list[Verification]:
    """`winds` are the characteristic forces at each place, for each wind that can blow."""
    structure = problem.model.structure
    path = problem.loading.path
    holds = problem.model.connections.holds
    at_holds = np.max([np.zeros(len(path.holds)), *(np.linalg.norm(path.to_holds @ w, axis=1) for w in winds)], axis=0)
    wind_on: dict[str, float] = defaultdict(float)
    for (name, _), force in zip(path.holds, at_holds.tolist(), strict=True):
        wind_on[name] += force

    found: list[Verification] = []
    rails = [line for line in problem.model.connections.lines if line.guards]
    if rows := [(line, *row) for line in rails for row in _rail_spans(line)]:
        owners = [row[1] for row in rows]
        span, overhang, limit = np.array([row[2:] for row in rows]).T
        pieces = [row[0].pieces for row in rows]
        lever, even = np.maximum(span / 4, overhang), np.maximum(span**2 / 8, overhang**2 / 2)
        weight = even * [each[0].mass * GRAVITY / each[0].length for each in pieces]
        wind = even * [max(wind_on[piece.id] / piece.length for piece in each) for each in pieces]
        moments = [
            LOAD_FACTOR * np.hypot(SIDEWAYS * lever, weight),
            ACCIDENTAL * lever + weight,
            LOAD_FACTOR * np.hypot(wind, weight),
        ]
        found += RAIL_BENDING.verify(structure.name, owners, RAIL_LOADS, moments, limit, span=span, overhang=overhang)
        bent = 1000 * SIDEWAYS * _flexibility(span, overhang) / [section(each[0]).rigidity for each in pieces]
        found += RAIL_DEFLECTION.verify(structure.name, owners, RAIL_LOADS[:1], bent, GREATEST_DEFLECTION)

    if toeboards := [
        (part, part.item) for part in structure.of_kind("toeboard") if isinstance(part.item, Board) and part.item.moment
    ]:
        owners = [part.id for part, _ in toeboards]
        span, overhang = np.array([span_and_overhang(part, holds[part.id]) for part, _ in toeboards]).T
        wind = np.maximum(span**2 / 8, overhang**2 / 2) * [wind_on[part.id] / part.length for part, _ in toeboards]
        moments = LOAD_FACTOR * np.array([ON_TOEBOARD * np.maximum(span / 4, overhang), wind])
        limit = np.array(
            [(item.moment or 0) * min(part.width / item.width, 1) / MATERIAL_FACTOR for part, item in toeboards]
        )
        found += TOEBOARD_BENDING.verify(
            structure.name, owners, TOEBOARD_LOADS, moments, limit, span=span, overhang=overhang
        )
        rigidity = [item.elastic_modulus * part.width * part.thickness**3 / 12 for part, item in toeboards]
        bent = 1000 * ON_TOEBOARD * _flexibility(span, overhang) / rigidity
        found += TOEBOARD_DEFLECTION.verify(structure.name, owners, TOEBOARD_LOADS[:1], bent, GREATEST_DEFLECTION)
    return found + _fixings(problem, at_holds) + _posts(problem)


def _flexibility(span: np.ndarray, overhang: np.ndarray) -> np.ndarray:
    """EI δ under a unit load in its worst place."""
    return np.maximum(span**3 / 48, overhang**2 * (overhang + span) / 3)


def _fixings(problem: Problem, wind: Floats) -> list[Verification]:
    """The couplers of guardrails, and of the transoms that are not in the frame."""
    model = problem.model
    loading = problem.loading
    path = problem.loading.path
    rows = [
        row for row, (_, hold) in enumerate(path.holds) if hold.coupler and coupler_item(hold.coupler).type != "clip"
    ]
    couplers = [coupler for row in rows if (coupler := path.holds[row][1].coupler)]
    lines = [model.connections.line_of.get(path.holds[row][0]) for row in rows]
    on_rail = np.array([bool(line and line.guards) for line in lines], bool)
    # The bearers' check takes a level tube's vertical loads, but not those on a rail or a sloping tube.
    of_loads = [model.connections.line_of[load.component] for load in model.structure.loads]
    sizes = [
        math.hypot(*load.force[: 2 if line.is_level and not line.guards else 3])
        for load, line in zip(model.structure.loads, of_loads, strict=True)
    ]
    added = LOAD_FACTOR * (abs(path.to_holds[:, path.places.added]) @ np.array(sizes))[rows]
    if loading.wind.has_a_maximum and loading.weight.least is not None:
        lifted = loading.wind.on_canopies(LIFT) + STABILISING_FACTOR / LOAD_FACTOR * loading.weight.least
        wind = np.hypot(wind, np.maximum(path.to_holds @ lifted[:, 2], 0))
    forces = added + np.array([np.where(on_rail, ACCIDENTAL, LOAD_FACTOR * SIDEWAYS), LOAD_FACTOR * wind[rows]])
    loads = ("1.25 kN on a guardrail, or 0.3 kN along the deck", "Wind")
    return FIXING.verify(problem.name, [each.id for each in couplers], loads, forces, design_values(couplers, "slip"))


def _posts(problem: Problem) -> list[Verification]:
    """A standard that carries a guardrail above its top ledger, and any joint in that length."""
    framed = set(problem.model.connections.framed)
    rows = []
    for line in problem.model.connections.framed:
        held = [fixing.station for fixing in line.fixings if fixing.other in framed and fixing.is_structural]
        rails = [fixing.station for fixing in line.fixings if fixing.other.guards]
        if line.is_plumb and rails and (top := max(held, default=0.0)) < max(rails):
            post = line.piece_at(top)
            rows.append((post.id, max(rails) - top, section(post).plastic_moment))
            for station, splice in line.splices:
                if top < station < max(rails) and (moment := coupler_item(splice).moment):
                    rows.append((splice.id, max(rails) - station, moment / MATERIAL_FACTOR))
    owners = [row[0] for row in rows]
    heights, limits = np.array([row[1:] for row in rows]).reshape(-1, 2).T
    return POST.verify(problem.name, owners, RAIL_LOADS[:1], LOAD_FACTOR * SIDEWAYS * heights, limits, height=heights)
