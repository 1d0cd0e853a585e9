"""`kentledge check`."""

import json
import math
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from .common import BROKEN, UNUSABLE, checked, exit_status, report_fault

if TYPE_CHECKING:
    from ...solver.report import Report

STYLES = {"pass": "green", "warning": "yellow", "not-checked": "magenta", "incomplete": "magenta", "fail": "bold red"}


def print_report(subject: Path | str, report: "Report") -> None:
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    from ...model.findings import as_shown
    from ...render.summaries import UNSTABLE_LOADS, is_unstable, key_figures, review_lines

    # Text, not str: a name must never be read as markup.
    console = Console(highlight=False)
    table = Table("Status", Column("Use", justify="right"), "Check", Column("Finding", overflow="fold"), box=None)
    for finding in report.findings:
        table.add_row(
            Text(finding.status, STYLES[finding.status]),
            "" if finding.utilisation is None else f"{as_shown(finding.utilisation):.2f}",
            Text(f"{finding.title}\n{finding.clause}"),
            Text(f"{finding.message} {finding.advice}".strip()),
        )
    console.print(table)
    for structure in report.structures:
        caution = f". {UNSTABLE_LOADS}" if is_unstable(structure) else ""
        console.print(Text(f"{structure.name}: {key_figures(structure)}{caution}"))
    for line in review_lines(report):
        console.print(Text(line), soft_wrap=True)
    console.print(Text.assemble(f"{subject}: ", (report.verdict.upper(), STYLES[report.verdict])), soft_wrap=True)


def _as_typed(path: Path) -> str:
    """Double quotes keep a name with spaces whole in every shell."""
    return f'"{path}"' if " " in str(path) else str(path)


def _review(report: "Report") -> dict[str, Any]:
    from ...render.stamp import stamp

    mark = stamp(report)
    most = mark.highest.utilisation if mark.highest else math.inf
    return {
        "highest_utilisation": round(most, 6) if math.isfinite(most) else None,
        "fingerprint": mark.fingerprint,
        "signatures": {each.role: each.state for each in mark.standings},
        "open_comments": sum(comment.status == "open" for comment in report.scheme.comment),
    }


def check(
    files: Annotated[list[Path], typer.Argument(help="Scheme files.")],
    as_json: Annotated[bool, typer.Option("--json", help="Print one JSON object for each file, a line each.")] = False,
) -> None:
    """Build, analyse and check schemes."""
    from ...model import InputError

    status = 0
    for path in files:
        try:
            report = checked(path)
        except InputError as error:
            typer.echo(str(error), err=True)
            status = max(status, UNUSABLE)
            continue
        except Exception as error:
            report_fault(error, str(path))
            status = BROKEN
            continue
        if as_json:
            typer.echo(json.dumps({"file": str(path)} | report.to_json() | _review(report)))
        else:
            print_report(path, report)
            if report.verdict == "fail":
                typer.echo(f"To look for a repair, run: kentledge fix {_as_typed(path)}")
        status = max(status, exit_status(report))
    raise typer.Exit(status)
