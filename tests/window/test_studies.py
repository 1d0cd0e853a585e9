"""Repair and the tie study, as a designer uses them."""

import pypdfium2
from kentledge.model import save
from PySide6.QtCore import Qt
from studied_schemes import scheme
from window_user import pause, wait_for


def opened(user, path, given):
    save(given, path)
    user.window.filing.open(path)
    return user.window.studies


def finished(pane):
    wait_for(lambda: not pane.worker.busy)
    pause()
    return pane.study


def test_a_repair_is_previewed_and_applied_as_one_step_within_the_locks(drafter, tmp_path):
    given = scheme(guardrails=[1.0], lifts=[2.0], wind=0)
    pane, stage, document = opened(drafter, tmp_path / "a.scaffold", given), drafter.viewport.stage, drafter.document
    drafter.keys("Ctrl+R")
    drafter.click(drafter.window.status.cancel)
    assert finished(pane) is None

    def lock_the_brick_guards(dialog):
        dialog.entries.findItems("Brick guards", Qt.MatchFlag.MatchExactly)[0].setCheckState(Qt.CheckState.Checked)
        dialog.accept()

    drafter.answering(lambda: drafter.press("Locks…"), lock_the_brick_guards)
    drafter.keys("Ctrl+R")
    (offer,), locked = finished(pane).offers, document.scheme
    rails = [sum(parts.kinds == "guardrail") for parts in (document.parts, stage.overlay.parts)]
    assert rails[1] == 2 * rails[0] and document.undo_stack.count() == 1 and "0.5 and 1.0" in offer.changes[0]

    drafter.press("Apply")
    assert document.scheme.facade[0].guardrails == (0.5, 1.0) and document.undo_stack.count() == 2
    assert stage.overlay is None and "has been applied" in pane.headline.text()
    drafter.keys("Ctrl+Z")
    assert document.scheme == locked


def test_critical_ties_are_coloured_and_issued_until_the_scheme_changes(drafter, tmp_path):
    pane = opened(drafter, tmp_path / "a.scaffold", scheme(solidity=None))
    stage, workspace = drafter.viewport.stage, drafter.workspace
    drafter.window.menus.actions["Tie removal"].trigger()
    study = finished(pane)
    assert (
        set(stage.overlay.parts.named(stage.overlay.colouring.failing)) >= {tie.tie for tie in study.critical} != set()
    )
    assert drafter.pixels_of("red") > 20

    pane.issue.setChecked(True)

    def export_here(dialog):
        dialog.folder.setText(str(tmp_path / "out"))
        dialog.accept()

    drafter.answering(lambda: drafter.keys("Ctrl+E"), export_here)
    wait_for(lambda: not drafter.window.exporting.worker.busy)
    pages = pypdfium2.PdfDocument(tmp_path / "out" / "calculations.pdf")
    assert any("ties are critical" in page.get_textpage().get_text_range() for page in pages)

    workspace.edit("Wind", lambda table: table["wind"].update(pressure=0.6))
    assert (pane.study, stage.overlay, workspace.studies) == (None, None, ())
