"""Every check of the tubes, beams, couplers and decks of the frame, which all the design codes share."""

from ..analysis.problem import Analysis
from ..analysis.struts import Struts
from ..verification import Verification
from .couplers import check_couplers
from .eccentricity import offset_moments
from .hooked_decks import check_hooked_decks
from .lattice import check_lattice_beams
from .tubes import check_tubes


def check_members(analysis: Analysis, struts: Struts) -> list[Verification]:
    offsets = offset_moments(analysis)
    return [
        *check_tubes(analysis, struts, offsets),
        *check_lattice_beams(analysis, struts),
        *check_couplers(analysis, struts, offsets),
        *check_hooked_decks(analysis),
    ]
