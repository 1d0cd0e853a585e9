"""Edits that give plain points, which stay where they are when their structure changes."""

from collections.abc import Container, Iterator
from typing import Any

from ..assembly import Assembly, Point, Structure
from ..findings import Finding
from ..scheme import Scheme
from ..scheme.edits import AddLoad, AddTie, AddTube, Edit, MoveTie, owner_of, points_in
from .adding import is_footed, kind_of_tube, label_of
from .applying import title_of
from .places import AT_A_NODE, distance_to_node, place_of

STRAY_CHECK = "edit-place"


def _part_placed(edit: Edit, structure: Structure) -> str:
    """The id of the tube that it adds or moves."""
    if isinstance(edit, MoveTie):
        part = structure.by_id.get(edit.component)
        return part.joins[0] if part and part.kind == "anchor" else edit.component
    if isinstance(edit, AddTie):
        return f"{structure.name}/tie/{label_of(edit)}"
    if isinstance(edit, AddTube):
        ending = f"/{label_of(edit)}"
        tubes = structure.of_kind("ledger", "transom", "brace")
        return next((tube.id for tube in tubes if tube.id.endswith(ending)), "")
    return ""


def _height_from_lift(point: Point, structures: tuple[Structure, ...]) -> float:
    return min((abs(node[2] - point[2]) for each in structures for node in each.nodes.values()), default=0.0)


def _stray(edit: Edit, structure: Structure, assembly: Assembly) -> str:
    """How its points miss the nodes, if they do. Guardrails and standards have no need of nodes."""
    points = points_in(edit).values()
    if isinstance(edit, AddTube):
        kind = kind_of_tube(edit, structure, assembly.structures)
        if kind in ("guardrail", "standard"):
            return ""
        if kind == "brace":
            ends = [point for point in points if not is_footed(point, structure)]
            gap = max((distance_to_node(point, assembly.structures) for point in ends), default=0.0)
            return f"ends {gap:.2f} m from the nearest node" if AT_A_NODE < gap < float("inf") else ""
    elif isinstance(edit, AddLoad):
        return ""
    levels = assembly.structures if isinstance(edit, AddTube) else (structure,)
    gap = max((_height_from_lift(point, levels) for point in points), default=0.0)
    return f"is {gap:.2f} m above or below the nearest lift" if gap > AT_A_NODE else ""


def _applied(scheme: Scheme, assembly: Assembly) -> Iterator[tuple[int, Edit, Structure]]:
    structures = {structure.name: structure for structure in assembly.structures}
    refusals = [finding.message for finding in assembly.findings if finding.check == "edit"]
    for number, edit in enumerate(scheme.edit, 1):
        title = title_of(number, edit)
        if owner_of(edit) in structures and not any(message.startswith(title) for message in refusals):
            yield number, edit, structures[owner_of(edit)]


def stray_findings(scheme: Scheme, assembly: Assembly) -> Iterator[Finding]:
    """A brace or a tie that is given by points, and is off the nodes, has probably been left behind by a change."""
    # Of several edits that place one tie, the last counts.
    last = {_part_placed(edit, own): (number, edit, own) for number, edit, own in _applied(scheme, assembly)}
    for part, (number, edit, structure) in last.items():
        if part in structure.by_id and points_in(edit) and (fault := _stray(edit, structure, assembly)):
            message = f"{title_of(number, edit)} {fault}. Its points do not follow changes to {structure.name}."
            advice = "Name its nodes, as in 'B3/L2'. If it is meant to be there, give a node and an offset."
            yield Finding(STRAY_CHECK, "Scheme", "warning", structure.name, message, (part,), advice=advice)


def keys_by_nodes(scheme: Scheme, assembly: Assembly, names: Container[str]) -> dict[int, dict[str, Any]]:
    """The keys that make the point edits of the named structures follow their nodes, by each one's index in the list.

    Parts keep their places and their ids. An edit that fails or has strayed is left alone, to keep its finding."""
    found: dict[int, dict[str, Any]] = {}
    for number, edit, structure in _applied(scheme, assembly):
        points = points_in(edit)
        if structure.name in names and structure.nodes and points and not _stray(edit, structure, assembly):
            others = [each for each in assembly.structures if each is not structure]
            keys = {name: place_of(point, structure, others) for name, point in points.items()}
            if isinstance(edit, AddTube | AddTie):
                keys["label"] = label_of(edit)
            found[number - 1] = keys
    return found
