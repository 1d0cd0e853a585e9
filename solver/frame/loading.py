"""Several load cases as arrays whose last index is the case."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np
from scipy import sparse

from .beams import Beams, Bending
from .model import Floats, Indices, LoadCase
from .structure import Structure
from .stumpff import stumpff

# Point loads are placed to one part in this many of the beam's length.
DIVISIONS = 2**24


@dataclass(frozen=True)
class Stations:
    """The places within beams where any of the cases has a point load, in order along each beam."""

    beams: Indices
    fractions: Floats
    beam_count: int

    def total(self, values: Floats) -> Floats:
        """Sums (axes, stations, cases) over each beam's stations."""
        starts = np.searchsorted(self.beams, np.arange(self.beam_count + 1))
        count = len(self.beams)
        gather = sparse.csr_array((np.ones(count), np.arange(count), starts), shape=(self.beam_count, count))
        return np.array([gather @ part for part in values])


@dataclass(frozen=True)
class Loading:
    """What is None is absent from all the cases. Loads on beams are in local axes."""

    nodal: Floats
    """(6n, cases), with the loads on each beam passed to its ends as if it were simply supported."""
    reduced: Floats
    """(freedoms, cases)"""
    stations: Stations
    uniform: Floats | None = None
    """(3, beams, cases)"""
    points: Floats | None = None
    """(3, stations, cases)"""
    lean: Floats | None = None
    """(2, beams, cases) the slope that the nodes' offsets give each chord."""
    bows: Floats | None = None
    """(2, beams, cases)"""
    settled: Floats | None = None
    """(6n, cases) the movements that settlement forces on nodes through rigid laws."""
    ground: Floats | None = None
    """(6 × connections, cases)"""
    imposed: Floats | None = None
    """(rows, cases) the deformations that settlement alone causes."""

    @property
    def count(self) -> int:
        return self.nodal.shape[1]

    def take(self, cases: Indices | Sequence[int]) -> "Loading":
        if np.array_equal(cases, np.arange(self.count)):
            return self
        return replace(self, **{name: array.take(cases, axis=-1) for name, array in self._arrays().items()})

    def scaled(self, factor: float) -> "Loading":
        """The same imperfections under a share of the loads and settlements."""
        arrays = self._arrays()
        return replace(self, **{name: factor * arrays[name] for name in arrays.keys() - {"lean", "bows"}})

    def _arrays(self) -> dict[str, Floats]:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: value for name, value in values.items() if isinstance(value, np.ndarray)}

    def simple_reactions(self, beams: Beams) -> Floats:
        """(2, 3, beams, cases) the share of each beam's loads that goes to each end."""
        return _simple_reactions(beams, self.stations, self.uniform, self.points, self.count)

    def fixing_moments(self, beams: Beams, bending: Bending, axial: Floats) -> tuple[Floats, Floats]:
        """The SINGLE and DOUBLE forces of beams whose ends are held still, each (2, beams, cases)."""
        length = beams.length[:, None]
        single, double = np.zeros((2, 2, *axial.shape))
        if self.uniform is not None:
            single -= self.uniform[1:] * (length**2 / 4 / bending.double)
        if self.bows is not None:
            # The sine wave grows by P / (P_E - P); held ends undo its end slopes.
            euler = np.pi**2 * beams.flexure / length
            growth = 4 * bending.load / (np.pi**2 - 4 * bending.load)
            growth = np.where(bending.load == 0, -axial / euler, growth)
            single -= self.bows * (growth * bending.single * (2 * np.pi * beams.flexure / length))
        if self.points is not None:
            # By reciprocity, a load's fixing moment is its work on the exact shape of that end movement.
            at = self.stations.beams
            place = 2 * self.stations.fractions[:, None] - 1
            inner = bending.load.take(at, axis=1) * place**2
            even = bending.c2.take(at, axis=1) - place**2 * stumpff(2, inner)
            odd = place * (bending.c3.take(at, axis=1) - place**2 * stumpff(3, inner))
            single -= self.stations.total(self.points[1:] * even) * (length / 4 / bending.c1)
            double -= self.stations.total(self.points[1:] * odd) * (length / 4 / (bending.c3 - bending.c2))

        propped = beams.propped
        one = bending.single[:, propped]
        two = bending.double[:, propped]
        side = np.where(beams.hinges[propped, 1], 1.0, -1.0)[:, None]
        carried = 2 * (side * two * single[:, propped] + one * double[:, propped]) / (one + two)
        unhinged = (beams.hinge_count == 0)[:, None]
        single *= unhinged
        double *= unhinged
        single[:, propped] = carried
        return single, double


