"""Puts another catalogue item in a component's place."""

from dataclasses import replace
from typing import get_args

from ..assembly import Component, Kind, Structure
from ..catalogue import Board, Coupler, Item, Part, Tube
from ..systems.erector import toward
from ..systems.stock import stock_length
from . import CannotApply
from .fitting import SQUARE, direction

_CROSSING = {"right-angle", "swivel", "putlog"}


def _sort(item: Item) -> object:
    """Items of one sort do the same job and are fixed in the same way."""
    if isinstance(item, Coupler):
        return "crossing" if item.type in _CROSSING else item.type
    if isinstance(item, Tube):
        return (round(item.diameter, 4), item.axial_stiffness is None)
    if isinstance(item, Board):
        return (round(item.width, 4), item.moment is None)
    if isinstance(item, Part):
        flat = bool(item.length) and item.thickness < 0.01
        return (flat, *map(bool, (item.length, item.width, item.stock, item.force_coefficients, item.hole, item.rise)))
    return None


def with_item(structure: Structure, part: Component, item: Item) -> Component:
    # A part that is named after a kind of component is for that kind alone.
    is_for_another = item.code in get_args(Kind) and item.code != part.kind
    if is_for_another or type(item) is not type(part.item) or _sort(item) != _sort(part.item):
        raise CannotApply(f"'{item.name}' cannot take the place of '{part.item.name}'", "Choose an item of that sort.")
    prefabricated = any(each.item.integral for each in structure.of_kind("coupler") if part.id in each.joins)
    if prefabricated and item.stock != part.item.stock:
        raise CannotApply(
            f"'{item.name}' does not have the end fittings of '{part.item.name}'", "Choose a system item."
        )
    if isinstance(item, Coupler) and item.type in _CROSSING - {"swivel"}:
        first, second = (direction(structure.by_id[name].start, structure.by_id[name].end) for name in part.joins)
        if abs(first @ second) > SQUARE:
            raise CannotApply("its tubes are not at right angles", "Choose a swivel coupler.")
    if isinstance(item, Board):
        # A thicker board lies on the same transoms.
        lift = (item.thickness - part.thickness) / 2 if abs(part.across[2]) < 0.5 else 0.0
        start, end = ((x, y, z + lift) for x, y, z in (part.start, part.end))
        part = replace(part, start=start, end=end, thickness=item.thickness)
    elif isinstance(item, Part) and item.length and part.kind in ("base", "sole-board", "trapdoor"):
        start, end = (toward(part.centre, point, item.length / 2) for point in (part.start, part.end))
        part = replace(part, start=start, end=end, width=item.width)
    stock = stock_length(item, part.length) if item.stock else None
    return replace(part, item=item, stock_length=stock, mass=item.mass_of(stock or part.length, part.width))
