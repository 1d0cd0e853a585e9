"""From a tested specimen to a nominal one: dimensions (10.6) and material (10.7)."""

from dataclasses import dataclass

from .series import Specimen

FADING = {"steel": 1.3, "aluminium": 1.5, "cast": 1.7}  # d_M


@dataclass(frozen=True)
class Reduction:
    divisor: float
    working: str
    missing: str = ""  # the keys without which it cannot be made
    refusal: str = ""  # why the standard calls for new tests


def for_dimensions(specimen: Specimen) -> Reduction:
    deviation = specimen.deviation
    if specimen.within_tolerance is False:
        return Reduction(1.0, "outside tolerance", refusal="its cross-section is outside the specified tolerances")
    if deviation is None:
        if specimen.within_tolerance and specimen.failure != "buckling":
            return Reduction(1.0, "within tolerance")
        needed = "'deviation'" if specimen.failure == "buckling" else "'within_tolerance', or a strut's 'deviation'"
        return Reduction(1.0, "not given", missing=needed)
    if abs(deviation) > 0.10:
        return Reduction(1.0, f"d = {deviation:.3f}", refusal=f"its section is {abs(deviation):.1%} from nominal")
    # An undersized specimen earns no increase.
    return Reduction(1 + deviation if deviation > 0.01 else 1.0, f"d = {deviation:.3f}")


def for_material(specimen: Specimen) -> Reduction:
    if specimen.failure is None:
        return Reduction(1.0, "not given", missing="'failure', the kind of failure, and the strengths")
    if specimen.failure == "slip":
        return Reduction(1.0, "slip: no reduction")
    if specimen.yield_strength and specimen.nominal_yield_strength:
        actual = specimen.yield_strength
        nominal = specimen.nominal_yield_strength
        origin = ""
    elif specimen.tensile_strength and specimen.nominal_tensile_strength:
        actual = specimen.tensile_strength
        nominal = specimen.nominal_tensile_strength
        origin = " (equation 12)"
    else:
        return Reduction(1.0, "not given", missing="'yield_strength' and 'nominal_yield_strength'")
    working = f"{specimen.failure}: ξ_y = {actual:g}/{nominal:g}{origin}"
    if actual < nominal:
        return Reduction(1.0, f"{working}, below 1: no increase is taken")
    ratio = actual / nominal
    if specimen.failure != "buckling":
        return Reduction(ratio, working)
    if specimen.slenderness is None or specimen.material is None:
        return Reduction(ratio, working, missing="'slenderness' and 'material'")
    # Equations 7 and 8. The strength of the material counts for nothing in a strut more slender than they cover.
    share = min(max(specimen.slenderness - 0.2, 0.0) / FADING[specimen.material], 1.0)
    working += f", λ = {specimen.slenderness:g}, d_M = {FADING[specimen.material]}"
    return Reduction(ratio - (ratio - 1) * share, working)
