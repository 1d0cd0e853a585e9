"""The working of the chosen finding, or every check of the selected component."""

from collections import Counter
from html import escape

from PySide6.QtWidgets import QTextBrowser

from ....model.assembly import Component
from ....model.comments import is_about
from ....model.estimating.gear import gear_list
from ....model.estimating.picking import NO_YARD, picking_list
from ....model.findings import Finding, as_shown, worst_first
from ....render.summaries import kind_title, passes_last, subscripted
from ..review.threads import thread_html
from ..widgets import Pane, column
from ..wording import advice_for
from ..workspace import Workspace
from .results import WHY_EMPTY, status_text


class ChecksPane(Pane):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.page = QTextBrowser(openLinks=False)
        self.page.document().setDocumentMargin(12)
        self.setLayout(column(self.page))
        for signal in (workspace.selection.changed, workspace.checker.changed, workspace.theme_changed):
            signal.connect(self.invalidate)

    def refresh(self) -> None:
        theme, selection, checker = self._workspace.theme, self._workspace.selection, self._workspace.checker
        self.page.document().setDefaultStyleSheet(
            f"p, h3 {{margin: 0 0 4px 0}} .quiet {{color: {theme.quiet}}} td.working {{background: {theme.window}}}"
            f"hr {{background-color: {theme.line}}}"
        )
        parts = [self._workspace.document.assembly.by_id[name] for name in selection.components]
        if selection.finding in checker.findings and selection.finding:
            count = f"<p class=quiet>{len(parts)} components are selected. Click one for its own figures.</p>"
            html = self._finding(selection.finding) + (count if len(parts) > 1 else "")
        elif len(parts) == 1:
            html = self._component(parts[0])
        elif parts:
            html = self._several(parts)
        else:
            html = (
                "<p class=quiet>Click a component, or a finding in the list, to see its checks and their working.</p>"
            )
        self.page.setHtml(self._comments() + html)

    def _comments(self) -> str:
        """Those on the chosen finding, or else on the one selected part."""
        finding, selected = self._workspace.selection.finding, self._workspace.selection.components
        return "".join(
            f"{thread_html(number, comment, self._workspace.theme)}<hr>"
            for number, comment in enumerate(self._workspace.document.scheme.comment, 1)
            if (is_about(comment, finding) if finding else selected == (comment.component,))
        )

    def _component(self, part: Component) -> str:
        checker = self._workspace.checker
        picks = picking_list(gear_list([part]), self._workspace.pricing.yard or NO_YARD)
        name = picks[0].name if picks else part.item.name
        html = (
            f"<h3>{kind_title(part.kind)}</h3><p>{escape(part.id)}</p>"
            f"<p class=quiet>{escape(name)} · {part.mass:.1f} kg</p>"
        )
        if not checker.report:
            return f"{html}<hr><p class=quiet>{WHY_EMPTY[checker.stage]}</p>"
        findings = sorted(worst_first(checker.report.findings_for(part.id)), key=passes_last)
        blocks = [self._finding(finding) for finding in findings] or [
            "<p class=quiet>No check names this component.</p>"
        ]
        return "<hr>".join([html, *blocks])

    def _several(self, parts: list[Component]) -> str:
        kinds = Counter(part.kind for part in parts).most_common()
        html = f"<h3>{len(parts):,} components</h3><p class=quiet>{sum(part.mass for part in parts):,.1f} kg</p>"
        html += "".join(f"<p>{count:,} × {kind.replace('-', ' ')}</p>" for kind, count in kinds)
        report = self._workspace.checker.report
        if report:
            worst = max(
                parts,
                key=lambda p: (
                    report.status[p.id] == "fail",
                    report.status[p.id] == "not-checked",
                    report.utilisation.get(p.id, 0.0),
                ),
            )
            html += f"<hr><p class=quiet>The worst of them:</p>{self._component(worst)}"
        return html

    def _finding(self, finding: Finding) -> str:
        colour = self._workspace.theme.status_colour(finding.status)
        use = "" if finding.utilisation is None else f" {as_shown(finding.utilisation):.2f}"
        html = (
            f"<table width=100%><tr><td><b>{escape(finding.title)}</b></td><td align=right>"
            f"<nobr><b style='color: {colour}'>{status_text(finding.status)}{use}</b></nobr></td></tr></table>"
            f"<p class=quiet>{escape(finding.clause)}</p><p>{escape(finding.message)}</p>"
        )
        if finding.combination:
            html += f"<p class=quiet>Governing combination: {escape(finding.combination)}</p>"
        if finding.working:
            lines = "".join(f"<p>{subscripted(line)}</p>" for line in finding.working)
            html += f"<table width=100% cellpadding=6><tr><td class=working>{lines}</td></tr></table>"
        if finding.advice:
            advice = advice_for(finding.structure, finding.advice, self._workspace.document.table)
            html += f"<p style='margin-top: 5px'><b>What to do:</b> {escape(advice)}</p>"
        return html
