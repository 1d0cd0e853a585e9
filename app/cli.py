"""The command line: which commands exist."""

import atexit
import gc
import importlib.util
import io
import os
import sys
from typing import Annotated

import typer

from .commands.check import check
from .commands.common import BROKEN, expanded, report_fault
from .commands.evaluate import evaluate
from .commands.examples import examples
from .commands.explode import explode
from .commands.export import export
from .commands.fix import fix, lighten
from .commands.open import open_window
from .commands.solve import solve
from .commands.studies import limits, stages, ties
from .commands.tower import tower
from .commands.yard import yard

cli = typer.Typer(add_completion=False, pretty_exceptions_enable=False)
cli.command("open")(open_window)
cli.command()(check)
cli.command()(export)
cli.command()(explode)
cli.command()(yard)
cli.command()(fix)
cli.command()(lighten)
cli.command()(limits)
cli.command()(ties)
cli.command()(stages)
cli.command()(examples)
cli.command()(solve)
cli.command()(tower)
cli.command()(evaluate)


@cli.callback(invoke_without_command=True)
def start(
    context: typer.Context, version: Annotated[bool, typer.Option("--version", help="Print the version.")] = False
) -> None:
    """Lay out, check and draw scaffolds and falsework. With no command, opens the window."""
    if version:
        from importlib import metadata

        typer.echo(f"Kentledge {metadata.version('kentledge')}")
        raise typer.Exit
    if context.invoked_subcommand is None:
        open_window(None)


def _put_off_importing(*names: str) -> None:
    """These parts of numpy are then loaded only if they are used. scipy imports them all, and uses none."""
    for name in names:
        if name not in sys.modules and (spec := importlib.util.find_spec(name)) and spec.loader:
            spec.loader = loader = importlib.util.LazyLoader(spec.loader)
            sys.modules[name] = module = importlib.util.module_from_spec(spec)
            loader.exec_module(module)
            parent, _, child = name.rpartition(".")
            setattr(sys.modules[parent], child, module)


def main() -> None:
    # The solver's dense blocks are small, and more threads only get in each other's way.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if sys.argv[1:2] in (["check"], ["solve"], ["export"]):
        # These end soon and make little garbage. Searching for it took an eighth of a check.
        gc.set_threshold(200_000, 20, 20)
        atexit.register(gc.freeze)
        _put_off_importing("numpy.f2py", "numpy.testing")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Into a file or a pipe, Windows would write its old code page, which has no Greek.
            redirected = not (stream.isatty() or os.environ.get("PYTHONIOENCODING"))
            stream.reconfigure(encoding="utf-8" if redirected else None, errors="backslashreplace")
    try:
        arguments = list(expanded(sys.argv[1:])) if sys.platform == "win32" else sys.argv[1:]
        cli(arguments, prog_name="kentledge", windows_expand_args=False)
    except Exception as error:
        # Python's own status for this is 1, which here means that a scheme was checked and failed.
        report_fault(error)
        sys.exit(BROKEN)
