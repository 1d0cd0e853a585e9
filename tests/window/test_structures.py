"""Every kind of structure can be placed, changed and reviewed."""

import math

import pytest
from kentledge.app.window.templates import starts
from kentledge.app.window.tools.grid_grips import Soffit
from kentledge.model.scheme import parse
from kentledge.solver import check
from PySide6.QtWidgets import QApplication
from window_user import RIGHT


def test_every_template_opens_and_can_be_pointed_at(drafter):
    for start in starts()[1:]:
        drafter.press(start.template.title)
        assert len(drafter.table[start.kind.table]) == 1
        drafter.click_at(next(filter(None, map(drafter.in_sight, drafter.document.parts.ids))))
        assert drafter.workspace.selection.components
        drafter.keys("Ctrl+Shift+N")


@pytest.mark.parametrize("name", ["facade", "ring", "tower", "birdcage", "falsework"])
def test_a_template_passes_once_it_has_its_wind(name):
    start = next(each for each in starts() if each.template.picture == name)
    report = check(parse(start.table | {"wind": {"pressure": 0 if name == "falsework" else 0.6}}))
    assert report.verdict == "pass", report.findings[0].message


def test_a_dragged_footprint_takes_the_nearest_size_that_can_be_built(drafter):
    drafter.keys("Ctrl+N", "J")
    drafter.drag((4, 4), (2, 3))
    (shoring,) = drafter.table["shoring_tower"]
    assert (shoring["origin"], shoring["length"], shoring["width"]) == ([1.93, 2.91], 2.07, 1.09)

    drafter.keys("O")
    drafter.drag((8, 2), (13, 4))
    assert drafter.table["tower"][0]["length"] == 3  # the longest there is

    drafter.keys("O")
    drafter.click_at((8, 8))
    drafter.type("5 x 2")
    drafter.keys("Return")
    assert "Tower 2, Length: must be" in drafter.notice("refusal")
    assert len(drafter.table["tower"]) == 1


def test_falsework_is_reshaped_by_its_grips_and_its_form(drafter):
    def slab():
        return drafter.table["falsework"][0]

    drafter.keys("Ctrl+N", "K")
    drafter.drag((2, 2), (4, 4))
    drafter.drag((4, 4), (5, 4))
    assert (slab()["bays_x"], slab()["bays_y"]) == ([1, 1, 1], [1, 1])
    drafter.keys("F")
    drafter.drag((2, 3), (2, 3.2))
    assert slab()["bays_y"] == [1.2, 0.8]
    drafter.keys("3")
    assert any(isinstance(handle, Soffit) for handle in drafter.viewport.tool.handles())
    drafter.drag((2, 2, 3), (2, 2, 3.5))
    assert slab()["soffit"] == 3.5

    drafter.pick(drafter.field("system", "falsework").editor.widget, "Ring system")
    assert (slab()["system"], slab()["bays_x"], slab()["bays_y"]) == ("ring", [1.09] * 3, [1.09, 0.73])

    # Neither is accepted without the other.
    drafter.enter("water_speed", "1", "falsework")
    assert "'Water depth'" in drafter.field("water_speed", "falsework").reason.text()
    drafter.enter("water_depth", "0,5", "falsework")
    assert (slab()["water_speed"], slab()["water_depth"]) == (1, 0.5)
    assert not drafter.field("water_speed", "falsework").reason.text()


def test_falsework_is_set_out_under_a_drawn_slab(drafter):
    drafter.keys("Ctrl+N", "Shift+K")
    drafter.workspace.display.set(snapping=False)
    corners = [(2, 2), (6, 5), (4.5, 7), (2.9, 5.8), (2.3, 6.6), (-0.1, 4.8)]
    for corner in corners:
        drafter.click_at(corner)
    drafter.keys("Return")
    assert drafter.table["falsework"][0]["rotation"] == pytest.approx(math.degrees(math.atan2(3, 4)), abs=1)
    (concrete,) = drafter.document.assembly.structures[0].concrete
    assert all(min(math.dist(corner, point[:2]) for point in concrete.soffit) < 0.05 for corner in corners)

    drafter.keys("1")
    with_concrete = drafter.picture()
    drafter.window.menus.actions["Building and concrete"].trigger()
    assert (drafter.picture() != with_concrete).any(axis=2).mean() > 0.03


def test_a_bay_is_changed_from_the_context_menu_and_an_item_from_the_catalogue(drafter, small):
    drafter.open(small)
    drafter.keys("3")
    drafter.click_at((3, -1.3, 1), RIGHT)
    menu = QApplication.activePopupWidget()
    bay = next(action.menu() for action in menu.actions() if action.text() == "Bay 2")
    next(action for action in bay.actions() if action.text() == "Add bay").trigger()
    menu.close()
    drafter.attend()
    assert drafter.table["facade"][0]["bays"] == [[1.5] * 4]

    tubes = drafter.field("tube").editor.widget
    drafter.tab(drafter.window.structure)
    drafter.choose(tubes, tubes.itemText(tubes.findData("steel-3.2")))
    assert {part.item.code for part in drafter.document.assembly.structures[0].of_kind("standard")} == {"steel-3.2"}


def test_the_wind_can_go_from_a_pressure_to_either_method(drafter, small):
    drafter.open(small)
    drafter.enter("speed", "23", "wind")  # the UK method also needs the altitude
    drafter.enter("altitude", "60", "wind")
    assert drafter.table["wind"] == {"speed": 23, "altitude": 60}
    drafter.choose(drafter.field("rules", "project").editor.widget, "EN")
    assert drafter.table["wind"] == {"speed": 23, "altitude": 60, "method": "uk"}
    drafter.choose(drafter.field("method", "wind").editor.widget, "EN")
    assert drafter.table["wind"] == {"speed": 23, "method": "en"}
    drafter.enter("pressure", "0,7", "wind")
    assert drafter.table["wind"] == {"pressure": 0.7}


def test_a_shoring_tower_shows_its_capacity_curve_and_never_an_old_one(reviewer):
    window = reviewer.window
    reviewer.press("Shoring tower")
    reviewer.enter("pressure", "0", "wind")
    reviewer.enter("vertical", "40", "shoring_tower")
    assert reviewer.verdict == "PASS"
    reviewer.tab(window.capacity)
    curve = [tuple(point) for point in reviewer.checker.report.structures[0].rating.curve]
    assert [row.cells for row in window.capacity.listing.table.rows] == curve
    assert [tuple(point) for point in window.capacity.canvas.figure.axes[0].lines[0].get_xydata()] == curve
    assert window.capacity.canvas.isVisible()

    reviewer.document.edit("Taller", lambda table: table["shoring_tower"][0]["lifts"].append(1.5))
    assert not window.capacity.canvas.isVisible()
