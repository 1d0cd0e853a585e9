"""All that the panes and tools share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from PySide6.QtCore import QObject, Signal

from ...model import InputError
from .checker import Checker
from .display import Display
from .document import Document
from .estimating.pricing import Pricing
from .review.comparison import Comparison
from .selection import Selection
from .table import Table
from .theme import LIGHT, Theme, apply_theme


@dataclass(frozen=True)
class Notice:
    """A message across the top of the window. It replaces an earlier one on its topic; one with no text removes it."""

    topic: str
    text: str = ""
    tone: Literal["note", "problem"] = "problem"
    choices: tuple[tuple[str, Callable[[], object]], ...] = ()


class Workspace(QObject):
    noticed = Signal(Notice)
    hinted = Signal(str)
    theme_changed = Signal()
    studies_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.theme = LIGHT
        self.studies: tuple[object, ...] = ()  # of the scheme as it is now, to go out with its documents
        # Each hears of a change in this order, so nothing out of date is left by the time that a pane looks.
        self.document = Document(self)
        self.selection = Selection(self.document)
        self.pricing = Pricing(self.document)
        self.checker = Checker(self.document)
        self.display = Display(self)
        self.comparison = Comparison(self.document, self.display)
        self.document.replaced.connect(self._show_everything)
        self.document.changed.connect(self._after_change)
        self.checker.changed.connect(self._after_check)
        self.pricing.yard_changed.connect(self._after_yard)

    def edit(self, label: str, change: Callable[[Table], object], *, by_hand: bool = False) -> bool:
        """Change the scheme, or say why that cannot be done."""
        try:
            self.document.edit(label, change, by_hand=by_hand)
        except InputError as error:
            self.refuse(f"{label}: not done. {error}")
            return False
        return True

    def refuse(self, text: str) -> None:
        self.noticed.emit(Notice("refusal", text))

    def issue_studies(self, studies: tuple[object, ...]) -> None:
        if studies != self.studies:
            self.studies = studies
            self.studies_changed.emit()

    def set_theme(self, theme: Theme) -> None:
        self.theme = theme
        apply_theme(theme)
        self.theme_changed.emit()

    def _show_everything(self) -> None:
        self.display.set(isolation=None, diagram=None, hidden=frozenset(), threshold=0.0)

    def _after_change(self) -> None:
        self.selection.changed.emit()
        self.noticed.emit(Notice("refusal"))
        isolation = self.display.options.isolation
        if isolation and not isolation.flags(self.document.parts).any():
            self.display.set(isolation=None)

    def _after_yard(self) -> None:
        text = self.pricing.error and f"The yard cannot be used, so there are no prices. {self.pricing.error}"
        self.noticed.emit(Notice("yard", text))

    def _after_check(self) -> None:
        text = f"The check could not be made: {self.checker.error.rstrip('.')}. The scheme is unharmed."
        again = (("Check again", self.checker.restart),)
        self.noticed.emit(Notice("check", text if self.checker.stage == "failed" else "", choices=again))
