"""A checker's day, in a real window."""

import datetime
import re

import pytest
from kentledge.model import load
from kentledge.render.scene.marks import Label
from kentledge.solver.highest import highest
from PySide6.QtTest import QTest
from window_user import LEFT, pressing, typing

LEDGER = "Front/ledger/B/L1/1"
TODAY = datetime.date.today().isoformat()


def writing(text, name=None):
    def answer(dialog):
        if name:
            assert not dialog.accept_button.isEnabled()
            QTest.keyClicks(dialog.name, name)
        QTest.keyClicks(dialog.text, text)
        QTest.mouseClick(dialog.accept_button, LEFT)

    return answer


def command(user, title, *answers):
    action = user.window.menus.actions[title]
    assert action.isEnabled()
    user.answering(action.trigger, *answers)


def pixels_like(user, colour):
    """How many pixels of the scene are strongly "green" or "purple"."""
    red, green, blue = user.picture().transpose(2, 0, 1)
    return int((green > red + 60).sum() if colour == "green" else ((red > green + 25) & (blue > green + 40)).sum())


@pytest.fixture
def checker(reviewer, small):
    reviewer.open(small)
    assert reviewer.verdict == "PASS"
    return reviewer


def test_from_a_comment_to_a_lapsed_signature(checker, small):
    user, window, stages = checker, checker.window, set()
    user.checker.changed.connect(lambda: stages.add(user.checker.stage))

    user.click_row(window.findings.listing, lambda finding: finding.check == "headroom")
    user.answering(lambda: user.keys("Ctrl+M"), writing("Is <b>this</b> enough?", name="Q. Checker"))
    assert window.comments.isVisible()
    user.keys("F")
    user.click_at(user.in_sight(LEDGER))
    user.answering(lambda: user.press("New comment…"), writing("Where is its sleeve?"))
    assert "Where is its sleeve?" in window.checks.page.toPlainText()
    assert "Comment 2" in [getattr(mark, "text", "") for mark in user.viewport.stage.marks()]

    user.click_row(window.comments.listing, lambda place: place == 0)
    assert user.workspace.selection.finding.check == "headroom"
    user.answering(lambda: user.press("Reply…"), writing("It is class H1."))
    user.answering(lambda: user.press("Close…"), pressing("Close the comment"))
    thread = window.comments.page.toPlainText()
    assert "Is <b>this</b> enough?" in thread and "It is class H1." in thread
    assert window.comments.summary.text() == "1 of 2 comments is open."

    def sign(dialog):
        assert dialog.name.text() == "Q. Checker" and "still open" in dialog.caution.text()
        pressing("Sign")(dialog)

    assert not window.signing.isVisible()
    command(user, "Sign", sign)
    assert window.signing.isVisible() and window.signing.text() == "Signed: checker"
    user.enter("title", "Mill Lane", "project")
    assert window.signing.text() == "Signed: checker"
    assert stages == {"done"}, "Paperwork must not run the analysis again."
    user.keys("Ctrl+S")
    saved = load(small)
    first, second = saved.comment
    assert (first.check, first.structure, first.status) == ("headroom", "Front", "closed")
    assert [(each.by, each.date, each.text) for each in first.reply] == [
        ("Q. Checker", TODAY, "It is class H1."),
        ("Q. Checker", TODAY, "Closed."),
    ]
    assert (second.component, second.status) == (LEDGER, "open")
    assert [(each.role, each.by, each.date) for each in saved.signature] == [("checker", "Q. Checker", TODAY)]
    assert user.checker.report.scheme.signature == saved.signature

    user.enter("load_class", "2")
    assert window.signing.text() == "! SIGNATURE LAPSED"
    assert f"since Q. Checker signed as checker on {TODAY}" in user.notice("signature")
    user.press("Show what changed")
    assert window.changes.isVisible()
    assert window.changes.listing.table.rows[0].cells == ("Key", "Front: Load class", None, "3", "2")
    user.viewport.setFocus()
    user.keys("Ctrl+Z")
    assert window.signing.text() == "Signed: checker" and not user.notice("signature")

    user.keys("Ctrl+Shift+Z", "Ctrl+S")
    user.open(small)
    assert window.signing.text() == "! SIGNATURE LAPSED" and "has lapsed" in user.notice("signature")
    assert user.verdict == "PASS"
    command(user, "Sign", pressing("Remove the signature"))
    assert not window.signing.isVisible() and not user.notice("signature") and "signature" not in user.table


def test_a_design_that_fails_cannot_be_signed(reviewer, small):
    small.write_text(small.read_text() + "tie_capacity = 0.1\n")
    reviewer.open(small)
    assert not reviewer.window.menus.actions["Sign"].isEnabled()
    assert reviewer.verdict == "FAIL"

    def try_to_sign(dialog):
        QTest.keyClicks(dialog.name, "AB")
        assert not dialog.sign.isEnabled() and "fails cannot be signed" in dialog.caution.text()
        dialog.reject()

    command(reviewer, "Sign", try_to_sign)
    assert "signature" not in reviewer.table


def test_comments_follow_a_structure_that_is_renamed(drafter, small):
    comments = f'[[comment]]\nby = "AB"\ntext = "x"\ncomponent = "{LEDGER}"\n'
    comments += '[[comment]]\nby = "AB"\ntext = "x"\ncheck = "tie"\nstructure = "Front"\n'
    small.write_text(small.read_text() + comments)
    drafter.open(small)
    drafter.enter("name", "Street")
    first, second = drafter.document.scheme.comment
    assert (first.component, second.structure) == ("Street/ledger/B/L1/1", "Street")


def test_the_changes_since_a_revision_are_coloured(drafter, small):
    user, window = drafter, drafter.window
    earlier = small.with_name("earlier.scaffold")
    earlier.write_text(small.read_text())
    user.open(small)
    command(user, "Compare with an earlier revision", typing(earlier))
    assert window.changes.summary.text().startswith("The design is the same")
    assert (pixels_like(user, "green"), pixels_like(user, "purple")) == (0, 0)

    user.viewport.setFocus()
    user.keys("Ctrl+Up", "F")
    assert pixels_like(user, "green") > 300
    names = user.click_row(window.changes.listing, lambda names: any("/transom/" in name for name in names))
    assert user.workspace.selection.components == names
    user.viewport.setFocus()
    user.keys("Ctrl+Z", "Ctrl+Down")
    user.workspace.selection.set()
    assert pixels_like(user, "purple") > 300
    user.press("Stop comparing")
    assert user.workspace.display.options.mode == "utilisation"

    earlier.write_text("format = 1\nwall = 3\n")
    command(user, "Compare with an earlier revision", typing(earlier))
    assert "earlier.scaffold" in user.notice("refusal") and user.workspace.comparison.changes is None


def test_a_diagram_gives_its_value_where_the_checker_points(checker):
    user, report = checker, checker.checker.report
    governing = next(each for each in report.findings if each.check == "ledger-bending")
    assert f"highest {highest(report.findings).figure}" in user.window.status.summary.text()
    user.choose(user.window.review.diagram, "Axial force")
    user.workspace.display.set(combination=governing.combination)
    leg = "Front/standard/B2/1"
    user.point_at(user.in_sight(leg))
    value, name = [mark.text for mark in user.viewport.tool.marks() if isinstance(mark, Label)]
    assert name.startswith(leg) and re.fullmatch(r"(≈ )?−\d+\.\d\d kN compression", value)
