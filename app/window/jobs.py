"""The long work, and the loop that runs it in a worker process. Nothing here imports Qt."""

import contextlib
import signal
import traceback
from collections.abc import Callable
from ctypes import c_int
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ...model import InputError, build, load
from ...model.estimating.yard import Yard
from ...model.findings import worst_first
from ...model.rules import survey
from ...model.scheme import Scheme
from ...render.scene.underlay import Underlay, read_underlay
from ...solver.frame import Cancelled
from ...solver.report import Report

DATA_SHEET = "data-sheet.pdf"


@dataclass(frozen=True)
class Order:
    """What an export is to write."""

    folder: Path
    files: tuple[str, ...]
    paper: str
    appendix: bool
    prices: Path | None
    earlier: Path | None  # the scheme that the changes in gear are counted from
    studies: tuple[Any, ...] = ()
    set_aside: tuple[str, ...] = ()  # changed files that the user has agreed to have moved
    yard: Yard | None = None


@dataclass(frozen=True)
class Job:
    """A task's line to the window."""

    send: Callable[[tuple[str, Any]], None]
    cancelled: Callable[[], bool]

    def progress(self, share: float, step: str) -> None:
        if self.cancelled():
            raise Cancelled
        self.send(("progress", (share, step)))


def _checked(job: Job, scheme: Scheme) -> Report:
    from ...solver import check

    return check(scheme, progress=job.progress, cancelled=job.cancelled)


def check_scheme(job: Job, scheme: Scheme) -> Report:
    """The geometry rules are sent ahead, since they are much quicker than the analysis."""
    assembly = build(scheme)
    findings = list(assembly.findings)
    for structure in assembly.structures:
        job.progress(0.0, f"Measuring {structure.name}")
        findings += survey(structure, assembly.rules).findings
    job.send(("interim", worst_first(findings)))
    report = _checked(job, scheme)
    _ = report.utilisation  # cached now, so that the window need not work it out
    return report


def export_scheme(job: Job, subject: Scheme | Report, order: Order) -> tuple[Path, list[str], str, str]:
    """The folder, the names of the files written, the verdict, and remarks on the quote and on kept files."""
    from ...model.estimating.yard_file import read_yard
    from ...render import export
    from ...render.calculations.shoring import deliver_data_sheet
    from ...solver.tower_report import rated_only

    # Read first, so that a slip in either does not cost an analysis.
    earlier = order.earlier and load(order.earlier)
    if order.prices:
        read_yard(order.prices)
    report = subject if isinstance(subject, Report) else _checked(job, subject)
    report = replace(report, studies=order.studies)
    written: list[Path] = []
    remarks: list[str] = []
    keeping = {"set_aside": order.set_aside, "tell": remarks.append}
    if only := [name for name in order.files if name != DATA_SHEET]:
        job.progress(0.5, "Writing the documents")
        options = {"paper": order.paper, "appendix": order.appendix, "prices": order.prices, "since": earlier}
        written += export(report, order.folder, only=only, yard=order.yard, **options, **keeping)
    if DATA_SHEET in order.files:
        job.progress(0.8, "Rating the towers")
        written.append(deliver_data_sheet(rated_only(report), order.folder, **keeping))
    return order.folder, [path.name for path in written], report.verdict, " ".join(remarks)


def draw_sheets(job: Job, report: Report, paper: str) -> list[tuple[str, bytes]]:
    """The title and the SVG of each sheet."""
    from ...render.drawing import sheets
    from ...render.drawing.preview import to_svg

    job.progress(0.1, "Drawing the sheets")
    drawn = []
    found = sheets(report, paper)
    for place, sheet in enumerate(found):
        job.progress(0.6 + 0.4 * place / len(found), sheet.title)
        drawn.append((f"{sheet.number}  {sheet.title}", to_svg(sheet)))
    return drawn


def read_plan(job: Job, path: Path) -> Underlay:
    job.progress(0.3, f"Reading {path.name}")
    return read_underlay(path)


def serve(connection: Any, wanted: c_int) -> None:
    """Run tasks until the window goes. A task is cancelled once `wanted` no longer holds its number."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with contextlib.suppress(EOFError, OSError):
        while True:
            number, task, arguments = connection.recv()
            job = Job(connection.send, lambda number=number: wanted.value != number)
            try:
                connection.send(("finished", task(job, *arguments)))
            except Cancelled:
                connection.send(("cancelled", None))
            except InputError as error:
                connection.send(("failed", (str(error), "")))
            except MemoryError:
                connection.send(("failed", ("the computer ran out of memory", traceback.format_exc())))
            except Exception as error:
                connection.send(("failed", (f"{type(error).__name__}: {error}", traceback.format_exc())))
