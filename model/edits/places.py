"""From a place that names nodes to a point in space, and back."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..assembly import Point, Run, Structure
from ..errors import suggest
from ..scheme.edits import BesideNode, Place
from . import CannotApply
from .clearance import Vector
from .fitting import MEETS, as_point, nearest_standard

# A coupler this near a node is taken to be at it (assumed: the usual limit for a brace or a tie on site).
AT_A_NODE = 0.3
_DECIMALS = 4
_NEIGHBOURS = 16  # of the nearest nodes, among which a point's two are sought


def _node(name: str, structure: Structure, others: Sequence[Structure]) -> tuple[Structure, Point]:
    """Another structure's node has that structure's name in front, as a component's id does."""
    if name in structure.nodes:
        return structure, structure.nodes[name]
    prefix, _, rest = name.partition("/")
    for each in (structure, *others):
        if each.name == prefix and rest in each.nodes:
            return each, each.nodes[rest]
    standard = name.rpartition("/")[0]
    lifts = [known for known in structure.nodes if known.rpartition("/")[0] == standard]
    if lifts:
        advice = f"That standard has the nodes {', '.join(lifts)}."
    elif (advice := suggest(name, structure.nodes)).startswith("Use one of"):
        advice = "Name a standard and a lift, as in 'B3/L2'."
    raise CannotApply(f"{structure.name} has no node '{name}'", f"{advice} Correct the edit, or delete it.")


def _run_at(structure: Structure, node: Point) -> Run:
    return structure.runs[nearest_standard(structure, node)[0].run]


def _axes(run: Run) -> Vector:
    return np.array([(*run.along, 0.0), (*run.outward, 0.0), (0.0, 0.0, 1.0)])


def _ground_under(run: Run, point: Point | Vector) -> float:
    return run.ground_at(float(np.subtract(point[:2], run.origin) @ run.along))


def point_at(place: Place, structure: Structure, others: Sequence[Structure] = ()) -> Point:
    """Raises CannotApply if a node that it names has gone."""
    if isinstance(place, str):
        return _node(place, structure, others)[1]
    if not isinstance(place, BesideNode):
        return place
    owner, node = _node(place.node, structure, others)
    run = _run_at(owner, node)
    point = node + np.array(place.offset) @ _axes(run)
    if place.toward:
        point += place.share * np.subtract(_node(place.toward, structure, others)[1], node)
    if place.on_ground:
        point[2] = _ground_under(run, point)
    return as_point(point)


def distance_to_node(point: Point, structures: Sequence[Structure]) -> float:
    nodes = np.array([node for each in structures for node in each.nodes.values()]).reshape(-1, 3)
    return float(np.linalg.norm(nodes - point, axis=1).min(initial=np.inf))


def _lift_of(name: str) -> str:
    return re.sub(r".*/", "", name)


def _node_for(point: Point, structure: Structure) -> str:
    """On the nearest standard: the node at the point's level, or else the one below, as a guardrail needs."""
    names = list(structure.nodes)
    nodes = np.array(list(structure.nodes.values()))
    apart = np.linalg.norm(nodes[:, :2] - point[:2], axis=1)
    rise = point[2] - nodes[:, 2]
    # A standard that stops short of the point's level, such as one under a bridge, is passed over.
    if (level := np.abs(rise) <= AT_A_NODE).any() and apart[level].min() <= apart.min() + AT_A_NODE:
        return names[int(np.where(level, np.hypot(apart, rise), np.inf).argmin())]
    nearest = np.flatnonzero(apart <= apart.min() + 0.01)
    return names[min(nearest, key=lambda row: (rise[row] < 0, abs(rise[row])))]


def _span_for(point: Point, structure: Structure, name: str) -> tuple[str, float] | None:
    """The neighbour of a node toward which the point lies in plan, and the share of the way."""
    start = np.array(structure.nodes[name][:2])
    reach = point[:2] - start
    lines = {other: node[:2] - start for other, node in structure.nodes.items() if _lift_of(other) == _lift_of(name)}
    spans = []
    for other in sorted(lines, key=lambda other: float(np.linalg.norm(lines[other])))[:_NEIGHBOURS]:
        if (length := float(np.linalg.norm(lines[other]))) > 2 * MEETS:
            share = float(reach @ lines[other]) / length**2
            aside = float(np.linalg.norm(reach - share * lines[other]))
            if MEETS < share * length < length and aside <= AT_A_NODE:
                spans.append((round(aside / MEETS), length, other, share))
    return min(spans)[2:] if spans else None


def place_of(point: Point, structure: Structure, others: Sequence[Structure] = (), snap: float = 0.0) -> Any:
    """The point by its nodes, as a scheme file has it. An offset of no more than `snap` is dropped.

    Where no structure has a node, it stays a point."""
    owners = [each for each in (structure, *others) if each.nodes]
    if not owners:
        return [round(value, _DECIMALS) + 0.0 for value in point]
    owner = min(owners, key=lambda each: max(distance_to_node(point, [each]), AT_A_NODE))
    prefix = "" if owner is structure else f"{owner.name}/"
    name = _node_for(point, owner)
    place: dict[str, Any] = {"node": prefix + name}
    if span := _span_for(point, owner, name):
        place |= {"toward": prefix + span[0], "share": round(span[1], _DECIMALS)}
    run = _run_at(owner, owner.nodes[name])
    if abs(point[2] - _ground_under(run, point)) <= max(snap, 10**-_DECIMALS):
        place["on_ground"] = True
    offset = _axes(run) @ np.subtract(point, point_at(BesideNode(**place), structure, others))
    offset = np.where(np.abs(offset) <= snap, 0.0, offset).round(_DECIMALS) + 0.0
    if offset.any():
        place["offset"] = offset.tolist()
    return place if len(place) > 1 else place["node"]
