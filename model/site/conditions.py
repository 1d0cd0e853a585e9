"""What the analysis knows of the site. Level 0 is the terrain."""

from dataclasses import dataclass

from ..rule_set import RuleSet
from .keys import Wind


@dataclass(frozen=True)
class SiteConditions:
    wind: Wind
    wind_method: str
    snow: float  # kN/m²
    bearing_pressure: float | None  # kN/m², allowed
    friction: float | None  # on the ground
    rules: RuleSet

    @property
    def outdoors(self) -> bool:
        return self.wind.pressure != 0
