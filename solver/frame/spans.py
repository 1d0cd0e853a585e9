"""The largest bending moment and shear between the ends of each beam.

The moment obeys m'' + k² m = -w. It is found exactly at every point load, then at eighths of each stretch between them,
and then at the peak that a parabola through three of those points to.
"""

from dataclasses import dataclass

import numpy as np

from .beams import Beams, Bending
from .loading import Loading
from .model import Floats, Indices
from .stumpff import stumpff

EIGHTHS = np.linspace(0.0, 1.0, 9)


@dataclass(frozen=True)
class Stretches:
    """The parts of beams between point loads, in order."""

    beams: Indices
    start: Floats
    end: Floats
    first_moment: Floats
    """(2, stretches, cases), sagging positive, without the sine wave that a bow adds."""
    last_moment: Floats


def peaks(beams: Beams, loading: Loading, bending: Bending, axial: Floats, forces: Floats) -> tuple[Floats, Floats]:
    """The largest resultant moment and shear, each (beams, cases), from the (4, 2, beams, cases) forces."""
    if not beams.count:
        return axial, axial
    first, second = beams.end_moments(forces)
    length = beams.length[:, None]
    spread = np.zeros_like(first) if loading.uniform is None else loading.uniform[1:] * length**2
    parts = _stretches(beams, loading, bending, spread, first, -second)
    at = parts.beams
    span = (parts.end - parts.start)[:, None]
    wave, spread = 4 * bending.load[:, at] * span**2, spread[:, at] * span**2

    moments = np.empty((9, *parts.first_moment.shape))
    moments[0], moments[8] = parts.first_moment, parts.last_moment
    cosine = sag = wave
    for gap in (4, 2, 1):
        turn = wave * (gap / 8) ** 2
        c2 = stumpff(2, turn)
        cosine = 1 - turn * c2
        sag = spread * (c2 * (gap / 8) ** 2)
        moments[gap :: 2 * gap] = (moments[: -gap : 2 * gap] + moments[2 * gap :: 2 * gap] + 2 * sag) * (0.5 / cosine)
    shears = np.empty_like(moments)
    shears[1:8] = (moments[2:] - moments[:-2]) / 2
    shears[0] = moments[1] - cosine * moments[0] + sag
    shears[8] = cosine * moments[8] - moments[7] - sag
    shears *= 8 / (stumpff(1, wave / 64) * span * length[at])

    if loading.bows is not None:
        amplified = np.where(bending.load == 0, -axial, 4 * bending.load * beams.flexure / length)
        crest = (loading.bows * (amplified / (1 - 4 * bending.load / np.pi**2)))[:, at]
        angle = np.pi * (parts.start + EIGHTHS[:, None] * span[:, 0])[:, None, :, None]
        moments += crest * np.sin(angle)
        shears += crest * (np.pi / length[at] * np.cos(angle))

    firsts = np.searchsorted(at, np.arange(beams.count))
    moment, shear = (np.maximum.reduceat(_peak(samples, wave / 64), firsts) for samples in (moments, shears))
    return moment, shear


def _peak(samples: Floats, wave: Floats) -> Floats:
    """The greatest resultant of (9, 2, stretches, cases) evenly spaced samples, and between them.

    `wave` is the square of k times their spacing.
    """
    squares = np.einsum("sp...,sp...->s...", samples, samples).reshape(9, -1)
    largest = squares.max(axis=0)
    # Where the resultant is concave and turns over near a sample, the peak lies between the samples.
    bend = squares[:-2] + squares[2:] - 2 * squares[1:-1]
    rise = (squares[2:] - squares[:-2]) / 2
    middle, item = np.nonzero((np.abs(rise) < -bend) & (squares[1:-1] > 0.7 * largest))
    shift = (-rise[middle, item] / bend[middle, item])[:, None]
    before, here, after = (samples.reshape(9, 2, -1)[middle + step, :, item] for step in range(3))
    wave = wave.reshape(len(wave), -1)[:, item].T
    odd, even = (shift**order * stumpff(order, wave * shift**2) / stumpff(order, wave) for order in (1, 2))
    between = here + odd * (after - before) / 2 + even * ((after + before) / 2 - here)
    np.maximum.at(largest, item, (between**2).sum(axis=1))
    return np.sqrt(largest).reshape(samples.shape[2:])


def _stretches(
    beams: Beams, loading: Loading, bending: Bending, spread: Floats, first: Floats, last: Floats
) -> Stretches:
    every = np.arange(beams.count)
    if loading.points is None:
        return Stretches(every, np.zeros(beams.count), np.ones(beams.count), first, last)
    at, fractions = loading.stations.beams, loading.stations.fractions
    place = fractions[:, None]
    load = bending.load[:, at]
    from_first, from_last = (part * stumpff(1, 4 * load * part**2) for part in (place, 1 - place))
    cosine = (1 - bending.load * bending.c2)[:, at]
    # The influence line of a beam-column is a product of one function from each end, so it sums by running totals.
    point = loading.points[1:] * beams.length[at, None]
    behind = point * from_first
    ahead = np.zeros_like(point)
    beyond = point * from_last
    rank = np.arange(len(at)) - np.searchsorted(at, at)
    later = [np.flatnonzero(rank == number) for number in range(1, rank.max() + 1)]
    for stations in later:
        behind[:, stations] += behind[:, stations - 1]
    for stations in reversed(later):
        ahead[:, stations - 1] = ahead[:, stations] + beyond[:, stations]
    moment = ((first[:, at] + behind) * from_last + (last[:, at] + ahead) * from_first) / (bending.c1[:, at] * cosine)
    off_centre = (2 * place - 1) ** 2
    moment += spread[:, at] * ((bending.c2[:, at] - off_centre * stumpff(2, load * off_centre)) / (4 * cosine))

    opening = np.argsort(np.concatenate([every, at]), kind="stable")
    closing = np.argsort(np.concatenate([at, every]), kind="stable")
    return Stretches(
        np.concatenate([every, at])[opening],
        np.concatenate([np.zeros(beams.count), fractions])[opening],
        np.concatenate([fractions, np.ones(beams.count)])[closing],
        np.concatenate([first, moment], axis=1).take(opening, axis=1),
        np.concatenate([moment, last], axis=1).take(closing, axis=1),
    )
