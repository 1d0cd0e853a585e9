"""Boards and decks under the loads of EN 12811-1 Table 3, and their deflection (6.2.2, 6.3.1)."""

import numpy as np

from ...model.assembly import DECKING, Component
from ...model.catalogue import Board
from ...model.design_values import (
    F1_SIDE,
    F2_SIDE,
    LEAST_SHARE_OF_F1,
    LOAD_FACTOR,
    MATERIAL_FACTOR,
    SERVICE_LOADS,
    STABILISING_FACTOR,
)
from ...model.findings import Finding
from ...model.weights import GRAVITY
from ..actions.wind import LIFT
from ..analysis.problem import Problem
from ..frame.model import Floats
from ..idealise.lines import coupler_item
from ..verification import Rule, Verification
from .spans import span_and_overhang

SNOW = "Self-weight + snow and stored materials"
SPAN_TO_DEFLECTION = 100  # 6.3.1
GREATEST_STEP = 25.0  # mm, between a loaded board and the next (6.3.1)
LOADS = ("Self-weight + q1 or q2", "Self-weight + F1", "Self-weight + F2", SNOW)
_CURE = "Add transoms, or use thicker boards."
BENDING = Rule(
    "board-bending",
    "EN 12811-1 6.2.2.3",
    "The bending moment",
    "kNm",
    (
        "A board can lift off its other transoms, so each span is simple: L = {span:.2f} m, overhang {overhang:.2f} m",
        "M = 1.5 × ({permanent:.3f} from self-weight + {service:.3f} from the service load) = {demand:.3f} kNm",
        "M/M_d = {demand:.3f}/{limit:.3f} = {utilisation:.2f}",
    ),
    _CURE,
)
DEFLECTION = Rule(
    "board-deflection",
    "EN 12811-1 6.3.1",
    "The deflection",
    "mm",
    (
        "δ = F (8L³ − 4a²L + a³)/(384 EI) = {demand:.1f} mm, with L = {span:.2f} m and EI = {rigidity:.1f} kNm²",
        "The limit is L/100, and 25 mm beside an unloaded board: {demand:.1f}/{limit:.1f} = {utilisation:.2f}",
    ),
    _CURE,
)
RATING = Rule(
    "deck-rating",
    "EN 12811-1 6.2.2.1",
    "The uniform load",
    "kN/m²",
    ("The load asked for, against q1 of its maker's class: {demand:g}/{limit:g} = {utilisation:.2f}",),
    "Use a shorter or stronger deck, or lower the load class.",
)
RATED_SPAN = Rule(
    "deck-span",
    "EN 12811-1 6.2.2.1",
    "The span",
    "m",
    ("Its maker's class holds up to {limit:g} m, and it spans {demand:.2f} m",),
    "Use a deck that is rated for this bay.",
)


def _patch_moment(force: Floats, size: float, span: Floats, overhang: Floats) -> Floats:
    in_span = np.where(span > size, force * (span / 4 - size / 8), force / size * span**2 / 8)
    return np.maximum(in_span, np.where(overhang > size, force * (overhang - size / 2), force / size * overhang**2 / 2))


def _patch_deflection(force: Floats, size: float, span: Floats) -> Floats:
    loaded = np.minimum(size, span)
    return force * loaded / size * (8 * span**3 - 4 * loaded**2 * span + loaded**3) / 384


def _unit_class(part: Component) -> int | None:
    return part.load_class and max(part.load_class, 2)  # 6.2.2.1


