"""What is really fixed (5.1 and 5.5.1)."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ..assembly import Component, Point, Structure
from ..catalogue import Coupler, Tube
from .plan import Interval
from .readings import Reading, Rule

CONNECTIONS = Rule("connections", "5.1", "Couple it to the scaffold, or take it away.")
# How far a rail or a toeboard counts beyond its last fixing (assumed: past two inside boards).
CANTILEVER = 0.65


def attached_parts(structure: Structure) -> set[str]:
    """Everything that a chain of fixings links to a base."""
    parts = structure.components
    number = {part.id: index for index, part in enumerate(parts)}
    ground = len(parts)
    # A tube of another structure is held by that one, whose own survey checks it.
    number = dict.fromkeys(structure.outside_hosts, ground) | number
    links = [(ground, ground)]
    for index, part in enumerate(parts):
        if part.kind == "base":
            links.append((index, ground))
        # Cladding, a ladder or a clipped toeboard holds nothing up.
        is_clip = isinstance(part.item, Coupler) and part.item.type == "clip"
        if (part.kind in ("base", "coupler") and not is_clip) or isinstance(part.item, Tube):
            links += [(index, number[name]) for name in part.joins if name in number]
    graph = coo_array((np.ones(len(links)), tuple(np.transpose(links))), shape=(ground + 1,) * 2)
    _, labels = connected_components(graph, directed=False)
    return {name for name, index in number.items() if labels[index] == labels[ground]}


def measure_connections(structure: Structure, attached: set[str]) -> Iterator[Reading]:
    tubes = [part.id for part in structure.components if isinstance(part.item, Tube)]
    for name in tubes:
        if name not in attached:
            yield CONNECTIONS.says("fail", f"{name} is not connected to anything that stands on a base.", [name])
    if tubes:
        yield CONNECTIONS.says("pass", "Every tube is connected to the bases.", [])


def _distance_along(part: Component, point: Point) -> float:
    return sum((b - a) * (p - a) for a, b, p in zip(part.start, part.end, point, strict=True)) / part.length


def fixed_parts(structure: Structure, barriers: list[Component], attached: set[str]) -> Mapping[str, Interval]:
    """For each barrier that is held in two places, the shares of its length between which it can be relied on."""
    wanted = {part.id for part in barriers}
    holds: dict[str, list[Component]] = defaultdict(list)
    splices: dict[str, list[Component]] = defaultdict(list)
    for fitting in structure.of_kind("coupler"):
        for name in wanted.intersection(fitting.joins):
            if isinstance(fitting.item, Coupler) and fitting.item.type == "sleeve":
                splices[name].append(fitting)
            elif fitting.joins[0] != name and fitting.joins[0] in attached:
                holds[name].append(fitting)
    fixed = {}
    for part in barriers:
        if part.joins:
            if all(name in attached for name in part.joins):
                fixed[part.id] = (0.0, 1.0)
            continue
        sleeves = [sleeve for sleeve in splices[part.id] if all(holds[name] for name in sleeve.joins)]
        places = [_distance_along(part, fitting.centre) for fitting in holds[part.id] + sleeves]
        # One clip holds a toeboard too short to have two.
        if places and (max(places) - min(places) > 0.1 or (part.kind == "toeboard" and part.length <= CANTILEVER)):
            low, high = min(places) - CANTILEVER, max(places) + CANTILEVER
            fixed[part.id] = (max(low / part.length, 0.0), min(high / part.length, 1.0))
    return fixed
