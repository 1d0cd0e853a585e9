"""A scaffold's loads, its model and its assumptions in words, for the calculations."""

from collections.abc import Iterator, Mapping

import numpy as np

from ....model.catalogue import Jack, Part
from ....model.design_values import BESIDE_THE_PATCH, BIRDCAGE_PATCH, GREATEST_LIFT, GREATEST_SLIP, SERVICE_LOADS
from ....model.site.wind import peak_pressure
from ...actions.combination import Action
from ...actions.directions import Direction
from ...actions.loading import Loading
from ...actions.shelter import NEIGHBOURHOOD, site_coefficient, whole_solidity
from ...actions.wind import (
    FLAT_COEFFICIENT,
    LIFT,
    OPEN_NETTING,
    SOLIDITY,
    STORM_NOMINAL_HEIGHT,
    TUBE_COEFFICIENT,
    WORKING_NOMINAL_HEIGHT,
    Wind,
)
from ...analysis.problem import Problem
from ...idealise.imperfections import SPIGOT_DIAMETER, is_loose, standard_joints
from ...results import Derivation
from ..narrative import CANOPY, describe_added_loads, describe_frame, describe_friction, ground_assumptions, total
from .combinations import Situations, working_load


def _wind_totals(wind: Wind, winds: Mapping[Direction, Action], nominal_height: float) -> Iterator[str]:
    for way, action in winds.items():
        x, y = (round(each, 2) + 0.0 for each in way.vector[:2])
        area = np.linalg.norm(wind.areas(way, nominal_height).sum(axis=0))
        force = total(action.forces)
        yield f"Wind {way.name}, towards (x, y) = ({x:g}, {y:g}): Σ c_s c_f A = {area:.1f} m², F = {force}"


def _wind_method(loading: Loading) -> list[str]:
    wind = loading.wind
    cladding = loading.model.structure.of_kind("cladding")
    lines = [
        f"F = c_s Σ c_f A q with no shielding; c_f = {TUBE_COEFFICIENT} on tubes and {FLAT_COEFFICIENT} on flat parts."
    ]
    for solidity in sorted({round(whole_solidity(wall, *wind.wall_levels), 2) for wall in wind.walls}):
        lines.append(
            f"With its openings a wall's solidity is {solidity:.2f}, so c_s = {site_coefficient(solidity):.2f} square "
            "to it. That is more where the openings are gathered, and 1.0 along it, above it and past its ends."
        )
    if cladding:
        lines.append("Cladding follows annex A, and shields what is behind it.")
    if any(isinstance(panel.item, Part) and panel.item.porous for panel in cladding):
        lines.append(
            f"Netting is sheltered only if its force coefficient is at most {OPEN_NETTING:g}. A.4 prints the site "
            "coefficient there, which is read as a misprint. That is the safe reading, and no second source confirms "
            "it."
        )
    return lines


def _wind(situations: Situations) -> list[Derivation]:
    wind = situations.wind
    found = []
    if situations.working_winds:
        lines = _wind_totals(wind, situations.working_winds, WORKING_NOMINAL_HEIGHT)
        basis = "q = 0.2 kN/m², with a nominal area 400 mm high along each deck."
        found.append(
            Derivation("Working wind", "EN 12811-1 6.2.7.4.2", (basis, *_wind_method(situations.loading), *lines))
        )
    if situations.maximum_winds and (pressure := peak_pressure(wind.site, wind.top)):
        lines = _wind_totals(wind, situations.maximum_winds, STORM_NOMINAL_HEIGHT)
        basis = (
            "Each part takes the pressure at its top, whose height is measured from level 0. The nominal area is 200 "
            "mm high along each deck, and includes the toeboard."
        )
        lift = f"Lift on the top decks: {total(wind.on_canopies(LIFT))}"
        found.append(Derivation("Maximum wind", "EN 12811-1 6.2.7.4.1", (pressure[1], basis, *lines, lift)))
    return found


def _service(loading: Loading) -> Iterator[Derivation]:
    service = loading.service
    lines = []
    top = service.storeys[0]
    for load_class in sorted({piece.load_class for piece in service.tiles.pieces if piece.load_class}):
        load = SERVICE_LOADS[load_class]
        partial = f", q2 = {load.partial:g} kN/m² on {load.partial_share:g} of a bay" if load.partial else ""
        lines.append(
            f"Class {load_class}: q1 = {load.uniform:g} kN/m², F1 = {load.on_500:g} kN, "
            f"F2 = {load.on_200:g} kN{partial}. Out of service {load.stored:.0%} of q1 stays."
        )
    areas = service.tiles.areas * (top.shares == 1)
    if loading.decks.birdcage:
        lines.append(
            f"A birdcage carries q1 on {BIRDCAGE_PATCH:g} m² round each standard in turn, and {BESIDE_THE_PATCH:g} "
            f"kN/m² on the rest of its {areas.sum():.1f} m² (6.2.2.6)."
        )
    else:
        lines.append(f"At the top, {areas.sum():.1f} m² carries {areas @ service.uniform:.2f} kN.")
    together = max(each.loaded_lifts for each in loading.model.group.structures)
    lines.append(
        f"Decks at full load together: {together}, with half on the next. Each bay and each cantilever takes the level "
        "that is worst, or no load."
    )
    yield Derivation("Service loads", "EN 12811-1 6.2.2", tuple(lines))
    push = total(working_load(loading, top, loading.wind.directions[0]).forces)
    line = f"In each loaded bay the greater of 2.5 % of its load and 0.3 kN, along and across in turn: {push} in all."
    yield Derivation("Horizontal working load", "EN 12811-1 6.2.3", (line,))


