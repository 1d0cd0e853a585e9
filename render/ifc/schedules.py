"""What other programs count and schedule by: each component's class, type, material and quantities."""

import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import shapely

from ...model.assembly import DECKING, Component
from ...model.catalogue import Board, Coupler, Jack, Tube
from .file import IfcFile, label

_CLASSES = {"guardrail": "IfcRailing", "beam": "IfcBeam", "stair": "IfcStair", "cladding": "IfcCovering"}
_CLASSES |= {"primary": "IfcBeam", "secondary": "IfcBeam"}
# With the categories that IFC suggests for them.
_MATERIALS = {"steel": "steel", "aluminium": "aluminium", "timber": "wood", "concrete": "concrete"}
_NAMED_MATERIAL = re.compile("|".join(_MATERIALS), re.IGNORECASE)
_NOT_STATED = "not stated"
# The quantities that IFC 4 defines for a class, of those that are known. Any other class has a set of our own.
_BASE_QUANTITIES = {
    "IfcMember": ("Length", "CrossSectionArea", "NetWeight"),
    "IfcBeam": ("Length", "NetWeight"),
    "IfcPlate": ("Width", "NetArea", "NetVolume", "NetWeight"),
    "IfcRailing": ("Length",),
    "IfcCovering": ("NetArea",),
}
_MEASURES = {"Area": "IfcQuantityArea", "Volume": "IfcQuantityVolume", "Weight": "IfcQuantityWeight"}

Elements = Sequence[tuple[Component, Any]]


def class_of(part: Component) -> str:
    if part.kind in _CLASSES:
        return _CLASSES[part.kind]
    if isinstance(part.item, Coupler) or part.kind == "anchor":
        return "IfcMechanicalFastener"
    if part.kind in DECKING or part.kind in ("toeboard", "sole-board"):
        return "IfcPlate"
    return "IfcMember" if isinstance(part.item, Tube) else "IfcBuildingElementProxy"


def _material_of(part: Component) -> str:
    """The catalogue states it only for tubes and boards. Of the rest, it is in the name, or is the trade's usual."""
    if isinstance(part.item, Tube | Board):
        return part.item.material
    if named := _NAMED_MATERIAL.search(part.item.name):
        return named[0].lower()
    if isinstance(part.item, Coupler | Jack) or part.kind in ("base", "anchor"):
        return "steel"
    return "timber" if part.kind == "sole-board" else _NOT_STATED


def add_types_and_materials(ifc: IfcFile, elements: Elements) -> None:
    """A type is one line of the gear list, in one class."""
    groups: dict[tuple[str, str, float | None], list[tuple[Component, Any]]] = defaultdict(list)
    for part, element in elements:
        groups[element.is_a(), part.item.code, part.stock_length].append((part, element))
    made_of: dict[str, list[Any]] = defaultdict(list)
    for (kind, code, length), group in groups.items():
        first = group[0][0]
        members = [element for _, element in group]
        name = label(f"{first.item.name}, {length:.2f} m" if length else first.item.name)
        values = {"Name": name, "Tag": label(code), "ElementType": name, "PredefinedType": "USERDEFINED"}
        kind_type = ifc.rooted(f"{kind}Type", f"{code}/{length}", **values)
        ifc.rooted("IfcRelDefinesByType", kind_type.GlobalId, RelatedObjects=members, RelatingType=kind_type)
        # Also on each element, since not every program looks to the type for it.
        made_of[_material_of(first)] += [kind_type, *members]
    for name, things in made_of.items():
        material = ifc.make("IfcMaterial", name.capitalize(), None, _MATERIALS.get(name))
        ifc.rooted("IfcRelAssociatesMaterial", name, RelatedObjects=things, RelatingMaterial=material)


def _quantities(part: Component, kind: str) -> tuple[tuple[str, float], ...]:
    area = shapely.Polygon(part.outline).area if part.outline else part.length * part.width
    # To IFC, a plate's width is its thickness.
    known = {"Length": part.length, "Width": part.thickness, "NetArea": area, "NetVolume": area * part.thickness}
    known["NetWeight"] = part.mass
    if isinstance(part.item, Tube):
        known["CrossSectionArea"] = part.item.area
    return tuple((name, round(float(known[name]), 6)) for name in _BASE_QUANTITIES.get(kind, ()))


def add_quantities(ifc: IfcFile, elements: Elements) -> None:
    """Elements of one size share a set. Each has its weight once: in its class's set if that has room for it."""
    groups: dict[tuple[str, tuple[tuple[str, float], ...]], list[Any]] = defaultdict(list)
    for part, element in elements:
        kind = element.is_a()
        if kind in _BASE_QUANTITIES:
            groups[f"Qto_{kind.removeprefix('Ifc')}BaseQuantities", _quantities(part, kind)].append(element)
        if "NetWeight" not in _BASE_QUANTITIES.get(kind, ()):
            groups["KentledgeQuantities", (("NetWeight", round(float(part.mass), 6)),)].append(element)
    for (title, values), members in groups.items():
        quantities = []
        for name, value in values:
            measure = next((each for ending, each in _MEASURES.items() if name.endswith(ending)), "IfcQuantityLength")
            quantities.append(ifc.make(measure, name, None, None, value))
        method = "BaseQuantities" if title.startswith("Qto_") else None
        quantity_set = ifc.rooted(
            "IfcElementQuantity", f"{title}/{values}", Name=title, MethodOfMeasurement=method, Quantities=quantities
        )
        ifc.define(members, quantity_set)
