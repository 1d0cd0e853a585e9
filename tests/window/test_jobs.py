"""Whole jobs, done with the mouse and the keyboard."""

import csv

import pypdfium2
import pytest
from kentledge.model import load
from window_user import typing, wait_for


def test_open_change_see_red_and_export(reviewer, small, tmp_path):
    reviewer.open(small)
    assert reviewer.verdict == "PASS"
    assert reviewer.window.windowTitle() == "small.scaffold – Kentledge"
    assert reviewer.pixels_of("red") == 0 < reviewer.pixels_of("blue")

    reviewer.enter("guardrails", "0,5; 900 mm")
    assert reviewer.table["facade"][0]["guardrails"] == [0.5, 0.9]
    assert reviewer.window.windowTitle() == "small.scaffold * – Kentledge"
    assert reviewer.verdict == "FAIL"
    assert reviewer.pixels_of("red") > 300

    finding = reviewer.click_row(reviewer.window.findings.listing, lambda finding: finding.status == "fail")
    assert "5.5.2" in finding.clause
    assert reviewer.workspace.selection.components == finding.components

    out = tmp_path / "issue"
    reviewer.answering(lambda: reviewer.press("Export…"), typing(out))
    wait_for(lambda: reviewer.notice("export"))
    assert "marked as failing" in reviewer.notice("export")
    assert {"drawings.pdf", "calculations.pdf", "gear.csv"} <= {path.name for path in out.iterdir()}
    assert "FAIL" in pypdfium2.PdfDocument(out / "calculations.pdf")[0].get_textpage().get_text_range().upper()


def test_a_designer_scaffolds_an_l_shaped_building(user, tmp_path):
    user.press("Draw a building")
    # Clockwise, and a little off the grid, as a hand would click.
    for corner in [(2.1, 1.9), (2.1, 8.1), (5.0, 7.9), (5.1, 5.1)]:
        user.click_at(corner)
    user.point_at((12, 5.1))
    user.type("3000 mm")
    user.keys("Return")
    user.click_at((8.1, 2.1))
    user.click_at((2.1, 2.1))
    assert user.table["facade"][0]["wall"] == [[2, 2], [8, 2], [8, 5], [5, 5], [5, 8], [2, 8], [2, 2]]
    user.press("Remove a lift")
    user.press("Enter the wind")
    user.type("0,5")
    user.keys("Return")
    user.enter("tie_capacity", "4,5")
    assert user.verdict == "PASS"
    sound = user.document.scheme

    # One tie goes by hand, and then all the others at once.
    user.click_at((3, 3))
    user.keys("1")
    ties = [tie.id for tie in user.document.assembly.structures[0].of_kind("tie")]
    user.workspace.display.set(hidden=frozenset({"board", "toeboard"}))
    for count in (1, 2):
        user.click_at(next(filter(None, map(user.in_sight, ties))))
        if count == 2:
            user.window.menus.actions["Select all of this kind"].trigger()
        user.keys("Del")
        ties = [tie for tie in ties if tie in user.document.assembly.by_id]
    assert not ties
    assert user.verdict == "FAIL"
    assert user.pixels_of("red") > 50

    user.keys("Ctrl+Z", "Ctrl+Z")
    assert user.document.scheme == sound
    assert user.verdict == "PASS"
    assert user.pixels_of("red") == 0

    user.answering(lambda: user.keys("Ctrl+S"), typing(tmp_path / "L house"))
    assert user.window.windowTitle() == "L house.scaffold – Kentledge"
    user.keys("Ctrl+N")
    assert not user.document.assembly.structures
    user.keys("Ctrl+Shift+N")
    recent = user.window.start.recent
    user.click(recent.viewport(), recent.visualItemRect(recent.item(0)).center())
    assert user.document.scheme == sound == load(tmp_path / "L house.scaffold")


