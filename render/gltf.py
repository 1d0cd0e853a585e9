"""The 3D model as binary glTF 2.0, with a named node for each component."""

import json
import struct
from pathlib import Path
from typing import Any

import numpy as np
from PIL import ImageColor

from ..solver.report import Report
from .solids import is_boarding, is_see_through, mesh
from .stamp import stamp

# Each material's colour, metalness and opacity.
_MATERIALS = {"steel": ("#aab2ba", 0.5, 1.0), "boarding": ("#d9b36c", 0.0, 1.0), "mesh": ("#3c9a8c", 0.0, 0.35)}
_FLOAT, _UNSIGNED_INT, _VERTICES, _INDICES = 5126, 5125, 34962, 34963


def _material(name: str) -> dict[str, Any]:
    colour, metal, opacity = _MATERIALS[name]
    linear = [(channel / 255) ** 2.2 for channel in ImageColor.getrgb(colour)]
    surface = {"baseColorFactor": [*linear, opacity], "metallicFactor": metal, "roughnessFactor": 0.7}
    return {"name": name, "pbrMetallicRoughness": surface, "alphaMode": "BLEND" if opacity < 1 else "OPAQUE"}


def _chunk(kind: bytes, data: bytes, filler: bytes) -> bytes:
    data += filler * (-len(data) % 4)
    return struct.pack("<I", len(data)) + kind + data


def write_gltf(path: Path, report: Report) -> None:
    parts = list(report.assembly.components)
    mark = stamp(report)
    solid = mesh(parts)
    # glTF has y up, and its single precision cannot hold national grid coordinates: the root node does.
    upright = solid.points[:, [0, 2, 1]] * (1, 1, -1)
    origin = upright.mean(axis=0).round()
    upright = (upright - origin).astype("<f4")
    nodes = []
    meshes = []
    accessors = []
    points = bytearray()
    indices = bytearray()
    for part, triangles in zip(
        parts, np.split(solid.triangles, np.searchsorted(solid.owners, range(1, len(parts)))), strict=True
    ):
        used, corners = np.unique(triangles.ravel(), return_inverse=True)
        own = upright[used]
        material = "mesh" if is_see_through(part) else "boarding" if is_boarding(part) else "steel"
        surface = {"attributes": {"POSITION": len(accessors)}, "indices": len(accessors) + 1}
        bounds = {"min": own.min(axis=0).tolist(), "max": own.max(axis=0).tolist()}
        accessors += [
            {"bufferView": 0, "byteOffset": len(points), "componentType": _FLOAT, "count": len(own), "type": "VEC3"}
            | bounds,
            {
                "bufferView": 1,
                "byteOffset": len(indices),
                "componentType": _UNSIGNED_INT,
                "count": len(corners),
                "type": "SCALAR",
            },
        ]
        points += own.tobytes()
        indices += corners.astype("<u4").tobytes()
        utilisation = report.utilisation.get(part.id)
        extras = {"kind": part.kind, "item": part.item.code, "mass": part.mass, "status": report.status[part.id]}
        extras |= {"utilisation": utilisation} if utilisation is not None and np.isfinite(utilisation) else {}
        nodes.append({"name": part.id, "mesh": len(meshes), "extras": extras})
        meshes.append({"name": part.id, "primitives": [surface | {"material": list(_MATERIALS).index(material)}]})
    name = report.scheme.project.title or "Scaffold"
    name += "" if mark.verdict == "pass" else f" ({mark.words})"
    nodes.append({"name": name, "translation": origin.tolist(), "children": list(range(len(parts)))})
    document = {
        "asset": {"version": "2.0", "generator": mark.origin, "extras": {"verdict": mark.words}},
        "scene": 0,
        "scenes": [{"nodes": [len(parts)]}],
        "nodes": nodes,
        "meshes": meshes,
        "materials": [_material(name) for name in _MATERIALS],
        "accessors": accessors,
        "bufferViews": [
            {"buffer": 0, "byteLength": len(points), "byteStride": 12, "target": _VERTICES},
            {"buffer": 0, "byteOffset": len(points), "byteLength": len(indices), "target": _INDICES},
        ],
        "buffers": [{"byteLength": len(points) + len(indices)}],
    }
    body = _chunk(b"JSON", json.dumps(document).encode(), b" ") + _chunk(b"BIN\0", bytes(points + indices), b"\0")
    path.write_bytes(b"glTF" + struct.pack("<II", 2, 12 + len(body)) + body)
