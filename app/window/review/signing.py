"""Signs the design, and keeps in sight whether its signatures still hold."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLabel

from ....model.assembly import Assembly
from ....model.fingerprint import fingerprint
from ....model.scheme import Scheme
from ....model.signing import Standing, standings
from ..filing import finish_typing
from ..operations.structures import put
from ..table import Table
from ..widgets import restyle, tip
from ..workspace import Notice, Workspace
from .author import Author
from .dialogs import WITHDRAWN, SigningDialog


class Signing(QLabel):
    """The badge beside the verdict. It follows the design at once, without waiting for the check."""

    changes_wanted = Signal()

    def __init__(self, workspace: Workspace, author: Author) -> None:
        super().__init__()
        self.setObjectName("signature")
        self._workspace = workspace
        self._author = author
        self._lapsed: list[Standing] = []
        # The file keeps only a fingerprint, so a design can be compared with the signed one only if that was open here.
        self._signed: dict[str, tuple[Scheme, Assembly]] = {}
        workspace.document.replaced.connect(self._forget)
        workspace.document.changed.connect(self._follow)
        self.hide()

    def sign(self) -> None:
        finish_typing()
        if not (report := self._workspace.checker.report):
            return self._workspace.refuse("The design cannot be signed until its check is in.")
        dialog = SigningDialog(self.window(), report, self._author.name)
        answer = dialog.exec()
        role = dialog.role.currentData()
        dialog.deleteLater()
        if answer == WITHDRAWN:
            self._workspace.edit("Remove the signature", partial(_withdraw, role))
        elif answer:
            entry = {"role": role, **self._author.today(dialog.name.text()), "fingerprint": dialog.stamp.fingerprint}
            self._workspace.edit("Sign", lambda table: table.setdefault("signature", []).append(entry))

    def _forget(self) -> None:
        self._signed.clear()
        self._tell_of([])

    def _follow(self) -> None:
        scheme, assembly = self._workspace.document.scheme, self._workspace.document.assembly
        design = fingerprint(scheme, assembly) if scheme.signature else ""
        signed = [each for each in standings(scheme, design) if each.signature]
        lapsed = [each for each in signed if each.state == "lapsed"]
        if len(lapsed) < len(signed):
            self._signed[design] = (scheme, assembly)
        self.setText("! SIGNATURE LAPSED" if lapsed else f"Signed: {', '.join(each.role for each in signed)}")
        self.setToolTip(tip("\n".join(each.sentence for each in signed)))
        self.setVisible(bool(signed))
        restyle(self, "lapsed", bool(lapsed))
        if lapsed != self._lapsed:
            self._tell_of(lapsed)

    def _tell_of(self, lapsed: list[Standing]) -> None:
        self._lapsed = lapsed
        designs = (self._signed.get(each.signature.fingerprint) for each in lapsed if each.signature)
        known = next(filter(None, designs), None)
        choices = (("Show what changed", partial(self._compare, *known)),) if known else ()
        self._workspace.noticed.emit(Notice("signature", " ".join(each.sentence for each in lapsed), choices=choices))

    def _compare(self, scheme: Scheme, assembly: Assembly) -> None:
        self._workspace.comparison.start(scheme, assembly)
        self.changes_wanted.emit()


def _withdraw(role: str, table: Table) -> None:
    put(table, "signature", [each for each in table["signature"] if each.get("role", "checker") != role] or None)
