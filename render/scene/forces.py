"""Signed forces all along the beams of the analysis model.

The analysis keeps the forces at each beam's ends. Those between are filled in by statics: the end shears give the load
on the span, which is taken to act where other parts bear on it, or else to be spread along it."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
import shapely

from ...model.assembly import DECKING, Assembly, Component, Point, Structure
from ...solver.frame.beams import local_axes
from ...solver.results import Outcome, Skeleton
from ..solids import direction_of
from .camera import Floats
from .parts import Flags

Force = Literal["axial", "shear", "moment"]

UPRIGHT = 0.9  # the sine of the slope beyond which a beam counts as upright
AT_A_NODE = 0.04  # m from an end, within which a fixing is no load on the span
BEARING = 0.12  # m between the centre lines of a deck unit and a transom that it rests on
DIVISIONS = 8
# How readily the span's load is put down to an even load, and to one that varies, beside 1 for each fixing.
EVEN, VARYING = 0.08, 0.002
_UP = np.array([0.0, 0.0, 1.0])
_ASKEW = 0.37  # keeps a diagonal at 45° from having no sense
_STEP = 1e-6  # of a beam's length, each side of a point load


@dataclass(frozen=True)
class Forces:
    """One kind of force, in the two planes of each beam. Axial force has only the first."""

    components: np.ndarray  # (beams,), ids
    ends: Floats  # (beams, 2, 3)
    upright: Flags
    fractions: Floats  # (beams, samples), rising from 0 to 1
    values: Floats  # (beams, 2, samples)
    sides: Floats  # (beams, 2, 3), to which a positive value is drawn
    largest: Floats  # (beams,), the analysis's own largest resultant anywhere along each

    @property
    def feet(self) -> Floats:
        """(beams, samples, 3)"""
        return self.ends[:, :1] + self.fractions[:, :, None] * (self.ends[:, 1:] - self.ends[:, :1])


def _unit(vectors: Floats) -> Floats:
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def _dot(first: Floats, second: Floats) -> Floats:
    return (first * second).sum(axis=-1)


def _sense(vectors: Floats, guide: Floats) -> Floats:
    return np.where(_dot(vectors, guide) < 0, -1.0, 1.0)[:, None]


def _run_directions(assembly: Assembly, components: np.ndarray) -> tuple[Floats, Floats]:
    """Along and outward from the run that each tube belongs to."""
    runs = {
        part.id: structure.runs[part.run].along
        for structure in assembly.structures
        for part in structure.components
        if 0 <= part.run < len(structure.runs)
    }
    along = np.array([(*runs.get(name, (1.0, 0.0)), 0.0) for name in components.tolist()])
    return along, np.cross(along, _UP)


def _planes(axis: Floats, along: Floats, outward: Floats, upright: Flags) -> Floats:
    """(beams, 2, 3): up and sideways for a level beam, and outward and along the run for an upright one."""
    guide = np.where(upright[:, None], outward, _UP)
    first = _unit(guide - axis * _dot(guide, axis)[:, None])
    second = np.cross(axis, first)
    return np.stack([first, second * _sense(second, np.where(upright[:, None], along, outward + _ASKEW * along))], 1)


def _is_square(first: Component, second: Component) -> bool:
    return abs(np.dot(direction_of(first), direction_of(second))) < 0.1


def _decking_on_transoms(structure: Structure) -> Iterator[tuple[str, Point]]:
    """Each transom, with the middle of each deck unit that lies across it. Loose boards count as an even load."""
    transoms = structure.of_kind("transom")
    decking = [part for part in structure.of_kind(*DECKING) if part.item.modular]
    if not (transoms and decking):
        return
    bearers, pieces = (shapely.linestrings([(p.start, p.end) for p in parts]) for parts in (transoms, decking))
    for piece, bearer in shapely.STRtree(bearers).query(pieces, "dwithin", BEARING).T.tolist():
        transom = transoms[bearer]
        board = decking[piece]
        if abs(board.start[2] - transom.start[2]) < BEARING and _is_square(transom, board):
            yield transom.id, board.centre


def _fixings(assembly: Assembly, framed: set[str], components: np.ndarray, ends: Floats, upright: Flags) -> Floats:
    """(beams, most): how far along each span decking, loose transoms and added loads bear. The rest is NaN."""
    points: dict[str, list[Point]] = defaultdict(list)
    for structure in assembly.structures:
        loose = {part.id for part in structure.of_kind("transom")} - framed
        for coupler in structure.of_kind("coupler"):
            if len(coupler.joins) == 2 and coupler.joins[1] in loose:
                points[coupler.joins[0]].append(coupler.centre)
        for name, point in _decking_on_transoms(structure):
            points[name].append(point)
        for load in structure.loads:
            points[load.component].append(load.at)
    rows: list[Floats] = []
    for name, (start, end), is_upright in zip(components.tolist(), ends, upright, strict=True):
        length = float(np.linalg.norm(end - start))
        stations = (np.reshape([] if is_upright else points[name], (-1, 3)) - start) @ (end - start) / length
        rows.append(stations[(stations > AT_A_NODE) & (stations < length - AT_A_NODE)] / length)
    table = np.full((len(rows), max(map(len, rows))), np.nan)
    for row, fractions in zip(table, rows, strict=True):
        row[: len(fractions)] = fractions
    return table


def _simple_span(reactions: Floats, fixings: Floats, fractions: Floats) -> tuple[Floats, Floats]:
    """The shear, and the moment over the length, of simple spans with these (beams, 2 planes, 2 ends) reactions.

    Of all the loads that give the reactions, the least in the sense of least squares are taken."""
    count = len(fixings)
    at, t = np.nan_to_num(fixings)[:, :, None], fractions[:, None, :]
    shears = np.concatenate([0.5 - t, 1 - 6 * t + 6 * t**2, 1 - at - (t > at)], axis=1)
    moments = np.concatenate([t * (1 - t) / 2, t * (1 - t) * (1 - 2 * t), np.minimum(t * (1 - at), at * (1 - t))], 1)
    supports = np.stack([shears[:, :, 0], -shears[:, :, -1]], axis=1)
    weights = np.column_stack([np.tile((EVEN, VARYING), (count, 1)), ~np.isnan(fixings)])
    weighted = supports * weights[:, None]
    loads = reactions @ np.linalg.solve(weighted @ supports.swapaxes(1, 2), weighted)
    return loads @ shears, loads @ moments


def _heaping(moments: Floats, peaks: Floats, fractions: Floats) -> Floats:
    """How much of t²(1 − t)² each span's vertical moment needs, to reach the peak that the analysis found in it.

    The end shears cannot tell a load that is spread evenly from one that is heaped in the middle."""
    resultants = np.linalg.norm(moments, axis=1)
    beams = np.arange(len(peaks))
    at = np.where((fractions > 0.1) & (fractions < 0.9), resultants, -1.0).argmax(axis=1)
    t = fractions[beams, at]
    vertical = moments[beams, 0, at]
    sideways = moments[beams, 1, at]
    wanted = np.sign(vertical) * np.sqrt(np.maximum(peaks**2 - sideways**2, 0.0))
    in_the_span = peaks > 1.001 * resultants[:, [0, -1]].max(axis=1)
    return np.where(in_the_span & (np.abs(vertical) > np.abs(sideways)), (wanted - vertical) / (t * (1 - t)) ** 2, 0.0)


def _samples(fixings: Floats) -> Floats:
    """Even steps, and each side of every point load, where the shear jumps."""
    even = np.tile(np.linspace(0.0, 1.0, DIVISIONS + 1), (len(fixings), 1))
    return np.sort(np.nan_to_num(np.column_stack([even, fixings - _STEP, fixings + _STEP])), axis=1)


def along_beams(assembly: Assembly, force: Force, skeleton: Skeleton, outcome: Outcome, kept: Flags) -> Forces:
    """Of the `kept` beams. Tension is positive, as is a moment that sags. Shear is the slope of the moment."""
    assert outcome.end_forces is not None and outcome.shear is not None and outcome.moment is not None
    components = np.array(skeleton.components)[kept]
    ends = skeleton.nodes[skeleton.beams[kept]]
    spans = ends[:, 1] - ends[:, 0]
    local = outcome.end_forces[kept]
    axes = local_axes(spans, None)
    lengths = np.linalg.norm(spans, axis=1)[:, None, None]
    axis = axes[:, 0]
    upright = np.abs(axes[:, 0, 2]) > UPRIGHT
    along, outward = _run_directions(assembly, components)
    planes = _planes(axis, along, outward, upright)
    fixings = _fixings(assembly, set(skeleton.components), components, ends, upright)
    fractions = _samples(fixings)

    def straight(at_ends: Floats) -> Floats:
        return at_ends[:, :, :1] + np.diff(at_ends, axis=2) * fractions[:, None]

    if force == "axial":
        tensions = np.stack([local[:, :, 0] * (-1, 1), np.zeros((len(local), 2))], axis=1)
        # A standard's is drawn askew, so that it shows in elevation and in section.
        planes[upright, 0] = _unit(planes[upright, 1] + _ASKEW * planes[upright, 0])
        largest = np.abs(tensions).max(axis=(1, 2))
        return Forces(components, ends, upright, fractions, straight(tensions), planes, largest)

    # Each is (beams, 2 planes, 2 ends).
    end_moments = np.cross(axis[:, None], planes) @ (local[:, :, 3:] @ axes).swapaxes(1, 2) * (-1, 1)
    slopes = np.diff(end_moments, axis=2) / lengths
    reactions = planes @ (local[:, :, :3] @ axes).swapaxes(1, 2) + slopes * (-1, 1)
    # A standard's end forces also hold its axial force times its lean, which is no load on its span.
    reactions[upright] = reactions[upright].mean(axis=2, keepdims=True)
    shears, moments = _simple_span(reactions, fixings, fractions)
    shears, moments = shears + slopes, moments * lengths + straight(end_moments)
    t = fractions
    heaping = np.where(upright, 0.0, _heaping(moments, outcome.moment[kept], t))[:, None]
    moments[:, 0] += heaping * (t * (1 - t)) ** 2
    shears[:, 0] += heaping * 2 * t * (1 - t) * (1 - 2 * t) / lengths[:, 0]
    if force == "moment":
        return Forces(components, ends, upright, fractions, moments, -planes, outcome.moment[kept])
    forwards = _sense(axis, np.where(upright[:, None], _UP, along + _ASKEW * outward))
    return Forces(components, ends, upright, fractions, shears * forwards[:, None], planes, outcome.shear[kept])
