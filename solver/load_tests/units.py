"""The units that laboratories use, with their sizes in kN, m and radians."""

import math
import re

MOMENTS = {"kNm": 1.0, "kNcm": 1e-2, "kNmm": 1e-3, "daNm": 1e-2, "Nm": 1e-3, "Ncm": 1e-5, "Nmm": 1e-6}
FORCES = {"kN": 1.0, "daN": 1e-2, "N": 1e-3, "kgf": 9.80665e-3, "lbf": 4.448222e-3, "kip": 4.448222}
ROTATIONS = {"rad": 1.0, "mrad": 1e-3, "deg": math.pi / 180}
LENGTHS = {"m": 1.0, "cm": 1e-2, "mm": 1e-3}
STRESSES = {"N/mm²": 1e3, "MPa": 1e3, "kN/cm²": 1e4, "kN/mm²": 1e6, "GPa": 1e6, "kN/m²": 1.0, "ksi": 6894.757}
LOADS, DEFORMATIONS = MOMENTS | FORCES, ROTATIONS | LENGTHS
SIZES = LOADS | DEFORMATIONS | STRESSES

_SPELLINGS = {name.casefold().replace("²", "2"): name for name in SIZES}
_SPELLINGS |= {"radian": "rad", "radians": "rad", "kips": "kip"}
_SPELLINGS |= dict.fromkeys(("°", "degree", "degrees", "degs"), "deg")


def unit_named(text: str) -> str | None:
    """Our spelling of a unit such as 'KN·cm', '[°]' or 'kNm per radian'."""
    if (stress := _SPELLINGS.get(re.sub(r"[\s\[\]()^]", "", text.casefold().replace("²", "2")))) in STRESSES:
        return stress
    parts = re.split(r"/|\bper\b", text.casefold())
    names = [_SPELLINGS.get(re.sub(r"[\s\[\]().·⋅*×_-]", "", part), "") for part in parts]
    return "/".join(names) if all(names) and len(names) <= 2 else None


def conversion(unit: str, wanted: str) -> float:
    """Raises ValueError if they measure different things."""
    if unit == wanted:
        return 1.0
    if not any(unit in kind and wanted in kind for kind in (MOMENTS, FORCES, ROTATIONS, LENGTHS, STRESSES)):
        raise ValueError(f"'{unit}' cannot be converted to '{wanted}'")
    return SIZES[unit] / SIZES[wanted]
