"""What the commands that run a study share: their options, the progress bar and the printing."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from .common import checked, refusing_bad_input

if TYPE_CHECKING:
    from ...model.scheme import Scheme
    from ...solver.report import Report
    from ...solver.studies import Summary, WorkerPool

STUDIES = "the study of ties, stages, limits, repair or lighten"
LEAST_ROOM = 40  # characters, for a column of sentences
File = Annotated[Path, typer.Argument(help="A scheme file.")]
AsJson = Annotated[bool, typer.Option("--json", help="Print one JSON object.")]
Workers = Annotated[int | None, typer.Option(min=1, max=61, help="How many processes. Left out, one for each core.")]


def loaded(path: Path) -> "Scheme":
    from ...model import load

    with refusing_bad_input():
        return load(path)


@contextmanager
def pool_for(path: Path, workers: int | None) -> Iterator["WorkerPool"]:
    """With a progress bar if there is a terminal. Bad input ends the command, naming the file."""
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn
    from rich.table import Column

    from ...model import InputError
    from ...solver.studies import WorkerPool, every_core

    console = Console(stderr=True)
    step = TextColumn("{task.description}", markup=False, table_column=Column(no_wrap=True, max_width=60))
    bar = Progress(
        BarColumn(), TaskProgressColumn(), step, console=console, transient=True, disable=not console.is_terminal
    )
    task = bar.add_task("", total=1.0)
    with (
        refusing_bad_input(),
        bar,
        WorkerPool(
            workers or every_core(), lambda share, step: bar.update(task, completed=share, description=step)
        ) as pool,
    ):
        try:
            yield pool
        except InputError as error:
            raise InputError(f"{path}: {error}") from None


def studied(path: Path, names: list[str]) -> "Report":
    """The check of a scheme file, with the named studies of it. Raises InputError."""
    from ...model.errors import InputError, suggest
    from ...solver import studies

    for name in (name for name in names if name not in studies.STUDIES):
        raise InputError(f"--study: '{name}' is not a study. {suggest(name, studies.STUDIES)}")
    report = checked(path)
    made = []
    for name in (name for name in studies.STUDIES if name in names):
        with pool_for(path, None) as pool:
            made.append(studies.STUDIES[name](report, pool))
        typer.echo(f"{made[-1].summary.title}: {made[-1].summary.headline}")
    return studies.with_studies(report, made)


def print_summary(summary: "Summary") -> None:
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    # Text, not str: a name must never be read as markup.
    console = Console(highlight=False)
    console.print(Text(summary.headline, "green" if summary.passed else "bold red"))
    if summary.rows:
        widths = [max(map(len, cells)) + 2 for cells in zip(summary.columns, *summary.rows, strict=True)]
        # Sentences that would be squeezed into a sliver go under the table instead.
        squeezed = sum(widths) > console.width and console.width - sum(widths[:-1]) < LEAST_ROOM < widths[-1]
        shown = slice(-1 if squeezed else None)
        table = Table(*(Column(name, overflow="fold") for name in summary.columns[shown]), box=None)
        for place, row in enumerate(summary.rows):
            table.add_row(*(Text(cell, "red" if place in summary.failing else "") for cell in row[shown]))
        console.print(table)
        for row in (row for row in summary.rows if squeezed and row[-1]):
            console.print(Text(f"{summary.naming.format(*row)}: {row[-1]}"), soft_wrap=True)
    for note in summary.notes:
        console.print(Text(note), soft_wrap=True)


def print_study(path: Path, study: Any, as_json: bool, **more: Any) -> None:
    if as_json:
        typer.echo(json.dumps({"file": str(path)} | study.to_json() | more))
    else:
        print_summary(study.summary)
