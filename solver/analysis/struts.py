"""How near each beam is to buckling, and the bow that stands for its imperfections.

A standard's critical load comes from the frame's own eigenvalue, so its bow has the length of the buckling mode.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ...model.design_values import MATERIAL_FACTOR
from ..frame.model import Floats
from ..idealise.model import Model
from .criticality import Criticality

# A beam takes part in a mode when it does this share of the work, for each metre, of the one that does most.
TAKES_PART = 0.25
UPRIGHT = ("standard", "base", "head-jack")


@dataclass(frozen=True, eq=False)
class Struts:
    """Arrays are (combinations, beams)."""

    compression: Floats
    critical: Floats
    effective_length: Floats
    slenderness: Floats
    reduction: Floats  # χ
    resistance: Floats  # N_b,d
    bow: Floats
    bow_moment: Floats  # what the bow adds, by second-order theory


def reduction_factor(slenderness: Floats, imperfection: Floats, plateau: Floats) -> Floats:
    """The buckling curves of EN 1993-1-1 6.3.1.2 and EN 1999-1-1 6.3.1.2."""
    phi = 0.5 * (1 + imperfection * (slenderness - plateau) + slenderness**2)
    return np.minimum(1 / (phi + np.sqrt(np.maximum(phi**2 - slenderness**2, 0))), 1.0)


def reduced_moment(axial: Floats, squash_load: Floats, plastic_moment: Floats) -> Floats:
    """EN 12811-1 equation 9, kept above zero so that a squashed tube gives a large finite utilisation."""
    return plastic_moment * np.cos(np.pi / 2 * np.minimum(np.abs(axial) / squash_load, 0.999))


def free_lengths(model: Model) -> Floats:
    """Each beam's length between couplers, on through any sleeve or loaded point. A cantilever's counts twice."""
    frame = model.frame
    count = len(model.frame.beams)
    spliced = np.pad(model.couplers.spliced, (0, len(frame.joints.nodes) - len(model.couplers.parts)))
    point = np.arange(len(frame.nodes))
    point[frame.joints.nodes[spliced, 1]] = frame.joints.nodes[spliced, 0]
    ends = point[frame.beams]
    held = np.zeros(len(point), bool)
    for nodes in (frame.joints.nodes[~spliced], frame.supports.nodes, frame.beams[model.roles == ""]):
        held[point[nodes]] = True
    beam, end = np.nonzero(~held[ends])
    passes = coo_array((np.ones(len(beam)), (beam, ends[beam, end])), shape=(count, len(point))).tocsr()
    _, groups = connected_components(passes @ passes.T, directed=False)
    tips = ~held & (np.bincount(ends.ravel(), minlength=len(point)) == 1)
    cantilever = np.bincount(groups, tips[ends].any(axis=1)) > 0
    return np.bincount(groups, model.lengths).astype(float)[groups] * np.where(cantilever[groups], 2.0, 1.0)


def _rigidity(model: Model) -> Floats:
    return model.section_values("elastic_modulus") * model.section_values("lateral_second_moment")


def critical_loads(model: Model, criticalities: Sequence[Criticality]) -> Floats:
    rigidity = _rigidity(model)
    euler = np.pi**2 * rigidity / free_lengths(model) ** 2
    compression = np.maximum([-each.axial for each in criticalities], 0)
    factors = np.array([[each.mode.factor] for each in criticalities]).clip(1e-3, 1e6)
    work = np.array([each.mode.work for each in criticalities])
    upright = np.isin(model.roles, UPRIGHT)
    own = factors * compression

    # The force in the standards that make the mode. A lighter one takes their effective length, not their colour.
    share = work[:, upright].sum(axis=1, keepdims=True)
    in_mode = (work * compression)[:, upright].sum(axis=1, keepdims=True) / np.maximum(share, 1e-9)
    reference = np.where(share > TAKES_PART, in_mode, compression[:, upright].max(axis=1, keepdims=True, initial=0))
    standards = np.maximum(own, np.minimum(np.where(reference > 1e-6, factors * reference, np.inf), euler))

    # Other tubes buckle between their couplers, unless the mode is more theirs than the standards'.
    density = work / model.lengths
    takes_part = (density > TAKES_PART * density.max(axis=1, keepdims=True)) & (own > 0) & (share < 0.5)
    # A transom or a brace that turns with a swaying frame is at worst a cantilever.
    whole = np.where(np.isin(model.roles, ("transom", "brace")), [part.length for part in model.parts], np.inf)
    in_the_mode = np.minimum(euler, np.maximum(own, np.pi**2 * rigidity / (2 * whole) ** 2))
    return np.where(upright, standards, np.where(takes_part, in_the_mode, euler))


def struts_of(model: Model, compression: Floats, critical: Floats) -> Struts:
    rigidity = _rigidity(model)
    squash_load = model.section_values("squash_load")
    slenderness = np.sqrt(squash_load * MATERIAL_FACTOR * model.class_factor / critical)
    reduction = reduction_factor(slenderness, model.section_values("imperfection"), model.section_values("plateau"))
    resistance = reduction * squash_load
    # The bow at which a strut with no other moment meets equation 9 just as it reaches the buckling curve.
    left = reduced_moment(resistance, squash_load, model.section_values("plastic_moment"))
    bow = left * (1 - resistance / critical) / resistance
    carried = np.minimum(compression, resistance)
    moment = carried * bow / (1 - carried / critical)
    return Struts(
        compression, critical, np.pi * np.sqrt(rigidity / critical), slenderness, reduction, resistance, bow, moment
    )
