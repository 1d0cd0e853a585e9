"""Studies that check a scheme many times over: repair, lighten, limits, tie removal and erection stages."""

from .issuing import STUDIES, Study, adopted, is_of, with_studies
from .limiting import Limits, limits
from .pool import WorkerPool, every_core
from .proposals import Proposal, Proposals, lighten, repair
from .stages import ERECTION_CLASS, Erection, erection_stages
from .summary import Summary
from .ties import TieRemoval, tie_removal

# The name under which it was released. The studies' parameter `crew` keeps its name for the same reason.
Crew = WorkerPool

__all__ = [
    "ERECTION_CLASS",
    "STUDIES",
    "Crew",
    "Erection",
    "Limits",
    "Proposal",
    "Proposals",
    "Study",
    "Summary",
    "TieRemoval",
    "WorkerPool",
    "adopted",
    "erection_stages",
    "every_core",
    "is_of",
    "lighten",
    "limits",
    "repair",
    "tie_removal",
    "with_studies",
]
