"""The strength of the primaries and secondaries, and how far the soffit sinks (EN 12812 9.2.2.2)."""

from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from ....model.design_values import LOAD_FACTOR, PERMANENT_FACTOR
from ....model.findings import Finding
from ....model.weights import GRAVITY
from ...analysis.problem import Analysis
from ...frame.model import Floats
from ...idealise.imperfections import standard_joints
from ...verification import Rule, Verification
from .actions import Pour
from .beams import Layer
from .deck import greatest

CLAUSE = "EN 12812 9.2.2.1"
_RESISTANCE = "R_d = R_k/(γ_M × the class's factor) = {rated:.1f}/{factor:.3f} = {limit:.2f}"
_WORKING = ("E_d = {demand:.2f}, in the worst stage of the pour with the heap in its worst place", _RESISTANCE)
_ADVICE = "Use a stronger beam, closer secondaries or shorter bays."
STRENGTHS = {
    "moment": ("moment", Rule("bending", CLAUSE, "The bending moment", "kNm", _WORKING, _ADVICE)),
    "shear": ("shear", Rule("shear", CLAUSE, "The shear", "kN", _WORKING, _ADVICE)),
    "reaction": ("bearing", Rule("bearing", CLAUSE, "The reaction", "kN", _WORKING, _ADVICE)),
}
SPAN_TO_DEFLECTION = 270  # usual for formwork
DEFLECTION = Rule(
    "deflection",
    "EN 12812 9.2.2.2",
    "The deflection",
    "mm",
    ("Under unfactored loads, against the span over 270: {demand:.2f}/{limit:.2f} = {utilisation:.2f}",),
    _ADVICE,
)
# Assumed: at each face of timber that is pressed, and at each joint of a leg.
TIMBER_TAKE_UP, JOINT_TAKE_UP = 0.001, 0.0005


def _own_weight(pour: Pour, *kinds: str) -> Floats:
    """The beams' weight, spread over the deck."""
    mass = sum(beam.mass for beam in pour.structure.components if beam.kind in kinds)
    return mass * GRAVITY * pour.deck.areas / pour.deck.areas.sum()


def _extremes(pour: Pour, effect: csr_array, weight: Floats, settled: Floats) -> Floats:
    """The greatest design value of each row, in cases 2 and 3. The beams carry no horizontal load."""
    steady = effect @ (PERMANENT_FACTOR * weight + LOAD_FACTOR * pour.imposed)
    stages = effect @ (pour.concrete[:, None] * pour.deck.stages)
    heaps, stressed = effect @ pour.heaps, effect @ pour.prestress
    early = settled * (pour.site.rules.code == "uk")
    found = []
    for sense in (1, -1):
        heaped = greatest(sense * heaps)
        pouring = np.max(sense * stages, axis=1) + heaped + early
        loaded = sense * stages[:, 0] + np.maximum(sense * stressed, 0) + settled
        found.append(sense * steady + LOAD_FACTOR * np.maximum(pouring, loaded))
    return np.array(found)


def _layers(pour: Pour) -> list[tuple[str, Layer, dict[str, csr_array], Floats]]:
    """Each layer with its effects for loads on the tiles, and its permanent load."""
    deck = pour.deck
    on_primaries = {effect: deck.on_primaries(effect) for effect in deck.primaries.matrices}
    return [
        (
            "secondary",
            deck.secondaries,
            deck.secondaries.matrices,
            pour.sheeting + _own_weight(pour, "secondary"),
        ),
        ("primary", deck.primaries, on_primaries, pour.sheeting + _own_weight(pour, "secondary", "primary")),
    ]


def check_beams(pour: Pour) -> tuple[list[Verification], float]:
    """With the greatest deflection of a primary and of a secondary, added together."""
    structure = pour.structure.name
    found = list[Verification]()
    sag = 0.0
    from_above = None
    for kind, layer, effects, weight in _layers(pour):
        ids = np.array([beam.id for beam in layer.beams])
        carried = weight + pour.concrete + pour.imposed
        dip = pour.dip(0 if kind == "primary" else 1)
        settled = layer.settled(dip, effects["reaction"] @ (carried + pour.prestress))
        for effect, (name, rule) in STRENGTHS.items():
            shed = settled[effect]
            if from_above is not None:
                shed = np.maximum(shed, np.abs(layer.matrices[effect] @ from_above))
            extremes = _extremes(pour, effects[effect], weight, shed)
            rated = layer.values(name, effect)
            if effect == "reaction":
                ends = np.concatenate([[0.5, *[1.0] * (len(each) - 2), 0.5] for each in layer.supports])
                rated = rated * ends
                extremes = extremes[:1]
            factor = layer.values("material_factor", effect) * pour.model.class_factor
            where = (structure, ids[layer.owners[effect]].tolist(), ["Cases 2 and 3"])
            found += replace(rule, check=f"{kind}-{rule.check}").verify(
                *where, extremes.max(axis=0), rated / factor, rated=rated, factor=factor
            )
        from_above = settled["reaction"]
        deflections = effects["deflection"] @ carried / layer.values("bending_stiffness", "deflection")
        limits = np.concatenate([np.diff(each) for each in layer.supports]) / SPAN_TO_DEFLECTION
        where = (structure, ids[layer.owners["deflection"]].tolist(), ["Loaded, unfactored"])
        found += replace(DEFLECTION, check=f"{kind}-deflection").verify(*where, 1e3 * np.abs(deflections), 1e3 * limits)
        sag += float(deflections.max())
    return found, sag


def precamber(pour: Pour, analysis: Analysis, sag: float) -> Finding:
    """How far the soffit sinks under the concrete, and so how much higher it must be set."""
    falsework, model = pour.falsework, pour.model
    # A leg is its jacks and standards in a row, whatever its braces take.
    ends = model.frame.nodes[model.frame.beams[:, 0], :2]
    flexibility = model.lengths / model.frame.sections[:, 0] / model.frame.sections[:, 2]
    legs = model.beams_of("base", "standard", "head-jack")
    under = np.linalg.norm(model.frame.nodes[pour.head_nodes, None, :2] - ends[legs], axis=2) < 0.01
    loads = pour.deck.to_heads @ (pour.concrete + pour.imposed)
    shortening = float((loads * (under @ flexibility[legs])).max())
    joints = 2 + -(-len(standard_joints(model)) // len(model.heads))
    faces = 3 + max(len(footing.layers) for footing in model.footings)
    take_up = joints * JOINT_TAKE_UP + faces * TIMBER_TAKE_UP
    ground = falsework.settlement or 0.0
    total = 1000 * (shortening + take_up + ground)
    working = (
        f"Elastic shortening of the most loaded leg: Σ N l/EA = {1000 * shortening:.1f} mm",
        f"Take-up: {joints} joints × 0.5 + {faces} timber faces × 1.0 = {1000 * take_up:.1f} mm",
        f"Settlement of the bases, as given: {1000 * ground:.1f} mm",
        f"Deflection of a primary and a secondary between the legs: {1000 * sag:.1f} mm",
    )
    message = (
        f"Set the soffit {total:.0f} mm high over the most loaded legs, besides any camber that the permanent works "
        f"need. The beams deflect up to {1000 * sag:.1f} mm more between the legs."
    )
    status = "pass" if analysis.stands else "not-checked"
    return Finding(
        "precamber", DEFLECTION.clause, status, pour.structure.name, message, (), total, None, "mm", working=working
    )
