"""`kentledge export`."""

from pathlib import Path
from typing import Annotated

import typer

from .common import checked, exit_status, refusing_bad_input, remark
from .studying import STUDIES, studied

OTHERS = (
    "review.html, site-pack.pdf, gear.pdf, gear-by-lift.csv, blank-prices.csv, model.ifc, model.glb, frame.json "
    "or opensees.py"
)


def _names(options: list[str] | None) -> list[str]:
    return [name.strip().lower() for option in options or () for name in option.split(",") if name.strip()]


def export(
    file: Annotated[Path, typer.Argument(help="A scheme file.")],
    out: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write to.")],
    only: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Write just this file. Repeatable.")] = None,
    also: Annotated[list[str] | None, typer.Option(metavar="NAME", help=f"Add {OTHERS}. Repeatable.")] = None,
    paper: Annotated[str, typer.Option(metavar="SIZE", help="For the drawings: A4, A3, A2 or A1.")] = "A3",
    appendix: Annotated[bool, typer.Option("--appendix", help="Add the full tables to the calculations.")] = False,
    prices: Annotated[Path | None, typer.Option(help="Your price list, as CSV or xlsx. Adds a quote.")] = None,
    yard: Annotated[Path | None, typer.Option(help="A yard or a stock list to use in place of yours.")] = None,
    since: Annotated[Path | None, typer.Option(help="An earlier scheme. Adds the changes in gear.")] = None,
    study: Annotated[list[str] | None, typer.Option(metavar="NAME", help=f"Add {STUDIES}. Repeatable.")] = None,
) -> None:
    """Write drawings.pdf, drawings.dxf, calculations.pdf, gear.csv and gear.xlsx."""
    from ... import render
    from ...model import load
    from ...model.estimating.yard_file import kept_yard, read_yard
    from ...model.scheme.references import unread_findings
    from ...render.stamp import stamp
    from ...render.summaries import review_lines

    with refusing_bad_input():
        # Read first, so that a slip in one of them does not cost an analysis.
        earlier, kept = load(since) if since else None, None if yard else kept_yard()
        for source in filter(None, (prices, yard)):
            read_yard(source)
        report = studied(file, _names(study)) if study else checked(file)
        written = render.export(
            report,
            out,
            only=_names(only),
            also=_names(also),
            paper=paper,
            appendix=appendix,
            prices=prices,
            yard=yard or kept,
            since=earlier,
            tell=remark,
        )
    for path in written:
        typer.echo(str(path))
    for finding in unread_findings(report.scheme):
        remark(f"{finding.message} {finding.advice}")
    for line in review_lines(report):
        typer.echo(line)
    typer.echo(f"{file}: {stamp(report).words}")
    raise typer.Exit(exit_status(report))
