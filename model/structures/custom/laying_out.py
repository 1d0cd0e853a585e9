"""A custom structure as a layout, and any layout as a custom structure."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from ...assembly import Opening, Run, Wall
from ...briefs import Slab, SlabBrief, TowerBrief
from ...keys import Placed, StructureKeys, Table
from ...layout.axes import bearing, direction
from ...layout.context import Context
from ...layout.layout import LISTS, Layout
from ...layout.moving import measured_from
from .keys import Custom

# The values that a layout and a custom structure hold under the same names.
_VALUES = ("load_class", "loaded_lifts", "transom_spacing", "tie_capacity", "tie_shear_capacity", "details")
_MATERIALS = ("name", "system", "tube", "coupler_class", "used_tube", "board")


def _load_class(custom: Custom) -> int:
    """The class that its signs and drawings give must be one that a deck is checked for."""
    classes = {deck.load_class or custom.load_class for deck in custom.decks if not deck.landing}
    return custom.load_class if custom.load_class in classes or not custom.decks else min(classes, default=1)


def lay_out(custom: Custom, context: Context) -> Layout:
    walls = [
        Wall(
            each.start,
            each.end,
            each.height,
            each.solidity,
            tuple(Opening(**hole.model_dump()) for hole in each.openings),
        )
        for each in custom.walls
    ]
    runs = [
        Run(
            "",
            each.origin,
            direction(each.direction),
            each.frames,
            each.rows,
            each.levels,
            walls[each.wall - 1] if each.wall else None,
            each.ground,
        )
        for each in custom.runs
    ]
    brief = custom.load_bearing
    if custom.concrete:
        brief = SlabBrief(origin=custom.origin, rotation=custom.rotation, **dict(custom.concrete))
    lists, values = (
        {name: list(getattr(custom, name)) for name in LISTS},
        {name: getattr(custom, name) for name in _VALUES},
    )
    values["load_class"] = _load_class(custom)
    return Layout(
        **lists, **values, walls=walls, runs=runs, brief=brief, origin=custom.origin, rotation=custom.rotation
    )


def _rounded(value: Any, decimals: int) -> Any:
    if isinstance(value, dict):
        return {name: _rounded(each, decimals) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return tuple(_rounded(each, decimals) for each in value)
    return round(value, decimals) + 0.0 if isinstance(value, float) else value


def _written(element: Table, decimals: int, keys: type[Table] | None = None) -> dict[str, Any]:
    """Its keys that differ from their defaults."""
    fields, written = (keys or type(element)).model_fields, {}
    for name in fields:
        value = getattr(element, name)
        if isinstance(value, tuple) and value and isinstance(value[0], Table):
            written[name] = [_written(each, decimals) for each in value]
        elif (value := _rounded(value, decimals)) != fields[name].default:
            written[name] = value
    return written


def _grouped(supports: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    """Bases that are alike are written once, and so are forkheads."""
    groups: dict[str, dict[str, Any]] = {}
    for support in supports:
        alike = str(support if support["type"] == "tie" else support | {"standards": ()})
        group = groups.setdefault(alike, support | {"standards": ()})
        group["standards"] += support["standards"]
    return sorted(groups.values(), key=lambda support: support["type"])


def written_out(layout: Layout, keys: StructureKeys, decimals: int) -> dict[str, Any]:
    """The table of the custom structure that has a layout, which was made from `keys`."""
    if isinstance(keys, Placed):
        origin, rotation = keys.origin, keys.rotation
    else:
        origin, rotation = _rounded((layout.runs[0].origin, bearing(layout.runs[0].along)), 4)
    own = measured_from(layout, origin, rotation)
    table: dict[str, Any] = {name: getattr(keys, name) for name in _MATERIALS if hasattr(keys, name)}
    table |= {"origin": origin, "rotation": rotation} | {name: getattr(layout, name) or None for name in _VALUES}
    table["details"] = _written(layout.details, decimals) or None
    table |= {name: [_written(each, decimals) for each in getattr(own, name)] for name in LISTS}
    table["supports"] = _grouped(table["supports"])
    table["walls"] = [
        _rounded({name: value for name, value in asdict(wall).items() if value not in (None, ())}, decimals)
        for wall in own.walls
    ]
    table["runs"] = [
        _rounded(
            {
                "origin": run.origin,
                "direction": bearing(run.along),
                "frames": run.frames,
                "rows": run.rows,
                "levels": run.levels,
            },
            decimals,
        )
        | ({"wall": own.walls.index(run.wall) + 1} if run.wall else {})
        | ({"ground": _rounded(run.ground, decimals)} if run.ground else {})
        for run in own.runs
    ]
    if isinstance(layout.brief, SlabBrief):
        table["concrete"] = _written(layout.brief, 12, Slab)
    elif layout.brief:
        table["load_bearing"] = _written(layout.brief, 12, TowerBrief)
    usual = {name: field.default for name, field in Custom.model_fields.items() if name != "name"}
    return {name: value for name, value in table.items() if value not in (None, []) and value != usual.get(name)}
