"""Changing the scheme's single tables: the wind, the site, the project."""

from ..table import Table
from .structures import put

METHOD_KEYS = {"en": ("terrain",), "uk": ("altitude", "sea_distance", "town")}


def _wind_method(table: Table) -> str:
    rules = table.get("project", {}).get("rules")
    return table.get("wind", {}).get("method") or ("uk" if rules == "uk" else "en")


def set_keys(table: Table, section: str, values: Table) -> None:
    """A key of the wind that the change would leave without effect is withdrawn."""
    method = _wind_method(table)
    entry = table.setdefault(section, {})
    for key, value in values.items():
        put(entry, key, value)
    wind = table.get("wind", {})
    given = {key for key, value in values.items() if value is not None} if section == "wind" else set()
    if "pressure" in given:
        unused = wind.keys() - {"pressure", "enclosure_coefficients"}
    else:
        unused = {"pressure"} if given - {"enclosure_coefficients"} else set()
    if _wind_method(table) != method and wind.get("speed"):
        if section == "wind":
            unused |= set(METHOD_KEYS[method])
        else:
            wind["method"] = method  # other rules do not change a wind that has been worked out
    for key in unused - given:
        put(wind, key, None)
    put(table, section, entry or None)
