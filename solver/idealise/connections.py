"""Which lines make up the frame, and what holds each of the other components."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from ...model.assembly import Component, Point, Structure
from ...model.bearing import bearings, nearest_on
from .lines import APART, Line, lines_of, spread
from .roles import assign_roles


@dataclass(frozen=True, slots=True)
class Hold:
    """A place where a component that is not in the frame passes its loads on."""

    host: str
    at: Point
    coupler: Component | None = None


@dataclass(frozen=True, eq=False)
class Connections:
    lines: Sequence[Line]
    line_of: Mapping[str, Line]  # for each tube
    framed: Sequence[Line]
    # For every component but the framed tubes and their fittings. A sole board has none, since it lies on the ground.
    holds: Mapping[str, tuple[Hold, ...]]


def _framed(lines: Sequence[Line]) -> list[Line]:
    """Those that cannot turn about their structural fixings. A standard may stand up from a single one."""
    framed = {line for line in lines if line.role != "guardrail"}

    def is_held(line: Line) -> bool:
        fixings = [fixing for fixing in line.fixings if fixing.is_structural and fixing.other in framed]
        if any(fixing.holds_a_cantilever for fixing in fixings):
            return True
        stations = [fixing.station for fixing in fixings]
        stations += [line.footing_station(footing) for footing in line.footings]
        return bool(stations) if line.is_plumb else spread(stations) >= APART

    while loose := [line for line in framed if not is_held(line)]:
        framed.difference_update(loose)
    return [line for line in lines if line in framed]


def _holds_of_tubes(lines: Sequence[Line], framed: set[Line]) -> dict[str, list[Hold]]:
    holds: dict[str, list[Hold]] = {}
    for line in lines:
        if line in framed:
            continue
        holds |= {piece.id: [] for piece in line.pieces}
        for fixing in line.fixings:
            if fixing.other in framed or fixing in line.supports:
                host = fixing.other.piece_at(fixing.other_station)
                hold = Hold(host.id, fixing.other.point(fixing.other_station), fixing.coupler)
                holds[line.piece_at(fixing.station).id].append(hold)
    return holds


def connect(structure: Structure) -> Connections:
    by_id = structure.by_id
    resting = bearings(structure)
    lines = lines_of(structure.components)
    line_of = {piece.id: line for line in lines for piece in line.pieces}
    carrying = {name for each in resting.values() for name, _ in each}
    carrying.update(name for stair in structure.of_kind("stair") for name in stair.joins)
    assign_roles(lines, {line_of[name] for name in carrying if name in line_of}, structure.geometry)
    framed = _framed(lines)
    in_frame = set(framed)

    holds = _holds_of_tubes(lines, in_frame)
    fittings = {splice.id for line in framed for _, splice in line.splices}
    fittings.update(footing.id for line in framed for footing in line.footings)
    fittings.update(f.coupler.id for line in framed for f in line.fixings if f.is_structural and f.other in in_frame)
    for part in structure.components:
        if part.id in line_of or part.id in fittings:
            continue
        hosts = [by_id[name] for name in part.joins if name in by_id]
        own = holds.setdefault(part.id, [])
        if part.id in resting:
            own += [Hold(host, at) for host, at in resting[part.id]]
        elif part.kind == "coupler" and hosts:
            own.append(Hold(hosts[0].id, nearest_on(hosts[0], part.centre)))
            if len(hosts) == 2 and hosts[1].id not in line_of:
                holds.setdefault(hosts[1].id, []).append(Hold(hosts[0].id, own[0].at, part))
        elif part.kind != "sole-board":
            own += [Hold(host.id, nearest_on(host, part.centre)) for host in hosts]
    return Connections(lines, line_of, framed, {name: tuple(each) for name, each in holds.items()})