def describe_actions(situations: Situations) -> tuple[Derivation, ...]:
    loading = situations.loading
    weight = situations.loading.weight
    assert weight.least is not None
    lines = (
        f"{loading.model.structure.mass:.0f} kg of gear, less the sole boards, × 9.81 m/s² = {total(weight.forces)}",
        f"What surely hangs on the frame, and may hold it down: {total(weight.least)}",
    )
    found = [Derivation("Self-weight", "EN 12811-1 6.2.1", lines)]
    if loading.service.choices:
        found += _service(loading)
    if (access := loading.service.access(loading.service.storeys[0].shares)).any():
        found.append(
            Derivation("Stairs and landings", "EN 12811-1 6.2.4", (f"1.0 kN/m² over 10 m of height: {total(access)}",))
        )
    if situations.snow.forces.any():
        line = f"{loading.site.snow:g} kN/m² on the top decks, out of service: {total(situations.snow.forces)}"
        found.append(Derivation("Snow and ice", "EN 12811-1 6.2.6", (line,)))
    return (*found, *describe_added_loads(loading, "Added loads", "EN 12811-1 6.2.8"), *_wind(situations))


def describe_model(problem: Problem, lean: float) -> tuple[str, ...]:
    model = problem.model
    jacks = any(isinstance(base.item, Jack) for base in model.bases)
    held = model.couplers.rotational_moments.any()
    unless = " unless the catalogue gives its stiffness" if held else ""
    boards = "other boards" if model.decks else "boards"
    joints = "the system's joints" if "node" in model.couplers.types else "ring joints"
    return (
        *describe_frame(problem),
        f"Guardrails, {boards} and tubes on putlog couplers load the frame and do not stiffen it.",
        f"Class B right-angle couplers and {joints} follow their moment-rotation curves. Their rotation about each "
        f"tube is released{unless}, and other couplers are pins (10.2.3.4).",
        "Class B sleeves keep a tube continuous. Other joints without a moment resistance are hinges (10.2.3.1).",
        "Ties are pinned at the wall and take no vertical force (10.2.1).",
        describe_friction(model),
        "Jacks resist moment up to equation 8." if jacks else "Base plates are hinges.",
        f"The structure leans by {lean:.4f} with each horizontal load. Jacks, spigots and hinges kink by their play "
        "(10.2.2.2).",
        "Each standard has a bow over its effective length, which comes from the frame's buckling factor. "
        "The bow reproduces the tube's buckling curve, and its moment is added in the tube and its fittings.",
        "Combinations of one kind and direction share the buckling factor and mode of their envelope of axial forces, "
        "which is a lower bound. The lowest factor is at most 2 % below an exact one.",
        "Leg and tie loads have their partial factors taken off, and keep the second-order effects of the design "
        "loads.",
    )


def describe_assumptions(loading: Loading) -> tuple[str, ...]:
    model = loading.model
    walls = loading.model.group.walls
    kinds = {part.kind for part in model.structure.components}
    found = [
        f"The wind's force coefficient on a tube is {TUBE_COEFFICIENT}.",
        "The horizontal working load is the greater of its two values, and accidental loads take a factor of 1.0.",
        *(
            f"A {kind} fills {share:.0%} of its outline in the wind."
            for kind, share in SOLIDITY.items()
            if kind in kinds
        ),
    ]
    if loading.wind.has_a_maximum:
        found.append(f"{CANOPY} A wall shelters a deck from this as it does from the wind square to it.")
    if any(is_loose(model, joint) for _, joint, _ in standard_joints(model)):
        found.append(f"A spigot in a standard is {1000 * SPIGOT_DIAMETER:g} mm across.")
    if model.couplers.rotational_moments.any():
        found.append("The joints at a bracket's node resist turning about the standard as its head does.")
    if model.anchors:
        found.append("An anchor's tension and shear ratios may add up to 1.2, and it takes as much push as pull.")
        for capacity in {
            each.tie_capacity
            for each in model.group.structures
            if each.of_kind("anchor") and not each.tie_shear_capacity
        }:
            found.append(f"An anchor's safe load in shear equals that in tension, {capacity:g} kN.")
    found.append(f"Under design loads a base may slip by {GREATEST_SLIP:g} mm, and lift by {GREATEST_LIFT:g} mm.")
    if any(wall.height is None for wall in walls):
        found.append("The wall is as high as the scaffold.")
    if any(not opening.closed for wall in walls for opening in wall.openings):
        found.append(f"A wall shelters no better than the {NEIGHBOURHOOD:g} m square of it that is nearest each part.")
    return (*found, *ground_assumptions(loading))
