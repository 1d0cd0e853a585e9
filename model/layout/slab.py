"""The concrete that falsework carries, and the areas on it. Outlines are measured from its origin, along its axes."""

from collections.abc import Sequence

import shapely

from ..assembly import Concrete, PlanPoint, Point
from ..briefs import SlabBrief, TowerBrief
from ..errors import InputError
from .axes import Axes, direction


def soffit_at(slab: SlabBrief, x: float, y: float) -> float:
    return slab.soffit + slab.slope[0] * x + slab.slope[1] * y


def area_within(
    bounds: shapely.Polygon | None, corners: Sequence[PlanPoint], key: str, within: str = "slab"
) -> shapely.Polygon:
    """An outline that the user gave under `key`."""
    shape = shapely.Polygon(corners)
    if not shape.is_valid or shape.area < 1e-4:
        raise InputError(f"{key}: crosses itself or has no area. Give its corners in order.")
    if bounds is not None and not bounds.buffer(1e-3, join_style="mitre").covers(shape):
        raise InputError(
            f"{key}: reaches beyond the {within}. "
            f"Measure its corners from 'origin' along the grid, or make the {within} larger."
        )
    return shape


def _on_the_soffit(slab: SlabBrief, shape: shapely.Polygon) -> tuple[Point, ...]:
    axes = Axes(slab.origin, direction(slab.rotation))
    return tuple(axes.point(x, -y, soffit_at(slab, x, y)) for x, y in shapely.get_coordinates(shape).tolist()[:-1])


def concrete_of(slab: SlabBrief | TowerBrief | None) -> tuple[Concrete, ...]:
    """The slab, then its thickenings and beams. Where they overlap the deepest counts."""
    if not isinstance(slab, SlabBrief):
        return ()
    outline = area_within(None, slab.outline, "outline")
    parts = [
        (outline, slab.slab),
        *((area_within(outline, each.outline, "thickenings"), each.depth) for each in slab.thickenings),
    ]
    for beam in slab.beams:
        band = shapely.LineString([beam.start, beam.end]).buffer(beam.width / 2, cap_style="flat")
        parts.append(
            (area_within(outline, list(map(tuple, shapely.get_coordinates(band).tolist())), "beams"), beam.depth)
        )
    for area in slab.prestress_loads:
        area_within(outline, area.outline, "prestress_loads")
    return tuple(Concrete(_on_the_soffit(slab, shape), depth) for shape, depth in parts)


def storage_of(slab: SlabBrief | TowerBrief | None) -> tuple[tuple[Point, ...], ...]:
    if not isinstance(slab, SlabBrief):
        return ()
    return tuple(
        _on_the_soffit(slab, area_within(shapely.Polygon(slab.outline), area.outline, "storage"))
        for area in slab.storage
    )
