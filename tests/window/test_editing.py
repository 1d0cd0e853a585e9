"""Working directly on the model."""

import random

import numpy as np
import pytest
from kentledge.app.window.display import Isolation
from kentledge.app.window.theme import DARK
from kentledge.model import build
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication, QTableWidgetItem
from window_user import CTRL, MIDDLE, RIGHT, pause, pressing, typing

# The centres of the small scaffold's outer standards: a gap of 0.2, five boards and half a tube from the wall.
OUTER = -(0.2 + 5 * 0.225 + 0.024)
LEDGER = 2.0 - 0.038 - 0.024 - 0.055  # under the boards and the transoms of lift 1


@pytest.fixture
def designer(drafter, small):
    drafter.window.filing.open(small)
    return drafter


def front(user):
    return user.table["facade"][0]


def stations(user):
    return [round(station, 3) for _, station in user.document.assembly.structures[0].runs[0].frames]


def test_grips_move_a_lift_a_bay_line_and_a_corner(designer):
    designer.keys("3")
    designer.drag((6, OUTER, 2.0), (6, OUTER, 2.2))
    assert front(designer)["lifts"] == [2.2, 1.8]
    designer.drag((2, OUTER, 0), (1.5, OUTER, 0))
    assert stations(designer) == [0, 1.5, 4, 6]
    designer.keys("2")
    designer.drag((6, 0), (5.01, 0.02))
    assert front(designer)["wall"] == [[0, 0], [5, 0]]
    assert "bays" not in front(designer)

    designer.drag((5, 0), (4, 0), release=False)
    designer.keys("Esc")
    designer.drag((4, 0.5), (4, 0.6))
    assert front(designer)["wall"] == [[0, 0], [5, 0]]


def test_clicking_a_bay_changes_it_and_clicking_again_changes_it_back(designer):
    designer.enter("wall", "0 0; 10 0")
    before = front(designer)
    designer.click_at((0, OUTER, 5))
    designer.keys("3")
    for tool, key, value in (
        ("Deck", "undecked", [[5, 1]]),
        ("Ladder", "ladder_bays", [4]),
        ("Stair", "stair_towers", [{"bay": 4}]),
        ("Loading bay", "loading_bays", [{"bay": 5, "lifts": [2]}]),  # in the same place, among shorter bays
        ("Bridge", "bridges", [{"bay": 3, "bays": 2, "plan_braced": True}]),
        ("Buttress", "buttresses", [{"bay": 4, "lift": 2}]),
        ("Raker", "rakers", [{"bay": 4, "lift": 2}]),
        ("Plan brace", "plan_braced_bays", [4]),
    ):
        designer.press(tool)
        at = (9, OUTER, 2.5) if tool == "Deck" else (7, OUTER, 4.4)
        designer.click_at(at)
        assert front(designer).get(key) == value, designer.notice("refusal")
        designer.click_at(at)
        assert front(designer) == before, designer.notice("refusal")
    designer.press("Deck")
    designer.click_at((9, OUTER, 2.5), modifiers=CTRL)
    assert front(designer)["decked"] == [2]

    designer.enter("braced_bays", "1")
    designer.press("Brace")
    designer.click_at((9, OUTER, 1))
    assert front(designer)["braced_bays"] == [1, 5]
    designer.press("Add bay")
    designer.click_at((5, OUTER, 1))
    assert stations(designer) == pytest.approx(np.arange(7) * 10 / 6, abs=0.002)
    assert front(designer)["braced_bays"] == [1, 6]
    designer.press("Remove bay")
    designer.click_at((5, OUTER, 1))
    assert stations(designer) == pytest.approx([0, 2, 4, 6, 8, 10], abs=0.002)


def test_ties_tubes_erasing_and_measuring(designer):
    def ties():
        return sorted(
            (round(tie.start[0]), round(tie.start[2]))
            for tie in designer.document.assembly.structures[0].of_kind("tie")
        )

    designer.keys("3", "T")
    designer.click_at((2, OUTER, LEDGER))
    assert ties() == [(0, 4), (2, 2), (4, 4), (6, 4)]
    designer.drag((2, OUTER, LEDGER), (4, OUTER, LEDGER))
    assert ties() == [(0, 4), (4, 2), (4, 4), (6, 4)]
    designer.click_at((0, OUTER, LEDGER + 2))
    assert ties() == [(4, 2), (4, 4), (6, 4)]

    designer.keys("U")
    before = set(designer.document.assembly.by_id)
    designer.click_at((4, OUTER, 0.2))
    designer.click_at((6, OUTER, LEDGER))
    added = [designer.document.assembly.by_id[name] for name in set(designer.document.assembly.by_id) - before]
    (brace,) = (part for part in added if part.kind == "brace")
    assert sum(part.kind == "coupler" for part in added) == 2

    designer.keys("E")
    designer.click_at(designer.in_sight(brace.id))
    assert set(designer.document.assembly.by_id) == before

    designer.keys("M")
    designer.drag((0, OUTER, 0.2), (6, OUTER, 0.2))
    assert designer.window.status.hint.text().startswith("6.000 m")


