"""The checker's comments with their replies, and the signatures."""

from collections.abc import Iterator

from reportlab.platypus import Flowable, KeepTogether, Spacer

from ...model.comments import byline, finding_of, subject, tally, what_has_gone
from ...model.scheme.review import Comment, Reply, Signature
from ...model.signing import Standing
from ...solver.report import Report
from ..pages import INK, SHADE, Cell, Strong, paragraph, table
from ..palette import FAIL, STATUS_COLOURS
from ..stamp import stamp
from .wording import result, use

_CATEGORIES = (
    "A standard solution, checked for its fit to the site",
    "A simple design, which another member of the design team may check",
    "A more involved design, checked by someone who took no part in it",
    "A complex or unusual design, checked by another organisation",
)
_DONE = {"designer": "Designed", "checker": "Checked", "approver": "Approved"}
_STATES = {"open": Strong("Open", STATUS_COLOURS["warning"]), "closed": Strong("Closed", STATUS_COLOURS["pass"])}


def _as_it_stands(report: Report, comment: Comment) -> str:
    if gone := what_has_gone(comment, report.assembly, report.findings):
        return gone
    findings = report.findings_for(comment.component) if comment.component else report.findings
    if finding := finding_of(comment, findings):
        figure = "" if finding.utilisation is None else f" {use(finding.utilisation)}"
        return f"As it now stands: {result(finding.status).text}{figure}. {finding.message}"
    return ""


def _entry(entry: Reply, caption: str, style: str) -> list[Flowable]:
    """In paragraphs, since a table would cut a long text short."""
    lines = [line for line in entry.text.splitlines() if line.strip()]
    return [paragraph(caption, f"{style} by"), *(paragraph(line, style) for line in lines)]


def _thread(report: Report, number: int, comment: Comment) -> Iterator[Flowable]:
    row = [Strong(f"{number}", INK), Strong(subject(comment), INK), _STATES[comment.status]]
    bar = table([("", 0.7), ("", 12), (">", 1.6)], [row], size=8.2, padding=3)
    bar.setStyle([("BACKGROUND", (0, 0), (-1, -1), SHADE)])
    heading: list[Flowable] = [bar]
    if now := _as_it_stands(report, comment):
        heading.append(paragraph(now, "small"))
    yield KeepTogether([*heading, *_entry(comment, byline(comment), "comment")])
    for reply in comment.reply:
        yield from _entry(reply, f"Reply from {byline(reply)}", "reply")
    yield Spacer(0, 6)


def comment_chapters(report: Report) -> Iterator[tuple[str, list[Flowable]]]:
    if comments := report.scheme.comment:
        threads = (each for number, comment in enumerate(comments, 1) for each in _thread(report, number, comment))
        yield "Comments", [paragraph(tally(comments)), *threads]


def _line(standing: Standing) -> list[Cell]:
    role = _DONE[standing.role]
    signature = standing.signature
    if signature is None:
        return [role, standing.name, "", ""]
    if standing.state == "lapsed":
        return [role, "", Strong("LAPSED: to be signed again", FAIL), ""]
    return [role, standing.name, f"Signed for scheme {signature.fingerprint}", signature.date]


def _earlier_line(signature: Signature, fingerprint: str) -> list[Cell]:
    state = "Holds" if signature.fingerprint == fingerprint else Strong("Lapsed", FAIL)
    return [signature.role.capitalize(), signature.by, signature.date, signature.fingerprint, state]


def signatures(report: Report) -> Iterator[Flowable]:
    scheme = report.scheme
    mark = stamp(report)
    category = scheme.project.check_category
    boxes = [["☒" if n == category else "☐", f"Category {n}", words] for n, words in enumerate(_CATEGORIES)]
    yield paragraph("The design check category (BS 5975) sets how independent the checker must be.")
    yield table([("", 0.5), ("", 2), ("", 11)], boxes, size=8.5)
    yield paragraph(
        "These calculations come from a program. They have been checked by no one until signed below. A name alone is "
        "not a signature, and a signature holds only for the fingerprint at the foot of this page."
    )
    columns = [("Role", 1), ("Name", 2), ("Signature", 3), ("Date", 1.3)]
    yield KeepTogether([table(columns, map(_line, mark.standings), size=8.5, padding=9)])
    if scheme.comment:
        yield paragraph(tally(scheme.comment))
    shown = [each.signature for each in mark.standings if each.state == "signed"]
    if earlier := [each for each in scheme.signature if each not in shown]:
        rows = [_earlier_line(each, mark.fingerprint) for each in earlier]
        yield paragraph("Earlier signatures", "heading")
        yield table([("Role", 1), ("Name", 3), ("Date", 1.3), ("Signed for scheme", 1.6), ("Now", 1)], rows, size=8)
