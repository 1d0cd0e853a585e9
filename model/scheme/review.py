"""The checker's part of the file: comments with their replies, and signatures. None of it affects the design."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator

from ..keys import LONGEST_NAME, LowerCase, Table, key
from .project import Label

Role = Literal["designer", "checker", "approver"]


def _not_blank(text: str) -> str:
    if not text.strip():
        raise ValueError("is blank; give some text")
    return text


def _in_quotes(value: Any) -> Any:
    if not isinstance(value, str):
        raise ValueError("must be text; put it in quotation marks")
    return value


Words = Annotated[str, AfterValidator(_not_blank)]


class Reply(Table):
    by: Words = key(..., "By", "The name or initials of whoever wrote it.", max_length=LONGEST_NAME)
    date: Label = key("", "Date", "When it was written.")
    text: Words = key(..., "Text", "What it says.")


class Comment(Reply):
    component: str = key("", "Component", "The id of the part that it is about.")
    check: Annotated[str, LowerCase] = key(
        "", "Check", "The name of the check whose finding it is about, such as headroom."
    )
    structure: str = key("", "Structure", "The name of that finding's structure.")
    status: Annotated[Literal["open", "closed"], LowerCase] = key("open", "Status", "Closed once it is settled.")
    reply: tuple[Reply, ...] = key((), "Replies", "The oldest first.")


class Signature(Table):
    role: Annotated[Role, LowerCase] = key("checker", "Role", "What the person signs as.")
    by: Words = key(..., "By", "The name of whoever signed.", max_length=LONGEST_NAME)
    date: Label = key(..., "Date", "When it was signed.")
    # A fingerprint such as 1234e5678901 is a number to TOML unless it is quoted.
    fingerprint: Annotated[Words, LowerCase, BeforeValidator(_in_quotes)] = key(
        ..., "Fingerprint", "Of the design that was signed. The signature holds for no other."
    )
