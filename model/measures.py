"""The areas and the volume by which a scaffold is priced. Heights run from the ground to the top lift."""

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


def measure(structure: Structure) -> Measures:
    face = volume = 0.0
    facade = is_facade(structure)
    for run in structure.runs:
        length = run.frames[-1][1] - run.frames[0][1]
        depth = abs(run.rows[-1][1] - run.rows[0][1])
        face += _mean_height(run) * (length if facade else 2 * (length + depth))
    for bay in structure.bays:
        run = structure.runs[bay.run]
        plan = shapely.Polygon(bay.corners)
        station = float(np.dot(np.subtract(plan.centroid.coords[0], run.origin), run.along))
        volume += plan.area * (max(run.levels) - run.ground_at(station))
    deck = sum(
        shapely.Polygon(piece.outline).area if piece.outline else piece.length * piece.width
        for piece in structure.of_kind(*DECKING)
    )
    return Measures(face, deck, volume)
