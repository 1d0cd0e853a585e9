"""The size of each flight of stairs, and the headroom over it (5.2 and 5.8.2)."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from ..assembly import DECKING
from ..assembly.geometry import Floats
from ..catalogue import Part
from .headroom import H1
from .plan import PlanView, grown
from .readings import Reading, Rule, mm

STAIR_WIDTH = Rule("stair-width", "5.2", "Use a wider flight.")
STAIR_SLOPE = Rule("stair-slope", "5.8.2", "Change the lift height or the length of the stair bay.", "°")
STEPS = Rule("stair-steps", "5.8.2", "Use a flight whose steps suit this slope, and give its 'rise' in the catalogue.")
HEADROOM = Rule("stair-headroom", "5.8.2", "Make the lift taller, or move what is over the stair.")
# Nobody's head comes this near the side of a flight.
_SHOULDER = 0.1


def _size(plan: PlanView, index: int) -> Iterator[Reading]:
    flight = plan.parts[index]
    slope = plan.slope(index)
    names = [flight.id]
    yield STAIR_WIDTH.at_least(flight.width, 0.5, f"The width of {flight.id}", names)
    yield STAIR_SLOPE.at_least(slope, 30, f"The slope of {flight.id}", names)
    yield STAIR_SLOPE.at_most(slope, 55, f"The slope of {flight.id}", names)
    nominal = flight.item.rise if isinstance(flight.item, Part) else None
    if nominal is None:
        yield STEPS.says("not-checked", f"The catalogue does not give the rise of '{flight.item.name}'.", names)
        return
    height = abs(flight.end[2] - flight.start[2])
    count = max(round(height / nominal), 1)
    rise, going = height / count, float(plan.reach[index]) / count
    what, working = f"Twice the rise plus the going of {flight.id}", f"{count} steps: 2 × {mm(rise)} + {mm(going)}"
    yield STEPS.at_least(2 * rise + going, 0.54, what, names, working)
    yield STEPS.at_most(2 * rise + going, 0.66, what, names, working)
    yield STEPS.at_least(going, 0.15, f"The going of {flight.id}", names, "Figure 4, class A")


def _levels_at(plan: PlanView, index: int, places: Floats) -> Floats:
    """Of a component's centre line, at the stations of places in plan."""
    shares = np.clip((places - plan.start[index]) @ plan.along[index] / max(plan.reach[index], 1e-9), 0, 1)
    return plan.start_level[index] + shares * (plan.end_level[index] - plan.start_level[index])


def _headroom(plan: PlanView, index: int) -> Iterator[Reading]:
    """Straight up from the pitch line. The limit is Table 2's for working areas, so less is only a warning."""
    solid = plan.is_tube | plan.of_kind("beam", "stair", *DECKING)
    over = np.flatnonzero(solid & plan.between(plan.bottom[index], plan.top[index] + 2.5))
    over = over[over != index]
    way = grown(plan.footprints(np.array([index]))[0], -_SHOULDER)
    shapes = plan.footprints(over)
    for hit in np.flatnonzero(shapely.intersects(shapes, way)):
        other = over[hit]
        places = shapely.get_coordinates(shapely.intersection(shapes[hit], way))
        treads = _levels_at(plan, index, places)
        heights = _levels_at(plan, other, places) - treads
        if (heights < 0).all():
            continue
        clear = np.maximum(heights - plan.half_height[other], 0.0)
        place, tread, least = (each[clear.argmin()] for each in (places, treads, clear))
        names = plan.ids((other, index))
        line = plan.line(place, tread, place, tread + least)
        reading = HEADROOM.at_least(float(least), H1[1], f"The headroom over {names[1]}", names, line)
        yield reading if reading.status == "pass" else replace(reading, status="warning")


def measure_stairs(plan: PlanView) -> Iterator[Reading]:
    for index in np.flatnonzero(plan.of_kind("stair")).tolist():
        yield from _size(plan, index)
        yield from _headroom(plan, index)
