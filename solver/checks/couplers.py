"""Couplers under the frame's forces (EN 12811-1 10.3.3.5 and annex C)."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...model.assembly import Component
from ...model.design_values import MATERIAL_FACTOR
from ..analysis.problem import Analysis
from ..analysis.struts import Struts
from ..frame import Mode
from ..frame.model import Floats
from ..idealise.lines import coupler_item
from ..idealise.model import Model
from ..verification import Rule, Verification

CLAUSE = "EN 12811-1 10.3.3.5"
RIGHT_ANGLE = Rule(
    "right-angle-coupler",
    CLAUSE,
    "The combined utilisation",
    None,
    (
        "Slip: F_s1 = {first:.2f} and F_s2 = {second:.2f} kN, each against F_s,d = {slip:.2f} kN",
        "Pull-apart: F_p = {apart:.2f} kN, against F_p,d = {pull:.2f} kN",
        "M_B = {frame:.3f} from the frame + {added:.3f} from the standard's bow; M_B/M_B,d = {bent:.2f}",
        "Equation 10: (F_s1 + F_s2)/(2 F_s,d) + F_p/F_p,d + M_B/(2.0 M_B,d) = {together:.2f}",
        "The greatest ratio is {utilisation:.2f}",
    ),
    "Add ties or braces, shorten the bays, or use class B couplers.",
)
SWIVEL = Rule(
    "swivel-coupler",
    CLAUSE,
    "The slipping force",
    "kN",
    ("F_s/F_s,d = {demand:.2f}/{limit:.2f} = {utilisation:.2f}",),
    "Add braces or ties, or use class B couplers.",
)
SLEEVE = Rule(
    "tube-joint",
    CLAUSE,
    "The combined utilisation",
    None,
    (
        "Only tension slips: F_s = {tension:.2f} kN, and F_s/F_s,d = {pulled:.2f}",
        "M_B = {frame:.3f} from the frame + {added:.3f} from the tube's bow and offsets; M_B/M_B,d = {bent:.2f}",
        "Equation 11: F_s/(2 F_s,d) + M_B/M_B,d = {together:.2f}",
        "The greatest ratio is {utilisation:.2f}",
    ),
    "Add ties, shorten the bays, or use class B sleeves.",
)
NODE = Rule(
    "node-joint",
    "EN 12811-1 10.2.4.2",
    "The combined utilisation",
    None,
    (
        "M = {frame:.3f} from the frame + {added:.3f} from the standard's bow, N = {axial:.2f} kN, V = {shear:.2f} kN",
        "M/M_d + N/N_d + V/V_d = {bent:.2f} + {axial:.2f}/{pull:.1f} + {shear:.2f}/{slip:.1f} = {utilisation:.2f}",
    ),
    "Add ties or braces, or shorten the bays.",
)
RING = replace(NODE, check="ring-joint")
WELD = replace(NODE, check="welded-joint")
# In place of a node joint's working, where any is stiff about its standard.
WITH_ROTATION = (
    f"{NODE.working[0]}, and M_T = {{turning:.3f}} kNm about the standard",
    "M/M_d + N/N_d + V/V_d + M_T/M_T,d = {bent:.2f} + {axial:.2f}/{pull:.1f} + {shear:.2f}/{slip:.1f} + {turned:.2f} = "
    "{utilisation:.2f}",
)


def design_values(couplers: Sequence[Component], name: str) -> Floats:
    """A resistance that the catalogue leaves out is next to nothing, so that any real force fails it."""
    return np.array([getattr(coupler_item(coupler), name) or 1e-3 for coupler in couplers]) / MATERIAL_FACTOR


def _joint_moments(forces: Floats, model: Model) -> Floats:
    """Of joints between tubes that cross. A weld takes moment about every axis, and the others in their own plane."""
    return np.where(model.couplers.types == "weld", np.linalg.norm(forces[..., 3:], axis=-1), np.abs(forces[..., 5]))


def _greatest_at_a_node(mode: Mode, model: Model, stiff: Floats) -> float:
    """The moment that joints put on a standard in a mode, with those in its two planes together.

    A square frame buckles alike in every direction, so which of them its mode takes is chance, and must not matter.
    """
    joints, count = model.frame.joints, len(stiff)
    assert joints.axes is not None
    sizes = _joint_moments(mode.joint_forces[:count], model) * stiff
    nodes, pivots = joints.nodes[:count, 0], joints.axes[:count, 2]
    greatest, square_to_it = np.zeros(len(model.frame.nodes), np.intp), np.zeros(len(model.frame.nodes))
    order = np.argsort(sizes, kind="stable")
    greatest[nodes[order]] = order
    np.maximum.at(square_to_it, nodes, sizes * np.linalg.norm(np.cross(pivots, pivots[greatest[nodes]]), axis=1))
    return float(np.hypot(sizes, square_to_it[nodes] * (greatest[nodes] == np.arange(count))).max(initial=0))


def _bow_moments(analysis: Analysis, struts: Struts, offsets: Floats, stiff: Floats) -> tuple[Floats, Floats]:
    """For each joint, the moment that the bow and the offsets give its tubes, and what a coupler takes from the bow."""
    model = analysis.model
    count = len(stiff)
    upright = model.roles == "standard"
    at_nodes = np.zeros((2, len(model.frame.nodes), len(analysis.forces)))
    for end in model.frame.beams.T:
        at_nodes[0, end] = np.maximum(at_nodes[0, end], (struts.bow_moment + offsets).T)
        at_nodes[1, end] = np.maximum(at_nodes[1, end], struts.bow_moment.T * upright[:, None])
    tubes, standards = at_nodes[:, model.frame.joints.nodes[:count]].max(axis=2)
    # The couplers take the share of a standard's moment that they take in the buckling mode.
    modes = {id(mode): mode for mode in analysis.modes}
    known = {key: _greatest_at_a_node(mode, model, stiff) / max(mode.moment.max(), 1e-9) for key, mode in modes.items()}
    shares = [known[id(mode)] for mode in analysis.modes]
    return tubes.T, standards.T * np.array(shares)[:, None] * stiff


def check_couplers(analysis: Analysis, struts: Struts, offset_moments: Floats) -> list[Verification]:
    """A coupler of a type that has no rule here is left for the check of coverage to name."""
    model, names = analysis.model, analysis.names
    couplers, stiff, spliced = model.couplers.parts, model.couplers.stiff, model.couplers.spliced
    if not couplers:
        return []
    forces = analysis.stacked("joint_forces")[:, : len(couplers)]
    types = model.couplers.types
    owners = np.array([coupler.id for coupler in couplers])
    slip, pull, moment = (
        design_values(couplers, name) / model.class_factor for name in ("slip", "pull_apart", "moment")
    )
    # A weld is as strong along its tube as across it, unless the catalogue says otherwise.
    unrated = np.array([coupler_item(coupler).pull_apart is None for coupler in couplers])
    pull = np.where(unrated & (types == "weld"), slip, pull)
    in_tube, in_coupler = _bow_moments(analysis, struts, offset_moments, (stiff & ~spliced).astype(float))
    found: list[Verification] = []

    def verify(rule: Rule, chosen: np.ndarray, demand: Floats, limit: Floats | None = None, **values: Floats) -> None:
        picked = {name: array[..., chosen] for name, array in values.items()}
        where = (model.structure.name, owners[chosen].tolist(), names)
        found.extend(rule.verify(*where, demand[:, chosen], 1.0 if limit is None else limit[chosen], **picked))

    first, second, apart, turning = np.moveaxis(np.abs(forces[:, :, :4]), 2, 0)
    cruciform = _joint_moments(forces, model)
    bent = (cruciform + in_coupler) * stiff / moment
    together = (first + second) / (2 * slip) + apart / pull + bent / 2  # 2.0 as corrected by the UK foreword
    worst = np.max([first / slip, second / slip, bent, together], axis=0)
    shown = {"slip": slip, "pull": pull, "frame": cruciform, "added": in_coupler, "bent": bent}
    verify(
        RIGHT_ANGLE, types == "right-angle", worst, first=first, second=second, apart=apart, together=together, **shown
    )
    shear = np.hypot(first, apart)
    held = model.couplers.rotational_moments > 0
    turned = turning * MATERIAL_FACTOR * model.class_factor / np.where(held, model.couplers.rotational_moments, np.inf)
    summed = bent + second / pull + shear / slip + turned
    for rule, chosen in ((NODE, types == "node"), (RING, types == "ring"), (WELD, types == "weld")):
        worded = replace(rule, working=WITH_ROTATION) if held[chosen].any() else rule
        verify(worded, chosen, summed, axial=second, shear=shear, turning=turning, turned=turned, **shown)
    verify(SWIVEL, np.isin(types, ("swivel", "parallel")), np.linalg.norm(forces[:, :, :3], axis=2), slip)

    tension = np.maximum(forces[:, :, 0], 0)
    bending = np.hypot(forces[:, :, 4], forces[:, :, 5])
    pulled, bent = tension / slip, (bending + in_tube) * stiff / moment
    together = pulled / 2 + bent
    shown = {"tension": tension, "pulled": pulled, "frame": bending, "added": in_tube * stiff, "bent": bent}
    verify(SLEEVE, spliced, np.maximum(pulled, together), together=together, **shown)
    return found