def test_a_drawn_tube_and_a_saved_tie_follow_the_bays_and_the_lifts(drafter, small):
    tie = '[[edit]]\naction = "add-tie"\nstructure = "Front"\nat = [2, -0.18, 1.88]\n'
    small.write_text(small.read_text(encoding="utf-8") + tie, encoding="utf-8")
    drafter.open(small)
    drafter.keys("U")
    drafter.drag((4, -1.349, 1.883), (6, -1.349, 3.883))
    assert (drafter.table["edit"][1]["start"], drafter.table["edit"][1]["end"]) == ("B3/L1", "B4/L2")

    def added():
        parts = drafter.document.assembly.components
        return {part.id: part.node for part in parts if "added-" in part.id and part.kind in ("anchor", "coupler")}

    before = added()
    drafter.enter("max_bay", "1.5")
    drafter.enter("lifts", "2.5, 2")
    assert drafter.document.assembly.findings == ()
    assert added().keys() == before.keys()
    places = {(round(x, 2), round(z, 2)) for x, _, z in added().values()}
    assert places == {(1.5, 2.38), (3, 2.38), (4.5, 4.38)}
    drafter.keys("Ctrl+Z", "Ctrl+Z")
    assert drafter.table["edit"][0]["at"] == [2, -0.18, 1.88]


def test_selection_by_hover_click_box_and_menu(designer):
    selection, parts = designer.workspace.selection, designer.document.parts
    first, second = "Front/standard/B2/1", "Front/standard/B3/1"
    designer.point_at(designer.in_sight(first))
    assert designer.viewport.tool.hovered == first
    designer.click_at(designer.in_sight(first))
    designer.click_at(designer.in_sight(second), modifiers=CTRL)
    assert selection.components == (first, second)
    scale = designer.viewport.viewpoint.camera.scale
    designer.keys("Z", "Esc")
    assert designer.viewport.viewpoint.camera.scale < scale

    designer.keys("3")
    designer.drag((1.6, OUTER, -0.4), (2.4, OUTER, 0.9))
    assert {name.split("/")[1] for name in selection.components} <= {"base", "sole-board", "coupler", "transom"}
    assert "Front/base/B2" in selection.components
    designer.drag((2.4, OUTER, -0.4), (1.6, OUTER, 0.9))
    assert first in selection.components

    designer.keys("Esc", "1")
    designer.click_at(designer.in_sight(first), RIGHT)
    menu = QApplication.activePopupWidget()
    next(action for action in menu.actions() if action.text() == "Hide this kind").trigger()
    menu.close()
    designer.attend()
    designer.keys("Ctrl+A")
    assert len(selection.components) == len(parts) - (parts.kinds == "standard").sum()
    designer.keys("Shift+H", "Ctrl+A", "Del")
    assert designer.table.keys() == {"format", "project", "wind"}


def test_orbit_pan_zoom_isolate_and_section(designer):
    viewpoint, stage, parts = designer.viewport.viewpoint, designer.viewport.stage, designer.document.parts
    point = designer.in_sight("Front/standard/B2/1")
    start, azimuth = designer.pixel(point), viewpoint.camera.azimuth
    designer.drag(start, start + QPoint(60, 10), RIGHT)
    assert viewpoint.camera.azimuth < azimuth
    assert (designer.pixel(point) - start).manhattanLength() <= 2
    designer.drag(start, start + QPoint(30, -20), MIDDLE)
    moved, scale = designer.pixel(point), viewpoint.camera.scale
    assert (moved - start - QPoint(30, -20)).manhattanLength() <= 2
    at = designer.viewport.mapFrom(designer.window, moved).toPointF()
    none = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(designer.viewport.surface, QWheelEvent(at, at, QPoint(), QPoint(0, 240), *none))
    assert viewpoint.camera.scale < scale
    assert (designer.pixel(point) - moved).manhattanLength() <= 2

    tree = designer.window.outline.tree
    designer.click(
        tree.viewport(), tree.visualItemRect(designer.window.outline.item_of(Isolation("Front", lift=2))).center()
    )
    assert stage.omissions.startswith("Only Front, lift 2")
    assert set(parts.centres[stage.shown & (parts.kinds == "board"), 2].round()) == {4}
    designer.keys("Esc", "4", "PgDown")
    assert {name.split("/")[2] for name in parts.named(stage.shown & (parts.kinds == "standard"))} == {"A2", "B2"}


