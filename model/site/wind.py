"""The peak velocity pressure on a site, to EN 1991-1-4 or its UK annex, and the coefficients of a canopy."""

import math

import numpy as np

from .conditions import SiteConditions
from .keys import Wind

# Force coefficients of a canopy with nothing under it, by pitch in degrees (EN 1991-1-4 Table 7.6, second-hand).
CANOPY_PITCHES = (0, 5, 10, 15, 20, 25, 30)
CANOPY_UP = (0.5, 0.7, 0.9, 1.1, 1.3, 1.6, 1.8)
CANOPY_DOWN = (0.2, 0.4, 0.5, 0.7, 0.8, 1.0, 1.2)

# Roughness length and least height of terrain categories 0 to IV.
_TERRAIN = ((0.003, 1.0), (0.01, 1.0), (0.05, 2.0), (0.3, 5.0), (1.0, 10.0))

# The UK annex's exposure factor: a row for each height, a column for each distance to the sea.
_HEIGHTS = (2, 5, 10, 15, 20, 30, 40, 50)
_COUNTRY_KM = (0.1, 2, 10, 100)
_COUNTRY = (
    (1.90, 1.60, 1.50, 1.40),
    (2.43, 2.18, 2.05, 1.90),
    (2.82, 2.65, 2.50, 2.32),
    (3.07, 3.02, 2.85, 2.67),
    (3.20, 3.15, 2.98, 2.78),
    (3.42, 3.43, 3.27, 3.04),
    (3.55, 3.56, 3.45, 3.22),
    (3.68, 3.68, 3.62, 3.39),
)
_TOWN_KM = (2, 10, 100)
_TOWN = (
    (1.07, 1.01, 0.94),
    (1.72, 1.62, 1.50),
    (2.33, 2.20, 2.04),
    (2.81, 2.65, 2.48),
    (2.99, 2.83, 2.64),
    (3.40, 3.24, 3.01),
    (3.54, 3.43, 3.20),
    (3.68, 3.62, 3.39),
)


def _european(wind: Wind, speed: float, height: float) -> tuple[float, str]:
    roughness, least_height = _TERRAIN[wind.terrain]
    logarithm = math.log(max(height, least_height) / roughness)
    mean = 0.19 * (roughness / 0.05) ** 0.07 * logarithm * wind.orography * speed
    turbulence = 1 / (wind.orography * logarithm)
    pressure = (1 + 7 * turbulence) * 1.25 * mean**2 / 2000
    return pressure, f"(1 + 7 I_v) ρ v_m²/2 = (1 + 7 × {turbulence:.3f}) × 1.25 × {mean:.2f}²/2000"


def _british(wind: Wind, speed: float, height: float) -> tuple[float, str]:
    distances, rows = (_TOWN_KM, _TOWN) if wind.town else (_COUNTRY_KM, _COUNTRY)
    # The annex's charts are logarithmic in both height and distance.
    by_height = [np.interp(math.log(max(wind.sea_distance, 0.1)), np.log(distances), row) for row in rows]
    exposure = float(np.interp(math.log(max(height, 2)), np.log(_HEIGHTS), by_height))
    altitude = 1 + 0.001 * (wind.altitude or 0) * (10 / max(height, 10)) ** 0.2
    # The whole orography factor on the speed is on the safe side of the annex's rule.
    pressure = 0.613e-3 * (speed * altitude * wind.orography) ** 2 * exposure
    numbers = f"0.613 × ({speed:g} × {altitude:.3f} × {wind.orography:g})² × {exposure:.2f}/1000"
    return pressure, f"0.613 (v_map c_alt c_o)² c_e = {numbers}"


def greatest_height(site: SiteConditions) -> float:
    """Above this the scheme's wind method gives no pressure."""
    if site.wind.speed is None:
        return math.inf
    return _HEIGHTS[-1] if site.wind_method == "uk" else 200.0


def peak_pressure(site: SiteConditions, height: float) -> tuple[float, str] | None:
    """The pressure in kN/m² at a height above the terrain, with its working. None if the scheme gives no wind."""
    wind = site.wind
    if wind.speed is None:
        return None if wind.pressure is None else (wind.pressure, f"q_p = {wind.pressure:g} kN/m², as given")
    pressure, working = (_british if site.wind_method == "uk" else _european)(wind, wind.speed, height)
    pressure *= wind.short_life
    return pressure, f"q_p({height:.1f} m) = {working}, × {wind.short_life:g} for a short life = {pressure:.3f} kN/m²"
