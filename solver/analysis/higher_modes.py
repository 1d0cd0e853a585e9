"""The critical load of a standard that takes no part in the lowest mode, where its verdict could turn on that.

Such a standard is given the critical load of those that make the mode, but all that is proved of it is α N. It may have
a weaker mode of its own, which their greater load hides. Taking load off them brings that mode out.
"""

from dataclasses import replace

import numpy as np

from ...model.design_values import MATERIAL_FACTOR
from ..frame.model import Floats
from ..frame.modes import ModeFinder
from ..idealise.lines import coupler_item
from ..idealise.model import Model
from .criticality import Criticality
from .problem import Analysis
from .struts import UPRIGHT, critical_loads, reduced_moment, struts_of

NEAR_THE_LIMIT = 0.95
MOST_MODES = 6  # After so many, a standard that is still in doubt takes what has been proved of it.


def _moments_of_splices(model: Model) -> Floats:
    """For each beam, the design resistance of the weaker splice at its ends."""
    at_nodes = np.full(len(model.frame.nodes), np.inf)
    couplers = model.couplers
    for row in np.flatnonzero(couplers.spliced & couplers.stiff).tolist():
        moment = coupler_item(couplers.parts[row]).moment or np.inf
        at_nodes[model.frame.joints.nodes[row]] = moment / MATERIAL_FACTOR / model.class_factor
    return at_nodes[model.frame.beams].min(axis=1)


def with_higher_modes(analysis: Analysis, finder: ModeFinder) -> Analysis:
    model = analysis.model
    found = analysis.criticalities
    compression = analysis.struts.compression
    upright = np.isin(model.roles, UPRIGHT)
    critical = analysis.struts.critical.copy()
    forces = np.maximum([-each.axial for each in found], compression).clip(1e-3)
    proved = np.minimum(forces * np.array([[each.mode.factor] for each in found]).clip(1e-3, 1e6), critical)
    plastic = reduced_moment(compression, model.section_values("squash_load"), model.section_values("plastic_moment"))
    limit = np.minimum(plastic, _moments_of_splices(model))
    moment = analysis.stacked("moment")

    def doubts() -> Floats:
        """The utilisation by what is proved, of the standards that rely on more and that their moment does not fail."""
        relying = upright & (critical > 1.02 * proved) & (moment < plastic)
        return relying * (moment + struts_of(model, compression, proved).bow_moment) / limit

    for _ in range(MOST_MODES):
        if (doubt := doubts().round(6)).max(initial=0) <= NEAR_THE_LIMIT:
            return replace(analysis, critical=critical)
        row, beam = divmod(int(doubt.argmax()), doubt.shape[1])
        rows = [number for number, each in enumerate(found) if each is found[row]]
        cap = forces[row, beam]
        relieved = found[row].axial.clip(-cap, cap)
        mode = finder.lowest(relieved)
        lighter = upright & (forces[rows] <= 1.001 * cap)
        proved[rows] = np.maximum(proved[rows], lighter * min(mode.factor, 1e6) * forces[rows])
        own = np.maximum(critical_loads(model, [Criticality(mode, relieved, False)]), proved[rows])
        critical[rows] = np.where(
            lighter & (doubt[rows] > NEAR_THE_LIMIT), np.minimum(critical[rows], own), critical[rows]
        )
        proved[rows] = np.minimum(proved[rows], critical[rows])
    return replace(analysis, critical=np.where(doubts() > NEAR_THE_LIMIT, proved, critical))
