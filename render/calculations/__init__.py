"""The calculations."""

from collections.abc import Iterable
from pathlib import Path

from reportlab.platypus import CondPageBreak, Flowable, PageBreak

from ...solver.report import Report
from ..pages import HEIGHT, PageNumber, Section, paragraph, table, write_document
from . import analysis, checks, full_tables, inputs
from .review import comment_chapters, signatures
from .shoring import shoring_chapters
from .studies import study_chapters
from .summary import first_page


def write_calculations(path: Path, report: Report, appendix: bool) -> None:
    tied = any(part.kind == "anchor" for part in report.assembly.components)
    chapters: list[tuple[str, Iterable[Flowable]]] = [
        ("The brief and the site", inputs.brief(report)),
        ("Key plan", inputs.plan(report)),
        ("The scheme", inputs.scheme(report)),
        ("Materials", inputs.materials(report)),
        ("The model and its assumptions", analysis.model(report)),
        ("Assumed values", inputs.assumed(report)),
        ("Loads", analysis.loads(report)),
        ("Combinations", analysis.combinations(report)),
        ("Load balance", analysis.balance(report)),
        ("Buckling", analysis.buckling(report)),
        ("Loads on the ground" + (" and the wall" if tied else ""), analysis.supports(report)),
        *shoring_chapters(report),
        ("Checks", checks.workings(report)),
        *study_chapters(report),
        ("Failures, omissions and warnings", checks.shortcomings(report)),
        *comment_chapters(report),
        ("Design check and signatures", signatures(report)),
    ]
    titled = [(f"{number}  {title}", content) for number, (title, content) in enumerate(chapters, 1)]
    if appendix:
        titled.append(("Appendix: full tables", full_tables.tables(report)))
    contents = [(title, PageNumber(f"chapter{number}")) for number, (title, _) in enumerate(titled)]
    story: list[Flowable] = [first_page(report), PageBreak(), Section("Contents", "contents")]
    story.append(table([("", 15), (">", 1)], contents, size=8.5))
    story.append(
        paragraph("Forces are in kN and lengths in m. Utilisation is demand over limit: 1.00 is full.", "small")
    )
    for number, (title, content) in enumerate(titled):
        story += [
            CondPageBreak(HEIGHT / 6),
            Section(title, f"chapter{number}"),
            *content,
        ]
    write_document(path, report, "Scaffold design calculations", story)
