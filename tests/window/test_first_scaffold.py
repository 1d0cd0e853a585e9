"""docs/first-scaffold.md, step by step."""

import re
from pathlib import Path

import numpy as np
from window_user import pressing, typing, wait_for

PAGE = Path(__file__).resolve().parents[2] / "docs" / "first-scaffold.md"
WAYS = {"right": (1, 0), "up": (0, 1), "left": (-1, 0)}


def test_the_first_scaffold_goes_as_the_manual_says(reviewer, tmp_path):
    reviewer.press("Draw a building")
    reviewer.click_at((2, 2))
    for way, length in re.findall(r"\| (right|up|left) \| `(.+)` \|", PAGE.read_text(encoding="utf-8")):
        reviewer.point_at(np.add(reviewer.viewport.tool.corners[-1], np.multiply(WAYS[way], 2)))
        reviewer.type(length)
        reviewer.keys("Return")
    reviewer.keys("C")
    assert reviewer.table["facade"][0]["wall"] == [[2, 2], [12, 2], [12, 6.5], [8, 6.5], [8, 10], [2, 10], [2, 2]]
    assert reviewer.verdict == "INCOMPLETE"

    reviewer.press("Enter the wind")
    reviewer.type("0.6")
    reviewer.keys("Return")
    reviewer.tab(reviewer.window.structure)
    reviewer.press("Add a lift")
    reviewer.keys("3")
    reviewer.press("Loading bay")
    reviewer.click_at((6, 0.66, 4.4))
    reviewer.keys("Esc", "1")
    assert [bay["lifts"] for bay in reviewer.table["facade"][0]["loading_bays"]] == [[2]]
    assert reviewer.verdict == "PASS"

    reviewer.enter("tie_capacity", "2")
    assert reviewer.verdict == "FAIL"
    assert reviewer.click_row(reviewer.window.findings.listing, lambda finding: True).check == "tie"
    assert "What to do" in reviewer.window.checks.page.toPlainText()
    reviewer.keys("Ctrl+Z")
    assert reviewer.verdict == "PASS"

    reviewer.answering(lambda: reviewer.keys("Ctrl+S"), typing(tmp_path / "house"))
    reviewer.answering(lambda: reviewer.press("Export…"), pressing("Export"))
    wait_for(lambda: reviewer.notice("export"))
    written = {path.name for path in (tmp_path / "house documents").glob("[!.]*")}
    assert written == {"drawings.pdf", "drawings.dxf", "calculations.pdf", "gear.csv", "gear.xlsx"}
