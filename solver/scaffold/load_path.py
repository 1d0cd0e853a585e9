"""How a force on any component reaches the frame: a board to its transoms, those to the ledgers."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from scipy.sparse import csr_array

from ...model.assembly import Component, Point
from ..frame import LoadCase, PointLoads
from ..frame.model import Floats, Indices
from .connections import Hold
from .idealise import Model
from .members import direction_of, station_on

# Longer than any real chain of things that rest on one another.
_LONGEST_CHAIN = 12


@dataclass(frozen=True, eq=False)
class LoadPath:
    """Each matrix has a column for each component, then one for each added load. A force is spread along its part."""

    holds: tuple[tuple[str, Hold], ...]  # with the id of what each one holds
    to_holds: csr_array
    to_nodes: csr_array
    to_beams: csr_array  # for each metre
    to_places: csr_array  # part way along beams
    place_beams: Indices
    place_fractions: Floats
    unsupported: tuple[str, ...]

    def load_case(self, name: str, forces: Floats, offsets: Floats | None = None) -> LoadCase:
        at_nodes = self.to_nodes @ forces
        node_loads = np.hstack([at_nodes, np.zeros_like(at_nodes)])
        point_loads = PointLoads(self.place_beams, self.place_fractions, self.to_places @ forces)
        return LoadCase(name, node_loads, self.to_beams @ forces, point_loads, offsets)


def stations_of(part: Component, points: Sequence[Point]) -> list[float]:
    direction = direction_of(part.start, part.end)
    return [station_on(part.start, direction, point) for point in points]


def lever(stations: Sequence[float], station: float, overhangs: bool = True) -> list[tuple[int, float]]:
    """How simple spans between supports at rising `stations` share a point load."""
    index = min(max(bisect_left(stations, station), 1), len(stations) - 1)
    span = stations[index] - stations[index - 1]
    if span < 1e-3:
        return [(index, 1.0)]
    share = (station - stations[index - 1]) / span
    if not overhangs:
        share = min(max(share, 0.0), 1.0)
    return [(index - 1, 1 - share), (index, share)]


def tributary(stations: Sequence[float], length: float) -> list[float]:
    """The share of an even load along a part that goes to each of its supports."""
    if stations[-1] - stations[0] < 1e-3:
        return [1 / len(stations)] * len(stations)
    cuts = [0.0, *(min(max((first + second) / 2, 0.0), length) for first, second in pairwise(stations)), length]
    return [(end - start) / length for start, end in pairwise(cuts)]


def _matrix(entries: list[tuple[int, int, float]], rows: int, columns: int) -> csr_array:
    table = np.array(entries).reshape(-1, 3)
    return csr_array((table[:, 2], (table[:, 0].astype(np.intp), table[:, 1].astype(np.intp))), shape=(rows, columns))


def _through_holds(model: Model) -> tuple[list[tuple[str, Hold]], csr_array]:
    structure = model.structure
    holds: list[tuple[str, Hold]] = []
    supports: dict[str, tuple[int, list[float]]] = {}
    direct = []
    for column, part in enumerate(structure.components):
        own = () if part.id in model.members else model.connections.holds[part.id]
        if not own:
            continue
        stations = stations_of(part, [hold.at for hold in own]) if len(own) > 1 else [0.0]
        order = sorted(range(len(own)), key=stations.__getitem__)
        supports[part.id] = (len(holds), sorted(stations))
        direct += [(len(holds) + n, column, share) for n, share in enumerate(tributary(sorted(stations), part.length))]
        holds += [(part.id, own[index]) for index in order]
    for column, load in enumerate(structure.loads, len(structure.components)):
        direct.append((len(holds), column, 1.0))
        holds.append((load.name, Hold(load.component, load.at)))

    onward = []
    for number, (_, hold) in enumerate(holds):
        if hold.host in supports:
            host, (first, stations) = structure.by_id[hold.host], supports[hold.host]
            shares = lever(stations, stations_of(host, [hold.at])[0], overhangs=host.kind == "transom")
            onward += [(first + index, number, share) for index, share in shares]
    passing = total = _matrix(direct, len(holds), len(structure.components) + len(structure.loads))
    step = _matrix(onward, len(holds), len(holds))
    for _ in range(_LONGEST_CHAIN):
        passing = step @ passing
        total = total + passing
    return holds, total


def trace(model: Model) -> LoadPath:
    structure, frame = model.structure, model.frame
    holds, to_holds = _through_holds(model)
    at_nodes, at_places = [], []
    places: dict[tuple[int, float], int] = {}
    for number, (_, hold) in enumerate(holds):
        if host := model.members.get(hold.host):
            beam, fraction = host.locate(hold.at)
            if fraction in (0.0, 1.0):
                at_nodes.append((host.node_at(hold.at), number, 1.0))
            else:
                at_places.append((places.setdefault((beam, round(fraction, 6)), len(places)), number, 1.0))
    along = [
        (beam, column, 1 / model.members[part.id].stations[-1])
        for column, part in enumerate(structure.components)
        if part.id in model.members
        for beam in model.members[part.id].beams
    ]
    to_nodes = _matrix(at_nodes, len(frame.nodes), len(holds)) @ to_holds
    to_places = _matrix(at_places, len(places), len(holds)) @ to_holds
    names = [part.id for part in structure.components] + [load.component for load in structure.loads]
    to_beams = _matrix(along, len(frame.beams), len(names))
    arrives = to_nodes.sum(axis=0) + to_places.sum(axis=0) + model.lengths @ to_beams
    return LoadPath(
        holds=tuple(holds),
        to_holds=to_holds,
        to_nodes=to_nodes,
        to_beams=to_beams,
        to_places=to_places,
        place_beams=np.array([beam for beam, _ in places], np.intp),
        place_fractions=np.array([fraction for _, fraction in places]),
        unsupported=tuple(dict.fromkeys(names[column] for column in np.flatnonzero(np.abs(arrives - 1) > 1e-3))),
    )
