"""From each base to the ground: sole boards and timbers spread only the load that they can carry in bending."""

import math
from dataclasses import dataclass, replace

import numpy as np

from ...model.assembly import Component
from ...model.catalogue import Jack, Part
from ...model.design_values import LOAD_FACTOR, MATERIAL_FACTOR
from ...model.findings import Finding
from ...model.weights import GRAVITY
from ..analysis.problem import Analysis
from ..idealise.footings import Footing
from ..idealise.vectors import direction_of, dot, station_on
from ..results import SupportLoad
from ..verification import Checked, Rule

BEARING = Rule(
    "ground-bearing",
    "",
    "The pressure on the ground",
    "kN/m²",
    (
        "The leg's unfactored load, with what lies under it, is {load:.2f} kN. That can be spread over {area:.4f} m²",
        "{load:.2f}/{area:.4f} = {demand:.1f} kN/m², against {limit:g} allowed",
    ),
    "Use thicker sole boards, stacked timbers or shorter bays.",
)
BENDING = Rule(
    "sole-board-bending",
    "",
    "The unfactored bending moment",
    "kNm",
    (
        "The ground needs {length:.3f} m of it to bear, which reaches c = {reach:.3f} m beyond what stands on it",
        "M = ({load:.2f}/{length:.3f}) c²/2 = {demand:.2f} kNm, against a working moment of {limit:.2f} kNm",
    ),
    BEARING.advice,
)


@dataclass(frozen=True)
class Spread:
    """How the lowest layer bears. Its length is along its grain."""

    area: float
    loaded: float = 0.0  # the length on which it is loaded from above
    longest: float = 0.0  # that lies evenly about the base
    breadth: float = 0.0
    working_moment: float = 0.0


def _plate(base: Component) -> tuple[float, float]:
    return (base.item.plate_width, base.item.plate_width) if isinstance(base.item, Jack) else (base.length, base.width)


def spread(footing: Footing, load: float) -> Spread:
    """Each layer reaches out as far as its moment allows under an even pressure. Across its grain a board spreads a
    load at 45°, and timbers that lie side by side do not spread it."""
    length, breadth = _plate(footing.base)
    found = Spread(length * breadth)
    grain = None
    for layer in footing.layers:
        item = layer.item
        axis = direction_of(layer.start, layer.end)
        assert isinstance(item, Part)
        if layer.kind == "kentledge":
            length, breadth = layer.width, layer.thickness
            found = Spread(length * breadth)
            continue
        if grain and abs(dot(axis, grain)) < 0.7:
            length, breadth = breadth, length
        grain = axis
        standing = footing.base.start if isinstance(footing.base.item, Jack) else footing.base.centre
        middle = station_on(layer.start, axis, standing)
        aside = abs(station_on(layer.centre, layer.across, standing))
        longest = max(2 * min(middle, layer.length - middle), min(length, layer.length))
        breadth = min(breadth + (0 if item.in_pieces else 2 * layer.thickness), max(layer.width - 2 * aside, 0.01))
        moment = (item.bending_strength or 0.0) * breadth * layer.thickness**2 / 6 / (LOAD_FACTOR * MATERIAL_FACTOR)
        # The root of P c²/(2 (a + 2c)) = M.
        reach = (2 * moment + math.sqrt(4 * moment**2 + 2 * load * moment * length)) / load
        loaded, length = min(length, longest), min(length + 2 * reach, longest)
        found = Spread(length * breadth, loaded, longest, breadth, moment)
    return found


def check_ground(analysis: Analysis, legs: tuple[SupportLoad, ...], clause: str) -> Checked:
    footings = analysis.model.footings
    allowed = analysis.problem.loading.site.bearing_pressure
    if not legs:
        return [], []
    boards = [GRAVITY * sum(layer.mass for layer in each.layers if layer.kind == "sole-board") for each in footings]
    loads = np.maximum([leg.largest for leg in legs], 1e-3) + boards
    spreads = [spread(footing, load) for footing, load in zip(footings, loads.tolist(), strict=True)]
    areas = np.array([each.area for each in spreads])
    worst = max(legs, key=lambda leg: round(leg.largest, 6))
    if not allowed:
        message = (
            f"Verify that what it stands on takes {worst.largest:.1f} kN under a leg: up to "
            f"{(loads / areas).max():.0f} kN/m² (unfactored), on the area that the load can be spread over."
        )
        layers = (layer.id for footing in footings for layer in footing.layers)
        warning = Finding(
            "ground", clause, "warning", analysis.name, message, (worst.component, *layers), worst.largest
        )
        advice = "Give 'bearing_pressure' under [site] to have it checked here."
        return [replace(warning, unit="kN", combination=worst.combination, advice=advice)], []

    # Every layer of a stack shares the result of the lowest.
    pads = [(row, pad.id) for row, footing in enumerate(footings) for pad in footing.layers or (footing.base,)]
    rows, names = [row for row, _ in pads], [leg.combination for leg in legs]
    own = np.arange(len(legs))[:, None] == rows
    found = replace(BEARING, clause=clause).verify(
        analysis.name,
        [name for _, name in pads],
        names,
        own * (loads / areas)[rows],
        allowed,
        load=loads[rows],
        area=areas[rows],
    )
    rows = [row for row, each in enumerate(spreads) if each.working_moment]
    loaded, longest, breadth, limit = np.reshape(
        [(each.loaded, each.longest, each.breadth, each.working_moment) for each in spreads if each.working_moment],
        (-1, 4),
    ).T
    length = np.clip(loads[rows] / (allowed * breadth), loaded, longest)
    reach = (length - loaded) / 2
    own = np.arange(len(legs))[:, None] == rows
    owners = [footings[row].layers[-1].id for row in rows]
    moments = loads[rows] / length * reach**2 / 2
    found += replace(BENDING, clause=clause).verify(
        analysis.name, owners, names, own * moments, limit, load=loads[rows], length=length, reach=reach
    )
    return [], found