def check_decking(problem: Problem) -> list[Verification]:
    structure = problem.model.structure
    snow = problem.loading.service.snowed_on(problem.loading.site.snow)
    decking = [(part, part.item) for part in structure.of_kind(*DECKING) if isinstance(part.item, Board)]
    rated = [(part, item) for part, item in decking if item.moment is None]
    asked = np.transpose([(SERVICE_LOADS[_unit_class(part)].uniform, snow.get(part.id, 0.0)) for part, _ in rated])
    allowed = [SERVICE_LOADS[item.load_class].uniform for _, item in rated]
    found = RATING.verify(structure.name, [part.id for part, _ in rated], (LOADS[0], SNOW), asked, allowed)
    spans = ((part, item, span_and_overhang(part, problem.model.connections.holds[part.id])[0]) for part, item in rated)
    if beyond := [(part.id, span, item.max_span) for part, item, span in spans if span > item.max_span + 1e-3]:
        names, lengths, limits = zip(*beyond, strict=True)
        found += RATED_SPAN.verify(structure.name, names, LOADS[:1], np.array(lengths), np.array(limits))
    boards = [(part, item) for part, item in decking if item.moment]
    if not boards:
        return found
    owners, loads = [part.id for part, _ in boards], [SERVICE_LOADS[_unit_class(part)] for part, _ in boards]
    span, overhang = np.array(
        [span_and_overhang(part, problem.model.connections.holds[part.id]) for part, _ in boards]
    ).T
    width = np.array([part.width for part, _ in boards])
    # F1 is shared by width.
    on_500 = np.array([load.on_500 for load in loads])
    on_500 = np.maximum(on_500 * np.minimum(width / F1_SIDE, 1), np.minimum(on_500, LEAST_SHARE_OF_F1))
    on_200 = np.array([load.on_200 for load in loads])
    even = np.maximum(span**2 / 8, overhang**2 / 2)
    permanent = even * [item.mass_of(part.length, part.width) * GRAVITY / part.length for part, item in boards]
    spread = even * width * [max(load.uniform, load.partial) for load in loads]
    patches = (_patch_moment(on_500, F1_SIDE, span, overhang), _patch_moment(on_200, F2_SIDE, span, overhang))
    service = np.array([spread, *patches, even * width * [snow.get(name, 0.0) for name in owners]])
    limit = np.array([item.moment for _, item in boards]) / MATERIAL_FACTOR
    shown = {"span": span, "overhang": overhang, "permanent": permanent, "service": service}
    found += BENDING.verify(structure.name, owners, LOADS, LOAD_FACTOR * (permanent + service), limit, **shown)
    rigidity = np.array([item.elastic_modulus * item.width * item.thickness**3 / 12 for _, item in boards])
    bent = (
        1000 * np.array([_patch_deflection(on_500, F1_SIDE, span), _patch_deflection(on_200, F2_SIDE, span)]) / rigidity
    )
    limit = np.clip(1000 * span / SPAN_TO_DEFLECTION, 1e-3, GREATEST_STEP)
    return found + DEFLECTION.verify(structure.name, owners, ("F1", "F2"), bent, limit, span=span, rigidity=rigidity)


def check_deck_uplift(problem: Problem) -> list[Finding]:
    """The analysis takes the decks to be fixed down wherever the wind would lift them."""
    loading = problem.loading
    if not loading.wind.has_a_maximum:
        return []
    places = loading.places
    parts = problem.model.structure.components
    lift = np.bincount(places.owners[places.tiles], loading.wind.on_canopies(LIFT)[places.tiles, 2], len(parts))
    net = LOAD_FACTOR * lift - STABILISING_FACTOR * GRAVITY * problem.model.structure.geometry.masses
    rows = [row for row in np.flatnonzero(net > 0).tolist() if parts[row].kind != "gap-cover"]
    if not rows:
        return []
    areas = np.bincount(places.owners[places.tiles], loading.path.tiles.areas, len(parts))
    pressure = float((net[rows] / areas[rows]).max())
    message = f"The maximum wind can lift the top decks. Fix them down, for a design load of {pressure:.2f} kN/m²."
    names = tuple(parts[row].id for row in rows)
    return [
        Finding("deck-uplift", "EN 12811-1 6.2.7", "warning", problem.name, message, names, pressure, None, "kN/m²")
    ]


def bought_in_warning(problem: Problem) -> list[Finding]:
    """Parts whose strength only their maker knows, with the loads to ask for."""
    structure = problem.model.structure
    parts = structure.of_kind(*DECKING, "toeboard", "stair", "gate", "ladder", "brick-guard", "cladding")
    parts = [p for p in parts if not isinstance(p.item, Board) or (p.kind == "toeboard" and not p.item.moment)]
    parts += [part for part in structure.of_kind("coupler") if coupler_item(part).type == "clip"]
    if not parts:
        return []
    load = SERVICE_LOADS[max(2, *(part.load_class or 0 for part in parts))]
    needs = {
        "stair": "stairs, 1.5 kN on a tread and 1.0 kN/m²",
        "ladder": "ladders, the load of their product standard",
        "gate": "gates, 0.3 kN sideways and 1.25 kN down",
        "brick-guard": "brick guards, 0.3 kN sideways, within 100 mm",
        "toeboard": "toeboards, 0.15 kN sideways",
        "coupler": "toeboard clips, 0.15 kN and the wind",
        "cladding": "the cladding and its ties, the maximum wind",
    }
    decked = f"{load.on_500:g} kN and {max(load.uniform, load.partial):g} kN/m²"
    kinds = "; ".join(
        needs.get(kind, f"{kind.replace('-', ' ')}s, {decked}") for kind in sorted({p.kind for p in parts})
    )
    message = f"Verify from the maker's data that these are rated for their loads: {kinds}."
    return [
        Finding("bought-in-parts", "EN 12811-1 6.2.2.1", "warning", structure.name, message, tuple(p.id for p in parts))
    ]
