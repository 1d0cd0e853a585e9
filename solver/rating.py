"""What is known of a load-bearing tower. Loads are design values for the whole tower, in kN."""

from dataclasses import dataclass
from typing import Any, NamedTuple


class Point(NamedTuple):
    horizontal: float
    vertical: float


class Comparison(NamedTuple):
    """One step of the global test. Displacements are in m; None is past what the calculation can carry."""

    vertical: float
    horizontal: float
    measured: float
    calculated: float | None


class Variant(NamedTuple):
    """The same tower with another number of lifts, or with its jacks out less."""

    lifts: int
    height: float
    extension: float
    free: float
    restrained: float


@dataclass(frozen=True)
class Rating:
    height: float  # from the base plates to the forkheads
    triangulated: bool
    free: float  # case 1b
    restrained: float  # case 2
    curve: tuple[Point, ...]  # case 1a: the greatest vertical load, as the horizontal load rises
    least: tuple[Point, ...]  # the vertical load that each horizontal load needs to hold the tower down
    critical_load: float  # elastic, with the top free
    first_order: tuple[Point, ...]  # the curve by annex A; empty where that is not allowed
    settlement: float  # δ_s and δ_t of EN 12812 7.4
    movement: float
    retained: tuple[float, float]  # R*_d/R_d with the top free and restrained, before any rating down
    comparisons: tuple[Comparison, ...]

    def to_json(self) -> dict[str, Any]:
        def points(curve: tuple[Point, ...]) -> list[dict[str, float]]:
            return [{name: round(value, 2) for name, value in point._asdict().items()} for point in curve]

        return {
            "height": round(self.height, 3),
            "fully_triangulated": self.triangulated,
            "free": round(self.free, 2),
            "restrained": round(self.restrained, 2),
            "critical_load": round(self.critical_load, 2),
            "curve": points(self.curve),
            "least_vertical": points(self.least),
            "first_order_curve": points(self.first_order) or None,
            "test": [each._asdict() for each in self.comparisons] or None,
        }
