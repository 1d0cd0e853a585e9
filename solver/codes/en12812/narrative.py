"""Falsework's loads, model and sequence in words, for the calculations and the site (EN 12812 9.1)."""

from collections.abc import Iterator

from ....model.weights import CONCRETE_WEIGHT
from ...actions.wind import LIFT, TUBE_COEFFICIENT, WORKING_PRESSURE
from ...analysis.problem import Problem
from ...results import Derivation
from ..narrative import CANOPY, describe_added_loads, describe_frame, describe_friction, ground_assumptions, total
from .actions import DECK_COEFFICIENT, Pour
from .shoring import ShoringModel


def describe_actions(pour: Pour) -> Iterator[Derivation]:
    falsework = pour.falsework
    area = pour.deck.areas.sum()
    ways = pour.directions[::2]

    def action(name: str, clause: str, *lines: str) -> Derivation:
        return Derivation(name, f"EN 12812 {clause}", lines)

    gear = f"{pour.structure.mass:.0f} kg of gear, and formwork at {falsework.formwork:g} kN/m² on {area:.1f} m²"
    assert pour.weight.least is not None
    holding = (
        f"What may hold it down, with formwork at {pour.least_formwork:g} kN/m² and without what lies under the bases: "
        f"{total(pour.weight.least)}"
    )
    yield action("Q1 Self-weight", "8.2.1", f"{gear}: {total(pour.weight.forces)}", holding)
    yield action(
        "Q2 Concrete, operatives, storage and snow",
        "8.2.2.1",
        f"Concrete: {pour.concrete.sum() / CONCRETE_WEIGHT:.2f} m³ × 25 kN/m³ = {pour.concrete.sum():.1f} kN",
        f"Operatives: {falsework.operatives:g} kN/m² × {area:.1f} m² = {pour.operatives.sum():.1f} kN",
        f"Storage, only on the areas marked for it and at 1.5 kN/m² or more: {pour.storage.sum():.1f} kN",
        f"Snow and ice, where over 0.75 kN/m²: {pour.snow.sum():.1f} kN",
    )
    least = ["Under UK rules the horizontal load is brought up to 2.5 % of the vertical, besides the imperfections."]
    line = f"1 % of Q2, where it acts: {0.01 * (pour.concrete + pour.imposed).sum():.2f} kN"
    yield action("Q3 Horizontal load", "8.2.2.2", line, *(least if pour.site.rules.code == "uk" else ()))
    yield action(
        "Q4 Heaping and concrete pressure",
        "8.2.3",
        "On 3 m × 3 m, 10 % of the concrete's mean weight there, from 0.75 to 1.75 kN/m²: "
        f"up to {pour.heap_pressures.max():.2f} kN/m², tried in {len(pour.heap_pressures)} places.",
        f"Concrete pressure that no tie balances, as given: {total(pour.pressure.forces)}",
    )
    if pour.site.outdoors:
        face = (
            f"c_f = {TUBE_COEFFICIENT} on every tube, and {DECK_COEFFICIENT} on {pour.deck_face:.2f} m "
            "of beams and forms."
        )
        peak = pour.peak(pour.top)
        lines = []
        for name, pressure in ({"Working": WORKING_PRESSURE} | ({"Maximum": peak[0]} if peak else {})).items():
            winds = {way: pour.wind(way, name == "Working", LIFT) for way in ways}
            lines += [
                f"{name} wind, {pressure:.2f} kN/m², {way.name}: {total(each[0].forces)}" for way, each in winds.items()
            ]
            lines.append(f"{name} wind under the deck: {total(winds[ways[0]][1].forces)}")
        yield action("Q5 Wind", "8.2.4", *(peak or ())[1:], face, *lines, "It also blows on the diagonals.")
    if falsework.water_speed:
        line = f"0.5 v² × 0.63 on every wet tube, and 0.666 v² on {falsework.debris_area:g} m² of debris."
        yield action("Q6 Flowing water", "8.2.5", line, *(f"{w.name}: {total(pour.water(w))}" for w in ways))
    if falsework.seismic:
        yield action("Q7 Seismic", "8.2.6", f"{falsework.seismic:g} × each weight of Q1, Q2 and Q9, sideways.")
    spread = f"{falsework.settlement_over:g} m" if falsework.settlement_over else "one bay"
    yield action(
        "Q8 Temperature, settlement and prestress",
        "8.3",
        f"Temperature: ± {pour.temperature:g} K at 10 × 10⁻⁶ for each K, about the slab's centre.",
        f"Settlement, where 8.3.2 does not let it be ignored: {1000 * pour.settlement:g} mm over {spread}",
        f"Prestress: a strain of {falsework.prestress_strain:g} along x, and {pour.prestress.sum():.1f} kN added.",
    )
    yield from describe_added_loads(pour.loading, "Q9 Added loads", "EN 12812 8.4")


