"""The moments that a node leaves out, where a coupler's force is too great for that (EN 12812 9.4.2.3.1)."""

import numpy as np

from ...model.catalogue import Tube
from ..analysis.problem import Analysis
from ..frame.model import Floats
from ..idealise.centre_lines import force_limit


def offset_moments(analysis: Analysis) -> Floats:
    """(combinations, beams). Each coupler's whole moment goes to the tube on both sides of its node."""
    model = analysis.model
    frame = analysis.model.frame
    couplers = model.couplers
    moments = np.zeros((len(analysis.forces), len(frame.beams)))
    links = frame.beams[model.roles == ""]
    root = np.arange(len(frame.nodes))
    root[links[:, 1]] = links[:, 0]
    own = np.flatnonzero(model.roles != "")
    nodes = root[frame.joints.nodes[: len(couplers.parts), 0]]
    tubes = [model.parts[beam] for beam in model.beam_at[nodes]]
    # A system's joint is rated as a whole, and a lattice beam's couplers are where they are.
    loose = [not c.item.integral and isinstance(t.item, Tube) for c, t in zip(couplers.parts, tubes, strict=True)]
    local = analysis.stacked("joint_forces")[:, : len(tubes), :3]
    over = (
        (np.linalg.norm(local, axis=2) > [force_limit(tube) for tube in tubes])
        & np.array(loose, bool)
        & ~couplers.spliced
    )
    joints = np.flatnonzero(over.any(axis=0))
    if not len(joints) or frame.joints.axes is None:
        return moments
    axes = frame.joints.axes[joints]
    turning = (
        np.cross(couplers.offsets[joints], np.einsum("jik,cji->cjk", axes, local[:, joints])) * over[:, joints, None]
    )
    turning -= np.einsum("cjk,jk->cj", turning, axes[:, 0])[..., None] * axes[:, 0]
    at, place = np.unique(nodes[joints], return_inverse=True)
    together, greatest = np.zeros((len(at), len(local), 3)), np.zeros((len(at), len(local)))
    np.add.at(together, place, turning.swapaxes(0, 1))
    np.maximum.at(greatest, place, np.linalg.norm(turning, axis=2).T)
    # Several couplers at one node share their sum between the lengths that go on to another joint.
    held = np.isin(frame.beams[own], [*root[frame.joints.nodes].ravel(), *frame.supports.nodes]).all(axis=1)
    sides = np.bincount(frame.beams[own[held]].ravel(), minlength=len(frame.nodes)).clip(1)
    at_nodes = np.zeros((len(local), len(frame.nodes)))
    at_nodes[:, at] = np.maximum(greatest, np.linalg.norm(together, axis=2) / sides[at, None]).T
    return at_nodes[:, frame.beams].max(axis=2)
