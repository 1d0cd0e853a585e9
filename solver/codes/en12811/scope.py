"""What applies to a scaffold and could not be checked."""

from ....model.findings import Finding
from ....model.site.wind import greatest_height
from ...actions.wind import encloses
from ...analysis.problem import Problem
from ..narrative import GIVE_A_WIND


def beyond_scope(problem: Problem) -> list[Finding]:
    model = problem.model
    site = problem.loading.site
    wind = problem.loading.wind
    affected = (*model.members, *(part.id for part in (*model.couplers.parts, *model.anchors)))
    found = []

    def unchecked(check: str, clause: str, message: str, advice: str) -> None:
        found.append(
            Finding(check, f"EN 12811-1 {clause}", "not-checked", problem.name, message, affected, advice=advice)
        )

    if site.outdoors and not wind.has_a_maximum:
        unchecked("wind", "6.2.7", "The scheme gives no wind, so nothing is checked for the maximum wind.", GIVE_A_WIND)
    if wind.is_too_high:
        message = f"The wind method gives no pressure above {greatest_height(site):g} m."
        unchecked("wind", "6.2.7.4.1", message, "Give 'pressure' under [wind].")
    if site.outdoors and any(map(encloses, model.group.structures)) and not site.wind.enclosure_coefficients:
        advice = "Give 'enclosure_coefficients' under [wind]."
        unchecked("cladding", "A.1", "The cladding encloses the building, which annex A does not cover.", advice)
    return found
