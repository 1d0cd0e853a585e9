"""The path from the deck to the standards, under each service load in its worst place (EN 12811-1 6.2.2)."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...model.assembly import DECKING, Point
from ...model.design_values import (
    BESIDE_THE_PATCH,
    BIRDCAGE_PATCH,
    LOAD_FACTOR,
    MATERIAL_FACTOR,
    SERVICE_LOADS,
    STABILISING_FACTOR,
)
from ...model.findings import Finding
from ...model.weights import GRAVITY
from ..analysis.problem import Problem
from ..frame.model import Floats
from ..idealise.continuous import moment_influence, reaction_influence
from ..idealise.lines import Fixing, Line, coupler_item
from ..idealise.load_path import stations_of
from ..idealise.model import section
from ..verification import Rule, Verification
from . import patches
from .decking import SNOW
from .spans import distinct

CLAUSE = "EN 12811-1 6.2.2.3"
LOADS = (
    "Self-weight + q1 in its worst pattern",
    "Self-weight + F1 or F2 in its worst place",
    "Self-weight + q2 in its worst place",
    SNOW,
)
# The middle support of two continuous spans takes this much more than its share.
CONTINUITY = 1.25
_SUM = "1.5 × ({permanent:.3f} from self-weight + {service:.3f} from the service and added loads) = {demand:.3f}"
_RATIO = "{demand:.3f}/{limit:.3f} = {utilisation:.2f}"
_CURE = "Shorten the bays, make the deck narrower or lower the load class."
RULES = {
    "transom": Rule(
        "transom-under-deck-loads",
        CLAUSE,
        "The bending moment",
        "kNm",
        (f"M = {_SUM} kNm", f"M/M_pl,d = {_RATIO}"),
        _CURE,
    ),
    "ledger": Rule(
        "ledger-under-deck-loads",
        CLAUSE,
        "The bending moment",
        "kNm",
        (f"M = {_SUM} kNm", f"M/M_pl,d = {_RATIO}"),
        _CURE,
    ),
    "splice": Rule(
        "sleeve-under-deck-loads",
        CLAUSE,
        "The bending moment",
        "kNm",
        (f"M = {_SUM} kNm", f"M/M_B,d = {_RATIO}"),
        _CURE,
    ),
    "coupler": Rule(
        "coupler-under-deck-loads", CLAUSE, "The slipping force", "kN", (f"F = {_SUM} kN", f"F/F_s,d = {_RATIO}"), _CURE
    ),
}
DEFLECTION = Rule(
    "transom-deflection",
    "EN 12811-1 6.3.1",
    "The deflection",
    "mm",
    ("Under F1 or F2, against a hundredth of the span: {demand:.1f}/{limit:.1f} = {utilisation:.2f}",),
    "Make the deck narrower.",
)


class Strip(NamedTuple):
    """A piece of deck, of whose load `share` arrives at a point."""

    area: float
    load_class: int | None
    share: float
    in_a_birdcage: bool
    snow: float  # with the stored materials, in kN/m²


@dataclass
class Arrival:
    """What one board or one tube brings to the line beneath it."""

    at: Point
    cells: list[Strip]
    width: float = 0.0  # of a board
    concentrated: float = 0.0  # the most of F1 or F2 that a tube passes on
    continuity: float = 1.0
    shares: tuple[float, ...] = (1.0, 1.0)  # of F1 and F2 on a board, that reach this bearer
    bay_area: float = 0.0  # for a deck that spans its bay


def _bays_of_pieces(problem: Problem) -> tuple[dict[str, float], set[str]]:
    """The greatest decked area among each piece's bays, and the pieces that are not wholly within a birdcage."""
    tiles = problem.loading.path.tiles
    loading = problem.loading
    totals: dict[object, float] = defaultdict(float)
    for cell in loading.decks.cells:
        totals[cell.bay or cell.level] += float(tiles.areas[cell.tiles].sum())
    areas = defaultdict[str, float](float)
    outside = set[str]()
    for cell in loading.decks.cells:
        names = {tiles.pieces[owner].id for owner in tiles.owners[cell.tiles].tolist()}
        areas.update({name: max(areas[name], totals[cell.bay or cell.level]) for name in names})
        outside.update(() if loading.service.in_a_birdcage(cell) else names)
    return areas, outside


