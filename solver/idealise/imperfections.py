"""The lean of the standards (EN 12811-1 10.2.2.2). Their bow is added in the check, from the buckling mode."""

import math
from collections import defaultdict

import numpy as np

from ...model.assembly import Component
from ...model.catalogue import Jack, Tube
from ..frame.model import Floats
from .laws import is_hinge
from .lines import Line, coupler_item
from .model import Model, overlap
from .vectors import dot

LEAST_LEAN = 0.01  # 10.2.2.2
# Of a joint whose catalogue item does not give them: the least overlap of 5.7.4, and a spigot's diameter (assumed).
SPIGOT_OVERLAP, SPIGOT_DIAMETER = 0.15, 0.038
# Ledgers on one standard that are within 5° of each other make one row.
_IN_LINE = math.cos(math.radians(5))


def standards_in_rows(model: Model) -> list[list[int]]:
    """For each standard on a base, how many standards stand side by side in each of the rows that pass through it."""
    rows: dict[Line, list[tuple[Line, set[Line]]]] = defaultdict(list)
    for line in model.connections.framed:
        if line.role not in ("ledger", "transom"):
            continue
        own = {each.other for each in line.fixings if each.other.is_plumb and each.is_structural}
        row = set(own)
        for standard in own:
            for other, others in rows[standard]:
                row |= others if abs(dot(line.direction, other.direction)) > _IN_LINE else set()
        for standard in row:
            kept = [each for each in rows[standard] if abs(dot(line.direction, each[0].direction)) <= _IN_LINE]
            rows[standard] = [*kept, (line, row)]
    legs = [line for line in model.connections.framed if line.is_plumb and line.stands_on("base")]
    return [[len(row) for _, row in rows[leg]] or [1] for leg in legs]


def reduction(side_by_side: int) -> float:
    """Equation 7, and equations 17 and 20 of EN 12812."""
    return min(math.sqrt(0.5 + 1 / side_by_side), 1.0)


def lean(model: Model) -> float:
    """It is less for standards side by side, unless fixed ledger lengths make them all lean alike."""
    if any(coupler_item(joint).is_of_a_system for joint in model.couplers.parts):
        return LEAST_LEAN
    return LEAST_LEAN * reduction(min(map(max, standards_in_rows(model)), default=1))


def play(standard: Tube, inner_diameter: float, length: float) -> float:
    """The angle through which a spigot or a jack can turn in a standard (equation 6)."""
    return max(standard.diameter - 2 * standard.wall - inner_diameter, 0.0) / length


def standard_joints(model: Model) -> list[tuple[Component, Component, Component]]:
    """Each joint in a standard, between the pieces below it and above it."""
    standards: list[Line] = [line for line in model.connections.framed if line.is_plumb]
    return [
        (lower, splice, upper)
        for line in standards
        for lower, (_, splice), upper in zip(line.pieces, line.splices, line.pieces[1:], strict=False)
    ]


def is_loose(model: Model, joint: Component) -> bool:
    """Whether a joint in a standard has play. A sleeve that is rated for bending grips its tubes."""
    return coupler_item(joint).type == "spigot" or is_hinge(joint, model.group, in_a_standard=True)


def kinks_at_joints(model: Model) -> Floats:
    """How far the play in each loose joint moves it off the line between the nodes on either side."""
    offsets = np.zeros(len(model.frame.nodes))
    for under, joint, over in standard_joints(model):
        if is_loose(model, joint) and isinstance(under.item, Tube):
            lower, upper = model.members[under.id], model.members[over.id]
            below = lower.stations[-1] - lower.stations[-2]
            above = upper.stations[1]
            kink = play(under.item, SPIGOT_DIAMETER, coupler_item(joint).overlap or SPIGOT_OVERLAP)
            offsets[[lower.last_node, upper.first_node]] = kink * below * above / (below + above)
    return offsets


def sway(model: Model, angle: float) -> Floats:
    """How far each node stands out of plumb."""
    levels = model.frame.nodes[:, 2]
    offsets = angle * (levels - levels.min(initial=math.inf)) + kinks_at_joints(model)
    for base in model.bases:
        standard = model.structure.by_id[base.joins[0]].item
        if isinstance(base.item, Jack) and isinstance(standard, Tube):
            jack = model.members[base.id]
            kink = play(standard, base.item.thread_diameter, overlap(base))
            offsets[jack.first_node] -= max(kink, LEAST_LEAN) * jack.stations[-1]
    return np.asarray(offsets)
