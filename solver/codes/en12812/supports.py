"""What stacked timbers, the fixings and the permanent works must take."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ....model.assembly import Structure
from ....model.catalogue import Part
from ....model.findings import Finding
from ...analysis.problem import Analysis
from ...verification import Rule, Verification

STACK = Rule(
    "stacked-timbers",
    "EN 12812 7.5.4",
    "The eccentricity",
    "mm",
    ("e = F_H h/F_V = {push:.2f} × {depth:.0f}/{load:.2f} = {demand:.1f} mm, against b/6 = {limit:.1f} mm",),
    "Use fewer layers, or more braces to share the horizontal load.",
)


def check_stacks(analysis: Analysis) -> list[Verification]:
    footings = analysis.model.footings
    stacked = [
        (leg, layer)
        for leg, footing in enumerate(footings)
        for layer in footing.layers
        if isinstance(layer.item, Part) and layer.item.in_pieces
    ]
    forces = analysis.support_forces[:, [leg for leg, _ in stacked]]
    # A base that has lifted pushes nothing.
    push = np.hypot(forces[:, :, 0], forces[:, :, 1]) * (forces[:, :, 2] > 0)
    load = np.maximum(forces[:, :, 2], 1e-3)
    depth = 1000 * np.array(
        [footings[leg].base.start[2] - each.centre[2] + each.thickness / 2 for leg, each in stacked]
    )
    limits, owners = [1000 * layer.width / 6 for _, layer in stacked], [layer.id for _, layer in stacked]
    return STACK.verify(
        analysis.name, owners, analysis.names, push * depth / load, limits, push=push, load=load, depth=depth
    )


def fixing_loads(structure: Structure, held_rows: Sequence[int], analysis: Analysis) -> list[Finding]:
    """Design loads, since a weight that relieves them has its own factor. `held_rows` are its forkheads' supports."""
    name = structure.name
    found = []
    feet = analysis.support_forces[
        :, [row for row, base in enumerate(analysis.model.bases) if base.id in structure.by_id]
    ]
    tops = analysis.support_forces[:, list(held_rows), :2]
    if structure.restrained:
        totals = np.abs(tops.sum(axis=1))
        (x, y), each = totals.max(axis=0), np.linalg.norm(tops, axis=2).max()
        message = (
            f"The permanent works must hold the top from before the falsework is loaded: {x:.1f} kN along x or "
            f"{y:.1f} kN along y. The deck must pass up to {each:.2f} kN to each forkhead. These are design loads."
        )
        finding = Finding(
            "top-restraint", "EN 12812 8.2.2.2", "warning", name, message, (), float(max(x, y)), None, "kN"
        )
        found.append(replace(finding, combination=analysis.names[totals.max(axis=1).argmax()]))
    if structure.anchored:
        pull, shear = max(float(-feet[:, :, 2].min()), 0.0), np.hypot(feet[:, :, 0], feet[:, :, 1]).max()
        message = (
            f"It relies on fixings against sliding, overturning and uplift. Verify that each base's fixing, and what "
            f"holds its standard to it, takes design loads of {pull:.1f} kN upwards and {shear:.1f} kN sideways."
        )
        found.append(Finding("base-fixings", "EN 12812 9.2.2.3", "warning", name, message, (), pull, None, "kN"))
    return found
