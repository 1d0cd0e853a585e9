"""The site: its wind, its snow and its ground."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ..keys import Count, LowerCase, Number, Numeric, Table, key

# The keys that only one method reads.
METHOD_KEYS = {"en": ("terrain",), "uk": ("altitude", "sea_distance", "town")}
_Coefficient = Annotated[float, Field(ge=-5, le=5), Numeric]
_NetCoefficient = Annotated[float, Field(ge=0.01, le=3), Numeric]


class Wind(Table):
    pressure: Number | None = key(
        None, "Peak pressure", "Used as given at every height. 0 means indoors.", "kN/m²", ge=0, le=10
    )
    speed: Number | None = key(
        None, "Basic wind speed", "From the wind map, in place of a pressure.", "m/s", ge=10, le=70
    )
    method: Annotated[Literal["en", "uk"], LowerCase] | None = key(
        None, "Method", "EN 1991-1-4 or its UK annex. Left out, it follows the rule set."
    )
    terrain: Count = key(2, "Terrain category", "EN method: 0 for open sea to 4 for a city.", ge=0, le=4)
    altitude: Number | None = key(None, "Altitude", "UK annex: the site's height above the sea.", "m", ge=0, le=1400)
    sea_distance: Number = key(
        0.1, "Distance to the sea", "UK annex. The default is on the coast.", "km", ge=0, le=1000
    )
    town: bool = key(False, "In a town", "UK annex: the site is over 2 km inside a town.")
    orography: Number = key(1.0, "Orography factor", "Over 1 on a hill or a cliff.", ge=1, le=2)
    short_life: Number = key(
        1.0, "Factor for a short life", "Multiplies the pressure from a speed (6.2.7.4.1).", ge=0.7, le=1
    )
    enclosure_coefficients: tuple[_Coefficient, _Coefficient, _Coefficient] | None = key(
        None,
        "Enclosure coefficients",
        "For cladding that encloses a building: net pressure on the windward, side and leeward faces. "
        "Suction is negative.",
    )
    netting_coefficients: tuple[_NetCoefficient, _NetCoefficient] | None = key(
        None,
        "Netting's force coefficients",
        "From a wind tunnel test: across the netting, and along it. Left out, 1.3 and 0.3 (A.2.1).",
    )

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        always_read = {"pressure", "enclosure_coefficients", "netting_coefficients"}
        site_keys = sorted(self.model_dump(exclude_defaults=True).keys() - always_read)
        if self.pressure is not None and site_keys:
            raise ValueError(f"'pressure' is used as given, so '{site_keys[0]}' would be ignored; leave one out")
        return self

    def check_keys(self, method: str) -> None:
        """Raises ValueError if the method lacks a key, or would ignore one that is given."""
        if method == "uk" and self.altitude is None:
            raise ValueError("the UK wind method needs the site's height above the sea; add 'altitude' to [wind]")
        other = "en" if method == "uk" else "uk"
        if ignored := [name for name in METHOD_KEYS[other] if name in self.model_dump(exclude_defaults=True)]:
            raise ValueError(
                f"the {method.upper()} wind method would ignore '{ignored[0]}'; "
                f"leave it out of [wind], or write 'method = \"{other}\"' there"
            )


class Site(Table):
    snow: Number = key(0.0, "Snow and ice", "On the top deck, out of service (6.2.6).", "kN/m²", ge=0, le=10)
    bearing_pressure: Number | None = key(
        None,
        "Allowable bearing pressure",
        "Under the sole boards. Left out, the leg loads are given for someone else to verify.",
        "kN/m²",
        ge=1,
        le=10000,
    )
    friction: Number | None = key(
        None,
        "Friction on the ground",
        "Of the lowest thing under each base. The planes above it, and this if left out, follow EN 12812 Table B.1.",
        ge=0.01,
        le=1,
    )
    proof_factor: Number = key(
        1.25, "Anchor proof factor", "A proof load over the working load. The default predates NASC TG4:25.", ge=1, le=3
    )
