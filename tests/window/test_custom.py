"""Exploding a structure, and working on the custom one that it becomes."""

from kentledge.app.window.panes.rows_dialog import RowsDialog
from PySide6.QtWidgets import QApplication
from window_user import RIGHT, pressing


def test_an_exploded_facade_is_edited_moved_and_copied(drafter, small):
    drafter.open(small)
    before, actions = drafter.document.assembly, drafter.window.menus.actions
    drafter.click_at((3, -1.3, 1), RIGHT)
    menu = QApplication.activePopupWidget()
    next(action for action in menu.actions() if action.text() == "Explode the structure").trigger()
    menu.close()
    drafter.attend()
    (custom,) = drafter.table["custom"]
    assert "facade" not in drafter.table
    assert drafter.document.assembly.by_id.keys() == before.by_id.keys()
    assert not any(actions[title].isEnabled() for title in ("Explode the structure", "Add a lift"))
    assert not drafter.window.toolbox.actions["Deck"].isEnabled()

    def open_list(key, answer):
        drafter.answering(drafter.field(key, "custom").editor.widget.click, answer)

    for key in ("standards", "walls", "supports", "members", "decks", "guardrails", "runs"):
        open_list(key, pressing("OK"))
    assert drafter.table["custom"] == [custom]

    def add_a_brace(dialog: RowsDialog):
        pressing("Add a row")(dialog)
        titles = [dialog.table.horizontalHeaderItem(place).text() for place in range(dialog.table.columnCount())]
        typed = {"Name": "mine", "Kind": "brace", "From, m": "A3", "Level, m": "1883 mm"}
        typed["To, m"] = ", ".join(map(str, next(each["at"] for each in custom["standards"] if each["name"] == "B4")))
        for title, text in typed.items():
            dialog.table.item(dialog.table.rowCount() - 1, titles.index(title)).setText(text)
        pressing("OK")(dialog)

    open_list("members", add_a_brace)
    assert drafter.table["custom"][0]["members"][:-1] == custom["members"]
    assert "Front/brace/mine" in drafter.document.assembly.by_id

    drafter.keys("2", "F")
    (diamond,) = drafter.viewport.tool.handles()
    drafter.drag(diamond.at, (diamond.at[0] + 1, diamond.at[1]))
    assert drafter.table["custom"][0]["origin"] == [1, 0]
    drafter.keys("Ctrl+C", "Ctrl+V")
    assert [each.name for each in drafter.document.assembly.structures] == ["Front", "Front 2"]
    assert drafter.document.assembly.findings == ()
    drafter.keys(*["Ctrl+Z"] * 4)
    assert drafter.document.assembly == before


def test_another_system_brings_its_own_bays_and_lifts(drafter):
    drafter.press("Birdcage")
    drafter.enter("lifts", "2.2, 1.8", "birdcage")
    drafter.pick(drafter.field("system", "birdcage").editor.widget, "Ring system")
    (birdcage,) = drafter.table["birdcage"]
    assert (birdcage["system"], birdcage["lifts"], birdcage["bays_x"]) == ("ring", [2, 2], [1.57] * 5)
    assert drafter.document.assembly.findings == ()
