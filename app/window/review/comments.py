"""The comments, and the replies to the chosen one. Choosing one shows what it is about."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QPushButton, QTextBrowser

from ....model.comments import finding_of, subject, tally, what_has_gone
from ....model.scheme.review import Comment
from ..table import Table
from ..widgets import ElidedLabel, Listing, Pane, Row, column, row
from ..workspace import Workspace
from .author import Author
from .dialogs import WritingDialog
from .threads import thread_html

MOST_SUBJECTS = 30  # of the selected parts that a new comment may be about
INVITATION = "Select a part or a finding, then press New comment."


class CommentsPane(Pane):
    wanted = Signal()

    def __init__(self, workspace: Workspace, author: Author) -> None:
        super().__init__()
        self._workspace = workspace
        self._author = author
        self._chosen: int | None = None  # its place in the scheme's list
        self.listing = Listing(("Status", ""), ("No.", "d"), ("About", ""), ("By", ""), ("Comment", ""))
        self.listing.setSelectionMode(Listing.SelectionMode.SingleSelection)
        self.page = QTextBrowser(openLinks=False)
        self.page.document().setDocumentMargin(10)
        new, self.reply, self.settle = QPushButton("New comment…"), QPushButton("Reply…"), QPushButton("Close…")
        self.summary = ElidedLabel()
        bar = row(new, self.reply, self.settle, self.summary, margin=6)
        bar.setStretch(3, 1)
        layout = row(column(bar, self.listing, spacing=0), self.page, spacing=1)
        layout.setStretch(0, 3)
        layout.setStretch(1, 2)
        self.setLayout(layout)
        new.clicked.connect(self.add)
        self.reply.clicked.connect(lambda: self._answer("Reply"))
        self.settle.clicked.connect(self._settle)
        self.listing.chosen.connect(self._choose)
        workspace.document.replaced.connect(self._forget)
        for signal in (workspace.document.changed, workspace.checker.changed, workspace.theme_changed):
            signal.connect(self.invalidate)

    @property
    def _comments(self) -> tuple[Comment, ...]:
        return self._workspace.document.scheme.comment

    def _subjects(self) -> dict[str, Table]:
        """What is selected comes first."""
        selection = self._workspace.selection
        report = self._workspace.checker.report
        subjects: list[Table] = []
        if finding := selection.finding:
            subjects.append({"check": finding.check} | ({"structure": finding.structure} if finding.structure else {}))
        subjects += [{"component": name} for name in selection.components[:MOST_SUBJECTS]]
        if report and len(selection.components) == 1:
            (name,) = selection.components
            subjects += [{"check": each.check, "component": name} for each in report.findings_for(name)]
        subjects += [*({"structure": name} for name in selection.structures), {}]
        return {subject(Comment.model_construct(**keys)): keys for keys in subjects}

    def _written(self, verb: str, subjects: dict[str, Table], usual: str = "") -> Table | None:
        dialog = WritingDialog(self, verb, self._author.name, subjects, usual)
        accepted = dialog.exec()
        dialog.deleteLater()
        return dialog.subject | self._author.today(dialog.name.text()) | {"text": dialog.words} if accepted else None

    def add(self) -> None:
        entry = self._written("Add the comment", self._subjects())
        if entry and self._workspace.edit("Add a comment", lambda table: table.setdefault("comment", []).append(entry)):
            self._chosen = len(self._comments) - 1
            self.wanted.emit()
            self.invalidate()

    def _settle(self) -> None:
        """As a reply, so that the file says who closed it and when."""
        if self._chosen is not None and self._comments[self._chosen].status == "open":
            self._answer("Close the comment", "Closed.", status="closed")
        else:
            self._answer("Open it again", "Opened again.", status="open")

    def _answer(self, verb: str, usual: str = "", **keys: str) -> None:
        place = self._chosen
        if place is None or not (entry := self._written(verb, {subject(self._comments[place]): {}}, usual)):
            return

        def change(table: Table) -> None:
            table["comment"][place].update(keys)
            table["comment"][place].setdefault("reply", []).append(entry)

        self._workspace.edit(verb, change)

    def _forget(self) -> None:
        self._chosen = None

    def refresh(self) -> None:
        theme = self._workspace.theme
        comments = self._comments
        if self._chosen is not None and self._chosen >= len(comments):
            self._chosen = None
        rows = [
            Row(
                (each.status.capitalize(), place + 1, subject(each), each.by, " ".join(each.text.split())),
                place,
                theme.warning if each.status == "open" else theme.quiet,
            )
            for place, each in enumerate(comments)
        ]
        with QSignalBlocker(self.listing):
            self.listing.show_rows(rows, INVITATION)
            for line, each in enumerate(self.listing.table.rows):
                if each.subject == self._chosen:
                    self.listing.setCurrentIndex(self.listing.table.index(line, 0))
        self.summary.setText(tally(comments) if comments else "")
        self._show_thread()

    def _show_thread(self) -> None:
        workspace, place = self._workspace, self._chosen
        self.reply.setEnabled(place is not None)
        self.settle.setEnabled(place is not None)
        self.page.setVisible(place is not None)
        if place is not None:
            comment = self._comments[place]
            report = workspace.checker.report
            gone = what_has_gone(comment, workspace.document.assembly, report.findings if report else None)
            self.settle.setText("Close…" if comment.status == "open" else "Open again…")
            self.page.setHtml(thread_html(place + 1, comment, workspace.theme, gone))
            self.page.verticalScrollBar().setValue(self.page.verticalScrollBar().maximum())

    def _choose(self, places: list[int]) -> None:
        if not places:
            return
        self._chosen, selection = places[0], self._workspace.selection
        comment = self._comments[places[0]]
        self._show_thread()
        if comment.component:
            selection.set([comment.component], spotlit=True)
        elif finding := finding_of(comment, self._workspace.checker.findings):
            selection.set(finding.components, finding=finding, spotlit=True)
        else:
            selection.set()
        if selection.components:
            selection.revealed.emit()
