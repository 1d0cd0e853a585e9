"""The edges from which a person could fall, and what stands along each of them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString
from shapely.geometry.base import BaseGeometry

from ..assembly import Component
from ..assembly.geometry import Floats
from ..rule_set import RuleSet
from .decks import DeckedLevel, shelter, sides_of, stair_ends
from .plan import Interval, PlanView, grown

# A rail or a toeboard this near an edge, in plan, is taken to be meant for it.
REACH = 0.3
# Nothing higher than this above a deck is part of its side protection.
HIGHEST_RAIL = 1.8
# Nor is a tube whose top is lower than this, such as the transom of a deck that is a step higher.
LOWEST_RAIL = 0.15
SHORTEST_EDGE = 0.06


@dataclass(frozen=True)
class Edge:
    """A straight open edge, with the drop on its right. A station is a distance along it, in plan."""

    name: str
    origin: Floats
    along: Floats
    length: float
    deck: DeckedLevel | None  # None is the side of a stair
    level: float  # at the origin; of a deck, its lowest
    slope: float = 0.0
    flight: str = ""

    @property
    def outward(self) -> Floats:
        return np.array([self.along[1], -self.along[0]])

    @property
    def levels(self) -> Interval:
        """Its lowest and its highest."""
        rise = self.slope * self.length
        return self.level + min(rise, 0), (self.deck.highest if self.deck else self.level + max(rise, 0))

    def place(self, station: float) -> Floats:
        return self.origin + station * self.along


class Barrier(NamedTuple):
    """The section of a rail, a toeboard or a panel. Heights are from the deck, and offsets outward from the edge."""

    part: Component
    bottom: float
    top: float
    inner: float
    outer: float
    is_round: bool


@dataclass(frozen=True)
class Section:
    """A part of an edge along which nothing changes."""

    start: float
    end: float
    level: float  # at its middle
    barriers: tuple[Barrier, ...]  # those that are fixed, from the lowest
    loose: tuple[Component, ...]


def _open_parts(start: Floats, end: Floats, closed: BaseGeometry) -> Iterator[tuple[Floats, Floats, float]]:
    length = math.dist(start, end)
    if length < SHORTEST_EDGE:
        return
    along = (end - start) / length
    line = LineString([start, end])
    for part in shapely.get_parts(line if closed.is_empty else line.difference(closed)):
        if part.length >= SHORTEST_EDGE:
            yield start + along * ((shapely.get_coordinates(part) - start) @ along).min(), along, part.length


def _stair_mouths(plan: PlanView, deck: DeckedLevel) -> list[BaseGeometry]:
    """Where flights meet the deck, with room for their stringers and handrails."""
    mouths = []
    for index in np.flatnonzero(stair_ends(plan, deck.level, deck.highest)):
        foot = abs(plan.start_level[index] - deck.level) < abs(plan.end_level[index] - deck.level)
        place = (plan.start if foot else plan.end)[index]
        step = plan.along[index] * 0.2
        mouths.append(LineString([place - step, place + step]).buffer(plan.half_width[index] + 0.08, cap_style="flat"))
    return mouths


def open_edges(plan: PlanView, decks: Sequence[DeckedLevel], rules: RuleSet) -> Iterator[Edge]:
    for deck in decks:
        closed = shapely.union_all([deck.sheltered, *_stair_mouths(plan, deck)])
        for start, end in sides_of(deck.area):
            for part in _open_parts(start, end, closed):
                yield Edge(deck.name, *part, deck, deck.level)
    for index in np.flatnonzero(plan.of_kind("stair") & (plan.reach > 0.1)):
        flight = plan.parts[index]
        side = plan.along[index, ::-1] * (1, -1) * plan.half_width[index]
        closed = shelter(plan, (float(plan.bottom[index]), float(plan.top[index])), rules)
        ends = [(plan.start[index], plan.start_level[index]), (plan.end[index], plan.end_level[index])]
        for ((start, low), (end, high)), offset in ((ends, side), (ends[::-1], -side)):
            slope = (high - low) / plan.reach[index]
            for origin, along, length in _open_parts(start + offset, end + offset, closed):
                level = low + slope * math.dist(origin, start + offset)
                yield Edge(f"The stair to lift {flight.lift}", origin, along, length, None, level, slope, flight.id)


def posts_along(plan: PlanView, edge: Edge) -> list[Interval]:
    """The stations that standards take up."""
    standards = np.flatnonzero(plan.standards & plan.between(edge.level + 0.1, edge.level + 0.15))
    places = plan.start[standards] - edge.origin
    near = np.abs(places @ edge.outward) < 0.15
    stations = places[near] @ edge.along
    radii = plan.half_width[standards[near]]
    return list(zip((stations - radii).tolist(), (stations + radii).tolist(), strict=True))


def _steps(edge: Edge) -> list[float]:
    """The stations at which the deck's level changes."""
    if edge.deck is None or len(edge.deck.floors) == 1:
        return []
    probe = LineString(np.array([edge.origin, edge.place(edge.length)]) - 0.02 * edge.outward)
    crossings = shapely.intersection(probe, [grown(floor, 1e-4) for _, floor in edge.deck.floors])
    return ((shapely.get_coordinates(crossings) - edge.origin) @ edge.along).tolist()