class _Tracer:
    def __init__(self, problem: Problem) -> None:
        self.structure, self.framed = problem.model.structure, problem.model.members
        self.arrivals: dict[str, list[Arrival]] = defaultdict(list)
        self.weights: dict[str, list[tuple[Point, float]]] = defaultdict(list)
        self.added: dict[str, list[tuple[Point, float, bool]]] = defaultdict(list)
        self.rows: dict[str, list[tuple[str, float, Floats, Floats]]] = defaultdict(list)
        self.deflections: list[tuple[str, float, float]] = []
        loading = problem.loading
        path = problem.loading.path
        passed = path.to_holds[:, path.places.added].tocoo()
        for row, column, share in zip(*passed.coords, passed.data, strict=True):
            hold = path.holds[row][1]
            load = self.structure.loads[column]
            self.added[hold.host].append((hold.at, -share * load.force[2], load.permanent))
        for load in self.structure.loads:
            if load.component in self.framed:
                self.added[load.component].append((load.at, -load.force[2], load.permanent))
        bay_area, beside_a_birdcage = _bays_of_pieces(problem)
        snow = loading.service.snowed_on(loading.site.snow)
        weights, areas = (
            path.to_holds @ -loading.weight.forces[:, 2],
            path.to_holds[:, path.places.tiles] @ path.tiles.areas,
        )
        for (name, hold), weight, area in zip(path.holds, map(float, weights), map(float, areas), strict=True):
            self.weights[hold.host].append((hold.at, weight))
            piece = self.structure.by_id.get(name)
            if piece and piece.kind in DECKING:
                holds = problem.model.connections.holds[name]
                strip = Strip(area, piece.load_class, 1.0, name not in beside_a_birdcage, snow.get(name, 0.0))
                arrival = Arrival(hold.at, [strip], piece.width)
                arrival.continuity = CONTINUITY if len(holds) > 2 else 1.0
                if piece.kind != "gap-cover" and piece.joins and len(holds) == 2:
                    arrival.bay_area = bay_area[name]
                elif piece.kind == "board":
                    here, *stations = stations_of(piece, [each.at for each in (hold, *holds)])
                    stations.sort()
                    arrival.shares = patches.patch_shares(stations, stations.index(here), piece.length)
                self.arrivals[hold.host].append(arrival)

    def load(self, line: Line) -> None:
        arrivals = [arrival for piece in line.pieces for arrival in self.arrivals[piece.id]]
        added = [each for piece in line.pieces for each in self.added[piece.id]]
        is_framed = line.pieces[0].id in self.framed
        held = distinct(line.supports)
        if not (arrivals or (added and not is_framed)) or len(held) < 2:
            return
        supports = tuple(fixing.station for fixing in held)
        hinges = tuple(station for station, splice in line.splices if not coupler_item(splice).moment)
        stations = [line.station(arrival.at) for arrival in arrivals]
        weights = [(line.station(at), weight) for piece in line.pieces for at, weight in self.weights[piece.id]]
        strips = 8 * len(supports)
        own = sum(piece.mass for piece in line.pieces) * GRAVITY / strips
        weights += [(round(line.length * (strip + 0.5) / strips, 5), own) for strip in range(strips)]
        at = np.array(supports)
        added_at = [line.station(point) for point, _, _ in added]
        places = [*supports, *stations, *added_at, *(at[1:] + at[:-1]) / 2, *(s for s, _ in line.splices)]
        sections = tuple(np.unique(places).tolist())
        loads = (*stations, *added_at, *(station for station, _ in weights))
        reactions = reaction_influence(supports, hinges, loads)
        influence = np.vstack([moment_influence(at, reactions, np.array(loads), np.array(sections)), reactions])
        of_service, of_added, of_weight = np.split(influence, [len(stations), len(stations) + len(added)], axis=1)
        service = self._service(line, arrivals, stations, (supports, hinges, sections), of_service)
        # An added load that helps is left off, or counts at 0.9 if it is permanent.
        effects = np.multiply.outer((1, -1), of_added * [force for _, force, _ in added])
        least = np.array([permanent * STABILISING_FACTOR / LOAD_FACTOR for _, _, permanent in added])
        harm = np.where(effects > 0, effects, least * effects).sum(axis=2)
        self._record(line, held, sections, of_weight @ [weight for _, weight in weights], service + harm[:, None])
        for fixing, shares, concentrated in zip(held, reactions, service[0, 1, len(sections) :], strict=True):
            if arrivals and fixing.other.is_level:
                cells = [
                    Strip(cell.area, cell.load_class, cell.share * share, cell.in_a_birdcage, cell.snow)
                    for arrival, share in zip(arrivals, shares.tolist(), strict=False)
                    for cell in arrival.cells
                ]
                arrival = Arrival(fixing.other.point(fixing.other_station), cells, 0.0, float(concentrated))
                self.arrivals[fixing.other.piece_at(fixing.other_station).id].append(arrival)

    def _service(
        self,
        line: Line,
        arrivals: list[Arrival],
        stations: list[float],
        beam: tuple[tuple[float, ...], ...],
        influence: Floats,
    ) -> Floats:
        """The size of each effect: (sense, kind of load, effect)."""
        service = np.zeros((2, len(LOADS), len(influence)))
        if not arrivals:
            return service
        owner = np.repeat(np.arange(len(arrivals)), [len(arrival.cells) for arrival in arrivals])
        cells = [cell for arrival in arrivals for cell in arrival.cells]
        areas = np.array([cell.area for cell in cells])
        loads = [SERVICE_LOADS[cell.load_class] for cell in cells]
        uniform = np.array([load.uniform for load in loads])
        everywhere = np.where([cell.in_a_birdcage for cell in cells], np.minimum(uniform, BESIDE_THE_PATCH), uniform)
        on_cells = influence[:, owner] * [
            cell.share * arrival.continuity for arrival in arrivals for cell in arrival.cells
        ]
        passed_on = influence * [arrival.concentrated for arrival in arrivals]
        boards = [(station, arrival) for station, arrival in zip(stations, arrivals, strict=True) if arrival.width]
        budget = np.inf
        partial = patches.partial
        share = max(load.partial_share for load in loads)
        if not boards:
            # A transom at a support lies half in each of its bays.
            bays = np.searchsorted(beam[0][1:-1], np.array(stations)[owner] + [[-1e-3], [1e-3]])
            budget = share * np.bincount(bays.ravel(), np.tile(areas / 2, 2)).max()
        elif all(arrival.bay_area for arrival in arrivals):
            budget = share * max(arrival.bay_area for arrival in arrivals)
            partial = patches.partial_on_spans
        for row, sense in enumerate((1, -1)):
            service[row, 0] = np.maximum(sense * on_cells, 0) @ (areas * everywhere)
            if (uniform > everywhere).any():
                service[row, 0] += patches.partial(sense * on_cells, areas, uniform - everywhere, BIRDCAGE_PATCH)
            service[row, 1] = (sense * passed_on).max(axis=1)
            if any(load.partial for load in loads):
                service[row, 2] = partial(sense * on_cells, areas, np.array([load.partial for load in loads]), budget)
            if any(cell.snow for cell in cells):
                service[row, 3] = np.maximum(sense * on_cells, 0) @ (areas * [cell.snow for cell in cells])
        for load_class in {arrival.cells[0].load_class for _, arrival in boards}:
            edges = [
                s + side * a.width / 2 for s, a in boards if a.cells[0].load_class == load_class for side in (-1, 1)
            ]
            extent = (round(min(edges), 5), round(max(edges), 5))
            shares = tuple(np.max([arrival.shares for _, arrival in boards], axis=0).round(5).tolist())
            greatest, least, bent = patches.concentrated(*beam, extent, load_class, shares)
            service[:, 1] = np.maximum(service[:, 1], (greatest, -least))
            span = max(np.diff(beam[0]).max(), 2 * (beam[0][0] - min(edges)), 2 * (max(edges) - beam[0][-1]))
            self.deflections.append((line.pieces[0].id, 1000 * bent / section(line.pieces[0]).rigidity, 10 * span))
        return service

    def _record(
        self, line: Line, held: list[Fixing], sections: tuple[float, ...], permanent: Floats, service: Floats
    ) -> None:
        count = len(sections)
        signed = np.array([permanent, -permanent])
        # Weight that helps counts at 0.9.
        signed = np.where(signed < 0, signed * STABILISING_FACTOR / LOAD_FACTOR, signed)
        total = signed[:, None] + service

        def keep(rule: str, owner: str, limit: float, effects: list[int], senses: tuple[int, ...] = (0, 1)) -> None:
            chosen = total[:, :, effects][list(senses)].transpose(1, 0, 2).reshape(len(LOADS), -1)
            worst = chosen.argmax(axis=1)
            self.rows[rule].append(
                (owner, limit, chosen[range(len(LOADS)), worst], signed[:, effects][list(senses)].ravel()[worst])
            )

        by_piece: dict[str, list[int]] = defaultdict(list)
        for index, station in enumerate(sections):
            by_piece[line.piece_at(station).id].append(index)
        for name, effects in by_piece.items():
            piece = self.structure.by_id[name]
            keep("transom" if line.role == "transom" else "ledger", name, section(piece).plastic_moment, effects)
        for station, splice in line.splices:
            if moment := coupler_item(splice).moment:
                keep("splice", splice.id, moment / MATERIAL_FACTOR, [sections.index(station)])
        for index, fixing in enumerate(held, count):
            limit = (coupler_item(fixing.coupler).slip or 1e-3) / MATERIAL_FACTOR
            keep("coupler", fixing.coupler.id, limit, [index], (1,) if line.rests_on(fixing) else (0, 1))


