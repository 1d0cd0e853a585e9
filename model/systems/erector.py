"""Places components from the catalogue, and couples them."""

import math
from dataclasses import dataclass, field, replace
from typing import Any

from ..assembly import Component, Kind, Point
from ..catalogue import Catalogue, Coupler, Item, Tube
from .stock import stock_length

# As drawn (assumed). A sleeve is a thin shell with its bolts to one side, so boards can lie over it.
_COUPLER_DIAMETER, _SLEEVE_DIAMETER = 0.065, 0.055
UP: Point = (0.0, 0.0, 1.0)


def toward(start: Point, end: Point, distance: float) -> Point:
    """The point at `distance` from `start` on the line to `end`."""
    share = distance / math.dist(start, end)
    (x0, y0, z0), (x1, y1, z1) = start, end
    return (x0 + share * (x1 - x0), y0 + share * (y1 - y0), z0 + share * (z1 - z0))


def square_to(start: Point, end: Point) -> Point:
    """A level unit vector at right angles to the line."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    reach = math.hypot(dx, dy)
    return (dy / reach, -dx / reach, 0.0) if reach > 1e-6 else (1.0, 0.0, 0.0)


@dataclass
class Erector:
    structure: str
    catalogue: Catalogue
    tube_item: Tube
    coupler_class: str
    run: int = 0
    components: list[Component] = field(default_factory=list)

    def place(
        self,
        kind: Kind,
        label: str,
        item: Item,
        line: tuple[Point, Point],
        size: tuple[float, float],
        lift: int,
        across: Point | None = None,
        cut_from: float = 0.0,
        **more: Any,
    ) -> Component:
        """One component of the given width and thickness. It weighs what its stock piece weighs.

        `cut_from` is the length of stock that it needs, where that is not the length of its centre line.
        """
        length = math.dist(*line)
        stock = stock_length(item, cut_from or length) if item.stock else None
        mass = item.mass_of(stock or length, size[0])
        name = f"{self.structure}/{kind}/{label}"
        component = Component(
            name, kind, item, *line, *size, across or square_to(*line), stock, mass, lift, self.run, **more
        )
        self.components.append(component)
        return component

    def place_to_size(
        self, kind: Kind, label: str, item: Tube, line: tuple[Point, Point], lift: int, size: float
    ) -> Component:
        """A prefabricated tube that is made for each `size`, between its nodes."""
        part = self.place(kind, label, item, line, (item.diameter, item.diameter), lift)
        self.components[-1] = part if item.stock else replace(part, stock_length=round(size, 2))
        return self.components[-1]

    def coupler_item(self, type: str) -> Coupler:
        """By its code, or by its type in the structure's class."""
        classed = f"{type}-{self.coupler_class}"
        code = classed if type not in self.catalogue.items and classed in self.catalogue.items else type
        return self.catalogue.get(Coupler, code)

    def couple(self, type: str, host: Component, held: Component, where: str, node: Point) -> Component:
        """A coupler that fixes `held` to `host` where they pass. `where` tells it from the others on `held`."""
        return self.place_fitting(type, host, held, where, passing_points(host, held), node)

    def place_fitting(
        self, type: str, host: Component, held: Component, where: str, line: tuple[Point, Point], node: Point
    ) -> Component:
        label = f"{held.id.removeprefix(self.structure + '/')}/{where}"
        item = self.coupler_item(type)
        size = _SLEEVE_DIAMETER if item.type == "sleeve" else _COUPLER_DIAMETER
        return self.place("coupler", label, item, line, (size, size), held.lift, joins=(host.id, held.id), node=node)


def passing_points(first: Component, second: Component) -> tuple[Point, Point]:
    """The point on each centre line that is nearest the other. They must not be parallel."""
    u = [b - a for a, b in zip(first.start, first.end, strict=True)]
    v = [b - a for a, b in zip(second.start, second.end, strict=True)]
    w = [a - b for a, b in zip(first.start, second.start, strict=True)]
    uu, uv, vv, uw, vw = (p[0] * q[0] + p[1] * q[1] + p[2] * q[2] for p, q in ((u, u), (u, v), (v, v), (u, w), (v, w)))
    skew = uu * vv - uv * uv
    return (
        toward(first.start, first.end, (uv * vw - vv * uw) / skew * math.sqrt(uu)),
        toward(second.start, second.end, (uu * vw - uv * uw) / skew * math.sqrt(vv)),
    )