def sections_of(plan: PlanView, edge: Edge, barriers: np.ndarray, fixed: Mapping[str, Interval]) -> list[Section]:
    low, high = edge.levels
    near = barriers[(plan.top[barriers] > low) & (plan.bottom[barriers] < high + HIGHEST_RAIL)]
    ends = np.stack([plan.start[near], plan.end[near]], axis=1) - edge.origin
    stations = ends @ edge.along
    offsets = (ends @ edge.outward).mean(axis=1)
    beside = (np.abs(plan.along[near] @ edge.outward) < 0.05) & (np.abs(offsets) < REACH) & (plan.reach[near] > 0.01)
    near = near[beside]
    stations = stations[beside]
    offsets = offsets[beside]
    shares = np.array([fixed.get(plan.parts[index].id, (0.0, 0.0)) for index in near]).reshape(-1, 2)
    held = np.sort(stations[:, :1] + shares * np.diff(stations), axis=1)

    cuts = np.concatenate([[0.0, edge.length], stations.ravel(), held.ravel(), _steps(edge)])
    cuts = np.unique(np.round(np.clip(cuts, 0.0, edge.length), 5))
    middles = (cuts[1:] + cuts[:-1]) / 2
    if edge.deck:
        levels = edge.deck.levels_at(edge.origin + np.outer(middles, edge.along) - 0.02 * edge.outward)
    else:
        levels = edge.level + edge.slope * middles
    present = (stations.min(axis=1) < middles[:, None]) & (middles[:, None] < stations.max(axis=1))
    sections = []
    for (start, end), middle, level, here in zip(pairwise(cuts.tolist()), middles, levels, present, strict=True):
        found, loose = [], []
        for place in np.flatnonzero(here):
            index = near[place]
            first, last = stations[place]
            climb = (plan.end_level[index] - plan.start_level[index]) / (last - first)
            # A rail that is slightly out of parallel is taken at its lowest. One at another pitch is another flight's.
            height = plan.start_level[index] + climb * (middle - first) - level
            height -= abs(climb - edge.slope) * (end - start) / 2
            half = plan.half_height[index]
            side = plan.half_width[index]
            offset = offsets[place]
            lowest = LOWEST_RAIL if plan.is_tube[index] else 0.0
            if abs(climb - edge.slope) > 0.2 or height + half <= lowest or height - half > HIGHEST_RAIL:
                continue
            if held[place, 0] < middle < held[place, 1]:
                sizes = map(float, (height - half, height + half, offset - side, offset + side))
                found.append(Barrier(plan.parts[index], *sizes, is_round=bool(plan.is_tube[index])))
            else:
                loose.append(plan.parts[index])
        sections.append(Section(start, end, float(level), tuple(sorted(found, key=lambda b: b.top)), tuple(loose)))
    return sections
