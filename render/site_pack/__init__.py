"""The papers that go to site with a scaffold. Each starts a page, so that it can be handed out alone."""

from pathlib import Path

from reportlab.platypus import Flowable, PageBreak

from ...solver.report import Report
from ..estimate.tables import Table
from ..pages import write_document
from .anchors import anchor_schedule
from .handover import handover_certificate
from .inspection import inspection_sheet
from .loading import load_notice, loading_list


def write_site_pack(path: Path, report: Report, gear_by_lift: Table) -> None:
    pairs = zip(report.assembly.structures, report.structures, strict=True)
    built = [(structure, result) for structure, result in pairs if structure.components]
    papers = [
        handover_certificate(report),
        inspection_sheet(report),
        anchor_schedule(report, built),
        *(load_notice(report, structure, result) for structure, result in built),
        loading_list(report, gear_by_lift),
    ]
    story: list[Flowable] = []
    for paper in papers:
        story += [PageBreak(), *paper] if story else paper
    write_document(path, report, "Site pack", story)
