"""Separates a raw record into its cycles, its envelope and its unloading branches."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .arrays import Floats, Indices

# A change of load smaller than this share of the highest, or than the noise can make, is not a turn.
LEAST_TURN, MOST_TURN = 0.02, 0.15
# An unloading that passes zero by less than this share of its load is not a reversal.
OVERSHOOT = 0.2
SAME_LEVEL = 0.1
LEAST_READINGS = 10


class Unusable(Exception):
    """A record that cannot be evaluated. The message completes 'The test …'."""


@dataclass(frozen=True, eq=False)
class Record:
    load: Floats
    deformation: Floats
    lines: Floats  # the row of each reading in its file


@dataclass(frozen=True, eq=False)
class HalfCycle:
    loading: Indices
    unloading: Indices
    level: float


@dataclass(frozen=True, eq=False)
class Branches:
    """The readings are turned, if need be, so that failure is under positive load and positive deformation."""

    load: Floats
    deformation: Floats
    direction: int  # of failure, in the file's own signs
    cycles: tuple[tuple[HalfCycle, HalfCycle], ...]  # each towards failure, and away from it
    envelope: Indices
    unloadings: tuple[Indices, ...]  # after the cycles
    maximum: int  # the reading at the first maximum
    peak: float  # the load there
    stopped: bool  # the load never fell away, so that the maximum is only the highest reading
    spikes: Floats  # the rows of lone wild readings, which were set aside
    reversed_gauge: bool


def noise(values: Floats) -> float:
    """The standard deviation of the scatter, from second differences, which a smooth curve hardly affects."""
    bends = np.abs(np.diff(values, 2))
    return float(np.quantile(bends, 0.4)) / (0.524 * 6**0.5)


def _spikes(load: Floats, deformation: Floats) -> Indices:
    """A load far from two neighbours that agree, while the deformation takes no notice."""
    size = np.quantile(np.abs(load), 0.98)
    jump = np.abs(load[1:-1] - (load[:-2] + load[2:]) / 2)
    kink = np.abs(np.diff(deformation, 2)) / 2
    wild = (jump > max(0.05 * size, 10 * noise(load))) & (np.abs(load[2:] - load[:-2]) < 0.5 * jump)
    return np.flatnonzero(wild & (kink * size < 0.02 * jump * np.ptp(deformation))) + 1


def _turns(load: Floats, least: float) -> list[int]:
    """The first reading, then each peak and trough in turn, and the extreme of the last swing."""
    turns = [0]
    sense = 0
    extreme = 0
    values = load.tolist()
    for place, value in enumerate(values):
        change = value - values[extreme]
        if sense and sense * change >= 0:
            extreme = place
        elif abs(change) > least:
            if sense:
                turns.append(extreme)
            sense = 1 if change > 0 else -1
            extreme = place
    return [*turns, extreme]


def _steadied(load: Floats) -> Floats:
    """A running median of a dense record, whose highest reading would otherwise be its largest error."""
    reach = min(len(load) // 3000, 12) if noise(load) > 5e-4 * np.abs(load).max() else 0
    return np.median(sliding_window_view(np.pad(load, reach, mode="edge"), 2 * reach + 1), axis=1)


def _half_cycles(load: Floats, turns: list[int], least: float) -> list[tuple[float, HalfCycle]]:
    """Each swing out from zero and back before the highest load, with its sign. The signs alternate."""
    returns = [after for before, after in pairwise(turns) if abs(load[after]) < OVERSHOOT * abs(load[before])]
    cuts = np.unique([0, *returns, *(np.flatnonzero(np.diff(load > 0)) + 1).tolist()])
    stays: list[tuple[float, list[HalfCycle]]] = []  # the swings on one side of zero
    for start, end in pairwise(cuts[cuts <= load.argmax()].tolist()):
        tip = start + int(np.abs(load[start:end]).argmax())
        sign, level = float(np.sign(load[tip])), float(abs(load[tip]))
        if level > max(least, OVERSHOOT * stays[-1][1][-1].level if stays else 0.0):
            if not stays or stays[-1][0] != sign:
                stays.append((sign, []))
            stays[-1][1].append(HalfCycle(np.arange(start, tip + 1), np.arange(tip, end + 1), level))
    # Earlier swings on one side are preloads. Later ones, after the last reversal, are on the way to failure.
    return [(sign, swings[-1 if place + 1 < len(stays) else 0]) for place, (sign, swings) in enumerate(stays)]


def _alike(first: HalfCycle, second: HalfCycle) -> bool:
    return abs(first.level / second.level - 1) <= SAME_LEVEL


def _cycles(halves: list[tuple[float, HalfCycle]]) -> list[tuple[HalfCycle, HalfCycle]]:
    cycles = []
    place = 0
    while place + 1 < len(halves):
        first, second, *later = (half for _, half in halves[place : place + 4])
        stray = len(later) == 2 and not _alike(first, later[0]) and _alike(second, later[1])
        if stray or min(first.level, second.level) < OVERSHOOT * max(first.level, second.level):
            place += 1
        else:
            cycles.append((first, second) if halves[place][0] > 0 else (second, first))
            place += 2
    return cycles


def separate(record: Record) -> Branches:
    if len(record.load) < LEAST_READINGS or not np.ptp(record.load) or not np.ptp(record.deformation):
        raise Unusable(f"has fewer than {LEAST_READINGS} readings, or a column that never changes")
    spikes = _spikes(record.load, record.deformation)
    load, deformation = np.delete(record.load, spikes), np.delete(record.deformation, spikes)
    direction = 1 if load.max() >= -load.min() else -1
    raw = direction * load
    load = _steadied(direction * load)
    highest = int(load.argmax())
    reversed_gauge = bool(direction * (deformation[highest] - deformation[0]) < 0)
    deformation = deformation * direction * (-1 if reversed_gauge else 1)
    least = float(np.clip(8 * noise(raw), LEAST_TURN * load[highest], MOST_TURN * load[highest]))
    turns = _turns(load, least)
    cycles = _cycles(_half_cycles(load, turns, least / 2))

    # The envelope starts where the load last rises from zero after the cycles.
    start = max(int(half.unloading[-1]) for half in cycles[-1]) if cycles else 0
    risen = start + int(np.argmax(load[start:] > max(least, 0.05 * load[highest])))
    start += int(np.flatnonzero(np.append(True, load[start + 1 : risen] <= max(least / 4, 0.0)))[-1])

    kept = np.arange(len(load)) >= start
    unloadings = []
    maxima = []
    play = 4 * noise(deformation)
    for peak, trough in pairwise(turns):
        if peak <= start or load[trough] > load[peak]:
            continue
        furthest = peak + int(deformation[peak : trough + 1].argmax())
        softened = load[furthest] < load[peak] - least and deformation[furthest] > deformation[peak] + play
        unloaded = load[trough] < 0.7 * load[furthest] and deformation[trough] < deformation[furthest] - play
        # A load that falls while the deformation goes back, or stands still and then recovers, is not failing.
        held = deformation[furthest] <= deformation[peak] + play and load[trough] > 0.9 * load[peak]
        eased = deformation[trough] < deformation[peak] - play
        if kept[peak] and (softened or not (unloaded or held or eased)):
            maxima.append(peak)
        if unloaded or ((held or eased) and not softened):
            passed = np.flatnonzero(deformation[trough:] > deformation[furthest])
            kept[(furthest if softened else peak) + 1 : trough + max(passed[0], 1) if len(passed) else None] = False
        if unloaded:
            unloadings.append(np.arange(furthest, trough + 1))
    envelope = np.flatnonzero(kept)
    rising = envelope[envelope <= maxima[0]] if maxima else envelope
    maximum = int(rising[load[rising].argmax()])
    return Branches(
        raw,
        deformation,
        direction,
        tuple(cycles),
        envelope,
        tuple(unloadings),
        maximum=maximum,
        peak=float(load[maximum]),
        stopped=not maxima,
        spikes=record.lines[spikes],
        reversed_gauge=reversed_gauge,
    )


def levels(branches: Branches) -> list[list[tuple[HalfCycle, HalfCycle]]]:
    """The cycles, in runs at one load level."""
    runs: list[list[tuple[HalfCycle, HalfCycle]]] = []
    for cycle in branches.cycles:
        if runs and all(map(_alike, cycle, runs[-1][-1])):
            runs[-1].append(cycle)
        else:
            runs.append([cycle])
    return runs
