"""`kentledge tower`."""

import json
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .check import print_report
from .common import checked, exit_status, refusing_bad_input, remark

if TYPE_CHECKING:
    from ...solver.rating import Rating


def _print_curve(name: str, rating: "Rating") -> None:
    typer.echo(f"{name}: design resistance of the whole tower, with its top free")
    typer.echo(f"{'Horizontal, kN':>16}{'Vertical, kN':>16}")
    for horizontal, vertical in rating.curve:
        typer.echo(f"{horizontal:16.2f}{vertical:16.1f}")
    typer.echo(f"With its top restrained: {rating.restrained:.1f} kN\n")


def tower(
    file: Annotated[Path, typer.Argument(help="A scheme file that holds a load-bearing tower.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object for each tower, a line each.")] = False,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="Write data-sheet.pdf to this folder.")] = None,
) -> None:
    """Find the resistance of a load-bearing tower, and its curve of vertical against horizontal load."""
    from ...model import InputError
    from ...model.findings import verdict_of
    from ...model.scheme.scheme import CATALOGUES
    from ...solver.tower_report import rated_only

    with refusing_bad_input():
        report = rated_only(checked(file))
        if not report.structures and not report.scheme.lacks(CATALOGUES):
            raise InputError(f"{file}: holds no load-bearing tower. Add a [[shoring_tower]] table.")
        if out:
            from ...render.calculations.shoring import deliver_data_sheet

            typer.echo(str(deliver_data_sheet(report, out, tell=remark)), err=as_json)
    findings = report.to_json()["findings"]
    for structure in report.structures:
        if as_json:
            verdict = verdict_of(each for each in report.findings if each.structure in (structure.name, ""))
            own = [each for each in findings if each["structure"] in (structure.name, "")]
            rating = structure.rating.to_json() if structure.rating else {"curve": []}
            typer.echo(json.dumps({"name": structure.name, "verdict": verdict} | rating | {"findings": own}))
        elif structure.rating:
            _print_curve(structure.name, structure.rating)
    if not as_json:
        print_report(f"{file}, its towers alone", report)
    raise typer.Exit(exit_status(report))