def unchecked_cantilevers(problem: Problem) -> list[Finding]:
    """The concentrated loads are placed only on a tube that has two supports."""
    connections = problem.model.connections
    decking = problem.model.structure.of_kind(*DECKING)
    bearers = {hold.host for piece in decking for hold in connections.holds[piece.id]}
    names = tuple(
        piece.id
        for line in connections.framed
        if any(fixing.holds_a_cantilever for fixing in line.supports) and len(distinct(line.supports)) < 2
        for piece in line.pieces
        if piece.id in bearers
    )
    if not names:
        return []
    message = f"{names[0]} carries a deck from a single joint, and is not checked under the concentrated loads."
    advice = "Give it a strut, or verify it from the maker's data."
    return [Finding("cantilever", CLAUSE, "not-checked", problem.name, message, names, advice=advice)]


def check_bearers(problem: Problem) -> list[Verification]:
    tracer = _Tracer(problem)
    name = problem.name
    lines = [line for line in problem.model.connections.lines if not (line.is_plumb or line.is_lattice)]
    resting: dict[Line, list[Line]] = defaultdict(list)
    for line in lines:
        for fixing in line.supports:
            resting[fixing.other].append(line)
    done: set[Line] = set()

    def visit(line: Line) -> None:
        if line not in done:
            done.add(line)
            for upper in resting[line]:
                visit(upper)
            tracer.load(line)

    for line in lines:
        visit(line)
    found = []
    for rule, rows in tracer.rows.items():
        owners, limits, totals, permanent = zip(*rows, strict=True)
        totals = np.array(totals).T
        permanent = np.array(permanent).T
        demand = LOAD_FACTOR * np.maximum(totals, 0)
        found += RULES[rule].verify(
            name, owners, LOADS, demand, limits, permanent=permanent, service=totals - permanent
        )
    if tracer.deflections:
        owners, deflections, limits = zip(*tracer.deflections, strict=True)
        found += DEFLECTION.verify(name, owners, LOADS[1:2], deflections, limits)
    return found
