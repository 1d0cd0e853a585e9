"""`kentledge evaluate`."""

import json
import math
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from .check import STYLES
from .common import NOT_PASSED, PASSED, refusing_bad_input, remark

if TYPE_CHECKING:
    from ...solver.load_tests.evaluation import Evaluation
    from ...solver.load_tests.series import Series
    from ...solver.load_tests.steps import Step


def _series(files: list[Path], settings: list[str], exclusions: list[str]) -> "Series":
    from ...model import InputError
    from ...solver.load_tests.series import series_of, with_value

    series = series_of(files)
    for option, form, entries in (("--set", "KEY=VALUE", settings), ("--exclude", "TEST=REASON", exclusions)):
        for entry in entries:
            name, _, value = (part.strip() for part in entry.partition("="))
            if not (name and value):
                raise InputError(f"{option} {entry}: write it as {form}.")
            series = (
                with_value(series, name, value) if option == "--set" else with_value(series, "exclude", value, name)
            )
    return series


def _print_steps(steps: Sequence["Step"]) -> None:
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    # Text, not str: a name must never be read as markup.
    console = Console(highlight=False)
    for step in steps:
        console.print(Text(f"{step.title} ({step.clause})", "bold"), *map(Text, step.lines), sep="\n")
        columns = (
            Column(Text(heading.lstrip(">")), justify="right" if heading[0] == ">" else "left", overflow="fold")
            for heading in step.headings
        )
        table = Table(*columns, box=None)
        for row in step.rows:
            table.add_row(*map(Text, row))
        console.print(*[table] * bool(step.rows), "")


def _print_evaluation(found: "Evaluation") -> None:
    from rich.console import Console
    from rich.text import Text

    from ...solver.load_tests.steps import VERDICTS, headline, steps

    _print_steps(steps(found))
    values = [f"{name}: {value}" for name, value in headline(found)]
    for line in (*(f"Note: {note}" for note in found.notes), *values, *found.obstacles, *found.omissions):
        typer.echo(line)
    Console(highlight=False).print(Text(VERDICTS[found.verdict], STYLES[found.verdict]))


def _print_plan(estimates: list[float], alone: bool, as_json: bool) -> None:
    from ...model import InputError
    from ...solver.load_tests.printing import levels_json
    from ...solver.load_tests.steps import planning_step

    if not alone or len(estimates) > 2 or not all(0 < abs(each) < math.inf for each in estimates):
        raise InputError("--plan: give it one estimate of R_k, or one for each direction, not zero, and no files.")
    positive, negative = abs(estimates[0]), abs(estimates[-1])
    if as_json:
        typer.echo(json.dumps({"load_levels": levels_json(positive, negative)}))
    else:
        _print_steps([planning_step(positive, negative, "")])


def evaluate(
    files: Annotated[list[Path] | None, typer.Argument(help="Raw records, a summary table, or a series file.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object.")] = False,
    settings: Annotated[
        list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="A key of the series file. Repeatable.")
    ] = None,
    exclude: Annotated[list[str] | None, typer.Option(metavar="TEST=REASON", help="Leave out a test.")] = None,
    report: Annotated[Path | None, typer.Option(metavar="PDF", help="Write the test report.")] = None,
    save_to: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Save the joint in a scheme or a catalogue. Needs --set code=…")
    ] = None,
    plan: Annotated[
        list[float] | None, typer.Option(metavar="R_K", help="Give the load levels for planning a series.")
    ] = None,
) -> None:
    """Evaluate load tests to EN 12811-3."""
    from ...solver.load_tests import evaluation
    from ...solver.load_tests.joint import save_joint
    from ...solver.load_tests.printing import to_json

    with refusing_bad_input():
        if plan:
            return _print_plan(plan, not (files or report or save_to), as_json)
        found = evaluation.evaluate(_series(files or [], settings or [], exclude or []))
        if as_json:
            typer.echo(json.dumps(to_json(found)))
        else:
            _print_evaluation(found)
        if report:
            from ...render.load_tests.report import write_report

            write_report(found, report, remark)
            typer.echo(f"Wrote {report}", err=True)
        if save_to and found.verdict == "pass":
            save_joint(found, save_to)
            typer.echo(f"Saved the coupler '{found.series.joint.code}' in {save_to}", err=True)
        elif save_to:
            typer.echo(f"{save_to}: nothing was saved, since the series gives no design value.", err=True)
    raise typer.Exit(PASSED if found.verdict == "pass" else NOT_PASSED)
