"""What each comment is about, in the scaffold as it now stands."""

from collections.abc import Iterable, Sequence

from .assembly import Assembly
from .findings import Finding
from .scheme.review import Comment, Reply


def is_about(comment: Comment, finding: Finding) -> bool:
    """A finding goes by its check and its structure, which outlast a change in its figures."""
    if comment.component:
        return comment.check == finding.check and comment.component in finding.components
    return comment.check == finding.check and comment.structure in ("", finding.structure)


def finding_of(comment: Comment, findings: Iterable[Finding]) -> Finding | None:
    """The first that it is about, which in a report is the worst."""
    return next((finding for finding in findings if is_about(comment, finding)), None)


def subject(comment: Comment) -> str:
    check = comment.check.replace("-", " ").capitalize()
    return ", ".join(filter(None, (check, comment.component or comment.structure))) or "The whole scheme"


def what_has_gone(comment: Comment, assembly: Assembly, findings: Sequence[Finding] | None) -> str:
    """A sentence if its subject is no longer there. `findings` is None until the check is in."""
    if comment.component:
        return "" if comment.component in assembly.by_id else "That part is no longer in the scaffold."
    if comment.structure and all(comment.structure != structure.name for structure in assembly.structures):
        return "That structure is no longer in the scheme."
    if comment.check and findings is not None and not finding_of(comment, findings):
        return "That finding no longer arises."
    return ""


def byline(entry: Reply) -> str:
    return ", ".join(filter(None, (entry.by, entry.date)))


def tally(comments: Sequence[Comment]) -> str:
    """Such as '1 of 3 comments is open.'"""
    count = sum(comment.status == "open" for comment in comments)
    if not comments:
        return "There are no comments."
    if len(comments) == 1:
        return f"The one comment is {comments[0].status}."
    if not count:
        return f"All {len(comments)} comments are closed."
    return f"{count} of {len(comments)} comments {'is' if count == 1 else 'are'} open."
