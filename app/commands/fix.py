"""`kentledge fix` and `kentledge lighten`."""

from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .common import NOT_PASSED, PASSED, refusing_bad_input
from .studying import AsJson, File, Workers, loaded, pool_for, print_study

if TYPE_CHECKING:
    from ...model.estimating.yard import Yard
    from ...model.scheme import Scheme
    from ...solver.studies import Proposals

Out = Annotated[Path | None, typer.Option(metavar="FILE", help="Where to write the scheme. Left out, nothing is.")]
Limit = Annotated[float, typer.Option(min=0.1, max=1.0, help="The highest utilisation to allow.")]
AllowCritical = Annotated[
    bool, typer.Option("--allow-critical-ties", help="Also offer layouts that make a tie critical.")
]


def _price_list(path: Path, scheme: "Scheme") -> "Yard":
    from ...model.estimating.yard_file import read_yard
    from ...model.scheme.catalogues import whole_catalogue

    with refusing_bad_input():
        price_list = read_yard(path, whole_catalogue(scheme))
    for text in price_list.reading_remarks:
        typer.echo(text, err=True)
    return price_list


def _kept_prices() -> "Yard | None":
    """A repair can do without them, so a yard that cannot be read does not stop it."""
    from ...model import InputError
    from ...model.estimating.yard_file import kept_yard

    try:
        yard = kept_yard()
    except InputError as error:
        typer.echo(f"Your yard's prices were not used. {error}", err=True)
        return None
    return yard if yard and yard.is_priced else None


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
    choose: Annotated[int, typer.Option(min=1, max=3, help="Which repair to write. The first is the best.")] = 1,
    utilisation: Limit = 1.0,
    prices: Annotated[Path | None, typer.Option(help="A price list to rank repairs by. Left out, your yard's.")] = None,
    allow_critical_ties: AllowCritical = False,
    as_json: AsJson = False,
    workers: Workers = None,
) -> None:
    """Find changes that make a scheme pass with something to spare, and write it."""
    scheme = loaded(file)
    from ...solver.studies import repair

    price_list = _price_list(prices, scheme) if prices else _kept_prices()
    with pool_for(file, workers) as pool:
        found = repair(scheme, pool, limit=utilisation, prices=price_list, allow_critical_ties=allow_critical_ties)
    _deliver(file, found, choose, out, as_json)


def lighten(
    file: File,
    out: Out = None,
    utilisation: Limit = 0.9,
    prices: Annotated[Path | None, typer.Option(help="Your price list. Finds the cheapest, not the lightest.")] = None,
    allow_critical_ties: AllowCritical = False,
    as_json: AsJson = False,
    workers: Workers = None,
) -> None:
    """Find the lightest or the cheapest layout that stays under a utilisation, and write it."""
    scheme = loaded(file)
    from ...solver import studies

    price_list = _price_list(prices, scheme) if prices else None
    with pool_for(file, workers) as pool:
        found = studies.lighten(scheme, utilisation, pool, prices=price_list, allow_critical_ties=allow_critical_ties)
    _deliver(file, found, 1, out, as_json)
