"""`kentledge fix` and `kentledge lighten`."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .common import NOT_PASSED, PASSED, refusing_bad_input
from .studying import AsJson, File, Workers, loaded, pool_for, print_study

if TYPE_CHECKING:
    from ...solver.studies import Proposals

Out = Annotated[Path | None, typer.Option(metavar="FILE", help="Where to write the scheme. Left out, nothing is.")]
Limit = Annotated[float, typer.Option(min=0.1, max=1.0, help="The highest utilisation to allow.")]


def _deliver(file: Path, found: "Proposals", choice: int, out: Path | None, as_json: bool) -> None:
    """A scheme that passes as it is, is written as it is."""
    from ...model import InputError, save

    offers = found.offers
    scheme = offers[choice - 1].scheme if choice <= len(offers) else found.scheme if found.passes else None
    if not as_json:
        print_study(file, found, False)
    with refusing_bad_input():
        if offers and scheme is None:
            raise InputError(f"--choose: there is no repair {choice}. Choose from 1 to {len(offers)}.")
        if scheme and out:
            with suppress(OSError):  # saving says what is wrong
                out.parent.mkdir(parents=True, exist_ok=True)
            save(scheme, out, source=file)
    if as_json:
        print_study(file, found, True, written=str(out) if scheme and out else None)
    elif out:
        which = f", with repair {choice}" if len(offers) > 1 else ""
        typer.echo(f"Wrote {out}{which}." if scheme else "Nothing was written.")
    raise typer.Exit(PASSED if scheme else NOT_PASSED)


def fix(
    file: File,
    out: Out = None,
    choose: Annotated[int, typer.Option(min=1, max=3, help="Which repair to write. The first is the lightest.")] = 1,
    utilisation: Limit = 1.0,
    as_json: AsJson = False,
    workers: Workers = None,
) -> None:
    """Find the smallest changes that make a scheme pass, and write it."""
    scheme = loaded(file)
    from ...solver.studies import repair

    with pool_for(file, workers) as pool:
        found = repair(scheme, pool, limit=utilisation)
    _deliver(file, found, choose, out, as_json)


def lighten(
    file: File,
    out: Out = None,
    utilisation: Limit = 0.9,
    prices: Annotated[Path | None, typer.Option(help="Your price list. Finds the cheapest, not the lightest.")] = None,
    as_json: AsJson = False,
    workers: Workers = None,
) -> None:
    """Find the lightest or the cheapest layout that stays under a utilisation, and write it."""
    scheme = loaded(file)
    from ...model.estimating.yard_file import read_yard
    from ...model.scheme.catalogues import whole_catalogue
    from ...solver import studies

    with refusing_bad_input():
        price_list = read_yard(prices, whole_catalogue(scheme)) if prices else None
    for text in price_list.reading_remarks if price_list else ():
        typer.echo(text, err=True)
    with pool_for(file, workers) as pool:
        found = studies.lighten(scheme, utilisation, pool, prices=price_list)
    _deliver(file, found, 1, out, as_json)
