"""A comment with its replies, as Qt's rich text."""

from html import escape

from ....model.comments import byline, subject
from ....model.scheme.review import Comment, Reply
from ..theme import Theme


def thread_html(number: int, comment: Comment, theme: Theme, remark: str = "") -> str:
    def entry(each: Reply, indent: int) -> str:
        text = escape(each.text).replace("\n", "<br>")
        by = f"<span style='color: {theme.quiet}'>{escape(byline(each))}:</span>"
        return f"<p style='margin: 0 0 4px {indent}px'>{by} {text}</p>"

    colour = theme.warning if comment.status == "open" else theme.quiet
    html = (
        f"<p style='margin: 0 0 4px 0'><b>Comment {number}: {escape(subject(comment))}</b> "
        f"<b style='color: {colour}'>{comment.status.capitalize()}</b> <i>{escape(remark)}</i></p>"
    )
    return html + entry(comment, 0) + "".join(entry(reply, 16) for reply in comment.reply)
