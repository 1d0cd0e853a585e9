"""What is written over the scene, at a fixed size on the screen: dimensions, findings, loads and previews."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from ...model.assembly import AddedLoad, Point
from ...model.findings import Finding
from ...solver.results import StructureReport
from .camera import Camera, Pixel, as_point

Tone = Literal["quiet", "ink", "accent", "fail"]


@dataclass(frozen=True)
class Stroke:
    points: Sequence[Point]
    tone: Tone = "accent"
    style: Literal["solid", "dashed", "area", "dimension"] = "solid"
    holes: Sequence[Sequence[Point]] = ()  # in an area


@dataclass(frozen=True)
class Label:
    """One that would cover an earlier label is left out."""

    at: Point
    text: str
    tone: Tone = "quiet"
    style: Literal["plain", "bubble", "tag"] = "plain"
    shift: tuple[float, float] = (0.0, 0.0)  # pixels


@dataclass(frozen=True)
class Ball:
    at: Point
    radius: float
    tone: Tone


@dataclass(frozen=True)
class Grip:
    at: Point
    style: Literal["square", "round", "diamond"] = "round"
    hot: bool = False


Mark = Stroke | Label | Ball | Grip


def dimension(start: Point, end: Point, tone: Tone = "quiet", shift: Pixel = (0.0, 0.0)) -> Iterator[Mark]:
    (x0, y0, z0) = start
    (x1, y1, z1) = end
    middle = ((x0 + x1) / 2, (y0 + y1) / 2, (z0 + z1) / 2)
    length = float(np.linalg.norm(np.subtract(end, start)))
    yield Stroke((start, end), tone, "dimension")
    yield Label(middle, f"{length:.2f}") if tone == "quiet" else Label(middle, f"{length:.3f} m", tone, "tag", shift)


def finding_marks(finding: Finding, *, labelled: bool) -> Iterator[Mark]:
    """The measured line, the gap or the sphere of a geometry finding."""
    tone: Tone = "fail" if finding.status == "fail" else "accent"
    for marker in finding.markers[: 200 if labelled else 40]:
        if marker.shape == "sphere":
            yield Ball(marker.points[0], marker.radius, tone)
        else:
            # A finding that is chosen from the list lies on red parts, so it needs another colour.
            yield Stroke(
                marker.points, "ink" if labelled else tone, "area" if marker.shape == "outline" else "dimension"
            )
    if labelled and finding.markers:
        yield Label(finding.markers[0].points[0], finding.title, tone, "tag", (0, -26))


def load_marks(load: AddedLoad, camera: Camera) -> Iterator[Mark]:
    """An arrow of a fixed length on the screen, for a load that was added by hand."""
    if size := math.hypot(*load.force):
        back = np.divide(load.force, -size) * camera.scale
        side = np.cross(back, camera.axes[2])
        tail, left, right = (as_point(load.at + step) for step in (44 * back, 9 * back + 4 * side, 9 * back - 4 * side))
        yield Stroke((tail, load.at, left, load.at, right), "ink")
        yield Label(tail, f"{size:g} kN", "ink", "tag")


def support_marks(structure: StructureReport) -> Iterator[tuple[str, Label]]:
    """Each base and anchor with its characteristic load, the largest first so that they are never left out."""
    legs = [
        (leg.component, Label(leg.at, f"↓{leg.largest:.1f}", "ink", "tag", (0, 12)))
        for leg in sorted(structure.legs, key=lambda leg: -leg.largest)
    ]
    ties = [
        (tie.component, Label(tie.at, f"↔{max(tie.largest, -tie.least):.1f}", "accent", "tag", (0, -10)))
        for tie in sorted(structure.ties, key=lambda tie: -max(tie.largest, -tie.least))
    ]
    yield from (*legs[:1], *ties[:1], *legs[1:], *ties[1:])
