"""The handover certificate: what was built, what it may carry, and who gave it to whom."""

from collections.abc import Iterator

from ...model.scheme.references import LOGO_CHECK
from ...solver.report import Report
from ..drawing.notes import key_notes, limits_of_use, wind_note
from ..pages import Strong, paragraph
from ..summaries import description, failures
from .forms import Paper, form, heading, room_to_write, signatures, ticks

_MOST_FAULTS = 5


def _conditions(report: Report) -> Iterator[str]:
    kinds = {part.kind for part in report.assembly.components}
    yield "It is complete, and is built as the drawings of this design show."
    yield "The ground has been verified for the leg loads, and every base bears on it."
    if "anchor" in kinds:
        yield "The wall has been verified for the tie loads. Every tie is in, and the anchors have passed their tests."
    if "kentledge" in kinds:
        yield "All the kentledge is in place and fixed."
    if any(each.status == "warning" and each.check != LOGO_CHECK for each in report.findings):
        yield "The warnings in the general notes of the drawings have been dealt with."
    yield "It has been inspected, the inspection is recorded, and the load notice is on show."


def _faults(report: Report) -> Paper:
    faults = [*failures(report), *(each for each in report.findings if each.status == "not-checked")]
    yield paragraph("Do not hand it over on this design", "heading")
    for fault in faults[:_MOST_FAULTS]:
        whose = f"{fault.structure}, " if fault.structure and len(report.structures) > 1 else ""
        yield paragraph(f"{whose}{fault.clause}: {fault.message}", "item")
    if len(faults) > _MOST_FAULTS:
        yield paragraph(f"The calculations list all {len(faults)}.", "item")


def handover_certificate(report: Report) -> Paper:
    yield from heading(report, "Handover certificate")
    yield paragraph("What is handed over", "heading")
    yield from (paragraph(description(each), "item") for each in report.assembly.structures if each.components)
    if report.verdict == "pass":
        yield paragraph("Loads and limits", "heading")
        notes = (*key_notes(report), wind_note(report), *limits_of_use(report))
        yield from (paragraph(note, "item") for note in notes)
    else:
        yield from _faults(report)
    yield from ticks("Tick each of these before signing", _conditions(report))
    blanks = ("Part handed over, if not the whole", "Agreed use", "Other restrictions", "Who will inspect it")
    yield form([("", 1), ("", 2.2)], [[Strong(words), room_to_write()] for words in blanks])
    yield signatures("Handed over by", "Accepted by")
