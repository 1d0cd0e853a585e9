"""The project, its place on the map, its site, building and storeys, and the lifts that stand in them."""

from collections import defaultdict
from pathlib import Path
from typing import Any

from ...model.assembly import Component, Structure
from ...model.errors import InputError
from ...solver.report import Report
from ..drawing.stretches import underside
from ..fonts import one_line
from ..site_grid import is_on_a_map
from ..stamp import Stamp, stamp
from ..summaries import lift_title
from .file import IfcFile, label
from .schedules import add_quantities, add_types_and_materials, class_of

_UNITS = (
    ("LENGTHUNIT", None, "METRE"),
    ("AREAUNIT", None, "SQUARE_METRE"),
    ("VOLUMEUNIT", None, "CUBIC_METRE"),
    ("MASSUNIT", "KILO", "GRAM"),
    ("PLANEANGLEUNIT", None, "RADIAN"),
)


def _level(structure: Structure, lift: int) -> float:
    """Of the lift's deck, or else of its lowest part."""
    decks = [run.levels[lift - 1] for run in structure.runs if 0 < lift <= len(run.levels)]
    return min(decks or [underside(part) for part in structure.components if part.lift == lift])


def _add_map_conversion(ifc: IfcFile, report: Report) -> None:
    project = report.scheme.project
    name = label(project.map_grid.strip()) or ("Unnamed map grid" if is_on_a_map(report) else "Local grid")
    grid = ifc.make("IfcProjectedCRS", Name=name, MapUnit=ifc.shared("IfcSIUnit", None, *_UNITS[0]))
    east, north = ifc.map_origin
    place = {"Eastings": float(east), "Northings": float(north), "OrthogonalHeight": project.datum_level}
    unturned = {"XAxisAbscissa": 1.0, "XAxisOrdinate": 0.0, "Scale": 1.0}
    ifc.make("IfcMapConversion", SourceCRS=ifc.context, TargetCRS=grid, **place, **unturned)


def _add_building(ifc: IfcFile, report: Report, mark: Stamp) -> Any:
    job = report.scheme.project
    title = label(job.title or "Scaffold")
    project = ifc.rooted(
        "IfcProject",
        "",
        Name=title,
        Description=f"{mark.words}. {mark.origin}",
        Phase=label(mark.status),
        RepresentationContexts=[ifc.context],
        UnitsInContext=ifc.make("IfcUnitAssignment", [ifc.shared("IfcSIUnit", None, *unit) for unit in _UNITS]),
    )
    site = ifc.product("IfcSite", "", Name=label(job.site or "Site"), CompositionType="ELEMENT")
    building = ifc.product("IfcBuilding", "", site, Name=title, Description=mark.words, CompositionType="ELEMENT")
    ifc.gather(project, [site])
    ifc.gather(site, [building])
    return building


def _add_element(ifc: IfcFile, report: Report, structure: Structure, part: Component, lift: Any) -> Any:
    element = ifc.product(
        class_of(part),
        part.id,
        lift,
        Name=label(part.id),
        Description=one_line(part.item.name),
        ObjectType=part.kind,
        Tag=label(part.item.code),
        Representation=ifc.shape_of(part),
    )
    values = {
        "Structure": ("IfcLabel", label(structure.name)),
        "Lift": ("IfcInteger", part.lift),
        "StockLength": ("IfcLengthMeasure", part.stock_length),
        "Mass": ("IfcMassMeasure", float(part.mass)),
        "Status": ("IfcLabel", report.status[part.id]),
        "Utilisation": ("IfcRatioMeasure", report.utilisation.get(part.id)),
    }
    ifc.describe(element, values)
    return element


def _add_storeys(ifc: IfcFile, building: Any, structures: list[Structure]) -> dict[tuple[str, int], Any]:
    """One for each lift, which structures share where their levels agree. Gives them by structure and lift."""
    users: dict[tuple[float, int], list[str]] = defaultdict(list)
    for structure in structures:
        for lift in structure.by_lift():
            users[round(_level(structure, lift), 3), lift].append(structure.name)
    storeys = {}
    made = []
    for (level, lift), names in sorted(users.items()):
        name = lift_title(lift)
        if sum(other == lift for _, other in users) > 1:
            name += f" at {level:+.3f}"
        values = {"Name": name, "Elevation": level, "CompositionType": "ELEMENT"}
        made.append(ifc.product("IfcBuildingStorey", f"{names[0]}/{lift}", building, level, **values))
        storeys |= {(user, lift): made[-1] for user in names}
    ifc.gather(building, made)
    return storeys


def write_ifc(path: Path, report: Report) -> None:
    try:
        ifc = IfcFile(report)
    except ImportError:
        raise InputError(f"{path.name}: needs ifcopenshell. Install it with: pip install ifcopenshell") from None
    mark = stamp(report)
    structures = [each for each in report.assembly.structures if each.components]
    _add_map_conversion(ifc, report)
    storeys = _add_storeys(ifc, _add_building(ifc, report, mark), structures)
    elements: list[tuple[Component, Any]] = []
    contents: dict[Any, list[Any]] = defaultdict(list)
    for structure in structures:
        lifts = []
        for number, parts in structure.by_lift().items():
            storey = storeys[structure.name, number]
            name = f"{structure.name}, {lift_title(number).lower()}"
            values = {"Name": label(name), "ObjectType": "Scaffold", "Description": mark.words}
            lift = ifc.product("IfcElementAssembly", name, storey, -storey.Elevation, **values)
            own = [_add_element(ifc, report, structure, part, lift) for part in parts]
            ifc.gather(lift, own)
            elements += zip(parts, own, strict=True)
            contents[storey].append(lift)
            lifts.append(lift)
        group = ifc.rooted("IfcGroup", structure.name, Name=label(structure.name), Description=mark.words)
        ifc.rooted("IfcRelAssignsToGroup", structure.name, RelatedObjects=lifts, RelatingGroup=group)
    for storey, lifts in contents.items():
        ifc.rooted(
            "IfcRelContainedInSpatialStructure", storey.GlobalId, RelatedElements=lifts, RelatingStructure=storey
        )
    add_types_and_materials(ifc, elements)
    add_quantities(ifc, elements)
    ifc.file.header.file_description.description = ("ViewDefinition [DesignTransferView]",)
    ifc.file.header.file_name.originating_system = mark.origin
    path.write_text(ifc.file.to_string(), encoding="ascii")