def test_rectangles_copies_and_editing_several_at_once(drafter):
    drafter.keys("Ctrl+N", "O")
    drafter.drag((2, 2), (4, 4))
    drafter.keys("G")
    drafter.click_at((8, 2))
    drafter.point_at((9, 3))
    drafter.type("4 x 4,2")
    drafter.keys("Return")
    (tower,), (birdcage,) = drafter.table["tower"], drafter.table["birdcage"]
    assert (tower["origin"], tower["length"], tower["width"]) == ([2, 2], 2, 2)
    assert (birdcage["origin"], birdcage["bays_x"], birdcage["bays_y"]) == ([8, 2], [1.5, 1.25, 1.25], [1.4] * 3)

    rail = drafter.document.assembly.structures[0].of_kind("guardrail")[0].id
    drafter.workspace.selection.set([rail])
    drafter.keys("Del", "Ctrl+C", "Ctrl+V")
    assert drafter.table["tower"][1]["origin"][0] > 12
    assert [edit["component"] for edit in drafter.table["edit"]] == [rail, rail.replace("Tower", "Tower 2")]

    drafter.enter("name", "<b>East & Co", "tower")
    assert not drafter.document.assembly.findings
    outline = drafter.window.outline
    drafter.click(outline.tree.viewport(), outline.tree.visualItemRect(outline.item_of("Tower")).center(), CTRL)
    drafter.enter("load_class", "3", "tower")
    assert [each["load_class"] for each in drafter.table["tower"]] == [3, 3]
    assert drafter.window.structure.heading.text() == "Tower, <b>East & Co"

    QApplication.clipboard().setText("facade = [{wall = 3}]")
    drafter.viewport.setFocus()
    drafter.keys("Ctrl+V")
    assert "Wall line" in drafter.notice("refusal")


def test_a_bad_value_stays_in_place_with_its_reason(designer):
    before = designer.document.scheme
    designer.enter("max_bay", "2100")
    designer.enter("decked", "7")
    designer.enter("boards", "4")
    for key, text, reason in (("max_bay", "2100", "2100 mm"), ("decked", "7", "numbered 1 to 2")):
        field = designer.field(key)
        assert field.editor.widget.text() == text
        assert field.reason.isVisible()
        assert reason in field.reason.text()
    designer.keys("Ctrl+Z")
    assert designer.document.scheme == before
    designer.enter("max_bay", "x", confirm="Esc")
    assert (designer.field("max_bay").editor.widget.text(), designer.field("max_bay").reason.text()) == ("", "")

    def fill(dialog):
        for place, text in enumerate(("1", "900 mm", "", "2,1", "yes")):
            dialog.table.setItem(0, place, QTableWidgetItem(text))
        pressing("OK")(dialog)
        assert "'end' must be more" in dialog.reason.text()
        dialog.table.setItem(0, 1, QTableWidgetItem("1900 mm"))
        pressing("OK")(dialog)

    designer.answering(designer.field("openings").editor.widget.click, fill)
    assert front(designer)["openings"] == [{"start": 1, "end": 1.9, "top": 2.1, "closed": True}]
    assert designer.document.assembly.structures[0].walls[0].openings[0].closed

    designer.workspace.selection.set(["Front/standard/B2/1"])
    designer.answering(designer.window.menus.actions["Add a load"].trigger, typing("1,5"))
    assert designer.document.assembly.structures[0].loads[0].force == (0, 0, -1.5)


def test_random_edits_fully_undone_give_back_the_scheme(designer, small):
    chance, document = random.Random(12811), designer.document
    before, assembly = document.scheme, document.assembly

    def somewhere():
        parts = document.parts
        designer.viewport.viewpoint.fit()
        return tuple(parts.centres[chance.randrange(len(parts))])

    tools = ["Deck", "Brace", "Ladder", "Add bay", "Remove bay", "Erase", "lifts", "form"] * 4
    chance.shuffle(tools)
    # These come last, since each is fitted again at every later step.
    for tool in [*tools, "Tie", "Tube", "Tie"]:
        if tool == "lifts":
            designer.keys(chance.choice(["Ctrl+Up", "Ctrl+Down", "Ctrl+Z"]))
        elif tool == "form":
            designer.enter(chance.choice(["boards", "load_class", "tie_every_bays"]), str(chance.randint(2, 5)))
        else:
            designer.press(tool)
            for _ in range(1 + (tool == "Tube")):
                designer.click_at(somewhere())
    steps, after = document.undo_stack.index(), document.scheme
    assert steps > 15

    designer.viewport.setFocus()
    designer.keys(*["Ctrl+Z"] * steps)
    assert (document.scheme, document.assembly, document.modified) == (before, assembly, False)
    designer.keys(*["Ctrl+Shift+Z"] * steps)
    assert (document.scheme, document.assembly) == (after, build(after))


def test_the_layout_and_the_theme_are_remembered(designer, users, small):
    designer.window.menus.actions["Dark theme"].trigger()
    designer.window.docks[0].toggleViewAction().trigger()
    designer.window.resizeDocks(designer.window.docks[1:2], [420], Qt.Orientation.Horizontal)
    pause()
    designer.window.close()
    again = users()
    again.window.filing.open(small)
    pause()
    assert again.workspace.theme is DARK
    assert again.picture().mean() < 100
    assert not again.window.docks[0].isVisible()
    assert again.window.docks[1].width() == 420
