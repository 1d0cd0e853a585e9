"""What the commands share: checking a file, refusing bad input, and the exit status."""

import glob
import os
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import NamedTemporaryFile
from typing import TYPE_CHECKING

import typer

if TYPE_CHECKING:
    from ...solver.report import Report

PASSED, NOT_PASSED, UNUSABLE, BROKEN = 0, 1, 2, 3


def expanded(arguments: Iterable[str]) -> Iterator[str]:
    """What a Windows shell leaves to the program. Only * and ? are patterns: no name there can hold them, unlike [."""
    for argument in arguments:
        if os.path.lexists(argument):
            yield argument
            continue
        name = os.path.expandvars(os.path.expanduser(argument))
        is_pattern = "*" in name or "?" in name
        matches = sorted(glob.glob(name.replace("[", "[[]"), recursive=True)) if is_pattern else []
        yield from matches or [name]


def remark(text: str) -> None:
    typer.echo(text, err=True)


def report_fault(error: Exception, subject: str = "Kentledge") -> None:
    """Tell of an error that is the program's own, and keep its details in a file."""
    if isinstance(error, MemoryError):
        typer.echo(f"{subject}: ran out of memory. Close other programs, or divide the job among files.", err=True)
        return
    details = "".join(traceback.format_exception(error))
    with (
        suppress(OSError),
        NamedTemporaryFile("w", encoding="utf-8", prefix="kentledge-", suffix=".log", delete=False) as log,
    ):
        log.write(details)
        log.flush()
        details = f"The details are in {log.name}"
    typer.echo(f"{subject}: an unexpected error stopped the work ({error!r}), so there is no result.", err=True)
    typer.echo(details, err=True)


@contextmanager
def refusing_bad_input() -> Iterator[None]:
    from ...model import InputError

    try:
        yield
    except InputError as error:
        typer.echo(str(error), err=True)
        raise typer.Exit(UNUSABLE) from None


def checked(path: Path) -> "Report":
    """Load and check a scheme file. Raises InputError, naming the file."""
    from ...model import InputError, load

    scheme = load(path)
    # Only now, so that a refusal does not wait for the solver to load.
    from ...solver import check

    try:
        if not scheme.structures:
            raise InputError("holds no structure. Add one, such as a [[facade]] table.")
        return check(scheme)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def exit_status(report: "Report") -> int:
    return PASSED if report.verdict == "pass" else NOT_PASSED
