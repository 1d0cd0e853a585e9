"""Studies that go out with the drawings and the calculations. None may go with a scheme that it was not made from."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from ...model.errors import InputError
from ...model.scheme import Scheme
from ...model.scheme.design import same_design
from ..report import Report
from .limiting import Limits, limits
from .pool import WorkerPool
from .proposals import Proposals, lighten, repair
from .stages import Erection, erection_stages
from .ties import TieRemoval, tie_removal

Study = Proposals | Limits | TieRemoval | Erection

# Each study with its usual settings, by the name that the command line gives it.
STUDIES: dict[str, Callable[[Report, WorkerPool], Study]] = {
    "repair": lambda report, pool: repair(report.scheme, pool),
    "lighten": lambda report, pool: lighten(report.scheme, crew=pool),
    "limits": lambda report, pool: limits(report.scheme, pool),
    "ties": tie_removal,
    "stages": lambda report, pool: erection_stages(report.scheme, pool),
}


def adopted(study: Study, scheme: Scheme) -> int | None:
    """The number of the study's offer that the scheme now is, if any."""
    offers = study.offers if isinstance(study, Proposals) else ()
    return next((n for n, offer in enumerate(offers, 1) if same_design(offer.scheme, scheme)), None)


def is_of(study: Study, scheme: Scheme) -> bool:
    return same_design(study.scheme, scheme)


def with_studies(report: Report, studies: Iterable[Study]) -> Report:
    """A report whose export holds the studies too. A repair may go with the scheme that it gave."""
    studies = tuple(studies)
    for study in studies:
        if not (is_of(study, report.scheme) or adopted(study, report.scheme)):
            raise InputError(f"{study.summary.title}: was studied for another scheme. Run it again.")
    return replace(report, studies=studies) if studies else report