def describe_shoring(shoring: ShoringModel, problem: Problem) -> tuple[str, ...]:
    model, brief, structure, imperfections = shoring.model, shoring.brief, shoring.structure, shoring.imperfections
    bowed = (
        f"In the combinations marked 'bowed' it also bows by {1000 * imperfections.bow:.0f} mm (9.3.4.1), with the "
        "head jacks' play and the eccentricity turned to add to that."
    )
    return (
        f"Design class {brief.design_class} of EN 12812: resistances are divided by γ_M × {model.class_factor:g}.",
        *describe_frame(problem),
        "Joints and jacks follow EN 12811-1 10.2.3.",
        "Joints in the standards are hinges."
        if brief.hinged_joints
        else "A joint in a standard is rigid if the catalogue gives it a moment, and else a hinge.",
        "Every forkhead is held sideways."
        if structure.restrained
        else "The forkheads are free, and nothing links them.",
        "The bases are fixed down." if structure.anchored else describe_friction(model),
        f"Towards each horizontal load the structure leans by {imperfections.lean:.4f} (9.3.4.2). Jacks, spigots and "
        f"hinges kink by their play (9.3.2), and each load is {1000 * brief.eccentricity:g} mm off centre (9.3.6).",
        *([bowed] if structure.restrained else []),
        "Each standard also has a bow over its effective length, from the frame's buckling factor, that reproduces "
        "its buckling curve. A jack is held to that curve too, and bows by its own length over 150.",
    )


LOAD_PATH = (
    "The concrete bears on the formwork, the secondaries, the primaries, the forkheads, the standards and the base "
    "jacks in turn. Horizontal loads reach the bases through the ledgers and the diagonals on every line of standards.",
    "Horizontal loads on the deck act at the middle of the deepest concrete.",
    "Each beam is continuous over its supports, which do not yield, and is hinged where it butts the next.",
    "The whole pour of case 2 gives every leg at once its own worst stage of the pour and its own worst place of the "
    "heap. That is exact for each leg, and on the safe side for the bracing.",
    "Combinations share a lower bound on the buckling factor, from the envelope of their axial forces.",
    "Leg loads have their partial factors taken off, and keep the second-order effects of the design loads.",
    "Documents: EN 12812:2008, EN 12811-1:2003, EN 1991-1-4, EN 1993-1-1, EN 13377, and D. C. Hindson's thesis "
    "on load-bearing falsework (Aston, 1978).",
)


def describe_assumptions(pour: Pour) -> tuple[str, ...]:
    wind = f"The wind's force coefficient is {TUBE_COEFFICIENT} on a tube and {DECK_COEFFICIENT} on the deck's edge."
    least = f"The formwork weighs at least {pour.least_formwork:g} kN/m², which is that of its plywood."
    return (
        "The sheeting is 18 mm thick, holds the beams upright and spans simply between them. The forkheads are as "
        "strong as their shafts, and centre the load of two beams that butt in them.",
        "Take-up is 0.5 mm at each joint of a leg and 1 mm at each timber face. A beam may deflect "
        "by its span over 270.",
        *([wind, CANOPY] if pour.site.outdoors else []),
        *([least] if pour.falsework.least_formwork is None else []),
        *ground_assumptions(pour.loading),
    )


def site_notes(pour: Pour) -> tuple[str, ...]:
    falsework = pour.falsework
    least, most = (1000 * pick(each.depth for each in pour.structure.concrete) for pick in (min, max))
    depths = f"{least:.0f} to {most:.0f}" if most > least else f"{least:.0f}"
    base, head = (1000 * max(jack.length for jack in jacks) for jacks in (pour.model.bases, pour.heads))
    stored = min((area.load for area in falsework.storage), default=0.0)
    storage = f"Mark out the storage areas, and store at most {stored:g} kN/m² on them."
    cut = any((each.stock_length or 0) > each.length + 0.01 for each in pour.structure.of_kind("standard"))
    return (
        f"Falsework to EN 12812, class {falsework.design_class}, with its top {falsework.top}, for {depths} mm of "
        f"concrete, {falsework.formwork:g} kN/m² of formwork and {falsework.operatives:g} kN/m² of operatives. "
        + (storage if stored else "Store nothing on the deck."),
        f"Wind the base jacks out at most {base:.0f} mm and the head jacks {head:.0f} mm. "
        + ("Cut the standards to length. " if cut else "")
        + f"Wedge each primary within {1000 * falsework.eccentricity:g} mm of the centre of its forkhead. "
        f"Secondaries are at most {1000 * falsework.secondary_spacing:.0f} mm apart.",
        "Foundation: strip any topsoil, level the ground, and keep water and frost away from the bases (7.5.2). On a "
        "floor, its designer must accept the leg loads (7.5.3).",
        "Erection: level the foot lift, then brace each lift as it goes up. Use only straight, undamaged gear, and "
        "inspect the falsework before loading it.",
        "Pour from any side, at a rate that the edge forms are designed for. Heap no concrete more than "
        f"{1000 * pour.heap_pressures.min() / CONCRETE_WEIGHT:.0f} mm above its finished level.",
        "Striking: only when the permanent works' designer allows it. Ease the head jacks evenly from mid-span "
        "outwards, then dismantle from the top, braces last in each lift.",
    )
