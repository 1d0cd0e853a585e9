"""What a diagram reads where the user points."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from .camera import Camera, Floats, Pixel, as_point
from .forces import Force, Forces
from .marks import Ball, Label, Mark, Stroke

REACH = 8.0  # pixels from the pointer to a line of the diagram, and to the node that it then snaps to
PITCH = 24  # pixels between lines of text
UNITS: dict[Force, str] = {"axial": "kN", "shear": "kN", "moment": "kNm"}


class Reading(NamedTuple):
    distance: float  # pixels
    marks: Sequence[Mark]


def signed(value: float, decimals: int = 2) -> str:
    rounded = round(value, decimals)
    return f"{rounded:+.{decimals}f}".replace("-", "−") if rounded else f"{0:.{decimals}f}"


def _lines(at: Floats, *texts: str) -> list[Mark]:
    """Stacked upwards from the point, so the first is the last to be crowded out."""
    point = as_point(at)
    labels = (Label(point, text, "ink", "tag", (0, -PITCH * line)) for line, text in enumerate(texts, 1))
    return [Ball(point, 0.0, "accent"), *labels]


def _nearest(lines: Floats, pixel: Pixel) -> tuple[float, int, float]:
    """Of (lines, points, 2) on the screen: the distance, the line, and the place on it counted in points."""
    starts = lines[:, :-1]
    steps = np.diff(lines, axis=1)
    shares = np.clip(((pixel - starts) * steps).sum(axis=2) / np.maximum((steps**2).sum(axis=2), 1e-12), 0, 1)
    distances = np.linalg.norm(starts + shares[:, :, None] * steps - pixel, axis=2)
    line, step = np.unravel_index(distances.argmin(), distances.shape)
    return float(distances[line, step]), int(line), float(step + shares[line, step])


@dataclass(frozen=True)
class ForceReader:
    forces: Forces
    force: Force
    scale: float  # metres to a unit of force
    drawn: np.ndarray  # (beams, 2): whether each plane's diagram is large enough to draw

    @cached_property
    def heads(self) -> Floats:
        """(beams, 2, samples, 3)"""
        return self.forces.feet[:, None] + self.scale * self.forces.values[..., None] * self.forces.sides[:, :, None]

    def read(self, camera: Camera, pixel: Pixel, part: str | None) -> Reading | None:
        """On the `part` that is pointed at, or else on the outline of a diagram."""
        forces = self.forces
        if (beams := np.flatnonzero(forces.components == part)).size:
            distance = 0.0
            lines = camera.project(forces.feet[beams])
            _, line, place = _nearest(lines, pixel)
        elif (beams := np.nonzero(self.drawn)[0]).size:
            lines = camera.project(self.heads[self.drawn])
            distance, line, place = _nearest(lines, pixel)
        else:
            return None
        if distance > REACH:
            return None
        beam = int(beams[line])
        fraction = float(np.interp(place, np.arange(lines.shape[1]), forces.fractions[beam]))
        to_ends = np.linalg.norm(lines[line, [0, -1]] - pixel, axis=1)
        return Reading(distance, self._marks(beam, float(to_ends.argmin()) if to_ends.min() < REACH else fraction))

    def _marks(self, beam: int, fraction: float) -> list[Mark]:
        forces = self.forces
        (start, end) = self.forces.ends[beam]
        foot = start + fraction * (end - start)
        values = [float(np.interp(fraction, forces.fractions[beam], plane)) for plane in forces.values[beam]]
        ordinates = [
            Stroke((as_point(foot), as_point(foot + self.scale * value * side)))
            for value, side in zip(values, forces.sides[beam], strict=True)
        ]
        upright = bool(forces.upright[beam])
        exact = fraction in (0.0, 1.0) and not (upright and self.force == "shear")
        largest = f"largest in this span {forces.largest[beam]:.2f} {UNITS[self.force]}"
        told = ("" if exact else "≈ ") + self._told(values[0], values[1], upright)
        return [*ordinates, *_lines(foot, told, f"{forces.components[beam]} · {largest}")]

    def _told(self, first: float, second: float, upright: bool) -> str:
        figure = f"{signed(first)} {UNITS[self.force]}"
        if self.force == "axial":
            return f"{figure} {'tension' if first > 0 else 'compression'}"
        if upright:
            return f"{figure} across the run, {signed(second)} along it"
        sense = "vertical" if self.force == "shear" else "sagging" if first >= 0 else "hogging"
        return f"{figure} {sense}, {signed(second)} sideways"


@dataclass(frozen=True)
class NodeReader:
    """Of a load or a movement at each node."""

    points: Floats  # (nodes, 3), as drawn
    vectors: Floats  # (nodes, 3)
    unit: str
    decimals: int

    def read(self, camera: Camera, pixel: Pixel, part: str | None) -> Reading | None:
        distances = np.linalg.norm(camera.project(self.points) - pixel, axis=1)
        if not distances.size or distances.min() > 2 * REACH:
            return None
        node = int(distances.argmin())
        x, y, z = (signed(value, self.decimals) for value in self.vectors[node].tolist())
        return Reading(float(distances[node]), _lines(self.points[node], f"x {x}, y {y}, z {z} {self.unit}"))
