"""Moves and turns a whole layout."""

from dataclasses import replace
from typing import Any, TypeVar

from ..assembly import PlanPoint, Wall
from ..keys import Table
from .axes import Axes, direction
from .elements import Base, Forkhead, Load
from .layout import LISTS, Layout

AnElement = TypeVar("AnElement", bound=Table)
# The keys that may hold a point.
_POINTS = ("at", "start", "end", "anchor", "foot", "head")


def placed(layout: Layout, origin: PlanPoint, rotation: float) -> Layout:
    """A layout that was measured from (0, 0) along x, as measured from an origin along a turned axis."""
    axes, turned = Axes(origin, direction(rotation)), Axes((0.0, 0.0), direction(rotation))

    def point(place: Any, by: Axes = axes) -> Any:
        return (*by.point(place[0], -place[1], 0.0)[:2], *place[2:])

    def element(each: AnElement) -> AnElement:
        changes = {key: point(value) for key in _POINTS if isinstance(value := getattr(each, key, None), tuple)}
        if isinstance(each, Base | Forkhead):
            changes["direction"] = (each.direction + rotation + 180) % 360 - 180
        if isinstance(each, Load):
            changes["force"] = point(each.force, turned)
        return each.model_copy(update=changes) if changes else each

    def wall(each: Wall) -> Wall:
        return replace(each, start=point(each.start), end=point(each.end))

    return replace(
        layout,
        **{name: list(map(element, getattr(layout, name))) for name in LISTS},
        walls=list(map(wall, layout.walls)),
        runs=[
            replace(run, origin=point(run.origin), along=point(run.along, turned), wall=run.wall and wall(run.wall))
            for run in layout.runs
        ],
        bays=[replace(bay, corners=tuple(map(point, bay.corners))) for bay in layout.bays],
    )


def measured_from(layout: Layout, origin: PlanPoint, rotation: float) -> Layout:
    """The reverse of `placed`."""
    return placed(placed(layout, (-origin[0], -origin[1]), 0.0), (0.0, 0.0), -rotation)
