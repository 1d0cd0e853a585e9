"""What the Estimate menu does."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from ....model import InputError, build
from ....model.estimating.yard import record_lengths
from ....model.scheme import Scheme, parse
from ..table import Table
from ..workspace import Notice, Workspace
from .yard_dialog import YardDialog


def edit_yard(parent: QWidget, workspace: Workspace, folder: Path, *, scheme_shown: bool) -> None:
    workspace.pricing.reload()
    dialog = YardDialog(parent, workspace, folder)
    if dialog.exec() and dialog.lay_out.isChecked() and scheme_shown:
        use_yard_lengths(workspace)
    dialog.deleteLater()


def use_yard_lengths(workspace: Workspace) -> None:
    if yard := workspace.pricing.yard:
        scheme = workspace.document.scheme
        workspace.edit("Use the yard's lengths", lambda table: record_lengths(table, yard, scheme))


def use_every_length(workspace: Workspace) -> None:
    workspace.edit("Use every length", lambda table: table.pop("stock_lengths", None))


def new_scheme(workspace: Workspace, table: Table) -> tuple[Scheme, Notice]:
    """With the yard's lengths, if they can build it. The notice says if they cannot."""
    plain = parse(table)
    if yard := workspace.pricing.yard:
        record_lengths(table, yard, plain)
        try:
            build(stocked := parse(table))
        except InputError as error:
            return plain, Notice("refusal", f"This job does not use the yard's lengths. {error}")
        return stocked, Notice("refusal")
    return plain, Notice("refusal")
