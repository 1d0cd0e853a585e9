"""`kentledge limits`, `kentledge ties` and `kentledge stages`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .common import NOT_PASSED, PASSED
from .studying import AsJson, File, Workers, loaded, pool_for, print_study

if TYPE_CHECKING:
    from ...solver.studies import Study


def _finish(file: Path, study: "Study", as_json: bool) -> None:
    print_study(file, study, as_json)
    raise typer.Exit(PASSED if study.summary.passed else NOT_PASSED)


def limits(file: File, as_json: AsJson = False, workers: Workers = None) -> None:
    """Find the ranges of height, wind and load class in which the layout passes."""
    scheme = loaded(file)
    from ...solver import studies

    with pool_for(file, workers) as pool:
        found = studies.limits(scheme, pool)
    _finish(file, found, as_json)


def ties(file: File, as_json: AsJson = False, workers: Workers = None) -> None:
    """Take out each tie in turn, and find those that the scaffold cannot do without."""
    scheme = loaded(file)
    from ...solver.studies import tie_removal

    with pool_for(file, workers) as pool:
        found = tie_removal(scheme, pool)
    _finish(file, found, as_json)


def stages(
    file: File,
    load_class: Annotated[int | None, typer.Option(min=1, max=6, help="On the decks meanwhile. Left out, 2.")] = None,
    as_json: AsJson = False,
    workers: Workers = None,
) -> None:
    """Check the scaffold at each lift as it goes up, before that lift's ties are in."""
    scheme = loaded(file)
    from ...solver.studies import ERECTION_CLASS, erection_stages

    with pool_for(file, workers) as pool:
        found = erection_stages(scheme, pool, load_class=load_class or ERECTION_CLASS)
    _finish(file, found, as_json)
