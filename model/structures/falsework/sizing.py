"""First choices of beams, braces and jacks for a scheme that leaves them out. The analysis has the last word."""

import math

from ...catalogue import Catalogue, FormworkBeam
from ...design_values import CLASS_FACTORS, LOAD_FACTOR
from ...layout.context import Context
from ...layout.sizing import TUBE_COEFFICIENT
from ...weights import CONCRETE_WEIGHT
from .keys import Falsework

BEAMS_WEIGHT = 0.3  # kN/m²
CONTINUITY = 1.25  # the most that a support takes over its share, in each layer of beams
# The design horizontal load as a share of the weight, and what one brace may carry.
SIDEWAYS_SHARE, UK_SIDEWAYS_SHARE = 0.06, 0.095
BRACE_LOAD, MOST_BAYS_TO_A_BRACE = 7.0, 4
DECK_COEFFICIENT = 2.0  # c_f of the beams and the edge forms (assumed)
BEAMS_DEPTH = 0.4  # of two layers of H20
# A leg whose bay weighs more than this needs its jacks wound in.
HEAVY_BAY = 15.0


class Sizing:
    def __init__(self, falsework: Falsework, context: Context) -> None:
        self.falsework, self.context = falsework, context
        self.depth = max([falsework.slab, *(each.depth for each in (*falsework.thickenings, *falsework.beams))])
        concrete = CONCRETE_WEIGHT * self.depth
        heap = min(max(concrete / 10, 0.75), 1.75)
        stored = max((max(area.load, 1.5) for area in falsework.storage), default=0.0)
        stressed = max((area.load for area in falsework.prestress_loads), default=0.0)
        pressure = concrete + falsework.formwork + falsework.operatives + max(heap, stressed) + stored
        self.bay_weight = (pressure + context.site.snow) * max(falsework.bays_x) * max(falsework.bays_y)

    @property
    def heavy(self) -> bool:
        return self.bay_weight > HEAVY_BAY

    def beams(self, catalogue: Catalogue) -> tuple[FormworkBeam, FormworkBeam]:
        """The primary and the secondary. A forkhead holds two primaries, unless one would surely carry the load."""
        falsework, single = self.falsework, catalogue.get(FormworkBeam, "timber-h20")
        span = max(falsework.bays_x)
        weight = self.bay_weight + BEAMS_WEIGHT * span * max(falsework.bays_y)
        load = LOAD_FACTOR * CLASS_FACTORS["B2"] * single.material_factor * CONTINUITY * weight
        enough = CONTINUITY * load <= single.bearing and load * span / 8 <= single.moment
        primary = falsework.primary or (single.code if enough and not falsework.settlement else "twin-h20")
        return catalogue.get(FormworkBeam, primary), catalogue.get(FormworkBeam, falsework.secondary)

    def _pushes(self) -> float:
        """The design wind, water and concrete pressure on one bay of one line of standards."""
        falsework, height = self.falsework, self.falsework.soffit
        bay, count = max(*falsework.bays_x, *falsework.bays_y), min(len(falsework.bays_x), len(falsework.bays_y))
        tubes = (
            TUBE_COEFFICIENT
            * self.context.sizes.tube.diameter
            * (1.6 * height + (height / falsework.max_lift + 1) * bay)
        )
        deck = DECK_COEFFICIENT * (BEAMS_DEPTH + 2 * self.depth) * bay / count
        wind = self.context.wind_at(height + self.depth) * (tubes + deck)
        debris = 0.666 * falsework.debris_area * falsework.water_speed**2
        given = max(map(abs, falsework.concrete_pressure)) + debris
        return LOAD_FACTOR * (wind + given / (len(falsework.bays_x) * len(falsework.bays_y)))

    @property
    def brace_every(self) -> int:
        falsework = self.falsework
        share = (UK_SIDEWAYS_SHARE if self.context.site.rules.code == "uk" else SIDEWAYS_SHARE) + falsework.seismic
        steepness = math.hypot(1, falsework.max_lift / min(*falsework.bays_x, *falsework.bays_y))
        # A restrained top takes the deck's loads itself, and half of the rest.
        each_bay = (share * self.bay_weight + self._pushes()) * steepness / (2 if falsework.top == "restrained" else 1)
        return falsework.brace_every or min(max(int(BRACE_LOAD / each_bay), 1), MOST_BAYS_TO_A_BRACE)
