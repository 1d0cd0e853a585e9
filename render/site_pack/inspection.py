"""The inspection sheet: what to look at, and a record of each visit."""

from collections.abc import Iterator

from ...model.assembly import DECKING, Assembly
from ...solver.report import Report
from ..pages import Strong, paragraph
from ..summaries import counted, description
from .forms import BOX, Paper, form, heading, room_to_write

DAYS_BETWEEN = 7  # usual practice, and the law in the UK
_VISITS = 8


def _points(assembly: Assembly) -> Iterator[str]:
    """Only those that this scheme has."""
    kinds = [part.kind for part in assembly.components]
    yield "Ground firm and drained; bases and sole boards bearing, and not undermined."
    yield "Standards plumb; ledgers and transoms level; nothing bent, split or badly rusted; joints tight."
    if "brace" in kinds:
        yield "Every brace in place, as drawn."
    if "anchor" in kinds:
        yield f"{counted(kinds.count('anchor'), 'tie')} in place and tight, as on the anchor schedule."
    if ballast := sum(part.mass for part in assembly.components if part.kind == "kentledge"):
        yield f"{ballast:.0f} kg of kentledge in place and fixed."
    if DECKING.intersection(kinds):
        yield "Decks complete, sound, supported, secured and clear of rubbish."
    if "guardrail" in kinds:
        yield "Guardrails and toeboards complete; any gates and trapdoors closing."
    if "ladder" in kinds or "stair" in kinds:
        yield "Ladders or stairs sound, fixed and clear."
    if "head-jack" in kinds:
        yield "Jacks extended no further than drawn; beams wedged in the middle of their forkheads."
    yield "Cladding fixed, and only where drawn." if "cladding" in kinds else "No sheeting, netting or signs added."
    yield "Loads within the load notice; no alteration without a revised design."


def inspection_sheet(report: Report) -> Paper:
    yield from heading(report, "Inspection sheet")
    what = " ".join(description(each) for each in report.assembly.structures if each.components)
    yield form([("", 1), ("", 5)], [[Strong("Inspected for"), room_to_write(6)], [Strong("What"), what]])
    pour = (
        " Inspect falsework again just before it is loaded."
        if any(each.is_shoring for each in report.assembly.structures)
        else ""
    )
    yield paragraph(
        f"A competent person inspects it before first use, at least every {DAYS_BETWEEN} days, and after any "
        f"alteration or bad weather.{pour} If it is not safe, stop its use and say so at once."
    )
    yield paragraph("Look at", "heading")
    yield from (paragraph(point, "item") for point in _points(report.assembly))
    yield paragraph("Record", "heading")
    columns = [
        ("Date and time", 1.5),
        ("Why, and which part", 1.9),
        ("Defects found", 3),
        ("Action taken, and still needed", 3),
        ("Safe to use", 1.15),
        ("Inspector's name, position and signature", 2.7),
    ]
    yield form(
        columns,
        [
            [room_to_write(11), "", "", "", f"{BOX}\N{NO-BREAK SPACE}Yes {BOX}\N{NO-BREAK SPACE}No", ""]
            for _ in range(_VISITS)
        ],
        7.5,
    )
