"""What the panes that show results have in common."""

from ....model.findings import Status
from ....render.palette import STATUS_MARKS

WHY_EMPTY = {
    "empty": "Draw a scaffold to have it checked.",
    "checking": "Checking…",
    "cancelled": "The check was cancelled. Press F5 to check again.",
    "failed": "The check could not be made.",
    "done": "",
}


def status_text(status: Status) -> str:
    return f"{STATUS_MARKS[status]} {status.replace('-', ' ').capitalize()}"
