"""The first page, from which a checker can decide."""

from collections.abc import Sequence

from reportlab.lib.units import mm
from reportlab.platypus import Flowable, KeepInFrame, Table

from ...model.assembly import Structure
from ...model.findings import Finding
from ...solver.report import Report
from ...solver.results import StructureReport
from ..fonts import wrap
from ..pages import HEIGHT, INK, WIDTH, Cell, Figure, Strong, banner, paragraph, table
from ..palette import utilisation_colour
from ..stamp import stamp
from ..summaries import UNSTABLE_LOADS, failures, is_unstable, review_lines
from .figures import colour_view
from .wording import by_topic, figure, result, use

MOST_FAILURES = 3
MOST_OMISSIONS = 5
LEAST_FIGURE = 55.0


class _Bar(Flowable):
    def __init__(self, finding: Finding) -> None:
        super().__init__()
        self.finding = finding
        self.width = 11 * mm
        self.height = 7

    def draw(self) -> None:
        if self.finding.utilisation is not None:
            for colour, share in (
                ("#e4e7eb", 1.0),
                (utilisation_colour(self.finding.utilisation), self.finding.utilisation),
            ):
                self.canv.setFillColor(colour)
                self.canv.rect(0, 0.5, self.width * (max(share, 0) if share < 1 else 1), 4.5, stroke=0, fill=1)


def _governing(findings: Sequence[Finding]) -> Flowable:
    rows: list[list[Cell]] = []
    for topic, found in by_topic(findings):
        rows.append([Strong(topic, INK), "", "", ""])
        rows += [[each.title, _Bar(each), use(each.utilisation), result(each.status)] for each in found]
    columns = [("Check", 37), ("", 13), (">Use", 9), ("Result", 25)]
    half = (len(rows) + 1) // 2
    half -= half > 1 and isinstance(rows[half - 1][0], Strong)
    halves = [table(columns, part, size=6.8, width=WIDTH / 2 - 4, padding=0.8) for part in (rows[:half], rows[half:])]
    flush = [
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("LEFTPADDING", (0, 0), (0, 0), 0),
        ("LEFTPADDING", (1, 0), (1, 0), 4),
    ]
    return Table([halves], [WIDTH / 2] * 2, style=flush)


def _classes(built: Structure, result: StructureReport) -> str:
    if built.brief:
        return f"Class {built.brief.design_class}"
    return ", ".join(filter(None, (f"Load {built.load_class}", result.width_class, result.headroom_class)))


def _structures(report: Report) -> Flowable:
    columns = [("Structure", 3), ("Classes", 2.6), (">Mass, t", 1.6), (">Buckling factor", 2.6)]
    columns += [(">Leg load, kN", 2.3), (">Tie load, kN", 2.2), (">Tie shear, kN", 2.4)]
    rows = [
        [
            each.name,
            _classes(built, each),
            figure(each.mass / 1000),
            figure(each.critical_factor),
            *(figure(load, 1) for load in (each.max_leg_load, each.max_tie_load, each.max_tie_shear)),
        ]
        for built, each in zip(report.assembly.structures, report.structures, strict=True)
    ]
    return table(columns, rows, size=7.2)


def _failures(report: Report) -> list[str]:
    failed = failures(report)
    lines = [f"{each.message} ({each.clause})" for each in failed[:MOST_FAILURES]]
    return lines + (
        [f"All {len(failed)} failures are listed near the end, with what to change."]
        if len(failed) > MOST_FAILURES
        else []
    )


def first_page(report: Report) -> Flowable:
    project = report.scheme.project
    mark = stamp(report)
    job = "; ".join(filter(None, (project.client, project.site)))
    title = project.title or "Scaffold design calculations"
    omitted = [finding for finding in report.findings if finding.status == "not-checked"]
    omissions = [f"{each.title} ({each.clause}): {each.message}" for each in omitted[:MOST_OMISSIONS]]
    omissions += [f"All {len(omitted)} are listed near the end."] if len(omitted) > MOST_OMISSIONS else []
    warnings = dict.fromkeys(each.title.lower() for each in report.findings if each.status == "warning")
    above: list[Flowable] = [
        paragraph(title, "title" if len(title) < 100 else "heading"),
        *(paragraph(line) for line in wrap(job, WIDTH - 5, 8.5, most=2)),
        *(banner(words, colour) for words, colour in mark.banners),
        paragraph(" ".join(review_lines(report))),
        *(paragraph(line, "item") for line in _failures(report)),
        _structures(report),
        paragraph(
            "Leg and tie loads are the largest characteristic ones. The buckling factor is on design loads.", "small"
        ),
        *(paragraph(f"{each.name}: {UNSTABLE_LOADS}", "small") for each in report.structures if is_unstable(each)),
    ]
    below: list[Flowable] = [
        paragraph("Governing utilisation of each check", "heading"),
        _governing(report.findings),
        paragraph("Not checked", "heading"),
        *(paragraph(line, "small") for line in omissions or ["Every check that applies to the scaffold was made."]),
        *(
            [
                paragraph(
                    f"The warnings need attention: {', '.join(warnings)}. They are listed with the failures.", "small"
                )
            ]
            if warnings
            else []
        ),
    ]
    used = sum(each.wrap(WIDTH, HEIGHT)[1] + each.getSpaceBefore() + each.getSpaceAfter() for each in above + below)
    room = (WIDTH / mm, min(max((HEIGHT - used) / mm - 5, LEAST_FIGURE), 120))
    view = [Figure(colour_view(report, room))] if report.assembly.by_id else []
    return KeepInFrame(WIDTH, HEIGHT, [*above, *view, *below], mode="shrink")
