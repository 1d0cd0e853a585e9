"""An IFC file while it is being written: its entities, their identities and their shapes."""

import json
import math
import uuid
from functools import cache
from typing import Any

from ...model.assembly import Component, PlanPoint, Point
from ...model.catalogue import Tube
from ...model.fingerprint import fingerprint
from ...solver.report import Report
from ..fonts import one_line
from ..site_grid import first_point, is_on_a_map
from ..solids import Bar, bars_of

_LONGEST_LABEL = 255
_UP = (0.0, 0.0, 1.0)
_EAST = (1.0, 0.0, 0.0)


def label(text: str) -> str:
    return one_line(text)[:_LONGEST_LABEL]


def _map_origin(report: Report) -> PlanPoint:
    """The nearest round hundred metres. Viewers lose their millimetres far from a model's own origin."""
    x, y = first_point(report.assembly)
    return (round(x, -2), round(y, -2)) if is_on_a_map(report) else (0.0, 0.0)


def _job(report: Report) -> uuid.UUID:
    """What tells one job from another. Only a reference shows that two different designs are one job."""
    project = report.scheme.project
    kilometre_square = [math.floor(each / 1000 + 0.5) for each in first_point(report.assembly)]
    design = "" if project.reference.strip() else fingerprint(report.scheme, report.assembly)
    facts = [project.company, project.reference, project.title, project.client, project.site, kilometre_square, design]
    return uuid.uuid5(uuid.NAMESPACE_OID, json.dumps(facts))


class IfcFile:
    def __init__(self, report: Report) -> None:
        import ifcopenshell.guid

        self.file: Any = ifcopenshell.file(schema="IFC4")
        self.map_origin = _map_origin(report)
        self._compress = ifcopenshell.guid.compress
        self._job = _job(report)
        self.make = self.file.create_entity
        self.shared = cache(self.make)
        self._axes = self._placed((*self.map_origin, 0.0))
        north = self.make("IfcDirection", (0.0, 1.0)) if is_on_a_map(report) else None
        self.context = self.make("IfcGeometricRepresentationContext", None, "Model", 3, 1e-5, self._axes, north)
        self._body = self.make(
            "IfcGeometricRepresentationSubContext",
            ContextIdentifier="Body",
            ContextType="Model",
            ParentContext=self.context,
            TargetView="MODEL_VIEW",
        )

    def rooted(self, kind: str, identity: str, **values: Any) -> Any:
        """A thing keeps its GlobalId from one revision of a job to the next, so that other programs can follow it."""
        return self.make(kind, GlobalId=self._compress(uuid.uuid5(self._job, f"{kind}/{identity}").hex), **values)

    def product(self, kind: str, identity: str, within: Any = None, rise: float = 0.0, **values: Any) -> Any:
        """It is placed `rise` above the product that it is `within`."""
        axes = self._placed((*self.map_origin, rise)) if rise else self._axes
        placement = self.make("IfcLocalPlacement", within.ObjectPlacement if within else None, axes)
        return self.rooted(kind, identity, ObjectPlacement=placement, **values)

    def gather(self, whole: Any, parts: list[Any]) -> None:
        self.rooted("IfcRelAggregates", whole.GlobalId, RelatingObject=whole, RelatedObjects=parts)

    def define(self, things: list[Any], definition: Any) -> None:
        self.rooted(
            "IfcRelDefinesByProperties",
            definition.GlobalId,
            RelatedObjects=things,
            RelatingPropertyDefinition=definition,
        )

    def describe(self, thing: Any, values: dict[str, tuple[str, Any]]) -> None:
        """Each value is an IFC type and what it holds."""
        properties = [
            self.make("IfcPropertySingleValue", name, None, self.make(kind, value))
            for name, (kind, value) in values.items()
            if value is not None and not (isinstance(value, float) and not math.isfinite(value))
        ]
        self.define([thing], self.rooted("IfcPropertySet", thing.GlobalId, Name="Kentledge", HasProperties=properties))

    def shape_of(self, part: Component) -> Any:
        """In the model's own axes."""
        solids = [self._slab(part)] if part.outline else [self._bar(part, bar) for bar in bars_of(part)]
        body = self.make("IfcShapeRepresentation", self._body, "Body", "SweptSolid", solids)
        return self.make("IfcProductDefinitionShape", None, None, [body])

    def _point(self, x: float, y: float, *level: float) -> Any:
        east, north = self.map_origin
        return self.make("IfcCartesianPoint", tuple(map(float, (x - east, y - north, *level))))

    def _placed(self, origin: Point, axis: Point = _UP, across: Point = _EAST) -> Any:
        directions = (self.shared("IfcDirection", tuple(map(float, each))) for each in (axis, across))
        return self.make("IfcAxis2Placement3D", self._point(*origin), *directions)

    def _extruded(self, profile: Any, axes: Any, depth: float) -> Any:
        return self.make("IfcExtrudedAreaSolid", profile, axes, self.shared("IfcDirection", _UP), depth)

    def _bar(self, part: Component, bar: Bar) -> Any:
        if not bar.round:
            profile = self.shared("IfcRectangleProfileDef", "AREA", None, None, bar.width, bar.thickness)
        elif isinstance(part.item, Tube):
            profile = self.shared("IfcCircleHollowProfileDef", "AREA", None, None, bar.width / 2, part.item.wall)
        else:
            profile = self.shared("IfcCircleProfileDef", "AREA", None, None, bar.width / 2)
        length = max(math.dist(bar.start, bar.end), 1e-4)
        x, y, z = ((end - start) / length for start, end in zip(bar.start, bar.end, strict=True))
        return self._extruded(profile, self._placed(bar.start, (x, y, z if x or y or z else 1.0), bar.across), length)

    def _slab(self, part: Component) -> Any:
        corners = [self._point(*corner) for corner in dict.fromkeys(part.outline)]
        outline = self.make("IfcPolyline", [*corners, corners[0]])
        axes = self._placed((*self.map_origin, part.start[2] - part.thickness / 2))
        return self._extruded(self.make("IfcArbitraryClosedProfileDef", "AREA", None, outline), axes, part.thickness)