def test_an_estimator_changes_the_height_and_exports_the_list(drafter, small, tmp_path):
    def listed(code):
        return sum(row.cells[2] for row in gear.listing.table.rows if row.subject.item.code == code)

    gear = drafter.window.gear
    drafter.open(small)
    drafter.tab(gear)
    assert listed("anchor") == 3  # at frames 1, 3 and 4 of lift 2
    drafter.enter("lifts", "3 x 2000 mm")
    assert listed("anchor") == 6  # and of the new top lift
    assert f"{drafter.document.assembly.mass:,.0f} kg" in gear.total.text()

    drafter.click_row(gear.listing, lambda line: line.item.code == "anchor")
    assert [name.split("/")[1] for name in drafter.workspace.selection.components] == ["anchor"] * 6

    def with_a_quote(dialog):
        dialog.prices.setText(str(tmp_path / "no such file"))
        assert not dialog.export.isEnabled()
        dialog.prices.setText(f'"{prices}"')
        typing(out)(dialog)

    out, prices = tmp_path / "list", tmp_path / "prices.csv"
    prices.write_text("code,sale\nanchor,4.20\n", encoding="utf-8")
    drafter.answering(lambda: drafter.press("Export the list…"), with_a_quote)
    wait_for(lambda: drafter.notice("export"))
    assert "no price" in drafter.notice("export")
    written = {path.name for path in out.glob("[!.]*")}
    assert written == {"gear.csv", "gear.xlsx", "quote.csv", "quote.xlsx", "quote.pdf"}
    rows = list(csv.reader((out / "gear.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert "6" in next(row for row in rows if "anchor" in row)


def test_a_checker_goes_from_a_red_member_to_its_working(user, small):
    small.write_text(small.read_text(encoding="utf-8") + "max_bay = 3.0\nload_class = 5\n", encoding="utf-8")
    window = user.window
    user.open(small)
    assert user.verdict == "FAIL"
    report = user.checker.report
    red = [name for name, used in report.utilisation.items() if used > 1 and "/ledger/" in name]
    name = next(name for name in red if user.in_sight(name))
    user.click_at(user.in_sight(name))
    finding = max(report.findings_for(name), key=lambda finding: finding.utilisation or 0)
    page = window.checks.page.toPlainText()
    assert window.checks.isVisible()
    for expected in (name, finding.clause, finding.combination, f"Fail {finding.utilisation:.2f}"):
        assert expected in page
    assert all(line.replace("_", "") in page for line in finding.working)

    user.keys("Esc")
    everything = user.pixels_of("blue")
    window.review.threshold.setFocus()
    user.keys("End")
    assert user.pixels_of("blue") == 0 < everything
    assert user.pixels_of("red") > 0
    user.keys("Home")

    pictures = set()
    for title in ("Loads", "Deflected shape", "Buckling mode", "Axial force", "Shear force", "Bending moment"):
        user.choose(window.review.diagram, title)
        pictures.add(user.picture().tobytes())
        assert user.viewport.stage.legend[0] == title
    user.choose(window.review.diagram, "No diagram")
    for mode in ("status", "kind", "force"):
        user.choose(window.review.mode, f"Colour by {mode}")
        pictures.add(user.picture().tobytes())
    assert len(pictures) == 9

    user.tab(window.supports)
    listing = window.supports.listing
    header = listing.header()
    for _ in range(2):
        at = header.rect().center()
        at.setX(header.sectionViewportPosition(2) + 20)
        user.click(header.viewport(), at)
    assert listing.table.rows[0].cells[2] == pytest.approx(report.structures[0].max_leg_load)
    user.press("Show on the model")
    texts = [getattr(mark, "text", "") for mark in user.viewport.stage.marks()]
    assert f"↓{report.structures[0].max_leg_load:.1f}" in texts

    user.tab(window.drawings)
    wait_for(lambda: not window.drawings.worker.busy)
    assert window.drawings.titles.count() > 1
    assert window.drawings.paper.scene().items()
    assert window.drawings.paper.height() > 0.7 * window.height()
    user.keys("1")
    assert user.viewport.isVisible() and user.viewport.height() > 0.5 * window.height()
