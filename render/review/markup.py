"""The pieces of HTML that the page is made of. Text enters only through `element`, which keeps it text."""

from collections.abc import Iterable, Sequence
from html import escape

from ...model.comments import byline, subject
from ...model.findings import Finding, as_shown
from ...model.scheme.review import Comment, Reply
from ..palette import STATUS_COLOURS, STATUS_MARKS
from ..summaries import kind_title, subscripted


class Markup(str):
    """HTML that was made here. Any other string is text."""


def joined(contents: Iterable[str]) -> Markup:
    return Markup("".join(each if isinstance(each, Markup) else escape(each) for each in contents))


def element(name: str, *contents: str, **attributes: str | int) -> Markup:
    """`data_part` is written as data-part, and `class_` as class."""
    pairs = (f' {key.rstrip("_").replace("_", "-")}="{escape(str(value))}"' for key, value in attributes.items())
    return Markup(f"<{name}{''.join(pairs)}>{joined(contents)}</{name}>")


def quiet(*contents: str) -> Markup:
    return element("p", *contents, class_="quiet")


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> Markup:
    head = element("tr", *(element("th", heading) for heading in headings))
    return element("table", head, *(element("tr", *(element("td", cell) for cell in row)) for row in rows))


def finding_block(finding: Finding, *after: str, title: str = "", opened: bool = False) -> Markup:
    """It folds with no script, so the findings can be read in a mail program's preview too."""
    figure = "" if finding.utilisation is None else f" {as_shown(finding.utilisation):.2f}"
    result = f"{STATUS_MARKS[finding.status]} {kind_title(finding.status)}{figure}"
    contents = [
        element(
            "summary",
            element("span", title or finding.title),
            element("b", result, style=f"color:{STATUS_COLOURS[finding.status]}"),
        ),
        quiet(finding.clause),
        element("p", finding.message),
    ]
    if finding.combination:
        contents.append(quiet(f"Governing combination: {finding.combination}"))
    if finding.working:
        lines = (element("p", Markup(subscripted(line))) for line in finding.working)
        contents.append(element("div", *lines, class_="working"))
    if finding.advice:
        contents.append(element("p", element("b", "What to do: "), finding.advice))
    return element("details", *contents, *after, **({"open": ""} if opened else {}))


def thread(number: int, comment: Comment, *after: str) -> Markup:
    def entry(each: Reply, style: str) -> Markup:
        return element("div", quiet(byline(each)), element("p", each.text, class_="typed"), class_=style)

    return element(
        "div",
        element("h3", element("span", f"Comment {number}: {subject(comment)}"), element("b", comment.status.title())),
        entry(comment, "first"),
        *(entry(reply, "reply") for reply in comment.reply),
        *after,
        class_=f"thread {comment.status}",
    )
