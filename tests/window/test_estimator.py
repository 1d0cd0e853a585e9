"""An estimator's day, with the mouse and the keyboard."""

from exported import page_texts
from kentledge.app.window.estimating.stock_table import KEYS
from kentledge.model.estimating.yard_file import read_yard, save_yard
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from pytest import approx
from window_user import pause, pressing, typing, wait_for

# By the firm's code: its name, how many it has, and the pence a week.
FIRM = {
    "T21": ("21ft tube", 500, 21),
    "T10": ("10ft tube", 500, 10),
    "T05": ("5ft tube", 500, 5),
    "B13": ("13ft board", 500, 30),
    "F1": ("Double", 900, 4),
    "F2": ("Swivel", 900, 5),
    "F3": ("Single", 900, 3),
    "F4": ("Toeboard clip", 900, 2),
    "P1": ("Baseplate", 90, 2),
    "P2": ("Sole board", 90, 3),
    "L4": ("4m pole ladder", 9, 150),
    "LH": ("Ladder hatch", 9, 200),
    "A1": ("Hilti eye", 1, 10),
    "G1": ("Gin wheel", 2, 100),
}


def test_a_rate_a_title_or_a_note_starts_no_analysis(reviewer, small, monkeypatch):
    started, start = [], reviewer.checker.worker.start
    monkeypatch.setattr(reviewer.checker.worker, "start", lambda *task: (started.append(task), start(*task)))
    reviewer.open(small)
    reviewer.enter("client", "Acme", "project")  # while the first check is under way
    assert reviewer.verdict == "PASS"
    assembly = reviewer.document.assembly

    reviewer.enter("margin", "20", "estimate")
    reviewer.enter("title", "Mill Lane", "project")
    reviewer.enter("notes", "No skips", "project", confirm="Tab")
    assert (len(started), reviewer.checker.stage) == (1, "done")
    assert reviewer.document.assembly is assembly
    # The documents are made from the report, so it must hold the new words.
    project = reviewer.checker.report.scheme.project
    assert (project.client, project.title, project.notes) == ("Acme", "Mill Lane", "No skips")
    reviewer.document.undo_stack.undo()
    assert (len(started), reviewer.checker.report.scheme.project.notes) == (1, "")

    reviewer.workspace.edit("Change the rule set", lambda table: table["project"].update(rules="en"))
    assert reviewer.checker.report is None
    assert reviewer.verdict and len(started) == 2


def rates(user):
    for key, text in (("hire_weeks", "4"), ("erection", "300"), ("dismantling", "150"), ("transport", "120")):
        user.enter(key, text, "estimate")


def type_in(dialog, code, key, text):
    place = dialog.stock.index([row.code for row in dialog.stock.rows].index(code), KEYS.index(key))
    dialog.table.edit(place)
    line = dialog.table.indexWidget(place)
    line.setText(text)
    QTest.keyClick(line, Qt.Key.Key_Return)
    pause()


def test_an_estimator_goes_from_the_firms_list_to_a_quote(reviewer, users, small, tmp_path):
    window, listed, out = reviewer.window, tmp_path / "our list.csv", tmp_path / "quote"
    rows = [f"{code},{name},{held},{pence},0\n" for code, (name, held, pence) in FIRM.items()]
    listed.write_text("Stock code,Description,In stock,Weekly hire (p),Discount\n" + "".join(rows)[:-2] + "5\n")
    reviewer.open(small)
    assert not window.status.price.isVisible()

    def settle(dialog):
        pressing("Read a list…")(dialog)
        assert "12 of 14 rows matched. 2 not matched" in dialog.summary.text()
        assert "ignored: 'Discount'" in dialog.notes.text()
        assert [row.name for row in dialog.stock.rows[:2]] == ["Hilti eye", "Gin wheel"]
        dialog.items.setCurrentIndex(dialog.items.findText("Steel pole ladder"))
        pressing("Match")(dialog)
        assert "It needs a length" in dialog.reason.text()
        dialog.items.setCurrentIndex(dialog.items.findText("Wall anchor with ring bolt"))
        pressing("Match")(dialog)
        pressing("Leave out")(dialog)
        assert dialog.summary.text() == "13 of 14 rows matched."
        type_in(dialog, "F1", "hire", "cheap")
        assert "'cheap' is not a price" in dialog.reason.text()
        type_in(dialog, "F1", "hire", "4.00 per 100")
        pressing("Keep the yard")(dialog)

    reviewer.tab(window.gear)
    reviewer.answering(lambda: reviewer.press("Yard…"), settle, typing(listed), pressing("Ignore that column"))
    assert reviewer.table["stock_lengths"]["steel-4.0"] == [1.524, 3.048, 6.4008]
    shown = {row.cells[1]: row.cells for row in window.gear.listing.table.rows}
    assert shown.keys() <= FIRM.keys() and shown["T21"][0] == "21ft tube"
    anchors = len(reviewer.document.assembly.structures[0].of_kind("anchor"))
    assert {code: cells[6] for code, cells in shown.items() if cells[6]} == {"A1": anchors - 1}
    assert "4 not priced" in window.status.price.text()

    assert reviewer.verdict == "PASS"
    rates(reviewer)
    assert reviewer.checker.stage == "done"
    weekly = sum(cells[2] * FIRM[code][2] / 100 for code, cells in shown.items())
    total = 4 * weekly + round(reviewer.document.assembly.mass) / 1000 * (300 + 150) + 2 * 120
    assert window.status.price.text() == f"{total:,.2f}"
    reviewer.click(window.status.price)
    charges = {row.cells[0]: row.cells[3] for row in window.price.charges.table.rows}
    assert (charges["Hire for the included period"], charges["Total before tax"]) == approx((4 * weekly, total))

    reviewer.answering(lambda: reviewer.press("Quote…"), typing(out))
    wait_for(lambda: reviewer.notice("export"))
    assert f"short of {anchors - 1} × Hilti eye" in reviewer.notice("export")
    text = " ".join(page_texts(out / "quote.pdf"))
    assert f"Total {total:,.2f}" in text and "T21 21ft tube" in text and "INCOMPLETE" not in text

    # The next job, in another window, starts from the same yard.
    later = users(checking=False)
    later.press("Straight façade")
    assert {part.stock_length for part in later.document.assembly.structures[0].of_kind("ledger")} <= {
        1.524,
        3.048,
        6.4008,
    }
    assert later.window.status.price.isVisible()


def test_a_saved_job_keeps_its_layout_until_it_is_given_the_yards_lengths(drafter, small):
    path = drafter.workspace.pricing.path
    save_yard(read_yard("metric"), path)
    drafter.workspace.pricing.reload()
    drafter.open(small)
    drafter.tab(drafter.window.gear)
    assert "stock_lengths" not in drafter.table and "short of" in drafter.window.gear.stock.text()
    drafter.answering(lambda: drafter.press("Yard…"), pressing("Keep the yard"))
    assert "stock_lengths" not in drafter.table
    drafter.press("Use the yard's lengths")
    assert not drafter.window.gear.stock.text() and not drafter.window.gear.lengths.isVisible()
    drafter.keys("Ctrl+Z")
    assert "stock_lengths" not in drafter.table

    # A colleague spoils the shared file.
    path.write_text("format = 1\nstock = 3\n")
    wait_for(lambda: "The yard cannot be used" in drafter.notice("yard"))
