"""The areas and the volume by which a scaffold is priced. Heights run from the ground to the top lift."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from .assembly import DECKING, Run, Structure


@dataclass(frozen=True)
class Measures:
    face_area: float  # of a façade, its runs' faces; of a tower or a birdcage, all four sides
    deck_area: float
    volume: float  # within the centres of the standards


def _follows_its_wall(run: Run) -> bool:
    """A tied tower has a wall too, but it has one bay and is set out from its own first row."""
    return (
        run.wall is not None
        and len(run.rows) <= 2
        and (len(run.frames) > 2 or all(offset > 0 for _, offset in run.rows))
    )


def is_facade(structure: Structure) -> bool:
    """Whether it runs along a wall, so that it has one face and cannot be walked round."""
    return not structure.is_shoring and any(map(_follows_its_wall, structure.runs))


def is_birdcage(structure: Structure) -> bool:
    """Whether it has more than two standards both ways (EN 12811-1 6.2.2.4)."""
    return not structure.is_shoring and any(len(run.rows) > 2 and len(run.frames) > 2 for run in structure.runs)


def _mean_height(run: Run) -> float:
    stations = [station for _, station in run.frames]
    ground = np.trapezoid([run.ground_at(station) for station in stations], stations) / (stations[-1] - stations[0])
    return max(run.levels) - float(ground)


def _station(run: Run, point: Sequence[float]) -> float:
    return float(np.dot(np.subtract(point, run.origin), run.along))


def _spans(run: Run, point: Sequence[float]) -> bool:
    """Runs that are in line may share their standards, so the run that a bay is drawn with may not reach it."""
    return run.frames[0][1] <= _station(run, point) <= run.frames[-1][1]


def measure(structure: Structure) -> Measures:
    face = volume = 0.0
    facade = is_facade(structure)
    for run in structure.runs:
        length = run.frames[-1][1] - run.frames[0][1]
        depth = abs(run.rows[-1][1] - run.rows[0][1])
        face += _mean_height(run) * (length if facade else 2 * (length + depth))
    for bay in structure.bays:
        plan = shapely.Polygon(bay.corners)
        middle = plan.centroid.coords[0]
        own = structure.runs[bay.run]
        in_line = (run for run in (own, *structure.runs) if np.allclose(run.along, own.along))
        run = next((run for run in in_line if _spans(run, middle)), own)
        volume += plan.area * (max(run.levels) - run.ground_at(_station(run, middle)))
    deck = sum(
        shapely.Polygon(piece.outline).area if piece.outline else piece.length * piece.width
        for piece in structure.of_kind(*DECKING)
    )
    return Measures(face, deck, volume)
