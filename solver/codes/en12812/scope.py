"""The design class, and what the scheme leaves to others or does not say."""

from collections.abc import Iterator, Sequence

import shapely

from ....model.assembly import DECKING, Geometry, Structure
from ....model.findings import Finding, Status
from ....model.site.wind import greatest_height
from ..narrative import GIVE_A_WIND
from .actions import Pour

# A scaffold's deck guards the formwork's edge if it is this near: in plan, and in level (assumed).
BESIDE, BELOW = 0.35, 0.5


def _design_class(pour: Pour) -> str:
    falsework = pour.falsework
    slab = max([falsework.slab, *(each.depth for each in falsework.thickenings)])
    beam = max((each.width * each.depth for each in falsework.beams), default=0.0)
    height = max(z for _, _, z in pour.structure.concrete[0].soffit)
    limits = (
        ("the slab's section", slab, 0.3, "m²/m"),
        ("a beam's section", beam, 0.5, "m²"),
        ("the clear span", falsework.clear_span or 0.0, 6.0, "m"),
        ("the height", height, 3.5, "m"),
    )
    over = [f"{what} is {size:.3g} {unit}, over {most:g}" for what, size, most, unit in limits if size > most + 1e-9]
    allowed = "would be allowed" + ("" if falsework.clear_span else " if no clear span is over 6 m")
    class_a = f"does not apply: {'; '.join(over)}" if over else allowed
    factor = pour.model.class_factor
    return f"Designed in class {falsework.design_class}, with {factor:g} × γ_M on resistances. Class A {class_a}."


def _unguarded(pour: Pour, structures: Sequence[Structure]) -> float:
    """The length of the slab's edge that has no scaffold deck beside it."""
    corners = pour.structure.concrete[0].soffit
    lowest, highest = max(z for _, _, z in corners) - BELOW, min(z for _, _, z in corners) + pour.falsework.slab
    pieces = [piece for each in structures for piece in each.of_kind(*DECKING) if lowest <= piece.centre[2] <= highest]
    decks = shapely.union_all(shapely.buffer(Geometry.of(pieces).footprints(), BESIDE))
    return shapely.LinearRing([corner[:2] for corner in corners]).difference(decks).length


def beyond_the_frame(pour: Pour, structures: Sequence[Structure]) -> Iterator[Finding]:
    structure, falsework = pour.structure, pour.falsework

    def finding(check: str, clause: str, status: Status, message: str, advice: str = "") -> Finding:
        affected = tuple(structure.by_id) if status == "not-checked" else ()
        return Finding(check, f"EN 12812 {clause}", status, structure.name, message, affected, advice=advice)

    yield finding("design-class", "4.2", "pass", _design_class(pour))
    if (open_edge := _unguarded(pour, structures)) > 0.01:
        message = f"Access and edge protection at the working level are left to others along {open_edge:.1f} m of edge."
        advice = "Provide them to EN 12811-1, or add a [[facade]] round the slab with a deck at the soffit's level."
        yield finding("edge-protection", "7.1", "warning", message, advice)
    else:
        message = (
            "A scaffold's deck runs all round the working level, and its access and guardrails are checked with it. "
            "Its ties must go to the permanent works, not to the falsework."
        )
        yield finding("edge-protection", "7.1", "pass", message)
    message = (
        "The sheeting, the edge forms and their ties are not designed here. Verify them, with the concrete's pressure."
    )
    if any(falsework.slope):
        message += " On this slope, the edge forms must be tied to the deck, or their thrust given."
    if pour.site.outdoors:
        message += " Fix the deck down against the wind's lift."
    yield finding(
        "formwork", "8.2.3.2", "warning", message, "Give any thrust that no tie takes as 'concrete_pressure'."
    )
    if pour.site.outdoors and (not pour.peak(pour.top) or pour.top > greatest_height(pour.site)):
        message = "The scheme gives no wind pressure at this height, so nothing is checked for the maximum wind."
        yield finding("wind", "8.2.4.1", "not-checked", message, GIVE_A_WIND)
    if falsework.settlement is None:
        message = "The bases are taken not to settle. Verify that no line of them sinks against the next"
        limit = "" if falsework.design_class == "B1" else f" by {1000 * pour.negligible_settlement:g} mm or more"
        yield finding("settlement", "8.3.2", "warning", f"{message}{limit}.", "Give 'settlement' to allow for it.")
