"""The 3D model as the page's script reads it. The shapes and the colours are those of the window."""

import base64
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...model.assembly import Assembly, Component
from ...model.findings import Finding
from ...model.revisions import Changes
from ...solver.report import Report
from ..palette import CHANGE_COLOURS, FAIL_EMPHASIS
from ..scene.camera import Floats
from ..scene.colouring import Colouring, by_change, colouring
from ..scene.parts import Parts
from ..scene.pieces import Pieces, cut_piece
from ..scene.surroundings import building, concrete
from ..solids import is_boarding, is_see_through

FROM_THE_SIDE = math.radians(35)  # of the first view, from square on to the first run
MOST_MARKERS = 200  # of one finding


def _packed(values: ArrayLike, kind: str = "<f4") -> str:
    return base64.b64encode(np.asarray(values).astype(kind).tobytes()).decode()


def _solids(parts: Parts, origin: Floats) -> dict[str, Any]:
    pieces = Pieces(parts)
    triangles = [cut_piece(parts, row) - origin for row in pieces.cut]
    return {
        # A row for each box or cylinder: its centre, its three axes, and its size along each.
        "pieces": _packed(np.column_stack([pieces.centres - origin, pieces.axes.reshape(-1, 9), pieces.sizes])),
        "round": _packed(pieces.round, "u1"),
        "owners": _packed(pieces.owners, "<u4"),
        "triangles": _packed(np.concatenate([np.zeros((0, 3, 3)), *triangles])),
        "triangleOwners": _packed(np.repeat(pieces.cut, [len(each) for each in triangles]), "<u4"),
        "seeThrough": _packed([is_see_through(part) for part in parts.components], "u1"),
        "boarding": _packed([is_boarding(part) for part in parts.components], "u1"),
    }


def _colours(coloured: Colouring) -> dict[str, Any]:
    return {
        "title": coloured.title,
        "legend": coloured.legend,
        "colours": _packed(coloured.colours, "u1"),
        "thick": _packed(coloured.failing, "u1"),
    }


def _place(finding: Finding, parts: Parts, origin: Floats) -> dict[str, Any]:
    markers = [
        {"shape": each.shape, "points": np.round(each.points - origin, 4).tolist(), "radius": each.radius}
        for each in finding.markers[:MOST_MARKERS]
    ]
    return {"parts": [parts.index[name] for name in finding.components if name in parts.index], "markers": markers}


def _alone(assembly: Assembly, components: Sequence[Component]) -> Parts:
    return Parts(replace(assembly, structures=(replace(assembly.structures[0], components=tuple(components)),)))


def scene(report: Report, changes: Changes | None) -> dict[str, Any]:
    assembly = report.assembly
    parts = Parts(report.assembly)
    # Single precision cannot hold national grid coordinates.
    origin = parts.centres.mean(axis=0).round()
    colourings = [colouring(parts, report, mode) for mode in ("utilisation", "status", "kind")]
    walls, wall_edges = building(assembly.structures)
    poured, poured_edges, _ = concrete(assembly.structures)
    x, y = next((run.outward for structure in assembly.structures for run in structure.runs), (0.0, -1.0))
    data = {
        "ids": parts.ids,
        "solids": _solids(parts, origin),
        "colourings": [_colours(each) for each in colourings],
        "emphasis": FAIL_EMPHASIS,
        "surroundings": _packed(np.concatenate([walls, poured]) - origin),
        "edges": _packed(np.concatenate([wall_edges, poured_edges]) - origin),
        "azimuth": math.atan2(y, x) + FROM_THE_SIDE,
        "findings": [_place(finding, parts, origin) for finding in report.findings],
    }
    if changes:
        removed = _solids(_alone(assembly, changes.of("removed")), origin) | {"colour": CHANGE_COLOURS["removed"]}
        data["colourings"].append(_colours(by_change(parts, changes)) | {"removed": removed})
    return data
