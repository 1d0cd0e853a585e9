"""The anchor schedule: where each anchor goes, what it carries, and the load to prove it with."""

import math
from collections.abc import Sequence

from ...model.assembly import Structure
from ...solver.report import Report
from ...solver.results import StructureReport, SupportLoad
from ..drawing.studied import critical_anchors
from ..pages import Cell, Strong, paragraph
from ..palette import FAIL
from ..site_grid import axis_names
from ..summaries import counted, is_unstable
from .forms import Paper, form, heading, room_to_write, signatures

# NASC TG4, as it is published in summaries.
SHARE_TESTED = 0.05
FEWEST_TESTED = 3


def number_to_test(anchors: int) -> int:
    return min(anchors, max(FEWEST_TESTED, math.ceil(round(SHARE_TESTED * anchors, 6))))


def proof_load(tie: SupportLoad, factor: float) -> float:
    """Rounded up to 0.1 kN. A push counts like a pull, as it does in the check of the anchor."""
    return math.ceil(round(10 * factor * max(tie.largest, -tie.least), 6)) / 10


def _instructions(report: Report, structure: Structure, loads: Sequence[SupportLoad]) -> Paper:
    site = report.scheme.site
    count = len(structure.of_kind("anchor"))
    if not loads:
        yield paragraph(f"The design gives no loads that can be relied on for its {counted(count, 'anchor')}.")
        return
    greatest = max(proof_load(tie, site.proof_factor) for tie in loads)
    yield paragraph(
        f"Proof test at least {number_to_test(count)} of the {count} anchors to {greatest:.1f} kN.", "heading"
    )
    source = "the designer's" if "proof_factor" in site.model_fields_set else "assumed; it predates NASC TG4:25"
    notes = (
        f"A proof load is {site.proof_factor:g} times the working load, which is the greater of the pull and the push. "
        f"The factor is {source}.",
        f"The sample is {SHARE_TESTED:.0%} of the anchors, and at least {FEWEST_TESTED}. Spread it over the wall and "
        "over each material. It stands for the rest, so it takes the greatest proof load. An anchor's own proof load "
        "is enough only if every anchor is tested.",
        "If one moves or fails, stop and tell the designer.",
        f"Use anchors with a safe working load, in this wall, of at least {structure.tie_capacity:g} kN in tension and "
        f"{structure.tie_shear_capacity or structure.tie_capacity:g} kN in shear. "
        "A proof test does not establish that.",
    )
    yield from (paragraph(note, "item") for note in notes)


def _schedule(report: Report, structure: Structure, loads: Sequence[SupportLoad]) -> Paper:
    by_anchor = {tie.component: tie for tie in loads}
    critical = critical_anchors(report)
    rows: list[list[Cell]] = []
    for anchor in sorted(structure.of_kind("anchor"), key=lambda anchor: anchor.lift):
        name = anchor.id.removeprefix(f"{structure.name}/").removeprefix("anchor/")
        figures: list[Cell] = ["–", "–", "–", "–"]
        if tie := by_anchor.get(anchor.id):
            figures = [f"{max(0.0, force):.1f}" for force in (tie.largest, -tie.least, tie.shear)]
            figures.append(Strong(f"{proof_load(tie, report.scheme.site.proof_factor):.1f}"))
        place = [f"{round(each, 2) + 0.0:.2f}" for each in anchor.start]
        label = Strong(f"{name}, critical", FAIL) if anchor.id in critical else name
        rows.append([label, *place, *figures, room_to_write(4), "", ""])
    east, north = axis_names(report)
    columns = [("Anchor", 1.7), (f">{east}, m", 1.4), (f">{north}, m", 1.4), (">Level, m", 1)]
    columns += [(f">{force}, kN", 1) for force in ("Pull", "Push", "Shear", "Proof load")]
    yield form([*columns, ("Tested to, kN", 1.3), ("Pass or fail", 1.2), ("Initials", 1.2)], rows, 7.5)
    yield paragraph("An anchor is named by its grid line and its lift (L). Loads are unfactored.", "small")


def anchor_schedule(report: Report, built: Sequence[tuple[Structure, StructureReport]]) -> Paper:
    yield from heading(report, "Anchor schedule")
    tied = [(structure, result) for structure, result in built if structure.of_kind("anchor")]
    if not tied:
        yield paragraph("This design has no anchors in a wall to test.")
        return
    for structure, result in tied:
        loads = () if is_unstable(result) else result.ties
        if len(built) > 1:
            yield paragraph(structure.name, "heading")
        yield from _instructions(report, structure, loads)
        yield from _schedule(report, structure, loads)
    blanks = ("Anchor: make, type and size", "Wall material", "Tester: serial number and calibration date")
    yield form([("", 1), ("", 1.6)], [[Strong(words), room_to_write(6)] for words in blanks])
    yield signatures("Tested by", "Witnessed by")