def gather(structure: Structure, cases: Sequence[LoadCase]) -> Loading:
    beams = structure.beams
    count = len(cases)
    nodal = _stack([case.node_loads for case in cases])
    nodal = np.zeros((structure.node_count, 6, count)) if nodal is None else nodal
    stations, points = _point_loads(beams, cases, nodal)
    uniform, offsets, bows = (
        _stack([getattr(case, name) for case in cases]) for name in ("beam_loads", "offsets", "bows")
    )
    if uniform is not None or points is not None:
        shares = _simple_reactions(beams, stations, _axis_first(uniform), _axis_first(points), count)
        ends = beams.ends.T.ravel()
        to_nodes = sparse.csc_array((np.ones(len(ends)), ends, np.arange(len(ends) + 1)), (len(nodal), len(ends)))
        for axis in range(3):
            nodal[:, axis] += to_nodes @ shares[:, axis].reshape(len(ends), count)
    nodal = nodal.reshape(-1, count)
    lean = None
    if offsets is not None:
        lean = beams.to_local(offsets[beams.ends[:, 1]] - offsets[beams.ends[:, 0]])[1:] / beams.length[:, None]
    return Loading(
        nodal,
        structure.constraints.basis.T @ nodal,
        stations,
        None if uniform is None else beams.to_local(uniform),
        None if points is None else beams.to_local(points, stations.beams),
        lean,
        None if bows is None else beams.to_local(bows)[1:],
        *_settlements(structure, cases),
    )


def _stack(arrays: Sequence[Floats | None]) -> Floats | None:
    given = [array for array in arrays if array is not None and np.any(array)]
    if not given:
        return None
    nothing = np.zeros(np.shape(given[0]))
    stacked = np.array([nothing if array is None else array for array in arrays], dtype=float)
    return np.ascontiguousarray(stacked.transpose(1, 2, 0))


def _axis_first(loads: Floats | None) -> Floats | None:
    return None if loads is None else loads.transpose(1, 0, 2)


def _simple_reactions(
    beams: Beams, stations: Stations, uniform: Floats | None, points: Floats | None, count: int
) -> Floats:
    shares = np.zeros((2, 3, beams.count, count))
    if uniform is not None:
        shares += uniform * (beams.length[:, None] / 2)
    if points is not None:
        shares[0] += stations.total(points * (1 - stations.fractions[:, None]))
        shares[1] += stations.total(points * stations.fractions[:, None])
    return shares


def _point_loads(beams: Beams, cases: Sequence[LoadCase], nodal: Floats) -> tuple[Stations, Floats | None]:
    """The stations and their (stations, 3, cases) global loads. A load at a beam's very end is added to `nodal`."""
    given = [(number, case.point_loads) for number, case in enumerate(cases) if case.point_loads is not None]
    if not given:
        return Stations(np.zeros(0, dtype=np.intp), np.zeros(0), beams.count), None
    case = np.concatenate([np.full(len(loads.beams), number) for number, loads in given])
    beam = np.concatenate([loads.beams for _, loads in given]).astype(np.int64)
    fraction = np.concatenate([loads.fractions for _, loads in given])
    force = np.concatenate([np.reshape(loads.forces, (-1, 3)) for _, loads in given])
    step = np.rint(fraction * DIVISIONS).astype(np.int64)
    inside = step % DIVISIONS > 0
    node = beams.ends[beam[~inside], step[~inside] // DIVISIONS]
    np.add.at(nodal, (node[:, None], np.arange(3), case[~inside, None]), force[~inside])
    keys, station = np.unique((beam * DIVISIONS + step)[inside], return_inverse=True)
    fractions = np.empty(len(keys))
    fractions[station] = fraction[inside]
    slots = ((3 * station[:, None] + np.arange(3)) * len(cases) + case[inside, None]).ravel()
    loads = np.bincount(slots, force[inside].ravel(), 3 * len(keys) * len(cases)).astype(float, copy=False)
    return Stations(keys // DIVISIONS, fractions, beams.count), loads.reshape(-1, 3, len(cases)) if len(keys) else None


def _settlements(structure: Structure, cases: Sequence[LoadCase]) -> tuple[Floats | None, Floats | None, Floats | None]:
    settlements = _stack([case.settlements for case in cases])
    if settlements is None:
        return None, None, None
    connections, rigid = structure.connections, structure.rigid_operator
    ground = np.vstack([np.zeros((6 * connections.joint_count, len(cases))), settlements.reshape(-1, len(cases))])
    forced = ground[structure.rigid_rows]
    settled = structure.constraints.inverse @ (rigid.T @ forced)
    misfit = np.abs(rigid @ settled - forced).max(axis=0, initial=0.0) > 1e-9 * np.abs(ground).max(axis=0)
    if misfit.any():
        raise ValueError(
            f"Case {cases[int(misfit.argmax())].name!r} gives different settlements to rigid supports at one point. "
            "Give them the same settlement."
        )
    imposed = structure.node_operator @ settled
    imposed[structure.first_spring :] -= ground[connections.springs]
    return settled, ground, imposed
