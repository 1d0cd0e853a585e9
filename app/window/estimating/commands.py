"""What the Estimate menu does."""

from typing import TYPE_CHECKING

from ....model import InputError, build
from ....model.estimating.yard import record_lengths
from ....model.scheme import Scheme, parse
from ..table import Table
from ..workspace import Notice, Workspace
from .yard_dialog import YardDialog

if TYPE_CHECKING:
    from ..main import MainWindow


def edit_yard(window: "MainWindow") -> None:
    workspace = window.workspace
    workspace.pricing.reload()
    dialog = YardDialog(window, workspace, window.filing.folder)
    if dialog.exec() and dialog.lay_out.isChecked() and window.editing_shown:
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
