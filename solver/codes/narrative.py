"""The parts of the model, and of the loads, that every design code describes in the same words."""

import numpy as np

from ...model.design_values import FRICTION_FACTOR
from ...model.site.wind import CANOPY_DOWN, CANOPY_UP
from ..actions.loading import Loading
from ..analysis.problem import Problem
from ..frame.model import Floats
from ..idealise.framing import BRACE_SOFTENING
from ..idealise.hooked_decks import HOOK_STIFFNESS
from ..idealise.model import Model
from ..results import Derivation

GIVE_A_WIND = "Give 'pressure' or 'speed' under [wind]. A pressure of 0 means indoors."
CANOPY = (
    f"The maximum wind lifts a level surface that is open to the sky with a coefficient of {CANOPY_UP[0]:g}, and "
    f"presses on it with {CANOPY_DOWN[0]:g}. These are second-hand values for a canopy with nothing stored under it."
)


def total(forces: Floats) -> str:
    return f"{np.linalg.norm(forces.sum(axis=0)):.2f} kN"


def describe_added_loads(loading: Loading, name: str, clause: str) -> list[Derivation]:
    lines = [
        f"{load.name}: {load.force} kN on {load.component} at ({', '.join(f'{at:.3f}' for at in load.at)}), "
        + ("permanent" if load.permanent else "imposed")
        for load in loading.model.structure.loads
    ]
    least = (
        "Each acts where it is, and is at its greatest or its least as is worst: absent if imposed, 0.9 if permanent."
    )
    return [Derivation(name, clause, (*lines, least))] if lines else []


def describe_frame(problem: Problem) -> list[str]:
    model = problem.model
    frame = problem.model.frame
    sentences = [
        f"A 3D frame of {len(frame.nodes)} nodes, {len(frame.beams)} beams and {len(frame.joints.nodes)} joints "
        f"is solved by second-order theory for {len(problem.combinations)} combinations.",
        "A coupler acts at a node only if it is within 160 mm of it and carries at most 9.0 kN, or 13.5 kN on S355 "
        "tube. Otherwise its offset bends the tube that holds it (EN 12812 9.4.2.3.1).",
    ]
    if any(
        line.diagonal and not getattr(line.pieces[0].item, "axial_stiffness", None) for line in model.connections.framed
    ):
        sentences.append(
            f"A tube that lies diagonally has its axial stiffness divided by β = {BRACE_SOFTENING:g} (EN 12812 "
            "equation 23)."
        )
    if model.couplers.in_plan.any():
        sentences.append("The couplers' stiffness in plan shares out the loads, and is not relied on against buckling.")
    if "weld" in model.couplers.types:
        sentences.append("Welds are rigid. The legs of a welded frame are free to turn on their spigots and bases.")
    if model.decks:
        sentences.append(
            "Hooked decks that fill a bay tie its transoms together, and resist shear in plan once their looseness is "
            "taken up. Against buckling they count with the secant stiffness to their design resistance. The hooks "
            f"on each side of a bay are assumed to have a stiffness of {HOOK_STIFFNESS:g} kN/m and no play."
        )
    if len(model.group.structures) > 1:
        names = " and ".join(sorted(each.name for each in model.group.structures))
        sentences.append(f"{names} are coupled to each other, so they are one frame.")
    if problem.loading.free.choices:
        sentences.append(
            "Influence lines give the pattern of service loads and added loads that is worst for each force. Those "
            "that govern a check, or come near a limit, are solved as further combinations, which are named 'pattern'."
        )
    return sentences


def describe_friction(model: Model) -> str:
    if not model.footings:
        return "It stands on no base."
    footing = model.weakest_footing
    return (
        f"Bases can lift, and hold sideways by friction alone: μN/{FRICTION_FACTOR:g}. The weakest plane is "
        f"{footing.plane}, with μ = {footing.friction:g}. What lies loose under a base does not hold it down."
    )


def ground_assumptions(loading: Loading) -> list[str]:
    found = (
        ["A sole board spreads its load at 45° across its grain."]
        if loading.model.structure.of_kind("sole-board")
        else []
    )
    if loading.site.friction is None and loading.model.footings:
        found.append("The ground grips what lies on it as well as concrete does.")
    return found
